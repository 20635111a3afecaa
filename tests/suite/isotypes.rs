//! `types`, and the warnings that `check` has from it, on the cases in `tests/isotypes`.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{ADDITION, Folder, Output, programs, project, run_in};

fn run_on(program: &Path, arguments: &[&str]) -> Output {
    run_in(&project("."), &[arguments, &[program.to_str().unwrap(), "--json"]].concat(), "")
}

fn recorded(program: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(program.with_extension("json")).unwrap()).unwrap()
}

/// The diagnostics of one severity as the cases record them, each witness with the status of its run.
fn findings(program: &Path, output: &Output, severity: &str) -> Value {
    let rows = output.json()["diagnostics"].as_array().unwrap().clone();
    let finding = |row: &Value| {
        let mut finding = json!({"code": row["code"], "line": row["line"]});
        if let Some(witness) = row["witness"].as_str() {
            finding["witness"] = json!(witness);
            finding["witness_status"] = run_on(program, &["run", "-q", witness]).json()[0]["status"].take();
        }
        finding
    };
    rows.iter().filter(|row| row["severity"] == severity && row["code"] != "copy").map(finding).collect()
}

#[test]
fn each_case_has_its_isotypes_warnings_and_notes_and_each_witness_does_what_it_claims() {
    let cases = programs("tests/isotypes");
    assert_eq!(cases.len(), 40);
    for program in cases {
        let output = run_on(&program, &["types"]);
        let rows = output.json()["isotypes"].as_array().unwrap().clone();
        let found = json!({
            "isotypes": rows.iter().map(|row| json!({"line": row["line"], "isotype": row["isotype"]})).collect::<Value>(),
            "warnings": findings(&program, &output, "warning"),
            "notes": findings(&program, &output, "note"),
        });
        assert_eq!(found, recorded(&program), "{program:?}");
        assert_eq!(output.status, 0);
    }
}

#[test]
fn check_has_the_warnings_and_not_the_notes() {
    let program = project("tests/isotypes/19-forgotten-constructor.ale");
    let output = run_on(&program, &["check"]);
    assert_eq!(findings(&program, &output, "warning"), recorded(&program)["warnings"]);
    assert_eq!(findings(&program, &output, "note"), json!([]));
    assert_eq!(output.status, 0);
}

#[test]
fn types_prints_each_isotype_with_its_note_and_the_library_on_request() {
    let folder = Folder::with(format!("import \"std/bool\";\n{ADDITION}"));
    let own = folder.run(&["types", "p.ale"]).out;
    assert_eq!(own, "p.ale:2  :: Nat Nat + Nat Nat;\n            -- partial: no answer to  < x1 x2 `+` 1 0\n");
    let all = folder.run(&["types", "p.ale", "--library", "--json"]).json();
    let is_not = |row: &&Value| row["isotype"] == ":: Bool `Not` Bool;";
    assert_eq!(all["isotypes"].as_array().unwrap().iter().find(is_not).unwrap()["file"], "std/bool");
}

#[test]
fn a_program_with_errors_has_no_isotypes() {
    let output = Folder::with("x `Forget` Z;").run(&["types", "p.ale", "--json"]);
    assert_eq!(output.json()["isotypes"], json!([]));
    assert_eq!(output.codes(), ["no-route"]);
    assert_eq!(output.status, 1);
}

/// Those programs test stalls on purpose, so some of their queries cannot succeed, and one rule leads nowhere.
#[test]
fn the_conformance_programs_are_warned_only_of_what_does_fail() {
    let mut failing_queries = 0;
    for program in programs("tests/conformance") {
        let text = std::fs::read_to_string(&program).unwrap();
        let results = recorded(&program);
        for row in run_on(&program, &["check"]).json()["diagnostics"].as_array().unwrap() {
            let lines_so_far = text.lines().take(row["line"].as_u64().unwrap() as usize);
            match row["code"].as_str().unwrap() {
                "query-fails" => {
                    let index = lines_so_far.filter(|line| line.trim_start().starts_with("--?")).count() - 1;
                    assert_ne!(results[index]["status"], "halted", "{row}");
                    failing_queries += 1;
                }
                "dead-end" => assert!(lines_so_far.last().unwrap().contains("Ajar"), "{row}"),
                "never-succeeds" | "never-ends" | "unreachable-rule" | "wrong-kind" | "missing-case" => panic!("{row}"),
                _ => {}
            }
        }
    }
    assert!(failing_queries > 10);
}

#[test]
fn check_finds_what_types_does_in_a_huge_program() {
    let table: String = (0..20_001).map(|n| format!("A{n} `Code{n}` B{n};\n")).collect();
    let folder = Folder::with(format!("--? > B0 `Code0` y\n{table}"));
    let checked = folder.run(&["check", "p.ale", "--json"]);
    assert_eq!(checked.codes(), ["query-fails"]);
    assert_eq!(checked.json()["diagnostics"][0]["line"], 1);
    assert!(folder.run(&["types", "p.ale", "--json"]).codes().contains(&"query-fails".to_owned()));
}
