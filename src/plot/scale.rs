//! From values to places along an axis, and round values to label it with.

use super::{Axis, Point};

/// An axis with its ends settled.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    log: bool,
    /// The ends, as logarithms if the axis is logarithmic.
    ends: Span,
    is_zoomed: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Scales {
    pub x: Scale,
    pub y: Scale,
}

/// The values between two ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub least: f64,
    pub most: f64,
}

/// A round value on an axis.
#[derive(Clone, Debug)]
pub struct Tick {
    pub value: f64,
    pub label: String,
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

impl Span {
    /// The least span that holds every finite one of some values, if there is any.
    pub fn holding(values: impl IntoIterator<Item = f64>) -> Option<Span> {
        let alone =
            values.into_iter().filter(|value| value.is_finite()).map(|value| Span { least: value, most: value });
        alone.reduce(|all, next| Span { least: all.least.min(next.least), most: all.most.max(next.most) })
    }

    /// From one end to the other.
    pub fn length(self) -> f64 {
        self.most - self.least
    }

    /// How far along a value lies: 0 at the lower end and 1 at the upper.
    pub fn share(self, value: f64) -> f64 {
        (value - self.least) / self.length()
    }

    /// The inverse of [`Span::share`].
    pub fn at(self, share: f64) -> f64 {
        self.least + share * self.length()
    }
}

impl Scales {
    /// Whether a point has a place between them.
    pub(super) fn holds(self, (x, y): Point) -> bool {
        self.x.holds(x) && self.y.holds(y)
    }

    /// How far along each a point lies.
    pub fn shares(self, (x, y): Point) -> Point {
        (self.x.share(x), self.y.share(y))
    }
}

impl Scale {
    /// The scale that holds some values.
    pub(super) fn of(axis: &Axis, values: impl Iterator<Item = f64>, fit: Fit) -> Scale {
        let even = |value: f64| if axis.log { value.log10() } else { value };
        let fixed = axis.window.or(axis.range);
        let Span { least: low, most: high } = match fixed {
            Some(range) => Span { least: even(range.least), most: even(range.most) },
            None => Span::holding(values.map(even)).unwrap_or(Span { least: 0.0, most: 1.0 }),
        };
        let size = if axis.log { high.abs().max(1.0) } else { high.abs() };
        let is_a_point = high - low <= fit.resolution * size || high - low < 1e-300;
        let spare = match fixed {
            _ if is_a_point && (axis.log || high == 0.0) => 0.5,
            _ if is_a_point => high.abs() / 10.0,
            None => (high - low) * fit.margin,
            Some(_) => 0.0,
        };
        let least = if low == 0.0 && !axis.log { low } else { low - spare };
        Scale { log: axis.log, ends: Span { least, most: high + spare }, is_zoomed: axis.window.is_some() }
    }

    pub fn is_log(self) -> bool {
        self.log
    }

    /// Whether a value has a place on it.
    pub fn holds(self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.share(value))
    }

    /// Whether the user has chosen its ends.
    pub(super) fn is_zoomed(self) -> bool {
        self.is_zoomed
    }

    /// How far along a value lies: 0 at the start and 1 at the end. It is not finite for what a logarithm cannot show.
    pub fn share(self, value: f64) -> f64 {
        let even = if self.log { value.log10() } else { value };
        self.ends.share(even)
    }

    /// The inverse of [`Scale::share`].
    pub fn value(self, share: f64) -> f64 {
        let even = self.ends.at(share);
        if self.log { 10f64.powf(even) } else { even }
    }

    /// The values at its ends.
    pub fn span(self) -> Span {
        Span { least: self.value(0.0), most: self.value(1.0) }
    }

    /// At most about `most` round values on the axis.
    pub fn ticks(self, most: usize) -> Vec<Tick> {
        let most = most.max(2) as f64;
        if self.log {
            let step = round_step((self.ends.length() / most).max(1.0));
            let powers: Vec<Tick> = multiples(step, self.ends).map(|power| Tick::new(10f64.powf(power), 1)).collect();
            if powers.len() >= 2 || self.ends.length() >= 2.0 {
                return powers;
            }
            // With no two powers of ten on it, their doubles and fivefolds may do.
            let is_round = |value: &f64| format!("{value:.0e}").starts_with(['1', '2', '5']);
            let round: Vec<Tick> =
                self.minor_ticks().into_iter().filter(is_round).map(|value| Tick::new(value, 1)).collect();
            if round.len() >= 3 {
                return round;
            }
        }
        let span = if self.log { self.span() } else { self.ends };
        let step = round_step(span.length() / most);
        // Labels go down to the step's own digit, so that no two are alike however short the axis is.
        let digits = (span.least.abs().max(span.most.abs()) / step).log10().ceil() as usize + 2;
        multiples(step, span).map(|value| Tick::new(value, digits.min(17))).collect()
    }

    /// The whole multiples of each power of ten on a logarithmic axis, unless it is so long that they would crowd.
    pub(super) fn minor_ticks(self) -> Vec<f64> {
        const MOST_DECADES: f64 = 10.0;
        if !self.log || self.ends.length() > MOST_DECADES {
            return Vec::new();
        }
        let decades = Span { least: self.ends.least.floor(), ..self.ends };
        let multiples_of = |power: f64| (1..10).map(move |digit| f64::from(digit) * 10f64.powf(power));
        multiples(1.0, decades).flat_map(multiples_of).filter(|&value| self.holds(value)).collect()
    }
}

impl Tick {
    /// One at a value, labelled to some significant digits.
    pub fn new(value: f64, digits: usize) -> Tick {
        let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
        let is_moderate = rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs());
        // Adding 0 turns −0 into 0.
        let label = if is_moderate { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") };
        Tick { value, label }
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least some length.
fn round_step(length: f64) -> f64 {
    let power = 10f64.powf(length.log10().floor());
    [1.0, 2.0, 5.0, 10.0].map(|factor| factor * power).into_iter().find(|&step| step >= length).unwrap_or(length)
}

fn multiples(step: f64, span: Span) -> impl Iterator<Item = f64> {
    const SLACK: f64 = 1e-4;
    let counts = (span.least / step - SLACK).ceil() as i64..=(span.most / step + SLACK).floor() as i64;
    counts.take(50).map(move |count| count as f64 * step)
}
