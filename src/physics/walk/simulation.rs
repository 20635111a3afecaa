//! The current estimator: walkers restart when absorbed, and the rate of absorption gives the mean time.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Walk;
use super::kernel::{Block, LANES};
use crate::physics::quantity::{distinguishing_figures, figures};

/// Below this many absorptions in all, an error bar would not be honest.
const FEW: u64 = 100;

/// The longest burn-in for one walker. At this a simulation takes hours.
const BURN_IN_LIMIT: f64 = 1e12;

/// The most blocks of walkers. One thread steps each, so no more threads than this can help.
pub const MOST_BLOCKS: usize = 64;

/// When a simulation is done.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Goal {
    /// After this many steps in all, burn-in included.
    Steps(u64),
    /// When the standard error is at most this share of the estimate.
    Precision(f64),
}

/// A simulation, at some point on its way. Its course depends only on its walk, goal and seed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    walk: Walk,
    goal: Goal,
    blocks: Vec<Block>,
    /// The steps that each walker has taken.
    steps: u64,
    /// How many of those are not counted.
    burn_in: u64,
    /// The step at which the goal is next looked at.
    milestone: u64,
}

/// What a simulation says so far.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The mean first-passage time.
    pub mean: f64,
    /// Its standard error, once enough walkers have been absorbed.
    pub error: Option<f64>,
}

/// How a simulation sets out towards its goal.
struct Outset {
    burn_in: u64,
    blocks: u64,
    milestone: u64,
}

impl Outset {
    fn of(walk: &Walk, goal: Goal) -> Result<Outset, String> {
        let dim = walk.dim as f64;
        let spreading = 20.0 * dim / walk.bias.powi(2);
        let burn_in = (spreading + 10.0 * dim * walk.distance as f64 / walk.bias).ceil();
        if burn_in > BURN_IN_LIMIT {
            let needed = figures(burn_in, distinguishing_figures([burn_in, BURN_IN_LIMIT], 4));
            let or_else = if spreading < BURN_IN_LIMIT { ", or shorten the distance" } else { "" };
            return Err(format!(
                "each walker would need {needed} steps to settle; the simulator allows up to {BURN_IN_LIMIT:e}, so \
                 raise the bias{or_else}"
            ));
        }
        let burn_in = burn_in as u64;
        let (blocks, milestone) = match goal {
            Goal::Precision(_) => (if burn_in < 1 << 22 { 16 } else { 4 }, burn_in + burn_in / 4 + 1),
            Goal::Steps(total) => {
                // Most steps should count, but an error bar needs a few dozen walkers.
                let affordable = total / LANES as u64 / burn_in;
                let blocks = (affordable / 8).clamp((affordable / 2).clamp(1, 4), MOST_BLOCKS as u64);
                (blocks, total / LANES as u64 / blocks)
            }
        };
        if milestone <= burn_in {
            return Err(format!(
                "the burn-in alone takes {} steps, so there must be at least {}",
                burn_in * LANES as u64,
                (burn_in + 1) * LANES as u64
            ));
        }
        Ok(Outset { burn_in, blocks, milestone })
    }
}

impl Simulation {
    /// Walkers at their starts, or why the goal is out of reach.
    pub fn new(walk: Walk, goal: Goal, seed: u64) -> Result<Simulation, String> {
        let Outset { burn_in, blocks, milestone } = Outset::of(&walk, goal)?;
        let mut source = Xoshiro256PlusPlus::seed_from_u64(seed);
        let blocks = (0..blocks).map(|_| Block::new(&walk, &mut source)).collect();
        Ok(Simulation { walk, goal, blocks, steps: 0, burn_in, milestone })
    }

    /// Says why a goal is out of reach, if it is.
    pub fn check(walk: &Walk, goal: Goal) -> Result<(), String> {
        Outset::of(walk, goal)?;
        Ok(())
    }

