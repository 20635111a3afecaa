//! The Soup panel after keys.

use crate::tui::tests::{ADDITION, Desk};

#[test]
fn a_soup_steps_both_ways_and_fires_by_hand() {
    let mut desk = Desk::example("pool");
    let start = desk.keys("6").shows("event 0").shows("50 Pool| Spare Unit").find("Add 5 0");
    insta::assert_snapshot!(desk.keys("right right enter").shows("event 3").screen());
    assert_eq!(desk.keys("left left left left").shows("this is the start").find("Add 5 0"), start);
    desk.keys("tab k h right").shows("held").shows("50 Pool|").keys("n").shows("Left| Add");
}

#[test]
fn a_soup_runs_until_it_is_stuck_and_back_to_its_start() {
    let mut desk = Desk::example("couriers");
    desk.keys("6 n space").waits_for("No reaction is possible").shows("Await 11").keys("P").waits_for("event 0 ");
}

#[test]
fn an_edit_reloads_the_soup_to_the_same_event() {
    let mut desk = Desk::with("| A = | B;\n--soup 5 * | A\n");
    desk.keys("6 right right right e end left").types("ee").waits_for("Bee").waits_for("event 3");
    desk.keys("esc").command("with 2 * | x").shows("`x` is a variable").keys("n").shows("5 * | A");
    Desk::with(ADDITION).keys("6").shows("This program has no soup");
}

#[test]
fn a_typed_seed_restarts_the_soup_in_view() {
    Desk::example("fuel").keys("6 right").command("seed 7").shows("seed 7").shows("event 0 ");
}

#[test]
fn a_reaction_that_may_stall_by_chance_is_listed_as_such_and_can_be_fired() {
    let coin = "--! ambiguous\n`Coin` Heads 1;\n--! ambiguous\n`Coin` Tails 1;\n";
    let mut desk = Desk::with(format!("{coin}| Flip = | Got x y: `Coin` Heads x. `Coin` Heads y.\n--soup | Flip\n"));
    desk.keys("6");
    for _ in 0..4 {
        desk.keys("R").shows("Flip → whatever chance gives").lacks("No reaction").keys("enter").shows("1 Got");
    }
}

#[test]
fn the_plot_says_how_many_species_it_leaves_out_and_the_table_has_them_all() {
    let parties: Vec<String> = (0..600).map(|n| format!("| Off {n}")).collect();
    let mut desk = Desk::with(format!("| Off n = | On n;\n--soup {}\n", parties.join("; ")));
    desk.keys("6 right").shows("the 4 most varied of 601").shows("+100 species").shows("On ");
    let path = desk.path("counts.csv");
    desk.command(&format!("export {}", path.display()));
    assert_eq!(std::fs::read_to_string(path).unwrap().lines().filter(|row| row.contains(",0,1,")).count(), 600);
}

#[test]
fn the_soup_comes_back_to_its_event_after_a_file_is_seen_half_written() {
    let program = "| Off = | On;\n--soup 50 * | Off\n";
    let mut desk = Desk::with(program);
    desk.keys("6 right right right").shows("event 3 ");
    for partial in ["| Off = | On;\n", "| Off = | On;\n--soup 50 * | O"] {
        for text in [partial, program] {
            std::fs::write(desk.path("p.ale"), text).unwrap();
            desk.until(|desk| desk.text() == text).settle();
        }
        desk.until(|desk| !desk.app.is_animated()).shows("event 3 ");
    }
}
