//! A checked program of either language.

use std::path::PathBuf;
use std::sync::Arc;

use super::{AnyMachine, Language};
use crate::alethe::driver::{Checked, PromisedRejection};
use crate::alethe::inspect::listing;
use crate::alethe::isotypes::Purpose;
use crate::alethe::machine::{Machine, QueryVariables, RunOptions};
use crate::alethe::program::query::split_remark;
use crate::base::reading::{Files, Unreadable};
use crate::base::{Diagnostic, FileId, Sources, Span};
use crate::sigma;

/// A program with all that is known about it, whether or not it can run.
#[derive(Clone)]
pub enum AnyProgram {
    /// One in Alethe.
    Alethe(Arc<Checked>),
    /// One in Σ.
    Sigma(Arc<sigma::Program>),
}

impl AnyProgram {
    /// Loads and checks some files, with all that they import.
    pub fn load(language: Language, roots: &[PathBuf], files: &dyn Files) -> Result<AnyProgram, Unreadable> {
        Ok(match language {
            Language::Alethe => AnyProgram::Alethe(Arc::new(Checked::load(roots, files)?)),
            Language::Sigma => AnyProgram::Sigma(sigma::Program::load(roots, files)?),
        })
    }

    /// Its language.
    pub fn language(&self) -> Language {
        match self {
            AnyProgram::Alethe(_) => Language::Alethe,
            AnyProgram::Sigma(_) => Language::Sigma,
        }
    }

    /// Itself, if it is in Alethe.
    pub fn alethe(&self) -> Option<&Arc<Checked>> {
        if let AnyProgram::Alethe(checked) = self { Some(checked) } else { None }
    }

    /// Its texts.
    pub fn sources(&self) -> &Sources {
        match self {
            AnyProgram::Alethe(checked) => &checked.program.sources,
            AnyProgram::Sigma(program) => &program.modules.sources,
        }
    }

    /// The files that were named.
    pub fn roots(&self) -> &[FileId] {
        match self {
            AnyProgram::Alethe(checked) => &checked.program.roots,
            AnyProgram::Sigma(program) => &program.modules.roots,
        }
    }

    /// Its errors, and then its warnings and notes.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            AnyProgram::Alethe(checked) => &checked.diagnostics,
            AnyProgram::Sigma(program) => &program.diagnostics,
        }
    }

    /// The same, with the warnings of isotypes, which take longer to find.
    pub fn all_diagnostics(&self) -> Vec<Diagnostic> {
        match self {
            AnyProgram::Alethe(checked) => checked.diagnostics_with(&checked.isotypes(Purpose::Warnings, &|| true)),
            AnyProgram::Sigma(program) => program.diagnostics.clone(),
        }
    }

    /// Whether it has no errors.
    pub fn can_run(&self) -> bool {
        match self {
            AnyProgram::Alethe(checked) => checked.code.is_some(),
            AnyProgram::Sigma(program) => program.can_run(),
        }
    }

    /// How many rules or definitions it has that are not built in.
    pub fn own_definitions(&self) -> usize {
        match self {
            AnyProgram::Alethe(checked) => checked.program.declared_rules().count(),
            AnyProgram::Sigma(program) => program.own_definitions().count(),
        }
    }

    /// Those, as lines of text.
    pub fn listing(&self) -> Vec<String> {
        match self {
            AnyProgram::Alethe(checked) => listing::rules(checked),
            AnyProgram::Sigma(program) => program.listing(),
        }
    }

    /// The saved queries of the files that were named.
    pub fn root_queries(&self) -> Vec<Span> {
        match self {
            AnyProgram::Alethe(checked) => checked.program.root_queries().collect(),
            AnyProgram::Sigma(program) => program.saved_queries().collect(),
        }
    }

    /// Those of every file.
    pub fn saved_queries(&self) -> &[Span] {
        match self {
            AnyProgram::Alethe(checked) => &checked.program.saved_queries,
            AnyProgram::Sigma(program) => &program.modules.saved_queries,
        }
    }

    /// The text of a saved query, without the comment after it.
    pub fn query_text(&self, span: Span) -> &str {
        let text = self.sources().text(span);
        match self {
            AnyProgram::Alethe(_) => split_remark(text).0,
            AnyProgram::Sigma(_) => sigma::syntax::split_remark(text).query,
        }
    }

    /// Every path that was tried in loading it, so that a change to what is there can be noticed.
    pub fn paths(&self) -> &[PathBuf] {
        match self {
            AnyProgram::Alethe(checked) => &checked.program.paths,
            AnyProgram::Sigma(program) => &program.modules.paths,
        }
    }

    /// `line 3` for a place in the only file that was named, and `file:3` for any other.
    pub fn place(&self, span: Span) -> String {
        self.sources().brief_place(span, self.roots())
    }

    /// Whether a span is in a text that is built in.
    pub fn is_built_in(&self, span: Span) -> bool {
        self.sources()[span.file].path.is_none()
    }

    /// Whether two are the result of one check.
    pub fn is(&self, other: &AnyProgram) -> bool {
        std::ptr::eq(self.sources(), other.sources())
    }

    /// The promise to be rejected of the first file, among those that were named, that makes one.
    pub fn promised_rejection(&self) -> Option<PromisedRejection> {
        match self {
            AnyProgram::Alethe(checked) => checked.promised_rejection(),
            AnyProgram::Sigma(program) => program
                .line_comments()
                .find_map(|span| PromisedRejection::in_directive(self.sources().text(span).strip_prefix(";!")?, span)),
        }
    }

    /// The query that a span covers, at step 0. `sources` are the program's, with the query's text if that is typed.
    pub fn start(
        &self,
        sources: &Sources,
        span: Span,
        session: &QueryVariables,
        run_options: RunOptions,
    ) -> Result<AnyMachine, Box<Diagnostic>> {
        match self {
            AnyProgram::Alethe(checked) => {
                let code = checked.code.as_ref().ok_or_else(|| Diagnostic::cannot_run(span))?;
                Ok(AnyMachine::Alethe(Box::new(Machine::new(code, sources, span, session, run_options)?)))
            }
            AnyProgram::Sigma(program) => {
                let machine = sigma::Machine::new(program, sources.clone(), span, run_options.memory_limit)?;
                Ok(AnyMachine::Sigma(Box::new(machine)))
            }
        }
    }
}
