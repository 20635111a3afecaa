//! Rates, observables, ensembles and entropy against solutions of the master equation.

use proptest::prelude::*;
use rustc_hash::FxHashSet;

use super::seeded;
use super::soup::{experiment, saved_text};
use crate::alethe::program::observable::Observable;
use crate::alethe::program::{Query, Term, print};
use crate::base::Sources;
use crate::physics::resources::chain_current;
use crate::soup::network::transitions::{Enabled, Forecast};
use crate::soup::probes;
use crate::soup::simulate::curves::Extent;
use crate::soup::simulate::experiment::{Experiment, SoupEnding, SpeciesListing};
use crate::soup::simulate::grid::TimeGrid;
use crate::soup::simulate::results::Results;
use crate::soup::simulate::{Soup, ensemble};

const COUNTER: &str = include_str!("../../examples/binary-counter.ale");
const CHAIN: &str = include_str!("../../examples/chain.ale");
const ENZYME: &str = include_str!("../../examples/enzyme.ale");

/// A counter at n = 0.
const EMPTY: &str = "(At 0 0)| Rest []";

/// The row of the table that is no observable.
const MEAN_N: &str = "n of one resting counter";

/// One row of the table of exact values.
#[derive(Debug)]
struct Row {
    case: &'static str,
    observable: &'static str,
    /// `None` for the steady state.
    time: Option<f64>,
    mean: f64,
    deviation: f64,
}

fn table() -> impl Iterator<Item = Row> {
    include_str!("../../tests/reference/kinetics.csv").lines().skip(1).map(|line| {
        // Only the first field may hold a comma.
        let fields: Vec<&str> = line.rsplitn(5, ',').collect();
        let [deviation, mean, time, observable, case] = fields[..] else { panic!("{line}") };
        let case = case.trim_matches('"');
        Row {
            case,
            observable,
            time: time.parse().ok(),
            mean: mean.parse().unwrap(),
            deviation: deviation.parse().unwrap(),
        }
    })
}

fn observable(parties: &str) -> Observable {
    let mut sources = Sources::default();
    let span = Query::typed(&mut sources, &format!("{parties}: {parties}").replacen('|', "", 1));
    Observable::read(&sources, span).unwrap()
}

fn run(experiment: &Experiment) -> Results {
    experiment.run(&mut experiment.soup(0).unwrap(), &|| true)
}

/// A small network, with a time by which it has settled, and the error that is allowed in a standard deviation.
struct Network {
    case: &'static str,
    program: &'static str,
    soup: &'static str,
    settled: f64,
    tolerance: f64,
}

const NETWORKS: [Network; 7] = [
    Network {
        case: "birth-death",
        program: "--! shared | X\n--! rate 0.1 0\n{| X} = {| X; | X};\n--! rate 0.11 0\n{| X} = {};",
        soup: "100 * | X",
        settled: 50.0,
        tolerance: 0.08,
    },
    Network {
        case: "immigration",
        program: "--! rate 1 0.1\n{} = {| X};",
        soup: "0 * | X",
        settled: 50.0,
        tolerance: 0.08,
    },
    Network {
        case: "dimers",
        program: "--! rate 0.0005 0.01\n{| P; | P} = {| D};",
        soup: "100 * | P",
        settled: 50.0,
        tolerance: 0.08,
    },
    Network {
        case: "binding",
        program: "{| A; | B} = {| C};",
        soup: "5 * | A; 4 * | B",
        settled: 4.0,
        tolerance: 0.08,
    },
    Network {
        case: "autocatalysis",
        program: "--! shared | X\n--! rate 8 1\n{| X; | X} = {| X; | X; | X};\n--! rate 6 18\n{} = {| X};",
        soup: "0 * | X",
        settled: 3.0,
        tolerance: 0.2,
    },
    Network {
        case: "enzyme",
        program: "{| E; | Sub} = {| Bound};\n--! rate 3 1\n{| Bound} = {| E; | Prod};",
        soup: "2 * | E; 10 * | Sub",
        settled: 24.0,
        tolerance: 0.08,
    },
    Network { case: "flip", program: "{| Off} = {| On};", soup: "| Off", settled: 8.0, tolerance: 0.08 },
];

