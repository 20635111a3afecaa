//! The same questions, put to both languages. In each text, `‸` is the cursor.

use std::path::{Path, PathBuf};

use super::{Cursor, LanguageService, TokenRole, language_service, run_saved, templates};
use crate::base::Span;
use crate::debug::language::Language;
use crate::files::{self, Disk};

const MODULE: &str = "; Swaps two things.\n(perm* (swap a b #) (# b a swap))\n(def* one@unit 1)";

/// Asks about the cursor of a text that is called `name`, and has `module.sig` beside it.
fn ask<T>(name: &str, text: &str, question: impl FnOnce(&dyn LanguageService, Cursor) -> T) -> T {
    let mut disk = Disk::with_text(Path::new(name), &text.replace('‸', ""));
    disk.unsaved.push((files::identity(Path::new("module.sig")), MODULE.into()));
    let roots = [PathBuf::from(name)];
    let program = Language::of(&roots).unwrap().load(&roots, &disk).unwrap();
    let file = program.roots()[0];
    let language_service = language_service(&program);
    question(language_service, Cursor::at(&language_service.lexed(file), file, text.find('‸').unwrap_or(0)))
}

fn place(language_service: &dyn LanguageService, span: Span) -> String {
    let program = language_service.program();
    format!("{}:{}", program.sources().place(span), program.sources().column(span))
}

/// Every text in which the name at the cursor occurs, with that name replaced by `N`, or by `D` where it is declared.
fn renamed(name: &str, text: &str) -> String {
    ask(name, text, |language_service, cursor| {
        let occurrences = language_service.occurrences(cursor);
        let rename = |in_file: &[super::NameOccurrence]| {
            let mut text = language_service.program().sources()[in_file[0].span.file].text.clone();
            for occurrence in in_file.iter().rev() {
                text.replace_range(occurrence.span.range(), if occurrence.is_declaration { "D" } else { "N" });
            }
            text
        };
        occurrences.chunk_by(|one, other| one.span.file == other.span.file).map(rename).collect::<Vec<_>>().join(" | ")
    })
}

#[test]
fn the_occurrences_of_a_sigma_name_are_those_that_must_be_spelled_alike() {
    let cases = [
        ("(perm (p ‸x <q x : x q>) (x p)) (perm (r x) (x r))", "(perm (p D <q x : x q>) (N p)) (perm (r x) (x r))"),
        (
            "(perm* (p #) (`p p)) (grp (def p #) (def a {p}))\n;? (‸p #)",
            "(perm* (D #) (`N N)) (grp (def p #) (def a {p}))\n;? (N #)",
        ),
        ("(perm* (p@‸q #) (# q)) (def a {p q})", "(perm* (p@D #) (# N)) (def a {p N})"),
        ("(inh \"module\" s@swap) (def a {‸s})", "(inh \"module\" D@swap) (def a {N})"),
        (
            "(inh* \"module\" m/) (inh \"module\" s@swap) (def a {‸m/swap s})",
            "(inh* \"module\" m/) (inh \"module\" s@N) (def a {m/N s}) | ; Swaps two things.\n(perm* (D a b #) (# b a N))\n(def* one@unit 1)",
        ),
        ("(def a {1 ‸ 2})", ""),
    ];
    for (text, expected) in cases {
        assert_eq!(renamed("p.sig", text), expected);
    }
}

#[test]
fn the_occurrences_of_an_alethe_name_keep_to_its_scope() {
    let cases = [
        ("a + ‸b:\n  a - b.\n  b - a;\nb * b;", "a + D:\n  a - N.\n  b - a;\nb * b;"),
        (
            "x `F` y:\n  x `~Go` y.\n  a `‸~Go` a;\nx `G` y:\n  x `~Go` y.",
            "x `F` y:\n  x `~D` y.\n  a `~N` a;\nx `G` y:\n  x `~Go` y.",
        ),
        ("x `Same` x;\nx `G` y: x `Same` y.\n--? > 1 `Sa‸me` y", "x `D` x;\nx `G` y: x `N` y.\n--? > 1 `N` y"),
    ];
    for (text, expected) in cases {
        assert_eq!(renamed("p.ale", text), expected);
    }
}

