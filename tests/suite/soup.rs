//! `soup`, and chance in `run`.

use serde_json::json;

use crate::support::{ADDITION, Folder};

const COUNTER: &str =
    "{ | Fuel; c| Count n } = { | Spent; c| Count (S n) };\n--soup 900 * | Fuel; 100 * | Spent; | Count 0\n";

#[test]
fn a_held_soup_drifts_at_its_bias_and_is_fixed_by_its_seed() {
    let run = |seed| {
        Folder::with(COUNTER)
            .run(&[
                "soup", "p.ale", "--hold", "| Fuel", "--hold", "| Spent", "--events", "10000", "--seed", seed, "--json",
            ])
            .json()
    };
    let soup = run("1");
    assert_eq!(
        (&soup["events"], &soup["species"][0]),
        (&json!(10000), &json!({"context": "()", "term": "Fuel", "count": 900, "mean": 900.0}))
    );
    let count: f64 = soup["species"][2]["term"].as_str().unwrap().trim_start_matches("Count ").parse().unwrap();
    assert!(
        (count - 8000.0).abs() < 250.0
            && (soup["time"].as_f64().unwrap() - 10.0).abs() < 0.4
            && soup == run("1")
            && soup != run("2")
    );
}

#[test]
fn counts_over_time_come_as_csv_and_svg() {
    let run = |form| Folder::with(COUNTER).run(&["soup", "p.ale", "--time", "0.5", form]).out;
    assert!(
        run("--csv").starts_with("series,time,count,error\nFuel,0,900,")
            && run("--csv").contains("\nSpent,0.5,")
            && run("--svg").contains("Counts against time")
    );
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
