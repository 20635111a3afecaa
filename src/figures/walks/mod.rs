//! The views of random walks.

pub(super) mod estimate;
pub(super) mod phase_space;
pub(super) mod retreat;
pub mod sweep;
pub(super) mod times;

use super::parameters::{Parameter, walk};
use super::{CaptionedFigure, Findings, Problem, Settings};
use crate::physics::quantity::{figures, number};
use crate::physics::walk::formulas::formulas;
use crate::physics::walk::{Geometry, Walk};

/// The parameters that a walk's geometry has no use for.
pub(super) fn unused(settings: &Settings) -> Vec<&'static Parameter> {
    match settings.walk.geometry {
        Geometry::Simplex => Vec::new(),
        Geometry::Recessive => vec![&walk::DIM, &walk::WIDTH, &walk::START, &walk::SCALE],
    }
}

/// The one problem that most views have.
pub(super) fn mean_time(settings: &Settings) -> Vec<Problem> {
    vec![Problem::Mean(settings.walk.walk())]
}

/// The most telling formulas for a walk's mean time.
fn main_formulas(walk: &Walk) -> Vec<&'static str> {
    formulas(walk).iter().take(2).map(|formula| formula.text).collect()
}

fn percent(share: f64) -> String {
    if share < 0.001 { "under 0.1%".into() } else { format!("{}%", figures(100.0 * share, 2)) }
}

impl CaptionedFigure {
    /// With the readings of a walk's exact time, or why there are none.
    fn reading_time(self, walk: &Walk, findings: &Findings) -> CaptionedFigure {
        match findings.mean(walk) {
            Some(&Ok(time)) => {
                self.reading("exact τ", figures(time, 6)).reading("penalty", number(time - walk.free_time()))
            }
            Some(Err(refusal)) => self.reading("exact τ:", refusal),
            None => self.reading("exact τ:", "solving…"),
        }
    }
}
