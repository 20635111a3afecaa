//! One coordinate by itself, and integrals over time.
//!
//! In continuous time the coordinates move independently and the mean time is the same. So the solvers need only the
//! law of one free coordinate's displacement, which is the difference of two Poisson counts.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::Walk;

/// Terms of the Fourier series that are smaller than this are dropped.
const NEGLIGIBLE: f64 = 1e-20;
/// The terms are added up in this many separate sums, which the processor can do at once.
const LANES: usize = 4;

/// One node of an integral over time.
#[derive(Clone, Copy)]
pub struct TimeNode {
    pub time: f64,
    /// What the integrand there is multiplied by.
    pub weight: f64,
}

/// The time after which nothing is left to integrate. `reach` is the farthest that a coordinate has to go.
pub fn end_of_time(walk: &Walk, reach: f64) -> f64 {
    walk.dim as f64 * (2.0 * reach / walk.bias + 100.0 / (walk.bias * walk.bias))
}

/// The nodes of an integral up to the [`end_of_time`].
pub fn time_nodes(walk: &Walk, reach: f64) -> Vec<TimeNode> {
    let spacing = (0.8 / (walk.dim as f64 * walk.bias * reach).sqrt()).min(0.2);
    let last = end_of_time(walk, reach) * (2.0 * spacing).exp();
    let node = move |index: u32| {
        let u = -3.5 + f64::from(index) * spacing;
        let time = (u - (-u).exp()).exp();
        TimeNode { time, weight: spacing * time * (1.0 + (-u).exp()) }
    };
    (0..).map(node).take_while(move |node| node.time <= last).collect()
}

/// The nodes that integrate a function times another `factor` of time.
pub fn weighted(nodes: &[TimeNode], factor: impl Fn(f64) -> f64) -> Vec<TimeNode> {
    nodes.iter().map(|node| TimeNode { weight: node.weight * factor(node.time), ..*node }).collect()
}

/// How far a free coordinate has fallen at one moment.
pub struct Displacement {
    /// Outside this, the probability is nothing.
    pub support: RangeInclusive<i64>,
    drift: f64,
    size: f64,
    terms: Vec<Term>,
}

/// One term of the Fourier series.
struct Term {
    angle: f64,
    amplitude: f64,
}

/// Some terms as points on circles, each of which turns by its own angle from one amount to the next.
#[derive(Clone, Default)]
struct Phasors {
    real: [f64; LANES],
    imaginary: [f64; LANES],
    sine: [f64; LANES],
    cosine: [f64; LANES],
}

impl Displacement {
    /// At a time of the whole walk.
    pub fn at(walk: &Walk, time: f64) -> Displacement {
        let own_time = time / walk.dim as f64;
        let drift = walk.bias * own_time;
        let radius = (9.0 * own_time.sqrt()).ceil() + 20.0;
        let size = 2.0 * radius + 1.0;
        let terms = (1..=radius as u64)
            .map(|term| TAU * term as f64 / size)
            .map(|angle| Term { angle, amplitude: (-2.0 * own_time * (angle / 2.0).sin().powi(2)).exp() })
            .take_while(|term| term.amplitude > NEGLIGIBLE)
            .collect();
        let support = (drift.round() - radius) as i64..=(drift.round() + radius) as i64;
        Displacement { support, drift, size, terms }
    }

    /// The probability of each amount in a range.
    pub fn exactly(&self, amounts: RangeInclusive<i64>) -> Vec<f64> {
        let mut chances = vec![0.0; (amounts.end() - amounts.start() + 1).max(0) as usize];
        let first = *amounts.start().max(self.support.start());
        let last = *amounts.end().min(self.support.end());
        if first > last {
            return chances;
        }
        let mut groups: Vec<Phasors> = self.terms.chunks(LANES).map(|terms| self.phasors(terms, first)).collect();
        for chance in &mut chances[(first - amounts.start()) as usize..=(last - amounts.start()) as usize] {
            let mut sums = [0.0; LANES];
            for Phasors { real, imaginary, sine, cosine } in &mut groups {
                for lane in 0..LANES {
                    sums[lane] += real[lane];
                    let turned = real[lane] * cosine[lane] + imaginary[lane] * sine[lane];
                    imaginary[lane] = imaginary[lane] * cosine[lane] - real[lane] * sine[lane];
                    real[lane] = turned;
                }
            }
            *chance = (1.0 + 2.0 * sums.iter().sum::<f64>()) / self.size;
        }
        chances
    }

    /// Where some terms stand at an amount.
    fn phasors(&self, terms: &[Term], amount: i64) -> Phasors {
        let mut phasors = Phasors::default();
        for (lane, Term { angle, amplitude }) in terms.iter().enumerate() {
            let (sine, cosine) = angle.sin_cos();
            let phase = self.drift * sine - amount as f64 * angle;
            phasors.sine[lane] = sine;
            phasors.cosine[lane] = cosine;
            phasors.real[lane] = amplitude * phase.cos();
            phasors.imaginary[lane] = amplitude * phase.sin();
        }
        phasors
    }

    /// The probability of an amount or more.
    pub fn at_least(&self, amount: i64) -> f64 {
        let top = *self.support.end();
        if amount > top {
            return 0.0;
        }
        if amount <= *self.support.start() {
            return 1.0;
        }
        let count = (top - amount + 1) as f64;
        let middle = (top + amount) as f64 / 2.0;
        let summed = |Term { angle, amplitude }: &Term| {
            let phase = self.drift * angle.sin() - middle * angle;
            amplitude * phase.cos() * (count * angle / 2.0).sin() / (angle / 2.0).sin()
        };
        (count + 2.0 * self.terms.iter().map(summed).sum::<f64>()) / self.size
    }
}
