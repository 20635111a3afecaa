//! The simulations of one walk that can be watched, a frame at a time.

use super::views::Animation;
use crate::physics::walk::Walk;
use crate::physics::walk::crowd::{Crowd, Trips};
use crate::physics::walk::simulation::{Estimate, Goal, Simulation};

/// The map of visits is as smooth as it needs to be after this many steps.
const ENOUGH_STEPS: u64 = 2_000_000;

/// So is the distribution of passage times after this many trips.
const ENOUGH_TRIPS: usize = 50_000;

/// The steps of whole trips in one frame.
const TRIP_STEPS: u64 = 200_000;

/// The estimate stops at this relative error.
const PRECISION: f64 = 3e-4;

/// The most steps that the estimator takes between looks at the time.
const STRIDE: u64 = 1 << 20;

/// What is going on for one walk and seed.
pub struct Experiment {
    seed: u64,
    /// The walkers to watch.
    pub crowd: Crowd,
    pub trips: Trips,
    /// The estimator, or why the walk is beyond it.
    pub estimator: Result<Estimator, String>,
}

/// The estimate of the mean time, and how it came to be. Its course does not depend on how much time each frame had.
pub struct Estimator {
    pub simulation: Simulation,
    /// The estimates that had an error bar.
    pub history: Vec<PastEstimate>,
    /// The counted steps at which the estimate was last looked at.
    looked_at: u64,
}

/// What an [`Estimator`] once said.
pub struct PastEstimate {
    /// The steps that had been counted.
    pub steps: f64,
    /// The mean time.
    pub mean: f64,
    /// Its standard error.
    pub error: f64,
}

impl Experiment {
    pub fn new(walk: Walk, seed: u64) -> Experiment {
        let simulation = Simulation::new(walk, Goal::Precision(PRECISION), seed);
        let estimator = simulation.map(|simulation| Estimator { simulation, history: Vec::new(), looked_at: 0 });
        Experiment { seed, crowd: Crowd::new(walk, seed), trips: Trips::new(walk, seed), estimator }
    }

    pub fn is_of(&self, walk: &Walk, seed: u64) -> bool {
        self.crowd.walk == *walk && self.seed == seed
    }

    /// Whether an animation has more to show.
    pub fn is_lively(&self, animation: Animation) -> bool {
        match animation {
            Animation::Walkers => true,
            Animation::Visits => self.crowd.steps < ENOUGH_STEPS,
            Animation::Estimate => self.estimator.as_ref().is_ok_and(|estimator| !estimator.simulation.is_done()),
            Animation::Trips => self.trips.times.len() < ENOUGH_TRIPS,
        }
    }

    /// How far an animation has got. That and the seed are all that its picture depends on.
    pub fn steps(&self, animation: Animation) -> u64 {
        match animation {
            Animation::Walkers | Animation::Visits => self.crowd.steps,
            Animation::Estimate => self.estimator.as_ref().map_or(0, |estimator| estimator.looked_at),
            Animation::Trips => self.trips.steps,
        }
    }

    /// Does one frame's work, but takes no more than `most` steps, unless it is an estimate, which goes on to its next
    /// look. `speed` is the steps in a frame of walkers.
    pub fn advance(&mut self, animation: Animation, speed: u64, most: u64, has_time: &dyn Fn() -> bool) {
        match animation {
            Animation::Walkers => self.crowd.advance(speed.min(most)),
            Animation::Visits => self.crowd.advance((self.crowd.steps / 8).clamp(20, 2000).min(most)),
            Animation::Trips => self.trips.travel(TRIP_STEPS.min(most), ENOUGH_TRIPS),
            Animation::Estimate => {
                if let Ok(estimator) = &mut self.estimator {
                    estimator.advance(has_time);
                }
            }
        }
    }
}

impl Estimator {
    /// Works towards the next look at the estimate.
    fn advance(&mut self, has_time: &dyn Fn() -> bool) {
        let simulation = &mut self.simulation;
        // The work grows with what has been done, so the estimate moves evenly along a logarithmic axis.
        let next_look = self.looked_at + (self.looked_at / 10).max(20_000);
        while simulation.counted_steps() < next_look && !simulation.is_done() {
            if !has_time() {
                return;
            }
            let is_settling = simulation.settled() < 1.0;
            simulation.advance(if is_settling { STRIDE } else { STRIDE.min(next_look - simulation.counted_steps()) });
        }
        let steps = simulation.counted_steps();
        if let Some(Estimate { mean, error: Some(error) }) = simulation.estimate()
            && steps > self.looked_at
        {
            self.history.push(PastEstimate { steps: steps as f64, mean, error });
        }
        self.looked_at = steps;
    }
}
