//! Text to scroll through.

use std::cell::Cell;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{Overlay, centred};
use crate::tui::canvas::{Canvas, Styled};
use crate::tui::workbench::{Outcome, Workbench};

/// Some lines under a title.
pub struct Page {
    title: String,
    lines: Vec<Styled>,
    /// The column at which the wrapped rows of an indented line go on.
    hanging: usize,
    /// The first row that is shown.
    top: Cell<usize>,
    height: Cell<usize>,
}

impl From<Page> for Overlay {
    fn from(page: Page) -> Overlay {
        Overlay::Page(page)
    }
}

impl Page {
    /// A page, scrolled to its top.
    pub fn new(title: impl Into<String>, lines: Vec<Styled>) -> Page {
        Page { title: title.into(), lines, hanging: 0, top: Cell::new(0), height: Cell::new(10) }
    }

    /// With wrapped rows going on at a column.
    pub fn hanging(self, hanging: usize) -> Page {
        Page { hanging, ..self }
    }

    pub(super) fn press(self, key: KeyEvent, workbench: &mut Workbench) -> Outcome {
        let (top, height) = (self.top.get(), self.height.get());
        self.top.set(match key.code {
            KeyCode::Esc | KeyCode::Enter | KeyCode::Char('q' | '?') => return Ok(()),
            KeyCode::Down | KeyCode::Char('j') => top.saturating_add(1),
            KeyCode::Up | KeyCode::Char('k') => top.saturating_sub(1),
            KeyCode::PageDown | KeyCode::Char(' ') => top.saturating_add(height),
            KeyCode::PageUp => top.saturating_sub(height),
            KeyCode::Home => 0,
            KeyCode::End => usize::MAX,
            _ => top,
        });
        workbench.open(self)
    }

    fn rows(&self, line: &Styled, width: usize) -> Vec<Styled> {
        let first = line.wrapped(width).swap_remove(0);
        let hanging = if self.hanging * 2 < width && line.text.starts_with([' ', '+', '-']) { self.hanging } else { 0 };
        let rest = line.slice(first.text.len()..line.text.len());
        let later = rest.wrapped(width - hanging).into_iter().filter(|_| !rest.text.is_empty());
        [first].into_iter().chain(later.map(|row| Styled::default().padded(hanging).then(row))).collect()
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, body: Rect) {
        let width = usize::from(body.width).min(124);
        let rows: Vec<Styled> = self.lines.iter().flat_map(|line| self.rows(line, width.saturating_sub(4))).collect();
        let area = centred(body, width, rows.len() + 2);
        canvas.clear(area);
        let inner = canvas.pane(area, &self.title, true);
        let height = usize::from(inner.height);
        self.height.set(height);
        self.top.set(self.top.get().min(rows.len().saturating_sub(height)));
        canvas.lines(inner, &rows[self.top.get()..]);
        let seen = (self.top.get() + height) * 100 / rows.len().max(1);
        canvas.footnote(
            area,
            &if rows.len() > height {
                format!("{seen}%   ↑/↓ PgUp/PgDn scroll   Esc close")
            } else {
                "Esc close".into()
            },
        );
        canvas.on_wheel(area, |workbench, rows| {
            (0..3)
                .try_for_each(|_| workbench.press_in_overlay(if rows > 0 { KeyCode::Down } else { KeyCode::Up }.into()))
        });
    }
}
