//! Very deep, very long and very shared things.

use super::{NUMBERS, Texts, finish, load, rewind, start, try_start, whole, with_full_stack};
use crate::sigma::Stop;
use crate::sigma::program::code::print::{self, Options};

fn codes(text: &str) -> Vec<&'static str> {
    Texts::of(text).load().diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect()
}

#[test]
fn a_value_a_million_deep_is_built_compared_printed_and_dropped() {
    let program = load("(beq*) (perm (wrap x wrap) (wrap {x} wrap)) (perm (same x x #) (# same))");
    let mut machine = start(&program, "(wrap 1 wrap)");
    assert_eq!(machine.run_forward(1_000_000, |_| false), Ok(false));
    assert_eq!(whole(&mut machine), format!("(wrap {}1{} wrap)", "{".repeat(1_000_000), "}".repeat(1_000_000)));
    assert!(print::brief(machine.top().term()).ends_with("} wrap)"));

    let program = load("(beq*) (def million 1000000) (perm (same x x #) (# same))");
    let mut machine = start(&program, "(same million {succ 999999} #)");
    assert_eq!(whole(&mut machine), "(same million 1000000 #)");
    assert_eq!(finish(&mut machine), Stop::Halted);
}

#[test]
fn a_deep_stack_is_put_together_and_gone_back_through() {
    let mut machine = start(&load(NUMBERS), "(add 0 20000 #)");
    assert_eq!(machine.run_forward(u64::MAX, |machine| machine.depth() == 20000), Ok(true));
    assert_eq!(whole(&mut machine).matches("(back").count(), 20000);
    assert_eq!(machine.path_to(20000), [1; 20000]);
    rewind(&mut machine);
    assert!(machine.is_at_start());
}

#[test]
fn memory_does_not_grow_with_the_steps() {
    let mut machine =
        start(&load("(beq*) (perm (wheel {a b} c wheel) (wheel {b c} a wheel))"), "(wheel {1 2} 3 wheel)");
    let _ = machine.run_forward(100, |_| false);
    let early = machine.bytes();
    let _ = machine.run_forward(50_000, |_| false);
    rewind(&mut machine);
    assert_eq!(machine.bytes(), early);
}

#[test]
fn noted_values_count_towards_the_memory_limit() {
    let program = load("(beq*) (perm (lose x y lose) (lose x {x} lose))");
    let mut keeping = start(&program, "(lose 1 2 lose)").restarted(200_000);
    let mut counting = keeping.clone();
    assert_eq!(finish(&mut keeping), Stop::MemoryLimit);
    assert_eq!(keeping.next().err(), Some(Stop::MemoryLimit));
    let last = keeping.steps();
    rewind(&mut keeping);
    assert_eq!(finish(&mut keeping), Stop::MemoryLimit);
    assert!(keeping.steps() >= last, "steps that were taken once can be taken again");

    counting.never_go_back();
    assert_eq!(counting.run_forward(10 * last, |_| false), Ok(false));
    assert_eq!(counting.notes(), 10 * last);
}

#[test]
fn values_that_share_their_halves_are_compared_and_shown_quickly() {
    let program = load("(beq*) (perm (twin x y twin) (twin {x x} {y y} twin))");
    let mut machine = start(&program, "(twin {1} {1} twin)");
    let _ = machine.run_forward(200, |_| false);
    let term = machine.top().term();
    let [one, other] = [1, 2].map(|index| term.with(term.items()[index]));
    assert_eq!(
        crate::sigma::program::code::likeness(one, other, &mut 0),
        crate::sigma::program::code::Likeness::Identical
    );
    assert!(print::text(term, Options { bytes: 1000, ..Options::ITEM }).folded);
}

#[test]
fn limits_are_errors_and_what_is_within_them_runs() {
    with_full_stack(|| {
        let nested = |depth: usize, inner: &str| format!("{}{inner}{}", "(".repeat(depth), ")".repeat(depth));
        let deepest = format!("(perm* (p {} x #) (# x p))", nested(999, "#"));
        assert_eq!(finish(&mut start(&load(&deepest), &format!("(p {} 1 #)", nested(999, "#")))), Stop::Halted);
        assert_eq!(codes(&format!("(perm (p {}) (p))", nested(1000, "#"))), ["limit"]);
        assert_eq!(codes(&format!("(def a {})", nested(100_000, "1"))), ["limit"]);
        assert_eq!(codes(&"(grp ".repeat(100_000)), ["limit"]);
        assert_eq!(codes(&format!("(def a {}#{})", "<p ".repeat(1000), " : p>".repeat(1000))), [""; 0]);
        assert_eq!(codes("(perm (p 998) (p))"), [""; 0]);
        assert_eq!(codes("(perm (p 999) (p))"), ["limit"]);
        assert_eq!(codes(&format!("(perm (p [{}]) (p))", "# ".repeat(50_000))), ["limit"]);
        assert_eq!(codes(&format!("(perm (p {}) (p))", "900 ".repeat(2000))), ["limit"]);
        assert_eq!(codes("(def a 1000001)"), ["limit"]);
        assert_eq!(codes("(def a 99999999999999999999999)"), ["limit"]);
        assert_eq!(codes(&format!("(def a [{}])", "# ".repeat(50_000))), [""; 0]);
    });
}

#[test]
fn a_long_chain_of_like_permutations_is_told_apart() {
    let chain: String = (0..3000).map(|index| format!("(perm (p{index} #) (`p{} p{index}))\n", index + 1)).collect();
    let program = load(&format!("(beq*) (perm (same x x #) (# x same)) {chain} (perm (p3000 #) (# p3000))"));
    assert!(matches!(finish(&mut start(&program, "(same p0 p1 #)")), Stop::Stalled(_)));
}

#[test]
fn a_path_that_leaves_the_term_is_a_syntax_error() {
    let program = load("(def* job {1})");
    for query in ["@0 {1}", "@4 {1}", "@2.1 {job}", "@2.1 {succ}", "@ {1}", "@2. {1}", "@99999999999999999999999 #"] {
        assert_eq!(try_start(&program, query).err().map(|error| error.code.name()), Some("syntax"), "{query}");
    }
}