#[test]
fn a_definition_is_found_through_entries_and_in_broken_text() {
    let definition = |text: &str| {
        ask("p.sig", text, |language_service, cursor| {
            language_service.definition(cursor).map(|span| place(language_service, span))
        })
    };
    assert_eq!(definition("(inh \"module\" u@unit) (def a {‸u})").unwrap(), "module.sig:3:7");
    assert_eq!(definition("‸(inh* \"module\")").unwrap(), "module.sig:1:1");
    assert_eq!(definition("(inh* \"module\")\n‸(perm (p #) (`swap p))").unwrap(), "module.sig:2:9");
    assert_eq!(definition("(inh* \"module\")\n(perm (p #) (`sw‸ap").unwrap(), "module.sig:2:9");
    assert_eq!(definition("(perm (p x #) (# ‸x p))").unwrap(), "p.sig:1:10");
    assert_eq!(definition("(def a {no‸where})").unwrap_err(), "nothing here defines `nowhere`");
}

#[test]
fn completion_offers_what_can_stand_there() {
    let offered = |text: &str| {
        ask("p.sig", text, |language_service, cursor| language_service.completion(cursor).unwrap().candidates)
    };
    assert_eq!(offered("(inh* \"module\") (grp (def secret #)) (perm (p size #) (`s‸"), ["swap"]);
    assert_eq!(offered("(inh* \"module\") (perm (q soon) (soon q)) (perm (p size #) (# s‸"), ["size"]);
    assert_eq!(offered("(inh* \"module\" m/) (def a {m/‸})"), ["m/swap", "m/unit"]);
    assert_eq!(offered("(grp (def secret #))\n;? (s‸"), ["secret", "succ"]);
    assert_eq!(offered("(def perhaps #) (grp (pe‸"), ["perm", "perm*"]);
    assert_eq!(offered("(def perhaps #) (def a (pe‸"), ["perhaps"]);
    assert_eq!(offered("(def \\alpha‸"), ["α"]);
}

#[test]
fn doc_and_symbols_give_shapes_and_comments() {
    let doc = |name, text| ask(name, text, |language_service, cursor| language_service.doc(cursor).remove(0).entry);
    let swap = doc("p.sig", "(inh \"module\" s@swap) (def a {‸s})");
    assert_eq!(swap.shapes, ["(swap a b #) ⇄ (# b a swap)"]);
    assert_eq!(swap.comment, "Swaps two things.");
    assert_eq!(doc("p.ale", "--| Keeps it.\nx `Same` x;\n--? > 1 `Sa‸me` y").comment, "Keeps it.");
    ask("p.sig", MODULE, |language_service, cursor| {
        let names = language_service.symbols(cursor.line.unwrap().file).into_iter().flat_map(|entry| entry.names);
        assert_eq!(names.collect::<Vec<_>>(), ["swap", "one", "unit"]);
        assert_eq!(templates(&language_service.program()), ["> (swap a b #)", "< (# b a swap)"]);
    });
}

#[test]
fn a_bare_name_is_a_variable_only_inside_a_permutation() {
    let text = "(perm (p x) (`p x p)) (def d {x <q y : y q> x}) ; x\n;? < (d 1 #) = x";
    let colours = ask("p.sig", text, |language_service, cursor| {
        language_service.lexed(cursor.line.unwrap().file).colours(0..text.len())
    });
    let having = |is_wanted: fn(TokenRole) -> bool| {
        colours
            .iter()
            .filter(|part| is_wanted(part.role))
            .map(|part| &text[part.range.clone()])
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(having(|role| matches!(role, TokenRole::Variable(_))), "x x y y");
    assert_eq!(having(|role| role == TokenRole::Atom), "`p d x x d x");
    assert_eq!(having(|role| role == TokenRole::Operator), "p p q q < =");
    assert_eq!(having(|role| role == TokenRole::Comment), "; x");
}

#[test]
fn a_saved_query_has_its_result() {
    ask(
        "p.sig",
        &format!("{MODULE}\n;? (swap 1 2 #)\n;? (swap 1 #) ; stalls\n;? (swap 1 2 #) = #"),
        |language_service, _| {
            let run = |query| run_saved(&language_service.program(), query, files::run_options(1 << 20), 100, &|| true);
            let results = language_service
                .program()
                .root_queries()
                .into_iter()
                .map(run)
                .map(|result| (result.as_promised, result.summary));
            let expected = [(true, "(# 2 1 swap)"), (true, "stalls"), (false, "mismatch: (# 2 1 swap)")];
            assert_eq!(results.collect::<Vec<_>>(), expected.map(|(good, summary)| (good, summary.to_owned())));
        },
    );
}
