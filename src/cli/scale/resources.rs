//! `scale resources`

use serde_json::{Value, json};

use super::grid::{GridPoint, ParameterGrid};
use crate::cli::console::{Console, Failure};
use crate::cli::export::Export;
use crate::physics::quantity::Quantity;
use crate::physics::resources::{self, ALPHA, AREA, BETA, BIAS, SIZE};

/// The arguments of `scale resources`.
#[derive(clap::Args)]
pub struct Arguments {
    /// What to work out
    quantity: Measure,
    /// The bias
    #[arg(long)]
    bias: Option<String>,
    /// A carrier's capacity, or a chain's length
    #[arg(long)]
    n: Option<String>,
    /// The share of a compartment that is membrane
    #[arg(long)]
    area: Option<String>,
    /// The rate of the driven reaction
    #[arg(long)]
    alpha: Option<String>,
    /// The rate of its reverse
    #[arg(long)]
    beta: Option<String>,
    #[command(flatten)]
    export: Export,
}

#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
enum Measure {
    FreeAvailability,
    UnboundedMinLoad,
    BoundedAvailability,
    IsobaricAvailability,
    ChainCurrent,
    ChainBestN,
    ActiveFraction,
}

impl Measure {
    fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self).map(|value| value.get_name().into()).unwrap_or_default()
    }

    fn needs(self) -> &'static [Quantity] {
        match self {
            Measure::FreeAvailability | Measure::UnboundedMinLoad => &[BIAS],
            Measure::BoundedAvailability => &[BIAS, SIZE],
            Measure::IsobaricAvailability => &[BIAS, SIZE, AREA],
            Measure::ChainCurrent => &[BIAS, SIZE, ALPHA, BETA],
            Measure::ChainBestN | Measure::ActiveFraction => &[BIAS, ALPHA, BETA],
        }
    }

    fn value(self, point: GridPoint) -> Result<Value, String> {
        let [bias, n, area, alpha, beta] = [BIAS, SIZE, AREA, ALPHA, BETA].map(|quantity| point.value(&quantity));
        Ok(match self {
            Measure::FreeAvailability => resources::free_availability(bias).into(),
            Measure::UnboundedMinLoad => resources::unbounded_min_load(bias).into(),
            Measure::BoundedAvailability => resources::bounded_availability(bias, n).into(),
            Measure::IsobaricAvailability => resources::isobaric_availability(bias, n, area).into(),
            Measure::ChainCurrent => resources::chain_current(bias, n, alpha, beta).into(),
            Measure::ChainBestN => (resources::chain_lengths(bias, alpha, beta)?.best as u64).into(),
            Measure::ActiveFraction => resources::active_fraction(bias, alpha, beta).into(),
        })
    }
}

/// Works out one measure. Flags that it has no use for are ignored.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let Arguments { quantity: measure, bias, n, area, alpha, beta, export } = arguments;
    export.check()?;
    let name = measure.name();
    let mut grid = ParameterGrid::new(&format!("resources {name}"));
    for (quantity, text) in [(BIAS, bias), (SIZE, n), (AREA, area), (ALPHA, alpha), (BETA, beta)] {
        if measure.needs().contains(&quantity) {
            grid.add(quantity, text.as_deref())?;
        }
    }
    let results = grid.work(|point| Ok(json!({"quantity": name, "value": measure.value(point)?})))?;
    results.print_field(&name, "value", export, console)
}
