//! Reading the files that programs are made of and ask for.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::machine::Surroundings;
use crate::program::imports::{Files, ReadError};
use crate::syntax::FILE_SIZE_LIMIT;

/// The disk, with some files replaced by texts that are not saved.
#[derive(Clone, Debug, Default)]
pub struct Disk {
    /// Texts by the [`identity`] of the file that each stands for.
    pub unsaved: Vec<(PathBuf, String)>,
}

impl Disk {
    fn unsaved(&self, identity: &Path) -> Option<&String> {
        self.unsaved.iter().find(|(path, _)| path == identity).map(|(_, text)| text)
    }
}

impl Files for Disk {
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError> {
        path.canonicalize()
            .or_else(|error| Some(identity(path)).filter(|path| self.unsaved(path).is_some()).ok_or(error.into()))
    }

    fn is_file(&self, identity: &Path) -> bool {
        !identity.is_dir()
    }

    fn read(&self, identity: &Path) -> Result<Vec<u8>, ReadError> {
        self.unsaved(identity).map_or_else(|| read(identity), |text| Ok(text.clone().into()))
    }
}

/// The one name of a file, links resolved, whether or not it exists yet.
pub fn identity(path: &Path) -> PathBuf {
    const LINK_LIMIT: usize = 40;
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..LINK_LIMIT {
        let Ok(target) = path.read_link() else { break };
        path = path.parent().unwrap_or(&path).join(target);
    }
    let resolved =
        path.ancestors().find_map(|above| Some((above.canonicalize().ok()?, path.strip_prefix(above).ok()?)));
    resolved.map(|(above, rest)| above.components().chain(rest.components()).collect()).unwrap_or(path)
}

/// The bytes of a regular file that is within the size limit.
pub fn read(path: &Path) -> Result<Vec<u8>, ReadError> {
    // Opening a pipe would wait for a writer, so look first.
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(ReadError::Other(
            if metadata.is_dir() { "it is a folder" } else { "it is not a regular file" }.into(),
        ));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(FILE_SIZE_LIMIT + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > FILE_SIZE_LIMIT { Err(ReadError::TooLarge) } else { Ok(bytes) }
}

/// Surroundings in which `io.file.read` reads from the working directory.
pub fn surroundings(memory_limit: usize) -> Surroundings {
    let read_file = |path: &str| {
        let bytes = read(Path::new(path)).map_err(|reason| reason.to_string())?;
        String::from_utf8(bytes).or_else(|error| {
            let decoded = crate::syntax::encoding::decode(error.as_bytes());
            decoded.fault.map_or(Ok(decoded.text), |_| Err("it is not UTF-8 text".into()))
        })
    };
    Surroundings { read_file, memory_limit, seed: 0 }
}

/// What the system says went wrong, without its error number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        if error.kind() == io::ErrorKind::NotFound { ReadError::Missing } else { ReadError::Other(reason(&error)) }
    }
}

/// Gives a file new contents all at once, so that a crash leaves either the old or the new.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = atomic_write_file::AtomicWriteFile::open(path)?;
    io::Write::write_all(&mut file, bytes)?;
    file.commit()
}
