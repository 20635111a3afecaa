//! What there is to see around one state. The machine looks by stepping there and back.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::alethe::machine::Machine;
use crate::alethe::program::Term;
use crate::alethe::program::print::{self, Options};
use crate::base::Direction;

/// The latest term before the present state, if one is near.
pub fn previous_term<T>(machine: &mut Machine, print: impl FnOnce(Term) -> T) -> Option<T> {
    const REACH: usize = 16;
    let here = machine.steps();
    let mut printed = None;
    for _ in 0..REACH {
        if machine.step(Direction::Backward).is_err() {
            break;
        }
        if let Some((term, _)) = machine.top() {
            printed = Some(print(term));
            break;
        }
    }
    let _ = machine.run(Direction::Forward, here - machine.steps());
    printed
}

/// The term that each frame among some depths matched, for those that did so within the last `reach` steps.
///
/// A frame inside a rule has taken its term apart, so the term has to be computed.
pub fn matched_terms(machine: &mut Machine, depths: Range<usize>, room: usize, reach: u64) -> BTreeMap<usize, String> {
    let here = machine.steps();
    let mut terms = BTreeMap::new();
    // Frames at this depth and above are done with: any found there from now on are earlier ones.
    let mut ceiling = machine.depth() + usize::from(machine.top().is_none());
    while ceiling > depths.start && here - machine.steps() < reach {
        let budget = reach - (here - machine.steps());
        let paused = if machine.depth() >= ceiling {
            machine.run_until(Direction::Backward, budget, &[], ceiling)
        } else {
            machine.run_until(Direction::Backward, 1, &[], 0)
        };
        if paused.is_err() {
            break;
        }
        if let Some((term, _)) = machine.top().filter(|_| machine.depth() < ceiling) {
            ceiling = machine.depth();
            if depths.contains(&ceiling) {
                terms.insert(ceiling, print::fitted(term, Options::WHOLE, room).text);
            }
        }
    }
    let _ = machine.run(Direction::Forward, here - machine.steps());
    terms
}
