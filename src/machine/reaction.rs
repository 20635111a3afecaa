//! One rule applied to parties of a soup, with its whole route run on the ordinary machine.

use std::sync::Arc;

use super::code::Procedure;
use super::state::State;
use super::{Code, Limit, Machine, Stop, Surroundings, compile};
use crate::program::{Direction, Party, Pattern, Query, SideId, Term};

/// A rule in one direction, ready to be applied in a soup.
pub struct Reaction {
    code: Arc<Code>,
    procedure: Arc<Procedure>,
    query: Arc<Query>,
    /// What it needs from the soup: the parties of its side, then those that its route takes.
    pub needs: Vec<Party>,
}

/// Why a reaction gave no products.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// Its route stalls, so it does not happen.
    Stalled,
    /// Its route took all the steps that it was allowed.
    Endless,
    /// Its route reached a limit of the machine.
    Limit(Limit),
}

impl Reaction {
    /// The reaction that starts from a side, unless its route would have to make up a context.
    pub fn new(code: &Arc<Code>, side: SideId) -> Option<Reaction> {
        let (procedure, needs) = compile::reaction(code, side)?;
        Some(Reaction { code: code.clone(), procedure: Arc::new(procedure), query: Arc::default(), needs })
    }

    /// Applies it to one party for each need. A party is the composite of its context and its term.
    pub fn apply<'a>(
        &self,
        parties: impl Iterator<Item = Term<'a>>,
        surroundings: Surroundings,
        steps: u64,
    ) -> Result<Vec<Pattern>, Failure> {
        let mut state = State::new(surroundings);
        let inputs: Vec<_> = parties.map(|party| state.heap.import(party)).collect();
        state.enter(super::code::QUERY, 0, self.procedure.slots);
        state.slots[self.procedure.slots - inputs.len()..].copy_from_slice(&inputs);
        let mut machine =
            Machine::with_state(self.code.clone(), self.query.clone(), self.procedure.clone(), state, surroundings);
        while !machine.state.frames.is_empty() {
            let left = steps.checked_sub(machine.steps()).filter(|&left| left > 0).ok_or(Failure::Endless)?;
            let stepped = if machine.depth() == 0 {
                machine.step(Direction::Forward)
            } else {
                machine.run_until(Direction::Forward, left, &[], 1).map(drop)
            };
            stepped
                .map_err(|stop| if let Stop::Limit(limit) = stop { Failure::Limit(limit) } else { Failure::Stalled })?;
        }
        Ok(machine.top().into_iter().flat_map(|(products, _)| products.items().skip(1)).map(Pattern::of).collect())
    }
}
