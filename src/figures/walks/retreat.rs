//! The recessive walk's mean position, were nothing absorbed.

use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, WalkProblem, colours, rough};
use crate::physics::quantity::number;
use crate::physics::range::evenly;
use crate::physics::walk::Walk;
use crate::physics::walk::formulas::{Retreat, mean_position};
use crate::plot::{Axis, Figure, Landmark, Series, Stroke};

/// Its times go as 1/b², which must stay a number.
const LEAST_BIAS: f64 = 1e-150;

/// The recessive walk, whatever geometry the other views have.
fn walk(settings: &ViewSettings) -> Walk {
    Walk::recessive(settings.walk.bias, settings.walk.distance)
}

/// Its mean time.
pub fn problems(settings: &ViewSettings) -> Vec<WalkProblem> {
    vec![WalkProblem::Mean(walk(settings))]
}

/// The mean position against time.
pub fn draw(settings: &ViewSettings, findings: &ViewFindings) -> Drawn {
    let walk = walk(settings);
    if walk.bias < LEAST_BIAS {
        return Err(format!("the retreat needs a bias from {LEAST_BIAS:e} to 1"));
    }
    let Retreat { turns, returns, arrives } = Retreat::of(&walk);
    let positions = evenly(0.0, 1.2 * arrives, 200).into_iter().map(|time| (time, mean_position(&walk, time)));
    let mut figure = Figure::new(
        "The slower computer's mean position",
        Axis::linear("steps t"),
        Axis::linear("n: past the boundary"),
        vec![Series::new("mean position", Stroke::Line, positions).coloured(colours::EXACT)],
    );
    figure.landmarks =
        vec![Landmark::new(arrives, "t*"), Landmark::new(returns, "back"), Landmark::new(turns, "turns")];
    let formulas = ["n(t) = (bt − 2s)/√2 − √(t/π)", "n(t*) = 0"];
    let lost = rough(mean_position(&walk, 0.0) - mean_position(&walk, turns));
    let [turns, returns] = [turns, returns].map(rough);
    let meaning = format!(
        "Spreading sets the slower of two back by {lost} until step {turns}, and it regains its start at {returns}. It reaches 0 at t* = {}, which is not τ.",
        rough(arrives)
    );
    Ok(CaptionedFigure::new(figure, &formulas, meaning).reading_time(&walk, findings).reading("t*", number(arrives)))
}
