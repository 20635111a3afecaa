//! Where the cursor can go.

use std::ops::Range;

use super::{Buffer, layout};
use crate::ide::is_word_character;

/// A movement of the cursor.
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
    /// To the line's end.
    LineEnd,
    /// To the start of the text.
    Start,
    /// To the end of the text.
    End,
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
    pub fn go(&mut self, motion: Motion, select: bool, width: usize) {
        let (cursor, mut goal) = (self.cursor(), None);
        let line = self.source().row_range(self.row(cursor));
        let selection = self.selection().filter(|_| !select);
        let target = match motion {
            Motion::Left => selection.map_or_else(|| layout::before(self.text(), cursor), |range| range.start),
            Motion::Right => selection.map_or_else(|| layout::after(self.text(), cursor), |range| range.end),
            Motion::WordLeft => word_before(self.text(), cursor),
            Motion::WordRight => word_after(self.text(), cursor),
            Motion::Rows(count) => self.rows_away(count, width, &mut goal),
            Motion::LineStart => {
                let indented = line.end - self.text()[line.clone()].trim_start().len();
                if cursor == indented { line.start } else { indented }
            }
            Motion::LineEnd => line.end,
            Motion::Start => 0,
            Motion::End => self.text().len(),
        };
        self.move_to(target, select);
        self.goal_column = goal;
    }

    fn rows_away(&self, count: isize, width: usize, goal: &mut Option<usize>) -> usize {
        let mut line = self.position().0;
        let mut rows = layout::wrap(self.line(line), width);
        let within = self.cursor() - self.source().row_range(line).start;
        let mut row = layout::row_of(&rows, within);
        let column =
            *goal.insert(self.goal_column.unwrap_or_else(|| layout::width(&self.line(line)[rows[row].start..within])));
        for _ in 0..count.unsigned_abs() {
            if let Some(next) = row.checked_add_signed(count.signum()).filter(|&next| next < rows.len()) {
                row = next;
            } else if let Some(next) = line.checked_add_signed(count.signum()).filter(|&next| next < self.rows()) {
                (line, rows) = (next, layout::wrap(self.line(next), width));
                row = if count > 0 { 0 } else { rows.len() - 1 };
            }
        }
        let text = &self.line(line)[rows[row].clone()];
        // The end of a wrapped row is the start of the next, so stay short of it.
        let last = if row + 1 < rows.len() { layout::before(text, text.len()) } else { text.len() };
        self.source().row_range(line).start + rows[row].start + layout::offset_at(text, column).min(last)
    }

    /// Every place where a text occurs. A text without capitals matches either case.
    pub fn occurrences(&self, wanted: &str, within: Range<usize>) -> Vec<Range<usize>> {
        let text = &self.text()[within.clone()];
        let folded = if wanted.chars().any(char::is_uppercase) { text.to_owned() } else { text.to_ascii_lowercase() };
        let starts = folded.match_indices(wanted).take_while(|_| !wanted.is_empty()).map(|(at, _)| within.start + at);
        starts.map(|start| start..start + wanted.len()).collect()
    }
}
