//! Stepping, stopping and asking.

use crossterm::event::{Event, MouseButton, MouseEventKind};
use ratatui::style::Modifier;

use crate::tui::shell::Effect;
use crate::tui::shell::key;
use crate::tui::tests::{ADDITION, Desk};

const WORK: &str = include_str!("../../../../benches/work.ale");

#[test]
fn opens_on_the_first_saved_query_and_steps_both_ways() {
    let mut desk = Desk::example("addition");
    let start = desk.shows("step 0 of 18").screen();
    insta::assert_snapshot!(desk.keys("right right right right").screen());
    assert_eq!(desk.keys("left left left left").screen(), start);
    desk.keys("end").shows("step 18").shows("() 4 7 +").keys("home").shows("step 0");
}

#[test]
fn a_stall_shows_the_nearest_patterns_and_the_part_that_does_not_fit() {
    let mut desk = Desk::example("addition");
    insta::assert_snapshot!(desk.keys("n n end").screen());
    let marked = desk.find("(S total) +  wants");
    assert_eq!(Some(desk.buffer()[marked].bg), desk.context().theme().mismatch.bg);
}

#[test]
fn a_failed_collect_dup_or_query_shows_both_values() {
    let mut desk = Desk::with("n `Next` (S n);\n`Two` n: 1 `Next` 3. `Dup 2` n.\nx `Check` : x `Next` 9.\n");
    desk.command("> 1 `Check`").keys("end").shows("does not fit the half").shows("wants 9, found 2");
    desk.command("< `Dup [1 2]` [1 3]").keys("end").shows("[1 2]").shows("[1 3]").shows("wants 2, found 3");
    desk.command("> 1 `Next` 5").keys("end").shows("mismatch").shows("wants 5, found 2");
    desk.command("> 1 `Nxet` n").shows("Did you mean `Next`?");
}

#[test]
fn the_term_marks_what_changed_and_a_variable_keeps_its_colour() {
    let mut desk = Desk::with(ADDITION);
    let (x, y) = desk.keys("right right").find("now  + 3 3");
    let (changed, same) = (desk.buffer()[(x + 7, y)].clone(), desk.buffer()[(x + 9, y)].clone());
    assert!(changed.modifier.contains(Modifier::UNDERLINED) && !same.modifier.contains(Modifier::UNDERLINED));
    let (binding, source) = (desk.keys("right").find("k = 2"), desk.find("k total."));
    assert_eq!([desk.buffer()[binding].fg, desk.buffer()[source].fg], [changed.fg; 2]);
    assert_ne!(changed.fg, same.fg);
}

#[test]
fn without_a_query_it_offers_templates() {
    let mut desk = Desk::with("n `Next` (S n);\n! Count n;\n");
    desk.shows("type a query").shows("| Count n").click("> n `Next` (S n)").shows(":> n `Next` (S n)");
    desk.keys("enter").shows("`n` has no value");
}

#[test]
fn the_prompt_keeps_variables_history_and_completes() {
    let mut desk = Desk::with(WORK.split("--?").next().unwrap());
    desk.keys(":").types("> 5 `Bin").keys("tab").types("` bits").keys("enter").shows("⇒ bits = [I O I]");
    desk.command("< n `Binary` bits").shows("⇒ n = 5").command("v").shows("bits -> [I O I]").keys("esc");
    desk.command("p").shows("cost 1").keys("esc").keys(": up up up").shows(":< n `Binary` bits");
    desk.keys("esc").command("gotoo 3").shows("did you mean `goto`?");
}

#[test]
fn each_movement_has_its_mirror() {
    let mut desk = Desk::with(ADDITION);
    assert_eq!([desk.keys("right down").step(), desk.keys("up").step()], [17, 1]);
    assert_eq!([desk.command("goto 6").keys("o").step(), desk.command("goto 6").keys("O").step()], [13, 5]);
    assert_eq!([desk.keys("home K r").step(), desk.keys("end K R").step()], [9, 9]);
    desk.keys("home + + + + + p").until(|desk| desk.step() == 18).keys("P").until(|desk| desk.step() == 0);
}

