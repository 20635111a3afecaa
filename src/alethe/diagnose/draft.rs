//! A program with its symptoms, before any cause is looked for.

use std::path::PathBuf;
use std::sync::Arc;

use super::additions;
use crate::alethe::analysis::Analysis;
use crate::alethe::analysis::symptom::Symptom;
use crate::alethe::analysis::warnings::warnings;
use crate::alethe::machine::Code;
use crate::alethe::program::Program;
use crate::base::reading::{Files, Unreadable};
use crate::base::{Diagnostic, ERROR_LIMIT, Severity};

/// A program that has been through the checks, as far as it could get.
#[derive(Clone)]
pub struct Draft {
    /// The definitions.
    pub program: Arc<Program>,
    /// Their overlaps and routes.
    pub analysis: Arc<Analysis>,
    /// How far it got.
    pub stage: Stage,
    /// What was found there.
    pub symptoms: Arc<[Symptom]>,
    /// What is worth saying of its rules, though they are sound.
    pub notes: Arc<[Diagnostic]>,
}

/// The checks, in order. Each is made only if those before it found no error, since it would mostly find their echoes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Some text could not be read.
    Reading,
    /// The rules have errors.
    Analysis,
    /// The program can run, and may have warnings.
    Warnings,
}

impl Draft {
    /// Loads and checks some files, with all that they import.
    pub fn load(roots: &[PathBuf], files: &dyn Files) -> Result<Draft, Unreadable> {
        let (program, mut errors) = additions::load(roots, files)?;
        let analysis = Analysis::of(&program);
        let mut stage = Stage::Reading;
        let mut notes = Vec::new();
        if !errors.iter().any(is_about_reading) {
            errors.extend(analysis.diagnostics(&program));
            notes.extend(errors.extract_if(.., |found| found.severity == Severity::Note));
            stage = if errors.is_empty() { Stage::Warnings } else { Stage::Analysis };
        }
        keep_to_error_limit(&mut errors);
        let symptoms = match stage {
            Stage::Warnings => warnings(&program, &analysis).into(),
            _ => errors.into_iter().map(Symptom::from).collect(),
        };
        Ok(Draft { program: Arc::new(program), analysis: Arc::new(analysis), stage, symptoms, notes: notes.into() })
    }

    /// What the machine runs, unless there are errors.
    pub fn code(&self) -> Option<Arc<Code>> {
        (self.stage == Stage::Warnings).then(|| Arc::new(Code::new(self.program.clone(), self.analysis.clone())))
    }

    /// Whether a limit may have kept some symptoms from being found.
    pub fn is_cut_short(&self) -> bool {
        self.symptoms.iter().any(|symptom| symptom.diagnostic.code == "limit")
    }
}

/// Whether an error of loading means that some text was left out of the program.
fn is_about_reading(error: &Diagnostic) -> bool {
    !matches!(error.code, "repeated-variable" | "unknown-magic")
}

/// Puts one error that says so in place of all past the limit.
fn keep_to_error_limit(errors: &mut Vec<Diagnostic>) {
    let Some(first_past) = errors.get(ERROR_LIMIT) else { return };
    let message = format!("checking stops here, at its limit of {ERROR_LIMIT} errors");
    let notice = Diagnostic::error("limit", first_past.span, message).hint("mend these, and check again");
    errors.truncate(ERROR_LIMIT);
    errors.push(notice);
}
