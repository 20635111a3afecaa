//! How fast a machine of some radius can compute, under the limits of matter, heat and gravity.

use std::f64::consts::{LN_2, PI};

use super::gravity::Shell;
use super::quantity::{Quantity, Unit};

const LIGHT: f64 = 299_792_458.0;
const GRAVITY: f64 = 6.674_30e-11;
const PLANCK: f64 = 6.626_070_15e-34;
const BOLTZMANN: f64 = 1.380_649e-23;

/// The machine's outer radius.
pub const RADIUS: Quantity = Quantity { name: "radius", unit: Unit::Si("m"), least: 1e-15, most: 1e35 };

/// The range of [`Material::density`].
pub const DENSITY: Quantity = Quantity { name: "density", unit: Unit::Si("kg/m³"), least: 1e-9, most: 1e20 };
/// The range of [`Material::temperature`].
pub const TEMPERATURE: Quantity = Quantity { name: "temperature", unit: Unit::Si("K"), least: 1e-9, most: 1e12 };
/// The range of [`Material::flux`].
pub const FLUX: Quantity = Quantity { name: "flux", unit: Unit::Si("W/m²"), least: 1e-15, most: 1e25 };
/// The range of [`Material::particle_size`].
pub const PARTICLE_SIZE: Quantity = Quantity { name: "particle-size", unit: Unit::Si("m"), least: 1e-15, most: 1e3 };
/// The range of [`Material::gross_rate`].
pub const GROSS_RATE: Quantity = Quantity { name: "gross-rate", unit: Unit::Si("Hz"), least: 1e-9, most: 1e40 };
/// The range of [`Material::bits_erased`].
pub const BITS_ERASED: Quantity = Quantity { name: "bits-erased", unit: Unit::Pure, least: 1e-6, most: 1e15 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NamedMaterial {
    pub name: &'static str,
    pub material: Material,
}

/// The thesis's example.
pub const MOLECULAR: NamedMaterial = NamedMaterial {
    name: "molecular",
    material: Material {
        density: 1000.0,
        temperature: 300.0,
        flux: 500.0,
        particle_size: 1e-8,
        gross_rate: 1.0,
        bits_erased: 1.0,
    },
};

/// Proteins in a warm cell.
pub const ENZYME: NamedMaterial = NamedMaterial {
    name: "enzyme",
    material: Material {
        density: 1200.0,
        temperature: 310.0,
        flux: 1e4,
        particle_size: 5e-9,
        gross_rate: 1e3,
        bits_erased: 1.0,
    },
};

/// Transistors, strongly cooled.
pub const SILICON: NamedMaterial = NamedMaterial {
    name: "silicon",
    material: Material {
        density: 2330.0,
        temperature: 350.0,
        flux: 1e6,
        particle_size: 1e-6,
        gross_rate: 1e9,
        bits_erased: 1e4,
    },
};

/// Superconducting circuits.
pub const CRYOGENIC: NamedMaterial = NamedMaterial {
    name: "cryogenic",
    material: Material {
        density: 8570.0,
        temperature: 4.0,
        flux: 100.0,
        particle_size: 1e-5,
        gross_rate: 1e10,
        bits_erased: 1.0,
    },
};

pub const MATERIALS: [NamedMaterial; 4] = [MOLECULAR, ENZYME, SILICON, CRYOGENIC];

/// What a machine is made of, and how it is cooled. All is in SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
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
    /// Which limits bind.
    pub regime: Regime,
    /// The bound that energy alone sets.
    pub quantum: f64,
    /// With Landauer's cost for each step.
    pub irreversible: f64,
    /// With one bias for all reactions.
    pub reversible: f64,
    pub bias: f64,
    /// The reversible machine's shape.
    pub shell: Shell,
    pub slowdown: f64,
    pub mass: f64,
}

/// The limits that bind the reversible rate. They are numbered from 1, in order of size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Regime {
    /// There is power enough for every particle to run flat out.
    Matter = 1,
    /// The surface cannot shed that much.
    Heat,
    /// Nor can the ball be filled.
    HeatAndGravity,
    /// The mass that it can hold is so little that there is power to spare again.
    Gravity,
}

/// The radii at which one [`Regime`] gives way to the next.
#[derive(Clone, Copy, Debug)]
pub struct Crossovers {
    /// R₁: where heat begins to bind.
    pub heat: f64,
    /// R₂: where gravity does.
    pub collapse: f64,
    /// R₃: where heat ceases to.
    pub cooled: f64,
}

/// A machine that quantum measurements drive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zeno {
    /// ε: the energy of each primitive.
    pub energy: f64,
    /// E_Z: the energy that is spent on measuring each.
    pub measuring: f64,
    /// g: the programs that each can run.
    pub programs: f64,
    /// ζ, from ½ to 1.
    pub zeta: f64,
}

impl Regime {
    /// All of them, in order.
    pub const ALL: [Regime; 4] = [Regime::Matter, Regime::Heat, Regime::HeatAndGravity, Regime::Gravity];

    /// What binds.
    pub fn limit(self) -> &'static str {
        match self {
            Regime::Matter => "matter",
            Regime::Heat => "heat",
            Regime::HeatAndGravity => "heat and gravity",
            Regime::Gravity => "gravity",
        }
    }

    /// How the reversible rate grows.
    pub fn law(self) -> &'static str {
        match self {
            Regime::Matter => "R³",
            Regime::Heat => "R^2.5",
            Regime::HeatAndGravity => "R^1.5",
            Regime::Gravity => "R",
        }
    }
}

