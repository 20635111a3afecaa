//! Exhaustiveness checking on inferred types: which definitions are worth searching for a missing case.
//!
//! `wrong-kind` and `missing-case` need a value whose kind all the patterns that it meets lack. So wherever a term goes
//! on to some patterns, each of its types is *closed* at the kinds that they have. A type stays closed in the copies that
//! callers make of it. A definition is *in doubt* if a closed type has another kind, if numbers or lists are mixed with
//! anything else, if it uses a definition that is in doubt, or if inference has lost track of a value.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::calls::PendingCall;
use super::nodes::NodeId;
use super::{DefinitionId, Sides, TypeInference};
use crate::alethe::isotypes::OrderedMap;
use crate::alethe::isotypes::constructor::{Constructor, Kind};
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Pattern, SideId, Term, Value, name_of};

/// Deeper than this, the search blames no constructor.
const DEPTH_LIMIT: usize = 100;

/// What has been gathered about the definitions that are being inferred.
#[derive(Default)]
pub struct Exhaustiveness<'a> {
    meetings: Vec<Meeting<'a>>,
    /// How many grounds for doubt there have been.
    doubts: usize,
    behaviours: FxHashMap<Constructor, Behaviour>,
}

/// A whole term, and the patterns that it may go on to.
struct Meeting<'a> {
    written: Option<Pattern>,
    nodes: Vec<NodeId>,
    patterns: Vec<Term<'a>>,
}

/// What building a composite of some constructor does, whatever its fields.
#[derive(Clone, Copy)]
struct Behaviour {
    may_run: bool,
    is_halting: bool,
}

/// How much had been gathered when the work on a definition began.
#[derive(Clone, Copy)]
pub struct Beginning {
    meetings: usize,
    nodes: usize,
    doubts: usize,
}

impl Exhaustiveness<'_> {
    pub fn doubt(&mut self) {
        self.doubts += 1;
    }

    /// Forgets the meetings of definitions that were abandoned, whose nodes are gone.
    pub fn restart(&mut self) {
        self.meetings.clear();
    }
}

impl<'a> TypeInference<'a> {
    pub(super) fn beginning(&self) -> Beginning {
        let Exhaustiveness { meetings, doubts, .. } = &self.exhaustiveness;
        Beginning { meetings: meetings.len(), nodes: self.nodes.count(), doubts: *doubts }
    }

    /// Records that a whole term may go on to some patterns.
    fn meets(&mut self, written: Option<&Pattern>, nodes: &[NodeId], patterns: Vec<Term<'a>>) {
        self.nodes.unpaid += patterns.len() / 4;
        if patterns.is_empty() {
            self.exhaustiveness.doubt();
        }
        self.exhaustiveness.meetings.push(Meeting { written: written.cloned(), nodes: nodes.to_vec(), patterns });
    }

    /// Records that each half of a call may go on to the rules of a definition.
    pub(super) fn call_meets(&mut self, call: &PendingCall, callee: DefinitionId) {
        let rules = self.rules;
        for half in 0..2 {
            let written =
                call.written.as_ref().map(|halves| &halves[half]).filter(|half| name_of(half.term()).is_some());
            let sides = self.overloads.get(callee).rules.iter().map(|rule| rules.side(rule.sides()[half]).term());
            let fitting = sides.filter(|&side| written.is_none_or(|written| overlaps(side, written.term())));
            self.meets(written, &call.sides[half], fitting.collect());
        }
    }

