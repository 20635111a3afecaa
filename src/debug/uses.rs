//! Each time that a run uses one rule or definition.

use super::motion::{GoOn, Horizon};
use super::traps::Pause;
use super::{Execution, ProgramLine};
use crate::alethe::machine::travel::{Course, Progress};
use crate::base::Direction;

#[derive(Clone, Debug, PartialEq)]
pub struct RuleUse {
    pub step: u64,
    /// The way it ran, and what it bound.
    pub details: String,
}

/// The first `most` uses, within a reach, of what a line is a part of. `None` if `go_on` says no.
pub fn uses(
    machine: &mut dyn Execution,
    line: ProgramLine,
    most: usize,
    reach: Horizon,
    go_on: GoOn,
) -> Option<Vec<RuleUse>> {
    let mut uses = Vec::new();
    let traps = &[Pause::Use(line)];
    while uses.len() < most
        && let Some(leg) = reach.next_leg(machine)
    {
        match machine.travel(Course { traps, ..Course::new(Direction::Forward, leg.steps) }, leg.effort) {
            Ok(Progress::Paused) => uses.push(RuleUse { step: machine.steps(), details: machine.latest_use()? }),
            Ok(Progress::Finished | Progress::UnderWay) => {}
            Err(_) => break,
        }
        if !go_on(machine) {
            return None;
        }
    }
    Some(uses)
}
