//! A Σ file as it is written. Names are spans, so their text is read from the source.

use std::sync::Arc;

use crate::base::{Diagnostic, Span};

/// What could be read of a file.
#[derive(Debug, Default)]
pub struct Parsed {
    /// Every declaration but the groups, in order, whichever group it stands in.
    pub declarations: Vec<Declaration>,
    /// The groups, in the order in which they open.
    pub groups: Vec<Group>,
    /// The text of each saved query.
    pub saved_queries: Vec<Span>,
    /// The text that was passed over after each error.
    pub damaged: Vec<Span>,
    /// The errors.
    pub diagnostics: Vec<Diagnostic>,
}

/// A `grp`.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    /// The place among the groups of the one that it stands in.
    pub parent: Option<usize>,
    /// From its opening bracket to its closing one.
    pub span: Span,
}

/// A declaration other than a group.
#[derive(Debug)]
pub struct Declaration {
    /// The place among the groups of the one that it stands in.
    pub group: Option<usize>,
    /// From its opening bracket to its closing one.
    pub span: Span,
    pub kind: Declared,
}

/// The kinds of [`Declaration`].
#[derive(Debug)]
pub enum Declared {
    /// `def`, `def*`, `perm` or `perm*`.
    Definition(Arc<Definition>),
    /// `inh`
    Inherit {
        path: FilePath,
        /// Each name here, and its name there.
        entries: Vec<Entry>,
    },
    /// `inh*`
    InheritAll {
        path: FilePath,
        /// What its names start with here.
        prefix: Option<Span>,
    },
    /// `beq`: each name here, and its name outside.
    Bequeath(Vec<Entry>),
    /// `beq*`
    BequeathAll,
}

/// The string that names an inherited file.
#[derive(Debug)]
pub struct FilePath {
    /// Its characters.
    pub text: Box<str>,
    /// Where it stands, with its quotes.
    pub span: Span,
}

/// `here@there`. A name that stands alone is both.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The name in the scope of the declaration.
    pub here: Span,
    /// The name in the other scope.
    pub there: Span,
}

/// A name and what it stands for.
#[derive(Debug)]
pub struct Definition {
    pub keyword: Span,
    pub name: Span,
    /// The name that it is exported by, if its keyword has a star.
    pub export: Option<Span>,
    /// The term.
    pub body: Node,
}

/// A term as it is written.
#[derive(Debug)]
pub struct Node {
    pub kind: NodeKind,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of [`Node`].
#[derive(Debug)]
pub enum NodeKind {
    /// A bare name.
    Name,
    /// A backtick and a name.
    Reference,
    /// The self variable, at the start or the end of a permutation.
    SelfVariable,
    /// A number.
    Numeral(u32),
    /// `(a b)`, or `#`.
    Sequence(Vec<Node>),
    /// `{a b}`
    Data(Vec<Node>),
    /// `[a b . t]`
    List {
        /// What stands before the dot.
        items: Vec<Node>,
        /// What stands after it.
        tail: Option<Box<Node>>,
    },
    /// `<p l… : r… p>`, or the two sides of a `perm`.
    Permutation(Box<Literal>),
}

/// A permutation as it is written.
#[derive(Debug)]
pub struct Literal {
    /// The name of its self variable.
    pub name: Span,
    /// The left side, then the right.
    pub sides: [Side; 2],
}

/// One side of a [`Literal`].
#[derive(Debug)]
pub struct Side {
    /// Its terms, with the self variable.
    pub items: Vec<Node>,
    /// Where it stands.
    pub span: Span,
}

/// `SIGN @PATH TERM = EXPECTED`
#[derive(Debug)]
pub struct Query {
    /// `>`, `<` or `|`.
    pub sign: Option<char>,
    /// The part of the term to run.
    pub path: Option<ItemPath>,
    pub term: Node,
    /// What it should become.
    pub expected: Option<Node>,
}

/// `@2.3`
#[derive(Debug)]
pub struct ItemPath {
    /// The numbers, which count from 1.
    pub items: Vec<usize>,
    /// Where it stands.
    pub span: Span,
}

impl Node {
    /// Where its name stands, without any backtick.
    pub fn name(&self, text: &str) -> Span {
        let has_backtick = text.as_bytes().get(self.span.start as usize) == Some(&b'`');
        Span { start: self.span.start + u32::from(has_backtick), ..self.span }
    }

    /// Whether it is a sequence once its sugar is gone.
    pub fn is_sequence(&self) -> bool {
        matches!(self.kind, NodeKind::Numeral(_) | NodeKind::Sequence(_) | NodeKind::Data(_) | NodeKind::List { .. })
    }

    /// The terms that are written directly inside it, unless it is a permutation.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Node> {
        let items = match &self.kind {
            NodeKind::Sequence(items) | NodeKind::Data(items) | NodeKind::List { items, .. } => &items[..],
            _ => &[],
        };
        let tail = if let NodeKind::List { tail, .. } = &self.kind { tail.as_deref() } else { None };
        items.iter().chain(tail)
    }

    /// Itself and every term within it, in the order of the text, but not the insides of permutations.
    pub fn parts(&self) -> impl Iterator<Item = &Node> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(node.children().rev());
            Some(node)
        })
    }
}

impl Side {
    /// Every term within it, in the order of the text, but not the insides of other permutations.
    pub fn parts(&self) -> impl Iterator<Item = &Node> {
        self.items.iter().flat_map(Node::parts)
    }
}
