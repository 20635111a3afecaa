//! The figures that panels draw and subcommands export, each made once from the physics.

pub mod chance;
pub mod resources;
pub mod scaling;
pub mod walks;

use std::collections::HashMap;

use crate::plot::{Figure, Series, Stroke};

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

/// The curves of a sweep: one for each setting of the parameters that are not on the horizontal axis.
#[derive(Default)]
pub struct Families {
    /// The curves, in the order in which they were first asked for.
    pub series: Vec<Series>,
    places: HashMap<String, usize>,
}

impl Families {
    /// The curve with a name, which is begun if it is new.
    pub fn curve(&mut self, name: String) -> &mut Series {
        let place = *self.places.entry(name).or_insert_with_key(|name| {
            self.series.push(Series::new(name, Stroke::Line, []));
            self.series.len() - 1
        });
        &mut self.series[place]
    }
}
