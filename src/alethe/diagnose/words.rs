//! The user's own text as a row of words, each of which knows what stands around it.
//!
//! Mistakes are looked for here and not in the tree, because the text that has one often has no tree.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::alethe::program::Program;
use crate::alethe::program::query::without_sign;
use crate::alethe::syntax::token::{AtomName, Kind, Token, each_token};
use crate::base::{Edit, FileId, Span, memory};

/// A program with more bytes of its own than this has no words, and so no mistake is looked for in them.
const TEXT_LIMIT: usize = 4 << 20;

/// A block of more words than this is cut down to the lines that were asked about.
const BLOCK_LIMIT: usize = 1000;

/// A token that is no comment.
#[derive(Debug)]
pub struct Word<'a> {
    /// What it says.
    pub text: &'a str,
    pub kind: Kind,
    /// Where it stands.
    pub span: Span,
    /// The column of its first character.
    pub column: u32,
    /// The column of the first word of its line.
    pub indent: u32,
    /// Whether it is the first word of its line.
    pub starts_line: bool,
    /// Whether it is the last.
    pub ends_line: bool,
    /// Whether it is the first word after an ending, or the first of all.
    pub starts_declaration: bool,
    /// Whether it is part of a `::` declaration, and so of a type and not of a term.
    pub in_typing: bool,
    /// The innermost bracket or backtick that is open around it.
    pub inside: Option<char>,
    /// Whether a backtick is open around it, however far out.
    pub in_backticks: bool,
    /// Whether it stands where a name usually does: first in backticks, in parentheses or in a whole term.
    pub is_leading: bool,
}

/// The words of every file that is not built in.
#[derive(Default)]
pub struct Words<'a> {
    /// The words of the declarations, in order.
    pub code: Vec<Word<'a>>,
    /// The words of the saved queries and soups, in order.
    pub saved: Vec<Word<'a>>,
    /// The comments, in order.
    pub comments: Vec<Span>,
    /// The places in `code`, and past those in `saved`, of each atom and variable.
    places: OnceCell<FxHashMap<Box<str>, Vec<usize>>>,
}

impl Word<'_> {
    pub fn is_sign(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Sign(sign) if signs.contains(sign))
    }

    /// Whether it is the `;`, `:` or `.` that ends a declaration.
    pub fn is_ending(&self) -> bool {
        self.is_sign(";:.") && self.inside.is_none()
    }

    pub fn is_variable(&self) -> bool {
        self.kind == Kind::Variable
    }

    /// The atom or operator that it is.
    pub fn atom(&self) -> Option<&AtomName> {
        match &self.kind {
            Kind::Atom(atom) | Kind::Operator(atom) => Some(atom),
            _ => None,
        }
    }

    /// Whether it is a variable, an atom or an operator.
    pub fn is_name(&self) -> bool {
        self.is_variable() || self.atom().is_some()
    }

    /// The place of a character of it, given by its offset.
    pub fn place_of(&self, offset: usize, c: char) -> Span {
        let start = self.span.start as usize + offset;
        Span::new(self.span.file, start..start + c.len_utf8())
    }

    /// The edit that puts another text in its place.
    pub fn replaced(&self, text: impl Into<String>) -> Edit {
        Edit::replace(self.span, text)
    }
}

/// The files of a program that are not built in.
pub fn own_files(program: &Program) -> impl Iterator<Item = FileId> {
    program.sources.iter().filter(|(_, source)| source.path.is_some()).map(|(file, _)| file)
}

/// The bytes of those files.
pub fn own_bytes(program: &Program) -> usize {
    own_files(program).map(|file| program.sources[file].text.len()).sum()
}

