//! Figures of soups and Brownian runs, from their numbers alone.

use crate::plot::{Axis, Figure, Series, Stroke};

/// Counts against time, for the species that vary most. Some number of others are left out.
pub fn counts(curves: Vec<(String, Vec<(f64, f64)>)>, left_out: usize) -> Figure {
    let points = || curves.iter().flat_map(|(_, points)| points);
    let end = points().map(|&(time, _)| time).fold(0.0, f64::max);
    let most = points().map(|&(_, count)| count).fold(1.0, f64::max);
    let series = curves.into_iter().map(|(name, points)| Series::new(name, Stroke::Steps, points)).collect();
    let figure = Figure::new(
        "Counts against time",
        Axis::linear("time").between(0.0, if end > 0.0 { end } else { 1.0 }),
        Axis::linear("count").between(0.0, 1.05 * most),
        series,
    );
    match left_out {
        0 => figure,
        1 => figure.noting("left out: 1 species that varies less"),
        _ => figure.noting(format!("left out: {left_out} species that vary less")),
    }
}

/// The step reached at each tick, beside the drift that the bias predicts, up to the last step if that is known.
pub fn drift(path: &[(u64, u64)], bias: f64, last: Option<u64>) -> Figure {
    let start = path.first().map_or(0.0, |&(_, step)| step as f64);
    let ticks = path.last().map_or(1.0, |&(ticks, _)| ticks.max(1) as f64);
    let expected = last.map_or(1.2 * ticks, |last| (last as f64 - start) / bias).min(50.0 * ticks.max(20.0));
    let walked = Series::new("this run", Stroke::Line, path.iter().map(|&(ticks, step)| (ticks as f64, step as f64)));
    let predicted = Series::new("predicted drift", Stroke::Dashed, [(0.0, start), (expected, start + bias * expected)]);
    Figure::new("Brownian mode", Axis::linear("ticks"), Axis::linear("progress"), vec![walked, predicted])
}
