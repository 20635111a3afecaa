//! Edits of whole lines.

use crate::alethe::program::Program;
use crate::base::{Edit, Span};

/// Puts some lines above the line of a span, and above the comments that belong to that.
pub fn above(program: &Program, span: Span, lines: &str) -> Edit {
    let source = &program.sources[span.file];
    let is_remark = |row: usize| {
        let line = source.text[source.row_range(row)].trim_start();
        line.starts_with("--") && !line.starts_with("--?") && !line.starts_with("--soup ")
    };
    let mut row = source.row(span.start);
    while row > 0 && is_remark(row - 1) {
        row -= 1;
    }
    let start = source.row_range(row).start;
    Edit::replace(Span::new(span.file, start..start), format!("{lines}\n"))
}

/// Takes a span away, and its lines if nothing else stands on them.
pub fn without(program: &Program, span: Span) -> Edit {
    let source = &program.sources[span.file];
    let start = source.row_range(source.row(span.start)).start;
    let end = source.row_range(source.row(span.end) + 1).start;
    let is_blank = |range| str::trim(&source.text[range]).is_empty();
    let is_alone = is_blank(start..span.start as usize) && is_blank(span.end as usize..end);
    Edit::replace(if is_alone { Span::new(span.file, start..end) } else { span }, "")
}

/// From the start of a span to the end of its line.
pub fn to_line_end(program: &Program, span: Span) -> Span {
    let source = &program.sources[span.file];
    Span { end: source.row_range(source.row(span.start)).end as u32, ..span }
}
