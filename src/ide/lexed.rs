//! A text of either language with its tokens, which is all that can be known of it between checks.

use std::ops::Range;
use std::sync::Arc;

use super::{BracketPair, Coloured, Completion, alethe, sigma};
use crate::base::Source;
use crate::debug::language::Language;

/// One version of a text, cut into tokens.
pub enum Lexed {
    /// One in Alethe.
    Alethe(alethe::Text),
    /// One in Σ.
    Sigma(sigma::Text),
}

impl Lexed {
    /// Cuts a text into tokens. Every text has some.
    pub fn new(source: Arc<Source>, language: Language) -> Lexed {
        match language {
            Language::Alethe => Lexed::Alethe(alethe::Text::new(source)),
            Language::Sigma => Lexed::Sigma(sigma::Text::new(source)),
        }
    }

    /// The text.
    pub fn source(&self) -> &Source {
        match self {
            Lexed::Alethe(text) => &text.source,
            Lexed::Sigma(text) => &text.source,
        }
    }

    /// What the text in a range is made of. The first and last may reach beyond it.
    pub fn colours(&self, range: Range<usize>) -> Vec<Coloured> {
        match self {
            Lexed::Alethe(text) => text.colours(range),
            Lexed::Sigma(text) => text.colours(range),
        }
    }

    /// The bracket that an offset touches, with its partner.
    pub fn brackets_at(&self, offset: usize) -> Option<BracketPair> {
        match self {
            Lexed::Alethe(text) => text.brackets_at(offset),
            Lexed::Sigma(text) => text.brackets_at(offset),
        }
    }

    /// Whether what follows a line broken at an offset should be indented further.
    pub fn opens_body(&self, offset: usize) -> bool {
        match self {
            Lexed::Alethe(text) => text.opens_body(offset),
            Lexed::Sigma(text) => text.opens_group(offset),
        }
    }

    /// The name that a question about an offset is about: the one there, or else the main one on its line.
    pub fn name_near(&self, offset: usize) -> Option<&str> {
        match self {
            Lexed::Alethe(text) => alethe::name_near(text, offset),
            Lexed::Sigma(text) => text.name_near(offset),
        }
    }

    /// Completes the word that ends at an offset from this text alone, as must do before there is a program.
    pub fn complete(&self, offset: usize) -> Option<Completion> {
        match self {
            Lexed::Alethe(text) => text.complete(offset, None),
            Lexed::Sigma(text) => text.complete(offset, None),
        }
    }
}

/// Where the word at the end of a text starts.
pub fn word_start(text: &str, language: Language) -> usize {
    match language {
        Language::Alethe => text.trim_end_matches(alethe::is_word_character).len(),
        Language::Sigma => text.trim_end_matches(crate::sigma::syntax::token::is_name_character).len(),
    }
}
