//! The source pane: the text wrapped into rows, with a gutter, and remarks between the lines.

use std::ops::Range;

use ratatui::layout::{Margin, Position, Rect};

use super::Focus;
use super::source_marks::Marks;
use crate::tui::canvas::{Canvas, Gesture, Styled, indented, row, split_left};
use crate::tui::editor::{Buffer, layout};
use crate::tui::workbench::{Outcome, Workbench};

/// How many rows are kept in view above and below the cursor.
const MARGIN: usize = 2;

/// One row of the pane.
#[derive(Clone)]
struct Row {
    line: usize,
    /// Its bytes of the text, unless it holds only a remark.
    bytes: Option<Range<usize>>,
    remark: Option<Styled>,
}

/// A line and a row within it.
type Place = (usize, usize);

struct Rows<'a> {
    buffer: &'a Buffer,
    marks: &'a Marks<'a>,
    width: usize,
}

impl Rows<'_> {
    /// A line's rows. A remark stands beside its line if it fits, and under it if not.
    fn of(&self, line: usize) -> Vec<Row> {
        let (start, text) = (self.buffer.source().row_range(line).start, self.buffer.line(line));
        let wrapped = layout::wrap(text, self.width);
        let used = wrapped.last().map_or(0, |last| layout::width(&text[last.clone()]));
        let mut rows: Vec<Row> = wrapped
            .into_iter()
            .map(|bytes| Row { line, bytes: Some(start + bytes.start..start + bytes.end), remark: None })
            .collect();
        for (index, remark) in self.marks.remarks(line).into_iter().enumerate() {
            match rows.last_mut() {
                Some(last) if index == 0 && used + 2 + remark.width() <= self.width => {
                    last.remark = Some(Styled::plain("  ").then(remark))
                }
                _ => {
                    let parts = remark.wrapped(self.width.saturating_sub(4)).into_iter().take(4);
                    rows.extend(parts.map(|part| Row {
                        line,
                        bytes: None,
                        remark: Some(Styled::plain("    ").then(part)),
                    }));
                }
            }
        }
        rows
    }

    /// The place some rows further down, or if negative up, within the text.
    fn moved(&self, (mut line, row): Place, by: isize) -> Place {
        let mut row = row as isize + by;
        while row < 0 && line > 0 {
            line -= 1;
            row += self.of(line).len() as isize;
        }
        loop {
            let count = self.of(line).len() as isize;
            if row < count || line + 1 == self.buffer.rows() {
                return (line, row.clamp(0, count - 1) as usize);
            }
            (line, row) = (line + 1, row - count);
        }
    }

    /// The first place to show, so that the cursor is in view with some rows around it.
    fn revealing(&self, top: Place, height: usize) -> Place {
        let line = self.buffer.position().0;
        let within = self.buffer.cursor() - self.buffer.source().row_range(line).start;
        let cursor = (line, layout::row_of(&layout::wrap(self.buffer.line(line), self.width), within));
        let (height, margin) = (height as isize, MARGIN.min(height.saturating_sub(1) / 2) as isize);
        let last = self.moved(cursor, margin.max((self.of(line).len() - cursor.1) as isize - 1).min(height / 2));
        let (earliest, latest) = (self.moved(last, 1 - height), self.moved(cursor, -margin));
        if top.0 + height as usize / 2 < earliest.0 || top.0 > latest.0 + height as usize / 2 {
            let end = (self.buffer.rows() - 1, 0);
            return self.moved(cursor, -height / 3).min(self.moved(end, 1 - height).max(earliest));
        }
        top.max(earliest).min(latest)
    }
}