    /// Whether this could be a point on the way of a simulation that has just begun.
    pub fn continues(&self, fresh: &Simulation) -> bool {
        self.walk == fresh.walk
            && self.goal == fresh.goal
            && self.burn_in == fresh.burn_in
            && self.blocks.len() == fresh.blocks.len()
            && self.steps <= self.milestone
            && (fresh.milestone..=u64::MAX / 2 / self.walkers()).contains(&self.milestone)
            && self.blocks.iter().all(|block| block.is_possible(&self.walk, self.steps))
    }

    pub fn walkers(&self) -> u64 {
        (self.blocks.len() * LANES) as u64
    }

    /// The steps that all the walkers have taken together.
    pub fn walker_steps(&self) -> u64 {
        self.steps.saturating_mul(self.walkers())
    }

    /// Those of them that came after the burn-in.
    pub fn counted_steps(&self) -> u64 {
        self.steps.saturating_sub(self.burn_in).saturating_mul(self.walkers())
    }

    /// How much of the burn-in is over, from 0 to 1.
    pub fn settled(&self) -> f64 {
        (self.steps as f64 / self.burn_in as f64).min(1.0)
    }

    /// About how much of the work is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let counted = self.steps.saturating_sub(self.burn_in) as f64;
        let needed = match (self.goal, self.estimate()) {
            (Goal::Precision(share), Some(Estimate { mean, error: Some(error) })) => {
                self.burn_in as f64 + counted * (error / mean / share).powi(2)
            }
            (Goal::Precision(_), _) => 10.0 * self.milestone as f64,
            (Goal::Steps(_), _) => self.milestone as f64,
        };
        (self.steps as f64 / needed).min(1.0)
    }

    /// Whether the goal is reached.
    pub fn is_done(&self) -> bool {
        self.steps == self.milestone
    }

    /// Takes about `work` more steps in all, or fewer if that reaches the goal.
    pub fn advance(&mut self, work: u64) {
        self.advance_with(work, pulp::Arch::new());
    }

    /// The same, with a choice of instructions.
    pub fn advance_with(&mut self, work: u64, instructions: pulp::Arch) {
        let stop = if self.steps < self.burn_in { self.burn_in } else { self.milestone };
        let steps = (work / self.walkers()).max(1).min(stop - self.steps);
        self.blocks.par_iter_mut().for_each(|block| block.advance(&self.walk, steps, instructions));
        self.steps += steps;
        if self.steps == self.burn_in {
            for block in &mut self.blocks {
                block.counts = [0; LANES];
            }
        }
        if self.steps == self.milestone && !self.is_precise_enough() {
            self.milestone += (self.milestone - self.burn_in) / 4 + 1;
        }
    }

    fn is_precise_enough(&self) -> bool {
        match (self.goal, self.estimate()) {
            (Goal::Steps(_), _) => true,
            (Goal::Precision(share), Some(Estimate { mean, error: Some(error) })) => error <= share * mean,
            (Goal::Precision(_), _) => false,
        }
    }

    /// The estimate, once the burn-in is over and some walker has been absorbed.
    pub fn estimate(&self) -> Option<Estimate> {
        let counts = || self.blocks.iter().flat_map(|block| block.counts);
        let total: u64 = counts().sum();
        if total == 0 || self.steps <= self.burn_in {
            return None;
        }
        let walkers = self.walkers() as f64;
        let count = total as f64 / walkers;
        // Windows of time are correlated, but walkers are not, so the spread is taken across walkers.
        let variance = counts().map(|own| (own as f64 - count).powi(2)).sum::<f64>() / (walkers - 1.0);
        // Walkers that march in step have no spread, and are each out by up to one count.
        let spread = if variance == 0.0 { 1.0 } else { (variance / walkers).sqrt() };
        let mean = (self.steps - self.burn_in) as f64 / count;
        Some(Estimate { mean, error: (total >= FEW).then_some(mean * spread / count) })
    }
}
