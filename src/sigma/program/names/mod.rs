//! Files to scopes, and what each name in them reaches.

mod advice;
mod check;
mod modules;
mod scopes;
mod size;
mod warnings;

pub use check::{Checker, Occurrence};
pub use modules::{Context, Definition, Modules, OVERTURE};
pub use scopes::DefinitionId;
