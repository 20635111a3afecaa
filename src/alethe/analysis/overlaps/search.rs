//! Joining the patterns that overlap, and finding the triangles among them, within limits.

use std::cell::OnceCell;

use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Corner, CutShort, Triangle, White};
use crate::alethe::program::{DiscriminationTree, Name, Pattern, Program, RuleId, Variable};
use crate::base::{Span, memory};

/// The most triangles that are reported.
const TRIANGLE_LIMIT: usize = 200;

/// The most that are looked at in all, since many may be reported as one.
pub const MERGED_LIMIT: usize = 20_000;

/// The graph keeps at most this many neighbours of each colour for a node, which is more than can be drawn.
const NEIGHBOURS_KEPT: usize = 32;

/// The most pairs of rule sides that are examined, beyond a few for each side.
const PAIR_LIMIT: usize = 400_000;

/// Once the witnesses take this many bytes, no more triangles are kept.
const WITNESS_BYTES: usize = 16 << 20;

/// The most pairs of these sides that are examined.
pub fn pair_limit(sides: &DiscriminationTree<White>) -> usize {
    PAIR_LIMIT + 8 * sides.entries().len()
}

/// A corner's node in the graph, which has the sides first and then the halting patterns.
pub fn node(sides: &DiscriminationTree<White>, corner: Corner) -> NodeIndex {
    let whites = sides.entries();
    NodeIndex::new(match corner {
        Corner::White(white) => whites.partition_point(|&(_, other)| other < white),
        Corner::Black(index) => whites.len() + index as usize,
    })
}

/// Two rules that have sides in one triangle.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RulePair {
    rules: [RuleId; 2],
    /// An error is never merged into a triangle that is allowed.
    allowed: bool,
}

pub struct TriangleSearch<'a> {
    program: &'a Program,
    sides: &'a DiscriminationTree<White>,
    halting: &'a DiscriminationTree<u32>,
    /// The sides of the rules that are not marked as ambiguous on purpose.
    unmarked: OnceCell<DiscriminationTree<White>>,
    pairs_left: usize,
    triangles: Vec<Triangle>,
    /// For each pair of rules that are in a triangle, its place among those that are kept.
    owners: FxHashMap<RulePair, usize>,
    /// The rules or halting patterns that each triangle has, by its place.
    members: FxHashSet<(usize, Span)>,
    /// How many of the triangles that are kept are not allowed.
    errors: usize,
    /// How many triangles that are not allowed have been merged into those.
    merged_errors: usize,
    /// How many allowed triangles have been met, merged or not.
    allowed: usize,
    /// About what the witnesses take, as patterns and as text.
    bytes: usize,
}

impl<'a> TriangleSearch<'a> {
    /// A search that has found nothing yet.
    pub fn new(
        program: &'a Program,
        sides: &'a DiscriminationTree<White>,
        halting: &'a DiscriminationTree<u32>,
    ) -> Self {
        TriangleSearch {
            program,
            sides,
            halting,
            unmarked: OnceCell::new(),
            pairs_left: pair_limit(sides),
            triangles: Vec::new(),
            owners: FxHashMap::default(),
            members: FxHashSet::default(),
            errors: 0,
            merged_errors: 0,
            allowed: 0,
            bytes: 0,
        }
    }

    /// The triangles, with those that are allowed last.
    pub fn into_triangles(mut self) -> Vec<Triangle> {
        self.triangles.sort_by_key(|triangle| triangle.allowed);
        self.triangles
    }

    /// Adds the edges to a graph of the corners, and finds the triangles.
    pub fn connect(&mut self, graph: &mut UnGraph<Corner, ()>) -> Result<(), CutShort> {
        for (index, (pattern, white)) in self.sides.entries().iter().enumerate() {
            let first = Corner::White(*white);
            if first.is_shared(self.program) {
                continue;
            }
            let here = NodeIndex::new(index);
            // A die has a triangle for every three faces. Once enough are on show, only those that are errors matter.
            let is_harmless = self.has_enough_allowed()
                && !first.is_unmarked(self.program)
                && !self.unmarked().overlaps(pattern.term());
            let mut whites = self.neighbours(first, if is_harmless { NEIGHBOURS_KEPT } else { usize::MAX });
            if is_harmless {
                whites.retain(|&other| other != first && !graph.contains_edge(here, node(self.sides, other)));
            } else {
                whites.retain(|&other| other > first);
            }
            let blacks = self.halting.overlap_list(pattern.term(), NEIGHBOURS_KEPT);
            for other in whites.iter().copied().take(NEIGHBOURS_KEPT).chain(blacks.iter().copied().map(Corner::Black)) {
                graph.add_edge(here, node(self.sides, other), ());
            }
            if is_harmless || (whites.len() < 2 && blacks.is_empty()) {
                continue;
            }
            for second in whites {
                self.complete(first, second)?;
            }
        }
        Ok(())
    }

