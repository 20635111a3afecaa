//! How a query ended.

use super::reversible::Reversible;
use crate::machine::session::Bindings;
use crate::machine::{Machine, Stop};
use crate::program::query::Promise;
use crate::program::{Direction, print};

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

/// Runs as far as it can, or to step `last` if going forwards. `go_on` is asked every few milliseconds.
pub fn run<M: Reversible>(
    machine: &mut M,
    direction: Direction,
    last: u64,
    mut go_on: impl FnMut(&M) -> bool,
) -> Ending {
    const STRIDE: u64 = 1 << 15;
    let left = |machine: &M| direction.pick(last.saturating_sub(machine.steps()), machine.steps().saturating_sub(last));
    loop {
        if let Err(stop) = machine.run(direction, left(machine).min(STRIDE)) {
            return Ending::Stopped(stop);
        }
        if left(machine) == 0 {
            let stop = match direction {
                Direction::Forward => machine.obstacle(),
                Direction::Backward => (last == 0).then_some(Stop::Start),
            };
            return stop.map_or(Ending::StepLimit, Ending::Stopped);
        }
        if !go_on(machine) {
            return Ending::Interrupted;
        }
    }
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
