//! `doc`, and what the REPL and the command line make of a newcomer's first tries.

use crate::support::{Folder, run_in};

const OWN: &str = "\
import \"std\";

--| n `Double` twice
-- Adds a number to itself.
n `Double` twice:
    ! ~Loop n Z = ~Loop Z twice.
    ~Loop (S todo) done = ~Loop todo (S (S done));

--| A tree with a value
--| at each fork.
data Fork left x right;

-- Takes the first of two.
`Min a b` c: `Dup a` c.
Z     `Undescribed` Z;
(S n) `Undescribed` [n];

--? > 21 `Double` m
--? > `Min 7 2` m
";

fn doc(arguments: &[&str]) -> String {
    let output = Folder::with(OWN).run(&[&["doc"], arguments].concat());
    format!("$ doc {}\n{}{}status {}\n\n", arguments.join(" "), output.out, output.err, output.status)
}

#[test]
fn a_name_of_the_library_gets_its_shapes_comment_examples_and_module() {
    insta::assert_snapshot!(["Length", "`+`", "Just", "Dup", "Z"].map(|name| doc(&[name])).concat());
}

#[test]
fn a_users_own_names_are_described_too() {
    let pages = ["Double", "Fork", "Min", "Undescribed"].map(|name| doc(&[name, "p.ale"])).concat();
    insta::assert_snapshot!(pages + &doc(&["p.ale"]) + &doc(&["p.ale", "Double", "--json"]));
}

#[test]
fn with_no_exact_name_it_searches() {
    insta::assert_snapshot!(
        ["reverse", "lenght", "greatest divisor", "std/tape", "xyzzy"].map(|words| doc(&[words])).concat()
    );
}

#[test]
fn every_entry_of_the_reference_has_a_page_with_an_example() {
    let pages = Folder::with("").run(&["doc", "--json"]).json();
    let reference = include_str!("../../docs/library.md");
    let pages: Vec<_> = pages.as_array().unwrap().iter().filter(|page| page["file"] != "<built-in>").collect();
    assert_eq!(pages.len(), reference.lines().filter(|line| line.starts_with("| ``")).count());
    for page in pages {
        assert!(page["examples"][0]["result"].is_string() && page["comment"] != "", "{page}");
    }
}

#[test]
fn the_repl_takes_the_library_and_declarations() {
    let input = "\
:l std
> \"ab\" `Rev` word
data Box x;
`Twice n` (Box m):
    `Dup n` copy.
    copy `+ n` m.
> `Twice 4` m
x `Lose` Z;
n `Next` (S n); -- one more
:doc Next
:u
> 1 `Next` m
:r
> `Twice 1` m
:l
:u
";
    let output = run_in(&Folder::with("").path(""), &["repl"], input);
    insta::assert_snapshot!(output.out);
    for said in ["error[no-route]", "that was not added", "took back n `Next` (S n);", "nothing has been declared"] {
        assert!(output.err.contains(said), "{output:?}");
    }
    assert_eq!(output.status, 0);
}

#[test]
fn a_misspelt_subcommand_is_not_taken_for_a_new_file() {
    let folder = Folder::with("");
    for (arguments, meant) in [(&["chek", "p.ale"][..], "check"), (&["tset", ".", "--json"], "test"), (&["Run"], "run")]
    {
        let output = folder.run(arguments);
        assert!(output.status == 2 && output.err.contains(&format!("did you mean `{meant}`?")), "{output:?}");
    }
    folder.write("route", "");
    for file in ["route", "./chek", "chek.ale", "notes", "map", "main", "test1"] {
        assert!(!folder.run(&[file]).err.contains("did you mean"), "{file}");
    }
}

#[test]
fn a_missing_program_is_traced_to_its_extension_or_its_example() {
    let folder = Folder::with("");
    assert!(folder.run(&["run", "p"]).err.ends_with("there is no such file; did you mean p.ale?\n"));
    assert!(folder.run(&["check", "square"]).err.contains("`aleph-tui square` opens the example"));
    assert!(folder.run(&["test", "absent"]).err.ends_with("there is no such file\n"));
}
