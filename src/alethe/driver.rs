//! Load, analyse and compile: the one way to a program.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

pub use super::diagnose::rejection::PromisedRejection;

use crate::alethe::analysis::Analysis;
use crate::alethe::diagnose::diagnosis;
use crate::alethe::diagnose::draft::{self, Draft};
use crate::alethe::isotypes::{Isotypes, Purpose, Request};
use crate::alethe::machine::Code;
use crate::alethe::program::Program;
use crate::alethe::program::library::WholeLibrary;
use crate::base::Diagnostic;
use crate::base::reading::{Files, Unreadable};

/// A program with all that is known about it, whether or not it can run.
pub struct Checked {
    /// The definitions.
    pub program: Arc<Program>,
    /// Their overlaps and routes.
    pub analysis: Arc<Analysis>,
    /// Errors, warnings and notes, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// What the machine runs, unless there are errors.
    pub code: Option<Arc<Code>>,
}

impl Checked {
    /// Loads and checks some files, with all that they import.
    pub fn load(roots: &[PathBuf], files: &dyn Files) -> Result<Checked, Unreadable> {
        let draft = Draft::load(roots, files)?;
        let mut diagnostics = diagnosis::diagnose(&draft, roots, files);
        // These come even beside errors, since a mark that is not understood may be the cause of an ambiguity.
        if draft.stage != draft::Stage::Reading {
            diagnostics.extend(draft.program.kinetics.warnings.iter().cloned());
        }
        sort(&mut diagnostics);
        Ok(Checked { code: draft.code(), program: draft.program, analysis: draft.analysis, diagnostics })
    }

    /// The isotypes, which a program with errors has none of. They take longer than the rest, and no run waits for them.
    pub fn isotypes(&self, purpose: Purpose, go_on: &dyn Fn() -> bool) -> Isotypes {
        let request = Request { purpose, earlier: &self.diagnostics, go_on };
        self.code.as_ref().map(|code| Isotypes::of(code, &request)).unwrap_or_default()
    }

    /// Works out the isotypes, and adds their warnings to the diagnostics.
    pub fn add_isotypes(&mut self, purpose: Purpose) -> Isotypes {
        let isotypes = self.isotypes(purpose, &|| true);
        self.diagnostics = self.diagnostics_with(&isotypes);
        isotypes
    }

    /// The diagnostics with the warnings of the isotypes among them, less those that these say again.
    pub fn diagnostics_with(&self, isotypes: &Isotypes) -> Vec<Diagnostic> {
        let kept = self.diagnostics.iter().filter(|earlier| !isotypes.restates(earlier));
        let mut diagnostics: Vec<Diagnostic> = kept.chain(&isotypes.diagnostics).cloned().collect();
        sort(&mut diagnostics);
        diagnostics
    }

    /// The program that has the whole library, and nothing else.
    pub fn library() -> &'static Arc<Checked> {
        static LIBRARY: LazyLock<Arc<Checked>> =
            LazyLock::new(|| match Checked::load(&[WholeLibrary::NAME.into()], &WholeLibrary) {
                Ok(checked) => Arc::new(checked),
                Err(_) => unreachable!("its one file is built in"),
            });
        &LIBRARY
    }
}

fn sort(diagnostics: &mut [Diagnostic]) {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span.file, diagnostic.span.start));
}
