//! Renaming changes spelling, and nothing else.

use std::path::{Path, PathBuf};

use crate::base::fix::apply;
use crate::debug::SharedProgram;
use crate::debug::language::Language;
use crate::files::{self, Disk};
use crate::ide::{Cursor, language_service, run_saved};

fn load(path: &Path, text: &str) -> SharedProgram {
    Language::named_by(path).unwrap().load(&[path.into()], &Disk::with_text(path, text)).unwrap()
}

fn renamed_at(path: &Path, text: &str, offset: usize, new_name: &str) -> Result<String, String> {
    let program = load(path, text);
    let file = program.roots()[0];
    let lexed = language_service(&program).lexed(file);
    let fix =
        language_service(&program).rename(Cursor::at(&lexed, file, offset), new_name, &Disk::with_text(path, text))?;
    Ok(apply(text, fix.edits.iter().filter(|edit| edit.span.file == file)))
}

fn renamed(text: &str, word: &str, new_name: &str) -> Result<String, String> {
    renamed_at(Path::new("p.ale"), text, text.find(word).unwrap(), new_name)
}

#[test]
fn a_local_atom_keeps_its_way_out_to_its_scope() {
    let text = "a `F` b:\n    a `~Go` b.\n    x `~Go` y:\n        x `~~Go` y.\n        z `~Go` z;\n";
    let expected = "a `F` b:\n    a `~On` b.\n    x `~On` y:\n        x `~~On` y.\n        z `~Go` z;\n";
    assert_eq!(renamed(text, "~Go", "On").unwrap(), expected);
    assert_eq!(renamed(text, "~Go", "~On").unwrap(), expected);
}

#[test]
fn an_infix_stays_one_in_rules_isotypes_and_queries() {
    let text = ":: Nat <+> Nat;\nn <+> n;\n! (<+> a);\n--? > 1 <+> n\n--? | <+> 1 _\n";
    let expected = ":: Nat `Keep` Nat;\nn `Keep` n;\n! (Keep a);\n--? > 1 `Keep` n\n--? | Keep 1 _\n";
    assert_eq!(renamed(text, "<+>", "Keep").unwrap(), expected);
}

#[test]
fn an_operator_may_not_make_a_relation_of_a_pattern() {
    assert!(renamed("! a Op b;\n", "Op", "%").unwrap_err().contains("`#%` is the same name"));
    assert_eq!(renamed("! a Op b;\n", "Op", "#%").unwrap(), "! a #% b;\n");
}

#[test]
fn a_wider_name_may_not_move_a_head_past_its_body() {
    let text = "a `F` b: x `G` y:\n           x `H` y.\n  a `G` b.\nx `H` x;\n";
    assert!(renamed(text, "F", "Lengthy").unwrap_err().contains("read differently"));
}

#[test]
fn soups_and_observables_follow_but_keep_their_own_signs() {
    let text = "| * A = | B;\n--soup hold 3 * | * A\n--! observe A: 2 * | * A\n";
    assert_eq!(renamed(text, "A", "C").unwrap(), "| * C = | B;\n--soup hold 3 * | * C\n--! observe A: 2 * | * C\n");
    assert_eq!(renamed(text, "*", "T").unwrap(), "| T A = | B;\n--soup hold 3 * | T A\n--! observe A: 2 * | T A\n");
}

#[test]
fn what_the_language_itself_spells_is_refused() {
    let magic = "magic \"data.any.eq\" `Same x y` p;\ndata True;\n! 'a;\n";
    for (word, reason) in [("x y", "magic rule"), ("True", "the library's"), ("'a", "character")] {
        let refusal = renamed(magic, word, "Other").unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
    assert!(renamed("x `F` x;\n(;\n", "F", "G").unwrap_err().contains("mend the error at line 2"));
}

/// The results of a program's saved queries, as far as they end soon.
fn results(program: &SharedProgram) -> Vec<String> {
    let run = |query| run_saved(program, query, files::run_options(1 << 26), 2000, &|| true);
    program
        .root_queries()
        .into_iter()
        .map(run)
        .map(|result| format!("{} {}", result.as_promised, result.unfinished))
        .collect()
}

#[test]
fn no_rename_in_the_examples_changes_what_they_do() {
    let mut renames = 0;
    for name in ["addition.ale", "square.ale", "pool.ale", "reversal.sig"] {
        let path: PathBuf = [env!("CARGO_MANIFEST_DIR"), "examples", name].iter().collect();
        let text = std::fs::read_to_string(&path).unwrap();
        let before = results(&load(&path, &text));
        for offset in (0..text.len()).step_by(23).filter(|&offset| text.is_char_boundary(offset)) {
            let Ok(after) =
                renamed_at(&path, &text, offset, "fresh").or_else(|_| renamed_at(&path, &text, offset, "Fresh"))
            else {
                continue;
            };
            let program = load(&path, &after);
            assert!(program.can_run() && after != text, "{after}");
            assert_eq!(results(&program), before, "{after}");
            renames += 1;
        }
    }
    assert!(renames > 20, "{renames}");
}
