//! Leaps reach the very states that single steps do.

use std::collections::BTreeSet;
use std::panic::catch_unwind;
use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::counting::Case;
use super::{checked, code};
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::travel::{Course, Progress, Uses};
use crate::alethe::machine::{Executable, Limit, Machine, Pace, QueryVariables, RunOptions, Stop, Trap, sabotage};
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{Name, Pattern, Query, Value};
use crate::base::Direction::{Backward, Forward};
use crate::base::origin::{Holder, ValueOrigin, ValuePlace};
use crate::debug::motion::{Horizon, run_within};
use crate::debug::profile::profile;
use crate::debug::seek::{Arrival, Goal, InLibrary, Seek};
use crate::debug::timeline::Timeline;
use crate::debug::with_execution;
use crate::files;

/// How many random cases the law is tried on. `LEAP_CASES=20000 cargo test --release leaps` tries more.
const CASES: u64 = 200;

/// The most steps of a random case that are looked at.
const HORIZON: u64 = 4000;

/// The places in the prover that assume a guard.
const GUARDS: usize = 8;

const FACTORIAL: &str = "> 20 `Fac` m";
const FACTORIAL_STEPS: u64 = 15_350_859_833_722_080_160;

/// A recursion of 10^12 levels, which takes four steps for each and two more.
const DEEP: &str = "> `< 1000000000000 1000000000001` p";
const DEEP_STEPS: u64 = 4_000_000_000_002;

fn start_at(code: &Arc<Executable>, query: &str, pace: Pace) -> Machine {
    let mut sources = code.program.sources.clone();
    let span = Query::typed(&mut sources, query);
    let run_options = RunOptions { pace, ..files::run_options(4 << 20) };
    Machine::new(code, &sources, span, &QueryVariables::default(), run_options).unwrap()
}

fn with_library(query: &str) -> Machine {
    start_at(&code("import \"std\";"), query, Pace::USUAL)
}

/// A pace at which short runs leap. Some are lavish, and at others attempts often run out of fuel.
fn eager(random: &mut impl Rng) -> Pace {
    Pace {
        least_grant: *[10_000, 60_000, 1_000_000].choose(random).unwrap(),
        steps_per_refund: 1,
        first_gap: random.random_range(1..12),
        last_gap: 64,
        rise: 8,
        fuel_cap: 1 << 22,
        too_few_steps: 0,
        ..Pace::USUAL
    }
}

/// A trap that the present state is in, or nearly is.
fn trap_here(machine: &Machine, random: &mut impl Rng) -> Option<Trap> {
    if let Some((term, _)) = machine.top() {
        let blurred = Pattern::build(|heap| {
            heap.import_with(term, |heap, part| match (part.as_number(), random.random_range(0..8)) {
                (Some(_), 0..4) => Value::ANYTHING,
                (Some(number @ ..40), 4) => {
                    (0..number).fold(Value::ANYTHING, |inner, _| heap.composite(&[Value::S, inner]))
                }
                _ => part,
            })
        });
        return Some(Trap::Term(blurred));
    }
    let frame = machine.innermost()?;
    let rule = frame.side()?.rule();
    let slot = *frame.bound().choose(random)?;
    Some(match random.random_range(0..6) {
        0 => Trap::Rule(rule),
        1 => Trap::SubRule(rule, random.random_range(0..2)),
        _ => Trap::Binding(frame.name(slot)?, Pattern::of(frame.value(slot))),
    })
}

/// Follows a course by single steps, which define the language.
fn by_single_steps(machine: &mut Machine, course: Course, uses: &mut Uses) -> Result<Progress, Stop> {
    for _ in 0..course.steps {
        machine.step(course.direction)?;
        if let Some((_, Some(built))) = machine.top() {
            uses.add(built.other(), 1);
        }
        if machine.depth() < course.floor || course.traps.iter().any(|trap| machine.is_in(trap)) {
            return Ok(Progress::Paused);
        }
    }
    Ok(Progress::Finished)
}

/// One machine that leaps and one that does not, and what they have been through.
struct Pair {
    fast: Machine,
    slow: Machine,
    tally: Tally,
}

