//! A figure as data, and as SVG and CSV. The workbench draws the same data in the terminal.
//!
//! [`Adjustments`] holds what a user has hidden or zoomed, and is applied to each fresh figure. A panel gets the commands
//! for that by implementing `Adjustable`.

mod adjustments;
pub mod csv;
mod heat;
mod scale;
mod series;
pub mod svg;

pub use adjustments::{Adjustments, Visibility, WhichAxis};
pub use heat::Heat;
use scale::Fit;
pub use scale::{Scale, Scales, Span, Tick};
pub use series::{Point, Series, Stroke};

/// How many curves can be told apart by their colours.
pub const COLOURS: usize = 8;

/// Some curves on two axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// The curves.
    pub series: Vec<Series>,
    /// Stretches of the horizontal axis to set apart.
    pub regions: Vec<Region>,
    /// Places on the horizontal axis worth naming.
    pub landmarks: Vec<Landmark>,
    /// A map under the curves.
    pub heat: Option<Heat>,
    /// Whether the axes must be drawn equally long.
    pub square: bool,
    /// What it leaves out, to be said beside the legend.
    pub notes: Vec<String>,
    /// The paragraphs under it in an SVG. They give all its parameters.
    pub caption: Vec<String>,
    /// The command that makes it again, for an SVG's metadata.
    pub command: String,
    /// Whether none of its words are a user's, so that an SVG may set `R^2`, `v_s` and `1e-3` as mathematics.
    pub typeset: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Axis {
    /// What it measures, with the unit.
    pub label: String,
    pub log: bool,
    /// Its ends, if they are not to follow from the data.
    pub range: Option<Span>,
    /// The part of it that the user has zoomed to.
    pub window: Option<Span>,
}

/// A stretch of the horizontal axis that has a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// Its ends.
    pub span: Span,
    pub name: String,
}

/// A place on the horizontal axis that has a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Landmark {
    pub at: f64,
    pub name: String,
}

impl Axis {
    /// An even axis.
    pub fn linear(label: impl Into<String>) -> Axis {
        Axis { label: label.into(), ..Axis::default() }
    }

    pub fn log(label: impl Into<String>) -> Axis {
        Axis { log: true, ..Axis::linear(label) }
    }

    /// With fixed ends.
    pub fn between(self, least: f64, most: f64) -> Axis {
        Axis { range: Some(Span { least, most }), ..self }
    }
}

impl Landmark {
    pub fn new(at: f64, name: impl Into<String>) -> Landmark {
        Landmark { at, name: name.into() }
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

    /// The scales that hold the series that are not hidden, or the part of them that has been zoomed to.
    pub fn scales(&self) -> Scales {
        let shown = || self.series.iter().filter(|series| !series.hidden);
        let x = Scale::of(&self.x, shown().flat_map(|series| &series.points).map(|&(x, _)| x), Fit::PARAMETER);
        let y = Scale::of(&self.y, shown().flat_map(|series| series.heights(x, self.y.log)), Fit::RESULT);
        Scales { x, y }
    }

    /// The number of the colour that the series at some place in the list has.
    pub fn colour(&self, index: usize) -> usize {
        self.series[index].colour.unwrap_or(index)
    }
}
