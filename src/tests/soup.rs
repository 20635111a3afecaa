//! Soups, deliberate choice and Brownian runs against exact results.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::{checked, code, seeded, start};
use crate::alethe::machine::{Machine, QueryVariables, RunOptions, Stop};
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{Query, print, recipe};
use crate::base::Direction::{Backward, Forward};
use crate::debug::brownian::Brownian;
use crate::debug::with_execution;
use crate::files;
use crate::soup::molecule;
use crate::soup::simulate::curves::{Curve, Extent};
use crate::soup::simulate::experiment::Experiment;
use crate::soup::simulate::{Halt, Soup};

fn run_options(seed: u64) -> RunOptions {
    RunOptions { seed, ..files::run_options(1 << 26) }
}

pub fn experiment(program: &str, parties: &str, seed: u64) -> Experiment {
    let code = code(program);
    let mut sources = code.program.sources.clone();
    let span = Query::typed(&mut sources, parties);
    Experiment::new(code, recipe::read(&sources, span, 1).unwrap(), run_options(seed), 100_000)
}

/// The text of one of a program's saved soups.
pub fn saved_text(program: &str, place: usize) -> &str {
    program.lines().filter_map(|line| line.strip_prefix("--soup ")).nth(place).unwrap()
}

/// A soup that can step back, and whose curves are its species.
fn soup(program: &str, parties: &str, seed: u64) -> Soup {
    let experiment = Experiment { observables: Vec::new(), ..experiment(program, parties, seed) };
    experiment.soup(0).unwrap().sampled(None).reversible()
}

fn saved(program: &str, place: usize, seed: u64) -> Soup {
    soup(program, saved_text(program, place), seed)
}

fn run(soup: &mut Soup, events: u64) -> Result<(), Halt> {
    (0..events).try_for_each(|_| soup.step(f64::INFINITY))
}

fn counts(soup: &Soup) -> BTreeMap<String, u64> {
    let census = &soup.census;
    census.present().map(|id| (soup.species()[id].brief(), census.stock(id).count)).collect()
}

/// How many times an atom occurs in the whole soup.
fn occurrences(soup: &Soup, atom: &str) -> u64 {
    let in_one = |id| print::whole(soup.species()[id].term()).matches(atom).count() as u64;
    soup.census.ids().map(|id| soup.census.stock(id).count * in_one(id)).sum()
}

fn mean(soup: &Soup, name: &str) -> f64 {
    let id = soup.census.ids().find(|&id| soup.species()[id].brief() == name).unwrap();
    soup.census.mean(id, soup.time)
}

/// The mean of a count whose weight grows from k to k + 1 by some ratio, as detailed balance gives it.
fn balanced(ratio: impl Fn(f64) -> f64) -> f64 {
    let mut weights = vec![1.0];
    for k in 0..7 {
        weights.push(weights[k] * ratio(k as f64).max(0.0));
    }
    weights.iter().zip(0..).map(|(weight, k)| weight * f64::from(k)).sum::<f64>() / weights.iter().sum::<f64>()
}

#[test]
fn binding_reaches_its_exact_equilibrium_also_between_equal_parties() {
    let cases = [
        ("{| A; | B} = {| Bound};", "3 * | A; 2 * | B", balanced(|k| (3.0 - k) * (2.0 - k) / (k + 1.0))),
        ("{| A; | A} = {| Bound};", "5 * | A", balanced(|k| (5.0 - 2.0 * k) * (4.0 - 2.0 * k) / (k + 1.0))),
        ("{| A; | B} = {| Bound};", "hold 2 * | A; 3 * | B", 2.0),
    ];
    for (program, parties, exact) in cases {
        let mut soup = soup(program, parties, 1);
        run(&mut soup, 200_000).unwrap();
        assert!((mean(&soup, "Bound") - exact).abs() < 0.015, "{parties}: {}, not {exact}", mean(&soup, "Bound"));
    }
}

