//! The Route panel after keys.

use crate::tui::tests::Desk;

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
