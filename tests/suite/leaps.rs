//! Runs that only leaps can finish.

use aleph_tui::{Program, Status};
use serde_json::Value;

use crate::support::{Folder, project};

/// A folder in which `p.ale` is the program that a row of the cases names.
fn folder_for(row: &Value) -> Folder {
    Folder::with(match row["file"].as_str().unwrap() {
        "std" => "import \"std\";".into(),
        path if path.contains('/') => std::fs::read_to_string(project(path)).unwrap(),
        name => std::fs::read_to_string(project("tests/leaps").join(name)).unwrap(),
    })
}

/// Rows with a `step` are states of `trace`, and the others are results of `run`.
fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../leaps/cases.json")).unwrap()
}

#[test]
fn every_case_ends_on_its_exact_step_and_comes_back() {
    for row in cases().iter().filter(|row| row["step"].is_null()) {
        let query = row["query"].as_str().unwrap();
        let found = &folder_for(row).run(&["run", "p.ale", "-q", query, "--round-trip", "--json"]).json()[0];
        for field in ["status", "bindings", "steps", "rewrites"] {
            assert_eq!(found[field], row[field], "{field} of {query}");
        }
        assert_eq!(found["round_trip"], true, "{query}");
        match row["limit"].as_str() {
            Some("steps") => assert_eq!(found["reason"], "the run reached the limit of 2^64 − 1 on steps"),
            Some(_) => assert_eq!(found["reason"], "a number would reach the limit of 2^62"),
            None => {}
        }
    }
}

#[test]
fn every_state_of_the_cases_is_reached_from_either_end() {
    for row in cases().iter().filter(|row| !row["step"].is_null()) {
        let folder = folder_for(row);
        let query = row["query"].as_str().unwrap();
        let step = row["step"].as_u64().unwrap();
        let written = step.to_string();
        let found = folder.run(&["trace", "p.ale", "-q", query, "--from", &written, "--to", &written, "--json"]).json();
        for field in ["step", "depth", "term", "bindings"] {
            assert_eq!(found[field], row[field], "{field} of {query}");
        }

        let mut run = Program::load(folder.path("p.ale")).unwrap().start(query).unwrap();
        run.forward(step);
        assert_eq!(run.rewrites(), row["rewrites"], "{query}");
        assert_eq!(run.forward(u64::MAX), Status::Halted);
        run.backward(run.steps() - step);
        assert_eq!((run.steps(), run.term().as_deref()), (step, row["term"].as_str()), "{query}");
        assert_eq!(run.rewrites(), row["rewrites"], "{query}");
        run.backward(step);
        assert_eq!((run.steps(), run.rewrites()), (0, 0));
    }
}

#[test]
fn a_step_deep_inside_a_recursion_ends_at_the_memory_limit() {
    let arguments = ["-q", "> `< 1000000000000 1000000000001` p", "--max-memory", "4M"];
    let folder = Folder::with("import \"std\";");
    assert_eq!(folder.run(&[&["run", "p.ale"], &arguments[..]].concat()).status, 0);
    let middle = ["trace", "p.ale", "--from", "2000000000000", "--to", "2000000000000", "--json"];
    let output = folder.run(&[&middle, &arguments[..]].concat());
    assert!(output.status == 1 && output.err.contains("memory limit of 4 MiB"), "{output:?}");
    // Each level takes two steps down, and takes one from each number.
    let state = output.json();
    let depth = state["depth"].as_u64().unwrap();
    assert_eq!(state["step"].as_u64().unwrap() / 2, depth);
    assert!(state.to_string().contains(&(1_000_000_000_000 - depth).to_string()), "{state}");
}

#[test]
fn without_leaps_every_step_is_taken_and_every_frame_pushed() {
    let folder = Folder::with("import \"std\";\n--? > `< 1000000 1000001` p\n");
    let query = ["-q", "> `< 1000000 1000001` p"];
    let commands: [&[&str]; 3] = [&["run"], &["test"], &["trace", query[0], query[1], "--from", "end"]];
    for command in commands {
        let arguments = [command, &["p.ale", "--max-memory", "4M"]].concat();
        assert_eq!(folder.run(&arguments).status, 0);
        let output = folder.run(&[&arguments[..], &["--no-leaps"]].concat());
        assert!(output.status == 1 && (output.out + &output.err).contains("memory limit"), "{command:?}");
    }

    let start = Program::load(folder.path("p.ale")).unwrap().start("> 9 `Fac` m").unwrap();
    let ends =
        [start.clone(), start.without_leaps()].map(|mut run| (run.forward(u64::MAX), run.steps(), run.binding("m")));
    assert_eq!(ends[0], ends[1]);
}
