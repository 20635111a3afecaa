//! Events a second in soups of few species and of many. Times are of whole processes, less that of loading.

use crate::support::Folder;
use crate::{best, report};

fn nanoseconds(program: &str) -> f64 {
    const EVENTS: u32 = 5_000_000;
    let folder = Folder::with(program);
    let time = |events: u32| {
        best(|| assert_eq!(folder.run(&["soup", "p.ale", "--events", &events.to_string(), "--json"]).status, 0))
    };
    (time(EVENTS) - time(0)) / f64::from(EVENTS) * 1e9
}

/// The seconds to the first event, where each of many rules has a sub-rule and a party of its own.
fn first_event(rules: usize) -> f64 {
    let definitions: String = (0..rules).map(|n| format!("| A{n} x = | B{n} y: x `Inc` y.\n")).collect();
    let parties: Vec<String> = (0..rules).map(|n| format!("| A{n} 1")).collect();
    let folder = Folder::with(format!("x `Inc` (S x);\n{definitions}--soup {}\n", parties.join("; ")));
    let seconds = best(|| assert_eq!(folder.run(&["soup", "p.ale", "--events", "1"]).status, 0));
    report(&format!("loading a soup of {rules} rules, and its first event"), seconds);
    seconds
}

/// The nanoseconds of an event among some number of distinct terms.
fn among(terms: usize) -> f64 {
    let parties: String = (0..terms).map(|n| format!("; | Off {n}")).collect();
    let rule = "{| Fuel; | Off n} = {| Spent; | On n};";
    nanoseconds(&format!("{rule}\n--soup 50000 * | Fuel; 50000 * | Spent{parties}"))
}

/// The events a second of an ensemble of short runs, with a grid of samples.
fn ensemble_rate(threads: u32) -> f64 {
    let rules = "--! shared | X\n--! rate 0.1 0\n{| X} = {| X; | X};\n--! rate 0.11 0\n{| X} = {};";
    let folder = Folder::with(format!("{rules}\n--! observe x: | X\n--soup 100 * | X"));
    let command = format!("soup p.ale --time 50 --every 1 --runs 20000 --threads {threads} --json");
    let mut events = 0.0;
    let seconds =
        best(|| events = folder.run(&command.split(' ').collect::<Vec<_>>()).json()["events"].as_f64().unwrap());
    events / seconds
}

fn report_rate(what: &str, program: &str) {
    println!("{what}: {:.1} million events a second", 1e3 / nanoseconds(program));
}

pub fn main() {
    report_rate("binding, with three species", "{| A; | B} = {| Bound};\n--soup 500 * | A; 500 * | B");
    report_rate(
        "a counter that meets new terms all the time",
        "{| Fuel; c| Count n} = {| Spent; c| Count (S n)};\n--soup hold 9 * | Fuel; hold 1 * | Spent; | Count 0",
    );
    let one = ensemble_rate(1);
    let two = ensemble_rate(2);
    println!(
        "20,000 runs of birth and death: {:.1} million events a second on one thread, and {:.2} times that on two",
        one / 1e6,
        two / one
    );
    let few = among(1000);
    let many = among(10_000);
    println!(
        "an event takes {few:.0} ns with 1,000 distinct terms, and {many:.0} ns with 10,000: {:.2} times as long",
        many / few
    );
    let small = first_event(1000);
    let large = first_event(10_000);
    println!("ten times the rules take {:.1} times as long", large / small);
}
