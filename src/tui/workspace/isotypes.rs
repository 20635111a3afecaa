//! Working out the isotypes once a check is done. Nothing waits for them.

use std::sync::Arc;

use super::Workspace;
use crate::alethe::isotypes::Purpose;
use crate::base::Diagnostic;
use crate::debug::SharedProgram;
use crate::ide::background::{AnalysisTask, BackgroundAnalysis, Discovery, TypedProgram};
use crate::tui::shell::Job;

/// The latest isotypes, and the job that works out the next.
#[derive(Default)]
pub(super) struct LatestIsotypes {
    job: Job,
    latest: Option<Arc<TypedProgram>>,
}

/// A diagnostic, with the version of the program that its places are in.
#[derive(Clone, Copy)]
pub struct PlacedDiagnostic<'a> {
    /// That version.
    pub program: &'a SharedProgram,
    pub diagnostic: &'a Diagnostic,
}

impl Workspace {
    /// The latest isotypes. They may be of an earlier version, so that they do not flicker while one types.
    pub fn typed(&self) -> Option<&Arc<TypedProgram>> {
        self.program.isotypes.latest.as_ref()
    }

    /// The isotypes of the text as it stands, for a command that cannot do with older ones.
    pub fn require_typed(&self) -> Result<Arc<TypedProgram>, String> {
        if !self.require_latest()?.language().dialect().has_analyses {
            return Err("only Alethe has isotypes".into());
        }
        if self.has_errors() {
            return Err(self.shell.with_keys("the program has errors, so it has no isotypes; {problems} lists them"));
        }
        let is_current = |typed: &&Arc<TypedProgram>| {
            !self.is_checking() && self.checked().is_some_and(|checked| Arc::ptr_eq(&checked.program, &typed.program))
        };
        self.typed().filter(is_current).cloned().ok_or_else(|| "the isotypes are still being worked out".into())
    }

    pub fn awaits_isotypes(&self) -> bool {
        self.program.isotypes.job.is_running()
    }

    /// The latest diagnostics; and unless there are errors, those of the latest isotypes.
    pub fn problems(&self) -> impl Iterator<Item = PlacedDiagnostic<'_>> {
        let diagnosed = self.diagnosed();
        let (of_check, of_isotypes) = match self.typed().filter(|_| !self.has_errors()) {
            Some(typed) if diagnosed.is_some_and(|program| program.is(&typed.loaded)) => {
                (None, Some(problems(&typed.loaded, &typed.diagnostics)))
            }
            // The places of two versions cannot be put in one order.
            older => (diagnosed, older.map(|typed| problems(&typed.loaded, &typed.isotypes.diagnostics))),
        };
        let of_check = of_check.map(|program| problems(program, program.diagnostics()));
        of_check.into_iter().chain(of_isotypes).flatten()
    }

    /// Stops working out the isotypes, and says whether that was going on.
    pub fn stop_isotypes(&mut self) -> bool {
        self.program.isotypes.job.cancel()
    }

    /// Works out the isotypes of the latest check, if it has no errors.
    pub(super) fn start_isotypes(&mut self) {
        let has_isotypes = |program: &&SharedProgram| program.can_run() && program.language().dialect().has_analyses;
        let Some(program) = self.latest().filter(has_isotypes).cloned() else { return };
        let analysis = BackgroundAnalysis { program, tasks: vec![AnalysisTask::Isotypes(Purpose::Workbench)] };
        self.program.isotypes.job = self.shell.start("the isotypes", move |reporter| {
            analysis.run(&reporter.cancel_token(), &mut |discovery| {
                if let Discovery::Isotypes(typed) = discovery {
                    reporter.conclude(|workspace: &mut Workspace, _| workspace.program.isotypes.latest = typed);
                }
            });
        });
    }
}

fn problems<'a>(
    program: &'a SharedProgram,
    diagnostics: &'a [Diagnostic],
) -> impl Iterator<Item = PlacedDiagnostic<'a>> {
    diagnostics.iter().map(move |diagnostic| PlacedDiagnostic { program, diagnostic })
}
