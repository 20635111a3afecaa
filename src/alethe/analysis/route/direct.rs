//! The route that needs no search.
//!
//! Most rules can meet their bound. Then the first leg in source order that keeps to the bound can be taken each time:
//! no route scores less, and none that scores the same comes earlier. This takes time in step with the rule's length.

use std::collections::BTreeSet;

use super::bound::Duty;
use super::position::{PartialRoute, Touched};
use super::problem::{HalfShape, Knowledge, LegKind};
use super::{Leg, Problem};

/// The best route, if it can be found without a wrong turn.
pub fn route(problem: &Problem, duties: &[Duty], copying: bool) -> Option<Vec<Leg>> {
    let mut position = PartialRoute::start(problem, duties, copying);
    let target = position.bound();
    let users = problem.users();
    let groups = problem.by_context(0..duties.len());
    let is_missing = |knowledge: Knowledge| knowledge == Knowledge::Unknown;
    // For each half, how many variables of its term have no value.
    let count_missing = |half: &HalfShape| half.term.iter().filter(|&&slot| is_missing(position.state[slot])).count();
    let mut missing: Vec<usize> = problem.halves.iter().map(count_missing).collect();
    let is_ready = |position: &PartialRoute, missing: &[usize], half: usize| {
        let debt = position.debt(half);
        missing[half] == 0 && debt.spawns + debt.either > 0
    };
    let mut ready: BTreeSet<usize> = (0..duties.len()).filter(|&half| is_ready(&position, &missing, half)).collect();
    // Halves that are ready but in the way would be tried again at every turn.
    let mut tries = 100_000 + 16 * duties.len();
    let mut legs = Vec::new();
    while position.score.half_costs < target.half_costs {
        let mut choices = ready.iter().flat_map(|&half| {
            let partners = groups[&problem.halves[half].context[..]].iter().filter(move |&&other| other != half);
            partners.map(move |&other| Leg { half, kind: LegKind::Run(other) })
        });
        let taken = loop {
            let leg = choices.next()?;
            tries = tries.checked_sub(1)?;
            match position.take(leg) {
                Some(taken) if position.bound() <= target => break taken,
                Some(taken) => position.take_back(taken),
                None => {}
            }
        };
        legs.push(taken.leg);

        let mut affected: Vec<usize> = taken.leg.moves().map(|used| used.half).collect();
        let mut earlier = taken.earlier;
        earlier.sort_by_key(|touched| touched.slot);
        earlier.dedup_by_key(|touched| touched.slot);
        for Touched { slot, before } in earlier {
            if is_missing(before) != is_missing(position.state[slot]) {
                for &half in &users[slot] {
                    missing[half] = if is_missing(before) { missing[half] - 1 } else { missing[half] + 1 };
                    affected.push(half);
                }
            }
        }
        for half in affected {
            if is_ready(&position, &missing, half) {
                ready.insert(half);
            } else {
                ready.remove(&half);
            }
        }
    }
    (position.arrival() == Some(target)).then_some(legs)
}
