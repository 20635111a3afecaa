//! The figure of a Brownian run, from its numbers alone.

use crate::plot::{Axis, Figure, Series, Stroke};

/// The step reached at each tick, beside the drift that the bias predicts, up to the last step if that is known.
pub fn drift(path: &[(u64, u64)], bias: f64, last: Option<u64>) -> Figure {
    let start = path.first().map_or(0.0, |&(_, step)| step as f64);
    let ticks = path.last().map_or(1.0, |&(ticks, _)| ticks.max(1) as f64);
    let expected = last.map_or(1.2 * ticks, |last| (last as f64 - start) / bias).min(50.0 * ticks.max(20.0));
    let walked = Series::new("this run", Stroke::Line, path.iter().map(|&(ticks, step)| (ticks as f64, step as f64)));
    let predicted = Series::new("predicted drift", Stroke::Dashed, [(0.0, start), (expected, start + bias * expected)]);
    Figure::new("Brownian mode", Axis::linear("ticks"), Axis::linear("progress"), vec![walked, predicted])
}
