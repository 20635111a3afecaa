//! Σ through the real binary: the cases in `tests/sigma`, each subcommand, and the workbench on a terminal.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::session::{Session, command};
use crate::support::{BINARY, Folder, Output, project, run_in};

const NUMBERS: &str = include_str!("../../examples/numbers.sig");
const ENDLESS: &str = "(perm* (wheel a b wheel) (wheel b a wheel))\n(perm* (grow n grow) (grow {n} grow))\n";

fn in_cases(arguments: &[&str]) -> Output {
    run_in(&project("tests/sigma"), arguments, "")
}

/// The programs in a folder of the cases, by their paths from there.
fn cases(folder: &str) -> Vec<PathBuf> {
    let entries = project("tests/sigma").join(folder).read_dir().unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| Path::new(folder).join(entry.unwrap().file_name())).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "sig"));
    paths
}

fn expected(program: &Path) -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(project("tests/sigma").join(program).with_extension("json")).unwrap())
        .unwrap()
}

fn assert_has_fields(row: &Value, expected: &Value) {
    for (field, value) in expected.as_object().unwrap() {
        if !["max_steps", "original"].contains(&field.as_str()) {
            assert_eq!(&row[field], value, "{field} of {row}");
        }
    }
}

fn folder_with(text: &str) -> Folder {
    let folder = Folder::with("");
    folder.write("p.sig", text);
    folder
}

#[test]
fn every_query_gives_its_recorded_result_and_steps_back_to_its_start() {
    let mut count = 0;
    for program in cases("").iter().filter(|program| !program.ends_with("warnings.sig")) {
        let expected = expected(program);
        let limit = expected[0]["max_steps"].as_u64().unwrap_or(1_000_000).to_string();
        let output = in_cases(&["run", program.to_str().unwrap(), "--json", "--round-trip", "--max-steps", &limit]);
        let rows = output.json();
        assert_eq!(rows.as_array().map(Vec::len), Some(expected.len()), "{output:?}");
        for (row, expected) in rows.as_array().unwrap().iter().zip(&expected) {
            assert_has_fields(row, expected);
            assert_eq!(row["round_trip"], true, "{row}");
            assert_eq!(row["reason"].is_string(), row["status"] != "halted", "{row}");
            count += 1;
        }
        assert_eq!(output.status, i32::from(expected.iter().any(|row| row["status"] != "halted")));
    }
    assert_eq!(count, 194);
}

#[test]
fn every_faulty_program_is_rejected_once_with_its_code() {
    let programs = cases("rejected");
    assert_eq!(programs.len(), 23);
    for program in programs {
        for subcommand in ["check", "run", "test"] {
            let output = in_cases(&[subcommand, program.to_str().unwrap(), "--json"]);
            assert_eq!(output.codes(), [expected(&program)[0]["error"].as_str().unwrap()], "{output:?}");
            assert_eq!(output.status, 1);
        }
    }
}

#[test]
fn each_kind_of_warning_is_given_at_its_place() {
    let output = in_cases(&["check", "warnings.sig", "--json"]);
    let expected = expected(Path::new("warnings.sig"));
    assert_eq!(output.codes().len(), expected.len());
    for (index, expected) in expected.iter().enumerate() {
        assert_has_fields(&output.json()["diagnostics"][index], expected);
    }
    assert_eq!(output.status, 0);
}

#[test]
fn a_trace_gives_the_same_states_in_both_directions() {
    let parsed = |text: &str| text.lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<Value>>();
    let trace = |range: &[&str]| {
        let arguments = ["trace", "nesting.sig", "-q", "> (both (a 1 #) (c {2} b) #)", "--json"];
        parsed(&in_cases(&[&arguments, range].concat()).out)
    };
    let mut expected = parsed(include_str!("../sigma/nesting.trace.jsonl"));
    assert_eq!(trace(&[]), expected);
    expected.reverse();
    assert_eq!(trace(&["--from", "end", "--to", "0"]), expected);
}

#[test]
fn churn_takes_the_steps_of_its_formula() {
    let row = in_cases(&["run", "bench/churn.sig", "-q", "(churn 30 #)", "--json", "--round-trip"]).json()[0].take();
    let counts = json!({"steps": 8 * 900 + 40 * 30 + 33, "rewrites": 6 * 900 + 30 * 30 + 25, "notes": 0});
    assert_has_fields(&row, &counts);
    assert_has_fields(&row, &json!({"term": "(# 30 0 churned)", "round_trip": true}));
}

#[test]
fn the_examples_pass_their_tests_and_have_no_warnings() {
    for name in ["numbers", "reversal", "minimisation"] {
        let path = format!("examples/{name}.sig");
        assert_eq!(run_in(&project("."), &["check", &path, "--json"], "").codes(), [""; 0]);
        let output = run_in(&project("."), &["test", &path], "");
        assert!(output.status == 0 && output.out.contains("ok "), "{output:?}");
    }
}

#[test]
fn results_stalls_and_traces_read_well() {
    let folder = folder_with(NUMBERS);
    let runs: [&[&str]; 4] = [
        &["run", "p.sig", "-q", "(add 1 2 #)", "-q", "(subtract 0 1 #)", "-q", "(add 1 1 #) = (# 3 _ _)"],
        &["run", "p.sig", "-q", "(add 1 2 #)", "--max-steps", "3", "--round-trip"],
        &["test", "p.sig"],
        &["trace", "p.sig", "-q", "(add 1 1 #)"],
    ];
    insta::assert_snapshot!(runs.map(|arguments| folder.run(arguments).out).join("\n"));
}

