//! How often each rule is applied in a run.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Execution;
use super::motion::{GoOn, Horizon};
use crate::base::Span;

/// The rewrites so far, by the number that a machine has for their rule or permutation.
pub type RewriteCounts = FxHashMap<usize, Rewrites>;

/// In Σ, forwards is down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rewrites {
    pub forward: u64,
    pub backward: u64,
}

/// One row of a profile.
#[derive(Clone, Debug)]
pub struct RuleCount {
    /// Where the rule is written, unless that is in a typed query.
    pub span: Option<Span>,
    /// How it starts.
    pub head: String,
    pub rewrites: Rewrites,
    /// Those of each direction, with its arrow.
    pub by_direction: String,
}

impl Rewrites {
    pub fn total(self) -> u64 {
        self.forward + self.backward
    }
}

/// Counts the rewrites of a run within a reach, with the most used rules first. `None` if `go_on` says no.
pub fn profile(machine: &mut dyn Execution, reach: Horizon, go_on: GoOn) -> Option<Vec<RuleCount>> {
    let mut counts = RewriteCounts::default();
    while let Some(leg) = reach.next_leg(machine)
        && machine.count_rewrites(leg, &mut counts).is_ok()
    {
        if !go_on(machine) {
            return None;
        }
    }
    let mut rules = machine.rules_counted(&counts);
    rules.sort_by_key(|rule| Reverse(rule.rewrites.total()));
    Some(rules)
}
