//! How any file is read and decoded.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::anchored;
use crate::base::FILE_SIZE_LIMIT;
use crate::base::encoding::{Decoded, decode, with_line_feeds};
use crate::base::reading::ReadError;

/// The most bytes in a stored file, such as a checkpoint.
const STORED_SIZE_LIMIT: u64 = 256 << 20;

/// The bytes of a regular file that is within the size limit of source.
pub fn read(path: &Path) -> Result<Vec<u8>, ReadError> {
    read_within(path, FILE_SIZE_LIMIT)?.ok_or(ReadError::TooLarge)
}

/// The text of a stored file, decoded as source is, with its lines ended by line feeds.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    let too_large = || ReadError::Other(format!("it is larger than the limit of {} MiB", STORED_SIZE_LIMIT >> 20));
    let bytes = read_within(path, STORED_SIZE_LIMIT)?.ok_or_else(too_large)?;
    let text = whole_text(decode(&bytes))?;
    Ok(if text.contains('\r') { with_line_feeds(&text) } else { text })
}

/// The text that a program reads. It is data, so its line endings stay, and UTF-8 may hold zero bytes.
pub(super) fn read_data(path: &Path) -> Result<String, ReadError> {
    match String::from_utf8(read(path)?) {
        Ok(text) => Ok(text.strip_prefix('\u{feff}').map(String::from).unwrap_or(text)),
        Err(error) => whole_text(decode(error.as_bytes())).map_err(|_| ReadError::Other("it is not UTF-8 text".into())),
    }
}

/// The bytes of a regular file, unless there are more than `limit`.
fn read_within(path: &Path, limit: u64) -> Result<Option<Vec<u8>>, ReadError> {
    let path = anchored(path);
    // Opening a pipe would wait for a writer, so look first.
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(ReadError::Other("it is a folder".into()));
    }
    if !metadata.is_file() {
        return Err(ReadError::Other("it is not a regular file".into()));
    }
    if metadata.len() > limit {
        return Ok(None);
    }
    // The system's own files give no length, and others may grow meanwhile.
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

fn whole_text(decoded: Decoded) -> Result<String, ReadError> {
    let Some(fault) = decoded.fault else { return Ok(decoded.text) };
    let line = with_line_feeds(&decoded.text[..fault]).matches('\n').count() + 1;
    Err(ReadError::Other(format!("line {line} holds bytes that are not text")))
}
