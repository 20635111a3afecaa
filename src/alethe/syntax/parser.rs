//! Tokens to statements and queries, recovering after each error.

use std::ops::Range;
use std::sync::Arc;

use super::terms::{Cursor, Parse, is_relation, plain, too_deep};
use super::token::{Keyword, Kind, Token};
use super::tree::{
    Declaration, Halves, Head, Parsed, Party, Portion, Query, Quoted, Relation, Rule, Statement, SubRule, Terms,
};
use super::{comments, typing};
use crate::base::{Code, Diagnostic, FileId, NESTING_LIMIT, Source, Span};

/// After this many errors the text is probably not Alethe, and more would not help.
const SYNTAX_ERROR_LIMIT: usize = 50;

/// Reads a file. Declarations with errors are left out, and the rest are kept.
pub fn parse(source: &Arc<Source>, file: FileId) -> Parsed {
    let text = &source.text;
    let mut parser = Parser::new(Cursor::new(text, file, 0..text.len(), "the end of the file"));
    let mut statements = Vec::new();
    while parser.cursor.peek().is_some() && parser.diagnostics.len() < SYNTAX_ERROR_LIMIT {
        statements.extend(parser.recovering(Parser::statement));
    }
    if let Some(token) = parser.cursor.peek() {
        let message = format!("reading stops here, at its limit of {SYNTAX_ERROR_LIMIT} syntax errors in one file");
        parser
            .diagnostics
            .push(Diagnostic::error(Code::Unreported, token.span, message).hint("mend these, and check again"));
    }
    let comments = comments::read(text, &parser.cursor.comments, &parser.cursor.tokens);
    Parsed { source: source.clone(), statements, comments, diagnostics: parser.diagnostics }
}

/// Reads a query from part of a text.
pub fn parse_query(text: &str, file: FileId, range: Range<usize>) -> Parse<Query> {
    let written = text[range.clone()].trim_start();
    let start = range.end - written.len();
    let sign = written.chars().next().filter(|sign| "|<>".contains(*sign));
    let after_sign = start + usize::from(sign.is_some());
    let mut cursor = Cursor::new(text, file, after_sign..range.end, "the end of the query");
    let query = match sign {
        Some('>') => cursor.whole_relation().map(Query::Forward),
        Some('<') => cursor.whole_relation().map(Query::Backward),
        Some(_) => cursor.terms().map(Query::Term),
        None => Err(Diagnostic::syntax(Span::new(file, start..range.end), "a query starts with `>`, `<` or `|`")
            .hint("`> relation` runs left to right, `< relation` right to left, and `| term` runs a term")
            .into()),
    };
    finished(cursor, query, "the end of the query")
}

/// The relation that a head, a sub-rule or a query starts with, if it does.
pub fn parse_relation(text: &str, span: Span) -> Option<Relation> {
    let mut cursor = Cursor::new(text, span.file, span.range(), "the end of the relation");
    cursor.eat('!');
    cursor.whole_relation().ok()
}

/// Reads one whole term, such as a breakpoint's pattern.
pub fn parse_pattern(text: &str, file: FileId) -> Parse<Terms> {
    let mut cursor = Cursor::new(text, file, 0..text.len(), "the end of the pattern");
    let terms = cursor.terms();
    finished(cursor, terms, "the end of the pattern")
}

/// Reads a soup from part of a text.
pub fn parse_soup(text: &str, file: FileId, range: Range<usize>) -> Parse<Vec<Portion>> {
    let mut parser = Parser::new(Cursor::new(text, file, range, "the end of the soup"));
    let portions = parser.portions();
    finished(parser.cursor, portions, "`;` or the end of the soup")
}

/// What was parsed, if nothing is left after it.
pub(super) fn finished<T>(mut cursor: Cursor, mut parsed: Parse<T>, ending: &str) -> Parse<T> {
    // People end a query as they would a rule.
    if cursor.at(';') || cursor.at('.') {
        cursor.next += 1;
    }
    if parsed.is_ok() && cursor.peek().is_some() {
        parsed = Err(cursor.expected(ending));
    }
    parsed.map_err(|mut error| {
        error.hints.extend(typography_hint(cursor.text, &cursor.tokens));
        error
    })
}

/// Papers and word processors replace quotes and dashes with lookalikes, which are name characters here.
fn typography_hint(text: &str, tokens: &[Token]) -> Option<String> {
    let names = tokens.iter().filter(|token| !matches!(token.kind, Kind::String(_)));
    names.flat_map(|token| text[token.span.range()].chars()).find_map(|c| {
        let meant = match c {
            '“' | '”' | '„' => "a straight double quote (\")",
            '‘' | '’' | '´' => "a backtick (`) or a straight apostrophe (')",
            '–' | '—' => "two hyphens (--) for a comment, or one for a dash",
            '−' => "a hyphen (-)",
            _ => return None,
        };
        Some(format!("`{c}` is a typographic character, perhaps pasted from a paper; write {meant}"))
    })
}

