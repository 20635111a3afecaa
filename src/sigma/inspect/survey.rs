//! Questions about a whole run. Each is told the step reached every so often, and gives up if the answer is no.

use rustc_hash::FxHashMap;

use super::Uses;
use crate::base::Span;
use crate::sigma::program::code::print::{self, Options};
use crate::sigma::program::code::{PermutationId, Place};
use crate::sigma::{Direction, Machine};

/// The most steps taken between two chances to give up.
const STRIDE: u64 = 1 << 15;

/// How often a permutation is applied.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    /// Its declaration.
    pub span: Span,
    /// Its left side.
    pub left_side: Span,
    /// Rewrites down.
    pub down: u64,
    /// Rewrites up.
    pub up: u64,
}

/// One time that a definition is used.
#[derive(Clone, Debug, PartialEq)]
pub struct Use {
    /// The step.
    pub step: u64,
    /// The way it ran, unless it was unfolded.
    pub direction: Option<Direction>,
    /// What it bound.
    pub bindings: String,
}

/// Counts the rewrites of each permutation until step `last`.
pub fn profile(machine: &mut Machine, last: u64, mut go_on: impl FnMut(u64) -> bool) -> Option<Vec<Tally>> {
    let mut tallies = FxHashMap::<PermutationId, Tally>::default();
    let mut count = |machine: &Machine| {
        if let Some(applied) = machine.just_applied() {
            let permutation = machine.code().permutation(applied.permutation);
            let left_side = permutation.matched(Direction::Down).span(Place::WHOLE);
            let tally = tallies.entry(applied.permutation).or_insert(Tally {
                span: permutation.span,
                left_side,
                down: 0,
                up: 0,
            });
            *applied.direction.pick(&mut tally.down, &mut tally.up) += 1;
        }
        false
    };
    while machine.steps() < last && machine.run_forward(STRIDE.min(last - machine.steps()), &mut count).is_ok() {
        if !go_on(machine.steps()) {
            return None;
        }
    }
    Some(tallies.into_values().collect())
}

/// The first `most` of some uses before step `last`.
pub fn uses(
    machine: &mut Machine,
    wanted: &Uses,
    most: usize,
    last: u64,
    mut go_on: impl FnMut(u64) -> bool,
) -> Option<Vec<Use>> {
    let mut uses = Vec::new();
    while uses.len() < most && machine.steps() < last {
        match machine.run_forward(STRIDE.min(last - machine.steps()), |machine| wanted.include_latest(machine)) {
            Ok(true) => uses.push(latest_use(machine)),
            Ok(false) => {}
            Err(_) => break,
        }
        if !go_on(machine.steps()) {
            return None;
        }
    }
    Some(uses)
}

fn latest_use(machine: &Machine) -> Use {
    /// The characters that the values share.
    const ROOM: usize = 80;
    let Some(applied) = machine.just_applied() else {
        return Use { step: machine.steps(), direction: None, bindings: String::new() };
    };
    let variables = &machine.code().permutation(applied.permutation).variables;
    let share = (ROOM / variables.len()).max(12);
    let binding = |slot| {
        Some(format!("{} = {}", variables[slot], print::fitted(machine.just_bound(slot)?, Options::ITEM, share).text))
    };
    let bindings: Vec<String> = (1..variables.len()).take(ROOM).filter_map(binding).collect();
    Use { step: machine.steps(), direction: Some(applied.direction), bindings: bindings.join(", ") }
}
