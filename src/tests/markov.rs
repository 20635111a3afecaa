//! The sparse elimination and the dense matrices, against closed forms and plain methods.

use num_complex::Complex64;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::seeded;
use crate::physics::markov::{Chain, TooCostly, Transition};
use crate::physics::matrix::{LuFactors, Matrix, dot};

/// Some states with no transitions, of which only the first leaks.
fn leaking_at_first(states: u32, leak: f64) -> Chain {
    let mut leaks = vec![0.0; states as usize];
    leaks[0] = leak;
    Chain { leaks, transitions: Vec::new() }
}

fn join(chain: &mut Chain, from: u32, to: u32, there: f64, back: f64) {
    chain.transitions.push(Transition { from, to, rate: there });
    chain.transitions.push(Transition { from: to, to: from, rate: back });
}

fn times_from_first(chain: Chain) -> Vec<f64> {
    let mut start = vec![0.0; chain.leaks.len()];
    start[0] = 1.0;
    chain.eliminate().unwrap().occupancy(&start)
}

fn assert_close(found: &[f64], expected: impl Fn(usize) -> f64, tolerance: f64) {
    for (state, time) in found.iter().enumerate() {
        assert!((time / expected(state) - 1.0).abs() < tolerance, "{time}, not {}, in {state}", expected(state));
    }
}

// Where a chain starts in the only state that leaks, as much crosses each edge one way as the other. So if it obeys
// detailed balance, each state's time is its weight at equilibrium, over the first state's weight and leak.

#[test]
fn a_stiff_line_has_every_time_right_to_rounding() {
    for odds in [1e3, 1e-3] {
        let mut line = leaking_at_first(80, 1e-20);
        for state in 1..80 {
            join(&mut line, state - 1, state, odds, 1.0);
        }
        assert_close(&times_from_first(line), |state| 1e20 * odds.powi(state as i32), 1e-13);
    }
}

#[test]
fn a_stiff_cube_whose_fronts_have_many_panels_has_every_time_right() {
    const SIDE: u32 = 16;
    let strides = [1, SIDE, SIDE * SIDE];
    let odds = [1e5, 1e-7, 3.0];
    let mut cube = leaking_at_first(SIDE.pow(3), 1.0);
    for state in 0..SIDE.pow(3) {
        for axis in (0..3).filter(|&axis| !(state / strides[axis]).is_multiple_of(SIDE)) {
            join(&mut cube, state - strides[axis], state, odds[axis], 1.0);
        }
    }
    let weight =
        |state: usize| (0..3).map(|axis| odds[axis].powi((state as u32 / strides[axis] % SIDE) as i32)).product();
    assert_close(&times_from_first(cube), weight, 1e-12);
}

#[test]
fn trees_are_affordable_although_their_levels_are_wide() {
    const STATES: u32 = 60_000;
    for branches in [2, STATES] {
        let mut tree = leaking_at_first(STATES, 0.5);
        for state in 1..STATES {
            join(&mut tree, (state - 1) / branches, state, 1.0, 1.0);
        }
        assert_close(&times_from_first(tree), |_| 2.0, 1e-10);
    }
}

#[test]
fn a_chain_that_fills_in_is_refused() {
    let mut hypercube = leaking_at_first(1 << 15, 1.0);
    for from in 0..1 << 15 {
        hypercube.transitions.extend((0..15).map(|bit| Transition { from, to: from ^ 1 << bit, rate: 1.0 }));
    }
    assert_eq!(hypercube.eliminate().err(), Some(TooCostly::Work));
}

#[test]
fn a_chain_with_no_states_has_no_times() {
    assert!(Chain { leaks: Vec::new(), transitions: Vec::new() }.eliminate().unwrap().occupancy(&[]).is_empty());
}

/// Each state leaks or leads to an earlier one. There are loops, repeats, one-way transitions and separate pieces.
fn random_chain(states: u32, extra: u32, random: &mut Xoshiro256PlusPlus) -> Chain {
    let mut chain = leaking_at_first(states, 1.0);
    for from in 1..states {
        let rate = random.random_range(0.1..10.0);
        if random.random_bool(0.1) {
            chain.leaks[from as usize] = rate;
        } else {
            chain.transitions.push(Transition { from, to: random.random_range(0..from), rate });
        }
    }
    for _ in 0..extra {
        let [from, to] = [(); 2].map(|()| random.random_range(0..states));
        chain.transitions.push(Transition { from, to, rate: random.random_range(0.1..10.0) });
    }
    chain
}

/// The matrix that takes the time in each state to the amount that starts in each.
fn balance_equations(chain: &Chain) -> Matrix {
    let mut equations = Matrix::zero(chain.leaks.len(), chain.leaks.len());
    for (state, &leak) in chain.leaks.iter().enumerate() {
        equations.row_mut(state)[state] = leak;
    }
    for &Transition { from, to, rate } in &chain.transitions {
        equations.row_mut(from as usize)[from as usize] += rate;
        equations.row_mut(to as usize)[from as usize] -= rate;
    }
    equations
}

/// Small whole numbers, whose sums and products are exact.
fn whole_numbers(height: usize, width: usize, random: &mut Xoshiro256PlusPlus) -> Matrix {
    Matrix::from_cells(width, (0..height * width).map(|_| f64::from(random.random_range(-9..=9))))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn elimination_agrees_with_a_dense_solve(seed: u64, states in 1..200u32, density in 0.0..2.0f64) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let chain = random_chain(states, (f64::from(states) * density.powi(3)) as u32, &mut random);
        let start: Vec<f64> = (0..states).map(|_| random.random_range(0.1..1.0)).collect();
        let expected = LuFactors::of(balance_equations(&chain)).solve(&start);
        assert_close(&chain.eliminate().unwrap().occupancy(&start), |state| expected[state], 1e-9);
    }

    #[test]
    fn a_product_is_added_to_the_corner_whatever_its_shape(
        seed: u64, height in 0..10usize, depth in 1..300usize, width in 1..420usize, margin in 0..3usize,
    ) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let left = whole_numbers(height, depth, &mut random);
        let right = whole_numbers(depth + margin, width, &mut random);
        let mut sums = whole_numbers(height + margin, width + margin, &mut random);
        let mut expected = sums.clone();
        for (row, weights) in expected.rows_mut().skip(margin).zip(left.rows()) {
            right.add_weighted_rows(&mut row[margin..], weights);
        }
        sums.add_product(&left, &right);
        prop_assert_eq!(sums.cells(), expected.cells());
    }

    #[test]
    fn a_complex_system_with_no_diagonal_is_solved(seed: u64, size in 2..30usize) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut number = || Complex64::new(random.random_range(-1.0..1.0), random.random_range(-1.0..1.0));
        let cells = (0..size * size).map(|cell| if cell % (size + 1) == 0 { Complex64::ZERO } else { number() });
        let matrix = Matrix::from_cells(size, cells);
        let right: Vec<Complex64> = (0..size).map(|_| number()).collect();
        let solution = LuFactors::of(matrix.clone()).solve(&right);
        for (row, wanted) in matrix.rows().zip(right) {
            prop_assert!((dot(row, &solution) - wanted).norm() < 1e-9);
        }
    }
}
