//! Files to sources: each read once, however it is reached.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::encoding::{decode, with_line_feeds};
use super::{Code, Diagnostic, FILE_SIZE_LIMIT, FileId, Source, Sources, Span};
use crate::base::memory;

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
    /// The system has no memory for it.
    NoMemory,
    /// The system's reason.
    Other(String),
}

impl ReadError {
    /// The error for a file that another names at `span`.
    pub fn diagnostic(&self, span: Span, message: String) -> Diagnostic {
        match self {
            ReadError::TooLarge => Diagnostic::error(Code::TooLarge, span, message).hint("split it into several files"),
            ReadError::NoMemory => {
                Diagnostic::error(Code::CutShort, span, message).hint("`ulimit -d` and `ulimit -v` show it")
            }
            _ => Diagnostic::error(Code::Import, span, message).hint("a path is relative to the file that imports it"),
        }
    }
}

impl std::fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            ReadError::Missing => formatter.write_str("there is no such file"),
            ReadError::TooLarge => write!(formatter, "it is larger than the limit of {} MiB", FILE_SIZE_LIMIT >> 20),
            ReadError::NoMemory => formatter.write_str("it would pass the system's limit on this process's memory"),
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

/// Reads the files of one program.
#[derive(Clone, Debug, Default)]
pub struct SourceReader {
    by_identity: FxHashMap<PathBuf, FileId>,
    /// The path by which each file was first reached.
    paths: FxHashMap<FileId, PathBuf>,
    /// The length of all the files that have been read.
    text_bytes: usize,
}

/// A file that is among the sources.
pub struct Opened {
    pub file: FileId,
    /// Whether it has been read just now.
    pub is_new: bool,
    /// Why a new file is not text.
    pub error: Option<Diagnostic>,
}

impl SourceReader {
    /// Adds a file to the sources, unless it is there.
    pub fn open(&mut self, path: &Path, files: &dyn Files, sources: &mut Sources) -> Result<Opened, ReadError> {
        let identity = files.identify(path)?;
        if let Some(&file) = self.by_identity.get(&identity) {
            return Ok(Opened { file, is_new: false, error: None });
        }
        if self.text_bytes as u64 > FILE_SIZE_LIMIT && !memory::is_granted_on_top(0) {
            return Err(ReadError::NoMemory);
        }
        let decoded = decode(&files.read(&identity)?);
        self.text_bytes += decoded.text.len();
        let file = sources.add(Source::new(path.to_string_lossy(), Some(identity.clone()), &decoded.text));
        self.by_identity.insert(identity, file);
        self.paths.insert(file, path.to_owned());
        let error = decoded.fault.map(|fault| not_text(&sources[file], file, &decoded.text[..fault]));
        Ok(Opened { file, is_new: true, error })
    }

    /// The path that `name` means in a source. In one that is no file, it is relative to the working folder.
    pub fn beside(&self, from: FileId, name: &str, files: &dyn Files, sources: &Sources) -> PathBuf {
        let beside = |file: &Path| tidy(file.parent().unwrap_or(file).join(name), files);
        let path = self.paths.get(&from).map_or(PathBuf::from(name), |file| beside(file));
        // A file that was reached through a link may have its imports beside its target.
        if files.identify(&path).is_err()
            && let Some(target) = sources[from].path.as_deref().map(beside)
            && files.identify(&target).is_ok()
        {
            return target;
        }
        path
    }
}

/// The error for a file whose bytes stop being text after `before`.
fn not_text(source: &Source, file: FileId, before: &str) -> Diagnostic {
    let start = source.text.floor_char_boundary(with_line_feeds(before).len());
    let span = Span::new(file, start..source.text.ceil_char_boundary(start + 1));
    let message = format!("line {} holds bytes that are not text", source.row(span.start) + 1);
    Diagnostic::error(Code::Encoding, span, message).hint("save the file as UTF-8, or as UTF-16 with a byte-order mark")
}

/// The path without `.` and `folder/..`, if it still leads to the same file.
fn tidy(path: PathBuf, files: &dyn Files) -> PathBuf {
    let mut short = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if short.file_name().is_some() => drop(short.pop()),
            _ => short.push(part),
        }
    }
    if short == path || files.identify(&short) != files.identify(&path) { path } else { short }
}
