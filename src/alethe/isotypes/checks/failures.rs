//! Why a call can never succeed, in words.

use super::Checker;
use super::dead_rules::DeadRule;
use crate::alethe::analysis::stall::{Among, namesakes};
use crate::alethe::isotypes::interpretation::{Attempt, CallSource, Failure, dup_answer};
use crate::alethe::isotypes::narrowing::Culprit;
use crate::alethe::isotypes::notation;
use crate::alethe::isotypes::rules::SubTerm;
use crate::alethe::program::{Pattern, Term, Value, Variable};
use crate::base::{Code, Diagnostic, Direction, Span};

const CODE: Code = Code::NeverSucceeds;

/// How many other places one warning points at.
pub const RELATED_LIMIT: usize = 6;

/// What every attempt at a call has in common.
pub enum Reason {
    /// No rule takes the term.
    Argument(Culprit),
    /// The rules give something other than what is wanted.
    Result(Culprit),
    /// A copy cannot equal its original.
    Copy,
    /// The fault lies deeper.
    Unclear,
}

impl Checker<'_> {
    /// The warning for a rule whose call fails for a reason of its own.
    pub(super) fn failing_call(&mut self, dead: &DeadRule) -> Diagnostic {
        let span = self.failing_span(dead);
        let CallSource::SubRule(call) = dead.source else {
            let composite = dead.failure.attempts.first().map(|attempt| notation::name(attempt.spawn.pattern().term()));
            let message = format!(
                "this rule can never succeed: a composite of {} runs as it is built, and cannot halt",
                composite.unwrap_or_default()
            );
            return Diagnostic::warning(CODE, span, message);
        };
        let halves = [call.spawn, call.collect].map(|half| self.rules.half(dead.side.rule(), half).term());
        let name = self.callee_name(halves[0], &dead.failure);
        let mut warning = Diagnostic::warning(CODE, span, "");
        let cause = match self.reason(&dead.failure) {
            Reason::Argument(culprit) => {
                let subject = self.subject(dead, halves[0], &culprit, &mut warning);
                format!(
                    "{subject} {}, but {name} takes {} there",
                    notation::found(&culprit),
                    notation::wanted(&culprit)
                )
            }
            Reason::Result(culprit) => {
                format!("{name} gives {} where {} is wanted", notation::found(&culprit), notation::wanted(&culprit))
            }
            Reason::Copy => "the copy can never equal the original".into(),
            Reason::Unclear => format!("no run of {name} fits what is known of its arguments"),
        };
        warning.message = format!("this sub-rule can never succeed: {cause}");
        if dead.side.direction() == Direction::Backward {
            warning.label = "when its rule runs right to left".into();
        }
        let callees = self.definitions_called(halves).to_vec();
        warning.hints.extend(self.isotypes_hint(&format!("the rules of {name} have the isotype"), &callees));
        warning
    }

    /// The warning for rules that can only call one another.
    pub(super) fn endless_recursion(&self, members: &[&DeadRule]) -> Diagnostic {
        let message = "this sub-rule can never succeed: every rule that could answer it leads back here";
        let mut warning = Diagnostic::warning(CODE, self.failing_span(members[0]), message).hint(
            "a recursion needs a rule that ends it, such as one for `[]` or `Z`, and a call that can reach that rule",
        );
        for other in members.iter().skip(1).take(RELATED_LIMIT) {
            warning = warning.related(self.failing_span(other), "by way of this");
        }
        warning
    }

    /// The name of what a half calls, which may be known only from the rule's bindings.
    fn callee_name(&self, half: Term, failure: &Failure) -> String {
        match &failure.attempts[..] {
            [only] => notation::name(only.spawn.pattern().term()),
            _ => notation::name(half),
        }
    }

    /// What all the attempts at a call have in common.
    pub(super) fn reason(&mut self, failure: &Failure) -> Reason {
        if failure.attempts.iter().all(|attempt| dup_answer(&attempt.spawn).is_some()) {
            return Reason::Copy;
        }
        let refused = failure.attempts.iter().map(|attempt| self.refused_argument(attempt)).collect();
        if let Some(culprit) = shared(refused) {
            return Reason::Argument(culprit);
        }
        let results = failure.attempts.iter().flat_map(|attempt| {
            let collect = attempt.collect.pattern();
            let ends = attempt.ends.iter().map(|end| end.pattern());
            let has_run = |end: &Pattern| end.term().is_infix_end() == collect.term().is_infix_end();
            ends.filter(has_run).map(|end| Culprit::of(end.term(), &[collect.term()])).collect::<Vec<_>>()
        });
        shared(results.collect()).map_or(Reason::Unclear, Reason::Result)
    }

    fn refused_argument(&mut self, attempt: &Attempt) -> Option<Culprit> {
        let spawn = attempt.spawn.pattern();
        let sides = namesakes(self.rules.reach, spawn.term(), Term::leaf(Value::ANYTHING), Among::Sides);
        Culprit::of(spawn.term(), &sides.iter().map(|side| side.pattern.term()).collect::<Vec<_>>())
    }

    /// The start of a sentence about the part of a half that holds a culprit. Points at where that gets its value.
    fn subject(&mut self, dead: &DeadRule, half: Term, culprit: &Culprit, warning: &mut Diagnostic) -> String {
        let on_path = |length: usize| Some((half.at(&culprit.path[..length])?.value.as_variable()?, length));
        let Some((variable, length)) = (0..=culprit.path.len()).find_map(on_path) else { return "it passes".into() };
        let label = format!("`{}` gets its value here", variable.name);
        *warning = warning.clone().related(self.origin(dead, variable), label);
        format!("`{}` {}", variable.name, if length == culprit.path.len() { "is" } else { "holds" })
    }

    /// The last sub-rule before the failing one to yield a variable, or else the side that was matched.
    fn origin(&mut self, dead: &DeadRule, variable: Variable) -> Span {
        let id = dead.side.rule();
        let clause = self.inference.interpreter.clause(dead.side);
        let yields = |call: &SubTerm| {
            self.rules.half(id, call.collect).term().variables().any(|other| other.slot == variable.slot)
        };
        let mut earlier = clause.calls[..dead.failure.call].iter().rev().filter_map(|call| match call.source {
            CallSource::SubRule(call) => Some(call),
            _ => None,
        });
        match earlier.find(yields) {
            Some(call) => self.rules.sub_rule_span(id, call.collect),
            None => self.rules.program.parties(dead.side)[0].span,
        }
    }
}

/// The first of some culprits, if there are all of them, in one place and of one kind.
fn shared(culprits: Vec<Option<Culprit>>) -> Option<Culprit> {
    let culprits: Vec<Culprit> = culprits.into_iter().collect::<Option<_>>()?;
    let first = culprits.first()?;
    let is_alike = |other: &Culprit| other.path == first.path && notation::found(other) == notation::found(first);
    culprits.iter().all(is_alike).then(|| first.clone())
}