impl<'a> Words<'a> {
    /// Cuts a program's own files into words.
    pub fn of(program: &'a Program) -> Words<'a> {
        let mut words = Words::default();
        let bytes = own_bytes(program);
        if bytes > TEXT_LIMIT || !memory::is_granted(bytes * size_of::<Word>()) {
            return words;
        }
        for file in own_files(program) {
            let text = &program.sources[file].text;
            let mut reader = Reader::default();
            for token in each_token(text, file, 0..text.len()) {
                if token.kind != Kind::Comment {
                    reader.push(token, text);
                }
            }
            words.code.extend(reader.finish());
            words.comments.extend(program.comments(file).iter().map(|comment| comment.span));
        }
        let mut saved: Vec<Span> = program.root_queries().chain(program.root_soups()).collect();
        saved.sort_unstable();
        for span in saved {
            let text = &program.sources[span.file].text;
            let mut reader = Reader { is_term: program.sources.text(span).starts_with('|'), ..Reader::default() };
            let tokens = each_token(text, span.file, without_sign(program, span).range());
            tokens.filter(|token| token.kind != Kind::Comment).for_each(|token| reader.push(token, text));
            words.saved.extend(reader.finish());
        }
        words
    }

    /// The words of the declarations, and then the saved ones.
    pub fn all(&self) -> impl Iterator<Item = &Word<'a>> + Clone {
        self.code.iter().chain(&self.saved)
    }

    /// Each occurrence of an atom or variable that is written just so.
    pub fn written(&self, text: &str) -> impl ExactSizeIterator<Item = &Word<'a>> + Clone + use<'_, 'a> {
        let places = self.places.get_or_init(|| {
            let mut places = FxHashMap::<_, Vec<_>>::default();
            for (place, word) in self.all().enumerate().filter(|(_, word)| word.is_name()) {
                places.entry(word.text).or_default().push(place);
            }
            places.into_iter().map(|(text, places)| (text.into(), places)).collect()
        });
        let found = places.get(text).map_or(&[][..], Vec::as_slice);
        found.iter().map(|&place| self.code.get(place).unwrap_or_else(|| &self.saved[place - self.code.len()]))
    }

    /// Whether a place is in a saved query or soup.
    pub fn is_saved(&self, span: Span) -> bool {
        let next = self.comments.partition_point(|comment| (comment.file, comment.start) < (span.file, span.start));
        self.comments[..next].last().is_some_and(|comment| comment.file == span.file && span.end <= comment.end)
    }

    /// Whether a place is in a `::` declaration, or just after one.
    pub fn is_in_typing(&self, span: Span) -> bool {
        let next = self.code.partition_point(|word| (word.span.file, word.span.start) <= (span.file, span.start));
        self.code[..next].last().is_some_and(|word| word.span.file == span.file && word.in_typing)
            && !self.is_saved(span)
    }

    /// The words that start within a span.
    pub fn within(&self, span: Span) -> &[Word<'a>] {
        let words = if self.is_saved(span) { &self.saved } else { &self.code };
        &words[first_from(words, span)..first_from(words, span.after())]
    }

    /// The words of the saved line at a span; or of the lines that it is on, with all that are indented along with them.
    pub fn block(&self, span: Span) -> &[Word<'a>] {
        let words = if self.is_saved(span) { &self.saved } else { &self.code };
        let is_saved = self.is_saved(span);
        let between = |is_start: &dyn Fn(&Word) -> bool| {
            let after_first =
                words.partition_point(|word| (word.span.file, word.span.start) <= (span.file, span.start));
            let start = match words[..after_first].last() {
                Some(word) if word.span.file == span.file && (!is_saved || span.start <= word.span.end) => {
                    words[..after_first].iter().rposition(is_start).unwrap_or(0)
                }
                _ => after_first,
            };
            let past = first_from(words, span.after()).max(start + 1).min(words.len());
            let end = words[past..].iter().position(is_start).map_or(words.len(), |further| past + further);
            let block = &words[start..end];
            (block.len() <= BLOCK_LIMIT && block.iter().all(|word| word.span.file == span.file)).then_some(block)
        };
        let whole = between(&|word| word.starts_line && (is_saved || word.column == 0));
        whole.or_else(|| between(&|word| word.starts_line)).unwrap_or_default()
    }

    /// The word of the declarations that comes before one, in the same file.
    pub fn before(&self, word: &Word) -> Option<&Word<'a>> {
        self.code[..first_from(&self.code, word.span)].last().filter(|other| other.span.file == word.span.file)
    }

    /// The word of the declarations that comes after one, in the same file.
    pub fn after(&self, word: &Word) -> Option<&Word<'a>> {
        self.code.get(first_from(&self.code, word.span) + 1).filter(|other| other.span.file == word.span.file)
    }
}

