//! The patterns that come nearest to fitting a term at which a run has stalled.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use crate::alethe::analysis::Corner;
use crate::alethe::analysis::naming::name_of;
use crate::alethe::machine::{Executable, Origin, Stall};
use crate::alethe::program::pattern::clashes;
use crate::alethe::program::{Program, Term, Value, print};

/// How many near misses are worth reading.
const NEAREST: usize = 4;

/// Up to this many patterns of one name are all compared with a term. Beyond that, the likely ones are picked out.
const NAMESAKE_LIMIT: usize = 200;

/// The likely ones fit the term, or share one of this many of its rarest constants.
const RARE_CONSTANTS: usize = 3;

/// A pattern, with how far it is from fitting. The fields are in the order in which they count.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// Whether it has another length, or is the other end of its relation.
    is_misshapen: bool,
    clashes: usize,
    is_halting_pattern: bool,
    agreeing_parts: Reverse<usize>,
    corner: Corner,
}

/// The few patterns that are most worth showing beside a stalled term, nearest first.
pub fn nearest(code: &Executable, term: Term, origin: Origin, stall: Stall) -> Vec<Corner> {
    let program = &code.program;
    let would_have_helped = |corner: &Corner| match corner.side() {
        Some(side) => stall != Stall::NotHalting && Some(side) != origin && !program.rule(side.rule()).concurrent,
        None => stall != Stall::SeveralRules,
    };
    let corners = likely_corners(code, term).into_iter().filter(would_have_helped);
    let mut candidates: Vec<Candidate> = corners.filter_map(|corner| Candidate::of(program, corner, term)).collect();
    if stall == Stall::SeveralRules {
        candidates.retain(|candidate| candidate.clashes == 0);
    }
    if candidates.iter().any(|candidate| !candidate.is_misshapen) {
        candidates.retain(|candidate| !candidate.is_misshapen);
    }
    candidates.sort();

    let mut seen = FxHashSet::default();
    let corners = candidates.into_iter().map(|candidate| candidate.corner);
    corners.filter(|corner| seen.insert(print::brief(corner.pattern(program)))).take(NEAREST).collect()
}

impl Candidate {
    /// `None` if the pattern has nothing to do with the term.
    fn of(program: &Program, corner: Corner, term: Term) -> Option<Candidate> {
        let pattern = corner.pattern(program);
        let is_namesake = name_of(pattern) == name_of(term);
        if !is_namesake && name_of(pattern).is_some() {
            return None;
        }
        let (clashes, agreeing_parts) = clashes(pattern, term, 8);
        let has_other_length = clashes.first().is_some_and(|clash| clash.path.is_empty());
        if !is_namesake && has_other_length {
            return None;
        }
        Some(Candidate {
            is_misshapen: has_other_length || faces_away(pattern, term),
            clashes: clashes.len(),
            is_halting_pattern: corner.side().is_none(),
            agreeing_parts: Reverse(agreeing_parts),
            corner,
        })
    }
}

/// The patterns that are worth comparing with a term: those of its name, and those of none.
fn likely_corners(code: &Executable, term: Term) -> Vec<Corner> {
    let names = code.analysis.names(&code.program);
    let mut groups = vec![names.corners(None), name_of(term).map_or(&[], |name| names.corners(Some(name)))];
    let mut corners = Vec::new();
    if groups.iter().any(|group| group.len() > NAMESAKE_LIMIT) {
        groups.extend(code.analysis.constants(&code.program).shared_with(term).into_iter().take(RARE_CONSTANTS));
        let _ = code.analysis.overlaps.sides.matching(term, |side| {
            corners.push(Corner::White(side));
            if corners.len() < NAMESAKE_LIMIT { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
    corners.extend(groups.iter().flat_map(|group| group.iter().take(NAMESAKE_LIMIT)));
    corners.sort_unstable();
    corners.dedup();
    corners
}

/// Whether one is the start of an infix relation and the other its end.
pub fn faces_away(pattern: Term, term: Term) -> bool {
    let ends = |term: Term| term.items().next().is_some_and(|first| first.value == Value::UNIT);
    ends(pattern) != ends(term)
}
