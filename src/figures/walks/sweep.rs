//! The penalty against one parameter of a walk, with a curve for each setting of the others.

use std::collections::HashSet;
use std::hash::Hash;

use super::{colour_of, main_formulas};
use crate::figures::parameters::{self, Parameter};
use crate::figures::views::ViewSubject;
use crate::figures::{
    CaptionedFigure, Drawn, Families, Recipe, ViewFindings, ViewSettings, WalkProblem, colours, rough,
};
use crate::physics::quantity::{Quantity, USUAL_FIGURES, distinguishing_figures, figures, in_full};
use crate::physics::range::by_ratios;
use crate::physics::walk::formulas::{Accuracy, FormulaKind, formulas};
use crate::physics::walk::simulation::Goal;
use crate::physics::walk::sweep::{Sampling, SweepRow};
use crate::physics::walk::{self, Geometry, Start, Walk};
use crate::plot::{Axis, Figure, Series, Stroke};

/// A number of a walk that a sweep can vary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::figures) enum Variable {
    Distance,
    Width,
    Bias,
    Dim,
}

/// What a penalty is measured in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::figures) enum PenaltyScale {
    Steps,
    /// Multiples of its lower bound.
    Normalised,
}

/// A walk, and what was found of it.
pub struct SweptWalk {
    pub walk: Walk,
    /// Its result.
    pub row: SweepRow,
}

impl Variable {
    const ALL: [Variable; 4] = [Variable::Distance, Variable::Width, Variable::Bias, Variable::Dim];

    fn parameter(self) -> &'static Parameter {
        match self {
            Variable::Distance => &parameters::walk::DISTANCE,
            Variable::Width => &parameters::walk::WIDTH,
            Variable::Bias => &parameters::walk::BIAS,
            Variable::Dim => &parameters::walk::DIM,
        }
    }

    fn quantity(self) -> &'static Quantity {
        match self {
            Variable::Distance => &walk::DISTANCE,
            Variable::Width => &walk::WIDTH,
            Variable::Bias => &walk::BIAS,
            Variable::Dim => &walk::DIMENSION,
        }
    }

    fn of(self, walk: &Walk) -> f64 {
        match self {
            Variable::Distance => walk.distance as f64,
            Variable::Width => walk.width as f64,
            Variable::Bias => walk.bias,
            Variable::Dim => walk.dim as f64,
        }
    }

    /// A walk with this changed.
    fn set(self, walk: Walk, value: f64) -> Walk {
        match self {
            Variable::Distance => Walk { distance: value.round() as usize, ..walk },
            Variable::Width => Walk { width: value.round() as usize, ..walk },
            Variable::Bias => Walk { bias: value, ..walk },
            Variable::Dim => Walk { dim: value as usize, ..walk },
        }
    }

    /// The recessive walk has only two.
    fn belongs_to(self, geometry: Geometry) -> bool {
        geometry == Geometry::Simplex || matches!(self, Variable::Distance | Variable::Bias)
    }

    /// Its values when it runs along the axis, which are those that the solver is quick at.
    fn axis_values(self, dim: usize) -> Vec<f64> {
        match self {
            Variable::Distance => by_ratios(1.0, if dim > 2 { 100.0 } else { 1000.0 }, 13),
            Variable::Width => by_ratios(1.0, [100.0, 100.0, 30.0, 16.0][dim - 1], 11),
            Variable::Bias => by_ratios(1e-3, 1.0, 13),
            Variable::Dim => vec![1.0, 2.0, 3.0, 4.0],
        }
    }

    /// Its values when each has a curve.
    fn curve_values(self) -> &'static [f64] {
        match self {
            Variable::Distance | Variable::Width => &[1.0, 3.0, 10.0, 30.0],
            Variable::Bias => &[0.1, 0.01, 0.001],
            Variable::Dim => &[2.0, 3.0, 4.0],
        }
    }

    /// How many values it has among some walks.
    fn variety(self, swept: &[SweptWalk]) -> usize {
        distinct(swept.iter().map(|swept| self.of(&swept.walk).to_bits())).len()
    }
}

/// What runs along the axis.
fn against(settings: &ViewSettings) -> Variable {
    let chosen = settings.walk.against;
    if chosen.belongs_to(settings.walk.geometry) { chosen } else { Variable::Distance }
}

/// What differs from curve to curve, if there are several.
fn between_curves(settings: &ViewSettings) -> Option<Variable> {
    settings.walk.curves.filter(|&chosen| chosen != against(settings) && chosen.belongs_to(settings.walk.geometry))
}

/// The parameters that the sweep sets for itself, and those that the geometry has no use for.
pub(in crate::figures) fn unused(settings: &ViewSettings) -> Vec<&'static Parameter> {
    let mut unused = super::unused(settings);
    unused.push(against(settings).parameter());
    unused.extend(between_curves(settings).map(Variable::parameter));
    unused
}

