//! The pretty-printer: a tree to source that parses to the same tree.
//!
//! A local atom keeps the `@` or the tildes that say whose it is, so two of one name stay apart. Spacing is made
//! regular, numbers become decimal, and an atom gets `#` or quotes only where it would be misread without them.

use std::fmt::{self, Display, Formatter};
use std::iter::Peekable;

use super::comments::Comment;
use super::token::{AtomName, Kind, each_token, is_name_character, reads_as_atom};
use super::tree::{
    Declaration, Halves, Head, Infix, Parsed, Party, Relation, Rule, Statement, SubRule, Term, TermKind, Terms,
};
use super::typing::{Totality, Type, TypeRelation, Typing, TypingKind};
use crate::base::{FileId, Span, escape};

const INDENT: &str = "    ";

/// A whole file, with its comments. Those inside a declaration come to stand after it.
impl Display for Parsed {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        let comments = self.comments.iter().peekable();
        let mut printer = Printer { out: String::new(), text: &self.source.text, comments };
        for statement in &self.statements {
            printer.statement(statement);
        }
        printer.comments_before(u32::MAX, 0);
        writeln!(formatter, "{}", printer.out)
    }
}

struct Printer<'a> {
    /// Its last line is left open, for a comment that may follow on it.
    out: String,
    text: &'a str,
    comments: Peekable<std::slice::Iter<'a, Comment>>,
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        if !self.out.is_empty() {
            self.out.push('\n');
        }
        self.out.push_str(&INDENT.repeat(depth));
        self.out.push_str(line);
    }

    fn comments_before(&mut self, offset: u32, depth: usize) {
        let mut has_comment = false;
        while let Some(comment) = self.comments.next_if(|comment| comment.span.start < offset) {
            let words = &self.text[comment.span.range()];
            if comment.starts_line || has_comment || self.out.is_empty() {
                self.line(depth, words);
            } else {
                self.out.extend(["  ", words]);
            }
            has_comment = true;
            let next = self.comments.peek().filter(|next| next.span.start < offset);
            let stands_apart = comment.starts_line && comment.above.is_none();
            if stands_apart && next.map_or(offset < u32::MAX, |next| next.above.is_some()) {
                self.out.push('\n');
            }
        }
    }

    fn heading(&mut self, span: Span, depth: usize, heading: &str, ending: &str) {
        self.comments_before(span.start, depth);
        self.line(depth, heading);
        self.out.push_str(ending);
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Definition(declaration) => self.declaration(declaration, 0),
            _ => self.heading(statement.span(), 0, &statement.heading(), ";"),
        }
    }

    fn declaration(&mut self, declaration: &Declaration, depth: usize) {
        let ending = match declaration {
            Declaration::SubRule(sub_rule) => ".".repeat(sub_rule.cost as usize),
            Declaration::Rule(rule) if !rule.body.is_empty() => ":".into(),
            Declaration::Typing(typing) => ending_of_typing(typing),
            _ => ";".into(),
        };
        self.heading(declaration.span(), depth, &declaration.heading(), &ending);
        for inner in declaration.body() {
            self.declaration(inner, depth + 1);
        }
    }
}

impl Statement {
    /// All of it but its ending and its body, on one line.
    pub fn heading(&self) -> String {
        match self {
            Statement::Import(path) => format!("import {}", escape::quoted(&path.text)),
            Statement::Data(terms, _) => spaced(["data".into(), row(&terms.items)]),
            Statement::Definition(declaration) => declaration.heading(),
        }
    }
}

impl Declaration {
    /// All of it but its ending and its body, on one line.
    pub fn heading(&self) -> String {
        match self {
            Declaration::Halting(terms, _) => spaced(["!".into(), halting(terms)]),
            Declaration::HaltingRelation(written, _) => format!("! {}", relation(written)),
            Declaration::Rule(written) => rule(written),
            Declaration::SubRule(written) => sub_rule(written),
            Declaration::Typing(written) => typing(written),
        }
    }
}

fn rule(rule: &Rule) -> String {
    let head = match &rule.head {
        Head::Relation(written) => relation(written),
        Head::Parties([left, right]) => format!("{} = {}", parties(left), parties(right)),
    };
    match &rule.magic {
        Some(meaning) => format!("magic {} {head}", escape::quoted(&meaning.text)),
        None => head,
    }
}

fn sub_rule(sub_rule: &SubRule) -> String {
    match &sub_rule.halves {
        Halves::Relation(written) if sub_rule.declares_halting => format!("! {}", relation(written)),
        Halves::Relation(written) => relation(written),
        Halves::Parties(written) => parties(written),
    }
}

fn relation(relation: &Relation) -> String {
    let sides = relation.sides.each_ref().map(|side| side.items.iter().map(term).collect());
    divided(sides, relation.infix.as_ref().map(infix))
}

fn infix(infix: &Infix) -> String {
    match &infix.term.kind {
        _ if infix.is_bare => term(&infix.term),
        TermKind::Composite(items) if items.len() > 1 => format!("`{}`", row(items)),
        _ => format!("`{}`", term(&infix.term)),
    }
}

