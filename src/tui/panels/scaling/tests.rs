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
        ["Slowdown by gravity", "At 2.7 AU the best"],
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

#[test]
fn the_selected_parameter_is_explained_and_every_view_is_in_sight() {
    let mut desk = Desk::with("");
    desk.keys("5").shows("[rate] gravity shell").shows("chain counter cost");
    desk.click("architect").shows("Architectures").keys("j j j j j j j");
    desk.shows("ζ: 1 − 1/W").shows("from 0.5 to 0.999").shows("more");
}

#[test]
fn series_are_hidden_by_list_name_and_click() {
    let mut desk = Desk::with("");
    desk.keys("5").shows("quantum (hidden)").lacks("1e60");
    desk.click("quantum").shows("quantum 4.521e52").shows("1e60");
    desk.keys("H down enter").shows("irreversible (hidden)");
    desk.command("toggle-series irreversible").lacks("(hidden)");
    desk.command("toggle-series nothing").shows("there is no series `nothing`");
}

#[test]
fn a_zoomed_axis_follows_its_parameter_and_is_exported_as_it_is_shown() {
    let mut desk = Desk::with("");
    desk.keys("5 + + +").shows("zoomed").lacks("galaxy").shows("bias 0.4127");
    desk.command("set radius 6371 km").shows("Earth").shows("┊ 6.371e6");
    desk.command("x-range 1mm..10m").shows("┊ 0.1").command("x-range 5..1").shows("must rise");
    let path = desk.path("f.svg");
    desk.command("toggle-series reversible").command(&format!("export {}", path.display()));
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(
        svg.contains("scale view rate --radius 0.1 ") && svg.contains("--hide reversible --x-range 0.001..10 --svg")
    );
    desk.keys("0").lacks("zoomed").shows("galaxy").keys("}").shows("zoomed").keys("tab").lacks("zoomed");
}
