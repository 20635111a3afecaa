//! The questions that both languages answer.

use std::any::Any;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::lexed::LexedText;
use super::manual::Article;
use super::{Lexed, alethe, sigma, symbols};
use crate::alethe::program::{Import, Name};
use crate::base::reading::Files;
use crate::base::{FileId, Fix, Source, Sources, Span};
use crate::debug::language::Language;
use crate::debug::{ProgramLine, SharedProgram};

/// What a checked program can say about its texts, whether or not it has errors.
pub trait LanguageService {
    fn program(&self) -> SharedProgram;

    /// Where the name at a cursor is defined, or the start of the file that its line imports; or else why not.
    fn definition(&self, cursor: Cursor) -> Result<Span, String>;

    /// What the word that ends at a cursor could become, if one ends there.
    fn completion(&self, cursor: Cursor) -> Option<Completion>;

    /// The articles of the manual for the name at a cursor.
    fn doc(&self, cursor: Cursor) -> Vec<Article>;

    /// The definitions of a file, in order.
    fn symbols(&self, file: FileId) -> Vec<ManualEntry>;

    /// Every occurrence of the name at a cursor, in order.
    fn occurrences(&self, cursor: Cursor) -> Vec<NameOccurrence>;

    /// The name at a cursor, if it can be renamed; or else why not.
    fn renameable(&self, cursor: Cursor) -> Result<Span, String>;

    /// The edits that rename it and change nothing else that the program does; or else why there are none.
    fn rename(&self, cursor: Cursor, new_name: &str, files: &dyn Files) -> Result<Fix, String>;

    /// Queries to fill in, one for each form in which the program's own files let a run start.
    fn templates(&self) -> Vec<String>;

    /// The names that a typed query may use.
    fn query_names(&self) -> BTreeSet<String>;

    /// Whether the text of a query has a name.
    fn mentions(&self, query: &str, name: &str) -> bool;

    /// The variables of each of its first `most` rules or permutations.
    fn variables_by_rule(&self, most: usize) -> Vec<Vec<Name>>;

    /// Each import that succeeded, once for each file that it brought.
    fn imports(&self) -> Vec<Import>;

    /// A program whose built-in texts are the whole library of the language.
    fn library(&self) -> SharedProgram;

    /// One of its texts, cut into tokens.
    fn lexed(&self, file: FileId) -> Lexed {
        let program = self.program();
        Lexed::new(program.sources()[file].clone(), program.language())
    }
}

/// How the editor's questions reach one language.
pub(super) struct Support {
    pub lex: fn(Arc<Source>) -> Box<dyn LexedText>,
    pub is_word_character: fn(char) -> bool,
    /// What answers for a program of the language.
    pub service: fn(&dyn Any) -> Option<&dyn LanguageService>,
}

pub(super) fn support(language: Language) -> &'static Support {
    match language {
        Language::Alethe => &alethe::SUPPORT,
        Language::Sigma => &sigma::SUPPORT,
    }
}

/// What answers for a program.
pub fn language_service(program: &SharedProgram) -> &dyn LanguageService {
    let service = (support(program.language()).service)(&**program);
    service.unwrap_or_else(|| unreachable!("each language has one type of program"))
}

/// A place in a text, which may have been edited since the program was checked.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    /// The text as it is now.
    pub text: &'a Lexed,
    pub offset: usize,
    /// Where its line was at the check, if it was anywhere.
    pub line: Option<ProgramLine>,
}

/// What could stand in place of the text before an offset.
pub struct Completion {
    /// The bytes that would be replaced.
    pub range: Range<usize>,
    /// What could replace them, sorted.
    pub candidates: Vec<String>,
}

/// One definition, or a few that share a comment.
#[derive(Clone)]
pub struct ManualEntry {
    /// The names that it defines.
    pub names: Vec<String>,
    /// How they are written: as the comment's first line has it, or else as the heads do.
    pub shapes: Vec<String>,
    /// The named types and isotypes that are declared for it.
    pub isotypes: Vec<String>,
    /// The comment, on one line.
    pub comment: String,
    /// The first head.
    pub span: Span,
    /// From the comment up to the next that documents something.
    pub section: Span,
}

/// One place where a name is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NameOccurrence {
    /// The name, without any sign or prefix before it.
    pub span: Span,
    /// Whether it is in what gives the name its meaning.
    pub is_declaration: bool,
    /// Whether no other file could have the name, as none can a variable or a local atom.
    pub is_private: bool,
}

impl<'a> Cursor<'a> {
    /// A place in a file's text, which is as it was at the check.
    pub fn at(text: &'a Lexed, file: FileId, offset: usize) -> Cursor<'a> {
        Cursor { text, offset, line: Some(ProgramLine { file, row: text.source().row(offset as u32) }) }
    }

    /// Its place in the program's own copy of the text, or what to say if it has none.
    pub(super) fn checked_place(self, sources: &Sources) -> Result<Span, &'static str> {
        self.in_program(sources).ok_or("this line has not been checked yet")
    }

    /// The same place in the program's own copy of the text.
    pub(super) fn in_program(self, sources: &Sources) -> Option<Span> {
        let ProgramLine { file, row } = self.line?;
        let (_, column) = self.text.source().position(self.offset as u32);
        let offset = sources[file].offset(row, column);
        Some(Span { file, start: offset, end: offset })
    }
}

impl Completion {
    /// Completes the word in a range of a text, if there is one: as a symbol, or else from some names.
    pub(super) fn of<Names: IntoIterator<Item = String>>(
        text: &str,
        range: Range<usize>,
        sorted_names: impl FnOnce(&str) -> Names,
    ) -> Option<Completion> {
        let word = Some(&text[range.clone()]).filter(|word| !word.is_empty())?;
        if let Some(symbol) = symbols::at_end(word) {
            return Some(Completion {
                range: range.start + symbol.start..range.end,
                candidates: vec![symbol.character.into()],
            });
        }
        let candidates = sorted_names(word).into_iter().filter(|name| name.starts_with(word) && name != word).collect();
        Some(Completion { range, candidates })
    }
}