/// Draws the document that is shown.
pub fn draw(workbench: &Workbench, canvas: &mut Canvas, area: Rect, focused: bool) {
    let (theme, document, marks) = (canvas.theme, workbench.document(), Marks::of(workbench));
    let buffer = &document.buffer;
    canvas.pane(area, &title(workbench, area.width.into()), focused);
    let counts = marks.counts.iter().map(|(_, count)| count.to_string().len() + 2).max().unwrap_or(0);
    let digits = buffer.rows().to_string().len().max(2);
    let (gutter, text) = split_left(area.inner(Margin::new(1, 1)), counts + digits + 3);
    if text.width < 3 || text.height == 0 {
        return;
    }
    // One cell is kept free for the cursor at the end of a full row.
    let rows = Rows { buffer, marks: &marks, width: usize::from(text.width) - 1 };
    let height = usize::from(text.height);
    workbench.page.set((rows.width, height));
    let (line, within) = document.scroll.get();
    let top = rows.moved((line.min(buffer.rows() - 1), 0), within);
    let top = if workbench.reveal.take() { rows.revealing(top, height) } else { top };
    document.scroll.set((top.0, top.1 as isize));

    let shown: Vec<Row> = (top.0..buffer.rows()).flat_map(|line| rows.of(line)).skip(top.1).take(height).collect();
    let (cursor, cursor_line) = (buffer.cursor(), buffer.position().0);
    for (index, Row { line, bytes, remark }) in shown.iter().cloned().enumerate() {
        let whole = buffer.source().row_range(line);
        let styled = bytes.clone().map(|bytes| marks.styled(bytes)).unwrap_or_default();
        canvas.line(row(text, index), &styled.then(remark.unwrap_or_default()));
        let Some(bytes) = bytes else { continue };
        if bytes.start == whole.start {
            let count = marks.counts.iter().filter(|(row, _)| *row == line).map(|(_, count)| count).sum::<u64>();
            let count = Styled::new(
                format!("{:>counts$}", if count > 0 { format!("{count}× ") } else { String::new() }),
                theme.warning,
            );
            let style = if line != cursor_line {
                theme.faint
            } else if workbench.editing {
                theme.title
            } else {
                theme.selection
            };
            canvas
                .line(row(gutter, index), &count.then(marks.signs(line)).and(format!("{:>digits$}", line + 1), style));
            canvas.on_click(row(gutter, index), move |workbench| workbench.toggle_line(line));
        }
        if workbench.editing && (bytes.contains(&cursor) || cursor == bytes.end && cursor == whole.end) {
            let cell = indented(row(text, index), layout::width(&buffer.text()[bytes.start..cursor]));
            canvas.cursor = Some(Position::new(cell.x, cell.y));
        }
    }
    if workbench.editing {
        canvas.footnote(area, &format!("editing  {}:{}", cursor_line + 1, buffer.position().1 + 1));
    }
    let rows: Vec<_> = shown.into_iter().map(|row| (row.line, row.bytes)).collect();
    canvas.on_button(text, move |workbench, gesture| point(workbench, &rows, gesture));
    canvas.on_wheel(area, |workbench, rows| {
        let (line, within) = workbench.document().scroll.get();
        workbench.document().scroll.set((line, within + 3 * rows));
        Ok(())
    });
}

fn title(workbench: &Workbench, width: usize) -> String {
    let document = workbench.document();
    let state = match &document.file {
        Some(file) if file.conflict.is_some() => " ● unsaved, changed on disk",
        _ if document.is_orphaned() => " ● deleted on disk",
        _ if document.is_modified() => " ● unsaved",
        _ if document.read_only().is_some() && !workbench.roots.is_empty() => " (read-only)",
        Some(file) if file.missing => " (not on disk)",
        _ => "",
    };
    let fits = layout::width(&document.name) + state.len() + 4 <= width;
    format!("{}{state}", if fits { &document.name } else { document.name.rsplit('/').next().unwrap_or_default() })
}

/// A click puts the cursor; a second in the same place edits, or opens a saved query; a drag selects.
fn point(workbench: &mut Workbench, rows: &[(usize, Option<Range<usize>>)], gesture: Gesture) -> Outcome {
    let (Gesture::Press(x, y) | Gesture::Drag(x, y)) = gesture else { return Ok(()) };
    let buffer = &workbench.document().buffer;
    let Some((line, bytes)) = rows.get(y.max(0) as usize).or(rows.last()) else { return Ok(()) };
    let within =
        |bytes: Range<usize>| Some(bytes.start + layout::offset_at(buffer.text().get(bytes)?, x.max(0) as usize));
    let offset = bytes.clone().and_then(within).unwrap_or(buffer.source().row_range(*line).end);
    let (again, dragged) = (offset == buffer.cursor(), matches!(gesture, Gesture::Drag(..)));
    workbench.focus = Focus::Source;
    workbench.place_cursor(offset, dragged)?;
    // The text must not slide away under the pointer, unless that has left the pane.
    workbench.reveal.set(!(0..rows.len() as i32).contains(&y));
    if again && !dragged && !workbench.editing { workbench.choose() } else { Ok(()) }
}