fn walks(settings: &ViewSettings) -> Vec<Walk> {
    let walk = settings.walk.walk();
    let along = against(settings);
    let values = along.axis_values(walk.dim);
    let curves = match between_curves(settings) {
        Some(variable) => variable.curve_values().iter().map(|&value| variable.set(walk, value)).collect(),
        None => vec![walk],
    };
    let mut walks = Vec::new();
    for curve in curves {
        walks.extend(values.iter().map(|&value| along.set(curve, value)));
    }
    walks.dedup();
    walks
}

/// The mean time of each walk of the sweep.
pub(in crate::figures) fn problems(settings: &ViewSettings) -> Vec<WalkProblem> {
    walks(settings).into_iter().map(WalkProblem::Mean).collect()
}

/// The walks that have been solved so far.
pub(in crate::figures) fn draw(settings: &ViewSettings, findings: &ViewFindings) -> Drawn {
    let walks = walks(settings);
    let answered = walks.iter().filter(|walk| findings.mean(walk).is_some());
    let swept: Vec<SweptWalk> =
        answered.map(|&walk| SweptWalk { walk, row: SweepRow::solved(findings.known_mean(&walk)) }).collect();
    let along = against(settings);
    let scale = if settings.walk.geometry == Geometry::Simplex { settings.walk.scale } else { PenaltyScale::Steps };
    let figure = figure_along(&swept, along, scale);
    let meaning = trend(&swept, along, between_curves(settings));
    let formulas = swept.last().map(|last| main_formulas(&last.walk)).unwrap_or_default();
    let refused = swept.iter().filter(|swept| swept.row.mfpt.is_none()).count();
    let captioned = CaptionedFigure::new(figure, &formulas, meaning)
        .reading("solved", format!("{} of {}", swept.len() - refused, walks.len()));
    Ok(if refused > 0 { captioned.reading("too large for the solver", refused.to_string()) } else { captioned })
}

/// How the penalty changes along the first curve, and why.
fn trend(swept: &[SweptWalk], along: Variable, between_curves: Option<Variable>) -> String {
    let is_on_first_curve = |other: &&SweptWalk| {
        between_curves.is_none_or(|variable| variable.of(&other.walk) == variable.of(&swept[0].walk))
    };
    let penalty =
        |swept: &SweptWalk| Some((along.of(&swept.walk), PenaltyScale::Steps.penalty(&swept.walk, swept.row.mfpt?)));
    let points: Vec<_> = swept.iter().filter(is_on_first_curve).filter_map(penalty).collect();
    let [(from, first), (next, second), .., (to, last)] = points[..] else {
        return "The walks are being solved…".into();
    };
    if first == 0.0 && last == 0.0 {
        return "A lone computer has no one to wait for, so its penalty is 0 throughout.".into();
    }
    let cause = match along {
        Variable::Distance => "the computers drift apart on the way".into(),
        Variable::Width => "slack in how closely they must meet widens the gap".into(),
        Variable::Bias => {
            format!("for a small bias it goes as b^{}", figures((second / first).ln() / (next / from).ln(), 2))
                .replace('-', "−")
        }
        Variable::Dim => "each further computer is one more to wait for".into(),
    };
    let opening = match between_curves {
        Some(variable) => format!("With {} = {}, as", variable.parameter().symbol, rough(variable.of(&swept[0].walk))),
        None => "As".into(),
    };
    let symbol = along.parameter().symbol;
    let [from, to, first, last] = [from, to, first, last].map(rough);
    format!("{opening} {symbol} goes from {from} to {to} the penalty goes from {first} to {last} steps: {cause}.")
}

/// The figure of every combination of some parameters, along the one that has the most values.
pub fn figure(swept: &[SweptWalk], sampling: Option<Sampling>) -> Figure {
    let along = Variable::ALL.into_iter().rev().max_by_key(|variable| variable.variety(swept));
    let mut figure = figure_along(swept, along.unwrap_or(Variable::Distance), PenaltyScale::Steps);
    figure.typeset = true;
    let mut recipe = recipe("walk sweep", swept);
    if let Some(Sampling { goal, seed }) = sampling {
        recipe.parameter("method", "simulate");
        match goal {
            Goal::Steps(steps) => recipe.parameter("steps", &steps.to_string()),
            Goal::Precision(share) => recipe.parameter("precision", &in_full(share)),
        }
        recipe.parameter("seed", &seed.to_string());
        figure.caption.push("Error bars are one standard error.".into());
    }
    recipe.sign(&mut figure);
    figure
}

