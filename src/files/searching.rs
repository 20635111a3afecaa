//! Finding the programs in a folder.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::anchored;
use crate::base::reading::Unreadable;

/// The extensions of programs.
const EXTENSIONS: [&str; 3] = ["ale", "al", "sig"];

/// Whether a path leads to a folder.
pub fn is_folder(path: &Path) -> bool {
    anchored(path).is_dir()
}

/// Whether a path has the extension of a program.
pub fn is_named_as_program(path: &Path) -> bool {
    path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
}

/// The programs in a folder or below it, in order. Hidden names are passed over, and so are links to folders, which
/// could lead in a circle.
pub fn programs_under(folder: &Path) -> Result<Vec<PathBuf>, Unreadable> {
    let mut programs = Vec::new();
    let mut waiting = vec![folder.to_owned()];
    while let Some(folder) = waiting.pop() {
        let unreadable = |error: std::io::Error| Unreadable(folder.clone(), error.into());
        for entry in anchored(&folder).read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            if is_hidden(&entry) {
                continue;
            }
            let name = entry.file_name();
            let path = if folder == Path::new(".") { name.into() } else { folder.join(name) };
            if entry.file_type().map_err(unreadable)?.is_dir() {
                waiting.push(path);
            } else if is_named_as_program(&path) && !is_folder(&path) {
                programs.push(path);
            }
        }
    }
    programs.sort();
    Ok(programs)
}

/// The programs that a search of bounded length has found.
pub struct NearPrograms {
    /// Those nearest the top first.
    pub paths: Vec<PathBuf>,
    /// Whether there is nowhere left to look.
    pub are_all: bool,
}

/// The programs among the first `limit` entries under a folder, which may be huge or in part unreadable.
pub fn programs_near(folder: &Path, limit: usize) -> NearPrograms {
    let mut paths = Vec::new();
    let mut waiting = VecDeque::from([folder.to_owned()]);
    let mut seen = 0;
    while let Some(folder) = waiting.pop_front() {
        let entries = anchored(&folder).read_dir().into_iter().flatten().flatten();
        for entry in entries.filter(|entry| !is_hidden(entry)) {
            seen += 1;
            if seen > limit {
                return NearPrograms { paths, are_all: false };
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                waiting.push_back(entry.path());
            } else if is_named_as_program(&entry.path()) {
                paths.push(entry.path());
            }
        }
    }
    NearPrograms { paths, are_all: true }
}

fn is_hidden(entry: &std::fs::DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
}