/// What the law has been tried on.
#[derive(Debug, Default)]
struct Tally {
    halts: u32,
    stalls: u32,
    number_limits: u32,
    /// Courses on which something was leapt: forwards, backwards, and then those that paused.
    forward_leaps: u32,
    backward_leaps: u32,
    pauses_after_leaps: u32,
}

impl Pair {
    /// Takes both along a course, and says how they differ if they do.
    fn follow(&mut self, course: Course, counts_uses: bool) -> Result<(), String> {
        let from = self.slow.steps();
        let leaps = self.fast.leaps();
        let mut uses = [Uses::default(), Uses::default()];
        let expected = by_single_steps(&mut self.slow, course, &mut uses[0]);
        let found = if counts_uses {
            self.fast.travel_counting(course.steps, u64::MAX, &mut uses[1])
        } else {
            self.fast.travel(course, u64::MAX)
        };
        let ends = [&mut self.slow, &mut self.fast].map(|machine| (machine.portrait(), machine.take_deepest()));
        if found != expected || ends[0] != ends[1] || (counts_uses && uses[0] != uses[1]) {
            return Err(format!("from step {from} on {course:?}: {expected:?} and {found:?}\n{ends:#?}"));
        }

        let tally = &mut self.tally;
        tally.halts += u32::from(found == Err(Stop::Halted));
        tally.stalls += u32::from(matches!(found, Err(Stop::Stalled(_))));
        tally.number_limits += u32::from(found == Err(Stop::Limit(Limit::Number)));
        if self.fast.leaps() > leaps {
            *course.direction.pick(&mut tally.forward_leaps, &mut tally.backward_leaps) += 1;
            tally.pauses_after_leaps += u32::from(found == Ok(Progress::Paused));
        }
        Ok(())
    }

    fn go_to(&mut self, step: u64) -> Result<(), String> {
        let here = self.slow.steps();
        self.follow(Course::new(if step < here { Backward } else { Forward }, step.abs_diff(here)), false)
    }
}

/// Holds one random case to single steps: its end, seeks both ways, stepping out, and breakpoints.
fn try_case(seed: u64, tally: &mut Tally) -> Result<(), String> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let Case { program, query } = Case::numbered(seed as usize, random);
    let code = code(&program);
    let fast = start_at(&code, &query, eager(random));
    let mut pair = Pair { slow: fast.clone(), fast, tally: std::mem::take(tally) };
    let words = pair.slow.words_in_use();
    let mut wander = || -> Result<(), String> {
        pair.follow(Course::new(Forward, HORIZON), random.random_bool(0.3))?;
        let end = pair.slow.steps();
        // A leap that only its budget stops must not pass the end either.
        pair.go_to(0)?;
        pair.go_to((end + random.random_range(0..60)).min(HORIZON))?;
        let mut traps = Vec::new();
        for _ in 0..3 {
            pair.go_to(random.random_range(0..=end))?;
            traps.extend(trap_here(&pair.slow, random));
        }
        for chosen in traps.chunks(1).chain([&traps[..], &[]]) {
            let direction = *[Forward, Backward].choose(random).unwrap();
            let floor = if chosen.is_empty() {
                pair.go_to(random.random_range(0..=end))?;
                random.random_range(0..=pair.slow.depth() + 1)
            } else {
                pair.go_to(direction.pick(0, end))?;
                0
            };
            for _ in 0..2 {
                let steps = direction.pick(HORIZON - pair.slow.steps(), u64::MAX);
                pair.follow(Course { direction, steps, traps: chosen, floor }, false)?;
            }
        }
        pair.go_to(0)?;
        if pair.fast.words_in_use() == words { Ok(()) } else { Err("references were miscounted".into()) }
    };
    let result = wander().map_err(|difference| format!("seed {seed}: {query}\n{program}\n{difference}"));
    *tally = pair.tally;
    result
}