#[test]
fn a_reaction_whose_route_nearly_always_stalls_keeps_its_own_rate() {
    let mut soup = soup("{| Key n; | Lock m} = {| Open n}: `Dup n` m.", "| Key 1; | Lock 1; 5000 * | Lock 2", 3);
    run(&mut soup, 2000).unwrap();
    assert!((soup.time / 2000.0 - 1.0).abs() < 0.08, "{}", soup.time);
    assert!((mean(&soup, "Open 1") - 0.5).abs() < 0.04);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn events_conserve_what_the_rules_do_and_step_back_to_the_start(seed: u64, events in 1..400u64, place in 0..2usize) {
        let mut pool = saved(include_str!("../../examples/pool.ale"), place, seed);
        let first = counts(&pool);
        let units = occurrences(&pool, "Unit");
        run(&mut pool, events).unwrap();
        let last = counts(&pool);
        let time = pool.time;
        let entropy = pool.ledger.entropy();
        prop_assert_eq!(occurrences(&pool, "Unit"), units);
        for _ in 0..events {
            prop_assert!(pool.step_back());
        }
        prop_assert!(!pool.step_back());
        prop_assert_eq!((counts(&pool), pool.time), (first, 0.0));
        prop_assert_eq!(pool.ledger.entropy().nats(), Some(0.0));
        prop_assert_eq!(pool.ledger.fired().count(), 0);
        run(&mut pool, events).unwrap();
        prop_assert_eq!((counts(&pool), pool.time), (last, time));
        prop_assert_eq!(pool.ledger.entropy(), entropy);
    }

    #[test]
    fn each_sample_is_the_state_at_its_time_also_after_stepping_back(seed: u64, events in 1..3000u64, kept in 0.0..1.0f64) {
        let mut lattice = saved(include_str!("../../examples/lattice.ale"), 0, seed);
        let mut states = vec![(0.0, counts(&lattice))];
        for _ in 0..events {
            run(&mut lattice, 1).unwrap();
            states.push((lattice.time, counts(&lattice)));
        }
        while lattice.events as f64 > kept.powi(3) * events as f64 {
            lattice.step_back();
        }
        let sampled = lattice.curves(Extent::All).unwrap();
        prop_assert!(lattice.events == 0 || sampled.times.len() > 120, "{} times", sampled.times.len());
        for Curve { name, values, .. } in sampled.curves {
            for (&time, count) in sampled.times.iter().zip(values) {
                let (_, state) = &states[states.partition_point(|(since, _)| *since <= time) - 1];
                prop_assert_eq!(count as u64, state.get(&name).copied().unwrap_or(0), "{} at {}", name, time);
            }
        }
    }

    #[test]
    fn events_that_choose_happen_again_as_they_did_whatever_is_looked_at(seed: u64, events in 1..200u64) {
        let program = "--! ambiguous\n`Coin` Heads;\n--! ambiguous\n`Coin` Tails;\n| Ready = | Shown s: `Coin` s.";
        let mut tosses = soup(program, "50 * | Ready", seed);
        run(&mut tosses, events).unwrap();
        let end = (counts(&tosses), tosses.time);
        while tosses.step_back() {
            tosses.enabled(40, 400).unwrap();
        }
        run(&mut tosses, events).unwrap();
        prop_assert_eq!((counts(&tosses), tosses.time), end);
    }

    #[test]
    fn a_deliberate_choice_is_fixed_by_its_seed_and_steps_back_exactly(seed: u64) {
        let code = code(include_str!("../../examples/coin.ale"));
        let mut sources = code.program.sources.clone();
        let span = Query::typed(&mut sources, "> `Tosses 6` sides");
        let mut machine = Machine::new(&code, &sources, span, &QueryVariables::default(), run_options(seed)).unwrap();
        let mut states = Vec::new();
        let mut end = machine.portrait();
        while machine.step(Forward).is_ok() {
            states.push(end);
            end = machine.portrait();
        }
        for state in states.iter().rev() {
            machine.step(Backward).unwrap();
            prop_assert_eq!(&machine.portrait(), state);
        }
        prop_assert_eq!(machine.run(Forward, u64::MAX), Err(Stop::Halted));
        prop_assert_eq!(machine.portrait(), end);
    }
}

