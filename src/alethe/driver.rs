//! Load, analyse and compile: the one way to a program.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use crate::alethe::analysis::Analysis;
use crate::alethe::diagnose::diagnosis;
use crate::alethe::diagnose::draft::{self, Draft};
use crate::alethe::isotypes::{Isotypes, Purpose, Request};
use crate::alethe::machine::Executable;
use crate::alethe::program::Program;
use crate::alethe::program::library::WholeLibrary;
use crate::alethe::syntax::comments::MarkKind;
use crate::base::reading::{Files, Unreadable};
use crate::base::rejection::PromisedRejection;
use crate::base::{Diagnostic, gather};

/// A program with all that is known about it, whether or not it can run.
#[derive(Clone)]
pub struct Checked {
    /// The definitions.
    pub program: Arc<Program>,
    /// Their overlaps and routes.
    pub analysis: Arc<Analysis>,
    /// Errors, warnings and notes, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// What the machine runs, unless there are errors.
    pub code: Option<Arc<Executable>>,
    /// What its diagnosis starts from, until that is made.
    undiagnosed: Option<Undiagnosed>,
}

#[derive(Clone)]
struct Undiagnosed {
    draft: Draft,
    roots: Vec<PathBuf>,
}

impl Checked {
    /// Loads and checks some files, with all that they import.
    pub fn load(roots: &[PathBuf], files: &dyn Files) -> Result<Checked, Unreadable> {
        Ok(Checked::load_to_run(roots, files)?.diagnosed(files))
    }

    /// The same, but a program that can run has no diagnostics until it is [diagnosed](Checked::diagnosed).
    pub fn load_to_run(roots: &[PathBuf], files: &dyn Files) -> Result<Checked, Unreadable> {
        let draft = Draft::without_warnings(roots, files, None)?;
        let checked = Checked {
            program: draft.program.clone(),
            analysis: draft.analysis.clone(),
            diagnostics: Vec::new(),
            code: draft.code(),
            undiagnosed: Some(Undiagnosed { draft, roots: roots.to_vec() }),
        };
        Ok(if checked.code.is_some() { checked } else { checked.diagnosed(files) })
    }

    /// The same program and executable, with its warnings, their causes and their fixes.
    pub fn diagnosed(mut self, files: &dyn Files) -> Checked {
        let Some(Undiagnosed { draft, roots }) = self.undiagnosed.take() else { return self };
        let draft = draft.with_warnings();
        let mut diagnostics = diagnosis::diagnose(&draft, &roots, files);
        // These come even beside errors, since a mark that is not understood may be the cause of an ambiguity.
        if draft.stage != draft::Stage::Reading {
            diagnostics.extend(draft.program.kinetics.warnings.iter().cloned());
        }
        self.diagnostics = gather::in_order(diagnostics);
        self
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

    /// The diagnostics with the warnings of the isotypes among them.
    pub fn diagnostics_with(&self, isotypes: &Isotypes) -> Vec<Diagnostic> {
        gather::in_order(self.diagnostics.iter().chain(&isotypes.diagnostics).cloned())
    }

    /// The promise of the first file, among those asked for by name, that makes one.
    pub fn promised_rejection(&self) -> Option<PromisedRejection> {
        let program = &self.program;
        let mut comments = program.roots.iter().flat_map(|&file| program.comments(file));
        comments.find_map(|comment| {
            let code = program.sources.text(comment.mark(MarkKind::Rejected)?.rest).split_whitespace().next();
            Some(PromisedRejection { span: comment.span, code: code.map(String::from) })
        })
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
