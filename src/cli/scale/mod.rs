//! `scale rate`, `scale slowdown`, `scale resources` and `scale view`

mod grid;
mod rate;
mod resources;
mod slowdown;

use super::console::{Console, ExitVerdict, Failure};
use super::view::{self, Scalings};

/// The arguments of `scale`.
#[derive(clap::Args)]
#[command(
    after_help = "A value may have a unit, as in 10nm or '2.7 AU'. A list 1,2,5 or a range 1..1e9:50log makes a sweep."
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// The quantum, reversible and irreversible rates of a machine
    #[command(allow_negative_numbers = true)]
    Rate(Box<rate::Arguments>),
    /// How much gravity slows a shell's clocks
    #[command(allow_negative_numbers = true)]
    Slowdown(slowdown::Arguments),
    /// A measure of resource sharing
    #[command(allow_negative_numbers = true)]
    Resources(resources::Arguments),
    /// Export a view of the Scaling panel
    #[command(subcommand)]
    View(view::Arguments<Scalings>),
}

/// Works out one point or a sweep.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    match &arguments.command {
        Command::Rate(arguments) => rate::main(arguments, console)?,
        Command::Slowdown(arguments) => slowdown::main(arguments, console)?,
        Command::Resources(arguments) => resources::main(arguments, console)?,
        Command::View(view) => view.main(console)?,
    }
    Ok(ExitVerdict::Success)
}
