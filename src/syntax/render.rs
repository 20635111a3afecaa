//! Diagnostics as compiler-style text, with source excerpts.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::escape::visible;
use super::{Diagnostic, Severity, Source, Sources, Span};

/// How many bytes of a very long line are quoted on each side of a place.
const MARGIN: usize = 2000;

/// The text of a diagnostic, with terminal colours if `colour` is set.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut places = vec![(diagnostic.span, &diagnostic.label, AnnotationKind::Primary)];
    places.extend(diagnostic.related.iter().map(|(span, label)| (*span, label, AnnotationKind::Context)));

    let title = level.primary_title(visible(&diagnostic.message)).id(diagnostic.code);
    let mut group = annotate_snippets::Group::with_title(title);
    while let Some(&(first, ..)) = places.first() {
        let source = &sources[first.file];
        let near = |span: Span| span.file == first.file && span.start.abs_diff(first.start) as usize <= MARGIN;
        let (here, elsewhere): (Vec<_>, Vec<_>) = places.into_iter().partition(|&(span, ..)| near(span));
        places = elsewhere;
        let quoted = excerpt(source, here.iter().fold(first, |all, &(span, ..)| all.to(span)));
        let mut snippet = Snippet::source(harmless(&source.text[quoted.clone()]))
            .line_start(source.row(quoted.start as u32) + 1)
            .path(visible(&source.name));
        for (span, label, kind) in here {
            let within = |offset: u32| (offset as usize).clamp(quoted.start, quoted.end) - quoted.start;
            let label = (!label.is_empty()).then(|| visible(label));
            snippet = snippet.annotation(kind.span(within(span.start)..within(span.end)).label(label));
        }
        group = group.element(snippet);
    }
    group = group.elements(diagnostic.hints.iter().map(|hint| Level::HELP.message(visible(hint))));
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// The whole lines around a span, cut short where they are too long to be worth laying out.
fn excerpt(source: &Source, span: Span) -> Range<usize> {
    let start = source.row_range(source.row(span.start)).start.max((span.start as usize).saturating_sub(MARGIN));
    let end = source.row_range(source.row(span.end)).end.min(span.start as usize + 3 * MARGIN);
    source.text.floor_char_boundary(start)..source.text.floor_char_boundary(end)
}

/// The renderer replaces most control characters; this replaces the rest, keeping byte offsets.
fn harmless(text: &str) -> String {
    text.chars().map(|c| if ('\u{80}'..='\u{9f}').contains(&c) { '¿' } else { c }).collect()
}
