//! The solver against the reference table and the closed forms, and the simulator against the solver.

use std::collections::HashMap;

use proptest::prelude::*;

use super::{reference, seeded};
use crate::physics::walk::formulas::{Accuracy, formulas};
use crate::physics::walk::shards::Shard;
use crate::physics::walk::simulation::{Estimate, Goal, Simulation};
use crate::physics::walk::solver::LEAST_SOLVED_BIAS;
use crate::physics::walk::sweep::{Sampling, Sweep, SweepPlan};
use crate::physics::walk::{Start, Walk};

/// The walk of a reference table's row.
pub fn walk_of(row: &HashMap<&str, &str>) -> Walk {
    let [dim, width, distance] = ["dim", "width", "distance"].map(|name| row[name].parse().unwrap());
    let bias = row["bias"].parse().unwrap();
    match row["geometry"] {
        "recessive" => Walk::recessive(bias, distance),
        _ => Walk::simplex(dim, bias, width, distance, Start::parse(row["start"]).unwrap()).unwrap(),
    }
}

/// What a simulation came to.
struct Simulated {
    mean: f64,
    error: f64,
}

fn simulate(walk: Walk, goal: Goal, seed: u64) -> Simulated {
    let mut simulation = Simulation::new(walk, goal, seed).unwrap();
    while !simulation.is_done() {
        simulation.advance(1 << 30);
    }
    let Estimate { mean, error } = simulation.estimate().unwrap();
    Simulated { mean, error: error.unwrap() }
}

