//! Whether a small rule has any route without copies.
//!
//! Copies are allowed only where there is none, and to show that, a search must visit every state that it can reach.
//! With no scores or ways to keep, a state is two words, and that visit is a hundred times cheaper.

use rustc_hash::FxHashSet;

use super::Problem;

/// The most states that are visited.
const STATE_LIMIT: usize = 400_000;

/// Sets with one bit for each member.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct KnowledgeState {
    /// The variables that have values.
    known: u64,
    /// The halves whose sub-terms are being held.
    spawned: u64,
}

/// `None` if the rule is too large to tell, or has sub-rules that are not relations.
pub fn has_route(problem: &Problem) -> Option<bool> {
    let partners = problem.partners().filter(|partners| partners.len() <= 64)?;
    let bits = problem.variable_bits()?;
    let set = |slots: &[usize]| slots.iter().fold(0, |set, &slot| set | bits[slot]);
    let terms: Vec<u64> = problem.halves.iter().map(|half| set(&half.term)).collect();
    let [start, goal] = [0, 1].map(|end| KnowledgeState { known: set(&problem.ends[end]), spawned: 0 });

    let mut seen = FxHashSet::from_iter([start]);
    let mut waiting = vec![start];
    while let Some(state) = waiting.pop() {
        if state == goal {
            return Some(true);
        }
        if seen.len() > STATE_LIMIT {
            return None;
        }
        for (half, &term) in terms.iter().enumerate() {
            if let Some(next) = state.after(term, 1 << half, 1 << partners[half])
                && seen.insert(next)
            {
                waiting.push(next);
            }
        }
    }
    Some(false)
}

impl KnowledgeState {
    /// The state after the one move that a half may be able to make: a collect if its partner is held, or else a spawn.
    fn after(self, term: u64, half: u64, partner: u64) -> Option<KnowledgeState> {
        if self.spawned & partner != 0 {
            let is_new = self.known & term == 0;
            is_new.then_some(KnowledgeState { known: self.known | term, spawned: self.spawned & !partner })
        } else {
            let is_ready = self.spawned & half == 0 && self.known & term == term;
            is_ready.then_some(KnowledgeState { known: self.known & !term, spawned: self.spawned | half })
        }
    }
}
