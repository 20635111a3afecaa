//! Which rules a whole run applies.

use rustc_hash::FxHashMap;

use super::outcome::Reach;
use crate::alethe::machine::travel::{Course, Progress, Uses};
use crate::alethe::machine::{Machine, Trap};
use crate::alethe::program::RuleId;
use crate::base::Direction;

/// How often each rule is applied in a run.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// Rewrites from left to right, and from right to left.
    pub rewrites: FxHashMap<RuleId, [u64; 2]>,
}

impl Profile {
    /// Counts the rewrites of a run within a reach. `None` if `go_on` says no.
    pub fn of(machine: &mut Machine, reach: Reach, mut go_on: impl FnMut(&Machine) -> bool) -> Option<Profile> {
        let mut uses = Uses::default();
        while let Some(leg) = reach.next_leg(machine)
            && machine.travel_counting(leg.steps, leg.effort, &mut uses).is_ok()
        {
            if !go_on(machine) {
                return None;
            }
        }
        let mut profile = Profile::default();
        for (side, count) in uses.iter() {
            profile.rewrites.entry(side.rule()).or_default()[side.index()] = count;
        }
        Some(profile)
    }

    /// The rules with their counts, most used first.
    pub fn ranked(&self) -> Vec<(RuleId, [u64; 2])> {
        let mut rows: Vec<_> = self.rewrites.iter().map(|(&rule, &counts)| (rule, counts)).collect();
        rows.sort_by_key(|&(rule, [forward, backward])| (std::cmp::Reverse(forward + backward), rule));
        rows
    }
}

/// One time that a rule is matched.
#[derive(Clone, Debug)]
pub struct Use {
    /// The step that matched it.
    pub step: u64,
    /// The way it ran.
    pub direction: Direction,
    /// What it bound.
    pub bindings: String,
}

/// The first `most` uses of a rule within a reach. `None` if `go_on` says no.
pub fn uses(
    machine: &mut Machine,
    rule: RuleId,
    most: usize,
    reach: Reach,
    mut go_on: impl FnMut(&Machine) -> bool,
) -> Option<Vec<Use>> {
    let mut uses = Vec::new();
    let traps = &[Trap::Rule(rule)];
    while uses.len() < most
        && let Some(leg) = reach.next_leg(machine)
    {
        match machine.travel(Course { traps, ..Course::new(Direction::Forward, leg.steps) }, leg.effort) {
            Ok(Progress::Paused) => {
                let frame = machine.innermost()?;
                let bindings = super::outcome::inline(&frame.bindings(), 80);
                uses.push(Use { step: machine.steps(), direction: frame.side()?.direction(), bindings });
            }
            Ok(Progress::Finished | Progress::UnderWay) => {}
            Err(_) => break,
        }
        if !go_on(machine) {
            return None;
        }
    }
    Some(uses)
}