#[test]
fn the_coin_is_fair_and_only_wholly_marked_triangles_are_allowed() {
    let program = include_str!("../../examples/coin.ale");
    let mut machine = start(&code(program), "> `Tosses 4000` sides");
    assert_eq!(machine.run(Forward, u64::MAX), Err(Stop::Halted));
    assert!((1900..2100).contains(&print::whole(machine.top().unwrap().0).matches("Heads").count()));
    assert!(
        checked(&program.replacen("--! ambiguous", "", 1))
            .diagnostics
            .iter()
            .any(|found| found.code.name() == "ambiguous")
    );
}

#[test]
fn fuel_drives_squaring_stalls_it_and_reverses_it() {
    let program = include_str!("../../examples/fuel.ale");
    let [mut plenty, mut scarce, mut reversed] = [0, 1, 2].map(|place| saved(program, place, 1));
    for soup in [&mut plenty, &mut scarce, &mut reversed] {
        run(soup, 20_000).unwrap();
    }
    assert!(mean(&plenty, "Square 0 900") > 0.9 && mean(&reversed, "Square 30 0") > 0.9);
    assert!((mean(&scarce, "Fuel") - 20.0).abs() < 0.5);
}

#[test]
fn plain_couriers_shuffle_and_numbered_ones_keep_order() {
    let arrivals = |place| {
        let received = (0..12).map(|seed| {
            let mut soup = saved(include_str!("../../examples/couriers.ale"), place, seed);
            assert_eq!(run(&mut soup, 100), Err(Halt::Stuck));
            assert_eq!(soup.events, 22);
            counts(&soup).into_keys().find(|name| name.starts_with("Bob")).unwrap()
        });
        received.collect::<std::collections::BTreeSet<_>>()
    };
    assert!(arrivals(0).len() == 12);
    assert_eq!(Vec::from_iter(arrivals(1)), ["Bob| Await 11 \"hello world\""]);
}

#[test]
fn walkers_on_a_lattice_settle_geometrically() {
    let mut soup = saved(include_str!("../../examples/lattice.ale"), 0, 1);
    run(&mut soup, 600_000).unwrap();
    assert!((mean(&soup, "(Site 1)| Walker") / mean(&soup, "(Site 0)| Walker") - 2.0 / 3.0).abs() < 0.03);
}

#[test]
fn a_soup_says_when_it_is_stuck_and_stops_at_its_limits() {
    assert_eq!(run(&mut soup("{| A; | A} = {| B};", "| A", 1), 1), Err(Halt::Stuck));
    let cases = [
        ("| A x = | B y: x `F` y.\nx `F` y: ! ~Up Z x = ~End y.\n  ~Up n x = ~Up (S n) x;", "| A 1", "did not halt"),
        (
            "{| Fuel; | L xs} = {| Spent; | L [A B C D E F G H . xs]};",
            "hold 1 * | Fuel; hold 0 * | Spent; | L []",
            "has grown past",
        ),
        (
            "{| Fuel} = {| Spent; | A; | B; | C; | D; | E; | F; | G; | H; | I; | J};",
            "hold 1 * | Fuel; hold 0 * | Spent",
            "has grown by",
        ),
    ];
    for (program, parties, message) in cases {
        let ending = run(&mut soup(program, parties, 1), u64::MAX);
        assert!(matches!(ending, Err(Halt::Limit(reason)) if reason.contains(message)), "{program}");
    }
}

