//! What the workbench keeps on disk: settings, themes, what it remembers of a program, and unsaved text.
//!
//! Every format has a version. A file that cannot be understood is reported, and never written over.

pub mod recovery;
pub mod saved_state;
pub mod settings;
pub mod theme;

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::base::reading::ReadError;
use crate::files;
pub use crate::files::Folders;

/// The version of every format here that this release writes.
pub const VERSION: u32 = 1;

/// The text of a stored file, or `None` if there is no such file.
fn read_text(path: &Path) -> Result<Option<String>, String> {
    match files::read_text(path) {
        Ok(text) => Ok(Some(text)),
        Err(ReadError::Missing) => Ok(None),
        Err(reason) => Err(format!("{}: {reason}", path.display())),
    }
}

/// Reads TOML of this version or an earlier one. An error gives the path and line.
fn parse<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T, String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<toml::Spanned<u32>>,
    }
    let start = |error: &toml::de::Error| error.span().map_or(0, |span| span.start);
    let fault = |error: toml::de::Error| located(path, text, start(&error), error.message());
    let syntax_fault = |error: toml::de::Error| match look_alike_in_line(text, start(&error)) {
        Some(message) => located(path, text, start(&error), &message),
        None => fault(error),
    };
    match toml::from_str::<Versioned>(text).map_err(syntax_fault)?.version {
        Some(version) if *version.get_ref() > VERSION => {
            let message = format!("version {} needs a later aleph-tui", version.get_ref());
            Err(located(path, text, version.span().start, &message))
        }
        _ => toml::from_str(text).map_err(fault),
    }
}

/// What to say if an offset's line has a space or quote that only looks like TOML's, as text from a web page may.
fn look_alike_in_line(text: &str, offset: usize) -> Option<String> {
    let line_start = text.get(..offset)?.rfind('\n').map_or(0, |end| end + 1);
    let line = text[line_start..].lines().next()?;
    let before_comment = line.split(" # ").next()?;
    before_comment.chars().find_map(|character| match character {
        '“' | '”' | '„' | '‘' | '’' => {
            Some(format!("{character} is a typographic quote; write \" in its place"))
        }
        _ if character.is_whitespace() && !character.is_ascii() => {
            Some(format!("U+{:04X} only looks like a space; write a plain one in its place", u32::from(character)))
        }
        _ => None,
    })
}

fn located(path: &Path, text: &str, offset: usize, message: &str) -> String {
    let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
    format!("{}:{line}: {}", path.display(), message.lines().next().unwrap_or_default())
}

/// The start of the names of the files that are kept about a program: its name, and a hash of its path.
pub fn stem(identity: &Path) -> String {
    // FNV-1a, which unlike the standard hasher stays the same from release to release.
    let bytes = identity.as_os_str().as_encoded_bytes().iter();
    let hash =
        bytes.fold(0xcbf2_9ce4_8422_2325u64, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    let name = identity.file_name().unwrap_or_default().to_string_lossy();
    format!("{}-{hash:016x}", name.chars().filter(|c| c.is_alphanumeric() || *c == '.').take(40).collect::<String>())
}

/// Makes a file's folder, such that only the user can read it.
fn make_folder_for(path: &Path) -> std::io::Result<()> {
    files::make_private_folder(path.parent().unwrap_or(path))
}

/// Writes TOML.
fn store(path: &Path, value: &impl serde::Serialize) -> Result<(), String> {
    let text = toml::to_string(value).map_err(|error| error.to_string())?;
    let written = make_folder_for(path).and_then(|()| files::write(path, text.as_bytes()));
    written.map_err(|error| files::cannot_write(path, &error))
}
