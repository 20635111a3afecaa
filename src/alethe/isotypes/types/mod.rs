//! Types as sets of values: how they are held, read from declarations, and printed.

mod grammar;
mod membership;
mod named;
mod printing;
mod smallest;
mod written;

pub use grammar::{Alternative, Breadth, Grammar, Isotype, Naming, Set, SetId, Signature, TypeName};
pub use membership::{Fit, Membership, Misfit};
pub use named::NamedTypes;
pub use printing::{IsotypeText, TypePrinter, outside_brackets};
pub use smallest::Smallest;
pub use written::Unusable;
