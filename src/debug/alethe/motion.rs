//! How an Alethe run moves.

use smallvec::smallvec;

use super::AletheExecution;
use crate::alethe::inspect::breakpoint::{item_pattern, line_traps, term_traps};
use crate::alethe::inspect::origin;
use crate::alethe::inspect::outcome::inline;
use crate::alethe::machine::travel::{Course, Progress, Uses};
use crate::alethe::machine::variables::Bindings;
use crate::alethe::machine::{Machine, Stop, Trap};
use crate::alethe::program::{Name, PRELUDE, Program, RuleId, SideId, print};
use crate::base::Direction;
use crate::base::origin::{ValueOrigin, ValuePlace};
use crate::base::printer::Options;
use crate::debug::departure::{COMPARED_BYTES, Provenance};
use crate::debug::motion::{Leg, Stepping};
use crate::debug::profile::{RewriteCounts, RuleCount};
use crate::debug::traps::{Condition, Pause, Traps};

impl Stepping for AletheExecution {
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
        None
    }

    fn effort(&self) -> u64 {
        self.machine.effort()
    }

    fn step(&mut self, direction: Direction) -> Result<(), Stop> {
        self.machine.step(direction)
    }

    fn obstacle(&mut self) -> Option<Stop> {
        self.machine.obstacle()
    }

    fn travel(&mut self, course: Course<Pause>, effort: u64) -> Result<Progress, Stop> {
        let program = &self.machine.code().program;
        let traps = self.traps.for_pauses(course.traps, |pause| pause_traps(program, pause));
        self.machine.travel(course.with_traps(traps), effort)
    }

    fn count_rewrites(&mut self, leg: Leg, counts: &mut RewriteCounts) -> Result<(), Stop> {
        let mut uses = Uses::default();
        let travelled = self.machine.travel_counting(leg.steps, leg.effort, &mut uses);
        for (side, count) in uses.iter() {
            let rewrites = counts.entry(side.rule().0 as usize).or_default();
            *side.direction().pick(&mut rewrites.forward, &mut rewrites.backward) += count;
        }
        travelled.map(drop)
    }

    fn rules_counted(&self, counts: &RewriteCounts) -> Vec<RuleCount> {
        let program = &self.machine.code().program;
        let mut numbers: Vec<usize> = counts.keys().copied().collect();
        numbers.sort_unstable();
        let row = |number: usize| {
            let span = program.rule(RuleId(number as u32)).span;
            let head = if span.file == PRELUDE { "Dup".into() } else { program.sources.one_line(span) };
            let rewrites = counts[&number];
            let by_direction = format!("{}→ {}←", rewrites.forward, rewrites.backward);
            RuleCount { span: Some(span), head, rewrites, by_direction }
        };
        numbers.into_iter().map(row).collect()
    }

    fn follow(&mut self, place: &mut ValuePlace, effort: u64) -> Result<Option<ValueOrigin>, Stop> {
        origin::follow(place, &mut self.machine, effort)
    }

    fn favour_leaps(&mut self) {
        self.machine.favour_leaps();
    }

    fn needs_leap(&self) -> bool {
        self.machine.bytes() > self.machine.memory_limit() / 2
    }

    fn read_breakpoint(&self, text: &str) -> Result<Condition, String> {
        read_breakpoint(text)
    }

    fn set_breakpoints(&mut self, breakpoints: &[Option<Condition>]) {
        let program = &self.machine.code().program;
        let traps = breakpoints.iter().map(|condition| condition_traps(program, condition.as_ref()?).ok());
        self.traps = Traps::of_breakpoints(traps.map(Option::unwrap_or_default));
    }

    fn breakpoint_here(&self) -> Option<usize> {
        self.traps.first_breakpoint(|trap| self.machine.is_in(trap))
    }

    fn is_in_library(&self) -> bool {
        !self.machine.is_in(&Trap::OwnRule)
    }

    fn latest_use(&self) -> Option<String> {
        let frame = self.machine.innermost()?;
        Some(format!("{} {}", frame.side()?.direction().pick('→', '←'), inline(&frame.bindings(), 80)))
    }

    fn provenance(&self) -> Option<Provenance> {
        let side = side_in_play(&self.machine)?;
        let has_term = self.machine.top().is_some();
        let rule = self.machine.code().program.rule(side.rule()).span;
        Some(Provenance { rule, choice: smallvec![side.index(), usize::from(has_term)] })
    }

    fn text_of_latest_rule(&self) -> Vec<String> {
        let program = &self.machine.code().program;
        let Some(side) = side_in_play(&self.machine) else { return Vec::new() };
        let rule = program.rule(side.rule());
        let spans = [rule.span].into_iter().chain(rule.sub_rules.iter().map(|sub_rule| sub_rule.span));
        spans.map(|span| program.sources.one_line(span)).collect()
    }

    fn contents(&self) -> Vec<String> {
        let options = Options { garbage: true, ..Options::ITEM.within(COMPARED_BYTES) };
        if let Some((term, _)) = self.machine.top() {
            return vec![format!("term {}", print::text(term, options))];
        }
        let mut values: Vec<String> =
            innermost_bindings(&self.machine).into_values().map(|value| print::text(value, options)).collect();
        values.sort();
        values
    }

    fn brief_contents(&self) -> String {
        match self.machine.top() {
            Some((term, _)) => print::brief(term),
            None => format!("{{{}}}", inline(&innermost_bindings(&self.machine), 60)),
        }
    }
}

fn side_in_play(machine: &Machine) -> Option<SideId> {
    machine.top().and_then(|(_, origin)| origin).or_else(|| machine.innermost()?.side())
}

pub(super) fn innermost_bindings(machine: &Machine) -> Bindings<'_> {
    machine.innermost().map(|frame| frame.bindings()).unwrap_or_default()
}

/// Reads `PATTERN`, `RELATION` or `name = PATTERN`.
pub(super) fn read_breakpoint(text: &str) -> Result<Condition, String> {
    let is_variable = |name: &str| item_pattern(name).is_ok_and(|pattern| pattern.term().value.is_variable());
    match text.split_once(" = ").or(text.split_once('=')) {
        Some((name, pattern)) if is_variable(name) => {
            item_pattern(pattern)?;
            Ok(Condition::Binding { name: name.trim().into(), pattern: pattern.trim().into() })
        }
        _ => {
            term_traps(text)?;
            Ok(Condition::Term { pattern: text.into() })
        }
    }
}

fn condition_traps(program: &Program, condition: &Condition) -> Result<Vec<Trap>, String> {
    match condition {
        Condition::Line(line) => Ok(line_traps(program, line.file, line.row)),
        Condition::Term { pattern } => term_traps(pattern),
        Condition::Binding { name, pattern } => Ok(vec![Trap::Binding(Name::new(name), item_pattern(pattern)?)]),
    }
}

fn pause_traps(program: &Program, pause: Pause) -> Vec<Trap> {
    match pause {
        Pause::Breakpoint => Vec::new(),
        Pause::Line(line) => line_traps(program, line.file, line.row),
        Pause::Use(line) => program.rule_at(line.file, line.row).map(Trap::Rule).into_iter().collect(),
        Pause::OwnRule => vec![Trap::OwnRule],
    }
}
