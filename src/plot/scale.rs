//! From values to places along an axis, and round values to label it with.

use super::Axis;

/// An axis with its ends settled.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    log: bool,
    /// The ends, as logarithms if the axis is logarithmic.
    ends: (f64, f64),
}

impl Scale {
    /// The scale that holds some values, with a share of its length to spare at each end.
    pub(super) fn of(axis: &Axis, values: impl Iterator<Item = f64>, margin: f64) -> Scale {
        let even = |value: f64| if axis.log { value.log10() } else { value };
        let found = values.map(even).filter(|value| value.is_finite()).fold(None, |ends: Option<(f64, f64)>, value| {
            Some(ends.map_or((value, value), |(low, high)| (low.min(value), high.max(value))))
        });
        let (low, high) = axis.range.map(|(low, high)| (even(low), even(high))).or(found).unwrap_or((0.0, 1.0));
        let spare = match high - low {
            length if length <= 1e-9 * high.abs() || length < 1e-300 => {
                if axis.log || high == 0.0 {
                    0.5
                } else {
                    high.abs() / 10.0
                }
            }
            length if axis.range.is_none() => length * margin,
            _ => 0.0,
        };
        Scale { log: axis.log, ends: (if low == 0.0 && !axis.log { low } else { low - spare }, high + spare) }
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
        let (low, high, most) = (self.ends.0, self.ends.1, most.max(2) as f64);
        let multiples = |low: f64, high: f64, least: f64| {
            let rough = ((high - low) / most).max(least);
            let step = [1.0, 2.0, 5.0, 10.0]
                .map(|factor| factor * 10f64.powf(rough.log10().floor()))
                .into_iter()
                .find(|&step| step >= rough)
                .unwrap_or(rough);
            ((low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64)
                .take(50)
                .map(move |count| count as f64 * step)
        };
        let values: Vec<f64> = match self.log {
            true if high - low >= 1.8 => multiples(low, high, 1.0).map(|power| 10f64.powf(power)).collect(),
            true => multiples(self.value(0.0), self.value(1.0), 0.0).collect(),
            false => multiples(low, high, 0.0).collect(),
        };
        let label = |value: f64| {
            let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
            (
                value,
                if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) {
                    format!("{}", rounded + 0.0)
                } else {
                    format!("{rounded:e}")
                },
            )
        };
        values.into_iter().map(label).collect()
    }
}
