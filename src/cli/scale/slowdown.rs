//! `scale slowdown`

use serde_json::json;

use super::grid::ParameterGrid;
use crate::cli::console::{Console, Failure};
use crate::cli::export::Export;
use crate::physics::gravity::{COMPACTNESS, HOLLOW, Shell};

/// The arguments of `scale slowdown`.
#[derive(clap::Args)]
pub struct Arguments {
    /// Its Schwarzschild radius over its radius, up to 8/9
    #[arg(long, value_name = "X")]
    v_s: String,
    /// Its inner radius over its outer
    #[arg(long = "v-0", value_name = "Y", default_value = "0")]
    v_0: String,
    #[command(flatten)]
    export: Export,
}

/// Works out the slowdown of each shell.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    arguments.export.check()?;
    let mut grid = ParameterGrid::new("slowdown");
    grid.add(COMPACTNESS, Some(&arguments.v_s))?;
    grid.add(HOLLOW, Some(&arguments.v_0))?;
    let results = grid.work(|point| {
        let shell = Shell { compactness: point.value(&COMPACTNESS), hollow: point.value(&HOLLOW) };
        Ok(json!({"f": shell.slowdown()}))
    })?;
    results.print_field("slowdown", "f", &arguments.export, console)
}
