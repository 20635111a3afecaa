//! What the user is told, until their next key.

use ratatui::layout::Rect;

use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, split_bottom};

/// The most cells of one notice that are shown.
const LENGTH_LIMIT: usize = 600;

/// One thing to tell the user.
#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    /// News, which takes the place of any before it.
    News(String),
    /// Something failed.
    Complaint(String),
}

/// The notices that stand.
#[derive(Default)]
pub struct Notices(Vec<Notice>);

impl Notice {
    fn styled(&self, theme: &Theme) -> Styled {
        match self {
            Notice::News(text) => Styled::plain(text),
            Notice::Complaint(text) => Styled::new(format!("✗ {text}"), theme.error),
        }
    }
}

impl Notices {
    pub fn add(&mut self, notice: Notice) {
        self.0.retain(|other| *other != notice && !matches!((other, &notice), (Notice::News(_), Notice::News(_))));
        self.0.push(notice);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The only notice, if there is just one and it is narrower than a width.
    pub fn as_one_line(&self, theme: &Theme, width: usize) -> Option<Styled> {
        let [only] = &self.0[..] else { return None };
        Some(only.styled(theme)).filter(|line| line.width() < width)
    }

    /// Draws any that there are in a box, over the foot of an area.
    pub fn draw_box(&self, canvas: &mut Canvas, body: Rect) {
        if self.0.is_empty() {
            return;
        }
        let width = usize::from(body.width).saturating_sub(4);
        let wrapped = |notice: &Notice| notice.styled(canvas.theme).clipped(LENGTH_LIMIT).wrapped(width);
        let rows: Vec<Styled> = self.0.iter().flat_map(wrapped).collect();
        let area = split_bottom(body, rows.len() + 2).1;
        canvas.clear(area);
        let inner = canvas.pane(area, "");
        canvas.lines(inner, &rows);
    }
}
