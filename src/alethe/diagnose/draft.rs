//! A program with its symptoms, before any cause is looked for.

use std::path::PathBuf;
use std::sync::Arc;

use super::{additions, misleading};
use crate::alethe::analysis::Analysis;
use crate::alethe::analysis::symptom::Symptom;
use crate::alethe::analysis::warnings::warnings;
use crate::alethe::machine::Executable;
use crate::alethe::program::Program;
use crate::base::gather::Cap;
use crate::base::reading::{Files, Unreadable};
use crate::base::{Code, Diagnostic, Severity};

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
    /// Loads and checks some files, as far as it takes to run them.
    ///
    /// A file that an `earlier` draft has unchanged is not parsed again, nor is any rule of a shape that it has routed.
    pub fn without_warnings(
        roots: &[PathBuf],
        files: &dyn Files,
        earlier: Option<&Draft>,
    ) -> Result<Draft, Unreadable> {
        let (program, mut errors) = additions::load(roots, files, earlier.map(|earlier| &*earlier.program))?;
        let analysis = Analysis::of(&program, earlier.map(|earlier| &earlier.analysis.routes));
        let mut stage = Stage::Reading;
        let mut notes = Vec::new();
        if !errors.iter().any(is_about_reading) {
            errors.extend(analysis.diagnostics(&program));
            notes.extend(errors.extract_if(.., |found| found.severity == Severity::Note));
            stage = if errors.is_empty() { Stage::Warnings } else { Stage::Analysis };
        }
        Cap::Errors.apply(&mut errors);
        let symptoms = errors.into_iter().map(Symptom::from).collect();
        Ok(Draft { program: Arc::new(program), analysis: Arc::new(analysis), stage, symptoms, notes: notes.into() })
    }

    /// The draft with its warnings as its symptoms, if it has no errors.
    pub fn with_warnings(mut self) -> Draft {
        if self.stage == Stage::Warnings {
            // Those about the text are first, since others may follow from them.
            let mut symptoms: Vec<Symptom> =
                misleading::warnings(&self.program).into_iter().map(Symptom::from).collect();
            symptoms.extend(warnings(&self.program, &self.analysis));
            Cap::Warnings.apply(&mut symptoms);
            self.symptoms = symptoms.into();
        }
        self
    }

    /// What the machine runs, unless there are errors.
    pub fn code(&self) -> Option<Arc<Executable>> {
        (self.stage == Stage::Warnings).then(|| Arc::new(Executable::new(self.program.clone(), self.analysis.clone())))
    }

    /// Whether a limit may have kept some symptoms from being found.
    pub fn is_cut_short(&self) -> bool {
        self.symptoms.iter().any(|symptom| symptom.diagnostic.code.leaves_some_out())
    }
}

/// Whether an error of loading means that some text was left out of the program.
fn is_about_reading(error: &Diagnostic) -> bool {
    !matches!(error.code, Code::RepeatedVariable | Code::UnknownMagic)
}
