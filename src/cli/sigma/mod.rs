//! What the subcommands do otherwise for Σ.

pub mod repl;
pub mod results;
