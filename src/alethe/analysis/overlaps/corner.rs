//! The nodes of the overlap graph: rule sides and halting patterns.

use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Halting, Program, SideId, Term, Value};
use crate::base::Span;

/// One party of one side of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct White {
    pub side: SideId,
    /// The party's place in the side.
    pub party: u32,
    /// Whether only a soup can apply the rule.
    pub concurrent: bool,
}

/// A node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Corner {
    /// A rule side.
    White(White),
    /// A halting pattern.
    Black(u32),
}

impl Corner {
    /// The whole term.
    pub fn pattern(self, program: &Program) -> Term<'_> {
        match self {
            Corner::White(white) => program.parties(white.side)[white.party as usize].term.term(),
            Corner::Black(index) => program.halting[index as usize].pattern.term(),
        }
    }

    /// The bytes of the whole term.
    pub(super) fn bytes(self, program: &Program) -> usize {
        match self {
            Corner::White(white) => program.parties(white.side)[white.party as usize].term.bytes(),
            Corner::Black(index) => program.halting[index as usize].pattern.bytes(),
        }
    }

    /// Whether it is a side of a rule that is not marked as ambiguous on purpose.
    pub(super) fn is_unmarked(self, program: &Program) -> bool {
        self.side().is_some_and(|side| !program.rule(side.rule()).chooses)
    }

    /// Whether it is a party that is marked as shared, and so is in no triangle.
    pub(super) fn is_shared(self, program: &Program) -> bool {
        matches!(self, Corner::White(white) if program.kinetics.is_shared(white.side, white.party))
    }

    /// The context. A halting pattern's matches any.
    pub fn context(self, program: &Program) -> Term<'_> {
        match self {
            Corner::White(white) => program.parties(white.side)[white.party as usize].context.term(),
            Corner::Black(_) => Term::leaf(Value::ANYTHING),
        }
    }

    /// Where the pattern is written.
    pub fn span(self, program: &Program) -> Span {
        match self {
            Corner::White(white) => program.parties(white.side)[white.party as usize].span,
            Corner::Black(index) => program.halting[index as usize].span,
        }
    }

    /// The declaration that holds the pattern.
    pub fn declaration(self, program: &Program) -> Span {
        match self {
            Corner::White(white) => program.rule(white.side.rule()).span,
            Corner::Black(index) => program.halting[index as usize].declaration,
        }
    }

    /// The side, for a white node.
    pub fn side(self) -> Option<SideId> {
        if let Corner::White(white) = self { Some(white.side) } else { None }
    }

    /// The halting pattern, for a black node.
    pub fn halting(self, program: &Program) -> Option<&Halting> {
        if let Corner::Black(index) = self { Some(&program.halting[index as usize]) } else { None }
    }

    /// `left side`, `right side` or `halting`.
    pub fn role(self) -> &'static str {
        self.side().map_or("halting", |side| side.direction().pick("left side", "right side"))
    }

    /// Whether some term in some context matches both.
    pub fn joins(self, other: Corner, program: &Program) -> bool {
        overlaps(self.pattern(program), other.pattern(program)) && self.shares_context(other, program)
    }

    pub(super) fn shares_context(self, other: Corner, program: &Program) -> bool {
        overlaps(self.context(program), other.context(program))
    }
}
