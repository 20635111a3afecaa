//! A* over states of knowledge.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bound::{self, Duty};
use super::problem::State;
use super::{Leg, Problem, Score};

/// The search ran out of budget.
#[derive(Debug)]
pub struct OverBudget;

/// A partial route. Its order is the language's order of preference, with the bound in place of the score.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    bound: Score,
    legs: Vec<Leg>,
    arrived: bool,
    score: Score,
    /// Its state's place among those generated.
    state: usize,
}

/// The best route, if there is one. `budget` counts the words that the search may touch.
pub fn cheapest(problem: &Problem, copying: bool, budget: &mut usize) -> Result<Option<Vec<Leg>>, OverBudget> {
    let Some(duties) = bound::duties(problem, copying) else { return Ok(None) };
    let halves: Vec<usize> = (0..problem.halves.len()).collect();
    let goal = problem.state_at(1);
    let mut states = vec![Rc::new(problem.state_at(0))];
    let mut best = FxHashMap::<Rc<State>, (Score, Vec<Leg>)>::default();
    let (bound, score) = Default::default();
    let mut open = BinaryHeap::from([Reverse(Candidate { bound, legs: Vec::new(), arrived: false, score, state: 0 })]);

    while let Some(Reverse(candidate)) = open.pop() {
        let Candidate { legs, score, .. } = candidate;
        if candidate.arrived {
            return Ok(Some(legs));
        }
        let state = states[candidate.state].clone();
        // The bound depends on the way here, so a state may be reached again by a better way.
        if best.get(&state).is_some_and(|(known, way)| (known, way) <= (&score, &legs)) {
            continue;
        }
        if let Some(copies) = Problem::arrival(&state, &goal) {
            let score = Score { copies: score.copies + copies, ..score };
            open.push(Reverse(Candidate { bound: score, legs, arrived: true, score, state: 0 }));
            continue;
        }
        let mut tally = Tally::of(problem, &duties, &legs);
        let choices = problem.legs(&state, &halves, copying);
        let work = 2 * halves.len() + (choices.len() + 1) * (problem.variables + 2 * legs.len() + 40);
        *budget = budget.checked_sub(work).ok_or(OverBudget)?;
        for leg in choices {
            let Some((next, score)) = problem.after(&state, score, leg, copying) else { continue };
            if best.get(&next).is_some_and(|(known, _)| *known < score) {
                continue;
            }
            let (bound, legs) = (tally.bound_after(leg, score), [&legs[..], &[leg]].concat());
            open.push(Reverse(Candidate { bound, legs, arrived: false, score, state: states.len() }));
            states.push(Rc::new(next));
        }
        best.insert(state, (score, legs));
    }
    Ok(None)
}

/// How a partial route has used each half, and the least that is left to pay.
struct Tally<'a> {
    problem: &'a Problem,
    duties: &'a [Duty],
    /// For each half: its moves, and its spawns less its collects.
    used: Vec<(u32, i64)>,
    half_costs: u64,
    recursive: u64,
}

impl<'a> Tally<'a> {
    fn of(problem: &'a Problem, duties: &'a [Duty], legs: &[Leg]) -> Self {
        let mut tally = Tally { problem, duties, used: vec![(0, 0); duties.len()], half_costs: 0, recursive: 0 };
        for half in 0..duties.len() {
            let (half_costs, recursive) = tally.owed(half);
            tally.half_costs += half_costs;
            tally.recursive += recursive;
        }
        legs.iter().for_each(|&leg| tally.count(leg, 1));
        tally
    }

    fn owed(&self, half: usize) -> (u64, u64) {
        let moves = self.duties[half].remaining(self.used[half].0, self.used[half].1);
        (moves * u64::from(self.problem.halves[half].cost), moves * u64::from(self.problem.halves[half].recursive))
    }

    /// Counts a leg once more, or with `times` of -1 once less.
    fn count(&mut self, leg: Leg, times: i32) {
        for (half, spawns) in leg.moves() {
            let before = self.owed(half);
            let (uses, net) = self.used[half];
            self.used[half] = (uses.saturating_add_signed(times), net + i64::from(if spawns { times } else { -times }));
            let after = self.owed(half);
            self.half_costs = self.half_costs + after.0 - before.0;
            self.recursive = self.recursive + after.1 - before.1;
        }
    }

    fn bound_after(&mut self, leg: Leg, score: Score) -> Score {
        self.count(leg, 1);
        let (half_costs, recursive) = (score.half_costs + self.half_costs, score.recursive + self.recursive as u32);
        self.count(leg, -1);
        Score { half_costs, recursive, ..score }
    }
}
