//! `soup`, and chance in `run`.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::{ADDITION, Folder, Output};

const COUNTER: &str =
    "{ | Fuel; c| Count n } = { | Spent; c| Count (S n) };\n--soup 900 * | Fuel; 100 * | Spent; | Count 0\n";

pub const COIN: &str = "--! ambiguous\n`Coin` Heads;\n--! ambiguous\n`Coin` Tails;\n";
/// A coin with a result, so that a route has to toss it, and stalls unless it falls as written.
const WAGER: &str = "--! ambiguous\n`Coin` Heads 1;\n--! ambiguous\n`Coin` Tails 1;\n";
const LATTICE: &str = include_str!("../../examples/lattice.ale");

pub fn soup(program: &str, parties: &str, flags: &str) -> Output {
    let flags: Vec<&str> = flags.split(' ').collect();
    Folder::with(format!("{program}\n--soup {parties}\n")).run(&[&["soup", "p.ale"], &flags[..]].concat())
}

/// Each species' times and counts.
fn curves(csv: &str) -> BTreeMap<&str, Vec<(f64, f64)>> {
    let mut curves = BTreeMap::<_, Vec<_>>::new();
    for line in csv.lines().skip(1) {
        let fields: Vec<&str> = line.split(',').collect();
        curves.entry(fields[0]).or_default().push((fields[1].parse().unwrap(), fields[2].parse().unwrap()));
    }
    curves
}

pub fn species<'a>(summary: &'a Value, term: &str) -> &'a Value {
    let found = summary["species"].as_array().unwrap().iter().find(|species| species["term"] == term);
    found.unwrap_or_else(|| panic!("no {term} in {summary}"))
}

#[test]
fn a_held_soup_drifts_at_its_bias_and_is_fixed_by_its_seed() {
    let run = |seed| {
        let held = ["soup", "p.ale", "--hold", "| Fuel", "--hold", "| Spent"];
        Folder::with(COUNTER).run(&[&held[..], &["--events", "10000", "--seed", seed, "--json"]].concat()).json()
    };
    let soup = run("1");
    assert_eq!(soup["events"], 10000);
    assert_eq!(soup["species"][0], json!({"context": "()", "term": "Fuel", "count": 900, "mean": 900.0}));
    let count: f64 = soup["species"][2]["term"].as_str().unwrap().trim_start_matches("Count ").parse().unwrap();
    assert!((count - 8000.0).abs() < 250.0);
    assert!((soup["time"].as_f64().unwrap() - 10.0).abs() < 0.4);
    assert_eq!(soup, run("1"));
    assert_ne!(soup, run("2"));
}

#[test]
fn counts_over_time_come_as_csv_and_svg() {
    let run = |form| Folder::with(COUNTER).run(&["soup", "p.ale", "--time", "0.5", form]).out;
    let csv = run("--csv");
    assert!(csv.starts_with("series,time,count,error\nFuel,0,900,"));
    assert!(csv.contains("\nSpent,0.5,"));
    assert!(run("--svg").contains("Counts against time"));
}

#[test]
fn a_stuck_soup_says_so_and_a_malformed_one_is_pointed_at() {
    let run = |parties| Folder::with(COUNTER).run(&["soup", "p.ale", "--with", parties, "--events", "5", "--json"]);
    let stuck = run("| Fuel");
    assert!(stuck.status == 0 && stuck.json()["status"] == "stuck" && stuck.err.contains("no reaction is possible"));
    for (parties, column) in [("9 * | Fuel; Count 0", 19), ("| Count n", 9), ("2 * | (Fuel", 12), ("9 | A | B", 7)] {
        let output = run(parties);
        assert_eq!((output.status, &output.json()["diagnostics"][0]["column"]), (1, &json!(column)), "{output:?}");
    }
    assert_eq!(Folder::with("").run(&["soup", "p.ale", "--events", "5"]).status, 2);
}

#[test]
fn run_takes_a_seed_for_choices_and_a_bias_for_brownian_mode() {
    let coin = Folder::with(include_str!("../../examples/coin.ale"));
    let toss = |seed| coin.run(&["run", "p.ale", "-q", "> `Tosses 20` sides", "--seed", seed, "--round-trip"]);
    assert!(toss("1").status == 0 && toss("1").out == toss("1").out && toss("1").out != toss("2").out);
    let row = Folder::with(ADDITION).run(&["run", "p.ale", "--brownian", "0.2", "--json"]).json()[0].take();
    assert!(row["bindings"]["b"] == "7" && row["ticks"].as_u64().unwrap() > 18);
}

#[test]
fn check_warns_of_a_saved_soup_that_cannot_be_read() {
    let report = Folder::with("| A = | B;\n--soup 5 * | A; oops\n").run(&["check", "p.ale", "--json"]).json();
    assert_eq!((&report["diagnostics"][0]["code"], &report["diagnostics"][0]["line"]), (&"bad-soup".into(), &2.into()));
}

