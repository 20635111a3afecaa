//! One coordinate by itself, and integrals over time.
//!
//! In continuous time the coordinates move independently and the mean time is the same. So the solvers need only the
//! law of one free coordinate's progress, which is the difference of two Poisson counts.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::Walk;

/// Terms of the Fourier series that are smaller than this are dropped.
const NEGLIGIBLE: f64 = 1e-20;
/// The terms are added up in this many separate sums, which the processor can do at once.
const LANES: usize = 4;

/// Each node of the time integrals, with its weight. `reach` is the farthest that a coordinate has to go.
pub fn times(walk: &Walk, reach: f64) -> impl Iterator<Item = (f64, f64)> + Clone {
    let (dim, bias) = (walk.dim as f64, walk.bias);
    let (spacing, end) =
        ((0.8 / (dim * bias * reach).sqrt()).min(0.2), dim * (2.0 * reach / bias + 100.0 / (bias * bias)));
    let node = move |index: u32| {
        let u = -3.5 + f64::from(index) * spacing;
        let time = (u - (-u).exp()).exp();
        (time, spacing * time * (1.0 + (-u).exp()))
    };
    (0..).map(node).take_while(move |&(time, _)| time <= end * (2.0 * spacing).exp())
}

/// How far a free coordinate has fallen at one moment.
pub struct Progress {
    /// Outside this, the probability is nothing.
    pub support: RangeInclusive<i64>,
    drift: f64,
    size: f64,
    angles: Vec<f64>,
    amplitudes: Vec<f64>,
}

impl Progress {
    /// At a time of the whole walk.
    pub fn at(walk: &Walk, time: f64) -> Progress {
        let own_time = time / walk.dim as f64;
        let (drift, radius) = (walk.bias * own_time, (9.0 * own_time.sqrt()).ceil() + 20.0);
        let size = 2.0 * radius + 1.0;
        let (angles, amplitudes) = (1..=radius as u64)
            .map(|term| TAU * term as f64 / size)
            .map(|angle| (angle, (-2.0 * own_time * (angle / 2.0).sin().powi(2)).exp()))
            .take_while(|&(_, amplitude)| amplitude > NEGLIGIBLE)
            .unzip();
        Progress {
            support: (drift.round() - radius) as i64..=(drift.round() + radius) as i64,
            drift,
            size,
            angles,
            amplitudes,
        }
    }

    /// The probability of each amount in a range.
    pub fn exactly(&self, amounts: RangeInclusive<i64>) -> Vec<f64> {
        let mut chances = vec![0.0; (amounts.end() - amounts.start() + 1).max(0) as usize];
        let (first, last) = (*amounts.start().max(self.support.start()), *amounts.end().min(self.support.end()));
        if first > last {
            return chances;
        }
        // Each term is a point on a circle that turns by its own angle from one amount to the next.
        let mut groups = vec![[[0.0; LANES]; 4]; self.angles.len().div_ceil(LANES)];
        for (term, (angle, amplitude)) in self.angles.iter().zip(&self.amplitudes).enumerate() {
            let [real, imaginary, sine, cosine] = groups[term / LANES].each_mut().map(|lanes| &mut lanes[term % LANES]);
            (*sine, *cosine) = angle.sin_cos();
            let phase = self.drift * *sine - first as f64 * angle;
            (*real, *imaginary) = (amplitude * phase.cos(), amplitude * phase.sin());
        }
        for chance in &mut chances[(first - amounts.start()) as usize..=(last - amounts.start()) as usize] {
            let mut sums = [0.0; LANES];
            for [real, imaginary, sine, cosine] in &mut groups {
                for lane in 0..LANES {
                    sums[lane] += real[lane];
                    (real[lane], imaginary[lane]) = (
                        real[lane] * cosine[lane] + imaginary[lane] * sine[lane],
                        imaginary[lane] * cosine[lane] - real[lane] * sine[lane],
                    );
                }
            }
            *chance = (1.0 + 2.0 * sums.iter().sum::<f64>()) / self.size;
        }
        chances
    }

    /// The probability of an amount or more.
    pub fn at_least(&self, amount: i64) -> f64 {
        let top = *self.support.end();
        if amount <= *self.support.start() || amount > top {
            return f64::from(amount <= top);
        }
        let (count, middle) = ((top - amount + 1) as f64, (top + amount) as f64 / 2.0);
        let term = |(angle, amplitude): (&f64, &f64)| {
            amplitude * (self.drift * angle.sin() - middle * angle).cos() * (count * angle / 2.0).sin()
                / (angle / 2.0).sin()
        };
        (count + 2.0 * self.angles.iter().zip(&self.amplitudes).map(term).sum::<f64>()) / self.size
    }
}
