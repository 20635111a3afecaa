//! Running the open query to its end in the background, for its timeline and result.

use super::Run;
use super::stepper::{BACKTRACE_ROOM, REACH, RunResult};
use crate::debug::backtrace::{Backtrace, Effort};
use crate::debug::outcome::{Ending, Status};
use crate::debug::survey::Timeline;
use crate::machine::{Session, Stop, background_memory};
use crate::syntax::diagnostic::listed;

impl Run {
    /// Surveys the run up to a step.
    pub(super) fn survey(&mut self, last: u64) {
        let Some(stepper) = &self.stepper else { return };
        let mut machine = stepper.start.restarted(background_memory(self.limits.max_memory));
        machine.never_go_back();
        self.survey_job = self.shell.start("the survey of the run", move |reporter| {
            let mut timeline = Timeline::default();
            let ending = timeline.record(&mut machine, last, |so_far| {
                if reporter.is_progress_due() {
                    let so_far = so_far.clone();
                    reporter.report(|run: &mut Run, _| run.extend_timeline(so_far));
                }
                reporter.is_wanted()
            });
            let status = machine.status(ending);
            let is_far = status == Status::Stalled && machine.steps() > REACH && reporter.is_wanted();
            let backtrace = machine
                .alethe_mut()
                .filter(|_| is_far)
                .map(|machine| Backtrace::of(machine, Effort { room: BACKTRACE_ROOM, reach: u64::MAX }));
            let result = RunResult { status, summary: machine.summary(ending), backtrace };
            let mut bound = Session::default();
            if ending == Ending::Stopped(Stop::Halted) {
                machine.bind_in(&mut bound);
            }
            reporter.conclude(|run, _| run.finish_survey(timeline, result, bound));
        });
    }

    fn extend_timeline(&mut self, so_far: Timeline) {
        if let Some(stepper) = self.stepper.as_mut().filter(|stepper| stepper.timeline.steps < so_far.steps) {
            stepper.timeline = so_far;
        }
    }

    fn finish_survey(&mut self, timeline: Timeline, result: RunResult, bound: Session) {
        self.session.absorb(bound);
        if let Some(stepper) = &mut self.stepper {
            stepper.timeline = timeline;
            stepper.result = Some(result);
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
        if !self.survey_job.is_running() && steps > self.limits.survey_steps {
            self.survey(steps);
        }
    }
}