#[test]
fn counts_are_sampled_at_even_times() {
    for until in ["--events 10000", "--time 7777"] {
        let csv = soup("{ | Off } = { | On };", "| Off", &format!("{until} --csv")).out;
        for name in ["Off", "On"] {
            let points = &curves(&csv)[name];
            let mean = points.iter().map(|point| point.1).sum::<f64>() / points.len() as f64;
            assert!(points.len() > 500 && (mean - 0.5).abs() < 0.06, "{until}: {name} averages {mean}");
            // Only the end of a run of some events falls between two samples.
            let even = if until.starts_with("--time") { &points[..] } else { &points[..points.len() - 1] };
            assert!(even.windows(2).all(|pair| ((pair[1].0 - pair[0].0) / points[1].0 - 1.0).abs() < 1e-9), "{until}");
        }
    }
}

#[test]
fn a_table_has_every_species_and_a_figure_says_how_many_it_leaves_out() {
    let unobserved = LATTICE.replace("--! observe", "--");
    let run = |form| soup(&unobserved, "", &format!("--events 5000 {form}"));
    let csv = run("--csv").out;
    let summary = run("--json").json();
    let svg = run("--svg").out;
    let curves = curves(&csv);
    for species in summary["species"].as_array().unwrap() {
        let name = format!("{}| {}", species["context"].as_str().unwrap(), species["term"].as_str().unwrap());
        assert_eq!(curves[name.trim_start_matches("()| ")].last().unwrap().1, species["count"].as_f64().unwrap());
    }
    assert!(curves.len() >= 12 && svg.contains(&format!("left out: {} species", curves.len() - 8)), "{}", curves.len());
    assert!(svg.contains("(Site 7)| Walker") && !svg.contains("Fuel"), "held species vary least");
}

#[test]
fn a_table_names_a_species_in_full() {
    let term = |last| format!("Off [{}{last}]", "Item ".repeat(60));
    let csv = soup("| Off x = | On x;", &format!("| {}; | {}", term("A"), term("B")), "--events 0 --csv").out;
    assert_eq!(curves(&csv).into_keys().collect::<Vec<_>>(), [term("A"), term("B")]);
}

#[test]
fn a_choice_inside_a_term_is_made_afresh_each_time() {
    let summary = soup(&format!("{COIN}| Flip = | Got (Coin ());"), "1000 * | Flip", "--events 500 --json").json();
    for face in ["Got (() Heads Coin)", "Got (() Tails Coin)"] {
        assert!((200..300).contains(&species(&summary, face)["count"].as_u64().unwrap()), "{summary}");
    }
}

#[test]
fn a_soup_is_stuck_only_if_every_way_through_its_choices_stalls() {
    let program = format!("{WAGER}| Flip = | Got x: `Coin` Heads x.\n| Spin = | Spun x: `Coin` Edge x.\n");
    for seed in 0..6 {
        let status =
            |party| soup(&program, party, &format!("--time 0.001 --seed {seed} --json")).json()["status"].take();
        assert_eq!([status("| Flip"), status("| Spin")], ["done", "stuck"]);
    }
    assert_eq!(soup(&program, "| Spin", "--events 1 --json").json()["status"], "stuck");
}

#[test]
fn a_rare_outcome_among_many_stalls_keeps_its_own_rate() {
    let program =
        format!("{WAGER}{{| Key n; | Lock m}} = {{| Open n x y}}: `Dup n` m. `Coin` Heads x. `Coin` Heads y.");
    let parties = "hold 1 * | Key 1; hold 1 * | Lock 1; hold 0 * | Open 1 1 1; 3000 * | Lock 2";
    let summary = soup(&program, parties, "--events 150 --json").json();
    let wait = summary["time"].as_f64().unwrap() / 150.0;
    assert!(summary["status"] == "done" && (3.0..5.0).contains(&wait), "{summary}");
}

#[test]
fn a_route_at_a_limit_says_which() {
    let endless = soup("| A x = | B y: x `F` y.\nx `F` y: x `F` y.", "| A 1", "--events 1 --max-memory 8M");
    assert!(endless.status == 1 && endless.err.contains("its memory limit of 8 MiB"), "{endless:?}");
    let large = soup("| A n = | B (S n);", "| A 4611686018427387903", "--events 1");
    assert!(large.status == 1 && large.err.contains("the limit on numbers, which is 2^62"), "{large:?}");
}

#[test]
fn a_soup_may_have_ten_thousand_rules() {
    let rules: String = (0..10_000).map(|n| format!("| A{n} x = | B{n} y: x `Inc` y.\n")).collect();
    let parties: Vec<String> = (0..10_000).map(|n| format!("| A{n} 1")).collect();
    let summary = soup(&format!("x `Inc` (S x);\n{rules}"), &parties.join("; "), "--events 1 --json").json();
    let terms = summary["species"].as_array().unwrap().iter().map(|species| species["term"].as_str().unwrap());
    let products: Vec<&str> = terms.filter(|term| term.starts_with('B')).collect();
    assert!(matches!(products[..], [product] if product.ends_with(" 2")), "{products:?}");
}
