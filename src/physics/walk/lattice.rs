//! The simplex, by one equation for each state. This serves where the bias is large, so that few layers are visited.

use rustc_hash::FxHashMap;

use super::solver::{Excess, Moments};
use super::states::{sorted, sorted_count, sorted_states};
use super::{Point, Walk};
use crate::physics::markov::{Chain, TooCostly, Transition};

/// The most states, by dimension, that are solved in a few seconds and about a gigabyte.
const STATE_LIMITS: [f64; 4] = [2e6, 1e6, 1e5, 4e4];

/// With no rises nothing is eliminated, and only memory counts.
const DOWNHILL_LIMIT: f64 = 2e7;

/// How far beyond its start a walk is followed, as a number of layers times artanh b. Going further is so unlikely that
/// blocking it changes the time by under 1e-8.
const OUTER_DEPTH: f64 = 10.0;

/// The time from each sorted state of one layer. It is empty for the layer that absorbs.
type Times = FxHashMap<Point, Time>;

/// The passage time from one state.
#[derive(Clone, Copy, Default)]
struct Time {
    mean: f64,
    /// Half its mean square. This obeys the mean's equation, with the mean in place of one step.
    half_square: f64,
}

/// The farthest layer that a walk is followed to.
fn last_layer(walk: &Walk) -> f64 {
    f64::from(walk.layer()) + (OUTER_DEPTH / walk.bias.atanh()).ceil().max(1.0)
}

/// About how many sorted states a walk is followed over.
pub fn state_count(walk: &Walk) -> f64 {
    let first = walk.width as f64;
    let last = last_layer(walk);
    let count = |layer: f64| sorted_count(layer, walk.dim);
    (last - first + 1.0) * (count(first) + 4.0 * count((first + last) / 2.0) + count(last)) / 6.0
}

/// By how much a walk is too large, if it is.
pub fn excess(walk: &Walk) -> Option<Excess> {
    let limit = if walk.bias == 1.0 { DOWNHILL_LIMIT } else { STATE_LIMITS[walk.dim - 1] };
    Excess::of(state_count(walk), limit, "states")
}

/// The sorted states that a walk is followed over, numbered a layer at a time.
pub struct Lattice {
    pub states: Vec<Point>,
    pub numbers: FxHashMap<Point, u32>,
}

impl Lattice {
    pub fn of(walk: &Walk) -> Lattice {
        let layers = walk.width as i32..=last_layer(walk) as i32;
        let states: Vec<Point> = layers.flat_map(|layer| sorted_states(layer, walk.dim)).collect();
        Lattice { numbers: states.iter().copied().zip(0..).collect(), states }
    }

    /// The state that a move of one coordinate leads to, unless that is off the lattice.
    pub fn after_move(&self, point: Point, axis: usize, by: i32) -> Option<u32> {
        self.numbers.get(&moved(point, axis, by)).copied()
    }

    /// The walk in continuous time, where steps come at rate 1.
    fn into_chain(self, walk: &Walk) -> Chain {
        let fall = walk.fall() / walk.dim as f64;
        let rise = (1.0 - walk.bias) / 2.0 / walk.dim as f64;
        let mut leaks = vec![0.0; self.states.len()];
        let mut transitions = Vec::with_capacity(2 * walk.dim * self.states.len());
        for (&point, from) in self.states.iter().zip(0..) {
            for axis in 0..walk.dim {
                if let Some(to) = self.after_move(point, axis, 1) {
                    transitions.push(Transition { from, to, rate: rise });
                }
                match self.after_move(point, axis, -1) {
                    Some(to) => transitions.push(Transition { from, to, rate: fall }),
                    None if point[axis] > 0 => leaks[from as usize] += fall,
                    None => {}
                }
            }
        }
        Chain { leaks, transitions }
    }
}

/// The sorted state that a move of one coordinate leads to.
fn moved(mut point: Point, axis: usize, by: i32) -> Point {
    point[axis] += by;
    sorted(point)
}

/// Where each fall that is not blocked leads.
fn falls(point: Point, dim: usize) -> impl Iterator<Item = Point> {
    (0..dim).filter(move |&axis| point[axis] > 0).map(move |axis| moved(point, axis, -1))
}

/// The mean and the variance of the first-passage time.
pub fn moments(walk: &Walk) -> Result<Moments, String> {
    if walk.bias == 1.0 { Ok(downhill(walk)) } else { by_elimination(walk) }
}

/// At bias 1, each layer's times follow from those of the layer below.
fn downhill(walk: &Walk) -> Moments {
    let mut times = Times::default();
    for layer in walk.width as i32..=walk.layer() {
        let time = |point: Point| {
            let mut after = Time::default();
            for time in falls(point, walk.dim).filter_map(|lower| times.get(&lower)) {
                after.mean += time.mean;
                after.half_square += time.half_square;
            }
            let free_axes = point.iter().filter(|&&x| x > 0).count() as f64;
            let mean = (walk.dim as f64 + after.mean) / free_axes;
            Time { mean, half_square: (walk.dim as f64 * mean + after.half_square) / free_axes }
        };
        times = sorted_states(layer, walk.dim).into_iter().map(|point| (point, time(point))).collect();
    }
    let starts = walk.starting_states();
    let average =
        |part: fn(&Time) -> f64| starts.iter().map(|start| start.share * part(&times[&start.point])).sum::<f64>();
    Moments::from_square(average(|time| time.mean), 2.0 * average(|time| time.half_square))
}

/// The times spent in the states add up to the mean. Starting again from those times gives half the mean square.
fn by_elimination(walk: &Walk) -> Result<Moments, String> {
    let lattice = Lattice::of(walk);
    let mut shares = vec![0.0; lattice.states.len()];
    for start in walk.starting_states() {
        shares[lattice.numbers[&start.point] as usize] = start.share;
    }
    let chain = lattice.into_chain(walk).eliminate().map_err(|excess| match excess {
        TooCostly::Work => "this walk is too much work for the solver",
        TooCostly::Memory => "there is not enough memory for the solver",
    })?;
    let times = chain.occupancy(&shares);
    let half_squares = chain.occupancy(&times);
    Ok(Moments::from_square(times.iter().sum(), 2.0 * half_squares.iter().sum::<f64>()))
}
