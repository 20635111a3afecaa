//! One mistake gets one message, at the place to change, and following its advice works.

use super::{Texts, load, try_start};
use crate::base::render::render;

/// Programs with one mistake each, and a fix for it.
const FIXABLE: &[&str] = &[
    "(perm (swap a b #) (# b a swap)\n(def job (swap 1 2 #))",
    "(perm (swap a b # (# b a swap))\n(def job (swap 1 2 #))",
    "(perm (swap a b #)) (# b a swap))\n(def job (swap 1 2 #))",
    "(perm (swap a b) #) (# b a swap))",
    "(perm (p x #) (# (`p x # p))",
    "(perm (swap a b #) (# b a sawp))",
    "(perm (swap a b #) (# b a))",
    "(def a {1 2)\n(def b {a})",
    "(def a {1 2])",
    "(def a {1 2}))",
    "(grp\n  (def* a {1})\n\n(def* b {a})",
    "(grp\n  (def* a {1}))\n  (def* b {a}))",
    "(prem (swap a b #) (# b a swap))\n(def job (swap 1 2 #))",
    "(def a@b {1})",
    "(def b {1})\n(def a {` b})",
    "-- a comment\n(def a {1})",
    "(perm* (swap a b #) (# b a swap))\n(swap 1 2 #)",
    "(perm* (double x #) (# x x double))\n(beq double@*)\n(def job (* 2 #))",
    "(inh lists rev)\n(def a {rev})\n=== lists.sig\n(def* rev {1})",
    "(perm (swap a b #) (# b a swap))\n(def job (sawp 1 2 #))\n(def other (sawp 3 4 #))",
    "(def b {1})\n(def a [1, b, 3])",
    "(def b {1})\n(def a {b; the first\n})",
    "(perm (next n #) (# {`succ n} next))",
    "(perm (p x #) (# x `x p))",
    "(grp (grp (def a {1})))\n(def b {a})",
    "(inh* \"b\")\n(def a {secret})\n=== b.sig\n(def secret {1})",
    "(inh \"b\" secret)\n(def a {secret secret})\n=== b.sig\n(grp (def* secret {1}))",
    "(inh \"b\" mirorr)\n(def a {mirror})\n=== b.sig\n(def* mirror {1})",
    "(inh \"b\" mirorr)\n(def a {mirorr})\n=== b.sig\n(def* mirror {1})",
    "(inh* \"in/b\")\n(def a {far})\n=== in/b.sig\n(inh* \"c\")\n=== in/c.sig\n(def* far {1})",
    "(inh* \"b\" b/)\n(def a {b/rde})\n=== b.sig\n(def* red {1})",
    "(def a {1})\n(def* b a)\n(def c {b})",
    "(def one 1)\n(perm (p `one #) (# p))",
    "(perm (q x #) (# x q))\n(perm (p x #) (q x p))",
    "(perm (p item #) (# itme p))",
    "(perm (p x #) (# x\u{200b} p))",
    "(def caf\u{e9} {1})\n(def a {cafe\u{301}})",
    "(perm (p (x y) #) (# x y p))",
    "(def* mirror {1})\n(beq mirorr)",
    "(def* mirror {1})\n;? > mirorr",
    "(perm* (p x #) (# x p))\n;? > p 1 #",
];

/// Programs with one mistake each, which only their writer can mend.
const OTHERS: &[&str] = &[
    "(inh* \"missing\")\n(def a {b c})",
    "(def a {1} {2})\n(def b {a})",
    "(def grp {1})",
    "(def a {(grp 1)})",
    "(def a->b {1})",
    "(def a [. []])",
    "(def a [1 . 2 3])",
    "(def a {1 . 2})",
    "(def a {\"text\"})",
    "(def a {0x})",
    "(def a)",
    "(def p <p x x p>)",
    "(perm p (x #) (# x p))",
    "(perm (* x #) (# x x *))",
    "(def b {a})\n(* never closed\n(def a {1})",
    "(perm (p x y #) (# x p))",
    "(def a {1})\n(def a {2})",
];

#[test]
fn each_mistake_gets_one_message() {
    let mut page = String::new();
    for text in FIXABLE.iter().chain(OTHERS) {
        let program = Texts::of(text).load();
        assert_eq!(program.diagnostics.len(), 1, "{text}\n{:#?}", program.diagnostics);
        page += &format!("{}\n\n", render(&program.diagnostics[0], &program.modules.sources, false));
    }
    insta::assert_snapshot!(page);
}

#[test]
fn every_fix_leaves_nothing_to_report() {
    for text in FIXABLE {
        let texts = Texts::of(text);
        let program = texts.load();
        assert!(!program.diagnostics[0].fixes.is_empty(), "{text}");
        for fix in &program.diagnostics[0].fixes {
            let mut fixed = texts.clone();
            for edit in fix.edits.iter().rev() {
                let path = program.modules.sources[edit.span.file].path.as_ref().unwrap();
                fixed.0.get_mut(path).unwrap().replace_range(edit.span.range(), &edit.text);
            }
            assert_eq!(fixed.load().diagnostics, [], "{fixed:#?}");
        }
    }
}

#[test]
fn separate_mistakes_are_all_reported() {
    let program = Texts::of("(def a {1 2])\n(def b {nowhere a})\n(perm (p x #) (# x q))\n(def c {p})").load();
    let lines = program.diagnostics.iter().map(|found| (program.modules.sources.line(found.span), found.code.name()));
    assert_eq!(lines.collect::<Vec<_>>(), [(1, "syntax"), (2, "unknown-name"), (3, "syntax")]);
}

#[test]
fn a_query_reaches_a_private_name_only_if_it_is_the_only_one() {
    let program = load("(grp (def once {1}) (def twice {2})) (grp (def twice {3}))");
    assert!(try_start(&program, "once").is_ok());
    let error = try_start(&program, "twice").err().unwrap();
    assert_eq!(error.message, "`twice` could mean any of several private definitions");
}

#[test]
fn typed_declarations_see_what_queries_see_and_hide_it() {
    let texts = Texts::of("(def* a {1}) (def* b {a})");
    let program = texts.load().with_typed("(def a {2}) (def c {a b succ})", &texts);
    let mut machine = super::start(&program, "c = {{2} {{1}} cons}");
    assert!(machine.is_as_expected());
    assert!(!program.with_typed("(def d {nowhere})", &texts).can_run());
}
