//! Laws of stepping.

use proptest::collection::vec;
use proptest::prelude::*;

use super::random::{self, MEDLEY};
use super::{checked, code, seeded, start};
use crate::alethe::machine::view::Portrait;
use crate::alethe::machine::{Machine, Stop, Trap};
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{Name, PRELUDE, Pattern, RuleId, Term, Value, print};
use crate::base::Direction::{self, Backward, Forward};
use crate::base::origin::{Holder, ValueOrigin, ValuePlace};
use crate::debug::seek::{Arrival, Goal, InLibrary, Seek};
use crate::debug::with_execution;

/// Every state of a run, up to a few hundred, by single steps. The machine is left at the last.
fn history(machine: &mut Machine) -> Vec<Portrait> {
    let mut states = vec![machine.portrait()];
    while states.len() < 400 && machine.step(Forward).is_ok() {
        states.push(machine.portrait());
    }
    assert_eq!(Some(&machine.portrait()), states.last(), "a step that fails changes nothing");
    states
}

fn assert_back_undoes_forward(mut machine: Machine) {
    for state in history(&mut machine).iter().rev().skip(1) {
        assert_eq!(machine.step(Backward), Ok(()));
        assert_eq!(machine.portrait(), *state);
    }
    assert_eq!(machine.step(Backward), Err(Stop::Start));
    assert!(machine.is_at_start());
}

fn traps() -> impl Strategy<Value = Vec<Trap>> {
    let rule = || (0..MEDLEY.program.rules.len() as u32).prop_map(RuleId);
    let patterns = vec![
        "Next n _",
        "Next 1 _",
        "_ (S (S n)) f",
        "~Pour [x] y",
        "~Loop 1 a b",
        "f [x . y] _",
        "a b c",
        "(Dup 1) _",
    ];
    let values = vec![Value::number(0), Value::number(2), Value::NIL, Value::ANYTHING];
    let trap = prop_oneof![
        rule().prop_map(Trap::Rule),
        (rule(), 0..2usize).prop_map(|(rule, sub_rule)| Trap::SubRule(rule, sub_rule)),
        prop::sample::select(patterns).prop_map(|text| Trap::Term(typed_pattern(text).unwrap())),
        (prop::sample::select(vec!["x", "n", "y", "xs"]), prop::sample::select(values))
            .prop_map(|(name, value)| Trap::Binding(Name::new(name), Pattern::of(Term::leaf(value)))),
    ];
    vec(trap, 0..4)
}

fn finish(goal: Goal, machine: &mut Machine, breakpoints: &[Trap]) -> Arrival {
    with_execution(machine, breakpoints, |run| {
        let mut seek = Seek::new(run, goal, InLibrary::Stop);
        std::iter::repeat_with(|| seek.advance(run, 7)).flatten().next().unwrap()
    })
}

/// The steps at which a movement, made again and again, stops on its way to an end of the run.
fn stops(machine: &mut Machine, direction: Direction, traps: &[Trap], goal: fn(Direction) -> Goal) -> Vec<u64> {
    let mut stops = vec![machine.steps()];
    while !matches!(finish(goal(direction), machine, traps), Arrival::Stopped(_)) {
        stops.push(machine.steps());
    }
    stops.push(machine.steps());
    stops.dedup();
    stops
}

/// The query that runs a pattern of a random program, with some items in turn in place of its variables.
fn query_of(pattern: &Pattern, items: &[String]) -> String {
    let text = print::whole(pattern.term());
    let mut pieces = text.split('v');
    let mut query = format!("| {}", pieces.next().unwrap());
    for (piece, item) in pieces.zip(items.iter().cycle()) {
        query += &item.replace('?', "0");
        query += piece.trim_start_matches(char::is_numeric);
    }
    query
}

