//! How a Σ run moves. It takes every step, so its effort is its steps.

use super::{SigmaExecution, shared_stop};
use crate::alethe::machine::Stop;
use crate::alethe::machine::travel::{Course, Progress};
use crate::base::Direction;
use crate::base::origin::{Holder, ValueOrigin, ValuePlace};
use crate::base::printer::Options;
use crate::debug::ProgramLine;
use crate::debug::departure::{COMPARED_BYTES, Provenance};
use crate::debug::motion::{Leg, Stepping};
use crate::debug::profile::{RewriteCounts, RuleCount};
use crate::debug::traps::{Condition, Pause, Traps};
use crate::sigma::inspect::{DefinitionUses, Tracker, Trap};
use crate::sigma::program::code::{PatternPlace, PermutationId, print};
use crate::sigma::syntax::token::reads_as_name;
use crate::sigma::{Machine, RewriteDirection};

/// The characters that the values of one use share.
const USE_ROOM: usize = 80;

impl Stepping for SigmaExecution {
    fn steps(&self) -> u64 {
        self.machine.steps()
    }

    fn depth(&self) -> usize {
        self.machine.depth()
    }

    fn take_deepest(&mut self) -> usize {
        self.machine.take_deepest()
    }

    fn rewrites(&self) -> u64 {
        self.machine.rewrites()
    }

    fn bytes(&self) -> usize {
        self.machine.bytes()
    }

    fn memory_limit(&self) -> usize {
        self.machine.memory_limit()
    }

    fn notes(&self) -> Option<u64> {
        Some(self.machine.notes())
    }

    fn effort(&self) -> u64 {
        self.machine.steps()
    }

    fn step(&mut self, direction: Direction) -> Result<(), Stop> {
        match direction {
            Direction::Forward => self.machine.forward().map_err(shared_stop),
            Direction::Backward => self.machine.backward().map_err(shared_stop),
        }
    }

    fn obstacle(&mut self) -> Option<Stop> {
        self.machine.next().err().map(shared_stop)
    }

    fn travel(&mut self, course: Course<Pause>, effort: u64) -> Result<Progress, Stop> {
        let machine = &mut self.machine;
        let traps = self.traps.for_pauses(course.traps, |pause| pause_trap(machine, pause).into_iter().collect());
        let pauses = |machine: &Machine| machine.depth() < course.floor || traps.iter().any(|trap| trap.holds(machine));
        let start = machine.steps();
        let budget = course.steps.min(effort);
        let is_paused = match course.direction {
            Direction::Forward => machine.run_forward(budget, pauses),
            Direction::Backward => machine.run_backward(budget, pauses),
        };
        Ok(if is_paused.map_err(shared_stop)? {
            Progress::Paused
        } else if machine.steps().abs_diff(start) == course.steps {
            Progress::Finished
        } else {
            Progress::UnderWay
        })
    }

    fn count_rewrites(&mut self, leg: Leg, counts: &mut RewriteCounts) -> Result<(), Stop> {
        let count = |machine: &Machine| {
            if let Some(applied) = machine.just_applied() {
                let rewrites = counts.entry(applied.permutation.0).or_default();
                *applied.direction.pick(&mut rewrites.forward, &mut rewrites.backward) += 1;
            }
            false
        };
        self.machine.run_forward(leg.steps.min(leg.effort), count).map(drop).map_err(shared_stop)
    }

    fn rules_counted(&self, counts: &RewriteCounts) -> Vec<RuleCount> {
        let machine = &self.machine;
        let permutation = |number: usize| machine.code().permutation(PermutationId(number));
        let mut numbers: Vec<usize> = counts.keys().copied().collect();
        numbers.sort_by_key(|&number| (permutation(number).span, number));
        let row = |number: usize| {
            let left_side = permutation(number).matched(RewriteDirection::Down).span(PatternPlace::WHOLE);
            let rewrites = counts[&number];
            RuleCount {
                span: machine.in_program(permutation(number).span),
                head: machine.query().sources.one_line(left_side),
                rewrites,
                by_direction: format!("{}↓ {}↑", rewrites.forward, rewrites.backward),
            }
        };
        numbers.into_iter().map(row).collect()
    }

