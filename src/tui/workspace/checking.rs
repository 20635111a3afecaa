//! Checking the program after each change.

use std::sync::Arc;

use super::Workspace;
use crate::alethe::driver::Checked;
use crate::alethe::machine::Executable;
use crate::base::reading::Unreadable;
use crate::debug::SharedProgram;
use crate::files::Disk;
use crate::ide::VariableColours;
use crate::tui::shell::{Event, Job};

/// The latest check, and the one under way.
#[derive(Default)]
pub(super) struct Checking {
    job: Job,
    /// Whether the text has changed since the job began.
    is_behind: bool,
    latest: Option<SharedProgram>,
    /// The last program that had no errors.
    last_good: Option<SharedProgram>,
    colours: VariableColours,
}

/// What a check gives.
struct Findings {
    program: SharedProgram,
    colours: VariableColours,
}

impl Workspace {
    /// The program as of the latest check, which may have errors.
    pub fn latest(&self) -> Option<&SharedProgram> {
        self.program.checking.latest.as_ref()
    }

    /// The same, for a command that cannot do without it.
    pub fn require_latest(&self) -> Result<SharedProgram, String> {
        self.latest().cloned().ok_or_else(|| "the program is still being checked".into())
    }

    /// The same, if it is in Alethe.
    pub fn checked(&self) -> Option<&Arc<Checked>> {
        self.latest()?.alethe()
    }

    /// Whether a check is under way.
    pub fn is_checking(&self) -> bool {
        self.program.checking.job.is_running()
    }

    /// Whether the latest check found errors.
    pub fn has_errors(&self) -> bool {
        self.latest().is_some_and(|program| !program.can_run())
    }

    /// The last program that had no errors.
    pub fn last_good(&self) -> Option<&SharedProgram> {
        self.program.checking.last_good.as_ref()
    }

    /// What the machine runs of that, if it is in Alethe.
    pub fn code(&self) -> Option<&Arc<Executable>> {
        self.last_good()?.alethe()?.code.as_ref()
    }

    /// Which variable has which colour.
    pub fn variable_colours(&self) -> &VariableColours {
        &self.program.checking.colours
    }

    /// Checks the program as it now stands. One check runs at a time, and the latest text is always checked last.
    pub(super) fn check(&mut self) {
        self.stop_typing();
        self.program.checking.is_behind = self.is_checking();
        if self.is_checking() {
            return;
        }
        let roots = self.program.roots.clone();
        let language = self.language();
        let disk = self.disk_as_edited();
        let palette_size = self.palette_size;
        self.program.checking.job = self.shell.start("the check", move |reporter| {
            let findings = language.load(&roots, &disk).map(|program| {
                let colours = VariableColours::choose(&program, palette_size);
                Findings { program, colours }
            });
            reporter.conclude(|workspace: &mut Workspace, _| workspace.finish_check(findings));
        });
    }

    /// The files, with each open document's text in place of its own.
    pub fn disk_as_edited(&self) -> Disk {
        let texts = self.program.documents.iter().filter_map(|document| {
            let file = document.file.as_ref().filter(|file| !file.is_undecodable)?;
            let counts = !file.is_missing || document.is_unsaved() || self.program.roots.contains(&file.path);
            counts.then(|| (file.identity.clone(), document.buffer().text().into()))
        });
        Disk { unsaved: texts.collect() }
    }

    fn finish_check(&mut self, findings: Result<Findings, Unreadable>) {
        match findings {
            Ok(findings) => self.take_findings(findings),
            Err(unreadable) => self.shell.complain(unreadable.to_string()),
        }
        if self.program.checking.is_behind {
            self.check();
        } else {
            self.start_typing();
        }
    }

    fn take_findings(&mut self, Findings { program, colours }: Findings) {
        let checking = &mut self.program.checking;
        if program.can_run() {
            checking.last_good = Some(program.clone());
        }
        checking.latest = Some(program);
        checking.colours = colours;
        self.program.results.mark_stale();
        self.watch_files();
        self.open_documents_left_unsaved();
        self.shell.emit(Event::Checked);
        self.run_saved_queries();
    }
}
