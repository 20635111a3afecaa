//! A map of values over a figure's plane.

use super::Span;

/// Values whose root is under this share of the greatest one's are left blank.
const FAINTEST: f64 = 0.05;

/// A value for each cell of a grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Heat {
    /// What the values measure, for its key.
    pub label: String,
    /// What it covers of the horizontal axis.
    pub x: Span,
    /// What it covers of the vertical one.
    pub y: Span,
    /// The cells in a row.
    pub columns: usize,
    /// By row from the bottom. None is negative.
    pub values: Vec<f64>,
}

/// The values of a map, divided among some shades. They go by the root, so that faint parts show beside a peak.
#[derive(Clone, Copy)]
pub struct Shades {
    greatest: f64,
    count: usize,
}

impl Heat {
    /// The cells in a column.
    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// Its values among some shades.
    pub fn shades(&self, count: usize) -> Shades {
        Shades { greatest: self.values.iter().copied().fold(0.0, f64::max), count }
    }

    /// The mean value of the cells that a rectangle touches.
    pub fn mean_over(&self, x: Span, y: Span) -> f64 {
        let touched = |part: Span, whole: Span, cells: usize| {
            let cell = |value: f64| (whole.share(value) * cells as f64).clamp(0.0, cells as f64);
            cell(part.least).floor() as usize..cell(part.most).ceil() as usize
        };
        let columns = touched(x, self.x, self.columns);
        let rows = touched(y, self.y, self.rows());
        let count = (rows.len() * columns.len()).max(1);
        rows.flat_map(|row| &self.values[row * self.columns..][columns.clone()]).sum::<f64>() / count as f64
    }
}

impl Shades {
    /// Whether every value is 0.
    pub fn is_blank(self) -> bool {
        self.greatest == 0.0
    }

    /// The shade of a value, from 1 up to their count, or 0 for blank.
    pub fn of(self, value: f64) -> usize {
        let strength = (value / self.greatest).sqrt();
        if strength > FAINTEST { ((strength * self.count as f64).ceil() as usize).min(self.count) } else { 0 }
    }

    /// The greatest value that has a shade.
    pub fn top(self, shade: usize) -> f64 {
        self.greatest * (shade as f64 / self.count as f64).max(FAINTEST).powi(2)
    }
}
