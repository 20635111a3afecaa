//! Success patterns, by tabled abstract interpretation over terms cut at depth four, widened by anti-unification.
//!
//! The table leads from a start pattern to pairs of a start and an end, which cover all its halting runs. They may
//! cover more than can happen, but never less. So where there are none, nothing can succeed.
//!
//! Each rule is followed along its route, so an unused sub-rule constrains nothing, and a composite that may run as it
//! is built becomes a call. An abstract state holds a few pairs, which only ever grow more general, so the work ends.
//! An entry keeps one state for each last rule, which keeps apart the clients of a rule that several share. When its
//! answers grow, whatever depends on them is queued, and an empty answer is believed only once nothing is.

mod apply;
mod calls;
mod clause;
mod examples;
mod explore;
mod form;
mod state;
mod unifier;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use apply::{Attempt, Failure};
pub use calls::dup_answer;
pub use clause::{CallSource, Clause};
pub use explore::{ClauseStep, Runs};
use form::{Form, FreshVariables, Pair};

use super::budget::{Budget, Spent, UNIFICATIONS};
use super::rules::Rules;
use super::{OrderedMap, OrderedSet};
use crate::alethe::program::{SideId, Term};

/// The terms of a pair are cut below this many composites.
const DEPTH: usize = 4;

/// A new key is explored at once, unless this many are being explored already. Then it is queued, to spare the stack.
const NESTED_EXPLORATIONS: usize = 40;

/// What is known so far of a program's runs.
pub struct AbstractInterpreter<'a> {
    rules: &'a Rules<'a>,
    clauses: FxHashMap<SideId, Rc<Clause>>,
    successors: FxHashMap<SideId, Rc<explore::Successors>>,
    examples: FxHashMap<SideId, Option<Rc<Pair>>>,
    table: OrderedMap<Form, Runs>,
    /// How many keys each family has asked for.
    families: FxHashMap<calls::Family, usize>,
    /// What must be explored before the table can be believed.
    queue: OrderedSet<Dependency>,
    explorations: usize,
    budget: Budget,
    /// Whether any question has run out of budget.
    pub has_given_up: bool,
}

/// A part of the exploration of one entry, which reads the answers of others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Dependency {
    /// The entry's place in the table.
    entry: usize,
    /// The clause that reads, or `None` for the entry's first exploration.
    side: Option<SideId>,
}

impl<'a> AbstractInterpreter<'a> {
    /// An empty table.
    pub fn new(rules: &'a Rules<'a>) -> AbstractInterpreter<'a> {
        AbstractInterpreter {
            rules,
            clauses: FxHashMap::default(),
            successors: FxHashMap::default(),
            examples: FxHashMap::default(),
            table: OrderedMap::default(),
            families: FxHashMap::default(),
            queue: OrderedSet::default(),
            explorations: 0,
            budget: Budget::shared(UNIFICATIONS),
            has_given_up: false,
        }
    }

    /// The clause that starts from a side.
    pub fn clause(&mut self, side: SideId) -> Rc<Clause> {
        self.clauses.entry(side).or_insert_with(|| Rc::new(Clause::of_side(self.rules, side))).clone()
    }

    /// The call at which a clause fails whatever it is given, if there is one.
    pub fn failure(&mut self, clause: &Clause) -> Result<Option<Failure>, Spent> {
        let anything = Pair { start: Form::UNIT, current: Form::Variable(0), variables: 1 };
        match self.settled(|interpreter| interpreter.apply(clause, &anything, None))? {
            apply::Applied::Fails(failure) => Ok(Some(failure)),
            _ => Ok(None),
        }
    }

    /// What the runs that start from a whole term may do.
    pub fn runs(&mut self, start: Term) -> Result<&Runs, Spent> {
        let key = Form::linear(start, DEPTH + 1, &mut FreshVariables::default());
        let entry = self.settled(|interpreter| interpreter.entry(key.clone()))?;
        Some(&self.table[entry]).filter(|runs| !runs.is_unknown).ok_or(Spent)
    }

    /// Every step that any run in the table may take.
    pub fn all_steps(&self) -> impl Iterator<Item = ClauseStep> {
        self.table.values().flat_map(Runs::possible_steps)
    }

    /// Asks one question, with a budget of its own. If that runs out, the entries that it began may end as anything.
    fn settled<T>(&mut self, ask: impl Fn(&mut Self) -> Result<T, Spent>) -> Result<T, Spent> {
        self.budget.renew();
        let complete = self.table.len();
        let answer = self.fixed_point(ask);
        if answer.is_err() {
            for runs in self.table[complete..].values_mut() {
                runs.is_unknown = true;
            }
            self.queue.clear();
            self.explorations = 0;
            self.has_given_up = true;
        }
        answer
    }

    /// Asks until the table has stopped changing. Only then may an empty answer be believed.
    fn fixed_point<T>(&mut self, ask: impl Fn(&mut Self) -> Result<T, Spent>) -> Result<T, Spent> {
        loop {
            self.budget.spend(1)?;
            let answer = ask(self)?;
            if self.queue.is_empty() {
                return Ok(answer);
            }
            while let Some(dependency) = self.queue.pop() {
                self.explore(dependency)?;
            }
        }
    }

    /// The place of a key in the table.
    fn entry(&mut self, key: Form) -> Result<usize, Spent> {
        if let Some(entry) = self.table.get_index_of(&key) {
            return Ok(entry);
        }
        let dependency = Dependency { entry: self.table.len(), side: None };
        let runs = Runs::new(self.rules, &key);
        self.table.insert(key, runs);
        if self.explorations < NESTED_EXPLORATIONS {
            self.explorations += 1;
            self.explore(dependency)?;
            self.explorations -= 1;
        } else {
            self.queue.insert(dependency);
        }
        Ok(dependency.entry)
    }
}
