//! `test` and `check` on several programs.

use serde_json::json;

use crate::support::{ADDITION, Folder, project, run_in};

const COIN: &str = "`Coin` Heads;\n`Coin` Tails;\n";

/// Two programs that clash, one of them in a folder below, and things that are no programs.
fn course() -> Folder {
    let folder = Folder::with(ADDITION);
    folder.write("week/2/sum.al", ADDITION);
    folder.write("week/notes.txt", "not Alethe (");
    folder.write(".hidden/old.ale", "(");
    std::os::unix::fs::symlink("..", folder.path("week/up")).unwrap();
    folder
}

#[test]
fn the_examples_pass_as_a_folder() {
    for subcommand in ["test", "check"] {
        let output = run_in(&project("."), &[subcommand, "examples"], "");
        assert!(output.status == 0 && !output.err.contains("warning"), "{output:?}");
    }
}

#[test]
fn a_folder_stands_for_each_program_in_it_or_below_it() {
    let folder = course();
    folder.write("week/coin.ale", format!("--! rejected ambiguous\n{COIN}"));
    folder.write("week/wrong.ale", "x `Lose` Z;\n--? > 1 `Lose` y\n");
    let tested = folder.run(&["test", "."]);
    insta::assert_snapshot!(tested.out);
    assert!(tested.status == 1 && tested.err.contains("error[no-route]"), "{tested:?}");

    let rows = folder.run(&["test", ".", "--json"]).json();
    let files = ["p.ale", "week/2/sum.al", "week/coin.ale", "week/wrong.ale"];
    for (index, file) in files.into_iter().enumerate() {
        assert_eq!([&rows[index]["place"]["file"], &rows[index]["passed"]], [&json!(file), &json!(index < 3)]);
    }
    assert_eq!([&rows[2]["rejected"], &rows[3]["diagnostics"][0]["code"]], ["ambiguous", "no-route"]);

    let checked = folder.run(&["check", "."]);
    assert!(checked.err.ends_with("1 error, 0 warnings in 4 programs; 1 rejected on purpose\n"), "{checked:?}");
    assert_eq!((checked.status, folder.run(&["check", ".", "--json"]).codes()), (1, vec!["no-route".into()]));
}

#[test]
fn named_files_are_one_program_unless_they_clash() {
    let folder = course();
    folder.write("uses.ale", "--? > 1 1 + a 2\n");
    let together = folder.run(&["test", "p.ale", "uses.ale"]);
    assert!(together.out.ends_with("2 passed, 0 failed\n") && together.err.is_empty(), "{together:?}");
    let each = folder.run(&["test", "p.ale", "uses.ale", "--each"]);
    assert!(each.out.ends_with("1 passed, 1 failed in 2 programs\n") && each.status == 1, "{each:?}");

    for subcommand in ["test", "check"] {
        let clashing = folder.run(&[subcommand, "p.ale", "week/2/sum.al"]);
        assert!(clashing.status == 0 && clashing.err.contains("each is taken alone"), "{clashing:?}");
    }
    // An error that a file has by itself is no clash.
    folder.write("coin.ale", COIN);
    let rejected = folder.run(&["test", "p.ale", "coin.ale"]);
    assert!(rejected.status == 1 && rejected.out.is_empty() && !rejected.err.contains("alone"), "{rejected:?}");
}

#[test]
fn a_program_must_be_rejected_as_it_says() {
    for (mark, program, complaint) in [
        ("ambiguous", COIN, None),
        ("", COIN, None),
        ("syntax", "x `F` (;\n", None),
        ("no-route", COIN, Some("should be rejected as `no-route`, but is rejected as `ambiguous`")),
        ("ambiguous", ADDITION, Some("should be rejected as `ambiguous`, but has no errors")),
    ] {
        let folder = Folder::with(format!("{program}--! rejected {mark}\n"));
        for arguments in [["test", "p.ale"], ["test", "."], ["check", "."]] {
            let output = folder.run(&arguments);
            assert_eq!(output.status, i32::from(complaint.is_some()), "{output:?}");
            assert!(output.err.contains(complaint.unwrap_or_default()), "{output:?}");
        }
        // Asked about that one file, `check` shows what is wrong with it.
        assert_eq!(folder.run(&["check", "p.ale"]).status, 1);
    }
}

#[test]
fn an_error_in_a_shared_import_is_reported_once() {
    let folder = Folder::with(COIN);
    folder.write("a.ale", "import \"p.ale\";");
    folder.write("b.ale", "import \"p.ale\";");
    let alone = folder.run(&["check", "p.ale", "--json"]).codes();
    assert_eq!(folder.run(&["check", ".", "--json"]).codes(), alone);
}

#[test]
fn an_unreadable_program_fails_alone_and_an_empty_folder_is_wrong_usage() {
    let folder = Folder::with(ADDITION);
    std::os::unix::fs::symlink("gone", folder.path("broken.ale")).unwrap();
    let tested = folder.run(&["test", "."]);
    assert!(tested.status == 1 && tested.out.ends_with("1 passed, 1 failed in 2 programs\n"), "{tested:?}");
    assert_eq!(folder.run(&["check", ".", "--json"]).codes(), ["import"]);
    folder.write("empty/notes.txt", "");
    for arguments in [&["test", "empty"][..], &["check", "absent.ale", "--each"], &["check", ".", "--dot"]] {
        assert_eq!(folder.run(arguments).status, 2, "{arguments:?}");
    }
}
