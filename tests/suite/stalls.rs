//! A stall is told from the user's own line.

use serde_json::{Value, json};

use crate::support::{ADDITION, Folder, query, run_in};

const LESS_3: &str = "import \"std\";\nn `Less3` m:\n    m `+ 3` n.\n--? > 1 `Less3` m\n";

/// The text of each call of a query's backtrace, innermost first.
fn calls(program: &str, text: &str) -> Vec<String> {
    let row = query(program, text);
    let calls = row["backtrace"].as_array().unwrap_or_else(|| panic!("{row}"));
    calls.iter().map(|call| call["call"].as_str().unwrap().into()).collect()
}

#[test]
fn a_stall_in_the_library_starts_from_the_users_line_in_run_test_and_repl() {
    let folder = Folder::with(LESS_3);
    let said = folder.run(&["run", "p.ale"]).out;
    insta::assert_snapshot!(said);
    let tested = folder.run(&["test", "p.ale"]).out;
    let answered = run_in(&folder.path(""), &["repl", "p.ale"], "> 1 `Less3` m\n").out;
    for line in said.lines() {
        assert!(tested.contains(line) && answered.contains(line), "{line}\n{tested}\n{answered}");
    }
}

#[test]
fn json_lists_the_waiting_sub_rules_innermost_first() {
    let folder = Folder::with(LESS_3);
    let own = json!({"file": "p.ale", "line": 3, "column": 5, "call": "m `+ 3` 1", "direction": "backward"});
    for subcommand in ["run", "test"] {
        let backtrace = folder.run(&[subcommand, "p.ale", "--json"]).json()[0]["backtrace"].take();
        assert_eq!(backtrace[0]["file"], "std/nat");
        assert_eq!([&backtrace[1], &backtrace[2]], [&own, &Value::Null]);
    }
    assert_eq!(query(LESS_3, "> 5 `Less3` m")["backtrace"], Value::Null);
    assert_eq!(query(LESS_3, "| Unknown")["backtrace"], json!([]));
}

#[test]
fn a_long_backtrace_is_shortened() {
    let innermost = calls(ADDITION, "< a b + 5000 2000");
    assert_eq!(innermost.len(), 100);
    assert_eq!([&innermost[0], &innermost[99]], ["3000 n + 3000 0", "3099 n + 3099 99"]);
    insta::assert_snapshot!(Folder::with(ADDITION).run(&["run", "p.ale", "-q", "< a b + 5000 2000"]).out);
}

#[test]
fn the_users_line_is_kept_between_long_stretches_of_the_library() {
    let program = "import \"std\";\n`Parity n` p: `Even n` p.\n\
                   (, n p) `Drop` n: `Parity n` p.\n";
    let pairs = "(, 0 True) ".repeat(30);
    let text = format!("> [{pairs} (, 41 True)] `Map Drop` ns");
    let said = Folder::with(program).run(&["run", "p.ale", "-q", &text]).out;
    assert!(said.starts_with("p.ale:2: `Even 41` True has no answer backwards\n"), "{said}");
    assert_eq!(said.matches("more calls").count(), 2, "{said}");
}

#[test]
fn values_stand_where_their_variables_were_written() {
    let program = "import \"std\";\n\
        x `Apply f` y: x `f` y.\n\
        x xs `Push` y:\n  ! [x . xs] {- all of it -}\n      `Wrap` (Just (Just y))..\n\
        n `Inner` m: [(Fac n _) (^2 3 _)] `Wrap` (Just (Just m)).\n\
        n `Result` [(Fac n _)];\n";
    assert_eq!(calls(program, "< x `Apply (+ 3)` 1").last().unwrap(), "x `+ 3` 1");
    assert_eq!(calls(program, "> 1 [2 3] `Push` y"), ["[1 2 3] `Wrap` (Just (Just y))"]);
    assert_eq!(calls(program, "> 1 [] `Push` y"), ["[1] `Wrap` (Just (Just y))"]);
    // The composites have used up `n` before the sub-term is spawned, or while the rule waits for one of them.
    assert_eq!(calls(program, "> 3 `Inner` m"), ["[(Fac 3 _) (^2 3 _)] `Wrap` (Just (Just m))"]);
    assert_eq!(calls(program, "> 0 `Inner` m"), ["[(Fac 0 _) (^2 3 _)] `Wrap` (Just (Just m))"]);
    assert_eq!(calls(program, "> 0 `Result` m"), ["0 `Result` [(Fac 0 _)]"]);
}

#[test]
fn a_held_sub_term_that_does_not_fit_is_told_by_its_spawn() {
    // Both sub-terms are spawned before either is collected, so the first `y` is not the one that is given.
    let program = "x y `Cross` x y q:\n  x `Tag` y Other.\n  y `Tag` x q.\nk `Tag` (S k) Seen;\n";
    assert_eq!(calls(program, "> 1 5 `Cross` a b c"), ["1 `Tag` y Other"]);
}

#[test]
fn the_advice_for_a_typed_query_names_its_cause() {
    let unended = "xs `Reverse` ys:\n  ~Pour xs [] = ~Pour [] ys.\n  ~Pour [x . a] b = ~Pour a [x . b];\n";
    let library = "import \"std\";";
    for (program, text, advice) in [
        ("", "> \"ab\" `Rev` x", Some("`Rev` is in std/list, which is not imported")),
        ("", "> 1 `+ 2` x", Some("`+` is in std/nat")),
        (library, "> \"ab\" `Length` n", Some("`Length` has another shape, as in  `Length []` Z")),
        (library, "> `Filter (< 2) [1]` n", Some("`<` has another shape")),
        (library, "> \"ab\" `Rve` x", Some("did you mean `Rev`?")),
        (library, "> (Box 1) `Id` x", Some("declare `data Box a;`")),
        (unended, "> \"ab\" `Reverse` x", Some("the ends of a loop must be halting")),
        (library, "> [(Fac 0 _)] `Id` x", None),
    ] {
        let said = Folder::with(program).run(&["run", "p.ale", "-q", text]).out;
        let help = said.lines().find_map(|line| line.strip_prefix("  help: "));
        assert!(help.is_some() == advice.is_some() && said.contains(advice.unwrap_or("stalled")), "{said}");
    }
}
