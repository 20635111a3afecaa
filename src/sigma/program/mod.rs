//! Loading and checking: the one way to a program.

pub mod code;
pub mod names;

use std::path::PathBuf;
use std::sync::Arc;

use super::program::code::{Compiled, Lowering};
use super::program::names::{Checker, Definition, Modules, OVERTURE, Occurrence};
use super::syntax::parse_query;
use super::syntax::token::tokens;
use crate::base::gather::{self, Cap};
use crate::base::reading::{Files, Unreadable};
use crate::base::{Code, Diagnostic, FileId, Severity, Span};

/// Advice on a name searches the whole program, so only this many saved queries are found fault with.
const FAULTY_QUERY_LIMIT: usize = 100;

/// A program with all that is known about it, whether or not it can run.
pub struct Program {
    /// Its files and what they declare.
    pub modules: Modules,
    /// Errors and then warnings, each in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Each name that means something, in source order.
    pub occurrences: Vec<Occurrence>,
    /// What the machine runs, unless there are errors.
    pub(super) compiled: Option<Compiled>,
}

impl Program {
    /// Loads and checks some files, with all that they inherit from.
    pub fn load(roots: &[PathBuf], files: &dyn Files) -> Result<Arc<Program>, Unreadable> {
        let mut diagnostics = Vec::new();
        let modules = Modules::load(roots, files, &mut diagnostics)?;
        Ok(Program::checked(modules, FileId(0), diagnostics))
    }

    /// The program with some typed declarations. Its diagnostics are about those alone.
    pub fn with_typed(&self, text: &str, files: &dyn Files) -> Arc<Program> {
        let mut modules = self.modules.clone();
        let first = FileId(modules.sources.iter().count() as u32);
        let mut diagnostics = Vec::new();
        modules.add_typed(text, files, &mut diagnostics);
        Program::checked(modules, first, diagnostics)
    }

    fn checked(modules: Modules, first: FileId, mut diagnostics: Vec<Diagnostic>) -> Arc<Program> {
        let mut checker = Checker::new(&modules, &modules.sources);
        checker.declarations(first);
        let findings = checker.finish();
        diagnostics.extend(findings.diagnostics);
        let compiled = (!diagnostics.iter().any(Diagnostic::is_error)).then(|| Lowering::program(&modules));
        let mut program = Program { modules, diagnostics, occurrences: findings.occurrences, compiled };
        program.check_saved_queries(first);
        program.occurrences.sort_by_key(|occurrence| occurrence.span);
        program.diagnostics = gather::in_order(program.diagnostics);
        Cap::ErrorsAndWarnings.apply(&mut program.diagnostics);
        Arc::new(program)
    }

    /// Warns of saved queries that cannot be started. They are comments, so the program loads without them.
    fn check_saved_queries(&mut self, first: FileId) {
        let mut warnings = Vec::new();
        for &span in self.modules.saved_queries.iter().filter(|span| span.file >= first) {
            let text = &self.modules.sources[span.file].text;
            let mut checker = Checker::new(&self.modules, &self.modules.sources);
            let unreadable = parse_query(text, span).map(|query| checker.query(&query, text)).err();
            let findings = checker.finish();
            self.occurrences.extend(findings.occurrences);
            // The queries of an inherited file are not run, and would not see its names.
            if self.modules.roots.contains(&span.file) {
                let errors =
                    unreadable.map(|error| *error).into_iter().chain(findings.diagnostics).filter(Diagnostic::is_error);
                warnings.extend(errors.map(|error| Diagnostic {
                    severity: Severity::Warning,
                    code: Code::BadQuery,
                    ..error
                }));
            }
            if warnings.len() >= FAULTY_QUERY_LIMIT {
                break;
            }
        }
        if self.can_run() {
            self.diagnostics.extend(warnings);
        }
    }

    /// Whether it has no errors.
    pub fn can_run(&self) -> bool {
        self.compiled.is_some()
    }

    /// The definitions that are not built in.
    pub fn own_definitions(&self) -> impl Iterator<Item = &Definition> {
        self.modules.definitions.iter().filter(|definition| definition.span.file != OVERTURE)
    }

    /// A line for each of those, with its place.
    pub fn listing(&self) -> Vec<String> {
        let sources = &self.modules.sources;
        let width =
            self.own_definitions().map(|definition| sources.place(definition.span).chars().count()).max().unwrap_or(0);
        let line = |definition: &Definition| {
            format!("{:width$}  {}", sources.place(definition.span), self.on_one_line(definition.span))
        };
        self.own_definitions().map(line).collect()
    }

    /// Some text of the program on one line, without its comments.
    pub fn on_one_line(&self, span: Span) -> String {
        let text = &self.modules.sources[span.file].text;
        let mut line = String::new();
        let mut end = span.start;
        for token in tokens(text, span.file, span.range()).filter(|token| !token.is_comment()) {
            line.extend([if token.span.start > end { " " } else { "" }, &text[token.span.range()]]);
            end = token.span.end;
        }
        line
    }

    /// The comments that have a line to themselves, in the files that were named.
    pub fn line_comments(&self) -> impl Iterator<Item = Span> {
        let in_file = |&file: &FileId| {
            let text = &self.modules.sources[file].text;
            tokens(text, file, 0..text.len())
        };
        self.modules
            .roots
            .iter()
            .flat_map(in_file)
            .filter(|token| token.is_comment() && token.starts_line)
            .map(|token| token.span)
    }

    /// The saved queries of the files that were named, in the order of naming.
    pub fn saved_queries(&self) -> impl Iterator<Item = Span> {
        let of_file = |&file: &FileId| self.modules.saved_queries.iter().copied().filter(move |span| span.file == file);
        self.modules.roots.iter().flat_map(of_file)
    }
}
