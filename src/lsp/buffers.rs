//! The texts that the editor has open, which stand in place of their files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::positions::{BYTE_ORDER_MARK, Ruler, Unit};
use super::uris;
use crate::base::Source;
use crate::debug::language::Language;
use crate::files::{self, Disk};

#[derive(Default)]
pub struct Buffers {
    open: BTreeMap<Uri, Buffer>,
    /// How many texts there have been.
    revisions: u64,
}

pub struct Buffer {
    /// What the editor calls it.
    pub uri: Uri,
    /// Its file, and its language.
    pub root: Root,
    /// Where that file leads.
    pub identity: PathBuf,
    /// The editor's number for this version of it.
    pub version: i32,
    /// Whether the editor's text starts with a byte-order mark.
    pub has_mark: bool,
    /// Whether its lines end in CRLF.
    pub has_returns: bool,
    source: Source,
    revision: u64,
}

/// A file that is taken as a program.
#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    /// The path by which the editor reached it.
    pub path: PathBuf,
    pub language: Language,
}

/// What tells one version of a file from another.
#[derive(Clone, Debug, PartialEq)]
pub enum Stamp {
    /// It is open, in this revision.
    Open(u64),
    /// It is on the disk.
    Stored {
        /// When it was written.
        modified: Option<SystemTime>,
        /// Its bytes.
        length: u64,
    },
    /// It is nowhere.
    Missing,
}

impl Root {
    /// The file at a path, in the language that its extension names, or else in Alethe.
    pub fn at(path: PathBuf) -> Root {
        Root { language: Language::named_by(&path).unwrap_or_default(), path }
    }
}

impl Buffer {
    fn set_text(&mut self, text: &str) {
        self.has_mark = text.starts_with(BYTE_ORDER_MARK);
        self.has_returns = text.contains("\r\n");
        self.source = Source::new("", None, text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text));
    }

    fn apply(&mut self, change: &TextDocumentContentChangeEvent, unit: Unit) {
        let Some(range) = change.range else { return self.set_text(&change.text) };
        let bytes = Ruler { source: &self.source, unit, has_mark: self.has_mark }.bytes(range);
        let old = &self.source.text;
        self.source = Source::new("", None, &[&old[..bytes.start], &change.text, &old[bytes.end..]].concat());
    }
}

impl Buffers {
    /// Takes in a text that the editor has opened. One that has no file is taken to lie in the working folder.
    pub fn open(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        let path = uris::path_of(&uri).unwrap_or_else(|| uri.as_str().replace('/', " ").into());
        let by_id = Language::identified_by(&language_id).unwrap_or_default();
        self.revisions += 1;
        let mut buffer = Buffer {
            uri: uri.clone(),
            identity: files::identity(&path),
            root: Root { language: Language::named_by(&path).unwrap_or(by_id), path },
            version,
            has_mark: false,
            has_returns: false,
            source: Source::new("", None, ""),
            revision: self.revisions,
        };
        buffer.set_text(&text);
        self.open.insert(uri, buffer);
    }

    /// Takes in some changes to an open text.
    pub fn change(
        &mut self,
        uri: &Uri,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
        unit: Unit,
    ) -> Result<(), String> {
        let buffer = self.open.get_mut(uri).ok_or_else(|| format!("{} is not open", uri.as_str()))?;
        for change in changes {
            buffer.apply(change, unit);
        }
        self.revisions += 1;
        buffer.revision = self.revisions;
        buffer.version = version;
        Ok(())
    }

    /// Forgets a text, so that its file counts again.
    pub fn close(&mut self, uri: &Uri) {
        self.open.remove(uri);
    }

    pub fn all(&self) -> impl Iterator<Item = &Buffer> {
        self.open.values()
    }

    /// The open text of a file.
    pub fn of_file(&self, identity: &Path) -> Option<&Buffer> {
        self.all().find(|buffer| buffer.identity == identity)
    }

    /// The file that a URI names, whether or not it is open.
    pub fn root(&self, uri: &Uri) -> Result<Root, String> {
        match self.open.get(uri) {
            Some(buffer) => Ok(buffer.root.clone()),
            None => {
                uris::path_of(uri).map(Root::at).ok_or_else(|| format!("{} is not open, and is no file", uri.as_str()))
            }
        }
    }

    /// The files, with each open text in place of its own.
    pub fn disk(&self) -> Disk {
        Disk { unsaved: self.all().map(|buffer| (buffer.identity.clone(), buffer.source.text.clone())).collect() }
    }

    /// Which version of a file counts now.
    pub fn stamp(&self, path: &Path) -> Stamp {
        let identity = files::identity(path);
        match (self.of_file(&identity), identity.metadata()) {
            (Some(buffer), _) => Stamp::Open(buffer.revision),
            (None, Ok(metadata)) => Stamp::Stored { modified: metadata.modified().ok(), length: metadata.len() },
            (None, Err(_)) => Stamp::Missing,
        }
    }
}
