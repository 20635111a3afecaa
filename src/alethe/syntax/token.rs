//! Text to tokens. Every text has tokens: what cannot be read becomes a token that says why.

use std::ops::Range;

use super::NUMBER_LIMIT;
use super::typing::Totality;
use crate::base::scanner::Scanner;
use crate::base::{Code, Diagnostic, ERROR_LIMIT, FileId, Span, memory};

/// One word, sign or comment.
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: Kind,
    /// Where it stands.
    pub span: Span,
    /// The column of its first character, from 0, with tab stops 8 apart.
    pub column: u32,
    /// Whether only white space stands before it on its line.
    pub starts_line: bool,
}

/// The kinds of [`Token`].
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A variable, named by the token's text.
    Variable,
    /// An atom that cannot stand infix.
    Atom(AtomName),
    /// An atom that can stand infix.
    Operator(AtomName),
    /// A natural number.
    Number(u64),
    /// A string, escapes resolved.
    String(Box<str>),
    /// `import`, `data` or `magic`.
    Keyword(Keyword),
    /// One of ``. : ; ` | ! ( ) [ ] { }``, or `=` or `_` standing alone.
    Sign(char),
    /// `::`, with the `>`, `<` or `<>` that touches it.
    Colons(Totality),
    /// A comment of either kind.
    Comment,
    /// Text that cannot be read.
    Broken(Box<Diagnostic>),
}

/// The words that start a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    /// `import`
    Import,
    /// `data`
    Data,
    /// `magic`
    Magic,
}

/// An atom as written.
#[derive(Clone, Debug, PartialEq)]
pub struct AtomName {
    /// The name, without `#`, `~`, `@` or quotes.
    pub name: Box<str>,
    /// For a local atom, how many scopes out it belongs: 0 for `@`, and one for each `~`.
    pub scopes_out: Option<u32>,
}

/// Whether a character can be part of a name.
pub fn is_name_character(c: char) -> bool {
    !c.is_whitespace()
        && !c.is_control()
        && !matches!(
            c,
            '.' | ':' | ';' | '`' | '#' | '|' | '!' | '$' | '~' | '@' | '(' | ')' | '[' | ']' | '{' | '}' | '"'
        )
}

/// Whether a name, written bare, is read as the global atom or operator of that name.
pub fn reads_as_atom(name: &str) -> bool {
    name.chars().all(is_name_character)
        && name.starts_with(|c: char| !(c.is_ascii_digit() || starts_variable(c)))
        && !name.starts_with("--")
        && name != "="
}

fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_lowercase() && is_letter(c))
}

/// Unicode counts Roman numerals and circled letters as alphabetic; they are numbers and symbols.
fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !c.is_numeric() && !('Ⓐ'..='ⓩ').contains(&c)
}

/// The tokens of part of a text, comments included. Past a limit, one broken token stands for the rest.
pub fn tokens(text: &str, file: FileId, range: Range<usize>) -> Vec<Token> {
    /// How many tokens are made between two looks at the memory that is left.
    const BATCH: usize = 1 << 18;
    let mut tokens = Vec::new();
    let mut broken = 0;
    for token in each_token(text, file, range.clone()) {
        broken += usize::from(matches!(token.kind, Kind::Broken(_)));
        let starts_batch = tokens.len() % BATCH == BATCH - 1;
        let refusal = if broken > ERROR_LIMIT {
            Diagnostic::error(
                Code::Unreported,
                token.span,
                format!("reading stops at its limit of {ERROR_LIMIT} errors"),
            )
        } else if starts_batch && !make_room(&mut tokens, BATCH + 1) {
            Diagnostic::out_of_memory(token.span, "reading this text")
        } else {
            tokens.push(token);
            continue;
        };
        let span = Span::new(file, token.span.start as usize..range.end);
        tokens.push(Token { kind: Kind::Broken(refusal.into()), span, ..token });
        break;
    }
    tokens
}

/// Makes room for more tokens, if the system has the memory.
fn make_room(tokens: &mut Vec<Token>, count: usize) -> bool {
    memory::is_granted_on_top(0) && tokens.try_reserve_exact(count).is_ok()
}

/// The tokens of part of a text, one at a time.
pub fn each_token(text: &str, file: FileId, range: Range<usize>) -> impl Iterator<Item = Token> {
    let mut lexer = Lexer { scanner: Scanner::new(text, file, range.clone()) };
    // The column, and whether it starts a line, are known up to this offset.
    let mut counted = range.start;
    let mut column = 0;
    let mut starts_line = true;
    std::iter::from_fn(move || {
        lexer.scanner.take_while(char::is_whitespace);
        let first = lexer.scanner.rest().chars().next()?;
        let start = lexer.scanner.at;
        for c in text[counted..start].chars() {
            starts_line = c == '\n' || (starts_line && c.is_whitespace());
            column = match c {
                '\n' => 0,
                '\t' => column / 8 * 8 + 8,
                _ => column + 1,
            };
        }
        counted = start;
        let kind = lexer.token(first).unwrap_or_else(Kind::Broken);
        Some(Token { kind, span: lexer.scanner.since(start), column, starts_line })
    })
}

struct Lexer<'a> {
    scanner: Scanner<'a>,
}

