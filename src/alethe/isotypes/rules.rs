//! The questions about a program's rules that all the analyses ask.

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::alethe::analysis::naming::name_of;
use crate::alethe::machine::Executable;
use crate::alethe::program::pattern::{matches, overlaps};
use crate::alethe::program::{HaltingOrigin, Heap, Pattern, Program, Rule, RuleId, SideId, Term, Value};
use crate::base::{Direction, Span};

/// The rules that the ordinary machine can apply, which leaves out those that need a soup.
pub struct Rules<'a> {
    /// What the machine runs.
    pub code: &'a Arc<Executable>,
    /// The definitions.
    pub program: &'a Program,
    /// Whether building a number may run a rule.
    numbers_may_run: bool,
}

/// One sub-term of a route: the places in its rule of the half that spawns it and the half that collects it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SubTerm {
    /// The half that spawns it.
    pub spawn: usize,
    /// The half that collects it.
    pub collect: usize,
}

impl<'a> Rules<'a> {
    /// The rules of a program.
    pub fn of(code: &'a Arc<Executable>) -> Rules<'a> {
        let program = &*code.program;
        let mut rules = Rules { code, program, numbers_may_run: false };
        let successor = Pattern::build(|heap| heap.composite(&[Value::S, Value::ANYTHING]));
        rules.numbers_may_run = rules.may_match_side(successor.term());
        rules
    }

    /// Every rule, in source order.
    pub fn all(&self) -> impl Iterator<Item = (RuleId, &'a Rule)> + use<'a> {
        self.program.declared_rules().filter(|(_, rule)| !rule.concurrent)
    }

    /// The rules that warnings may be about: those of the user's files that `Dup` does not hide.
    pub fn reportable(&self) -> impl Iterator<Item = (RuleId, &'a Rule)> {
        self.all().filter(|&(id, rule)| !self.program.is_built_in(rule.span) && !self.is_hidden_by_dup(id))
    }

    /// Whether the built-in `Dup` comes before one of a rule's sides.
    pub fn is_hidden_by_dup(&self, rule: RuleId) -> bool {
        let is_hidden = |side| self.dup_shapes().any(|shape| matches(shape, self.side(side).term()));
        rule.sides().into_iter().any(is_hidden)
    }

    /// The whole term of a side.
    pub fn side(&self, side: SideId) -> &'a Pattern {
        &self.program.parties(side)[0].term
    }

    /// The whole term of one of a rule's halves.
    pub fn half(&self, rule: RuleId, half: usize) -> &'a Pattern {
        &self.program.rule(rule).halves[half].party.term
    }

    /// The sub-rule that a half belongs to.
    pub fn sub_rule_span(&self, rule: RuleId, half: usize) -> Span {
        let rule = self.program.rule(rule);
        rule.sub_rules[rule.halves[half].sub_rule].span
    }

    /// What stands between the sides of a rule that is written infix.
    pub fn infix(&self, rule: RuleId) -> Option<Term<'a>> {
        let is_infix = self.program.rule(rule).is_infix;
        is_infix.then(|| self.side(rule.start(Direction::Forward)).term().item(0))
    }

    /// The atom that names a rule's left side.
    pub fn name(&self, rule: RuleId) -> Option<Value> {
        name_of(self.side(rule.start(Direction::Forward)).term())
    }

    /// The rule whose body holds a rule.
    pub fn parent(&self, rule: RuleId) -> Option<RuleId> {
        self.program.rule(rule).parent
    }

    /// A rule, and all the rules in its body.
    pub fn with_body(&self, rule: RuleId) -> impl Iterator<Item = RuleId> {
        let is_inside = move |&inner: &RuleId| self.parent(inner).is_some_and(|parent| parent >= rule);
        let later = (rule.0 + 1..self.program.rules.len() as u32).map(RuleId);
        [rule].into_iter().chain(later.take_while(is_inside)).filter(|&id| !self.program.rule(id).concurrent)
    }

    /// Whether a halting pattern has a `!` declaration to itself, and so is meant as an end of runs.
    pub fn is_declared_end(&self, halting: usize) -> bool {
        self.program.halting[halting].origin == HaltingOrigin::Declared
    }

    /// The sub-terms that a rule runs left to right, in the order in which they are collected.
    pub fn sub_terms(&self, rule: RuleId) -> Vec<SubTerm> {
        let halves = &self.program.rule(rule).halves;
        let mut spawned = FxHashMap::default();
        let mut sub_terms = Vec::new();
        for step in self.code.analysis.routes.get(rule).iter().flat_map(|route| &route.moves) {
            let context = halves[step.half].party.context_slot();
            if step.spawns {
                spawned.insert(context, step.half);
            } else if let Some(spawn) = spawned.remove(&context) {
                sub_terms.push(SubTerm { spawn, collect: step.half });
            }
        }
        sub_terms
    }

    /// The sides that overlap a pattern, in source order.
    pub fn sides_overlapping(&self, pattern: Term) -> Vec<SideId> {
        let found = self.code.analysis.overlaps.sides.overlap_list(pattern, usize::MAX);
        found.into_iter().filter(|white| !white.concurrent).map(|white| white.side).collect()
    }

    /// The places of the halting patterns that overlap a pattern, in source order.
    pub fn halting_overlapping(&self, pattern: Term) -> Vec<usize> {
        let found = self.code.analysis.overlaps.halting.overlap_list(pattern, usize::MAX);
        found.into_iter().map(|index| index as usize).collect()
    }

    /// Whether one side matches all that a pattern does.
    pub fn always_matches_side(&self, pattern: Term) -> bool {
        self.code.sides(pattern, ControlFlow::Break).is_some()
    }

    /// Whether some side overlaps a pattern.
    pub fn may_match_side(&self, pattern: Term) -> bool {
        let sides = &self.code.analysis.overlaps.sides;
        let found = sides.overlapping(pattern, |white| {
            if white.concurrent { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        found.is_break()
    }

    fn dup_shapes(&self) -> impl Iterator<Item = Term<'a>> {
        RuleId::DUP.sides().into_iter().map(|side| self.side(side).term())
    }

    /// Whether a pattern overlaps one of the two shapes of `Dup`.
    pub fn may_be_dup(&self, pattern: Term) -> bool {
        self.dup_shapes().any(|shape| overlaps(shape, pattern))
    }

    /// Whether building a nested composite may run a rule.
    pub fn may_run(&self, composite: Term) -> bool {
        match composite.value.as_number() {
            Some(number) => number > 0 && self.numbers_may_run,
            None => composite.length().is_some() && (self.may_be_dup(composite) || self.may_match_side(composite)),
        }
    }

    /// What is certain of a whole term once it is built: a composite that may run becomes a variable.
    pub fn settled(&self, whole: &Pattern) -> Pattern {
        let settle = |heap: &mut Heap, part: Value| if self.may_run(heap.term(part)) { Value::ANYTHING } else { part };
        Pattern::build(|heap| {
            let items: Vec<Value> = whole.term().items().map(|item| heap.import_with(item, settle)).collect();
            heap.composite(&items)
        })
    }
}
