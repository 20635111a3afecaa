//! What one synchronisation costs, against the size of the machine.

use super::{against_radius, curve, light_span};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, WalkProblem, colours, rough};
use crate::physics::quantity::{number, with_unit};
use crate::physics::range::by_ratios;
use crate::physics::walk::formulas::FormulaKind;
use crate::physics::walk::{Geometry, Start, Walk};
use crate::plot::{Span, Stroke};

/// The walks that are solved, besides the one at the chosen radius.
const WALKS: usize = 16;

/// The walk of some computers that must meet, in a machine of some radius.
fn meeting(settings: &ScalingSettings, radius: f64) -> Walk {
    let ScalingSettings { material, dim, width, distance, .. } = *settings;
    let bias = material.rates(radius).bias;
    Walk { geometry: Geometry::Simplex, dim, bias, width, distance, start: Start::Reflective }
}

/// The radii at which it is solved, the chosen one first.
fn radii(settings: &ScalingSettings) -> Vec<f64> {
    let least = settings.material.crossovers().heat.min(settings.radius);
    let most = light_span(&settings.material, settings.radius).most.max(10.0 * least);
    [vec![settings.radius], by_ratios(least, most, WALKS)].concat()
}

/// The mean time at each radius.
pub fn problems(settings: &ViewSettings) -> Vec<WalkProblem> {
    radii(&settings.scaling).into_iter().map(|radius| WalkProblem::Mean(meeting(&settings.scaling, radius))).collect()
}

/// The times that have been solved so far, and the share of work that may be spent on meetings.
pub fn draw(settings: &ViewSettings, findings: &ViewFindings) -> Drawn {
    let ScalingSettings { material, radius, power_share, .. } = settings.scaling;
    let walk = |radius: f64| meeting(&settings.scaling, radius);
    let solved = |radius: f64| findings.known_mean(&walk(radius));
    let lower = |radius: f64| FormulaKind::LowerBound.value(&walk(radius));
    let mut radii = radii(&settings.scaling);
    radii.sort_by(f64::total_cmp);

    let mut series = vec![
        curve("to meet", Stroke::Line, &radii, |radius| solved(radius).unwrap_or(f64::NAN)).coloured(colours::EXACT),
    ];
    if lower(radius).is_some() {
        series.push(
            curve("lower bound", Stroke::Dashed, &radii, |radius| lower(radius).unwrap_or(f64::NAN))
                .coloured(colours::LOWER_BOUND),
        );
    }
    series.push(curve("alone", Stroke::Line, &radii, |radius| walk(radius).free_time()).coloured(colours::UNHINDERED));
    let span = Span { least: radii[0], most: radii[radii.len() - 1] };
    let figure = against_radius("The cost of a synchronisation", "gross steps", span, series);

    let here = material.rates(radius);
    let gross_step = material.net_step_time(&here) * here.bias;
    let duration = match (solved(radius), lower(radius)) {
        (Some(steps), _) => with_unit(steps * gross_step, "s"),
        (None, Some(steps)) => format!("over {}", with_unit(steps * gross_step, "s")),
        (None, None) => "…".into(),
    };
    let formulas = ["alone = s/b", "to meet = τ(d, b, w, s), as in the Walk panel", "share ≲ κb"];
    let ScalingSettings { dim, distance, .. } = settings.scaling;
    let size = with_unit(radius, "m");
    let alone = walk(radius).free_time();
    let ratio = match (solved(radius), lower(radius)) {
        (Some(steps), _) => rough(steps / alone),
        (None, bound) => format!("at least {}", rough(bound.unwrap_or(alone) / alone)),
    };
    let meaning = match dim {
        1 => format!(
            "At {size} a lone computer takes {} gross steps to gain {distance}, and has no one to wait for.",
            rough(alone)
        ),
        _ => format!(
            "At {size}, {dim} computers take {ratio} times as long to meet as one takes to go {distance} steps alone. A larger machine has a smaller bias, so meetings grow dear."
        ),
    };
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading_of("b", "bias", number(here.bias))
        .reading("a meeting takes", duration)
        .reading("share of work that may meet", number((here.bias * power_share).min(1.0))))
}
