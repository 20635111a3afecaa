//! Stepping many walkers at once, with the widest instructions that the processor has.
//!
//! Each walker has a generator of its own, and all the arithmetic is on integers. So the result cannot depend on how
//! many lanes or threads there are.

use pulp::{Simd, WithSimd};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use super::{Geometry, Point, Walk};

/// The walkers in a [`Block`], which is a whole number of vectors for any instruction set.
pub const LANES: usize = 16;

/// A step changes a walker's level by one at most, so this many are taken unchecked while none is that near absorption.
const BURST: u64 = 8;

/// Some walkers, laid out by field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Block {
    /// The four words of each walker's xoshiro128+ generator.
    words: [[u32; LANES]; 4],
    coordinates: [[i32; LANES]; 4],
    /// What each walker's starts are drawn from.
    starts: [Xoshiro256PlusPlus; LANES],
    /// How often each has been absorbed.
    pub counts: [u64; LANES],
}

/// The draws below which each move ends: a fall then a rise of the first coordinate, and so on. The last takes the rest.
pub fn thresholds(walk: &Walk) -> [u32; 8] {
    std::array::from_fn(|direction| {
        let axis = (direction / 2) as f64;
        let within_axis = if direction % 2 == 0 { walk.fall() } else { 1.0 };
        ((axis + within_axis) / walk.dim as f64 * 2f64.powi(32)).round() as u32
    })
}

impl Block {
    /// Walkers at their starts, with generators from a source that each moves on.
    pub fn new(walk: &Walk, source: &mut Xoshiro256PlusPlus) -> Block {
        let words = [(); 4].map(|()| [(); LANES].map(|()| source.next_u32()));
        let mut starts = [(); LANES].map(|()| Xoshiro256PlusPlus::from_rng(source));
        let points: [Point; LANES] = std::array::from_fn(|lane| walk.draw_start(&mut starts[lane]));
        Block {
            words,
            coordinates: std::array::from_fn(|axis| points.map(|point| point[axis])),
            starts,
            counts: [0; LANES],
        }
    }

    /// Whether its walkers could have come to this in some steps, as those of a damaged checkpoint might not.
    pub fn is_possible(&self, walk: &Walk, steps: u64) -> bool {
        const FARTHEST: i32 = i32::MAX / 8;
        let least = if walk.geometry == Geometry::Simplex { 0 } else { -FARTHEST };
        let (used, unused) = self.coordinates.split_at(walk.dim);
        // A generator of all zeros gives only zeros, and would never draw a start.
        let is_alive = |start: &Xoshiro256PlusPlus| {
            let mut start = start.clone();
            (0..4).any(|_| start.next_u64() != 0)
        };
        used.iter().flatten().all(|x| (least..=FARTHEST).contains(x))
            && unused.iter().flatten().all(|&x| x == 0)
            && self.counts.iter().all(|&count| count <= steps)
            && self.starts.iter().all(is_alive)
    }

    /// Has each walker take some steps.
    pub fn advance(&mut self, walk: &Walk, steps: u64, instructions: pulp::Arch) {
        match (walk.geometry, walk.dim) {
            (Geometry::Recessive, _) => instructions.dispatch(TimeStepping::<2, false> { block: self, walk, steps }),
            (_, 1) => instructions.dispatch(TimeStepping::<1, true> { block: self, walk, steps }),
            (_, 2) => instructions.dispatch(TimeStepping::<2, true> { block: self, walk, steps }),
            (_, 3) => instructions.dispatch(TimeStepping::<3, true> { block: self, walk, steps }),
            _ => instructions.dispatch(TimeStepping::<4, true> { block: self, walk, steps }),
        }
    }

    /// Counts and redraws the walkers that are absorbed.
    #[inline(never)]
    fn restart(&mut self, walk: &Walk, lanes: std::ops::Range<usize>) {
        for lane in lanes {
            if walk.absorbs(&std::array::from_fn(|axis| self.coordinates[axis][lane])) {
                self.counts[lane] += 1;
                let start = walk.draw_start(&mut self.starts[lane]);
                for (axis, coordinate) in self.coordinates.iter_mut().zip(start) {
                    axis[lane] = coordinate;
                }
            }
        }
    }
}

struct TimeStepping<'a, const DIM: usize, const WALLS: bool> {
    block: &'a mut Block,
    walk: &'a Walk,
    steps: u64,
}

