//! How fast a machine of some radius can compute, under the limits of matter, heat and gravity.

use std::f64::consts::{LN_2, PI};

use super::gravity::Shell;
use super::quantity::{Quantity, Unit};

const LIGHT: f64 = 299_792_458.0;
const GRAVITY: f64 = 6.674_30e-11;
const PLANCK: f64 = 6.626_070_15e-34;
const BOLTZMANN: f64 = 1.380_649e-23;

/// The machine's outer radius.
pub const RADIUS: Quantity = Quantity { name: "radius", unit: Unit::Si("m"), range: (1e-15, 1e35) };

/// The parameters of a [`Material`], in the order of its fields.
pub const PARAMETERS: [Quantity; 6] = [
    Quantity { name: "density", unit: Unit::Si("kg/m³"), range: (1e-9, 1e20) },
    Quantity { name: "temperature", unit: Unit::Si("K"), range: (1e-9, 1e12) },
    Quantity { name: "flux", unit: Unit::Si("W/m²"), range: (1e-15, 1e25) },
    Quantity { name: "particle-size", unit: Unit::Si("m"), range: (1e-15, 1e3) },
    Quantity { name: "gross-rate", unit: Unit::Si("Hz"), range: (1e-9, 1e40) },
    Quantity { name: "bits-erased", unit: Unit::Pure, range: (1e-6, 1e15) },
];

/// The names of the presets. The first is the thesis's example.
pub const PRESET_NAMES: [&str; 4] = ["molecular", "enzyme", "silicon", "cryogenic"];

const PRESETS: [[f64; 6]; 4] = [
    [1000.0, 300.0, 500.0, 1e-8, 1.0, 1.0],
    [1200.0, 310.0, 1e4, 5e-9, 1e3, 1.0],
    [2330.0, 350.0, 1e6, 1e-6, 1e9, 1e4],
    [8570.0, 4.0, 100.0, 1e-5, 1e10, 1.0],
];

/// The parameters of a preset.
pub fn preset(name: &str) -> Option<[f64; 6]> {
    PRESET_NAMES.iter().position(|known| *known == name).map(|place| PRESETS[place])
}

/// What a machine is made of, and how it is cooled. All is in SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    /// ρ
    pub density: f64,
    /// T
    pub temperature: f64,
    /// φ: the power that each square metre of surface sheds.
    pub flux: f64,
    /// a: the side of the cube that one computing particle takes.
    pub particle_size: f64,
    /// λ: each particle's steps a second, in both directions together.
    pub gross_rate: f64,
    /// I: the bits that an irreversible step erases.
    pub bits_erased: f64,
}

/// The best that a machine of one radius can do. Rates are in operations a second, seen from far away.
#[derive(Clone, Copy, Debug)]
pub struct Rates {
    /// Which limits bind, from 1 to 4.
    pub regime: usize,
    /// The bound that energy alone sets.
    pub quantum: f64,
    /// With Landauer's cost for each step.
    pub irreversible: f64,
    /// With one bias for all reactions.
    pub reversible: f64,
    /// That bias.
    pub bias: f64,
    /// The reversible machine's shape.
    pub shell: Shell,
    /// Its slowdown.
    pub slowdown: f64,
    /// Its mass.
    pub mass: f64,
}

impl From<[f64; 6]> for Material {
    fn from([density, temperature, flux, particle_size, gross_rate, bits_erased]: [f64; 6]) -> Material {
        Material { density, temperature, flux, particle_size, gross_rate, bits_erased }
    }
}

/// The bias b at which 2b artanh b, the heat of a gross step in units of kT, is twice `x`.
fn bias_for(x: f64) -> f64 {
    let newton = |y: f64, _| y - (y * y.tanh() - x) / (y.tanh() + y / y.cosh().powi(2));
    if x > 20.0 { 1.0 } else { (0..6).fold(x + x.sqrt(), newton).tanh() }
}

impl Material {
    /// kT
    pub fn thermal(&self) -> f64 {
        BOLTZMANN * self.temperature
    }

    /// The power that a machine sheds.
    pub fn power(&self, radius: f64) -> f64 {
        4.0 * PI * radius * radius * self.flux
    }

    /// The particles in a full ball.
    pub fn particles(&self, radius: f64) -> f64 {
        4.0 / 3.0 * PI * (radius / self.particle_size).powi(3)
    }

