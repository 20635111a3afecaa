//! The recessive walk. Its coordinates' sum drifts steadily, so the time follows from how far one leads when both are done.

use num_complex::Complex64;

use super::Walk;
use super::coordinate::{Displacement, TimeNode, end_of_time, time_nodes, weighted};
use super::green::{Green, Integrand};
use super::solver::{Excess, Moments, Size};
use crate::physics::matrix::{LuFactors, add_scaled, dot};

/// The largest lead that is followed, which takes a few seconds.
const LEAD_LIMIT: f64 = 5e5;

/// A round bias at which short walks keep within that.
pub const LEAST_BIAS: f64 = 1e-4;

/// How many knots each lead is interpolated through.
const ORDER: usize = 8;

/// What a walk's integrals are taken over.
pub struct Recessive {
    walk: Walk,
    /// The leads at which the equation is imposed: every one at first, then ever further apart.
    knots: Vec<usize>,
    /// One for each lead up to the last knot.
    interpolations: Vec<Interpolation>,
}

/// How a function's value at one lead follows from those at the nearest knots.
struct Interpolation {
    first_knot: usize,
    shares: [f64; ORDER],
}

fn longest_lead(walk: &Walk) -> f64 {
    40.0 / walk.bias + 8.0 * (2.0 * walk.distance as f64 / walk.bias).sqrt()
}

/// The higher moments and the tail of the distribution depend on rarer leads than the mean does.
fn longest_rare_lead(walk: &Walk) -> f64 {
    longest_lead(walk) + 20.0 / walk.bias
}

fn knots(longest: usize) -> Vec<usize> {
    let next = |&lead: &usize| (lead < longest).then(|| lead + (lead * 8 / 100).min(longest / 60).max(1));
    std::iter::successors(Some(0), next).collect()
}

/// By how much a walk is too large, if it is.
pub fn excess(walk: &Walk) -> Option<Excess> {
    Excess::of(longest_lead(walk), LEAD_LIMIT, "steps of lead")
}

/// The mean first-passage time.
pub fn solve(walk: &Walk) -> f64 {
    let recessive = Recessive::up_to(walk, longest_lead(walk));
    let green = recessive.integrate(&time_nodes(walk, recessive.reach()));
    let leads: Vec<f64> = recessive.knots.iter().map(|&lead| lead as f64).collect();
    let mean_lead = dot(&LuFactors::of(green.between).solve(&leads), &green.from_start);
    walk.free_time() + mean_lead / walk.bias
}

/// How large the integrals of a walk's distribution are.
pub fn size(walk: &Walk) -> Size {
    let longest = longest_rare_lead(walk);
    let unknowns = knots(longest.min(LEAD_LIMIT) as usize).len() as f64;
    // Only about a quarter of the nodes are late enough to reach most leads.
    let work_at_node = unknowns * longest * ORDER as f64 / 4.0;
    Size { unknowns, work_at_node, end_of_time: end_of_time(walk, longest + walk.distance as f64) }
}

/// The mean and the variance, from the first three terms of the Laplace transform's series.
pub fn moments(walk: &Walk) -> Moments {
    let recessive = Recessive::new(walk);
    let nodes = time_nodes(walk, recessive.reach());
    let zeroth = recessive.integrate(&nodes);
    let first = recessive.integrate(&weighted(&nodes, |time| -time));
    let second = recessive.integrate(&weighted(&nodes, |time| time * time / 2.0));
    let factors = LuFactors::of(zeroth.between);
    let cancelling = |terms: &[f64]| factors.solve(&terms.iter().map(|term| -term).collect::<Vec<_>>());

    let u0 = factors.solve(&vec![1.0; recessive.unknowns()]);
    let u1 = cancelling(&first.between.times(&u0));
    let mut terms = first.between.times(&u1);
    add_scaled(&mut terms, 1.0, &second.between.times(&u0));
    let u2 = cancelling(&terms);
    let mean = -dot(&zeroth.from_start, &u1) - dot(&first.from_start, &u0);
    let half_square = dot(&zeroth.from_start, &u2) + dot(&first.from_start, &u1) + dot(&second.from_start, &u0);
    Moments::from_square(mean, 2.0 * half_square)
}

