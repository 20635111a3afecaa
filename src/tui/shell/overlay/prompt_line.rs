//! The typed line of a prompt, a search or a filter, which a text area holds and edits.
//!
//! The text area counts characters, and has keys and a look of its own. Here it gets a shell's keys, moves by the
//! editor's glyphs and words, and is drawn by the editor's layout, which makes control characters visible.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui_textarea::{CursorMove, DataCursor, TextArea};

use crate::ide::symbols;
use crate::tui::shell::key::typed;
use crate::tui::text::{layout, word_before};
use crate::tui::widgets::{Canvas, Styled, indented};

/// A text area that always has just one line.
pub struct PromptLine {
    area: TextArea<'static>,
}

impl PromptLine {
    /// A line with the cursor at its end.
    pub fn new(text: &str) -> PromptLine {
        let mut line = PromptLine { area: TextArea::default() };
        line.area.set_max_histories(0);
        line.insert(text);
        line
    }

    pub fn text(&self) -> &str {
        &self.area.lines()[0]
    }

    pub fn before_cursor(&self) -> &str {
        &self.text()[..self.cursor()]
    }

    /// The cursor's offset in bytes.
    fn cursor(&self) -> usize {
        let DataCursor(_, column) = self.area.cursor();
        self.text().char_indices().nth(column).map_or(self.text().len(), |(offset, _)| offset)
    }

    /// Puts text at the cursor. Line breaks become spaces.
    pub fn insert(&mut self, text: &str) {
        self.area.insert_str(text.trim_end_matches(['\r', '\n']).replace("\r\n", " ").replace(['\r', '\n'], " "));
    }

    /// Turns a name such as `\alpha` before the cursor into its symbol, and says whether there was one.
    pub fn complete_symbol(&mut self) -> bool {
        let Some(symbol) = symbols::at_end(self.before_cursor()) else { return false };
        self.replace_from(symbol.start, &symbol.character.to_string());
        true
    }

    /// Puts text in the place of all from an offset to the cursor.
    pub fn replace_from(&mut self, start: usize, text: &str) {
        // Deleting backwards a character at a time would read the whole line for each.
        let kept = self.text()[..start].to_owned();
        self.area.delete_line_by_head();
        self.area.insert_str(kept);
        self.insert(text);
    }

    /// Does what a key does in any shell's line.
    pub fn press(&mut self, key: KeyEvent) {
        if let Some(c) = typed(key) {
            return self.insert(c.encode_utf8(&mut [0; 4]));
        }
        let cursor = self.cursor();
        let previous = layout::before(self.text(), cursor);
        let next = layout::after(self.text(), cursor);
        match key.code {
            KeyCode::Left => self.move_near(previous),
            KeyCode::Right => self.move_near(next),
            KeyCode::Home | KeyCode::Char('a') => self.area.move_cursor(CursorMove::Head),
            KeyCode::End | KeyCode::Char('e') => self.area.move_cursor(CursorMove::End),
            KeyCode::Backspace | KeyCode::Char('h') => self.replace_from(previous, ""),
            KeyCode::Char('w') => self.replace_from(word_before(self.text(), cursor), ""),
            KeyCode::Char('u') => self.replace_from(0, ""),
            KeyCode::Delete => {
                self.area.delete_str(self.text()[cursor..next].chars().count());
            }
            KeyCode::Char('k') => {
                self.area.delete_line_by_end();
            }
            _ => {}
        }
    }

    /// Moves the cursor to an offset near it.
    ///
    /// The text area's single steps do not pass characters of no width at either end of a line. So they serve only
    /// where its jumps, which count in 16 bits, do not reach.
    fn move_near(&mut self, offset: usize) {
        let DataCursor(_, now) = self.area.cursor();
        let column = self.text()[..offset].chars().count();
        if offset == self.text().len() {
            self.area.move_cursor(CursorMove::End);
        } else if let Ok(column) = u16::try_from(column) {
            self.area.move_cursor(CursorMove::Jump(0, column));
        } else {
            let step = if column < now { CursorMove::Back } else { CursorMove::Forward };
            for _ in 0..column.abs_diff(now) {
                self.area.move_cursor(step);
            }
        }
    }

    /// Draws it after a label, scrolled so that its cursor shows. A `placeholder` stands in it while it is empty.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, label: &str, placeholder: &str) {
        let label = canvas.line(area, &Styled::new(label, canvas.theme.accent));
        let area = indented(area, label.width.into());
        let before = self.before_cursor();
        let excess = (layout::width(before) + 2).saturating_sub(area.width.into());
        let start = if excess == 0 { 0 } else { layout::after(before, layout::offset_at(before, excess - 1)) };
        if self.area.is_empty() {
            canvas.line(area, &Styled::new(format!(" {placeholder}"), canvas.theme.faint));
        } else {
            canvas.line(area, &Styled::plain(&self.text()[start..]));
        }
        if !area.is_empty() {
            canvas.place_cursor(indented(area, layout::width(&before[start..])).as_position());
        }
    }
}
