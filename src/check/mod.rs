//! Load, analyse and compile: the one way to a program.

mod additions;
mod diagnosis;
mod draft;
mod rejection;
mod shift;
mod trial;

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

pub use rejection::PromisedRejection;

use crate::analysis::Analysis;
use crate::machine::Code;
use crate::program::Program;
use crate::program::library::WholeLibrary;
use crate::syntax::Diagnostic;
use crate::syntax::reading::{Files, Unreadable};
use draft::Draft;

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
        diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span.file, diagnostic.span.start));
        Ok(Checked { code: draft.code(), program: draft.program, analysis: draft.analysis, diagnostics })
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
