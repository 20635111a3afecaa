//! One debugger for both languages.
//!
//! A program of either language is a [`LoadedProgram`], and a query of it an [`Execution`]. The folders `alethe` and
//! `sigma` implement those, and [`Language`](language::Language) chooses between them. The rest is written once, and so is all above it. A
//! [`Session`] is an execution that someone is stepping through. Nothing here has a terminal, a clock or a thread.

mod alethe;
pub mod brownian;
pub mod departure;
mod execution;
pub mod frames;
pub mod language;
pub mod motion;
pub mod outcome;
pub mod outline;
pub mod profile;
mod program;
pub mod prompt;
pub mod seek;
pub mod session;
mod sigma;
pub mod survey;
pub mod terms;
#[cfg(test)]
mod tests;
pub mod timeline;
pub mod traps;
pub mod uses;

#[cfg(test)]
pub use alethe::with_execution;
pub use execution::Execution;

pub use program::{LoadedProgram, ProgramLine, SharedProgram};
pub use session::Session;
