//! The whole distribution of a walk's passage time.
//!
//! N counts steps, and T is the time that they take when they come at random at rate 1. Both have the same mean.
//! Quantiles and curves are those of T, which has no ripple between odd and even counts.

mod inversion;
mod stepping;
mod transform;

use serde::{Deserialize, Serialize};

use super::recessive::{self, Recessive};
use super::simplex::{self, Simplex};
use super::solver::{Excess, Moments, Solver};
use super::{Walk, lattice};
use crate::physics::range::by_ratios;
use inversion::Inversion;
use stepping::TimeStepping;
use transform::{LoneWalker, Sampled};

/// The times in a curve that chooses its own.
const CURVE_POINTS: usize = 200;

/// The share of trips that such a curve leaves out at each end.
const CURVE_TAIL: f64 = 0.001;

/// Before this time the density has hardly changed, and rounding would spoil it, so its value here stands for it.
const EARLIEST: f64 = 1e-6;

/// A walk's passage time. It works out what it is asked for, and keeps what may serve again.
pub struct Distribution {
    moments: Moments,
    law: Box<dyn Law>,
}

/// A way to the distribution at any one time.
trait Law {
    fn at(&mut self, time: f64) -> CurvePoint;
}

/// The distribution at one time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct CurvePoint {
    pub time: f64,
    /// The probability of not having arrived by then.
    pub survival: f64,
    /// How fast that falls.
    pub density: f64,
}

/// How widely passage times differ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spread {
    /// The standard deviation of the number of steps.
    pub sd_steps: f64,
    pub sd_time: f64,
    /// The time by which 10% have arrived.
    pub t10: f64,
    /// The median.
    pub t50: f64,
    /// The time by which 90% have.
    pub t90: f64,
    /// The time by which 99% have.
    pub t99: f64,
}

impl Distribution {
    /// That of a walk, or why it is too much work.
    pub fn of(walk: &Walk) -> Result<Distribution, String> {
        Distribution::check(walk)?;
        Ok(match walk.solver() {
            Solver::Formula => Distribution::new(lone_moments(walk), Inversion::new(walk, LoneWalker(*walk))),
            Solver::Lattice => Distribution::new(lattice::moments(walk)?, TimeStepping::new(walk)),
            Solver::Integrals => {
                let transform = Sampled::new(walk, Simplex::new(walk));
                Distribution::new(simplex::moments(walk), Inversion::new(walk, transform))
            }
            Solver::Recessive => {
                let transform = Sampled::new(walk, Recessive::new(walk));
                Distribution::new(recessive::moments(walk), Inversion::new(walk, transform))
            }
        })
    }

    fn new(moments: Moments, law: impl Law + 'static) -> Distribution {
        Distribution { moments, law: Box::new(law) }
    }

    /// Says why a walk's distribution is too much work, if it is. That is judged without any of the work.
    pub fn check(walk: &Walk) -> Result<(), String> {
        const LEAST_LONE_BIAS: f64 = 1e-50;
        if walk.dim == 1 && walk.bias < LEAST_LONE_BIAS {
            return Err(format!("the distribution needs a bias from {LEAST_LONE_BIAS:e} to 1 in one dimension"));
        }
        walk.check_bias()?;
        walk.check_within("its distribution", excess)
    }

    /// The survival and the density at a time above 0.
    pub fn at(&mut self, time: f64) -> CurvePoint {
        let Moments { mean, variance } = self.moments;
        // By Chebyshev's inequality the survival is then under 1e-12, which is less than its error.
        if time > mean + 1e6 * variance.sqrt() {
            return CurvePoint { time, survival: 0.0, density: 0.0 };
        }
        let found = self.law.at(time.max(EARLIEST));
        let density = found.density.max(0.0);
        let survival = if time < EARLIEST { 1.0 - time * density } else { found.survival.clamp(0.0, 1.0) };
        CurvePoint { time, survival, density }
    }

    /// The time by which some share of trips have arrived.
    pub fn quantile(&mut self, share: f64) -> f64 {
        let Moments { mean, variance } = self.moments;
        let odds = share / (1.0 - share);
        // Cantelli's inequality bounds it on both sides. So do Markov's, and the need for at least one step.
        let mut early = (mean - (variance / odds).sqrt()).max(share);
        let mut late = (mean + (variance * odds).sqrt()).min(mean / (1.0 - share));
        while late > early * (1.0 + 1e-11) {
            let middle = (early * late).sqrt();
            if self.at(middle).survival > 1.0 - share {
                early = middle;
            } else {
                late = middle;
            }
        }
        late
    }

    /// The deviations and the usual quantiles.
    pub fn spread(&mut self) -> Spread {
        let Moments { mean, variance } = self.moments;
        Spread {
            sd_steps: (variance - mean).max(0.0).sqrt(),
            sd_time: variance.sqrt(),
            t10: self.quantile(0.1),
            t50: self.quantile(0.5),
            t90: self.quantile(0.9),
            t99: self.quantile(0.99),
        }
    }

    /// The distribution at times in equal ratios, from 0.1% arrived to 99.9%.
    pub fn curve(&mut self) -> Vec<CurvePoint> {
        let times = by_ratios(self.quantile(CURVE_TAIL), self.quantile(1.0 - CURVE_TAIL), CURVE_POINTS);
        times.into_iter().map(|time| self.at(time)).collect()
    }
}

fn lone_moments(walk: &Walk) -> Moments {
    Moments { mean: walk.free_time(), variance: walk.distance as f64 / walk.bias.powi(3) }
}

/// By how much a walk is too large for its distribution, if it is.
fn excess(walk: &Walk) -> Option<Excess> {
    walk.excess().or_else(|| match walk.solver() {
        Solver::Formula => None,
        Solver::Lattice => stepping::excess(walk),
        Solver::Integrals => transform::excess(walk, simplex::size(walk)),
        Solver::Recessive => transform::excess(walk, recessive::size(walk)),
    })
}