    fn follow(&mut self, place: &mut ValuePlace, effort: u64) -> Result<Option<ValueOrigin>, Stop> {
        let mut tracker = Tracker::new(&self.machine, place.frame, &self.path_in_frame(place));
        let origin = tracker.follow(&mut self.machine, effort);
        *place = ValuePlace { frame: tracker.depth(), holder: Holder::Top, path: tracker.path().collect() };
        Ok(origin)
    }

    fn never_go_back(&mut self) {
        self.machine.never_go_back();
    }

    fn read_breakpoint(&self, text: &str) -> Result<Condition, String> {
        let machine = &self.machine;
        let is_variable = |name: &str| reads_as_name(name.trim()) && machine.wanted(text).is_err();
        let condition = match text.split_once('=').filter(|(name, _)| is_variable(name)) {
            Some((name, pattern)) => {
                let name = name.trim();
                let mut variables = machine.code().permutations().flat_map(|permutation| &permutation.variables);
                if !variables.any(|variable| **variable == *name) {
                    return Err(format!("cannot break there: no permutation has a variable `{name}`"));
                }
                Condition::Binding { name: name.into(), pattern: pattern.trim().into() }
            }
            None => Condition::Term { pattern: text.into() },
        };
        condition_trap(machine, &condition)?;
        Ok(condition)
    }

    fn set_breakpoints(&mut self, breakpoints: &[Option<Condition>]) {
        let traps = breakpoints.iter().map(|condition| condition_trap(&self.machine, condition.as_ref()?).ok()?);
        self.traps = Traps::of_breakpoints(traps.map(Vec::from_iter));
    }

    fn breakpoint_here(&self) -> Option<usize> {
        self.traps.first_breakpoint(|trap| trap.holds(&self.machine))
    }

    fn is_in_library(&self) -> bool {
        !Trap::OwnRule.holds(&self.machine)
    }

    fn latest_use(&self) -> Option<String> {
        let machine = &self.machine;
        let Some(applied) = machine.just_applied() else { return Some("unfolded".into()) };
        let variables = &machine.code().permutation(applied.permutation).variables;
        let share = (USE_ROOM / variables.len()).max(12);
        let binding = |slot| {
            let value = print::fitted(machine.just_bound(slot)?, Options::ITEM, share);
            Some(format!("{} = {}", variables[slot], value.text))
        };
        let bindings: Vec<String> = (1..variables.len()).take(USE_ROOM).filter_map(binding).collect();
        Some(format!("{} {}", applied.direction.arrow(), bindings.join(", ")))
    }

    fn provenance(&self) -> Option<Provenance> {
        let step = self.machine.latest()?;
        Some(Provenance { rule: step.definition, choice: [step.kind as usize].into_iter().chain(step.path).collect() })
    }

    fn text_of_latest_rule(&self) -> Vec<String> {
        let text = self.machine.latest().map(|step| self.machine.query().sources.text(step.definition).into());
        text.into_iter().collect()
    }

    fn contents(&self) -> Vec<String> {
        vec![print::text(self.machine.top().term(), Options::ITEM.within(COMPARED_BYTES)).text]
    }

    fn brief_contents(&self) -> String {
        print::brief(self.machine.top().term())
    }
}

fn line_trap(machine: &Machine, ProgramLine { file, row }: ProgramLine) -> Option<Trap> {
    DefinitionUses::of_line(machine, file, machine.program().modules.sources[file].row_range(row)).map(Trap::Use)
}

fn condition_trap(machine: &Machine, condition: &Condition) -> Result<Option<Trap>, String> {
    let wanted = |pattern: &str| {
        machine.wanted(pattern).map_err(|error| {
            let hint = error.hints.last().map_or("`_` fits anything", String::as_str);
            format!("cannot break there: {}; {hint}", error.message)
        })
    };
    Ok(match condition {
        Condition::Line(line) => line_trap(machine, *line),
        Condition::Term { pattern } => Some(Trap::Term(wanted(pattern)?)),
        Condition::Binding { name, pattern } => Some(Trap::Binding(name.clone(), wanted(pattern)?)),
    })
}

fn pause_trap(machine: &Machine, pause: Pause) -> Option<Trap> {
    match pause {
        Pause::Breakpoint => None,
        Pause::Line(line) | Pause::Use(line) => line_trap(machine, line),
        Pause::OwnRule => Some(Trap::OwnRule),
    }
}
