//! How long counting takes when it is leapt, and what trying costs a program that cannot leap.

use aleph_tui::{Program, Run, Status};

use crate::support::project;
use crate::{best, report, timed};

const FACTORIAL: &str = "> 20 `Fac` m";

const COUNTING: [&str; 8] = [
    FACTORIAL,
    "< n `Fac` 2432902008176640000",
    "< n ^2 1000000000000000000",
    "> 987654321987654321 `QuoRem 123456789` q r",
    "> `< 987654321987654321 987654321987654322` p",
    "> `GCD 123456789012345678 987654321987654321` g",
    "> `GCD 679891637638612258 420196140727489673` g",
    "< n `Base10` \"123456789012345678\"",
];

/// How many steps of the factorial are gone to.
const SEEKS: u64 = 500;

pub fn main() {
    let library = Program::from_text("import \"std\";").unwrap();
    for query in COUNTING {
        report(query, best(|| finish(&mut library.start(query).unwrap())));
    }
    let items: String = (0..100).map(|n| format!("{} ", 10_000 + n * 7919 % 90_000)).collect();
    let sorting = format!("> `MergeSort < [{items}]` sorted");
    report("`MergeSort` of 100 five-digit numbers", best(|| finish(&mut library.start(&sorting).unwrap())));
    seeks(&library);

    let work = Program::load(project("benches/work.ale")).unwrap();
    overhead("Binary", &work, "> 5000000 `Binary` bits");
    overhead("Churn", &work, "> `Churn 1000000` size");
    // Each turn of this loop moves on along the tape. One that only counts would be leapt.
    let walk = format!("> [{}0] `Brainfuck \"[>,+-<>+-<>+-]\"` output tape", "1 ".repeat(200_000));
    overhead("Brainfuck", &Program::load(project("examples/brainfuck.ale")).unwrap(), &walk);
}

fn finish(run: &mut Run) {
    assert_eq!(run.forward(u64::MAX), Status::Halted);
}

/// Goes to steps all over the factorial: from its start, and from the step before.
fn seeks(library: &Program) {
    let start = library.start(FACTORIAL).unwrap();
    let mut run = start.clone();
    finish(&mut run);
    let last = run.steps();
    let mut from_start: f64 = 0.0;
    let mut from_anywhere: f64 = 0.0;
    for index in 1..=SEEKS {
        // The golden ratio scatters them, and every other one is made smaller, since most steps are in the last loop.
        let scattered = index.wrapping_mul(0x9E37_79B9_7F4A_7C15) % last;
        let step = if index % 2 == 0 { scattered } else { scattered >> (index % 61) };
        from_start = from_start.max(timed(|| start.clone().forward(step)));
        from_anywhere = from_anywhere.max(timed(|| go_to(&mut run, step)));
        assert_eq!(run.steps(), step);
    }
    report(&format!("the slowest of {SEEKS} seeks in the factorial, from its start"), from_start);
    report("the same, each from the one before", from_anywhere);
}

fn go_to(run: &mut Run, step: u64) {
    if step < run.steps() {
        run.backward(run.steps() - step);
    } else {
        run.forward(step - run.steps());
    }
}

/// Compares the best of nine runs with leaps and the best of nine without, taken by turns.
fn overhead(name: &str, program: &Program, query: &str) {
    let mut with = f64::MAX;
    let mut without = f64::MAX;
    for _ in 0..9 {
        let start = program.start(query).unwrap();
        with = with.min(timed(|| finish(&mut start.clone())));
        without = without.min(timed(|| finish(&mut start.without_leaps())));
    }
    println!("{:<66}{:>9.1} %", format!("trying to leap adds to `{name}`"), (with / without - 1.0) * 100.0);
}
