//! The frames of a Σ run. Each holds a term, and matching that again gives its variables.

use std::ops::Range;

use super::{SigmaExecution, shared_stop};
use crate::alethe::program::Name;
use crate::base::origin::Holder;
use crate::base::printed::Printed;
use crate::base::{Direction, Span};
use crate::debug::frames::{
    AdjacentSteps, Bearing, FrameRow, FrameSubject, Frames, ListedVariable, Recall, StepSummary, VariableList,
    VariableOwner,
};
use crate::debug::terms::{BoxedTerm, NamedTerm, ShownTerm};
use crate::sigma::Machine;
use crate::sigma::machine::{FrameView, Step, StepKind};
use crate::sigma::program::code::print::{self, Options, SidePart, Spelled};

/// The most item numbers that are shown of a path.
const PATH_LIMIT: usize = 4;

impl Frames for SigmaExecution {
    fn latest_step(&self) -> Option<StepSummary> {
        self.machine.latest().map(|step| summary(&self.machine, &step))
    }

    fn adjacent_steps(&mut self) -> AdjacentSteps {
        let machine = &self.machine;
        let latest = self.latest_step();
        let next = machine.next().map(|step| summary(machine, &step)).map_err(shared_stop);
        let up_next = match next {
            Ok(step) => step.span,
            Err(_) => machine.misfit().and_then(|span| machine.in_program(span)),
        };
        AdjacentSteps { latest, next, in_play: latest.and_then(|step| step.span).or(up_next), up_next }
    }

    fn step_pattern(&mut self, side: Direction, options: Options, room: usize) -> Option<Printed> {
        let machine = &self.machine;
        let step = match side {
            Direction::Forward => machine.next().ok()?,
            Direction::Backward => machine.latest()?,
        };
        if step.kind == StepKind::Unfold {
            return Some(print::fitted(machine.top().term().at(&step.path)?, options, room));
        }
        let used = step.matched?;
        let direction = if step.kind == StepKind::Apply { used.direction.reversed() } else { used.direction };
        let permutation = machine.code().permutation(used.permutation);
        Some(print::pattern(machine.code(), SidePart { permutation, direction, path: &step.path }, options, room))
    }

    fn rule_in_play(&self) -> Option<Span> {
        self.machine.latest().map(|step| step.definition)
    }

    fn bearing(&self) -> Option<Bearing> {
        let direction = self.machine.top().direction();
        Some(Bearing { arrow: direction.arrow(), name: direction.name() })
    }

    fn path_to_top(&self) -> Option<Vec<usize>> {
        Some(self.machine.path_to(self.machine.depth()))
    }