#[test]
fn leaps_reach_the_very_states_that_single_steps_do() {
    let cases = std::env::var("LEAP_CASES").map_or(CASES, |cases| cases.parse().unwrap());
    let mut tally = Tally::default();
    for seed in 0..cases {
        try_case(seed, &mut tally).unwrap_or_else(|difference| panic!("{difference}"));
    }
    // Runs that never leapt would agree too.
    let Tally { halts, stalls, number_limits, forward_leaps, backward_leaps, pauses_after_leaps } = tally;
    assert!(halts >= 50 && stalls >= 30 && number_limits >= 5, "{tally:?}");
    assert!(forward_leaps >= 200 && backward_leaps >= 200 && pauses_after_leaps >= 100, "{tally:?}");
}

#[test]
fn taking_out_any_one_guard_is_noticed() {
    let fails = |seed| !catch_unwind(|| try_case(seed, &mut Tally::default()).is_ok()).unwrap_or(false);
    for seed in (0..CASES).take_while(|_| sabotage::SEEN.with_borrow(BTreeSet::len) < GUARDS) {
        assert!(!fails(seed));
    }
    let places = sabotage::SEEN.take();
    assert_eq!(places.len(), GUARDS, "{places:#?}");
    let is_needless = |&place: &sabotage::GuardSite| {
        sabotage::OMITTED.set(Some(place));
        // Without its guard the way up a recursion never finds the top, so it is given up and not got wrong.
        if place.file().ends_with("recursion.rs") {
            return with_library(DEEP).run(Forward, u64::MAX) == Err(Stop::Halted);
        }
        !(0..CASES).any(fails)
    };
    let needless: Vec<_> = places.into_iter().filter(is_needless).collect();
    assert!(needless.is_empty(), "{needless:#?}");
}

fn finish(goal: Goal, machine: &mut Machine, breakpoints: &[Trap]) -> Arrival {
    with_execution(machine, breakpoints, |run| {
        let mut seek = Seek::new(run, goal, InLibrary::Stop);
        let arrival = (0..10_000).find_map(|_| seek.advance(run, 1 << 12));
        arrival.unwrap_or_else(|| panic!("it is still at step {}", run.steps()))
    })
}

fn timeline_of(mut machine: Machine, last: u64) -> Timeline {
    with_execution(&mut machine, &[], |run| Timeline::of(run, last, |_| true)).unwrap()
}

fn go_to(machine: &mut Machine, step: u64) -> Arrival {
    finish(Goal::Step(step), machine, &[])
}

#[test]
fn small_slices_of_effort_go_anywhere_in_a_factorial() {
    let mut machine = with_library(FACTORIAL);
    let middle = FACTORIAL_STEPS / 3;
    assert_eq!(go_to(&mut machine, middle), Arrival::Reached);
    let there = machine.portrait();
    assert_eq!(finish(Goal::End(Forward), &mut machine, &[]), Arrival::Stopped(Stop::Halted));
    assert_eq!(machine.steps(), FACTORIAL_STEPS);
    go_to(&mut machine, middle);
    assert_eq!(machine.portrait(), there);

    while machine.depth() > 1 {
        assert_eq!(finish(Goal::Out(Backward), &mut machine, &[]), Arrival::Reached);
    }
    let before = machine.steps();
    assert_eq!(finish(Goal::Over(Forward), &mut machine, &[]), Arrival::Reached);
    assert!(before < middle && middle < machine.steps() && machine.depth() == 1);
}

#[test]
fn a_breakpoint_is_found_among_a_quintillion_turns_from_either_end() {
    let number = Pattern::build(|_| Value::number(123_456_789_012_345_678));
    let traps = [Trap::Binding(Name::new("done"), number), Trap::Term(typed_pattern("~Move 5 done n").unwrap())];
    let mut machine = with_library("> 0 `+ 1000000000000000000` sum");
    let mut stops = Vec::new();
    for direction in [Forward, Backward] {
        while let Arrival::Breakpoint(_) = finish(Goal::End(direction), &mut machine, &traps) {
            stops.push(machine.steps());
        }
    }
    let binding = 3 + 2 * 123_456_789_012_345_678;
    let term = 2 + 2 * (999_999_999_999_999_999 - 5);
    assert_eq!(stops, [binding, term, term, binding]);
}

