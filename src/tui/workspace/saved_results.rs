//! The results that stand beside saved queries.

use std::collections::{HashMap, HashSet};

use super::{Workspace, key_of};
use crate::alethe::machine::{RunOptions, background_memory};
use crate::base::Span;
use crate::ide::SavedResult;
use crate::ide::background::{AnalysisTask, BackgroundAnalysis, Discovery, SavedQueries};
use crate::tui::shell::{Job, Reporter};

/// The results so far, and the job that works out the rest.
#[derive(Default)]
pub(super) struct SavedResults {
    by_text: HashMap<String, ShownResult>,
    job: Job,
}

/// How a saved query came out.
pub struct ShownResult {
    pub result: SavedResult,
    /// Whether it is from an earlier program.
    pub is_stale: bool,
}

impl SavedResults {
    pub(super) fn mark_stale(&mut self) {
        for result in self.by_text.values_mut() {
            result.is_stale = true;
        }
    }
}

impl Workspace {
    /// How the saved query with a text came out.
    pub fn result_of(&self, query: &str) -> Option<&ShownResult> {
        self.program.results.by_text.get(query)
    }

    /// Stops running the saved queries, and says whether any was running.
    pub fn stop_saved_queries(&mut self) -> bool {
        self.program.results.job.cancel()
    }

    /// Works out the results of the saved queries in every open document.
    pub(super) fn run_saved_queries(&mut self) {
        self.stop_saved_queries();
        let Some(program) = self.latest().filter(|program| program.can_run()).cloned() else { return };
        let sources = program.sources();
        let is_open = |span: &Span| self.find(&key_of(&sources[span.file])).is_some();
        let mut waiting: Vec<Span> = program.saved_queries().iter().copied().filter(is_open).collect();
        let texts: HashSet<&str> = waiting.iter().map(|&span| sources.text(span)).collect();
        self.program.results.by_text.retain(|text, _| texts.contains(text.as_str()));
        waiting.retain(|&span| self.result_of(sources.text(span)).is_none_or(|result| result.is_stale));

        let memory_limit = background_memory(self.settings.max_memory);
        let run_options = RunOptions { memory_limit, ..self.run_options() };
        let queries = SavedQueries { spans: waiting, run_options, steps: self.settings.saved_query_steps };
        let analysis =
            BackgroundAnalysis { program: program.clone(), tasks: vec![AnalysisTask::SavedQueries(queries)] };
        self.program.results.job = self.shell.start("the saved queries", move |reporter| {
            let mut finished = HashMap::new();
            analysis.run(&reporter.cancel_token(), &mut |discovery| {
                if let Discovery::Result(span, result) = discovery {
                    finished.insert(program.sources().text(span).to_owned(), ShownResult { result, is_stale: false });
                    if !reporter.is_progress_due() {
                        return;
                    }
                }
                report(reporter, std::mem::take(&mut finished));
            });
            report(reporter, finished);
        });
    }
}

fn report(reporter: &Reporter<Workspace>, finished: HashMap<String, ShownResult>) {
    reporter.report(|workspace, _| workspace.program.results.by_text.extend(finished));
}