#[test]
fn species_that_are_long_gone_are_swept_away() {
    let mut soup =
        soup("{| Fuel; c| Count n} = {| Spent; c| Count (S n)};", "hold 1 * | Fuel; hold 0 * | Spent; | Count 0", 1);
    run(&mut soup, 1_100_000).unwrap();
    assert!(soup.census.ids().len() < 700_000 && counts(&soup).contains_key("Count 1100000"));
    // The samples still name the species whose places have been used again. The count rises by 1 in unit time.
    let mut times_seen = 0;
    let sampled = soup.curves(Extent::All).unwrap();
    for Curve { name, values, .. } in &sampled.curves {
        let Some(Ok(count)) = name.strip_prefix("Count ").map(str::parse::<f64>) else { continue };
        for (time, _) in sampled.times.iter().zip(values).filter(|(_, present)| **present != 0.0) {
            assert!((time - count).abs() < 5000.0, "{name} at {time}");
            times_seen += 1;
        }
    }
    assert_eq!(times_seen, sampled.times.len());
    // So does an observable that is added only now.
    soup.observe(&code("--! observe n: n * | Count n").program.kinetics.observables);
    let observed = soup.curves(Extent::All).unwrap();
    assert!(observed.times.iter().zip(&observed.curves[0].values).all(|(time, count)| (time - count).abs() < 5000.0));
    while soup.step_back() {}
    assert!(counts(&soup).contains_key(&format!("Count {}", 1_100_000 - crate::soup::simulate::EVENTS_REMEMBERED)));
}

#[test]
fn a_brownian_run_drifts_by_its_bias_at_each_tick() {
    for bias in [0.1, 0.5, 1.0] {
        let mut machine = start(&code(include_str!("../../examples/addition.ale")), "> 5000 1 + a b");
        let mut walk = Brownian::new(0, bias, 1);
        assert_eq!(with_execution(&mut machine, &[], |run| run.jitter(&mut walk, u64::MAX)), Err(Stop::Halted));
        assert!((machine.steps() as f64 / walk.ticks as f64 / bias - 1.0).abs() < 0.06, "{bias}: {} ticks", walk.ticks);
    }
}

#[test]
fn composites_hang_from_the_chain_by_double_bonds() {
    let term = typed_pattern("Add (Pair A [B]) 3 (Box C)").unwrap();
    assert_eq!(
        molecule::rows(term.term(), 5).join("\n"),
        "Add─●─3──────────────●\n    ║                ║\n    Pair─A─●         Box─C\n           ║\n           Cons─B─[]"
    );
}

#[test]
fn very_many_species_are_sampled_less_often_but_none_is_left_out() {
    let parties: Vec<String> = (0..4000).map(|n| format!("| Off {n}")).collect();
    let mut soup = soup("| Off n = | On n;", &parties.join("; "), 1);
    run(&mut soup, 100_000).unwrap();
    let sampled = soup.curves(Extent::All).unwrap();
    assert!(sampled.is_thinned && sampled.times.len() > 50, "{} times", sampled.times.len());
    assert_eq!((sampled.curves.len(), sampled.left_out), (8000, 0));
    for row in 0..sampled.times.len() {
        assert_eq!(sampled.curves.iter().map(|curve| curve.values[row]).sum::<f64>(), 4000.0);
    }
}

#[test]
fn species_that_only_come_cost_the_plot_no_samples() {
    let marks: String = (0..50).map(|mark| format!("; | Mark{mark} m{mark}")).collect();
    let copies: String = (0..50).map(|mark| format!(" `Dup n` m{mark}.")).collect();
    let program = format!("{{| Fuel; | Count n}} = {{| Spent; | Count (S n){marks}}}:{copies}");
    let mut soup = soup(&program, "hold 1 * | Fuel; hold 0 * | Spent; | Count 0", 1);
    run(&mut soup, 21_000).unwrap();
    let sampled = soup.curves(Extent::MostVaried(8)).unwrap();
    assert!(sampled.left_out > 1_000_000 && sampled.times.len() > 500, "{} times", sampled.times.len());
}
