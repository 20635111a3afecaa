//! How a query ended.

use super::reversible::Reversible;
use crate::alethe::machine::travel::{Course, Progress};
use crate::alethe::machine::variables::Bindings;
use crate::alethe::machine::{Machine, Stop};
use crate::alethe::program::print;
use crate::alethe::program::query::Promise;
use crate::base::Direction;

/// How a query ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The machine could not go on.
    Stopped(Stop),
    /// The steps that were allowed have been taken.
    StepLimit,
    /// Brownian mode has taken this many ticks, which is all that were allowed.
    TickLimit(u64),
    /// The user asked it to stop.
    Interrupted,
}

/// An ending in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The run halted, and its result matches the query.
    Halted,
    /// The run halted, but its result does not match the query.
    Mismatch,
    /// The next step fails.
    Stalled,
    /// The run was stopped before it ended.
    Limit,
}

impl Status {
    /// The word that the command line uses.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Status::Halted => "halted",
            Status::Mismatch => "mismatch",
            Status::Stalled => "stalled",
            Status::Limit => "limit",
        }
    }

    /// What the comment after a saved query says should happen: `stalls`, `mismatch`, or else that it halts.
    pub(crate) fn promised_by(remark: &str) -> Status {
        match Promise::of(remark) {
            Some(Promise::Stalls) => Status::Stalled,
            Some(Promise::Mismatch) => Status::Mismatch,
            None => Status::Halted,
        }
    }
}

impl Ending {
    /// The status of a machine that has ended so.
    pub fn status(self, machine: &Machine) -> Status {
        self.status_given(|| machine.bindings().is_some())
    }

    /// The same, given a way to tell whether a result matches its query.
    pub fn status_given(self, matches: impl FnOnce() -> bool) -> Status {
        match self {
            Ending::Stopped(Stop::Halted) if matches() => Status::Halted,
            Ending::Stopped(Stop::Halted) => Status::Mismatch,
            Ending::Stopped(Stop::Stalled(_)) => Status::Stalled,
            _ => Status::Limit,
        }
    }
}

/// The effort between two chances to give up, which is a few milliseconds at most.
pub const STRIDE: u64 = 1 << 15;

/// How far forwards a run goes that may have no end.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// It goes to this step.
    pub step: u64,
    /// It goes further while its [effort](Machine::effort) is below this, as it is if it has leapt.
    pub effort: u64,
}

/// The next part of a run, which ends when either of its amounts is used up.
#[derive(Clone, Copy)]
pub struct Leg {
    /// The steps that are wanted.
    pub steps: u64,
    /// The effort that is allowed.
    pub effort: u64,
}

impl Reach {
    /// To a step, and no further.
    pub fn to_step(step: u64) -> Reach {
        Reach { step, effort: 0 }
    }

    /// As far as the effort of some steps will go.
    pub fn worth(steps: u64) -> Reach {
        Reach { step: steps, effort: steps }
    }

    /// What a machine is to do next, unless it has gone far enough.
    pub fn next_leg(self, machine: &impl Reversible) -> Option<Leg> {
        let leg = match self.effort.saturating_sub(machine.effort()) {
            0 => Leg { steps: self.step.saturating_sub(machine.steps()), effort: STRIDE },
            effort => Leg { steps: u64::MAX - machine.steps(), effort: effort.min(STRIDE) },
        };
        (leg.steps > 0).then_some(leg)
    }
}

/// Runs to step `last`, or as near as it can. `go_on` is asked every few milliseconds.
pub fn run<M: Reversible>(
    machine: &mut M,
    direction: Direction,
    last: u64,
    mut go_on: impl FnMut(&M) -> bool,
) -> Ending {
    if direction == Direction::Forward {
        return run_within(machine, Reach::to_step(last), go_on);
    }
    loop {
        match machine.travel(Course::new(direction, machine.steps().saturating_sub(last)), STRIDE) {
            Err(stop) => return Ending::Stopped(stop),
            Ok(Progress::Finished) if last == 0 => return Ending::Stopped(Stop::Start),
            Ok(Progress::Finished) => return Ending::StepLimit,
            Ok(_) if !go_on(machine) => return Ending::Interrupted,
            Ok(_) => {}
        }
    }
}

/// Runs forwards to the end, or to the end of a reach. `go_on` is asked every few milliseconds.
pub fn run_within<M: Reversible>(machine: &mut M, reach: Reach, mut go_on: impl FnMut(&M) -> bool) -> Ending {
    while let Some(leg) = reach.next_leg(machine) {
        match machine.travel(Course::new(Direction::Forward, leg.steps), leg.effort) {
            Err(stop) => return Ending::Stopped(stop),
            Ok(Progress::UnderWay) if !go_on(machine) => return Ending::Interrupted,
            Ok(_) => {}
        }
    }
    machine.obstacle().map_or(Ending::StepLimit, Ending::Stopped)
}

/// Bindings on one line, each folded to a share of `room`.
pub fn inline(bindings: &Bindings, room: usize) -> String {
    let share = (room / bindings.len().max(1)).max(12);
    let shown = bindings
        .iter()
        .map(|(name, &value)| format!("{name} = {}", print::fitted(value, print::Options::ITEM, share).text));
    shown.collect::<Vec<_>>().join(", ")
}

/// The result of a query in a few words.
pub fn summary(machine: &Machine, ending: Ending) -> String {
    match (ending.status(machine), machine.bindings(), machine.top()) {
        (Status::Halted, Some(bindings), _) if !bindings.is_empty() => inline(&bindings, 160),
        (Status::Halted, _, Some((term, _))) if machine.query().expected.is_none() => print::brief(term),
        (Status::Halted, ..) => "holds".into(),
        (Status::Mismatch, _, Some((term, _))) => format!("mismatch: {}", print::brief(term)),
        _ => unfinished(ending, machine.steps(), machine.memory_limit()),
    }
}

/// The same, for a run that has not halted.
pub fn unfinished(ending: Ending, steps: u64, memory_limit: usize) -> String {
    match ending {
        Ending::Stopped(Stop::Stalled(_)) => "stalls".into(),
        Ending::Stopped(Stop::Limit(limit)) => format!("after {steps} steps, reaches {}", limit.describe(memory_limit)),
        _ => format!("still running after {steps} steps"),
    }
}