#[test]
fn a_run_that_ends_exactly_at_the_limit_reports_its_end() {
    let status = |query: &str, limit: &str| {
        in_cases(&["run", "nesting.sig", "-q", query, "--max-steps", limit, "--json"]).json()[0]["status"].take()
    };
    assert_eq!(status("(relay 1 #)", "7"), "halted");
    assert_eq!(status("(relay 1 #)", "6"), "limit");
    assert_eq!(status("(data (a 1 #) #)", "5"), "stalled");
}

#[test]
fn a_value_a_million_deep_is_run_printed_and_dropped() {
    let output = folder_with(ENDLESS).run(&["run", "p.sig", "-q", "(grow # grow)", "--max-steps", "1000000", "--json"]);
    let term = format!("(grow {}#{} grow)", "{".repeat(1_000_000), "}".repeat(1_000_000));
    assert!(output.json()[0]["term"] == term && output.status == 1);
}

#[test]
fn an_endless_run_stops_at_its_memory_limit_or_on_ctrl_c() {
    let folder = folder_with(ENDLESS);
    let row = folder.run(&["run", "p.sig", "-q", "(grow # grow)", "--max-memory", "1M", "--json"]).json()[0].take();
    assert!(
        row["status"] == "limit" && row["reason"].as_str().unwrap().contains("memory limit of 1"),
        "{}",
        row["reason"]
    );
    let mut session = Session::start(command(&folder, BINARY, &["run", "p.sig", "-q", "(wheel 1 2 wheel)"]));
    assert_eq!(session.sees("Ctrl+C stops").send("\x03").sees("interrupted").status(), 130);
}

#[test]
fn what_does_not_apply_is_wrong_usage() {
    let folder = folder_with(NUMBERS);
    for arguments in [&["routes", "p.sig"][..], &["soup", "p.sig", "--events", "1"], &["check", "--dot", "p.sig"]] {
        let output = folder.run(arguments);
        assert!(output.status == 2 && output.err.contains("does not apply to Σ"), "{output:?}");
    }
    for arguments in [&["run", "p.sig", "p.ale"][..], &["repl", "p.ale", "p.sig"]] {
        let output = folder.run(arguments);
        assert!(output.status == 2 && output.err.contains("p.sig is Σ"), "{output:?}");
    }
    let mut workbench = Session::start(command(&folder, BINARY, &["p.sig", "p.ale"]));
    assert_eq!(workbench.sees("p.sig is Σ").status(), 2);
}

#[test]
fn a_folder_may_hold_both_languages_and_files_that_must_be_rejected() {
    let folder = folder_with(NUMBERS);
    folder.write("p.ale", crate::support::ADDITION);
    folder.write("bad.sig", ";! rejected alias\n(def a {1})\n(def b a)\n");
    let output = folder.run(&["test", "."]);
    assert!(output.status == 0 && output.out.contains("7 passed, 0 failed in 3 programs"), "{output:?}");
}

#[test]
fn the_repl_runs_declares_and_reloads() {
    let input = "(add 1 1 #)\n> (add 2\n  2 #)\n(perm (twin x #) ; a comment\n  (# x x twin))\n< (# 1 1 twin)\n(def bad {nowhere})\n\
                 :n 2\n> (add 1 1 #)\n:u\n> (add 1 1 #)\n:doc subtract\n:l q.sig\n:p\n> (add 1 1 #)\n:x\n:q\nnever read";
    let folder = folder_with(NUMBERS);
    folder.write("q.sig", "(def* one 1)\n(grp (perm (p x #) (# x p)))");
    let output = run_in(&folder.path(""), &["repl", "p.sig"], input);
    insta::assert_snapshot!(format!("{}\n{}", output.out, output.err));
}

#[test]
fn the_workbench_steps_reloads_and_explores_on_a_terminal() {
    const RIGHT: &str = "\x1b[C";
    const LEFT: &str = "\x1b[D";
    const END: &str = "\x1b[F";
    const SHIFT_UP: &str = "\x1b[1;2A";
    const BACKSPACE: &str = "\x7f";
    let folder = folder_with(NUMBERS);
    let mut session = Session::start(command(&folder, BINARY, &["p.sig"]));
    session.sees("step 0 of 29").send(&RIGHT.repeat(4)).sees("step 4 of").sees("now  (add 4 2 #)");
    session.send(LEFT).sees("step 3 of").sees("now  (back (add 4 2 #) more)");
    folder.write("p.sig", NUMBERS.replace("> (add 4 3 #) = (# 7 3 added)", "> (add 4 5 #)"));
    session.sees("step 3 of 45").sees("now  (back (add 4 4 #) more)").send(END).sees("now  (# 9 5 added)");
    session.send(SHIFT_UP).sees("exploring up").send(END).sees("now  (add 4 5 #)");
    session.send(BACKSPACE).sees("now  (# 9 5 added)");
    folder.write("p.sig", format!("{NUMBERS}{ENDLESS}"));
    session.sees("of 29").send(":(wheel 1 2 wheel)\r").sees("now  (wheel").send(END).sees("running");
    assert_eq!(session.send("\x03").sees("interrupted").send("q").status(), 0);
    session.assert_restored();
}
