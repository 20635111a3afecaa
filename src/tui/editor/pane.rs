//! Drawing the source pane, and what the mouse does in it.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};

use super::Editor;
use super::marks::{Marks, RunMarks};
use super::rows::{RowPlace, Rows, SourceRow};
use crate::tui::shell::Event;
use crate::tui::text::{Buffer, Selecting, layout};
use crate::tui::widgets::{Canvas, Pointer, Styled, TermPainter, indented, row, split_left};
use crate::tui::workspace::{DiskState, Workspace};

/// The rows that one notch of the wheel scrolls.
const WHEEL_ROWS: isize = 3;

/// All that the source pane shows.
pub struct SourcePane<'a> {
    pub editor: &'a Editor,
    /// The documents and the check.
    pub workspace: &'a Workspace,
    /// The colours.
    pub painter: TermPainter<'a>,
    /// What the open query adds.
    pub run: RunMarks,
}

/// The part of a document that fits in the pane.
pub struct Viewport {
    page: PageSize,
    top: RowPlace,
}

/// The size of the text in the pane.
#[derive(Clone, Copy)]
pub(super) struct PageSize {
    pub width: usize,
    pub height: usize,
}

/// How the pane has been asked to scroll.
#[derive(Clone, Copy)]
pub(super) enum Scrolling {
    /// As far as brings the cursor into view.
    ToCursor,
    /// Some rows down, or if negative up.
    By(isize),
}

/// The pane's two columns, and the rows that fill them.
struct Columns<'a> {
    gutter: Rect,
    text: Rect,
    rows: Rows<'a>,
    count_width: usize,
    number_width: usize,
}

impl SourcePane<'_> {
    fn buffer(&self) -> &Buffer {
        self.editor.document(self.workspace).buffer()
    }

    fn columns(&self, area: Rect) -> Option<Columns<'_>> {
        let count_width =
            self.run.counts.iter().map(|count| count_label(count.rewrites).chars().count()).max().unwrap_or(0);
        let number_width = self.buffer().rows().to_string().len().max(2);
        let (gutter, text) = split_left(area.inner(Margin::new(1, 1)), count_width + number_width + 3);
        if text.width < 3 || text.height == 0 {
            return None;
        }
        // One cell is kept free for the cursor at the end of a full row.
        let rows = Rows { buffer: self.buffer(), marks: Marks::of(self), width: usize::from(text.width) - 1 };
        Some(Columns { gutter, text, rows, count_width, number_width })
    }

    fn top(&self) -> RowPlace {
        self.editor.tops.get(&self.editor.shown).copied().unwrap_or_default()
    }

    /// What an area would show, once the pane has scrolled as it was asked to.
    pub fn viewport(&self, area: Rect) -> Option<Viewport> {
        let Columns { text, rows, .. } = self.columns(area)?;
        let page = PageSize { width: rows.width, height: text.height.into() };
        let top = match self.editor.scrolling {
            Scrolling::ToCursor => rows.revealing(rows.moved(self.top(), 0), page.height),
            Scrolling::By(by) => rows.moved(self.top(), by),
        };
        Some(Viewport { page, top })
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect, has_keys: bool) {
        canvas.focused_pane(area, &self.title(area.width.into()), has_keys);
        let Some(columns) = self.columns(area) else { return };
        let shown: Vec<SourceRow> = columns.rows.from(self.top()).take(columns.text.height.into()).collect();
        for (index, shown_row) in shown.iter().enumerate() {
            self.draw_row(canvas, &columns, index, shown_row);
        }
        if self.editor.is_editing {
            let position = self.buffer().position();
            canvas.footnote(area, &format!("editing  {}:{}", position.row + 1, position.column + 1));
        }
        canvas.on_drag(columns.text, move |editor: &mut Editor, workspace, pointer| {
            editor.point(workspace, &shown, pointer)
        });
        canvas.on_wheel(area, |editor: &mut Editor, _, notches| editor.scroll(WHEEL_ROWS * notches));
    }

    fn draw_row(&self, canvas: &mut Canvas, columns: &Columns, index: usize, shown: &SourceRow) {
        let area = row(columns.text, index);
        let Some(bytes) = shown.bytes.clone() else {
            canvas.line(area, &shown.remark);
            return;
        };
        canvas.line(area, &columns.rows.marks.styled(bytes.clone()).then(shown.remark.clone()));
        let line = shown.line;
        let whole = self.buffer().row_range(line);
        if bytes.start == whole.start {
            let gutter = row(columns.gutter, index);
            canvas.line(gutter, &self.gutter(columns, line));
            canvas.on_click(gutter, move |editor: &mut Editor, _| editor.shell.emit(Event::GutterClicked(line)));
        }
        let cursor = self.buffer().cursor();
        let ends_line = cursor == bytes.end && cursor == whole.end;
        if self.editor.is_editing && (bytes.contains(&cursor) || ends_line) {
            let column = layout::width(&self.buffer().text()[bytes.start..cursor]);
            canvas.place_cursor(indented(area, column).as_position());
        }
    }

    /// A line's count of rewrites, signs and number.
    fn gutter(&self, Columns { rows, count_width, number_width, .. }: &Columns, line: usize) -> Styled {
        let theme = self.painter.theme;
        let rewrites: u64 = self.run.counts.iter().filter(|count| count.row == line).map(|count| count.rewrites).sum();
        let count = if rewrites > 0 { count_label(rewrites) } else { String::new() };
        let style = if line != self.buffer().position().row {
            theme.faint
        } else if self.editor.is_editing {
            theme.title
        } else {
            theme.selection
        };
        Styled::new(format!("{count:>count_width$}"), theme.warning)
            .then(rows.marks.signs(line))
            .and(format!("{:>number_width$}", line + 1), style)
    }

    fn title(&self, width: usize) -> String {
        let document = self.editor.document(self.workspace);
        let state = match document.disk_state() {
            DiskState::InConflict => " ● unsaved, changed on disk",
            DiskState::Deleted => " ● deleted on disk",
            DiskState::Modified => " ● unsaved",
            _ if document.read_only().is_some() && self.workspace.has_files() => " (read-only)",
            DiskState::New => " (not on disk)",
            DiskState::Saved => "",
        };
        let name = document.name();
        let fits = layout::width(name) + state.len() + 4 <= width;
        format!("{}{state}", if fits { name } else { name.rsplit('/').next().unwrap_or_default() })
    }
}

