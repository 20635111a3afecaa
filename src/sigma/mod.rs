//! The Σ-calculus: the second language. Of the rest it uses only sources and diagnostics.
//!
//! Each part uses only those before it: [`syntax`], [`program`], [`machine`], [`inspect`].

pub mod inspect;
pub mod machine;
pub mod program;
pub mod syntax;
#[cfg(test)]
mod tests;

pub use machine::{Machine, Stop};
pub use program::Program;
pub use program::code::RewriteDirection;
