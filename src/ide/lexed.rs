//! A text with its tokens, which is all that can be known of it between checks.

use std::ops::Range;
use std::sync::Arc;

use crate::syntax::token::{Kind, Token, tokens};
use crate::syntax::{FileId, Source};

/// What makes the rest of a line a comment. A directive such as `--?` starts the same, with no space after it.
pub const COMMENT_SIGN: &str = "--";

/// Each opening bracket, and its closing one.
const BRACKETS: [[char; 2]; 3] = [['(', ')'], ['[', ']'], ['{', '}']];

/// One version of a text, cut into tokens.
pub struct Lexed {
    pub(super) source: Arc<Source>,
    pub(super) tokens: Vec<Token>,
}

/// A bracket at the cursor, and the one that it pairs with.
pub struct BracketPair {
    /// The one at the cursor.
    pub touched: Range<usize>,
    /// The other.
    pub partner: Range<usize>,
}

impl Lexed {
    /// Cuts a text into tokens. Every text has some.
    pub fn new(source: Arc<Source>) -> Lexed {
        let tokens = tokens(&source.text, FileId::default(), 0..source.text.len());
        Lexed { source, tokens }
    }

    /// The text of a token.
    pub(super) fn text_of(&self, token: &Token) -> &str {
        &self.source.text[token.span.range()]
    }

    /// The tokens that lie wholly or partly in a range.
    pub(super) fn tokens_in(&self, range: Range<usize>) -> &[Token] {
        let first = self.tokens.partition_point(|token| token.span.end as usize <= range.start);
        let end = self.tokens.partition_point(|token| (token.span.start as usize) < range.end);
        &self.tokens[first..end.max(first)]
    }

    /// The places among the tokens of the one at an offset, then of the one that ends there.
    fn touching(&self, offset: usize) -> impl Iterator<Item = usize> {
        let after = self.tokens.partition_point(|token| token.span.start as usize <= offset);
        (after.saturating_sub(2)..after).rev().filter(move |&index| self.tokens[index].span.touches(offset as u32))
    }

    /// The name, number or string that an offset touches.
    pub(super) fn word_at(&self, offset: usize) -> Option<&Token> {
        self.touching(offset).map(|index| &self.tokens[index]).find(|token| !matches!(token.kind, Kind::Sign(_)))
    }

    /// The bracket that an offset touches, with its partner.
    pub fn brackets_at(&self, offset: usize) -> Option<BracketPair> {
        self.touching(offset).find_map(|index| {
            let partner = self.partner_of(index)?;
            Some(BracketPair { touched: self.tokens[index].span.range(), partner: partner.span.range() })
        })
    }

    fn partner_of(&self, index: usize) -> Option<&Token> {
        let Kind::Sign(sign) = self.tokens[index].kind else { return None };
        let [open, close] = BRACKETS.into_iter().find(|pair| pair.contains(&sign))?;
        let mut depth = 0;
        let balances = |token: &&Token| {
            depth += i32::from(token.kind == Kind::Sign(open)) - i32::from(token.kind == Kind::Sign(close));
            depth == 0
        };
        if sign == open {
            self.tokens[index..].iter().find(balances)
        } else {
            self.tokens[..=index].iter().rfind(balances)
        }
    }

    /// Whether a line broken at an offset would end in the `:` that opens a rule's body.
    pub fn opens_body(&self, offset: usize) -> bool {
        let line_start = self.source.row_range(self.source.row(offset as u32)).start;
        let is_before = |token: &&Token| token.span.end as usize <= offset && token.kind != Kind::Comment;
        let last = self.tokens_in(line_start..offset).iter().rfind(is_before);
        last.is_some_and(|token| token.kind == Kind::Sign(':'))
    }
}