#[test]
fn bookmarks_and_the_timeline_go_to_steps() {
    let mut desk = Desk::with(ADDITION);
    desk.command("goto 3").keys("m").command("goto 12").command("bookmark deep");
    assert_eq!(
        [desk.keys("[").step(), desk.keys("]").step(), desk.keys("home").command("goto deep").step()],
        [3, 12, 12]
    );
    assert_eq!(desk.click("█").step(), 8);
    assert_eq!(desk.mouse(MouseEventKind::Drag(MouseButton::Left), (79, 3)).step(), 18);
}

#[test]
fn breakpoints_of_each_kind_stop_runs_both_ways_but_not_goto() {
    for (set, steps) in [("break + 2 n _", [4, 4]), ("break k = 1", [5, 13]), ("break", [1, 7])] {
        let mut desk = Desk::with(ADDITION);
        assert_eq!(desk.command(set).keys("end").shows("breakpoint").step(), steps[0]);
        assert_eq!(desk.command("goto end").step(), 18);
        assert_eq!(desk.keys("home").step(), steps[1]);
        assert_eq!(desk.keys("B enter end").step(), 18);
    }
    let mut desk = Desk::with(WORK.split("--?").next().unwrap());
    desk.command("> 0 `Plus 9` n").command("break ~Loop 4 done n").keys("end").shows("now  ~Loop 4 5 5");
}

#[test]
fn a_breakpoint_follows_its_rule_through_edits_cuts_and_reloads() {
    let mut desk = Desk::with(ADDITION);
    desk.keys("K b e enter enter esc").shows("●  3 Z n");
    desk.keys("e ctrl-x ctrl-end ctrl-v esc").shows("●  7 Z n");
    assert_eq!(desk.keys("end").step(), 9);
    desk.keys("ctrl-s");
    std::fs::write(desk.path("p.ale"), format!("-- new\n{}-- end\n", ADDITION.replace("Z n + Z n", "Z m + Z m")))
        .unwrap();
    desk.waits_for("Z m").shows("●▶ 2 Z m");
}

#[test]
fn origin_goes_to_the_step_that_built_the_selected_value() {
    let mut desk = Desk::example("map");
    let (x, y) = desk.keys("end").find("[9 25 64] (Map");
    desk.mouse(MouseEventKind::Down(MouseButton::Left), (x + 3, y))
        .keys("w")
        .shows("this step built")
        .shows("now  ~Go 0 25");
    desk.keys("home").click("5 8] ()").keys("w").shows("part of the query");
}

#[test]
fn uses_and_the_profile_cover_the_whole_run() {
    let mut desk = Desk::with(ADDITION);
    assert_eq!(desk.keys("u").shows("4 uses").shows("k = 0, n = 3").keys("down down enter").step(), 5);
    desk.keys("f").shows("5 rewrites").shows("4  80%  line 2").keys("esc").shows("4× ").keys("f").lacks("4× ");
}

#[test]
fn an_edit_reruns_to_the_same_step_and_departure_finds_what_it_changed() {
    let mut desk = Desk::with(ADDITION);
    desk.command("goto 12").keys("K e end left backspace").shows("stale").keys("esc right").shows("step 13");
    desk.keys("K e end left").types("[n]").keys("esc").lacks("stale").shows("step 13").shows("[3]");
    assert_eq!(desk.keys("d").shows("the old one had () 0 3 +").step(), 10);
}

#[test]
fn the_source_follows_into_imports_and_a_frame_shows_its_own() {
    let main = b"import \"lib.ale\";\nx `Twice` z: x `Next` y. y `Next` z.\n--? > 1 `Twice` n\n";
    let mut desk = Desk::with_files(&[("p.ale", main), ("lib.ale", b"n `Next` (S n); -- from the library\n")]);
    desk.keys("right right right")
        .shows("from the")
        .keys("backtab k")
        .shows("import \"lib")
        .shows("Bindings of frame 0");
    std::fs::write(desk.path("lib.ale"), "n `Next` (S (S n));\n").unwrap();
    desk.waits_for("n = 5");
}