    /// The sides that overlap a corner, itself included, among the first `most` that overlap its term.
    fn neighbours(&self, corner: Corner, most: usize) -> Vec<Corner> {
        let whites = self.sides.overlap_list(corner.pattern(self.program), most).into_iter().map(Corner::White);
        whites.filter(|other| other.shares_context(corner, self.program) && !other.is_shared(self.program)).collect()
    }

    fn unmarked(&self) -> &DiscriminationTree<White> {
        let is_unmarked = |(_, white): &&(Pattern, White)| Corner::White(*white).is_unmarked(self.program);
        self.unmarked.get_or_init(|| DiscriminationTree::new(self.sides.entries().iter().filter(is_unmarked).cloned()))
    }

    fn has_enough_allowed(&self) -> bool {
        self.allowed >= TRIANGLE_LIMIT || self.bytes > WITNESS_BYTES
    }

    fn has_enough_errors(&self) -> bool {
        self.errors == TRIANGLE_LIMIT || (self.errors > 0 && self.bytes > WITNESS_BYTES)
    }

    /// Finds the triangles on a pair of sides that overlap.
    fn complete(&mut self, first: Corner, second: Corner) -> Result<(), CutShort> {
        let program = self.program;
        afford(first.bytes(program).max(second.bytes(program)), first)?;
        // Patterns repeat no variable, so three that overlap in pairs have a term in common.
        let both = Pattern::unify(first.pattern(program), second.pattern(program));
        let only_unmarked = self.has_enough_allowed() && !first.is_unmarked(program) && !second.is_unmarked(program);
        let candidates = if only_unmarked { self.unmarked() } else { self.sides };
        let whites = candidates.overlap_list(both.term(), usize::MAX).into_iter().map(Corner::White);
        let mut thirds: Vec<Corner> =
            whites.filter(|&third| third > second && third.shares_context(second, program)).collect();
        self.pairs_left = self.pairs_left.checked_sub(1 + thirds.len() / 16).ok_or(CutShort::ManyOverlaps(first))?;
        thirds.retain(|&third| third.shares_context(first, program) && !third.is_shared(program));
        if !only_unmarked {
            thirds.extend(self.halting.overlap_list(both.term(), 2 * TRIANGLE_LIMIT).into_iter().map(Corner::Black));
        }
        thirds.into_iter().try_for_each(|third| self.record([first, second, third], &both))
    }

    /// Keeps a triangle, or merges it into one that shares two rules with it. `both` is what its first two corners match.
    fn record(&mut self, corners: [Corner; 3], both: &Pattern) -> Result<(), CutShort> {
        let program = self.program;
        let [first, _, third] = corners;
        let allowed = !corners.iter().any(|corner| corner.is_unmarked(program));
        if allowed && self.has_enough_allowed() {
            return Ok(());
        }
        self.allowed += usize::from(allowed);
        let pairs = rule_pairs(corners, allowed);
        let owner = pairs.iter().find_map(|pair| self.owners.get(pair).copied());
        let place = owner.unwrap_or(self.triangles.len());
        for pair in pairs {
            self.owners.entry(pair).or_insert(place);
        }
        let mut newcomers = corners.to_vec();
        newcomers.retain(|corner| self.members.insert((place, corner.declaration(program))));
        if owner.is_some() {
            self.triangles[place].others.extend(newcomers);
            self.merged_errors += usize::from(!allowed);
            return if self.merged_errors > MERGED_LIMIT { Err(CutShort::ManyMerged) } else { Ok(()) };
        }
        if !allowed && self.has_enough_errors() {
            return Err(CutShort::ManyTriangles);
        }
        afford(both.bytes().max(third.bytes(program)), first)?;
        let witness = distinctly_named(Pattern::unify(both.term(), third.pattern(program)));
        self.errors += usize::from(!allowed);
        self.bytes += witness.bytes() + corners.iter().map(|corner| corner.span(program).range().len()).sum::<usize>();
        self.triangles.push(Triangle { corners, others: Vec::new(), witness, allowed });
        Ok(())
    }
}

fn rule_pairs([first, second, third]: [Corner; 3], allowed: bool) -> Vec<RulePair> {
    let pair =
        |[one, other]: [Corner; 2]| Some(RulePair { rules: [one.side()?.rule(), other.side()?.rule()], allowed });
    [[first, second], [first, third], [second, third]].into_iter().filter_map(pair).collect()
}

/// Unifying, and naming a witness, each take a few times the bytes of the patterns while they work.
fn afford(bytes: usize, corner: Corner) -> Result<(), CutShort> {
    if memory::is_granted(6 * bytes) { Ok(()) } else { Err(CutShort::OutOfMemory(corner)) }
}

/// Variables from different patterns may share a name, which would read as if their values had to be equal.
fn distinctly_named(pattern: Pattern) -> Pattern {
    let mut uses = FxHashMap::<Name, usize>::default();
    pattern.with_variables(|variable| {
        let count = *uses.entry(variable.name).and_modify(|count| *count += 1).or_insert(1);
        let name = if count == 1 { variable.name } else { Name::new(&format!("{}_{count}", variable.name)) };
        Variable { name, ..variable }
    })
}
