//! A figure as data, and as SVG and CSV. The workbench draws the same data in the terminal.

pub mod csv;
mod scale;
pub mod svg;

use scale::Fit;
pub use scale::Scale;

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
    /// Stretches of the horizontal axis to shade, each with its ends and a name.
    pub bands: Vec<(f64, f64, String)>,
    /// Places on the horizontal axis worth naming.
    pub landmarks: Vec<(f64, String)>,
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
    pub range: Option<(f64, f64)>,
}

/// One curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// How it is drawn.
    pub stroke: Stroke,
    /// Its points. A line's are in order. One whose value is not known has NaN.
    pub points: Vec<(f64, f64)>,
    /// The half-height of each point's error bar, or nothing.
    pub errors: Vec<f64>,
}

/// How a [`Series`] is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    /// Joined up.
    Line,
    /// Joined up with gaps, for what matters less.
    Dashed,
    /// Level from each point until the next.
    Steps,
    /// Not joined.
    Points,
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
        Axis { range: Some((least, most)), ..self }
    }
}

impl Series {
    /// A curve with no error bars.
    pub fn new(name: impl Into<String>, stroke: Stroke, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
        Series { name: name.into(), stroke, points: points.into_iter().collect(), errors: Vec::new() }
    }

    /// The corners of its line.
    fn path(&self) -> impl Iterator<Item = (f64, f64)> {
        self.points.iter().enumerate().flat_map(|(index, &(x, y))| {
            let earlier = index.checked_sub(1).filter(|_| self.stroke == Stroke::Steps);
            earlier.map(|earlier| (x, self.points[earlier].1)).into_iter().chain([(x, y)])
        })
    }

    /// The unbroken stretches of its line, in shares of the two axes. A point that cannot be drawn breaks the line.
    pub fn stretches(&self, [x, y]: [Scale; 2]) -> Vec<Vec<(f64, f64)>> {
        let corners: Vec<(f64, f64)> = self.path().collect();
        let stretches = corners.split(|point| !x.holds(point.0) || !y.holds(point.1));
        let placed =
            |stretch: &[(f64, f64)]| stretch.iter().map(|point| (x.share(point.0), y.share(point.1))).collect();
        stretches.filter(|stretch| !stretch.is_empty()).map(placed).collect()
    }

    /// What the legend must say of its points that cannot be drawn, if there are any.
    pub fn undrawn(&self, [x, y]: [Scale; 2]) -> Option<String> {
        const REASONS: [&str; 4] = ["0", "below 0", "unknown", "off the plot"];
        let mut counts = [0; REASONS.len()];
        for &(at, value) in self.points.iter().filter(|point| !x.holds(point.0) || !y.holds(point.1)) {
            let reason = match value {
                _ if value.is_nan() => 2,
                _ if !y.is_log() || !x.holds(at) || value > 0.0 => 3,
                0.0 => 0,
                _ => 1,
            };
            counts[reason] += 1;
        }
        let phrases = REASONS.iter().zip(counts).filter(|(_, count)| *count > 0).map(|(reason, count)| match count {
            _ if count == self.points.len() => format!("is {reason}"),
            _ if *reason == "off the plot" => format!("{count} {reason}"),
            1 => format!("{reason} at 1 point"),
            _ => format!("{reason} at {count} points"),
        });
        Some(phrases.collect::<Vec<_>>().join(", ")).filter(|remark| !remark.is_empty())
    }

    /// Its height at a place: between a line's two points around it, or else at the nearest point.
    pub fn at(&self, x: f64, scales: [Scale; 2]) -> Option<f64> {
        let place = |&(x, _): &(f64, f64)| scales[0].share(x);
        let here = scales[0].share(x);
        let pair = self
            .points
            .windows(2)
            .find(|pair| place(&pair[0]) <= here && here <= place(&pair[1]) && pair[0].0 < pair[1].0);
        let between = pair.filter(|_| self.stroke != Stroke::Points).map(|pair| {
            let (along, [from, to]) = (
                (here - place(&pair[0])) / (place(&pair[1]) - place(&pair[0])),
                [0, 1].map(|end| scales[1].share(pair[end].1)),
            );
            match from + along * (to - from) {
                _ if pair[0].1 == pair[1].1 => pair[0].1,
                share if share.is_finite() => scales[1].value(share),
                _ => f64::NAN,
            }
        });
        let nearest = self.points.iter().min_by(|a, b| (place(a) - here).abs().total_cmp(&(place(b) - here).abs()));
        between
            .filter(|y| y.is_finite())
            .or(nearest.filter(|point| (place(point) - here).abs() < 0.05).map(|&(_, y)| y))
            .filter(|y| !y.is_nan())
    }
}

impl Heat {
    /// How strongly to shade each value, from 0 to 1. The root lets faint parts show beside a peak.
    pub fn shades(&self) -> Vec<f64> {
        let most = self.values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        self.values.iter().map(|value| (value / most).sqrt()).collect()
    }
}

impl Figure {
    /// A figure with no bands, landmarks or map.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, series: Vec<Series>) -> Figure {
        Figure { title: title.into(), x, y, series, ..Figure::default() }
    }

    /// With a note of something that it leaves out.
    pub fn noting(mut self, note: impl Into<String>) -> Figure {
        self.notes.push(note.into());
        self
    }

    /// The horizontal and vertical scales that hold the data.
    pub fn scales(&self) -> [Scale; 2] {
        let points = || self.series.iter().flat_map(|series| &series.points);
        [
            Scale::of(&self.x, points().map(|point| point.0), Fit::PARAMETER),
            Scale::of(&self.y, points().map(|point| point.1), Fit::RESULT),
        ]
    }
}
