//! Text to scroll through.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{Afterwards, Overlay, Overlays};
use crate::tui::shell::Shell;
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, centred, inside};

const WIDTH: usize = 124;

/// Some lines under a title.
pub struct Page {
    title: String,
    write: Box<Write>,
    /// The column at which the wrapped rows of an indented line go on.
    hanging: usize,
    /// The lines, wrapped to the width of `area`.
    rows: Vec<Styled>,
    area: Rect,
    /// The first row that is shown.
    top: usize,
}

/// What gives a page's lines, in a theme.
type Write = dyn Fn(&Theme) -> Vec<Styled>;

impl Page {
    /// A page, scrolled to its top.
    pub fn new(title: impl Into<String>, write: impl Fn(&Theme) -> Vec<Styled> + 'static) -> Page {
        Page { title: title.into(), write: Box::new(write), hanging: 0, rows: Vec::new(), area: Rect::ZERO, top: 0 }
    }

    /// A page in no style.
    pub fn plain(title: impl Into<String>, lines: Vec<String>) -> Page {
        Page::new(title, move |_| lines.iter().map(Styled::plain).collect())
    }

    /// With wrapped rows going on at a column.
    pub fn hanging(self, hanging: usize) -> Page {
        Page { hanging, ..self }
    }

    fn height(&self) -> usize {
        inside(self.area).height.into()
    }

    fn wrap(&self, line: &Styled, width: usize) -> Vec<Styled> {
        let first = line.wrapped(width).swap_remove(0);
        let rest = line.slice(first.text.len()..line.text.len());
        if rest.text.is_empty() {
            return vec![first];
        }
        let hangs = self.hanging * 2 < width && line.text.starts_with([' ', '+', '-']);
        let hanging = if hangs { self.hanging } else { 0 };
        let later = rest.wrapped(width - hanging).into_iter().map(|row| Styled::default().padded(hanging).then(row));
        [first].into_iter().chain(later).collect()
    }
}

impl Overlay for Page {
    fn press(&mut self, key: KeyEvent, _: &Shell) -> Afterwards {
        self.top = match key.code {
            KeyCode::Esc | KeyCode::Enter | KeyCode::Char('q' | '?') => return Afterwards::Close,
            KeyCode::Down | KeyCode::Char('j') => self.top.saturating_add(1),
            KeyCode::Up | KeyCode::Char('k') => self.top.saturating_sub(1),
            KeyCode::PageDown | KeyCode::Char(' ') => self.top.saturating_add(self.height()),
            KeyCode::PageUp => self.top.saturating_sub(self.height()),
            KeyCode::Home => 0,
            KeyCode::End => usize::MAX,
            _ => self.top,
        };
        Afterwards::StayOpen
    }

    fn layout(&mut self, body: Rect, theme: &Theme) {
        let width = usize::from(body.width).min(WIDTH);
        if self.rows.is_empty() || width != usize::from(self.area.width) {
            let lines = (self.write)(theme);
            self.rows = lines.iter().flat_map(|line| self.wrap(line, width.saturating_sub(4))).collect();
        }
        self.area = centred(body, width, self.rows.len() + 2);
        self.top = self.top.min(self.rows.len().saturating_sub(self.height()));
    }

    fn draw(&self, canvas: &mut Canvas, _: Rect, _: Rect) {
        canvas.clear(self.area);
        let inner = canvas.focused_pane(self.area, &self.title, true);
        canvas.lines(inner, &self.rows[self.top..]);
        if self.rows.len() > self.height() {
            let seen = (self.top + self.height()) * 100 / self.rows.len();
            canvas.footnote(self.area, &format!("{seen}%   ↑/↓ PgUp/PgDn scroll   Esc close"));
        } else {
            canvas.footnote(self.area, "Esc close");
        }
        canvas.on_wheel(self.area, |overlays: &mut Overlays, _, rows| overlays.scroll(3 * rows));
    }
}
