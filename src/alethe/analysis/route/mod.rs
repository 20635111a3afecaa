//! Route search: the order and directions in which a rule's sub-rules turn one side's variables into the other's.
//!
//! Sub-rules are first [`split`] into groups that share no variable, and each group gets a lower [`bound`] on its score.
//! Without copies that comes from [`counting`]: each variable is learnt as often as it is forgotten, which gives a linear
//! system for how often each half must be used. With copies it comes from the moves that no route can do without, and
//! from how far those leave each variable out of balance. Three methods follow, which all give the same route:
//!
//! 1. Take the first leg that keeps to the bound, again and again. This routes most rules, in linear time.
//! 2. Run A*. Whether a spawn keeps a variable is decided only when it is next needed.
//! 3. With copies, run A* again with the exact cost that is left.
//!
//! The search keeps no graph of its own, since it visits so little of one. The Route panel's [`graph`] is built on demand
//! around the result.

mod bound;
mod costs;
mod counting;
mod direct;
pub mod graph;
mod plain;
mod position;
pub mod problem;
mod rivals;
mod search;
mod split;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use problem::{Leg, Problem, Score};
pub use rivals::rivals;

use crate::alethe::program::{Program, Rule, RuleId};
use crate::base::wording::listed;
use crate::base::{Code, Diagnostic, Direction, ERROR_LIMIT, Severity};

/// After this many searches have run out of budget, the rest get a hundredth of it.
const FULL_BUDGETS: usize = 4;

/// The route of every rule of a program.
#[derive(Debug)]
pub struct Routes {
    results: Vec<RouteResult>,
    /// The units of work that the searches took.
    pub work: usize,
    searches: FxHashMap<Problem, Searched>,
}

/// What came of the search for one shape of rule.
#[derive(Clone, Debug)]
struct Searched {
    result: RouteResult,
    /// The percentage of the full budget that it had.
    effort: usize,
    work: usize,
}

impl Searched {
    fn of(problem: &Problem, effort: usize) -> Searched {
        let mut work = 0;
        let result = split::solve(problem, effort, &mut work).map(Arc::new);
        Searched { result, effort, work }
    }
}

/// A route, or why there is none.
pub type RouteResult = Result<Arc<Route>, NoRoute>;

/// The cheapest way from a rule's left side to its right.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    /// The legs, in order.
    pub legs: Vec<Leg>,
    /// The same, as single moves that name what they copy.
    pub moves: Vec<Move>,
    /// What it costs.
    pub score: Score,
}

/// A spawn or collect of one half.
#[derive(Clone, Debug, PartialEq)]
pub struct Move {
    /// The half's place in its rule.
    pub half: usize,
    pub spawns: bool,
    /// The slots that a spawn keeps, or that a collect compares.
    pub copies: Vec<usize>,
}

/// Why a rule has no route.
#[derive(Clone, Debug, PartialEq)]
pub enum NoRoute {
    /// None exists.
    Stranded {
        /// Slots of the right side that nothing yields.
        unmade: Vec<usize>,
        /// Slots of the left side that nothing consumes.
        unspent: Vec<usize>,
    },
    /// The search reached a limit, so there may yet be one.
    TooHard(SearchLimit),
    /// The rule has another error.
    Broken,
}

/// The limits of a route search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SearchLimit {
    /// This many units of work.
    Work(usize),
    /// The small budget that is left once other searches have run out of theirs.
    Hurried,
    /// The memory that the system gives.
    Memory,
}

impl Routes {
    /// Routes every rule. Rules of the same shape share one search, even with those of `earlier` routes.
    pub fn of(program: &Program, earlier: Option<&Routes>) -> Routes {
        let mut searches = FxHashMap::<Problem, Searched>::default();
        let mut exhausted = 0;
        let mut work = 0;
        let direct = Arc::new(Route::default());
        let route = |rule: &Rule| {
            if rule.broken {
                return Err(NoRoute::Broken);
            }
            if rule.magic.is_some() {
                return Ok(direct.clone());
            }
            let searched = searches.entry(Problem::of(rule)).or_insert_with_key(|problem| {
                // The program is rejected already, so later searches may give up sooner.
                let effort = if exhausted < FULL_BUDGETS { 100 } else { 1 };
                let known =
                    earlier.and_then(|earlier| earlier.searches.get(problem)).filter(|known| known.effort == effort);
                let searched = known.cloned().unwrap_or_else(|| Searched::of(problem, effort));
                work += searched.work;
                exhausted += usize::from(matches!(searched.result, Err(NoRoute::TooHard(_))));
                searched
            });
            searched.result.clone()
        };
        let results = program.rules.iter().map(route).collect();
        Routes { results, work, searches }
    }