impl Lexer<'_> {
    fn token(&mut self, first: char) -> Result<Kind, Box<Diagnostic>> {
        let start = self.scanner.at;
        match first {
            '-' | '#' if self.at_line_comment() => {
                self.scanner.take_while(|c| c != '\n');
                Ok(Kind::Comment)
            }
            '{' if self.scanner.rest().starts_with("{-") => self.block_comment(),
            ':' if self.scanner.rest().starts_with("::") => self.colons(),
            '0'..='9' => self.number(),
            '"' => self.scanner.string().map(Kind::String),
            '~' | '@' => self.local(),
            '#' => self.marked_atom(),
            _ if is_name_character(first) => Ok(self.name(first)),
            _ => {
                self.scanner.at += first.len_utf8();
                let span = self.scanner.since(start);
                match first {
                    '$' => Err(Diagnostic::syntax(span, "`$` is an unfinished feature of the original interpreter")
                        .hint("write an ordinary term in its place")
                        .into()),
                    _ if first.is_control() => {
                        let message = format!("the control character U+{:04X} cannot stand here", u32::from(first));
                        Err(Diagnostic::syntax(span, message).hint("delete it, or write it in a string").into())
                    }
                    _ => Ok(Kind::Sign(first)),
                }
            }
        }
    }

    /// A first line that starts with `#!` is for the system, which may run the file as a script.
    fn at_line_comment(&self) -> bool {
        self.scanner.rest().starts_with("--") || (self.scanner.at == 0 && self.scanner.rest().starts_with("#!"))
    }

    fn name(&mut self, first: char) -> Kind {
        match self.scanner.take_while(is_name_character) {
            "_" | "=" => Kind::Sign(first),
            "import" => Kind::Keyword(Keyword::Import),
            "data" => Kind::Keyword(Keyword::Data),
            "magic" => Kind::Keyword(Keyword::Magic),
            _ if starts_variable(first) => Kind::Variable,
            name if is_letter(first) || first == '\'' => Kind::Atom(AtomName { name: name.into(), scopes_out: None }),
            name => Kind::Operator(AtomName { name: name.into(), scopes_out: None }),
        }
    }

    fn colons(&mut self) -> Result<Kind, Box<Diagnostic>> {
        let start = self.scanner.at;
        self.scanner.at += "::".len();
        let signs = self.scanner.take_while(|c| matches!(c, '<' | '>'));
        Totality::of_signs(signs).map(Kind::Colons).ok_or_else(|| {
            Diagnostic::syntax(self.scanner.since(start), "only `>`, `<` or `<>` can touch `::`")
                .hint("`::>` is total left to right, `::<` right to left, and `::<>` both ways")
                .into()
        })
    }

    fn block_comment(&mut self) -> Result<Kind, Box<Diagnostic>> {
        let start = self.scanner.at;
        if self.scanner.nested_comment("{-", "-}") {
            return Ok(Kind::Comment);
        }
        Err(Diagnostic::syntax(Span::new(self.scanner.file, start..start + 2), "this comment is never closed")
            .hint("end it with `-}`; comments nest, so each `{-` needs its own")
            .into())
    }

    fn number(&mut self) -> Result<Kind, Box<Diagnostic>> {
        let start = self.scanner.at;
        let radix = match self.scanner.rest().as_bytes() {
            [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => 16,
            [b'0', b'o' | b'O', b'0'..=b'7', ..] => 8,
            _ => 10,
        };
        self.scanner.at += if radix == 10 { 0 } else { 2 };
        match u64::from_str_radix(self.scanner.take_while(|c| c.is_digit(radix)), radix) {
            Ok(number) if number < NUMBER_LIMIT => Ok(Kind::Number(number)),
            _ => Err(Diagnostic::error(Code::TooLarge, self.scanner.since(start), "this number is too large")
                .hint(format!("a number must be below 2^62, which is {NUMBER_LIMIT}"))
                .into()),
        }
    }

    fn local(&mut self) -> Result<Kind, Box<Diagnostic>> {
        let tildes = self.scanner.take_while(|c| c == '~').len();
        self.scanner.at += usize::from(tildes == 0);
        let plain = tildes == 0 || self.scanner.rest().starts_with(|c| is_letter(c) || c == '\'' || c == '_');
        let name = if self.scanner.rest().starts_with('"') {
            self.scanner.string()?
        } else {
            self.scanner.take_while(is_name_character).into()
        };
        let atom = AtomName { name, scopes_out: Some(tildes as u32) };
        Ok(if plain { Kind::Atom(atom) } else { Kind::Operator(atom) })
    }

    fn marked_atom(&mut self) -> Result<Kind, Box<Diagnostic>> {
        self.scanner.at += 1;
        let name = match self.scanner.rest().chars().next() {
            Some('~' | '@') => {
                return match self.local()? {
                    Kind::Operator(atom) => Ok(Kind::Atom(atom)),
                    kind => Ok(kind),
                };
            }
            Some('"') => self.scanner.string()?,
            Some(c) if is_name_character(c) => self.scanner.take_while(is_name_character).into(),
            _ => {
                return Err(Diagnostic::syntax(
                    self.scanner.since(self.scanner.at - 1),
                    "`#` must be followed by a name or a string",
                )
                .hint("a comment starts with `--`")
                .into());
            }
        };
        Ok(Kind::Atom(AtomName { name, scopes_out: None }))
    }
}
