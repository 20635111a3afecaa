//! Text to tokens. Every text has tokens: what cannot be read becomes a token that says why.

use std::ops::Range;

use super::{NUMERAL_LIMIT, SAVED_QUERY_SIGN};
use crate::base::scanner::Scanner;
use crate::base::{Code, Diagnostic, Edit, FileId, Fix, Span};

/// One word, sign or comment.
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: Kind,
    /// Where it stands.
    pub span: Span,
    /// Whether only white space stands before it on its line.
    pub starts_line: bool,
}

/// The kinds of [`Token`].
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A name, which is the token's text.
    Name,
    /// A backtick and a name.
    Reference,
    /// A natural number.
    Numeral(u32),
    /// A string, escapes resolved.
    String(Box<str>),
    /// What starts a declaration.
    Keyword(Keyword),
    /// One of `( ) { } [ ] < > : . # @`.
    Sign(char),
    /// A comment of either kind.
    Comment,
    /// A line comment that holds a query.
    SavedQuery,
    /// Text that cannot be read.
    Broken(Box<Diagnostic>),
}

/// The words that start a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    /// `inh`
    Inherit,
    /// `inh*`
    InheritAll,
    /// `beq`
    Bequeath,
    /// `beq*`
    BequeathAll,
    /// `grp`
    Group,
    /// `def`
    Define,
    /// `def*`
    DefineAndExport,
    /// `perm`
    Permutation,
    /// `perm*`
    PermutationAndExport,
}

/// Each keyword, after its spelling.
pub const KEYWORDS: [(&str, Keyword); 9] = [
    ("perm", Keyword::Permutation),
    ("perm*", Keyword::PermutationAndExport),
    ("def", Keyword::Define),
    ("def*", Keyword::DefineAndExport),
    ("inh", Keyword::Inherit),
    ("inh*", Keyword::InheritAll),
    ("beq", Keyword::Bequeath),
    ("beq*", Keyword::BequeathAll),
    ("grp", Keyword::Group),
];

/// Each opening bracket, and its closing one.
pub const BRACKETS: [[char; 2]; 4] = [['(', ')'], ['{', '}'], ['[', ']'], ['<', '>']];

/// The bracket that closes an opening one.
pub fn closer_of(opener: char) -> Option<char> {
    BRACKETS.into_iter().find(|[first, _]| *first == opener).map(|[_, closer]| closer)
}

impl Keyword {
    /// The keyword that a word spells.
    pub fn spelt(word: &str) -> Option<Keyword> {
        KEYWORDS.iter().find(|(spelling, _)| *spelling == word).map(|&(_, keyword)| keyword)
    }
}

impl Token {
    /// 1 for an opening bracket, -1 for a closing one, and 0 for anything else.
    pub fn nesting(&self) -> isize {
        match self.kind {
            Kind::Sign('(' | '{' | '[' | '<') => 1,
            Kind::Sign(')' | '}' | ']' | '>') => -1,
            _ => 0,
        }
    }

    /// Whether it is a comment of any kind.
    pub fn is_comment(&self) -> bool {
        matches!(self.kind, Kind::Comment | Kind::SavedQuery)
    }

    /// Whether it is a `(*` that nothing closes.
    pub fn is_unclosed_comment(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Broken(_)) && text[self.span.range()].starts_with("(*")
    }
}

/// Unicode's white space, less the three line ends that the original interpreter does not count.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_sign(c: char) -> bool {
    matches!(c, '(' | ')' | '{' | '}' | '[' | ']' | '<' | '>' | ':' | '.' | '#' | '@')
}

/// Whether a character can be part of a name.
pub fn is_name_character(c: char) -> bool {
    !(is_space(c) || c.is_control() || is_sign(c) || c == '`' || c == '"')
}

/// Whether a text, wherever a name may stand, is read as that name.
pub fn reads_as_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit() && c != ';')
        && text.chars().all(is_name_character)
        && Keyword::spelt(text).is_none()
}

/// The tokens of part of a text, comments included.
pub fn tokens(text: &str, file: FileId, range: Range<usize>) -> impl Iterator<Item = Token> {
    Lexer { is_at_start: range.start == 0, scanner: Scanner::new(text, file, range) }
}

struct Lexer<'a> {
    scanner: Scanner<'a>,
    is_at_start: bool,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let starts_line = self.scanner.take_while(is_space).contains('\n') || self.is_at_start;
        self.is_at_start = false;
        let start = self.scanner.at;
        let first = self.scanner.rest().chars().next()?;
        let kind = self.token(first, starts_line).unwrap_or_else(Kind::Broken);
        Some(Token { kind, span: self.scanner.since(start), starts_line })
    }
}

