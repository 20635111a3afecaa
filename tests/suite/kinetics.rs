//! The marks and flags that measure a soup.

use serde_json::{Value, json};

use crate::soup::{COIN, soup, species};
use crate::support::{Folder, check, programs, project, run_in};

const DIMERS: &str = "--! rate 0.01 0.2\n{| P; | P} = {| D};\n--! observe units: | P; 2 * | D\n--! observe free: | P";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((number(found) - expected).abs() < 1e-9, "{found}, not {expected}");
}

#[test]
fn one_run_reports_its_observables_samples_and_firings() {
    let summary = soup(DIMERS, "40 * | P", "--time 0.3 --every 0.1 --json").json();
    assert_eq!(summary["observables"][0], json!({"name": "units", "count": 40, "mean": 40.0}));
    assert_eq!(summary["times"], json!([0.0, 0.1, 0.2, 0.3]));
    assert_eq!(summary["series"][0], json!({"name": "units", "mean": [40.0, 40.0, 40.0, 40.0], "sd": null}));
    let dimers = number(&species(&summary, "D")["count"]);
    assert_near(&summary["series"][1]["mean"][3], 40.0 - 2.0 * dimers);
    let rule = &summary["reactions"][0];
    assert_eq!(rule["line"], 2);
    assert_eq!(number(&rule["forwards"]) - number(&rule["backwards"]), dimers);
    assert_near(&summary["events"], number(&rule["forwards"]) + number(&rule["backwards"]));
    // With detailed balance, the entropy depends only on where the run ends.
    let step = |k: u32| (0.01 * f64::from((40 - 2 * k) * (39 - 2 * k)) / (0.2 * f64::from(k + 1))).ln();
    assert_near(&summary["entropy"], (0..dimers as u32).map(step).sum());
}

#[test]
fn the_tables_for_people_have_all_that_was_measured() {
    insta::assert_snapshot!(soup(DIMERS, "40 * | P", "--time 2 --after 1 --every 1 --runs 5").out);
}

#[test]
fn an_ensemble_averages_the_runs_of_its_seeds_on_any_number_of_threads() {
    let program = "{| Fuel; | Count n} = {| Spent; | Count (S n)};";
    let parties = "5 * | Fuel; | Count 0";
    let flags = "--time 2 --every 0.5 --after 0.7 --all";
    let ensemble = |more: &str| soup(program, parties, &format!("{flags} --seed 3 {more}"));
    let single = |seed| soup(program, parties, &format!("{flags} --seed {seed} --json")).json();
    let singles: Vec<Value> = (3..9).map(single).collect();
    let summary = ensemble("--runs 6 --json").json();
    assert_eq!(summary["runs"], 6);
    assert_eq!(summary["after"], 0.7);
    assert_near(&summary["events"], singles.iter().map(|run| number(&run["events"])).sum());
    assert_near(&summary["entropy"], singles.iter().map(|run| number(&run["entropy"])).sum());
    for row in summary["species"].as_array().unwrap() {
        let values = |field: &str| -> Vec<f64> {
            let value = |run: &Value| {
                let found = run["species"].as_array().unwrap().iter().find(|other| other["term"] == row["term"]);
                found.map_or(0.0, |found| number(&found[field]))
            };
            singles.iter().map(value).collect()
        };
        let count = values("count").iter().sum::<f64>() / 6.0;
        let deviation = (values("count").iter().map(|value| (value - count).powi(2)).sum::<f64>() / 5.0).sqrt();
        assert_near(&row["count"], count);
        assert_near(&row["count_sd"], deviation);
        assert_near(&row["mean"], values("mean").iter().sum::<f64>() / 6.0);
        if let Some(series) = summary["series"].as_array().unwrap().iter().find(|series| series["name"] == row["term"])
        {
            assert_near(&series["mean"][4], count);
            assert_near(&series["sd"][4], deviation);
        }
    }
    let csv = ensemble("--runs 6 --csv").out;
    let last: Vec<&str> = csv.lines().find(|line| line.starts_with("Fuel,2,")).unwrap().split(',').collect();
    assert_near(&species(&summary, "Fuel")["count_sd"], last[3].parse::<f64>().unwrap() * 6f64.sqrt());

    let on = |threads| ensemble(&format!("--runs 300 --threads {threads} --json")).out;
    assert_eq!([on(2), on(7)], [on(1), on(1)]);
}

