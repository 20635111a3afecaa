//! The constructor that is to blame for a stall.

use super::FoundStall;
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::isotypes::OrderedSet;
use crate::alethe::isotypes::constructor::{Constructor, Kind};
use crate::alethe::program::{Term, Value};

/// No culprit is looked for deeper than this.
const DEPTH_LIMIT: usize = 100;

/// The first constructor of a term, outermost and leftmost, that all of some patterns refuse.
#[derive(Clone, Debug, PartialEq)]
pub struct Culprit {
    pub found: Constructor,
    /// What the patterns have in its place.
    pub wanted: OrderedSet<Constructor>,
    /// The item numbers that lead to it.
    pub path: Vec<usize>,
}

/// What a culprit shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// Another constructor of its kind is wanted, as in subtraction. The relation is merely partial.
    Partial,
    /// It is a number or list and none is wanted, or only those are wanted.
    WrongKind,
    /// No rule names it.
    Forgotten,
}

impl Culprit {
    /// The culprit of a whole term, which may have holes or variables.
    pub fn of(term: Term, patterns: &[Term]) -> Option<Culprit> {
        let rows: Vec<Term> = patterns.iter().copied().filter(|pattern| pattern.length() == term.length()).collect();
        among_items(term, &rows, &mut Vec::new())
    }

    /// What it shows.
    pub fn fault(&self) -> Fault {
        let kind = self.found.kind();
        let mut wanted = self.wanted.iter().map(|constructor| constructor.kind());
        if wanted.clone().any(|other| other == kind) {
            Fault::Partial
        } else if kind.is_number_or_list() || wanted.all(Kind::is_number_or_list) {
            Fault::WrongKind
        } else {
            Fault::Forgotten
        }
    }
}

impl FoundStall {
    /// The constructor that every missed pattern refuses. An equality has none, nor has a value that cannot be copied.
    pub fn culprit(&self) -> Option<Culprit> {
        let term = self.report.term.term();
        if self.report.cause == StallCause::Unequal
            || term.items().next().is_some_and(|first| first.value == Value::DUP)
        {
            return None;
        }
        Culprit::of(term, &self.missed.iter().map(|missed| missed.pattern.term()).collect::<Vec<_>>())
    }
}

fn among_items(term: Term, rows: &[Term], path: &mut Vec<usize>) -> Option<Culprit> {
    term.items().enumerate().find_map(|(index, item)| {
        path.push(index);
        let culprit = in_part(item, &rows.iter().map(|row| row.item(index)).collect::<Vec<_>>(), path);
        path.pop();
        culprit
    })
}

fn in_part(part: Term, patterns: &[Term], path: &mut Vec<usize>) -> Option<Culprit> {
    let found = Constructor::of(part).filter(|_| !patterns.is_empty() && path.len() < DEPTH_LIMIT)?;
    let wanted: OrderedSet<Constructor> =
        patterns.iter().map(|&pattern| Constructor::of(pattern)).collect::<Option<_>>()?;
    // A pattern such as `(p x y)` has no head of its own, and takes any.
    let is_like = |pattern: &Term| match Constructor::of(*pattern) {
        Some(Constructor::Headless { fields: 1.. }) => pattern.length() == part.length(),
        constructor => constructor == Some(found),
    };
    let rows: Vec<Term> = patterns.iter().copied().filter(is_like).collect();
    if rows.is_empty() { Some(Culprit { found, wanted, path: path.clone() }) } else { among_items(part, &rows, path) }
}