impl Lexer<'_> {
    fn token(&mut self, first: char, starts_line: bool) -> Result<Kind, Box<Diagnostic>> {
        match first {
            ';' => {
                let is_saved = self.scanner.take_while(|c| c != '\n').starts_with(SAVED_QUERY_SIGN) && starts_line;
                Ok(if is_saved { Kind::SavedQuery } else { Kind::Comment })
            }
            '(' if self.scanner.rest().starts_with("(*") => self.block_comment(),
            '0'..='9' => self.numeral(),
            '`' => self.reference(),
            '"' => self.scanner.string().map(Kind::String),
            _ if is_name_character(first) => {
                Ok(Keyword::spelt(self.scanner.take_while(is_name_character)).map_or(Kind::Name, Kind::Keyword))
            }
            _ if is_sign(first) => {
                self.scanner.at += 1;
                Ok(Kind::Sign(first))
            }
            _ => {
                self.scanner.at += first.len_utf8();
                let span = self.scanner.since(self.scanner.at - first.len_utf8());
                let message = format!("the control character U+{:04X} cannot stand here", u32::from(first));
                Err(Diagnostic::syntax(span, message).fix(Fix::new("Delete it", [Edit::replace(span, "")])).into())
            }
        }
    }

    fn block_comment(&mut self) -> Result<Kind, Box<Diagnostic>> {
        let start = self.scanner.at;
        if self.scanner.nested_comment("(*", "*)") {
            return Ok(Kind::Comment);
        }
        let opening = Span::new(self.scanner.file, start..start + 2);
        let error = Diagnostic::syntax(opening, "this comment is never closed")
            .hint("end it with `*)`; comments nest, so each `(*` needs its own")
            .hint("to start a sequence with a name that begins with `*`, write `( *`");
        let first_line = self.scanner.text[start..].lines().next().unwrap_or_default();
        let may_be_a_sequence = first_line.contains("#)");
        Err(if may_be_a_sequence { error.fix(not_a_comment(opening)) } else { error }.into())
    }

    fn numeral(&mut self) -> Result<Kind, Box<Diagnostic>> {
        let start = self.scanner.at;
        let radix = match self.scanner.rest().as_bytes() {
            [b'0', b'x' | b'X', ..] => 16,
            [b'0', b'o' | b'O', ..] => 8,
            _ => 10,
        };
        self.scanner.at += if radix == 10 { 0 } else { 2 };
        let digits = self.scanner.take_while(|c| c.is_digit(radix));
        if digits.is_empty() {
            let message =
                format!("`{}` needs digits in base {radix} after it", &self.scanner.text[start..self.scanner.at]);
            let hint = "numerals are written as in `31`, `0x1F` and `0o37`; a name cannot start with a digit";
            return Err(Diagnostic::syntax(self.scanner.since(start), message).hint(hint).into());
        }
        match u32::from_str_radix(digits, radix) {
            Ok(number) if number <= NUMERAL_LIMIT => Ok(Kind::Numeral(number)),
            _ => Err(Diagnostic::error(Code::TooLarge, self.scanner.since(start), "this numeral is too large")
                .hint(format!("numerals are unary, so the largest is {NUMERAL_LIMIT}"))
                .into()),
        }
    }

    fn reference(&mut self) -> Result<Kind, Box<Diagnostic>> {
        let start = self.scanner.at;
        self.scanner.at += 1;
        let backtick = self.scanner.since(start);
        let name = self.scanner.take_while(is_name_character);
        if Keyword::spelt(name).is_some() {
            return Err(keyword_as_name(name, self.scanner.since(start)).into());
        }
        if name.starts_with(|c: char| !c.is_ascii_digit()) {
            return Ok(Kind::Reference);
        }
        let error = Diagnostic::syntax(backtick, "a name must follow a backtick directly");
        let follows_a_name = self.scanner.text[..start].ends_with(is_name_character);
        let after_gap = self.scanner.rest().trim_start_matches(' ');
        let fix = if name.is_empty() && !follows_a_name && after_gap.starts_with(is_name_character) {
            Fix::new(
                "Close the gap",
                [Edit::replace(
                    Span::new(self.scanner.file, self.scanner.at..self.scanner.text.len() - after_gap.len()),
                    "",
                )],
            )
        } else {
            Fix::new("Delete the backtick", [Edit::replace(backtick, "")])
        };
        Err(error.hint("a reference has one backtick, before its name: `succ").fix(fix).into())
    }
}

/// The error for a keyword that stands where a name could.
pub(super) fn keyword_as_name(keyword: &str, span: Span) -> Diagnostic {
    Diagnostic::syntax(span, format!("`{keyword}` is a keyword, so it cannot be a name"))
        .hint("a keyword only starts a declaration, at the top of a file or in a `grp`")
}

/// The fix for a `(*` that was meant to start a sequence.
pub(super) fn not_a_comment(opening: Span) -> Fix {
    Fix::new("Write `( *`", [Edit::replace(opening, "( *")])
}
