//! Running the open query to its end in the background, for its timeline and result.

use super::Run;
use super::stepper::{BACKTRACE_ROOM, REACH, RunResult};
use crate::alethe::inspect::backtrace::{Backtrace, Effort};
use crate::alethe::inspect::outcome::{self, Ending, Reach, Status};
use crate::alethe::machine::{QueryVariables, Stop, background_memory};
use crate::base::wording::listed;
use crate::debug::language::AnyMachine;
use crate::debug::timeline::Timeline;

impl Run {
    /// Finds how the run ends, if it does within a reach, and then runs it again for its timeline. Only when the end
    /// is known can a run that leaps be cut into even stretches.
    pub(super) fn survey(&mut self, reach: Reach) {
        let Some(stepper) = &self.stepper else { return };
        let mut machine = stepper.start.restarted(background_memory(self.limits.max_memory));
        machine.never_go_back();
        self.survey_job = self.shell.start("the survey of the run", move |reporter| {
            let ending = outcome::run_within(&mut machine, reach, |_| reporter.is_wanted());
            let last = machine.steps();
            let status = machine.status(ending);
            let is_far = status == Status::Stalled && last > REACH && reporter.is_wanted();
            let backtrace = machine
                .alethe_mut()
                .filter(|_| is_far)
                .map(|machine| Backtrace::of(machine, Effort { room: BACKTRACE_ROOM, reach: u64::MAX }));
            let result = RunResult { status, summary: machine.summary(ending), backtrace, steps: last };
            let start = machine.restarted(0);
            let memory_limit = machine.memory_limit();
            let bound = variables_of(machine, ending);
            reporter.report(|run: &mut Run, _| run.take_result(result, bound));

            let mut machine = start.restarted(memory_limit);
            machine.never_go_back();
            let timeline = Timeline::of(&mut machine, last, |so_far| {
                if reporter.is_progress_due() {
                    let so_far = so_far.clone();
                    reporter.report(|run: &mut Run, _| run.extend_timeline(so_far));
                }
                reporter.is_wanted()
            });
            if let Some(timeline) = timeline {
                reporter.conclude(|run, _| run.extend_timeline(timeline));
            }
        });
    }

    fn take_result(&mut self, result: RunResult, bound: QueryVariables) {
        self.session.absorb(bound);
        if let Some(stepper) = &mut self.stepper {
            stepper.result = Some(result);
        }
    }

    fn extend_timeline(&mut self, so_far: Timeline) {
        if let Some(stepper) = self.stepper.as_mut().filter(|stepper| stepper.timeline.steps < so_far.steps) {
            stepper.timeline = so_far;
        }
    }

    /// Takes note that the stepper has reached the end of the run, which the survey may not have.
    pub(super) fn reached_end(&mut self, stop: Stop) {
        let Some(stepper) = self.stepper.as_ref().filter(|stepper| stepper.last_step().is_none()) else { return };
        if let Some(machine) = stepper.machine.alethe()
            && Ending::Stopped(stop).status(machine) == Status::Halted
        {
            let unbound = self.session.bind_copies(machine);
            if !unbound.is_empty() {
                let names = listed(unbound);
                self.shell.complain(format!("the memory limit has no room to keep {names} for later queries"));
            }
        }
        let steps = stepper.machine.steps();
        let is_cut_short = stepper.result.is_some() || !self.survey_job.is_running();
        if is_cut_short && steps > self.limits.survey_steps {
            self.survey(Reach::to_step(steps));
        }
    }
}

/// What a run binds, if it has halted.
fn variables_of(machine: AnyMachine, ending: Ending) -> QueryVariables {
    let mut bound = QueryVariables::default();
    if ending == Ending::Stopped(Stop::Halted) {
        machine.bind_in(&mut bound);
    }
    bound
}
