//! The tokens of a Σ text, each with what it is where it stands. Brackets alone decide that, so any text will do.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use crate::alethe::program::Name;
use crate::base::{FileId, Source, Span};
use crate::debug::language::Language;
use crate::ide::tokens::{Lexeme, Tokens};
use crate::ide::{Coloured, Completion, TokenRole, word_start};
use crate::sigma::syntax::token::{KEYWORDS, Keyword, Kind, Token, tokens};
use crate::sigma::syntax::{SAVED_QUERY_SIGN, query_tokens};

/// A text in Σ, with its tokens.
pub type Text = Tokens<Word>;

/// What gives the names that a program has for the start of one.
pub type KnownNames<'a> = &'a dyn Fn(&str) -> BTreeSet<String>;

/// A token.
pub struct Word {
    span: Span,
    class: Class,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// A bare name in a permutation.
    Variable,
    /// The name that a permutation starts with, wherever it stands in that.
    SelfVariable,
    /// A name outside permutations.
    Name,
    Reference,
    Literal,
    Keyword(Keyword),
    Sign(char),
    Comment,
    SavedQuerySign,
    Broken,
}

impl Lexeme for Word {
    fn span(&self) -> Span {
        self.span
    }

    fn sign(&self) -> Option<char> {
        if let Class::Sign(sign) = self.class { Some(sign) } else { None }
    }
}

/// Tells what each token is, from those before it.
struct Classifier<'a> {
    text: &'a str,
    /// How many brackets are open.
    depth: isize,
    /// The permutations that are open, outermost first.
    permutations: Vec<OpenPermutation<'a>>,
}

struct OpenPermutation<'a> {
    /// The depth just inside it.
    depth: isize,
    name: Option<&'a str>,
    /// The name after an `@`, which may end it too.
    export: Option<&'a str>,
}

impl<'a> Classifier<'a> {
    fn new(text: &'a str) -> Classifier<'a> {
        Classifier { text, depth: 0, permutations: Vec::new() }
    }

    fn word(&mut self, token: &Token) -> Word {
        self.depth += token.nesting();
        self.permutations.pop_if(|open| open.depth > self.depth);
        if matches!(token.kind, Kind::Keyword(_)) {
            self.permutations.clear();
        }
        if matches!(token.kind, Kind::Sign('<') | Kind::Keyword(Keyword::Permutation | Keyword::PermutationAndExport)) {
            self.permutations.push(OpenPermutation { depth: self.depth, name: None, export: None });
        }
        let class = match token.kind {
            Kind::Name => self.name(token.span),
            Kind::Reference => Class::Reference,
            Kind::Numeral(_) | Kind::String(_) => Class::Literal,
            Kind::Keyword(keyword) => Class::Keyword(keyword),
            Kind::Sign(sign) => Class::Sign(sign),
            Kind::Comment | Kind::SavedQuery => Class::Comment,
            Kind::Broken(_) => Class::Broken,
        };
        Word { span: token.span, class }
    }

    fn name(&mut self, span: Span) -> Class {
        let Some(open) = self.permutations.last_mut() else { return Class::Name };
        let name = &self.text[span.range()];
        if self.text[..span.start as usize].trim_end().ends_with('@') {
            open.export = Some(name);
        }
        if *open.name.get_or_insert(name) == name || open.export == Some(name) {
            Class::SelfVariable
        } else {
            Class::Variable
        }
    }
}

impl Text {
    pub(in crate::ide) fn new(source: Arc<Source>) -> Text {
        let text = &source.text;
        let mut classifier = Classifier::new(text);
        let mut words = Vec::new();
        for token in tokens(text, FileId::default(), 0..text.len()) {
            if token.kind != Kind::SavedQuery {
                words.push(classifier.word(&token));
                continue;
            }
            let sign = Span { end: token.span.start + SAVED_QUERY_SIGN.len() as u32, ..token.span };
            words.push(Word { span: sign, class: Class::SavedQuerySign });
            let mut in_query = Classifier::new(text);
            words.extend(
                query_tokens(text, sign.file, sign.end as usize..token.span.end as usize)
                    .map(|inner| in_query.word(&inner)),
            );
        }
        Tokens { source, tokens: words }
    }