/// The flags that give some walks, which are every combination of their parameters. It follows from the walks alone,
/// so merged shards have the same one as the whole sweep.
pub(super) fn recipe(subcommand: &str, swept: &[SweptWalk]) -> Recipe {
    let geometry = swept.first().map_or(Geometry::Simplex, |first| first.walk.geometry);
    let mut recipe = Recipe::new(subcommand);
    recipe.parameter("geometry", if geometry == Geometry::Simplex { "simplex" } else { "recessive" });
    for variable in Variable::ALL.into_iter().rev().filter(|variable| variable.belongs_to(geometry)) {
        let bits = distinct(swept.iter().map(|swept| variable.of(&swept.walk).to_bits()));
        let values: Vec<f64> = bits.into_iter().map(f64::from_bits).collect();
        recipe.values(ViewSubject::Walk, variable.quantity(), &values);
    }
    if geometry == Geometry::Simplex {
        recipe.parameter("start", &distinct(swept.iter().map(|swept| swept.walk.start_name())).join(","));
    }
    recipe
}

/// Some things without their repeats, in the order in which they first come.
fn distinct<T: Clone + Eq + Hash>(things: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::new();
    things.filter(|thing| seen.insert(thing.clone())).collect()
}

fn figure_along(swept: &[SweptWalk], along: Variable, scale: PenaltyScale) -> Figure {
    let mut families = Families::default();
    for (SweptWalk { walk, row }, name) in swept.iter().zip(curve_names(swept, along)) {
        let curve = families.curve(name);
        curve.points.push((along.of(walk), row.mfpt.map_or(f64::NAN, |time| scale.penalty(walk, time))));
        if row.walker_steps.is_some() {
            curve.errors.push(row.stderr.unwrap_or(0.0));
        }
    }
    let mut series = families.series;
    if let [only] = &mut series[..] {
        only.colour = Some(if only.errors.is_empty() { colours::EXACT } else { colours::SIMULATED });
        series.extend(formula_curves(swept, along, scale));
    }
    let has_penalty = series.iter().flat_map(|series| &series.points).any(|&(_, penalty)| penalty > 0.0);
    let y = match scale {
        PenaltyScale::Steps => Axis { log: has_penalty, ..Axis::linear("penalty, in steps") },
        PenaltyScale::Normalised => Axis::linear("penalty over its lower bound"),
    };
    let name = along.parameter().name();
    let x = Axis { log: along != Variable::Dim, ..Axis::linear(name) };
    Figure::new(format!("Penalty against {name}"), x, y, series)
}

/// For each walk, the name of its curve: the values of whatever else differs among the walks.
fn curve_names(swept: &[SweptWalk], along: Variable) -> Vec<String> {
    let mut parts = vec![Vec::new(); swept.len()];
    for other in Variable::ALL.into_iter().filter(|&other| other != along && other.variety(swept) > 1) {
        let digits = distinguishing_figures(swept.iter().map(|swept| other.of(&swept.walk)), USUAL_FIGURES);
        for (parts, SweptWalk { walk, .. }) in parts.iter_mut().zip(swept) {
            parts.push(format!("{} {}", other.parameter().name(), figures(other.of(walk), digits)));
        }
    }
    if swept.iter().any(|other| other.walk.start != swept[0].walk.start) {
        for (parts, SweptWalk { walk, .. }) in parts.iter_mut().zip(swept) {
            parts.push(walk.start_name());
        }
    }
    parts.iter().map(|parts| if parts.is_empty() { "penalty".into() } else { parts.join(", ") }).collect()
}

/// The most telling bounds and estimates. Each covers only the walks for which it holds.
fn formula_curves(swept: &[SweptWalk], along: Variable, scale: PenaltyScale) -> Vec<Series> {
    let Some(last) = swept.last() else { return Vec::new() };
    let curve = |kind: FormulaKind| {
        let point = |SweptWalk { walk, .. }: &SweptWalk| Some((along.of(walk), scale.penalty(walk, kind.value(walk)?)));
        Series::new(kind.name(), Stroke::Dashed, swept.iter().filter_map(point)).coloured(colour_of(kind))
    };
    let kinds = formulas(&last.walk).into_iter().map(|formula| formula.kind);
    kinds
        .filter(|&kind| kind.standing() != Accuracy::Exact && kind != FormulaKind::FreeWalk)
        .take(3)
        .map(curve)
        .collect()
}

impl PenaltyScale {
    /// The penalty of a walk that takes some time.
    fn penalty(self, walk: &Walk, time: f64) -> f64 {
        let difference = time - walk.free_time();
        // Rounding must not pass for a penalty where there is none.
        let steps = if difference.abs() > 1e-9 * time { difference } else { 0.0 };
        match self {
            PenaltyScale::Steps => steps,
            PenaltyScale::Normalised => {
                let bound = FormulaKind::LowerBound.value(&Walk { start: Start::Reflective, ..*walk });
                steps / bound.map_or(1.0, |bound| bound - walk.free_time())
            }
        }
    }
}
