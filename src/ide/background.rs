//! The background analysis: whatever takes longer than a check, and so is worked out while an editor goes on.
//!
//! It has no thread and no clock. An editor runs it where it likes, hears of each [`Discovery`] as it is made, and
//! cancels it when the text changes. Saved queries are run in two rounds, so that a long one keeps no other waiting.

use std::sync::Arc;

use super::{SavedResult, run_saved};
use crate::alethe::isotypes::{Isotypes, Purpose};
use crate::alethe::machine::RunOptions;
use crate::alethe::program::Program;
use crate::base::cancel::CancelToken;
use crate::base::{Diagnostic, Span};
use crate::debug::SharedProgram;

/// The steps that every query gets in the first round.
const QUICK_STEPS: u64 = 50_000;

/// Some work on one version of a program.
pub struct BackgroundAnalysis {
    pub program: SharedProgram,
    /// In the order in which they are done.
    pub tasks: Vec<AnalysisTask>,
}

pub enum AnalysisTask {
    /// The program must have been diagnosed, since what follows from its warnings is not reported again.
    Isotypes(Purpose),
    SavedQueries(SavedQueries),
}

pub struct SavedQueries {
    pub spans: Vec<Span>,
    pub run_options: RunOptions,
    /// Each is given up after the effort of this many steps.
    pub steps: u64,
}

pub enum Discovery {
    /// `None` for a program that has errors, or is in a language without isotypes.
    Isotypes(Option<Arc<TypedProgram>>),
    Result(Span, SavedResult),
    /// Every saved query that ends soon has been reported.
    QuickResultsDone,
}

/// One version of a program, with its isotypes.
pub struct TypedProgram {
    pub loaded: SharedProgram,
    pub program: Arc<Program>,
    pub isotypes: Isotypes,
    /// The program's own and those of its isotypes, in order.
    pub diagnostics: Vec<Diagnostic>,
}

impl BackgroundAnalysis {
    /// Does the tasks. Work that is cancelled is incomplete, so nothing is reported from then on.
    pub fn run(self, token: &CancelToken, report: &mut dyn FnMut(Discovery)) {
        let go_on = &|| !token.is_cancelled();
        let report = &mut |discovery| {
            if go_on() {
                report(discovery);
            }
        };
        for task in self.tasks.into_iter().take_while(|_| go_on()) {
            match task {
                AnalysisTask::Isotypes(purpose) => {
                    report(Discovery::Isotypes(TypedProgram::of(&self.program, purpose, go_on).map(Arc::new)));
                }
                AnalysisTask::SavedQueries(queries) => queries.run(&self.program, go_on, report),
            }
        }
    }
}

impl TypedProgram {
    /// `None` for a program that has no isotypes. Once `go_on` says no, the result is incomplete.
    pub fn of(loaded: &SharedProgram, purpose: Purpose, go_on: &dyn Fn() -> bool) -> Option<TypedProgram> {
        let checked = loaded.alethe().filter(|_| loaded.can_run())?;
        let isotypes = checked.isotypes(purpose, go_on);
        let diagnostics = checked.diagnostics_with(&isotypes);
        Some(TypedProgram { loaded: loaded.clone(), program: checked.program.clone(), isotypes, diagnostics })
    }
}

impl SavedQueries {
    fn run(self, program: &SharedProgram, go_on: &dyn Fn() -> bool, report: &mut dyn FnMut(Discovery)) {
        let run = |span, steps| run_saved(program, span, self.run_options, steps, go_on);
        let mut slow = Vec::new();
        for &span in self.spans.iter().take_while(|_| go_on()) {
            match run(span, self.steps.min(QUICK_STEPS)) {
                result if result.unfinished && self.steps > QUICK_STEPS => slow.push(span),
                result => report(Discovery::Result(span, result)),
            }
        }
        report(Discovery::QuickResultsDone);
        for span in slow.into_iter().take_while(|_| go_on()) {
            report(Discovery::Result(span, run(span, self.steps)));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::alethe::machine::Pace;
    use crate::debug::language::Language;
    use crate::files::{self, Disk};

    const PROGRAM: &str = "Z n + Z n;\n(S k) n + (S k) (S total):\n    k n + k total.\n\
        --? > 20000 0 + a b\n--? > 1 1 + a b\n--? > 900000 0 + a b\n";

    /// What is reported, if the work is cancelled once that many discoveries have been.
    fn discoveries(most: usize) -> Vec<String> {
        let path = Path::new("p.ale");
        let program = Language::Alethe.load(&[path.into()], &Disk::with_text(path, PROGRAM)).unwrap();
        let run_options = RunOptions { pace: Pace::NO_LEAPS, ..files::run_options(1 << 26) };
        let queries = SavedQueries { spans: program.root_queries(), run_options, steps: 100_000 };
        let tasks = vec![AnalysisTask::Isotypes(Purpose::Own), AnalysisTask::SavedQueries(queries)];
        let token = CancelToken::default();
        let mut heard = Vec::new();
        BackgroundAnalysis { program, tasks }.run(&token, &mut |discovery| {
            heard.push(match discovery {
                Discovery::Isotypes(typed) => format!("{} relation", typed.unwrap().isotypes.relations.len()),
                Discovery::Result(_, result) => result.summary,
                Discovery::QuickResultsDone => "quick ones done".into(),
            });
            if heard.len() == most {
                token.cancel();
            }
        });
        heard
    }

    #[test]
    fn a_long_query_waits_for_the_short_ones_and_is_given_up_at_its_budget() {
        assert_eq!(
            discoveries(usize::MAX),
            [
                "1 relation",
                "a = 1, b = 2",
                "quick ones done",
                "a = 20000, b = 20000",
                "still running after 100000 steps"
            ]
        );
    }

    #[test]
    fn nothing_is_reported_once_it_is_cancelled() {
        for most in 1..5 {
            assert_eq!(discoveries(most).len(), most);
        }
    }
}
