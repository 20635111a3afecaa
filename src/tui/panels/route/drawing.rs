//! Lines and texts on a sheet of cells, which may be larger than the pane that shows it.

use std::collections::BTreeMap;

use ratatui::layout::Rect;

use crate::tui::text::layout;
use crate::tui::widgets::{Canvas, Styled, indented, row};

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;

/// The line for each set of the four directions.
const LINES: [&str; 16] = [" ", "│", "│", "│", "─", "╯", "╮", "┤", "─", "╰", "╭", "├", "─", "┴", "┬", "┼"];

/// Lines, and texts that stand over them.
#[derive(Default)]
pub(super) struct Drawing {
    /// The directions in which lines leave each cell.
    lines: BTreeMap<Cell, u8>,
    texts: Vec<Text>,
    /// The row of the live position.
    pub live_row: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    x: usize,
    y: usize,
}

struct Text {
    at: Cell,
    text: Styled,
}

/// Some columns to the right and rows down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Offset {
    pub x: isize,
    pub y: isize,
}

impl Drawing {
    pub(super) fn width(&self) -> usize {
        self.texts.iter().map(|Text { at, text }| at.x + text.width()).max().unwrap_or(0)
    }

    /// The rows that it takes.
    pub(super) fn height(&self) -> usize {
        self.texts.iter().map(|text| text.at.y + 1).max().unwrap_or(0)
    }

    pub(super) fn write(&mut self, x: usize, y: usize, text: Styled) {
        self.texts.push(Text { at: Cell { x, y }, text });
    }

    pub(super) fn across(&mut self, y: usize, left: usize, right: usize) {
        for x in left..right {
            self.leave(x, y, RIGHT);
            self.leave(x + 1, y, LEFT);
        }
    }

    pub(super) fn down(&mut self, x: usize, from: usize, to: usize) {
        for y in from.min(to)..from.max(to) {
            self.leave(x, y, DOWN);
            self.leave(x, y + 1, UP);
        }
    }

    fn leave(&mut self, x: usize, y: usize, direction: u8) {
        *self.lines.entry(Cell { x, y }).or_default() |= direction;
    }

    /// How much of it a window cannot hold.
    pub(super) fn excess(&self, window: Rect) -> Offset {
        Offset {
            x: self.width().saturating_sub(window.width.into()) as isize,
            y: self.height().saturating_sub(window.height.into()) as isize,
        }
    }

    /// The first row of a window that has the live position in view. Panning counts from there.
    fn anchor(&self, window: Rect) -> isize {
        let centred = self.live_row.map_or(0, |live| live as isize - window.height as isize / 2);
        centred.clamp(0, self.excess(window).y)
    }

    /// The nearest pan that does not leave the drawing.
    pub(super) fn clamped_pan(&self, pan: Offset, window: Rect) -> Offset {
        let excess = self.excess(window);
        let anchor = self.anchor(window);
        Offset { x: pan.x.clamp(0, excess.x), y: pan.y.clamp(-anchor, excess.y - anchor) }
    }

    /// Draws the part that a window shows.
    pub(super) fn draw(&self, canvas: &mut Canvas, window: Rect, pan: Offset) {
        let left = pan.x.max(0) as usize;
        let top = (self.anchor(window) + pan.y).max(0) as usize;
        let border = canvas.theme.border;
        let mut put = |at: Cell, text: &Styled| {
            if at.y >= top {
                let shown = text.slice(layout::offset_at(&text.text, left.saturating_sub(at.x))..text.text.len());
                canvas.label(indented(row(window, at.y - top), at.x.saturating_sub(left)), &shown);
            }
        };
        for (&at, &directions) in &self.lines {
            put(at, &Styled::new(LINES[usize::from(directions)], border));
        }
        for Text { at, text } in &self.texts {
            put(*at, text);
        }
    }
}