/// The words of two sides around an infix, or around `=`.
fn divided(sides: [Vec<String>; 2], infix: Option<String>) -> String {
    let [left, right] = match infix {
        Some(_) => sides.map(|side| spaced(side.into_iter().map(as_plain_atom))),
        None => sides.map(spaced),
    };
    spaced([left, infix.unwrap_or("=".into()), right])
}

/// After `!`, one operator between other items would make a relation.
fn halting(terms: &Terms) -> String {
    let words: Vec<String> = terms.items.iter().map(term).collect();
    let operators: Vec<usize> = (0..words.len()).filter(|&place| is_operator(&words[place])).collect();
    match operators[..] {
        [only] if only != 0 && only + 1 != words.len() => spaced(words.into_iter().map(as_plain_atom)),
        _ => spaced(words),
    }
}

fn as_plain_atom(word: String) -> String {
    if is_operator(&word) { format!("#{word}") } else { word }
}

fn is_operator(word: &str) -> bool {
    let first = each_token(word, FileId::default(), 0..word.len()).next();
    first.is_some_and(|token| matches!(token.kind, Kind::Operator(_)))
}

fn parties(parties: &[Party]) -> String {
    let party = |party: &Party| {
        let context = party.context.as_ref().map(term).unwrap_or_default();
        spaced([context + "|", row(&party.terms.items)])
    };
    match parties {
        [only] => party(only),
        _ => braced(&parties.iter().map(party).collect::<Vec<_>>().join("; ")),
    }
}

/// `{-` would open a comment.
fn braced(inside: &str) -> String {
    if inside.starts_with('-') { format!("{{ {inside} }}") } else { format!("{{{inside}}}") }
}

fn term(written: &Term) -> String {
    match &written.kind {
        TermKind::Atom(AtomName { name, scopes_out }) => {
            let mut word = String::new();
            write_atom(&mut word, name, *scopes_out);
            word
        }
        TermKind::Variable(name) => name.to_string(),
        TermKind::Number(number) => number.to_string(),
        TermKind::String(text) => escape::quoted(text),
        TermKind::List(items, tail) => list(row(items), tail.as_deref().map(term)),
        TermKind::Composite(items) => format!("({})", row(items)),
        TermKind::Blank => "_".into(),
    }
}

fn row(items: &[Term]) -> String {
    spaced(items.iter().map(term))
}

fn list(items: String, tail: Option<String>) -> String {
    format!("[{}]", spaced([items, tail.map(|tail| format!(". {tail}")).unwrap_or_default()]))
}

fn spaced(words: impl IntoIterator<Item = String>) -> String {
    words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Appends an atom as it must be written. `scopes_out` is as in [`AtomName`].
pub fn write_atom(out: &mut String, name: &str, scopes_out: Option<u32>) {
    let is_bare = match scopes_out {
        None => reads_as_atom(name),
        Some(_) => name.chars().all(is_name_character),
    };
    match scopes_out {
        None if is_bare => {}
        None => out.push('#'),
        Some(0) => out.push('@'),
        Some(tildes) => out.extend((0..tildes).map(|_| '~')),
    }
    match is_bare {
        true => out.push_str(name),
        false => out.push_str(&escape::quoted(name)),
    }
}

fn typing(typing: &Typing) -> String {
    match &typing.kind {
        TypingKind::Isotype { totality: Totality { forward, backward }, relation, .. } => {
            let backward = if *backward { "<" } else { "" };
            let forward = if *forward { ">" } else { "" };
            format!("::{backward}{forward} {}", type_relation(relation))
        }
        TypingKind::NamedType { name, parameters, alternatives } => {
            spaced([":: data".into(), term(name), row(parameters), "=".into(), union(alternatives)])
        }
    }
}

fn ending_of_typing(typing: &Typing) -> String {
    match &typing.kind {
        TypingKind::Isotype { conditions, .. } if !conditions.is_empty() => {
            let conditions = conditions.iter().map(|condition| format!(":: {}.", type_relation(condition)));
            format!(": {}", spaced(conditions))
        }
        _ => ";".into(),
    }
}

fn type_relation(relation: &TypeRelation) -> String {
    let infix = relation.infix.as_ref().map(|infix| match infix {
        _ if relation.has_bare_infix => one_type(infix),
        Type::Composite(items) if items.len() > 1 => format!("`{}`", types(items)),
        _ => format!("`{}`", one_type(infix)),
    });
    divided(relation.sides.each_ref().map(|side| side.iter().map(one_type).collect()), infix)
}

fn one_type(written: &Type) -> String {
    match written {
        Type::Word(word) => term(word),
        Type::Composite(items) => format!("({})", types(items)),
        Type::List(items, tail) => list(types(items), tail.as_deref().map(one_type)),
        Type::Union(alternatives) => braced(&union(alternatives)),
    }
}

fn types(items: &[Type]) -> String {
    spaced(items.iter().map(one_type))
}

fn union(alternatives: &[Type]) -> String {
    alternatives.iter().map(one_type).collect::<Vec<_>>().join(" | ")
}