impl Editor {
    /// Takes the size and the scrolling that were worked out for the next frame.
    pub fn set_viewport(&mut self, Viewport { page, top }: Viewport) {
        self.page = page;
        self.tops.insert(self.shown, top);
        self.scrolling = Scrolling::By(0);
    }

    fn scroll(&mut self, rows: isize) {
        self.scrolling = match self.scrolling {
            Scrolling::ToCursor => Scrolling::By(rows),
            Scrolling::By(so_far) => Scrolling::By(so_far + rows),
        };
    }

    /// A click puts the cursor; a second in the same place chooses what is there; a drag selects.
    fn point(&mut self, workspace: &mut Workspace, shown: &[SourceRow], Pointer { x, y, dragged }: Pointer) {
        let buffer = self.document(workspace).buffer();
        let Some(SourceRow { line, bytes, .. }) = shown.get(y.max(0) as usize).or(shown.last()) else { return };
        let within =
            |bytes: Range<usize>| Some(bytes.start + layout::offset_at(buffer.text().get(bytes)?, x.max(0) as usize));
        let offset = bytes.clone().and_then(within).unwrap_or(buffer.row_range(*line).end);
        let is_second_click = offset == buffer.cursor() && !dragged;
        let selecting = if dragged { Selecting::Yes } else { Selecting::No };
        workspace.with_buffer(self.shown, |buffer| buffer.move_selecting(offset, selecting));
        // The text must not slide away under the pointer, unless that has left the pane.
        if !(0..shown.len() as i32).contains(&y) {
            self.reveal_cursor();
        }
        self.shell.emit(Event::SourceClicked);
        if is_second_click && !self.is_editing {
            self.shell.emit(Event::SourceChosen);
        }
    }
}

/// A count of rewrites in the gutter. A long one is rounded, so that it leaves room for the line.
fn count_label(rewrites: u64) -> String {
    if rewrites < 1_000_000_000 { format!("{rewrites}× ") } else { format!("{:.1e}× ", rewrites as f64) }
}
