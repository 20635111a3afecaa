//! The names of a file, each with what it stands for. Lowering records them, so its scopes are the only ones.

use super::lower::Lowering;
use super::sugar::{Expander, VariableSlots};
use crate::alethe::syntax::comments::{Directive, Mark, MarkKind};
use crate::alethe::syntax::marks::{WrittenWeight, parse_observable, parse_shared};
use crate::alethe::syntax::token::{Kind, each_token};
use crate::alethe::syntax::tree::{Parsed, Query, Term, TermKind};
use crate::alethe::syntax::{parse_query, parse_soup};
use crate::base::{Diagnostic, Sources, Span};

/// One place where a name is written.
#[derive(Clone, Debug)]
pub struct Mention {
    pub span: Span,
    pub referent: Referent,
    /// Whether it is an operator that stands between the sides of a relation, with no backticks.
    pub is_bare_infix: bool,
    /// Whether it is in a rule whose meaning is built in.
    pub is_magic: bool,
}

/// What a name stands for. A scope is the place of the declaration or query that has the name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Referent {
    Variable { name: Box<str>, scope: Span },
    Local { name: Box<str>, scope: Span },
    Global(Box<str>),
}

impl Referent {
    /// Its name, without any sign or quotes.
    pub fn name(&self) -> &str {
        match self {
            Referent::Variable { name, .. } | Referent::Local { name, .. } | Referent::Global(name) => name,
        }
    }
}

impl Mention {
    /// The name itself, unless that is in quotes.
    pub fn name_span(&self, sources: &Sources) -> Span {
        match sources.text(self.span).strip_suffix(self.referent.name()) {
            Some(signs) => Span { start: self.span.start + signs.len() as u32, ..self.span },
            None => self.span,
        }
    }
}

/// The names in a file's declarations and directives, in order.
pub fn mentions(tree: &Parsed) -> Vec<Mention> {
    let mut lowering = Lowering::default();
    lowering.mentions = Some(Vec::new());
    for statement in &tree.statements {
        lowering.statement(statement);
    }
    let mut mentions = lowering.mentions.unwrap_or_default();
    for directive in tree.comments.iter().filter_map(|comment| comment.directive) {
        mentions.extend(in_directive(directive, &tree.source.text));
    }
    // An infix is expanded once for each side.
    mentions.sort_by_key(|mention| mention.span);
    mentions.dedup_by_key(|mention| mention.span);
    mentions
}

/// The mention that a place touches. Between two, it is the later.
pub fn mention_at(mentions: &[Mention], place: Span) -> Option<&Mention> {
    let is_touched = |mention: &&Mention| mention.span.file == place.file && mention.span.touches(place.start);
    mentions.iter().filter(is_touched).max_by_key(|mention| mention.span)
}

fn in_directive(directive: Directive, text: &str) -> Vec<Mention> {
    let code = match directive {
        Directive::Query(code) | Directive::Soup(code) => code,
        Directive::Mark(Mark { kind: Some(MarkKind::Observe | MarkKind::Shared), rest, .. }) => rest,
        Directive::Mark(_) | Directive::Doc(_) => return Vec::new(),
    };
    let mut mentions = Vec::new();
    let mut variables = VariableSlots::of(code);
    let mut diagnostics = Vec::new();
    let mut expander =
        Expander { mentions: Some(&mut mentions), ..Expander::outside(code, &mut variables, &mut diagnostics) };
    if expand(directive, code, text, &mut expander).is_err() {
        expand_words(code, text, &mut expander);
    }
    mentions
}

fn expand(directive: Directive, code: Span, text: &str, expander: &mut Expander) -> Result<(), Box<Diagnostic>> {
    let parties = match directive {
        Directive::Query(_) => {
            match parse_query(text, code.file, code.range())? {
                Query::Term(terms) => drop(expander.whole(&terms.items)),
                Query::Forward(relation) | Query::Backward(relation) => drop(expander.sides(&relation)),
            }
            Vec::new()
        }
        Directive::Mark(Mark { kind: Some(MarkKind::Observe), .. }) => {
            let summands = parse_observable(text, code)?.summands;
            for summand in &summands {
                if let WrittenWeight::Variable(span) = summand.weight {
                    expander.term(&Term { kind: TermKind::Variable(text[span.range()].into()), span });
                }
            }
            summands.into_iter().map(|summand| summand.party).collect()
        }
        Directive::Mark(_) => parse_shared(text, code)?,
        _ => parse_soup(text, code.file, code.range())?.into_iter().map(|portion| portion.party).collect(),
    };
    for party in &parties {
        expander.party(party);
    }
    Ok(())
}

/// A directive that cannot be read is still a comment, and its atoms should follow a rename.
fn expand_words(code: Span, text: &str, expander: &mut Expander) {
    for token in each_token(text, code.file, code.range()) {
        let kind = match token.kind {
            Kind::Atom(atom) => TermKind::Atom(atom),
            Kind::Variable => TermKind::Variable(text[token.span.range()].into()),
            _ => continue,
        };
        expander.term(&Term { kind, span: token.span });
    }
}
