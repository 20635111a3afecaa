//! Large, deep and awkward input.

use crate::support::{ADDITION, Folder, check, query};

#[test]
fn a_value_a_million_deep_is_built_compared_printed_and_dropped() {
    let program = "Z `Nest` [];\n(S n) `Nest` [x]: n `Nest` x.\nmagic \"data.any.eq\" `Equal x y` p;\n\
                   a b `Both` x y p: a `Nest` x. b `Nest` y. `Equal x y` p.\n";
    let row = query(program, "> 1000000 1000000 `Both` x y p");
    assert_eq!((row["bindings"]["x"].as_str().unwrap().len(), &row["bindings"]["p"]), (2_000_002, &"True".into()));
}

#[test]
fn a_value_that_sharing_makes_astronomical_is_compared_at_once() {
    let program = "data , a b;\nx `Grow Z` [x];\nx `Grow (S n)` (, y z): x `Grow n` y. `Dup y` z.\n\
                   magic \"data.any.eq\" `Equal x y` p;\n\
                   `Alike n` p: 1 `Grow n` x. 1 `Grow n` y. `Equal x y` p.\n";
    assert_eq!(query(program, "> `Alike 200` p")["bindings"]["p"], "True");
}

#[test]
fn endless_recursion_ends_at_the_memory_limit() {
    let output = Folder::with("x `F` y: x `F` y.").run(&["run", "p.ale", "-q", "> 1 `F` y", "--max-memory", "8M"]);
    assert!(output.status == 1 && output.out.contains("memory limit of 8 MiB"), "{output:?}");
}

#[test]
fn literals_may_be_long() {
    let list = format!("[{}]", "A ".repeat(200_000));
    let text = format!("\"{}\"", "é".repeat(200_000));
    let row = query(&format!("`List` {list};\n`Text` {text};\n`Both` a b: `List` a. `Text` b."), "> `Both` a b");
    assert_eq!((&row["bindings"]["a"], &row["bindings"]["b"]), (&list.replace(" ]", "]").into(), &text.into()));
}

#[test]
fn nesting_numbers_and_files_have_their_limits() {
    let brackets = |depth| format!("x `F` {}x{};", "[".repeat(depth), "]".repeat(depth));
    let definitions = |depth| (0..depth).map(|level| format!("{}`@F`:\n", " ".repeat(level))).collect::<String>();
    for (within, beyond) in [
        (brackets(1000), brackets(1001)),
        (definitions(1000), definitions(1001)),
        ("! 4611686018427387903;".into(), "! 4611686018427387904;".into()),
    ] {
        assert_eq!((check(within).status, check(beyond).codes()), (0, vec!["limit".into()]));
    }
    assert_eq!(check(" ".repeat((16 << 20) + 1)).codes(), ["limit"]);
    assert_eq!(check("(".repeat(1_000_000)).codes(), ["limit"]);
    assert_eq!(query("n `Next` (S n);", "> 4611686018427387903 `Next` n")["status"], "limit");
}

#[test]
fn only_regular_files_are_read() {
    let program = "magic \"io.file.read\" `Read path` contents;";
    for (path, reason) in [("/dev/zero", "it is not a regular file"), (".", "it is a folder")] {
        // Any file that cannot be read stalls, and so would `/dev/zero` once it had passed the limit on size.
        let row = query(program, &format!("> `Read \"{path}\"` text"));
        assert_eq!(
            (&row["status"], &row["reason"]),
            (&"stalled".into(), &format!("cannot read {path}: {reason}").into())
        );
    }
    assert_eq!(check("import \"/dev/zero\";").codes(), ["import"]);
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_result() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for text in ["\n", "\r\n", "\r"].map(|ending| ADDITION.replace('\n', ending)) {
        for bytes in [
            text.clone().into(),
            format!("\u{feff}{text}").into(),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
        ] {
            assert_eq!(Folder::with(bytes).run(&["run", "p.ale"]).out, "() 4 7 +\n  a -> 4\n  b -> 7\n");
        }
    }
    let found = check(b"!A;\r\n\r\n-- caf\xe9\n").json()["diagnostics"][0].take();
    assert_eq!((&found["code"], &found["line"]), (&"encoding".into(), &3.into()));
}

#[test]
fn typographic_characters_get_a_hint() {
    for program in ["import “std”;", "x ‘F’ x;\n— a comment\n", "– note\nx `F` x;"] {
        assert!(Folder::with(program).run(&["check", "p.ale"]).err.contains("typographic"), "{program}");
    }
}

#[test]
fn a_rule_for_successors_applies_to_numerals_too() {
    let program = "! Three;\nS 2 = Three;\nx `Same` x;";
    assert_eq!(query(program, "> 2 `Same` n")["bindings"]["n"], "2");
    assert_eq!(query(program, "> 4 `Same` n")["bindings"]["n"], "(S (Three))");
}

#[test]
fn a_successor_that_is_written_past_the_limit_is_never_built() {
    let past = "(S 4611686018427387903)";
    let program = format!("`K` {past};\n`Inside` [{past}];\nx `Id` x;\n`Half` y: {past} `Id` y.\n");
    for text in ["> `K` y", "> `Inside` y", "> `Half` y", &format!("> {past} `Id` y"), "| S 4611686018427387903"] {
        let row = query(&program, text);
        assert_eq!(
            (&row["status"], &row["reason"]),
            (&"limit".into(), &"a number would reach the limit of 2^62".into())
        );
    }
    assert_eq!(query(&program, "> (S 4611686018427387902) `Id` y")["bindings"]["y"], "4611686018427387903");
    let checked = check(&program);
    assert_eq!((checked.codes(), checked.status), (vec!["limit".into(); 3], 0));
    assert_eq!(check(format!("--soup | A {past}")).codes(), ["bad-soup"]);
}

#[test]
fn a_numeral_too_large_to_unfold_names_its_limit() {
    let row = query("S 4 = S A;\nx `Id` x;", "> 100006 `Id` y");
    assert!(row["reason"].as_str().unwrap().contains("limit of 100000 successors"), "{row}");
}

#[test]
fn an_import_that_is_too_large_is_not_blamed_on_its_path() {
    let folder = Folder::with("import \"large.ale\";");
    folder.write("large.ale", " ".repeat((16 << 20) + 1));
    let said = folder.run(&["check", "p.ale"]).err;
    assert!(said.contains("limit of 16 MiB") && !said.contains("relative"), "{said}");
}

#[test]
fn the_nearest_miss_is_found_among_thousands_of_one_name() {
    let table: String = (0..3000).map(|n| format!("A{n} B{n} `Table` C{n};\n")).collect();
    let folder = Folder::with(table);
    for (items, wanted) in [("A2500 Other", "B2500"), ("Other B2500", "A2500")] {
        let said = folder.run(&["run", "p.ale", "-q", &format!("> {items} `Table` c")]).out;
        let nearest = said.lines().find(|line| line.contains("wants")).unwrap();
        assert!(nearest.ends_with(&format!("(p.ale:2501): wants {wanted}, found Other")), "{said}");
    }
}
