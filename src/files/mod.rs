//! The disk. Every file is read by `reading` and written by `writing`, so all are decoded and kept safe alike.

mod folders;
mod lines;
mod paths;
mod reading;
mod searching;
mod writing;

use std::io;
use std::path::{Path, PathBuf};

pub use folders::Folders;
pub use lines::Lines;
pub use paths::{anchor_to_working_folder, anchored, exists, identity};
pub use reading::{read, read_text};
pub use searching::{is_folder, is_named_as_program, programs_near, programs_under};
pub use writing::{
    MissingFolders, ReadOnly, Writer, check_writable, is_marked_read_only, make_private_folder, write, write_read_only,
};

use crate::alethe::machine::{Pace, RunOptions};
use crate::base::reading::{Files, ReadError};

/// The disk, with some files replaced by texts that are not saved.
#[derive(Clone, Debug, Default)]
pub struct Disk {
    /// Texts by the [`identity`] of the file that each stands for.
    pub unsaved: Vec<(PathBuf, String)>,
}

impl Disk {
    /// The disk, with a text in place of one file.
    pub fn with_text(path: &Path, text: &str) -> Disk {
        Disk { unsaved: vec![(identity(path), text.into())] }
    }

    fn unsaved(&self, identity: &Path) -> Option<&String> {
        self.unsaved.iter().find(|(path, _)| path == identity).map(|(_, text)| text)
    }
}

impl Files for Disk {
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError> {
        anchored(path).canonicalize().or_else(|error| {
            let identity = identity(path);
            if self.unsaved(&identity).is_some() { Ok(identity) } else { Err(error.into()) }
        })
    }

    fn is_file(&self, identity: &Path) -> bool {
        !identity.is_dir()
    }

    fn read(&self, identity: &Path) -> Result<Vec<u8>, ReadError> {
        match self.unsaved(identity) {
            Some(text) => Ok(text.clone().into()),
            None => read(identity),
        }
    }
}

/// Surroundings in which `io.file.read` reads from the working directory.
pub fn run_options(memory_limit: usize) -> RunOptions {
    let read_file = |path: &str| reading::read_data(Path::new(path)).map_err(|reason| reason.to_string());
    RunOptions { read_file, memory_limit, seed: 0, pace: Pace::USUAL }
}

/// What the system says went wrong, without its error number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((words, _)) => words.to_lowercase(),
        None => text,
    }
}

/// What to say of a file that could not be written.
pub fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {}", path.display(), reason(error))
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        if error.kind() == io::ErrorKind::NotFound { ReadError::Missing } else { ReadError::Other(reason(&error)) }
    }
}
