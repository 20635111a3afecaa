//! The distribution of passage times.

use super::{main_formulas, percent};
use crate::figures::{CaptionedFigure, Drawn, Findings, Settings};
use crate::physics::quantity::number;
use crate::plot::{Axis, Figure, Landmark, Series, Stroke};

/// A histogram of whole trips.
pub fn draw(_: &Settings, findings: &Findings) -> Drawn {
    let crowd = &findings.experiment()?.crowd;
    let walk = &crowd.walk;
    let exact = findings.known_mean(walk);
    let count = crowd.trips.len().max(1) as f64;
    let mean = crowd.trips.iter().sum::<u64>() as f64 / count;
    // Bins of even width hold as many odd times as even ones, which a walk's parity would otherwise show.
    let width = 2.0 * (3.5 * exact.unwrap_or(mean) / 80.0).ceil().max(1.0);
    let mut bins = [0.0; 40];
    let mut longer = 0.0;
    for &trip in &crowd.trips {
        match bins.get_mut((trip as f64 / width) as usize) {
            Some(bin) => *bin += 1.0 / count / width,
            None => longer += 1.0 / count,
        }
    }
    let top = |(bin, density): (usize, f64)| [(bin as f64 * width, density), ((bin + 1) as f64 * width, density)];
    let series = vec![Series::new("trips", Stroke::Line, bins.into_iter().enumerate().flat_map(top))];
    let mut figure =
        Figure::new("Passage times", Axis::linear("steps to be absorbed"), Axis::linear("probability"), series);
    if longer > 0.0 {
        figure.notes.push(format!("{} of trips are too long for the plot", percent(longer)));
    }
    figure.landmarks.push(Landmark::new(walk.free_time(), "free"));
    figure.landmarks.extend(exact.map(|time| Landmark::new(time, "τ")));
    let meaning = "Most trips are shorter than the mean; a long tail of walkers that wandered off makes up for them.";
    Ok(CaptionedFigure::new(figure, &main_formulas(walk), meaning)
        .reading_time(walk, findings)
        .reading("trips", crowd.trips.len().to_string())
        .reading("their mean", number(mean)))
}
