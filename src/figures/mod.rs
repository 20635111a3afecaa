//! The figures that panels draw and subcommands export, each made once from the physics.

pub mod chance;
pub mod resources;
pub mod scaling;
pub mod walks;

use crate::plot::Figure;

/// A figure with the words that go under it.
#[derive(Clone, Debug, Default)]
pub struct Plate {
    /// The figure.
    pub figure: Figure,
    /// Numbers that matter, each with its name.
    pub readings: Vec<(String, String)>,
    /// The formula in use.
    pub formula: String,
    /// What it shows, in a sentence.
    pub meaning: String,
}

impl Plate {
    /// A figure with its formula and meaning.
    pub fn new(figure: Figure, formula: impl Into<String>, meaning: impl Into<String>) -> Plate {
        Plate { figure, readings: Vec::new(), formula: formula.into(), meaning: meaning.into() }
    }

    /// With one more reading.
    pub fn reading(mut self, name: impl Into<String>, value: impl Into<String>) -> Plate {
        self.readings.push((name.into(), value.into()));
        self
    }
}
