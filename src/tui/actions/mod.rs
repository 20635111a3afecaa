//! What commands do to the workbench, by subject.

mod asking;
mod breakpoints;
pub mod checking;
mod documents;
mod editing;
pub mod exploring;
mod general;
mod looking;
mod moving;
pub mod navigating;
pub mod overlaps;
pub mod queries;
pub mod routing;
pub mod scaling;
pub mod stirring;
mod unsaved;
pub mod walking;

pub use breakpoints::traps_on_row;
