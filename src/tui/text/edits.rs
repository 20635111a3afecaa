//! The edits that keys make. Each is one step of the history.

use std::ops::Range;

use super::buffer::Toggled;
use super::motions::word_before;
use super::{Buffer, layout};
use crate::base::encoding::with_line_feeds;

const INDENT: &str = "    ";

/// Whether an edit was made, or why it was refused.
pub type Edited = Result<(), &'static str>;

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

impl Buffer {
    /// What an edit replaces: the selection, or else nothing at the cursor.
    pub fn target(&self) -> Range<usize> {
        self.selection().unwrap_or(self.cursor()..self.cursor())
    }

    /// Types a character over the selection.
    pub fn type_character(&mut self, c: char) -> Edited {
        self.type_over(self.target(), c.encode_utf8(&mut [0; 4]))
    }

    /// Puts a text in the place of the selection, whatever its line endings.
    pub fn paste(&mut self, text: &str) -> Edited {
        self.replace(self.target(), &with_line_feeds(text))
    }

    /// Starts a line as far in as this one, or further if this one opens a body. A blank line ends the indentation.
    pub fn new_line(&mut self, opens_body: bool) -> Edited {
        let range = self.target();
        let start = self.row_range(self.row(range.start)).start;
        if range.is_empty()
            && range.end == self.row_range(self.row(start)).end
            && self.text()[start..range.end].trim().is_empty()
        {
            return self.replace(start..range.end, "\n");
        }
        let text = ["\n", indentation(&self.text()[start..range.start]), if opens_body { INDENT } else { "" }].concat();
        self.replace(range, &text)
    }

    /// Deletes the selection, or else the glyph before the cursor, or one level of indentation.
    pub fn backspace(&mut self) -> Edited {
        let cursor = self.cursor();
        let before = &self.text()[self.row_range(self.row(cursor)).start..cursor];
        let start = match before.len() {
            length @ 1.. if before.bytes().all(|byte| byte == b' ') => cursor - 1 - (length - 1) % INDENT.len(),
            _ => layout::before(self.text(), cursor),
        };
        self.replace(self.selection().unwrap_or(start..cursor), "")
    }

    /// Deletes the selection, or else the glyph at the cursor.
    pub fn delete(&mut self) -> Edited {
        self.replace(self.selection().unwrap_or(self.cursor()..layout::after(self.text(), self.cursor())), "")
    }

    /// Deletes the selection, or else the word before the cursor.
    pub fn delete_word(&mut self) -> Edited {
        self.replace(self.selection().unwrap_or(word_before(self.text(), self.cursor())..self.cursor()), "")
    }

    /// The selection, or else the cursor's line with its line feed.
    pub fn clip(&self) -> Range<usize> {
        let row = self.position().row;
        self.selection().unwrap_or(self.row_range(row).start..self.row_range(row + 1).start)
    }

    /// Indents the selected lines, or without a selection types spaces up to the next stop.
    pub fn indent(&mut self) -> Edited {
        if self.selection().is_some() {
            return self.change_lines(indent);
        }
        let column = layout::width(&self.text()[self.row_range(self.position().row).start..self.cursor()]);
        self.replace(self.target(), &INDENT[column % INDENT.len()..])
    }

    /// Takes one level of indentation from the selected lines.
    pub fn outdent(&mut self) -> Edited {
        self.change_lines(outdent)
    }

    /// Makes the selected lines comments, or if all are, makes them code again. Twice gives back any text.
    pub fn toggle_comment(&mut self, sign: &str) -> Edited {
        let last = self.before_toggle.take();
        let lines = last.as_ref().map_or_else(|| self.selected_lines(), |last| last.lines.clone());
        let before = self.text()[lines.clone()].to_owned();
        let after_lines = self.text().len() - lines.end;
        if let Some(last) = last {
            self.replace_lines(last.lines, &last.before)?;
        } else {
            let written = || before.split('\n').filter(|line| !line.trim().is_empty());
            let margin = written().map(|line| indentation(line).len()).min().unwrap_or(0);
            if written().all(|line| uncomment(line, sign).is_some()) {
                self.change_lines(|line| uncomment(line, sign).unwrap_or(line.into()))?;
            } else {
                self.change_lines(|line| comment(line, margin, sign))?;
            }
        }
        self.before_toggle = Some(Toggled { lines: lines.start..self.text().len() - after_lines, before });
        Ok(())
    }

    /// The whole lines that the selection or cursor touches.
    fn selected_lines(&self) -> Range<usize> {
        let range = self.target();
        let last = if range.is_empty() { range.end } else { range.end - 1 };
        self.row_range(self.row(range.start)).start..self.row_range(self.row(last)).end
    }

    /// Rewrites each line that the selection or cursor touches.
    fn change_lines(&mut self, change: impl Fn(&str) -> String) -> Edited {
        let changed: Vec<String> = self.text()[self.selected_lines()].split('\n').map(change).collect();
        self.replace_lines(self.selected_lines(), &changed.join("\n"))
    }

    /// Replaces whole lines, so that the selection or cursor then touches the new ones.
    fn replace_lines(&mut self, lines: Range<usize>, text: &str) -> Edited {
        if self.text()[lines.clone()] == *text {
            return Ok(());
        }
        let selected = self.selection().is_some();
        let after_cursor = lines.end.saturating_sub(self.cursor());
        self.replace(lines.clone(), text)?;
        let end = lines.start + text.len();
        if selected {
            self.select(lines.start..end);
        } else {
            self.move_to(end.saturating_sub(after_cursor).max(lines.start));
        }
        Ok(())
    }
}

fn comment(line: &str, margin: usize, sign: &str) -> String {
    if line.trim().is_empty() { line.into() } else { [&line[..margin], sign, " ", &line[margin..]].concat() }
}

/// A line without its sign, if it is a plain comment. A directive such as `--?` or `--soup` has no space there.
fn uncomment(line: &str, sign: &str) -> Option<String> {
    let blank = indentation(line);
    let rest = line[blank.len()..].strip_prefix(sign)?;
    let words = if rest.is_empty() { rest } else { rest.strip_prefix(' ')? };
    Some([blank, words].concat())
}

/// New spaces go after any tabs, where they count in full.
fn indent(line: &str) -> String {
    if line.trim().is_empty() {
        return line.into();
    }
    let blank = indentation(line);
    [blank, INDENT, &line[blank.len()..]].concat()
}

fn outdent(line: &str) -> String {
    let blank = indentation(line);
    let spaces = blank.len() - blank.trim_end_matches(' ').len();
    let dropped = if blank.ends_with('\t') { 1 } else { spaces.min(INDENT.len()) };
    [&blank[..blank.len() - dropped], &line[blank.len()..]].concat()
}
