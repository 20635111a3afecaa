//! Giving a text back the line endings that its file had.

use super::lines::{Alignment, Fingerprint};
use crate::base::encoding::with_line_feeds;

/// What ends each line of a text, but the last.
fn endings(mut text: &str) -> Vec<&str> {
    let mut endings = Vec::new();
    while let Some(end) = text.find(['\r', '\n']) {
        let next = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
        endings.push(&text[end..next]);
        text = &text[next..];
    }
    endings
}

/// `text` with each line ended as it was in `original`. New lines get the commonest ending.
pub fn with_endings(text: &str, original: &str) -> String {
    let old = endings(original);
    let count = |ending: &&str| old.iter().filter(|other| *other == ending).count();
    let usual = ["\r", "\r\n", "\n"].into_iter().max_by_key(count).unwrap_or("\n");
    let alignment = Alignment::between(&Fingerprint::of(&with_line_feeds(original)), &Fingerprint::of(text));
    let has_as_many_lines = text.matches('\n').count() == old.len();
    let mut result = String::with_capacity(text.len() + old.len());
    for (row, line) in text.split_inclusive('\n').enumerate() {
        let Some(line) = line.strip_suffix('\n') else { return result + line };
        let old_row = alignment.old_row(row).or(has_as_many_lines.then_some(row));
        let ending = old_row.and_then(|old_row| old.get(old_row).copied()).unwrap_or(usual);
        // A lone CR and then an empty line's LF would read back as one CRLF.
        let ending = if line.is_empty() && ending == "\n" && result.ends_with('\r') { "\r" } else { ending };
        result.extend([line, ending]);
    }
    result
}
