//! A query run as a molecule would run it: each tick steps forwards or backwards at random.

use super::motion::Stepping;
use crate::alethe::machine::{Stop, mixed};
use crate::base::Direction;

/// The most samples of the path. When they fill, every other one is dropped.
const SAMPLES: usize = 1024;

/// A random walk through a run.
#[derive(Clone, Debug)]
pub struct Brownian {
    /// A tick goes forwards with probability (1 + bias)/2.
    pub bias: f64,
    seed: u64,
    pub ticks: u64,
    /// The step that it is at.
    pub reached: u64,
    /// The step that it had reached at every so many ticks, from the first.
    pub path: Vec<(u64, u64)>,
    stride: u64,
}

impl Brownian {
    /// A walk that starts at a step.
    pub fn new(step: u64, bias: f64, seed: u64) -> Brownian {
        Brownian { bias, seed, ticks: 0, reached: step, path: vec![(0, step)], stride: 1 }
    }

    /// Takes some ticks, or stops at the end of the run. A tick backwards from step 0 goes nowhere.
    pub(super) fn advance(&mut self, machine: &mut (impl Stepping + ?Sized), ticks: u64) -> Result<(), Stop> {
        for _ in 0..ticks {
            // The end absorbs, whichever way the tick would have gone.
            machine.step(Direction::Forward)?;
            if self.next_direction() == Direction::Backward {
                let _ = machine.step(Direction::Backward);
                let _ = machine.step(Direction::Backward);
            }
            self.ticks += 1;
            self.reached = machine.steps();
            if self.ticks.is_multiple_of(self.stride) {
                self.path.push((self.ticks, machine.steps()));
            }
            if self.path.len() > SAMPLES {
                self.path = self.path.iter().copied().step_by(2).collect();
                self.stride *= 2;
            }
        }
        Ok(())
    }

    fn next_direction(&self) -> Direction {
        let uniform = (mixed(!self.seed, self.ticks) >> 11) as f64 / 2f64.powi(53);
        if uniform < (1.0 + self.bias) / 2.0 { Direction::Forward } else { Direction::Backward }
    }
}
