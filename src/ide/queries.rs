//! Saved queries with their results, and queries to start from.

use std::collections::BTreeSet;

use super::{alethe, sigma};
use crate::alethe::inspect::outcome::{self, Ending, Reach, Status};
use crate::alethe::machine::{QueryVariables, RunOptions};
use crate::base::Span;
use crate::debug::language::{AnyProgram, Language};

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

/// Whether a typed line is a query.
pub fn is_query(line: &str) -> bool {
    line.trim_start().starts_with(['>', '<', '|'])
}

/// The query that a line of source saves, with any comment after it.
pub fn saved_query_in(line: &str, language: Language) -> Option<&str> {
    line.trim().strip_prefix(language.saved_query_sign()).map(str::trim_start)
}

/// Runs a saved query with the effort of some steps, for as long as `go_on` says.
pub fn run_saved(
    program: &AnyProgram,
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
    let ending = outcome::run_within(&mut machine, Reach::worth(steps), |_| go_on());
    SavedResult {
        as_promised: machine.status(ending) == Status::promised_by(machine.remark()),
        summary: machine.summary(ending),
        unfinished: ending == Ending::StepLimit,
    }
}

/// Queries to fill in, one for each form in which the program's own files let a run start.
pub fn templates(program: &AnyProgram) -> Vec<String> {
    match program {
        AnyProgram::Alethe(checked) => alethe::templates(&checked.program),
        AnyProgram::Sigma(program) => sigma::templates(program),
    }
}

/// The names that a typed query may use.
pub fn query_names(program: &AnyProgram) -> BTreeSet<String> {
    match program {
        AnyProgram::Alethe(checked) => alethe::atoms(&checked.program),
        AnyProgram::Sigma(program) => sigma::query_names(program),
    }
}
