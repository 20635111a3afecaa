//! Reading a file. After an error, reading goes on at the next declaration.

use std::sync::Arc;

use super::SAVED_QUERY_SIGN;
use super::parser::{Parse, Parser};
use super::terms::too_deep;
use super::token::{Keyword, Kind, tokens};
use super::tree::{Declaration, Declared, Definition, Entry, FilePath, Group, Node, Parsed, Side};
use crate::base::{ERROR_LIMIT, FileId, NESTING_LIMIT, Span};

/// Reads as much of a file as can be read.
pub fn parse(text: &str, file: FileId) -> Parsed {
    let whole = Span::new(file, 0..text.len());
    match Parser::new(text, whole, tokens(text, file, whole.range())) {
        Ok(parser) => FileParser { parser, parsed: Parsed::default(), open_groups: Vec::new() }.read(),
        Err(error) => Parsed { diagnostics: vec![*error], damaged: vec![whole], ..Parsed::default() },
    }
}

struct FileParser<'a> {
    parser: Parser<'a>,
    parsed: Parsed,
    /// Places among the groups, outermost first.
    open_groups: Vec<usize>,
}

impl FileParser<'_> {
    fn read(mut self) -> Parsed {
        while self.parser.peek().is_some() {
            let first = self.parser.next;
            if let Err(error) = self.next_declaration() {
                let is_hopeless = self.open_groups.len() > NESTING_LIMIT || self.parsed.diagnostics.len() > ERROR_LIMIT;
                let damaged = if is_hopeless { self.parser.skip_all(first) } else { self.parser.skip(first) };
                self.parsed.diagnostics.push(*error);
                self.parsed.damaged.push(damaged);
            }
        }
        for &group in &self.open_groups {
            self.parsed.groups[group].span.end = self.parser.text.len() as u32;
        }
        if !self.open_groups.is_empty() && self.is_sound() {
            self.parsed.diagnostics.push(self.parser.unclosed_group(&self.parsed, self.open_groups[0]));
            self.parsed.damaged.push(self.parser.end);
        }
        let saved = self.parser.comments.iter().filter(|comment| comment.kind == Kind::SavedQuery);
        self.parsed.saved_queries = saved.map(|comment| query_in(comment.span, self.parser.text)).collect();
        self.parsed
    }

    /// Whether there has been no error. The text that is passed over after one may open or close groups.
    fn is_sound(&self) -> bool {
        self.parsed.diagnostics.is_empty()
    }

    fn next_declaration(&mut self) -> Parse<()> {
        if let Some(closer) = self.parser.accept(&Kind::Sign(')')) {
            return self.close_group(closer);
        }
        if !self.parser.is_at_declaration() {
            return Err(self.parser.not_a_declaration());
        }
        let opening = self.parser.advance();
        let group = self.open_groups.last().copied();
        let Some(kind) = self.parser.declared()? else {
            self.open_groups.push(self.parsed.groups.len());
            self.parsed.groups.push(Group { parent: group, span: opening });
            return if self.open_groups.len() > NESTING_LIMIT { Err(too_deep(opening)) } else { Ok(()) };
        };
        self.parser.end_declaration(opening, &kind)?;
        self.parsed.declarations.push(Declaration { group, span: self.parser.since(opening), kind });
        Ok(())
    }

    fn close_group(&mut self, closer: Span) -> Parse<()> {
        match self.open_groups.pop() {
            Some(group) => self.parsed.groups[group].span.end = closer.end,
            None if self.is_sound() => return Err(self.parser.spare_group_closer(&self.parsed, closer)),
            None => {}
        }
        Ok(())
    }
}

/// The text after the sign of a saved query.
fn query_in(comment: Span, text: &str) -> Span {
    let query = text[comment.range()][SAVED_QUERY_SIGN.len()..].trim_start();
    let start = comment.end as usize - query.len();
    Span::new(comment.file, start..start + query.trim_end().len())
}

