//! The Types panel, and isotypes in the source pane, after keys.

use crate::tui::tests::Desk;
use crate::tui::text::TextPosition;

const ADD: &str = "a `Add Z` a;\na `Add (S b)` (S c): a `Add b` c.\n--? > 1 `Add 2` n\n";

const FORGETFUL: &str = include_str!("../../../../tests/isotypes/19-forgotten-constructor.ale");

#[test]
fn the_panel_reads_an_isotype_out_and_explains_its_notation() {
    insta::assert_snapshot!(Desk::example("isotypes").keys("7").screen());
}

#[test]
fn a_loop_is_drawn_from_either_end_and_enter_opens_the_stall() {
    let mut desk = Desk::example("isotypes");
    insta::assert_snapshot!(desk.keys("7 down down down").screen());
    desk.keys("left").shows("from ~Go Z half").keys("enter").shows("no input without an answer was found");
    desk.keys("right enter").shows("> 1 `Halve` x").shows("stall");
    assert!(desk.step() > 0);
}

#[test]
fn a_dead_end_is_marked_and_a_long_drawing_scrolls() {
    Desk::with(include_str!("../../../../tests/isotypes/16-dead-end.ale").replace("Stpo", "Elsewhere"))
        .keys("7")
        .shows("✗ dead end, line 4  Start (S n) → Elsewhere (S n)")
        .shows("■ halts as Stop n");
    let mut desk = Desk::example("turing");
    desk.keys("7").shows("from Start tape").lacks("halts as Stop");
    desk.keys("pagedown pagedown pagedown pagedown pagedown").lacks("from Start tape").shows("↑ on to line");
}

#[test]
fn the_panel_says_why_it_has_nothing_to_show_and_keeps_what_it_had() {
    Desk::with("data A;").keys("7").shows("no public relation yet").keys("enter down left");
    Desk::with("x `Forget` Z;").keys("7").shows("Only a program without errors has isotypes");
    Desk::with(ADD).keys("7 e").types("(").keys("esc").shows("from before the errors").shows(":: Nat `Add Nat` Nat;");
}

#[test]
fn an_isotype_stands_beside_its_first_line_until_it_is_hidden_or_declared() {
    let mut desk = Desk::with(ADD);
    let hint = "a `Add Z` a;  :: Nat `Add Nat` Nat;";
    desk.shows(hint).keys("i").lacks(hint).keys("i").shows(hint);
    desk.keys("e ctrl-home f7").lacks(hint).keys("f7").shows("declared already");
    assert_eq!(desk.text(), format!(":: Nat `Add Nat` Nat;\n{ADD}"));
    desk.keys("ctrl-home right right").types("<>").waits_for("declared total right to left").shows("1 warning");
    assert_eq!(desk.keys("ctrl-z ctrl-z").text(), ADD);
}

#[test]
fn a_warning_is_listed_and_one_key_opens_its_witness() {
    let mut desk = Desk::with(FORGETFUL);
    desk.shows("1 warning").keys("!").shows("missing-case").keys("enter");
    assert_eq!(desk.cursor(), TextPosition { row: 10, column: 4 });
    desk.shows("opens a run").keys("f6").shows("> `Sign 0 0` x").shows("stall");
}

#[test]
fn types_are_coloured_and_completed_only_in_a_declaration() {
    let mut desk = Desk::with("import \"std/int\";\n");
    desk.keys("e ctrl-end").types(":: Bo").keys("tab").types(" `Not` Orde").keys("tab").types(";");
    assert!(desk.text().ends_with(":: Bool `Not` Order;"));
    let colour = |desk: &Desk, word: &str| desk.buffer()[desk.find(word)].fg;
    assert_eq!(Some(colour(&desk, "Bool `Not`")), desk.context().theme().isotype.fg);
    assert_ne!(colour(&desk, "Not` Order"), colour(&desk, "Bool `Not`"));
    desk.keys("enter").types("Mayb").keys("tab").shows("no name starts with `Mayb`");
}
