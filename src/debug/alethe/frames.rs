//! The frames of an Alethe run. Only the top one can hold a term; the others are inside rules.

use std::collections::BTreeMap;
use std::ops::Range;

use super::AletheExecution;
use super::motion::innermost_bindings;
use crate::alethe::inspect::backtrace::{self, Effort, WaitingCall};
use crate::alethe::inspect::origin::variable_paths;
use crate::alethe::inspect::scene;
use crate::alethe::inspect::step::{Step, rule_in_play};
use crate::alethe::machine::code::Operation;
use crate::alethe::machine::view::FrameView;
use crate::alethe::machine::{Machine, Stall, Stop};
use crate::alethe::program::print::{self, Options, Printed};
use crate::alethe::program::{Name, Term};
use crate::base::origin::Holder;
use crate::base::{Direction, Span};
use crate::debug::frames::{
    AdjacentSteps, FrameRow, FrameSubject, Frames, ListedVariable, Recall, RouteProgress, StepSummary, VariableList,
    VariableOwner,
};
use crate::debug::terms::{BoxedTerm, NamedTerm, ShownTerm};

impl Frames for AletheExecution {
    fn latest_step(&self) -> Option<StepSummary> {
        Step::latest(&self.machine).as_ref().map(summary)
    }

    fn adjacent_steps(&mut self) -> AdjacentSteps {
        let next = Step::next(&mut self.machine);
        let machine = &self.machine;
        let latest = Step::latest(machine);
        let up_next = match &next {
            Ok(step) => step.span,
            Err(Stop::Stalled(Stall::Collect)) => machine.innermost().and_then(FrameView::span),
            Err(_) => None,
        };
        AdjacentSteps {
            in_play: latest.as_ref().or(next.as_ref().ok()).and_then(|step| shown_at(machine, step)),
            up_next,
            latest: latest.as_ref().map(summary),
            next: next.map(|step| summary(&step)),
        }
    }

    fn step_pattern(&mut self, side: Direction, options: Options, room: usize) -> Option<Printed> {
        let step = match side {
            Direction::Forward => Step::next(&mut self.machine).ok(),
            Direction::Backward => Step::latest(&self.machine),
        };
        Some(print::fitted(step?.pattern?.term(), Options { garbage: true, ..options }, room))
    }

    fn rule_in_play(&self) -> Option<Span> {
        rule_in_play(&self.machine).map(|rule| self.machine.code().program.rule(rule).span)
    }

