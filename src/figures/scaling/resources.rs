//! Sharing resources when a step's bias is small.

use super::{POINTS, curve};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, Findings, Settings};
use crate::physics::quantity::number;
use crate::physics::range::{by_ratios, evenly};
use crate::physics::resources::{
    self, ChainLengths, CounterState, bounded_availability, free_availability, isobaric_availability,
    unbounded_min_load,
};
use crate::plot::{Axis, Figure, Series, Stroke};

/// Availability against bias, under each scheme.
pub fn availability(settings: &Settings, _: &Findings) -> Drawn {
    let ScalingSettings { bias, capacity, area, .. } = settings.scaling;
    let least = bias.min(1e-4);
    let biases = by_ratios(least, 1.0, POINTS);
    let series = vec![
        curve("free", Stroke::Line, &biases, free_availability),
        curve("bounded", Stroke::Line, &biases, |bias| bounded_availability(bias, capacity)),
        curve("isobaric", Stroke::Line, &biases, |bias| isobaric_availability(bias, capacity, area)),
        // Unbounded carriers have no balanced state. What compares is the one unit drawn against the load that must stay.
        curve("unbounded", Stroke::Dashed, &biases, |bias| 1.0 / (1.0 + unbounded_min_load(bias))),
    ];
    let x = Axis::log("bias").between(least, 1.0);
    let figure = Figure::new("Availability", x, Axis::log("share that a token can draw"), series);
    let formulas = ["free 1 − 1/t", "bounded 1 − 2 load(n)/n", "t = (1+b)/(1−b)"];
    let meaning = "A weak token draws little from a pool, unless the pool is kept in large or stiff containers.";
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("unbounded carriers need a mean load above", number(unbounded_min_load(bias))))
}

/// The current through a fixed chain, against its length.
pub fn chain(settings: &Settings, _: &Findings) -> Drawn {
    let ScalingSettings { bias, alpha, beta, .. } = settings.scaling;
    let ChainLengths { least, best } = resources::chain_lengths(bias, alpha, beta)?;
    let current = |length: f64| resources::chain_current(bias, length, alpha, beta);
    let mut lengths: Vec<f64> =
        evenly((0.9 * least).max(1.0), 4.0 * best, POINTS).into_iter().map(f64::round).collect();
    lengths.dedup();
    let series =
        vec![curve("current", Stroke::Line, &lengths, current), curve("best", Stroke::Points, &[best], current)];
    let figure = Figure::new("A fixed chain", Axis::linear("length n"), Axis::linear("current"), series);
    let formulas = ["S = b(α − βr)/[n(α − βr) + p − qr + (pβ − qα)(1 − r)/b]", "r = t^−n"];
    let meaning =
        "A chain saves up tokens to drive an uphill reaction. Too short and it slips; too long and it dawdles.";
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("forwards from n =", number(least))
        .reading("best n", format!("{best}"))
        .reading("current there", number(current(best))))
}

/// The steady state of a sequestration counter.
pub fn counter(settings: &Settings, _: &Findings) -> Drawn {
    let ScalingSettings { bias, alpha, beta, .. } = settings.scaling;
    let states = resources::counter(bias, alpha, beta);
    let active = states.iter().map(|state| state.active).sum();
    let peak = states.iter().map(|state| state.all).fold(0.0, f64::max);
    let likely: Vec<&CounterState> = states.iter().filter(|state| state.all > 1e-4 * peak).collect();
    let chances = |name: &str, chance: fn(&CounterState) -> f64| {
        let drawn = likely.iter().step_by(likely.len() / POINTS + 1);
        Series::new(name, Stroke::Line, drawn.map(|state| (state.count, chance(state))))
    };
    let series = vec![chances("all states", |state| state.all), chances("active", |state| state.active)];
    let figure = Figure::new("A sequestration counter", Axis::linear("count n"), Axis::linear("probability"), series);
    let formulas = ["weight(n, j) = t^(n·n₀ − n(n+1)/2 + j)", "n₀ = ln(β/α)/ln t"];
    let meaning = "The counter finds the length that it needs by itself, but is active only at j = n.";
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("n₀", number((beta / alpha).ln() / resources::token(bias)))
        .reading("active fraction", number(active)))
}
