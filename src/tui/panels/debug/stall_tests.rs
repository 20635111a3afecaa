//! Stalls and steps told in the user's own terms.

use crate::tui::shell::Effect;
use crate::tui::tests::{ADDITION, Desk};

const LESS_3: &str = "import \"std\";\nn `Less3` m:\n    m `+ 3` n.\n--? > 1 `Less3` m\n--? > 9 `Less3` m\n";

#[test]
fn a_stall_in_the_library_starts_from_the_users_line_and_e_goes_there() {
    let mut desk = Desk::with(LESS_3);
    desk.keys("end").shows("std/nat (read-only)");
    insta::assert_snapshot!(desk.screen().split_once('\n').unwrap().1);
    desk.keys("e").lacks("read-only").types("x");
    assert!(desk.text().contains("    xm `+ 3` n."), "{}", desk.text());
}

#[test]
fn e_goes_to_the_query_when_that_calls_the_library_itself() {
    let mut desk = Desk::with("import \"std\";\n\n--? < a `+ 5` 2\n");
    desk.keys("end").shows("The query has no answer").shows("std/nat (read-only)").keys("e").lacks("read-only");
    assert_eq!(desk.cursor().row, 2);
}

#[test]
fn a_stall_has_the_values_of_a_call_that_began_long_before() {
    let mut desk = Desk::with("import \"std\";\nn `Root` m:\n    m ^2 n.\n--? > 20000 `Root` m\n");
    desk.keys("end").shows("Line 3: m ^2 20000 has no answer backwards.");
    assert!(desk.step() > 20_000);
}

#[test]
fn a_composite_that_runs_has_a_row_of_its_own() {
    let mut desk = Desk::with("import \"std\";\nn `Boxed` m: [(Fac n _)] `Wrap` m.\n--? > 3 `Boxed` m\n");
    desk.resize(120, 36)
        .keys("right right right right")
        .shows("0 > 3 `Boxed` m")
        .shows("Fac 3 ()")
        .shows("→ ~Times 2 Z");
}

#[test]
fn passing_over_the_library_stops_at_the_same_steps_both_ways() {
    let program = "import \"std\";\nn `Next` m: n `+ 1` m.\nxs `All` ys: xs `Map Next` ys.\n--? > [1 2] `All` ys\n";
    let mut desk = Desk::with(program);
    desk.keys("L").shows("passing the library");
    // `All` takes four steps, and so does `Next` each time that the library calls it.
    let there: Vec<u64> = (0..12).map(|_| desk.keys("right").lacks("read-only").step()).collect();
    assert_eq!(Some(there[11]), desk.context().run.session().unwrap().last_step());
    let back: Vec<u64> = (0..12).map(|_| desk.keys("left").step()).collect();
    assert!(back.iter().rev().eq([0].iter().chain(&there[..11])), "{there:?} {back:?}");
    assert_eq!(desk.command(&format!("goto {}", there[2])).keys("o").step(), there[6]);
    assert_eq!(desk.keys("home L right right right").lacks("passing").step(), 3);
}

#[test]
fn passing_over_the_library_still_ends_at_a_stall_and_shows_the_users_line() {
    let mut desk = Desk::with(LESS_3);
    desk.keys("L right right right").shows("Why it stalled").lacks("read-only").shows("▶ 3");
    desk.keys("n + + p").until(|desk| !desk.context().run.is_moving()).shows("m = 6").lacks("read-only");
}

#[test]
fn a_breakpoint_may_be_a_relation_as_it_is_written() {
    for (relation, term) in [("2 n + a b", "+ 2 3 ()"), ("k n + 1 total", "() 1 4 +"), ("k n `+` 2 5", "() 2 5 +")] {
        let mut desk = Desk::with(ADDITION);
        desk.command(&format!("break {relation}")).keys("end").shows("breakpoint").shows(&format!("now  {term}"));
    }
    let mut desk = Desk::with(LESS_3);
    desk.keys("n").command("break m `+ 3` 9").keys("end").shows("now  () 9 (+ 3)");
    assert_eq!(desk.step(), 2);
}

#[test]
fn a_breakpoint_that_can_never_be_met_is_warned_of() {
    let mut desk = Desk::with(ADDITION);
    desk.resize(120, 24).command("break totl = 3").shows("no rule has a variable `totl`; did you mean `total`?");
    desk.command("break x `Plux` y").shows("nothing in this program is called `Plux`");
    desk.command("break total = 3").shows("breakpoint set").lacks("no rule");
}

#[test]
fn the_results_of_a_finished_query_have_origins() {
    let program = "x `Box` [x];\nx `Both` x' (S y): x `Box` x'. `Dup 7` y.\n--? > 1 `Both` a b\n";
    let mut desk = Desk::with(program);
    desk.keys("end w").shows("this step built").shows("now  () [1] Box");
    desk.keys("end tab tab j y");
    assert_eq!(desk.app.take_effects(), [Effect::Copy("8".into())]);
    desk.keys("w").shows("this step built").shows("now  () [1] 8 Both");
    desk.keys("end k enter w").shows("now  () [1] Box");
}

#[test]
fn the_timeline_has_no_future_at_the_last_step() {
    let mut desk = Desk::with("n `Next` (S n);\n--? > 1 `Next` m\n");
    let greys = |desk: &Desk| {
        let grey = desk.context().theme().border.fg;
        desk.buffer().content.iter().filter(|cell| cell.symbol() == "▁" && Some(cell.fg) == grey).count()
    };
    assert!(greys(desk.keys("right")) > 0);
    assert_eq!(greys(desk.keys("right")), 0);
}
