//! The Σ-calculus: the second language. Of the rest it uses only sources and diagnostics.
//!
//! Each part uses only those before it: [`text`], [`names`], [`code`], the [`Program`], [`machine`], [`inspect`].

pub mod code;
pub mod inspect;
pub mod machine;
pub mod names;
mod program;
#[cfg(test)]
mod tests;
pub mod text;

pub use code::Direction;
pub use machine::{Machine, Stop};
pub use program::Program;
