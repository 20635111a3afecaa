//! The edits that keys make. Each is one step of the history.

use super::motions::word_before;
use super::{Buffer, layout};
use crate::syntax::encoding::with_line_feeds;
use crate::syntax::token::Kind;

const INDENT: &str = "    ";

/// Whether an edit was made, or why it was refused.
pub type Edited = Result<(), &'static str>;

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

impl Buffer {
    fn target(&self) -> std::ops::Range<usize> {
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

    /// Starts a line as far in as this one, or further after a `:`. A blank line ends the indentation.
    pub fn new_line(&mut self) -> Edited {
        let range = self.target();
        let start = self.source().row_range(self.row(range.start)).start;
        if range.is_empty()
            && range.end == self.source().row_range(self.row(start)).end
            && self.text()[start..range.end].trim().is_empty()
        {
            return self.replace(start..range.end, "\n");
        }
        let before = self
            .tokens()
            .iter()
            .rev()
            .filter(|token| token.span.end as usize <= range.start && token.kind != Kind::Comment);
        let opens_body =
            before.take(1).any(|token| token.kind == Kind::Sign(':') && token.span.start as usize >= start);
        let text = ["\n", indentation(&self.text()[start..range.start]), if opens_body { INDENT } else { "" }].concat();
        self.replace(range, &text)
    }

    /// Deletes the selection, or else the glyph before the cursor, or one level of indentation.
    pub fn backspace(&mut self) -> Edited {
        let cursor = self.cursor();
        let before = &self.text()[self.source().row_range(self.row(cursor)).start..cursor];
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
    pub fn clip(&self) -> std::ops::Range<usize> {
        let row = self.position().0;
        self.selection().unwrap_or(self.source().row_range(row).start..self.source().row_range(row + 1).start)
    }

    /// Indents the selected lines, or without a selection types spaces up to the next stop.
    pub fn indent(&mut self) -> Edited {
        if self.selection().is_some() {
            return self.change_lines(|line, _| if line.trim().is_empty() { line.into() } else { indent(line) });
        }
        let column = layout::width(&self.text()[self.source().row_range(self.position().0).start..self.cursor()]);
        self.replace(self.target(), &INDENT[column % INDENT.len()..])
    }

    /// Takes one level of indentation from the selected lines.
    pub fn outdent(&mut self) -> Edited {
        self.change_lines(|line, _| {
            let blank = indentation(line);
            let kept = blank
                .strip_suffix('\t')
                .unwrap_or(&blank[..blank.trim_end_matches(' ').len().max(blank.len().saturating_sub(INDENT.len()))]);
            [kept, &line[blank.len()..]].concat()
        })
    }

    /// Makes the selected lines comments, or if all are, makes them code again.
    pub fn toggle_comment(&mut self) -> Edited {
        let mut decided = None;
        self.change_lines(|line, all| {
            let (commented, margin) = *decided.get_or_insert_with(|| {
                let written = all.split('\n').filter(|line| !line.trim().is_empty());
                let is_comment =
                    |line: &str| line.trim_start().starts_with("--") && !line.trim_start().starts_with("--?");
                (written.clone().all(is_comment), written.map(|line| indentation(line).len()).min().unwrap_or(0))
            });
            match line.split_once("--") {
                _ if line.trim().is_empty() => line.into(),
                Some((blank, rest)) if commented => [blank, rest.strip_prefix(' ').unwrap_or(rest)].concat(),
                _ => [&line[..margin], "-- ", &line[margin..]].concat(),
            }
        })
    }

    /// Rewrites each line that the selection or cursor touches, given the line and all those lines.
    fn change_lines(&mut self, mut change: impl FnMut(&str, &str) -> String) -> Edited {
        let (range, selected) = (self.target(), self.selection().is_some());
        let lines = self.source().row_range(self.row(range.start)).start
            ..self.source().row_range(self.row(range.end - usize::from(selected))).end;
        let all = &self.text()[lines.clone()];
        let changed = all.split('\n').map(|line| change(line, all)).collect::<Vec<_>>().join("\n");
        if changed == all {
            return Ok(());
        }
        self.replace(lines.clone(), &changed)?;
        let end = lines.start + changed.len();
        if selected {
            self.select(lines.start..end)
        } else {
            self.move_to(end.saturating_sub(lines.end - range.end).max(lines.start), false)
        }
        Ok(())
    }
}

/// New spaces go after any tabs, where they count in full.
fn indent(line: &str) -> String {
    let blank = indentation(line);
    [blank, INDENT, &line[blank.len()..]].concat()
}
