//! One line of typed text, for prompts and filters.

use crossterm::event::{KeyCode, KeyEvent};

use super::layout;
use super::motions::word_before;
use crate::tui::key::typed;

/// A line with a cursor.
#[derive(Clone, Debug, Default)]
pub struct LineInput {
    /// The text.
    pub text: String,
    /// The cursor's offset.
    pub cursor: usize,
}

impl LineInput {
    /// A line with the cursor at its end.
    pub fn new(text: impl Into<String>) -> LineInput {
        let text = text.into();
        LineInput { cursor: text.len(), text }
    }

    /// Puts text in the place of all from `start` to the cursor. Line breaks become spaces.
    pub fn replace_from(&mut self, start: usize, text: &str) {
        let text = text.trim_end_matches(['\r', '\n']).replace("\r\n", " ").replace(['\r', '\n'], " ");
        self.text.replace_range(start..self.cursor, &text);
        self.cursor = start + text.len();
    }

    /// Does what a key does in any shell's line.
    pub fn press(&mut self, key: KeyEvent) {
        if let Some(c) = typed(key) {
            return self.replace_from(self.cursor, c.encode_utf8(&mut [0; 4]));
        }
        match key.code {
            KeyCode::Left => self.cursor = layout::before(&self.text, self.cursor),
            KeyCode::Right => self.cursor = layout::after(&self.text, self.cursor),
            KeyCode::Home | KeyCode::Char('a') => self.cursor = 0,
            KeyCode::End | KeyCode::Char('e') => self.cursor = self.text.len(),
            KeyCode::Backspace | KeyCode::Char('h') => self.replace_from(layout::before(&self.text, self.cursor), ""),
            KeyCode::Delete => self.text.replace_range(self.cursor..layout::after(&self.text, self.cursor), ""),
            KeyCode::Char('w') => self.replace_from(word_before(&self.text, self.cursor), ""),
            KeyCode::Char('u') => self.replace_from(0, ""),
            KeyCode::Char('k') => self.text.truncate(self.cursor),
            _ => {}
        }
    }
}
