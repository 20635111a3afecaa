//! Strategies for values, queries and programs.

use std::sync::{Arc, LazyLock};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;

use crate::alethe::machine::Executable;

pub static MEDLEY: LazyLock<Arc<Executable>> = LazyLock::new(|| super::code(include_str!("medley.ale")));

fn value() -> impl Strategy<Value = String> {
    let number = (0..5u8).prop_map(|n| n.to_string());
    let other = select(vec!["A", "_", "\"ab\"", "(Next 1 _)"]).prop_map(String::from);
    let leaf = prop_oneof![6 => number, 1 => other];
    leaf.prop_recursive(2, 8, 4, |inner| {
        prop_oneof![
            3 => vec(inner.clone(), 0..4).prop_map(|items| format!("[{}]", items.join(" "))),
            1 => (inner.clone(), inner).prop_map(|(a, b)| format!("(, {a} {b})")),
        ]
    })
}

fn relation() -> impl Strategy<Value = String> {
    let names = vec![
        "Next", "Box", "Same", "Flip", "(Plus 2)", "(Plus 0)", "Double", "Tick", "Twice", "(Is 1)", "Cross", "Via",
        "Hidden", "Mimic", "Peel",
    ];
    select(names).prop_map(String::from).prop_recursive(4, 12, 2, |inner| {
        prop_oneof![
            (select(vec!["Undo", "Each", "Keep", "Inside"]), inner.clone())
                .prop_map(|(name, f)| format!("({name} {f})")),
            (inner.clone(), inner.clone()).prop_map(|(f, g)| format!("(Then {f} {g})")),
            inner.prop_map(|f| format!("(Then {f} (Undo {f}))")),
        ]
    })
}

/// A query of [`MEDLEY`]. Many stall, and in every way.
pub fn query() -> impl Strategy<Value = String> {
    (value(), relation(), 0..4u8)
        .prop_map(|(value, f, way)| if way > 0 { format!("> {value} `{f}` y") } else { format!("< x `{f}` {value}") })
}

/// A query that does the same things many times over, so that links are learnt and then meet other values.
pub fn long_query() -> impl Strategy<Value = String> {
    let items = prop_oneof![
        vec(value(), 1..3),
        vec((0..4u8).prop_map(|n| n.to_string()), 3),
        vec(select(vec!["[1 1]", "[0 1]", "[]", "[1]"]).prop_map(String::from), 3)
    ];
    (items, value(), relation())
        .prop_map(|(items, last, f)| format!("> [{} {last}] `Each {f}` y", vec![items.join(" "); 5].join(" ")))
}

/// A pattern item over a small alphabet, with `?` for each variable.
pub fn item() -> impl Strategy<Value = String> {
    select(vec!["?", "?", "?", "A", "B", "Z", "1", "2", "_"]).prop_map(String::from).prop_recursive(2, 6, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|n| format!("(S {n})")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("[{a} . {b}]")),
            (inner.clone(), inner).prop_map(|(a, b)| format!("({a} {b})")),
        ]
    })
}

/// The text with its variables named `v0`, `v1` and so on, and their number.
pub fn named(text: &str) -> (String, usize) {
    let mut pieces = text.split('?');
    let first = pieces.next().unwrap_or_default().to_owned();
    (pieces.enumerate().fold(first, |text, (index, piece)| format!("{text}v{index}{piece}")), text.matches('?').count())
}

/// Heads and halting patterns that often overlap. Each rule has a route.
pub fn flat_program(declarations: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    let side = || {
        (select(vec!["F", "G", "H", "S"]), vec(item(), 1..3))
            .prop_map(|(name, items)| named(&format!("{name} {}", items.join(" "))))
    };
    let declaration = prop_oneof![
        2 => side().prop_map(|(side, _)| format!("! {side};")),
        3 => (side(), side()).prop_map(|((left, ours), (right, theirs))| {
            let spare = |from: usize, to: usize| (from..to).map(|index| format!(" v{index}")).collect::<String>();
            format!("{left}{} = {right}{};", spare(ours, theirs), spare(theirs, ours))
        }),
    ];
    vec(declaration, declarations).prop_map(|lines| lines.join("\n"))
}

/// The first values of a strategy, the same on every run.
pub fn samples(strategy: impl Strategy<Value = String>, count: usize) -> Vec<String> {
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}
