//! What a query would cost on a Brownian machine, beside Landauer's cost.

use super::{against_radius, curve, light_span, radii};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, Findings, Settings};
use crate::physics::quantity::with_unit;
use crate::plot::Stroke;

/// The heat of the whole run, against the size of the machine.
pub fn draw(settings: &Settings, findings: &Findings) -> Drawn {
    let ScalingSettings { material, radius, .. } = settings.scaling;
    let query = findings.query.as_ref().ok_or("no query is open")?;
    let steps = query.steps.max(1) as f64;
    let span = light_span(&material, radius);
    let heat = |radius: f64| steps * material.net_step_heat(radius, &material.rates(radius));
    let landauer = steps * material.erasure();
    let series = vec![
        curve("Brownian", Stroke::Line, &radii(span, radius), heat),
        curve("Landauer", Stroke::Line, &[span.least, span.most], |_| landauer),
    ];
    let figure = against_radius("What would my program cost?", "heat, J", span, series);
    let formulas = ["time = n/(λbf)", "heat = n · 2kT artanh b", "Landauer = n · kT I ln 2"];
    let meaning = "One particle runs it. In a larger machine it takes longer, and costs less.";
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("query", &query.description)
        .reading("time", with_unit(steps * material.net_step_time(&material.rates(radius)), "s"))
        .reading("heat", with_unit(heat(radius), "J"))
        .reading("Landauer", with_unit(landauer, "J")))
}