    fn top_bindings(&self) -> Vec<NamedTerm<'_>> {
        if self.machine.top().is_some() { Vec::new() } else { NamedTerm::each_of(innermost_bindings(&self.machine)) }
    }

    fn frames(&mut self, depths: Range<usize>, Recall { width, reach }: Recall) -> Vec<FrameRow> {
        let machine = &mut self.machine;
        let callers = depths.start.saturating_sub(1)..depths.end.saturating_sub(1);
        let calls = backtrace::calls(machine, callers, Effort { room: (width / 3).max(10), reach });
        let mut calls: BTreeMap<usize, WaitingCall> = calls.into_iter().map(|call| (call.depth + 1, call)).collect();
        let mut matched = BTreeMap::new();
        if depths.clone().any(|depth| is_composite(machine, depth)) {
            matched = scene::matched_terms(machine, depths.clone(), width.saturating_sub(12).max(16), reach);
        }
        let row = |depth| {
            let frame = machine.frame(depth);
            let subject = match calls.remove(&depth) {
                _ if depth == 0 => FrameSubject::Query,
                Some(call) if !is_composite(machine, depth) => FrameSubject::Call(call),
                _ if frame.is_none() => FrameSubject::Term,
                _ => matched.remove(&depth).map_or(FrameSubject::Pattern, FrameSubject::Matched),
            };
            FrameRow {
                depth,
                subject,
                place: frame.map(|frame| place(machine, frame)),
                progress: frame.and_then(progress),
            }
        };
        depths.map(row).collect()
    }

    fn frame_term(&self, depth: usize) -> Option<BoxedTerm<'_>> {
        let term = match self.machine.frame(depth).map(FrameView::side) {
            Some(Some(side)) => self.machine.code().program.parties(side)[0].term.term(),
            Some(None) => self.machine.query().start.term(),
            None => self.machine.top()?.0,
        };
        Some(Box::new(term))
    }

    fn waits_at(&self, frame: usize) -> Option<Span> {
        self.machine.frame(frame)?.span()
    }

    fn nearest_own_place(&self, frame: usize) -> Option<Span> {
        backtrace::nearest_own_place(&self.machine, frame)
    }

    fn variables(&self, selected: usize) -> VariableList {
        let machine = &self.machine;
        // A term has no variables, so those of the frame that waits for it are listed.
        let depth = if machine.frame(selected).is_some() { selected } else { selected.saturating_sub(1) };
        let Some(frame) = machine.frame(depth) else {
            let expected = machine.query().expected.iter().flat_map(|pattern| pattern.term().variables());
            let awaited = expected.map(|variable| variable.name).collect();
            return VariableList { owner: VariableOwner::Query, bound: Vec::new(), sent: Vec::new(), awaited };
        };
        let names = |pattern: Option<Term>| -> Vec<Name> {
            let variables = pattern.filter(|_| depth < machine.depth()).into_iter().flat_map(Term::variables);
            variables.filter(|variable| frame.name(variable.slot).is_some()).map(|variable| variable.name).collect()
        };
        VariableList {
            owner: VariableOwner::Frame { depth, place: Some(place(machine, frame)) },
            bound: frame
                .bound()
                .into_iter()
                .map(|slot| ListedVariable::in_slot(frame.name(slot), depth, slot))
                .collect(),
            sent: names(spawned(frame)),
            awaited: names(frame.remaining().first().and_then(|next| next.operation.pattern())),
        }
    }

    fn query_results(&self) -> Vec<ListedVariable> {
        let mut results = Vec::new();
        if let Some(expected) = &self.machine.query().expected
            && self.machine.bindings().is_some()
        {
            variable_paths(expected.term(), |variable, path| {
                results.push(ListedVariable { name: Some(variable.name), holder: Holder::Top, path: path.into() });
            });
        }
        results.sort_by_cached_key(|result| result.name.map(Name::text));
        results.dedup_by_key(|result| result.name);
        results
    }

    fn variable_name(&self, depth: usize, slot: usize) -> Option<Name> {
        self.machine.frame(depth)?.name(slot)
    }

    fn visit_variables(&mut self, _: usize, visit: &mut dyn FnMut(Name, &[usize])) {
        // They are those of the latest step's pattern, or at step 0 of the next one's.
        let nearest = Step::latest(&self.machine).or_else(|| Step::next(&mut self.machine).ok());
        if let Some(pattern) = nearest.and_then(|step| step.pattern) {
            variable_paths(pattern.term(), |variable, path| visit(variable.name, path));
        }
    }

    fn depth_in_view(&self, _: usize) -> usize {
        self.machine.depth()
    }

    fn value(&self, holder: Holder) -> Option<BoxedTerm<'_>> {
        Some(Box::new(holder.value(&self.machine)?))
    }

    fn show_term(&mut self, _: usize, look: &mut dyn FnMut(&dyn ShownTerm)) {
        if let Some((term, _)) = self.machine.top() {
            look(&term);
        }
    }

    fn show_previous_term(&mut self, _: usize, look: &mut dyn FnMut(&dyn ShownTerm)) {
        scene::previous_term(&mut self.machine, |term| look(&term));
    }
}

fn summary(step: &Step) -> StepSummary {
    let arrow = step.entered.filter(|_| step.half.is_none()).map(|side| side.direction().pick('→', '←'));
    StepSummary { kind: step.kind.name(), arrow, span: step.span, traced: step.span }
}

/// `Dup` and `Eq` have no source worth leaving the program for, so each counts as the half that spawned it.
fn shown_at(machine: &Machine, step: &Step) -> Option<Span> {
    let program = &machine.code().program;
    let span = step.span?;
    let is_magic = step.entered.is_some_and(|side| program.rule(side.rule()).magic.is_some());
    if is_magic && program.is_built_in(span) {
        machine.frame(machine.depth().checked_sub(1)?)?.span()
    } else {
        Some(span)
    }
}

/// Whether the frame at a depth runs a composite that is a part of another term, and so was spawned by no sub-rule.
fn is_composite(machine: &Machine, depth: usize) -> bool {
    let caller = depth.checked_sub(1).and_then(|depth| machine.frame(depth));
    caller.is_some_and(|caller| matches!(caller.next().operation, Operation::Land(_)))
}

fn place(machine: &Machine, frame: FrameView) -> String {
    frame.rule().map_or("the query".into(), |rule| machine.code().program.place(rule.span))
}

fn progress(frame: FrameView) -> Option<RouteProgress> {
    let rule = frame.rule()?;
    Some(RouteProgress { sub_rule: rule.halves[frame.next().half?].sub_rule + 1, of: rule.sub_rules.len() })
}

/// The pattern of the sub-term that a frame waits for, as it is written.
fn spawned(frame: FrameView<'_>) -> Option<Term<'_>> {
    let spawn = frame.done().last()?;
    match (&spawn.operation, frame.rule().zip(spawn.half)) {
        (Operation::Spawn(_), Some((rule, half))) => Some(rule.halves[half].party.term.term()),
        (operation, _) => operation.pattern(),
    }
}
