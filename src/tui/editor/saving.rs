//! Giving a text back the line endings that its file had.

use super::lines::{Alignment, Fingerprint};
use crate::syntax::encoding::with_line_feeds;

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
    let alignment = Alignment::between(&Fingerprint::of(&with_line_feeds(original)), &Fingerprint::of(text));
    let mut result = String::with_capacity(text.len() + new.len());
    for (row, &(line, feed)) in new.iter().enumerate() {
        let edited_in_place = (old.len() == new.len()).then_some(row);
        let known = alignment.old_row(row).or(edited_in_place).map(|old_row| old[old_row].1);
        let ending = known.filter(|ending| !ending.is_empty()).unwrap_or(usual);
        // A lone CR and then an empty line's LF would read back as one CRLF.
        let ending = if line.is_empty() && ending == "\n" && result.ends_with('\r') { "\r" } else { ending };
        result.extend([line, if feed.is_empty() { "" } else { ending }]);
    }
    result
}
