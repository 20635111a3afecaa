//! The simplex, by time integrals. The only unknowns lie on the absorbing layer, so the cost barely depends on the bias.

use std::collections::BTreeSet;

use super::coordinate::{Progress, times};
use super::{Excess, Point, Walk, permutations, solve_dense, sorted_count, sorted_states};

/// The most multiplications, which take a few seconds.
const WORK_LIMIT: f64 = 6e9;

/// The most states that the walk may start in, which take some hundreds of megabytes.
const START_LIMIT: f64 = 3e6;

/// By how much a walk is too large, if it is.
pub fn excess(walk: &Walk) -> Option<Excess> {
    let (width, layer) = (walk.width as f64, f64::from(walk.layer()));
    let unknowns = sorted_count(width - 1.0, walk.dim);
    let starts = if walk.fixed_start().is_some() { 1.0 } else { sorted_count(layer, walk.dim) };
    let absorbing = (1..walk.dim).map(|axis| (width - 1.0 + axis as f64) / axis as f64).product::<f64>();
    let nodes = times(walk, layer + width).count() as f64;
    let work_at_node = (unknowns + starts) * (absorbing * walk.dim as f64 + 4.0) + 100.0 * starts.min(layer);
    Excess::of(nodes * work_at_node + unknowns.powi(3), WORK_LIMIT, "multiplications").or(Excess::of(
        starts,
        START_LIMIT,
        "starting states",
    ))
}

/// The mean first-passage time.
pub fn solve(walk: &Walk) -> f64 {
    let (dim, width) = (walk.dim, walk.width);
    let targets = sorted_states(width as i32 - 1, dim);
    let orbits: Vec<Vec<Point>> = targets.iter().map(|target| permutations(target, dim)).collect();
    let starts = walk.start_weights();
    let used: BTreeSet<i32> =
        targets.iter().chain(starts.iter().map(|(start, _)| start)).flat_map(|point| point[..dim].to_vec()).collect();
    let rows: Vec<i32> = used.into_iter().collect();
    let row_of = |point: &Point| point.map(|x| rows.partition_point(|&row| row < x) * width);
    let (target_rows, start_rows): (Vec<_>, Vec<_>) =
        (targets.iter().map(row_of).collect(), starts.iter().map(|(start, _)| row_of(start)).collect());

    let mut matrix = vec![vec![0.0; targets.len()]; targets.len()];
    let mut from_start = vec![0.0; targets.len()];
    for (time, weight) in times(walk, f64::from(walk.layer()) + width as f64) {
        let kernel = kernel(walk, &Progress::at(walk, time), &rows);
        // How much likelier than at equilibrium it is to be somewhere in an orbit, having started from a state.
        let excess = |from: &[usize; 4], orbit: &[Point]| {
            orbit
                .iter()
                .map(|to| (0..dim).map(|axis| kernel[from[axis] + to[axis] as usize]).product::<f64>() - 1.0)
                .sum::<f64>()
        };
        for (column, orbit) in orbits.iter().enumerate() {
            matrix.iter_mut().zip(&target_rows).for_each(|(row, from)| row[column] += weight * excess(from, orbit));
            from_start[column] += weight
                * start_rows.iter().zip(&starts).map(|(from, (_, share))| share * excess(from, orbit)).sum::<f64>();
        }
    }
    let solution = solve_dense(&matrix, |_| 1.0);
    let total: f64 = solution.iter().zip(&orbits).map(|(y, orbit)| y * orbit.len() as f64).sum();
    (1.0 - solution.iter().zip(&from_start).map(|(y, z)| y * z).sum::<f64>()) / total
}

/// For a coordinate that is blocked at 0: its chance of going from each of `rows` to each place below the width, as a
/// multiple of that place's share at equilibrium.
fn kernel(walk: &Walk, progress: &Progress, rows: &[i32]) -> Vec<f64> {
    let width = walk.width as i64;
    let (ratio, gap) = ((1.0 + walk.bias) / (1.0 - walk.bias), 2.0 * walk.bias / (1.0 + walk.bias));
    let powers: Vec<f64> = (0..width).map(|place| ratio.powi(place as i32)).collect();
    let mut kernel = Vec::with_capacity(rows.len() * walk.width);
    for run in rows.chunk_by(|a, b| b - a == 1) {
        let (lowest, highest) = (i64::from(run[0]) - width, i64::from(run[run.len() - 1]) + width + 1);
        let exactly = progress.exactly(lowest..=highest);
        let mut at_least = exactly.clone();
        at_least.iter_mut().rev().fold(progress.at_least(highest + 1), |above, chance| (*chance += above, *chance).1);
        for &from in run {
            let here = (i64::from(from) - lowest) as usize;
            kernel.extend(
                (0..walk.width).map(|to| {
                    (exactly[here - to] * powers[to] + exactly[here + to + 1]) / gap + at_least[here + to + 2]
                }),
            );
        }
    }
    kernel
}