    pub(in crate::ide) fn colours(&self, range: Range<usize>) -> Vec<Coloured> {
        let role = |word: &Word| match word.class {
            Class::Variable => TokenRole::Variable(Name::new(self.text_of(word))),
            Class::Name if self.text_of(word) == "=" => TokenRole::Operator,
            Class::SelfVariable | Class::Sign('|' | '@') => TokenRole::Operator,
            Class::Name | Class::Reference => TokenRole::Atom,
            Class::Literal | Class::Sign('#') => TokenRole::Literal,
            Class::Keyword(_) => TokenRole::Keyword,
            Class::Sign(_) => TokenRole::Punctuation,
            Class::Comment => TokenRole::Comment,
            Class::SavedQuerySign => TokenRole::Directive,
            Class::Broken => TokenRole::Broken,
        };
        self.tokens_in(range).iter().map(|word| Coloured { range: word.span.range(), role: role(word) }).collect()
    }

    /// Whether a line broken at an offset would end with the `grp` that opens a group.
    pub(in crate::ide) fn opens_group(&self, offset: usize) -> bool {
        let last = self.before_on_line(offset).rfind(|word| word.class != Class::Comment);
        last.is_some_and(|word| word.class == Class::Keyword(Keyword::Group))
    }

    pub(super) fn is_in_saved_query(&self, offset: usize) -> bool {
        self.before_on_line(offset).any(|word| word.class == Class::SavedQuerySign)
    }

    /// The name of a definition that an offset touches.
    pub(super) fn name_at(&self, offset: usize) -> Option<&str> {
        let word = self.word_at(offset).filter(|word| matches!(word.class, Class::Name | Class::Reference))?;
        Some(self.text_of(word).trim_start_matches('`'))
    }

    /// The same, or else the first on the offset's line.
    pub(in crate::ide) fn name_near(&self, offset: usize) -> Option<&str> {
        let on_line = self.tokens_in(self.source.row_range(self.source.row(offset as u32)));
        let is_name = |word: &&Word| matches!(word.class, Class::Name | Class::Reference | Class::SelfVariable);
        self.word_at(offset)
            .into_iter()
            .chain(on_line)
            .find(is_name)
            .map(|word| self.text_of(word).trim_start_matches('`'))
    }

    /// Completes the word that ends at an offset: a variable from its permutation, and another name from the program.
    pub(in crate::ide) fn complete(&self, offset: usize, known: Option<KnownNames>) -> Option<Completion> {
        let text = &self.source.text;
        let start = word_start(&text[..offset], Language::Sigma);
        let place = self.tokens.partition_point(|word| (word.span.end as usize) < offset);
        Completion::of(text, start..offset, |typed| {
            if self.starts_declaration(place) {
                return KEYWORDS.iter().map(|(keyword, _)| keyword.to_string()).collect();
            }
            match (self.tokens.get(place).map(|word| word.class), known) {
                (Some(Class::Variable | Class::SelfVariable), _) => self.variables_around(place),
                (_, Some(known)) => known(typed),
                (_, None) => self.names_of(&self.tokens, |class| matches!(class, Class::Name | Class::SelfVariable)),
            }
        })
    }

    /// Whether the token with some place among the tokens follows a `(` that is between declarations.
    fn starts_declaration(&self, place: usize) -> bool {
        let Some((last, before)) = self.tokens[..place].split_last() else { return false };
        if last.class != Class::Sign('(') || self.is_in_saved_query(last.span.end as usize) {
            return false;
        }
        // Going back, the first bracket that is still open must be that of a group.
        let mut depth = 0;
        let open = before.iter().rposition(|word| {
            depth += isize::from(word.class == Class::Sign('(')) - isize::from(word.class == Class::Sign(')'));
            depth > 0
        });
        open.is_none_or(|open| self.tokens[open + 1].class == Class::Keyword(Keyword::Group))
    }

    /// The variables of the declaration that holds the token with some place among the tokens.
    fn variables_around(&self, place: usize) -> BTreeSet<String> {
        let is_boundary = |word: &Word| matches!(word.class, Class::Keyword(_) | Class::SavedQuerySign);
        let first = self.tokens[..place].iter().rposition(is_boundary).unwrap_or(0);
        let end =
            self.tokens[place..].iter().position(is_boundary).map_or(self.tokens.len(), |further| place + further);
        self.names_of(&self.tokens[first..end], |class| matches!(class, Class::Variable | Class::SelfVariable))
    }

    fn names_of(&self, words: &[Word], is_wanted: impl Fn(Class) -> bool) -> BTreeSet<String> {
        words.iter().filter(|word| is_wanted(word.class)).map(|word| self.text_of(word).into()).collect()
    }
}
