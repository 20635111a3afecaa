//! What holds of every program, tried on seeded random ones.

use std::collections::BTreeMap;

use super::random::ProgramWriter;
use super::{NUMBERS, Texts, finish, load, rewind, start, whole};
use crate::sigma::program::code::print::{self, Options};
use crate::sigma::{Machine, Stop};

/// All that can be seen of a state, without sugar, so that spellings count.
fn portrait(machine: &mut Machine) -> String {
    let plain = Options { sugar: false, bytes: 2000, ..Options::ITEM };
    let frames: Vec<String> = (0..=machine.depth())
        .map(|depth| {
            let frame = machine.frame(depth);
            format!(
                "{} {:?} {:?} {}",
                print::text(frame.term(), plain).text,
                frame.direction(),
                frame.path(),
                machine.done(depth)
            )
        })
        .collect();
    let counts = [machine.steps(), machine.rewrites(), machine.notes()];
    let steps = format!("{:?} {:?}", machine.latest(), machine.next());
    format!("{counts:?} {frames:?} {steps} {}", machine.with_whole(|term| print::text(term, plain).text))
}

/// Goes forwards and then back, comparing every state, and gives each step's kind with how many notes it made.
fn there_and_back(machine: &mut Machine, most_steps: usize, about: &str) -> Vec<String> {
    let mut portraits = vec![portrait(machine)];
    let mut kinds = Vec::new();
    while portraits.len() <= most_steps {
        let announced = machine.next();
        let notes = machine.notes();
        if let Err(stop) = machine.forward() {
            assert_eq!(announced.err(), Some(stop), "{about}");
            assert_eq!(Some(&portrait(machine)), portraits.last(), "a stop changes nothing: {about}");
            break;
        }
        let latest = machine.latest().unwrap();
        assert_eq!(announced.map(|step| (step.kind, step.span)), Ok((latest.kind, latest.span)), "{about}");
        kinds.push(format!("{} with {} notes", latest.kind.name(), (machine.notes() - notes).min(2)));
        portraits.push(portrait(machine));
        machine.backward().unwrap();
        assert_eq!(portrait(machine), portraits[portraits.len() - 2], "{about}");
        machine.forward().unwrap();
    }
    while let Some(expected) = portraits.pop() {
        assert_eq!(portrait(machine), expected, "{about}");
        assert_eq!(machine.backward().is_ok(), !portraits.is_empty(), "{about}");
    }
    assert!(machine.is_at_start(), "{about}");
    kinds
}

#[test]
fn back_undoes_forward_at_every_step() {
    let mut seen = BTreeMap::<String, usize>::new();
    for seed in 0..200 {
        let mut writer = ProgramWriter::new(seed);
        let text = writer.program();
        let program = load(&text);
        for _ in 0..12 {
            let query = writer.query();
            for kind in there_and_back(&mut start(&program, &query), 20, &format!("{text}{query}")) {
                *seen.entry(kind).or_default() += 1;
            }
        }
    }
    let every_kind = [
        "apply with 0 notes",
        "apply with 1 notes",
        "apply with 2 notes",
        "enter with 0 notes",
        "enter with 1 notes",
        "leave with 0 notes",
        "unfold with 1 notes",
    ];
    assert_eq!(seen.keys().collect::<Vec<_>>(), every_kind);
    assert!(seen.values().all(|&count| count >= 20), "{seen:?}");
}

#[test]
fn a_repeated_self_variable_is_undone_from_its_note() {
    let program = load("(beq*) (perm (a x #) (# x a)) (perm (p (a x #) #) (p (# x a) p)) (grp (beq p@p2))");
    let mut machine = start(&program, "< (p2 (a 1 #) p)");
    assert_eq!(there_and_back(&mut machine, 9, "")[3], "apply with 1 notes");
    finish(&mut machine);
    assert_eq!(whole(&mut machine), "(p2 (a 1 #) #)");
}

#[test]
fn going_there_and_back_leaks_nothing() {
    for seed in 0..100 {
        let mut writer = ProgramWriter::new(seed);
        let mut machine = start(&load(&writer.program()), &writer.query());
        let mut in_use = Vec::new();
        for _ in 0..3 {
            let _ = machine.run_forward(30, |_| false);
            whole(&mut machine);
            rewind(&mut machine);
            in_use.push(machine.words_in_use());
        }
        assert_eq!(in_use[1], in_use[2], "seed {seed}");
    }
}

