//! On seeded random programs: abstract interpretation never rejects a query that halts, and every witness does what it claims.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Typed;
use crate::alethe::isotypes::Purpose;
use crate::alethe::isotypes::interpretation::{AbstractInterpreter, Clause};
use crate::alethe::isotypes::rules::Rules;
use crate::alethe::machine::travel::Uses;
use crate::base::Status;
use crate::tests::random::{self, samples};
use crate::tests::{checked, start};

/// What every random program may call on: a loop, copies, a relation as a value, and a composite that runs.
const HELPERS: &str = "data P a b; data A; data B;
x `Same` x;
x `Undo f` y: y `f` x.
x `Twin` (P x y): `Dup x` y.
x `Keep f` (P x y): x `f` y.
xs `Flip` ys: ! ~Go xs [] = ~Go [] ys. ~Go [x . a] b = ~Go a [x . b];
x `Inside f` y: (f x _) `Same` (_ y f).
";

/// Patterns that do not overlap, by their number of variables.
const PATTERNS: [&[&str]; 3] =
    [&["Z", "[]", "A", "B"], &["(S ?)", "(P ? A)", "[? . Z]"], &["[? ? . []]", "(P ? (S ?))"]];

const RELATIONS: usize = 4;

struct Generator(Xoshiro256PlusPlus);

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices.choose(&mut self.0).unwrap()
    }

    fn relation(&mut self) -> String {
        let own = format!("R{}", self.0.random_range(0..RELATIONS));
        self.pick(&["?", "?", "?", "?", "Undo ?", "Keep ?", "Inside ?", "Same", "Twin", "Flip"]).replace('?', &own)
    }

    fn value(&mut self, depth: usize) -> String {
        let pattern = self.pick(&PATTERNS[..if depth == 0 { 1 } else { 3 }].concat());
        pattern.chars().map(|c| if c == '?' { self.value(depth - 1) } else { c.into() }).collect()
    }

    /// A rule that takes each variable of one pattern through some calls, to its place in another.
    fn rule(&mut self, name: usize, patterns: [&str; 2]) -> String {
        let mut sides = patterns.map(String::from);
        let mut body = String::new();
        for letter in ['a', 'b'].into_iter().take(patterns[0].matches('?').count()) {
            let calls = self.0.random_range(0..3);
            for call in 0..calls {
                let mut ends = [format!("{letter}{call}"), format!("{letter}{}", call + 1)];
                ends[0] = self.pick(&["?", "?", "?", "?", "(S ?)", "[?]"]).replace('?', &ends[0]);
                ends.shuffle(&mut self.0);
                body += &format!(" {} `{}` {}.", ends[0], self.relation(), ends[1]);
            }
            sides[0] = sides[0].replacen('?', &format!("{letter}0"), 1);
            sides[1] = sides[1].replacen('?', &format!("{letter}{calls}"), 1);
        }
        format!("{} `R{name}` {}:{body}\n", sides[0], sides[1])
    }

    fn program(&mut self) -> String {
        let mut program = HELPERS.to_owned();
        for name in 0..RELATIONS {
            for lefts in PATTERNS {
                let mut rights = lefts.to_vec();
                rights.shuffle(&mut self.0);
                for (left, right) in lefts.iter().zip(rights) {
                    if self.0.random_bool(0.7) {
                        program += &self.rule(name, [left, right]);
                    }
                }
            }
        }
        program
    }

    fn query(&mut self) -> String {
        let known = self.value(2);
        let other = self.pick(&["y", "y", "y", "(S y)", "(P y y)", "[y . z]"]);
        match self.0.random_bool(0.5) {
            true => format!("> {known} `{}` {other}", self.relation()),
            false => format!("< {other} `{}` {known}", self.relation()),
        }
    }
}

/// How some queries came out.
#[derive(Debug, Default)]
struct Tally {
    halted: usize,
    rejected: usize,
    witnesses: usize,
}

impl Tally {
    /// Holds the proofs to the machine: on each query, and on each rule that a run completes.
    fn add(&mut self, text: &str, queries: &[String]) {
        let typed = Typed::of(text);
        self.witnesses += typed.run_witnesses();
        let code = typed.checked.code.as_ref().unwrap();
        let rules = Rules::of(code);
        let mut interpreter = AbstractInterpreter::new(&rules);
        for query in queries {
            let mut machine = start(code, query);
            let is_rejected = interpreter.failure(&Clause::of_query(&rules, machine.query())).unwrap().is_some();
            let halts = typed.status(query) == Status::Halted;
            assert!(!(halts && is_rejected), "{text}\n{query}");
            self.halted += usize::from(halts);
            self.rejected += usize::from(is_rejected);
            if !halts {
                continue;
            }
            let mut uses = Uses::default();
            let _ = machine.travel_counting(u64::MAX, u64::MAX, &mut uses);
            for (side, _) in uses.iter().filter(|&(_, count)| count > 0) {
                let rule = side.rule();
                let clause = interpreter.clause(side);
                assert!(interpreter.failure(&clause).unwrap().is_none(), "{text}\n{query}\n{rule:?}");
                let span = code.program.rule(rule).span;
                let says_unused = |code: &str| ["unreachable-rule", "dead-end"].contains(&code);
                assert!(
                    !typed.warnings().any(|found| found.span == span && says_unused(found.code.name())),
                    "{text}\n{query}"
                );
            }
        }
    }
}

#[test]
fn proofs_are_sound_on_programs_of_calls() {
    let mut generator = Generator(Xoshiro256PlusPlus::seed_from_u64(2021));
    let mut tally = Tally::default();
    for _ in 0..25 {
        let queries: Vec<String> = (0..120).map(|_| generator.query()).collect();
        tally.add(&generator.program(), &queries);
    }
    assert!(tally.halted > 300 && tally.rejected > 300 && tally.witnesses > 50, "{tally:?}");
}

#[test]
fn proofs_are_sound_on_programs_of_steps() {
    let items = samples(random::item(), 200);
    let terms = items
        .chunks(2)
        .zip(["F", "G", "H", "S"].iter().cycle())
        .flat_map(|(items, name)| [format!("| {name} {}", items[0]), format!("| {name} {}", items.join(" "))]);
    let queries: Vec<String> = terms.map(|query| query.replace('?', "1")).collect();
    let mut tally = Tally::default();
    for program in samples(random::flat_program(3..9), 150).iter().filter(|program| checked(program).code.is_some()) {
        tally.add(program, &queries);
    }
    assert!(tally.halted > 300 && tally.rejected > 300, "{tally:?}");
}

#[test]
fn proofs_are_sound_on_everything_that_the_machine_does() {
    let mut tally = Tally::default();
    tally.add(include_str!("../../../tests/medley.ale"), &samples(random::query(), 1500));
    assert!(tally.halted > 100 && tally.rejected > 100, "{tally:?}");
}

#[test]
fn searching_only_where_a_warning_is_possible_loses_none() {
    let mut generator = Generator(Xoshiro256PlusPlus::seed_from_u64(7));
    let mut warned = 0;
    for program in (0..150).map(|_| generator.program()) {
        let checked = checked(&program);
        let [quick, thorough] = [Purpose::Warnings, Purpose::Own].map(|purpose| checked.isotypes(purpose, &|| true));
        assert_eq!(quick.diagnostics, thorough.diagnostics, "{program}");
        warned += usize::from(thorough.diagnostics.iter().any(|found| found.witness.is_some()));
    }
    assert!(warned > 10, "{warned}");
}
