//! What each part of a text is, and which variables should look alike.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::Lexed;
use crate::program::{Name, Program};
use crate::syntax::FileId;
use crate::syntax::token::{Kind, Token, tokens};

/// The comments whose text is code.
const DIRECTIVES: [&str; 2] = ["--?", "--soup "];

/// A longer directive is coloured as a comment, since it would be cut into tokens again for every frame.
const DIRECTIVE_LENGTH_LIMIT: usize = 2000;

/// Only this many rules have a say in the colours of variables.
const RULE_LIMIT: usize = 3000;

/// A rule with more variables than this has no say, as no palette could tell them apart.
const VARIABLE_LIMIT: usize = 40;

/// A stretch of text, and what it is.
pub struct Coloured {
    /// Its bytes.
    pub range: Range<usize>,
    /// What it is.
    pub role: Role,
}

/// What a stretch of text is, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A variable.
    Variable(Name),
    /// An atom.
    Atom,
    /// An operator, or a sign that joins sides.
    Operator,
    /// A number or a string.
    Literal,
    /// What starts a statement.
    Keyword,
    /// A bracket or a stop.
    Punctuation,
    /// A comment.
    Comment,
    /// What starts a saved query or soup.
    Directive,
    /// Text that cannot be read.
    Broken,
}

/// The number of each variable's colour.
#[derive(Debug, Default)]
pub struct VariableColours(HashMap<Name, usize>);

impl Lexed {
    /// What the text in a range is made of. The first and last may reach beyond it.
    pub fn colours(&self, range: Range<usize>) -> Vec<Coloured> {
        let mut colours = Vec::new();
        for token in self.tokens_in(range) {
            let Some(sign) = self.directive_sign(token) else {
                colours.push(self.coloured(token));
                continue;
            };
            let whole = token.span.range();
            let code = whole.start + sign.len()..whole.end;
            colours.push(Coloured { range: whole.start..code.start, role: Role::Directive });
            colours.extend(tokens(&self.source.text, FileId::default(), code).iter().map(|inner| self.coloured(inner)));
        }
        colours
    }

    fn directive_sign(&self, token: &Token) -> Option<&'static str> {
        let text = self.text_of(token);
        let may_be_one = token.starts_line && text.len() < DIRECTIVE_LENGTH_LIMIT;
        DIRECTIVES.into_iter().find(|sign| may_be_one && text.starts_with(sign))
    }

    fn coloured(&self, token: &Token) -> Coloured {
        let role = match token.kind {
            Kind::Variable => Role::Variable(Name::new(self.text_of(token))),
            Kind::Atom(_) => Role::Atom,
            Kind::Operator(_) | Kind::Sign('=' | '`' | '|') => Role::Operator,
            Kind::Number(_) | Kind::String(_) => Role::Literal,
            Kind::Keyword(_) | Kind::Sign('!') => Role::Keyword,
            Kind::Sign(_) => Role::Punctuation,
            Kind::Comment => Role::Comment,
            Kind::Broken(_) => Role::Broken,
        };
        Coloured { range: token.span.range(), role }
    }
}

impl VariableColours {
    /// Gives each name one colour, different as far as a palette allows from those of the names in its rules.
    pub fn choose(program: &Program, palette_size: usize) -> VariableColours {
        let mut companions = HashMap::<Name, HashSet<Name>>::new();
        let mut in_order = Vec::new();
        let rules = program.own_rules().take(RULE_LIMIT).filter(|(_, rule)| rule.variables.len() <= VARIABLE_LIMIT);
        for (_, rule) in rules {
            let written = (0..rule.variables.len()).filter(|&slot| !rule.is_implicit(slot));
            let names: Vec<Name> = written.map(|slot| rule.variables[slot]).collect();
            for &name in &names {
                if !companions.contains_key(&name) {
                    in_order.push(name);
                }
                companions.entry(name).or_default().extend(&names);
            }
        }
        let mut colours = HashMap::<Name, usize>::new();
        for name in in_order {
            let taken: Vec<usize> = companions[&name].iter().filter_map(|other| colours.get(other).copied()).collect();
            let choices = (usual_colour(name)..).take(palette_size).map(|colour| colour % palette_size);
            if let Some(colour) = choices.min_by_key(|colour| taken.iter().filter(|other| *other == colour).count()) {
                colours.insert(name, colour);
            }
        }
        VariableColours(colours)
    }

    /// The number of a variable's colour, which may be past the end of the palette.
    pub fn of(&self, name: Name) -> usize {
        self.0.get(&name).copied().unwrap_or_else(|| usual_colour(name))
    }
}

/// A name's colour unless something speaks against it. It depends only on the name, so it stays put while one types.
fn usual_colour(name: Name) -> usize {
    name.text().bytes().fold(0, |hash, byte| (hash * 31 + usize::from(byte)) % 9973)
}
