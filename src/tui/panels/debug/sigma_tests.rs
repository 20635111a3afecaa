//! The Debug panel on Σ programs.

use crate::tui::tests::Desk;

const NESTING: &str = "\
(beq*)
(perm (a x #) (`b x a))
(perm (b x `a) (`c {x} b))
(perm (c x `b) (# x c))
; Runs one down and the other up.
(perm (both (# y `c) (`a x #) #)
      (# y x both))
(def job (a 1 #))
;? > (both (a 1 #) (# {2} c) #)
;? > (both job (# 2 c) #)  ; stalls
";

fn desk(text: &str) -> Desk {
    Desk::with_files(&[("p.sig", text.as_bytes())])
}

/// The screen without its first line, which has the path of a temporary folder.
fn below_tabs(desk: &Desk) -> String {
    desk.screen().split_once('\n').unwrap().1.lines().skip(1).collect::<Vec<_>>().join("\n")
}

#[test]
fn it_opens_on_the_first_saved_query_and_shows_a_state_alike_from_both_sides() {
    let mut desk = desk(NESTING);
    desk.shows("step 0 of 11").shows("⇒ (# {1} 2 both)");
    let there: Vec<String> = (0..11).map(|_| desk.keys("right").screen()).collect();
    for screen in there.iter().rev().skip(1) {
        assert_eq!(desk.keys("left").screen(), *screen);
    }
    insta::assert_snapshot!(below_tabs(desk.command("goto 7")));
}

#[test]
fn a_stall_marks_the_misfit_and_the_notes_are_counted() {
    let mut desk = desk(NESTING);
    desk.resize(110, 38).keys("n end").shows("1 note  step 8 of 8").shows("•");
    insta::assert_snapshot!(below_tabs(&desk));
    desk.command("(both 1 2 #) = _").shows("Why it stalled");
    desk.command("> job = (# 1 c)")
        .keys("end")
        .shows("Why it is a mismatch")
        .shows("has `{1}` where the query expects `1`");
}

#[test]
fn over_and_out_follow_enter_and_leave() {
    let mut desk = desk(NESTING);
    let steps = ["down", "down", "up", "right", "right", "o", "left", "O"].map(|key| desk.keys(key).step());
    assert_eq!(steps, [5, 10, 5, 6, 7, 10, 9, 5]);
}

#[test]
fn a_lower_frame_has_its_term_with_all_above_it_in_place() {
    let mut desk = desk(NESTING);
    desk.resize(120, 36).command("goto 8").shows("(both (# {1} c) □ #)").command("frame 0");
    desk.shows("Term of frame 0").shows("now  (both (# {1} c) (b 2 a) #)").shows("y = {1}").shows("awaiting x");
    desk.keys("esc").shows("now  (b 2 a)");
}

#[test]
fn breakpoints_stop_at_lines_terms_and_bindings_both_ways() {
    let stops = |desk: &mut Desk| ["end", "end", "end", "home", "home", "home"].map(|key| desk.keys(key).step());
    let mut desk = desk(NESTING);
    desk.command("line 5").keys("b").shows("there is no definition on this line");
    assert_eq!(stops(desk.command("line 3").keys("b")), [3, 8, 11, 8, 3, 0]);
    assert_eq!(stops(desk.command("clear-breakpoints").command("break (c _ b)")), [3, 7, 11, 7, 3, 0]);
    assert_eq!(stops(desk.command("clear-breakpoints").command("break x = {_}")), [4, 7, 11, 7, 4, 0]);
    desk.command("break (d _ b)")
        .shows("`d` is not defined")
        .command("break z = 1")
        .shows("no permutation has a variable");
    assert_eq!(desk.command("clear-breakpoints").keys("n").command("line 8").keys("r").step(), 1);
}

#[test]
fn exploring_runs_a_sub_term_and_returns() {
    let mut desk = desk(NESTING);
    desk.resize(120, 36).keys("backspace").shows("nothing is being explored");
    desk.command("goto 5").keys("tab j j shift-up").shows("< @2 (both (# {1} c) (# {2} c) #)").shows("step 0 of 3");
    desk.keys("end").shows("now  (a 1 #)").keys("shift-down").shows("> @2 (both (a 1 #) (# {2} c) #)");
    assert_eq!(desk.keys("backspace").step(), 3);
    assert_eq!(desk.keys("backspace").lacks("exploring").shows("of 11").step(), 5);
    desk.keys("shift-down e space").shows("exploring has ended").shows("step 5 of 11");
}

#[test]
fn origin_uses_and_profile_answer_for_permutations() {
    let mut desk = desk(NESTING);
    assert_eq!(desk.keys("end tab j j w").shows("this step built the value").step(), 3);
    desk.command("line 3").keys("u").shows("2 uses of `b` at line 3").shows("↓ x = 1").shows("↑ x = 2");
    desk.keys("esc f").shows("Profile: 7 rewrites").shows("(b x `a)").shows("1↓ 1↑");
}

#[test]
fn an_edit_reruns_the_query_and_departure_finds_what_it_changed() {
    let mut desk = desk(NESTING);
    desk.command("goto 5");
    std::fs::write(desk.path("p.sig"), NESTING.replace("(`c {x} b)", "(`c [x] b)")).unwrap();
    desk.until(|desk| desk.screen().contains("(both (# [1] c)")).settle();
    assert_eq!(desk.keys("d").shows("the old one had (c {1} b)").step(), 3);
}

#[test]
fn the_editor_completes_comments_and_goes_to_definitions() {
    let mut desk = Desk::with_files(&[
        ("p.sig", b"(inh* \"parts\")\n"),
        ("parts.sig", b"; Swaps.\n(perm* (swap a b #) (# b a swap))"),
    ]);
    desk.shows("A comment  ;? QUERY").keys("e down").types("(def job (sw").keys("tab").types(" 1 2 #))");
    assert!(desk.text().ends_with("(def job (swap 1 2 #))"));
    desk.shows("no problems").keys("ctrl-k");
    assert!(desk.text().ends_with("; (def job (swap 1 2 #))"));
    desk.keys("ctrl-k end left left left left left left left left left f5")
        .shows("(swap a b #) ⇄ (# b a swap)")
        .shows("Swaps.");
    assert_eq!(desk.keys("esc ctrl-d").cursor().row, 1);
    desk.keys("ctrl-t esc").command("> job").command("save-query");
    assert!(desk.text().ends_with("\n;? > job\n"));
}

#[test]
fn the_overture_shows_as_a_built_in_file() {
    let mut desk = desk(";? (succ [1 2] 3 4)");
    desk.keys("right").shows("<built-in> (read-only)").shows("now  (2 [1 4] 3 succ)");
}

#[test]
fn a_literal_in_a_typed_query_runs_though_no_file_shows_it() {
    let mut desk = desk(NESTING);
    desk.command("(<p {x} # : # x p> 1 2 #)").shows("left side").command("(<p {x} # : # x p> {1} #)");
    desk.shows("apply ↓ the query").keys("right f").shows("the query").keys("enter").shows("written in the query");
}

#[test]
fn panels_about_alethe_say_that_they_do_not_apply() {
    let mut desk = desk(NESTING);
    for panel in ["ambiguity", "route", "soup"] {
        desk.command(panel).shows("does not apply to Σ").keys("right j enter");
    }
    desk.command("scaling").lacks("does not apply");
    Desk::with(crate::tui::tests::ADDITION).keys("shift-down").shows("only a Σ term can be explored");
}

#[test]
fn the_tree_has_what_sugar_shows() {
    let mut desk = desk(NESTING);
    desk.resize(120, 50).command("{[1 (a 2 #) . job] 3}").keys("tab z t").shows("├ ▾ [1 (a 2 #) . job]").shows("└ job");
    desk.keys("j j j shift-down").shows("> @2.4.3 {");
}
