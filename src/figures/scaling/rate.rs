//! The rates of computation against the radius.

use super::{POWER, Per, against_radius, radii, whole_span};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, colours, rough};
use crate::physics::quantity::{number, with_unit};
use crate::physics::rates::{Material, NamedMaterial, Rates, Regime};
use crate::plot::{Figure, Region, Series, Span, Stroke};

/// A material's rates at some radii.
struct RateTable<'a> {
    radii: &'a [f64],
    rates: Vec<Rates>,
    per: Per,
}

impl RateTable<'_> {
    fn new<'a>(material: &Material, radii: &'a [f64], per: Per) -> RateTable<'a> {
        RateTable { radii, rates: radii.iter().map(|&radius| material.rates(radius)).collect(), per }
    }

    fn curve(&self, name: &str, stroke: Stroke, rate: fn(&Rates) -> f64) -> Series {
        let point = |(&radius, rates): (&f64, &Rates)| (radius, self.per.of(radius, rate(rates)));
        Series::new(name, stroke, self.radii.iter().zip(&self.rates).map(point))
    }

    /// The three rates over a span, with the regimes set apart.
    fn figure(&self, material: &Material, span: Span) -> Figure {
        let mut quantum = self.curve("quantum", Stroke::Line, |rates| rates.quantum).coloured(colours::QUANTUM);
        // It lies some thirty decades up, and would press the other two together again.
        quantum.hidden = self.per == Per::Area;
        let series = vec![
            self.curve("reversible", Stroke::Line, |rates| rates.reversible).coloured(colours::REVERSIBLE),
            self.curve("irreversible", Stroke::Line, |rates| rates.irreversible).coloured(colours::IRREVERSIBLE),
            quantum,
        ];
        Figure {
            regions: self.regimes(material, span),
            ..against_radius("Rate against radius", self.per.label(), span, series)
        }
    }

    /// The part of a span that each regime has.
    fn regimes(&self, material: &Material, span: Span) -> Vec<Region> {
        let [first, second, third] = material.crossovers().in_order().map(|edge| edge.clamp(span.least, span.most));
        let edges = [span.least, first, second, third, span.most];
        let region = |(&[least, most], regime): (&[f64; 2], Regime)| {
            // The laws are the slopes of the whole machine's rate only.
            let name = if self.per == Per::Machine { regime.law() } else { regime.limit() };
            Region { span: Span { least, most }, name: name.into() }
        };
        edges.array_windows().zip(Regime::ALL).map(region).filter(|region| region.span.length() > 0.0).collect()
    }
}

/// The three rates of a whole machine at some radii.
pub fn figure(material: &Material, radii: &[f64]) -> Figure {
    let span = Span::holding(radii.iter().copied()).unwrap_or(Span { least: 1.0, most: 1.0 });
    RateTable::new(material, radii, Per::Machine).figure(material, span)
}

/// The rates of a material, perhaps beside another's, read at one radius.
pub(in crate::figures) fn draw(settings: &ViewSettings, _: &ViewFindings) -> Drawn {
    let ScalingSettings { material, radius, compare, per, .. } = settings.scaling;
    let span = whole_span(&material, radius);
    let radii = radii(span, &settings.scaling);
    let mut figure = RateTable::new(&material, &radii, per).figure(&material, span);
    if let Some(NamedMaterial { name, material }) = compare {
        let table = RateTable::new(&material, &radii, per);
        let reversible = table.curve(&format!("{name} rev."), Stroke::Dashed, |rates| rates.reversible);
        let irreversible = table.curve(&format!("{name} irrev."), Stroke::Dashed, |rates| rates.irreversible);
        figure.series.extend([reversible.coloured(colours::REVERSIBLE), irreversible.coloured(colours::IRREVERSIBLE)]);
    }
    let here = material.rates(radius);
    let formulas = ["reversible = fΓb, 2Γb artanh b = P/kT", "irreversible ≤ fP/(kT I ln 2)", POWER, "Γ = λM/(ρa³)"];
    let crossovers = material.crossovers().in_order().map(|edge| with_unit(edge, "m")).join(", ");
    Ok(CaptionedFigure::new(figure, &formulas, who_wins(&material, radius, &here))
        .reading("gain from reversibility", format!("×{}", number(here.gain())))
        .reading_of("b", "bias", number(here.bias))
        .reading("reversible", format!("{}/s", number(here.reversible)))
        .reading_of("P", "power", with_unit(material.power(radius), "W"))
        .reading_of("M", "mass", with_unit(here.mass, "kg"))
        .reading_of("f", "clock rate", number(here.slowdown))
        .reading("net step", with_unit(material.net_step_time(&here), "s"))
        .reading("regimes change at", crossovers))
}

/// Why the gain from reversibility is what it is at a radius, and from what size it is above 1.
fn who_wins(material: &Material, radius: f64, here: &Rates) -> String {
    let size = with_unit(radius, "m");
    let step = rough(material.net_step_heat(radius, here) / material.thermal());
    let erasure = rough(material.erasure() / material.thermal());
    let costs = format!("a net step at b = {} sheds {step} kT", rough(here.bias));
    let verdict = match here.gain() {
        _ if here.reversibility_wins() => {
            format!("At {size} reversibility wins: {costs}, an erasing one {erasure} kT.")
        }
        ..0.9995 => format!("At {size} reversibility loses: {costs}, an erasing one only {erasure} kT."),
        _ => format!("At {size} reversibility gains nothing: there is power enough to run every particle flat out."),
    };
    let Some(least) = material.break_even() else { return format!("{verdict} In this material it wins at no size.") };
    let limit = match radius {
        _ if here.reversibility_wins() => "",
        _ if radius < least => ", where b is smaller",
        _ => ", until gravity leaves too little mass",
    };
    format!("{verdict} It wins from R = {}{limit}.", with_unit(least, "m"))
}
