//! The Ambiguity panel after keys.

use crate::tui::tests::Desk;
use crate::tui::text::TextPosition;

#[test]
fn a_triangle_shows_its_corners_witness_next_terms_and_cause() {
    let mut desk = Desk::example("triangles");
    desk.keys("2").shows("two futures").keys("down").shows("two pasts").keys("down").shows("an unclear start");
    insta::assert_snapshot!(desk.keys("down").screen());
    assert_eq!(desk.keys("right enter").shows("step 0").cursor(), TextPosition { row: 19, column: 0 });
}

#[test]
fn the_panel_follows_typing_and_then_shows_what_keeps_patterns_apart() {
    let mut desk = Desk::with("Hub a B c = One a c;\nHub A b c = Two b c;\nHub a b C = Three a b;\n");
    desk.keys("2")
        .shows("1 triangle")
        .keys("e right right right right delete")
        .types("Z")
        .keys("end left left left left delete esc");
    desk.shows("No triangles")
        .shows("item 2: 0 against A")
        .keys("space down")
        .shows("2 items against 4")
        .keys("down down down")
        .shows("`Hub 0 B C` matches both");
}

#[test]
fn a_sound_program_shows_the_overlaps_around_the_rule_under_the_cursor() {
    insta::assert_snapshot!(Desk::example("square").keys("right right right 2").screen());
}
