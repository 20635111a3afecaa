//! What the whole process takes. Each case runs under a cap on its memory, past which an unchecked allocation aborts.

use std::fs::File;
use std::process::{Command, Stdio};

use crate::support::{BINARY, Folder};

const ENDLESS: &str = "! G Z; G x = G [x];\n--? | G Z\n";

const READ: &str = "magic \"io.file.read\" `Read path` contents;\n";

/// The end of what a command prints under a cap in MiB, with `input` on its standard input. It must not be killed.
fn capped(folder: &Folder, cap: usize, arguments: &[&str], input: &str) -> String {
    folder.write("input", input);
    let script = format!("ulimit -d {}; (\"$0\" \"$@\" 2>&1; echo \"status $?\") | tail -c 3000", cap << 10);
    let mut command = Command::new("sh");
    command.args(["-c", &script, BINARY]).args(arguments).current_dir(folder.path("")).env("RAYON_NUM_THREADS", "2");
    let output = command.stdin(File::open(folder.path("input")).unwrap()).stderr(Stdio::inherit()).output().unwrap();
    let end = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(end.ends_with("status 0\n") || end.ends_with("status 1\n"), "{arguments:?}: {end}");
    end
}

/// The same under the cap that `--max-memory 64M` keeps to, plus what the product leaves free of any cap.
fn limited(folder: &Folder, arguments: &[&str], input: &str) -> String {
    capped(folder, 80 + 32 + 160, &[arguments, &["--max-memory", "64M"]].concat(), input)
}

#[track_caller]
fn assert_says(output: String, words: &str) {
    assert!(output.contains(words), "{output}");
}

#[test]
fn an_endless_run_reaches_its_own_limit_in_every_subcommand() {
    let folder = Folder::with(ENDLESS);
    for (arguments, input) in [
        (&["run", "p.ale", "--round-trip"][..], ""),
        (&["run", "p.ale", "--json"], ""),
        (&["test", "p.ale"], ""),
        (&["trace", "p.ale", "-q", "| G Z", "--from", "end"], ""),
        (&["repl", "p.ale"], "| G Z\n"),
    ] {
        assert_says(limited(&folder, arguments, input), "memory limit of 64 MiB");
    }
}

#[test]
fn a_cap_below_the_limit_ends_the_run_and_it_can_still_step_back() {
    for program in [ENDLESS, "x `F` y: x `F` y.\n--? > 1 `F` y"] {
        let output = capped(&Folder::with(program), 220, &["run", "p.ale", "--round-trip"], "");
        assert!(output.contains("the system's limit") && output.contains("the exact start"), "{output}");
    }
}

#[test]
fn going_back_refills_the_stack_with_what_the_heap_gives_up() {
    // The recursion takes most of the limit, and once it is over the list does.
    let program = "Z `Down` Z;\n(S n) `Down` (S m): n `Down` m.\n\
                   `List n` xs:\n  ! ~G n Z [] = ~G Z n xs.\n  ~G (S i) j xs = ~G i (S j) [A . xs];\n\
                   n `Both` m xs: n `Down` m. `List m` xs.\n--? > 1400000 `Both` m xs\n";
    assert_says(limited(&Folder::with(program), &["test", "p.ale"], ""), "1 passed");
}

#[test]
fn numerals_that_unfold_are_counted_in_queries_and_in_rules() {
    let numerals = "100000 ".repeat(200);
    let program = format!("x `Id` x;\nS 4 = S A;\n`K` [{numerals}];\n");
    for query in [&format!("> [{numerals}] `Id` y"), "> `K` y"] {
        assert_says(limited(&Folder::with(&program), &["run", "p.ale", "-q", query], ""), "memory limit of 64 MiB");
    }
}

#[test]
fn long_strings_and_large_files_are_counted_before_they_are_built() {
    let folder = Folder::with(format!("{READ}x `Id` x;\n--? > \"{}\" `Id` y", "a".repeat(8 << 20)));
    folder.write("large.txt", "a".repeat(16 << 20));
    assert_says(limited(&folder, &["run", "p.ale"], ""), "memory limit of 64 MiB in building the query");
    assert_says(limited(&folder, &["run", "p.ale", "-q", "> `Read \"large.txt\"` y"], ""), "memory limit of 64 MiB");
    let wrong = limited(&folder, &["run", "p.ale", "-q", "< `Read \"large.txt\"` \"aab\""], "");
    assert_says(wrong, "they first differ at character 3");
}

#[test]
fn a_large_variable_is_kept_whole_and_counts_against_later_queries() {
    let folder = Folder::with(READ);
    folder.write("text", "ab".repeat(400_000));
    let there_and_back = "> `Read \"text\"` x\n< `Read \"text\"` x\n";
    assert_says(limited(&folder, &["repl", "p.ale"], there_and_back), "% (Read \"text\") ()\n");
    let hoard: String = (0..12).map(|n| format!("> `Read \"text\"` x{n}\n")).collect();
    assert_says(limited(&folder, &["repl", "p.ale"], &hoard), "the variables of earlier queries take 48.8 MiB");
}

#[test]
fn a_term_far_longer_than_memory_is_printed_up_to_its_limit() {
    let atom = "A".repeat(4000);
    let program = format!(
        "data P a b;\nx `Grow n` y:\n  ! ~G n Z x = ~G Z n y.\n  ~G (S i) j x = ~G i (S j) (P x y): `Dup x` y.\n\
         ! {atom}; data {atom};\n--? > {atom} `Grow 100` y\n"
    );
    assert_says(capped(&Folder::with(program), 100, &["run", "p.ale"], ""), "passes the limit of 256 MiB");
}

#[test]
fn wide_patterns_are_indexed_in_little_memory() {
    let row = |wide: usize| (0..400).map(|item| if item == wide { " A" } else { " x" }).collect::<String>();
    let program: String = (0..400).map(|wide| format!("! F{};\n", row(wide))).collect();
    assert_says(capped(&Folder::with(program), 260, &["check", "p.ale"], ""), "no problems");
}

#[test]
fn a_text_that_the_system_has_no_memory_for_is_a_limit() {
    for piece in ["=;", "()", "$", "~ "] {
        let text = format!("{} = A;", piece.repeat(1 << 20));
        let output = capped(&Folder::with(text), 200, &["check", "p.ale", "--json"], "");
        assert_says(output, if piece == "$" { "unfinished feature" } else { "the system's limit" });
    }
}
