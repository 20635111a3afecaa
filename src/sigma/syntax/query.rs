//! Reading queries, and telling what a typed line is.

use std::ops::Range;

use super::parser::{Parse, Parser};
use super::token::{Kind, Token, closer_of, is_space, tokens};
use super::tree::{ItemPath, Node, Query};
use crate::base::{Diagnostic, Edit, FileId, Fix, Span};

/// A query, and the comment after it.
pub struct Remarked<'a> {
    pub query: &'a str,
    /// The words of the comment.
    pub remark: &'a str,
}

/// The sign and the path that a query starts with. They are not read as a term's tokens would be.
struct Heading {
    sign: Option<Span>,
    path: Option<Span>,
    /// Where the rest starts.
    end: usize,
}

impl Heading {
    fn of(text: &str, span: Span) -> Heading {
        let after_space =
            |at: usize| span.end as usize - text[at..span.end as usize].trim_start_matches(is_space).len();
        let rest = |at: usize| &text[at..span.end as usize];
        let mut at = after_space(span.start as usize);
        let sign = rest(at).starts_with(['<', '>', '|']).then(|| Span::new(span.file, at..at + 1));
        at = after_space(at + usize::from(sign.is_some()));
        let numbers = rest(at).strip_prefix('@');
        let after_path = numbers.map(|numbers| numbers.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.'));
        let path = after_path.map(|after| Span::new(span.file, at..span.end as usize - after.len()));
        Heading { sign, path, end: path.map_or(at, |path| path.end as usize) }
    }
}

/// The tokens of a query. Its sign is `|` whichever is written, so that it is no bracket, and its path is one `@`.
pub fn query_tokens(text: &str, file: FileId, range: Range<usize>) -> impl Iterator<Item = Token> {
    let heading = Heading::of(text, Span::new(file, range.clone()));
    let sign = |sign: char| move |span| Token { kind: Kind::Sign(sign), span, starts_line: false };
    let first = heading.sign.map(sign('|')).into_iter().chain(heading.path.map(sign('@')));
    first.chain(tokens(text, file, heading.end..range.end))
}

/// Reads the query that a span covers.
pub fn parse_query(text: &str, span: Span) -> Parse<Query> {
    let mut parser = Parser::new(text, span, query_tokens(text, span.file, span.range()))?;
    let sign = parser.accept(&Kind::Sign('|')).and_then(|sign| parser.text_of(sign).chars().next());
    let path = parser.accept(&Kind::Sign('@')).map(|path| item_path(parser.text_of(path), path)).transpose()?;
    let term = parser.query_term("a term to run, such as `(name 1 #)`")?;
    let mut expected = None;
    if parser.is_at_equals() {
        parser.advance();
        expected = Some(parser.query_term("the expected term after `=`")?);
    }
    parser.finish(expected.as_ref().unwrap_or(&term))?;
    Ok(Query { sign, path, term, expected })
}

/// Reads a text that is one term.
pub fn parse_term(text: &str, span: Span) -> Parse<Node> {
    let mut parser = Parser::new(text, span, tokens(text, span.file, span.range()))?;
    let term = parser.query_term("a term")?;
    parser.finish(&term)?;
    Ok(term)
}

fn item_path(text: &str, span: Span) -> Parse<ItemPath> {
    let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
    match text[1..].split('.').map(number).collect() {
        Some(items) => Ok(ItemPath { items, span }),
        None => Err(Diagnostic::syntax(span, "a path is item numbers with dots between them, as in `@2.3`").into()),
    }
}

impl Parser<'_> {
    fn is_at_equals(&self) -> bool {
        self.text_of(self.here()) == "="
    }

    fn query_term(&mut self, wanted: &str) -> Parse<Node> {
        if self.is_at_declaration() {
            let error = Diagnostic::syntax(self.tokens[self.next + 1].span, "a declaration is not a query");
            return Err(error.hint("put it in the file, and run a term that uses it").into());
        }
        self.term(wanted)
    }

    /// Makes sure that nothing follows the last term.
    fn finish(&mut self, last: &Node) -> Parse<()> {
        if !self.is_at_term() {
            return if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end of the query")) };
        }
        let error = Diagnostic::syntax(self.here(), "this is a second term, where there can be only one");
        if last.is_sequence() {
            return Err(error.hint("to say what the result should be, put `=` before it").into());
        }
        while self.is_at_term() && !self.is_at_equals() {
            self.term("a term")?;
        }
        let all = self.since(last.span);
        let fix = Fix::new("Put brackets around them", [Edit::before(all, "("), Edit::after(all, ")")]);
        Err(error.hint("a sequence has brackets, as in `(name 1 #)`").fix(fix).into())
    }
}

/// Parts a query from the line comment after it.
pub fn split_remark(text: &str) -> Remarked<'_> {
    match query_tokens(text, FileId::default(), 0..text.len()).last() {
        Some(last) if last.is_comment() && text[last.span.range()].starts_with(';') => Remarked {
            query: text[..last.span.start as usize].trim(),
            remark: text[last.span.range()].trim_start_matches(';').trim(),
        },
        _ => Remarked { query: text.trim(), remark: "" },
    }
}

/// Whether a typed text has nothing but comments.
pub fn is_blank(text: &str) -> bool {
    tokens(text, FileId::default(), 0..text.len()).all(|token| token.is_comment())
}

/// Whether a typed text starts with a declaration.
pub fn is_declaration(text: &str) -> bool {
    let mut kinds = tokens(text, FileId::default(), 0..text.len()).filter(|token| !token.is_comment());
    kinds.next().is_some_and(|first| first.kind == Kind::Sign('('))
        && kinds.next().is_some_and(|second| matches!(second.kind, Kind::Keyword(_)))
}

/// Whether a typed text ends inside a bracket or a comment, with no wrong bracket so far.
pub fn is_unfinished(text: &str) -> bool {
    let mut awaited = Vec::new();
    for token in query_tokens(text, FileId::default(), 0..text.len()) {
        match token.kind {
            Kind::Broken(_) => return token.is_unclosed_comment(text),
            Kind::Sign(sign) if token.nesting() > 0 => awaited.push(closer_of(sign)),
            Kind::Sign(sign) if token.nesting() < 0 && awaited.pop() != Some(Some(sign)) => return false,
            _ => {}
        }
    }
    !awaited.is_empty()
}
