//! The mean time of the continuous walk, in which each coordinate has drift b/d and diffusion 1/(2d).

use std::f64::consts::PI;

use super::quadrature::TimeInterval;
use super::{Geometry, Start, Walk};
use crate::physics::matrix::{LuFactors, Matrix};

/// The simplex's continuum is offered while the bias, times the larger of the width and the distance, is at most this.
const OFFERED_UP_TO: f64 = 6.0;

/// For which walks there is a [`mean`].
pub const WHERE_OFFERED: &str = "the continuum is offered for the recessive walk, for one dimension, and for two from \
                                 the uniform start while b·max(w, s) ≤ 6 and the solver can refine the lattice";

/// The mean first-passage time, where it is offered.
pub fn mean(walk: &Walk) -> Option<f64> {
    let time = match walk.geometry {
        Geometry::Recessive => wedge(walk),
        Geometry::Simplex if walk.dim == 1 => walk.free_time(),
        Geometry::Simplex => extrapolated(walk)?,
    };
    time.is_finite().then_some(time)
}

/// The recessive walk's, which the Kontorovich-Lebedev transform gives exactly.
pub fn wedge(walk: &Walk) -> f64 {
    let drift = walk.bias * walk.distance as f64;
    // Here cosh u = 1 + 20/(bs), and the integrand has fallen by e⁻⁴⁰.
    let end = 2.0 * (10f64.sqrt() / drift.sqrt()).asinh();
    let integrand =
        |u: f64| (-(2.0 * drift.sqrt() * (u / 2.0).sinh()).powi(2)).exp() * u.sinh() / (2.0 * u / 3.0).sinh();
    let nodes = TimeInterval { from: 0.0, width: end }.fine_nodes((end / 4.0).min(1.0));
    let integral: f64 = nodes.map(|node| node.weight * integrand(node.time)).sum();
    walk.free_time() * (1.0 + 4.0 / (3.0 * PI) * integral)
}

/// The simplex's, as the limit of ever finer lattices.
fn extrapolated(walk: &Walk) -> Option<f64> {
    const REFINEMENTS: [usize; 4] = [1, 2, 4, 8];
    // The error falls by these powers of the fineness. The corners of the absorbing line give the fraction.
    const POWERS: [f64; 4] = [0.0, 1.0, 4.0 / 3.0, 2.0];
    let Walk { bias, width, distance, .. } = *walk;
    if walk.dim != 2 || walk.start != Start::Uniform || bias * width.max(distance) as f64 > OFFERED_UP_TO {
        return None;
    }
    let coarsest = (16.0 / width as f64).max(4.0 / distance as f64).max(10.0 * bias).ceil() as usize;
    let fineness = REFINEMENTS.map(|refinement| refinement * coarsest);
    let lattices = fineness.map(|m| Walk { bias: bias / m as f64, width: m * width, distance: m * distance, ..*walk });
    if lattices.iter().any(|lattice| lattice.check_solvable().is_err()) {
        return None;
    }
    let mut times = Vec::new();
    for (lattice, m) in lattices.iter().zip(fineness) {
        times.push(lattice.solve().ok()? / (m * m) as f64);
    }
    let terms = REFINEMENTS.into_iter().flat_map(|refinement| POWERS.map(|power| (refinement as f64).powf(-power)));
    Some(LuFactors::of(Matrix::from_cells(POWERS.len(), terms)).solve(&times)[0])
}
