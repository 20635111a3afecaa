//! Dense matrices: products, and solving by Gaussian elimination.

mod lu;
mod product;

use std::ops::Range;

use num_complex::ComplexFloat;

pub use lu::LuFactors;

/// Real or complex numbers, laid out by rows. It has at least one column, and may have no rows.
#[derive(Clone)]
pub struct Matrix<T = f64> {
    width: usize,
    cells: Vec<T>,
}

impl<T: ComplexFloat> Matrix<T> {
    pub fn zero(height: usize, width: usize) -> Matrix<T> {
        Matrix { width, cells: vec![T::zero(); height * width] }
    }

    /// The cells are given a row at a time.
    pub fn from_cells(width: usize, cells: impl IntoIterator<Item = T>) -> Matrix<T> {
        Matrix { width, cells: cells.into_iter().collect() }
    }

    pub fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.cells[row * self.width..][..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.cells[row * self.width..][..self.width]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        self.cells.chunks_exact(self.width)
    }

    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        self.cells.chunks_exact_mut(self.width)
    }

    pub fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        self.cells.extend(row);
    }

    /// A copy of the cells where some rows cross some columns.
    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Matrix<T> {
        let mut cells = Vec::with_capacity(rows.len() * columns.len());
        for row in rows {
            cells.extend_from_slice(&self.row(row)[columns.clone()]);
        }
        Matrix { width: columns.len(), cells }
    }

    /// Its product with a column.
    pub fn times(&self, column: &[T]) -> Vec<T> {
        self.rows().map(|row| dot(row, column)).collect()
    }

    /// Adds the product of a row with it to some sums. The longer of the sums and its own rows is cut short.
    pub fn add_weighted_rows(&self, sums: &mut [T], weights: &[T]) {
        for (row, &weight) in self.rows().zip(weights) {
            add_scaled(sums, weight, row);
        }
    }
}

/// The scalar product, with no complex conjugate taken.
pub fn dot<T: ComplexFloat>(left: &[T], right: &[T]) -> T {
    left.iter().zip(right).fold(T::zero(), |sum, (&left, &right)| sum + left * right)
}

/// Adds a multiple of some values to some sums.
#[inline(always)]
pub fn add_scaled<T: ComplexFloat>(sums: &mut [T], factor: T, values: &[T]) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        *sum = *sum + factor * value;
    }
}