    /// Records that each end of a loop must be halting, and must then be taken by a rule or be the other end.
    pub(super) fn loop_meets(&mut self, ends: [&'a Pattern; 2], nodes: &Sides) {
        for (end, other) in [(0, 1), (1, 0)] {
            let written = ends[end].term();
            self.meets(Some(ends[end]), &nodes[end], self.halting_overlapping(written).collect());
            let other = Some(ends[other].term()).filter(|other| other.length() == written.length());
            self.meets(Some(ends[end]), &nodes[end], self.sides_overlapping(written, None).chain(other).collect());
        }
    }

    /// Records that what a turn of a loop builds must be taken by another rule, or be halting.
    pub(super) fn turn_meets(&mut self, side: SideId, built: &Pattern, nodes: &[NodeId]) {
        let patterns = self.sides_overlapping(built.term(), Some(side)).chain(self.halting_overlapping(built.term()));
        self.meets(Some(built), nodes, patterns.collect());
    }

    fn sides_overlapping(&self, term: Term, except: Option<SideId>) -> impl Iterator<Item = Term<'a>> + use<'a> {
        let rules = self.rules;
        let sides = rules.reach.sides_overlapping(term).into_iter().filter(move |&side| Some(side) != except);
        sides.map(|side| rules.side(side).term())
    }

    fn halting_overlapping(&self, term: Term) -> impl Iterator<Item = Term<'a>> + use<'a> {
        let program = self.rules.program;
        self.rules.reach.halting_overlapping(term).into_iter().map(|place| program.halting[place].pattern.term())
    }

    /// A call of a relation that is passed in is judged where that is known, and its half is not at hand there.
    pub(super) fn note_unnamed_half(&mut self, half: Term) {
        if half.parts().any(|part| part.value.as_atom().is_some() || part.value.as_number().is_some()) {
            self.exhaustiveness.doubt();
        }
    }

    /// Records that a nested composite is built. An infix need not be data, since its rules declare it.
    pub(super) fn note_composite(&mut self, constructor: Constructor, is_infix: bool) {
        let rules = self.rules;
        let behaviour = *self.exhaustiveness.behaviours.entry(constructor).or_insert_with(|| {
            let any = Pattern::build(|heap| constructor.build(heap, &vec![Value::ANYTHING; constructor.arity()]));
            Behaviour { may_run: rules.reach.may_run(any.term()), is_halting: rules.code.is_halting(any.term()) }
        });
        if behaviour.may_run || !(behaviour.is_halting || is_infix) {
            self.exhaustiveness.doubt();
        }
    }

    /// Closes the types of all that has been inferred since a beginning, and says whether that is in doubt.
    pub(super) fn is_in_doubt(&mut self, beginning: Beginning) -> bool {
        for Meeting { written, nodes, patterns } in self.exhaustiveness.meetings.split_off(beginning.meetings) {
            for (place, &node) in nodes.iter().enumerate() {
                let written = written.as_ref().map_or(Term::leaf(Value::ANYTHING), |whole| whole.term().item(place));
                let column: Column = patterns.iter().map(|pattern| pattern.item(place)).collect();
                self.close(node, written, &column, 0);
            }
        }
        self.exhaustiveness.doubts > beginning.doubts || self.nodes.has_misfit_since(beginning.nodes)
    }

    /// Closes the type at one place of a term, and those of its fields, at the kinds that some patterns have there.
    fn close(&mut self, node: NodeId, written: Term, column: &[Term], depth: usize) {
        self.nodes.unpaid += column.len() / 4;
        let mut groups = OrderedMap::<Constructor, Column>::default();
        for &pattern in column {
            match Constructor::of(pattern) {
                Some(Constructor::Headless { fields: 1.. }) => return self.exhaustiveness.doubt(),
                Some(constructor) => groups.entry(constructor).or_default().push(pattern),
                None => return,
            }
        }
        if depth == DEPTH_LIMIT || groups.is_empty() {
            return;
        }
        let is_written = Constructor::of(written).is_some();
        if !is_written {
            let kinds: FxHashSet<Kind> = groups.keys().map(|constructor| constructor.kind()).collect();
            self.nodes.close(node, &kinds);
        }
        for (constructor, group) in groups.iter().filter(|(constructor, _)| constructor.arity() > 0) {
            let Some(children) = self.nodes.constructors(node).get(constructor).cloned() else { continue };
            for (place, child) in children.into_iter().enumerate() {
                let field = |term: Term<'_>| term.item(term.items().len() - constructor.arity() + place).value;
                let inner =
                    if Constructor::of(written) == Some(*constructor) { field(written) } else { Value::ANYTHING };
                let column: Column = group.iter().map(|&pattern| pattern.with(field(pattern))).collect();
                self.close(child, written.with(inner), &column, depth + 1);
            }
        }
    }
}

/// What each of some patterns has at one place.
type Column<'a> = SmallVec<[Term<'a>; 4]>;
