//! The product of real matrices, in blocks that fit the cache and tiles that fit the registers.

use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::Matrix;

/// A tile's twelve vectors of sums leave four of sixteen registers for the factors.
const TILE_ROWS: usize = 4;
const TILE_VECTORS: usize = 3;

/// A block of the right factor takes about 200 kB. Its width is a whole number of tiles for any instruction set.
const BLOCK_HEIGHT: usize = 128;
const BLOCK_WIDTH: usize = 192;

/// One row of a tile.
type Vectors<S> = [<S as Simd>::f64s; TILE_VECTORS];

impl Matrix {
    /// Its product with another. Rows of that one beyond its own width are ignored.
    pub fn product(&self, right: &Matrix) -> Matrix {
        let mut product = Matrix::zero(self.height(), right.width);
        product.add_product(self, right);
        product
    }

    /// Adds the [product](Matrix::product) of two matrices to its bottom right corner.
    pub fn add_product(&mut self, left: &Matrix, right: &Matrix) {
        pulp::Arch::new().dispatch(Multiplying { sums: self, left, right });
    }
}

/// Work that is compiled once for each set of vector instructions. All that it calls must be inlined to share them.
struct Multiplying<'a> {
    sums: &'a mut Matrix,
    left: &'a Matrix,
    right: &'a Matrix,
}

impl WithSimd for Multiplying<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Multiplying { sums, left, right } = self;
        let height = left.height();
        let top = sums.height() - height;
        let margin = sums.width - right.width;
        let tile_width = TILE_VECTORS * S::F64_LANES;
        let mut packed = Vec::new();
        for columns in pieces(0..right.width, BLOCK_WIDTH) {
            for terms in pieces(0..left.width, BLOCK_HEIGHT) {
                pack(simd, &mut packed, right, terms.clone(), columns.clone());
                for rows in pieces(0..height, TILE_ROWS) {
                    // A short tile repeats its last row, and those sums are dropped.
                    let factors =
                        std::array::from_fn(|row| &left.row((rows.start + row).min(height - 1))[terms.clone()]);
                    for (strip, columns) in packed.chunks_exact(terms.len()).zip(pieces(columns.clone(), tile_width)) {
                        let tile = multiply_tile(simd, factors, strip);
                        for (row, vectors) in rows.clone().zip(&tile) {
                            add_vectors(simd, &mut sums.row_mut(top + row)[margin..][columns.clone()], vectors);
                        }
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn pieces(whole: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    let end = whole.end;
    whole.step_by(length).map(move |start| start..end.min(start + length))
}

/// Lays a block out as strips of a tile's width, in the order in which they are read. The last is padded with zeros.
#[inline(always)]
fn pack<S: Simd>(simd: S, packed: &mut Vec<Vectors<S>>, matrix: &Matrix, rows: Range<usize>, columns: Range<usize>) {
    let tile_width = TILE_VECTORS * S::F64_LANES;
    packed.clear();
    packed.resize(rows.len() * columns.len().div_ceil(tile_width), [simd.splat_f64s(0.0); TILE_VECTORS]);
    for (place, row) in rows.clone().enumerate() {
        for (strip, cells) in matrix.row(row)[columns.clone()].chunks(tile_width).enumerate() {
            let vectors = &mut packed[strip * rows.len() + place];
            let (whole, rest) = S::as_simd_f64s(cells);
            if let Some(&all) = whole.first_chunk() {
                *vectors = all;
                continue;
            }
            vectors[..whole.len()].copy_from_slice(whole);
            vectors[whole.len()] = simd.partial_load_f64s(rest);
        }
    }
}

#[inline(always)]
fn multiply_tile<S: Simd>(simd: S, rows: [&[f64]; TILE_ROWS], strip: &[Vectors<S>]) -> [Vectors<S>; TILE_ROWS] {
    let mut tile = [[simd.splat_f64s(0.0); TILE_VECTORS]; TILE_ROWS];
    let [first, second, third, fourth] = rows;
    for ((((vectors, &first), &second), &third), &fourth) in strip.iter().zip(first).zip(second).zip(third).zip(fourth)
    {
        add_multiple(simd, &mut tile[0], first, vectors);
        add_multiple(simd, &mut tile[1], second, vectors);
        add_multiple(simd, &mut tile[2], third, vectors);
        add_multiple(simd, &mut tile[3], fourth, vectors);
    }
    tile
}

#[inline(always)]
fn add_multiple<S: Simd>(simd: S, sums: &mut Vectors<S>, factor: f64, vectors: &Vectors<S>) {
    let factor = simd.splat_f64s(factor);
    sums[0] = simd.mul_add_e_f64s(factor, vectors[0], sums[0]);
    sums[1] = simd.mul_add_e_f64s(factor, vectors[1], sums[1]);
    sums[2] = simd.mul_add_e_f64s(factor, vectors[2], sums[2]);
}

/// There may be fewer sums than the vectors have lanes.
#[inline(always)]
fn add_vectors<S: Simd>(simd: S, sums: &mut [f64], vectors: &Vectors<S>) {
    let (whole, rest) = S::as_mut_simd_f64s(sums);
    for (sum, &vector) in whole.iter_mut().zip(vectors) {
        *sum = simd.add_f64s(*sum, vector);
    }
    if !rest.is_empty() {
        let sum = simd.add_f64s(simd.partial_load_f64s(rest), vectors[whole.len()]);
        simd.partial_store_f64s(rest, sum);
    }
}
