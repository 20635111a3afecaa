//! Queries, ready to run.

use super::sugar::{Expander, Scopes, VariableSlots};
use super::{Name, Pattern, Program, Variable, weight};
use crate::alethe::syntax::token::{Kind, each_token};
use crate::alethe::syntax::{parse_pattern, parse_query, tree};
use crate::base::{Diagnostic, FileId, Source, Sources, Span};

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
    /// If its terms were too large to make, the bytes that they would take. It then has none.
    pub unmade: Option<usize>,
}

/// A way in which a saved query is meant to fail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Promise {
    /// `-- stalls`
    Stalls,
    /// `-- mismatch`
    Mismatch,
}

impl Promise {
    /// What the comment after a query promises.
    pub fn of(remark: &str) -> Option<Promise> {
        match remark.split(|c: char| !c.is_alphabetic()).next()? {
            "stalls" => Some(Promise::Stalls),
            "mismatch" => Some(Promise::Mismatch),
            _ => None,
        }
    }
}

impl Query {
    /// Reads the query that a span covers. Its terms are made only if `fits` accepts the bytes that they take.
    pub fn at(sources: &Sources, span: Span, fits: impl FnOnce(usize) -> bool) -> Result<Query, Box<Diagnostic>> {
        let (text, remark) = split_remark(sources.text(span));
        let written = parse_query(&sources[span.file].text, span.file, span.range())?;
        let empty = Query { text: text.into(), remark: remark.into(), ..Query::default() };
        let bytes = match &written {
            tree::Query::Term(terms) => weight::of_terms(&terms.items),
            tree::Query::Forward(relation) | tree::Query::Backward(relation) => weight::of_relation(relation),
        };
        if !fits(bytes) {
            return Ok(Query { unmade: Some(bytes), ..empty });
        }
        let mut variables = VariableSlots::of(span);
        let mut diagnostics = Vec::new();
        let mut expander = Expander::outside(span, &mut variables, &mut diagnostics);
        let start = match &written {
            tree::Query::Term(terms) => expander.whole(&terms.items),
            tree::Query::Forward(relation) => expander.side(relation, 0),
            tree::Query::Backward(relation) => expander.side(relation, 1),
        };
        let VariableSlots { names, occurrences, .. } = &expander.variables;
        let inputs: Vec<_> = occurrences.iter().map(|input| (names[input.slot], input.span)).collect();
        let expected = match &written {
            tree::Query::Term(_) => None,
            tree::Query::Forward(relation) => Some(expander.side(relation, 1)),
            tree::Query::Backward(relation) => Some(expander.side(relation, 0)),
        };
        if let Some(error) = diagnostics.into_iter().next() {
            return Err(error.into());
        }
        let start = if inputs.is_empty() { start } else { with_separate_slots(start) };
        Ok(Query { start, inputs, expected, ..empty })
    }

    /// How the comment after it says that it should fail, if it does.
    pub fn promise(&self) -> Option<Promise> {
        Promise::of(&self.remark)
    }

    /// The bytes that its terms take.
    pub fn bytes(&self) -> usize {
        self.start.bytes() + self.expected.as_ref().map_or(0, Pattern::bytes)
    }

    /// Adds a typed query to some sources, so that diagnostics can quote it, and gives its place.
    pub fn typed(sources: &mut Sources, text: &str) -> Span {
        let file = sources.add(Source::new("<query>", None, text));
        Span::new(file, 0..sources[file].text.len())
    }
}

/// A saved query without the sign that it starts with.
pub fn without_sign(program: &Program, query: Span) -> Span {
    let has_sign = program.sources.text(query).starts_with(['>', '<', '|']);
    Span { start: query.start + u32::from(has_sign), ..query }
}

/// A query's text and the words of the comment after it.
pub fn split_remark(text: &str) -> (&str, &str) {
    let sign = text.len() - text.trim_start().trim_start_matches(['<', '>', '|']).len();
    match each_token(text, FileId::default(), sign..text.len()).last() {
        Some(last) if last.kind == Kind::Comment && text[last.span.range()].starts_with("--") => {
            (text[..last.span.start as usize].trim(), text[last.span.range()].trim_start_matches('-').trim())
        }
        _ => (text.trim(), ""),
    }
}

fn with_separate_slots(pattern: Pattern) -> Pattern {
    let mut slots = 0..;
    pattern.with_variables(|variable| Variable { slot: slots.next().unwrap_or(0), ..variable })
}

/// Reads a whole term that is typed outside any file. Its local atoms are in [`Value::OUTSIDE`].
pub fn typed_pattern(text: &str) -> Result<Pattern, Box<Diagnostic>> {
    let terms = parse_pattern(text, FileId::default())?;
    let mut expander = Expander {
        scopes: Scopes::Any,
        variables: &mut VariableSlots::of(terms.span),
        diagnostics: &mut Vec::new(),
        mentions: None,
    };
    Ok(expander.whole(&terms.items))
}
