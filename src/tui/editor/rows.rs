//! A document wrapped into rows, with remarks between its lines.

use std::ops::Range;

use super::marks::Marks;
use crate::tui::text::{Buffer, layout};
use crate::tui::widgets::Styled;

/// How many rows are kept in view above and below the cursor.
const MARGIN: usize = 2;

/// The most rows that one remark takes.
const REMARK_ROWS: usize = 4;

/// What a remark under its line starts with.
const REMARK_INDENT: &str = "    ";

/// The rows of one document at one width. Only those that are asked for are worked out.
pub(super) struct Rows<'a> {
    pub buffer: &'a Buffer,
    pub marks: Marks<'a>,
    pub width: usize,
}

/// One row of the pane.
pub(super) struct SourceRow {
    pub line: usize,
    /// Its bytes of the text, unless it holds only a remark.
    pub bytes: Option<Range<usize>>,
    pub remark: Styled,
}

/// A line, and a row within it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RowPlace {
    pub line: usize,
    pub row: usize,
}

impl Rows<'_> {
    /// A line's rows. A remark stands beside its line if it fits, and under it if not.
    fn of(&self, line: usize) -> Vec<SourceRow> {
        let start = self.buffer.row_range(line).start;
        let text = self.buffer.line(line);
        let wrapped = layout::wrap(text, self.width);
        let used = wrapped.last().map_or(0, |last| layout::width(&text[last.clone()]));
        let text_row = |bytes: Range<usize>| {
            let bytes = Some(start + bytes.start..start + bytes.end);
            SourceRow { line, bytes, remark: Styled::default() }
        };
        let mut rows: Vec<SourceRow> = wrapped.into_iter().map(text_row).collect();
        // An isotype gets one row at most, since the Types panel has it in full.
        let isotype = self.marks.isotype(line).map(|text| text.clipped(self.width.saturating_sub(REMARK_INDENT.len())));
        let mut remarks = isotype.into_iter().chain(self.marks.remarks(line)).peekable();
        if let Some(last) = rows.last_mut()
            && let Some(remark) = remarks.next_if(|remark| used + 2 + remark.width() <= self.width)
        {
            last.remark = Styled::plain("  ").then(remark);
        }
        for remark in remarks {
            for part in remark.wrapped(self.width.saturating_sub(REMARK_INDENT.len())).into_iter().take(REMARK_ROWS) {
                rows.push(SourceRow { line, bytes: None, remark: Styled::plain(REMARK_INDENT).then(part) });
            }
        }
        rows
    }

    /// The rows from a place to the end.
    pub(super) fn from(&self, top: RowPlace) -> impl Iterator<Item = SourceRow> {
        (top.line..self.buffer.rows()).flat_map(|line| self.of(line)).skip(top.row)
    }

    /// The place some rows further down, or if negative up, within the text.
    pub(super) fn moved(&self, from: RowPlace, by: isize) -> RowPlace {
        let mut line = from.line.min(self.buffer.rows() - 1);
        let mut row = from.row as isize + by;
        while row < 0 && line > 0 {
            line -= 1;
            row += self.of(line).len() as isize;
        }
        loop {
            let count = self.of(line).len() as isize;
            if row < count || line + 1 == self.buffer.rows() {
                return RowPlace { line, row: row.clamp(0, count - 1) as usize };
            }
            line += 1;
            row -= count;
        }
    }

    /// The first place to show, so that the cursor is in view with some rows around it.
    pub(super) fn revealing(&self, top: RowPlace, height: usize) -> RowPlace {
        let line = self.buffer.position().row;
        let row = layout::row_of(&layout::wrap(self.buffer.line(line), self.width), self.buffer.cursor_in_line());
        let cursor = RowPlace { line, row };
        let margin = MARGIN.min(height.saturating_sub(1) / 2);
        let rest_of_line = self.of(line).len() - row - 1;
        let last = self.moved(cursor, margin.max(rest_of_line).min(height / 2) as isize);
        let page_ending_at = |last| self.moved(last, 1 - height as isize);
        let earliest = page_ending_at(last);
        let latest = self.moved(cursor, -(margin as isize));
        let is_far = top.line + height / 2 < earliest.line || top.line > latest.line + height / 2;
        if is_far {
            let last_page = page_ending_at(RowPlace { line: self.buffer.rows() - 1, row: 0 });
            return self.moved(cursor, -(height as isize) / 3).min(last_page.max(earliest));
        }
        top.max(earliest).min(latest)
    }
}
