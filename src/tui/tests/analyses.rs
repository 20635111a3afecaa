//! The Ambiguity and Route panels.

use super::Desk;

#[test]
fn a_triangle_shows_its_corners_witness_next_terms_and_cause() {
    let mut desk = Desk::example("triangles");
    desk.keys("2")
        .shows("two futures")
        .keys("down down")
        .shows("two pasts")
        .keys("down down")
        .shows("an unclear start");
    insta::assert_snapshot!(desk.keys("down").screen());
    assert_eq!(desk.keys("right enter").shows("step 0").workbench.document().buffer.position(), (19, 0));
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

#[test]
fn the_route_is_drawn_with_the_live_position_and_flips() {
    let mut desk = Desk::example("bennett");
    insta::assert_snapshot!(desk.keys("3 right").shows("forwards, then backwards").screen());
    let first = desk.find("▶ ●").1;
    assert_eq!(desk.keys("1 down 3").find("▶ ●").1, first + 2);
    assert_eq!(desk.keys("f").shows("right to left").find("▶ ●").1, first + 4);
    desk.keys("n").shows("copies `y`");
}

#[test]
fn changing_a_cost_rewrites_the_source_and_the_route() {
    let mut desk = Desk::with("n `Next` (S n);\nn `Same` n;\na `F` b:\n    a `Next` b.\n    a `Same` b..\n");
    desk.keys("3").shows("cost 1  1→").shows("It is the cheapest").keys("-").shows("at least 1");
    desk.keys("+").shows("comes later").keys("+").shows("cost 2  2→");
    assert!(desk.keys("down -").shows("cost 1  2→").text().ends_with("`Next` b...\n    a `Same` b.\n"));
}

#[test]
fn a_rule_with_no_route_shows_what_each_end_reaches() {
    insta::assert_snapshot!(Desk::example("stranded").shows("3 draws it").keys("3").screen());
}

#[test]
fn fraction_addition_costs_seven_and_shows_its_rival() {
    insta::assert_snapshot!(Desk::example("fractions").keys("3").shows("cost 7  2→").screen());
}

#[test]
fn the_stepper_and_go_to_definition_enter_the_library_read_only() {
    let mut desk = Desk::with("import \"std\";\nx `F` y: x `Rev` y.\n--? > [1] `F` y\n");
    desk.keys("right right right")
        .shows("std/list (read-only)")
        .keys("home e end left left left left left ctrl-d")
        .shows("~Pour");
}
