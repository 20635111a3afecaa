//! How gravity slows a machine, and the shape that suffers least.

use std::f64::consts::TAU;

use super::{POINTS, curve};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, Findings, Settings};
use crate::physics::gravity::{MOST_COMPACT, Shell};
use crate::physics::quantity::{number, with_unit};
use crate::physics::range::evenly;
use crate::physics::rates::Rates;
use crate::plot::{Axis, Figure, Heat, Series, Stroke};

/// Slowdown against compactness, for a solid ball, a shell with some hollow, and a thin shell.
pub fn slowdown(settings: &Settings, _: &Findings) -> Drawn {
    let ScalingSettings { material, radius, hollow, .. } = settings.scaling;
    let places = evenly(0.0, MOST_COMPACT, POINTS);
    let shape = |name: &str, hollow: f64| {
        curve(name, Stroke::Line, &places, |compactness| Shell { compactness, hollow }.slowdown())
    };
    let best = material.rates(radius);
    let chosen = Series::new("best", Stroke::Points, [(best.shell.compactness, best.slowdown)]);
    let figure = Figure::new(
        "Slowdown by gravity",
        Axis::linear("compactness v_s"),
        Axis::linear("clock rate f").between(0.0, 1.0),
        vec![shape("solid", 0.0), shape("thick", hollow), shape("thin", 1.0), chosen],
    );
    let formulas = ["v_s = 2GM/(Rc²)", "thin shell: f = √(1 − v_s)"];
    let meaning = "A massive machine's clocks run slow, and less so if its mass lies far from the centre.";
    Ok(CaptionedFigure::new(figure, &formulas, meaning).reading_shell(radius, &best))
}

/// The best shell at a radius, in cross-section.
pub fn shell(settings: &Settings, _: &Findings) -> Drawn {
    const CELLS: usize = 96;
    const REACH: f64 = 1.05;
    let ScalingSettings { material, radius, .. } = settings.scaling;
    let best = material.rates(radius);
    let Shell { compactness, hollow } = best.shell;
    let middle = |cell: usize| ((cell as f64 + 0.5) / CELLS as f64 * 2.0 - 1.0) * REACH;
    let from_centre = |cell: usize| middle(cell % CELLS).hypot(middle(cell / CELLS));
    let values = (0..CELLS * CELLS).map(|cell| f64::from((hollow..=1.0).contains(&from_centre(cell)))).collect();
    let mut series = vec![circle("surface", Stroke::Line, 1.0)];
    if compactness > 0.02 {
        series.push(circle("Schwarzschild radius", Stroke::Dashed, compactness));
    }
    let axis = |label: &str| Axis::linear(label).between(-REACH, REACH);
    let mut figure = Figure::new("The best shell", axis("x/R"), axis("y/R"), series);
    figure.heat = Some(Heat { columns: CELLS, values });
    figure.square = true;
    let meaning = if hollow == 0.0 {
        let pays_from = with_unit(0.6 * material.crossovers().collapse, "m");
        format!("At this size a solid ball is best. A hollow pays from about {pays_from}.")
    } else {
        "A full ball would be too slow, or would collapse, so the best machine is hollow.".into()
    };
    let formulas = ["v₀ = (1 − v_s/v_m)^(1/3)", "v_m = 8πGρR²/(3c²)"];
    Ok(CaptionedFigure::new(figure, &formulas, meaning).reading_shell(radius, &best))
}

fn circle(name: &str, stroke: Stroke, size: f64) -> Series {
    Series::new(name, stroke, evenly(0.0, TAU, 97).into_iter().map(|angle| (size * angle.cos(), size * angle.sin())))
}

impl CaptionedFigure {
    /// With the readings of the best shell at a radius.
    fn reading_shell(self, radius: f64, best: &Rates) -> CaptionedFigure {
        self.reading("best v_s", number(best.shell.compactness))
            .reading("v₀", number(best.shell.hollow))
            .reading("f", number(best.slowdown))
            .reading("mass", with_unit(best.mass, "kg"))
            .reading("radius", with_unit(radius, "m"))
    }
}
