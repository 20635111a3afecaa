//! `scale rate`

use serde_json::{Value, json};

use super::grid::{GridPoint, ParameterGrid};
use crate::cli::console::{Console, Failure};
use crate::cli::export::Export;
use crate::figures::scaling::rate;
use crate::physics::quantity::{number, with_unit};
use crate::physics::rates::{
    BITS_ERASED, DENSITY, FLUX, GROSS_RATE, MATERIALS, MOLECULAR, Material, PARTICLE_SIZE, RADIUS, TEMPERATURE,
};

/// The arguments of `scale rate`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The machine's outer radius
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    radius: String,
    /// The values of the parameters that are not given
    #[arg(long, value_name = "NAME", default_value = MOLECULAR.name, value_parser = MATERIALS.map(|named| named.name))]
    preset: String,
    /// In kg/m³
    #[arg(long)]
    density: Option<String>,
    /// In K
    #[arg(long)]
    temperature: Option<String>,
    /// The power that the surface sheds, in W/m²
    #[arg(long)]
    flux: Option<String>,
    /// The side of one computing particle, in m
    #[arg(long)]
    particle_size: Option<String>,
    /// A particle's steps in both directions, in Hz
    #[arg(long)]
    gross_rate: Option<String>,
    /// The bits that an irreversible step erases
    #[arg(long)]
    bits_erased: Option<String>,
    #[command(flatten)]
    export: Export,
}

impl Arguments {
    fn grid(&self) -> Result<ParameterGrid, Failure> {
        let preset = MATERIALS.into_iter().find(|named| named.name == self.preset).unwrap_or(MOLECULAR).material;
        let mut grid = ParameterGrid::new("rate");
        grid.add(RADIUS, Some(&self.radius))?;
        let mut add = |quantity, given: &Option<String>, usual: f64| {
            grid.add(quantity, Some(given.as_deref().unwrap_or(&usual.to_string())))
        };
        add(DENSITY, &self.density, preset.density)?;
        add(TEMPERATURE, &self.temperature, preset.temperature)?;
        add(FLUX, &self.flux, preset.flux)?;
        add(PARTICLE_SIZE, &self.particle_size, preset.particle_size)?;
        add(GROSS_RATE, &self.gross_rate, preset.gross_rate)?;
        add(BITS_ERASED, &self.bits_erased, preset.bits_erased)?;
        Ok(grid)
    }
}

/// Works out the rates of each machine.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    arguments.export.check()?;
    let grid = arguments.grid()?;
    let results = grid.work(|point| Ok(rates_json(point)))?;
    let radii = grid.first_values();
    let figure = || {
        if radii.len() == grid.size() {
            rate::figure(&material(grid.first_point()), radii)
        } else {
            results.figure("operations/s", &["reversible", "irreversible", "quantum"])
        }
    };
    results.print(&arguments.export, console, |_| describe(grid.first_point()), figure)
}

fn material(point: GridPoint) -> Material {
    Material::from_quantities(|quantity| point.value(quantity))
}

fn rates_json(point: GridPoint) -> Value {
    let rates = material(point).rates(point.value(&RADIUS));
    json!({
        "regime": rates.regime as u8,
        "quantum": rates.quantum,
        "irreversible": rates.irreversible,
        "reversible": rates.reversible,
        "bias": rates.bias,
        "v_s": rates.shell.compactness,
        "f": rates.slowdown,
    })
}

fn describe(point: GridPoint) -> String {
    let radius = point.value(&RADIUS);
    let material = material(point);
    let rates = material.rates(radius);
    let given = point.values().map(|(quantity, value)| (quantity.name, quantity.show(value)));
    let found = [
        ("regime", format!("{}: {}", rates.regime as u8, rates.regime.limit())),
        ("quantum", with_unit(rates.quantum, "operations/s")),
        ("irreversible", with_unit(rates.irreversible, "operations/s")),
        ("reversible", with_unit(rates.reversible, "operations/s")),
        ("bias", number(rates.bias)),
        ("net step", with_unit(material.net_step_time(&rates), "s")),
        ("power", with_unit(material.power(radius), "W")),
        ("mass", with_unit(rates.mass, "kg")),
        ("v_s", number(rates.shell.compactness)),
        ("f", number(rates.slowdown)),
    ];
    given.chain(found).map(|(name, value)| format!("{name:<15}{value}\n")).collect()
}
