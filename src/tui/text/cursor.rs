//! The cursor and the selection.

use std::ops::Range;

use ratatui_textarea::{CursorMove, DataCursor, TextArea};

use super::Selecting;
use crate::base::{FILE_SIZE_LIMIT, Source};

/// The text area counts lines and columns in 16 bits.
const SIZE_LIMIT: usize = 65_000;

/// What keeps the cursor and the selection of one text.
pub enum Cursor {
    /// A text area, which holds the lines too.
    InArea(Box<TextArea<'static>>),
    /// Offsets into a text that is too large for one, and so can only be read.
    Apart {
        /// The cursor.
        offset: usize,
        /// Where the selection began.
        anchor: usize,
    },
}

/// Why a text cannot be edited, if it cannot.
pub fn too_large(text: &str) -> Option<&'static str> {
    let mut lines = text.split('\n');
    if text.len() as u64 > FILE_SIZE_LIMIT {
        Some("the editor holds at most 16 MiB")
    } else if lines.clone().nth(SIZE_LIMIT).is_some() {
        Some("the editor holds at most 65,000 lines")
    } else if lines.any(|line| line.len() > SIZE_LIMIT && line.chars().count() > SIZE_LIMIT) {
        Some("the editor holds lines of at most 65,000 characters")
    } else {
        None
    }
}

impl Cursor {
    /// A cursor at the start of a text.
    pub fn new(text: &str) -> Cursor {
        if too_large(text).is_some() {
            return Cursor::Apart { offset: 0, anchor: 0 };
        }
        let mut area = TextArea::new(text.split('\n').map(String::from).collect());
        area.set_max_histories(0);
        Cursor::InArea(Box::new(area))
    }

    /// The cursor's offset.
    pub fn offset(&self, source: &Source) -> usize {
        match self {
            Cursor::InArea(area) => {
                let DataCursor(row, column) = area.cursor();
                source.offset(row, column) as usize
            }
            Cursor::Apart { offset, .. } => *offset,
        }
    }

    /// What is selected, unless that is nothing.
    pub fn selection(&self, source: &Source) -> Option<Range<usize>> {
        let range = match self {
            Cursor::InArea(area) => {
                let (start, end) = area.selection_range()?;
                source.offset(start.0, start.1) as usize..source.offset(end.0, end.1) as usize
            }
            Cursor::Apart { offset, anchor } => *offset.min(anchor)..*offset.max(anchor),
        };
        Some(range).filter(|range| !range.is_empty())
    }

    /// Moves the cursor.
    pub fn move_to(&mut self, source: &Source, target: usize, selecting: Selecting) {
        let target = source.text.floor_char_boundary(target);
        match self {
            Cursor::InArea(area) => {
                if selecting == Selecting::No {
                    area.cancel_selection();
                } else if !area.is_selecting() {
                    area.start_selection();
                }
                let (row, column) = source.position(target as u32);
                area.move_cursor(CursorMove::Jump(row as u16, column as u16));
            }
            Cursor::Apart { offset, anchor } => {
                *offset = target;
                if selecting == Selecting::No {
                    *anchor = target;
                }
            }
        }
    }

    /// Takes note that the selection has been replaced, giving `text`.
    pub fn replace_selection(&mut self, inserted: &str, text: &str) {
        match self {
            Cursor::InArea(area) if too_large(text).is_none() => {
                area.insert_str(inserted);
            }
            _ => *self = Cursor::new(text),
        }
    }
}
