//! The other ways that a rule could have gone: by leaving its route at some state, or by doing without a sub-rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::problem::{KnowledgeState, LegKind};
use super::{Leg, Problem, Route, Score, split};

/// The words that the search for all of a rule's rivals may touch, which keeps it within a frame's time.
const BUDGET: usize = 3_000_000;

/// The most states that are tried for one rival.
const STATE_LIMIT: usize = 150;

/// A way of leaving the chosen route.
#[derive(Clone, Debug)]
pub struct Rival {
    /// How many of the chosen route's legs come before it.
    pub shared: usize,
    /// The leg by which it leaves.
    pub leg: Leg,
    /// The whole route, if one was found that goes that way.
    pub route: Option<Route>,
}

pub fn rivals(problem: &Problem, route: &Route) -> Vec<Rival> {
    let copying = route.score.copies > 0;
    let mut trunk = vec![problem.state_at(0)];
    for &leg in route.legs.iter().take(BUDGET / 4 / (problem.variables + 1)) {
        trunk.extend(problem.after(&trunk[trunk.len() - 1], Score::default(), leg, copying).map(|(state, _)| state));
    }
    let mut search = Detours { problem, route, trunk: &trunk, copying, budget: BUDGET };
    let mut rivals = Vec::new();
    for (shared, (state, &taken)) in trunk.iter().zip(&route.legs).enumerate() {
        let halves = |leg: Leg| leg.moves().map(|used| used.half);
        let undoes = |leg: Leg| shared > 0 && halves(leg).eq(halves(route.legs[shared - 1]).rev());
        // Without copies, undoing the last leg only goes back. With them it is how garbage is got rid of.
        for leg in search.legs(state).into_iter().filter(|&leg| leg != taken && (copying || !undoes(leg))).take(4) {
            let Some((next, _)) = problem.after(state, Score::default(), leg, copying) else { continue };
            if !trunk[..=shared].contains(&next) {
                rivals.push(Rival { shared, leg, route: search.complete(shared, leg, next) });
            }
        }
    }
    rivals.extend(without_each(problem, route));
    rivals
}

/// For each sub-rule of a route, the best route that does without it.
fn without_each(problem: &Problem, route: &Route) -> Vec<Rival> {
    let mut seen = FxHashSet::default();
    let contexts =
        route.legs.iter().map(|leg| &problem.halves[leg.half].context).filter(|&context| seen.insert(context));
    let without = |context: &Vec<usize>| {
        let kept: Vec<usize> =
            (0..problem.halves.len()).filter(|&half| problem.halves[half].context != *context).collect();
        let smaller =
            Problem { halves: kept.iter().map(|&half| problem.halves[half].clone()).collect(), ..problem.clone() };
        let legs = split::solve(&smaller, 2, &mut 0).ok()?.legs.into_iter().map(|leg| split::renumber(leg, &kept));
        let other = problem.route(legs.collect(), route.score.copies > 0)?;
        let shared = route.legs.iter().zip(&other.legs).take_while(|(ours, theirs)| ours == theirs).count();
        let leg = *other.legs.get(shared)?;
        (shared < route.legs.len()).then_some(Rival { shared, leg, route: Some(other) })
    };
    contexts.take(12).filter_map(without).collect()
}

/// A way off the chosen route that has yet to come back.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Detour {
    score: Score,
    legs: Vec<Leg>,
    /// The place of its last state among those of the search.
    state: usize,
}

struct Detours<'a> {
    problem: &'a Problem,
    route: &'a Route,
    trunk: &'a [KnowledgeState],
    copying: bool,
    budget: usize,
}

impl Detours<'_> {
    /// Any sub-term could be held, so holding is shown only where the chosen route holds too.
    fn legs(&mut self, state: &KnowledgeState) -> Vec<Leg> {
        let halves: Vec<usize> = (0..self.problem.halves.len()).take_while(|_| self.budget > 0).collect();
        let mut legs = self.problem.legs(state, &halves, self.copying);
        legs.retain(|leg| self.route.score.held > 0 || matches!(leg.kind, LegKind::Run(_)));
        let work = (legs.len() + 1) * (2 * halves.len() + self.problem.variables + 50);
        self.budget = self.budget.saturating_sub(work);
        if work > BUDGET { Vec::new() } else { legs }
    }

    /// The cheapest way on from a first leg to the end, or back onto a later part of the chosen route.
    fn complete(&mut self, shared: usize, first: Leg, state: KnowledgeState) -> Option<Route> {
        let goal = self.problem.state_at(1);
        let mut seen: FxHashSet<KnowledgeState> = self.trunk[..=shared].iter().cloned().collect();
        let mut states = vec![state];
        let mut open = BinaryHeap::from([Reverse(Detour { score: Score::default(), legs: vec![first], state: 0 })]);
        while seen.len() < shared + STATE_LIMIT
            && let Some(Reverse(Detour { score, legs, state })) = open.pop()
        {
            let state = std::mem::take(&mut states[state]);
            if !seen.insert(state.clone()) {
                continue;
            }
            let rejoins = self.trunk.iter().position(|other| *other == state);
            if let Some(from) = rejoins.or(Problem::arrival(&state, &goal).map(|_| self.route.legs.len())) {
                let whole = [&self.route.legs[..shared], &legs, &self.route.legs[from..]].concat();
                return self.problem.route(whole, self.copying);
            }
            for leg in self.legs(&state) {
                if let Some((next, score)) = self.problem.after(&state, score, leg, self.copying) {
                    let legs = [&legs[..], &[leg]].concat();
                    open.push(Reverse(Detour { score, legs, state: states.len() }));
                    states.push(next);
                }
            }
        }
        None
    }
}
