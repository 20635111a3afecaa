//! Sharing resources when a step's bias is small. Rates are in units of the gross rate.

use super::quantity::{Quantity, Unit};

/// The bias.
pub const BIAS: Quantity = Quantity { name: "bias", unit: Unit::Pure, range: (1e-9, 1.0) };
/// A carrier's capacity, or a chain's length.
pub const SIZE: Quantity = Quantity { name: "n", unit: Unit::Count, range: (1.0, 1e15) };
/// The share of a compartment that is membrane.
pub const AREA: Quantity = Quantity { name: "area", unit: Unit::Pure, range: (1e-12, 1e6) };
/// The rate of the driven reaction.
pub const ALPHA: Quantity = Quantity { name: "alpha", unit: Unit::Pure, range: (1e-15, 1e15) };
/// The rate of its reverse.
pub const BETA: Quantity = Quantity { name: "beta", unit: Unit::Pure, range: (1e-15, 1e15) };

/// ln t, which is what one bias token is worth. At bias 1 that has no bound, so the nearest bias below stands in.
pub fn token(bias: f64) -> f64 {
    2.0 * bias.min(1.0 - f64::EPSILON).atanh()
}

/// The share of a balanced pool of free klona that one token can draw out.
pub fn free_availability(bias: f64) -> f64 {
    2.0 * bias / (1.0 + bias)
}

/// The mean load that unbounded carriers need before anything can be drawn.
pub fn unbounded_min_load(bias: f64) -> f64 {
    (1.0 - bias) / (2.0 * bias)
}

/// n − 2 load(n), by Langevin's function, which does not cancel as the sums would.
fn imbalance(bias: f64, capacity: f64) -> f64 {
    let langevin =
        |x: f64| if x < 1e-2 { x / 3.0 - x.powi(3) / 45.0 + 2.0 * x.powi(5) / 945.0 } else { 1.0 / x.tanh() - 1.0 / x };
    (capacity + 1.0) * langevin((capacity + 1.0) * token(bias) / 2.0) - langevin(token(bias) / 2.0)
}

/// The availability with carriers of some capacity.
pub fn bounded_availability(bias: f64, capacity: f64) -> f64 {
    imbalance(bias, capacity) / capacity
}

/// The availability with isobaric compartments.
pub fn isobaric_availability(bias: f64, capacity: f64, area: f64) -> f64 {
    let whole = 2.0 * area + 1.0;
    (imbalance(bias, capacity - 1.0) + bias * whole / (area + (area * area + bias * bias * whole).sqrt())) / capacity
}

/// The current for each monon through a ring of states 0 to `length`.
pub fn chain_current(bias: f64, length: f64, alpha: f64, beta: f64) -> f64 {
    let (p, q, worth) = ((1.0 + bias) / 2.0, (1.0 - bias) / 2.0, token(bias));
    let (r, rest) = ((-length * worth).exp(), -(-length * worth).exp_m1());
    // The denominator's terms, gathered by α and β so that neither part can cancel below zero.
    let (ahead, behind) = ((length - q * rest / bias).max(0.0), (p * rest / bias - length * r).max(0.0));
    bias * (alpha - beta * r) / (alpha * ahead + beta * behind + p - q * r)
}

/// The length above which the current is positive, and the whole length at which it is greatest. Needs β > α.
pub fn chain_lengths(bias: f64, alpha: f64, beta: f64) -> Result<(f64, f64), String> {
    if beta <= alpha {
        return Err("beta must be above alpha: otherwise the reaction needs no driving".into());
    }
    let (worth, gamma) = (token(bias), beta / alpha);
    let spread = worth * ((1.0 + bias) * gamma - (1.0 - bias)) / 2.0 * ((gamma - 1.0) / bias + 1.0 / alpha);
    let peak = 2.0 * ((spread.sqrt() + (spread + 4.0 * gamma).sqrt()) / 2.0).ln() / worth;
    let [below, above] = [peak.floor().max(1.0), peak.floor() + 1.0];
    let better =
        if chain_current(bias, below, alpha, beta) >= chain_current(bias, above, alpha, beta) { below } else { above };
    Ok((gamma.ln() / worth, better))
}

/// For each count n that a sequestration counter is likely to have: n, its probability, and that of its active state.
pub fn counter(bias: f64, alpha: f64, beta: f64) -> Vec<[f64; 3]> {
    let worth = token(bias);
    let (centre, reach) = ((beta / alpha).ln() / worth, (9.0 / worth.sqrt()) as i64 + 3);
    let logarithms = |n: f64| {
        let (first, states) =
            (-worth * ((n - centre).powi(2) + n) / 2.0, (-worth * (n.abs() + 1.0)).exp_m1() / (-worth).exp_m1());
        [n, first + worth * n.max(0.0) + states.ln(), first + worth * n]
    };
    let rows: Vec<[f64; 3]> = (-reach..=reach).map(|offset| logarithms(centre.round() + offset as f64)).collect();
    let peak = rows.iter().map(|row| row[1]).fold(f64::MIN, f64::max);
    let total: f64 = rows.iter().map(|row| (row[1] - peak).exp()).sum();
    rows.into_iter().map(|[n, all, active]| [n, (all - peak).exp() / total, (active - peak).exp() / total]).collect()
}

/// The share of the time that a sequestration counter lets its reaction happen.
pub fn active_fraction(bias: f64, alpha: f64, beta: f64) -> f64 {
    counter(bias, alpha, beta).iter().map(|row| row[2]).sum()
}
