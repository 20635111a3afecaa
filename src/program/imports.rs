//! Files to a program: each read once, however it is reached.

use std::collections::VecDeque;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::Kinetics;
use super::lower::Lowering;
use super::weight::Weight;
use super::{Import, Program, library};
use crate::allocation;
use crate::syntax::diagnostic::listed;
use crate::syntax::encoding::{decode, with_line_feeds};
use crate::syntax::marks::Mark;
use crate::syntax::tree::Statement;
use crate::syntax::{Diagnostic, ERROR_LIMIT, FILE_SIZE_LIMIT, FileId, Source, Span, parse};

const NO_MEMORY: &str = "it would pass the system's limit on this process's memory";

/// Where source files come from.
pub trait Files {
    /// The one name of the file that a path leads to.
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError>;
    /// Whether something that exists is a file, and not a folder.
    fn is_file(&self, identity: &Path) -> bool;
    /// The bytes of a file.
    fn read(&self, identity: &Path) -> Result<Vec<u8>, ReadError>;
}

/// Why a file could not be read.
#[derive(Clone, Debug, PartialEq)]
pub enum ReadError {
    /// There is no such file.
    Missing,
    /// It is larger than the limit.
    TooLarge,
    /// The system's reason.
    Other(String),
}

impl std::fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            ReadError::Missing => formatter.write_str("there is no such file"),
            ReadError::TooLarge => write!(formatter, "it is larger than the limit of {} MiB", FILE_SIZE_LIMIT >> 20),
            ReadError::Other(reason) => formatter.write_str(reason),
        }
    }
}

/// A file that was asked for by name, and could not be read.
#[derive(Clone, Debug)]
pub struct Unreadable(pub PathBuf, pub ReadError);

impl std::fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "cannot read {}: {}", self.0.display(), self.1)
    }
}

/// Loads some files and all that they import, with the errors that come before any analysis.
///
/// The library comes without the `withheld` ones of its [`library::ADDITIONS`].
pub fn load(roots: &[PathBuf], files: &dyn Files, withheld: &[&str]) -> Result<(Program, Vec<Diagnostic>), Unreadable> {
    let mut loader = Loader {
        files,
        withheld,
        lowering: Lowering::default(),
        loaded: FxHashMap::default(),
        waiting: VecDeque::new(),
        weight: Weight::default(),
        text_bytes: 0,
        marks: Vec::new(),
    };
    loader.add(Source::new("<built-in>", None, include_str!("prelude.ale")), None);
    for path in roots {
        let file = match loader.open(path) {
            Ok(file) => file,
            Err(reason @ ReadError::TooLarge) => {
                let file = loader.add(Source::new(path.to_string_lossy(), None, ""), None);
                let message = Unreadable(path.clone(), reason).to_string();
                loader.lowering.diagnostics.push(Diagnostic::error("limit", Span::new(file, 0..0), message));
                file
            }
            Err(reason) => return Err(Unreadable(path.clone(), reason)),
        };
        if !loader.lowering.program.roots.contains(&file) {
            loader.lowering.program.roots.push(file);
        }
    }
    while !loader.has_too_many_errors()
        && let Some(Unparsed { file, path }) = loader.waiting.pop_front()
    {
        loader.lower(file, path.as_deref());
    }
    loader.lowering.program.kinetics = Kinetics::of(&loader.lowering.program, &loader.marks);
    Ok((loader.lowering.program, loader.lowering.diagnostics))
}

struct Loader<'a> {
    files: &'a dyn Files,
    withheld: &'a [&'a str],
    lowering: Lowering,
    loaded: FxHashMap<PathBuf, FileId>,
    waiting: VecDeque<Unparsed>,
    /// Of the files that have been parsed.
    weight: Weight,
    /// The length of all the files that have been read.
    text_bytes: usize,
    /// The marks of the files that have been parsed.
    marks: Vec<Mark>,
}

/// A file that has been read, and is still to be parsed.
struct Unparsed {
    file: FileId,
    /// The path by which it was reached, unless it is built in.
    path: Option<PathBuf>,
}

