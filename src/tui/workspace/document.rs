//! A buffer, and what is known of the file behind it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use crate::base::encoding::{decode, encode, with_line_feeds};
use crate::base::reading::ReadError;
use crate::base::{FileId, Source, Sources, Span};
use crate::debug::language::Language;
use crate::files::{self, Folders, MissingFolders, ReadOnly, Writer};
use crate::ide::{Cursor, Lexed, ProgramLine};
use crate::tui::storage::recovery::Recovery;
use crate::tui::text::lines::follow_row;
use crate::tui::text::{Buffer, Difference, size_refusal, with_endings};

const BUILT_IN: &str = "it is built in";
const NOT_TEXT: &str = "it is not UTF-8 or UTF-16 text";

/// One text that can be shown in the source pane.
pub struct Document {
    name: String,
    language: Language,
    buffer: Buffer,
    /// The buffer's tokens, once they have been asked for.
    lexed: OnceCell<Lexed>,
    /// The text as it was last loaded or saved.
    saved: String,
    /// Its file. A built-in text has none.
    pub(super) file: Option<File>,
    /// Where unsaved text is kept.
    pub(super) recovery: Option<Recovery>,
}

/// What is known of a file.
pub(super) struct File {
    /// The path by which it was reached.
    pub path: PathBuf,
    /// Where that leads.
    pub identity: PathBuf,
    /// Whether the bytes are not text.
    pub is_undecodable: bool,
    /// Whether it was not there at the last look.
    pub is_missing: bool,
    /// The bytes that the buffer was loaded from or saved as, if there have been any.
    bytes: Option<Vec<u8>>,
    /// When those were read or written.
    known_at: Instant,
    /// What the disk has instead, while the buffer has unsaved edits.
    conflict: Option<Vec<u8>>,
}

/// How a document stands to its file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DiskState {
    /// Both have changed.
    InConflict,
    /// The file has been deleted, so the text exists nowhere else.
    Deleted,
    /// The document has edits.
    Modified,
    /// The file has never been there.
    New,
    /// They agree, or there is no file.
    Saved,
}

/// What a look at the disk meant for a document.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    None,
    /// The buffer now has the new text.
    Reloaded,
    /// The file differs, and so does the buffer, which is untouched.
    Conflict,
    /// The file is gone, and the buffer is untouched.
    Deleted,
}

/// Why a save did not happen.
pub(super) enum Refusal {
    /// The user must be asked first.
    Risky(Risk),
    /// The system's reason.
    Failed(String),
}

/// What a save would overwrite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Risk {
    /// A file that is not as it was loaded.
    ChangedOnDisk,
    /// A file that is marked read-only.
    ReadOnly,
}

/// A way from a program's spans to a document that may have been edited since the program was loaded.
pub struct SpanFollower {
    file: FileId,
    difference: Difference,
}

/// The key of the document that shows a source.
pub fn key_of(source: &Source) -> Cow<'_, str> {
    source.path.as_ref().map_or(source.name.as_str().into(), |path| path.to_string_lossy())
}

impl SpanFollower {
    /// The text of the program that this document shows.
    pub fn file(&self) -> FileId {
        self.file
    }

    /// Where a span is now, if it is in this document and has not been edited.
    pub fn range(&self, span: Span) -> Option<Range<usize>> {
        self.difference.follow_range(span.range()).filter(|_| span.file == self.file)
    }

    /// Where the start of a span is now, likewise.
    pub fn start(&self, span: Span) -> Option<usize> {
        self.difference.follow(span.start as usize).filter(|_| span.file == self.file)
    }
}

impl File {
    /// A file as it was at some moment.
    fn new(path: PathBuf, bytes: Option<Vec<u8>>, known_at: Instant) -> File {
        File {
            identity: files::identity(&path),
            path,
            is_undecodable: false,
            is_missing: bytes.is_none(),
            bytes,
            known_at,
            conflict: None,
        }
    }
}