impl Interpolation {
    /// By Lagrange's formula.
    fn at(lead: usize, knots: &[usize]) -> Interpolation {
        let above = knots.partition_point(|&knot| knot < lead);
        let first_knot = above.saturating_sub(ORDER / 2).min(knots.len() - ORDER);
        let near: [f64; ORDER] = std::array::from_fn(|index| knots[first_knot + index] as f64);
        let share = |own: f64| {
            let others = near.iter().filter(|&&other| other != own);
            others.map(|other| (lead as f64 - other) / (own - other)).product()
        };
        Interpolation { first_knot, shares: near.map(share) }
    }
}

impl Recessive {
    /// Those that serve for a walk's whole distribution.
    pub fn new(walk: &Walk) -> Recessive {
        Recessive::up_to(walk, longest_rare_lead(walk))
    }

    fn up_to(walk: &Walk, longest_lead: f64) -> Recessive {
        let knots = knots(longest_lead as usize);
        let interpolations = (0..=knots[knots.len() - 1]).map(|lead| Interpolation::at(lead, &knots)).collect();
        Recessive { walk: *walk, knots, interpolations }
    }

    fn last_knot(&self) -> usize {
        self.interpolations.len() - 1
    }

    /// The farthest that a coordinate has to go.
    fn reach(&self) -> f64 {
        (self.last_knot() + self.walk.distance) as f64
    }

    /// Adds a multiple of a function of the lead to each knot's sum, by that knot's share of it. The function is 0
    /// but for some `values` from a first lead on.
    fn gather(&self, sums: &mut [f64], factor: f64, first_lead: usize, values: &[f64]) {
        for (&value, Interpolation { first_knot, shares }) in
            values.iter().zip(self.interpolations.iter().skip(first_lead))
        {
            if value != 0.0 {
                add_scaled(&mut sums[*first_knot..], factor * value, shares);
            }
        }
    }
}

impl Integrand for Recessive {
    fn unknowns(&self) -> usize {
        self.knots.len()
    }

    fn end_of_time(&self) -> f64 {
        end_of_time(&self.walk, self.reach())
    }

    fn denominator(&self, sigma: Complex64, _: &[Complex64]) -> Complex64 {
        sigma
    }

    /// The integral, over some nodes, of the chance of being on either arm of the boundary at each lead.
    fn integrate(&self, nodes: &[TimeNode]) -> Green {
        let longest = self.last_knot() as i64;
        let distance = self.walk.distance as i64;
        let mut green = Green::zero(self.knots.len());
        // Going along one arm depends only on the difference of the leads, so it is gathered once, at the end.
        let mut along_arm = vec![0.0; 2 * self.last_knot() + 1];
        let mut from_start = vec![0.0; self.last_knot() + 1];
        for &TimeNode { time, weight } in nodes {
            let displacement = Displacement::at(&self.walk, time);
            let lowest = (*displacement.support.start()).max(-longest);
            let highest = *displacement.support.end();
            if displacement.support.contains(&0) {
                let chances = displacement.exactly(lowest..=highest.min(longest));
                let (behind, ahead) = chances.split_at(-lowest as usize);
                add_scaled(&mut along_arm[(longest + lowest) as usize..], weight * ahead[0], &chances);
                let mut to_other_arm = vec![0.0; self.knots.len()];
                self.gather(&mut to_other_arm, weight, 0, ahead);
                for (row, &knot) in green.between.rows_mut().zip(&self.knots) {
                    if knot <= behind.len() {
                        add_scaled(row, chances[behind.len() - knot], &to_other_arm);
                    }
                }
            }
            if displacement.support.contains(&distance) {
                let chances = displacement.exactly(distance..=highest.min(distance + longest));
                add_scaled(&mut from_start, weight * chances[0], &chances);
            }
        }
        // Early on, few leads have been reached, and the rest need not be looked at.
        let reached = along_arm.iter().position(|&chance| chance != 0.0).unwrap_or(along_arm.len());
        let unreached = along_arm.iter().rposition(|&chance| chance != 0.0).map_or(reached, |last| last + 1);
        for (row, &knot) in green.between.rows_mut().zip(&self.knots) {
            let lead_zero = self.last_knot() - knot;
            let first = reached.max(lead_zero);
            self.gather(row, 1.0, first - lead_zero, &along_arm[first..unreached.max(first)]);
        }
        self.gather(&mut green.from_start, 2.0, 0, &from_start);
        green
    }
}
