//! The rates of computation against the radius.

use super::{against_radius, radii, whole_span};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, Findings, Settings};
use crate::physics::quantity::{number, with_unit};
use crate::physics::rates::{Material, NamedMaterial, Rates, Regime};
use crate::plot::{Figure, Region, Series, Span, Stroke};

/// A material's rates at some radii.
struct RateTable<'a> {
    radii: &'a [f64],
    rates: Vec<Rates>,
}

impl RateTable<'_> {
    fn new<'a>(material: &Material, radii: &'a [f64]) -> RateTable<'a> {
        RateTable { radii, rates: radii.iter().map(|&radius| material.rates(radius)).collect() }
    }

    fn curve(&self, name: &str, stroke: Stroke, rate: fn(&Rates) -> f64) -> Series {
        Series::new(name, stroke, self.radii.iter().copied().zip(self.rates.iter().map(rate)))
    }
}

/// The three rates at some radii, with the regimes set apart.
pub fn figure(material: &Material, radii: &[f64]) -> Figure {
    let table = RateTable::new(material, radii);
    let series = vec![
        table.curve("reversible", Stroke::Line, |rates| rates.reversible),
        table.curve("irreversible", Stroke::Line, |rates| rates.irreversible),
        table.curve("quantum", Stroke::Line, |rates| rates.quantum),
    ];
    let span = Span::holding(radii.iter().copied()).unwrap_or(Span { least: 1.0, most: 1.0 });
    Figure { regions: regimes(material, span), ..against_radius("Rate against radius", "operations/s", span, series) }
}

/// The part of a span that each regime has.
fn regimes(material: &Material, span: Span) -> Vec<Region> {
    let [first, second, third] = material.crossovers().in_order().map(|edge| edge.clamp(span.least, span.most));
    let edges = [span.least, first, second, third, span.most];
    let region = |(&[least, most], regime): (&[f64; 2], Regime)| Region {
        span: Span { least, most },
        name: regime.law().into(),
    };
    edges.array_windows().zip(Regime::ALL).map(region).filter(|region| region.span.length() > 0.0).collect()
}

/// The rates of a material, perhaps beside another's, read at one radius.
pub(in crate::figures) fn draw(settings: &Settings, _: &Findings) -> Drawn {
    let ScalingSettings { material, radius, compare, .. } = settings.scaling;
    let radii = radii(whole_span(&material, radius), radius);
    let mut figure = figure(&material, &radii);
    if let Some(NamedMaterial { name, material }) = compare {
        let table = RateTable::new(&material, &radii);
        figure.series.push(table.curve(&format!("{name} rev."), Stroke::Dashed, |rates| rates.reversible));
        figure.series.push(table.curve(&format!("{name} irrev."), Stroke::Dashed, |rates| rates.irreversible));
    }
    let here = material.rates(radius);
    let crossovers = material.crossovers().in_order().map(|edge| with_unit(edge, "m")).join(", ");
    let verb = if here.regime == Regime::HeatAndGravity { "bind" } else { "binds" };
    let meaning = format!("Here {} {verb}. Regimes change at {crossovers}.", here.regime.limit());
    let formulas = ["reversible = fΓb, 2Γb artanh b = P/kT", "irreversible = fP/(kT I ln 2)"];
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("bias", number(here.bias))
        .reading("net step", with_unit(material.net_step_time(&here), "s"))
        .reading("power", with_unit(material.power(radius), "W"))
        .reading("mass", with_unit(here.mass, "kg"))
        .reading("gain from reversibility", format!("×{}", number(here.reversible / here.irreversible))))
}
