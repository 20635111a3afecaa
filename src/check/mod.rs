//! Load, analyse and compile: the one way to a program.

mod additions;
mod rejection;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use crate::analysis::Analysis;
use crate::analysis::warnings::warnings;
use crate::machine::Code;
use crate::program::Program;
use crate::program::imports::{Files, ReadError, Unreadable};
use crate::syntax::{Diagnostic, ERROR_LIMIT};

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
        let (program, mut diagnostics) = additions::load(roots, files)?;
        let program = Arc::new(program);
        let analysis = Arc::new(Analysis::of(&program));
        // Where text could not be read, what the analyses find is mostly the echo of that.
        if !diagnostics.iter().any(is_about_reading) {
            diagnostics.extend(analysis.diagnostics(&program));
        }
        keep_to_error_limit(&mut diagnostics);

        let mut code = None;
        if !diagnostics.iter().any(Diagnostic::is_error) {
            code = Some(Arc::new(Code::new(program.clone(), analysis.clone())));
            diagnostics.extend(warnings(&program, &analysis));
        }
        diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span.file, diagnostic.span.start));
        Ok(Checked { program, analysis, diagnostics, code })
    }

    /// The program that has the whole library, and nothing else.
    pub fn library() -> &'static Checked {
        static LIBRARY: LazyLock<Checked> =
            LazyLock::new(|| match Checked::load(&[WholeLibrary::NAME.into()], &WholeLibrary) {
                Ok(checked) => checked,
                Err(_) => unreachable!("its one file is built in"),
            });
        &LIBRARY
    }
}

/// A disk with only one file, which imports the library.
struct WholeLibrary;

impl WholeLibrary {
    const NAME: &str = "<library>";
}

impl Files for WholeLibrary {
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError> {
        if path == Path::new(WholeLibrary::NAME) { Ok(path.into()) } else { Err(ReadError::Missing) }
    }

    fn is_file(&self, _: &Path) -> bool {
        true
    }

    fn read(&self, _: &Path) -> Result<Vec<u8>, ReadError> {
        Ok(b"import \"std\";".into())
    }
}

/// Whether an error of loading means that some text was left out of the program.
fn is_about_reading(error: &Diagnostic) -> bool {
    !matches!(error.code, "repeated-variable" | "unknown-magic")
}

/// Puts one error that says so in place of all past the limit.
fn keep_to_error_limit(diagnostics: &mut Vec<Diagnostic>) {
    let Some(first_past) = diagnostics.iter().filter(|found| found.is_error()).nth(ERROR_LIMIT) else { return };
    let message = format!("checking stops here, at its limit of {ERROR_LIMIT} errors");
    let notice = Diagnostic::error("limit", first_past.span, message).hint("mend these, and check again");
    diagnostics.retain(Diagnostic::is_error);
    diagnostics.truncate(ERROR_LIMIT);
    diagnostics.push(notice);
}
