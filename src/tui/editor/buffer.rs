//! Text with a cursor, a selection and a history of edits.
//!
//! A `TextArea` holds the lines, cursor and selection. Everything else speaks in byte offsets into one string.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use ratatui_textarea::{CursorMove, DataCursor, TextArea};

use super::difference::Difference;
use crate::syntax::token::{Token, tokens};
use crate::syntax::{FILE_SIZE_LIMIT, FileId, Source};

/// The text area counts lines and columns in 16 bits.
pub const SIZE_LIMIT: usize = 65_000;

/// How many edits can be undone.
const HISTORY: usize = 10_000;

/// Text that is being edited.
pub struct Buffer {
    area: TextArea<'static>,
    source: Arc<Source>,
    tokens: OnceCell<Vec<Token>>,
    done: VecDeque<Edit>,
    undone: Vec<Edit>,
    /// Whether the next typed character may join the last edit.
    typing: bool,
    /// The column that moving up and down aims for.
    pub goal_column: Option<usize>,
}

/// One step of the history.
struct Edit {
    start: usize,
    removed: String,
    inserted: String,
    /// Where the cursor was before it.
    cursor: usize,
}

impl Edit {
    fn inverse(self) -> Edit {
        Edit {
            start: self.start,
            cursor: self.start + self.inserted.len(),
            removed: self.inserted,
            inserted: self.removed,
        }
    }
}

/// Why a text cannot be edited, if it cannot.
pub fn too_large(text: &str) -> Option<&'static str> {
    let mut lines = text.split('\n');
    if text.len() as u64 > FILE_SIZE_LIMIT {
        Some("the editor holds at most 16 MiB")
    } else if lines.clone().nth(SIZE_LIMIT).is_some() {
        Some("the editor holds at most 65,000 lines")
    } else {
        lines
            .any(|line| line.len() > SIZE_LIMIT && line.chars().count() > SIZE_LIMIT)
            .then_some("the editor holds lines of at most 65,000 characters")
    }
}

fn area_for(text: &str) -> TextArea<'static> {
    let mut area = TextArea::new(
        text.split('\n').take(SIZE_LIMIT).map(|line| line[..line.floor_char_boundary(4 * SIZE_LIMIT)].into()).collect(),
    );
    area.set_max_histories(0);
    area
}

impl Buffer {
    /// A buffer with the cursor at the start.
    pub fn new(text: &str) -> Buffer {
        let source = Arc::new(Source::new("", None, text));
        let (tokens, done, undone) = Default::default();
        Buffer { area: area_for(&source.text), source, tokens, done, undone, typing: false, goal_column: None }
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The text as the text area has it, which is always the same.
    #[cfg(test)]
    pub fn held_text(&self) -> String {
        self.area.lines().join("\n")
    }

    /// The text with its lines. Each edit makes a new one.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// The text's tokens.
    pub fn tokens(&self) -> &[Token] {
        self.tokens.get_or_init(|| tokens(self.text(), FileId::default(), 0..self.text().len()))
    }

    /// The row that holds an offset.
    pub fn row(&self, offset: usize) -> usize {
        self.source.row(offset as u32)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.row(self.text().len()) + 1
    }

    /// The text of a row.
    pub fn line(&self, row: usize) -> &str {
        &self.text()[self.source.row_range(row)]
    }

    /// The cursor's row and character.
    pub fn position(&self) -> (usize, usize) {
        let DataCursor(row, column) = self.area.cursor();
        (row, column)
    }

    /// The cursor's offset.
    pub fn cursor(&self) -> usize {
        self.offset(self.position())
    }

    /// The offset of a row and character, or of the nearest place that exists.
    pub fn offset(&self, (row, column): (usize, usize)) -> usize {
        self.source.offset(row, column) as usize
    }

    /// What is selected, unless that is nothing.
    pub fn selection(&self) -> Option<Range<usize>> {
        self.area
            .selection_range()
            .map(|(start, end)| self.offset(start)..self.offset(end))
            .filter(|range| !range.is_empty())
    }

    /// Moves the cursor. With `select`, the selection reaches from where it began to there.
    pub fn move_to(&mut self, offset: usize, select: bool) {
        if !select {
            self.area.cancel_selection();
        } else if !self.area.is_selecting() {
            self.area.start_selection();
        }
        let (row, column) = self.source.position(self.text().floor_char_boundary(offset) as u32);
        self.area.move_cursor(CursorMove::Jump(row.min(SIZE_LIMIT) as u16, column.min(SIZE_LIMIT) as u16));
        (self.typing, self.goal_column) = (false, None);
    }

    /// Selects a range, with the cursor at its end.
    pub fn select(&mut self, range: Range<usize>) {
        self.move_to(range.start, false);
        self.move_to(range.end, true);
    }

    /// Replaces a range as one step of the history, and leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &str) -> Result<(), &'static str> {
        let result = [&self.text()[..range.start], text, &self.text()[range.end..]].concat();
        too_large(&result).map_or(Ok(()), Err)?;
        self.record(range, text);
        Ok(())
    }

    /// Like [`Buffer::replace`], but the characters of one word are undone together.
    pub fn type_over(&mut self, range: Range<usize>, text: &str) -> Result<(), &'static str> {
        let continues = self.typing && range.is_empty();
        self.replace(range, text)?;
        if continues && let Some(edit) = self.done.pop_back() {
            match self.done.back_mut().filter(|last| !last.inserted.ends_with(' ') || text == " ") {
                Some(last) => last.inserted.push_str(text),
                None => self.done.push_back(edit),
            }
        }
        self.typing = true;
        Ok(())
    }

    /// Makes the whole text another, as one step of the history. The cursor stays with the text around it.
    pub fn become_text(&mut self, text: &str) {
        let (difference, cursor, position) = (Difference::between(self.text(), text), self.cursor(), self.position());
        self.record(difference.old.clone(), &text[difference.new.clone()]);
        self.move_to(difference.follow(cursor).unwrap_or_else(|| self.offset(position)), false);
    }

    fn record(&mut self, range: Range<usize>, text: &str) {
        if range.is_empty() && text.is_empty() {
            return;
        }
        let edit = Edit {
            start: range.start,
            removed: self.text()[range].into(),
            inserted: text.into(),
            cursor: self.cursor(),
        };
        self.apply(&edit);
        self.undone.clear();
        self.done.push_back(edit);
        if self.done.len() > HISTORY {
            self.done.pop_front();
        }
    }

    fn apply(&mut self, edit: &Edit) {
        let range = edit.start..edit.start + edit.removed.len();
        let text = [&self.text()[..range.start], &edit.inserted, &self.text()[range.end..]].concat();
        if too_large(self.text()).or(too_large(&text)).is_some() {
            self.area = area_for(&text);
        } else {
            self.select(range);
            self.area.insert_str(&edit.inserted);
        }
        (self.source, self.tokens) = (Arc::new(Source::new("", None, &text)), OnceCell::new());
        self.move_to(edit.start + edit.inserted.len(), false);
    }

    /// Undoes the latest edit, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        let Some(edit) = self.done.pop_back() else { return false };
        let (cursor, inverse) = (edit.cursor, edit.inverse());
        self.apply(&inverse);
        self.move_to(cursor, false);
        self.undone.push(inverse);
        true
    }

    /// Redoes the latest edit that was undone, and says whether there was one.
    pub fn redo(&mut self) -> bool {
        let Some(edit) = self.undone.pop().map(Edit::inverse) else { return false };
        self.apply(&edit);
        self.done.push_back(edit);
        true
    }
}
