//! The running estimate of the mean time, between the bounds.

use crate::figures::experiment::Estimator;
use crate::figures::{CaptionedFigure, Drawn, Findings, Settings};
use crate::physics::quantity::{figures, number};
use crate::physics::walk::formulas::{FormulaKind, formulas};
use crate::plot::{Axis, Figure, Series, Stroke};

/// The standard errors on each side of an interval that holds the true value 95 times in 100.
const CONFIDENCE: f64 = 1.96;

/// Each estimate so far, against the steps that it took.
pub fn draw(settings: &Settings, findings: &Findings) -> Drawn {
    let walk = settings.walk.walk();
    let Estimator { simulation, history, .. } = findings.experiment()?.estimator.as_ref()?;
    let first = history.first().map_or(1e3, |past| past.steps);
    let last = history.last().map_or(1e6, |past| (2.0 * past.steps).max(10.0 * first));
    let level = |name: &str, stroke, value: f64| Series::new(name, stroke, [(first, value), (last, value)]);

    let mut estimates = Series::new("estimate, 95%", Stroke::Line, history.iter().map(|past| (past.steps, past.mean)));
    estimates.errors = history.iter().map(|past| CONFIDENCE * past.error).collect();
    let mut series = vec![estimates];
    series.extend(findings.known_mean(&walk).map(|time| level("exact", Stroke::Line, time)));
    let (bounds, others): (Vec<_>, Vec<_>) = formulas(&walk)
        .into_iter()
        .filter(|formula| formula.kind != FormulaKind::FreeWalk)
        .partition(|formula| matches!(formula.kind, FormulaKind::LowerBound | FormulaKind::UpperBound));
    series.extend(bounds.iter().map(|bound| level(bound.kind.name(), Stroke::Dashed, bound.value)));

    let steps = Axis::log("steps counted").between(first, last);
    let figure = Figure::new("The estimate closes in", steps, Axis::linear("τ"), series);
    let meaning = "Walkers restart when absorbed, so their current gives τ. Its error is taken across walkers.";
    let mut captioned = CaptionedFigure::new(figure, &["τ ≈ T / mean(c)", "error = τ sd(c) / (mean(c) √m)"], meaning);
    captioned = match history.last() {
        Some(past) => captioned.reading("estimate", format!("{} ± {}", figures(past.mean, 6), figures(past.error, 2))),
        None if simulation.settled() < 1.0 => {
            captioned.reading("burn-in", format!("{:.0}%", simulation.settled() * 100.0))
        }
        None => captioned.reading("estimate", "too few absorbed yet"),
    };
    captioned = captioned.reading_time(&walk, findings);
    for formula in others {
        captioned = captioned.reading(formula.kind.name(), number(formula.value));
    }
    Ok(captioned)
}
