//! How much a machine's own gravity slows its clocks.

use super::quantity::{Quantity, Unit};

/// The most compact that a static body can be.
pub const MOST_COMPACT: f64 = 8.0 / 9.0;

/// The Schwarzschild radius over the radius. The range lets 8/9 be written in decimals.
pub const COMPACTNESS: Quantity = Quantity { name: "v-s", unit: Unit::Pure, least: 0.0, most: 0.8889 };
/// The inner radius over the outer.
pub const HOLLOW: Quantity = Quantity { name: "v-0", unit: Unit::Pure, least: 0.0, most: 1.0 };

/// A shell of uniform density.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shell {
    /// v_s: its Schwarzschild radius over its radius.
    pub compactness: f64,
    /// v₀: its inner radius over its outer.
    pub hollow: f64,
}

/// What is integrated inwards through a shell, or the slopes of that.
#[derive(Clone, Copy)]
struct Clocks {
    /// The rate of the clocks at this depth.
    rate: f64,
    /// What the mass outside it adds to the average rate.
    average: f64,
}

/// A compactness that the search for the best shell has tried.
#[derive(Clone, Copy)]
struct Trial {
    compactness: f64,
    worth: f64,
}

impl Shell {
    /// The shell of some compactness, in a space that would be as compact as `filled` if it were full.
    pub fn within(filled: f64, compactness: f64) -> Shell {
        Shell { compactness, hollow: (1.0 - compactness / filled).max(0.0).cbrt() }
    }

    /// f: the rate of its clocks, averaged over its mass and seen from far away.
    pub fn slowdown(self) -> f64 {
        self.slowdown_in(400)
    }

    fn slowdown_in(self, steps: u32) -> f64 {
        let v_s = self.compactness.min(MOST_COMPACT);
        let outside = (1.0 - v_s).sqrt();
        match self.hollow {
            1.0 => outside,
            // The closed form cancels badly here.
            0.0 if v_s < 1e-6 => 1.0 - 0.6 * v_s,
            0.0 => 3.0 / (16.0 * v_s) * ((1.0 + 6.0 * v_s) * outside - v_s.sqrt().asin() / v_s.sqrt()),
            hollow => thick_slowdown(v_s, hollow, steps),
        }
    }

    /// The shell whose slowdown times `rate` is greatest, where the rate grows at least as the root of the compactness.
    pub fn best(filled: f64, rate: impl Fn(f64) -> f64) -> Shell {
        // For such a rate a hollow pays only from 0.356 on, and the best is then never less compact than that.
        const SOLID_UP_TO: f64 = 0.3;
        const GOLDEN: f64 = 0.618_033_988_749_895;
        if filled <= SOLID_UP_TO {
            return Shell::within(filled, filled);
        }
        // The peak is flat, so a coarser integral finds it just as well.
        let trial = |compactness: f64| {
            let slowdown = Shell::within(filled, compactness).slowdown_in(40);
            Trial { compactness, worth: slowdown * rate(compactness) }
        };
        let mut low = SOLID_UP_TO;
        let mut high = filled.min(MOST_COMPACT);
        let fullest = trial(high);
        let mut left = trial(high - GOLDEN * (high - low));
        let mut right = trial(low + GOLDEN * (high - low));
        for _ in 0..27 {
            if left.worth > right.worth {
                high = right.compactness;
                right = left;
                left = trial(high - GOLDEN * (high - low));
            } else {
                low = left.compactness;
                left = right;
                right = trial(low + GOLDEN * (high - low));
            }
        }
        let best = if fullest.worth >= left.worth { fullest } else { left };
        Shell::within(filled, best.compactness)
    }
}

/// The slowdown of a shell that is neither solid nor thin, by some steps of the classical Runge-Kutta method.
fn thick_slowdown(v_s: f64, v_0: f64, steps: u32) -> f64 {
    let outside = (1.0 - v_s).sqrt();
    let thickness = 1.0 - v_0;
    let volume = 1.0 + v_0 + v_0 * v_0;
    // The slopes at a share z of the way out through the shell.
    let slopes = |z: f64, rate: f64| {
        let v = v_0 + z * thickness;
        let mass = z * (v * v + v * v_0 + v_0 * v_0) / volume;
        let pull = v_s * (thickness * mass * rate + 3.0 * v.powi(3) * (outside - rate) / volume);
        Clocks {
            rate: if v > 1e-100 { pull / (2.0 * v * (v - v_s * mass)) } else { 0.0 },
            average: -3.0 * v * v * rate / volume,
        }
    };
    let step = -1.0 / f64::from(steps);
    let mut clocks = Clocks { rate: outside, average: 0.0 };
    for layer in (1..=steps).rev() {
        let [outer, middle, inner] = [0.0, 0.5, 1.0].map(|part| (f64::from(layer) - part) / f64::from(steps));
        let a = slopes(outer, clocks.rate);
        let b = slopes(middle, clocks.rate + step / 2.0 * a.rate);
        let c = slopes(middle, clocks.rate + step / 2.0 * b.rate);
        let d = slopes(inner, clocks.rate + step * c.rate);
        clocks.rate += step / 6.0 * (a.rate + 2.0 * (b.rate + c.rate) + d.rate);
        clocks.average += step / 6.0 * (a.average + 2.0 * (b.average + c.average) + d.average);
    }
    clocks.average
}
