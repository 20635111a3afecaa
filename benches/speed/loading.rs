//! The whole `check` process: parsing, the ambiguity check, route search and warnings.

use crate::support::Folder;

use crate::{best, report};

/// Recursive relations of two rules, six halting patterns and three lines each.
pub fn relations(count: usize) -> String {
    (0..count)
        .map(|n| format!("[] `Walk{n} k` [];\n[x . xs] `Walk{n} k` [(S x) . ys]:\n    xs `Walk{n} k` ys.\n"))
        .collect()
}

fn load(what: &str, text: &str, accepted: bool) -> f64 {
    let folder = Folder::with(text);
    let seconds = best(|| assert_eq!(folder.run(&["check", "p.ale", "--json"]).status == 0, accepted, "{what}"));
    report(what, seconds);
    seconds
}

pub fn main() {
    load("2,000 patterns", &relations(200), true);
    let small = load("5,000 rules", &relations(2500), true);
    let large = load("50,000 rules", &relations(25_000), true);
    println!("ten times the rules take {:.1} times as long", large / small);
    load(
        "50,000 rules of one relation",
        &(0..50_000).map(|n| format!("A{n} x `Table` B{n} x;\n")).collect::<String>(),
        true,
    );

    let names = |letter: char| (0..40).map(|index| format!("{letter}{index} ")).collect::<String>();
    let xs = names('x');
    let ys = names('y');
    let body = (0..40).map(|index| format!("  x{index} `G` y{index}.\n")).collect::<String>();
    load("40 independent sub-rules, routed", &format!("x `G` x;\n{xs}`F` {ys}:\n{body}"), true);
    load("40 independent sub-rules, refused", &format!("x `G` x;\n{xs}`F` {ys} z:\n{body}"), false);
    let joined = format!("x `G` x;\n[{xs}] `Split` {xs};\nt `F` u:\n  t `Split` {xs}.\n{body}  u `Split` {ys}.\n");
    load("40 sub-rules between a split and a join, routed", &joined, true);
    load(
        "a search that outgrows its budget",
        &joined.replace("`G` y", "`G` w. w `G` y").replace("  u `Split`", &format!("{body}  u `Split`")),
        false,
    );
    let calls = |name: &str| -> String {
        (0..30_000).map(|n| format!("x `Step{n}` x;\nx `Use{n}` y: x `{name}{n}` y.\n")).collect()
    };
    load("30,000 names, all declared", &calls("Step"), true);
    load("30,000 unknown names, each near a declared one", &calls("Setp"), true);
    load("one slip in a program that imports the library", include_str!("../../tests/mistakes/semicolon.ale"), false);
    load("3,000 copies of one rule: billions of triangles", &"x `F` x;\n".repeat(3000), false);
}