#[test]
fn terms_fold_unfold_and_copy() {
    let mut desk = Desk::with("data Garbage x;\nx `Hide` [1 \"ab\"] (Garbage x);\n--? > 2 `Hide` a g\n");
    desk.keys("end")
        .shows("{~GARBAGE~} Hide")
        .keys("G")
        .shows("(Garbage 2)")
        .keys("s tab z")
        .shows("(Cons (S Z) (Cons");
    desk.keys("s t").shows("├ ▾ [1 \"ab\"]").keys("j j enter").shows("├ ▸ [1 \"ab\"]").keys("y");
    assert_eq!(desk.app.take_effects(), [Effect::Copy("[1 \"ab\"]".into())]);
}

#[test]
fn a_million_frames_and_a_value_a_million_deep_can_be_shown() {
    let mut desk = Desk::with(format!("{ADDITION}Z `Nest` [];\n(S n) `Nest` [x]: n `Nest` x.\n"));
    desk.command("> 1000000 `Nest` x").command("goto 2000000").shows("1000001 frames");
    desk.keys("backtab K")
        .shows("0 > 1000000 `Nest`")
        .shows("→ n `Nest` x")
        .command("frame 500000")
        .shows("Bindings of frame 500000");
    desk.keys("end").shows("[[[[").shows("x unfolds").keys("x x t").shows("step 4000002");
}

#[test]
fn endless_runs_stop_at_the_memory_limit_or_on_ctrl_c() {
    let mut desk = Desk::with_files(&[
        (
            "p.ale",
            b"x `Down` y: x `Down` y.\n! Up [];\nUp n = Up [b . m]: n `Tick` [b . m].\n\
                    [] `Tick` [I];  [O b . n] `Tick` [I b . n];  [I . n] `Tick` [O . m]: n `Tick` m.\n",
        ),
        ("config/settings.toml", b"max_memory = \"1M\"\nsurvey_steps = 1000\n"),
    ]);
    desk.command("> 1 `Down` y").keys("end").shows("memory limit of 1 MiB").command("| Up []");
    desk.app.input(Event::Key(key::named("end").unwrap()));
    desk.until(|desk| desk.step() > 10_000).shows("running").keys("ctrl-c").shows("interrupted").lacks("▶▶");
}

#[test]
fn every_movement_leaps_and_twenty_digits_fit_the_screen() {
    let mut desk = Desk::example("factorial");
    desk.resize(80, 24).shows("step 0 of 15350859833722080160").keys("end").shows("m = 2432902008176640000");
    desk.shows("> 20 `Factorial` m").shows("step 15350859833722080160 of 15350859833722080160");
    desk.command("goto 10,000,000,000,000,000,000").shows("step 10000000000000000000 of");
    insta::assert_snapshot!(desk.screen());

    let after = desk.keys("o o o").step();
    let before = desk.keys("up").step();
    assert!(before < 10_000_000_000_000_000_000 && after > 15_000_000_000_000_000_000, "{before} {after}");
    assert_eq!(desk.keys("down").step(), after);
    desk.command("break a = 123456789012345").keys("home").shows("breakpoint: a = 123456789012345");
    desk.keys("f").shows("Profile: 4180411311071440039 rewrites").keys("esc").shows("e18×");
}

#[test]
fn passing_over_the_library_leaps_too() {
    let mut desk = Desk::with("import \"std\";\nn `Mine` (S m): n `Fac` m.\n--? > 20 `Mine` m\n");
    assert_eq!(desk.keys("L right right right").step(), 15_350_859_833_722_080_163);
    assert_eq!(desk.keys("left").step(), 2);
}

#[test]
fn playing_keeps_to_its_speed_where_it_could_leap() {
    let mut desk = Desk::example("factorial");
    desk.command("goto 1000000000000").keys("+ + + + + + + + +");
    desk.app.input(Event::Key(key::named("p").unwrap()));
    desk.until(|desk| desk.step() > 1_000_000_100_000);
    assert!(desk.step() < 1_000_100_000_000, "{}", desk.step());
}