impl Rates {
    /// The reversible rate over the irreversible one.
    pub fn gain(&self) -> f64 {
        self.reversible / self.irreversible
    }

    /// Whether that is above 1 by more than its error.
    pub fn reversibility_wins(&self) -> bool {
        self.gain() > 1.0 + 1e-5
    }
}

impl Crossovers {
    /// The three, from the least.
    pub fn in_order(self) -> [f64; 3] {
        [self.heat, self.collapse, self.cooled]
    }

    /// The regime that a radius lies in.
    fn regime(self, radius: f64) -> Regime {
        Regime::ALL[self.in_order().iter().filter(|&&crossover| radius > crossover).count()]
    }
}

/// The bias b at which 2b artanh b, the heat of a gross step in units of kT, is twice `x`.
fn bias_for(x: f64) -> f64 {
    if x > 20.0 {
        return 1.0;
    }
    // Newton's method on y tanh y = x.
    let mut y = x + x.sqrt();
    for _ in 0..6 {
        y -= (y * y.tanh() - x) / (y.tanh() + y / y.cosh().powi(2));
    }
    y.tanh()
}

impl Material {
    /// The material in which each quantity has the value that a function gives.
    pub fn from_quantities(value: impl Fn(&Quantity) -> f64) -> Material {
        Material {
            density: value(&DENSITY),
            temperature: value(&TEMPERATURE),
            flux: value(&FLUX),
            particle_size: value(&PARTICLE_SIZE),
            gross_rate: value(&GROSS_RATE),
            bits_erased: value(&BITS_ERASED),
        }
    }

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

    /// Where its regimes change. If heat never binds, the three coincide.
    pub fn crossovers(&self) -> Crossovers {
        let heat = 3.0 * self.flux * self.particle_size.powi(3) / (2.0 * self.thermal() * self.capped_rate());
        let collapse = LIGHT * (3.0 / (8.0 * PI * GRAVITY * self.density)).sqrt();
        if heat < collapse {
            Crossovers { heat, collapse, cooled: collapse * collapse / heat }
        } else {
            Crossovers { heat: collapse, collapse, cooled: collapse }
        }
    }

    /// The bias that spends a power on some gross steps a second.
    pub fn bias(&self, power: f64, gross: f64) -> f64 {
        bias_for(power / (2.0 * self.thermal() * gross))
    }

    /// The best rates at a radius, each with the mass that suits it.
    pub fn rates(&self, radius: f64) -> Rates {
        let power = self.power(radius);
        let filled = 8.0 * PI * GRAVITY * self.density * (radius / LIGHT).powi(2) / 3.0;
        let mass = |compactness: f64| compactness * radius * LIGHT * LIGHT / (2.0 * GRAVITY);
        let gross =
            |compactness: f64| self.capped_rate() * mass(compactness) / (self.density * self.particle_size.powi(3));
        let heaviest = Shell::best(filled, |compactness| compactness);
        // Once heat binds an irreversible machine, more mass only slows it.
        let enough = Shell::within(filled, heaviest.compactness.min(power / self.erasure() / gross(1.0)));
        let shell = Shell::best(filled, |compactness| compactness * self.bias(power, gross(compactness)));
        let bias = self.bias(power, gross(shell.compactness));
        let slowdown = shell.slowdown();
        Rates {
            regime: self.crossovers().regime(radius),
            quantum: heaviest.slowdown() * mass(heaviest.compactness) * LIGHT * LIGHT / PLANCK,
            irreversible: enough.slowdown() * gross(enough.compactness),
            reversible: slowdown * gross(shell.compactness) * bias,
            bias,
            shell,
            slowdown,
            mass: mass(shell.compactness),
        }
    }

    /// The least radius at which a reversible machine outruns an irreversible one, if there is any.
    pub fn break_even(&self) -> Option<f64> {
        let wins = |radius: f64| self.rates(radius).reversibility_wins();
        // The gain grows with the size until gravity sets in.
        let mut large = [0.5, 0.7, 1.0, 2.0]
            .map(|share| share * self.crossovers().collapse)
            .into_iter()
            .find(|&radius| wins(radius))?;
        let mut small = RADIUS.least;
        while large > small * (1.0 + 1e-5) {
            let middle = (small * large).sqrt();
            if wins(middle) {
                large = middle;
            } else {
                small = middle;
            }
        }
        Some(large)
    }

    /// The seconds, seen from far away, that one particle takes for a net step.
    pub fn net_step_time(&self, rates: &Rates) -> f64 {
        1.0 / (self.capped_rate() * rates.bias * rates.slowdown)
    }

    /// The heat of a net step: what one bias token is worth, or what the power allows where the bias rounds to 1.
    pub fn net_step_heat(&self, radius: f64, rates: &Rates) -> f64 {
        self.power(radius) * rates.slowdown / rates.reversible
    }

    /// The rate of a full ball that quantum measurements drive.
    pub fn zeno(&self, radius: f64, Zeno { energy, measuring, programs, zeta }: Zeno) -> f64 {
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
