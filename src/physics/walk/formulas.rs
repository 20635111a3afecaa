//! Closed forms, bounds and estimates for the mean first-passage time, each given only where it holds.

use std::f64::consts::PI;

use super::{Geometry, Start, Walk};

/// What a formula says of one walk.
#[derive(Clone, Debug)]
pub struct Formula {
    /// What it is called.
    pub name: &'static str,
    /// How it stands to the true time.
    pub standing: Standing,
    /// Its value.
    pub value: f64,
    /// How it is written, with p = (1 + b)/2.
    pub text: &'static str,
}

/// How a [`Formula`] stands to the true time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// Equal to it.
    Exact,
    /// Never above it.
    Lower,
    /// Never below it.
    Upper,
    /// Near it, at best.
    Estimate,
}

/// The exact time to cross one layer at a width, from the reflective start.
fn one_layer(walk: &Walk, width: f64) -> f64 {
    let dim = walk.dim as f64;
    let next = |term: f64, k: f64| term * (dim - 1.0 - k) / (width + dim - 2.0 - k) * walk.fall() / walk.bias;
    (0..walk.dim - 1)
        .fold((1.0 / walk.bias, 1.0 / walk.bias), |(sum, term), k| (sum + next(term, k as f64), next(term, k as f64)))
        .0
}

/// Every formula that applies to a walk, the most telling first.
pub fn formulas(walk: &Walk) -> Vec<Formula> {
    use Standing::{Estimate, Exact, Lower, Upper};
    let (b, p, w, s, d) = (walk.bias, walk.fall(), walk.width as f64, walk.distance as f64, walk.dim as f64);
    let mut found = Vec::new();
    let mut add = |applies: bool, name, standing, text, value: &dyn Fn() -> f64| {
        found.extend(
            applies
                .then(|| Formula { name, standing, value: value(), text })
                .filter(|formula| formula.value.is_finite()),
        );
    };
    if walk.geometry == Geometry::Recessive {
        add(b <= 0.1 && b * s >= 0.1, "empirical law", Estimate, "τ ≈ 2s/b + √s / b^1.5", &|| {
            2.0 * s / b + s.sqrt() / b.powf(1.5)
        });
        add(b * s <= 0.01, "small-bs law", Estimate, "τ ≈ 2.2 s^(2/3) / b^(4/3)", &|| {
            2.2 * s.powf(2.0 / 3.0) / b.powf(4.0 / 3.0)
        });
        add(b * s >= 10.0, "large-bs limit", Estimate, "τ → 2s/b + 2√(s/π) / b^1.5", &|| {
            2.0 * s / b + 2.0 * (s / PI).sqrt() / b.powf(1.5)
        });
        add(true, "free walk", Lower, "τ ≥ 2s/b", &|| 2.0 * s / b);
        return found;
    }
    if walk.dim == 1 {
        add(true, "closed form", Exact, "τ = s/b", &|| s / b);
        return found;
    }
    let layers = || (0..walk.distance).map(|k| k as f64);
    let upper = || {
        let stays = |k: f64| (w + k - 1.0) / (w + k + d - 2.0);
        layers().fold(0.0, |bound, k| {
            one_layer(walk, w + k) + stays(k) * bound + (1.0 - stays(k)) * k * one_layer(walk, 1.0)
        })
    };
    let continuous = || {
        s / b + (d - 1.0) / (2.0 * b * b) * (s / w).ln_1p() + (d - 2.0) * (1.0 / w - 1.0 / (w + s)) / (2.0 * b.powi(3))
    };
    let erasure = || s / b + (0..walk.dim - 1).map(|k| (s / (w + k as f64)).ln_1p()).sum::<f64>() / (2.0 * b * b);
    let fit = || {
        s / b * (1.0 + p * (3.0 + s) / (w + s)) + 4.0 / 3.0 * layers().map(|k| 1.0 / (w + k)).sum::<f64>() * p / (b * b)
    };
    let (reflective, uniform, downhill) =
        (walk.start == Start::Reflective, walk.start == Start::Uniform, b == 1.0 && walk.dim == 2);
    add(
        reflective && s == 1.0,
        "closed form",
        Exact,
        "τ₁(w) = Σₖ C(w+d−2−k, w−1)/C(w+d−2, w−1) · pᵏ/bᵏ⁺¹",
        &|| one_layer(walk, w),
    );
    add(downhill && uniform, "closed form", Exact, "τ = s (1 + (3+s)/(2(w+s)))", &|| {
        s * (1.0 + (3.0 + s) / (2.0 * (w + s)))
    });
    add(downhill && reflective && s > 1.0, "closed form", Exact, "τ = s + s(s+1)/(2(s+w−1))", &upper);
    let text = if walk.dim == 2 {
        "τ ≥ s/b + (p/b²)(1/w + … + 1/(w+s−1))"
    } else {
        "τ ≥ τ₁(w) + … + τ₁(w+s−1)"
    };
    add(reflective || uniform || walk.start == Start::Boundary, "lower bound", Lower, text, &|| {
        layers().map(|k| one_layer(walk, w + k)).sum()
    });
    let text = if walk.dim == 2 {
        "τ ≤ s/b + (p/b²) s(s+1)/(2(s+w−1))"
    } else {
        "τ ≤ U(s), U(k+1) = τ₁(w+k) + aU(k) + (1−a)kτ₁(1)"
    };
    add(reflective, "upper bound", Upper, text, &upper);
    add(reflective && walk.dim <= 3, "continuous bound", Lower, "τ ≥ s/b + (d−1) ln(1 + s/w)/(2b²) + …", &continuous);
    add(
        uniform && walk.dim == 2 && b <= 0.1,
        "empirical fit",
        Estimate,
        "τ ≈ (s/b)(1 + p(3+s)/(w+s)) + 4Hp/(3b²)",
        &fit,
    );
    add(true, "erasure estimate", Estimate, "τ ≈ s/b + Σₖ ln(1 + s/(w+k))/(2b²)", &erasure);
    add(w * b <= 0.1, "quasi-steady estimate", Estimate, "τ ~ s/b + 1/(bᵈ wᵈ⁻¹)", &|| {
        s / b + 1.0 / (b.powf(d) * w.powf(d - 1.0))
    });
    found
}

/// For the recessive walk with no boundary: the mean distance past where the boundary would be, at a time.
pub fn mean_position(walk: &Walk, time: f64) -> f64 {
    (walk.bias * time - 2.0 * walk.distance as f64) / 2f64.sqrt() - (time / PI).sqrt()
}

/// When that mean position turns, is back at its start, and reaches 0. The last is not the first-passage time.
pub fn mean_position_times(walk: &Walk) -> [f64; 3] {
    let unit = 1.0 / (PI * walk.bias * walk.bias);
    [
        unit / 2.0,
        2.0 * unit,
        walk.free_time() + unit * (1.0 + (1.0 + 4.0 * PI * walk.bias * walk.distance as f64).sqrt()),
    ]
}
