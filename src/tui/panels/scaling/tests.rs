//! The Scaling panel after keys.

use crate::tui::tests::Desk;

#[test]
fn scaling_opens_on_the_rate_curve_whose_cursor_is_the_radius() {
    let mut desk = Desk::example("addition");
    insta::assert_snapshot!(desk.keys("5").shows("bias 0.4127").screen());
    desk.keys("l")
        .lacks("bias 0.4127")
        .command("set radius 2.7 AU, compare silicon")
        .shows("2.7 AU")
        .shows("silicon rev.");
    desk.lacks("own")
        .command("set flux 1 kW/m2")
        .shows("own")
        .command("set preset cryogenic")
        .shows("4 K")
        .command("set radius 3 K")
        .shows("not a unit");
}

#[test]
fn every_law_has_a_view_and_the_open_query_a_cost() {
    let mut desk = Desk::example("addition");
    desk.keys("5");
    for words in [
        "Slowdown",
        "solid ball",
        "Zeno",
        "Tiers",
        "a meeting takes",
        "isobaric",
        "best n 231",
        "active fraction",
        "18 steps",
    ] {
        desk.keys("tab").shows(words);
    }
    desk.shows("time 43.62 s").command("> 9 3 + a b").shows("38 steps");
}

#[test]
fn each_scaling_preset_shows_what_it_promises() {
    let expected = [
        ["Rate against radius", "bias 0.4127"],
        ["Rate against radius", "silicon rev."],
        ["The best shell", "the best machine is hollow"],
        ["Slowdown by gravity", "radius 2.7 AU"],
        ["Architectures", "mend itself up to 100.6 m"],
        ["The cost of a synchronisation", "bias 1.686e-4"],
        ["Availability", "mean load above 49.5"],
        ["A fixed chain", "best n 23"],
        ["A sequestration counter", "n₀ 0"],
        ["What would my program cost?", "18 steps"],
    ];
    Desk::assert_presets("5", &expected);
}

#[test]
fn the_legend_says_what_cannot_be_drawn() {
    let mut desk = Desk::with("");
    desk.keys("5").command("set view communication, radius 1e-3, flux 1e-15").shows("unknown at");
}
