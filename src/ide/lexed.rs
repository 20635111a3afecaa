//! A text of either language with its tokens, which is all that can be known of it between checks.

use std::any::Any;
use std::ops::{Deref, Range};
use std::sync::Arc;

use super::service::support;
use super::{BracketPair, Coloured, Completion};
use crate::base::Source;
use crate::debug::language::Language;

pub struct Lexed(Box<dyn LexedText>);

/// What a text's tokens alone can say.
pub trait LexedText: Any + Send + Sync {
    fn source(&self) -> &Source;

    /// The roles of the tokens that touch some bytes.
    fn colours(&self, range: Range<usize>) -> Vec<Coloured>;

    /// The bracket at an offset, and its partner.
    fn brackets_at(&self, offset: usize) -> Option<BracketPair>;

    /// Whether a line broken at an offset should be followed by one that is indented further.
    fn opens_body(&self, offset: usize) -> bool;

    /// The name at an offset, or else one that its line is about.
    fn name_near(&self, offset: usize) -> Option<&str>;

    /// What the word that ends at an offset could become, going by this text alone.
    fn complete(&self, offset: usize) -> Option<Completion>;
}

impl Lexed {
    pub fn new(source: Arc<Source>, language: Language) -> Lexed {
        Lexed((support(language).lex)(source))
    }

    /// Its tokens, if they are those of one language. A program may import a file that is named as the other's.
    pub(super) fn in_language<Text: LexedText>(&self) -> Option<&Text> {
        (&*self.0 as &dyn Any).downcast_ref()
    }
}

impl Deref for Lexed {
    type Target = dyn LexedText;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

/// Where the word starts that a text ends with.
pub fn word_start(text: &str, language: Language) -> usize {
    text.trim_end_matches(support(language).is_word_character).len()
}
