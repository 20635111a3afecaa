//! Alethe's answers.

mod colours;
mod completion;
mod definition;
mod entries;
pub mod isotypes;

mod occurrences;
mod queries;
mod rename;
mod typings;

use std::sync::Arc;

pub use colours::variables_by_rule;
pub use completion::{atoms, is_word_character};
pub use definition::name_near;
pub use entries::mentions;
pub use queries::{awaits_body, is_declaration, templates};

use super::manual::{Article, Manual};
use super::tokens::{Lexeme, Tokens};
use super::{Completion, Cursor, Entry, LanguageService, Lexed, Occurrence};
use crate::alethe::driver::Checked;
use crate::alethe::syntax::token::{Kind, Token, tokens};
use crate::base::reading::Files;
use crate::base::{FileId, Fix, Source, Span};
use crate::debug::language::AnyProgram;

/// A text in Alethe, with its tokens.
pub type Text = Tokens<Token>;

impl Lexeme for Token {
    fn span(&self) -> Span {
        self.span
    }

    fn sign(&self) -> Option<char> {
        if let Kind::Sign(sign) = self.kind { Some(sign) } else { None }
    }
}

impl Text {
    pub(super) fn new(source: Arc<Source>) -> Text {
        let tokens = tokens(&source.text, FileId::default(), 0..source.text.len());
        Tokens { source, tokens }
    }

    /// Whether a line broken at an offset would end in the `:` that opens a rule's body.
    pub(super) fn opens_body(&self, offset: usize) -> bool {
        let last = self.before_on_line(offset).rfind(|token| token.kind != Kind::Comment);
        last.is_some_and(|token| token.kind == Kind::Sign(':'))
    }

    /// The word at an offset, also within a saved query or soup.
    fn code_word_at(&self, offset: usize) -> Option<Token> {
        let word = self.word_at(offset)?;
        let Some(code) = self.saved_code(word) else { return Some(word.clone()) };

        let inner = Tokens { source: self.source.clone(), tokens: tokens(&self.source.text, FileId::default(), code) };
        inner.word_at(offset).cloned()
    }
}

fn text_at<'a>(cursor: Cursor<'a>) -> Option<&'a Text> {
    if let Lexed::Alethe(text) = cursor.text { Some(text) } else { None }
}

impl LanguageService for Arc<Checked> {
    fn program(&self) -> AnyProgram {
        AnyProgram::Alethe(self.clone())
    }

    fn definition(&self, cursor: Cursor) -> Result<Span, String> {
        definition::definition(
            &self.program,
            text_at(cursor).ok_or("this file is not Alethe")?,
            cursor.offset,
            cursor.line,
        )
    }

    fn completion(&self, cursor: Cursor) -> Option<Completion> {
        text_at(cursor)?.complete(cursor.offset, Some(&self.program))
    }

    fn doc(&self, cursor: Cursor) -> Vec<Article> {
        match text_at(cursor).and_then(|text| text.code_word_at(cursor.offset)).map(|word| word.kind) {
            Some(Kind::Atom(atom) | Kind::Operator(atom)) if atom.scopes_out.is_none() => {
                Manual::of(Some(&LanguageService::program(self))).named(&atom.name)
            }
            _ => Vec::new(),
        }
    }

    fn symbols(&self, file: FileId) -> Vec<Entry> {
        entries::entries(&self.program, file)
    }

    fn occurrences(&self, cursor: Cursor) -> Vec<Occurrence> {
        cursor
            .in_program(&self.program.sources)
            .map(|place| occurrences::occurrences(&self.program, place))
            .unwrap_or_default()
    }

    fn renameable(&self, cursor: Cursor) -> Result<Span, String> {
        rename::renameable(&self.program, cursor.checked_place(&self.program.sources)?)
    }

    fn rename(&self, cursor: Cursor, new_name: &str, _: &dyn Files) -> Result<Fix, String> {
        rename::rename(&self.program, cursor.checked_place(&self.program.sources)?, new_name.trim())
    }
}
