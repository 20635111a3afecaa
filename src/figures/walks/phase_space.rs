//! Walkers on a plane: where they are, and where they have been.

use super::{main_formulas, percent};
use crate::figures::{CaptionedFigure, Drawn, Findings, Settings};
use crate::physics::walk::crowd::{Crowd, Grid};
use crate::physics::walk::{Geometry, Walk};
use crate::plot::{Axis, Figure, Heat, Point, Series, Span, Stroke};

/// What is fixed in the picture of a walk.
struct Plane {
    /// What both axes cover.
    span: Span,
    /// The corners of the line that absorbs.
    goal: Vec<Point>,
    /// Those of the line that the walkers start on.
    start: Vec<Point>,
    /// What the vertical axis measures.
    across: &'static str,
    meaning: &'static str,
}

/// Where the walkers are.
pub fn walkers(_: &Settings, findings: &Findings) -> Drawn {
    let crowd = &findings.experiment()?.crowd;
    let positions = crowd.positions().map(|(x, y)| (x.into(), y.into())).collect();
    Ok(picture("Walkers in phase space", crowd, positions, findings))
}

/// Where they have been.
pub fn density(_: &Settings, findings: &Findings) -> Drawn {
    let crowd = &findings.experiment()?.crowd;
    let mut picture = picture("Where walkers spend their time", crowd, Vec::new(), findings);
    let values = crowd.visits.iter().map(|&visits| visits as f64).collect();
    picture.figure.heat = Some(Heat { columns: crowd.grid.cells, values });
    if crowd.share_off_map() > 0.0 {
        picture.figure.notes.push(format!("{} of the time is spent off the plot", percent(crowd.share_off_map())));
    }
    Ok(picture)
}

fn picture(title: &str, crowd: &Crowd, walkers: Vec<Point>, findings: &Findings) -> CaptionedFigure {
    let walk = &crowd.walk;
    let Plane { span, goal, start, across, meaning } = Plane::of(walk, crowd.grid);
    let goal_stroke = if walk.width == 1 && walk.dim > 1 { Stroke::Points } else { Stroke::Line };
    let start_stroke = if start.len() == 1 { Stroke::Points } else { Stroke::Dashed };
    let series = vec![
        Series::new("walkers", Stroke::Points, walkers),
        Series::new("absorbs", goal_stroke, goal),
        Series::new("start", start_stroke, start),
    ];
    let axis = |label: &str| Axis::linear(label).between(span.least, span.most);
    let figure = Figure::new(title, axis("x₁: steps still to go"), axis(across), series);
    CaptionedFigure::new(figure, &main_formulas(walk), meaning)
        .reading_time(walk, findings)
        .reading("steps", crowd.steps.to_string())
        .reading("absorbed", crowd.absorbed.to_string())
}

impl Plane {
    fn of(walk: &Walk, grid: Grid) -> Plane {
        let low = f64::from(grid.least) - 0.5;
        let high = low + f64::from(grid.side) * grid.cells as f64;
        let span = Span { least: low, most: high };
        let edge = walk.width as f64 - 1.0;
        let layer = f64::from(walk.layer());
        let distance = walk.distance as f64;
        match walk.geometry {
            Geometry::Recessive => Plane {
                span,
                goal: vec![(low, 0.0), (0.0, 0.0), (0.0, low)],
                start: vec![(distance, distance)],
                across: "x₂",
                meaning: "Each computer may run on past the meeting point, but both must be past it at once.",
            },
            Geometry::Simplex if walk.dim == 1 => Plane {
                span,
                goal: vec![(edge, low), (edge, high)],
                start: vec![(layer, low), (layer, high)],
                across: "walker",
                meaning: "A lone computer has no one to wait for: it drifts at its bias, with no penalty.",
            },
            Geometry::Simplex => Plane {
                span,
                goal: vec![(0.0, edge), (edge, 0.0)],
                start: vec![(0.0, layer), (layer, 0.0)],
                across: if walk.dim == 2 { "x₂" } else { "the other coordinates' sum" },
                meaning: "The walls narrow towards the meeting point, and entropy pushes the walkers back out.",
            },
        }
    }
}
