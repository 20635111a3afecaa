//! Edits of whole lines.

use crate::alethe::program::Program;
use crate::alethe::syntax::comments::{Comment, Directive};
use crate::base::{Edit, Span};

/// Puts some lines above the line of a span, and above the comments that belong to that.
pub fn above(program: &Program, span: Span, lines: &str) -> Edit {
    let source = &program.sources[span.file];
    let is_remark = |comment: &&Comment| comment.directive.and_then(Directive::code).is_none();
    let first = program.comments_just_above(span).take_while(is_remark).last().map_or(span, |comment| comment.span);
    let start = source.row_range(source.row(first.start)).start;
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
