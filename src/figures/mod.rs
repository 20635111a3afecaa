//! The figures that panels draw and subcommands export, each made once from the physics.
//!
//! [`views`] has one row for each view of the Walk and Scaling panels: its parameters, what it needs solved, the
//! simulation that it follows, and the function that draws it. That function is quick, and only reads. [`ViewSettings`]
//! holds each parameter as a typed field, and [`ViewFindings`] what solvers and simulations have found so far. So a panel
//! can solve in a job, and redraw as answers come. [`parameters`] finds one by its name only where a user has typed it.

pub mod chance;
mod colours;
mod experiment;
mod findings;
pub mod parameters;
pub mod presets;
mod recipe;
pub mod scaling;
mod settings;
pub mod views;
pub mod walks;

use std::collections::HashMap;

use crate::physics::quantity::figures;
use crate::plot::{Figure, Series, Stroke};
pub use findings::{QueryLength, ViewFindings, WalkProblem};
pub use recipe::{Recipe, quoted};
pub use settings::ViewSettings;

/// A figure with the words that go under it.
#[derive(Clone, Debug, Default)]
pub struct CaptionedFigure {
    pub figure: Figure,
    pub readings: Vec<FigureReading>,
    /// The formulas in use, the most telling first. Their symbols are those of the parameters and the readings.
    pub formulas: Vec<&'static str>,
    /// What it shows at these values, in a sentence or two.
    pub meaning: String,
}

/// A number that matters.
#[derive(Clone, Debug)]
pub struct FigureReading {
    /// The letter that stands for it in the formulas, or nothing.
    pub symbol: &'static str,
    pub name: String,
    /// Its value, with any unit.
    pub value: String,
}

/// A view's figure, or why there is none.
pub type Drawn = Result<CaptionedFigure, String>;

impl CaptionedFigure {
    fn new(figure: Figure, formulas: &[&'static str], meaning: impl Into<String>) -> CaptionedFigure {
        CaptionedFigure { figure, readings: Vec::new(), formulas: formulas.into(), meaning: meaning.into() }
    }

    fn reading(self, name: impl Into<String>, value: impl Into<String>) -> CaptionedFigure {
        self.reading_of("", name, value)
    }

    /// With the reading of something that has a symbol.
    fn reading_of(
        mut self,
        symbol: &'static str,
        name: impl Into<String>,
        value: impl Into<String>,
    ) -> CaptionedFigure {
        self.readings.push(FigureReading { symbol, name: name.into(), value: value.into() });
        self
    }
}

/// A number as a sentence has it.
fn rough(value: f64) -> String {
    figures(value, 3)
}

/// A share as a sentence has it.
fn percent(share: f64) -> String {
    format!("{}%", figures(100.0 * share, if share > 0.99 { 4 } else { 2 }))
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
