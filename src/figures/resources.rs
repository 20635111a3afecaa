//! Figures of resource sharing.

use super::Plate;
use crate::physics::quantity::{number, spaced};
use crate::physics::resources::{
    self, bounded_availability, free_availability, isobaric_availability, unbounded_min_load,
};
use crate::plot::{Axis, Figure, Series, Stroke};

/// Availability against bias, under each scheme.
pub fn availability(bias: f64, capacity: f64, area: f64) -> Plate {
    let least = bias.min(1e-4);
    let schemes: [(&str, &dyn Fn(f64) -> f64); 4] = [
        ("free", &free_availability),
        ("bounded", &|bias| bounded_availability(bias, capacity)),
        ("isobaric", &|bias| isobaric_availability(bias, capacity, area)),
        // Unbounded carriers have no balanced state. What compares is the one unit drawn against the load that must stay.
        ("unbounded", &|bias| 1.0 / (1.0 + unbounded_min_load(bias))),
    ];
    let curve = |(name, value): (&str, &dyn Fn(f64) -> f64)| {
        Series::new(
            name,
            if name == "unbounded" { Stroke::Dashed } else { Stroke::Line },
            spaced(least, 1.0, 200, true).map(|bias| (bias, value(bias))),
        )
    };
    let figure = Figure::new(
        "Availability",
        Axis::log("bias").between(least, 1.0),
        Axis::log("share that a token can draw"),
        schemes.map(curve).into(),
    );
    let formula = "free 1 − 1/t    bounded 1 − 2 load(n)/n    t = (1+b)/(1−b)";
    Plate::new(
        figure,
        formula,
        "A weak token draws little from a pool, unless the pool is kept in large or stiff containers.",
    )
    .reading("unbounded carriers need a mean load above", number(unbounded_min_load(bias)))
}

/// The current through a fixed chain, against its length.
pub fn chain(bias: f64, alpha: f64, beta: f64) -> Result<Plate, String> {
    let resources::ChainLengths { least, best } = resources::chain_lengths(bias, alpha, beta)?;
    let current = |length: f64| (length, resources::chain_current(bias, length, alpha, beta));
    let mut lengths: Vec<f64> = spaced((0.9 * least).max(1.0), 4.0 * best, 200, false).map(f64::round).collect();
    lengths.dedup();
    let series = vec![
        Series::new("current", Stroke::Line, lengths.into_iter().map(current)),
        Series::new("best", Stroke::Points, [current(best)]),
    ];
    let figure = Figure::new("A fixed chain", Axis::linear("length n"), Axis::linear("current"), series);
    let formula = "S = b(α − βr)/[n(α − βr) + p − qr + (pβ − qα)(1 − r)/b]    r = t^−n";
    Ok(Plate::new(
        figure,
        formula,
        "A chain saves up tokens to drive an uphill reaction. Too short and it slips; too long and it dawdles.",
    )
    .reading("forwards from n =", number(least))
    .reading("best n", format!("{best}"))
    .reading("current there", number(current(best).1)))
}

/// The steady state of a sequestration counter.
pub fn counter(bias: f64, alpha: f64, beta: f64) -> Plate {
    let rows = resources::counter(bias, alpha, beta);
    let active = rows.iter().map(|state| state.active).sum();
    let peak = rows.iter().map(|state| state.all).fold(0.0, f64::max);
    let likely: Vec<_> = rows.iter().filter(|state| state.all > 1e-4 * peak).collect();
    let curve = |name: &str, chance: fn(&resources::CounterState) -> f64| {
        let drawn = likely.iter().step_by(likely.len() / 200 + 1);
        Series::new(name, Stroke::Line, drawn.map(|state| (state.count, chance(state))))
    };
    let figure = Figure::new(
        "A sequestration counter",
        Axis::linear("count n"),
        Axis::linear("probability"),
        vec![curve("all states", |state| state.all), curve("active", |state| state.active)],
    );
    Plate::new(
        figure,
        "weight(n, j) = t^(n·n₀ − n(n+1)/2 + j)    n₀ = ln(β/α)/ln t",
        "The counter finds the length that it needs by itself, but is active only at j = n.",
    )
    .reading("n₀", number((beta / alpha).ln() / resources::token(bias)))
    .reading("active fraction", number(active))
}
