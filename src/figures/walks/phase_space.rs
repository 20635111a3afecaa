//! Walkers on a plane: where they are, and where they have been.

use super::main_formulas;
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, colours, percent, rough};
use crate::physics::walk::crowd::{CellGrid, Crowd};
use crate::physics::walk::{Geometry, Walk};
use crate::plot::{Axis, Figure, Heat, Landmark, Point, Series, Span, Stroke};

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
}

pub fn walkers(_: &ViewSettings, findings: &ViewFindings) -> Drawn {
    let crowd = &findings.experiment()?.crowd;
    let walk = &crowd.walk;
    let plane = Plane::of(walk, crowd.grid);
    let positions = crowd.positions().map(|(x, y)| (x.into(), y.into()));
    let series = vec![
        Series::new("walkers", Stroke::Points, positions).coloured(colours::SIMULATED),
        place("absorbs", Stroke::Line, &plane.goal).coloured(colours::ABSORPTION),
        place("start", Stroke::Dashed, &plane.start).coloured(colours::UNHINDERED),
    ];
    let figure = plane.figure("Walkers in phase space", series);
    Ok(captioned(figure, crowd, findings, why_they_wait(walk, findings.known_mean(walk))))
}

/// Where they have been. The start and the boundary are marked on the axis, so that no line cuts through the map.
pub fn density(_: &ViewSettings, findings: &ViewFindings) -> Drawn {
    let crowd = &findings.experiment()?.crowd;
    let walk = &crowd.walk;
    let plane = Plane::of(walk, crowd.grid);
    let mut figure = plane.figure("Where walkers spend their time", Vec::new());
    let values = crowd.visits.iter().map(|&visits| visits as f64).collect();
    let label = "visits to a cell".into();
    figure.heat = Some(Heat { label, x: plane.span, y: plane.span, columns: crowd.grid.cells, values });
    for (name, line) in [("absorbs", &plane.goal), ("start", &plane.start)] {
        figure.landmarks.extend(line.last().map(|&(x, _)| Landmark::new(x, name)));
    }
    if crowd.share_off_map() > 0.0 {
        figure.notes.push(format!("{} of the time is spent off the plot", percent(crowd.share_off_map())));
    }
    Ok(captioned(figure, crowd, findings, where_they_linger(crowd)))
}

/// A line, or one point if its corners are all the same.
fn place(name: &str, stroke: Stroke, corners: &[Point]) -> Series {
    let mut corners = corners.to_vec();
    corners.dedup();
    Series::new(name, if corners.len() == 1 { Stroke::Points } else { stroke }, corners)
}

fn captioned(figure: Figure, crowd: &Crowd, findings: &ViewFindings, meaning: String) -> CaptionedFigure {
    CaptionedFigure::new(figure, &main_formulas(&crowd.walk), meaning)
        .reading_time(&crowd.walk, findings)
        .reading("steps", crowd.steps.to_string())
        .reading("absorbed", crowd.absorbed.to_string())
}

fn why_they_wait(walk: &Walk, mean: Option<f64>) -> String {
    let Walk { dim, width, distance, .. } = walk;
    let free = rough(walk.free_time());
    if *dim == 1 {
        return format!(
            "A lone computer has no one to wait for: it drifts its {distance} steps in s/b = {free}, with no penalty."
        );
    }
    let cause = match walk.geometry {
        Geometry::Simplex => format!("The walls narrow to a gap of w = {width}, and entropy pushes walkers back out"),
        Geometry::Recessive => {
            "Each computer may run on past the meeting point, but both must be past it at once".into()
        }
    };
    match mean {
        Some(time) => format!(
            "{cause}: meeting takes {} times the {free} steps that drift alone would.",
            rough(time / walk.free_time())
        ),
        None => format!("{cause}: meeting takes longer than the {free} steps that drift alone would."),
    }
}

fn where_they_linger(crowd: &Crowd) -> String {
    let CellGrid { least, side, cells } = crowd.grid;
    let busiest = (0..crowd.visits.len()).max_by_key(|&cell| crowd.visits[cell]).filter(|_| crowd.steps > 0);
    let Some(cell) = busiest else { return "The walkers have not moved yet.".into() };
    let [x, y] = [cell % cells, cell / cells].map(|index| least + side * index as i32 + side / 2);
    let wander = rough(0.5 / crowd.walk.bias);
    let place = if crowd.walk.dim == 1 { format!("x₁ = {x}") } else { format!("({x}, {y})") };
    format!(
        "Walkers are most often near {place}. Against a bias of {}, chance carries them back by about 1/(2b) = {wander} steps.",
        rough(crowd.walk.bias)
    )
}

impl Plane {
    fn figure(&self, title: &str, series: Vec<Series>) -> Figure {
        let axis = |label: &str| Axis::linear(label).between(self.span.least, self.span.most);
        Figure::new(title, axis("x₁: steps still to go"), axis(self.across), series)
    }

    fn of(walk: &Walk, grid: CellGrid) -> Plane {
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
            },
            Geometry::Simplex if walk.dim == 1 => Plane {
                span,
                goal: vec![(edge, low), (edge, high)],
                start: vec![(layer, low), (layer, high)],
                across: "walker",
            },
            Geometry::Simplex => Plane {
                span,
                goal: vec![(0.0, edge), (edge, 0.0)],
                start: vec![(0.0, layer), (layer, 0.0)],
                across: if walk.dim == 2 { "x₂" } else { "the others' sum" },
            },
        }
    }
}
