//! Other ways to spend a machine's power, with gravity left out.

use super::{against_radius, curve, light_span, radii};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, Findings, Settings};
use crate::physics::quantity::{number, with_unit};
use crate::plot::{Span, Stroke};

/// A part of a machine whose bias falls as a power of its size.
struct Tier {
    name: &'static str,
    power: f64,
}

const TIERS: [Tier; 4] = [
    Tier { name: "x = ½", power: 0.5 },
    Tier { name: "x = ⅖", power: 0.4 },
    Tier { name: "x = ¼", power: 0.25 },
    Tier { name: "x = 0", power: 0.0 },
];

/// Three ways to build a reversible machine, and the limit that internal fluctuations set.
pub fn architectures(settings: &Settings, _: &Findings) -> Drawn {
    let ScalingSettings { material, radius, fluctuations, friction, zeno, .. } = settings.scaling;
    let span = light_span(&material, radius);
    let radii = radii(span, radius);
    let series = vec![
        curve("Brownian", Stroke::Line, &radii, |radius| material.brownian(radius, 0.0)),
        curve("fluctuating", Stroke::Dashed, &radii, |radius| material.brownian(radius, fluctuations)),
        curve("Lagrangian", Stroke::Line, &radii, |radius| material.lagrangian(radius, friction)),
        curve("Zeno", Stroke::Line, &radii, |radius| material.zeno(radius, zeno)),
    ];
    let figure = against_radius("Architectures", "operations/s", span, series);
    let formulas = ["Zeno ≤ (ε/2πkT)√(P E_Z/(kT h ζ ln g))", "Lagrangian ≤ √(PN/γ)", "Brownian ≈ √(PΓ/2kT)"];
    let meaning = "All three grow as R^2.5, until mending fluctuations takes the power and leaves R².";
    let largest_full = 3.0 * material.flux / (material.thermal() * fluctuations);
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("a full ball can mend itself up to", with_unit(largest_full, "m")))
}

/// Tiers of a machine whose biases fall with its size at different rates.
pub fn tiers(settings: &Settings, _: &Findings) -> Drawn {
    let ScalingSettings { material, radius, .. } = settings.scaling;
    let first = material.crossovers().heat;
    let span = Span { least: first.min(radius), most: light_span(&material, radius).most.max(10.0 * first) };
    let radii = radii(span, radius);
    let bias = |tier: &Tier, radius: f64| (radius / first).powf(-tier.power).min(1.0);
    let rate = |tier: &Tier, radius: f64| material.power(radius) / (2.0 * material.thermal() * bias(tier, radius));
    let series = TIERS.iter().map(|tier| curve(tier.name, Stroke::Line, &radii, |radius| rate(tier, radius)));
    let figure = against_radius("Tiers of bias", "operations/s", span, series.collect());
    let formulas = ["b ∝ R^−x", "N ∝ R^(2+2x)", "rate ∝ R^(2+x)"];
    let meaning = "A few fast particles or many slow ones: each tier spends the same power.";
    let mut captioned = CaptionedFigure::new(figure, &formulas, meaning);
    for tier in &TIERS {
        captioned = captioned.reading(format!("b({})", tier.name), number(bias(tier, radius)));
    }
    Ok(captioned)
}
