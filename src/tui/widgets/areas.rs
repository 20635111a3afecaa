//! Cutting areas of the screen. What would not fit comes out empty.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};

/// One row of an area, which is empty if the area has no such row.
pub fn row(area: Rect, row: usize) -> Rect {
    if row < area.height.into() {
        Rect { y: area.y + row as u16, height: 1, ..area }
    } else {
        Rect { height: 0, ..area }
    }
}

/// An area without its first columns.
pub fn indented(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

/// The first columns of an area, and the rest.
pub fn split_left(area: Rect, columns: usize) -> (Rect, Rect) {
    let rest = indented(area, columns);
    (Rect { width: area.width - rest.width, ..area }, rest)
}

/// The first rows of an area, and the rest.
pub fn split_top(area: Rect, rows: usize) -> (Rect, Rect) {
    let rows = rows.min(area.height.into()) as u16;
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

/// All but the last rows of an area, and those.
pub fn split_bottom(area: Rect, rows: usize) -> (Rect, Rect) {
    split_top(area, usize::from(area.height).saturating_sub(rows))
}

/// What is inside a pane's frame and margins.
pub fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

/// The rows of a list that a pane of some height shows, so that the selected one is among them.
pub fn window(selected: usize, count: usize, height: usize) -> Range<usize> {
    let first = selected.saturating_sub(height / 2).min(count.saturating_sub(height));
    first..count.min(first + height)
}

/// A box of some size in the middle of an area, or a little above.
pub fn centred(area: Rect, width: usize, height: usize) -> Rect {
    let width = width.min(area.width.into()) as u16;
    let height = height.min(area.height.into()) as u16;
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 3, width, height)
}
