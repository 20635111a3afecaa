//! A soup as it is written: parties with counts.

use super::sugar::{Expander, VariableSlots};
use super::{Pattern, weight};
use crate::alethe::syntax::{parse_soup, tree};
use crate::base::{Code, Diagnostic, Sources, Span, memory};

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
    let written = parse_soup(&sources[span.file].text, span.file, span.range())?;
    let terms = written.iter().flat_map(|portion| portion.party.context.iter().chain(&portion.party.terms.items));
    // A party is copied twice on its way to a pair.
    if !memory::is_granted(3 * weight::of_terms(terms)) {
        return Err(Diagnostic::out_of_memory(span, "making this soup").into());
    }
    written.into_iter().map(|written| portion(&written, usual)).collect()
}

fn portion(written: &tree::Portion, usual: u64) -> Result<Portion, Box<Diagnostic>> {
    let mut variables = VariableSlots::of(written.party.span);
    let mut diagnostics = Vec::new();
    let mut expander = Expander::outside(written.party.span, &mut variables, &mut diagnostics);
    let party = expander.party(&written.party);
    if let Some(error) = diagnostics.into_iter().next() {
        return Err(error.into());
    }
    if let Some(first) = variables.occurrences.first() {
        let message = format!("a soup holds values, but `{}` is a variable", variables.names[first.slot]);
        return Err(Diagnostic::syntax(first.span, message).hint("an atom starts with a capital letter").into());
    }
    if party.context.term().has_number_past_limit() || party.term.term().has_number_past_limit() {
        return Err(Diagnostic::error(Code::TooLarge, party.span, "a number here reaches the limit of 2^62").into());
    }
    let count = written.count.unwrap_or(usual);
    if count > COUNT_LIMIT {
        let message = format!("a soup can start with at most {COUNT_LIMIT} of a party");
        return Err(Diagnostic::error(Code::TooLarge, party.span, message).into());
    }
    Ok(Portion { party: party.paired(), count, held: written.held })
}
