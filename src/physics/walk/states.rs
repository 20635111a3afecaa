//! The states of a simplex. Those that differ by a permutation behave alike, so a sorted one stands for them all.

use super::Point;

/// The state that stands for a point.
pub fn sorted(mut point: Point) -> Point {
    point.sort_unstable_by(|a, b| b.cmp(a));
    point
}

/// The states of a layer whose coordinates do not rise.
pub fn sorted_states(layer: i32, dim: usize) -> Vec<Point> {
    let mut states = Vec::new();
    // What a coordinate can be, given the sum that is left and the coordinate before it.
    let within = |axis: usize, left: i32, most: i32| {
        if axis >= dim {
            return 0..=0;
        }
        let axes_left = (dim - axis) as i32;
        let least = (left + axes_left - 1) / axes_left;
        least..=left.min(most)
    };
    for a in within(0, layer, layer) {
        for b in within(1, layer - a, a) {
            states.extend(within(2, layer - a - b, b).map(|c| [a, b, c, layer - a - b - c]));
        }
    }
    states
}

/// About how many states [`sorted_states`] gives.
pub fn sorted_count(layer: f64, dim: usize) -> f64 {
    let shifted = layer + (dim * (dim + 1)) as f64 / 4.0;
    [1.0, shifted / 2.0, shifted.powi(2) / 12.0, shifted.powi(3) / 144.0][dim - 1]
}

/// How many states a sorted one stands for.
pub fn orbit_size(point: &Point, dim: usize) -> f64 {
    let factorial = |count: usize| (1..=count).product::<usize>() as f64;
    factorial(dim) / point[..dim].chunk_by(i32::eq).map(|run| factorial(run.len())).product::<f64>()
}

/// The distinct states that a sorted one stands for.
pub fn permutations(point: &Point, dim: usize) -> Vec<Point> {
    let mut all = vec![*point];
    for axis in 1..dim {
        let swapped = |mut point: Point, other: usize| {
            point.swap(axis, other);
            point
        };
        all = all.into_iter().flat_map(|point| (0..=axis).map(move |other| swapped(point, other))).collect();
    }
    all.sort_unstable();
    all.dedup();
    all
}
