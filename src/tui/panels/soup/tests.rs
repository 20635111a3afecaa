//! The Soup panel after keys.

use crossterm::event::{Event, KeyCode};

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

#[test]
fn the_plot_and_the_molecule_follow_the_squaring_both_ways() {
    let mut desk = Desk::example("fuel");
    desk.keys("6").shows("Observables against time").shows("paused 5/s").shows("Square─30─0");
    desk.keys("right right").shows("Square─28─116").shows("square = 116");
    desk.keys("k k k right").shows("Square─27─171");
    desk.keys("left left").shows("Square─29─59").keys("v").shows("Counts against time").keys("v").shows("square = 59");
    desk.keys("+ n").shows("paused 20/s");
}

#[test]
fn the_binary_counter_shows_n_and_k_as_it_counts_down() {
    let mut desk = Desk::example("binary-counter");
    desk.keys("6").shows("n = 7, k = 0").shows("Molecule in (At 7 0)");
    desk.keys("+ + + + + + + space")
        .waits_for("No reaction is possible")
        .shows("n = 0, k = 0")
        .shows("entropy unbounded");
}

#[test]
fn a_key_observes_a_number_in_the_selected_term_from_the_start_of_the_run() {
    let mut desk = Desk::with("{| Fuel; | Go (S a) b} = {| Go a (S b)};\n--soup hold 900 * | Fuel; | Go 9 0\n");
    desk.keys("6 right right o").shows("here n is 7").shows("here n is 2");
    desk.keys("down enter").shows("n in Go a n = 2").shows("--! observe NAME: n * | Go a n");
    let path = desk.path("observed.csv");
    desk.command(&format!("export {}", path.display()));
    assert!(std::fs::read_to_string(path).unwrap().contains("\nn in Go a n,0,0,\n"));
    desk.keys("r right").shows("n in Go a n = 1").command("observe left: a * | Go a b").shows("left = 8");
    desk.command("observe bad: m * | Go a b").shows("at column 6: the weight `m` is not in its pattern");
    desk.keys("O O").shows("Counts against time").keys("O").shows("no observable has been added");
}

#[test]
fn currents_and_entropy_are_read_out_and_undone() {
    let mut desk = Desk::with("--! rate 1e6 1\n| A = | B;\n--soup | A\n");
    desk.keys("6 enter").shows("+1e6 line 2").shows("entropy 13.82 nats");
    desk.keys("left").shows("entropy 0 nats").lacks("+1e6");
}

#[test]
fn the_chosen_reaction_or_current_marks_its_rule_in_the_source() {
    let mut desk = Desk::with("| A = | B;\n\n| C = | D;\n--soup | A; | D\n");
    desk.keys("6 tab").shows("line 1  | A = | B;").keys("down").shows("line 3  | C = | D;");
    assert_eq!(desk.cursor().row, 2);
    desk.resize(150, 30);
    let marked = |desk: &Desk, rule: &str| {
        let (column, row) = desk.find(rule);
        let is_marked = |offset| Some(desk.buffer()[(column + offset, row)].bg) == desk.context().theme().playing.bg;
        [2, 8].map(is_marked)
    };
    assert_eq!(marked(&desk, "| C = | D;"), [false, true]);
    desk.keys("c up");
    assert_eq!(desk.cursor().row, 0);
}

#[test]
fn an_ensemble_fills_in_follows_an_edit_and_can_be_stopped() {
    let mut desk = Desk::with("--! rate 1 0\n{| X} = {};\n--! observe x: | X\n--soup 50 * | X\n");
    desk.keys("6").command("runs 40 2").shows("mean ± sd of 40 runs").shows("in the mean");
    let mean_at_end = |desk: &mut Desk, name: &str| {
        let path = desk.path(name);
        desk.command(&format!("export {}", path.display()));
        let table = std::fs::read_to_string(path).unwrap();
        table.lines().last().unwrap().strip_prefix("x,2,").unwrap().split(',').next().unwrap().parse::<f64>().unwrap()
    };
    assert!((mean_at_end(&mut desk, "slow.csv") - 50.0 * (-2f64).exp()).abs() < 1.5);
    desk.keys("e end left left").types("00").keys("esc").waits_for("mean ± sd of 40 runs");
    assert_eq!(mean_at_end(&mut desk, "fast.csv"), 0.0);
    desk.keys("m").shows("Observables against time").keys("m").shows("of 200 runs").keys("right").shows("x = 49");

    // Waiting for the screen to settle would wait for every run.
    desk.keys(":").types("runs 1e9").app.input(Event::Key(KeyCode::Enter.into()));
    desk.until(|desk| desk.screen().contains("mean ± sd")).shows("running: ").keys("ctrl-c").shows("stopped at ");
    desk.command("runs 0").shows("runs must be a whole number");
}

#[test]
fn a_bad_mark_is_named_in_place_of_the_soup() {
    let mut desk = Desk::with("--! rate 1e13\n| A = | B;\n--soup | A\n");
    desk.keys("6").shows("In the mark at line 1, column 10: the rate 1e13 is out of range");
    desk.keys("e end backspace esc").waits_for("10× A → B");
}

#[test]
fn a_hidden_series_gives_its_room_to_the_others_and_the_axis_can_be_logarithmic() {
    let mut desk = Desk::example("fuel");
    desk.keys("6 right right right").shows("100┤").command("toggle-series square").shows("square (hidden)");
    desk.lacks("100┤").shows("20┤").click("square (hidden)").lacks("(hidden)");
    desk.keys("L").shows("count (log)").keys("m").shows("of 200 runs").shows("count (log)");
}
