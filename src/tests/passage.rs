//! The distribution of passage times against the reference table, its own moments, and simulated trips.

use proptest::prelude::*;

use super::walks::walk_of;
use super::{reference, seeded};
use crate::physics::range::by_ratios;
use crate::physics::walk::formulas::FormulaKind;
use crate::physics::walk::passage::{Distribution, Spread};
use crate::physics::walk::{Start, Walk, continuum};

const TABLE: &str = include_str!("../../tests/reference/passage.csv");

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64, what: &str) {
    assert!((found / expected - 1.0).abs() < tolerance, "{what}: {found}, not {expected}");
}

#[test]
fn every_reference_row_has_its_spread_survival_and_density() {
    for row in reference(TABLE) {
        let walk = walk_of(&row);
        let mean = walk.solve().unwrap();
        let mut distribution = Distribution::of(&walk).unwrap();
        let Spread { sd_steps, sd_time, t10, t50, t90, t99 } = distribution.spread();
        let at_mean = distribution.at(mean);
        let found = [
            ("mfpt", mean),
            ("sd_steps", sd_steps),
            ("sd_time", sd_time),
            ("t10", t10),
            ("t50", t50),
            ("t90", t90),
            ("t99", t99),
            ("survival_at_mfpt", at_mean.survival),
            ("density_at_mfpt", at_mean.density),
        ];
        for (name, found) in found {
            assert_near(found, row[name].parse().unwrap(), 1e-5, &format!("{name} of {walk:?}"));
        }
    }
}

#[test]
fn every_reference_row_has_its_continuum_where_that_is_offered() {
    for row in reference(TABLE) {
        let walk = walk_of(&row);
        let found = continuum::mean(&walk);
        match row["continuum"].parse() {
            Ok(expected) => {
                let tolerance = if row["geometry"] == "simplex" { 1e-3 } else { 1e-5 };
                assert_near(found.unwrap(), expected, tolerance, &format!("{walk:?}"));
            }
            Err(_) if walk.dim == 1 => assert_eq!(found, Some(walk.free_time())),
            Err(_) => assert_eq!(found, None, "{walk:?}"),
        }
    }
}

#[test]
fn the_recessive_continuum_has_its_two_limits() {
    let time = |bias, distance| FormulaKind::Continuum.value(&Walk::recessive(bias, distance)).unwrap();
    assert_near(time(2e-4, 5000), 77_815_005.0, 1e-8, "bs = 1");
    assert_near(time(1e-30, 8), 2.274 * 4.0 * 1e40, 1e-3, "small bs");
    assert_near(time(1.0, 1_000_000) - 2e6, 2e3 / std::f64::consts::PI.sqrt(), 1e-5, "large bs");
}

#[test]
fn a_walk_that_the_solver_refuses_is_given_its_closed_form() {
    let time = |dim, bias, width, distance, start| Walk::simplex(dim, bias, width, distance, start).unwrap().solve();
    assert_near(time(2, 1e-12, 4, 1, Start::Reflective).unwrap(), 1e12 + 1.25e23, 1e-9, "below the least bias");
    assert_near(time(2, 1e-12, 1, 1, Start::Centre).unwrap(), 1e12 + 5e23, 1e-9, "from layer 1");
    assert_near(time(2, 0.1, 100_000, 1, Start::Reflective).unwrap(), 10.00055, 1e-12, "too wide");
    assert_near(time(2, 1.0, 3, 1_000_000, Start::Uniform).unwrap(), 1.5e6, 1e-12, "too long");
    assert!(time(2, 1e-12, 4, 2, Start::Reflective).is_err());
}

#[test]
fn the_extremes_of_time_have_the_limits_of_the_distribution() {
    let simplex = |dim, bias, width| Walk::simplex(dim, bias, width, 1, Start::Boundary).unwrap();
    for walk in [simplex(1, 0.3, 1), simplex(2, 0.3, 2), simplex(2, 1.0, 2)] {
        let mut distribution = Distribution::of(&walk).unwrap();
        let early = distribution.at(1e-300);
        assert_near(early.survival, 1.0, 1e-8, "at first");
        assert_near(early.density, walk.fall() / walk.dim as f64, 1e-5, "the rate of the one step that arrives");
        for time in [1e5, 1e300] {
            let late = distribution.at(time);
            assert!(late.survival < 1e-8 && late.density < 1e-8, "{walk:?}: {late:?}");
        }
    }
}

#[test]
fn every_distance_that_a_refused_distribution_allows_is_within_reach() {
    let walk = |distance| Walk::simplex(2, 0.5, 40, distance, Start::Uniform).unwrap();
    let refusal = Distribution::check(&walk(1900)).unwrap_err();
    assert!(walk(1900).check_solvable().is_ok());
    let (_, allowed) = refusal.split_once("a distance from 1 to ").unwrap();
    let farthest: usize = allowed.split(',').next().unwrap().parse().unwrap();
    assert!(Distribution::check(&walk(farthest)).is_ok() && Distribution::check(&walk(farthest + 1)).is_err());
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_density_has_the_solvers_mean_and_deviation(
        dim in 1..5usize,
        power in -4.0..0.0f64,
        width in 1..4usize,
        distance in 1..9usize,
        start in 0..4usize,
    ) {
        const TIMES: usize = 400;
        let (_, start) = Start::NAMED[start];
        let walk = Walk::simplex(dim, 10f64.powf(power), width, distance, start).unwrap();
        let mut distribution = Distribution::of(&walk).unwrap();
        let mean = walk.solve().unwrap();
        let deviation = distribution.spread().sd_time;
        // The tail falls as e^(−t/scale).
        let scale = 2.0 * dim as f64 / walk.bias.powi(2) + mean;
        let times = by_ratios(1e-4, 25.0 * scale, TIMES);
        let step = (times[1] / times[0]).ln();
        let points: Vec<_> = times.into_iter().map(|time| distribution.at(time)).collect();
        let moment = |power: i32| points.iter().map(|point| step * point.time.powi(power + 1) * point.density).sum::<f64>();
        prop_assert!((moment(0) - 1.0).abs() < 1e-3, "{:?}: {}", walk, moment(0));
        prop_assert!((moment(1) / mean - 1.0).abs() < 1e-3, "{:?}: {}, not {}", walk, moment(1), mean);
        let found = (moment(2) - mean * mean).sqrt();
        prop_assert!((found / deviation - 1.0).abs() < 1e-2, "{:?}: {}, not {}", walk, found, deviation);
    }
}
