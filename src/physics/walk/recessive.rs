//! The recessive walk. Its coordinates' sum drifts steadily, so the time follows from how far one leads when both are done.

use super::coordinate::{Progress, times};
use super::{Excess, Walk, solve_dense};

/// The largest lead that is followed, which takes a few seconds.
const LEAD_LIMIT: f64 = 5e5;

/// A round bias at which short walks keep within that.
pub const LEAST_BIAS: f64 = 1e-4;

/// How many nodes each lead is interpolated through.
const ORDER: usize = 8;

fn longest_lead(walk: &Walk) -> f64 {
    40.0 / walk.bias + 8.0 * (2.0 * walk.distance as f64 / walk.bias).sqrt()
}

/// The leads at which the equation is imposed: every one at first, then ever further apart.
fn nodes(longest: usize) -> Vec<usize> {
    std::iter::successors(Some(0), |&lead| (lead < longest).then(|| lead + (lead * 8 / 100).min(longest / 60).max(1)))
        .collect()
}

/// For each lead: the first of its nearest nodes, and their weights by Lagrange's formula.
fn interpolation(nodes: &[usize]) -> Vec<(usize, [f64; ORDER])> {
    let weights = |lead: usize| {
        let first = nodes.partition_point(|&node| node < lead).saturating_sub(ORDER / 2).min(nodes.len() - ORDER);
        let near: [f64; ORDER] = std::array::from_fn(|index| nodes[first + index] as f64);
        (
            first,
            near.map(|own| {
                near.iter().filter(|&&other| other != own).map(|other| (lead as f64 - other) / (own - other)).product()
            }),
        )
    };
    (0..=nodes[nodes.len() - 1]).map(weights).collect()
}

/// By how much a walk is too large, if it is.
pub fn excess(walk: &Walk) -> Option<Excess> {
    Excess::of(longest_lead(walk), LEAD_LIMIT, "steps of lead")
}

/// The mean first-passage time.
pub fn solve(walk: &Walk) -> f64 {
    let nodes = nodes(longest_lead(walk) as usize);
    let (weights, count) = (interpolation(&nodes), nodes.len());
    let (longest, distance) = (nodes[count - 1] as i64, walk.distance as i64);
    // Sums a function of the lead against each node's share of it.
    let gather = |values: &[f64], sums: &mut [f64], factor: f64| {
        for (value, (first, shares)) in values.iter().zip(&weights).filter(|(value, _)| **value != 0.0) {
            sums[*first..].iter_mut().zip(shares).for_each(|(sum, share)| *sum += factor * value * share);
        }
    };

    let mut matrix = vec![vec![0.0; count]; count];
    let mut along = vec![0.0; 2 * longest as usize + 1];
    let mut from_start = vec![0.0; longest as usize + 1];
    for (time, weight) in times(walk, (longest + distance) as f64) {
        let progress = Progress::at(walk, time);
        let (lowest, highest) = ((*progress.support.start()).max(-longest), (*progress.support.end()).min(longest));
        if progress.support.contains(&0) {
            let chances = progress.exactly(lowest..=highest);
            let (behind, ahead) = chances.split_at(-lowest as usize);
            along[(longest + lowest) as usize..]
                .iter_mut()
                .zip(&chances)
                .for_each(|(sum, chance)| *sum += weight * ahead[0] * chance);
            let mut spread = vec![0.0; count];
            gather(ahead, &mut spread, weight);
            for (row, &node) in matrix.iter_mut().zip(&nodes).filter(|(_, node)| **node <= behind.len()) {
                row.iter_mut().zip(&spread).for_each(|(sum, value)| *sum += chances[behind.len() - node] * value);
            }
        }
        if progress.support.contains(&distance) {
            let chances = progress.exactly(distance..=(distance + longest).min(*progress.support.end()));
            from_start.iter_mut().zip(&chances).for_each(|(sum, chance)| *sum += weight * chances[0] * chance);
        }
    }
    for (row, &node) in matrix.iter_mut().zip(&nodes) {
        gather(&along[longest as usize - node..], row, 1.0);
    }
    let mut reach = vec![0.0; count];
    gather(&from_start, &mut reach, 2.0);
    let lead: f64 =
        solve_dense(&matrix, |row| nodes[row] as f64).iter().zip(reach).map(|(density, reach)| density * reach).sum();
    walk.free_time() + lead / walk.bias
}
