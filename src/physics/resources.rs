//! Sharing resources when a step's bias is small. Rates are in units of the gross rate.

use super::quantity::{Quantity, Unit};

pub const BIAS: Quantity = Quantity { name: "bias", unit: Unit::Pure, least: 1e-9, most: 1.0 };
/// A carrier's capacity, or a chain's length.
pub const SIZE: Quantity = Quantity { name: "n", unit: Unit::Count, least: 1.0, most: 1e15 };
/// The share of a compartment that is membrane.
pub const AREA: Quantity = Quantity { name: "area", unit: Unit::Pure, least: 1e-12, most: 1e6 };
/// The rate of the driven reaction.
pub const ALPHA: Quantity = Quantity { name: "alpha", unit: Unit::Pure, least: 1e-15, most: 1e15 };
/// The rate of its reverse.
pub const BETA: Quantity = Quantity { name: "beta", unit: Unit::Pure, least: 1e-15, most: 1e15 };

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

/// Langevin's function, coth x − 1/x.
fn langevin(x: f64) -> f64 {
    if x < 1e-2 { x / 3.0 - x.powi(3) / 45.0 + 2.0 * x.powi(5) / 945.0 } else { 1.0 / x.tanh() - 1.0 / x }
}

/// n − 2 load(n), in a form that does not cancel as the sums would.
fn imbalance(bias: f64, capacity: f64) -> f64 {
    (capacity + 1.0) * langevin((capacity + 1.0) * token(bias) / 2.0) - langevin(token(bias) / 2.0)
}

/// The availability with carriers of some capacity.
pub fn bounded_availability(bias: f64, capacity: f64) -> f64 {
    imbalance(bias, capacity) / capacity
}

pub fn isobaric_availability(bias: f64, capacity: f64, area: f64) -> f64 {
    let whole = 2.0 * area + 1.0;
    (imbalance(bias, capacity - 1.0) + bias * whole / (area + (area * area + bias * bias * whole).sqrt())) / capacity
}

/// The current for each monon through a ring of states 0 to `length`.
pub fn chain_current(bias: f64, length: f64, alpha: f64, beta: f64) -> f64 {
    let p = (1.0 + bias) / 2.0;
    let q = (1.0 - bias) / 2.0;
    let exponent = -length * token(bias);
    let r = exponent.exp();
    let one_less_r = -exponent.exp_m1();
    // The denominator's terms, gathered by α and β so that neither part can cancel below zero.
    let ahead = (length - q * one_less_r / bias).max(0.0);
    let behind = (p * one_less_r / bias - length * r).max(0.0);
    bias * (alpha - beta * r) / (alpha * ahead + beta * behind + p - q * r)
}

/// The lengths of a chain that matter.
pub struct ChainLengths {
    /// Above this the current is positive.
    pub least: f64,
    /// The whole length at which it is greatest.
    pub best: f64,
}

/// Those for a reaction that needs driving, so that β > α.
pub fn chain_lengths(bias: f64, alpha: f64, beta: f64) -> Result<ChainLengths, String> {
    if beta <= alpha {
        return Err("beta must be above alpha: otherwise the reaction needs no driving".into());
    }
    let worth = token(bias);
    let gamma = beta / alpha;
    let spread = worth * ((1.0 + bias) * gamma - (1.0 - bias)) / 2.0 * ((gamma - 1.0) / bias + 1.0 / alpha);
    let peak = 2.0 * ((spread.sqrt() + (spread + 4.0 * gamma).sqrt()) / 2.0).ln() / worth;
    let below = peak.floor().max(1.0);
    let above = peak.floor() + 1.0;
    let current = |length: f64| chain_current(bias, length, alpha, beta);
    let best = if current(below) >= current(above) { below } else { above };
    Ok(ChainLengths { least: gamma.ln() / worth, best })
}

/// One count of a sequestration counter.
pub struct CounterState {
    /// The count, n.
    pub count: f64,
    /// The probability of that count.
    pub all: f64,
    /// The probability of its one active state.
    pub active: f64,
}

/// The steady state of a sequestration counter, over the counts that it is likely to have.
pub fn counter(bias: f64, alpha: f64, beta: f64) -> Vec<CounterState> {
    let worth = token(bias);
    let centre = (beta / alpha).ln() / worth;
    let reach = (9.0 / worth.sqrt()) as i64 + 3;
    // The weights would overflow, so they are held as logarithms until they have been scaled.
    let log_weights = |count: f64| {
        let first = -worth * ((count - centre).powi(2) + count) / 2.0;
        let states = (-worth * (count.abs() + 1.0)).exp_m1() / (-worth).exp_m1();
        CounterState { count, all: first + worth * count.max(0.0) + states.ln(), active: first + worth * count }
    };
    let mut states: Vec<_> = (-reach..=reach).map(|offset| log_weights(centre.round() + offset as f64)).collect();
    let peak = states.iter().map(|state| state.all).fold(f64::MIN, f64::max);
    let total: f64 = states.iter().map(|state| (state.all - peak).exp()).sum();
    for state in &mut states {
        state.all = (state.all - peak).exp() / total;
        state.active = (state.active - peak).exp() / total;
    }
    states
}

/// The share of the time that a sequestration counter lets its reaction happen.
pub fn active_fraction(bias: f64, alpha: f64, beta: f64) -> f64 {
    counter(bias, alpha, beta).iter().map(|state| state.active).sum()
}
