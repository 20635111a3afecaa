//! The parser's place among the tokens.

use super::token::{Kind, Token};
use crate::base::{Diagnostic, FileId, Span, memory};

/// A part of a tree, or why it cannot be read.
pub type Parse<T> = Result<T, Box<Diagnostic>>;

/// Generously, the bytes that loading takes for each byte of a text.
const BYTES_PER_BYTE: usize = 150;

/// Reads one text.
pub struct Parser<'a> {
    /// The whole text of the file.
    pub text: &'a str,
    /// Its tokens, without comments.
    pub tokens: Vec<Token>,
    pub comments: Vec<Token>,
    /// The place of the next token.
    pub next: usize,
    /// The place of the end of what is read.
    pub end: Span,
    /// How many more brackets open than close. It tells a bracket that is missing from one that is wrong or spare.
    pub surplus: isize,
    /// How many brackets of a term are open.
    pub depth: usize,
    /// Whether the place is inside a permutation.
    pub is_in_permutation: bool,
}

impl<'a> Parser<'a> {
    /// A parser at the first of some tokens, which lie in `span`.
    pub fn new(text: &'a str, span: Span, tokens: impl Iterator<Item = Token>) -> Parse<Parser<'a>> {
        if !memory::is_granted(span.range().len() * BYTES_PER_BYTE) {
            return Err(Diagnostic::out_of_memory(Span { end: span.start, ..span }, "reading this text").into());
        }
        let (comments, tokens): (Vec<Token>, Vec<Token>) = tokens.partition(Token::is_comment);
        let surplus = tokens.iter().map(Token::nesting).sum();
        let end = tokens.last().map_or(span, |last| last.span).after();
        Ok(Parser { text, tokens, comments, next: 0, end, surplus, depth: 0, is_in_permutation: false })
    }

    /// The file that is read.
    pub fn file(&self) -> FileId {
        self.end.file
    }

    pub fn text_of(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// The next token.
    pub fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.next)
    }

    /// What the next token is.
    pub fn kind(&self) -> Option<&Kind> {
        self.peek().map(|token| &token.kind)
    }

    /// Where the next token stands, or else the end.
    pub fn here(&self) -> Span {
        self.peek().map_or(self.end, |token| token.span)
    }

    /// The token that was taken last.
    pub fn previous(&self) -> Option<&Token> {
        self.tokens.get(self.next.checked_sub(1)?)
    }

    /// From a span to the token that was taken last.
    pub fn since(&self, start: Span) -> Span {
        self.previous().map_or(start, |last| start.to(last.span))
    }

    /// Takes the next token, and says where it stands.
    pub fn advance(&mut self) -> Span {
        let span = self.here();
        self.next += 1;
        span
    }

    /// Takes the next token if it is of a kind.
    pub fn accept(&mut self, kind: &Kind) -> Option<Span> {
        (self.kind() == Some(kind)).then(|| self.advance())
    }

    /// Takes a token that must be of a kind. `wanted` names it for the error.
    pub fn expect(&mut self, kind: &Kind, wanted: &str) -> Parse<Span> {
        self.accept(kind).ok_or_else(|| self.expected(wanted))
    }

    /// Takes the bracket that must close the one at `opening`.
    pub fn close(&mut self, opening: Span, closer: char) -> Parse<Span> {
        self.accept(&Kind::Sign(closer)).ok_or_else(|| self.unclosed(opening, closer))
    }

    /// Whether `(` and a keyword come next. Nothing but a declaration starts so.
    pub fn is_at_declaration(&self) -> bool {
        let second = self.tokens.get(self.next + 1).map(|token| &token.kind);
        self.kind() == Some(&Kind::Sign('(')) && matches!(second, Some(Kind::Keyword(_)))
    }

    /// Whether the declaration in hand cannot go on, since the text ends or another seems to begin.
    pub fn is_cut_off(&self) -> bool {
        self.peek().is_none_or(|token| self.is_at_declaration() && (token.starts_line || self.surplus > 0))
    }
}
