//! Working out the isotypes once a check is done. Nothing waits for them.

use std::sync::Arc;

use super::Workspace;
use crate::alethe::isotypes::{Isotypes, Purpose};
use crate::alethe::program::Program;
use crate::base::Diagnostic;
use crate::debug::SharedProgram;
use crate::tui::shell::Job;

/// The latest isotypes, and the job that works out the next.
#[derive(Default)]
pub(super) struct Typing {
    job: Job,
    latest: Option<Arc<Typed>>,
}

/// The isotypes of one version of the program.
pub struct Typed {
    /// That version.
    pub program: Arc<Program>,
    /// Its isotypes.
    pub isotypes: Isotypes,
    /// The check that gave that version.
    checked: SharedProgram,
}

/// A diagnostic, with the version of the program that its places are in.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// That version.
    pub program: &'a SharedProgram,
    /// The diagnostic.
    pub diagnostic: &'a Diagnostic,
}

impl Workspace {
    /// The latest isotypes. They may be of an earlier version, so that they do not flicker while one types.
    pub fn typed(&self) -> Option<&Arc<Typed>> {
        self.program.typing.latest.as_ref()
    }

    /// The isotypes of the text as it stands, for a command that cannot do with older ones.
    pub fn require_typed(&self) -> Result<Arc<Typed>, String> {
        if self.require_latest()?.alethe().is_none() {
            return Err("only Alethe has isotypes".into());
        }
        if self.has_errors() {
            return Err(self.shell.with_keys("the program has errors, so it has no isotypes; {problems} lists them"));
        }
        let is_current = |typed: &&Arc<Typed>| {
            !self.is_checking() && self.checked().is_some_and(|checked| Arc::ptr_eq(&checked.program, &typed.program))
        };
        self.typed().filter(is_current).cloned().ok_or_else(|| "the isotypes are still being worked out".into())
    }

    /// Whether isotypes are on their way.
    pub fn is_typing(&self) -> bool {
        self.program.typing.job.is_running()
    }

    /// The diagnostics of the latest check; and unless it found errors, those of the latest isotypes.
    pub fn problems(&self) -> impl Iterator<Item = Problem<'_>> {
        let typed = self.typed().filter(|_| !self.has_errors());
        let checked = self.latest().into_iter().flat_map(|latest| problems(latest, latest.diagnostics()));
        let kept = checked.filter(move |found| typed.is_none_or(|typed| !typed.isotypes.restates(found.diagnostic)));
        kept.chain(typed.into_iter().flat_map(|typed| problems(&typed.checked, &typed.isotypes.diagnostics)))
    }

    /// Stops working out the isotypes, and says whether that was going on.
    pub fn stop_typing(&mut self) -> bool {
        self.program.typing.job.cancel()
    }

    /// Works out the isotypes of the latest check, if it has no errors.
    pub(super) fn start_typing(&mut self) {
        let Some(checked) = self.checked().filter(|checked| checked.code.is_some()).cloned() else { return };
        self.program.typing.job = self.shell.start("the isotypes", move |reporter| {
            let isotypes = checked.isotypes(Purpose::Workbench, &|| reporter.is_wanted());
            let typed = Arc::new(Typed { program: checked.program.clone(), isotypes, checked: Arc::new(checked) });
            reporter.conclude(|workspace: &mut Workspace, _| workspace.program.typing.latest = Some(typed));
        });
    }
}

fn problems<'a>(program: &'a SharedProgram, diagnostics: &'a [Diagnostic]) -> impl Iterator<Item = Problem<'a>> {
    diagnostics.iter().map(move |diagnostic| Problem { program, diagnostic })
}
