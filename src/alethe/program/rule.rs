//! Rules and halting patterns, with all sugar gone.

use std::ops::Range;

use super::{Magic, Name, Pattern};
use crate::base::{Direction, Span};

/// A rule: two sides, and the sub-rules that lead from one to the other.
#[derive(Debug)]
pub struct Rule {
    /// The head.
    pub span: Span,
    /// The head and the body.
    pub extent: Span,
    /// The parties of the left side and of the right.
    pub sides: [Vec<Party>; 2],
    /// The sub-rules, in source order.
    pub sub_rules: Vec<SubRule>,
    /// The halves of all the sub-rules, in source order.
    pub halves: Vec<Half>,
    /// The variables, by slot. A context that sugar supplies has a name that starts with `·`.
    pub variables: Vec<Name>,
    /// The built-in meaning, if it has one.
    pub magic: Option<Magic>,
    /// Whether an error has been reported that makes its route meaningless.
    pub broken: bool,
    /// Whether it needs a soup: it has several parties, or it looks at a context.
    pub concurrent: bool,
    /// Whether it is marked as ambiguous on purpose.
    pub chooses: bool,
    /// Whether it is marked as having inputs with no answer on purpose.
    pub is_partial: bool,
    /// Whether its head is written with an infix, which makes both its sides halting.
    pub is_infix: bool,
    /// The rule whose body holds it.
    pub parent: Option<RuleId>,
    /// Whether its body holds rules or halting patterns.
    pub has_definitions: bool,
}

/// A term in a context.
#[derive(Clone, Debug)]
pub struct Party {
    pub context: Pattern,
    /// The whole term.
    pub term: Pattern,
    /// Where it is written.
    pub span: Span,
}

/// One declaration that ends in full stops.
#[derive(Debug)]
pub struct SubRule {
    /// The whole declaration.
    pub span: Span,
    /// Its full stops.
    pub stops: Span,
    /// Their number.
    pub cost: u32,
    /// Its places in [`Rule::halves`].
    pub halves: Range<usize>,
}

/// One side of a sub-rule: a sub-term to spawn or collect.
#[derive(Debug)]
pub struct Half {
    /// The sub-term and its context.
    pub party: Party,
    /// Its sub-rule's place in [`Rule::sub_rules`].
    pub sub_rule: usize,
    /// The way its sub-rule runs when this half is spawned.
    pub direction: Direction,
}

/// A form in which a computation may start or end.
#[derive(Debug)]
pub struct Halting {
    /// The whole term.
    pub pattern: Pattern,
    /// Where it is written.
    pub span: Span,
    pub declaration: Span,
    pub origin: HaltingOrigin,
}

/// What makes a pattern halting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HaltingOrigin {
    /// A `data` statement.
    Data,
    /// The same, for the `(Dup value)` that lets such a value be copied.
    CopyOfData,
    /// A `!` declaration of its own, so it is meant as an end of runs.
    Declared,
    /// The head of an infix rule.
    Head(RuleId),
    /// A `!` before a sub-rule.
    SubRule,
}

/// Names a rule of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RuleId(pub u32);

/// Names a side of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SideId(pub u32);

impl Halting {
    /// Whether a `data` statement declares it.
    pub fn is_data(&self) -> bool {
        matches!(self.origin, HaltingOrigin::Data | HaltingOrigin::CopyOfData)
    }
}

impl RuleId {
    /// The built-in `Dup`.
    pub const DUP: RuleId = RuleId(0);

    /// The side at which the rule starts when it runs in a direction.
    pub fn start(self, direction: Direction) -> SideId {
        SideId(self.0 * 2 + direction.pick(0, 1))
    }

    /// The left side and the right.
    pub fn sides(self) -> [SideId; 2] {
        [self.start(Direction::Forward), self.start(Direction::Backward)]
    }
}

impl SideId {
    #[inline]
    pub fn rule(self) -> RuleId {
        RuleId(self.0 / 2)
    }

    /// The rule's other side.
    #[inline]
    pub fn other(self) -> SideId {
        SideId(self.0 ^ 1)
    }

    /// 0 for the left side and 1 for the right.
    pub fn index(self) -> usize {
        self.0 as usize & 1
    }

    /// The way the rule runs when this side is matched.
    pub fn direction(self) -> Direction {
        if self.index() == 0 { Direction::Forward } else { Direction::Backward }
    }
}

impl Party {
    /// The slots of the context's variables, then of the term's.
    pub fn slots(&self) -> impl Iterator<Item = usize> {
        self.context.term().variables().chain(self.term.term().variables()).map(|variable| variable.slot)
    }

    /// The composite of the context and the term, which is how a soup holds a party.
    pub fn paired(&self) -> Pattern {
        Pattern::build(|heap| {
            let items = [&self.context, &self.term].map(|part| heap.import(part.term()));
            heap.composite(&items)
        })
    }

    /// The slot of the context, if it is a variable.
    pub fn context_slot(&self) -> Option<usize> {
        self.context.term().value.as_variable().map(|variable| variable.slot)
    }
}

impl Rule {
    /// Whether a slot is a context that sugar supplied, which the programmer never sees.
    pub fn is_implicit(&self, slot: usize) -> bool {
        self.variables[slot].text().starts_with('·')
    }

    /// The parties of both sides, then of the halves.
    pub fn all_parties(&self) -> impl Iterator<Item = &Party> {
        self.sides.iter().flatten().chain(self.halves.iter().map(|half| &half.party))
    }

    /// Whether the rule is more than one party staying where it is, with sub-terms that nothing else can reach.
    pub(super) fn needs_soup(&self) -> bool {
        let ([left], [right]) = (&self.sides[0][..], &self.sides[1][..]) else { return true };
        let Some(place) = left.context_slot().filter(|&slot| right.context_slot() == Some(slot)) else { return true };
        let mut is_context = vec![false; self.variables.len()];
        is_context[place] = true;
        for half in &self.halves {
            match half.party.context_slot() {
                Some(slot) if slot != place => is_context[slot] = true,
                _ => return true,
            }
        }
        self.all_parties().flat_map(|party| party.term.term().variables()).any(|variable| is_context[variable.slot])
    }
}
