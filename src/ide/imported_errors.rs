//! Saying in a file that something which it imports is wrong, for an editor that shows one file at a time.

use std::collections::{BTreeMap, HashMap};

use super::language_service;
use crate::alethe::program::Import;
use crate::base::wording::counted;
use crate::base::{Diagnostic, FileId, Span};
use crate::debug::SharedProgram;

/// The most of a file's errors that are pointed at.
const RELATED_LIMIT: usize = 10;

/// One error at an import of the program's first file, for each other file that has errors.
pub fn echo_of_imported_errors(program: &SharedProgram) -> Vec<Diagnostic> {
    let Some(&root) = program.roots().first() else { return Vec::new() };
    let mut by_file = BTreeMap::<FileId, Vec<&Diagnostic>>::new();
    for error in program.diagnostics().iter().filter(|found| found.is_error() && found.span.file != root) {
        by_file.entry(error.span.file).or_default().push(error);
    }
    let ways_in = ways_in(program, root);
    let echo = |(file, errors): (FileId, Vec<&Diagnostic>)| {
        let first = errors[0];
        let in_root = first.related.iter().map(|related| related.span).find(|span| span.file == root);
        let span = in_root.or(ways_in.get(&file).copied()).unwrap_or(Span::new(root, 0..0));
        let mut echo =
            Diagnostic::error(first.code, span, format!("at {}: {}", program.place(first.span), first.message));
        if errors.len() > 1 {
            echo = echo.hint(format!("that file has {}", counted(errors.len(), "error")));
        }
        errors.iter().take(RELATED_LIMIT).fold(echo, |echo, error| echo.related(error.span, &error.message))
    };
    by_file.into_iter().map(echo).collect()
}

/// For each file, the import in the root by which it is first reached.
fn ways_in(program: &SharedProgram, root: FileId) -> HashMap<FileId, Span> {
    let mut imports = language_service(program).imports();
    // A file is numbered after the one that first imports it, so the way to that one is known by then.
    imports.sort_by_key(|import| (import.span, import.file));
    let mut ways = HashMap::new();
    for Import { span, file } in imports {
        if let Some(way) = if span.file == root { Some(span) } else { ways.get(&span.file).copied() } {
            ways.entry(file).or_insert(way);
        }
    }
    ways
}
