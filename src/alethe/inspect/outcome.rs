//! How a query ended.

use crate::alethe::machine::variables::Bindings;
use crate::alethe::machine::{Machine, Stop};
use crate::alethe::program::print;
use crate::alethe::program::query::Promise;
use crate::base::{Direction, Status};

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

impl Status {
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

/// Runs forwards to step `last`, or as near as it can.
pub fn run(machine: &mut Machine, last: u64) -> Ending {
    let stop = machine.run(Direction::Forward, last.saturating_sub(machine.steps())).err();
    stop.or_else(|| machine.obstacle()).map_or(Ending::StepLimit, Ending::Stopped)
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
