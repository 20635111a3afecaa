//! Which file a path means.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// As many links in a row as Linux follows.
const LINK_LIMIT: usize = 40;

/// The name that the working folder had at the start.
static ANCHOR: OnceLock<PathBuf> = OnceLock::new();

/// Makes relative paths follow the working folder's present name from now on.
///
/// The system follows the folder itself, which is of no more use once something has removed it and made it again.
pub fn anchor_to_working_folder() {
    if let Ok(folder) = std::env::current_dir() {
        ANCHOR.get_or_init(|| folder);
    }
}

/// The path to give the system for one that the user gave.
pub fn anchored(path: &Path) -> Cow<'_, Path> {
    let is_relative = path.is_relative() && !path.as_os_str().is_empty();
    match ANCHOR.get() {
        // A folder that was only renamed is still best reached as the working folder.
        Some(anchor) if is_relative && (anchor.is_dir() || std::env::current_dir().is_err()) => {
            anchor.join(path).into()
        }
        _ => path.into(),
    }
}

/// Whether anything has this name, even a link that leads nowhere.
pub fn exists(path: &Path) -> bool {
    anchored(path).symlink_metadata().is_ok()
}

/// A path made absolute, and then each place that its links lead to in turn.
pub(super) fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let first = std::path::absolute(anchored(path)).unwrap_or_else(|_| path.to_owned());
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(first), follow).take(LINK_LIMIT)
}

/// The one name of a file, links resolved, whether or not it exists yet.
pub fn identity(path: &Path) -> PathBuf {
    let path = link_chain(path).last().unwrap_or_default();
    for above in path.ancestors() {
        if let (Ok(resolved), Ok(rest)) = (above.canonicalize(), path.strip_prefix(above)) {
            return resolved.components().chain(rest.components()).collect();
        }
    }
    path
}
