//! The views of random walks.

pub(super) mod estimate;
pub(super) mod phase_space;
pub(super) mod retreat;
pub mod sweep;
pub mod times;

use super::parameters::{Parameter, walk};
use super::{CaptionedFigure, ViewFindings, ViewSettings, WalkProblem, colours};
use crate::physics::quantity::{figures, number};
use crate::physics::walk::formulas::{Formula, FormulaKind, formulas};
use crate::physics::walk::{Geometry, Walk};

/// The parameters that a walk's geometry has no use for.
pub(super) fn unused(settings: &ViewSettings) -> Vec<&'static Parameter> {
    match settings.walk.geometry {
        Geometry::Simplex => Vec::new(),
        Geometry::Recessive => vec![&walk::DIM, &walk::WIDTH, &walk::START, &walk::SCALE],
    }
}

/// The one problem that most views have.
pub(super) fn mean_time(settings: &ViewSettings) -> Vec<WalkProblem> {
    vec![WalkProblem::Mean(settings.walk.walk())]
}

/// The most telling formulas for a walk's mean time, and then what their letters stand for.
fn main_formulas(walk: &Walk) -> Vec<&'static str> {
    let shown: Vec<Formula> = formulas(walk).into_iter().take(2).collect();
    let has = |kind: FormulaKind| shown.iter().any(|formula| formula.kind == kind);
    let mut texts: Vec<&str> = shown.iter().map(|formula| formula.text).collect();
    let has_bound = has(FormulaKind::LowerBound) && walk.dim > 2;
    if texts.iter().any(|text| text.contains('p')) {
        texts.push("p = (1+b)/2");
    }
    if has(FormulaKind::EmpiricalFit) {
        texts.push("H = 1/w + … + 1/(w+s−1)");
    }
    if has(FormulaKind::UpperBound) && walk.dim > 2 {
        texts.push("a = (w+k−1)/(w+k+d−2)");
    }
    if has_bound && !has(FormulaKind::ClosedForm) {
        texts.push("τ₁(w) = τ at s = 1");
    }
    texts
}

/// The colour of a formula's curve. Formulas share one only if no figure has both.
fn colour_of(kind: FormulaKind) -> usize {
    match kind {
        FormulaKind::LowerBound | FormulaKind::EmpiricalLaw => colours::LOWER_BOUND,
        FormulaKind::UpperBound | FormulaKind::SmallBsLaw | FormulaKind::EmpiricalFit => colours::UPPER_BOUND,
        FormulaKind::ContinuousBound | FormulaKind::LargeBsLimit | FormulaKind::QuasiSteadyEstimate => {
            colours::UNHINDERED
        }
        _ => colours::ABSORPTION,
    }
}

impl CaptionedFigure {
    /// With the readings of a walk's exact time, or why there are none.
    fn reading_time(self, walk: &Walk, findings: &ViewFindings) -> CaptionedFigure {
        match findings.mean(walk) {
            Some(&Ok(time)) => {
                self.reading("exact τ", figures(time, 6)).reading("penalty", number(time - walk.free_time()))
            }
            Some(Err(refusal)) => self.reading("exact τ:", refusal),
            None => self.reading("exact τ:", "solving…"),
        }
    }
}
