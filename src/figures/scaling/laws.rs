//! Other ways to spend a machine's power, with gravity left out.

use super::{PARTICLES, POWER, against_radius, curve, light_span, radii};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, colours, percent, rough};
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
pub fn architectures(settings: &ViewSettings, _: &ViewFindings) -> Drawn {
    let ScalingSettings { material, radius, fluctuations, friction, zeno, per, .. } = settings.scaling;
    let span = light_span(&material, radius);
    let radii = radii(span, &settings.scaling);
    let rates = |name: &str, stroke, colour, rate: &dyn Fn(f64) -> f64| {
        curve(name, stroke, &radii, |radius| per.of(radius, rate(radius))).coloured(colour)
    };
    let series = vec![
        rates("Brownian", Stroke::Line, colours::REVERSIBLE, &|radius| material.brownian(radius, 0.0)),
        rates("fluctuating", Stroke::Dashed, colours::FLUCTUATING, &|radius| material.brownian(radius, fluctuations)),
        rates("Lagrangian", Stroke::Line, colours::LAGRANGIAN, &|radius| material.lagrangian(radius, friction)),
        rates("Zeno", Stroke::Line, colours::ZENO, &|radius| material.zeno(radius, zeno)),
    ];
    let figure = against_radius("Architectures", per.label(), span, series);
    let formulas = [
        "Brownian ≈ √(PNλ/2kT)",
        "Lagrangian ≤ √(PN/γ)",
        POWER,
        PARTICLES,
        "Zeno ≤ (ε/2πkT)√(PN E_Z/(kT h ζ ln g))",
        "full to R = 3φ/(kTη)",
    ];
    let largest_full = 3.0 * material.flux / (material.thermal() * fluctuations);
    let brownian = material.brownian(radius, 0.0);
    let [lagrangian, zeno] =
        [material.lagrangian(radius, friction), material.zeno(radius, zeno)].map(|rate| rough(rate / brownian));
    let mending = match material.brownian(radius, fluctuations) / brownian {
        0.99.. => "Mending fluctuations takes under 1% of that rate".into(),
        kept => format!("Mending fluctuations leaves {} of that rate", percent(kept)),
    };
    let size = with_unit(radius, "m");
    let meaning = format!(
        "At {size} the Lagrangian bound is ×{lagrangian} the Brownian rate, and the Zeno bound ×{zeno}. {mending}."
    );
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("a full ball can mend itself up to", with_unit(largest_full, "m")))
}

/// Tiers of a machine whose biases fall with its size at different rates.
pub fn tiers(settings: &ViewSettings, _: &ViewFindings) -> Drawn {
    let ScalingSettings { material, radius, per, .. } = settings.scaling;
    let first = material.crossovers().heat;
    let span = Span { least: first.min(radius), most: light_span(&material, radius).most.max(10.0 * first) };
    let radii = radii(span, &settings.scaling);
    let bias = |tier: &Tier, radius: f64| (radius / first).powf(-tier.power).min(1.0);
    let rate = |tier: &Tier, radius: f64| material.power(radius) / (2.0 * material.thermal() * bias(tier, radius));
    let series =
        TIERS.iter().map(|tier| curve(tier.name, Stroke::Line, &radii, |radius| per.of(radius, rate(tier, radius))));
    let figure = against_radius("Tiers of bias", per.label(), span, series.collect());
    let formulas = ["b = (R₁/R)^x", "rate = P/(2kTb)", POWER, "R₁ = 3φa³/(2kTλ)"];
    let size = with_unit(radius, "m");
    let slowest = bias(&TIERS[0], radius);
    let meaning = if slowest < 1.0 {
        let [more, slower] = [slowest.powi(-2), 1.0 / slowest].map(rough);
        format!(
            "At {size} the same power runs ×{more} as many particles at x = ½ as at x = 0. Each is ×{slower} slower, so together they do ×{slower} as much."
        )
    } else {
        format!(
            "At {size} every tier runs flat out. They part from R₁ = {}, where heat begins to bind.",
            with_unit(first, "m")
        )
    };
    let mut captioned = CaptionedFigure::new(figure, &formulas, meaning);
    for tier in &TIERS {
        captioned = captioned.reading(format!("b({})", tier.name), number(bias(tier, radius)));
    }
    Ok(captioned)
}
