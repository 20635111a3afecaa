//! Fixes in the editor.

use super::Desk;

#[test]
fn one_key_makes_a_fix_in_every_place_and_one_undo_takes_it_back() {
    let text = include_str!("../../../tests/mistakes/lower-case.ale");
    let mut desk = Desk::with(text);
    desk.shows("F9 Write `Reverse`, at each use");
    desk.keys("f9").shows("no problems");
    assert_eq!(desk.text(), text.replace("reverse", "Reverse"));
    assert_eq!(desk.keys("e ctrl-z").shows("1 error").text(), text);
}

#[test]
fn the_cursor_chooses_the_problem_and_a_list_offers_the_other_fixes() {
    let mut desk = Desk::with("xs `F` ys: xs `Rev` ys.\nx `G` (Box x);\n");
    desk.keys("e down").shows("Declare `data Box a;`").keys("f9").shows("1 warning");
    assert_eq!(desk.text(), "xs `F` ys: xs `Rev` ys.\ndata Box a;\nx `G` (Box x);\n");
    assert_eq!(desk.cursor().row, 2);
    desk.keys("shift-f9").shows("Add `import \"std/list\";`").keys("down enter").shows("no problems");
    assert!(desk.text().starts_with("import \"std\";\nxs"));
    desk.keys("f9").shows("there is nothing to fix");
}

#[test]
fn a_fix_reaches_every_file_that_has_the_mistake() {
    let mut desk =
        Desk::with_files(&[("p.ale", b"import \"q.ale\";\n// one\nx `F` x;\n"), ("q.ale", b"// two\nx `G` x;\n")]);
    assert!(desk.keys("f9").shows("no problems").text().contains("-- one"));
}

#[test]
fn invisible_characters_are_shown() {
    Desk::with("\u{200b}x a\u{200d}b `Id` x ab;\n").shows("◌x a◌b");
}

#[test]
fn the_route_panel_names_only_the_true_culprit() {
    let mut desk = Desk::with(include_str!("../../../tests/mistakes/kept-variable.ale"));
    desk.keys("3").shows("`x` cannot be got rid of").shows("`x` is kept here").lacks("`xs`");
}