#[test]
fn runs_that_only_count_end_at_a_limit_in_a_true_state() {
    let program = "import \"std\";\n! Up Z;\nUp n = Up (S n);\n! Down Z Z;\nDown n Z = Down Z (S n);\nDown n (S k) = Down (S n) k;\n";
    let mut desk =
        Desk::with_files(&[("p.ale", program.as_bytes()), ("config/settings.toml", b"max_memory = \"1M\"\n")]);
    desk.resize(120, 36).command("| Up 0").keys("end").shows("limit of 2^62").shows("4611686018427387903");
    desk.command("| Down 0 0").keys("end").shows("limit of 2^64 − 1 on steps").keys("right");
    assert_eq!(desk.step(), u64::MAX);

    desk.command("> `< 1000000000000 1000000000001` p").shows("up to 1000000000000; a leapt recursion shows its peak");
    desk.command("goto 2000000000000").shows("memory limit of 1 MiB").keys("home end").shows("step 4000000000002 of");
    desk.command("goto 2000000000000").shows("going back into this recursion reached its memory limit of 1 MiB");
    assert_eq!(desk.keys("end").step(), 4_000_000_000_002);
}

#[test]
fn the_tour_waits_for_each_thing_to_be_tried() {
    let mut desk = Desk::with("");
    desk.command("tour")
        .shows("Tour 1/9")
        .keys("right end left n end")
        .shows("Tour 5/9")
        .keys("n end")
        .shows("Tour 6/9")
        .shows("Why it stalled");
    desk.keys("home e esc K j j j j j b").shows("Tour 9/9").keys("? esc").lacks("Tour");
}

const TWINS: &str = "n `Next` (S n);\nx `A` y:\n    x `Next` y.\nx `B` y:\n    x `Next` y.\n--? > 1 `B` n\n";

#[test]
fn a_breakpoint_stays_with_its_own_of_two_equal_lines() {
    let mut desk = Desk::with(TWINS);
    desk.command("line 5").keys("b").shows("●  5");
    std::fs::write(desk.path("p.ale"), format!("-- one\n-- two\n{TWINS}-- three\n")).unwrap();
    desk.waits_for("-- three").shows("●  7");

    desk.app.remember();
    std::fs::write(desk.path("p.ale"), format!("-- 1\n-- 2\n-- one\n-- two\n{TWINS}")).unwrap();
    let mut desk = desk.reopened();
    assert_eq!(desk.shows("●  9").keys("end").shows("breakpoint").step(), 2);

    let without_its_rule = TWINS.replace("x `B` y:\n    x `Next` y.\n", "");
    for (text, place) in [(without_its_rule.as_str(), "a line that is gone"), ("!A;", "gone"), (TWINS, "line 5")] {
        std::fs::write(desk.path("p.ale"), text).unwrap();
        desk.until(|desk| desk.text() == text).keys("B").shows(place).keys("esc");
    }
}

#[test]
fn the_stepper_and_go_to_definition_enter_the_library_read_only() {
    let mut desk = Desk::with("import \"std\";\nx `F` y: x `Rev` y.\n--? > [1] `F` y\n");
    desk.keys("right right right")
        .shows("std/list (read-only)")
        .keys("home e end left left left left left ctrl-d")
        .shows("~Pour");
}

#[test]
fn brownian_mode_jitters_to_the_end_beside_its_predicted_drift() {
    let mut desk = Desk::with(ADDITION);
    desk.command("brownian 2")
        .shows("(0, 1]")
        .keys("+ + + + +")
        .command("brownian 0.3")
        .waits_for("halted")
        .shows("predicted drift")
        .shows("step 18");
    desk.keys("esc").lacks("drift");
}

#[test]
fn deliberate_triangles_are_shown_as_allowed_and_the_seed_changes_the_choice() {
    let mut desk = Desk::example("coin");
    // Only the faces count, since the rest of the screen changes with any command.
    let tosses = |desk: &mut Desk| {
        let screen = desk.keys("end").shows("halted").screen();
        let words = screen.split(|c: char| !c.is_alphabetic());
        words.filter(|word| ["Heads", "Tails"].contains(word)).collect::<String>()
    };
    let first = tosses(&mut desk);
    assert_ne!(tosses(desk.command("seed 5")), first);
    assert_eq!(tosses(desk.command("seed 0")), first);
    desk.shows("no problems").keys("2").shows("allowed").shows("on purpose");
}