#[test]
fn a_stuck_run_keeps_its_last_state_and_one_that_stops_short_ends_the_ensemble() {
    let decay = "--! rate 1 0\n{| X} = {};";
    let stuck = soup(decay, "3 * | X", "--time 100 --every 50 --runs 4 --json").json();
    assert_eq!(stuck["status"], "stuck");
    assert_eq!(stuck["series"][0]["mean"], json!([3.0, 0.0, 0.0]));
    assert_eq!(stuck["entropy"], Value::Null);
    assert!(soup(decay, "| X", "--time 1 --runs 40").err.contains("of the runs got stuck"));

    let short = soup("| A = | B;", "| A", "--time 3 --events 6 --runs 50 --seed 10 --json");
    let runs = short.json()["runs"].as_u64().unwrap();
    assert!(short.status == 1 && short.err.contains(&format!("with seed {}, its 6 events", 10 + runs)), "{short:?}");
}

#[test]
fn an_observable_can_be_typed_weighted_and_replaced() {
    let folder =
        Folder::with("--! observe a: | A\n--soup 3 * (Site 4)| W; (Site X)| W; 2 * | A; | N 4611686018427387903");
    let flags = [
        "a: 7 * | A; c| x",
        "place: n * (Site n)| W",
        "less: n * (Site (S n))| W",
        "big: n * | N n; n * | N n; n * | N n",
    ];
    let flags: Vec<&str> = flags.into_iter().flat_map(|flag| ["--observe", flag]).collect();
    let summary = folder.run(&[&["soup", "p.ale", "--events", "0", "--json"], &flags[..]].concat()).json();
    let counts: Vec<&Value> = summary["observables"].as_array().unwrap().iter().map(|row| &row["count"]).collect();
    assert_eq!(counts, [20, 12, 9, 3 * 4611686018427387903u64]);
}

#[test]
fn a_malformed_mark_is_a_warning_that_points_at_its_place_and_stops_a_soup() {
    let cases = [
        ("--! rate", 9, "expected a rate"),
        ("--! rate fast", 10, "not a number"),
        ("--! rate 1, 2", 10, "not a number"),
        ("--! rate nan", 10, "not a number"),
        ("--! rate 1 -2", 12, "out of range"),
        ("--! rate 1e13", 10, "out of range"),
        ("--! rate 1 1e-400", 12, "out of range"),
        ("--! rate 1 2 3", 14, "only two"),
        ("--! rate 2\ndata D;", 1, "no rule follows"),
        ("| C = | D; --! rate 2", 12, "line of its own"),
        ("--! shared", 11, "expected `|`"),
        ("--! shared Fuel", 16, "expected `|`"),
        ("--! shared 2 * | A", 12, "no count"),
        ("--! observe | A", 13, "name and a colon"),
        ("--! observe a:", 15, "expected `|`"),
        ("--! observe a: | (A", 20, "`)`"),
        ("--! observe a: m * | A n", 16, "not in its pattern"),
        ("--! observe a: n*| A n", 16, "one name"),
        ("--! observe a: 0.5 * | A", 16, "whole number"),
        ("--! observe a: | A x x", 22, "twice"),
    ];
    for (mark, column, message) in cases {
        let folder = Folder::with(format!("{mark}\n| A = | B;\n--soup | A\n"));
        let checked = folder.run(&["check", "p.ale", "--json"]);
        let refused = folder.run(&["soup", "p.ale", "--events", "1", "--json"]);
        for (output, status, severity) in [(checked, 0, "warning"), (refused, 1, "error")] {
            let found = &output.json()["diagnostics"][0];
            assert_eq!(output.status, status, "{mark}");
            assert_eq!([&found["code"], &found["severity"]], ["bad-mark", severity], "{mark}");
            assert_eq!([&found["line"], &found["column"]], [1, column], "{mark}");
            assert!(found["message"].as_str().unwrap().contains(message), "{found}");
        }
    }
    assert_eq!(check("--! rate 1\n--! rate 2\n| A = | B;").codes(), ["bad-mark"]);
    assert_eq!(check("--! observe a: | A\n--! observe a: | B").codes(), ["bad-mark"]);
    assert_eq!(check("--! rates 2\n--! note this\n| A = | B;").codes(), ["unknown-mark"]);
}

#[test]
fn a_flag_that_cannot_be_met_is_named() {
    let cases = [
        ("--time 10 --every 0.0001", "--every 1e-4 is too fine"),
        ("--time 1 --every 0", "--every"),
        ("--events 5 --every 1", "--time"),
        ("--events 5 --runs 2", "--time"),
        ("--time 1 --runs 0", "--runs"),
        ("--time 1 --after 1", "--after 1 leaves nothing"),
    ];
    for (flags, message) in cases {
        let output = soup("| A = | B;", "| A", flags);
        assert!(output.status == 2 && output.err.contains(message), "{output:?}");
    }
    let typed = soup("| A = | B;", "| A", "--events 1 --observe a:A");
    assert!(typed.status == 1 && typed.err.contains("--observe:1:4"), "{typed:?}");
    let parties: Vec<String> = (0..60).map(|n| format!("| A {n}")).collect();
    let crowded = soup("", &parties.join("; "), "--time 9 --every 0.0001");
    assert!(crowded.status == 1 && crowded.err.contains("limit of 5000000 samples"), "{}", crowded.err);
}