/// The place of the first word that starts where a span does, or later.
fn first_from(words: &[Word], span: Span) -> usize {
    words.partition_point(|word| (word.span.file, word.span.start) < (span.file, span.start))
}

/// Makes words of the tokens of one file or saved line.
#[derive(Default)]
struct Reader<'a> {
    words: Vec<Word<'a>>,
    /// The brackets and backticks that are open, outermost first.
    open: Vec<char>,
    in_backticks: bool,
    /// The place of the first word of the present declaration.
    declaration: usize,
    /// Whether the text is one whole term, as after `|`.
    is_term: bool,
}

impl<'a> Reader<'a> {
    fn push(&mut self, token: Token, text: &'a str) {
        let sign = if let Kind::Sign(sign) = token.kind { sign } else { ' ' };
        let starts_line = token.starts_line || self.words.is_empty();
        // A bracket that is never closed should not take in the rest of the file.
        if (starts_line && token.column == 0) || (sign == ';' && self.open.last() != Some(&'{')) {
            self.open.clear();
            self.in_backticks = false;
        }
        let closes_backticks = sign == '`' && self.in_backticks;
        if closes_backticks {
            while self.open.pop().is_some_and(|opener| opener != '`') {}
            self.in_backticks = false;
        } else if matches!(sign, ')' | ']' | '}') {
            self.open.pop_if(|opener| *opener != '`');
        }

        let inside = self.open.last().copied();
        let previous = self.words.last();
        let first_kind = self.words.get(self.declaration).map_or(&token.kind, |first| &first.kind);
        let word = Word {
            in_typing: matches!(first_kind, Kind::Colons(_)),
            text: &text[token.span.range()],
            kind: token.kind,
            span: token.span,
            column: token.column,
            indent: previous.filter(|_| !starts_line).map_or(token.column, |previous| previous.indent),
            starts_line,
            ends_line: true,
            starts_declaration: self.declaration == self.words.len(),
            inside,
            in_backticks: self.in_backticks,
            is_leading: previous
                .is_some_and(|previous| previous.is_sign("(`") && previous.text.starts_with(inside.unwrap_or(' '))),
        };
        if let Some(previous) = self.words.last_mut() {
            previous.ends_line = starts_line;
        }
        if matches!(sign, '(' | '[' | '{' | '`') && !closes_backticks {
            self.open.push(sign);
            self.in_backticks |= sign == '`';
        }
        let is_ending = word.is_ending();
        self.words.push(word);
        if is_ending {
            self.end_declaration();
        }
    }

    /// Only now is it known whether the sides are whole terms, which start with their names.
    fn end_declaration(&mut self) {
        let start = self.declaration;
        self.declaration = self.words.len();
        let words = &mut self.words[start..];
        let starts_term = |word: &Word| word.is_sign("!=|") || matches!(word.kind, Kind::Keyword(_));
        if words.iter().any(|word| word.is_sign("`")) || !(self.is_term || words.iter().any(starts_term)) {
            return;
        }
        let mut is_first = true;
        for word in words {
            word.is_leading |= is_first;
            is_first = starts_term(word);
        }
    }

    fn finish(mut self) -> Vec<Word<'a>> {
        self.end_declaration();
        self.words
    }
}