pub(super) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    pub fn new(cursor: Cursor<'a>) -> Self {
        Parser { cursor, diagnostics: Vec::new() }
    }

    /// Reads one declaration or statement. After an error, moves to where the next one probably starts.
    fn recovering<T>(&mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Option<T> {
        let first = self.cursor.next;
        let mut error = match read(self) {
            Ok(parsed) => return Some(parsed),
            Err(error) => error,
        };
        let tokens = &self.cursor.tokens;
        let column = tokens[first].column;
        let resumes = |token: &Token| token.starts_line && token.column <= column;
        // The declaration may have run on into the next for want of an ending, so look from its start.
        let mut end = (first + 1..tokens.len()).find(|&index| resumes(&tokens[index])).unwrap_or(tokens.len());
        if end < self.cursor.next && error.span.start > tokens[end].span.start {
            end = (self.cursor.next..tokens.len()).find(|&index| resumes(&tokens[index])).unwrap_or(tokens.len());
        }
        error.hints.extend(typography_hint(self.cursor.text, &tokens[first..end]));
        self.cursor.next = end;
        if self.diagnostics.last().is_none_or(|last| last.span != error.span) {
            self.diagnostics.push(*error);
        }
        None
    }

    fn statement(&mut self) -> Parse<Statement> {
        let start = self.cursor.here();
        let Some(&Token { kind: Kind::Keyword(keyword), column, .. }) = self.cursor.peek() else {
            return self.definition(None).map(Statement::Definition);
        };
        self.cursor.next += 1;
        match keyword {
            Keyword::Import => {
                let path = self.string("a path in double quotes")?;
                self.semicolon()?;
                Ok(Statement::Import(path))
            }
            Keyword::Data => {
                let terms = self.cursor.terms()?;
                self.semicolon()?;
                Ok(Statement::Data(terms, start.to(self.cursor.previous())))
            }
            Keyword::Magic => {
                let name = self.string("the name of a built-in meaning, in double quotes")?;
                match self.definition(Some(column))? {
                    Declaration::Rule(rule) => {
                        let rule = Rule { magic: Some(name), span: start.to(rule.span), ..rule };
                        Ok(Statement::Definition(Declaration::Rule(rule)))
                    }
                    _ => Err(Diagnostic::syntax(start.to(name.span), "`magic` must be followed by a rule").into()),
                }
            }
        }
    }

    fn string(&mut self, wanted: &str) -> Parse<Quoted> {
        let Some(Token { kind: Kind::String(text), span, .. }) = self.cursor.peek().cloned() else {
            return Err(self.cursor.expected(wanted));
        };
        self.cursor.next += 1;
        Ok(Quoted { text, span })
    }

    fn semicolon(&mut self) -> Parse<()> {
        if self.cursor.eat(';') { Ok(()) } else { Err(self.unended("`;`")) }
    }

    /// A missing ending belongs at the end of its own line, and not at whatever comes next.
    fn unended(&self, wanted: &str) -> Box<Diagnostic> {
        match self.cursor.peek() {
            Some(token) if token.starts_line && !matches!(token.kind, Kind::Broken(_)) => {
                Diagnostic::syntax(self.cursor.previous().after(), format!("expected {wanted} here")).into()
            }
            _ => self.cursor.expected(wanted),
        }
    }

    fn definition(&mut self, column: Option<u32>) -> Parse<Declaration> {
        match self.declaration(0, column)? {
            Declaration::SubRule(sub_rule) => {
                Err(Diagnostic::syntax(sub_rule.span, "this sub-rule is in no rule's body")
                    .hint("indent it further than the head of its rule, which must end in `:`")
                    .hint("or, if it is a rule itself, end it with `;`")
                    .into())
            }
            definition => Ok(definition),
        }
    }

    fn declaration(&mut self, depth: usize, column: Option<u32>) -> Parse<Declaration> {
        let start = self.cursor.here();
        let column = column.or(self.cursor.peek().map(|token| token.column)).unwrap_or(0);
        if depth >= NESTING_LIMIT {
            return Err(too_deep(start, "definitions"));
        }
        let mut declaration = self.heading(start)?;
        if let Declaration::Rule(rule) = &mut declaration
            && self.cursor.text[self.cursor.previous().range()] == *":"
        {
            let in_body = |token: &Token| token.column > column && !matches!(token.kind, Kind::Keyword(_));
            while self.cursor.peek().is_some_and(in_body) && self.diagnostics.len() < SYNTAX_ERROR_LIMIT {
                match self.recovering(|parser| parser.declaration(depth + 1, None)) {
                    Some(inner) => rule.body.push(inner),
                    None => rule.incomplete = true,
                }
            }
        }
        Ok(declaration)
    }

    /// A declaration up to and including its `;`, `:` or full stops.
    #[inline(never)]
    fn heading(&mut self, start: Span) -> Parse<Declaration> {
        if let Some(&Token { kind: Kind::Colons(totality), .. }) = self.cursor.peek() {
            return typing::read(&mut self.cursor, totality).map(|typing| Declaration::Typing(Box::new(typing)));
        }
        if self.cursor.eat('!') {
            let pieces = self.cursor.pieces()?;
            if self.cursor.at('.') {
                let relation = self.cursor.relation(pieces)?;
                return Ok(self.sub_rule(start, Halves::Relation(relation), true));
            }
            let span = start.to(self.cursor.here());
            let halting = if is_relation(&pieces) {
                Declaration::HaltingRelation(self.cursor.relation(pieces)?, span)
            } else {
                Declaration::Halting(plain(pieces, start), span)
            };
            self.semicolon()?;
            return Ok(halting);
        }
        let head = if self.at_parties()? {
            let left = self.parties()?;
            if self.cursor.at('.') {
                return Ok(self.sub_rule(start, Halves::Parties(left), false));
            }
            if !self.cursor.eat('=') {
                return Err(self.unended("`=` or `.`"));
            }
            Head::Parties([left, self.parties()?])
        } else {
            let relation = self.cursor.whole_relation()?;
            if self.cursor.at('.') {
                return Ok(self.sub_rule(start, Halves::Relation(relation), false));
            }
            Head::Relation(relation)
        };
        if !(self.cursor.eat(';') || self.cursor.eat(':')) {
            let hint = "`;` ends a rule, `:` starts its body, and `.` ends a sub-rule";
            return Err(self.unended("`;`, `:` or `.`").hint(hint).into());
        }
        let span = start.to(self.cursor.previous());
        Ok(Declaration::Rule(Rule { head, span, body: Vec::new(), magic: None, incomplete: false }))
    }

    fn sub_rule(&mut self, start: Span, halves: Halves, declares_halting: bool) -> Declaration {
        let first_stop = self.cursor.here();
        let mut cost = 0;
        while self.cursor.eat('.') {
            cost += 1;
        }
        let stops = first_stop.to(self.cursor.previous());
        Declaration::SubRule(SubRule { halves, declares_halting, cost, stops, span: start.to(stops) })
    }

    fn at_parties(&mut self) -> Parse<bool> {
        let start = self.cursor.next;
        if self.cursor.at('{') {
            return Ok(true);
        }
        self.cursor.term(0)?;
        let found = self.cursor.at('|');
        self.cursor.next = start;
        Ok(found)
    }

    fn parties(&mut self) -> Parse<Vec<Party>> {
        let open = self.cursor.here();
        if !self.cursor.eat('{') {
            return Ok(vec![self.party()?]);
        }
        let mut parties = Vec::new();
        while !self.cursor.at('}') && (parties.is_empty() || self.cursor.eat(';')) {
            parties.push(self.party()?);
        }
        self.cursor.close(open, '}')?;
        Ok(parties)
    }

    fn portions(&mut self) -> Parse<Vec<Portion>> {
        let mut portions = Vec::new();
        let open = self.cursor.here();
        let braced = self.cursor.eat('{');
        while self.cursor.peek().is_some() && !self.cursor.at('}') {
            portions.push(self.portion()?);
            if !self.cursor.eat(';') {
                break;
            }
        }
        if braced {
            self.cursor.close(open, '}')?;
        }
        Ok(portions)
    }

    fn portion(&mut self) -> Parse<Portion> {
        let held = self.cursor.word_ahead(0) == "hold";
        if held {
            self.cursor.next += 1;
        }
        let mut count = None;
        if let Some(&Token { kind: Kind::Number(number), .. }) = self.cursor.peek()
            && self.cursor.word_ahead(1) == "*"
        {
            count = Some(number);
            self.cursor.next += 2;
        }
        Ok(Portion { held, count, party: self.party()? })
    }

    pub fn party(&mut self) -> Parse<Party> {
        let start = self.cursor.here();
        let context = self.cursor.term(0)?;
        if !self.cursor.eat('|') {
            return Err(self.cursor.expected("`|`").hint("a party is written `context| term`").into());
        }
        let terms = self.cursor.terms()?;
        Ok(Party { context, terms, span: start.to(self.cursor.previous()) })
    }
}
