//! What a query would cost on a Brownian machine, beside Landauer's cost.

use super::{against_radius, curve, light_span, radii};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, colours, rough};
use crate::physics::quantity::{number, with_unit};
use crate::plot::Stroke;

/// The heat of the whole run, against the size of the machine.
pub fn draw(settings: &ViewSettings, findings: &ViewFindings) -> Drawn {
    let ScalingSettings { material, radius, .. } = settings.scaling;
    let query = findings.query.as_ref().ok_or("no query is open")?;
    let steps = query.steps.max(1) as f64;
    let span = light_span(&material, radius);
    let heat = |radius: f64| steps * material.net_step_heat(radius, &material.rates(radius));
    let landauer = steps * material.erasure();
    let series = vec![
        curve("Brownian", Stroke::Line, &radii(span, &settings.scaling), heat).coloured(colours::REVERSIBLE),
        curve("Landauer", Stroke::Line, &[span.least, span.most], |_| landauer).coloured(colours::IRREVERSIBLE),
    ];
    let figure = against_radius("What would my program cost?", "heat, J", span, series);
    let formulas = ["time = n/(λbf)", "heat = 2nkT artanh b", "Landauer = nkT I ln 2"];
    let here = material.rates(radius);
    let time = with_unit(steps * material.net_step_time(&here), "s");
    let size = with_unit(radius, "m");
    let ratio = rough(heat(radius) / landauer);
    let meaning = format!(
        "One particle of a {size} machine runs these {} steps in {time}, for ×{ratio} Landauer's heat. In a larger one it takes longer, and costs less.",
        query.steps
    );
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading_of("n", "query", &query.description)
        .reading("time", time)
        .reading("heat", with_unit(heat(radius), "J"))
        .reading("Landauer", with_unit(landauer, "J"))
        .reading_of("b", "bias", number(here.bias))
        .reading_of("f", "clock rate", number(here.slowdown)))
}