#[test]
fn a_step_deep_inside_a_recursion_stops_at_the_memory_limit_in_a_true_state() {
    let mut machine = with_library(DEEP);
    for from in [0, DEEP_STEPS] {
        assert_eq!(go_to(&mut machine, from), Arrival::Reached);
        assert_eq!(go_to(&mut machine, DEEP_STEPS / 2), Arrival::Stopped(Stop::Limit(Limit::Memory)));
        assert_eq!(machine.depth() as u64, machine.steps().abs_diff(from) / 2);
        assert!(machine.bytes() < 32 << 20);
        // It is not stranded there, and steps near the end of the call are within reach.
        let near = from.abs_diff(2000);
        assert_eq!(go_to(&mut machine, near), Arrival::Reached);
        assert_eq!(machine.depth(), 1000);
    }
    go_to(&mut machine, 0);
    assert!(machine.is_at_start());
}

#[test]
fn a_run_that_cannot_leap_spends_little_on_trying() {
    let work = code(include_str!("../../benches/work.ale"));
    let mut machine = start_at(&work, "> 300000 `Binary` bits", Pace::USUAL);
    assert_eq!(machine.run(Forward, u64::MAX), Err(Stop::Halted));
    assert!((machine.steps() + 1..machine.steps() * 103 / 100).contains(&machine.effort()), "{}", machine.effort());

    // So a reach ends on its very step.
    let mut machine = machine.restarted(4 << 20);
    let ending = with_execution(&mut machine, &[], |run| run_within(run, Horizon::worth(1_000_000), &mut |_| true));
    assert_eq!(ending, Ending::StepLimit);
    assert_eq!(machine.steps(), 1_000_000);
}

#[test]
fn a_timeline_has_the_same_depths_with_leaps_as_without() {
    let library = code("import \"std\";");
    for query in ["> 9 `Fac` m", "> `MergeSort < [30000 9000 20000 50 40000 25000]` sorted"] {
        let timelines = [Pace::USUAL, Pace::NO_LEAPS].map(|pace| {
            let mut machine = start_at(&library, query, pace);
            machine.run(Forward, u64::MAX).unwrap_err();
            format!("{:?}", timeline_of(machine.restarted(4 << 20), machine.steps()))
        });
        assert_eq!(timelines[0], timelines[1]);
    }
}

#[test]
fn a_timeline_covers_runs_that_no_one_could_step_through() {
    let timeline = timeline_of(with_library(FACTORIAL), FACTORIAL_STEPS);
    assert_eq!(
        (timeline.steps, timeline.deepest(0, u64::MAX), timeline.has_plateaus),
        (FACTORIAL_STEPS, Some(5), false)
    );
    let timeline = timeline_of(with_library(DEEP), DEEP_STEPS);
    assert_eq!((timeline.steps, timeline.has_plateaus), (DEEP_STEPS, true));
    assert_eq!(timeline.deepest(DEEP_STEPS / 2, DEEP_STEPS / 2), Some(1_000_000_000_000));
}

#[test]
fn a_profile_counts_every_rewrite_that_is_leapt() {
    let mut machine = with_library(FACTORIAL);
    let profile =
        with_execution(&mut machine, &[], |run| profile(run, Horizon::worth(10_000_000), &mut |_| true)).unwrap();
    assert_eq!(machine.steps(), FACTORIAL_STEPS);
    assert_eq!(profile.iter().map(|rule| rule.rewrites.total()).sum::<u64>(), machine.rewrites());
}

#[test]
fn a_value_that_waits_below_a_long_loop_is_traced_to_its_origin() {
    let program = "import \"std\"; data Both a b;  n `Work` (Both [x] m): `Dup n` x. n `Fac` m.";
    let mut machine = start_at(&checked(program).code.unwrap(), "> 20 `Work` both", Pace::USUAL);
    machine.run(Forward, u64::MAX).unwrap_err();
    let copy = ValuePlace { frame: 0, holder: Holder::Top, path: [1, 1, 1].into() };
    assert_eq!(finish(Goal::Origin(copy), &mut machine, &[]), Arrival::Origin(ValueOrigin::Query));
}
