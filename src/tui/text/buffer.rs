//! Text with a cursor, a selection and a history of edits.
//!
//! The text is one string, which the checks share. Every place in it is a byte offset.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::Selecting;
use super::difference::Difference;
use crate::base::{FILE_SIZE_LIMIT, Source};

/// How many edits can be undone.
const HISTORY: usize = 10_000;

/// Text that is being edited.
pub struct Buffer {
    source: Arc<Source>,
    /// Always between two characters, as the anchor is.
    cursor: usize,
    /// Where the selection began, or the cursor if there is none.
    anchor: usize,
    done: VecDeque<Edit>,
    undone: Vec<Edit>,
    /// Whether the next typed character may join the last edit.
    is_in_word: bool,
    /// The column that moving up and down aims for.
    pub(super) goal_column: Option<usize>,
    /// The lines as they were, if the last thing done was to comment them out or in.
    pub(super) before_toggle: Option<Toggled>,
}

/// A place in a text, from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextPosition {
    pub row: usize,
    /// The character in it.
    pub column: usize,
}

/// Lines that have just been commented out or in.
pub(super) struct Toggled {
    /// Where they are.
    pub lines: Range<usize>,
    /// What they said before.
    pub before: String,
}

/// One step of the history.
struct Edit {
    start: usize,
    removed: String,
    inserted: String,
    /// Where the cursor was before it.
    cursor: usize,
}

/// Why a text of some bytes cannot be edited, if it cannot. A larger one could not be loaded again.
pub fn size_refusal(bytes: usize) -> Option<&'static str> {
    (bytes as u64 > FILE_SIZE_LIMIT).then_some("the editor holds at most 16 MiB")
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

impl Buffer {
    /// A buffer with the cursor at the start.
    pub fn new(text: &str) -> Buffer {
        Buffer {
            source: Arc::new(Source::new("", None, text)),
            cursor: 0,
            anchor: 0,
            done: VecDeque::new(),
            undone: Vec::new(),
            is_in_word: false,
            goal_column: None,
            before_toggle: None,
        }
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The text with its lines. Each edit makes a new one.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// The row that holds an offset.
    pub fn row(&self, offset: usize) -> usize {
        self.source.row(offset as u32)
    }

    pub fn rows(&self) -> usize {
        self.row(self.text().len()) + 1
    }

    /// The bytes of a row, without its line feed.
    pub fn row_range(&self, row: usize) -> Range<usize> {
        self.source.row_range(row)
    }

    pub fn line(&self, row: usize) -> &str {
        &self.text()[self.source.row_range(row)]
    }

    /// The cursor's row and character.
    pub fn position(&self) -> TextPosition {
        let (row, column) = self.source.position(self.cursor() as u32);
        TextPosition { row, column }
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// The offset of a row and character, or of the nearest place that exists.
    pub fn offset(&self, TextPosition { row, column }: TextPosition) -> usize {
        self.source.offset(row, column) as usize
    }

    /// What is selected, unless that is nothing.
    pub fn selection(&self) -> Option<Range<usize>> {
        Some(self.cursor.min(self.anchor)..self.cursor.max(self.anchor)).filter(|range| !range.is_empty())
    }

    /// Moves the cursor, and selects nothing.
    pub fn move_to(&mut self, offset: usize) {
        self.move_selecting(offset, Selecting::No);
    }

    /// Moves the cursor to an offset, or to the nearest place before it that exists.
    pub fn move_selecting(&mut self, offset: usize, selecting: Selecting) {
        self.cursor = self.text().floor_char_boundary(offset);
        if selecting == Selecting::No {
            self.anchor = self.cursor;
        }
        self.is_in_word = false;
        self.goal_column = None;
        self.before_toggle = None;
    }

    /// Selects a range, with the cursor at its end.
    pub fn select(&mut self, range: Range<usize>) {
        self.move_to(range.start);
        self.move_selecting(range.end, Selecting::Yes);
    }

    /// Replaces a range as one step of the history, and leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &str) -> Result<(), &'static str> {
        if let Some(reason) = size_refusal(self.text().len() - range.len() + text.len()) {
            return Err(reason);
        }
        self.record(range, text);
        Ok(())
    }

    /// Like [`Buffer::replace`], but the characters of one word are undone together.
    pub fn type_over(&mut self, range: Range<usize>, text: &str) -> Result<(), &'static str> {
        let continues = self.is_in_word && range.is_empty();
        self.replace(range, text)?;
        if continues && let Some(edit) = self.done.pop_back() {
            match self.done.back_mut().filter(|last| !last.inserted.ends_with(' ') || text == " ") {
                Some(last) => last.inserted.push_str(text),
                None => self.done.push_back(edit),
            }
        }
        self.is_in_word = true;
        Ok(())
    }

    /// Makes the whole text another, as one step of the history. The cursor stays with the text around it.
    pub fn become_text(&mut self, text: &str) {
        let difference = Difference::between(self.text(), text);
        let cursor = self.cursor();
        let position = self.position();
        self.record(difference.old.clone(), &text[difference.new.clone()]);
        self.move_to(difference.follow(cursor).unwrap_or_else(|| self.offset(position)));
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
        self.source = Arc::new(Source::new("", None, &text));
        self.move_to(edit.start + edit.inserted.len());
    }

    /// Undoes the latest edit, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        let Some(edit) = self.done.pop_back() else { return false };
        let cursor = edit.cursor;
        let inverse = edit.inverse();
        self.apply(&inverse);
        self.move_to(cursor);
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
