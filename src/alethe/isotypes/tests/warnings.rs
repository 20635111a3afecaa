//! What the warnings say, and that one mistake gets one of them.

use super::{Typed, assert_warns};

const COUNT: &str = "`Count []` Z;\n`Count [x . xs]` (S n): `Count xs` n.\n";

#[test]
fn each_warning_names_its_cause_in_the_users_notation() {
    let mut paths: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/isotypes")).unwrap().collect();
    paths.sort_by_key(|entry| entry.as_ref().unwrap().path());
    let programs =
        paths.into_iter().map(|entry| entry.unwrap().path()).filter(|path| path.extension().unwrap() == "ale");
    let all: String = programs.map(|path| Typed::of(&std::fs::read_to_string(path).unwrap()).rendered()).collect();
    insta::assert_snapshot!(all);
}

#[test]
fn a_dead_rule_silences_its_callers_its_declarations_and_its_queries() {
    let program = format!(
        "{COUNT}`Size []` Z;\n`Size [x . xs]` m: `Count xs` n. `Count n` m.\n`Twice xs` (S n): `Size xs` n.\n\
         ::> `Size [a]` Nat;\n::> `Twice [a]` Nat;\n--? > `Size [1]` n"
    );
    assert_warns(&program, &["4: never-succeeds"]);
}

#[test]
fn a_recursion_with_no_way_out_is_one_warning_however_many_rules_it_has() {
    assert_warns(
        "`Ping (S n)` m: `Pong n` m.\n`Pong (S n)` m: `Ping n` m.\n`Top n` m: `Ping n` m.",
        &["1: never-succeeds"],
    );
}

#[test]
fn a_mistake_in_a_recursive_call_is_not_taken_for_a_missing_base_case() {
    let typed = Typed::of("n `Up` (S n);\n[] `Walk` [];\n[x . xs] `Walk` [x . ys]: xs `Up` n. n `Walk` ys.");
    assert!(typed.rendered().contains("`n` is a number, but `Walk` takes a list there"), "{}", typed.rendered());
}

#[test]
fn a_sub_rule_that_an_earlier_check_names_is_not_warned_of_again() {
    assert_warns(
        &format!("{COUNT}`Size xs` n: `Count xs xs'` n. `Dup xs` xs'.\n::> `Size [a]` Nat;"),
        &["3: never-halting"],
    );
}

#[test]
fn the_rules_that_lead_only_to_a_dead_end_are_part_of_its_warning() {
    let program =
        "! Start n; ! Stop n;\nStart Z = Stop Z;\nStart (S n) = First n;\nFirst n = Second n;\nSecond n = Second n Z;";
    assert_warns(program, &["5: dead-end"]);
    assert_eq!(Typed::of(program).warnings().next().unwrap().related.len(), 2);
}

#[test]
fn a_missing_case_is_not_reported_again_by_a_declaration_or_a_query() {
    let program = "data None; data Some x;\n`Peek []` None;\n`Peek [x . xs]` (Some y): `Dup x` y.\n(Some x) `Open` x;\n\
                   `First xs` x: `Peek xs` m. m `Open` x.\n::> `First [a]` a;\n--? > `First []` x";
    assert_warns(program, &["5: missing-case"]);
    let meant = program.replace("`First xs` x:", "--! partial\n-- The first item.\n`First xs` x:");
    assert_warns(&meant, &["8: not-total", "9: query-fails"]);
}

#[test]
fn sub_terms_that_are_held_or_written_as_parties_are_followed() {
    assert_warns(&format!("{COUNT}`Size xs` n:\n  c| (Count xs) _.\n  c| _ n (Count xs).\n::> `Size [a]` Nat;"), &[]);
    let held = "k `Tag` (S k) Seen;\nx y `Cross` [x p] [y q]: x `Tag` y p. y `Tag` x q.";
    assert!(Typed::of(held).run_witnesses() > 0);
}

#[test]
fn an_operator_in_a_witness_or_an_isotype_reads_back_as_an_atom() {
    let typed = Typed::of("#+ `Sign` 0;\n#- `Sign` 1;\n#* Z `Only` Z;");
    assert_eq!(typed.texts(), [":: {+ | -} `Sign` Nat;", ":: #* Nat `Only` Nat;"]);
    assert_eq!(typed.run_witnesses(), 2);
}

#[test]
fn an_equality_is_decided_only_once_its_inputs_are_chosen() {
    let program = "magic \"data.any.eq\" `Same x y` p;\nTrue `Yes` Z;\n`Both a b` n: `Same a b` p. p `Yes` n.\n\
                   ::> `Both 3 3` Nat;\n::> `Both {A | B} {A | B}` Nat;\ndata A; data B;\n::> `Same a a` Bool;";
    let typed = Typed::of(&program.replace("`Both a b` n:", "--! partial\n`Both a b` n:"));
    assert_eq!(typed.summary(), ["6: not-total"]);
    assert_eq!(typed.warnings().next().unwrap().witness.as_deref(), Some("> `Both A B` x"));
}

#[test]
fn no_file_is_read_and_no_choice_is_blamed() {
    assert_warns(
        "magic \"io.file.read\" `Read path` contents;\n`Load p` s: `Read p` s.\n::> `Load [Char]` [Char];",
        &[],
    );
    assert_warns("--! ambiguous\n`Coin` 0;\n--! ambiguous\n`Coin` [];\nZ `Up` 1;\n`Toss` n: `Coin` m. m `Up` n.", &[]);
}
