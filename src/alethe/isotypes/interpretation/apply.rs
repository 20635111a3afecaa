//! Taking a term through one clause.

use super::clause::{Clause, ClauseCall};
use super::form::{Form, Pair};
use super::state::AbstractState;
use super::unifier::{Bank, Placed, Unifier};
use super::{AbstractInterpreter, DEPTH, Dependency};
use crate::alethe::isotypes::budget::Spent;

/// A unification of this many variables costs as much as two small ones.
const VARIABLES_PER_UNIFICATION: usize = 64;

/// What a clause does with a term.
pub enum Applied {
    /// Its pattern does not fit.
    Unmatched,
    /// One of its calls cannot succeed.
    Fails(Failure),
    /// These pairs cover all that it can build.
    Gives(Vec<Pair>),
}

/// A call that cannot succeed.
#[derive(Debug)]
pub struct Failure {
    /// Its place among the clause's calls.
    pub call: usize,
    /// What it may be asked.
    pub attempts: Vec<Attempt>,
}

/// One way in which a call may be made.
#[derive(Debug)]
pub struct Attempt {
    /// The term that is spawned.
    pub spawn: Form,
    /// What it must end as.
    pub collect: Form,
    /// What it may end as.
    pub ends: Vec<Form>,
}

/// A clause's variables, with the values that a pair's bindings give them.
struct Frame<'a> {
    unifier: Unifier<'a>,
    clause: Bank,
    start: Placed<'a>,
}

impl<'a> Frame<'a> {
    fn new(bindings: &'a Pair) -> Frame<'a> {
        let values = bindings.current.items();
        let mut unifier = Unifier::default();
        let clause = unifier.bank(values.len());
        let bank = unifier.bank(bindings.variables);
        for (variable, value) in values.iter().enumerate() {
            unifier.define(clause, variable, bank.place(value));
        }
        Frame { unifier, clause, start: bank.place(&bindings.start) }
    }

    /// What one of the clause's forms stands for.
    fn read(&self, form: &'a Form, depth: usize) -> Form {
        self.unifier.reader().read(self.clause.place(form), depth)
    }

    /// The frame once a call has run as one of its callee's answers says, if it can.
    fn after(&self, call: &'a ClauseCall, answer: &'a Pair) -> Option<Frame<'a>> {
        answered(&self.unifier, self.clause, call, answer).map(|unifier| Frame { unifier, ..*self })
    }

    /// The start and the bindings, with `()` for each variable that is not needed once some calls are done.
    fn bindings(&self, clause: &Clause, calls_done: usize) -> Pair {
        let variables: Vec<Form> = (0..clause.variables()).map(Form::Variable).collect();
        let mut reader = self.unifier.reader();
        let start = reader.read(self.start, DEPTH);
        let value = |(variable, &lifetime)| {
            if lifetime > calls_done { reader.read(self.clause.place(variable), DEPTH - 1) } else { Form::UNIT }
        };
        let current = Form::Composite(variables.iter().zip(&clause.lifetimes).map(value).collect());
        Pair { start, current, variables: reader.variables.count }
    }

    /// The start, and what the clause builds.
    fn result(&self, clause: &'a Clause) -> Pair {
        let mut reader = self.unifier.reader();
        let start = reader.read(self.start, DEPTH);
        let current = reader.read(self.clause.place(&clause.result), DEPTH);
        Pair { start, current, variables: reader.variables.count }
    }
}

impl AbstractInterpreter<'_> {
    /// Takes the present term of some runs through a clause. `reading` is tried again when an answer that it used grows.
    pub(super) fn apply(
        &mut self,
        clause: &Clause,
        state: &Pair,
        dependency: Option<Dependency>,
    ) -> Result<Applied, Spent> {
        let cost = 1 + clause.variables() / VARIABLES_PER_UNIFICATION;
        self.budget.spend(cost)?;
        let mut unifier = Unifier::default();
        let variables = unifier.bank(clause.variables());
        let bank = unifier.bank(state.variables);
        if !unifier.unify(variables.place(&clause.pattern), bank.place(&state.current)) {
            return Ok(Applied::Unmatched);
        }
        let matched = Frame { unifier, clause: variables, start: bank.place(&state.start) };
        if clause.calls.is_empty() {
            return Ok(Applied::Gives(vec![matched.result(clause)]));
        }

        let mut front = AbstractState::default();
        front.add(matched.bindings(clause, 0));
        for (index, call) in clause.calls.iter().enumerate() {
            let mut next = AbstractState::default();
            let mut attempts = Vec::new();
            for bindings in front.pairs() {
                let frame = Frame::new(bindings);
                let spawn = frame.read(&call.spawn, DEPTH);
                let answers = self.answers(&spawn, &call.spawn, dependency)?;
                self.budget.spend(cost * answers.len().max(1))?;
                for after in answers.iter().filter_map(|answer| frame.after(call, answer)) {
                    next.add(after.bindings(clause, index + 1));
                }
                if next.is_empty() && dependency.is_none() {
                    let ends = answers.iter().map(|answer| answer.current.clone()).collect();
                    attempts.push(Attempt { spawn, collect: frame.read(&call.collect, DEPTH), ends });
                }
            }
            if next.is_empty() {
                return Ok(Applied::Fails(Failure { call: index, attempts }));
            }
            front = next;
        }
        Ok(Applied::Gives(front.pairs().map(|bindings| Frame::new(bindings).result(clause)).collect()))
    }
}

/// What is known once a call, whose variables are in a bank, has run as an answer says. `None` if it cannot.
pub fn answered<'a>(unifier: &Unifier<'a>, bank: Bank, call: &'a ClauseCall, answer: &'a Pair) -> Option<Unifier<'a>> {
    let mut unifier = unifier.clone();
    let theirs = unifier.bank(answer.variables);
    let fits = unifier.unify(bank.place(&call.spawn), theirs.place(&answer.start))
        && unifier.unify(bank.place(&call.collect), theirs.place(&answer.current));
    fits.then_some(unifier)
}
