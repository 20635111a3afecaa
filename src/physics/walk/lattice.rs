//! The simplex, by one equation for each state. This serves where the bias is large, so that few layers are visited.
//!
//! The walk obeys detailed balance, so scaling each equation by the root of its state's weight at equilibrium makes the
//! system symmetric, and Cholesky's method needs a fraction of the memory that elimination with pivots would. Those
//! weights fall too fast for floating point to span a long walk, which is therefore solved in slabs from the bottom up.

use std::ops::RangeInclusive;

use faer::linalg::solvers::Solve;
use faer::sparse::{SparseColMat, Triplet};
use rustc_hash::FxHashMap;

use super::solver::{Excess, Moments};
use super::states::{orbit_size, sorted, sorted_count, sorted_states};
use super::{Point, Walk};

/// The most states, by dimension, that are solved in a few seconds and about a gigabyte.
const STATE_LIMITS: [f64; 4] = [2e6, 1e6, 1e5, 4e4];

/// With no rises nothing is eliminated, and only memory counts.
const DOWNHILL_LIMIT: f64 = 2e7;

/// Each of these depths is a number of layers times artanh b. This is how far beyond its start a walk is followed:
/// going further is so unlikely that blocking it changes the time by under 1e-8.
const OUTER_DEPTH: f64 = 10.0;
/// The depth of a slab.
const SLAB_DEPTH: f64 = 200.0;
/// How far a slab overlaps the next. It is blocked there, which changes its times by less than rounding does.
const OVERLAP_DEPTH: f64 = 20.0;

/// The time from each sorted state of one layer. It is empty for the layer that absorbs.
type Times = FxHashMap<Point, Time>;

/// The passage time from one state.
#[derive(Clone, Copy, Default)]
struct Time {
    mean: f64,
    /// Half its mean square. This obeys the mean's equation, with the mean in place of one step.
    half_square: f64,
}

fn layers_in(walk: &Walk, depth: f64) -> f64 {
    (depth / walk.bias.atanh()).ceil().max(1.0)
}

/// The farthest layer that a walk is followed to.
pub fn last_layer(walk: &Walk) -> f64 {
    f64::from(walk.layer()) + layers_in(walk, OUTER_DEPTH)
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

/// The sorted state that a move of one coordinate leads to.
pub fn moved(mut point: Point, axis: usize, by: i32) -> Point {
    point[axis] += by;
    sorted(point)
}

/// Where each fall that is not blocked leads.
fn falls(point: Point, dim: usize) -> impl Iterator<Item = Point> {
    (0..dim).filter(move |&axis| point[axis] > 0).map(move |axis| moved(point, axis, -1))
}

/// The mean and the variance of the first-passage time.
pub fn moments(walk: &Walk) -> Result<Moments, String> {
    let times = if walk.bias == 1.0 {
        downhill(walk)
    } else {
        by_slabs(walk).ok_or("there is not enough memory for the solver")?
    };
    let starts = walk.starting_states();
    let average =
        |part: fn(&Time) -> f64| starts.iter().map(|start| start.share * part(&times[&start.point])).sum::<f64>();
    Ok(Moments::from_square(average(|time| time.mean), 2.0 * average(|time| time.half_square)))
}

/// At bias 1, each layer's times follow from those of the layer below.
fn downhill(walk: &Walk) -> Times {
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
    times
}

/// The times from the layer that the walk starts on.
fn by_slabs(walk: &Walk) -> Option<Times> {
    let mut times = Times::default();
    let mut bottom = walk.width as i32;
    while bottom <= walk.layer() {
        let top = (f64::from(bottom) + layers_in(walk, SLAB_DEPTH)).min(walk.layer().into());
        let blocked = (top + layers_in(walk, OVERLAP_DEPTH)).min(last_layer(walk));
        times = solve_slab(walk, bottom..=blocked as i32, &times, top as i32)?;
        bottom = top as i32 + 1;
    }
    Some(times)
}

/// The times from one `wanted` layer among some, given those from the layer `below` them all.
fn solve_slab(walk: &Walk, layers: RangeInclusive<i32>, below: &Times, wanted: i32) -> Option<Times> {
    let states: Vec<Point> = layers.clone().flat_map(|layer| sorted_states(layer, walk.dim)).collect();
    let layer_of = |point: &Point| point.iter().sum::<i32>();
    let scale_of = |point: &Point| {
        let height = f64::from(layer_of(point) - layers.start());
        orbit_size(point, walk.dim).sqrt() * (-height * walk.bias.atanh()).exp()
    };
    let scales: Vec<f64> = states.iter().map(scale_of).collect();
    let numbers: FxHashMap<Point, u32> = states.iter().copied().zip(0..).collect();

    let fall = walk.fall();
    let rise = (1.0 - walk.bias) / 2.0;
    let mut entries = Vec::new();
    let mut means = faer::Mat::zeros(states.len(), 1);
    let mut half_squares = faer::Mat::zeros(states.len(), 1);
    for (point, row) in states.iter().zip(0u32..) {
        let scale = scales[row as usize];
        let mut leaving = if layer_of(point) < *layers.end() { walk.dim as f64 * rise } else { 0.0 };
        let mut known = Time { mean: walk.dim as f64, half_square: 0.0 };
        // Only falls are entered, since rises mirror them.
        for lower in falls(*point, walk.dim) {
            leaving += fall;
            match numbers.get(&lower) {
                Some(&column) => entries.push(Triplet::new(row, column, -fall * scale / scales[column as usize])),
                None => {
                    let time = below.get(&lower).copied().unwrap_or_default();
                    known.mean += fall * time.mean;
                    known.half_square += fall * time.half_square;
                }
            }
        }
        entries.push(Triplet::new(row, row, leaving));
        means[(row as usize, 0)] = scale * known.mean;
        half_squares[(row as usize, 0)] = scale * known.half_square;
    }
    drop(numbers);
    let matrix = SparseColMat::<u32, f64>::try_new_from_triplets(states.len(), states.len(), &entries).ok()?;
    drop(entries);

    faer::set_global_parallelism(faer::Par::Seq);
    let factors = matrix.sp_cholesky(faer::Side::Lower).ok()?;
    factors.solve_in_place(&mut means);
    for row in 0..states.len() {
        half_squares[(row, 0)] += walk.dim as f64 * means[(row, 0)];
    }
    factors.solve_in_place(&mut half_squares);
    let time =
        |row: usize| Time { mean: means[(row, 0)] / scales[row], half_square: half_squares[(row, 0)] / scales[row] };
    let on_layer = states.into_iter().enumerate().filter(|(_, point)| layer_of(point) == wanted);
    Some(on_layer.map(|(row, point)| (point, time(row))).collect())
}
