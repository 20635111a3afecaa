//! States at which a run should pause.
//!
//! Each trap is a fact about one state, so a run pauses at the same states in both directions.

use super::Machine;
use super::code::{Instruction, Operation};
use crate::alethe::program::pattern::compare;
use crate::alethe::program::{Name, Pattern, RuleId, Term, Value};

#[derive(Clone, Debug, PartialEq)]
pub enum Trap {
    /// A side of this rule has just been matched.
    Rule(RuleId),
    /// A half of this sub-rule of this rule has just been spawned.
    SubRule(RuleId, usize),
    /// The top frame holds a term that matches.
    Term(Pattern),
    /// A variable of this name has just been bound to a value that matches.
    Binding(Name, Pattern),
    /// The latest step was not taken by a rule of the library, or by `Dup`.
    OwnRule,
}

/// Whether two leaves are the same, where a local atom typed outside any file stands for any of that name.
pub fn same_leaf(typed: Value, found: Value) -> bool {
    match (typed.as_atom(), found.as_atom()) {
        (Some((ours, Value::OUTSIDE)), Some((theirs, 1..))) => ours == theirs,
        _ => typed == found,
    }
}

/// Whether a pattern that was typed outside any file matches a term.
pub fn matches_typed(pattern: Term, term: Term) -> bool {
    compare(pattern, term, &mut |ours, theirs| match ours.value.as_atom() {
        Some(_) => Some(same_leaf(ours.value, theirs.value)),
        None => ours.value.is_variable().then_some(true),
    })
}

impl Machine {
    /// Whether the present state is one that a trap describes.
    pub fn is_in(&self, trap: &Trap) -> bool {
        let top = self.top();
        if let Trap::Term(pattern) = trap {
            return top.is_some_and(|(term, _)| matches_typed(pattern.term(), term));
        }
        if matches!(trap, Trap::OwnRule) {
            let side = top.and_then(|(_, built)| built).or_else(|| self.innermost()?.side());
            return !side.is_some_and(|side| self.code.is_built_in(side.rule()));
        }
        // The other traps are about the latest step of a frame, and a build has ended the frame that took it.
        if matches!(top, Some((_, Some(_)))) {
            return false;
        }
        let Some(frame) = self.innermost() else { return false };
        let Some(side) = frame.side() else { return false };
        let Some(Instruction { operation, half, .. }) = frame.done().last() else { return false };
        let rule = self.code.program.rule(side.rule());
        match (trap, operation) {
            (Trap::Rule(id), Operation::Match(_)) => *id == side.rule(),
            (Trap::SubRule(id, sub_rule), Operation::Spawn(_)) => {
                *id == side.rule() && half.is_some_and(|half| rule.halves[half].sub_rule == *sub_rule)
            }
            (
                Trap::Binding(name, pattern),
                Operation::Match(template) | Operation::Collect(template) | Operation::Resume(template, _),
            ) => {
                let mut variables = template.pattern.term().variables();
                variables
                    .any(|variable| variable.name == *name && matches_typed(pattern.term(), frame.value(variable.slot)))
            }
            _ => false,
        }
    }
}