#[test]
fn the_saved_queries_of_the_examples_go_back_through_the_same_states() {
    for text in [NUMBERS, include_str!("../../../examples/reversal.sig")] {
        let program = load(text);
        for span in program.saved_queries() {
            let query = program.modules.sources.text(span);
            assert!(!there_and_back(&mut start(&program, query), 100, query).is_empty());
        }
    }
}

#[test]
fn counting_notes_without_keeping_them_changes_no_result() {
    for seed in 0..100 {
        let mut writer = ProgramWriter::new(seed);
        let mut keeping = start(&load(&writer.program()), &writer.query());
        let mut counting = keeping.clone();
        counting.never_go_back();
        assert_eq!(keeping.run_forward(30, |_| false), counting.run_forward(30, |_| false));
        assert_eq!(keeping.notes(), counting.notes());
        assert_eq!(whole(&mut keeping), whole(&mut counting));
    }
}

#[test]
fn a_printed_term_reads_back_as_an_equivalent_one() {
    for seed in 0..100 {
        let mut writer = ProgramWriter::new(seed);
        let program = load(&writer.program());
        let query = writer.query();
        let mut machine = start(&program, &query);
        let _ = machine.run_forward(6, |_| false);
        let text = whole(&mut machine);
        let wanted = machine.wanted(&text).unwrap();
        assert!(machine.with_whole(|term| wanted.fits(term)), "{text}");
    }
}

#[test]
fn damaged_text_gives_diagnostics_within_it_or_runs() {
    let pieces =
        ["(", ")", "{", "}", "[", "]", "<", ">", ":", ".", "`", "@", "\"", "(*", ";", "\n", "grp", "0x", "é", ""];
    let mut rejected = 0;
    for seed in 0..300 {
        let mut writer = ProgramWriter::new(seed);
        let mut text = NUMBERS.to_owned();
        for _ in 0..=writer.below(3) {
            let at = text.floor_char_boundary(writer.below(text.len()));
            let end = text.ceil_char_boundary(at + writer.below(3));
            text.replace_range(at..end, writer.pick(&pieces));
        }
        let program = Texts::of(&text).load();
        for diagnostic in &program.diagnostics {
            let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
            assert!(edits.chain([diagnostic.span]).all(|span| text.get(span.range()).is_some()), "{diagnostic:?}");
        }
        rejected += usize::from(!program.can_run());
        if let Ok(mut machine) = super::try_start(&program, "(multiply 2 2 #)") {
            let _ = machine.run_forward(500, |_| false);
            rewind(&mut machine);
            assert!(machine.is_at_start());
        }
    }
    assert!((50..290).contains(&rejected), "{rejected}");
}

#[test]
fn rings_of_permutations_are_equivalent_just_if_they_unroll_alike() {
    // Each permutation of a ring refers to the next, and has one of two outlines.
    let ring = |name: &str, marks: &[bool]| -> String {
        let link = |(index, &mark): (usize, &bool)| {
            let next = (index + 1) % marks.len();
            format!("(perm ({name}{index} {}) (`{name}{next} {name}{index}))\n", if mark { "# #" } else { "#" })
        };
        marks.iter().enumerate().map(link).collect()
    };
    for seed in 0..200 {
        let mut writer = ProgramWriter::new(seed);
        let [one, other] = [(); 2].map(|()| (0..=writer.below(8)).map(|_| writer.below(5) == 0).collect::<Vec<_>>());
        let program = load(&format!("(beq*) (perm (same x x #) (# x same))\n{}{}", ring("a", &one), ring("b", &other)));
        for shift in 0..other.len() {
            let unrolls_alike = (0..64).all(|at| one[at % one.len()] == other[(at + shift) % other.len()]);
            let stop = finish(&mut start(&program, &format!("(same a0 b{shift} #)")));
            assert_eq!(stop == Stop::Halted, unrolls_alike, "{one:?} {other:?} {shift}");
        }
    }
}
