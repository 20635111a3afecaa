//! The exact mean time: which method serves a walk, and what to say of one that is beyond them all.

use super::formulas::closed_form;
use super::{Geometry, Walk, lattice, recessive, simplex};
use crate::physics::quantity::{distinguishing_figures, figures};

/// Below this bias the solver loses its digits.
pub const LEAST_SOLVED_BIAS: f64 = 1e-9;

/// The integrals lose digits where the absorbing layer's number, times 2 artanh b, is above this.
const INTEGRALS_UP_TO: f64 = 12.0;

/// Round biases to suggest in place of one that is too small.
const LEAST_BIASES: [f64; 8] = [2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05];

/// The ways to an exact time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Solver {
    /// One dimension needs no solving.
    Formula,
    Recessive,
    Lattice,
    Integrals,
}

/// The first two moments of the passage time, when steps come at random at rate 1.
#[derive(Clone, Copy)]
pub(super) struct Moments {
    pub mean: f64,
    pub variance: f64,
}

/// How large a walk's integrals over time are.
pub(super) struct Size {
    pub unknowns: f64,
    /// About how many multiplications the integrand takes at one time.
    pub work_at_node: f64,
    pub end_of_time: f64,
}

impl Moments {
    pub fn from_square(mean: f64, square: f64) -> Moments {
        Moments { mean, variance: square - mean * mean }
    }
}

/// How a walk passes one of a solver's limits.
pub(super) struct Excess {
    needed: f64,
    limit: f64,
    /// What is counted, in the plural.
    what: &'static str,
}

impl Excess {
    /// The excess, if what is needed is over the limit.
    pub(super) fn of(needed: f64, limit: f64, what: &'static str) -> Option<Excess> {
        (needed > limit).then_some(Excess { needed, limit, what })
    }
}

impl Walk {
    /// The exact mean first-passage time, or why it is out of the solver's reach.
    pub fn solve(&self) -> Result<f64, String> {
        if let Err(refusal) = self.check_size() {
            return closed_form(self).ok_or(refusal);
        }
        match self.solver() {
            Solver::Formula => Ok(self.free_time()),
            Solver::Recessive => Ok(recessive::solve(self)),
            Solver::Lattice => Ok(lattice::moments(self)?.mean),
            Solver::Integrals => Ok(simplex::solve(self)),
        }
    }

    /// Says why it is out of the solver's reach, if it is. That is judged from its size, without any of the work.
    pub fn check_solvable(&self) -> Result<(), String> {
        match self.check_size() {
            Err(_) if closed_form(self).is_some() => Ok(()),
            checked => checked,
        }
    }

    fn check_size(&self) -> Result<(), String> {
        self.check_bias()?;
        self.check_within("the solver", Walk::excess)
    }

    /// Refuses a bias at which its solver would lose its digits, or could solve nothing.
    pub(super) fn check_bias(&self) -> Result<(), String> {
        match self.solver() {
            Solver::Formula => Ok(()),
            Solver::Recessive if recessive::excess(&Walk { distance: 1, ..*self }).is_some() => {
                Err(format!("the solver needs a bias from {:e} to 1 for the recessive walk", recessive::LEAST_BIAS))
            }
            _ if self.bias < LEAST_SOLVED_BIAS => {
                Err(format!("the solver needs a bias from {LEAST_SOLVED_BIAS:e} to 1"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn solver(&self) -> Solver {
        match self.geometry {
            Geometry::Recessive => Solver::Recessive,
            _ if self.dim == 1 && self.free_time().is_finite() => Solver::Formula,
            _ if self.bias == 1.0 || 2.0 * (self.width - 1) as f64 * self.bias.atanh() > INTEGRALS_UP_TO => {
                Solver::Lattice
            }
            _ => Solver::Integrals,
        }
    }

    pub(super) fn excess(&self) -> Option<Excess> {
        match self.solver() {
            Solver::Formula => None,
            Solver::Recessive => recessive::excess(self),
            Solver::Lattice => lattice::excess(self),
            Solver::Integrals => simplex::excess(self),
        }
    }

    /// Refuses a walk that has some `excess` for a `purpose`, and says what would do.
    pub(super) fn check_within(&self, purpose: &str, excess: fn(&Walk) -> Option<Excess>) -> Result<(), String> {
        let Some(Excess { needed, limit, what }) = excess(self) else { return Ok(()) };
        let with_width = |width: usize| Walk { width, ..*self };
        // Narrower walks may go to another solver, whose limit they must keep to as well.
        let widest_by_integrals = largest(self.width, |width| with_width(width).solver() == Solver::Integrals).max(1);
        let widths_fit = |width: usize| {
            [width, width.min(widest_by_integrals)].into_iter().all(|width| excess(&with_width(width)).is_none())
        };
        let farthest = largest(self.distance, |distance| excess(&Walk { distance, ..*self }).is_none());
        let widest = largest(self.width, widths_fit);
        let mut ranges = Vec::new();
        if farthest > 0 {
            ranges.push(format!("a distance from 1 to {farthest}"));
        }
        if widest > 0 {
            ranges.push(format!("a width from 1 to {widest}"));
        }
        let advice = if ranges.is_empty() && self.geometry == Geometry::Recessive {
            let has_room = |bias: f64| excess(&Walk { bias, ..*self }).is_none();
            match LEAST_BIASES.into_iter().find(|&bias| bias > self.bias && has_room(bias)) {
                Some(bias) => format!("With the rest unchanged it allows a bias from {bias}"),
                None => "Its bias must be larger, and its distance smaller".into(),
            }
        } else if ranges.is_empty() {
            "Both its width and its distance must be smaller".into()
        } else {
            format!("With the rest unchanged it allows {}", ranges.join(", or "))
        };
        let count = distinguishing_figures([needed, limit], 2);
        let needed = figures(needed, count);
        let limit = figures(limit, count);
        Err(format!(
            "this walk is too large for {purpose}: it needs about {needed} {what}, and the limit is {limit}. {advice}"
        ))
    }
}

/// The largest number up to `most` of which something holds, as it does of all below that; or 0.
fn largest(most: usize, holds: impl Fn(usize) -> bool) -> usize {
    let mut found = 0;
    for bit in (0..usize::BITS - most.leading_zeros()).rev() {
        let larger = found | 1 << bit;
        if larger <= most && holds(larger) {
            found = larger;
        }
    }
    found
}
