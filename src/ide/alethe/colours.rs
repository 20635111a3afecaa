//! What each part of a text is.

use std::ops::Range;

use super::Text;
use super::typings::TypingPlaces;
use crate::alethe::program::{Name, Program};
use crate::alethe::syntax::comments::Directive;
use crate::alethe::syntax::token::{Kind, Token, tokens};
use crate::base::FileId;
use crate::ide::{Coloured, TokenRole};

/// A longer directive is coloured as a comment, since it would be cut into tokens again for every frame.
const DIRECTIVE_LENGTH_LIMIT: usize = 2000;

impl Text {
    /// What the text in a range is made of. The first and last may reach beyond it.
    pub(in crate::ide) fn colours(&self, range: Range<usize>) -> Vec<Coloured> {
        let mut colours = Vec::new();
        let typings = TypingPlaces::of(self, range.clone());
        for token in self.tokens_in(range) {
            if typings.is_type(token) {
                colours.push(Coloured { range: token.span.range(), role: TokenRole::Type });
                continue;
            }
            let Some(code) = self.saved_code(token) else {
                colours.push(self.coloured(token));
                continue;
            };

            colours.push(Coloured { range: token.span.start as usize..code.start, role: TokenRole::Directive });
            colours.extend(tokens(&self.source.text, FileId::default(), code).iter().map(|inner| self.coloured(inner)));
        }
        colours
    }

    /// The bytes of the query or soup that a token saves.
    pub(super) fn saved_code(&self, token: &Token) -> Option<Range<usize>> {
        let code = Directive::of(token, &self.source.text)?.code()?;
        (token.span.range().len() < DIRECTIVE_LENGTH_LIMIT).then(|| code.range())
    }

    fn coloured(&self, token: &Token) -> Coloured {
        let role = match token.kind {
            Kind::Variable => TokenRole::Variable(Name::new(self.text_of(token))),
            Kind::Atom(_) => TokenRole::Atom,
            Kind::Operator(_) | Kind::Sign('=' | '`' | '|') => TokenRole::Operator,
            Kind::Number(_) | Kind::String(_) => TokenRole::Literal,
            Kind::Keyword(_) | Kind::Colons(_) | Kind::Sign('!') => TokenRole::Keyword,
            Kind::Sign(_) => TokenRole::Punctuation,
            Kind::Comment => TokenRole::Comment,
            Kind::Broken(_) => TokenRole::Broken,
        };
        Coloured { range: token.span.range(), role }
    }
}

/// The variables that are written in each of a program's own rules.
pub fn variables_by_rule(program: &Program) -> impl Iterator<Item = Vec<Name>> {
    program.declared_rules().map(|(_, rule)| {
        let written = (0..rule.variables.len()).filter(|&slot| !rule.is_implicit(slot));
        written.map(|slot| rule.variables[slot]).collect()
    })
}
