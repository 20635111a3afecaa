//! Closed forms, bounds and estimates for the mean first-passage time, each given only where it holds.

use std::f64::consts::PI;

use super::{Geometry, Start, Walk, continuum};

/// What a formula says of one walk.
#[derive(Clone, Debug)]
pub struct Formula {
    pub kind: FormulaKind,
    /// How it is written, with p = (1 + b)/2.
    pub text: &'static str,
    pub value: f64,
}

/// The kinds of [`Formula`]. A walk has at most one of each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FormulaKind {
    /// The exact time.
    ClosedForm,
    /// The sum of the times to cross each layer.
    LowerBound,
    /// A recurrence over the layers.
    UpperBound,
    /// The lower bound of a continuous walk.
    ContinuousBound,
    /// The thesis's fit for two dimensions.
    EmpiricalFit,
    /// The time to erase the entropy that the constriction removes.
    ErasureEstimate,
    /// The order of magnitude for a narrow constriction.
    QuasiSteadyEstimate,
    /// The exact time of the continuous recessive walk.
    Continuum,
    /// The thesis's fit for the recessive walk.
    EmpiricalLaw,
    /// The recessive walk where diffusion outruns the drift.
    SmallBsLaw,
    /// The recessive walk where the drift outruns diffusion.
    LargeBsLimit,
    /// The recessive walk if nothing had to wait.
    FreeWalk,
}

/// How a [`Formula`] stands to the true time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Accuracy {
    /// Equal to it.
    Exact,
    /// Never above it.
    Lower,
    /// Never below it.
    Upper,
    /// Near it, at best.
    Estimate,
}

impl FormulaKind {
    pub fn name(self) -> &'static str {
        match self {
            FormulaKind::ClosedForm => "closed form",
            FormulaKind::LowerBound => "lower bound",
            FormulaKind::UpperBound => "upper bound",
            FormulaKind::ContinuousBound => "continuous bound",
            FormulaKind::EmpiricalFit => "empirical fit",
            FormulaKind::ErasureEstimate => "erasure estimate",
            FormulaKind::QuasiSteadyEstimate => "quasi-steady estimate",
            FormulaKind::Continuum => "continuum",
            FormulaKind::EmpiricalLaw => "empirical law",
            FormulaKind::SmallBsLaw => "small-bs law",
            FormulaKind::LargeBsLimit => "large-bs limit",
            FormulaKind::FreeWalk => "free walk",
        }
    }

    /// How it stands to the true time.
    pub fn standing(self) -> Accuracy {
        match self {
            FormulaKind::ClosedForm => Accuracy::Exact,
            FormulaKind::LowerBound | FormulaKind::ContinuousBound | FormulaKind::FreeWalk => Accuracy::Lower,
            FormulaKind::UpperBound => Accuracy::Upper,
            _ => Accuracy::Estimate,
        }
    }

    /// Its value for a walk, if it applies to that.
    pub fn value(self, walk: &Walk) -> Option<f64> {
        formulas(walk).iter().find(|formula| formula.kind == self).map(|formula| formula.value)
    }

    fn written(self, text: &'static str, value: f64) -> Formula {
        Formula { kind: self, text, value }
    }
}

/// Every formula that applies to a walk, the most telling first.
pub fn formulas(walk: &Walk) -> Vec<Formula> {
    let mut found = match walk.geometry {
        Geometry::Recessive => recessive_formulas(walk),
        Geometry::Simplex if walk.dim == 1 => vec![FormulaKind::ClosedForm.written("τ = s/b", walk.free_time())],
        Geometry::Simplex => [closed_forms(walk), bounds(walk), estimates(walk)].concat(),
    };
    found.retain(|formula| formula.value.is_finite());
    found
}

