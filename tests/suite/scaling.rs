//! `scale`

use crate::support::Folder;

#[test]
fn every_row_of_the_resource_table_agrees() {
    let folder = Folder::with("");
    let mut lines = include_str!("../reference/resources.csv").lines().map(|line| line.split(',').collect::<Vec<_>>());
    let flags: Vec<String> = lines.next().unwrap().iter().map(|name| format!("--{name}")).collect();
    for row in lines {
        let mut arguments = vec!["scale", "resources", row[0], "--json"];
        for column in (1..6).filter(|&column| !row[column].is_empty()) {
            arguments.extend([flags[column].as_str(), row[column]]);
        }
        let found = folder.run(&arguments).json()["value"].as_f64().unwrap();
        assert!((found / row[6].parse::<f64>().unwrap() - 1.0).abs() < 1e-6, "{row:?}: {found}");
    }
}

#[test]
fn a_rate_has_the_columns_of_the_table_and_prints_with_units() {
    let run = |form: &[&str]| {
        Folder::with("").run(&[&["scale", "rate", "--radius", "100cm", "--temperature", "300K"], form].concat())
    };
    assert_eq!(run(&["--csv"]).out.lines().next(), include_str!("../reference/rates.csv").lines().next());
    assert!((run(&["--json"]).json()["bias"].as_f64().unwrap() - 0.4127).abs() < 1e-4);
    insta::assert_snapshot!(run(&[]).out);
}

#[test]
fn sweeps_come_as_csv_and_svg_and_wrong_values_as_status_2() {
    let run = |line: &str| Folder::with("").run(&format!("scale {line}").split(' ').collect::<Vec<_>>());
    assert_eq!(run("slowdown --v-s 0..0.8:5 --v-0 0,1 --csv").out.lines().count(), 11);
    assert!(run("rate --radius 1mm..1ly:20log --svg").out.contains(">2.5</tspan>"));
    assert!(run("resources chain_current --bias 0.1 --n 1..50 --alpha 1 --beta 10,20 --svg").out.contains("beta 20"));
    for (line, message) in [
        ("rate --radius 3K", "not a unit"),
        ("rate --radius -1m", "out of range"),
        ("slowdown --v-s 0.95 --v-0 0", "v-s must be"),
        ("resources chain_best_n --bias 0.1", "--alpha is needed"),
    ] {
        let output = run(line);
        assert!(output.status == 2 && output.err.contains(message), "{output:?}");
    }
}

/// The texts of a figure that are numbers, with any power of ten written as `e`.
fn tick_labels(svg: &str) -> Vec<String> {
    let content = |line: &str| {
        let line = line.replace(">10<tspan", ">1e<tspan");
        let pieces = line.split('<').filter_map(|piece| piece.split_once('>')).map(|(_, text)| text);
        pieces.collect::<String>().replace("×10", "e")
    };
    svg.lines().map(content).filter(|text| text.parse::<f64>().is_ok()).collect()
}

#[test]
fn a_short_range_keeps_its_values_and_labels_apart() {
    let run = |line: &str| Folder::with("").run(&format!("scale {line}").split(' ').collect::<Vec<_>>()).out;
    for range in ["1..1.000000001:5", "1e10..1.000000001e10:5"] {
        let figure = run(&format!("rate --radius {range} --svg"));
        let (from, to) = range.trim_end_matches(":5").split_once("..").unwrap();
        let within = from.parse::<f64>().unwrap()..=to.parse().unwrap();
        let mut labels = tick_labels(&figure);
        labels.retain(|label| within.contains(&label.parse().unwrap()));
        assert!(labels.len() >= 3 && labels.windows(2).all(|pair| pair[0] != pair[1]), "{labels:?}");
    }
    assert!(run("rate --radius 1..1.000000001:3").contains("1.0000000005 "));
    assert!(run("rate --radius 1.000000001").contains("1.000000001 m"));
    assert_eq!(run("slowdown --v-s 0.5..0.50000000000001:5 --csv").lines().count(), 6);
    assert!(run("slowdown --v-s 0..0.8:5 --v-0 0.50001,0.50002 --svg").contains("f, v-0 0.50002"));
}

#[test]
fn a_range_by_ratios_from_zero_and_too_large_a_sweep_are_told_so() {
    for (flags, message) in [
        (["--v-s", "0..0.5:5log", "--v-0", "0"], "both its ends must be above 0"),
        (["--v-s", "0..0.5:1000", "--v-0", "0..1:201"], "has 201000 points, and the limit is 200000"),
    ] {
        let output = Folder::with("").run(&[&["scale", "slowdown"], &flags[..]].concat());
        assert!(output.status == 2 && output.err.contains(message), "{output:?}");
    }
}
