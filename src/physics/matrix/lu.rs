//! LU factorisation, by Gaussian elimination with partial pivoting.

use num_complex::{Complex64, ComplexFloat};
use pulp::{Simd, WithSimd};

use super::{Matrix, add_scaled, dot};

/// A square matrix, ready to be solved with. If it is singular, the solutions are not finite.
pub struct LuFactors<T = f64> {
    /// U is on and above the diagonal. L is below it, and its own diagonal is all ones.
    triangles: Matrix<T>,
    /// Which row of the original each row is.
    origins: Vec<usize>,
}

/// A real or complex number.
pub trait Scalar: ComplexFloat<Real = f64> {
    /// [`add_scaled`] for slices of one length, by vector instructions.
    fn add_scaled<S: Simd>(simd: S, sums: &mut [Self], factor: Self, values: &[Self]);
}

impl Scalar for f64 {
    #[inline(always)]
    fn add_scaled<S: Simd>(_: S, sums: &mut [f64], factor: f64, values: &[f64]) {
        add_scaled(sums, factor, values);
    }
}

impl Scalar for Complex64 {
    /// The compiler finds good instructions for real numbers, but not for these.
    #[inline(always)]
    fn add_scaled<S: Simd>(simd: S, sums: &mut [Complex64], factor: Complex64, values: &[Complex64]) {
        let (sums, last_sums) = S::as_mut_simd_c64s(sums);
        let (values, last_values) = S::as_simd_c64s(values);
        let factors = simd.splat_c64s(factor);
        for (sum, &value) in sums.iter_mut().zip(values) {
            *sum = simd.mul_add_e_c64s(factors, value, *sum);
        }
        add_scaled(last_sums, factor, last_values);
    }
}

impl<T: Scalar> LuFactors<T> {
    pub fn of(matrix: Matrix<T>) -> LuFactors<T> {
        pulp::Arch::new().dispatch(Factorising(matrix))
    }

    /// The column that the matrix takes to a right-hand side.
    pub fn solve(&self, right: &[T]) -> Vec<T> {
        let mut solution = Vec::with_capacity(right.len());
        for (row, &origin) in self.triangles.rows().zip(&self.origins) {
            solution.push(right[origin] - dot(row, &solution));
        }
        for index in (0..solution.len()).rev() {
            let row = self.triangles.row(index);
            let known = dot(&row[index + 1..], &solution[index + 1..]);
            solution[index] = (solution[index] - known) / row[index];
        }
        solution
    }
}

/// Work that is compiled once for each set of vector instructions.
struct Factorising<T>(Matrix<T>);

impl<T: Scalar> WithSimd for Factorising<T> {
    type Output = LuFactors<T>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> LuFactors<T> {
        let Factorising(mut matrix) = self;
        let size = matrix.width;
        let mut origins: Vec<usize> = (0..size).collect();
        for column in 0..size {
            let largest = largest_from_diagonal(&matrix, column);
            let (pivot_row, below) = matrix.cells[column * size..].split_at_mut(size);
            if largest > column {
                pivot_row.swap_with_slice(&mut below[(largest - column - 1) * size..][..size]);
                origins.swap(column, largest);
            }
            let reciprocal = pivot_row[column].recip();
            for row in below.chunks_exact_mut(size) {
                let multiple = row[column] * reciprocal;
                row[column] = multiple;
                T::add_scaled(simd, &mut row[column + 1..], -multiple, &pivot_row[column + 1..]);
            }
        }
        LuFactors { triangles: matrix, origins }
    }
}

/// The row, from the diagonal down, that has the largest cell of a column.
fn largest_from_diagonal<T: Scalar>(matrix: &Matrix<T>, column: usize) -> usize {
    let size = |row: usize| matrix.row(row)[column].l1_norm();
    (column..matrix.width).max_by(|&one, &other| size(one).total_cmp(&size(other))).unwrap_or(column)
}
