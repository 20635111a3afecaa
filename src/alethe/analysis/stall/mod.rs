//! Why a term cannot go on: the one report of a stall.
//!
//! The machine makes one of a run that has stalled, and a warning makes one of a term that is sure to. The debugger,
//! the isotypes and the search for causes each put it in their own words.

mod missed;
mod nearest;

pub use missed::{Among, Missed, namesakes};
pub use nearest::faces_away;

use crate::alethe::program::{Pattern, SideId, Term};
use crate::base::Span;

/// A stall. Its terms are [`Term`]s while they lie in a run's heap, which may be too large to copy.
#[derive(Clone, Debug)]
pub struct StallReport<T = Pattern> {
    pub cause: StallCause,
    pub term: T,
    /// The half or composite that it was built from, if no rule has taken it since.
    pub written: Option<T>,
    /// The side that built it, if a rule did.
    pub built_as: Option<SideId>,
    /// The one thing that it had to fit, if there is one.
    pub wanted: Option<Wanted<T>>,
}

/// The half that collects a sub-term, or the value that another must equal.
#[derive(Clone, Debug)]
pub struct Wanted<T> {
    pub term: T,
    /// Where it is written. A value is written nowhere.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StallCause {
    /// A query or sub-term starts from it, and it is not halting.
    Start,
    /// It is a nested composite that is not halting.
    Composite,
    /// It halts where it began, since no rule takes it.
    Unmoved,
    /// A rule built it, and it is neither halting nor taken by another.
    Stuck,
    /// More than one rule takes it.
    SeveralRules,
    /// It ends a run, and is not what the other side of its sub-rule or query has.
    Result,
    /// It should equal another value.
    Unequal,
    /// It is how one relation runs another that was passed to it, which cannot be run so.
    Passed,
}

impl<T> StallReport<T> {
    /// One of which no more is known.
    pub fn new(cause: StallCause, term: T) -> StallReport<T> {
        StallReport { cause, term, written: None, built_as: None, wanted: None }
    }
}

impl<'a> StallReport<Term<'a>> {
    pub fn unequal(found: Term<'a>, wanted: Term<'a>) -> StallReport<Term<'a>> {
        StallReport {
            wanted: Some(Wanted { term: wanted, span: None }),
            ..StallReport::new(StallCause::Unequal, found)
        }
    }

    /// A copy that outlives the run.
    pub fn to_owned(&self) -> StallReport {
        StallReport {
            cause: self.cause,
            term: Pattern::of(self.term),
            written: self.written.map(Pattern::of),
            built_as: self.built_as,
            wanted: self.wanted.as_ref().map(|wanted| Wanted { term: Pattern::of(wanted.term), span: wanted.span }),
        }
    }
}
