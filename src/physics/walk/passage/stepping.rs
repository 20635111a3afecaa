//! The distribution on the truncated lattice, one step at a time. This serves where the lattice gives the mean.

use super::{CurvePoint, Law};
use crate::physics::walk::Walk;
use crate::physics::walk::lattice::{Lattice, state_count};
use crate::physics::walk::solver::Excess;

/// The most moves that are followed, which take some seconds.
const WORK_LIMIT: f64 = 2e10;

/// The most states, which take some hundreds of megabytes.
const STATE_LIMIT: f64 = 4e6;

/// Once the survival is below this, it counts as nothing.
const NEGLIGIBLE: f64 = 1e-13;

/// A walk's chance of surviving ever more steps.
pub struct TimeStepping {
    walk: Walk,
    /// For each state and each of its coordinates, the states that it moves to.
    moves: Vec<Moves>,
    starts: Vec<NumberedStart>,
    /// The chance of surviving the steps so far, from each state and last from one that has been absorbed.
    from_state: Vec<f64>,
    /// Pr(N > m), for each m so far.
    survivals: Vec<f64>,
}

/// Where the two moves of one coordinate lead.
struct Moves {
    fall: u32,
    rise: u32,
}

struct NumberedStart {
    state: usize,
    share: f64,
}

/// By how much a walk is too large, if it is.
pub fn excess(walk: &Walk) -> Option<Excess> {
    let dim = walk.dim as f64;
    let states = state_count(walk);
    // The slowest trips are those in which one coordinate does all the falling.
    let steps = dim * (walk.free_time() + 5.0 * (walk.free_time().sqrt() / walk.bias) + 30.0 / walk.bias.powi(2));
    Excess::of(2.0 * dim * states * steps, WORK_LIMIT, "multiplications").or(Excess::of(states, STATE_LIMIT, "states"))
}

impl TimeStepping {
    /// Before the first step.
    pub fn new(walk: &Walk) -> TimeStepping {
        let lattice = Lattice::of(walk);
        let Lattice { states, numbers } = &lattice;
        let absorbed = states.len() as u32;
        let mut moves = Vec::with_capacity(states.len() * walk.dim);
        for (&point, own) in states.iter().zip(0..) {
            for axis in 0..walk.dim {
                let number = |by: i32| lattice.after_move(point, axis, by);
                let fall = if point[axis] == 0 { own } else { number(-1).unwrap_or(absorbed) };
                moves.push(Moves { fall, rise: number(1).unwrap_or(own) });
            }
        }
        let starts = walk.starting_states().into_iter();
        let starts = starts.map(|start| NumberedStart { state: numbers[&start.point] as usize, share: start.share });
        let mut from_state = vec![1.0; states.len()];
        from_state.push(0.0);
        TimeStepping { walk: *walk, moves, starts: starts.collect(), from_state, survivals: vec![1.0] }
    }

    fn step(&mut self) {
        let fall = self.walk.fall() / self.walk.dim as f64;
        let rise = (1.0 - self.walk.fall()) / self.walk.dim as f64;
        let before = &self.from_state;
        let after = |moves: &[Moves]| {
            let chance: f64 =
                moves.iter().map(|to| fall * before[to.fall as usize] + rise * before[to.rise as usize]).sum();
            // Numbers too small for a full mantissa are very slow to multiply.
            if chance < 1e-200 { 0.0 } else { chance }
        };
        self.from_state = self.moves.chunks_exact(self.walk.dim).map(after).chain([0.0]).collect();
        self.survivals.push(self.starts.iter().map(|start| start.share * self.from_state[start.state]).sum());
    }

    /// Pr(N > steps).
    fn survival(&mut self, steps: usize) -> f64 {
        while self.survivals.len() <= steps && self.survivals[self.survivals.len() - 1] > NEGLIGIBLE {
            self.step();
        }
        self.survivals.get(steps).copied().unwrap_or(0.0)
    }
}

impl Law for TimeStepping {
    /// The number of steps by a time has Poisson's distribution.
    fn at(&mut self, time: f64) -> CurvePoint {
        let reach = 8.0 * time.sqrt() + 20.0;
        let fewest = (time - reach).max(0.0) as usize;
        let mut point = CurvePoint { time, survival: 0.0, density: 0.0 };
        if self.survival(fewest) == 0.0 {
            return point;
        }
        let mut chance = (fewest as f64 * time.ln() - time - libm::lgamma(fewest as f64 + 1.0)).exp();
        let mut total = 0.0;
        for steps in fewest..=(time + reach) as usize {
            let survival = self.survival(steps);
            point.survival += chance * survival;
            point.density += chance * (survival - self.survival(steps + 1));
            total += chance;
            chance *= time / (steps + 1) as f64;
        }
        // The first chance is a difference of large logarithms, and this takes out its rounding.
        CurvePoint { time, survival: point.survival / total, density: point.density / total }
    }
}
