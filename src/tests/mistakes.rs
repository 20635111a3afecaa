//! What is said of common mistakes, and whether following the advice works.

use std::path::{Path, PathBuf};

use super::checked;
use crate::alethe::driver::Checked;
use crate::alethe::inspect::outcome::{self, Ending};
use crate::alethe::machine::{DEFAULT_MEMORY, Machine, QueryVariables};
use crate::base::render::render;
use crate::base::{Diagnostic, Fix, Severity, Status, fix};
use crate::files;

/// A saved query that is still running after this many steps counts as passing.
const STEP_LIMIT: u64 = 50_000;

/// The name and text of each program in a folder of the project, in order.
pub fn programs(folder: &str) -> Vec<(String, String)> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ale"));
    paths.sort();
    let read =
        |path: &PathBuf| (path.file_stem().unwrap().to_string_lossy().into(), std::fs::read_to_string(path).unwrap());
    paths.iter().map(read).collect()
}

/// The errors and warnings.
pub fn problems(checked: &Checked) -> Vec<&Diagnostic> {
    checked.diagnostics.iter().filter(|found| found.severity != Severity::Note).collect()
}

/// What `check` prints.
pub fn report(checked: &Checked) -> String {
    let texts: Vec<String> =
        problems(checked).iter().map(|found| render(found, &checked.program.sources, false)).collect();
    texts.join("\n\n")
}

/// The text of a program of one file, with a fix made.
pub fn fixed(checked: &Checked, fix: &Fix) -> String {
    fix::apply(&checked.program.sources[checked.program.roots[0]].text, &fix.edits)
}

/// Whether a program has no error or warning, and its saved queries do as they say.
pub fn is_sound(checked: &Checked) -> bool {
    let Some(code) = checked.code.as_ref().filter(|_| problems(checked).is_empty()) else { return false };
    checked.program.root_queries().all(|query| {
        let run_options = files::run_options(DEFAULT_MEMORY);
        Machine::new(code, &checked.program.sources, query, &QueryVariables::default(), run_options).is_ok_and(
            |mut machine| {
                let ending = outcome::run(&mut machine, STEP_LIMIT);
                ending == Ending::StepLimit || ending.status(&machine) == Status::promised_by(&machine.query().remark)
            },
        )
    })
}

/// The sections of `tests/mistakes/more.txt`, each with the words of its heading.
fn more_cases() -> Vec<(&'static str, &'static str)> {
    let sections = include_str!("../../tests/mistakes/more.txt").split("=== ").skip(1);
    sections.map(|section| section.split_once('\n').unwrap()).collect()
}

/// Checks that each fix of a program's first fixable problem leads on, by first fixes, to a sound program.
fn assert_fixes_work(name: &str, before: &Checked) {
    let Some(found) = problems(before).into_iter().find(|found| !found.fixes.is_empty()) else { return };
    for fix in &found.fixes {
        let text = fixed(before, fix);
        let after = checked(&text);
        if problems(before).len() == 1 {
            assert!(is_sound(&after), "{name}: {}\n{text}\n{}", fix.title, report(&after));
        } else {
            assert_eq!(problems(&after).len(), problems(before).len() - 1, "{name}: {}", report(&after));
            assert_fixes_work(name, &after);
        }
    }
}

#[test]
fn each_case_is_told_by_its_cause_and_its_fixes_work() {
    for (name, text) in programs("tests/mistakes") {
        let checked = checked(&text);
        insta::assert_snapshot!(name.as_str(), report(&checked), &text);
        assert_fixes_work(&name, &checked);
    }
}

#[test]
fn other_slips_of_the_same_kinds_get_one_message_each_and_their_fixes_work() {
    let mut reports = Vec::new();
    for (name, text) in more_cases() {
        let checked = checked(text);
        assert_eq!(problems(&checked).len(), 1, "{name}:\n{}", report(&checked));
        assert_fixes_work(name, &checked);
        reports.push(format!("=== {name}\n{}", report(&checked)));
    }
    insta::assert_snapshot!(reports.join("\n\n"));
}

#[test]
fn sound_programs_that_look_like_mistakes_get_no_warning() {
    for text in [
        "a·b `F` a·b;\n[a·b c] `G` a·b c;",
        "a b · (Dot a b);\ndata Dot a b;\n[a · b] `Tokens` a b;",
        "a b // (Over a b);\ndata Over a b;\n--? > 1 2 // x",
        "! % a b;\n! Done a b;\n% a b = Done a b;\n--? | % 1 2",
        "[, a] `Comma` a;\n[', . s] `Skip` s;\n[+ , -] `Signs` 3;",
        "`Quote` \"“a” – b·c\u{200b}\";\n-- “Quoted”, with – and ·.\n`Curl` '“;",
        "`Family` #👨\u{200d}👩;\nx’ `Prime` x’;",
        "import \"std\";\nMon `Day` 1; Sun `Day` 7; Red `Day` 8; Tree `Day` 9; Black `Day` 10; Note `Day` 11; PLUS `Day` 12;",
        "TCA `Codon` 1; TAC `Codon` 2; `Start` TAC;\nx `Read` x;\nx `Reads` x;\nx `Add1` x;\nx `Add2` x;",
        "import \"std\";\n--? > [] `Map Anything` ys\n--? > 1 `Repeat 0 Whatever` n\n--? | Unknown 1  -- stalls",
        "`Count [_ . units]` (S n): `Count units` n.\n`Count []` Z;\n--? > `Count [_ _]` n",
    ] {
        let checked = checked(text);
        assert!(is_sound(&checked), "{text}\n{}", report(&checked));
    }
}

#[test]
fn no_warning_fires_on_the_library_the_examples_or_the_docs() {
    let mut texts = programs("examples");
    texts.extend(programs("stdlib"));
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap() {
        let path = entry.unwrap().path();
        let page = std::fs::read_to_string(&path).unwrap_or_default();
        let blocks = page.split("```alethe\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        texts.extend(blocks.map(|block| (path.display().to_string(), block.into())));
    }
    assert!(texts.len() > 35);
    for (name, text) in texts {
        let checked = checked(&text);
        assert!(problems(&checked).iter().all(|found| found.is_error()), "{name}\n{}", report(&checked));
    }
}

#[test]
fn four_ambiguities_are_four_errors() {
    let checked = checked(include_str!("../../examples/triangles.ale"));
    assert_eq!(checked.analysis.overlaps.triangles.len(), 4);
    insta::assert_snapshot!(report(&checked));
}

#[test]
fn independent_mistakes_are_each_told_at_their_own_places() {
    let text = "xs `F` ys:\n    xs `Rev` ys.\nx `Wrapped` (Box x);\nn `Next` (S n);\nn `G` m: n `Nxet` m.\nn `H` m: n `Next` m.\n";
    let checked = checked(text);
    let places: Vec<&str> = problems(&checked).iter().map(|found| checked.program.sources.text(found.span)).collect();
    assert_eq!(places, ["Rev", "Box", "Nxet"]);
    assert_fixes_work("three mistakes", &checked);
}
