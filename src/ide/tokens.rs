//! Finding one's way among the tokens of a text, whatever its language.

use std::ops::Range;
use std::sync::Arc;

use crate::base::{Source, Span};
use crate::sigma::syntax::token::BRACKETS;

/// A text, and its tokens in order.
pub struct Tokens<Token> {
    pub(super) source: Arc<Source>,
    pub(super) tokens: Vec<Token>,
}

/// A token of either language.
pub trait Lexeme {
    fn span(&self) -> Span;
    /// The bracket or other punctuation that it is. Only in Σ are `<` and `>` such.
    fn sign(&self) -> Option<char>;
}

/// A bracket at the cursor, and the one that it pairs with.
pub struct BracketPair {
    /// The one at the cursor.
    pub touched: Range<usize>,
    /// The other.
    pub partner: Range<usize>,
}

impl<Token: Lexeme> Tokens<Token> {
    pub(super) fn text_of(&self, token: &Token) -> &str {
        &self.source.text[token.span().range()]
    }

    /// The tokens that lie wholly or partly in a range.
    pub(super) fn tokens_in(&self, range: Range<usize>) -> &[Token] {
        let first = self.tokens.partition_point(|token| token.span().end as usize <= range.start);
        let end = self.tokens.partition_point(|token| (token.span().start as usize) < range.end);
        &self.tokens[first..end.max(first)]
    }

    /// The places among the tokens of the one at an offset, then of the one that ends there.
    fn touching(&self, offset: usize) -> impl Iterator<Item = usize> {
        let after = self.tokens.partition_point(|token| token.span().start as usize <= offset);
        (after.saturating_sub(2)..after).rev().filter(move |&index| self.tokens[index].span().touches(offset as u32))
    }

    /// The name, number or string that an offset touches.
    pub(super) fn word_at(&self, offset: usize) -> Option<&Token> {
        self.touching(offset).map(|index| &self.tokens[index]).find(|token| token.sign().is_none())
    }

    /// The bracket that an offset touches, with its partner.
    pub(super) fn brackets_at(&self, offset: usize) -> Option<BracketPair> {
        self.touching(offset).find_map(|index| {
            let partner = self.partner_of(index)?;
            Some(BracketPair { touched: self.tokens[index].span().range(), partner: partner.span().range() })
        })
    }

    fn partner_of(&self, index: usize) -> Option<&Token> {
        let sign = self.tokens[index].sign()?;
        let [open, close] = BRACKETS.into_iter().find(|pair| pair.contains(&sign))?;
        let mut depth = 0;
        let balances = |token: &&Token| {
            depth += i32::from(token.sign() == Some(open)) - i32::from(token.sign() == Some(close));
            depth == 0
        };
        if sign == open {
            self.tokens[index..].iter().find(balances)
        } else {
            self.tokens[..=index].iter().rfind(balances)
        }
    }

    pub(super) fn before_on_line(&self, offset: usize) -> impl DoubleEndedIterator<Item = &Token> {
        let line_start = self.source.row_range(self.source.row(offset as u32)).start;
        self.tokens_in(line_start..offset).iter().filter(move |token| token.span().end as usize <= offset)
    }
}
