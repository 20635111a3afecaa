//! What commands do to the workbench, by subject.

mod asking;
mod breakpoints;
pub mod checking;
mod documents;
mod editing;
mod general;
mod looking;
mod moving;
pub mod navigating;
pub mod overlaps;
pub mod queries;
pub mod routing;
mod unsaved;

pub use breakpoints::traps_on_row;
