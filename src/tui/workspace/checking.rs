//! Checking the program after each change.
//!
//! A check reports twice: once the program is loaded, so that a query can open, and again with its diagnostics. Finding
//! the causes of warnings and trying their fixes can take a hundred times as long as loading.

use std::sync::{Arc, Mutex, PoisonError};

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
    /// Whether the job has reported the program, and is left with only its diagnostics to find.
    has_loaded: bool,
    /// Whether the text has changed since the job began to load it.
    is_behind: bool,
    latest: Option<SharedProgram>,
    /// The last program that had no errors.
    last_good: Option<SharedProgram>,
    /// The last program whose diagnostics are in, unless those are errors that have since been mended.
    diagnosed: Option<SharedProgram>,
    colours: VariableColours,
    /// Held by the one job that may diagnose. A diagnosis cannot be stopped, so quick typing would pile them up.
    turn_to_diagnose: Arc<Mutex<()>>,
}

/// What a check reports first.
struct Loaded {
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

    /// The program whose diagnostics are shown. Its warnings stay until the next are in, so that they do not flicker.
    pub(super) fn diagnosed(&self) -> Option<&SharedProgram> {
        self.program.checking.diagnosed.as_ref()
    }

    /// Whether the diagnostics of the latest program are in.
    pub fn is_diagnosed(&self) -> bool {
        self.latest().zip(self.diagnosed()).is_some_and(|(latest, diagnosed)| latest.is(diagnosed))
    }

    /// Whether a newer program than the latest is on its way.
    pub fn is_loading(&self) -> bool {
        self.is_checking() && !self.program.checking.has_loaded
    }

    /// While this is locked, no diagnostics come.
    #[cfg(test)]
    pub fn turn_to_diagnose(&self) -> Arc<Mutex<()>> {
        self.program.checking.turn_to_diagnose.clone()
    }

    /// Whether a program or its diagnostics are on their way.
    pub fn is_checking(&self) -> bool {
        self.program.checking.job.is_running()
    }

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

    pub fn variable_colours(&self) -> &VariableColours {
        &self.program.checking.colours
    }

    /// Checks the program as it now stands. One load runs at a time, and the latest text is always loaded last.
    pub(super) fn check(&mut self) {
        self.stop_isotypes();
        self.program.checking.is_behind = self.is_loading();
        if self.is_loading() {
            return;
        }
        let roots = self.program.roots.clone();
        let language = self.language();
        let disk = self.disk_as_edited();
        let palette_size = self.palette_size;
        let turn = self.program.checking.turn_to_diagnose.clone();
        self.program.checking.has_loaded = false;
        self.program.checking.job = self.shell.start("the check", move |reporter| {
            let program = match language.load_to_run(&roots, &disk) {
                Ok(program) => program,
                Err(unreadable) => {
                    return reporter.conclude(|workspace: &mut Workspace, _| workspace.fail_check(unreadable));
                }
            };
            let loaded = Loaded { program: program.clone(), colours: VariableColours::choose(&program, palette_size) };
            if !program.defers_diagnostics() {
                return reporter.conclude(|workspace, _| workspace.take_program(loaded));
            }
            reporter.report(|workspace, _| workspace.take_program(loaded));
            let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
            if reporter.is_wanted() {
                let diagnosed = program.diagnosed(&disk);
                reporter.conclude(|workspace, _| workspace.take_diagnostics(diagnosed));
            }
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

    fn fail_check(&mut self, unreadable: Unreadable) {
        self.shell.complain(unreadable.to_string());
        self.go_on_checking();
    }

    fn take_program(&mut self, Loaded { program, colours }: Loaded) {
        let checking = &mut self.program.checking;
        checking.has_loaded = true;
        if program.can_run() {
            checking.last_good = Some(program.clone());
        }
        if program.defers_diagnostics() {
            checking.diagnosed.take_if(|older| !older.can_run());
        } else {
            checking.diagnosed = Some(program.clone());
        }
        checking.latest = Some(program);
        checking.colours = colours;
        self.program.results.mark_stale();
        self.watch_files();
        self.open_documents_left_unsaved();
        self.shell.emit(Event::Checked);
        self.run_saved_queries();
        self.go_on_checking();
    }

    /// The program is the latest one still, so whatever runs in it goes on.
    fn take_diagnostics(&mut self, program: SharedProgram) {
        self.program.checking.diagnosed = Some(program.clone());
        self.program.checking.latest = Some(program);
        self.go_on_checking();
    }

    fn go_on_checking(&mut self) {
        if self.program.checking.is_behind {
            self.check();
        } else if self.is_diagnosed() {
            self.start_isotypes();
        }
    }
}
