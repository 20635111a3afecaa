//! A checked program, as the machine runs it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::template::Template;
use super::{Limit, compile};
use crate::alethe::analysis::Analysis;
use crate::alethe::analysis::overlaps::White;
use crate::alethe::program::{Magic, Program, Rule, RuleId, SideId, Term, Value};
use crate::base::Direction;

/// A program that has passed its checks.
pub struct Executable {
    /// The definitions.
    pub program: Arc<Program>,
    /// Their overlaps and routes.
    pub analysis: Arc<Analysis>,
    /// By the side that each starts from. A rule is compiled when a run first reaches it.
    procedures: Vec<OnceLock<Procedure>>,
    /// Whether a rule holds a number of half the limit or more.
    pub(super) has_huge_number: bool,
    /// The least number that a rule side matches. From there on, each successor of a numeral has to be run.
    pub(super) least_live_number: Option<u64>,
    /// The bytes that such numerals take in the rules compiled so far.
    unfolded: AtomicUsize,
    /// Whether any rule is ambiguous on purpose.
    pub has_choices: bool,
}

/// A rule in one direction, or the building of a query.
#[derive(Debug)]
pub struct Procedure {
    /// What it does, in order.
    pub instructions: Vec<Instruction>,
    /// How many slots its frame has: the rule's variables, then places for finished composites.
    pub slots: usize,
}

/// An operation, and the part of the rule that it comes from.
#[derive(Debug)]
pub struct Instruction {
    /// What it does.
    pub operation: Operation,
    /// The half that it serves, or `None` for a side of the head.
    pub half: Option<usize>,
    /// How many of its slots a frame keeps while it waits here for a term. The rest hold nothing, and go to the frame
    /// above, which makes a deep recursion several times smaller.
    pub kept: usize,
}

/// What a frame inside a rule does next.
#[derive(Debug)]
pub enum Operation {
    /// Takes the term apart into bindings.
    Match(Template),
    /// Adds or drops a magic rule's extra value. This is no step of its own.
    Apply {
        /// The rule's meaning.
        magic: Magic,
        /// Whether the value is added.
        adds: bool,
    },
    /// Builds a nested composite. Plain data goes straight to its slot, with no step; anything else is spawned.
    Launch(Template, usize),
    /// Puts the finished term of the `Launch` before it in a slot.
    Land(usize),
    /// Builds a half's term, as a new frame.
    Spawn(Template),
    /// Takes the finished term apart into bindings.
    Collect(Template),
    /// Puts the finished term in its context's slot, to be collected later.
    Hold(usize),
    /// Collects the term that is held in a slot.
    Resume(Template, usize),
    /// Builds the other side, which ends the frame's stay in the rule.
    Build(Template),
    /// Builds a party that a reaction gives to the soup, and keeps it in a slot. This is no step of its own.
    Release(Template, usize),
    /// Stands before something that cannot be built within a limit.
    Refuse(Limit),
}

impl Executable {
    /// Readies a program that has no errors. [`crate::alethe::driver`] is the way to here.
    pub fn new(program: Arc<Program>, analysis: Arc<Analysis>) -> Executable {
        Executable {
            procedures: (0..2 * program.rules.len()).map(|_| OnceLock::new()).collect(),
            has_huge_number: program.rules.iter().any(holds_huge_number),
            least_live_number: compile::least_live_number(&program, &analysis),
            unfolded: AtomicUsize::new(0),
            has_choices: program.rules.iter().any(|rule| rule.chooses),
            program,
            analysis,
        }
    }

    /// What a rule does once this side is matched.
    #[inline]
    pub fn procedure(&self, side: SideId) -> &Procedure {
        self.procedures[side.0 as usize].get_or_init(|| compile::rule(self, side))
    }

    /// The same, if it has been compiled.
    #[inline]
    pub(super) fn compiled(&self, side: SideId) -> Option<&Procedure> {
        self.procedures[side.0 as usize].get()
    }

    /// The bytes that unfolded numerals take in the rules compiled so far.
    pub(super) fn unfolded(&self) -> usize {
        self.unfolded.load(Ordering::Relaxed)
    }

    /// Adds to [`Executable::unfolded`].
    pub(super) fn count_unfolded(&self, bytes: usize) {
        self.unfolded.fetch_add(bytes, Ordering::Relaxed);
    }

    /// Whether a term matches a halting pattern.
    #[inline]
    pub fn is_halting(&self, term: Term) -> bool {
        self.analysis.overlaps.halting.first_match(term).is_some() || term.is_dup_of_hole()
    }

    /// Visits the sides that match a term, leaving out those that need a soup.
    #[inline]
    pub fn sides<B>(&self, term: Term, mut visit: impl FnMut(SideId) -> ControlFlow<B>) -> Option<B> {
        let visit = |white: White| {
            if white.concurrent { ControlFlow::Continue(()) } else { visit(white.side) }
        };
        self.analysis.overlaps.sides.matching(term, visit).break_value()
    }

    /// Whether a rule is the library's, or `Dup`.
    pub(super) fn is_built_in(&self, rule: RuleId) -> bool {
        self.program.is_built_in(self.program.rule(rule).span)
    }

    /// Whether a side's rule is ambiguous on purpose.
    #[inline]
    pub fn chooses(&self, side: SideId) -> bool {
        self.has_choices && self.program.rule(side.rule()).chooses
    }

    /// A side that matches a term, other than `except` and those that would have left a note.
    #[inline]
    pub fn side_other_than(&self, term: Term, except: Option<SideId>) -> Option<SideId> {
        self.sides(term, |side| {
            if Some(side) == except || self.chooses(side) {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(side)
            }
        })
    }
}

fn holds_huge_number(rule: &Rule) -> bool {
    let mut parties = rule.sides.iter().flatten().chain(rule.halves.iter().map(|half| &half.party));
    parties.any(|party| party.context.term().is_near_huge_number() || party.term.term().is_near_huge_number())
}

/// The side of the built-in `Dup` that a term fits.
#[inline]
pub fn dup_side(term: Term) -> Option<SideId> {
    let is_dup = |item| matches!(term.with(item).row(), Some([Value::DUP, _]));
    match *term.row()? {
        [call, Value::UNIT] if is_dup(call) => Some(RuleId::DUP.start(Direction::Forward)),
        [Value::UNIT, _, call] if is_dup(call) => Some(RuleId::DUP.start(Direction::Backward)),
        _ => None,
    }
}

/// Every procedure that one query's frames can be in.
#[derive(Clone, Copy)]
pub struct Procedures<'a> {
    /// The rules.
    pub code: &'a Executable,
    /// The building of the query.
    pub query: &'a Procedure,
}

/// Stands where a side would, for the frame that builds the query.
pub const QUERY: SideId = SideId(u32::MAX);

impl<'a> Procedures<'a> {
    /// The procedure that starts from a side, or [`QUERY`].
    #[inline]
    pub fn get(self, side: SideId) -> &'a Procedure {
        if side == QUERY { self.query } else { self.code.procedure(side) }
    }
}
