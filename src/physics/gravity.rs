//! How much a machine's own gravity slows its clocks.

use super::quantity::{Quantity, Unit};

/// The most compact that a static body can be.
pub const MOST_COMPACT: f64 = 8.0 / 9.0;

/// The Schwarzschild radius over the radius. The range lets 8/9 be written in decimals.
pub const COMPACTNESS: Quantity = Quantity { name: "v-s", unit: Unit::Pure, range: (0.0, 0.8889) };
/// The inner radius over the outer.
pub const HOLLOW: Quantity = Quantity { name: "v-0", unit: Unit::Pure, range: (0.0, 1.0) };

/// A shell of uniform density.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shell {
    /// v_s: its Schwarzschild radius over its radius.
    pub compactness: f64,
    /// v₀: its inner radius over its outer.
    pub hollow: f64,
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
        let (v_s, v_0) = (self.compactness.min(MOST_COMPACT), self.hollow);
        let outside = (1.0 - v_s).sqrt();
        match v_0 {
            1.0 => return outside,
            // The closed form cancels badly here.
            0.0 if v_s < 1e-6 => return 1.0 - 0.6 * v_s,
            0.0 => return 3.0 / (16.0 * v_s) * ((1.0 + 6.0 * v_s) * outside - v_s.sqrt().asin() / v_s.sqrt()),
            _ => {}
        }
        let (thickness, volume) = (1.0 - v_0, 1.0 + v_0 + v_0 * v_0);
        // The slopes of the clock rate and of its average, at a share z of the way out through the shell.
        let slopes = |z: f64, clock: f64| {
            let v = v_0 + z * thickness;
            let mass = z * (v * v + v * v_0 + v_0 * v_0) / volume;
            let pull = v_s * (thickness * mass * clock + 3.0 * v.powi(3) * (outside - clock) / volume);
            (if v > 1e-100 { pull / (2.0 * v * (v - v_s * mass)) } else { 0.0 }, -3.0 * v * v * clock / volume)
        };
        let step = -1.0 / f64::from(steps);
        let inwards = |(clock, average): (f64, f64), outer: u32| {
            let [z, middle, inner] = [0.0, 0.5, 1.0].map(|part| (f64::from(outer) - part) / f64::from(steps));
            let a = slopes(z, clock);
            let b = slopes(middle, clock + step / 2.0 * a.0);
            let c = slopes(middle, clock + step / 2.0 * b.0);
            let d = slopes(inner, clock + step * c.0);
            (
                clock + step / 6.0 * (a.0 + 2.0 * (b.0 + c.0) + d.0),
                average + step / 6.0 * (a.1 + 2.0 * (b.1 + c.1) + d.1),
            )
        };
        (1..=steps).rev().fold((outside, 0.0), inwards).1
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
        let worth =
            |compactness: f64| (compactness, Shell::within(filled, compactness).slowdown_in(40) * rate(compactness));
        let (mut low, mut high) = (SOLID_UP_TO, filled.min(MOST_COMPACT));
        let fullest = worth(high);
        let (mut left, mut right) = (worth(high - GOLDEN * (high - low)), worth(low + GOLDEN * (high - low)));
        for _ in 0..27 {
            if left.1 > right.1 {
                (high, right) = (right.0, left);
                left = worth(high - GOLDEN * (high - low));
            } else {
                (low, left) = (left.0, right);
                right = worth(low + GOLDEN * (high - low));
            }
        }
        Shell::within(filled, if fullest.1 >= left.1 { fullest.0 } else { left.0 })
    }
}
