//! What each part of a text is, and which variables should look alike.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::language_service;
use crate::alethe::program::Name;
use crate::debug::SharedProgram;

/// Only this many rules have a say in the colours of variables.
const RULE_LIMIT: usize = 3000;

/// A rule with more variables than this has no say, as no palette could tell them apart.
const VARIABLE_LIMIT: usize = 40;

/// A stretch of text, and what it is.
pub struct Coloured {
    pub range: Range<usize>,
    pub role: TokenRole,
}

/// What a stretch of text is, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenRole {
    Variable(Name),
    /// An atom, or the name of a definition.
    Atom,
    /// An atom that stands for a type, in a `::` declaration.
    Type,
    /// An operator, a sign that joins sides, or a permutation's own name.
    Operator,
    /// A number or a string.
    Literal,
    /// What starts a statement.
    Keyword,
    /// A bracket or a stop.
    Punctuation,
    Comment,
    /// What starts a saved query or soup.
    Directive,
    /// Text that cannot be read.
    Broken,
}

/// The number of each variable's colour.
#[derive(Debug, Default)]
pub struct VariableColours(HashMap<Name, usize>);

impl VariableColours {
    /// Gives each name one colour, different as far as a palette allows from those of the names in its rules.
    pub fn choose(program: &SharedProgram, palette_size: usize) -> VariableColours {
        let mut companions = HashMap::<Name, HashSet<Name>>::new();
        let mut in_order = Vec::new();
        let rules = language_service(program).variables_by_rule(RULE_LIMIT);
        for names in rules.into_iter().filter(|names| names.len() <= VARIABLE_LIMIT) {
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
