//! A program of either language.

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use super::Execution;
use super::language::Language;
use super::traps::Condition;
use crate::alethe::driver::Checked;
use crate::alethe::machine::{QueryVariables, RunOptions};
use crate::base::reading::Files;
use crate::base::rejection::PromisedRejection;
use crate::base::{Diagnostic, FileId, Sources, Span};

pub type SharedProgram = Arc<dyn LoadedProgram>;

/// A program with all that is known about it, whether or not it can run.
pub trait LoadedProgram: Any + Send + Sync {
    fn language(&self) -> Language;

    /// Itself, for the features that only Alethe has.
    fn alethe(&self) -> Option<&Arc<Checked>> {
        None
    }

    fn sources(&self) -> &Sources;

    /// The files that were named.
    fn roots(&self) -> &[FileId];

    /// Every path that was tried in loading it, so that a change to what is there can be noticed.
    fn paths(&self) -> &[PathBuf];

    /// Its errors, and then its warnings and notes.
    fn diagnostics(&self) -> &[Diagnostic];

    /// Whether [`Language::load_to_run`] leaves its diagnostics for later.
    fn defers_diagnostics(&self) -> bool;

    /// The same program with its diagnostics. A run of one is a run of the other.
    fn diagnosed(&self, files: &dyn Files) -> SharedProgram;

    /// Whether it has no errors.
    fn can_run(&self) -> bool;

    /// How many rules or definitions it has that are not built in.
    fn definition_count(&self) -> usize;

    /// Those, as lines of text.
    fn listing(&self) -> Vec<String>;

    /// The saved queries of the files that were named.
    fn root_queries(&self) -> Vec<Span>;

    /// Those of every file.
    fn saved_queries(&self) -> &[Span];

    /// The text of a saved query, without the comment after it.
    fn query_text(&self, span: Span) -> &str;

    /// The promise to be rejected of the first file, among those that were named, that makes one.
    fn promised_rejection(&self) -> Option<PromisedRejection>;

    /// Whether a line has anything that a run could use.
    fn can_break_on(&self, line: ProgramLine) -> bool;

    /// Why a breakpoint will never be met, if the program shows that.
    fn breakpoint_warning(&self, condition: &Condition) -> Option<String>;

    /// The rule or definition that a line is a part of, in words that can follow `uses of`.
    fn definition_on(&self, line: ProgramLine) -> Option<String>;

    /// The program with some typed declarations, and diagnostics about those alone. `None` in a language whose
    /// declarations [can only be checked together](super::prompt::Prompt::gathers_declarations).
    fn extended(&self, declarations: &str, files: &dyn Files) -> Option<SharedProgram>;

    /// The query that a span covers, at step 0. `sources` are the program's, with the query's text if that is typed.
    fn start(
        &self,
        sources: &Sources,
        span: Span,
        variables: &QueryVariables,
        run_options: RunOptions,
    ) -> Result<Box<dyn Execution>, Box<Diagnostic>>;
}

impl dyn LoadedProgram {
    /// `line 3` for a place in the only file that was named, and `file:3` for any other.
    pub fn place(&self, span: Span) -> String {
        self.sources().brief_place(span, self.roots())
    }

    pub fn is_built_in(&self, span: Span) -> bool {
        self.sources()[span.file].path.is_none()
    }

    /// Whether two come from one load, whether or not both have been diagnosed.
    pub fn is(&self, other: &SharedProgram) -> bool {
        std::ptr::eq(self.sources(), other.sources())
    }
}

/// A line of one of a program's texts, as that was when it was loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProgramLine {
    pub file: FileId,
    /// The line, from 0.
    pub row: usize,
}

impl ProgramLine {
    /// The line on which a span starts.
    pub fn of(sources: &Sources, span: Span) -> ProgramLine {
        ProgramLine { file: span.file, row: sources[span.file].row(span.start) }
    }
}