    /// λ, capped at what a particle's own energy allows.
    pub fn capped_rate(&self) -> f64 {
        self.gross_rate.min(self.density * self.particle_size.powi(3) * LIGHT * LIGHT / PLANCK)
    }

    /// Landauer's cost of one step.
    pub fn erasure(&self) -> f64 {
        self.thermal() * self.bits_erased * LN_2
    }

    /// R₁, R₂ and R₃: where heat begins to bind, where gravity does, and where heat ceases to.
    pub fn crossovers(&self) -> [f64; 3] {
        let heat = 3.0 * self.flux * self.particle_size.powi(3) / (2.0 * self.thermal() * self.capped_rate());
        let collapse = LIGHT * (3.0 / (8.0 * PI * GRAVITY * self.density)).sqrt();
        if heat < collapse { [heat, collapse, collapse * collapse / heat] } else { [collapse; 3] }
    }

    /// The bias that spends a power on some gross steps a second.
    pub fn bias(&self, power: f64, gross: f64) -> f64 {
        bias_for(power / (2.0 * self.thermal() * gross))
    }

    /// The best rates at a radius, each with the mass that suits it.
    pub fn rates(&self, radius: f64) -> Rates {
        let (power, filled) = (self.power(radius), 8.0 * PI * GRAVITY * self.density * (radius / LIGHT).powi(2) / 3.0);
        let mass = |compactness: f64| compactness * radius * LIGHT * LIGHT / (2.0 * GRAVITY);
        let gross =
            |compactness: f64| self.capped_rate() * mass(compactness) / (self.density * self.particle_size.powi(3));
        let heaviest = Shell::best(filled, |compactness| compactness);
        // Once heat binds an irreversible machine, more mass only slows it.
        let enough = Shell::within(filled, heaviest.compactness.min(power / self.erasure() / gross(1.0)));
        let shell = Shell::best(filled, |compactness| compactness * self.bias(power, gross(compactness)));
        let (bias, slowdown) = (self.bias(power, gross(shell.compactness)), shell.slowdown());
        Rates {
            regime: 1 + self.crossovers().iter().filter(|&&crossover| radius > crossover).count(),
            quantum: heaviest.slowdown() * mass(heaviest.compactness) * LIGHT * LIGHT / PLANCK,
            irreversible: enough.slowdown() * gross(enough.compactness),
            reversible: slowdown * gross(shell.compactness) * bias,
            bias,
            shell,
            slowdown,
            mass: mass(shell.compactness),
        }
    }

    /// The seconds, seen from far away, that one particle takes for a net step.
    pub fn net_step_time(&self, rates: &Rates) -> f64 {
        1.0 / (self.capped_rate() * rates.bias * rates.slowdown)
    }

    /// The heat of a net step: what one bias token is worth, or what the power allows where the bias rounds to 1.
    pub fn net_step_heat(&self, radius: f64, rates: &Rates) -> f64 {
        self.power(radius) * rates.slowdown / rates.reversible
    }

    /// The rate of a full ball that quantum measurements drive. Each primitive has `energy` and `programs`, and has
    /// `measuring` spent on it; `zeta` is from ½ to 1.
    pub fn zeno(&self, radius: f64, [energy, measuring, programs, zeta]: [f64; 4]) -> f64 {
        let spent = self.power(radius) * measuring * self.particles(radius);
        energy / (2.0 * PI * self.thermal()) * (spent / (self.thermal() * PLANCK * zeta * programs.ln())).sqrt()
    }

    /// The rate of a full ball of particles that each dissipate `friction` times their rate squared.
    pub fn lagrangian(&self, radius: f64, friction: f64) -> f64 {
        (self.power(radius) * self.particles(radius) / friction).sqrt()
    }

    /// The rate of a Brownian ball that must also shed `fluctuations` nats a second for each active cubic metre.
    pub fn brownian(&self, radius: f64, fluctuations: f64) -> f64 {
        let upkeep = self.thermal() * fluctuations * self.particle_size.powi(3);
        let active = self.particles(radius).min(self.power(radius) / (2.0 * upkeep));
        let gross = active * self.capped_rate();
        gross * self.bias(self.power(radius) - active * upkeep, gross)
    }
}