/// Whether a value is a part of a term. A number holds every smaller one, and the `S` of each.
fn is_part_of(value: Term, term: Term) -> bool {
    term.parts().any(|part| match (part.value.as_number(), value.value.as_number()) {
        (Some(number), Some(inner)) => inner <= number,
        (Some(_), None) => value.value == Value::S,
        (None, _) => part.equals(value),
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn back_undoes_forward_at_every_step(query in random::query()) {
        assert_back_undoes_forward(start(&MEDLEY, &query));
    }

    #[test]
    fn back_undoes_forward_in_random_programs(program in random::flat_program(2..7), items in vec(random::item(), 3)) {
        if let Some(code) = checked(&program).code {
            for halting in code.program.halting.iter().filter(|halting| halting.span.file != PRELUDE) {
                assert_back_undoes_forward(start(&code, &query_of(&halting.pattern, &items)));
            }
        }
    }

    #[test]
    fn compacting_the_heap_changes_no_state(query in random::query()) {
        let mut machine = start(&MEDLEY, &query);
        let states = history(&mut machine.clone());
        let there = (1..states.len()).map(|step| (Forward, step));
        let back = (0..states.len() - 1).rev().map(|step| (Backward, step));
        for (direction, step) in there.chain(back) {
            machine.step(direction).unwrap();
            let in_use = machine.words_in_use();
            machine.compact();
            prop_assert_eq!((&machine.portrait(), machine.words_in_use()), (&states[step], in_use));
            prop_assert_eq!(machine.is_at_start(), step == 0);
        }
    }

    #[test]
    fn links_reach_the_very_states_that_single_steps_do(
        query in random::long_query(),
        traps in traps(),
        strides in vec((1..300u64, 0..4usize), 12),
    ) {
        let mut fast = start(&MEDLEY, &query);
        let mut slow = start(&MEDLEY, &query);
        for (turn, &(steps, floor)) in strides.iter().cycle().take(60).enumerate() {
            let direction = if turn % 20 < 12 { Forward } else { Backward };
            let mut single = || {
                for _ in 0..steps {
                    slow.step(direction)?;
                    if slow.depth() < floor || traps.iter().any(|trap| slow.is_in(trap)) {
                        return Ok(true);
                    }
                }
                Ok(false)
            };
            prop_assert_eq!(fast.run_until(direction, steps, &traps, floor), single());
            prop_assert_eq!(fast.portrait(), slow.portrait());
            // A link may keep a shared composite where single steps make an equal one.
            prop_assert!(fast.words_in_use() <= slow.words_in_use());
            prop_assert_eq!(fast.take_deepest(), slow.take_deepest());
        }
    }

    #[test]
    fn running_to_breakpoints_stops_at_the_same_steps_both_ways(query in random::query(), traps in traps()) {
        let mut machine = start(&MEDLEY, &query);
        let there = stops(&mut machine, Forward, &traps, Goal::End);
        let mut back = stops(&mut machine, Backward, &traps, Goal::End);
        back.reverse();
        prop_assert_eq!(&there, &back);
        // Two runs that ignored every breakpoint would agree too.
        let mut trapped = vec![0];
        while machine.step(Forward).is_ok() {
            trapped.extend(traps.iter().any(|trap| machine.is_in(trap)).then(|| machine.steps()));
        }
        trapped.push(machine.steps());
        trapped.dedup();
        prop_assert_eq!(there, trapped);
    }

    #[test]
    fn over_and_out_are_undone_by_their_mirrors(query in random::query()) {
        let mut machine = start(&MEDLEY, &query);
        let states = history(&mut machine.clone());
        for (step, state) in states.iter().enumerate() {
            let mut there = machine.clone();
            let depth = machine.depth();
            if finish(Goal::Over(Forward), &mut there, &[]) == Arrival::Reached && there.depth() == depth {
                finish(Goal::Over(Backward), &mut there, &[]);
                prop_assert_eq!(&there.portrait(), state);
            }
            // Out in each direction finds the two ends of one step over.
            let mut before = machine.clone();
            let mut after = machine.clone();
            if depth > 0 && finish(Goal::Out(Forward), &mut after, &[]) == Arrival::Reached {
                finish(Goal::Out(Backward), &mut before, &[]);
                prop_assert_eq!(&before.portrait(), &states[before.steps() as usize]);
                finish(Goal::Over(Forward), &mut before, &[]);
                prop_assert_eq!(before.portrait(), after.portrait(), "from step {}", step);
            }
            let _ = machine.step(Forward);
        }
    }

    #[test]
    fn a_value_is_the_same_where_it_was_built(query in random::query(), step in 0..60u64, path in vec(0..3usize, 1..4)) {
        let mut machine = start(&MEDLEY, &query);
        let _ = machine.run(Forward, step);
        let value_at = |machine: &Machine, path: &[usize]| machine.top()?.0.at(path).map(Pattern::of);
        if let Some(value) = value_at(&machine, &path) {
            match finish(Goal::Origin(ValuePlace { frame: machine.depth(), holder: Holder::Top, path: path.clone().into() }), &mut machine, &[]) {
                Arrival::Origin(ValueOrigin::Built(Some(path))) => prop_assert_eq!(value_at(&machine, &path), Some(value)),
                arrival => {
                    prop_assert_eq!((arrival, machine.steps()), (Arrival::Origin(ValueOrigin::Query), 0));
                    prop_assert!(is_part_of(value.term(), machine.query().start.term()), "{:?}", value);
                }
            }
        }
    }
}

#[test]
fn addition_takes_the_steps_that_the_design_counts() {
    let mut machine = start(&code(include_str!("../../examples/addition.ale")), "| + 4 3 _");
    assert_eq!(machine.run(Forward, 100), Err(Stop::Halted));
    assert_eq!((machine.steps(), machine.rewrites(), machine.take_deepest()), (18, 5, 4));
}

#[test]
fn a_loop_leaves_no_trail_and_takes_no_more_memory_as_it_goes() {
    let mut machine = start(&code(include_str!("../../benches/work.ale")), "> 300000 `Binary` bits").restarted(8 << 10);
    assert_eq!(machine.run(Forward, u64::MAX), Err(Stop::Halted));
    assert_eq!(machine.run(Backward, u64::MAX), Err(Stop::Start));
    assert_eq!(machine.run(Forward, u64::MAX), Err(Stop::Halted));
    assert!(machine.bytes() < 8 << 10);
}

#[test]
fn a_frame_of_the_recursive_sum_takes_under_100_bytes() {
    let mut machine = start(&code(include_str!("../../benches/work.ale")), "> 100000 1 + a b").restarted(100 * 100_000);
    assert_eq!(machine.run(Forward, u64::MAX), Err(Stop::Halted));
}

/// The laws above pass over programs that are rejected, and say little of runs that end at once.
#[test]
fn the_random_programs_and_queries_give_the_laws_something_to_hold_of() {
    let programs = random::samples(random::flat_program(2..7), 200);
    let accepted = programs.iter().filter(|program| checked(program).code.is_some()).count();
    assert!((100..200).contains(&accepted), "{accepted}");
    let runs = random::samples(random::query(), 200).into_iter().map(|query| {
        let mut machine = start(&MEDLEY, &query);
        (machine.run(Forward, 400), machine.steps())
    });
    let long: Vec<_> = runs.filter(|&(_, steps)| steps >= 10).map(|(stop, _)| stop).collect();
    let halted = long.iter().filter(|&&stop| stop == Err(Stop::Halted)).count();
    assert!(halted >= 10 && long.len() - halted >= 10, "{halted} of {}", long.len());
}