/// The exact time, if a formula gives it.
pub(super) fn closed_form(walk: &Walk) -> Option<f64> {
    // The states of layer 1 are all alike, so there every start is the reflective one.
    let start = if walk.geometry == Geometry::Simplex && walk.layer() == 1 { Start::Reflective } else { walk.start };
    let time = match walk.geometry {
        Geometry::Recessive => return None,
        Geometry::Simplex if walk.dim == 1 => walk.free_time(),
        Geometry::Simplex => closed_forms(&Walk { start, ..*walk }).first()?.value,
    };
    time.is_finite().then_some(time)
}

/// A walk's numbers, under the letters that the formulas use.
struct Symbols {
    b: f64,
    p: f64,
    w: f64,
    s: f64,
    d: f64,
}

impl Symbols {
    fn of(walk: &Walk) -> Symbols {
        Symbols { b: walk.bias, p: walk.fall(), w: walk.width as f64, s: walk.distance as f64, d: walk.dim as f64 }
    }
}

fn recessive_formulas(walk: &Walk) -> Vec<Formula> {
    let Symbols { b, s, .. } = Symbols::of(walk);
    let text = "τ ≈ (2s/b)[1 + (4/3π) ∫ e^(−4bs sinh²(u/2)) sinh u/sinh(2u/3) du]";
    let mut found = vec![FormulaKind::Continuum.written(text, continuum::wedge(walk))];
    if b <= 0.1 && b * s >= 0.1 {
        let value = 2.0 * s / b + s.sqrt() / b.powf(1.5);
        found.push(FormulaKind::EmpiricalLaw.written("τ ≈ 2s/b + √s / b^1.5", value));
    }
    if b * s <= 0.01 {
        let value = 2.2 * s.powf(2.0 / 3.0) / b.powf(4.0 / 3.0);
        found.push(FormulaKind::SmallBsLaw.written("τ ≈ 2.2 s^(2/3) / b^(4/3)", value));
    }
    if b * s >= 10.0 {
        let value = 2.0 * s / b + 2.0 * (s / PI).sqrt() / b.powf(1.5);
        found.push(FormulaKind::LargeBsLimit.written("τ → 2s/b + 2√(s/π) / b^1.5", value));
    }
    found.push(FormulaKind::FreeWalk.written("τ ≥ 2s/b", 2.0 * s / b));
    found
}

fn closed_forms(walk: &Walk) -> Vec<Formula> {
    let Symbols { b, w, s, .. } = Symbols::of(walk);
    let is_downhill = b == 1.0 && walk.dim == 2;
    let (text, value) = match walk.start {
        Start::Reflective if s == 1.0 => ("τ₁(w) = Σₖ C(w+d−2−k, w−1)/C(w+d−2, w−1) · pᵏ/bᵏ⁺¹", one_layer(walk, w)),
        Start::Reflective if is_downhill => ("τ = s + s(s+1)/(2(s+w−1))", upper_bound(walk)),
        Start::Uniform if is_downhill => ("τ = s (1 + (3+s)/(2(w+s)))", s * (1.0 + (3.0 + s) / (2.0 * (w + s)))),
        _ => return Vec::new(),
    };
    vec![FormulaKind::ClosedForm.written(text, value)]
}

fn bounds(walk: &Walk) -> Vec<Formula> {
    let Symbols { b, w, s, d, .. } = Symbols::of(walk);
    let mut found = Vec::new();
    if matches!(walk.start, Start::Reflective | Start::Uniform | Start::Boundary) {
        let text = match walk.dim {
            2 => "τ ≥ s/b + (p/b²)(1/w + … + 1/(w+s−1))",
            _ => "τ ≥ τ₁(w) + … + τ₁(w+s−1)",
        };
        found.push(FormulaKind::LowerBound.written(text, layers(walk).map(|k| one_layer(walk, w + k)).sum()));
    }
    if walk.start == Start::Reflective {
        let text = match walk.dim {
            2 => "τ ≤ s/b + (p/b²) s(s+1)/(2(s+w−1))",
            _ => "τ ≤ U(s), U(k+1) = τ₁(w+k) + aU(k) + (1−a)kτ₁(1)",
        };
        found.push(FormulaKind::UpperBound.written(text, upper_bound(walk)));
    }
    if walk.start == Start::Reflective && walk.dim <= 3 {
        let second = (d - 1.0) / (2.0 * b * b) * (s / w).ln_1p();
        let third = (d - 2.0) * (1.0 / w - 1.0 / (w + s)) / (2.0 * b.powi(3));
        let text = "τ ≥ s/b + (d−1) ln(1 + s/w)/(2b²) + …";
        found.push(FormulaKind::ContinuousBound.written(text, s / b + second + third));
    }
    found
}

