//! What takes longer than a check, and so is worked out on another thread: isotypes, and the results of saved queries.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use crate::alethe::isotypes::{Isotypes, Purpose};
use crate::alethe::machine::{DEFAULT_MEMORY, background_memory};
use crate::base::Span;
use crate::debug::SharedProgram;
use crate::files;
use crate::ide::SavedResult;

/// Every query first gets this many steps, so that a long one does not keep the rest waiting.
const QUICK_STEPS: u64 = 50_000;

/// The steps after which a saved query is given up.
const STEP_LIMIT: u64 = 5_000_000;

/// Enough for the deepest nesting that the parser allows.
pub const STACK_BYTES: usize = 32 << 20;

/// What has been found out about one program so far. Dropping it stops the work.
#[derive(Default)]
pub struct Study {
    /// How far it has got.
    pub stage: Stage,
    /// Empty until they are known, and for a program that has none.
    pub isotypes: Isotypes,
    /// Those of the program's first file, by the span of their query.
    pub results: BTreeMap<Span, SavedResult>,
    /// What the thread has a [`CancelToken`] for.
    is_wanted: Arc<()>,
}

/// How far a study has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// It has not begun.
    #[default]
    Checked,
    /// It has found nothing yet.
    Begun,
    /// The isotypes are known.
    Typed,
    /// So are the results of the queries that end soon.
    QuickResults,
}

/// Word from a study's thread.
pub struct Finding {
    token: CancelToken,
    news: News,
}

enum News {
    Isotypes(Isotypes),
    Results(Vec<(Span, SavedResult)>),
}

/// A thread's claim on the study that it works for.
#[derive(Clone)]
struct CancelToken(Weak<()>);

impl CancelToken {
    fn is_valid(&self) -> bool {
        self.0.strong_count() > 0
    }
}

impl Study {
    /// Starts the work, unless that has been done.
    pub fn begin(&mut self, program: &SharedProgram, report: impl Fn(Finding) + Send + 'static) {
        if self.stage != Stage::Checked {
            return;
        }
        let program = program.clone();
        let token = CancelToken(Arc::downgrade(&self.is_wanted));
        let work = move || study(&program, &|| token.is_valid(), |news| report(Finding { token: token.clone(), news }));
        // With no thread to be had, nothing should wait for what it would find.
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
        self.stage = if thread.is_ok() { Stage::Begun } else { Stage::QuickResults };
    }

    /// Whether a finding is its own.
    pub fn owns(&self, finding: &Finding) -> bool {
        finding.token.0.ptr_eq(&Arc::downgrade(&self.is_wanted))
    }

    /// Takes in one of its own findings.
    pub fn take(&mut self, finding: Finding) {
        match finding.news {
            News::Isotypes(isotypes) => {
                self.isotypes = isotypes;
                self.stage = Stage::Typed;
            }
            News::Results(results) => {
                self.results.extend(results);
                self.stage = Stage::QuickResults;
            }
        }
    }
}

fn study(program: &SharedProgram, go_on: &dyn Fn() -> bool, report: impl Fn(News)) {
    report(News::Isotypes(program.alethe().map(|checked| checked.isotypes(Purpose::Own, go_on)).unwrap_or_default()));

    let run_options = files::run_options(background_memory(DEFAULT_MEMORY));
    let run = |query, last| crate::ide::run_saved(program, query, run_options, last, go_on);
    let queries = if program.can_run() { program.root_queries() } else { Vec::new() };
    let mut quick = Vec::new();
    let mut slow = Vec::new();
    for query in queries.into_iter().take_while(|_| go_on()) {
        match run(query, QUICK_STEPS) {
            result if result.unfinished => slow.push(query),
            result => quick.push((query, result)),
        }
    }
    report(News::Results(quick));
    for query in slow.into_iter().take_while(|_| go_on()) {
        report(News::Results(vec![(query, run(query, STEP_LIMIT))]));
    }
}
