//! Sharing resources when a step's bias is small.

use super::{POINTS, curve};
use crate::figures::settings::ScalingSettings;
use crate::figures::{CaptionedFigure, Drawn, ViewFindings, ViewSettings, percent, rough};
use crate::physics::quantity::number;
use crate::physics::range::{by_ratios, evenly};
use crate::physics::resources::{
    self, ChainLengths, CounterState, bounded_availability, free_availability, isobaric_availability,
    unbounded_min_load,
};
use crate::plot::{Axis, Figure, Series, Stroke};

/// Availability against bias, under each scheme.
pub fn availability(settings: &ViewSettings, _: &ViewFindings) -> Drawn {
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
    let x = Axis::log("bias b").between(least, 1.0);
    let figure = Figure::new("Availability", x, Axis::log("share drawn"), series);
    let formulas = ["free = 2b/(1+b)", "for small nb: bounded ≈ b(n+2)/3", "isobaric ≈ b(n/3 + 2/(3n) + 1/(2An))"];
    let [free, bounded, isobaric] =
        [free_availability(bias), bounded_availability(bias, capacity), isobaric_availability(bias, capacity, area)]
            .map(percent);
    let meaning = format!(
        "A token of bias {} draws {free} of a free pool, {bounded} from carriers that hold {capacity}, and {isobaric} from compartments at equal pressure.",
        rough(bias)
    );
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("unbounded carriers need a mean load above", number(unbounded_min_load(bias))))
}

/// The current through a fixed chain, against its length.
pub fn chain(settings: &ViewSettings, _: &ViewFindings) -> Drawn {
    let ScalingSettings { bias, alpha, beta, .. } = settings.scaling;
    let ChainLengths { least, best } = resources::chain_lengths(bias, alpha, beta)?;
    let current = |length: f64| resources::chain_current(bias, length, alpha, beta);
    let mut lengths: Vec<f64> =
        evenly((0.9 * least).max(1.0), 4.0 * best, POINTS).into_iter().map(f64::round).collect();
    lengths.dedup();
    let series =
        vec![curve("current", Stroke::Line, &lengths, current), curve("best", Stroke::Points, &[best], current)];
    let figure = Figure::new("A fixed chain", Axis::linear("length n"), Axis::linear("current S"), series);
    let formulas =
        ["S = b(α − βr)/[n(α − βr) + p − qr + (pβ − qα)(1 − r)/b]", "r = (q/p)ⁿ", "p = (1+b)/2", "q = (1−b)/2"];
    let meaning = format!(
        "To drive a reaction against odds of {} takes more than {} tokens of bias {}. A chain of {best} is best: a shorter one slips, and a longer one dawdles.",
        rough(beta / alpha),
        rough(least),
        rough(bias)
    );
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("forwards from n =", number(least))
        .reading("best n", format!("{best}"))
        .reading("current there", number(current(best))))
}

/// The steady state of a sequestration counter.
pub fn counter(settings: &ViewSettings, _: &ViewFindings) -> Drawn {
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
    let formulas = ["weight(n, j) = t^(n·n₀ − n(n+1)/2 + j)", "n₀ = ln(β/α)/ln t", "t = (1+b)/(1−b)"];
    let centre = (beta / alpha).ln() / resources::token(bias);
    let deviation = rough(resources::token(bias).sqrt().recip());
    let meaning = format!(
        "The counter settles by itself at about n = {} ± {deviation}. It can react only when its marker j is at n, which is {} of the time.",
        rough(centre),
        percent(active)
    );
    Ok(CaptionedFigure::new(figure, &formulas, meaning)
        .reading("n₀", number(centre))
        .reading("active fraction", number(active)))
}
