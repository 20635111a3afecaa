//! From values to places along an axis, and round values to label it with.

use super::Axis;

/// An axis with its ends settled.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    log: bool,
    /// The ends, as logarithms if the axis is logarithmic.
    ends: (f64, f64),
}

/// How an axis is fitted around its values.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    /// The share of its length to spare at each end.
    margin: f64,
    /// Values that differ by less than this share count as one.
    resolution: f64,
}

impl Fit {
    /// For values that were chosen, and are exact.
    pub(super) const PARAMETER: Fit = Fit { margin: 0.0, resolution: 1e-14 };
    /// For values that were worked out, whose rounding must not pass for a slope.
    pub(super) const RESULT: Fit = Fit { margin: 0.04, resolution: 1e-9 };
}

impl Scale {
    /// The scale that holds some values.
    pub(super) fn of(axis: &Axis, values: impl Iterator<Item = f64>, fit: Fit) -> Scale {
        let even = |value: f64| if axis.log { value.log10() } else { value };
        let found = values.map(even).filter(|value| value.is_finite()).fold(None, |ends: Option<(f64, f64)>, value| {
            Some(ends.map_or((value, value), |(low, high)| (low.min(value), high.max(value))))
        });
        let (low, high) = axis.range.map(|(low, high)| (even(low), even(high))).or(found).unwrap_or((0.0, 1.0));
        let size = if axis.log { high.abs().max(1.0) } else { high.abs() };
        let is_a_point = high - low <= fit.resolution * size || high - low < 1e-300;
        let spare = match axis.range {
            _ if is_a_point && (axis.log || high == 0.0) => 0.5,
            _ if is_a_point => high.abs() / 10.0,
            None => (high - low) * fit.margin,
            Some(_) => 0.0,
        };
        Scale { log: axis.log, ends: (if low == 0.0 && !axis.log { low } else { low - spare }, high + spare) }
    }

    /// Whether it is logarithmic.
    pub(super) fn is_log(self) -> bool {
        self.log
    }

    /// Whether a value has a place on it.
    pub(super) fn holds(self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.share(value))
    }

    /// Longer by a factor, at its far end.
    pub(super) fn stretched(self, factor: f64) -> Scale {
        Scale { ends: (self.ends.0, self.ends.0 + factor * (self.ends.1 - self.ends.0)), ..self }
    }

    /// How far along a value lies: 0 at the start and 1 at the end. It is not finite for what a logarithm cannot show.
    pub fn share(self, value: f64) -> f64 {
        (if self.log { value.log10() } else { value } - self.ends.0) / (self.ends.1 - self.ends.0)
    }

    /// The inverse of [`Scale::share`].
    pub fn value(self, share: f64) -> f64 {
        let even = self.ends.0 + share * (self.ends.1 - self.ends.0);
        if self.log { 10f64.powf(even) } else { even }
    }

    /// At most about `most` round values on the axis, each with its label.
    pub fn ticks(self, most: usize) -> Vec<(f64, String)> {
        let (low, high) = self.ends;
        let most = most.max(2) as f64;
        if self.log && high - low >= 1.8 {
            let powers = multiples(round_step(((high - low) / most).max(1.0)), low, high);
            return powers.map(|power| 10f64.powf(power)).map(|value| (value, label(value, 1))).collect();
        }
        let (low, high) = if self.log { (self.value(0.0), self.value(1.0)) } else { (low, high) };
        let step = round_step((high - low) / most);
        // Labels go down to the step's own digit, so that no two are alike however short the axis is.
        let digits = (low.abs().max(high.abs()) / step).log10().ceil() as usize + 2;
        multiples(step, low, high).map(|value| (value, label(value, digits.min(17)))).collect()
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least some length.
fn round_step(length: f64) -> f64 {
    let power = 10f64.powf(length.log10().floor());
    [1.0, 2.0, 5.0, 10.0].map(|factor| factor * power).into_iter().find(|&step| step >= length).unwrap_or(length)
}

fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    const SLACK: f64 = 1e-4;
    let counts = (low / step - SLACK).ceil() as i64..=(high / step + SLACK).floor() as i64;
    counts.take(50).map(move |count| count as f64 * step)
}

fn label(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}