impl Loader<'_> {
    fn has_too_many_errors(&self) -> bool {
        self.lowering.diagnostics.len() > ERROR_LIMIT
    }

    fn add(&mut self, source: Source, path: Option<&Path>) -> FileId {
        let file = self.lowering.program.sources.add(source);
        self.waiting.push_back(Unparsed { file, path: path.map(Path::to_owned) });
        file
    }

    fn open(&mut self, path: &Path) -> Result<FileId, ReadError> {
        self.lowering.program.paths.push(path.to_owned());
        let identity = self.files.identify(path)?;
        if let Some(&file) = self.loaded.get(&identity) {
            return Ok(file);
        }
        if self.text_bytes as u64 > FILE_SIZE_LIMIT && !allocation::is_granted_on_top(0) {
            return Err(ReadError::Other(NO_MEMORY.into()));
        }
        let decoded = decode(&self.files.read(&identity)?);
        self.text_bytes += decoded.text.len();
        let source = Source::new(path.to_string_lossy(), Some(identity.clone()), &decoded.text);
        let file = self.add(source, Some(path));
        self.loaded.insert(identity, file);
        if let Some(fault) = decoded.fault {
            self.waiting.pop_back();
            let source = &self.lowering.program.sources[file];
            let start = source.text.floor_char_boundary(with_line_feeds(&decoded.text[..fault]).len());
            let span = Span::new(file, start..source.text.ceil_char_boundary(start + 1));
            let message = format!("line {} holds bytes that are not text", source.row(span.start) + 1);
            let hint = "save the file as UTF-8, or as UTF-16 with a byte-order mark";
            self.lowering.diagnostics.push(Diagnostic::error("encoding", span, message).hint(hint));
        }
        Ok(file)
    }

    fn lower(&mut self, file: FileId, path: Option<&Path>) {
        let parsed = parse(&self.lowering.program.sources[file].text, file);
        self.lowering.diagnostics.extend(parsed.diagnostics);
        self.lowering.program.saved_queries.extend(parsed.saved_queries);
        self.lowering.program.saved_soups.extend(parsed.saved_soups);
        self.marks.extend(parsed.marks);
        self.lowering.marked = parsed.marked;
        let mut weight = self.weight;
        for statement in &parsed.statements {
            weight.add(statement);
        }
        if !allocation::is_granted(weight.bytes()) {
            let work = format!("checking this program, which takes up to {},", crate::size::text(weight.bytes()));
            self.waiting.clear();
            self.lowering.diagnostics.push(Diagnostic::out_of_memory(Span::new(file, 0..0), &work));
            return;
        }
        self.weight = weight;
        for statement in parsed.statements {
            if self.has_too_many_errors() {
                break;
            }
            match statement {
                Statement::Import(name) => self.import(&name.text, name.span, path),
                _ => self.lowering.statement(&statement),
            }
        }
    }

    fn import(&mut self, name: &str, span: Span, from: Option<&Path>) {
        let beside = |file: &Path| self.tidy(file.parent().unwrap_or(file).join(name));
        let mut path = from.map_or(PathBuf::from(name), beside);
        // A file that was reached through a link may have its imports beside its target.
        if self.files.identify(&path).is_err()
            && let Some(target) = self.lowering.program.sources[span.file].path.as_deref().map(beside)
            && self.files.identify(&target).is_ok()
        {
            path = target;
        }
        // The library's own imports never look at the disk, and a folder called `std` is not a file of that name.
        if let Some(modules) = library::named(name)
            && (from.is_none() || !self.files.identify(&path).is_ok_and(|found| self.files.is_file(&found)))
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
            let error = Diagnostic::error("import", span, message).hint("`import \"std\";` brings them all");
            self.lowering.diagnostics.push(error);
        }
        for &(module, text) in modules {
            let known = self.loaded.get(Path::new(module)).copied();
            let file = known
                .unwrap_or_else(|| self.add(Source::new(module, None, &library::without(text, self.withheld)), None));
            self.loaded.insert(module.into(), file);
            self.lowering.program.imports.push(Import { span, file });
        }
    }

    /// The path without `.` and `folder/..`, if it still leads to the same file.
    fn tidy(&self, path: PathBuf) -> PathBuf {
        let mut short = PathBuf::new();
        for part in path.components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir if short.file_name().is_some() => {
                    short.pop();
                }
                _ => short.push(part),
            }
        }
        if short == path || self.files.identify(&short) != self.files.identify(&path) { path } else { short }
    }
}

fn cannot_import(path: &Path, reason: &ReadError, span: Span) -> Diagnostic {
    let error = |code| Diagnostic::error(code, span, format!("cannot import {}: {reason}", path.display()));
    match reason {
        ReadError::TooLarge => error("limit").hint("split it into several files"),
        ReadError::Other(reason) if reason == NO_MEMORY => error("limit").hint("`ulimit -d` and `ulimit -v` show it"),
        _ => error("import").hint("a path is relative to the file that imports it"),
    }
}
