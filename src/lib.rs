//! A terminal workbench for reversible computing in Alethe.
//!
//! The library offers the heart of it: load and check a program, then run a query or step it in either direction.
//!
//! ```
//! use aleph_tui::{Program, Status};
//!
//! let program = Program::from_text("Z n + Z n;  (S k) n + (S k) (S total): k n + k total.")?;
//! let mut run = program.start("> 4 3 + a b")?;
//! assert_eq!(run.forward(1000), Status::Halted);
//! assert_eq!(run.binding("b").as_deref(), Some("7"));
//!
//! run.backward(run.steps());
//! assert_eq!(run.term().as_deref(), Some("+ 4 3 ()"));
//! # Ok::<(), aleph_tui::Error>(())
//! ```

mod alethe;
mod api;
mod base;
mod cli;
mod debug;
mod figures;
mod files;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod ide;
mod lsp;
mod physics;
mod plot;
mod sigma;
mod soup;
#[cfg(test)]
mod tests;
mod tui;

pub use api::{Error, Program, Run};
pub use base::Status;

/// Runs the `aleph-tui` command with the arguments of this process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
