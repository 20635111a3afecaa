//! Numbers with units and allowed ranges, as people type and read them.

use super::units::{self, AU, LIGHT_YEAR};

/// Something that can be set, and the values that it may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    pub name: &'static str,
    pub unit: Unit,
    /// The least value, in SI units.
    pub least: f64,
    pub most: f64,
}

/// What a [`Quantity`] is measured in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// A whole number.
    Count,
    /// Any number.
    Pure,
    /// An SI unit, which may take a prefix.
    Si(&'static str),
}

/// The prefixes that values are shown with.
const SHOWN_PREFIXES: [(&str, f64); 11] = [
    ("", 1.0),
    ("k", 1e3),
    ("M", 1e6),
    ("G", 1e9),
    ("T", 1e12),
    ("P", 1e15),
    ("m", 1e-3),
    ("µ", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
    ("f", 1e-15),
];

/// The significant figures that are usually shown.
pub const USUAL_FIGURES: usize = 4;

/// With this many, any two numbers differ.
const ALL_FIGURES: usize = 17;

impl Quantity {
    /// Reads a value such as `1e-3`, `10nm` or `2.7 AU`. Without a unit it is in SI.
    pub fn parse(&self, text: &str) -> Result<f64, String> {
        const LONGEST_NUMBER: usize = 64;
        let text: String = text.trim().chars().map(units::plain_in_number).collect();
        let ends: Vec<usize> = text.char_indices().map(|(at, c)| at + c.len_utf8()).take(LONGEST_NUMBER).collect();
        let split_at = |end: usize| Some((text[..end].parse::<f64>().ok()?, text[end..].trim()));
        let Some((number, unit)) = ends.into_iter().rev().find_map(split_at) else {
            return Err(format!("`{text}` is not a number: {}", self.allowed()));
        };
        let size = match self.unit {
            _ if unit.is_empty() => Some(1.0),
            Unit::Si(si) => units::size(unit, si),
            Unit::Count | Unit::Pure => None,
        };
        match size {
            Some(1.0) => self.check(number),
            // Multiplying by a power of ten is not exact, and `10nm` should be the very number that `1e-8` is.
            Some(size) => self.check(format!("{:.14e}", number * size).parse().unwrap_or(f64::NAN)),
            None if unit.contains("..") => Err(format!("`{text}` is a range, but {} takes one value here", self.name)),
            None if unit.starts_with(|c: char| c.is_ascii_digit() || ".,".contains(c)) && !unit.contains('/') => {
                let form = format!("write it as in 0.5 or 1e6, in up to {LONGEST_NUMBER} characters");
                Err(format!("`{text}` is not a number: {form}; {}", self.allowed()))
            }
            None => Err(format!("`{unit}` is not a unit for this: {}", self.allowed())),
        }
    }

    /// The value, if it is allowed.
    pub fn check(&self, value: f64) -> Result<f64, String> {
        let fault = match self.unit {
            _ if !(self.least..=self.most).contains(&value) => "out of range",
            Unit::Count if value.fract() != 0.0 => "not whole",
            _ => return Ok(value),
        };
        Err(format!("{} is {fault}: {}", in_full(value), self.allowed()))
    }

    /// The nearest value that is in range.
    pub fn clamp(&self, value: f64) -> f64 {
        value.clamp(self.least, self.most)
    }

    fn allowed(&self) -> String {
        format!("{} must be {}", self.name, self.range())
    }

    /// The values that it may have, in words.
    pub fn range(&self) -> String {
        let least = number(self.least);
        let most = number(self.most);
        match self.unit {
            Unit::Pure if self.least == f64::MIN_POSITIVE => format!("in (0, {most}]"),
            Unit::Pure => format!("from {least} to {most}"),
            Unit::Count => format!("a whole number from {least} to {most}"),
            Unit::Si(si) => format!("from {least} to {most} {si}"),
        }
    }

    /// A value with its unit, in a form that reads back. It keeps the digits that were typed, but not rounding error.
    pub fn show(&self, value: f64) -> String {
        let count = own_figures(value).min(12);
        match self.unit {
            Unit::Count => format!("{value:.0}"),
            Unit::Pure => figures(value, own_figures(figures(value, count).parse().unwrap_or(value))),
            Unit::Si(unit) => figures_with_unit(value, count, unit),
        }
    }
}

/// The significant figures that it takes to write a number exactly, and at least the usual ones.
fn own_figures(value: f64) -> usize {
    let written = format!("{value:e}");
    written.chars().take_while(|&c| c != 'e').filter(char::is_ascii_digit).count().max(USUAL_FIGURES)
}

/// The fewest significant figures, from `least` on, with which values that differ are written differently.
pub fn distinguishing_figures(values: impl IntoIterator<Item = f64>, least: usize) -> usize {
    let mut values: Vec<f64> = values.into_iter().filter(|value| value.is_finite()).collect();
    values.sort_unstable_by(f64::total_cmp);
    values.dedup();
    let all_differ = |count: &usize| values.windows(2).all(|pair| figures(pair[0], *count) != figures(pair[1], *count));
    (least..ALL_FIGURES).find(all_differ).unwrap_or(ALL_FIGURES)
}

/// A number to four figures, with an exponent if it is very large or small.
pub fn number(value: f64) -> String {
    figures(value, USUAL_FIGURES)
}

/// A number with as many figures as it takes to be read back exactly.
pub fn in_full(value: f64) -> String {
    figures(value, own_figures(value))
}

/// A number to some significant figures.
pub fn figures(value: f64, count: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", count - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..10f64.powi(count as i32 + 1)).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// A value in an SI unit, with a prefix or in a larger unit where that reads better.
pub fn with_unit(value: f64, unit: &str) -> String {
    figures_with_unit(value, USUAL_FIGURES, unit)
}

/// A unit that large values are shown in.
struct LargerUnit {
    name: &'static str,
    size: f64,
    /// How many of it there must be.
    from: f64,
}

const LENGTHS: [LargerUnit; 3] = [
    LargerUnit { name: "ly", size: LIGHT_YEAR, from: 0.1 },
    LargerUnit { name: "AU", size: AU, from: 0.1 },
    LargerUnit { name: "km", size: 1e3, from: 1.0 },
];

const DURATIONS: [LargerUnit; 4] = [
    LargerUnit { name: "years", size: 31_557_600.0, from: 2.0 },
    LargerUnit { name: "days", size: 86_400.0, from: 2.0 },
    LargerUnit { name: "h", size: 3600.0, from: 2.0 },
    LargerUnit { name: "s", size: 1.0, from: 1.0 },
];

fn figures_with_unit(value: f64, count: usize, unit: &str) -> String {
    let larger_units: &[LargerUnit] = match unit {
        "m" => &LENGTHS,
        "s" => &DURATIONS,
        _ => &[],
    };
    if let Some(larger) = larger_units.iter().find(|larger| value >= larger.size * larger.from) {
        return format!("{} {}", figures(value / larger.size, count), larger.name);
    }
    let takes_prefix = ["m", "s", "W", "Hz", "J"].contains(&unit);
    match SHOWN_PREFIXES.iter().find(|(_, factor)| takes_prefix && (0.99995..999.95).contains(&(value / factor))) {
        Some((prefix, factor)) => format!("{} {prefix}{unit}", figures(value / factor, count)),
        None => format!("{} {unit}", figures(value, count)),
    }
}
