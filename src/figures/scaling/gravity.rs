//! How gravity slows a machine, and the shape that suffers least.

use std::f64::consts::TAU;

use super::{POINTS, curve};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, colours, percent, rough};
use crate::physics::gravity::{MOST_COMPACT, Shell};
use crate::physics::quantity::{number, with_unit};
use crate::physics::range::evenly;
use crate::physics::rates::Rates;
use crate::plot::{Axis, Figure, Series, Stroke};

/// Slowdown against compactness, for a solid ball, a shell with some hollow, and a thin shell.
pub fn slowdown(settings: &ViewSettings, _: &ViewFindings) -> Drawn {
    let ScalingSettings { material, radius, hollow, .. } = settings.scaling;
    let places = evenly(0.0, MOST_COMPACT, POINTS);
    let shape = |name: &str, hollow: f64| {
        curve(name, Stroke::Line, &places, |compactness| Shell { compactness, hollow }.slowdown())
    };
    let best = material.rates(radius);
    let chosen = Series::new("best machine", Stroke::Points, [(best.shell.compactness, best.slowdown)]);
    let figure = Figure::new(
        "Slowdown by gravity",
        Axis::linear("compactness v_s"),
        Axis::linear("clock rate f").between(0.0, 1.0),
        vec![shape("solid", 0.0), shape("thick", hollow), shape("thin", 1.0), chosen],
    );
    let formulas = ["v_s = 2GM/(Rc²)", "thin: f = √(1 − v_s)", "thick: hollow out to v₀R"];
    let size = with_unit(radius, "m");
    let compactness = best.shell.compactness;
    let meaning = if best.slowdown > 0.999 {
        let matters = with_unit(0.1 * material.crossovers().collapse, "m");
        format!(
            "At {size} gravity is nothing: v_s is {}. It takes about {matters} of this material to slow clocks by 0.6%.",
            rough(compactness)
        )
    } else {
        let [solid, thin] = [0.0, 1.0].map(|hollow| percent(Shell { compactness, hollow }.slowdown()));
        format!(
            "At {size} the best machine's clocks run at {} of ours. Its mass would leave them at {solid} as a solid ball, and {thin} as a thin shell.",
            percent(best.slowdown)
        )
    };
    Ok(CaptionedFigure::new(figure, &formulas, meaning).reading_shell(&best))
}

/// The best shell at a radius, in cross-section.
pub fn shell(settings: &ViewSettings, _: &ViewFindings) -> Drawn {
    const REACH: f64 = 1.05;
    let ScalingSettings { material, radius, .. } = settings.scaling;
    let best = material.rates(radius);
    let Shell { compactness, hollow } = best.shell;
    let mut mass = circle("mass", Stroke::Filled, 1.0).coloured(colours::REVERSIBLE);
    let mut series = vec![circle("surface", Stroke::Line, 1.0).coloured(colours::REVERSIBLE)];
    if hollow > 0.0 {
        let inside = circle("hollow", Stroke::Line, hollow).coloured(colours::HOLLOW);
        mass.points.extend(&inside.points);
        series.push(inside);
    }
    series.insert(0, mass);
    if compactness > 0.02 {
        series.push(circle("Schwarzschild radius", Stroke::Dashed, compactness).coloured(colours::HORIZON));
    }
    let axis = |label: &str| Axis::linear(label).between(-REACH, REACH);
    let mut figure = Figure::new("The best shell", axis("x/R"), axis("y/R"), series);
    figure.square = true;
    let size = with_unit(radius, "m");
    let meaning = if hollow == 0.0 {
        let pays_from = with_unit(0.6 * material.crossovers().collapse, "m");
        format!("At {size} a solid ball is best. A hollow pays from about {pays_from}.")
    } else {
        let fate = if radius > MOST_COMPACT.sqrt() * material.crossovers().collapse {
            "collapse"
        } else {
            "slow its own clocks too much"
        };
        // The difference of the cubes keeps its digits where the shell is too thin for v₀ to have any.
        let filled = (radius / material.crossovers().collapse).powi(2);
        let thickness = radius * compactness / filled / (1.0 + hollow + hollow * hollow);
        format!(
            "At {size} a full ball would {fate}, so the best machine is hollow, with a wall {} thick.",
            with_unit(thickness, "m")
        )
    };
    let formulas = ["hollow = (1 − v_s/v_m)^⅓", "v_m = 8πGρR²/(3c²)", "v_s = 2GM/(Rc²)"];
    Ok(CaptionedFigure::new(figure, &formulas, meaning).reading_shell(&best))
}

fn circle(name: &str, stroke: Stroke, size: f64) -> Series {
    Series::new(name, stroke, evenly(0.0, TAU, 97).into_iter().map(|angle| (size * angle.cos(), size * angle.sin())))
}

impl CaptionedFigure {
    /// With the readings of the best shell.
    fn reading_shell(self, best: &Rates) -> CaptionedFigure {
        self.reading_of("v_s", "compactness", number(best.shell.compactness))
            .reading("hollow", number(best.shell.hollow))
            .reading_of("f", "clock rate", number(best.slowdown))
            .reading_of("M", "mass", with_unit(best.mass, "kg"))
    }
}
