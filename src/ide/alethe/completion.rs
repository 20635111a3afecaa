//! What a word that is half typed could become.

use std::collections::{BTreeSet, HashSet};

use super::Text;
use super::typings::TypingPlaces;
use crate::alethe::program::Program;
use crate::alethe::syntax::token::{Kind, is_name_character, reads_as_atom};
use crate::debug::language::Language;
use crate::ide::{Completion, word_start};

/// Only this many parts of each halting pattern are searched for names.
const PARTS_SEARCHED: usize = 40;

/// The types that no `:: data` declares.
pub const BUILT_IN_TYPES: [&str; 2] = ["Any", "Char"];

/// Whether a character can be part of a word.
pub fn is_word_character(c: char) -> bool {
    is_name_character(c)
}

/// The names of a program's global atoms.
pub fn atoms(program: &Program) -> BTreeSet<String> {
    let parts = program.halting.iter().flat_map(|halting| halting.pattern.term().parts().take(PARTS_SEARCHED));
    let atoms: HashSet<_> = parts.filter_map(|part| part.value.as_atom()).collect();
    let global = atoms.into_iter().filter(|(name, scope)| *scope == 0 && name.as_character().is_none());
    global.map(|(name, _)| name.to_string()).filter(|name| reads_as_atom(name)).collect()
}

/// The names of the types that a declaration may use.
fn type_names(program: Option<&Program>) -> impl Iterator<Item = String> {
    let declared = program.into_iter().flat_map(|program| &program.typings.named_types);
    let global = declared.filter_map(|named| named.name.as_atom()).filter(|(_, scope)| *scope == 0);
    global.map(|(name, _)| name.to_string()).chain(BUILT_IN_TYPES.map(String::from))
}

impl Text {
    /// Completes the symbol or name that ends at an offset, if one does, from this text and a program's atoms.
    pub(in crate::ide) fn complete(&self, offset: usize, program: Option<&Program>) -> Option<Completion> {
        let before = &self.source.text[..offset];
        let start = before[..word_start(before, Language::Alethe)].trim_end_matches('~').len();
        Completion::of(&self.source.text, start..offset, |word| {
            let mut names = program.map(atoms).unwrap_or_default();
            if TypingPlaces::of(self, start..offset).cover(offset) {
                names.extend(type_names(program));
            }
            let is_name = |kind: &Kind| matches!(kind, Kind::Atom(_) | Kind::Operator(_) | Kind::Variable);
            let written = self.tokens.iter().filter(|token| is_name(&token.kind)).map(|token| self.text_of(token));
            names.extend(written.filter(|name| name.starts_with(word)).map(String::from));
            names
        })
    }
}
