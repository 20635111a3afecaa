//! Unsaved text, kept against a crash.

use std::fs::{File, TryLockError};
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
    /// Tells other workbenches that this one is alive. The system lets go of it however the process ends.
    lock: Option<File>,
}

/// Unsaved text that an earlier process left.
#[derive(Debug)]
pub struct LeftText {
    /// The recovery file that holds it.
    pub path: PathBuf,
    pub text: String,
}

impl LeftText {
    pub fn discard(&self) -> Result<(), String> {
        std::fs::remove_file(&self.path).map_err(|error| crate::files::reason(&error))
    }
}

/// A recovery file is replaced at each write, so its lock is a file apart.
fn lock_path(path: &Path) -> Option<PathBuf> {
    Some(path.parent()?.with_file_name("locks").join(path.file_name()?))
}

fn is_in_use(path: &Path) -> bool {
    let Some(lock) = lock_path(path) else { return false };
    let Ok(file) = File::open(&lock) else { return false };
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => true,
        _ => {
            let _ = std::fs::remove_file(lock);
            false
        }
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        if let Some(path) = self.lock.as_ref().and(lock_path(&self.path)) {
            let _ = std::fs::remove_file(path);
        }
    }
}

impl Recovery {
    /// A place for a document's unsaved text that no other process uses.
    pub fn new(folders: &Folders, identity: &Path) -> Option<Recovery> {
        let folder = folders.state.as_ref()?.join("recovery");
        let paths =
            (std::process::id()..).map(|number| folder.join(format!("{}.{number}.toml", super::stem(identity))));
        let path = paths.into_iter().find(|path| !path.exists() && !is_in_use(path))?;
        Some(Recovery::adopt(path, &identity.to_string_lossy()))
    }

    /// Goes on with a file that an earlier process left.
    pub fn adopt(path: PathBuf, file: &str) -> Recovery {
        let lock =
            lock_path(&path).and_then(|lock| super::make_folder_for(&lock).and_then(|()| File::create(lock)).ok());
        Recovery { path, file: file.into(), lock: lock.filter(|lock| lock.try_lock().is_ok()) }
    }

    pub fn keep(&self, text: &str) -> Result<(), String> {
        super::store(&self.path, &Kept { version: super::VERSION, file: self.file.clone(), text: text.into() })
    }

    pub fn clear(&self) {
        let _ = std::fs::remove_file(&self.path);
    }
}

/// The texts that processes which have ended left for a file, oldest first.
pub fn left_behind(folders: &Folders, identity: &Path) -> Vec<Result<LeftText, String>> {
    let stem = super::stem(identity);
    let entries = folders.state.iter().flat_map(|folder| folder.join("recovery").read_dir()).flatten().flatten();
    let mut paths: Vec<PathBuf> = entries
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(&stem))
        .map(|entry| entry.path())
        .filter(|path| !is_in_use(path))
        .collect();
    paths.sort_by_key(|path| path.metadata().and_then(|metadata| metadata.modified()).ok());
    let read = |path: PathBuf| {
        let kept: Kept = super::parse(&path, &super::read_text(&path)?.unwrap_or_default())?;
        Ok(LeftText { path, text: kept.text })
    };
    paths.into_iter().map(read).collect()
}
