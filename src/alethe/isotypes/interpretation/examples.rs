//! One way in which a rule succeeds, by SLD resolution that keeps to the first answer of each call.
//!
//! Most rules have a run that takes a base case at every call. Finding it is far cheaper than covering all their runs,
//! and leaves nothing to prove. Failing to find it shows nothing.

use std::rc::Rc;

use smallvec::SmallVec;

use super::apply::answered;
use super::calls::dup_answer;
use super::clause::{CallSource, Clause, ClauseCall};
use super::form::{Form, Pair, WRITTEN_DEPTH};
use super::unifier::{Bank, Unifier};
use super::{AbstractInterpreter, NESTED_EXPLORATIONS};
use crate::alethe::program::SideId;

/// How many of the rules that could answer a call are tried.
const RULES_TRIED: usize = 6;

/// What a call may be answered by.
enum Answers {
    /// Its relation is passed in, so it may end as anything.
    Anything,
    /// A loop may take no turn.
    NoTurn,
    OneOf(SmallVec<[Rc<Pair>; 2]>),
}

impl AbstractInterpreter<'_> {
    pub fn plainly_succeeds(&mut self, side: SideId) -> bool {
        self.example(side, 0).is_some()
    }

    /// The start and end of some runs that take a clause, if any are found.
    fn example(&mut self, side: SideId, depth: usize) -> Option<Rc<Pair>> {
        if let Some(known) = self.examples.get(&side) {
            return known.clone();
        }
        if depth > NESTED_EXPLORATIONS {
            return None;
        }
        // A recursive call finds this, and has to take another rule.
        self.examples.insert(side, None);
        let clause = Clause::of_side(self.rules, side);
        let answers: Vec<Answers> =
            clause.calls.iter().map(|call| self.example_answers(side, call, depth)).collect::<Option<_>>()?;
        let example = self.resolve(&clause, &answers).map(Rc::new);
        self.examples.insert(side, example.clone());
        example
    }

    fn example_answers(&mut self, caller: SideId, call: &ClauseCall, depth: usize) -> Option<Answers> {
        let rules = self.rules;
        let CallSource::SubRule(sub_term) = call.source else { return None };
        if let Some(answer) = dup_answer(&call.spawn) {
            return Some(Answers::OneOf([Rc::new(answer)].into_iter().collect()));
        }
        if call.spawn.has_unknown_name() {
            return Some(Answers::Anything);
        }
        let spawn = rules.half(caller.rule(), sub_term.spawn).term();
        if spawn.infix_place().is_none() {
            return Some(Answers::NoTurn);
        }
        let whites = rules.reach.overlaps.sides.overlap_list(spawn, RULES_TRIED);
        let sides = whites.into_iter().filter(|white| !white.concurrent).map(|white| white.side);
        let whole_runs = sides.filter(|side| rules.infix(side.rule()).is_some());
        Some(Answers::OneOf(whole_runs.filter_map(|side| self.example(side, depth + 1)).collect()))
    }

    fn resolve(&self, clause: &Clause, answers: &[Answers]) -> Option<Pair> {
        let mut unifier = Unifier::default();
        let bank = unifier.bank(clause.variables());
        for (call, answers) in clause.calls.iter().zip(answers) {
            match answers {
                Answers::Anything => {}
                Answers::NoTurn => self.take_no_turn(&mut unifier, bank, call).then_some(())?,
                Answers::OneOf(pairs) => {
                    unifier = pairs.iter().find_map(|pair| answered(&unifier, bank, call, pair))?
                }
            }
            if unifier.has_given_up() {
                return None;
            }
        }
        let mut reader = unifier.reader();
        let start = reader.read(bank.place(&clause.pattern), WRITTEN_DEPTH);
        let current = reader.read(bank.place(&clause.result), WRITTEN_DEPTH);
        Some(Pair { start, current, variables: reader.variables.count })
    }

    fn take_no_turn<'a>(&self, unifier: &mut Unifier<'a>, bank: Bank, call: &'a ClauseCall) -> bool {
        if !unifier.unify(bank.place(&call.spawn), bank.place(&call.collect)) {
            return false;
        }
        let term = Form::pattern(&unifier.reader().read(bank.place(&call.spawn), WRITTEN_DEPTH));
        self.rules.code.is_halting(term.term()) && !self.rules.always_matches_side(term.term())
    }
}