#[test]
fn ensembles_of_small_networks_have_the_exact_means_and_deviations() {
    const RUNS: u64 = 2000;
    for network in NETWORKS {
        let rows: Vec<Row> = table().filter(|row| row.case == network.case).collect();
        let step = rows[0].time.unwrap();
        let experiment = Experiment {
            until: network.settled,
            after: network.settled * 0.75,
            observables: vec![observable(rows[0].observable)],
            grid: TimeGrid::new(step, network.settled),
            ..experiment(network.program, network.soup, 1)
        };
        let results = ensemble::run(&experiment, RUNS, 2, &|| true, |_| {});
        let curve = results.curves(Extent::All).unwrap().curves.remove(0);
        for row in rows {
            let sample = (row.time.unwrap_or(network.settled) / step).round() as usize;
            let mean = if row.time.is_some() { curve.values[sample] } else { results.observables[0].mean(RUNS) };
            let deviation = curve.deviations[sample];
            assert!((mean - row.mean).abs() < 4.0 * row.deviation / (RUNS as f64).sqrt(), "{mean} for {row:?}");
            assert!((deviation / row.deviation - 1.0).abs() < network.tolerance, "{deviation} for {row:?}");
        }
    }
}

/// Each case of the binary counter, with some number of counters. They start empty, or in the last case as is given.
fn counter_cases(counters: u32, slow_start: &str) -> [(&'static str, Experiment); 3] {
    let soup = saved_text(COUNTER, 2).replace("100 *", &format!("{counters} *"));
    let slow = COUNTER.replace("{ | B;", "--! rate 0.01 1\n{ | B;").replace("{ c| Done", "--! rate 1 0.01\n{ c| Done");
    [
        ("counter", experiment(COUNTER, &soup, 1)),
        ("counter, 2 Pair", experiment(COUNTER, &soup.replace("1 * | Pair", "2 * | Pair"), 1)),
        ("counter, slow start", experiment(&slow, &soup.replace(EMPTY, slow_start), 1)),
    ]
}

/// The observable of a row. The example labels each counter by its context, so that may be anything.
fn counter_observable(row: &Row) -> Observable {
    match row.observable {
        MEAN_N => observable("n * (At n k)| Rest h"),
        parties => observable(&format!("c{}", parties.trim_start_matches('c'))),
    }
}

#[test]
fn every_row_of_the_table_belongs_to_a_case() {
    let counters = counter_cases(1, EMPTY).map(|(case, _)| case);
    assert!(table().all(|row| counters.contains(&row.case) || NETWORKS.iter().any(|network| network.case == row.case)));
    assert_eq!(table().count(), 44);
}

/// Takes a lone counter along its line of states until n is 20, and visits each state with its steady weight.
fn along_the_line(mut soup: Soup, mut visit: impl FnMut(&Soup, f64)) {
    let mut seen = FxHashSet::default();
    while let Some(counter) = soup.computing_species().filter(|&id| !soup.species()[id].brief().starts_with("(At 20 "))
    {
        seen.insert(counter);
        // With detailed balance, the entropy made on the way to a state is the logarithm of its weight.
        visit(&soup, soup.ledger.entropy().nats().unwrap().exp());
        let is_onward = |reaction: &&Enabled| matches!(&reaction.products, Forecast::Certain(products) if products.iter().all(|id| !seen.contains(id)));
        let reactions = soup.enabled(10, 100).unwrap().listed;
        let onward: Vec<&Enabled> = reactions.iter().filter(is_onward).collect();
        assert_eq!(onward.len(), 1, "from {}", soup.species()[counter].name());
        soup.fire(&onward[0].choice).unwrap();
    }
}

#[test]
fn the_binary_counter_has_the_exact_steady_state() {
    for (case, experiment) in counter_cases(1, EMPTY) {
        let rows: Vec<Row> = table().filter(|row| row.case == case).collect();
        let experiment = Experiment { observables: rows.iter().map(counter_observable).collect(), ..experiment };
        let mut total = 0.0;
        let mut sums = vec![0.0; rows.len()];
        let mut squares = vec![0.0; rows.len()];
        along_the_line(experiment.soup(0).unwrap(), |soup, weight| {
            total += weight;
            for place in 0..rows.len() {
                sums[place] += weight * soup.census.observed(place) as f64;
                squares[place] += weight * soup.census.observed(place).pow(2) as f64;
            }
        });
        for (place, row) in rows.iter().enumerate() {
            // The first row of each case is the counters at rest. The others but one are of 100 counters.
            let whole = if row.observable == MEAN_N { sums[0] } else { total };
            let counters = if row.observable == MEAN_N { 1.0 } else { 100.0 };
            let mean = sums[place] / whole;
            let deviation = (counters * (squares[place] / whole - mean * mean)).sqrt();
            assert!((counters * mean / row.mean - 1.0).abs() < 1e-7, "{mean} for {row:?}");
            assert!((deviation / row.deviation - 1.0).abs() < 1e-7, "{deviation} for {row:?}");
        }
    }
}

#[test]
fn binary_counters_settle_to_that_state() {
    const COUNTERS: u32 = 12;
    // With a slow start, n would take too long to climb from 0.
    let six = "(At 6 0)| Rest [(P 0 0 Nought) (P 1 0 Nought) (P 1 0 Nought)]";
    for (case, experiment) in counter_cases(COUNTERS, six) {
        let rows: Vec<Row> = table().filter(|row| row.case == case).collect();
        let observables = rows.iter().map(counter_observable).collect();
        let results = run(&Experiment { until: 40_000.0, after: 15_000.0, observables, ..experiment });
        for (row, amount) in rows.iter().zip(&results.observables) {
            // n drifts so slowly that each counter gives about one independent value of it.
            if row.observable == MEAN_N {
                let mean = amount.mean(1) / results.observables[0].mean(1);
                assert!(
                    (mean - row.mean).abs() < 3.0 * row.deviation / f64::from(COUNTERS).sqrt(),
                    "{mean} for {row:?}"
                );
            } else {
                let mean = amount.mean(1) * 100.0 / f64::from(COUNTERS);
                assert!((mean - row.mean).abs() < 0.6 * row.deviation, "{mean} for {row:?}");
            }
        }
    }
}

/// The number that one digit of each pair of a chain spells, lowest first.
fn spelt(chain: Term, digit: usize) -> u64 {
    chain.as_cons().map_or(0, |(pair, higher)| pair.item(digit).value.as_number().unwrap() + 2 * spelt(higher, digit))
}

#[test]
fn a_resting_counter_has_the_digits_of_its_label() {
    let [(_, experiment), ..] = counter_cases(1, EMPTY);
    let mut resting = 0;
    along_the_line(experiment.soup(0).unwrap(), |soup, _| {
        let counter = soup.species()[soup.computing_species().unwrap()].term();
        if print::item(counter.item(0)) == "Rest" {
            let digits = [1, 2].map(|digit| u128::from(spelt(counter.item(1), digit)));
            assert_eq!(digits, [soup.census.observed(0), soup.census.observed(1)]);
            resting += 1;
        }
    });
    assert_eq!(resting, 20 * 21 / 2);
}

#[test]
fn the_chain_carries_the_exact_current_and_makes_the_entropy_of_its_cycles() {
    const TIME: f64 = 400_000.0;
    let experiment = Experiment { until: TIME, ..experiment(CHAIN, saved_text(CHAIN, 2), 1) };
    let ledger = run(&experiment).ledger;
    let [fuelled, driven] = ledger.fired().map(|rule| ledger.firings(rule).current(TIME)).collect::<Vec<_>>()[..]
    else {
        panic!("two rules fire")
    };
    let exact = chain_current(0.5, 5.0, 1.0, 10.0);
    assert!((driven / exact - 1.0).abs() < 0.03, "{driven}, not {exact}");
    assert!((fuelled - 5.0 * driven).abs() < 5.1 / TIME);
    let entropy = (fuelled * 3f64.ln() - driven * 10f64.ln()) * TIME;
    assert!((ledger.entropy().nats().unwrap() / entropy - 1.0).abs() < 1e-9);
}

#[test]
fn a_fast_reaction_that_lacks_a_second_party_slows_nothing_else() {
    let program = "--! rate 1e12 0\n{| P; | P} = {| D};\n--! rate 1e-12\n| Off = | On;";
    let results = run(&Experiment { events: 2000, ..experiment(program, "| P; | Off", 1) });
    assert_eq!(results.ending, SoupEnding::Done);
    assert!((results.time / 2e15 - 1.0).abs() < 0.1, "{}", results.time);
}

#[test]
fn a_species_that_has_been_swept_away_is_still_among_all() {
    let program = "{| Fuel; | Count n x} = {| Spent; | Count (S n) x};";
    // With terms of this size, the first sweep comes after 276,000 events.
    let soup = "hold 1 * | Fuel; hold 0 * | Spent; | Count 0 (A B C)";
    let experiment =
        Experiment { events: 280_000, after: 10.0, listing: SpeciesListing::All, ..experiment(program, soup, 1) };
    let mut soup = experiment.soup(0).unwrap();
    let results = experiment.run(&mut soup, &|| true);
    assert!(soup.census.ids().len() < 280_000);
    assert_eq!(results.species(SpeciesListing::All).count(), 280_003);
    // The fuel and the one counter are always there.
    let total: f64 = results.species(SpeciesListing::All).map(|(_, amount)| amount.mean(1)).sum();
    assert!((total - 2.0).abs() < 1e-6, "{total}");
}

#[test]
fn each_number_in_a_term_can_be_observed() {
    let mut soup = experiment("", "2 * (Site 4)| Add [7 8] Unit 9; (Site 1)| Add [1] Unit Other", 1).soup(0).unwrap();
    let probes = probes::probes(&soup.species()[0]);
    let texts: Vec<&str> = probes.iter().map(|probe| probe.text.as_str()).collect();
    let expected = [
        "n * (Site n)| Add a Unit b",
        "n * a| Add [n . b] Unit c",
        "n * a| Add [b n . c] Unit d",
        "n * a| Add b Unit n",
        "a| Add b Unit c",
    ];
    assert_eq!(texts, expected);
    soup.observe(&probes.into_iter().map(|probe| probe.observable).collect::<Vec<_>>());
    assert_eq!([0, 1, 2, 3, 4].map(|place| soup.census.observed(place)), [9, 15, 16, 18, 3]);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn measuring_has_no_bearing_on_a_run(seed: u64, step in 0.01..2.0f64, after in 0.0..3.0f64) {
        let coin = "--! ambiguous\n`Coin` Heads;\n--! ambiguous\n`Coin` Tails;\n| Ready = | Shown s: `Coin` s.";
        for (program, parties) in [(ENZYME, saved_text(ENZYME, 1)), (coin, "20 * | Ready")] {
            let plain = Experiment { until: 3.0, observables: Vec::new(), ..experiment(program, parties, seed) };
            let measured = Experiment { after, grid: TimeGrid::new(step, 3.0), ..plain.clone() };
            let end = |experiment| {
                let results = run(experiment);
                let counts: Vec<u128> = results.species(SpeciesListing::All).map(|(_, amount)| amount.total).collect();
                (results.events, counts)
            };
            prop_assert_eq!(end(&plain), end(&measured));
        }
    }

    #[test]
    fn a_sample_is_the_end_of_a_shorter_run_and_a_burn_in_leaves_that_run_out(seed: u64, sample in 1..10usize) {
        let whole = Experiment { until: 5.0, grid: TimeGrid::new(0.5, 5.0), ..experiment(ENZYME, saved_text(ENZYME, 1), seed) };
        let time = 0.5 * sample as f64;
        let early = run(&Experiment { until: time, ..whole.clone() });
        let late = run(&Experiment { after: time, ..whole.clone() });
        let whole = run(&whole);
        for (place, curve) in whole.curves(Extent::All).unwrap().curves.iter().enumerate() {
            prop_assert_eq!(curve.values[sample], early.observables[place].total as f64);
            let [early, late, whole] = [&early, &late, &whole].map(|results| results.observables[place].mean(1));
            prop_assert!((early * time + late * (5.0 - time) - whole * 5.0).abs() < 1e-8);
        }
        for rule in whole.ledger.fired() {
            let [early, late, whole] = [&early, &late, &whole].map(|results| results.ledger.firings(rule));
            prop_assert_eq!(early.forwards + late.forwards, whole.forwards);
            prop_assert_eq!(early.backwards + late.backwards, whole.backwards);
        }
    }
}
