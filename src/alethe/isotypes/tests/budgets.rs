//! Programs that are too large, deep or intricate get a note, and never a hang or an overflow.

use super::Typed;
use crate::alethe::isotypes::Purpose;
use crate::base::Diagnostic;
use crate::tests::checked;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// The messages of the notes about limits.
fn limits(typed: &Typed) -> String {
    let notes = typed.isotypes.diagnostics.iter().filter(|found| found.code.name() == "limit");
    notes.map(|note| note.message.clone() + "\n").collect()
}

#[test]
fn a_long_chain_of_calls_is_typed_from_either_end() {
    let chain = lines(600, |n| format!("x `Link{n}` y: x `Link{}` y.", n + 1)) + "n `Link600` (S n);";
    let typed = Typed::of(&chain);
    assert_eq!(typed.texts()[0], ":: Nat `Link0` Nat;");
    assert_eq!(typed.isotypes.diagnostics, []);
}

#[test]
fn a_type_that_doubles_at_each_step_gets_a_note() {
    let doubling = lines(40, |n| format!("x `Grow{}` z: x `Grow{n}` y. y `Grow{n}` z.", n + 1));
    let typed = Typed::of(&format!("data P a b;\nx `Grow0` (P x y): `Dup x` y.\n{doubling}"));
    assert_eq!(typed.texts()[1], ":: a `Grow1` (P (P a a) (P a a));");
    assert!(limits(&typed).contains("isotype is too large"), "{}", limits(&typed));
    assert_eq!(typed.summary(), Vec::<String>::new());
}

#[test]
fn once_the_budget_for_proofs_is_spent_a_note_says_so_and_nothing_is_taken_for_dead() {
    let table = lines(500, |n| format!("A{n} `Code` B{n};"));
    let callers = lines(450, |n| format!("x `Via{n}` y: x `Code` y."));
    let steps = lines(100, |n| format!("! Start{n} x; Start{n} x = Hub x {n};"));
    let hub = lines(4000, |n| format!("Hub A{n} k = Stop{n} k; ! Stop{n} k;"));
    let mut checked = checked(&[table, callers, steps, hub].concat());
    let isotypes = checked.add_isotypes(Purpose::Warnings);
    let typed = Typed { checked, isotypes };
    assert!(limits(&typed).contains("limit of 200000 unifications"), "{}", limits(&typed));
    assert_eq!(typed.summary(), Vec::<String>::new());
}

#[test]
fn types_that_are_huge_empty_or_endless_do_no_harm() {
    let typed = Typed::of(
        "x `Same` x;\ndata Leaf a; data Wrap a;\n:: 1000000000 `Same` Nat;\n\
         :: data Nest a = (Leaf a) | (Wrap (Nest [a]));\n::<> (Nest a) `Same` (Nest a);\n\
         :: data Never = (Wrap Never);\n::<> Never `Same` Never;\n\
         :: data This = That;\n:: data That = This;\n::<> This `Same` That;",
    );
    assert_eq!(limits(&typed), "the types of this isotype are too large for it to be tested\n");
    assert_eq!(typed.summary(), Vec::<String>::new());
}

#[test]
fn long_strings_and_large_numbers_in_rules_are_typed() {
    let text = "ab".repeat(5000);
    let typed = Typed::of(&format!("`Text` \"{text}\";\n`Big` 1000000000000;\n::> `Big` Nat;\n::> `Text` [Char];"));
    assert_eq!(typed.texts(), [":: `Text` [{'a | 'b}];", ":: `Big` Nat;"]);
    assert_eq!(typed.isotypes.diagnostics, []);
}

/// The codes of the warnings and notes that `check` gives, each with its line.
fn checked_as_by_check(text: &str) -> Vec<String> {
    let mut checked = checked(text);
    checked.add_isotypes(Purpose::Warnings);
    let line_and_code = |found: &Diagnostic| format!("{}: {}", checked.program.sources.line(found.span), found.code);
    checked.diagnostics.iter().map(line_and_code).collect()
}

const FORGETFUL: &str = "data Red; data Green; data Blue;\nRed `Code` 0;\nGreen `Code` 1;\n\
                         Z `Paint` Red;\n(S Z) `Paint` Blue;\nn `Both` code: n `Paint` colour. colour `Code` code.\n";

#[test]
fn a_missing_case_is_found_however_many_rules_come_before_it() {
    assert_eq!(checked_as_by_check(FORGETFUL), ["6: missing-case"]);
    let walks = lines(10_500, |n| format!("[] `Walk{n}` []; [x . xs] `Walk{n}` [(S x) . ys]: xs `Walk{n}` ys."));
    assert_eq!(checked_as_by_check(&(walks + FORGETFUL)), ["10506: missing-case"]);
}

#[test]
fn runs_that_are_too_many_to_follow_leave_the_rest_of_the_program_checked() {
    let steps = lines(100, |n| format!("! Start{n} x; Start{n} x = Hub x {n};"));
    let hub = lines(4000, |n| format!("Hub A{n} k = Stop{n} k; ! Stop{n} k;"));
    let stray = "! Begin x; ! Finish x; Begin x = Finish x;\nLost x = Astray x;\n";
    let found = checked_as_by_check(&[&steps, &hub, stray, FORGETFUL].concat());
    assert_eq!(found, ["4102: unreachable-rule", "4108: missing-case", "1: limit"]);
}

#[test]
fn a_rule_too_long_to_find_a_plain_success_in_is_still_proved_to_fail() {
    let chain = lines(250, |n| format!("  x{n} `Same` x{}.", n + 1));
    let text = format!("x `Same` x;\nx `Wrap` [x];\nZ `Zero` Z;\nx0 `Long` y:\n{chain}  x250 `Wrap` w. w `Zero` y.\n");
    assert_eq!(checked_as_by_check(&text), ["255: never-succeeds"]);
}

#[test]
fn a_table_of_any_length_is_typed() {
    assert_eq!(checked_as_by_check(&lines(50_000, |n| format!("A{n} x `Table` B{n} x;"))), [""; 0]);
}
