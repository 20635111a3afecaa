//! Sub-rules that have nothing to do with each other are routed apart, so their orders are not multiplied.

use std::collections::{BTreeMap, VecDeque};

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::problem::{HalfShape, LegKind};
use super::search::{Exhausted, cheapest};
use super::{Leg, NoRoute, Problem, Route, SearchLimit, bound};

/// The words that the search for a short rule's route may touch, without copies and again with them.
const BUDGET: usize = 20_000_000;

/// The best route: a plain one if there is any, and else one with copies. `effort` is a percentage of the budget.
///
/// The work that it takes is added to `work`.
pub fn solve(problem: &Problem, effort: usize, work: &mut usize) -> Result<Route, NoRoute> {
    let [unmade, unspent] = bound::unreachable(problem);
    if unmade.is_empty() && unspent.is_empty() {
        // Each turn of a search touches every variable, so a long rule is given more.
        let allowed = (BUDGET + 25 * problem.halves.len().min(2500).pow(2)) / 100 * effort;
        for copying in [false, true] {
            let mut budget = allowed;
            let found = search(problem, copying, &mut budget);
            *work += allowed - budget;
            match found {
                Ok(Some(route)) => return Ok(route),
                Ok(None) => {}
                Err(Exhausted::Memory) => return Err(NoRoute::TooHard(SearchLimit::Memory)),
                Err(Exhausted::Budget) if effort < 100 => return Err(NoRoute::TooHard(SearchLimit::Hurried)),
                Err(Exhausted::Budget) => return Err(NoRoute::TooHard(SearchLimit::Work(allowed))),
            }
        }
    }
    Err(NoRoute::Stranded { unmade, unspent })
}

fn search(problem: &Problem, copying: bool, budget: &mut usize) -> Result<Option<Route>, Exhausted> {
    // Variables that are only read are ignored at first. That is wrong only if one part holds a sub-term that has
    // such a variable while another part needs it, and then the merged legs are not a route.
    for ignored in [read_only(problem), vec![false; problem.variables]] {
        let mut solved = Vec::new();
        for halves in parts(problem, &ignored) {
            let Some(legs) = cheapest(&restrict(problem, &halves), copying, budget)? else { return Ok(None) };
            solved.push(legs.into_iter().map(|leg| renumber(leg, &halves)).collect());
        }
        if let Some(route) = problem.route(merge(solved), copying) {
            return Ok(Some(route));
        }
    }
    Ok(None)
}

/// The variables that stand on both sides of the head, and in all or none of the halves of each context.
fn read_only(problem: &Problem) -> Vec<bool> {
    let ends = [problem.state_at(0), problem.state_at(1)];
    let is_kept = |slot: usize| problem.private_contexts && ends.iter().all(|end| end[slot].is_known());
    let mut read_only: Vec<bool> = (0..problem.variables).map(is_kept).collect();
    let mut first_of_context = FxHashMap::default();
    for half in &problem.halves {
        let first: &HalfShape = first_of_context.entry(&half.context).or_insert(half);
        for (ours, theirs) in [(first, half), (half, first)] {
            let theirs: FxHashSet<&usize> = theirs.term.iter().collect();
            for &slot in ours.term.iter().filter(|slot| !theirs.contains(slot)) {
                read_only[slot] = false;
            }
        }
    }
    read_only
}

/// The halves, in groups that share no variable.
fn parts(problem: &Problem, ignored: &[bool]) -> impl Iterator<Item = Vec<usize>> {
    let count = problem.halves.len();
    let mut joined = UnionFind::new(count + problem.variables);
    for (index, half) in problem.halves.iter().enumerate() {
        for &slot in half.context.iter().chain(&half.term).filter(|&&slot| !ignored[slot]) {
            joined.union(index, count + slot);
        }
    }
    let mut groups = BTreeMap::<usize, Vec<usize>>::new();
    for half in 0..count {
        groups.entry(joined.find_mut(half)).or_default().push(half);
    }
    groups.into_values()
}

/// The problem that some halves pose by themselves, with variables numbered afresh.
fn restrict(problem: &Problem, halves: &[usize]) -> Problem {
    let mut numbers = FxHashMap::default();
    let mut renumbered = |slots: &[usize]| {
        let number = |&slot: &usize| {
            let next = numbers.len();
            *numbers.entry(slot).or_insert(next)
        };
        slots.iter().map(number).collect()
    };
    let shapes = halves.iter().map(|&half| &problem.halves[half]);
    let halves = shapes
        .map(|half| HalfShape { context: renumbered(&half.context), term: renumbered(&half.term), ..*half })
        .collect();
    let ends =
        problem.ends.each_ref().map(|slots| slots.iter().filter_map(|slot| numbers.get(slot).copied()).collect());
    Problem { variables: numbers.len(), ends, halves, private_contexts: problem.private_contexts }
}

/// A leg of a problem that has only some halves, as a leg of the whole.
pub fn renumber(leg: Leg, halves: &[usize]) -> Leg {
    let kind = if let LegKind::Run(other) = leg.kind { LegKind::Run(halves[other]) } else { leg.kind };
    Leg { half: halves[leg.half], kind }
}

/// The interleaving that comes first in source order.
fn merge(parts: Vec<VecDeque<Leg>>) -> Vec<Leg> {
    let mut waiting: BTreeMap<Leg, VecDeque<Leg>> =
        parts.into_iter().filter_map(|mut legs| Some((legs.pop_front()?, legs))).collect();
    let mut merged = Vec::new();
    while let Some((leg, mut rest)) = waiting.pop_first() {
        merged.push(leg);
        waiting.extend(rest.pop_front().map(|next| (next, rest)));
    }
    merged
}
