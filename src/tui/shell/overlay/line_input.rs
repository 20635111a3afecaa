//! One line of typed text, for prompts and filters.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use crate::ide::symbols;
use crate::tui::shell::key::typed;
use crate::tui::text::{layout, word_before};
use crate::tui::widgets::{Canvas, Styled, indented};

/// A line with a cursor.
#[derive(Clone, Debug, Default)]
pub struct LineInput {
    text: String,
    cursor: usize,
}

impl LineInput {
    /// A line with the cursor at its end.
    pub fn new(text: &str) -> LineInput {
        LineInput { text: text.into(), cursor: text.len() }
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text up to the cursor.
    pub fn before_cursor(&self) -> &str {
        &self.text[..self.cursor]
    }

    /// Puts text at the cursor.
    pub fn insert(&mut self, text: &str) {
        self.replace_from(self.cursor, text);
    }

    /// Turns a name such as `\alpha` before the cursor into its symbol, and says whether there was one.
    pub fn complete_symbol(&mut self) -> bool {
        let Some(symbol) = symbols::at_end(self.before_cursor()) else { return false };
        self.replace_from(symbol.start, &symbol.character.to_string());
        true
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
            return self.insert(c.encode_utf8(&mut [0; 4]));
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

    /// Draws it after a label, scrolled so that its cursor shows. A `placeholder` stands in it while it is empty.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, label: &str, placeholder: &str) {
        let label = canvas.line(area, &Styled::new(label, canvas.theme.accent));
        let area = indented(area, label.width.into());
        let before = self.before_cursor();
        let excess = (layout::width(before) + 2).saturating_sub(area.width.into());
        let start = if excess == 0 { 0 } else { layout::after(before, layout::offset_at(before, excess - 1)) };
        if self.text.is_empty() {
            canvas.line(area, &Styled::new(format!(" {placeholder}"), canvas.theme.faint));
        } else {
            canvas.line(area, &Styled::plain(&self.text[start..]));
        }
        if !area.is_empty() {
            canvas.place_cursor(indented(area, layout::width(&before[start..])).as_position());
        }
    }
}
