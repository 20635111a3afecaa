//! The names of a text, each with what it stands for.

use std::ops::Range;

use crate::alethe::program::Program;
use crate::alethe::syntax::parse;
use crate::alethe::syntax::token::{AtomName, Kind, Token, each_token};
use crate::alethe::syntax::tree::{Declaration, Halves, Head, Parsed, Relation, Statement};
use crate::base::{FileId, Sources, Span};

/// What a name in Alethe stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Referent {
    /// A variable of one rule, halting pattern or query.
    Variable { name: Box<str>, scope: Scope },
    /// A local atom of one declaration.
    Local { name: Box<str>, scope: Scope },
    /// An atom of the whole program.
    Global(Box<str>),
}

/// A declaration or query, by where it is written.
pub(super) type Scope = Span;

/// A name as it is written in Alethe.
pub(super) struct Mention {
    pub span: Span,
    pub referent: Referent,
    /// Whether it is an operator that stands between the sides of a relation, with no backticks.
    pub is_bare_infix: bool,
    /// Whether it is in a rule whose meaning is built in.
    pub is_magic: bool,
}

/// What can be read of one text's names.
#[derive(Default)]
pub(super) struct Mentions {
    /// In no particular order.
    pub all: Vec<Mention>,
    /// How each declaration reads, in order.
    pub outline: Vec<Reading>,
    /// Where the first text is that could not be read.
    pub unreadable: Option<Span>,
}

/// What of a declaration's meaning depends on the spelling and width of the names in it and around it.
#[derive(PartialEq)]
pub(super) struct Reading {
    depth: usize,
    has_infix: bool,
}

/// A stretch of text whose names all have the same scopes around them.
struct Stretch<'a> {
    span: Span,
    variables: Scope,
    relation: Option<&'a Relation>,
    is_magic: bool,
}

struct Reader<'a> {
    text: &'a str,
    /// The open declarations, outermost first.
    scopes: Vec<Scope>,
    found: Mentions,
}

/// The mention that a place touches. Between two, it is the later.
pub(super) fn mention_at(mentions: &[Mention], place: Span) -> Option<&Mention> {
    let touched =
        mentions.iter().filter(|mention| mention.span.file == place.file && mention.span.touches(place.start));
    touched.max_by_key(|mention| mention.span)
}

/// Those of a program and of the library that it imports.
pub(super) fn mentions_in(program: &Program) -> Vec<Mention> {
    program.sources.iter().flat_map(|(file, source)| Mentions::of(&source.text, file).all).collect()
}

impl Referent {
    /// Its name, without any sign or quotes.
    pub(super) fn name(&self) -> &str {
        match self {
            Referent::Variable { name, .. } | Referent::Local { name, .. } | Referent::Global(name) => name,
        }
    }
}

impl Mention {
    /// The name itself, unless that is in quotes.
    pub(super) fn name_span(&self, sources: &Sources) -> Span {
        match sources.text(self.span).strip_suffix(self.referent.name()) {
            Some(signs) => Span { start: self.span.start + signs.len() as u32, ..self.span },
            None => self.span,
        }
    }
}

impl Mentions {
    pub(super) fn of(text: &str, file: FileId) -> Mentions {
        let parsed = parse(text, file);
        let mut reader = Reader { text, scopes: Vec::new(), found: Mentions::default() };
        for statement in &parsed.statements {
            match statement {
                Statement::Import(_) => {}
                Statement::Data(_, span) => reader.declaration(Stretch::alone(*span), &[]),
                Statement::Definition(definition) => reader.definition(definition, None),
            }
        }
        for span in code_in_comments(text, &parsed) {
            reader.words(&Stretch::alone(span));
        }
        let errors = parsed.diagnostics.iter().filter(|found| found.is_error());
        Mentions { unreadable: errors.map(|error| error.span).min(), ..reader.found }
    }
}

/// The saved queries and soups, and the patterns of observables.
fn code_in_comments(text: &str, parsed: &Parsed) -> Vec<Span> {
    let observables = parsed.marks.iter().filter(|mark| &text[mark.word.range()] == "observe").filter_map(|mark| {
        let (name, _) = text[mark.rest.range()].split_once(':')?;
        Some(Span { start: mark.rest.start + name.len() as u32, ..mark.rest })
    });
    parsed.saved_queries.iter().chain(&parsed.saved_soups).copied().chain(observables).collect()
}

impl<'a> Stretch<'a> {
    /// Text whose variables are its own.
    fn alone(span: Span) -> Stretch<'a> {
        Stretch { span, variables: span, relation: None, is_magic: false }
    }
}

