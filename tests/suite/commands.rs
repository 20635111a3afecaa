//! The subcommands for programs.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{ADDITION, BINARY, Folder, programs, project, run_in};

#[test]
fn run_shares_variables_between_queries_and_counts_steps() {
    let output = Folder::with(ADDITION).run(&[
        "run",
        "p.ale",
        "--json",
        "--round-trip",
        "-q",
        "> 4 3 + a b",
        "-q",
        "> b b + a c",
    ]);
    let first = json!({
        "query": "> 4 3 + a b",
        "status": "halted",
        "term": "() 4 7 +",
        "bindings": {"a": "4", "b": "7"},
        "steps": 18,
        "rewrites": 5,
        "round_trip": true,
    });
    assert_eq!(
        (&output.json()[0], &output.json()[1]["bindings"], output.status),
        (&first, &json!({"a": "7", "c": "14"}), 0)
    );
}

#[test]
fn run_explains_a_stall_and_refuses_an_unbound_variable() {
    let output = Folder::with(ADDITION).run(&["run", "p.ale", "-q", "< a b + 5 2"]);
    insta::assert_snapshot!(output.out);
    assert_eq!(output.status, 1);
    let output = Folder::with(ADDITION).run(&["run", "p.ale", "--json", "-q", "> a 1 + b c"]);
    assert_eq!((output.codes(), output.status), (vec!["syntax".into()], 1));
}

#[test]
fn max_steps_is_a_limit_only_if_the_run_has_not_ended() {
    let status = |steps| {
        Folder::with(ADDITION).run(&["run", "p.ale", "--json", "--max-steps", steps]).json()[0]["status"].take()
    };
    assert_eq!([status("17"), status("18")], ["limit", "halted"]);
}

#[test]
fn in_brownian_mode_max_steps_is_said_to_limit_the_ticks() {
    let output = Folder::with(ADDITION).run(&["run", "p.ale", "--brownian", "0.1", "--max-steps", "9", "--json"]);
    assert_eq!(output.json()[0]["reason"], "the run reached its limit of 9 ticks");
}

#[test]
fn rows_stand_under_results_when_a_later_query_cannot_be_read() {
    let output = Folder::with(ADDITION).run(&["run", "p.ale", "--json", "-q", "> 1 1 + a b", "-q", "| c", "-q", "| d"]);
    assert_eq!((output.codes().len(), &output.json()["results"][0]["bindings"]["b"]), (2, &json!("2")));
}

#[test]
fn wrong_usage_and_unreadable_files_give_status_2() {
    let folder = Folder::with(ADDITION);
    for arguments in [
        &["run"][..],
        &["run", "absent.ale"],
        &["run", "."],
        &["run", "p.ale", "--max-memory", "lots"],
        &["trace", "p.ale"],
        &["repl", "absent.ale"],
    ] {
        let output = folder.run(arguments);
        assert!(output.status == 2 && output.out.is_empty() && output.err.starts_with("error: "), "{output:?}");
    }
}

#[test]
fn test_reports_each_saved_query_and_holds_it_to_its_comment() {
    let output =
        Folder::with(format!("{ADDITION}--? < a b + 5 2 -- stalls\n--? > 1 1 + 1 3\n--? > 1 1 + a b -- stalls\n"))
            .run(&["test", "p.ale"]);
    insta::assert_snapshot!(output.out);
    assert_eq!(output.status, 1);
}

#[test]
fn every_example_passes_its_saved_queries_and_has_no_warnings() {
    for program in programs("examples") {
        let path = program.to_str().unwrap();
        let text = std::fs::read_to_string(&program).unwrap();
        let diagnostics = run_in(&project("."), &["check", path, "--json"], "").json()["diagnostics"].take();
        let problems = diagnostics.as_array().unwrap().iter().filter(|found| found["severity"] != "note").count();
        let meant_to_fail = text.lines().next().unwrap().contains("Rejected");
        assert_eq!(problems > 0, meant_to_fail, "{path}: {diagnostics}");
        let output = run_in(&project("."), &["test", path], "");
        let saved = if meant_to_fail { 1 } else { text.lines().filter(|line| line.starts_with("--?")).count() };
        let passed = output.out.lines().filter(|line| line.starts_with("ok ")).count();
        assert_eq!((output.status, passed), (0, saved), "{path}: {}", output.out);
        assert!(saved > 0, "{path}");
    }
}

#[test]
fn the_repl_has_the_original_layout_and_directives() {
    let folder = Folder::with(format!("{ADDITION}data Garbage x;\nx `Hide` (Garbage x);\n"));
    folder.write("other.ale", "x `F` [x];");
    let input = "> 4 3 + b a\n> a `Hide` g\n:v\n:g g\n:p\n| (\n:x\n:l other.ale\n> a `F` a\n:r\n:q\n> never\n";
    let output = run_in(&folder.path(""), &["repl", "p.ale"], input);
    insta::assert_snapshot!(output.out);
    assert!(output.status == 0 && output.err.contains("expected `)`") && output.err.contains("no directive `:x`"));
}

