//! Paths to URIs and back, and files for the texts that are built in.

use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::base::Source;
use crate::debug::language::Language;
use crate::files::{self, Folders};

/// The bytes of a path that a URI must escape.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The path that a `file:` URI names.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let is_file = uri.scheme()?.as_str().eq_ignore_ascii_case("file");
    is_file.then(|| OsString::from_vec(percent_decode_str(uri.path().as_str()).collect()).into())
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    format!("file://{}", percent_encode(path.as_os_str().as_bytes(), ESCAPED)).parse().ok()
}

/// Where copies of the library are written, since an editor can only be sent to a file.
pub struct LibraryCopies {
    folder: Option<PathBuf>,
}

impl LibraryCopies {
    /// In the state folder.
    pub fn new(folders: &Folders) -> LibraryCopies {
        LibraryCopies { folder: folders.state.as_ref().map(|state| files::identity(&state.join("library"))) }
    }

    /// Whether a file is one of the copies.
    pub fn holds(&self, identity: &Path) -> bool {
        self.folder.as_ref().is_some_and(|folder| identity.starts_with(folder))
    }

    /// The copy of a built-in text, which is written if it is not there or has been changed.
    pub fn copy_of(&self, source: &Source, language: Language) -> Result<PathBuf, String> {
        let folder = self.folder.as_ref().ok_or("there is no state folder in which to show the library")?;
        // Each version of a text has a folder of its own, so that two releases can run side by side.
        let mut hasher = DefaultHasher::new();
        source.text.hash(&mut hasher);
        let name = source.name.trim_matches(['<', '>']);
        let path = folder
            .join(format!("{:08x}", hasher.finish() as u32))
            .join(name)
            .with_extension(language.dialect().extension);
        if files::read(&path).ok().as_deref() != Some(source.text.as_bytes()) {
            files::write_read_only(&path, source.text.as_bytes())
                .map_err(|error| files::cannot_write(&path, &error))?;
        }
        Ok(path)
    }
}
