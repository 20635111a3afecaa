//! The simplex, by time integrals. The only unknowns lie on the absorbing layer, so the cost barely depends on the bias.

use std::collections::BTreeSet;

use num_complex::Complex64;

use super::coordinate::{Displacement, TimeNode, end_of_time, time_nodes, weighted};
use super::green::{Green, Integrand};
use super::solver::{Excess, Moments, Size};
use super::states::{permutations, sorted_count, sorted_states};
use super::{Point, Walk};
use crate::physics::matrix::{LuFactors, add_scaled, dot};

/// The most multiplications, which take a few seconds.
const WORK_LIMIT: f64 = 6e9;

/// The most states that the walk may start in, which take some hundreds of megabytes.
const START_LIMIT: f64 = 3e6;

/// What a walk's integrals are taken over.
pub struct Simplex {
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

/// About how many sorted states a walk may start in.
fn starts(walk: &Walk) -> f64 {
    if walk.fixed_start().is_some() { 1.0 } else { sorted_count(walk.layer().into(), walk.dim) }
}

/// How large a walk's integrals are.
pub fn size(walk: &Walk) -> Size {
    let width = walk.width as f64;
    let unknowns = sorted_count(width - 1.0, walk.dim);
    let starts = starts(walk);
    let absorbing = (1..walk.dim).map(|axis| (width - 1.0 + axis as f64) / axis as f64).product::<f64>();
    let work_at_node =
        (unknowns + starts) * (absorbing * walk.dim as f64 + 4.0) + 100.0 * starts.min(walk.layer().into());
    Size { unknowns, work_at_node, end_of_time: end_of_time(walk, reach(walk)) }
}

/// By how much a walk is too large, if it is.
pub fn excess(walk: &Walk) -> Option<Excess> {
    let Size { unknowns, work_at_node, .. } = size(walk);
    let work = time_nodes(walk, reach(walk)).len() as f64 * work_at_node + unknowns.powi(3);
    Excess::of(work, WORK_LIMIT, "multiplications").or(Excess::of(starts(walk), START_LIMIT, "starting states"))
}

/// The mean first-passage time.
pub fn solve(walk: &Walk) -> f64 {
    let simplex = Simplex::new(walk);
    let green = simplex.integrate(&time_nodes(walk, reach(walk)));
    let solution = LuFactors::of(green.between).solve(&vec![1.0; simplex.unknowns()]);
    (1.0 - dot(&solution, &green.from_start)) / dot(&solution, &simplex.orbit_sizes())
}

/// The mean and the variance, from the first two terms of the Laplace transform's series.
pub fn moments(walk: &Walk) -> Moments {
    let simplex = Simplex::new(walk);
    let sizes = simplex.orbit_sizes();
    let nodes = time_nodes(walk, reach(walk));
    let green = simplex.integrate(&nodes);
    let timed = simplex.integrate(&weighted(&nodes, |time| time));
    let factors = LuFactors::of(green.between);

    let y = factors.solve(&vec![1.0; simplex.unknowns()]);
    let total = dot(&y, &sizes);
    let landing: Vec<f64> = y.iter().map(|y| y / total).collect();
    let mut v = factors.solve(&timed.between.times(&landing));
    let c = (dot(&v, &sizes) + 1.0 / total) / total;
    add_scaled(&mut v, -c, &y);
    let mean = (1.0 - dot(&y, &green.from_start)) / total;
    Moments::from_square(mean, 2.0 * (c + dot(&green.from_start, &v) - dot(&timed.from_start, &landing)))
}

impl Simplex {
    pub fn new(walk: &Walk) -> Simplex {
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

    /// For a coordinate that is blocked at 0: its chance of going from each origin to each place below the width, as a
    /// multiple of that place's share at equilibrium.
    fn kernel(&self, displacement: &Displacement) -> Vec<f64> {
        let Walk { bias, width, .. } = self.walk;
        let odds = (1.0 + bias) / (1.0 - bias);
        let share_at_wall = 2.0 * bias / (1.0 + bias);
        let powers: Vec<f64> = (0..width).map(|place| odds.powi(place as i32)).collect();
        let mut kernel = Vec::with_capacity(self.origins.len() * width);
        for run in self.origins.chunk_by(|a, b| b - a == 1) {
            let lowest = i64::from(run[0]) - width as i64;
            let highest = i64::from(run[run.len() - 1]) + width as i64 + 1;
            let exactly = displacement.exactly(lowest..=highest);
            let mut at_least = exactly.clone();
            let mut above = displacement.at_least(highest + 1);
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

impl Integrand for Simplex {
    fn unknowns(&self) -> usize {
        self.orbits.len()
    }

    fn end_of_time(&self) -> f64 {
        end_of_time(&self.walk, reach(&self.walk))
    }

    /// The integral, over some nodes, of how much likelier than at equilibrium it is to be in each orbit.
    fn integrate(&self, nodes: &[TimeNode]) -> Green {
        let mut green = Green::zero(self.orbits.len());
        for &TimeNode { time, weight } in nodes {
            let kernel = self.kernel(&Displacement::at(&self.walk, time));
            let likelihood = |from: &KernelRows, to: &Point| -> f64 {
                (0..self.walk.dim).map(|axis| kernel[from[axis] + to[axis] as usize]).product()
            };
            for (column, orbit) in self.orbits.iter().enumerate() {
                let surplus = |from: &KernelRows| orbit.iter().map(|to| likelihood(from, to) - 1.0).sum::<f64>();
                for (row, from) in green.between.rows_mut().zip(&self.target_rows) {
                    row[column] += weight * surplus(from);
                }
                let starts = self.start_rows.iter().zip(&self.start_shares);
                green.from_start[column] += weight * starts.map(|(from, share)| share * surplus(from)).sum::<f64>();
            }
        }
        green
    }

    /// The equilibrium that was taken out adds 1/σ to every entry, which the Sherman-Morrison formula puts back.
    fn denominator(&self, sigma: Complex64, solution: &[Complex64]) -> Complex64 {
        sigma + solution.iter().zip(&self.orbits).map(|(y, orbit)| y * orbit.len() as f64).sum::<Complex64>()
    }
}
