//! The patterns that come nearest to fitting a term at which a run has stalled.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::{StallCause, StallReport};
use crate::alethe::analysis::{Corner, Overlaps};
use crate::alethe::program::pattern::clashes;
use crate::alethe::program::{Heap, Pattern, Program, Term, Value, name_of, print};

/// How many near misses are worth reading.
const NEAREST: usize = 4;

/// Up to this many patterns of one name are all compared with a term. Beyond that, the likely ones are picked out.
const NAMESAKE_LIMIT: usize = 200;

/// The likely ones fit the term, or agree with it on one of this many of its rarest constants.
const RARE_CONSTANTS: usize = 3;

/// How many constants of a term are looked at, outermost first.
const CONSTANT_LIMIT: usize = 64;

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

impl StallReport<Term<'_>> {
    /// The few patterns that are most worth showing beside the term, nearest first.
    pub fn nearest(&self, program: &Program, overlaps: &Overlaps) -> Vec<Corner> {
        let StallReport { cause, term, built_as, .. } = *self;
        let wants_halting = matches!(cause, StallCause::Start | StallCause::Composite);
        let would_have_helped = |corner: &Corner| match corner.side() {
            Some(side) => !wants_halting && Some(side) != built_as && !program.rule(side.rule()).concurrent,
            None => cause != StallCause::SeveralRules,
        };
        let corners = likely_corners(overlaps, term).into_iter().filter(would_have_helped);
        let mut candidates: Vec<Candidate> =
            corners.filter_map(|corner| Candidate::of(program, corner, term)).collect();
        if cause == StallCause::SeveralRules {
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
fn likely_corners(overlaps: &Overlaps, term: Term) -> Vec<Corner> {
    let groups = [None, name_of(term)].map(|name| overlaps.named(name));
    let mut corners = Vec::new();
    if groups.iter().any(|group| group.clone().nth(NAMESAKE_LIMIT).is_some()) {
        corners.extend(sharing_rare_constants(overlaps, term));
        let _ = overlaps.sides.matching(term, |side| {
            corners.push(Corner::White(side));
            if corners.len() < 2 * RARE_CONSTANTS * NAMESAKE_LIMIT {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
    }
    corners.extend(groups.into_iter().flat_map(|group| group.take(NAMESAKE_LIMIT)));
    corners.sort_unstable();
    corners.dedup();
    corners
}

fn sharing_rare_constants(overlaps: &Overlaps, term: Term) -> Vec<Corner> {
    let sharing = |path: Vec<usize>| {
        let pattern = Pattern::build(|heap| only_along(heap, term, &path));
        let whites = overlaps.sides.overlap_list(pattern.term(), NAMESAKE_LIMIT).into_iter().map(Corner::White);
        let blacks = overlaps.halting.overlap_list(pattern.term(), NAMESAKE_LIMIT).into_iter().map(Corner::Black);

        whites.chain(blacks).collect::<Vec<Corner>>()
    };
    let mut groups: Vec<Vec<Corner>> = paths_to_constants(term).into_iter().map(sharing).collect();
    groups.retain(|group| !group.is_empty());
    groups.sort_by_key(Vec::len);
    groups.into_iter().take(RARE_CONSTANTS).flatten().collect()
}

fn paths_to_constants(term: Term) -> Vec<Vec<usize>> {
    let mut paths = vec![Vec::new()];
    let mut next = 0;
    while next < paths.len() && paths.len() < CONSTANT_LIMIT {
        let path = paths[next].clone();
        let length = term.at(&path).and_then(Term::row).map_or(0, <[Value]>::len);
        paths.extend((0..length.min(CONSTANT_LIMIT)).map(|item| [&path[..], &[item]].concat()));
        next += 1;
    }
    paths.retain(|path| term.at(path).is_some_and(|part| part.row().is_none()));
    paths
}

/// A term with a variable for all that is not on a path, but for the atom that names each composite on the way.
fn only_along(heap: &mut Heap, term: Term, path: &[usize]) -> Value {
    let Some((&place, rest)) = path.split_first() else { return term.value };
    let mut items = vec![Value::ANYTHING; term.items().len()];
    let name_place = term.infix_place().unwrap_or(0);
    if term.item(name_place).row().is_none() {
        items[name_place] = term.item(name_place).value;
    }
    items[place] = only_along(heap, term.item(place), rest);
    heap.composite(&items)
}

/// Whether one is the start of an infix relation and the other its end.
pub fn faces_away(pattern: Term, term: Term) -> bool {
    pattern.is_infix_end() != term.is_infix_end()
}
