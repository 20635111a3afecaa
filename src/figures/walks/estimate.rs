//! The running estimate of the mean time, between the bounds.

use super::colour_of;
use crate::figures::experiment::{Estimator, PastEstimate};
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, colours, percent, rough};
use crate::physics::quantity::{figures, number};
use crate::physics::walk::formulas::{FormulaKind, formulas};
use crate::plot::{Axis, Figure, Series, Span, Stroke};

/// The standard errors on each side of an interval that holds the true value 95 times in 100.
const CONFIDENCE: f64 = 1.96;

/// Each estimate so far, against the steps that it took.
pub fn draw(settings: &ViewSettings, findings: &ViewFindings) -> Drawn {
    let walk = settings.walk.walk();
    let Estimator { simulation, history, .. } = findings.experiment()?.estimator.as_ref()?;
    let first = history.first().map_or(1e3, |past| past.steps);
    let last = history.last().map_or(1e6, |past| (2.0 * past.steps).max(10.0 * first));
    let level = |name: &str, stroke, value: f64| Series::new(name, stroke, [(first, value), (last, value)]);

    let interval = |past: &PastEstimate| Span {
        least: past.mean - CONFIDENCE * past.error,
        most: past.mean + CONFIDENCE * past.error,
    };
    let mut estimates = Series::new("estimate, 95%", Stroke::Line, history.iter().map(|past| (past.steps, past.mean)));
    estimates.errors = history.iter().map(|past| CONFIDENCE * past.error).collect();
    let mut series = vec![estimates.banded(history.iter().map(interval)).coloured(colours::SIMULATED)];
    let exact = findings.known_mean(&walk);
    series.extend(exact.map(|time| level("exact", Stroke::Line, time).coloured(colours::EXACT)));
    let (bounds, others): (Vec<_>, Vec<_>) = formulas(&walk)
        .into_iter()
        .filter(|formula| formula.kind != FormulaKind::FreeWalk)
        .partition(|formula| matches!(formula.kind, FormulaKind::LowerBound | FormulaKind::UpperBound));
    series.extend(
        bounds
            .iter()
            .map(|bound| level(bound.kind.name(), Stroke::Dashed, bound.value).coloured(colour_of(bound.kind))),
    );

    let steps = Axis::log("steps counted").between(first, last);
    let figure = Figure::new("The estimate closes in", steps, Axis::linear("mean time τ"), series);
    let meaning = match history.last() {
        Some(latest) => how_close(latest, exact),
        None => format!(
            "The {} walkers restart when absorbed. Once they have settled, the rate of that gives τ.",
            simulation.walkers()
        ),
    };
    let formulas = ["τ ≈ steps counted / absorptions", "error ∝ 1/√(steps counted)"];
    let mut captioned = CaptionedFigure::new(figure, &formulas, meaning);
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

fn how_close(&PastEstimate { steps, mean, error }: &PastEstimate, exact: Option<f64>) -> String {
    let known = format!(
        "After {} steps, the rate of absorption gives τ to within {}",
        rough(steps),
        percent(CONFIDENCE * error / mean)
    );
    match exact {
        Some(time) => {
            format!("{known}. It is {} standard errors from the exact value.", figures((mean - time).abs() / error, 2))
        }
        None => format!("{known}, 95 times in 100."),
    }
}
