//! What comes back when a program is opened again.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Folders;
use crate::tui::text::lines::Fingerprint;

/// What is remembered of one program.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedState {
    /// The format's version.
    pub version: u32,
    /// The query that was open.
    pub query: Option<String>,
    /// The step that it was at.
    #[serde(with = "step")]
    pub step: u64,
    /// The cursor's line and character, from 0.
    pub cursor: [usize; 2],
    /// What has been typed at the prompt, oldest first.
    pub history: Vec<String>,
    pub breakpoints: Vec<Breakpoint>,
    /// The bookmarks, of every query.
    pub bookmarks: Vec<Bookmark>,
    /// The lines of each file that has breakpoints, by which they follow changes made while it is closed.
    pub lines: BTreeMap<String, Fingerprint>,
}

/// Where a run should pause.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Breakpoint {
    /// At the rule or sub-rule on a line.
    Line {
        /// The key of the line's document.
        file: String,
        /// The line, from 0, or `None` while it is nowhere to be found.
        row: Option<usize>,
        /// What the line says, by which it is found again.
        text: String,
        /// Where it was before it went.
        #[serde(skip)]
        last_seen: Option<LastSeen>,
    },
    /// At a term that matches.
    Term {
        /// The pattern, as typed.
        pattern: String,
    },
    /// When a variable is bound to a value that matches.
    Binding {
        name: String,
        /// The pattern, as typed.
        pattern: String,
    },
}

/// The place of a line that has gone.
#[derive(Clone, Debug, PartialEq)]
pub struct LastSeen {
    /// The text that last had it.
    pub lines: Fingerprint,
    pub row: usize,
}

/// A step with a name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    pub name: String,
    pub query: String,
    #[serde(with = "step")]
    pub step: u64,
}

/// TOML's integers stop at 2^63, so a later step is stored as a string of its digits.
mod step {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a step number")]
    enum Spelling {
        Integer(u64),
        Digits(String),
    }

    pub fn serialize<S: Serializer>(step: &u64, serializer: S) -> Result<S::Ok, S::Error> {
        match i64::try_from(*step) {
            Ok(step) => serializer.serialize_i64(step),
            Err(_) => serializer.collect_str(step),
        }
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
        match Spelling::deserialize(deserializer)? {
            Spelling::Integer(step) => Ok(step),
            Spelling::Digits(digits) => digits.parse().map_err(|_| Error::custom("expected a step number")),
        }
    }
}

/// The file that holds one program's [`SavedState`].
#[derive(Debug)]
pub struct SavedStateFile {
    path: PathBuf,
    stored: SavedState,
}

impl SavedStateFile {
    /// Opens the file for a program. A damaged one gives no `SavedStateFile`, so nothing can write over it.
    pub fn open(folders: &Folders, identity: &Path) -> Result<Option<SavedStateFile>, String> {
        let Some(folder) = &folders.state else { return Ok(None) };
        let path = folder.join("programs").join(super::stem(identity) + ".toml");
        let stored = super::parse(&path, &super::read_text(&path)?.unwrap_or_default())?;
        Ok(Some(SavedStateFile { path, stored }))
    }

    /// What the file holds.
    pub fn state(&self) -> &SavedState {
        &self.stored
    }

    /// Writes the file, if it would change.
    pub fn store(&mut self, state: SavedState) -> Result<(), String> {
        let state = SavedState { version: super::VERSION, ..state };
        if state == self.stored {
            return Ok(());
        }
        self.stored = state;
        super::store(&self.path, &self.stored)
    }
}
