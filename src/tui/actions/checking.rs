//! Checking the program after each change, and running its saved queries.

use std::collections::HashSet;
use std::sync::Arc;

use crate::check::Checked;
use crate::files::{self, Disk};
use crate::ide::{SavedResult, VariableColours, run_saved};
use crate::machine::{Code, Surroundings, background_memory};
use crate::program::imports::Unreadable;
use crate::syntax::Span;
use crate::tui::editor::document::key_of;
use crate::tui::jobs::Job;
use crate::tui::workbench::Workbench;

/// How a saved query came out.
pub struct ShownResult {
    /// The result.
    pub result: SavedResult,
    /// Whether it is from an earlier program.
    pub stale: bool,
}

impl Workbench {
    /// Checks the program as it now stands. One check runs at a time, and the latest text is always checked last.
    pub fn check(&mut self) {
        self.check_again = self.jobs.is_running(Job::Check);
        if self.check_again {
            return;
        }
        let texts = self.documents.iter().filter_map(|document| {
            let file = document.file.as_ref().filter(|file| !file.undecodable)?;
            (!file.missing || document.is_unsaved() || self.roots.contains(&file.path))
                .then(|| (file.identity.clone(), document.buffer.text().into()))
        });
        let (roots, disk) = (self.roots.clone(), Disk { unsaved: texts.collect() });
        let palette = self.theme.variable_count();
        self.jobs.start(Job::Check, move |reporter| {
            let loaded = Checked::load(&roots, &disk)
                .map(|checked| (VariableColours::choose(&checked.program, palette), Arc::new(checked)));
            reporter.report(|workbench| workbench.take_check(loaded));
        });
    }

    fn take_check(&mut self, loaded: Result<(VariableColours, Arc<Checked>), Unreadable>) {
        self.jobs.cancel(Job::Check);
        match loaded {
            Err(unreadable) => self.complain(unreadable.to_string()),
            Ok((colours, checked)) => {
                self.variable_colours = colours;
                self.checked = Some(checked.clone());
                self.last_good = checked.code.clone().or(self.last_good.take());
                self.results.values_mut().for_each(|result| result.stale = true);
                self.watch_files();
                self.open_documents_left_unsaved();
                if checked.code.is_some() {
                    self.attempt(Workbench::reopen_query);
                }
                self.run_saved_queries();
            }
        }
        if self.check_again {
            self.check();
        }
    }

    /// Watches every file that the program or the editor depends on.
    pub fn watch_files(&self) {
        let loaded = self.checked.iter().flat_map(|checked| checked.program.paths.iter());
        let open = self.documents.iter().filter_map(|document| Some(&document.file.as_ref()?.path));
        self.watcher.watch(loaded.chain(open).cloned().collect());
    }

    /// The last program that had no errors.
    pub fn code(&self) -> Option<Arc<Code>> {
        self.last_good.clone()
    }

    /// Whether the stepper has an older program than the text.
    pub fn is_stale(&self) -> bool {
        self.stepper
            .as_ref()
            .zip(self.checked.as_ref())
            .is_some_and(|(stepper, checked)| !Arc::ptr_eq(&stepper.machine.code().program, &checked.program))
    }

    /// What a run takes from outside.
    pub fn surroundings(&self) -> Surroundings {
        Surroundings { seed: self.seed, ..files::surroundings(self.settings.max_memory) }
    }

    /// Works out the results of the saved queries in every open document.
    pub fn run_saved_queries(&mut self) {
        self.jobs.cancel(Job::SavedQueries);
        let Some(code) = self.checked.as_ref().and_then(|checked| checked.code.clone()) else { return };
        let sources = &code.program.sources;
        let is_open = |span: &Span| self.documents.iter().any(|document| document.key() == key_of(&sources[span.file]));
        let mut spans: Vec<Span> = code.program.saved_queries.iter().copied().filter(is_open).collect();
        let texts: HashSet<&str> = spans.iter().map(|&span| sources.text(span)).collect();
        self.results.retain(|text, _| texts.contains(text.as_str()));
        spans.retain(|&span| self.results.get(sources.text(span)).is_none_or(|result| result.stale));
        let (budget, surroundings) = (
            self.settings.saved_query_steps,
            Surroundings { memory_limit: background_memory(self.settings.max_memory), ..self.surroundings() },
        );
        self.jobs.start(Job::SavedQueries, move |reporter| {
            // Quick ones first, so that a long one does not keep the rest waiting.
            for last in [budget.min(50_000), budget] {
                let mut finished = Vec::new();
                spans.retain(|&span| {
                    let result = reporter
                        .is_wanted()
                        .then(|| run_saved(&code, span, surroundings, last, || reporter.is_wanted()));
                    let Some(result) = result.filter(|result| !result.unfinished || last == budget) else {
                        return true;
                    };
                    finished.push((code.program.sources.text(span).to_owned(), ShownResult { result, stale: false }));
                    reporter.progress(|| {
                        let finished = std::mem::take(&mut finished);
                        |workbench: &mut Workbench| workbench.results.extend(finished)
                    });
                    false
                });
                reporter.report(|workbench| workbench.results.extend(finished));
            }
        });
    }
}
