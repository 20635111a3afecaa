//! Diagnostics as compiler-style text, with source excerpts.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::escape::{is_invisible, visible};
use super::{Diagnostic, Fix, Severity, Source, Sources, Span};

/// How many bytes of a very long line are quoted on each side of a place.
const MARGIN: usize = 2000;

/// A place to mark in an excerpt.
struct Mark<'a> {
    span: Span,
    label: &'a str,
    kind: AnnotationKind,
}

/// The text of a diagnostic, with terminal colours if `colour` is set.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut marks = vec![Mark { span: diagnostic.span, label: &diagnostic.label, kind: AnnotationKind::Primary }];
    for related in &diagnostic.related {
        marks.push(Mark { span: related.span, label: &related.label, kind: AnnotationKind::Context });
    }

    let title = level.primary_title(visible(&diagnostic.message)).id(diagnostic.code.name());
    let mut group = Group::with_title(title);
    while let Some(first) = marks.first().map(|mark| mark.span) {
        let is_near = |span: Span| span.file == first.file && span.start.abs_diff(first.start) as usize <= MARGIN;
        let together: Vec<Mark> = marks.extract_if(.., |mark| is_near(mark.span)).collect();
        let around = together.iter().fold(first, |all, mark| all.to(mark.span));
        group = group.element(snippet(&sources[first.file], around, &together));
    }
    group = group.elements(diagnostic.hints.iter().map(|hint| Level::HELP.message(visible(hint))));
    let fix = |fix: &Fix| Level::HELP.with_name("fix").message(visible(&fix.title));
    group = group.elements(diagnostic.fixes.iter().map(fix));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group])
}

/// The lines around a span, with some marks that lie in it.
fn snippet(source: &Source, around: Span, marks: &[Mark]) -> Snippet<'static, Annotation<'static>> {
    let quoted = excerpt(source, around);
    let within = |offset: u32| (offset as usize).clamp(quoted.start, quoted.end) - quoted.start;
    let annotation = |mark: &Mark| {
        let label = (!mark.label.is_empty()).then(|| visible(mark.label));
        mark.kind.span(within(mark.span.start)..within(mark.span.end)).label(label)
    };
    Snippet::source(harmless(&source.text[quoted.clone()]))
        .line_start(source.row(quoted.start as u32) + 1)
        .path(visible(&source.name))
        .annotations(marks.iter().map(annotation))
}

/// The whole lines around a span, cut short where they are too long to be worth laying out.
fn excerpt(source: &Source, span: Span) -> Range<usize> {
    let start = source.row_range(source.row(span.start)).start.max((span.start as usize).saturating_sub(MARGIN));
    let end = source.row_range(source.row(span.end)).end.min(span.start as usize + 3 * MARGIN);
    source.text.floor_char_boundary(start)..source.text.floor_char_boundary(end)
}

/// The renderer replaces most control characters. This replaces the rest, and those that cannot be seen, keeping byte
/// offsets.
fn harmless(text: &str) -> String {
    let shown = |c: char| match c {
        '\u{80}'..='\u{9f}' | '\u{ad}' => '¿',
        _ if is_invisible(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(shown).collect()
}
