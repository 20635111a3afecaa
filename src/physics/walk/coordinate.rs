//! One coordinate by itself, and integrals over time.
//!
//! In continuous time the coordinates move independently and the mean time is the same. So the solvers need only the
//! law of one free coordinate's progress, which is the difference of two Poisson counts.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::Walk;

/// The terms of the Fourier series. The rest are below 1e-20.
const TERMS: usize = 32;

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
    angles: [f64; TERMS],
    amplitudes: [f64; TERMS],
}

impl Progress {
    /// At a time of the whole walk.
    pub fn at(walk: &Walk, time: f64) -> Progress {
        let own_time = time / walk.dim as f64;
        let (drift, radius) = (walk.bias * own_time, (9.0 * own_time.sqrt()).ceil() + 20.0);
        // A period of at least twice the number of terms keeps them distinct.
        let radius = radius.max(TERMS as f64);
        let size = 2.0 * radius + 1.0;
        let angles: [f64; TERMS] = std::array::from_fn(|term| TAU * (term + 1) as f64 / size);
        let amplitudes = angles.map(|angle| (-2.0 * own_time * (angle / 2.0).sin().powi(2)).exp());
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
        let phases = self.angles.map(|angle| (self.drift * angle.sin() - first as f64 * angle).sin_cos());
        let mut real: [f64; TERMS] = std::array::from_fn(|term| self.amplitudes[term] * phases[term].1);
        let mut imaginary: [f64; TERMS] = std::array::from_fn(|term| self.amplitudes[term] * phases[term].0);
        let (sines, cosines) = (self.angles.map(f64::sin), self.angles.map(f64::cos));
        for chance in &mut chances[(first - amounts.start()) as usize..=(last - amounts.start()) as usize] {
            let mut sums = [0.0; 4];
            for term in 0..TERMS {
                sums[term % 4] += real[term];
                (real[term], imaginary[term]) = (
                    real[term] * cosines[term] + imaginary[term] * sines[term],
                    imaginary[term] * cosines[term] - real[term] * sines[term],
                );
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
