//! `walk` with `--spread`, `--times` and `--continuum`.

use serde_json::Value;

use crate::support::{Folder, Output, project};

fn run(line: &str) -> Output {
    Folder::with("").run(&line.split(' ').collect::<Vec<_>>())
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() / expected - 1.0).abs() < 1e-5, "{found}, not {expected}");
}

#[test]
fn one_walk_has_its_spread_curve_and_continuum_only_when_asked() {
    let walk = "walk --bias 0.1 --width 5 --distance 3";
    let plain = run(&format!("{walk} --json")).json();
    assert!(["t50", "curve", "continuum"].iter().all(|field| plain.get(field).is_none()), "{plain}");
    let full = run(&format!("{walk} --spread --continuum --times 67.5049354,1e9 --json")).json();
    for (field, expected) in [("sd_steps", 138.088527), ("t50", 19.5909457), ("continuum", 65.2969)] {
        assert_near(&full[field], expected);
    }
    assert_near(&full["curve"][0]["survival"], 0.234901182);
    assert_near(&full["curve"][0]["density"], 0.0025851064);
    assert_eq!(full["curve"][1]["survival"], 0.0);
    assert!(run(&format!("{walk} --spread")).out.contains("50% (the median) by      19.59095"));
}

#[test]
fn automatic_times_cover_all_but_a_thousandth_at_each_end() {
    let table = run("walk --dim 1 --bias 0.1 --distance 10 --times auto --csv").out;
    let lines: Vec<&str> = table.lines().collect();
    assert_eq!((lines[0], lines.len()), ("time,survival,density", 201));
    for (line, expected) in [(lines[1], 0.999), (lines[200], 0.001)] {
        assert_near(&line.split(',').nth(1).unwrap().parse().unwrap(), expected);
    }
}

#[test]
fn the_continuum_is_null_where_it_is_not_offered_and_stands_in_below_the_least_bias() {
    let none = run("walk --dim 3 --bias 0.3 --distance 2 --continuum --json");
    assert!(none.json()["continuum"].is_null() && none.err.contains("the continuum is offered for"), "{none:?}");
    let tiny = "walk --geometry recessive --bias 1e-9 --distance 8";
    assert!(run(tiny).err.contains("--continuum gives"));
    let only = run(&format!("{tiny} --continuum --json")).json();
    assert!(only["mfpt"].is_null() && only["continuum"] == only["formulas"]["continuum"], "{only}");
    assert!((only["continuum"].as_f64().unwrap() / (2.274 * 4e12) - 1.0).abs() < 0.01, "{only}");
}

#[test]
fn wrong_times_and_too_much_work_get_status_2_and_the_range() {
    let cases = [
        ("--bias 0.1 --distance 1 --times 0", "must be in (0, 1e300]"),
        ("--bias 0.1 --distance 1 --times -1,2", "must be in (0, 1e300]"),
        ("--bias 0.1 --distance 1 --times 1..1001", "takes from 1 to 1000"),
        ("--bias 0.1 --distance 1 --spread --method simulate", "need --method exact"),
        ("sweep --bias 0.1 --distance 1,2 --times auto", "a sweep takes --spread"),
        ("--bias 0.5 --width 40 --distance 1900 --spread", "a distance from 1 to"),
        ("--bias 0.001 --width 700 --distance 5 --times 1", "a width from 1 to"),
        ("--geometry recessive --bias 2e-4 --distance 5 --spread", "a bias from"),
    ];
    for (flags, message) in cases {
        let output = run(&format!("walk {flags}"));
        assert!(output.status == 2 && output.err.contains(message), "{flags}: {output:?}");
    }
}

#[test]
fn stored_shards_with_further_columns_merge_to_the_whole_sweep() {
    let sweep = "walk sweep --dim 1 --bias 0.5 --distance 1,2 --spread --continuum";
    let whole = run(&format!("{sweep} --json")).json();
    assert!(run(&format!("{sweep} --csv")).out.contains("penalty,sd_steps,sd_time,t10,t50,t90,t99,continuum\n"));
    let folder = Folder::with("");
    let stored = project("tests/formats/shard-1-extras.json");
    let merge = |other: &str| {
        folder.write("other.json", run(&format!("{other} --shard 1/2")).out);
        folder.run(&["walk", "merge", stored.to_str().unwrap(), "other.json", "--json"])
    };
    let merged = merge(sweep).json();
    assert_eq!(merged[1], whole[1]);
    assert_near(&merged[0]["t99"], whole[0]["t99"].as_f64().unwrap());
    assert!(merge(sweep.trim_end_matches(" --continuum")).err.contains("their columns differ"));
}
