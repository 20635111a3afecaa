//! Writing a text back as its file had it: the same line endings, links and permissions.

use std::collections::HashMap;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::files;

/// The lines of a text, each with the ending that follows it.
fn lines(mut text: &str) -> Vec<(&str, &str)> {
    let mut lines = Vec::new();
    while let Some(end) = text.find(['\r', '\n']) {
        let next = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
        lines.push((&text[..end], &text[end..next]));
        text = &text[next..];
    }
    lines.push((text, ""));
    lines
}

/// `text` with each line ended as it was in `original`. New lines get the commonest ending.
pub fn with_endings(text: &str, original: &str) -> String {
    let (old, new) = (lines(original), lines(text));
    let usual = ["\r", "\r\n", "\n"]
        .into_iter()
        .max_by_key(|&ending| old.iter().filter(|line| line.1 == ending).count())
        .unwrap_or("\n");
    let same_start = old.iter().zip(&new).take_while(|(a, b)| a.0 == b.0).count();
    let same_end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a.0 == b.0).count();
    let by_text: HashMap<&str, &str> = old.iter().copied().collect();
    let mut result = String::with_capacity(text.len() + new.len());
    for (row, &(line, feed)) in new.iter().enumerate() {
        let known = match new.len() - row {
            _ if row < same_start || old.len() == new.len() => Some(old[row].1),
            from_end if from_end <= same_end => Some(old[old.len() - from_end].1),
            _ => by_text.get(line).copied(),
        };
        let ending = known.filter(|ending| !ending.is_empty()).unwrap_or(usual);
        // A lone CR and then an empty line's LF would read back as one CRLF.
        let ending = if line.is_empty() && ending == "\n" && result.ends_with('\r') { "\r" } else { ending };
        result.extend([line, if feed.is_empty() { "" } else { ending }]);
    }
    result
}

/// Writes a file, whose links are resolved already, so that a failure at any point loses nothing.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    if !has_other_names(path) {
        return files::replace(path, bytes);
    }
    // Replacing the file would part it from its other names, so it is written in place, beside a copy.
    let backup = |number: u32| PathBuf::from(format!("{}.{number}.backup", path.display()));
    let backup = (1..).map(backup).find(|backup| !backup.exists()).unwrap_or_default();
    fs::copy(path, &backup)
        .and_then(|_| fs::File::open(&backup)?.sync_all())
        .inspect_err(|_| drop(fs::remove_file(&backup)))?;
    let mut file = OpenOptions::new().write(true).open(path).inspect_err(|_| drop(fs::remove_file(&backup)))?;
    let written = file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64)).and_then(|()| file.sync_all());
    written.map_err(|error| {
        io::Error::other(format!("{}; the old text is in {}", files::reason(&error), backup.display()))
    })?;
    fs::remove_file(backup)
}

#[cfg(unix)]
fn has_other_names(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| std::os::unix::fs::MetadataExt::nlink(&metadata) > 1)
}

#[cfg(not(unix))]
fn has_other_names(_: &Path) -> bool {
    false
}
