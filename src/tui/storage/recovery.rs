//! Unsaved text, kept against a crash.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Folders;

#[derive(Serialize, Deserialize)]
struct Kept {
    version: u32,
    /// For a person who finds the file.
    file: String,
    text: String,
}

/// The recovery file that this process keeps for one document.
#[derive(Debug)]
pub struct Recovery {
    path: PathBuf,
    file: String,
}

impl Recovery {
    /// A place for a document's unsaved text that no other process uses.
    pub fn new(folders: &Folders, identity: &Path) -> Option<Recovery> {
        let folder = folders.state.as_ref()?.join("recovery");
        let paths =
            (std::process::id()..).map(|number| folder.join(format!("{}.{number}.toml", super::stem(identity))));
        Some(Recovery { path: paths.into_iter().find(|path| !path.exists())?, file: identity.to_string_lossy().into() })
    }

    /// Goes on with a file that an earlier process left.
    pub fn adopt(path: PathBuf, file: &str) -> Recovery {
        Recovery { path, file: file.into() }
    }

    /// Keeps a text.
    pub fn keep(&self, text: &str) -> Result<(), String> {
        super::store(&self.path, &Kept { version: super::VERSION, file: self.file.clone(), text: text.into() })
    }

    /// Forgets the text.
    pub fn clear(&self) {
        let _ = std::fs::remove_file(&self.path);
    }
}

/// The texts that earlier processes left for a file, oldest first, each with the path that holds it.
pub fn left_behind(folders: &Folders, identity: &Path) -> Vec<Result<(PathBuf, String), String>> {
    let stem = super::stem(identity);
    let entries = folders.state.iter().flat_map(|folder| folder.join("recovery").read_dir()).flatten().flatten();
    let mut paths: Vec<PathBuf> = entries
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(&stem))
        .map(|entry| entry.path())
        .collect();
    paths.sort_by_key(|path| path.metadata().and_then(|metadata| metadata.modified()).ok());
    let read = |path: PathBuf| {
        let bytes =
            std::fs::read(&path).map_err(|error| format!("{}: {}", path.display(), crate::files::reason(&error)))?;
        let kept: Kept = super::parse(&path, &String::from_utf8_lossy(&bytes))?;
        Ok((path, kept.text))
    };
    paths.into_iter().map(read).collect()
}
