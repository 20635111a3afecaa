//! Lists and ranges of values.

use super::quantity::{Quantity, Unit, in_full};

/// The most values in one range.
const RANGE_LIMIT: usize = 100_000;

/// The most values in a list, with all its ranges.
const LIST_LIMIT: usize = 200_000;

/// Reads a value, a list `a,b,c`, or a range: `1..10` for whole numbers, `a..b:N` for N values, `a..b:Nlog` for ratios.
pub fn values(quantity: &Quantity, text: &str) -> Result<Vec<f64>, String> {
    let mut values = Vec::new();
    for piece in text.split(',') {
        let more = match piece.split_once("..") {
            Some((from, rest)) => range(quantity, piece, from, rest)?,
            None => vec![quantity.parse(piece)?],
        };
        for value in more {
            if values.last() != Some(&value) {
                values.push(value);
            }
        }
        if values.len() > LIST_LIMIT {
            return Err(format!("the list for {} has more than the limit of {LIST_LIMIT} values", quantity.name));
        }
    }
    Ok(values)
}

/// A short text that [`values`] reads as exactly some values.
pub fn written(quantity: &Quantity, list: &[f64]) -> String {
    if let [first, _, _, .., last] = *list {
        let ends = format!("{}..{}", in_full(first), in_full(last));
        let count = list.len();
        let ranges = [ends.clone(), format!("{ends}:{count}"), format!("{ends}:{count}log")];
        // Whole numbers in equal ratios repeat at first, so such a range may have been asked for more than it has.
        let longer = (count + 1..=4 * count).take(200).map(|count| format!("{ends}:{count}log"));
        let mut candidates = ranges.into_iter().chain(longer.filter(|_| quantity.unit == Unit::Count && count < 1000));
        if let Some(range) = candidates.find(|range| values(quantity, range).is_ok_and(|read| read == list)) {
            return range;
        }
    }
    list.iter().map(|&value| in_full(value)).collect::<Vec<_>>().join(",")
}

fn range(quantity: &Quantity, whole: &str, from: &str, rest: &str) -> Result<Vec<f64>, String> {
    let (to, spacing) = match rest.split_once(':') {
        Some((to, spacing)) => (to, Some(spacing.trim())),
        None => (rest, None),
    };
    let from = quantity.parse(from)?;
    let to = quantity.parse(to)?;
    let logarithmic = spacing.is_some_and(|spacing| spacing.ends_with("log"));
    let count = match spacing {
        Some(spacing) => {
            let count = spacing.trim_end_matches("log").trim().parse::<f64>().ok();
            count.filter(|count| *count >= 1.0 && count.fract() == 0.0).ok_or_else(|| {
                format!("`{whole}` is not a range: in FROM..TO:N or FROM..TO:Nlog, N is a whole number above 0")
            })?
        }
        None if quantity.unit == Unit::Count => (to - from).abs() + 1.0,
        None => {
            return Err(format!(
                "`{whole}` does not say how many values it has: write `{whole}:10` or `{whole}:10log`"
            ));
        }
    };
    if count > RANGE_LIMIT as f64 {
        return Err(format!("`{whole}` has {count} values, and the limit for a range is {RANGE_LIMIT}"));
    }
    if logarithmic && from.min(to) <= 0.0 {
        return Err(format!("`{whole}` goes by ratios, so both its ends must be above 0"));
    }
    let exact = if logarithmic { by_ratios(from, to, count as usize) } else { evenly(from, to, count as usize) };
    Ok(tidied(quantity, exact).into_iter().map(|value| quantity.clamp(value)).collect())
}

/// `count` values from one to another, evenly spaced.
pub fn evenly(from: f64, to: f64, count: usize) -> Vec<f64> {
    spaced(from, to, count, |share| from + share * (to - from))
}

/// `count` values from one to another, in a constant ratio.
pub fn by_ratios(from: f64, to: f64, count: usize) -> Vec<f64> {
    spaced(from, to, count, |share| (from.ln() + share * (to / from).ln()).exp())
}

/// The values at even shares of the way, with the ends exact.
fn spaced(from: f64, to: f64, count: usize, between: impl Fn(f64) -> f64) -> Vec<f64> {
    let value = |index: usize| match index as f64 / (count - 1).max(1) as f64 {
        0.0 => from,
        1.0 => to,
        share => between(share),
    };
    (0..count).map(value).collect()
}

/// Some values without the rounding error of their spacing, unless they lie so close that it would merge them.
fn tidied(quantity: &Quantity, exact: Vec<f64>) -> Vec<f64> {
    if quantity.unit == Unit::Count {
        return exact.into_iter().map(f64::round).collect();
    }
    let tidy: Vec<f64> = exact.iter().map(|&value| format!("{value:.12e}").parse().unwrap_or(value)).collect();
    let merges = exact.first() != exact.last() && tidy.windows(2).any(|pair| pair[0] == pair[1]);
    if merges { exact } else { tidy }
}