impl Parser<'_> {
    /// Reads a keyword and what it takes. A group takes nothing here, as its declarations are read like any others.
    fn declared(&mut self) -> Parse<Option<Declared>> {
        let Some(&Kind::Keyword(keyword)) = self.kind() else { return Err(self.expected("a keyword")) };
        let span = self.advance();
        Ok(Some(match keyword {
            Keyword::Group => return Ok(None),
            Keyword::Inherit => Declared::Inherit { path: self.file_path()?, entries: self.entries()? },
            Keyword::InheritAll => Declared::InheritAll { path: self.file_path()?, prefix: self.accept(&Kind::Name) },
            Keyword::Bequeath => Declared::Bequeath(self.entries()?),
            Keyword::BequeathAll => Declared::BequeathAll,
            Keyword::Define | Keyword::DefineAndExport => self.definition(span)?,
            Keyword::Permutation | Keyword::PermutationAndExport => self.permutation_definition(span)?,
        }))
    }

    fn end_declaration(&mut self, opening: Span, declared: &Declared) -> Parse<Span> {
        if self.is_at_term() { Err(self.too_much(opening, declared)) } else { self.close(opening, ')') }
    }

    fn file_path(&mut self) -> Parse<FilePath> {
        match self.kind() {
            Some(Kind::String(text)) => Ok(FilePath { text: text.clone(), span: self.advance() }),
            _ => Err(self.no_path()),
        }
    }

    fn entries(&mut self) -> Parse<Vec<Entry>> {
        let mut entries = Vec::new();
        while self.kind() == Some(&Kind::Name) {
            entries.push(self.entry("a name")?);
        }
        Ok(entries)
    }

    fn entry(&mut self, wanted: &str) -> Parse<Entry> {
        let here = self.expect(&Kind::Name, wanted)?;
        let is_renamed = self.accept(&Kind::Sign('@')).is_some();
        let there = if is_renamed { self.expect(&Kind::Name, "a name after `@`")? } else { here };
        Ok(Entry { here, there })
    }

    /// Reads the name that is defined, and any other that it is exported by.
    fn defined_names(&mut self, keyword: Span) -> Parse<Entry> {
        let names = self.entry("the name to define")?;
        if names.here != names.there && !self.exports(keyword) {
            return Err(self.private_rename(keyword, names));
        }
        Ok(names)
    }

    fn exports(&self, keyword: Span) -> bool {
        self.text_of(keyword).ends_with('*')
    }

    fn defined(&self, keyword: Span, names: Entry, body: Node) -> Declared {
        let export = self.exports(keyword).then_some(names.there);
        Declared::Definition(Arc::new(Definition { keyword, name: names.here, export, body }))
    }

    fn definition(&mut self, keyword: Span) -> Parse<Declared> {
        let names = self.defined_names(keyword)?;
        let body = self.term(&format!("the term that `{}` stands for", self.text_of(names.here)))?;
        Ok(self.defined(keyword, names, body))
    }

    fn permutation_definition(&mut self, keyword: Span) -> Parse<Declared> {
        let opening = self.accept(&Kind::Sign('(')).ok_or_else(|| self.no_left_side())?;
        let names = self.defined_names(keyword)?;
        let left = self.side(opening)?;
        if self.kind() != Some(&Kind::Sign('(')) || self.is_cut_off() {
            return Err(self.no_right_side(names, &left));
        }
        let second_opening = self.advance();
        let right = self.side(second_opening)?;
        let body = Node { kind: self.permutation(names, left, right)?, span: self.since(opening) };
        Ok(self.defined(keyword, names, body))
    }

    fn side(&mut self, opening: Span) -> Parse<Side> {
        self.is_in_permutation = true;
        let items = self.closed_by(opening, ')');
        self.is_in_permutation = false;
        Ok(Side { items: items?, span: self.since(opening) })
    }

    /// Goes on to the declaration after the broken one that starts at the token `first`, and gives what lies between.
    fn skip(&mut self, first: usize) -> Span {
        let mut depth: isize = self.tokens[first..self.next].iter().map(|token| token.nesting()).sum();
        while let Some(token) = self.peek() {
            if self.next > first && (self.is_cut_off() || (self.is_at_declaration() && depth <= 0)) {
                break;
            }
            depth += token.nesting();
            self.next += 1;
        }
        self.since(self.tokens[first].span)
    }

    fn skip_all(&mut self, first: usize) -> Span {
        self.next = self.tokens.len();
        self.since(self.tokens[first].span)
    }
}
