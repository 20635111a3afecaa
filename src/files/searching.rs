//! Finding the programs in a folder.

use std::path::{Path, PathBuf};

use super::anchored;
use crate::syntax::reading::Unreadable;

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
            let name = entry.file_name();
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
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
