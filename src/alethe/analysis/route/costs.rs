//! The exact cost that is left, for a small rule that needs copies.
//!
//! With copies, cost is a smaller problem than the whole. A spawn may as well keep all that it takes, and holding a
//! sub-term never saves a move. So all that matters is which variables have ever been known, and which of them have
//! yet to be got rid of. Solving that leaves the search only the ties between the cheapest routes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::problem::LegKind;
use super::{Leg, Problem};

/// The most moves between situations that are worked out.
const MOVE_LIMIT: usize = 2_000_000;

/// Sets of variables, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Situation {
    /// Those that have been known.
    available: u64,
    /// Those that are known, and are not on the right side.
    unwanted: u64,
}

/// A way from one situation to another, each given by its place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Passage {
    to: u32,
    from: u32,
    /// The half that it spawns.
    half: u32,
}

/// The least cost from each situation to the right end.
pub struct Costs<'a> {
    problem: &'a Problem,
    partners: Vec<usize>,
    /// The variables of each half's term.
    terms: Vec<u64>,
    goal: u64,
    /// The left end.
    start: Situation,
    places: FxHashMap<Situation, u32>,
    /// By place, in half costs.
    remaining: Vec<Option<u64>>,
}

impl<'a> Costs<'a> {
    /// The costs, unless the rule is too large or has sub-rules that are not relations.
    pub fn of(problem: &'a Problem) -> Option<Self> {
        let partners = problem.partners()?;
        let bits = problem.variable_bits()?;
        let set = |slots: &[usize]| slots.iter().fold(0, |set, &slot| set | bits[slot]);
        let [known, goal] = [0, 1].map(|end| set(&problem.ends[end]));
        let terms = problem.halves.iter().map(|half| set(&half.term)).collect();
        let start = Situation { available: known, unwanted: known & !goal };
        let mut costs =
            Costs { problem, partners, terms, goal, start, places: FxHashMap::default(), remaining: Vec::new() };
        costs.solve()?;
        Some(costs)
    }

    /// The half costs of the cheapest routes, if there are any.
    pub fn least(&self) -> Option<u64> {
        self.remaining(self.start)
    }

    /// Keeps those of some choices by which a cheapest route can go on from its first legs.
    ///
    /// A held sub-term counts as collected, and paid for, at once.
    pub fn keep_cheapest(&self, legs: &[Leg], choices: &mut Vec<Leg>) {
        let spawns = legs.iter().filter(|leg| leg.kind != LegKind::Collect);
        let here = spawns.fold(self.start, |situation, leg| self.after_running(situation, leg.half));
        let least = self.remaining(here);
        let is_cheapest = |half: usize| {
            self.remaining(self.after_running(here, half)).is_some_and(|rest| Some(rest + self.price(half)) == least)
        };
        choices.retain(|leg| leg.kind == LegKind::Collect || is_cheapest(leg.half));
    }

    fn remaining(&self, situation: Situation) -> Option<u64> {
        self.remaining[*self.places.get(&situation)? as usize]
    }

    /// The half costs of spawning a half and collecting its partner.
    fn price(&self, half: usize) -> u64 {
        [half, self.partners[half]].iter().map(|&half| u64::from(self.problem.halves[half].cost)).sum()
    }

    fn after_running(&self, situation: Situation, half: usize) -> Situation {
        let yielded = self.terms[self.partners[half]];
        Situation {
            available: situation.available | yielded,
            unwanted: (situation.unwanted & !self.terms[half] | yielded) & !self.goal,
        }
    }

    /// Lists the situations that can be reached, then works back from those that are at the end.
    fn solve(&mut self) -> Option<()> {
        let mut situations = vec![self.start];
        self.places.insert(self.start, 0);
        let mut moves = Vec::new();
        for from in 0u32.. {
            let Some(&situation) = situations.get(from as usize) else { break };
            for half in (0..self.terms.len()).filter(|&half| self.terms[half] & !situation.available == 0) {
                let next = self.after_running(situation, half);
                let to = *self.places.entry(next).or_insert(situations.len() as u32);
                if to as usize == situations.len() {
                    situations.push(next);
                }
                moves.push(Passage { to, from, half: half as u32 });
            }
            if moves.len() > MOVE_LIMIT || situations.len() > MOVE_LIMIT / 8 {
                return None;
            }
        }
        moves.sort_unstable();

        self.remaining = vec![None; situations.len()];
        let is_end = |situation: &Situation| situation.unwanted == 0 && self.goal & !situation.available == 0;
        let ends = situations.iter().zip(0u32..).filter(|(situation, _)| is_end(situation));
        let mut open: BinaryHeap<_> = ends.map(|(_, place)| Reverse((0, place))).collect();
        while let Some(Reverse((cost, place))) = open.pop() {
            if self.remaining[place as usize].is_some() {
                continue;
            }
            self.remaining[place as usize] = Some(cost);
            let first = moves.partition_point(|passage| passage.to < place);
            for &Passage { from, half, .. } in moves[first..].iter().take_while(|passage| passage.to == place) {
                if self.remaining[from as usize].is_none() {
                    open.push(Reverse((cost + self.price(half as usize), from)));
                }
            }
        }
        Some(())
    }
}