#[test]
fn marks_stack_in_any_order_and_leave_the_ordinary_machine_alone() {
    let program = "--! rate 0 -- never\n--! ambiguous\n`Coin` Heads;\n--! ambiguous\n\n--! rate 3 0\n`Coin` Tails;";
    let summary = soup(program, "9 * | Coin _", "--time 100 --json").json();
    assert_eq!(species(&summary, "() Tails Coin")["count"], 9);
    let toss = Folder::with(program).run(&["run", "p.ale", "-q", "< `Coin` Heads"]);
    assert_eq!(toss.status, 0, "{toss:?}");
}

#[test]
fn only_the_shared_parties_of_rules_with_several_are_excused() {
    let rules = |party: &str| -> String {
        (0..3).map(|n| format!("{{| Fuel; | {party}}} = {{| B{n}}};\n").replace('#', &n.to_string())).collect()
    };
    assert_eq!(check(rules("A#")).codes(), ["ambiguous"]);
    assert_eq!(check(rules("A#") + "--! shared | Fuel").status, 0);
    assert_eq!(check(rules("A#") + "--! shared c| x").status, 0);
    assert_eq!(check(rules("A#") + "--! shared Tank| Fuel").codes(), ["ambiguous"]);
    assert_eq!(check(rules("A#") + "--! shared Fuel").codes(), ["ambiguous", "bad-mark"]);
    assert_eq!(check(rules("A") + "--! shared | Fuel").codes(), ["ambiguous"]);
    assert_eq!(check("--! shared c| A\nA = B;\nA = C;\nA = D;").codes(), ["ambiguous"]);
}

#[test]
fn a_choice_inside_a_route_is_warned_of_and_counts_in_the_entropy() {
    let program = format!("{COIN}`Toss` s: `Coin` s.\n{{| Ready}} = {{| Shown s}}: `Toss` s.");
    assert_eq!(check(&program).codes(), ["detailed-balance"]);
    let run = soup(&program, "| Ready", "--events 4001 --json");
    assert_eq!(run.err.matches("breaks detailed balance").count(), 1);
    assert!((number(&species(&run.json(), "Ready")["mean"]) - 0.5).abs() < 0.04);
    // Every toss but the last has been undone.
    assert_near(&run.json()["entropy"], 0.5f64.ln());

    let ordinary = soup(&format!("{COIN}Ready = Shown s: `Coin` s."), "| Shown Heads", "--events 1 --json");
    assert!(ordinary.err.contains("breaks detailed balance"));
    assert_near(&ordinary.json()["entropy"], 2f64.ln());
}

#[test]
fn entropy_is_null_once_an_event_cannot_be_undone() {
    let entropy = |program: &str, parties| soup(program, parties, "--events 1 --json").json()["entropy"].take();
    assert_eq!(entropy("| A = | B;", "| A; hold 0 * | B"), Value::Null);
    assert_eq!(entropy("x `Inc` (S x);\n| A x = | B (Inc x ());", "| A 1"), Value::Null);
    assert_near(&entropy("{| A; | A} = {| B};", "hold 3 * | A; hold 0 * | C"), 6f64.ln());
    let pool = format!("{COIN}| A = | B x y: L| Spare x. R| Spare y.");
    assert_near(&entropy(&pool, "| A; 2 * L| Spare 1; 5 * R| Spare 2"), 10f64.ln());
}

#[test]
fn a_rule_of_another_file_says_which() {
    let folder = Folder::with("import \"std/nat\"; import \"more.ale\";\n| A = | B;\n--soup | C");
    folder.write("more.ale", "--! rate 5 0\n| C = | D;\n--! observe made: | D");
    let summary = folder.run(&["soup", "p.ale", "--events", "1", "--json"]).json();
    let own = json!({"line": 2, "forwards": 0, "backwards": 0});
    assert_eq!(summary["reactions"], json!([own, {"file": "more.ale", "line": 2, "forwards": 1, "backwards": 0}]));
    assert_eq!(summary["observables"][0]["count"], 1);
}

#[test]
fn every_example_with_a_soup_has_an_observable_that_moves() {
    let has_soup = |path: &_| std::fs::read_to_string(path).unwrap().contains("\n--soup ");
    for path in programs("examples").into_iter().filter(has_soup) {
        let output = run_in(&project("examples"), &["soup", path.to_str().unwrap(), "--events", "200", "--json"], "");
        let summary = output.json();
        let moves = |row: &Value| number(&row["count"]) != number(&row["mean"]);
        assert!(summary["observables"].as_array().unwrap().iter().any(moves), "{path:?}");
        assert!(!output.err.contains("warning"), "{output:?}");
    }
}
