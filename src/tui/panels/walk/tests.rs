//! The Walk panel after keys.

use crate::tui::tests::Desk;

/// The right-hand side of the screen above the readings, where the figure is and the parameters are not.
fn figure(desk: &Desk) -> Vec<String> {
    desk.screen().lines().skip(1).take(14).map(|line| line.chars().skip(26).collect()).collect()
}

#[test]
fn walkers_pause_step_reset_and_reseed() {
    let mut desk = Desk::example("addition");
    let start = desk.keys("4 space r").shows("paused").shows("steps 0").screen();
    insta::assert_snapshot!(desk.keys("s s s").shows("steps 3").screen());
    assert_eq!(desk.keys("r").screen(), start);
    let first_seed = figure(&desk);
    assert_ne!(figure(desk.keys("R")), first_seed);
    assert_eq!(figure(desk.command("set seed 1")), first_seed);
    desk.keys("space").until(|desk| !desk.screen().contains("absorbed 0")).keys("1");
    desk.until(|desk| !desk.app.is_animated());
}

#[test]
fn parameters_change_by_arrows_typing_and_mouse_and_refuse_what_is_out_of_range() {
    let mut desk = Desk::with("");
    desk.keys("4 space").command("set width 5, distance 1").shows("exact τ 21");
    desk.click("bias")
        .keys("right")
        .shows("◂0.125▸")
        .click("◂")
        .shows("◂0.1▸")
        .keys("enter")
        .types("2")
        .keys("enter")
        .shows("(0, 1]");
    desk.keys("enter")
        .types("1e-3")
        .keys("enter")
        .shows("◂0.001▸")
        .command("set dim 4, width 900")
        .shows("exact τ 5542.49");
    desk.command("set distance 2").shows("too large");
}

#[test]
fn every_view_of_a_walk_draws_and_exports() {
    let mut desk = Desk::with("");
    desk.keys("4 tab")
        .waits_for("visits to a cell")
        .keys("tab")
        .waits_for("±")
        .shows("upper bound")
        .keys("tab")
        .waits_for("simulated")
        .shows("median 280.4")
        .shows("deviation 297.4")
        .keys("tab")
        .shows("solved 13 of 13");
    insta::assert_snapshot!(desk.keys("l").screen().split_once('\n').unwrap().1);
    let (svg, csv) = (desk.path("f.svg"), desk.path("f.csv"));
    desk.command(&format!("export {}", svg.display()))
        .command(&format!("export {}", csv.display()))
        .command("export f.png")
        .shows(".svg or .csv");
    assert!(std::fs::read_to_string(svg).unwrap().contains("Penalty against distance"));
    assert!(
        std::fs::read_to_string(csv).unwrap().starts_with("series,distance,\"penalty, in steps\",error\npenalty,1,")
    );
    desk.keys("tab").shows("retreat").keys("p").types("law").keys("enter").shows("dim 4");
}

#[test]
fn each_walk_preset_shows_what_it_promises() {
    let expected = [
        ["Walkers in phase space", "exact τ 367.738"],
        ["penalty over its lower bound", "width 30"],
        ["Penalty against distance", "bias 0.001"],
        ["Penalty against bias", "dim 4"],
        ["The estimate closes in", "upper bound"],
        ["Passage times", "median 2127"],
    ];
    Desk::assert_presets("4", &expected);
}

#[test]
fn a_typed_value_is_shown_with_all_its_digits() {
    Desk::with("").keys("4").command("set bias 0.100001").shows("0.100001");
}

#[test]
fn the_legend_says_what_cannot_be_drawn() {
    let mut desk = Desk::with("");
    desk.keys("4").command("set view sweep, against dim, width 2, distance 2").shows("penalty (0 at 1 point)");
}

#[test]
fn a_distribution_that_is_too_much_work_is_said_to_be() {
    let mut desk = Desk::with("");
    desk.keys("4 space").command("set view times, dim 4, width 900").shows("Only simulated trips are shown");
}

#[test]
fn the_vertical_axis_turns_logarithmic_unless_it_is_a_maps() {
    let mut desk = Desk::with("");
    desk.keys("4 space tab L").shows("cannot have a logarithmic axis");
    desk.command("set view times").keys("L").shows("share per decade (log)").keys("L").lacks("decade (log)");
}
