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

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

pub use completion::is_word_character;

use super::lexed::LexedText;
use super::manual::{Article, Manual};
use super::service::Support;
use super::tokens::{Lexeme, Tokens};
use super::{BracketPair, Coloured, Completion, Cursor, LanguageService, ManualEntry, NameOccurrence};
use crate::alethe::driver::Checked;
use crate::alethe::program::{Import, Name};
use crate::alethe::syntax::token::{Kind, Token, tokens};
use crate::base::reading::Files;
use crate::base::{FileId, Fix, Source, Span};
use crate::debug::SharedProgram;

pub(super) static SUPPORT: Support = Support {
    lex: |source| Box::new(Text::new(source)),
    is_word_character,
    service: |program| Some(program.downcast_ref::<Arc<Checked>>()?),
};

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

    /// The word at an offset, also within a saved query or soup.
    fn code_word_at(&self, offset: usize) -> Option<Token> {
        let word = self.word_at(offset)?;
        let Some(code) = self.saved_code(word) else { return Some(word.clone()) };

        let inner = Tokens { source: self.source.clone(), tokens: tokens(&self.source.text, FileId::default(), code) };
        inner.word_at(offset).cloned()
    }
}

impl LexedText for Text {
    fn source(&self) -> &Source {
        &self.source
    }

    fn colours(&self, range: Range<usize>) -> Vec<Coloured> {
        Text::colours(self, range)
    }

    fn brackets_at(&self, offset: usize) -> Option<BracketPair> {
        Text::brackets_at(self, offset)
    }

    fn opens_body(&self, offset: usize) -> bool {
        let last = self.before_on_line(offset).rfind(|token| token.kind != Kind::Comment);
        last.is_some_and(|token| token.kind == Kind::Sign(':'))
    }

    fn name_near(&self, offset: usize) -> Option<&str> {
        definition::name_near(self, offset)
    }

    fn complete(&self, offset: usize) -> Option<Completion> {
        Text::complete(self, offset, None)
    }
}

fn text_at<'a>(cursor: Cursor<'a>) -> Option<&'a Text> {
    cursor.text.in_language()
}

impl LanguageService for Arc<Checked> {
    fn program(&self) -> SharedProgram {
        Arc::new(self.clone())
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

    fn templates(&self) -> Vec<String> {
        queries::templates(&self.program)
    }

    fn query_names(&self) -> BTreeSet<String> {
        completion::atoms(&self.program)
    }

    fn mentions(&self, query: &str, name: &str) -> bool {
        entries::mentions(query, name)
    }

    fn variables_by_rule(&self, most: usize) -> Vec<Vec<Name>> {
        colours::variables_by_rule(&self.program).take(most).collect()
    }

    fn imports(&self) -> Vec<Import> {
        self.program.imports.clone()
    }

    fn library(&self) -> SharedProgram {
        Arc::new(Checked::library().clone())
    }

    fn symbols(&self, file: FileId) -> Vec<ManualEntry> {
        entries::entries(&self.program, file)
    }

    fn occurrences(&self, cursor: Cursor) -> Vec<NameOccurrence> {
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
