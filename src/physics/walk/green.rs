//! What both solvers by integrals come to: a small dense system of the walk's Green's function on the absorbing set.

use faer::linalg::solvers::{PartialPivLu, Solve};
use faer::{Mat, c64};

use super::coordinate::Node;

/// How much time a walk that nothing absorbed would spend at each unknown of the absorbing set.
pub struct Green {
    /// Having started at each of those unknowns, by row.
    pub between: Vec<Vec<f64>>,
    /// Having started where the walk does.
    pub from_start: Vec<f64>,
}

/// A walk's [`Green`] function moment by moment, from which the whole distribution of its passage time follows.
pub trait Integrand {
    /// How many unknowns there are.
    fn unknowns(&self) -> usize;

    /// The time after which it is nothing.
    fn end_of_time(&self) -> f64;

    /// Its integral over some nodes.
    fn integrate(&self, nodes: &[Node]) -> Green;

    /// The survival's Laplace transform at σ is 1 − z·y over this. Here z is the transformed [`Green::from_start`], and
    /// y is the `solution` that the transformed [`Green::between`] takes to all ones.
    fn denominator(&self, sigma: c64, solution: &[c64]) -> c64;
}

/// A square matrix, ready to be solved with.
pub struct Factors(PartialPivLu<f64>);

impl Green {
    /// Nothing yet, for some unknowns.
    pub fn zero(unknowns: usize) -> Green {
        Green { between: vec![vec![0.0; unknowns]; unknowns], from_start: vec![0.0; unknowns] }
    }

    /// Its matrix times a vector.
    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.between.iter().map(|row| dot(row, vector)).collect()
    }
}

impl Factors {
    /// Those of a matrix that is given by rows.
    pub fn of(rows: &[Vec<f64>]) -> Factors {
        faer::set_global_parallelism(faer::Par::Seq);
        Factors(Mat::from_fn(rows.len(), rows.len(), |row, column| rows[row][column]).partial_piv_lu())
    }

    /// The vector that the matrix takes to a right-hand side.
    pub fn solve(&self, right: &[f64]) -> Vec<f64> {
        let solution = self.0.solve(Mat::from_fn(right.len(), 1, |row, _| right[row]));
        (0..right.len()).map(|row| solution[(row, 0)]).collect()
    }
}

/// The sum of the products of two vectors' entries.
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// Adds a multiple of some values to some sums.
pub fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += factor * value;
    }
}
