//! The whole `check` process: parsing, the ambiguity check, route search and warnings.

use crate::support::Folder;

use crate::isotypes::undeclared_copies;
use crate::{best, report};

/// Recursive relations of two rules, six halting patterns and three lines each.
pub fn relations(count: usize) -> String {
    (0..count)
        .map(|n| format!("[] `Walk{n} k` [];\n[x . xs] `Walk{n} k` [(S x) . ys]:\n    xs `Walk{n} k` ys.\n"))
        .collect()
}

/// What `check` must say of a program for its time to count.
#[derive(Clone, Copy, PartialEq)]
enum Expected {
    /// No error, and no `limit`: a check that gave up would be quick for the wrong reason.
    Finished,
    /// No error, and more warnings than are reported.
    ManyWarnings,
    Rejected,
}

fn load(what: &str, text: &str, expected: Expected) -> f64 {
    let folder = Folder::with(text);
    let check = || folder.run(&["check", "p.ale", "--json"]);
    let output = check();
    assert_eq!(output.status != 0, expected == Expected::Rejected, "{what}");
    let limits = output.codes().iter().filter(|code| *code == "limit").count();
    match expected {
        Expected::Finished => assert_eq!(limits, 0, "{what}"),
        Expected::ManyWarnings => assert!(limits > 0, "{what}"),
        Expected::Rejected => {}
    }
    let seconds = best(check);
    report(what, seconds);
    seconds
}

/// The time to load a program and run a query of no steps.
fn start(what: &str, text: &str) -> f64 {
    let folder = Folder::with(text);
    let seconds = best(|| assert_eq!(folder.run(&["run", "p.ale", "-q", "|"]).status, 0, "{what}"));
    report(what, seconds);
    seconds
}

fn check_against_loading(what: &str, text: &str) {
    let loading = start(&format!("{what}, loaded"), text);
    let checking = load(&format!("{what}, checked"), text, Expected::Finished);
    println!("checking takes {:.1} times as long as loading", checking / loading);
}

fn loops(count: usize) -> String {
    let addition = |n| format!("a `Add{n} b` c:\n  ! ~G a b Z = ~G c Z b.\n  ~G a (S i) j = ~G (S a) i (S j);\n");
    (0..count).map(addition).collect()
}

fn missing_case_at_the_end() {
    let forgetful = "data Red; data Green; data Blue;\nRed `Code` 0;\nGreen `Code` 1;\n\
                     Z `Paint` Red;\n(S Z) `Paint` Blue;\nn `Both` code: n `Paint` colour. colour `Code` code.\n";
    let text = relations(12_000) + forgetful;
    assert_eq!(Folder::with(&text).run(&["check", "p.ale", "--json"]).codes(), ["missing-case"]);
    load("a missing case, found after 24,000 harmless rules", &text, Expected::Finished);
}

fn query_beside_warnings() {
    let misspelt = |n| format!("x `Double{n}` y: x `Walk{n} 1` z. z `Wlak{n} 1` y.\n");
    let text = format!("import \"std\";\n{}{}", relations(263), (0..12).map(misspelt).collect::<String>());
    assert_eq!(Folder::with(&text).run(&["check", "p.ale", "--json"]).codes().len(), 12);
    start("a query on 800 lines with a dozen warnings", &text);
    load("the check of those, with causes and fixes", &text, Expected::Finished);
}

pub fn main() {
    check_against_loading("2,400 rules", &relations(1200));
    check_against_loading("24,000 rules", &relations(12_000));
    check_against_loading("24,000 rules of loops", &loops(12_000));
    check_against_loading("ten copies of the library", &undeclared_copies(10));
    missing_case_at_the_end();
    query_beside_warnings();

    load("2,000 patterns", &relations(200), Expected::Finished);
    let small = load("5,000 rules", &relations(2500), Expected::Finished);
    let large = load("50,000 rules", &relations(25_000), Expected::Finished);
    println!("ten times the rules take {:.1} times as long", large / small);
    let table: String = (0..50_000).map(|n| format!("A{n} x `Table` B{n} x;\n")).collect();
    load("50,000 rules of one relation", &table, Expected::Finished);

    let names = |letter: char| (0..40).map(|index| format!("{letter}{index} ")).collect::<String>();
    let xs = names('x');
    let ys = names('y');
    let body = (0..40).map(|index| format!("  x{index} `G` y{index}.\n")).collect::<String>();
    load("40 independent sub-rules, routed", &format!("x `G` x;\n{xs}`F` {ys}:\n{body}"), Expected::Finished);
    load("40 independent sub-rules, refused", &format!("x `G` x;\n{xs}`F` {ys} z:\n{body}"), Expected::Rejected);
    let joined = format!("x `G` x;\n[{xs}] `Split` {xs};\nt `F` u:\n  t `Split` {xs}.\n{body}  u `Split` {ys}.\n");
    load("40 sub-rules between a split and a join, routed", &joined, Expected::Finished);
    load(
        "a search that outgrows its budget",
        &joined.replace("`G` y", "`G` w. w `G` y").replace("  u `Split`", &format!("{body}  u `Split`")),
        Expected::Rejected,
    );
    let calls = |name: &str| -> String {
        (0..30_000).map(|n| format!("x `Step{n}` x;\nx `Use{n}` y: x `{name}{n}` y.\n")).collect()
    };
    load("30,000 names, all declared", &calls("Step"), Expected::Finished);
    load("30,000 unknown names, each near a declared one", &calls("Setp"), Expected::ManyWarnings);
    load(
        "one slip in a program that imports the library",
        include_str!("../../tests/mistakes/semicolon.ale"),
        Expected::Rejected,
    );
    load("3,000 copies of one rule: billions of triangles", &"x `F` x;\n".repeat(3000), Expected::Rejected);
}
