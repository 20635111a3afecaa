//! Figures of random walks.

use super::{Families, Plate};
use crate::physics::quantity::{USUAL_FIGURES, distinguishing_figures, figures, number, spaced};
use crate::physics::walk::crowd::{Crowd, Grid};
use crate::physics::walk::formulas::{FormulaKind, Retreat, Standing, formulas, mean_position};
use crate::physics::walk::simulation::{Estimate, Simulation};
use crate::physics::walk::sweep::Row;
use crate::physics::walk::{Geometry, Start, Walk};
use crate::plot::{Axis, Figure, Heat, Series, Stroke};

/// A parameter that a sweep can vary: its name, and its value in a walk.
pub type Varied = (&'static str, fn(&Walk) -> f64);

/// Every such parameter.
pub const VARIED: [Varied; 4] = [
    ("distance", |walk| walk.distance as f64),
    ("width", |walk| walk.width as f64),
    ("bias", |walk| walk.bias),
    ("dim", |walk| walk.dim as f64),
];

fn formula_of(walk: &Walk) -> String {
    formulas(walk).iter().take(2).map(|formula| formula.text).collect::<Vec<_>>().join("    ")
}

fn percent(share: f64) -> String {
    if share < 0.001 { "under 0.1%".into() } else { format!("{}%", figures(100.0 * share, 2)) }
}

fn with_time(plate: Plate, walk: &Walk, exact: Option<f64>) -> Plate {
    exact.into_iter().fold(plate, |plate, time| {
        plate.reading("exact τ", figures(time, 6)).reading("penalty", number(time - walk.free_time()))
    })
}

/// Walkers in phase space, or with `density` where they have been.
pub fn phase_space(crowd: &Crowd, exact: Option<f64>, density: bool) -> Plate {
    let walk = &crowd.walk;
    let Grid { least, side, cells } = crowd.grid;
    let (low, high) = (f64::from(least) - 0.5, f64::from(least + side * cells as i32) - 0.5);
    let (edge, layer, distance) = (walk.width as f64 - 1.0, f64::from(walk.layer()), walk.distance as f64);
    let (goal, start, across, meaning) = match (walk.geometry, walk.dim) {
        (Geometry::Recessive, _) => (
            vec![(low, 0.0), (0.0, 0.0), (0.0, low)],
            vec![(distance, distance)],
            "x₂",
            "Each computer may run on past the meeting point, but both must be past it at once.",
        ),
        (_, 1) => (
            vec![(edge, low), (edge, high)],
            vec![(layer, low), (layer, high)],
            "walker",
            "A lone computer has no one to wait for: it drifts at its bias, with no penalty.",
        ),
        (_, dim) => (
            vec![(0.0, edge), (edge, 0.0)],
            vec![(0.0, layer), (layer, 0.0)],
            if dim == 2 { "x₂" } else { "the other coordinates' sum" },
            "The walls narrow towards the meeting point, and entropy pushes the walkers back out.",
        ),
    };
    let mut series = vec![Series::new(
        "walkers",
        Stroke::Points,
        crowd.positions().filter(|_| !density).map(|(x, y)| (x.into(), y.into())),
    )];
    series.push(Series::new(
        "absorbs",
        if walk.width == 1 && walk.dim > 1 { Stroke::Points } else { Stroke::Line },
        goal,
    ));
    series.push(Series::new("start", if start.len() == 1 { Stroke::Points } else { Stroke::Dashed }, start));
    let title = if density { "Where walkers spend their time" } else { "Walkers in phase space" };
    let mut figure = Figure::new(
        title,
        Axis::linear("x₁: steps still to go").between(low, high),
        Axis::linear(across).between(low, high),
        series,
    );
    figure.heat =
        density.then(|| Heat { columns: cells, values: crowd.visits.iter().map(|&visits| visits as f64).collect() });
    if density && crowd.share_off_map() > 0.0 {
        figure = figure.noting(format!("{} of the time is spent off the plot", percent(crowd.share_off_map())));
    }
    with_time(Plate::new(figure, formula_of(walk), meaning), walk, exact)
        .reading("steps", crowd.steps.to_string())
        .reading("absorbed", crowd.absorbed.to_string())
}

/// The running estimate, with each of its earlier values and the steps that it took, between the bounds.
pub fn estimate(walk: &Walk, simulation: &Simulation, history: &[(f64, Estimate)], exact: Option<f64>) -> Plate {
    let (first, last) = history
        .first()
        .zip(history.last())
        .map_or((1e3, 1e6), |(first, last)| (first.0, (2.0 * last.0).max(10.0 * first.0)));
    let level = |name: &str, stroke, value: f64| Series::new(name, stroke, [(first, value), (last, value)]);
    let errors = history.iter().map(|(_, estimate)| 1.96 * estimate.error.unwrap_or(0.0)).collect();
    let mut series = vec![Series {
        errors,
        ..Series::new("estimate, 95%", Stroke::Line, history.iter().map(|(steps, estimate)| (*steps, estimate.mean)))
    }];
    series.extend(exact.map(|time| level("exact", Stroke::Line, time)));
    let all = formulas(walk);
    series.extend(
        all.iter()
            .filter(|formula| matches!(formula.kind, FormulaKind::LowerBound | FormulaKind::UpperBound))
            .map(|bound| level(bound.kind.name(), Stroke::Dashed, bound.value)),
    );
    let meaning = "Walkers restart when absorbed, so their current gives τ. Its error is taken across walkers.";
    let plate = Plate::new(
        Figure::new(
            "The estimate closes in",
            Axis::log("steps counted").between(first, last),
            Axis::linear("τ"),
            series,
        ),
        "τ ≈ T / mean(c)    error = τ sd(c) / (mean(c) √m)",
        meaning,
    );
    let plate = match simulation.estimate() {
        Some(Estimate { mean, error: Some(error) }) => {
            plate.reading("estimate", format!("{} ± {}", figures(mean, 6), figures(error, 2)))
        }
        _ if simulation.settled() < 1.0 => plate.reading("burn-in", format!("{:.0}%", simulation.settled() * 100.0)),
        _ => plate.reading("estimate", "too few absorbed yet"),
    };
    all.iter()
        .filter(|formula| formula.kind.standing() != Standing::Lower || formula.kind == FormulaKind::ContinuousBound)
        .filter(|formula| formula.kind.standing() != Standing::Upper)
        .fold(with_time(plate, walk, exact), |plate, formula| plate.reading(formula.kind.name(), number(formula.value)))
}

/// The distribution of passage times.
pub fn passage_times(crowd: &Crowd, exact: Option<f64>) -> Plate {
    let (walk, count) = (&crowd.walk, crowd.trips.len().max(1) as f64);
    let mean = crowd.trips.iter().sum::<u64>() as f64 / count;
    // Bins of even width hold as many odd times as even ones, which a walk's parity would otherwise show.
    let width = 2.0 * (3.5 * exact.unwrap_or(mean) / 80.0).ceil().max(1.0);
    let mut bins = [0.0; 40];
    let mut longer = 0.0;
    for &trip in &crowd.trips {
        match bins.get_mut((trip as f64 / width) as usize) {
            Some(bin) => *bin += 1.0 / count / width,
            None => longer += 1.0 / count,
        }
    }
    let steps = bins
        .iter()
        .enumerate()
        .flat_map(|(bin, &density)| [(bin as f64 * width, density), ((bin + 1) as f64 * width, density)]);
    let mut figure = Figure::new(
        "Passage times",
        Axis::linear("steps to be absorbed"),
        Axis::linear("probability"),
        vec![Series::new("trips", Stroke::Line, steps)],
    );
    if longer > 0.0 {
        figure = figure.noting(format!("{} of trips are too long for the plot", percent(longer)));
    }
    figure.landmarks =
        [(walk.free_time(), "free".into())].into_iter().chain(exact.map(|time| (time, "τ".into()))).collect();
    let plate = Plate::new(
        figure,
        formula_of(walk),
        "Most trips are shorter than the mean; a long tail of walkers that wandered off makes up for them.",
    );
    with_time(plate, walk, exact).reading("trips", crowd.trips.len().to_string()).reading("their mean", number(mean))
}

/// The recessive walk's mean position, were nothing absorbed.
pub fn retreat(walk: &Walk, exact: Option<f64>) -> Plate {
    let Retreat { turns, returns, arrives } = Retreat::of(walk);
    let curve = Series::new(
        "mean position",
        Stroke::Line,
        spaced(0.0, 1.2 * arrives, 200, false).map(|time| (time, mean_position(walk, time))),
    );
    let mut figure = Figure::new(
        "The slower computer's mean position",
        Axis::linear("steps"),
        Axis::linear("distance past the boundary"),
        vec![curve],
    );
    figure.landmarks = vec![(arrives, "t*".into()), (returns, "back".into()), (turns, "turns".into())];
    let plate = Plate::new(
        figure,
        "n(t) = −√2 s + μt − √(4Dt/π)    μ = b/√2    D = 1/4",
        "Spreading makes the slower of two retreat at first. It reaches 0 at t*, which is not τ.",
    );
    with_time(plate, walk, exact).reading("t*", number(arrives))
}

/// The penalty against one parameter, with a curve for each setting of the others. It may be `normalised` by its lower bound.
pub fn sweep(rows: &[(Walk, Row)], (name, value): Varied, normalised: bool) -> Plate {
    let lower = |walk: &Walk| FormulaKind::LowerBound.value(&Walk { start: Start::Reflective, ..*walk });
    let penalty = |walk: &Walk, time: Option<f64>| {
        let Some(time) = time else { return f64::NAN };
        // Rounding must not pass for a penalty where there is none.
        let penalty = Some(time - walk.free_time()).filter(|penalty| penalty.abs() > 1e-9 * time).unwrap_or(0.0);
        let bound = if normalised { lower(walk) } else { None };
        penalty / bound.map_or(1.0, |bound| bound - walk.free_time())
    };
    let others: Vec<(Varied, usize)> = VARIED
        .into_iter()
        .filter(|(other, value)| *other != name && rows.iter().any(|(walk, _)| value(walk) != value(&rows[0].0)))
        .map(|other| (other, distinguishing_figures(rows.iter().map(|(walk, _)| other.1(walk)), USUAL_FIGURES)))
        .collect();
    let starts_differ = rows.iter().any(|(walk, _)| walk.start != rows[0].0.start);
    let mut families = Families::default();
    for (walk, row) in rows {
        let settings = others.iter().map(|((other, value), count)| format!("{other} {}", figures(value(walk), *count)));
        let label = settings
            .chain(starts_differ.then(|| walk.start_name()))
            .reduce(|all, next| format!("{all}, {next}"))
            .unwrap_or("penalty".into());
        let curve = families.curve(label);
        curve.points.push((value(walk), penalty(walk, row.mfpt)));
        curve.errors.extend(row.walker_steps.map(|_| row.stderr.unwrap_or(0.0)));
    }
    let mut series = families.series;
    if let (Some((last, _)), 1) = (rows.last(), series.len()) {
        let mut telling = formulas(last);
        telling.retain(|formula| formula.kind.standing() != Standing::Exact && formula.kind != FormulaKind::FreeWalk);
        for formula in telling.iter().take(3) {
            // A formula's curve covers only the walks for which it holds.
            let point = |walk: &Walk| Some((value(walk), penalty(walk, Some(formula.kind.value(walk)?))));
            series.push(Series::new(
                formula.kind.name(),
                Stroke::Dashed,
                rows.iter().filter_map(|(walk, _)| point(walk)),
            ));
        }
    }
    let label = if normalised { "penalty over its lower bound" } else { "penalty, in steps" };
    let y = Axis {
        log: !normalised && series.iter().flat_map(|series| &series.points).any(|point| point.1 > 0.0),
        ..Axis::linear(label)
    };
    let figure =
        Figure::new(format!("Penalty against {name}"), Axis { log: name != "dim", ..Axis::linear(name) }, y, series);
    let meaning = match name {
        "distance" => "Starting further out costs more, as the computers drift apart on the way.",
        "width" => "Slack in how closely they must meet widens the constriction, and lowers the penalty.",
        "bias" => "As the bias falls, the penalty grows faster than the free time: as b^−d in a simplex.",
        _ => "Each further computer that must join multiplies the penalty by about 1/(wb).",
    };
    Plate::new(figure, rows.last().map(|(walk, _)| formula_of(walk)).unwrap_or_default(), meaning)
}
