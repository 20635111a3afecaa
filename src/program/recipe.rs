//! A soup as it is written: parties with counts.

use super::sugar::{Expander, Variables};
use super::{Pattern, Value, weight};
use crate::allocation;
use crate::syntax::{Diagnostic, Sources, Span, parse_soup};

/// The most of one party that a soup can be given.
const COUNT_LIMIT: u64 = 1_000_000_000_000;

/// Some copies of one party.
#[derive(Clone, Debug)]
pub struct Portion {
    /// The composite of its context and its term.
    pub party: Pattern,
    /// How many.
    pub count: u64,
    /// Whether reactions leave the count as it is.
    pub held: bool,
}

/// Reads the soup that a span covers. A party with no count has `usual`.
pub fn read(sources: &Sources, span: Span, usual: u64) -> Result<Vec<Portion>, Box<Diagnostic>> {
    let portion = |written: crate::syntax::tree::Portion| {
        let (mut variables, mut diagnostics) = (Variables::default(), Vec::new());
        let party =
            Expander { scopes: Some(&[Value::OUTSIDE]), variables: &mut variables, diagnostics: &mut diagnostics }
                .party(&written.party);
        diagnostics.extend(variables.occurrences.first().map(|&(slot, span)| {
            Diagnostic::syntax(span, format!("a soup holds values, but `{}` is a variable", variables.names[slot]))
                .hint("an atom starts with a capital letter")
        }));
        if party.context.term().has_number_past_limit() || party.term.term().has_number_past_limit() {
            diagnostics.push(Diagnostic::error("limit", party.span, "a number here reaches the limit of 2^62"));
        }
        let count = written.count.unwrap_or(usual);
        diagnostics.extend((count > COUNT_LIMIT).then(|| {
            Diagnostic::error("limit", party.span, format!("a soup can start with at most {COUNT_LIMIT} of a party"))
        }));
        diagnostics
            .into_iter()
            .next()
            .map_or(Ok(Portion { party: party.paired(), count, held: written.held }), |error| Err(Box::new(error)))
    };
    let written = parse_soup(&sources[span.file].text, span.file, span.range())?;
    let terms = written.iter().flat_map(|portion| portion.party.context.iter().chain(&portion.party.terms.items));
    // A party is copied twice on its way to a pair.
    if !allocation::is_granted(3 * weight::of_terms(terms)) {
        return Err(Diagnostic::out_of_memory(span, "making this soup").into());
    }
    written.into_iter().map(portion).collect()
}