impl Document {
    /// Opens a file. One that does not exist starts with `fresh`.
    pub(super) fn open(path: &Path, fresh: &str, language: Language) -> Result<Document, ReadError> {
        let known_at = Instant::now();
        let bytes = match files::read(path) {
            Ok(bytes) => Some(bytes),
            Err(ReadError::Missing) => None,
            Err(reason) => return Err(reason),
        };
        let decoded = decode(bytes.as_deref().unwrap_or(fresh.as_bytes()));
        let file = File { is_undecodable: decoded.fault.is_some(), ..File::new(path.into(), bytes, known_at) };
        Ok(Document { file: Some(file), ..Document::built_in(&path.to_string_lossy(), &decoded.text, language) })
    }

    /// A text that can only be read.
    pub(super) fn built_in(name: &str, text: &str, language: Language) -> Document {
        let buffer = Buffer::new(text);
        Document {
            name: name.into(),
            language,
            saved: buffer.text().into(),
            buffer,
            lexed: OnceCell::new(),
            file: None,
            recovery: None,
        }
    }

    /// What the screen calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The language that it is read as.
    pub fn language(&self) -> Language {
        self.language
    }

    /// What tells this document from all others, now and when it is opened again.
    pub fn key(&self) -> Cow<'_, str> {
        self.file.as_ref().map_or(self.name.as_str().into(), |file| file.identity.to_string_lossy())
    }

    pub fn buffer(&self) -> &Buffer {
        &self.buffer
    }

    /// The text, with its tokens.
    pub fn lexed(&self) -> &Lexed {
        self.lexed.get_or_init(|| Lexed::new(self.buffer.source().clone(), self.language))
    }

    /// Lends the buffer.
    pub(super) fn change<T>(&mut self, work: impl FnOnce(&mut Buffer) -> T) -> T {
        let before = self.buffer.source().clone();
        let result = work(&mut self.buffer);
        if !Arc::ptr_eq(&before, self.buffer.source()) {
            self.lexed.take();
        }
        result
    }

    fn file_in(&self, sources: &Sources) -> Option<FileId> {
        sources.iter().find(|(_, source)| key_of(source) == self.key()).map(|(file, _)| file)
    }

    /// A way from a program's spans to this text, if it is one of that program's.
    pub fn follower(&self, sources: &Sources) -> Option<SpanFollower> {
        let file = self.file_in(sources)?;
        Some(SpanFollower { file, difference: Difference::between(&sources[file].text, self.buffer.text()) })
    }

    /// Where a row was when a program was loaded.
    pub fn line_in(&self, sources: &Sources, row: usize) -> Option<ProgramLine> {
        let file = self.file_in(sources)?;
        Some(ProgramLine { file, row: follow_row(self.buffer.source(), &sources[file], row)? })
    }

    /// The cursor, for questions to a program with some sources.
    pub fn cursor_for(&self, sources: &Sources) -> Cursor<'_> {
        Cursor { text: self.lexed(), offset: self.buffer.cursor(), line: self.cursor_in(sources) }
    }

    /// Where the cursor's line was when a program was loaded.
    pub fn cursor_in(&self, sources: &Sources) -> Option<ProgramLine> {
        self.line_in(sources, self.buffer.position().row)
    }

    /// Whether it has a file, or would have once saved.
    pub fn has_file(&self) -> bool {
        self.file.is_some()
    }

    pub fn disk_state(&self) -> DiskState {
        match &self.file {
            Some(file) if file.conflict.is_some() => DiskState::InConflict,
            _ if self.is_deleted() => DiskState::Deleted,
            _ if self.is_modified() => DiskState::Modified,
            Some(file) if file.is_missing => DiskState::New,
            _ => DiskState::Saved,
        }
    }

    fn is_modified(&self) -> bool {
        self.buffer.text() != self.saved
    }

    fn is_deleted(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.is_missing && file.bytes.is_some())
    }

    /// Whether quitting would lose text.
    pub fn is_unsaved(&self) -> bool {
        self.is_modified() || self.is_deleted()
    }

    /// Why it cannot be edited, if it cannot.
    pub fn read_only(&self) -> Option<&'static str> {
        match &self.file {
            None => Some(BUILT_IN),
            Some(file) if file.is_undecodable => Some(NOT_TEXT),
            Some(_) => size_refusal(self.buffer.text().len()),
        }
    }

    /// Takes in what the file held at some moment.
    pub(super) fn notice(&mut self, identity: PathBuf, bytes: Option<Vec<u8>>, seen_at: Instant) -> Change {
        let is_modified = self.is_modified();
        let Some(file) = self.file.as_mut().filter(|file| seen_at >= file.known_at) else { return Change::None };
        let was_missing = std::mem::replace(&mut file.is_missing, bytes.is_none());
        file.identity = identity;
        match bytes {
            None if was_missing => Change::None,
            None => Change::Deleted,
            same if same == file.conflict => Change::None,
            same if same == file.bytes => {
                file.conflict = None;
                Change::None
            }
            Some(bytes) => {
                let agrees = with_line_feeds(&decode(&bytes).text) == self.buffer.text();
                file.conflict = Some(bytes);
                if is_modified && !agrees {
                    return Change::Conflict;
                }
                self.reload();
                Change::Reloaded
            }
        }
    }

    /// What the disk has instead of the text that was loaded, if it has changed.
    pub(super) fn conflicting_text(&self) -> Option<String> {
        Some(with_line_feeds(&decode(self.file.as_ref()?.conflict.as_ref()?).text))
    }

    /// Takes the disk's side of a conflict. This can be undone.
    pub(super) fn reload(&mut self) {
        let Some(text) = self.conflicting_text() else { return };
        let Some(file) = &mut self.file else { return };
        file.bytes = file.conflict.take();
        file.is_undecodable = file.bytes.as_ref().is_some_and(|bytes| decode(bytes).fault.is_some());
        self.change(|buffer| buffer.become_text(&text));
        self.saved = text;
    }

    /// Saves the text, unless that runs a risk that is not among those `accepted`.
    pub(super) fn save(&mut self, accepted: &[Risk], folders: &Folders) -> Result<(), Refusal> {
        let Some(file) = &mut self.file else { return Err(Refusal::Failed(BUILT_IN.into())) };
        let original = decode(file.bytes.as_deref().unwrap_or_default());
        if original.fault.is_some() && self.buffer.text() == self.saved {
            return Err(Refusal::Failed(NOT_TEXT.into()));
        }
        let bytes = encode(&with_endings(self.buffer.text(), &original.text), original.encoding);
        let identity = files::identity(&file.path);
        let is_foreign = |found: &Vec<u8>| Some(found) != file.bytes.as_ref() && *found != bytes;
        match files::read(&identity) {
            Ok(found) if is_foreign(&found) && !accepted.contains(&Risk::ChangedOnDisk) => {
                file.conflict = Some(found);
                return Err(Refusal::Risky(Risk::ChangedOnDisk));
            }
            Ok(_) | Err(ReadError::Missing) => {}
            Err(reason) => return Err(Refusal::Failed(reason.to_string())),
        }
        if files::is_marked_read_only(&identity) && !accepted.contains(&Risk::ReadOnly) {
            return Err(Refusal::Risky(Risk::ReadOnly));
        }
        let mut writer = Writer::new(folders);
        writer.missing_folders = MissingFolders::Make;
        writer.read_only = ReadOnly::Overwrite;
        writer.write(&identity, &bytes).map_err(|error| Refusal::Failed(files::reason(&error)))?;
        *file = File { identity, ..File::new(file.path.clone(), Some(bytes), Instant::now()) };
        self.saved = self.buffer.text().into();
        if let Some(recovery) = &self.recovery {
            recovery.clear();
        }
        Ok(())
    }
}