impl<const DIM: usize, const WALLS: bool> WithSimd for TimeStepping<'_, DIM, WALLS> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let TimeStepping { block, walk, steps } = self;
        // Signed comparisons are the quick ones, so draws and thresholds are both read as lying half the range lower.
        let mut limits = [simd.splat_i32s(0); 8];
        for (limit, threshold) in limits.iter_mut().zip(thresholds(walk)) {
            *limit = simd.splat_i32s((threshold ^ 1 << 31) as i32);
        }
        let least_live = if WALLS { walk.width as i32 } else { 1 };
        let absorbing = simd.splat_i32s(least_live);
        let near = simd.splat_i32s(least_live + BURST as i32);
        for vector in 0..LANES / S::U32_LANES {
            let mut walkers = Walkers::<S, DIM, WALLS> {
                simd,
                words: [simd.splat_u32s(0); 4],
                coordinates: [simd.splat_i32s(0); DIM],
            };
            for (word, stored) in walkers.words.iter_mut().zip(&block.words) {
                *word = S::as_simd_u32s(stored).0[vector];
            }
            let mut left = steps;
            while left > 0 {
                for (coordinate, stored) in walkers.coordinates.iter_mut().zip(&block.coordinates) {
                    *coordinate = S::as_simd_i32s(stored).0[vector];
                }
                'unabsorbed: while left > 0 {
                    while left >= BURST && !walkers.any_below(near) {
                        left -= BURST;
                        for _ in 0..BURST {
                            walkers.step(&limits);
                        }
                    }
                    for _ in 0..left.min(BURST) {
                        left -= 1;
                        walkers.step(&limits);
                        if walkers.any_below(absorbing) {
                            break 'unabsorbed;
                        }
                    }
                }
                for (coordinate, stored) in walkers.coordinates.iter().zip(&mut block.coordinates) {
                    S::as_mut_simd_i32s(stored).0[vector] = *coordinate;
                }
                block.restart(walk, vector * S::U32_LANES..(vector + 1) * S::U32_LANES);
            }
            for (word, stored) in walkers.words.iter().zip(&mut block.words) {
                S::as_mut_simd_u32s(stored).0[vector] = *word;
            }
        }
    }
}

/// One vector of walkers, in registers.
struct Walkers<S: Simd, const DIM: usize, const WALLS: bool> {
    simd: S,
    words: [S::u32s; 4],
    coordinates: [S::i32s; DIM],
}

impl<S: Simd, const DIM: usize, const WALLS: bool> Walkers<S, DIM, WALLS> {
    #[inline(always)]
    fn step(&mut self, limits: &[S::i32s; 8]) {
        let simd = self.simd;
        let zero = simd.splat_i32s(0);
        let draw = simd.transmute_i32s_u32s(next(simd, &mut self.words));
        let mut fall_limit = limits[2 * (DIM - 1)];
        for axis in (0..DIM - 1).rev() {
            fall_limit =
                simd.select_i32s(simd.greater_than_i32s(limits[2 * axis + 1], draw), limits[2 * axis], fall_limit);
        }
        let change =
            simd.select_i32s(simd.greater_than_i32s(fall_limit, draw), simd.splat_i32s(-1), simd.splat_i32s(1));
        // The change to the axes up to each one, less that to the axes before it, is its own.
        let mut before = zero;
        for axis in 0..DIM {
            let so_far = if axis + 1 == DIM {
                change
            } else {
                simd.select_i32s(simd.greater_than_i32s(limits[2 * axis + 1], draw), change, zero)
            };
            let moved = simd.add_i32s(self.coordinates[axis], simd.sub_i32s(so_far, before));
            self.coordinates[axis] = if WALLS { simd.max_i32s(moved, zero) } else { moved };
            before = so_far;
        }
    }

    /// Whether some walker's level is below a bound. The level is its layer, or without walls its larger coordinate.
    #[inline(always)]
    fn any_below(&self, bound: S::i32s) -> bool {
        let simd = self.simd;
        let mut level = self.coordinates[0];
        for &coordinate in &self.coordinates[1..] {
            level = if WALLS { simd.add_i32s(level, coordinate) } else { simd.max_i32s(level, coordinate) };
        }
        simd.first_true_m32s(simd.greater_than_i32s(bound, level)) < S::U32_LANES
    }
}

/// Blackman and Vigna's xoshiro128+, in each lane.
#[inline(always)]
fn next<S: Simd>(simd: S, words: &mut [S::u32s; 4]) -> S::u32s {
    let [a, b, c, d] = *words;
    let c = simd.xor_u32s(c, a);
    let mixed = simd.xor_u32s(d, b);
    let rotated = simd.or_u32s(
        simd.wrapping_dyn_shl_u32s(mixed, simd.splat_u32s(11)),
        simd.wrapping_dyn_shr_u32s(mixed, simd.splat_u32s(21)),
    );
    *words = [
        simd.xor_u32s(a, mixed),
        simd.xor_u32s(b, c),
        simd.xor_u32s(c, simd.wrapping_dyn_shl_u32s(b, simd.splat_u32s(9))),
        rotated,
    ];
    simd.add_u32s(a, d)
}
