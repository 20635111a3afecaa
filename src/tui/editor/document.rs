//! A buffer, and what is known of the file behind it.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::cursor::too_large;
use super::{Buffer, saving};
use crate::files::{self, Folders, MissingFolders, ReadOnly, Writer};
use crate::program::imports::ReadError;
use crate::syntax::Source;
use crate::syntax::encoding::{decode, encode, with_line_feeds};
use crate::tui::storage::recovery::Recovery;

/// One text that can be shown in the source pane.
pub struct Document {
    /// What the screen calls it.
    pub name: String,
    /// The text.
    pub buffer: Buffer,
    /// Its file. A built-in text has none.
    pub file: Option<File>,
    /// The text as it was last loaded or saved.
    saved: String,
    /// The top of the pane, as a line and some rows down from its start.
    pub scroll: Cell<(usize, isize)>,
    /// Where unsaved text is kept.
    pub recovery: Option<Recovery>,
}

/// What is known of a file.
pub struct File {
    /// The path by which it was reached.
    pub path: PathBuf,
    /// Where that leads.
    pub identity: PathBuf,
    /// The bytes that the buffer was loaded from or saved as, if there have been any.
    bytes: Option<Vec<u8>>,
    /// When those were read or written.
    known_at: Instant,
    /// Whether the bytes are not text.
    pub undecodable: bool,
    /// Whether it was not there at the last look.
    pub missing: bool,
    /// What the disk has instead, while the buffer has unsaved edits.
    pub conflict: Option<Vec<u8>>,
}

/// What a look at the disk meant for a document.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    /// Nothing.
    None,
    /// The buffer now has the new text.
    Reloaded,
    /// The file differs, and so does the buffer, which is untouched.
    Conflict,
    /// The file is gone, and the buffer is untouched.
    Deleted,
}

/// Why a save did not happen.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// The file is not as it was loaded.
    Differs,
    /// The file is marked read-only.
    Protected,
    /// The system's reason.
    Failed(String),
}

/// The key of the document that shows a source.
pub fn key_of(source: &Source) -> std::borrow::Cow<'_, str> {
    source.path.as_ref().map_or(source.name.as_str().into(), |path| path.to_string_lossy())
}

impl Document {
    /// Opens a file. One that does not exist starts with `fresh`.
    pub fn open(path: &Path, fresh: &str) -> Result<Document, ReadError> {
        let known_at = Instant::now();
        let bytes = files::read(path)
            .map(Some)
            .or_else(|reason| if reason == ReadError::Missing { Ok(None) } else { Err(reason) })?;
        let decoded = decode(bytes.as_deref().unwrap_or(fresh.as_bytes()));
        let (identity, undecodable, missing) = (files::identity(path), decoded.fault.is_some(), bytes.is_none());
        let file = File { path: path.into(), identity, bytes, known_at, undecodable, missing, conflict: None };
        Ok(Document { file: Some(file), ..Document::built_in(&path.to_string_lossy(), &decoded.text) })
    }

    /// A text that can only be read.
    pub fn built_in(name: &str, text: &str) -> Document {
        let buffer = Buffer::new(text);
        Document {
            name: name.into(),
            saved: buffer.text().into(),
            buffer,
            file: None,
            scroll: Cell::default(),
            recovery: None,
        }
    }

    /// What tells this document from all others, now and when it is opened again.
    pub fn key(&self) -> std::borrow::Cow<'_, str> {
        self.file.as_ref().map_or(self.name.as_str().into(), |file| file.identity.to_string_lossy())
    }

    /// Whether it has edits that are not saved.
    pub fn is_modified(&self) -> bool {
        self.buffer.text() != self.saved
    }

    /// Whether its file has been deleted, so that the text exists nowhere else.
    pub fn is_orphaned(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.missing && file.bytes.is_some())
    }

    /// Whether quitting would lose text.
    pub fn is_unsaved(&self) -> bool {
        self.is_modified() || self.is_orphaned()
    }

    /// Why it cannot be edited, if it cannot.
    pub fn read_only(&self) -> Option<&'static str> {
        match &self.file {
            None => Some("it is built in"),
            Some(file) if file.undecodable => Some("it is not UTF-8 or UTF-16 text"),
            Some(_) => too_large(self.buffer.text()),
        }
    }

    /// Takes in what the file held at some moment.
    pub fn notice(&mut self, identity: PathBuf, bytes: Option<Vec<u8>>, seen_at: Instant) -> Change {
        let modified = self.is_modified();
        let Some(file) = self.file.as_mut().filter(|file| seen_at >= file.known_at) else { return Change::None };
        let was_missing = std::mem::replace(&mut file.missing, bytes.is_none());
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
                if modified && !agrees {
                    return Change::Conflict;
                }
                self.reload();
                Change::Reloaded
            }
        }
    }

    /// What the disk has instead of the text that was loaded, if it has changed.
    pub fn conflicting_text(&self) -> Option<String> {
        Some(with_line_feeds(&decode(self.file.as_ref()?.conflict.as_ref()?).text))
    }

    /// Takes the disk's side of a conflict. This can be undone.
    pub fn reload(&mut self) {
        let (Some(text), Some(file)) = (self.conflicting_text(), &mut self.file) else { return };
        file.bytes = file.conflict.take();
        file.undecodable = file.bytes.as_ref().is_some_and(|bytes| decode(bytes).fault.is_some());
        self.buffer.become_text(&text);
        self.saved = text;
    }

    /// Saves the text, unless that would overwrite something in a way that is not among those `accepted`.
    pub fn save(&mut self, accepted: &[Refusal], folders: &Folders) -> Result<(), Refusal> {
        let Some(file) = &mut self.file else { return Err(Refusal::Failed("it is built in".into())) };
        let original = decode(file.bytes.as_deref().unwrap_or_default());
        if original.fault.is_some() && self.buffer.text() == self.saved {
            return Err(Refusal::Failed("it is not UTF-8 or UTF-16 text".into()));
        }
        let bytes = encode(&saving::with_endings(self.buffer.text(), &original.text), original.encoding);
        let identity = files::identity(&file.path);
        match files::read(&identity) {
            Ok(found)
                if Some(&found) != file.bytes.as_ref() && found != bytes && !accepted.contains(&Refusal::Differs) =>
            {
                file.conflict = Some(found);
                return Err(Refusal::Differs);
            }
            Ok(_) | Err(ReadError::Missing) => {}
            Err(reason) => return Err(Refusal::Failed(reason.to_string())),
        }
        if files::is_marked_read_only(&identity) && !accepted.contains(&Refusal::Protected) {
            return Err(Refusal::Protected);
        }
        let mut writer = Writer::new(folders);
        writer.missing_folders = MissingFolders::Make;
        writer.read_only = ReadOnly::Overwrite;
        writer.write(&identity, &bytes).map_err(|error| Refusal::Failed(files::reason(&error)))?;
        let path = file.path.clone();
        *file = File {
            path,
            identity,
            bytes: Some(bytes),
            known_at: Instant::now(),
            undecodable: false,
            missing: false,
            conflict: None,
        };
        self.saved = self.buffer.text().into();
        self.recovery.iter().for_each(Recovery::clear);
        Ok(())
    }
}
