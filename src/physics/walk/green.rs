//! What both solvers by integrals come to: a small dense system of the walk's Green's function on the absorbing set.

use num_complex::Complex64;

use super::coordinate::TimeNode;
use crate::physics::matrix::Matrix;

/// How much time a walk that nothing absorbed would spend at each unknown of the absorbing set.
pub struct Green {
    /// Having started at each of those unknowns, by row.
    pub between: Matrix,
    /// Having started where the walk does.
    pub from_start: Vec<f64>,
}

/// A walk's [`Green`] function moment by moment, from which the whole distribution of its passage time follows.
pub trait Integrand {
    fn unknowns(&self) -> usize;

    /// The time after which it is nothing.
    fn end_of_time(&self) -> f64;

    /// Its integral over some nodes.
    fn integrate(&self, nodes: &[TimeNode]) -> Green;

    /// The survival's Laplace transform at σ is 1 − z·y over this. Here z is the transformed [`Green::from_start`], and
    /// y is the `solution` that the transformed [`Green::between`] takes to all ones.
    fn denominator(&self, sigma: Complex64, solution: &[Complex64]) -> Complex64;
}

impl Green {
    pub fn zero(unknowns: usize) -> Green {
        Green { between: Matrix::zero(unknowns, unknowns), from_start: vec![0.0; unknowns] }
    }
}
