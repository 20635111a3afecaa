//! Which parts of a text are `::` declarations. This needs only tokens, so it holds while one is half typed.

use std::ops::Range;

use super::Text;
use crate::alethe::syntax::token::{Kind, Token};

/// A declaration is followed for at most this many tokens.
const LENGTH_LIMIT: usize = 500;

/// The `::` declarations in a part of a text.
#[derive(Default)]
pub struct TypingPlaces {
    /// The bytes of each, from its `::` to where it ends or the next declaration begins. They are in order.
    declarations: Vec<Range<usize>>,
    /// Where each atom starts that stands for a type there, and not for the relation. These are in order too.
    type_atoms: Vec<u32>,
}

impl TypingPlaces {
    /// Finds the declarations that reach into a range.
    pub fn of(text: &Text, range: Range<usize>) -> TypingPlaces {
        let mut before = text.tokens_in(0..range.start).iter().rev().take(LENGTH_LIMIT);
        let outermost = before.clone().find(|token| token.column == 0).or_else(|| before.next_back());
        let tokens = text.tokens_in(outermost.map_or(range.start, |token| token.span.start as usize)..range.end);
        let mut places = TypingPlaces::default();
        for (index, token) in tokens.iter().enumerate() {
            if matches!(token.kind, Kind::Colons(_)) {
                places.add(token, &tokens[index + 1..]);
            }
        }
        places
    }

    fn add(&mut self, colons: &Token, rest: &[Token]) {
        let mut end = colons.span.end;
        let mut open_lists = 0;
        let mut backticks = 0;
        let mut follows_opening_backtick = false;
        for token in rest.iter().take_while(|token| !token.starts_line || token.column > colons.column) {
            match token.kind {
                Kind::Colons(_) | Kind::Sign(';' | ':') => break,
                Kind::Sign('.') if open_lists <= 0 => break,
                Kind::Sign('[') => open_lists += 1,
                Kind::Sign(']') => open_lists -= 1,
                Kind::Sign('`') => backticks += 1,
                Kind::Atom(_) if !follows_opening_backtick => self.type_atoms.push(token.span.start),
                _ => {}
            }
            follows_opening_backtick = token.kind == Kind::Sign('`') && backticks % 2 == 1;
            end = token.span.end;
        }
        self.declarations.push(colons.span.start as usize..end as usize);
    }

    /// Whether an offset is within a declaration, or just after its last word.
    pub fn cover(&self, offset: usize) -> bool {
        self.declarations.iter().any(|declaration| declaration.start < offset && offset <= declaration.end)
    }

    /// Whether a token is an atom that stands for a type.
    pub fn is_type(&self, token: &Token) -> bool {
        self.type_atoms.binary_search(&token.span.start).is_ok()
    }
}
