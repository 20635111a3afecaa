//! What a pattern may do next, judging each rule by its sides alone: a may-analysis over the discrimination tree.
//!
//! Warnings, isotypes and explanations all ask here, so they cannot disagree on what may start, run or follow. Rules
//! that need a soup are left out, since the ordinary machine never applies them.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::Overlaps;
use crate::alethe::program::pattern::{matches, overlaps};
use crate::alethe::program::{Heap, Pattern, Program, RuleId, SideId, Term, Value};

/// How many sides a search follows before it gives no answer.
const FOLLOW_LIMIT: usize = 200;

#[derive(Clone, Copy)]
pub struct Reach<'a> {
    pub program: &'a Program,
    pub overlaps: &'a Overlaps,
    numbers_may_run: bool,
}

/// A term from which a search goes on.
pub struct Lead {
    pub term: Pattern,
    /// The side that built it, by which a run does not turn back.
    pub built_as: Option<SideId>,
}

/// What a search has found. Only a definite answer is ground for a warning.
#[derive(Clone, Copy, PartialEq)]
pub enum Reached {
    Yes,
    No,
    Unknown,
}

impl<'a> Reach<'a> {
    pub fn new(program: &'a Program, overlaps: &'a Overlaps) -> Reach<'a> {
        let mut reach = Reach { program, overlaps, numbers_may_run: false };
        let successor = Pattern::build(|heap| heap.composite(&[Value::S, Value::ANYTHING]));
        reach.numbers_may_run = reach.may_match_side(successor.term());
        reach
    }

    fn dup_shapes(self) -> impl Iterator<Item = Term<'a>> {
        self.program.rule(RuleId::DUP).sides.iter().flatten().map(|party| party.term.term())
    }

    /// Whether a pattern overlaps one of the two shapes of the built-in `Dup`.
    pub fn may_be_dup(self, pattern: Term) -> bool {
        self.dup_shapes().any(|shape| overlaps(shape, pattern))
    }

    /// Whether the built-in `Dup` takes every term of a pattern, before any rule could.
    pub fn is_always_dup(self, pattern: Term) -> bool {
        self.dup_shapes().any(|shape| matches(shape, pattern))
    }

    /// Whether a run may start or end at a pattern.
    pub fn may_start(self, pattern: Term) -> bool {
        self.may_be_dup(pattern) || self.overlaps.halting.overlaps(pattern)
    }

    pub fn may_match_side(self, pattern: Term) -> bool {
        let is_ordinary = |white: super::overlaps::White| match white.concurrent {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        };
        self.overlaps.sides.overlapping(pattern, is_ordinary).is_break()
    }

    /// Whether building a nested composite may run a rule.
    pub fn may_run(self, composite: Term) -> bool {
        match composite.value.as_number() {
            Some(number) => number > 0 && self.numbers_may_run,
            None => composite.length().is_some() && (self.may_be_dup(composite) || self.may_match_side(composite)),
        }
    }

    /// In source order.
    pub fn sides_overlapping(self, pattern: Term) -> Vec<SideId> {
        let found = self.overlaps.sides.overlap_list(pattern, usize::MAX);
        found.into_iter().filter(|white| !white.concurrent).map(|white| white.side).collect()
    }

    /// Places in [`Program::halting`], in order.
    pub fn halting_overlapping(self, pattern: Term) -> Vec<usize> {
        let found = self.overlaps.halting.overlap_list(pattern, usize::MAX);
        found.into_iter().map(|index| index as usize).collect()
    }

    /// What is certain of a whole term once it is built: a composite that may run becomes a variable.
    pub fn settled(self, whole: &Pattern) -> Pattern {
        if !whole.term().parts().skip(1).any(|part| self.may_run(part)) {
            return whole.clone();
        }
        let settle = |heap: &mut Heap, part: Value| if self.may_run(heap.term(part)) { Value::ANYTHING } else { part };
        Pattern::build(|heap| {
            let items: Vec<Value> = whole.term().items().map(|item| heap.import_with(item, settle)).collect();
            heap.composite(&items)
        })
    }

    /// Visits each side that some terms may come to, once. `visit` ends the search, or gives the terms that follow.
    pub fn search(self, mut leads: Vec<Lead>, mut visit: impl FnMut(SideId) -> ControlFlow<(), Vec<Lead>>) -> Reached {
        let mut seen = FxHashSet::default();
        while let Some(lead) = leads.pop() {
            let found = self.overlaps.sides.overlapping(lead.term.term(), |white| {
                if white.concurrent || Some(white.side) == lead.built_as || !seen.insert(white.side) {
                    return ControlFlow::Continue(());
                }
                leads.extend(visit(white.side).map_break(|()| Reached::Yes)?);
                if seen.len() > FOLLOW_LIMIT { ControlFlow::Break(Reached::Unknown) } else { ControlFlow::Continue(()) }
            });
            if let ControlFlow::Break(reached) = found {
                return reached;
            }
        }
        Reached::No
    }
}
