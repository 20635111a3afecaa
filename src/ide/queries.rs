//! Saved queries with their results, and queries to start from.

use std::collections::BTreeSet;

use super::language_service;
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::{QueryVariables, RunOptions};
use crate::base::Span;
use crate::debug::SharedProgram;
use crate::debug::language::Language;
use crate::debug::motion::{self, Horizon};

/// How a saved query came out.
#[derive(Clone, Debug)]
pub struct SavedResult {
    /// Whether that is as its comment says.
    pub as_promised: bool,
    /// In a few words.
    pub summary: String,
    /// Whether it was still running when its steps ran out.
    pub unfinished: bool,
}

/// The query that a line of source saves, with any comment after it.
pub fn saved_query_in(line: &str, language: Language) -> Option<&str> {
    line.trim().strip_prefix(language.saved_query_sign()).map(str::trim_start)
}

/// Runs a saved query with the effort of some steps, for as long as `go_on` says.
pub fn run_saved(
    program: &SharedProgram,
    span: Span,
    run_options: RunOptions,
    steps: u64,
    go_on: &dyn Fn() -> bool,
) -> SavedResult {
    let mut machine = match program.start(program.sources(), span, &QueryVariables::default(), run_options) {
        Ok(machine) => machine,
        Err(error) => return SavedResult { as_promised: false, summary: error.message, unfinished: false },
    };
    machine.never_go_back();
    let ending = motion::run_within(&mut *machine, Horizon::worth(steps), &mut |_| go_on());
    SavedResult {
        as_promised: machine.is_as_promised(ending),
        summary: machine.summary(ending),
        unfinished: ending == Ending::StepLimit,
    }
}

/// Queries to fill in, one for each form in which the program's own files let a run start.
pub fn templates(program: &SharedProgram) -> Vec<String> {
    language_service(program).templates()
}

/// The names that a typed query may use.
pub fn query_names(program: &SharedProgram) -> BTreeSet<String> {
    language_service(program).query_names()
}
