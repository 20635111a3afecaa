//! A figure as data, and as SVG and CSV. The workbench draws the same data in the terminal.

pub mod csv;
mod scale;
mod series;
pub mod svg;

use scale::Fit;
pub use scale::{Scale, Scales, Span, Tick};
pub use series::{Point, Series, Stroke};

/// How many curves can be told apart by their colours and marks.
pub const COLOURS: usize = 8;

/// Some curves on two axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// What it shows.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// The curves.
    pub series: Vec<Series>,
    /// Stretches of the horizontal axis to set apart.
    pub regions: Vec<Region>,
    /// Places on the horizontal axis worth naming.
    pub landmarks: Vec<Landmark>,
    /// A map under the curves, which covers both axes' ranges.
    pub heat: Option<Heat>,
    /// Whether the axes must be drawn equally long.
    pub square: bool,
    /// What it leaves out, to be said beside the legend.
    pub notes: Vec<String>,
}

/// One axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Axis {
    /// What it measures, with the unit.
    pub label: String,
    /// Whether it is logarithmic.
    pub log: bool,
    /// Its ends, if they are not to follow from the data.
    pub range: Option<Span>,
}

/// A stretch of the horizontal axis that has a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// Its ends.
    pub span: Span,
    /// What it is called.
    pub name: String,
}

/// A place on the horizontal axis that has a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Landmark {
    /// Where it is.
    pub at: f64,
    /// What it is called.
    pub name: String,
}

/// A value for each cell of a grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Heat {
    /// The cells in a row.
    pub columns: usize,
    /// By row from the bottom. None is negative.
    pub values: Vec<f64>,
}

impl Axis {
    /// An even axis.
    pub fn linear(label: impl Into<String>) -> Axis {
        Axis { label: label.into(), log: false, range: None }
    }

    /// A logarithmic axis.
    pub fn log(label: impl Into<String>) -> Axis {
        Axis { log: true, ..Axis::linear(label) }
    }

    /// With fixed ends.
    pub fn between(self, least: f64, most: f64) -> Axis {
        Axis { range: Some(Span { least, most }), ..self }
    }
}

impl Landmark {
    /// A name at a place.
    pub fn new(at: f64, name: impl Into<String>) -> Landmark {
        Landmark { at, name: name.into() }
    }
}

impl Heat {
    /// The cells in a column.
    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// How strongly to shade each value, from 0 to 1. The root lets faint parts show beside a peak.
    pub fn shades(&self) -> Vec<f64> {
        let most = self.values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        self.values.iter().map(|value| (value / most).sqrt()).collect()
    }
}

impl Figure {
    /// A figure with no regions, landmarks or map.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, series: Vec<Series>) -> Figure {
        Figure { title: title.into(), x, y, series, ..Figure::default() }
    }

    /// With a note of something that it leaves out.
    pub fn noting(mut self, note: impl Into<String>) -> Figure {
        self.notes.push(note.into());
        self
    }

    /// The horizontal and vertical scales that hold the data.
    pub fn scales(&self) -> Scales {
        let points = || self.series.iter().flat_map(|series| &series.points);
        Scales {
            x: Scale::of(&self.x, points().map(|&(x, _)| x), Fit::PARAMETER),
            y: Scale::of(&self.y, points().map(|&(_, y)| y), Fit::RESULT),
        }
    }
}
