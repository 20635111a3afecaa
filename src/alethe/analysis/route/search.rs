//! A* over states of knowledge.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::bound::{self, Duty};
use super::costs::Costs;
use super::position::PartialRoute;
use super::problem::{KnowledgeState, LEG_LIMIT};
use super::{Leg, Problem, Score, direct, plain};
use crate::base::memory;

/// The work after which a search starts again with the help of [`Costs`] or [`plain`], which take a while themselves.
const TRIAL: usize = 400_000;

/// The work between two looks at the memory that is left.
const MEMORY_STRIDE: usize = 4_000_000;

/// Why a search gave up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exhausted {
    /// It ran out of budget.
    Budget,
    /// The system has no more memory for it.
    Memory,
}

/// A partial route. Its order is the language's order of preference, with the bound in place of the score.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    bound: Score,
    legs: Vec<Leg>,
    arrived: bool,
}

/// The best way to a state so far.
struct Way {
    score: Score,
    legs: Vec<Leg>,
}

/// The best route, if there is one. `budget` counts the words that the search may touch.
pub fn cheapest(problem: &Problem, copying: bool, budget: &mut usize) -> Result<Option<Vec<Leg>>, Exhausted> {
    let Some(duties) = bound::duties(problem, copying) else { return Ok(None) };
    if let Some(legs) = direct::route(problem, &duties, copying) {
        return Ok(Some(legs));
    }
    let mut search = Search { problem, duties: &duties, copying, costs: None };
    if *budget > TRIAL {
        let mut trial = TRIAL;
        if let Ok(found) = search.run(&mut trial) {
            *budget -= TRIAL - trial;
            return Ok(found);
        }
        if copying {
            search.costs = Costs::of(problem);
        } else if plain::has_route(problem) == Some(false) {
            return Ok(None);
        }
    }
    search.run(budget)
}

struct Search<'a> {
    problem: &'a Problem,
    duties: &'a [Duty],
    copying: bool,
    costs: Option<Costs<'a>>,
}

impl Search<'_> {
    fn run(&self, budget: &mut usize) -> Result<Option<Vec<Leg>>, Exhausted> {
        let halves: Vec<usize> = (0..self.problem.halves.len()).collect();
        let mut best = FxHashMap::<KnowledgeState, Way>::default();
        let mut open =
            BinaryHeap::from([Reverse(Candidate { bound: Score::default(), legs: Vec::new(), arrived: false })]);
        let mut position = PartialRoute::start(self.problem, self.duties, self.copying);
        // The legs that lead to `position`, and how to take each back.
        let mut way = Vec::new();
        let mut way_back = Vec::new();

        while let Some(Reverse(Candidate { legs, arrived, .. })) = open.pop() {
            if arrived {
                return Ok(Some(legs));
            }
            let shared = way.iter().zip(&legs).take_while(|(ours, theirs)| ours == theirs).count();
            for taken in way_back.drain(shared..).rev() {
                position.take_back(taken);
            }
            way_back.extend(legs[shared..].iter().filter_map(|&leg| position.take(leg)));
            way.clone_from(&legs);

            // The bound depends on the way here, so a state may be reached again by a better way.
            let score = position.score;
            if best.get(&position.state).is_some_and(|known| (known.score, &known.legs) <= (score, &legs)) {
                continue;
            }
            if let Some(bound) = position.arrival() {
                open.push(Reverse(Candidate { bound, legs, arrived: true }));
                continue;
            }
            let mut choices = self.problem.legs(&position.state, &halves, self.copying);
            if let Some(costs) = &self.costs {
                costs.keep_cheapest(&legs, &mut choices);
            }
            let work = 2 * halves.len() + (choices.len() + 1) * (self.problem.variables + 2 * legs.len() + 40);
            spend(budget, if choices.len() < LEG_LIMIT { work } else { usize::MAX })?;
            for leg in choices {
                let Some(taken) = position.take(leg) else { continue };
                if best.get(&position.state).is_none_or(|known| known.score >= position.score) {
                    let legs = [&legs[..], &[leg]].concat();
                    open.push(Reverse(Candidate { bound: self.bound(&position), legs, arrived: false }));
                }
                position.take_back(taken);
            }
            best.insert(position.state.clone(), Way { score, legs });
        }
        Ok(None)
    }

    /// The least score of a route that goes on from a position.
    fn bound(&self, position: &PartialRoute) -> Score {
        let bound = position.bound();
        match self.costs.as_ref().and_then(Costs::least) {
            Some(half_costs) => bound.max(Score { half_costs, copies: position.score.copies, ..bound }),
            None => bound,
        }
    }
}

fn spend(budget: &mut usize, work: usize) -> Result<(), Exhausted> {
    let left = budget.checked_sub(work).ok_or(Exhausted::Budget)?;
    let is_due = left / MEMORY_STRIDE != *budget / MEMORY_STRIDE;
    *budget = left;
    if is_due && !memory::is_granted_on_top(work.saturating_mul(16)) { Err(Exhausted::Memory) } else { Ok(()) }
}