#[test]
fn routes_names_each_spawn() {
    let output = run_in(&project("tests/conformance"), &["routes", "routes.ale", "--json"], "");
    let half = output.json().as_array().unwrap().iter().find(|row| row["line"] == 20).cloned().unwrap();
    let runs = [(1, "forward"), (2, "forward"), (1, "backward")]
        .map(|(sub, direction)| json!({"sub": sub, "direction": direction}));
    assert_eq!(half, json!({"file": "routes.ale", "line": 20, "cost": 3, "route": runs}));
}

#[test]
fn a_trace_is_the_same_in_both_directions() {
    for (file, query) in [
        ("arithmetic.ale", "| + 4 3 _"),
        ("nested.ale", "> [(Via 1 _)] `Same` x"),
        ("routes.ale", "> 1 5 `Cross` a b c d"),
        ("data.ale", "< a `Twice` 1 2"),
    ] {
        let trace = |from, to| {
            run_in(
                &project("tests/conformance"),
                &["trace", file, "-q", query, "--json", "--from", from, "--to", to],
                "",
            )
            .out
        };
        let forwards = trace("0", "end");
        assert!(forwards.lines().count() >= 3, "two traces that failed would agree too: {query}");
        assert!(forwards.lines().count() > 2 && forwards.starts_with("{\"step\":0,"), "{query}: {forwards}");
        assert!(
            forwards.lines().eq(trace("end", "0").lines().rev())
                && forwards.lines().skip(1).take(2).eq(trace("1", "2").lines()),
            "{query}"
        );
    }
    let output =
        Folder::with(ADDITION).run(&["trace", "p.ale", "-q", "| + 4 3 _", "--json", "--from", "1", "--to", "1"]);
    let rule = json!({"file": "p.ale", "line": 2});
    let expected: Value = json!({"step": 1, "depth": 0, "term": null, "bindings": {"k": "3", "n": "3"}, "rule": rule});
    assert_eq!((output.json(), output.status), (expected, 0));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with(ADDITION);
    let mut command = Command::new(BINARY);
    let mut child = command
        .args(["trace", "p.ale", "-q", "| + 400000 3 _"])
        .current_dir(folder.path(""))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn completions_and_the_manual_cover_the_subcommands() {
    for arguments in [&["completions", "bash"][..], &["completions", "zsh"], &["completions", "fish"], &["man"]] {
        let output = Folder::with("").run(arguments);
        assert!(
            output.status == 0 && output.out.contains("trace") && output.out.replace('\\', "").contains("round-trip"),
            "{arguments:?}"
        );
    }
}

#[test]
fn dot_keeps_a_users_text_as_text() {
    let folder = Folder::with("x `#\"a\\\"&<\\n\"` y: x `G` y.\nx `G` x;\n");
    for subcommand in ["check", "routes"] {
        let output = folder.run(&[subcommand, "p.ale", "--dot"]);
        assert!(output.status == 0 && output.out.contains(r#"#\"a\\\"&amp;<\\n\""#), "{output:?}");
    }
    let output = run_in(&project("examples"), &["check", "triangles.ale", "--dot"], "");
    assert!(output.status == 1 && output.out.starts_with("graph") && output.out.contains("color=red"));
}

#[test]
fn every_program_of_the_tutorial_does_what_it_says() {
    let tutorial = std::fs::read_to_string(project("docs/tutorial.md")).unwrap();
    let blocks: Vec<_> = tutorial
        .split("```alethe")
        .skip(1)
        .map(|block| block.split("```").next().unwrap().split_once('\n').unwrap())
        .collect();
    assert!(blocks.len() > 10);
    for (mark, program) in blocks {
        let mut codes = crate::support::check(program).codes();
        codes.retain(|code| code != "copy");
        assert_eq!(codes.first().map(String::as_str), mark.strip_prefix(" rejected "), "{program}");
        assert_eq!(Folder::with(program).run(&["test", "p.ale"]).status, i32::from(!codes.is_empty()), "{program}");
    }
}

#[test]
fn a_file_called_std_comes_before_the_library_but_a_folder_does_not() {
    let folder = Folder::with("import \"std\"; import \"std/nat\";\n--? > 1 `+ 1` sum\n");
    folder.write("std/other", "");
    let sum = || folder.run(&["run", "p.ale", "--json"]).json()[0]["bindings"]["sum"].take();
    assert_eq!(sum(), "2");
    folder.write("p.ale", "import \"std/nat\";\n--? > 1 `+ 1` sum\n");
    folder.write("std/nat", "x `+ y` [x];");
    assert_eq!(sum(), "[1]");
}
