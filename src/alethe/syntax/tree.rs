//! A program as it is written.

use std::sync::Arc;

use super::comments::Comment;
use super::token::AtomName;
use super::typing::Typing;
use crate::base::{Diagnostic, Source, Span};

/// What could be read of a text, and what could not.
#[derive(Debug)]
pub struct Parsed {
    pub source: Arc<Source>,
    pub statements: Vec<Statement>,
    pub comments: Vec<Comment>,
    /// The syntax errors. What has one is left out of the statements.
    pub diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    /// The statement that a place is in, or comes after.
    pub fn statement_at(&self, place: Span) -> Option<&Statement> {
        let after = self.statements.partition_point(|statement| statement.span().start <= place.start);
        self.statements[..after].last()
    }

    /// The declaration that starts at a place.
    pub fn declaration_at(&self, place: Span) -> Option<&Declaration> {
        let Statement::Definition(outermost) = self.statement_at(place)? else { return None };
        let mut declaration = outermost;
        while declaration.span().start != place.start {
            let body = declaration.body();
            declaration = body[..body.partition_point(|inner| inner.span().start <= place.start)].last()?;
        }
        Some(declaration)
    }
}

impl Statement {
    /// Where it stands, without any body. For an import that is the path.
    pub fn span(&self) -> Span {
        match self {
            Statement::Import(path) => path.span,
            Statement::Data(_, span) => *span,
            Statement::Definition(declaration) => declaration.span(),
        }
    }
}

impl Declaration {
    /// Where it stands, without any body.
    pub fn span(&self) -> Span {
        match self {
            Declaration::Halting(_, span) | Declaration::HaltingRelation(_, span) => *span,
            Declaration::Rule(rule) => rule.span,
            Declaration::SubRule(sub_rule) => sub_rule.span,
            Declaration::Typing(typing) => typing.span,
        }
    }

    pub fn body(&self) -> &[Declaration] {
        match self {
            Declaration::Rule(rule) => &rule.body,
            _ => &[],
        }
    }

    /// The relation of terms that it is written as, if it is one.
    pub fn relation(&self) -> Option<&Relation> {
        match self {
            Declaration::HaltingRelation(relation, _)
            | Declaration::Rule(Rule { head: Head::Relation(relation), .. })
            | Declaration::SubRule(SubRule { halves: Halves::Relation(relation), .. }) => Some(relation),
            _ => None,
        }
    }
}

/// One top-level item of a file.
#[derive(Debug)]
pub enum Statement {
    /// `import "path";`
    Import(Quoted),
    /// `data t…;`
    Data(Terms, Span),
    /// A definition, perhaps after `magic "name"`.
    Definition(Declaration),
}

/// The string after a keyword.
#[derive(Debug)]
pub struct Quoted {
    /// Its characters.
    pub text: Box<str>,
    /// Where it stands, with its quotes.
    pub span: Span,
}

/// A definition, or a sub-rule in a definition's body.
#[derive(Debug)]
pub enum Declaration {
    /// `! t…;`
    Halting(Terms, Span),
    /// `! relation;`
    HaltingRelation(Relation, Span),
    /// A head with `;` or a body.
    Rule(Rule),
    /// A declaration that ends in full stops.
    SubRule(SubRule),
    /// A declaration that starts with `::`.
    Typing(Box<Typing>),
}

/// A head and its body.
#[derive(Debug)]
pub struct Rule {
    /// The two sides.
    pub head: Head,
    /// From the first token to the `;` or `:`.
    pub span: Span,
    pub body: Vec<Declaration>,
    /// The name after `magic`.
    pub magic: Option<Quoted>,
    /// Whether part of its body could not be read.
    pub incomplete: bool,
}

/// The two sides of a rule.
#[derive(Debug)]
pub enum Head {
    /// Terms with no written context.
    Relation(Relation),
    /// `parties = parties`
    Parties([Vec<Party>; 2]),
}

/// A step that a rule takes on its way from one side to the other.
#[derive(Debug)]
pub struct SubRule {
    pub halves: Halves,
    /// Whether `!` stands before it.
    pub declares_halting: bool,
    /// The number of its full stops.
    pub cost: u32,
    /// The full stops.
    pub stops: Span,
    /// The whole declaration.
    pub span: Span,
}

/// The halves of a [`SubRule`].
#[derive(Debug)]
pub enum Halves {
    /// Two halves in one fresh context.
    Relation(Relation),
    /// One half for each party.
    Parties(Vec<Party>),
}

/// `left = right`, or ``left `infix` right``.
#[derive(Debug)]
pub struct Relation {
    /// The terms on each side, without the infix.
    pub sides: [Terms; 2],
    /// The infix, if the relation has no `=`.
    pub infix: Option<Infix>,
}

/// What stands between the sides of a relation.
#[derive(Debug)]
pub struct Infix {
    /// Its place takes in any backticks. Several terms in them make one composite.
    pub term: Term,
    /// The place of the term itself, if it is alone.
    pub inner: Span,
    /// Whether it is an operator with no backticks.
    pub is_bare: bool,
}

impl Relation {
    /// Where a side stands, with the infix that is part of it.
    pub fn side_span(&self, side: usize) -> Span {
        let terms = &self.sides[side];
        match &self.infix {
            Some(infix) if terms.items.is_empty() => infix.term.span,
            Some(infix) => terms.span.to(infix.term.span),
            None => terms.span,
        }
    }
}

/// `context| t…`
#[derive(Debug)]
pub struct Party {
    /// The context, unless it is left out.
    pub context: Option<Term>,
    /// The whole term.
    pub terms: Terms,
    pub span: Span,
}

/// A whole term, written without its outer parentheses.
#[derive(Debug)]
pub struct Terms {
    pub items: Vec<Term>,
    /// Where they stand, or would stand.
    pub span: Span,
}

/// A term as it is written.
#[derive(Debug)]
pub struct Term {
    pub kind: TermKind,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of [`Term`].
#[derive(Debug)]
pub enum TermKind {
    /// An atom or operator.
    Atom(AtomName),
    Variable(Box<str>),
    Number(u64),
    String(Box<str>),
    /// `[a b . tail]`
    List(Vec<Term>, Option<Box<Term>>),
    /// `(t…)`
    Composite(Vec<Term>),
    /// `_`, which is another way to write `()`.
    Blank,
}

/// Something to run.
#[derive(Debug)]
pub enum Query {
    /// `| t…`
    Term(Terms),
    /// `> relation`
    Forward(Relation),
    /// `< relation`
    Backward(Relation),
}

/// `hold 900 * context| t…`, of which `hold` and the count may be left out.
#[derive(Debug)]
pub struct Portion {
    /// Whether `hold` stands before it.
    pub held: bool,
    /// How many.
    pub count: Option<u64>,
    pub party: Party,
}
