//! Numbers with units and allowed ranges, as people type and read them.

/// Something that can be set, and the values that it may have.
#[derive(Clone, Copy, Debug)]
pub struct Quantity {
    /// What it is called.
    pub name: &'static str,
    /// What it is measured in.
    pub unit: Unit,
    /// The least and greatest values, in SI units.
    pub range: (f64, f64),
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

const PREFIXES: [(&str, f64); 14] = [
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
    ("μ", 1e-6),
    ("u", 1e-6),
    ("c", 1e-2),
];

/// The astronomical unit, in metres.
pub const AU: f64 = 1.495_978_707e11;

/// The light-year, in metres.
pub const LIGHT_YEAR: f64 = 9.460_730_472_580_8e15;

/// Units outside SI: each one's name, its SI unit, and its size in that.
const OTHER_UNITS: [(&str, &str, f64); 11] = [
    ("AU", "m", AU),
    ("au", "m", AU),
    ("ly", "m", LIGHT_YEAR),
    ("pc", "m", 3.085_677_581_491_367e16),
    ("Å", "m", 1e-10),
    ("g/cm³", "kg/m³", 1e3),
    ("g/ml", "kg/m³", 1e3),
    ("W/cm²", "W/m²", 1e4),
    ("/s", "Hz", 1.0),
    ("1/s", "Hz", 1.0),
    ("eV", "J", 1.602_176_634e-19),
];

impl Quantity {
    /// Reads a value such as `1e-3`, `10nm` or `2.7 AU`. Without a unit it is in SI.
    pub fn parse(&self, text: &str) -> Result<f64, String> {
        let text = text.trim();
        let ends = text.char_indices().map(|(at, c)| at + c.len_utf8()).take(64).collect::<Vec<_>>();
        let Some((number, unit)) =
            ends.into_iter().rev().find_map(|end| Some((text[..end].parse::<f64>().ok()?, text[end..].trim())))
        else {
            return Err(format!("`{text}` is not a number: {}", self.allowed()));
        };
        let unit = unit.replace('^', "").replace("m2", "m²").replace("m3", "m³");
        let size = match self.unit {
            _ if unit.is_empty() => Some(1.0),
            Unit::Si(si) => {
                let bases = OTHER_UNITS
                    .iter()
                    .filter(|(_, base, _)| *base == si)
                    .map(|&(name, _, size)| (name, size))
                    .chain([(si, 1.0)]);
                bases.into_iter().find_map(|(name, size)| {
                    PREFIXES
                        .iter()
                        .find(|(prefix, _)| unit.strip_suffix(name) == Some(prefix))
                        .map(|(_, factor)| factor * size)
                })
            }
            _ => None,
        };
        // Multiplying by a power of ten is not exact, and `10nm` should be the very number that `1e-8` is.
        let value =
            size.map(
                |size| if size == 1.0 { number } else { format!("{:.14e}", number * size).parse().unwrap_or(f64::NAN) },
            );
        self.check(value.ok_or_else(|| format!("`{unit}` is not a unit for this: {}", self.allowed()))?)
    }

    /// The value, if it is allowed.
    pub fn check(&self, value: f64) -> Result<f64, String> {
        let fits = (self.range.0..=self.range.1).contains(&value) && (self.unit != Unit::Count || value.fract() == 0.0);
        if fits { Ok(value) } else { Err(format!("{} is out of range: {}", number(value), self.allowed())) }
    }

    fn allowed(&self) -> String {
        match (self.unit, self.range) {
            (Unit::Pure, (least, most)) if least == f64::MIN_POSITIVE => {
                format!("{} must be in (0, {}]", self.name, number(most))
            }
            (unit, (least, most)) => {
                let (kind, si) = (
                    if unit == Unit::Count { "a whole number " } else { "" },
                    if let Unit::Si(si) = unit { si } else { "" },
                );
                format!("{} must be {kind}from {} to {} {si}", self.name, number(least), number(most)).trim_end().into()
            }
        }
    }

    /// A value with its unit, in a form that reads back.
    pub fn show(&self, value: f64) -> String {
        match self.unit {
            Unit::Count => format!("{value:.0}"),
            Unit::Pure => number(value),
            Unit::Si(unit) => with_unit(value, unit),
        }
    }
}

/// A number to four figures, with an exponent if it is very large or small.
pub fn number(value: f64) -> String {
    figures(value, 4)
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
    const YEAR: f64 = 31_557_600.0;
    let larger: &[(&str, f64, f64)] = match unit {
        "m" => &[("ly", LIGHT_YEAR, 0.1), ("AU", AU, 0.1), ("km", 1e3, 1.0)],
        "s" => &[("years", YEAR, 2.0), ("days", 86_400.0, 2.0), ("h", 3600.0, 2.0), ("s", 1.0, 1.0)],
        _ => &[],
    };
    if let Some((name, size, _)) = larger.iter().find(|(_, size, from)| value >= size * from) {
        return format!("{} {name}", number(value / size));
    }
    let takes_prefix = ["m", "s", "W", "Hz", "J"].contains(&unit);
    let prefix =
        PREFIXES[..11].iter().find(|(_, factor)| takes_prefix && (0.99995..999.95).contains(&(value / factor)));
    prefix.map_or_else(
        || format!("{} {unit}", number(value)),
        |(prefix, factor)| format!("{} {prefix}{unit}", number(value / factor)),
    )
}

/// `count` values from one to another, evenly spaced or in a constant ratio.
pub fn spaced(from: f64, to: f64, count: usize, logarithmic: bool) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |index| match index as f64 / (count - 1).max(1) as f64 {
        0.0 => from,
        1.0 => to,
        share if logarithmic => (from.ln() + share * (to / from).ln()).exp(),
        share => from + share * (to - from),
    })
}

/// Reads a value, a list `a,b,c`, or a range: `1..10` for whole numbers, `a..b:N` for N values, `a..b:Nlog` for ratios.
pub fn values(quantity: &Quantity, text: &str) -> Result<Vec<f64>, String> {
    const COUNT_LIMIT: usize = 100_000;
    let mut values = Vec::new();
    for piece in text.split(',') {
        let Some((from, rest)) = piece.split_once("..") else {
            values.push(quantity.parse(piece)?);
            continue;
        };
        let (to, count) = rest.split_once(':').map_or((rest, None), |(to, count)| (to, Some(count.trim())));
        let (from, to) = (quantity.parse(from)?, quantity.parse(to)?);
        let logarithmic = count.is_some_and(|count| count.ends_with("log"));
        let count = match count {
            Some(count) => count.trim_end_matches("log").parse().ok(),
            None => (quantity.unit == Unit::Count).then(|| (to - from).abs() as usize + 1),
        };
        let count = count.filter(|count| (1..=COUNT_LIMIT).contains(count) && (!logarithmic || from.min(to) > 0.0));
        let count = count.ok_or_else(|| {
            format!("`{piece}` is not a range: write FROM..TO:N, or FROM..TO:Nlog above 0, with N up to {COUNT_LIMIT}")
        })?;
        let tidy = |value: f64| {
            if quantity.unit == Unit::Count { value.round() } else { format!("{value:.12e}").parse().unwrap_or(value) }
        };
        values.extend(
            spaced(from, to, count, logarithmic).map(|value| tidy(value).clamp(quantity.range.0, quantity.range.1)),
        );
    }
    values.dedup();
    Ok(values)
}
