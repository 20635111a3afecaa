//! Queries, ready to run.

use super::sugar::{Expander, Variables};
use super::{Name, Pattern, Value, Variable};
use crate::syntax::token::{Kind, tokens};
use crate::syntax::{Diagnostic, FileId, Source, Sources, Span, parse_pattern, parse_query, tree};

/// A term to build and run, and perhaps a pattern that the result should match.
#[derive(Clone, Debug, Default)]
pub struct Query {
    /// The query as written, without a comment after it.
    pub text: String,
    /// The term. Each occurrence of a variable has a slot of its own.
    pub start: Pattern,
    /// The variables of `start`, by slot, with their places.
    pub inputs: Vec<(Name, Span)>,
    /// What the result should match.
    pub expected: Option<Pattern>,
    /// The comment after it, without its dashes.
    pub remark: String,
}

impl Query {
    /// Reads the query that a span covers.
    pub fn at(sources: &Sources, span: Span) -> Result<Query, Box<Diagnostic>> {
        let text = &sources[span.file].text;
        let written = parse_query(text, span.file, span.range())?;
        let (mut variables, mut diagnostics) = (Variables::default(), Vec::new());
        let mut expander =
            Expander { scopes: Some(&[Value::OUTSIDE]), variables: &mut variables, diagnostics: &mut diagnostics };
        let (start, other_side) = match &written {
            tree::Query::Term(terms) => (expander.whole(&terms.items), None),
            tree::Query::Forward(relation) => (expander.side(relation, 0), Some((relation, 1))),
            tree::Query::Backward(relation) => (expander.side(relation, 1), Some((relation, 0))),
        };
        let Variables { names, occurrences, .. } = &expander.variables;
        let inputs = occurrences.iter().map(|&(slot, span)| (names[slot], span)).collect();
        let expected = other_side.map(|(relation, side)| expander.side(relation, side));
        if let Some(error) = diagnostics.into_iter().next() {
            return Err(error.into());
        }
        let (text, remark) = split_remark(sources.text(span));
        Ok(Query { text: text.into(), start: with_separate_slots(&start), inputs, expected, remark: remark.into() })
    }

    /// Adds a typed query to some sources, so that diagnostics can quote it, and gives its place.
    pub fn typed(sources: &mut Sources, text: &str) -> Span {
        let file = sources.add(Source::new("<query>", None, text));
        Span::new(file, 0..sources[file].text.len())
    }
}

/// A query's text and the words of the comment after it.
pub fn split_remark(text: &str) -> (&str, &str) {
    let sign = text.len() - text.trim_start().trim_start_matches(['<', '>', '|']).len();
    match tokens(text, FileId::default(), sign..text.len()).pop() {
        Some(last) if last.kind == Kind::Comment && text[last.span.range()].starts_with("--") => {
            (text[..last.span.start as usize].trim(), text[last.span.range()].trim_start_matches('-').trim())
        }
        _ => (text.trim(), ""),
    }
}

fn with_separate_slots(pattern: &Pattern) -> Pattern {
    let mut slots = 0..;
    Pattern::build(|heap| {
        heap.import_with(pattern.term(), |_, part| match part.as_variable() {
            Some(variable) => Value::variable(Variable { slot: slots.next().unwrap_or(0), ..variable }),
            None => part,
        })
    })
}

/// Reads a whole term that is typed outside any file. Its local atoms are in [`Value::OUTSIDE`].
pub fn typed_pattern(text: &str) -> Result<Pattern, Box<Diagnostic>> {
    let terms = parse_pattern(text, FileId::default())?;
    Ok(Expander { scopes: None, variables: &mut Variables::default(), diagnostics: &mut Vec::new() }
        .whole(&terms.items))
}