    /// A rule's route, or why it has none.
    pub fn get(&self, rule: RuleId) -> &RouteResult {
        &self.results[rule.0 as usize]
    }

    /// An error for each rule with no route, and a note for each that copies.
    pub fn diagnostics(&self, program: &Program) -> Vec<Diagnostic> {
        let routed = || program.rules.iter().zip(&self.results);
        let failed = routed().filter(|(_, result)| result.is_err());
        let own = routed().filter(|(rule, result)| result.is_ok() && !program.is_built_in(rule.span));
        let errors = failed.filter_map(|(rule, result)| diagnose(rule, result)).take(ERROR_LIMIT + 1);
        errors.chain(own.filter_map(|(rule, result)| diagnose(rule, result))).collect()
    }
}

/// The names of some slots, for a sentence.
pub fn names(rule: &Rule, slots: &[usize]) -> String {
    let name = |&slot: &usize| {
        if rule.is_implicit(slot) { "its context".into() } else { format!("`{}`", rule.variables[slot]) }
    };
    listed(slots.iter().map(name))
}

fn diagnose(rule: &Rule, result: &RouteResult) -> Option<Diagnostic> {
    match result {
        Ok(route) if route.score.copies == 0 => None,
        Ok(route) => {
            let message = format!("this rule copies {}", names(rule, &route.copied()));
            Some(
                Diagnostic::new(Severity::Note, Code::Copy, rule.span, message).label("no route exists without a copy"),
            )
        }
        Err(NoRoute::Broken) => None,
        Err(NoRoute::TooHard(SearchLimit::Work(work))) => {
            let millions = work / 1_000_000;
            let message =
                format!("the search for this rule's route reached its limit of {millions} million units of work");
            let hint = "it may yet have a route; move some of its sub-rules into a rule of their own";
            Some(Diagnostic::error(Code::CutShort, rule.span, message).hint(hint))
        }
        Err(NoRoute::TooHard(SearchLimit::Hurried)) => {
            let message =
                format!("this rule's route was not searched in full, past the limit of {FULL_BUDGETS} failed searches");
            Some(Diagnostic::error(Code::CutShort, rule.span, message).hint("mend those rules, and check again"))
        }
        Err(NoRoute::TooHard(SearchLimit::Memory)) => {
            Some(Diagnostic::out_of_memory(rule.span, "the search for this rule's route"))
        }
        Err(NoRoute::Stranded { unmade, unspent }) => {
            let mut error =
                Diagnostic::error(Code::NoRoute, rule.span, format!("no route: {}", stranded(rule, unmade, unspent)));
            if !unmade.is_empty() {
                error =
                    error.hint("a variable on the right must come from the left side, or from a sub-rule that can run");
            }
            if !unspent.is_empty() {
                error = error.hint("nothing can be forgotten: keep it on the right side, or use it up in a sub-rule");
            }
            Some(error)
        }
    }
}

/// What is stranded, in words.
pub fn stranded(rule: &Rule, unmade: &[usize], unspent: &[usize]) -> String {
    let mut faults = Vec::new();
    if !unmade.is_empty() {
        faults.push(format!("{} cannot be made", names(rule, unmade)));
    }
    if !unspent.is_empty() {
        faults.push(format!("{} cannot be got rid of", names(rule, unspent)));
    }
    if faults.is_empty() {
        "a sub-term must be collected by a half other than its own".into()
    } else {
        faults.join(", and ")
    }
}

impl Route {
    /// The slots that it copies, in order.
    pub fn copied(&self) -> Vec<usize> {
        let mut slots: Vec<usize> = self.moves.iter().flat_map(|step| step.copies.iter().copied()).collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    /// The moves that a rule makes when it runs in a direction.
    pub fn moves_towards(&self, direction: Direction) -> Vec<Move> {
        match direction {
            Direction::Forward => self.moves.clone(),
            Direction::Backward => {
                self.moves.iter().rev().map(|step| Move { spawns: !step.spawns, ..step.clone() }).collect()
            }
        }
    }

    /// For each spawn, its sub-rule's place in the rule and the way it runs.
    pub fn runs<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = (usize, Direction)> + 'a {
        let spawned = self.moves.iter().filter(|step| step.spawns).map(|step| &rule.halves[step.half]);
        spawned.map(|half| (half.sub_rule, half.direction))
    }

    /// The sub-rules in the order they run, as in `1→ 2→ 1←`.
    pub fn summary(&self, rule: &Rule) -> String {
        let runs = self.runs(rule).map(|(sub_rule, direction)| format!("{}{}", sub_rule + 1, direction.pick('→', '←')));
        runs.collect::<Vec<_>>().join(" ")
    }
}