#[test]
fn every_reference_row_agrees_to_a_millionth() {
    for row in reference(include_str!("../../tests/reference/mfpt.csv")) {
        let walk = walk_of(&row);
        let expected: f64 = row["mfpt"].parse().unwrap();
        let found = walk.solve().unwrap();
        assert!((found / expected - 1.0).abs() < 1e-6, "{walk:?}: {found}, not {expected}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn each_formula_holds_wherever_it_is_shown(
        dim in 1..5usize,
        power in -9.5..0.5f64,
        width in 1..9usize,
        distance in prop_oneof![Just(1), 1..12usize],
        start in 0..4usize,
    ) {
        let bias = 10f64.powf(power).clamp(LEAST_SOLVED_BIAS, 1.0);
        let (_, start) = Start::NAMED[start];
        let walk = Walk::simplex(dim, bias, width, distance, start).unwrap();
        let exact = walk.solve().unwrap();
        prop_assert!(!formulas(&walk).is_empty(), "{:?}", walk);
        for formula in formulas(&walk) {
            let excess = formula.value / exact - 1.0;
            let holds = match formula.kind.standing() {
                Accuracy::Exact => excess.abs() < 1e-6,
                Accuracy::Lower => excess < 1e-6,
                Accuracy::Upper => excess > -1e-6,
                Accuracy::Estimate => formula.value > 0.0,
            };
            prop_assert!(holds, "{:?}: {:?} against {}", walk, formula, exact);
        }
    }
}

/// The law above asks only that an estimate be positive, since each is close in a range of its own.
#[test]
fn each_estimate_is_as_close_as_it_should_be_in_its_own_range() {
    let simplex = |bias, width, distance| Walk::simplex(2, bias, width, distance, Start::Uniform).unwrap();
    let cases = [
        ("empirical fit", simplex(0.1, 5, 10), 1.03..1.45),
        ("erasure estimate", simplex(0.01, 30, 100), 0.7..1.0),
        ("quasi-steady estimate", simplex(0.01, 5, 1), 1.5..2.1),
        ("empirical law", Walk::recessive(0.1, 5), 0.96..1.04),
        ("small-bs law", Walk::recessive(0.005, 2), 0.95..1.05),
        ("large-bs limit", Walk::recessive(0.1, 100), 0.98..1.02),
    ];
    for (name, walk, ratios) in cases {
        let estimate = formulas(&walk).into_iter().find(|formula| formula.kind.name() == name).unwrap();
        let ratio = estimate.value / walk.solve().unwrap();
        assert!(ratios.contains(&ratio), "the {name} is {ratio} times the exact value");
    }
}

#[test]
fn the_simulation_agrees_with_the_solver_within_its_error_bars() {
    let simplex = |dim, bias, start| Walk::simplex(dim, bias, 3, 4, start).unwrap();
    let named = (1..=4).flat_map(|dim| Start::NAMED.map(|(_, start)| simplex(dim, 0.4, start)));
    let others = [
        simplex(3, 0.3, Start::Point([1, 5, 0, 0])),
        simplex(2, 1.0, Start::Uniform),
        simplex(1, 1.0, Start::Uniform),
        Walk::recessive(0.3, 3),
    ];
    for (walk, seed) in named.chain(others).zip(1..) {
        let Simulated { mean, error } = simulate(walk, Goal::Precision(0.004), seed);
        let exact = walk.solve().unwrap();
        assert!((mean - exact).abs() < 3.5 * error && error <= 0.004 * mean, "{walk:?}: {mean} ± {error}, not {exact}");
    }
}

#[test]
fn about_95_in_100_intervals_hold_the_true_value() {
    let walk = Walk::simplex(2, 0.3, 2, 4, Start::Uniform).unwrap();
    let exact = walk.solve().unwrap();
    let covers = |&seed: &u64| {
        let Simulated { mean, error } = simulate(walk, Goal::Steps(150_000), seed);
        (mean - exact).abs() < 1.96 * error
    };
    let covered = (0..400).filter(covers).count();
    assert!((368..=392).contains(&covered), "{covered} of 400");
}

#[test]
fn a_seed_gives_one_result_for_any_instructions_and_any_strides() {
    for walk in [
        Walk::simplex(4, 0.5, 2, 3, Start::Reflective).unwrap(),
        Walk::recessive(0.5, 2),
        Walk::simplex(2, 0.3, 3, 60, Start::Centre).unwrap(),
    ] {
        let [narrow, wide] = [(pulp::Arch::Scalar, 777), (pulp::Arch::new(), 1 << 20)].map(|(instructions, stride)| {
            let mut simulation = Simulation::new(walk, Goal::Precision(0.01), 7).unwrap();
            while !simulation.is_done() {
                simulation.advance_with(stride, instructions);
            }
            simulation
        });
        assert_eq!(narrow, wide);
    }
}

#[test]
fn wide_and_steep_walks_have_the_times_of_their_whole_lattices() {
    let cases = [
        (2, 0.05, 130, 10, 230.40703731681305),
        (4, 0.5, 15, 20, 68.26353535683299),
        (3, 0.9999, 10, 100, 176.28322868911079),
    ];
    for (dim, bias, width, distance, expected) in cases {
        let found = Walk::simplex(dim, bias, width, distance, Start::Uniform).unwrap().solve().unwrap();
        assert!((found / expected - 1.0).abs() < 1e-10, "{found}, not {expected}");
    }
}

#[test]
fn every_width_that_a_refusal_allows_is_within_reach() {
    let walk = |width| Walk::simplex(3, 0.2, width, 30, Start::Uniform).unwrap();
    let refusal = walk(900).solve().unwrap_err();
    let widest: usize = refusal.rsplit_once("a width from 1 to ").unwrap().1.parse().unwrap();
    assert!((1..=widest).all(|width| walk(width).check_solvable().is_ok()), "{refusal}");
    assert!(walk(widest + 1).check_solvable().is_err(), "{refusal}");
}

#[test]
fn a_sweep_that_is_saved_and_read_at_every_stride_ends_as_one_that_is_not() {
    let walks = vec![Walk::simplex(3, 0.5, 2, 3, Start::Reflective).unwrap(), Walk::recessive(0.5, 2)];
    let simulate = Some(Sampling { goal: Goal::Precision(0.01), seed: 7 });
    let fresh = Sweep::new(SweepPlan { walks, simulate, extras: Default::default() }, Shard::WHOLE);
    let mut unbroken = fresh.clone();
    let mut resumed = fresh.clone();
    while !unbroken.is_done() {
        unbroken.advance(1 << 30).unwrap();
    }
    while !resumed.is_done() {
        resumed.advance(20_000).unwrap();
        let saved = Sweep::from_json(&resumed.to_json()).unwrap();
        resumed = fresh.clone();
        resumed.resume(saved).unwrap();
    }
    assert_eq!(resumed, unbroken);
}
