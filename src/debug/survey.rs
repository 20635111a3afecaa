//! Running a query to its end, for its result and its timeline.
//!
//! Only when the end is known can a run that leaps be cut into even stretches, so the query is run twice.

use super::Execution;
use super::frames::REACH;
use super::motion::{self, GoOn, Horizon};
use super::timeline::Timeline;
use crate::alethe::inspect::backtrace::{Backtrace, Effort};
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::{QueryVariables, Stop};
use crate::base::Status;

/// The characters that a value may take in a call of a backtrace.
pub(super) const BACKTRACE_ROOM: usize = 32;

pub struct RunResult {
    pub status: Status,
    /// In a few words.
    pub summary: String,
    /// That of a stall, with values from further back than a session looks.
    pub backtrace: Option<Backtrace>,
    /// The step at which it ends, or at which the survey did.
    pub steps: u64,
}

/// What the first run finds.
pub struct Survey {
    pub result: RunResult,
    /// What the query binds, if it has halted.
    pub variables: QueryVariables,
    pub second_run: SecondRun,
}

/// The run that records the timeline. It takes no memory until it begins.
pub struct SecondRun {
    start: Box<dyn Execution>,
    memory_limit: usize,
    last: u64,
}

impl Survey {
    /// Finds how a run ends, if it does within a reach.
    pub fn of(mut machine: Box<dyn Execution>, reach: Horizon, go_on: GoOn) -> Survey {
        machine.never_go_back();
        let ending = motion::run_within(&mut *machine, reach, go_on);
        let last = machine.steps();
        let status = machine.status(ending);
        let is_far = status == Status::Stalled && last > REACH && go_on(&*machine);
        let backtrace = if is_far { machine.backtrace(Effort { room: BACKTRACE_ROOM, reach: u64::MAX }) } else { None };
        let result = RunResult { status, summary: machine.summary(ending), backtrace, steps: last };
        let second_run = SecondRun { start: machine.restarted(0), memory_limit: machine.memory_limit(), last };
        let mut variables = QueryVariables::default();
        if ending == Ending::Stopped(Stop::Halted) {
            machine.bind_in(&mut variables);
        }
        Survey { result, variables, second_run }
    }
}

impl SecondRun {
    /// `None` if `go_on`, which is shown the timeline so far, says no.
    pub fn timeline(self, go_on: impl FnMut(&Timeline) -> bool) -> Option<Timeline> {
        let mut machine = self.start.restarted(self.memory_limit);
        machine.never_go_back();
        Timeline::of(&mut *machine, self.last, go_on)
    }
}