    fn top_bindings(&self) -> Vec<NamedTerm<'_>> {
        let mut bindings = self.machine.top().bindings();
        bindings.sort_by_key(|bound| bound.name);
        bindings
            .iter()
            .map(|bound| NamedTerm { name: bound.name.into(), value: Box::new(Spelled::of(bound.value)) })
            .collect()
    }

    fn frames(&mut self, depths: Range<usize>, _: Recall) -> Vec<FrameRow> {
        let row = |depth| {
            let place = Some(frame_place(&self.machine, self.machine.frame(depth)));
            FrameRow { depth, subject: FrameSubject::Term, place, progress: None }
        };
        depths.map(row).collect()
    }

    fn frame_term(&self, depth: usize) -> Option<BoxedTerm<'_>> {
        Some(Box::new(Spelled::of(self.machine.frame(depth).term())))
    }

    fn waits_at(&self, frame: usize) -> Option<Span> {
        self.machine.in_program(self.machine.frame(frame).waits_at()?)
    }

    fn nearest_own_place(&self, frame: usize) -> Option<Span> {
        let machine = &self.machine;
        let permutations = (0..=frame).rev().filter_map(|depth| machine.frame(depth).permutation());
        let mut places = permutations.filter_map(|permutation| machine.in_program(permutation.span));
        places.find(|span| machine.program().modules.sources[span.file].path.is_some())
    }

    fn variables(&self, depth: usize) -> VariableList {
        let frame = self.machine.frame(depth);
        let bindings = frame.bindings();
        let is_bound = |slot| bindings.binary_search_by_key(&slot, |bound| bound.slot).is_ok();
        let variables =
            frame.permutation().into_iter().flat_map(|permutation| permutation.variables.iter().enumerate());
        // The first is the permutation's name for itself.
        let awaited = variables.skip(1).filter(|&(slot, _)| frame.path_of(slot).is_some() && !is_bound(slot));
        VariableList {
            owner: VariableOwner::Frame { depth, place: permutation_place(&self.machine, frame) },
            bound: bindings
                .iter()
                .map(|bound| ListedVariable::in_slot(Some(Name::new(bound.name)), depth, bound.slot))
                .collect(),
            sent: Vec::new(),
            awaited: awaited.map(|(_, name)| Name::new(name)).collect(),
        }
    }

    fn query_results(&self) -> Vec<ListedVariable> {
        Vec::new()
    }

    fn variable_name(&self, depth: usize, slot: usize) -> Option<Name> {
        self.machine.frame(depth).permutation()?.variables.get(slot).map(|name| Name::new(name))
    }

    fn visit_variables(&mut self, depth: usize, visit: &mut dyn FnMut(Name, &[usize])) {
        let frame = self.machine.frame(depth);
        for binding in frame.bindings() {
            visit(Name::new(binding.name), &frame.path_of(binding.slot).unwrap_or_default());
        }
    }

    fn depth_in_view(&self, frame: usize) -> usize {
        frame
    }

    fn value(&self, holder: Holder) -> Option<BoxedTerm<'_>> {
        let term = match holder {
            Holder::Top => self.machine.top().term(),
            Holder::Slot { depth, slot } => {
                let frame = self.machine.frame(depth);
                frame.term().at(&frame.path_of(slot)?)?
            }
        };
        Some(Box::new(Spelled::of(term)))
    }

    fn show_term(&mut self, frame: usize, look: &mut dyn FnMut(&dyn ShownTerm)) {
        self.machine.with_assembled(frame, |term| look(&Spelled::of(term)));
    }

    fn show_previous_term(&mut self, frame: usize, look: &mut dyn FnMut(&dyn ShownTerm)) {
        let is_lower = frame < self.machine.depth();
        if self.machine.backward().is_ok() {
            self.show_term(if is_lower { frame } else { self.machine.depth() }, look);
            // A step that was taken once can always be taken again.
            let _ = self.machine.forward();
        }
    }
}

fn summary(machine: &Machine, step: &Step) -> StepSummary {
    StepSummary {
        kind: step.kind.name(),
        arrow: step.matched.filter(|_| step.kind == StepKind::Apply).map(|applied| applied.direction.arrow()),
        span: machine.in_program(step.span),
        traced: Some(step.definition),
    }
}

/// The line of the permutation that a frame is matching, if it can move.
fn permutation_place(machine: &Machine, frame: FrameView) -> Option<String> {
    let modules = &machine.program().modules;
    let span = machine.in_program(frame.permutation()?.span);
    Some(span.map_or("the query".into(), |span| modules.sources.brief_place(span, &modules.roots)))
}

/// The direction of a frame, its path in the one below, and its permutation.
fn frame_place(machine: &Machine, frame: FrameView) -> String {
    let path = frame.path();
    let mut numbers: Vec<String> = path.iter().take(PATH_LIMIT).map(|index| (index + 1).to_string()).collect();
    numbers.extend((path.len() > PATH_LIMIT).then(|| "…".into()));
    let at = if path.is_empty() { String::new() } else { format!("@{} ", numbers.join(".")) };
    let at_rest = if frame.term().value.as_name().is_some() { "folded" } else { "halted" };
    format!("{} {at}{}", frame.direction().arrow(), permutation_place(machine, frame).unwrap_or(at_rest.into()))
}
