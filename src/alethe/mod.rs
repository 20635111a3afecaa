//! Alethe, from text to a machine that steps both ways. Each phase uses only those before it:
//! [`syntax`], [`program`], [`analysis`], [`machine`], [`isotypes`], [`diagnose`], [`driver`], [`inspect`].

pub mod analysis;
pub mod diagnose;
pub mod driver;
pub mod inspect;
pub mod isotypes;
pub mod machine;
pub mod program;
pub mod syntax;
