//! What there is to see around one state. The machine looks by stepping there and back.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::machine::Machine;
use crate::program::print::{self, Options, Printed};
use crate::program::{Direction, Term};

/// The latest term before the present state, if one is near.
pub fn previous_term<T>(machine: &mut Machine, print: impl FnOnce(Term) -> T) -> Option<T> {
    const REACH: usize = 16;
    let here = machine.steps();
    let found = (0..REACH)
        .map_while(|_| machine.step(Direction::Backward).ok().map(|()| machine.top().is_some()))
        .any(|found| found);
    let printed = machine.top().filter(|_| found).map(|(term, _)| print(term));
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

/// The smallest stretches of `now` that differ from `before`.
pub fn changes(before: &Printed, now: &Printed) -> Vec<Range<usize>> {
    const PART_LIMIT: usize = 20_000;
    if before.parts.is_empty() || now.parts.is_empty() || before.parts.len().max(now.parts.len()) > PART_LIMIT {
        return Vec::new();
    }
    let children = |printed: &Printed| {
        let mut children = vec![Vec::new(); printed.parts.len()];
        for (index, part) in printed.parts.iter().enumerate() {
            part.parent.inspect(|&(parent, _)| children[parent].push(index));
        }
        children
    };
    let (old_children, new_children) = (children(before), children(now));
    let (mut changes, mut waiting) = (Vec::new(), vec![(0, 0)]);
    while let Some((old, new)) = waiting.pop() {
        let range = now.parts[new].range.clone();
        if before.text[before.parts[old].range.clone()] == now.text[range.clone()] {
            continue;
        }
        if new_children[new].is_empty() || old_children[old].len() != new_children[new].len() {
            changes.push(range);
        } else {
            waiting.extend(old_children[old].iter().copied().zip(new_children[new].iter().copied()));
        }
    }
    changes
}
