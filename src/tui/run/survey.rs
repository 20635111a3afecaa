//! Running the open query to its end in the background, for its timeline and result.

use super::OpenQuery;
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::{QueryVariables, Stop, background_memory};
use crate::base::Status;
use crate::base::wording::listed;
use crate::debug::motion::Horizon;
use crate::debug::survey::{RunResult, Survey};
use crate::debug::timeline::Timeline;

impl OpenQuery {
    /// Finds how the run ends, if it does within a reach, and then its timeline.
    pub(super) fn survey(&mut self, reach: Horizon) {
        let Some(session) = &self.session else { return };
        let machine = session.restarted(background_memory(self.limits.max_memory));
        self.survey_job = self.shell.start("the survey of the run", move |reporter| {
            let Survey { result, variables, second_run } = Survey::of(machine, reach, &mut |_| reporter.is_wanted());
            reporter.report(|run: &mut OpenQuery, _| run.take_result(result, variables));
            let timeline = second_run.timeline(|so_far| {
                if reporter.is_progress_due() {
                    let so_far = so_far.clone();
                    reporter.report(|run: &mut OpenQuery, _| run.extend_timeline(so_far));
                }
                reporter.is_wanted()
            });
            if let Some(timeline) = timeline {
                reporter.conclude(|run, _| run.extend_timeline(timeline));
            }
        });
    }

    fn take_result(&mut self, result: RunResult, bound: QueryVariables) {
        self.variables.absorb(bound);
        if let Some(session) = &mut self.session {
            session.result = Some(result);
        }
    }

    fn extend_timeline(&mut self, so_far: Timeline) {
        if let Some(session) = self.session.as_mut().filter(|session| session.timeline.steps < so_far.steps) {
            session.timeline = so_far;
        }
    }

    /// Takes note that the stepper has reached the end of the run, which the survey may not have.
    pub(super) fn reached_end(&mut self, stop: Stop) {
        let Some(session) = self.session.as_ref().filter(|session| session.last_step().is_none()) else { return };
        if let Some(machine) = session.machine().alethe()
            && Ending::Stopped(stop).status(machine) == Status::Halted
        {
            let unbound = self.variables.bind_copies(machine);
            if !unbound.is_empty() {
                let names = listed(unbound);
                self.shell.complain(format!("the memory limit has no room to keep {names} for later queries"));
            }
        }
        let steps = session.machine().steps();
        let is_cut_short = session.result.is_some() || !self.survey_job.is_running();
        if is_cut_short && steps > self.limits.survey_steps {
            self.survey(Horizon::to_step(steps));
        }
    }
}