fn estimates(walk: &Walk) -> Vec<Formula> {
    let Symbols { b, p, w, s, d } = Symbols::of(walk);
    let mut found = Vec::new();
    if walk.start == Start::Uniform && walk.dim == 2 && b <= 0.1 {
        let harmonic: f64 = layers(walk).map(|k| 1.0 / (w + k)).sum();
        let value = s / b * (1.0 + p * (3.0 + s) / (w + s)) + 4.0 / 3.0 * harmonic * p / (b * b);
        found.push(FormulaKind::EmpiricalFit.written("τ ≈ (s/b)(1 + p(3+s)/(w+s)) + 4Hp/(3b²)", value));
    }
    let entropy: f64 = (0..walk.dim - 1).map(|k| (s / (w + k as f64)).ln_1p()).sum();
    let value = s / b + entropy / (2.0 * b * b);
    found.push(FormulaKind::ErasureEstimate.written("τ ≈ s/b + Σₖ ln(1 + s/(w+k))/(2b²)", value));
    if w * b <= 0.1 {
        let value = s / b + 1.0 / (b.powf(d) * w.powf(d - 1.0));
        found.push(FormulaKind::QuasiSteadyEstimate.written("τ ~ s/b + 1/(bᵈ wᵈ⁻¹)", value));
    }
    found
}

/// The layers that a walk has to cross, counted from 0 at the constriction.
fn layers(walk: &Walk) -> impl Iterator<Item = f64> {
    (0..walk.distance).map(|k| k as f64)
}

/// The exact time to cross one layer at a width, from the reflective start.
fn one_layer(walk: &Walk, width: f64) -> f64 {
    let Symbols { b, p, d, .. } = Symbols::of(walk);
    let mut term = 1.0 / b;
    let mut sum = term;
    for k in (0..walk.dim - 1).map(|k| k as f64) {
        term = term * (d - 1.0 - k) / (width + d - 2.0 - k) * p / b;
        sum += term;
    }
    sum
}

fn upper_bound(walk: &Walk) -> f64 {
    let Symbols { w, d, .. } = Symbols::of(walk);
    layers(walk).fold(0.0, |bound, k| {
        let stays = (w + k - 1.0) / (w + k + d - 2.0);
        one_layer(walk, w + k) + stays * bound + (1.0 - stays) * k * one_layer(walk, 1.0)
    })
}

/// For the recessive walk with no boundary: the mean distance past where the boundary would be, at a time.
pub fn mean_position(walk: &Walk, time: f64) -> f64 {
    (walk.bias * time - 2.0 * walk.distance as f64) / 2f64.sqrt() - (time / PI).sqrt()
}

/// The times that mark the course of the [`mean_position`].
pub struct Retreat {
    /// When it stops falling back.
    pub turns: f64,
    /// When it is back at its start.
    pub returns: f64,
    /// When it reaches 0, which is not the first-passage time.
    pub arrives: f64,
}

impl Retreat {
    /// Those of a recessive walk.
    pub fn of(walk: &Walk) -> Retreat {
        let Symbols { b, s, .. } = Symbols::of(walk);
        let unit = 1.0 / (PI * b * b);
        let arrives = walk.free_time() + unit * (1.0 + (1.0 + 4.0 * PI * b * s).sqrt());
        Retreat { turns: unit / 2.0, returns: 2.0 * unit, arrives }
    }
}
