//! Files to a program: each read once, however it is reached.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::lower::{Lowering, RuleMarks};
use super::weight::MemoryEstimate;
use super::{Import, Kinetics, Program, library};

use crate::alethe::syntax::comments::{Directive, trimmed};
use crate::alethe::syntax::parse;
use crate::alethe::syntax::tree::{Parsed, Statement};
use crate::base::reading::{Files, ReadError, SourceReader, Unreadable};
use crate::base::wording::listed;
use crate::base::{Code, Diagnostic, ERROR_LIMIT, FileId, Source, Span, memory};

/// Loads some files and all that they import, with the errors that come before any analysis.
///
/// The library comes without the `withheld` ones of its [`library::ADDITIONS`].
/// A file that an `earlier` program has unchanged is not parsed again.
pub fn load(
    roots: &[PathBuf],
    files: &dyn Files,
    withheld: &[&str],
    earlier: Option<&Program>,
) -> Result<(Program, Vec<Diagnostic>), Unreadable> {
    let mut loader = Loader {
        files,
        withheld,
        lowering: Lowering::default(),
        reader: SourceReader::default(),
        modules: FxHashMap::default(),
        waiting: VecDeque::new(),
        weight: MemoryEstimate::default(),
        earlier,
    };
    loader.add(Source::new("<built-in>", None, include_str!("prelude.ale")));
    for path in roots {
        let file = match loader.open(path) {
            Ok(file) => file,
            Err(reason @ ReadError::TooLarge) => {
                let file = loader.add(Source::new(path.to_string_lossy(), None, ""));
                let message = Unreadable(path.clone(), reason).to_string();
                loader.lowering.diagnostics.push(Diagnostic::error(Code::TooLarge, Span::new(file, 0..0), message));
                file
            }
            Err(reason) => return Err(Unreadable(path.clone(), reason)),
        };
        if !loader.lowering.program.roots.contains(&file) {
            loader.lowering.program.roots.push(file);
        }
    }
    while !loader.has_too_many_errors()
        && let Some(file) = loader.waiting.pop_front()
    {
        loader.lower(file);
    }
    let Lowering { mut program, diagnostics, .. } = loader.lowering;
    program.trees.resize_with(program.sources.iter().count(), OnceLock::new);
    program.kinetics = Kinetics::of(&program);
    Ok((program, diagnostics))
}

struct Loader<'a> {
    files: &'a dyn Files,
    withheld: &'a [&'a str],
    lowering: Lowering,
    reader: SourceReader,
    /// Those of the library that have been loaded.
    modules: FxHashMap<&'static str, FileId>,
    /// The files that have been read, and are still to be parsed.
    waiting: VecDeque<FileId>,
    /// Of the files that have been parsed.
    weight: MemoryEstimate,
    earlier: Option<&'a Program>,
}

impl Loader<'_> {
    fn has_too_many_errors(&self) -> bool {
        self.lowering.diagnostics.len() > ERROR_LIMIT
    }

    fn add(&mut self, source: Source) -> FileId {
        let file = self.lowering.program.sources.add(source);
        self.waiting.push_back(file);
        file
    }

    fn open(&mut self, path: &Path) -> Result<FileId, ReadError> {
        self.lowering.program.paths.push(path.to_owned());
        let opened = self.reader.open(path, self.files, &mut self.lowering.program.sources)?;
        match opened.error {
            Some(error) => self.lowering.diagnostics.push(error),
            None if opened.is_new => self.waiting.push_back(opened.file),
            None => {}
        }
        Ok(opened.file)
    }

    /// The tree of a file, if the earlier program has the same text under the same number.
    fn unchanged_tree(&self, file: FileId) -> Option<Arc<Parsed>> {
        let earlier = self.earlier.filter(|earlier| earlier.sources.has(Span::new(file, 0..0)))?;
        (earlier.sources[file].text == self.lowering.program.sources[file].text).then(|| earlier.tree(file).clone())
    }

    fn add_comments(&mut self, parsed: &Parsed) {
        let program = &mut self.lowering.program;
        let text = &parsed.source.text;
        for comment in &parsed.comments {
            match comment.directive {
                Some(Directive::Query(code)) => program.saved_queries.extend(trimmed(text, code)),
                Some(Directive::Soup(code)) => program.saved_soups.extend(trimmed(text, code)),
                _ => {}
            }
        }
        program.comments.extend(&parsed.comments);
        self.lowering.marks = RuleMarks::of(&parsed.comments);
    }

    fn lower(&mut self, file: FileId) {
        let parsed =
            self.unchanged_tree(file).unwrap_or_else(|| Arc::new(parse(&self.lowering.program.sources[file], file)));
        self.lowering.diagnostics.extend(parsed.diagnostics.iter().cloned());
        self.add_comments(&parsed);
        let mut weight = self.weight;
        for statement in &parsed.statements {
            weight.add(statement);
        }
        if !memory::is_granted(weight.bytes()) {
            let work = format!("checking this program, which takes up to {},", crate::base::size::text(weight.bytes()));
            self.waiting.clear();
            self.lowering.diagnostics.push(Diagnostic::out_of_memory(Span::new(file, 0..0), &work));
            return;
        }
        self.weight = weight;
        for statement in &parsed.statements {
            if self.has_too_many_errors() {
                break;
            }
            match statement {
                Statement::Import(name) => self.import(&name.text, name.span),
                _ => self.lowering.statement(statement),
            }
        }
    }

    fn import(&mut self, name: &str, span: Span) {
        let sources = &self.lowering.program.sources;
        let path = self.reader.beside(span.file, name, self.files, sources);
        let is_built_in = sources[span.file].path.is_none();
        // The library's own imports never look at the disk, and a folder called `std` is not a file of that name.
        if let Some(modules) = library::named(name)
            && (is_built_in || !self.files.identify(&path).is_ok_and(|found| self.files.is_file(&found)))
        {
            return self.import_modules(name, &modules, span);
        }
        match self.open(&path) {
            Ok(file) => self.lowering.program.imports.push(Import { span, file }),
            Err(reason) => self.lowering.diagnostics.push(cannot_import(&path, &reason, span)),
        }
    }

    fn import_modules(&mut self, name: &str, modules: &[(&'static str, &'static str)], span: Span) {
        if modules.is_empty() {
            let names = listed(library::MODULES.iter().map(|(module, _)| module.trim_start_matches("std/")));
            let message = format!("the library has no module \"{name}\"; its modules are {names}");
            let error = Diagnostic::error(Code::Import, span, message).hint("`import \"std\";` brings them all");
            self.lowering.diagnostics.push(error);
        }
        for &(module, text) in modules {
            let known = self.modules.get(module).copied();
            let file =
                known.unwrap_or_else(|| self.add(Source::new(module, None, &library::without(text, self.withheld))));
            self.modules.insert(module, file);
            self.lowering.program.imports.push(Import { span, file });
        }
    }
}

fn cannot_import(path: &Path, reason: &ReadError, span: Span) -> Diagnostic {
    reason.diagnostic(span, format!("cannot import {}: {reason}", path.display()))
}
