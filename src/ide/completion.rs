//! What a word that is half typed could become.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use super::{Lexed, symbols};
use crate::program::Program;
use crate::syntax::token::{Kind, is_name_character, reads_as_atom};

/// Only this many parts of each halting pattern are searched for names.
const PARTS_SEARCHED: usize = 40;

/// What could stand in place of the text before an offset.
pub struct Completion {
    /// The bytes that would be replaced.
    pub range: Range<usize>,
    /// What could replace them, sorted.
    pub candidates: Vec<String>,
}

/// Whether a character can be part of a word.
pub fn is_word_character(c: char) -> bool {
    is_name_character(c)
}

/// Where the word at the end of a text starts.
pub fn word_start(text: &str) -> usize {
    text.trim_end_matches(is_word_character).len()
}

/// The names of a program's global atoms.
pub fn atoms(program: &Program) -> BTreeSet<String> {
    let parts = program.halting.iter().flat_map(|halting| halting.pattern.term().parts().take(PARTS_SEARCHED));
    let atoms: HashSet<_> = parts.filter_map(|part| part.value.as_atom()).collect();
    let global = atoms.into_iter().filter(|(name, scope)| *scope == 0 && name.as_character().is_none());
    global.map(|(name, _)| name.to_string()).filter(|name| reads_as_atom(name)).collect()
}

impl Lexed {
    /// Completes the symbol or name that ends at an offset, if one does, from this text and a program's atoms.
    pub fn complete(&self, offset: usize, program: Option<&Program>) -> Option<Completion> {
        let before = &self.source.text[..offset];
        let start = before[..word_start(before)].trim_end_matches('~').len();
        let word = &before[start..];
        if word.is_empty() {
            return None;
        }
        if let Some(symbol) = symbols::at_end(word) {
            let candidates = vec![symbol.character.into()];
            return Some(Completion { range: start + symbol.start..offset, candidates });
        }
        let mut names = program.map(atoms).unwrap_or_default();
        let is_name = |kind: &Kind| matches!(kind, Kind::Atom(_) | Kind::Operator(_) | Kind::Variable);
        let written = self.tokens.iter().filter(|token| is_name(&token.kind)).map(|token| self.text_of(token));
        names.extend(written.filter(|name| name.starts_with(word)).map(String::from));
        let candidates = names.into_iter().filter(|name| name.starts_with(word) && name != word).collect();
        Some(Completion { range: start..offset, candidates })
    }
}
