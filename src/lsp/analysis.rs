//! The background analysis of one check, on a thread of its own so that it never holds up a reply.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::alethe::isotypes::{Isotypes, Purpose};
use crate::alethe::machine::{DEFAULT_MEMORY, background_memory};
use crate::base::Span;
use crate::base::cancel::CancelToken;
use crate::debug::SharedProgram;
use crate::files;
use crate::ide::SavedResult;
use crate::ide::background::{AnalysisTask, BackgroundAnalysis, Discovery, SavedQueries, TypedProgram};

/// The steps after which a saved query is given up.
const STEP_LIMIT: u64 = 5_000_000;

/// Enough for the deepest nesting that the parser allows.
pub const STACK_BYTES: usize = 32 << 20;

/// What has been found out about one program so far. Dropping it stops the work.
#[derive(Default)]
pub struct AnalysisThread {
    pub stage: AnalysisStage,
    pub typed: Option<Arc<TypedProgram>>,
    /// Those of the program's first file, by the span of their query.
    pub results: BTreeMap<Span, SavedResult>,
    token: CancelToken,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum AnalysisStage {
    #[default]
    NotBegun,
    /// It has found nothing yet.
    Begun,
    /// The isotypes are known.
    Typed,
    /// So are the results of the queries that end soon.
    QuickResults,
}

/// Word from such a thread.
pub struct News {
    token: CancelToken,
    discoveries: Vec<Discovery>,
}

impl AnalysisThread {
    /// Starts the work, unless that has been done.
    pub fn begin(&mut self, program: &SharedProgram, report: impl Fn(News) + Send + 'static) {
        if self.stage != AnalysisStage::NotBegun {
            return;
        }
        let queries = SavedQueries {
            spans: if program.can_run() { program.root_queries() } else { Vec::new() },
            run_options: files::run_options(background_memory(DEFAULT_MEMORY)),
            steps: STEP_LIMIT,
        };
        let tasks = vec![AnalysisTask::Isotypes(Purpose::Own), AnalysisTask::SavedQueries(queries)];
        let analysis = BackgroundAnalysis { program: program.clone(), tasks };
        let token = self.token.clone();
        let work = move || {
            // All news makes the editor ask for its hints again, so the quick results go together.
            let mut held = Vec::new();
            let mut is_holding = true;
            analysis.run(&token, &mut |discovery| {
                is_holding &= !matches!(discovery, Discovery::QuickResultsDone);
                let is_held = is_holding && matches!(discovery, Discovery::Result(..));
                held.push(discovery);
                if !is_held {
                    report(News { token: token.clone(), discoveries: std::mem::take(&mut held) });
                }
            });
        };
        // With no thread to be had, nothing should wait for what it would find.
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
        self.stage = if thread.is_ok() { AnalysisStage::Begun } else { AnalysisStage::QuickResults };
    }

    pub fn isotypes(&self) -> Option<&Isotypes> {
        self.typed.as_ref().map(|typed| &typed.isotypes)
    }

    pub fn is_source_of(&self, news: &News) -> bool {
        news.token == self.token
    }

    pub fn take(&mut self, news: News) {
        for discovery in news.discoveries {
            match discovery {
                Discovery::Isotypes(typed) => {
                    self.typed = typed;
                    self.stage = AnalysisStage::Typed;
                }
                Discovery::Result(query, result) => {
                    self.results.insert(query, result);
                }
                Discovery::QuickResultsDone => self.stage = AnalysisStage::QuickResults,
            }
        }
    }
}

impl Drop for AnalysisThread {
    fn drop(&mut self) {
        self.token.cancel();
    }
}
