//! The questions about a program's rules that all the analyses ask.

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::alethe::analysis::reach::Reach;
use crate::alethe::machine::Executable;
use crate::alethe::program::{HaltingOrigin, Pattern, Program, Rule, RuleId, SideId, Term, Value, name_of};
use crate::base::{Direction, Span};

/// The rules that the ordinary machine can apply, which leaves out those that need a soup.
pub struct Rules<'a> {
    /// What the machine runs.
    pub code: &'a Arc<Executable>,
    /// The definitions.
    pub program: &'a Program,
    pub reach: Reach<'a>,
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
        Rules { code, program, reach: code.analysis.reach(program) }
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
        let is_hidden = |side| self.reach.is_always_dup(self.side(side).term());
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

    /// Whether one side matches all that a pattern does.
    pub fn always_matches_side(&self, pattern: Term) -> bool {
        self.code.sides(pattern, ControlFlow::Break).is_some()
    }
}
