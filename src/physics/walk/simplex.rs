//! The simplex, by time integrals. The only unknowns lie on the absorbing layer, so the cost barely depends on the bias.

use std::collections::BTreeSet;

use super::coordinate::{Node, Progress, time_nodes};
use super::green::{Green, dot};
use super::solver::Excess;
use super::states::{permutations, sorted_count, sorted_states};
use super::{Point, Walk};

/// The most multiplications, which take a few seconds.
const WORK_LIMIT: f64 = 6e9;

/// The most states that the walk may start in, which take some hundreds of megabytes.
const START_LIMIT: f64 = 3e6;

/// What a walk's integrals are taken over.
struct Simplex {
    walk: Walk,
    /// For each sorted state of the absorbing layer, the states that it stands for.
    orbits: Vec<Vec<Point>>,
    /// Every value that a coordinate sets out from, in order. Each has a row in the kernel.
    origins: Vec<i32>,
    /// The kernel's rows for each sorted state of the absorbing layer.
    target_rows: Vec<KernelRows>,
    /// Those for each state that the walk may start in.
    start_rows: Vec<KernelRows>,
    /// The probability of each such start.
    start_shares: Vec<f64>,
}

/// For each coordinate of a state, where its row of the kernel begins.
type KernelRows = [usize; 4];

/// The farthest that a coordinate has to go.
fn reach(walk: &Walk) -> f64 {
    f64::from(walk.layer()) + walk.width as f64
}

/// By how much a walk is too large, if it is.
pub fn excess(walk: &Walk) -> Option<Excess> {
    let width = walk.width as f64;
    let layer = f64::from(walk.layer());
    let unknowns = sorted_count(width - 1.0, walk.dim);
    let starts = if walk.fixed_start().is_some() { 1.0 } else { sorted_count(layer, walk.dim) };
    let absorbing = (1..walk.dim).map(|axis| (width - 1.0 + axis as f64) / axis as f64).product::<f64>();
    let nodes = time_nodes(walk, reach(walk)).count() as f64;
    let work_at_node = (unknowns + starts) * (absorbing * walk.dim as f64 + 4.0) + 100.0 * starts.min(layer);
    let work = nodes * work_at_node + unknowns.powi(3);
    Excess::of(work, WORK_LIMIT, "multiplications").or(Excess::of(starts, START_LIMIT, "starting states"))
}

/// The mean first-passage time.
pub fn solve(walk: &Walk) -> f64 {
    let simplex = Simplex::new(walk);
    let green = simplex.integrate(time_nodes(walk, reach(walk)));
    let solution = green.factors().solve(&vec![1.0; simplex.orbits.len()]);
    (1.0 - dot(&solution, &green.from_start)) / dot(&solution, &simplex.orbit_sizes())
}

impl Simplex {
    fn new(walk: &Walk) -> Simplex {
        let targets = sorted_states(walk.width as i32 - 1, walk.dim);
        let starts = walk.starting_states();
        let points = targets.iter().chain(starts.iter().map(|start| &start.point));
        let origins: BTreeSet<i32> = points.flat_map(|point| &point[..walk.dim]).copied().collect();
        let origins: Vec<i32> = origins.into_iter().collect();
        let rows_of = |point: &Point| point.map(|x| origins.partition_point(|&origin| origin < x) * walk.width);
        Simplex {
            walk: *walk,
            orbits: targets.iter().map(|target| permutations(target, walk.dim)).collect(),
            target_rows: targets.iter().map(rows_of).collect(),
            start_rows: starts.iter().map(|start| rows_of(&start.point)).collect(),
            start_shares: starts.iter().map(|start| start.share).collect(),
            origins,
        }
    }

    /// How many absorbing states each unknown stands for.
    fn orbit_sizes(&self) -> Vec<f64> {
        self.orbits.iter().map(|orbit| orbit.len() as f64).collect()
    }

    /// The integral, over some nodes, of how much likelier than at equilibrium it is to be in each orbit.
    fn integrate(&self, nodes: impl Iterator<Item = Node>) -> Green {
        let mut green = Green::zero(self.orbits.len());
        for Node { time, weight } in nodes {
            let kernel = self.kernel(&Progress::at(&self.walk, time));
            let likelihood = |from: &KernelRows, to: &Point| -> f64 {
                (0..self.walk.dim).map(|axis| kernel[from[axis] + to[axis] as usize]).product()
            };
            for (column, orbit) in self.orbits.iter().enumerate() {
                let surplus = |from: &KernelRows| orbit.iter().map(|to| likelihood(from, to) - 1.0).sum::<f64>();
                for (row, from) in green.between.iter_mut().zip(&self.target_rows) {
                    row[column] += weight * surplus(from);
                }
                let starts = self.start_rows.iter().zip(&self.start_shares);
                green.from_start[column] += weight * starts.map(|(from, share)| share * surplus(from)).sum::<f64>();
            }
        }
        green
    }

    /// For a coordinate that is blocked at 0: its chance of going from each origin to each place below the width, as a
    /// multiple of that place's share at equilibrium.
    fn kernel(&self, progress: &Progress) -> Vec<f64> {
        let Walk { bias, width, .. } = self.walk;
        let odds = (1.0 + bias) / (1.0 - bias);
        let share_at_wall = 2.0 * bias / (1.0 + bias);
        let powers: Vec<f64> = (0..width).map(|place| odds.powi(place as i32)).collect();
        let mut kernel = Vec::with_capacity(self.origins.len() * width);
        for run in self.origins.chunk_by(|a, b| b - a == 1) {
            let lowest = i64::from(run[0]) - width as i64;
            let highest = i64::from(run[run.len() - 1]) + width as i64 + 1;
            let exactly = progress.exactly(lowest..=highest);
            let mut at_least = exactly.clone();
            let mut above = progress.at_least(highest + 1);
            for chance in at_least.iter_mut().rev() {
                *chance += above;
                above = *chance;
            }
            for &from in run {
                let here = (i64::from(from) - lowest) as usize;
                let chance = |to: usize| {
                    let direct = exactly[here - to] * powers[to];
                    (direct + exactly[here + to + 1]) / share_at_wall + at_least[here + to + 2]
                };
                kernel.extend((0..width).map(chance));
            }
        }
        kernel
    }
}
