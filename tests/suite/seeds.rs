//! A seed gives the same run in every release. Each value here is what version 0.1.0 gave.

use serde_json::Value;

use crate::support::{ADDITION, Folder};

const TOSS: &str = "--! ambiguous\n`Coin` Heads;\n--! ambiguous\n`Coin` Tails;\n| Ready = | Shown s: `Coin` s.\n";
const LOCK: &str = "{| Key n; | Lock m} = {| Open n}: `Dup n` m.\n";
const COIN: &str = include_str!("../../examples/coin.ale");

/// Logarithms may differ in their last digit from one system to another.
#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() / expected - 1.0).abs() < 1e-12, "{found}, not {expected}");
}

#[test]
fn a_seeded_simulation_keeps_its_result() {
    let cases = [
        ("--dim 2 --start uniform", 20.56080732222483, 0.12266977816846526),
        ("--dim 4 --start reflective", 56.86973453624975, 0.6203371029303905),
        ("--geometry recessive", 31.7024063687353, 0.17434320834121356),
    ];
    for (flags, mfpt, stderr) in cases {
        let line =
            format!("walk --bias 0.3 --width 2 --distance 3 --method simulate --steps 1e6 --seed 7 --json {flags}");
        let row = Folder::with("").run(&line.split(' ').collect::<Vec<_>>()).json();
        assert_near(&row["mfpt"], mfpt);
        assert_near(&row["stderr"], stderr);
    }
}

#[test]
fn each_walk_of_a_seeded_sweep_keeps_its_result() {
    let line = "walk sweep --bias 0.5 --distance 1,2 --method simulate --precision 0.01 --seed 7 --json";
    let rows = Folder::with("").run(&line.split(' ').collect::<Vec<_>>()).json();
    assert_near(&rows[0]["mfpt"], 4.969050994964064);
    assert_near(&rows[1]["mfpt"], 8.883503167171579);
    assert_eq!([&rows[0]["walker_steps"], &rows[1]["walker_steps"]], [152832, 158208]);
}

#[track_caller]
fn assert_soup(program: &str, flags: &[&str], time: f64, counts: &[u64]) {
    let soup = Folder::with(program).run(&[&["soup", "p.ale", "--json"], flags].concat()).json();
    assert_near(&soup["time"], time);
    let found = soup["species"].as_array().unwrap().iter().map(|species| species["count"].as_u64().unwrap());
    assert_eq!(found.collect::<Vec<_>>(), counts);
}

#[test]
fn a_seeded_soup_keeps_its_run() {
    let lattice = include_str!("../../examples/lattice.ale");
    assert_soup(lattice, &["--events", "300", "--seed", "3"], 0.33220717911765385, &[2, 3, 187, 79, 29, 3, 2]);
    let pool = include_str!("../../examples/pool.ale");
    assert_soup(pool, &["--events", "1000", "--seed", "1"], 499.09946024108393, &[46, 1, 0]);
    assert_soup(COIN, &["--events", "1000", "--seed", "2"], 2.264972236724611, &[112, 97, 91]);
}

#[test]
fn a_seeded_soup_keeps_its_run_where_routes_choose_or_mostly_stall() {
    let tosses = ["--with", "100 * | Ready", "--events", "1000", "--seed", "4"];
    assert_soup(TOSS, &tosses, 9.379039549873715, &[54, 25, 21]);
    let locks = ["--with", "| Key 1; | Lock 1; 5000 * | Lock 2", "--events", "101", "--seed", "3"];
    assert_soup(LOCK, &locks, 83.14384347377971, &[0, 0, 5000, 1]);
}

#[test]
fn seeded_choices_and_brownian_runs_keep_their_course() {
    let tosses = Folder::with(COIN).run(&["run", "p.ale", "-q", "> `Tosses 8` s", "--seed", "5", "--json"]).json();
    assert_eq!(tosses[0]["bindings"]["s"], "[Heads Heads Tails Heads Tails Tails Heads Tails]");
    let jitter = Folder::with(ADDITION).run(&["run", "p.ale", "--brownian", "0.2", "--seed", "5", "--json"]).json();
    assert_eq!(jitter[0]["ticks"], 126);
}
