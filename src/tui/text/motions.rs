//! Where the cursor can go.

use std::ops::Range;

use super::{Buffer, layout};
use crate::ide::is_word_character;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// One glyph back.
    Left,
    /// One glyph on.
    Right,
    /// To the start of a word.
    WordLeft,
    /// To the end of a word.
    WordRight,
    /// Some rows of the screen down, or if negative up.
    Rows(isize),
    /// To the line's first glyph that is not blank, and from there to its very start.
    LineStart,
    LineEnd,
    Start,
    End,
}

/// Whether a movement of the cursor selects the text that it passes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selecting {
    /// It does, from where the selection began.
    Yes,
    /// It ends any selection.
    No,
}

/// The start of the word that ends at or before an offset.
pub fn word_before(text: &str, offset: usize) -> usize {
    let spaced = text[..offset].trim_end_matches([' ', '\t']);
    let word = spaced.trim_end_matches(is_word_character).len();
    if word == offset { layout::before(text, offset) } else { word }
}

fn word_after(text: &str, offset: usize) -> usize {
    let end = text.len() - text[offset..].trim_start_matches([' ', '\t']).trim_start_matches(is_word_character).len();
    if end == offset { layout::after(text, offset) } else { end }
}

impl Buffer {
    /// Moves the cursor, in a view whose rows are `width` cells wide.
    pub fn go(&mut self, motion: Motion, selecting: Selecting, width: usize) {
        let cursor = self.cursor();
        let line = self.row_range(self.row(cursor));
        let selection = self.selection().filter(|_| selecting == Selecting::No);
        let mut goal_column = None;
        let target = match motion {
            Motion::Left => selection.map_or_else(|| layout::before(self.text(), cursor), |range| range.start),
            Motion::Right => selection.map_or_else(|| layout::after(self.text(), cursor), |range| range.end),
            Motion::WordLeft => word_before(self.text(), cursor),
            Motion::WordRight => word_after(self.text(), cursor),
            Motion::Rows(count) => {
                let column = self.goal_column.unwrap_or_else(|| self.column_on_screen(width));
                goal_column = Some(column);
                self.rows_away(count, column, width)
            }
            Motion::LineStart => {
                let indented = line.end - self.text()[line.clone()].trim_start().len();
                if cursor == indented { line.start } else { indented }
            }
            Motion::LineEnd => line.end,
            Motion::Start => 0,
            Motion::End => self.text().len(),
        };
        self.move_selecting(target, selecting);
        self.goal_column = goal_column;
    }

    /// The cursor's offset in its line.
    pub fn cursor_in_line(&self) -> usize {
        self.cursor() - self.row_range(self.position().row).start
    }

    /// The cells before the cursor in its row of the screen.
    fn column_on_screen(&self, width: usize) -> usize {
        let line = self.line(self.position().row);
        let rows = layout::wrap(line, width);
        let start = rows[layout::row_of(&rows, self.cursor_in_line())].start;
        layout::width(&line[start..self.cursor_in_line()])
    }

    /// The offset at a column, some rows of the screen from the cursor.
    fn rows_away(&self, count: isize, column: usize, width: usize) -> usize {
        let mut line = self.position().row;
        let mut rows = layout::wrap(self.line(line), width);
        let mut row = layout::row_of(&rows, self.cursor_in_line());
        for _ in 0..count.unsigned_abs() {
            if let Some(next) = row.checked_add_signed(count.signum()).filter(|&next| next < rows.len()) {
                row = next;
            } else if let Some(next) = line.checked_add_signed(count.signum()).filter(|&next| next < self.rows()) {
                line = next;
                rows = layout::wrap(self.line(line), width);
                row = if count > 0 { 0 } else { rows.len() - 1 };
            }
        }
        let text = &self.line(line)[rows[row].clone()];
        // The end of a wrapped row is the start of the next, so stay short of it.
        let last = if row + 1 < rows.len() { layout::before(text, text.len()) } else { text.len() };
        self.row_range(line).start + rows[row].start + layout::offset_at(text, column).min(last)
    }

    /// Every place where a text occurs. A text without capitals matches either case.
    pub fn occurrences(&self, wanted: &str, within: Range<usize>) -> Vec<Range<usize>> {
        let text = &self.text()[within.clone()];
        let folded = if wanted.chars().any(char::is_uppercase) { text.to_owned() } else { text.to_ascii_lowercase() };
        let starts = folded.match_indices(wanted).take_while(|_| !wanted.is_empty()).map(|(at, _)| within.start + at);
        starts.map(|start| start..start + wanted.len()).collect()
    }
}
