//! The simplex, by one equation for each state. This serves where the bias is large, so that few layers are visited.

use faer::linalg::solvers::Solve;
use faer::sparse::{SparseColMat, Triplet};
use rustc_hash::FxHashMap;

use super::{Point, Walk, sorted, sorted_count, sorted_states};

/// The most states, by dimension, that are eliminated in a few seconds.
const STATE_LIMITS: [f64; 4] = [2e6, 1e6, 1e5, 4e4];

/// With no rises nothing is eliminated, and only memory counts.
const DOWNHILL_LIMIT: f64 = 2e7;

/// The last layer kept. Going so far out is so unlikely that blocking it changes the time by under 1e-8.
fn last_layer(walk: &Walk) -> f64 {
    f64::from(walk.layer()) + (10.0 / walk.bias.atanh()).ceil().max(1.0)
}

fn fits(walk: &Walk) -> bool {
    let (first, last) = (walk.width as f64, last_layer(walk));
    let states = (last - first + 1.0)
        * (sorted_count(first, walk.dim)
            + 4.0 * sorted_count((first + last) / 2.0, walk.dim)
            + sorted_count(last, walk.dim))
        / 6.0;
    states <= if walk.bias == 1.0 { DOWNHILL_LIMIT } else { STATE_LIMITS[walk.dim - 1] }
}

fn moved(mut point: Point, axis: usize, by: i32) -> Point {
    point[axis] += by;
    sorted(point)
}

/// The mean first-passage time.
pub fn solve(walk: &Walk) -> Result<f64, String> {
    if !fits(walk) {
        return Err(walk.too_large(fits));
    }
    let times = if walk.bias == 1.0 {
        downhill(walk)
    } else {
        eliminate(walk).ok_or("there is not enough memory for the solver")?
    };
    Ok(walk.start_weights().iter().map(|(start, share)| share * times[start]).sum())
}

/// At bias 1, each layer's times follow from those of the layer below.
fn downhill(walk: &Walk) -> FxHashMap<Point, f64> {
    (walk.width as i32..=walk.layer()).fold(FxHashMap::default(), |below, layer| {
        let time = |point: Point| {
            let free = (0..walk.dim).filter(|&axis| point[axis] > 0);
            (walk.dim as f64 + free.clone().filter_map(|axis| below.get(&moved(point, axis, -1))).sum::<f64>())
                / free.count() as f64
        };
        sorted_states(layer, walk.dim).into_iter().map(|point| (point, time(point))).collect()
    })
}

fn eliminate(walk: &Walk) -> Option<FxHashMap<Point, f64>> {
    let last = last_layer(walk) as i32;
    let states: Vec<Point> = (walk.width as i32..=last).flat_map(|layer| sorted_states(layer, walk.dim)).collect();
    let numbers: FxHashMap<Point, usize> = states.iter().copied().zip(0..).collect();
    let mut entries = Vec::new();
    for (row, &point) in states.iter().enumerate() {
        let mut leaving = 0.0;
        for (axis, (by, chance)) in
            (0..walk.dim).flat_map(|axis| [(axis, (-1, walk.fall())), (axis, (1, 1.0 - walk.fall()))])
        {
            if point[axis] + by >= 0 && point.iter().sum::<i32>() + by <= last {
                leaving += chance;
                entries.extend(numbers.get(&moved(point, axis, by)).map(|&column| Triplet::new(row, column, -chance)));
            }
        }
        entries.push(Triplet::new(row, row, leaving));
    }
    faer::set_global_parallelism(faer::Par::Seq);
    let factors =
        SparseColMat::<usize, f64>::try_new_from_triplets(states.len(), states.len(), &entries).ok()?.sp_lu().ok()?;
    let times = factors.solve(faer::Mat::from_fn(states.len(), 1, |_, _| walk.dim as f64));
    Some(
        states
            .into_iter()
            .enumerate()
            .filter(|(_, point)| point.iter().sum::<i32>() == walk.layer())
            .map(|(row, point)| (point, times[(row, 0)]))
            .collect(),
    )
}
