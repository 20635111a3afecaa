//! The printer's law: what it prints reads back to the tree that it was given.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::seeded;
use crate::alethe::program::library::MODULES;
use crate::alethe::syntax::parse;
use crate::alethe::syntax::tree::Parsed;
use crate::base::{FileId, Source};

fn tree(text: &str) -> Parsed {
    parse(&Arc::new(Source::new("test.ale", None, text)), FileId::default())
}

/// All that a tree holds, but for places. A comment is given by its words, and by what it bears on.
fn without_places(tree: &Parsed) -> String {
    let written = format!("{:?}", tree.statements);
    let mut pieces = written.split("Span { file: FileId(0), ");
    let mut outline = pieces.next().unwrap().to_owned();
    outline.extend(pieces.map(|piece| piece.split_once('}').unwrap().1));
    for comment in &tree.comments {
        let words = &tree.source.text[comment.span.range()];
        let statements_before = tree.statements.partition_point(|statement| statement.span() < comment.span);
        outline += &format!("\n{words} {} {} {statements_before}", comment.starts_line, comment.above.is_some());
    }
    outline
}

#[track_caller]
fn assert_reads_back(text: &str) {
    let original = tree(text);
    assert_eq!(original.diagnostics, [], "{text}");
    let printed = original.to_string();
    let again = tree(&printed);
    assert_eq!(again.diagnostics, [], "{printed}");
    assert_eq!(without_places(&again), without_places(&original), "{printed}");
    assert_eq!(again.to_string(), printed);
}

#[test]
fn the_library_the_examples_and_the_conformance_programs_read_back() {
    MODULES.iter().for_each(|(_, text)| assert_reads_back(text));
    for folder in ["examples", "tests/conformance"] {
        let entries = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let paths = entries.map(|entry| entry.unwrap().path());
        let programs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|ending| ending == "ale")).collect();
        assert!(programs.len() > 10, "{folder}");
        programs.iter().for_each(|path| assert_reads_back(&std::fs::read_to_string(path).unwrap()));
    }
}

#[test]
fn a_program_is_laid_out_with_its_comments_and_with_its_local_atoms_apart() {
    let text = "--| doc\n::<>  [a]`Rev`[a] ;\nx `F  0x10`y:  ! ~G x _=~G y@G .. -- why\n  ~G a#+ = ~G a #\"b c\":\n   \
                a `~~G` ~G.\n! a #+ b;\n{ - | A; | B}={};";
    let expected = "--| doc\n::<> [a] `Rev` [a];\nx `F 16` y:\n    ! ~G x _ = ~G y @G..  -- why\n    \
                    ~G a + = ~G a #\"b c\":\n        a `~~G` ~G.\n! a #+ b;\n{ -| A; | B } = {};\n";
    assert_eq!(tree(text).to_string(), expected);
}

fn word() -> impl Strategy<Value = String> {
    let awkward = "x y' _ A Z #+ #- #--x #\"=\" #\"\" #\"a.b\" #data #x #1a ' 'a @ @A @+ #~ ~A ~~A #~+ #~\"(\" @\"`\" ~_ \
                   0 0x1F 0o7 \"\" \"a\\n\\\"\\SO\\&H\" ℵ #□";
    select(awkward.split(' ').collect::<Vec<_>>()).prop_map(String::from)
}

fn row(item: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    vec(item, 0..3).prop_map(|items| items.join(" "))
}

fn term() -> BoxedStrategy<String> {
    let nested = word().prop_recursive(2, 8, 3, |inner| {
        prop_oneof![
            row(inner.clone()).prop_map(|items| format!("(+ {items})")),
            row(inner.clone()).prop_map(|items| format!("({items})")),
            row(inner.clone()).prop_map(|items| format!("[{items}]")),
            (row(inner.clone()), inner).prop_map(|(items, tail)| format!("[{items} . {tail}]")),
        ]
    });
    nested.boxed()
}

fn a_type() -> BoxedStrategy<String> {
    let union = vec(term(), 1..3).prop_map(|alternatives| format!("{{ {} }}", alternatives.join(" | ")));
    prop_oneof![term(), union].boxed()
}

fn relation(item: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    let middle = prop_oneof![
        select(vec!["=", "+", "-", "~", "~+", "`+`"]).prop_map(String::from),
        row(item.clone()).prop_map(|items| format!("`{items}`")),
    ];
    (row(item.clone()), middle, row(item)).prop_map(|(left, middle, right)| format!("{left} {middle} {right}"))
}

fn parties() -> impl Strategy<Value = String> {
    let party = (vec(term(), 0..2), row(term())).prop_map(|(context, items)| format!("{} | {items}", context.concat()));
    vec(party, 0..3).prop_map(|parties| format!("{{ {} }}", parties.join("; ")))
}

fn head() -> impl Strategy<Value = String> {
    prop_oneof![relation(term()), (parties(), parties()).prop_map(|(left, right)| format!("{left} = {right}"))]
}

fn definition() -> impl Strategy<Value = String> {
    let typing = (select(vec!["::", "::>", "::<", "::<>"]), relation(a_type()), vec(relation(a_type()), 0..2));
    let plain = prop_oneof![
        head().prop_map(|head| head + " ;"),
        row(term()).prop_map(|items| format!("! {items} ;")),
        relation(term()).prop_map(|relation| format!("! {relation} ;")),
        typing.prop_map(|(colons, relation, conditions)| match &conditions[..] {
            [] => format!("{colons} {relation} ;"),
            _ => format!("{colons} {relation} :\n :: {} .", conditions.concat()),
        }),
    ];
    let sub_rule = prop_oneof![
        relation(term()).prop_map(|relation| relation + " ."),
        relation(term()).prop_map(|relation| format!("! {relation} ...")),
        parties().prop_map(|parties| parties + " ."),
    ];
    let sub_rule = sub_rule.boxed();
    plain.prop_recursive(2, 6, 3, move |inner| {
        (head(), vec(prop_oneof![inner, sub_rule.clone()], 1..4))
            .prop_map(|(head, body)| format!("{head} :\n{}", body.join("\n")).replace("\n", "\n        "))
    })
}

fn statement() -> impl Strategy<Value = String> {
    let others = vec![
        "import \"a\\\"b\";",
        "magic \"m\" a `F` b;",
        ":: data T a b = A | (B a { b | [a . b] });",
        "--? > 1 `F` x",
        "--! partial",
        "-- words\n",
        "{- a\n b -}",
        "data A; --? no query",
    ];
    prop_oneof![
        3 => definition().prop_map(|definition| definition.trim_start().to_owned()),
        1 => row(term()).prop_map(|items| format!("data {items} ;")),
        2 => select(others).prop_map(String::from),
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_program_reads_back(statements in vec(statement(), 1..5)) {
        assert_reads_back(&statements.join("\n"));
    }
}
