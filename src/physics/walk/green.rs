//! What both solvers by integrals come to: a small dense system of the walk's Green's function on the absorbing set.

use faer::Mat;
use faer::linalg::solvers::{PartialPivLu, Solve};

/// How much time a walk that nothing absorbed would spend at each unknown of the absorbing set.
pub struct Green {
    /// Having started at each of those unknowns, by row.
    pub between: Vec<Vec<f64>>,
    /// Having started where the walk does.
    pub from_start: Vec<f64>,
}

/// [`Green::between`], ready to be solved with.
pub struct Factors(PartialPivLu<f64>);

impl Green {
    /// Nothing yet, for some unknowns.
    pub fn zero(unknowns: usize) -> Green {
        Green { between: vec![vec![0.0; unknowns]; unknowns], from_start: vec![0.0; unknowns] }
    }

    /// Factorises its matrix.
    pub fn factors(&self) -> Factors {
        faer::set_global_parallelism(faer::Par::Seq);
        let size = self.between.len();
        Factors(Mat::from_fn(size, size, |row, column| self.between[row][column]).partial_piv_lu())
    }
}

impl Factors {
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
