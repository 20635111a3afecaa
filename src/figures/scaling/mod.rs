//! The views of scaling laws and resources.

pub(super) mod communication;
pub(super) mod cost;
pub(super) mod gravity;
pub(super) mod laws;
pub mod rate;
pub(super) mod resources;

use std::f64::consts::PI;

use super::settings::ScalingSettings;
use crate::physics::range::by_ratios;
use crate::physics::rates::{Material, RADIUS};
use crate::physics::units::{AU, LIGHT_YEAR};
use crate::plot::{Axis, Figure, Landmark, Series, Span, Stroke};

/// The formulas that tie the power, and the particles of a full ball, to the parameters.
const POWER: &str = "P = 4πR²φ";
const PARTICLES: &str = "N = 4πR³/(3a³)";

/// The points in a curve.
const POINTS: usize = 200;

/// What a rate is counted over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Per {
    /// A square metre of the surface. Whatever grows as the surface does is level on this scale, so that laws whose
    /// powers differ by ½ can be told apart.
    Area,
    Machine,
}

impl Per {
    /// A whole machine's rate on this scale.
    fn of(self, radius: f64, rate: f64) -> f64 {
        match self {
            Per::Area => rate / (4.0 * PI * radius * radius),
            Per::Machine => rate,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Per::Area => "operations/s per m²",
            Per::Machine => "operations/s",
        }
    }
}

/// Some curves over a span of radii, with sizes that people know marked on it.
fn against_radius(title: &str, y: &str, span: Span, series: Vec<Series>) -> Figure {
    let radius = Axis::log("radius R, m").between(span.least, span.most);
    let landmarks = vec![
        Landmark::new(1e-5, "cell"),
        Landmark::new(1.0, "1 m"),
        Landmark::new(6.371e6, "Earth"),
        Landmark::new(AU, "1 AU"),
        Landmark::new(5e4 * LIGHT_YEAR, "galaxy"),
    ];
    Figure { landmarks, ..Figure::new(title, radius, Axis::log(y), series) }
}

/// A span of radii that shows every regime of a material, and one radius more.
fn whole_span(material: &Material, radius: f64) -> Span {
    let crossovers = material.crossovers();
    Span {
        least: RADIUS.clamp((crossovers.heat / 1e3).min(1e-6).min(radius)),
        most: RADIUS.clamp((crossovers.cooled * 1e4).max(1e22).max(radius)),
    }
}

/// The span before gravity matters, and one radius more.
fn light_span(material: &Material, radius: f64) -> Span {
    Span { most: (material.crossovers().collapse / 10.0).max(radius).max(1.0), ..whole_span(material, radius) }
}

/// The radii of a curve's points, over a span or the part of it that has been zoomed to. The chosen one is among them,
/// so that the cursor reads exact values.
fn radii(span: Span, settings: &ScalingSettings) -> Vec<f64> {
    let Span { least, most } = settings.window.unwrap_or(span);
    let mut radii = by_ratios(RADIUS.clamp(least), RADIUS.clamp(most), POINTS);
    radii.push(settings.radius);
    radii.sort_by(f64::total_cmp);
    radii.dedup();
    radii
}

fn curve(name: &str, stroke: Stroke, places: &[f64], function: impl Fn(f64) -> f64) -> Series {
    Series::new(name, stroke, places.iter().map(|&place| (place, function(place))))
}
