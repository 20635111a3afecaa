//! What `::` declarations mean, and what is said of malformed ones.

use super::{Typed, assert_warns};
use crate::base::render::render;
use crate::tests::checked;

const SAME: &str = "x `Same` x;\n";

#[test]
fn a_malformed_declaration_is_one_syntax_error_with_a_hint() {
    let malformed = [
        "::",
        ":: ;",
        ":: Nat Nat;",
        ":: Nat -> Nat -> Nat;",
        ":: Nat `Same` Nat",
        ":: Nat `Same` Nat.",
        ":: Nat `Same Nat;",
        ":: > Nat `Same` Nat;",
        "::>< Nat `Same` Nat;",
        "Same :: Nat = Nat;",
        ":: Nat | Bool `Same` Nat;",
        ":: [Nat | Bool] `Same` Nat;",
        ":: {Nat | } `Same` Nat;",
        ":: {Just a | Nothing} `Same` Nat;",
        ":: [a . ] `Same` Nat;",
        ":: (Tree a `Same` Nat;",
        ":: a `Same f` b:",
        ":: a `Same f` b: a `f` b.",
        ":: a `Same f` b: :: a `f` b;",
        ":: a `Same f` b: ::> a `f` b.",
        ":: data;",
        ":: data tree = Leaf;",
        ":: data Tree A = Leaf;",
        ":: data Tree = ;",
        ":: data Tree = Leaf | Fork Tree Tree;",
        ":: data Tree = (Leaf a);",
        ":: data Pair a a = (, a a);",
        "::> data Tree = Leaf;",
    ];
    let mut all = String::new();
    for text in malformed {
        let checked = checked(&format!("{text}\n{SAME}"));
        let [error] = &checked.diagnostics[..] else { panic!("{text}: {:#?}", checked.diagnostics) };
        assert!(error.code.name() == "syntax" && !error.hints.is_empty(), "{text}: {error:?}");
        assert_eq!(checked.program.declared_rules().count(), 1, "{text} takes the next rule with it");
        all += &(render(error, &checked.program.sources, false) + "\n\n");
    }
    insta::assert_snapshot!(all);
}

#[test]
fn a_union_keeps_its_alternatives_apart() {
    let swap = "data P a b;\n(P A B) `Swap` (P B A);\n(P B A) `Swap` (P A B);\n";
    assert_warns(&format!("{swap}::<> {{(P A B) | (P B A)}} `Swap` {{(P A B) | (P B A)}};"), &[]);
    assert_warns(&format!("{swap}::> (P {{A | B}} {{A | B}}) `Swap` Any;"), &["4: not-total"]);
    assert_warns(&format!("{SAME}::<> {{a | Nothing}} `Same` {{Nothing | a}};"), &[]);
    assert_warns(&format!("{SAME}:: {{a | Nothing}} `Same` a;"), &["2: type-mismatch"]);
}

#[test]
fn numbers_strings_and_longer_lists_stand_for_themselves() {
    assert_warns(&format!("{SAME}::<> {{0 | 2 | \"ab\" | [Nat Bool]}} `Same` {{[Nat Bool] | \"ab\" | 2 | 0}};"), &[]);
    assert_warns(&format!("{SAME}:: {{0 | 2}} `Same` {{0 | 1}};"), &["2: type-mismatch"]);
    assert_warns(&format!("{SAME}:: [Nat . []] `Same` [Nat];"), &["2: type-mismatch"]);
}

#[test]
fn named_types_may_refer_to_each_other_in_any_order() {
    let types = ":: data Even = 0 | (S Odd);\n:: data Odd = (S Even);\n:: data Whole = Even | Odd;\nn `Next` (S n);\n";
    assert_warns(&format!("{types}::<> Even `Next` Odd;\n::> Whole `Next` Whole;"), &[]);
    assert_warns(&format!("{types}:: Even `Next` Even;"), &["5: type-mismatch"]);
}

#[test]
fn a_declaration_in_a_body_may_be_about_a_local_relation() {
    let typed = Typed::of("n `Up` m:\n    n `~Step` m.\n    ::<> Nat `~Step` Nat;\n    n `~Step` (S n);");
    assert_eq!(typed.summary(), ["3: not-total"]);
    assert_eq!(typed.warnings().next().unwrap().witness, None, "no query can name a local atom");
}

#[test]
fn a_programs_own_type_hides_the_librarys_and_takes_its_constructors() {
    let program = "import \"std\";\nx `Put` (Just x);\n`Which a b` o: `Cmp a b` o.\n";
    assert_eq!(Typed::of(program).texts(), [":: a `Put` (Maybe a);", ":: `Which Nat Nat` Order;"]);
    let own = Typed::of(&format!("{program}:: data Order = Up | Down;\n:: data Option a = Nothing | (Just a);"));
    assert_eq!(own.texts(), [":: a `Put` (Option a);", ":: `Which Nat Nat` {EQ | GT | LT};"]);
}

#[test]
fn the_librarys_types_leave_a_programs_own_names_alone() {
    let program = "import \"std\";\ndata Const n; data Sub a b;\nn `Succ` (S n);\nxs `All` ys: xs `Map Succ` ys.\n\
                   a b `Join` (Sub (Const a) b);";
    let expected = [":: Nat `Succ` Nat;", ":: [Nat] `All` [Nat];", ":: a b `Join` (Sub (Const a) b);"];
    assert_eq!(Typed::of(program).texts(), expected);
}

#[test]
fn a_slip_in_a_declaration_is_named() {
    let hint = |text: &str| Typed::of(&format!("Z `Flip` 1;\n1 `Flip` Z;\n{text}")).rendered();
    assert!(
        hint(":: Nta `Flip` Nat;")
            .contains("no type is called `Nta`, so it stands for that atom alone; did you mean `Nat`?")
    );
    assert!(hint(":: List `Flip` Nat;").contains("the type `List` takes 1 argument"));
    assert!(hint(":: Nat `Flop` Nat;").contains("no infix rule is called `Flop`; did you mean `Flip`?"));
    assert!(hint(":: Nat `Flip Nat` Nat;").contains("has this shape; its rules have the isotype  :: Nat `Flip` Nat;"));
    assert!(hint(":: a `Gone f` b: :: a `f` b.").contains("no infix rule is called `Gone`"));
    assert_warns(&format!("{SAME}:: data T = A;\n:: data T = B;\n:: T `Same` B;"), &["3: duplicate-type"]);
}
