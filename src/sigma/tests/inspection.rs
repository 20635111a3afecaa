//! Explanations, origins, traps and exploring.

use super::{NUMBERS, finish, load, rewind, start, whole};
use crate::base::origin::ValueOrigin;
use crate::base::printed::{Marked, Printed};
use crate::sigma::inspect::{DefinitionUses, Explanation, Tracker, Trap, explain_mismatch, explain_stall};
use crate::sigma::{Machine, RewriteDirection, Stop};

const NESTING: &str = include_str!("../../../tests/sigma/nesting.sig");

fn shown(explanation: Explanation) -> String {
    let marked = |Marked { printed: Printed { text, .. }, mark }| {
        format!("{}«{}»{}", &text[..mark.start], &text[mark.clone()], &text[mark.end..])
    };
    format!("{}; {}; {}", explanation.reason, marked(explanation.found), marked(explanation.wanted))
}

/// The steps at which a trap holds. They must be the same both ways.
fn hits(machine: &mut Machine, trap: &Trap) -> Vec<u64> {
    let mut forwards = Vec::new();
    while machine.run_forward(u64::MAX, |machine| trap.holds(machine)).is_ok() {
        forwards.push(machine.steps());
    }
    let mut backwards = Vec::from_iter(trap.holds(machine).then(|| machine.steps()));
    while machine.run_backward(u64::MAX, |machine| trap.holds(machine)).is_ok() {
        backwards.insert(0, machine.steps());
    }
    assert_eq!(forwards, backwards);
    forwards
}

#[test]
fn each_cause_of_a_stall_is_explained_with_its_misfit_marked() {
    let program =
        load(&format!("{}(perm (nought 0 #) (# nought))", include_str!("../../../tests/sigma/variables.sig")));
    let cases = [
        ("< (# 3 4 copy)", "`x` is `3` the first time, but `4` the next; (# 3 «4» copy); (# x «x» copy)"),
        ("(invent 1 #)", "`y` has no value, as it is on the right side only; «»(invent 1 #); (# x «y» invent)"),
        ("(pair {1} #)", "`{1}` has fewer items than the pattern `{x y}`; (pair «{1}» #); (pair «{x y}» #)"),
        ("(pair {1 2})", "the term has 2 items, but the left side has 3; «(pair {1 2})»; «(pair {x y} #)»"),
        ("(nought 2 #)", "`2` does not fit the pattern `0`; (nought «2» #); (nought «0» #)"),
        (
            "(pair copy #)",
            "the pattern `{x y}` needs a sequence, but `copy` is a permutation; (pair «copy» #); (pair «{x y}» #)",
        ),
        (
            "(only-copy {} #)",
            "the pattern needs `copy` or something equivalent, but found `{}`; (only-copy «{}» #); (only-copy «`copy» #)",
        ),
        (
            "(open (1 2) #)",
            "the pattern `(x y)` never matches, as neither of its ends is a sequence; (open «(1 2)» #); (open «(x y)» #)",
        ),
    ];
    for (query, expected) in cases {
        let mut machine = start(&program, query);
        let Stop::Stalled(stall) = finish(&mut machine) else { panic!("{query}") };
        assert_eq!(shown(explain_stall(&machine, stall, 80).unwrap()), expected);
    }
}

#[test]
fn a_mismatch_marks_the_first_difference() {
    let mut machine = start(&load(NUMBERS), "{[1 2 3] 4} = {[_ 5 3] 6}");
    assert_eq!(
        shown(explain_mismatch(&mut machine, 80).unwrap()),
        "the result has `2` where the query expects `5`; {[1 «2» 3] 4}; {[_ «5» 3] 6}"
    );
}

#[test]
fn a_value_is_followed_back_through_frames_to_its_origin() {
    let origin = |query: &str, path: &[usize]| {
        let mut machine = start(&load(&format!("{NESTING}(def boxed-one {{1}})")), query);
        finish(&mut machine);
        let found = Tracker::new(&machine, 0, path).follow(&mut machine, 100);
        (machine.steps(), found.unwrap())
    };
    // The result is (# {1} relayed). The braces come from `b`, in a frame of its own, and the 1 from the query.
    assert_eq!(origin("(relay 1 #)", &[1]), (4, ValueOrigin::Built(Some(vec![1]))));
    assert_eq!(origin("(relay 1 #)", &[1, 1]), (0, ValueOrigin::Query));
    assert_eq!(origin("(relay 1 #)", &[0]), (7, ValueOrigin::Built(Some(vec![0]))));
    assert_eq!(origin("(data boxed-one #)", &[1]), (1, ValueOrigin::Built(Some(vec![1, 1]))));
}

#[test]
fn traps_hold_at_the_same_steps_both_ways() {
    let program = load(NUMBERS);
    let mut machine = start(&program, "(add 1 2 #)");
    let file = program.modules.roots[0];
    let on_line = |machine: &Machine, text: &str| {
        let source = &program.modules.sources[file];
        DefinitionUses::of_line(machine, file, source.row_range(source.row(NUMBERS.find(text).unwrap() as u32)))
    };
    assert!(on_line(&machine, "; b is 0").is_none());
    let more = Trap::Use(on_line(&machine, "(perm (more [`none `add]").unwrap());
    assert_eq!(hits(&mut machine, &more), [3, 7]);
    // The query's numerals have the overture's tag, which is identical to the file's.
    let succ = Trap::Use(on_line(&machine, "(perm (succ").unwrap());
    assert_eq!(hits(&mut machine, &succ), [2, 6, 16, 20]);
    let term = Trap::Term(machine.wanted("(# _ 1 added)").unwrap());
    assert_eq!(hits(&mut machine, &term), [17]);
    let binding = Trap::Binding("sum".into(), machine.wanted("2").unwrap());
    assert_eq!(hits(&mut machine, &binding), [17, 19]);
}

#[test]
fn exploring_runs_one_part_of_the_present_term() {
    let mut machine = start(&load(NESTING), "(both (a 1 #) (# {2} c) #)");
    let _ = machine.run_forward(2, |_| false);
    let mut explorer = machine.exploring(&[2], RewriteDirection::Up).unwrap();
    assert_eq!(explorer.query().text, "< @3 (both (b 1 a) (# {2} c) #)");
    assert_eq!(finish(&mut explorer), Stop::Halted);
    assert_eq!(whole(&mut explorer), "(both (b 1 a) (a 2 #) #)");
    rewind(&mut explorer);
    assert!(explorer.is_at_start());
    assert_eq!(whole(&mut machine), "(both (b 1 a) (# {2} c) #)");
    assert!(machine.exploring(&[7], RewriteDirection::Down).is_none());
}
