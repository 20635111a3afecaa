//! The fixes that are on offer at a place.

use crate::base::{Diagnostic, Fix, Sources, Span};

/// A fix, and what it mends.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    /// What is wrong.
    pub diagnostic: &'a Diagnostic,
    /// The edits, whose places are in the sources as they were checked.
    pub fix: &'a Fix,
}

/// Every fix of some diagnostics: in their order, and for each the best first.
pub fn fixes<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> impl Iterator<Item = Offer<'a>> {
    diagnostics.into_iter().flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| Offer { diagnostic, fix }))
}

/// The fixes of the diagnostics that mark any line of a span, with those whose main place is there first.
pub fn fixes_at<'a>(
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    sources: &Sources,
    span: Span,
) -> Vec<Offer<'a>> {
    let source = &sources[span.file];
    let start = source.row_range(source.row(span.start)).start;
    let end = source.row_range(source.row(span.end)).end;
    let is_here = |place: Span| place.file == span.file && place.start as usize <= end && start <= place.end as usize;
    let marks_here =
        |found: &Diagnostic| is_here(found.span) || found.related.iter().any(|related| is_here(related.span));
    let mut offers: Vec<Offer> = fixes(diagnostics).filter(|offer| marks_here(offer.diagnostic)).collect();
    offers.sort_by_key(|offer| !is_here(offer.diagnostic.span));
    offers
}