impl Reader<'_> {
    /// Reads a declaration, which may stand in the body of the rule with a head.
    fn definition(&mut self, declaration: &Declaration, head: Option<Span>) {
        match declaration {
            Declaration::Halting(_, span) => self.declaration(Stretch::alone(*span), &[]),
            Declaration::HaltingRelation(relation, span) => {
                self.declaration(Stretch { relation: Some(relation), ..Stretch::alone(*span) }, &[]);
            }
            Declaration::Typing(typing) => self.declaration(Stretch::alone(typing.span), &[]),
            Declaration::Rule(rule) => {
                let relation = if let Head::Relation(relation) = &rule.head { Some(relation) } else { None };
                let is_magic = rule.magic.is_some();
                self.declaration(Stretch { relation, is_magic, ..Stretch::alone(rule.span) }, &rule.body);
            }
            Declaration::SubRule(sub_rule) => {
                let relation = if let Halves::Relation(relation) = &sub_rule.halves { Some(relation) } else { None };
                let variables = head.unwrap_or(sub_rule.span);
                self.declaration(Stretch { relation, variables, ..Stretch::alone(sub_rule.span) }, &[]);
            }
        }
    }

    fn declaration(&mut self, stretch: Stretch, body: &[Declaration]) {
        let has_infix = stretch.relation.is_some_and(|relation| relation.infix.is_some());
        self.found.outline.push(Reading { depth: self.scopes.len(), has_infix });
        self.scopes.push(stretch.span);
        self.words(&stretch);
        for inner in body {
            self.definition(inner, Some(stretch.span));
        }
        self.scopes.pop();
    }

    fn words(&mut self, stretch: &Stretch) {
        let tokens: Vec<Token> = each_token(self.text, stretch.span.file, self.code_of(stretch.span)).collect();
        let signs = self.signs_of_soup(&tokens);
        let infixes = self.bare_infixes(stretch, &tokens);
        for Token { kind, span, .. } in tokens.into_iter().filter(|token| !signs.contains(&token.span)) {
            let referent = match kind {
                Kind::Variable => Referent::Variable { name: self.text[span.range()].into(), scope: stretch.variables },
                Kind::Atom(atom) | Kind::Operator(atom) => self.atom(atom, stretch),
                _ => continue,
            };
            let is_bare_infix = infixes.contains(&span);
            self.found.all.push(Mention { span, referent, is_bare_infix, is_magic: stretch.is_magic });
        }
    }

    fn is_in_comment(&self) -> bool {
        self.scopes.is_empty()
    }

    /// The bytes of a span, less the `>` or `<` that starts a query and would read as an operator.
    fn code_of(&self, span: Span) -> Range<usize> {
        let has_sign = self.is_in_comment() && self.text[span.range()].starts_with(['>', '<']);
        span.start as usize + usize::from(has_sign)..span.end as usize
    }

    /// The `hold` and the `*` that may start each portion of a soup or an observable, and are no names there.
    fn signs_of_soup(&self, tokens: &[Token]) -> Vec<Span> {
        let is_word = |token: &Token, word: &str| &self.text[token.span.range()] == word;
        let mut signs = Vec::new();
        for portion in
            tokens.split(|token| matches!(token.kind, Kind::Sign(';' | ':'))).filter(|_| self.is_in_comment())
        {
            let Some(bar) = portion.iter().position(|token| token.kind == Kind::Sign('|')) else { continue };
            let mut lead = &portion[..bar];
            if let Some(hold) = lead.first().filter(|first| is_word(first, "hold")) {
                signs.push(hold.span);
                lead = &lead[1..];
            }
            if let [Token { kind: Kind::Number(_) | Kind::Variable, .. }, times, ..] = lead
                && is_word(times, "*")
            {
                signs.push(times.span);
            }
        }
        signs
    }

    /// The operators that stand infix: one in a relation or a query, and one in each part of an isotype.
    fn bare_infixes(&self, stretch: &Stretch, tokens: &[Token]) -> Vec<Span> {
        let is_colons = |token: &Token| matches!(token.kind, Kind::Colons(_));
        let has_infix = stretch.relation.is_some_and(|relation| relation.infix.is_some());
        if has_infix || self.is_in_comment() || tokens.first().is_some_and(is_colons) {
            tokens.split(is_colons).filter_map(bare_infix).collect()
        } else {
            Vec::new()
        }
    }

    fn atom(&self, AtomName { name, scopes_out }: AtomName, stretch: &Stretch) -> Referent {
        let Some(out) = scopes_out else { return Referent::Global(name) };
        let scope = self.scopes.iter().rev().nth(out as usize);
        Referent::Local { name, scope: *scope.unwrap_or(&stretch.span) }
    }
}

/// The operator that is in no brackets, unless the tokens are a relation by other means, or no relation.
fn bare_infix(tokens: &[Token]) -> Option<Span> {
    let mut depth = 0;
    let mut found = None;
    for token in tokens {
        match token.kind {
            Kind::Sign('(' | '[' | '{') => depth += 1,
            Kind::Sign(')' | ']' | '}') => depth -= 1,
            Kind::Sign('=' | '|' | '`') if depth == 0 => return None,
            Kind::Operator(_) if depth == 0 => found = Some(token.span),
            _ => {}
        }
    }
    found
}
