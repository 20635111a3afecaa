//! The ambiguity check: the graph of patterns that overlap, and its triangles.

use std::cell::LazyCell;

use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::FxHashSet;

use crate::allocation;
use crate::program::pattern::overlaps;
use crate::program::{Index, Name, Pattern, Program, SideId, Term, Value, Variable, print};
use crate::syntax::{Diagnostic, Span};

/// The most triangles that are reported.
pub const TRIANGLE_LIMIT: usize = 200;

/// The graph keeps at most this many neighbours of each colour for a node, which is more than can be drawn.
const NEIGHBOURS_KEPT: usize = 32;

/// The most pairs of rule sides that are examined, beyond a few for each side.
const PAIR_LIMIT: usize = 400_000;

/// Once the witnesses take this many bytes, no more triangles are kept.
const WITNESS_BYTES: usize = 16 << 20;

/// Which patterns of a program overlap.
#[derive(Debug)]
pub struct Overlaps {
    /// A node for each pattern, and an edge where a rule side overlaps another side or a halting pattern.
    pub graph: UnGraph<Corner, ()>,
    /// The white nodes: the parties of rule heads.
    pub sides: Index<White>,
    /// The black nodes: places in [`Program::halting`].
    pub halting: Index<u32>,
    /// The ambiguities, with those that are allowed last.
    pub triangles: Vec<Triangle>,
    /// Why the search for triangles ended early, if it did.
    pub cut_short: Option<CutShort>,
}

/// Why not every triangle was looked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CutShort {
    /// [`TRIANGLE_LIMIT`] were found, or fewer with very large witnesses.
    ManyTriangles,
    /// The budget ran out at this node.
    ManyOverlaps(Corner),
    /// The system has too little memory for what this node has in common with another.
    OutOfMemory(Corner),
}

/// One party of one side of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct White {
    /// The side.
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

/// Three patterns that one term matches, at least two of them rule sides.
#[derive(Clone, Debug)]
pub struct Triangle {
    /// The white corners in source order, then the black one, if any.
    pub corners: [Corner; 3],
    /// The most general such term.
    pub witness: Pattern,
    /// Whether all its rule sides are marked as ambiguous on purpose.
    pub allowed: bool,
}

/// What goes wrong at a triangle's witness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// Two left sides match.
    TwoFutures,
    /// Two right sides match.
    TwoPasts,
    /// A left and a right side match a halting term.
    UnclearStart,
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
    fn bytes(self, program: &Program) -> usize {
        match self {
            Corner::White(white) => program.parties(white.side)[white.party as usize].term.bytes(),
            Corner::Black(index) => program.halting[index as usize].pattern.bytes(),
        }
    }

    /// Whether it is a side of a rule that is not marked as ambiguous on purpose.
    fn is_unmarked(self, program: &Program) -> bool {
        self.side().is_some_and(|side| !program.rule(side.rule()).chooses)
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

    /// `left side`, `right side` or `halting`.
    pub fn role(self) -> &'static str {
        self.side().map_or("halting", |side| side.direction().pick("left side", "right side"))
    }

    /// Whether some term in some context matches both.
    pub fn joins(self, other: Corner, program: &Program) -> bool {
        overlaps(self.pattern(program), other.pattern(program)) && self.shares_context(other, program)
    }

    fn shares_context(self, other: Corner, program: &Program) -> bool {
        overlaps(self.context(program), other.context(program))
    }
}

/// The triangles so far.
#[derive(Default)]
struct Found {
    triangles: Vec<Triangle>,
    /// The declarations of each, so that no three are reported twice.
    places: FxHashSet<[Span; 3]>,
    /// How many are not allowed.
    errors: usize,
    /// About what their witnesses take, as patterns and as text.
    bytes: usize,
}

impl Found {
    fn has_enough_allowed(&self) -> bool {
        self.triangles.len() - self.errors >= TRIANGLE_LIMIT || self.bytes > WITNESS_BYTES
    }
}

impl Overlaps {
    /// Builds the graph and finds its triangles.
    pub fn of(program: &Program) -> Overlaps {
        let whites = program.own_rules().flat_map(|(id, rule)| {
            id.sides().into_iter().flat_map(move |side| {
                let white = move |party| White { side, party, concurrent: rule.concurrent };
                rule.sides[side.index()].iter().zip(0..).map(move |(party, at)| (party.term.clone(), white(at)))
            })
        });
        let blacks = program.halting.iter().map(|halting| halting.pattern.clone()).zip(0..);
        let (sides, halting) = super::both(program, || Index::new(whites), || Index::new(blacks));
        let mut graph = UnGraph::default();
        let corners = sides.entries().iter().map(|&(_, white)| Corner::White(white));
        for corner in corners.chain((0..program.halting.len() as u32).map(Corner::Black)) {
            graph.add_node(corner);
        }
        let mut overlaps = Overlaps { graph, sides, halting, triangles: Vec::new(), cut_short: None };
        overlaps.cut_short = overlaps.connect(program).err();
        overlaps.triangles.sort_by_key(|triangle| triangle.allowed);
        overlaps
    }

    /// A corner's node in the graph.
    pub fn node(&self, corner: Corner) -> NodeIndex {
        let whites = self.sides.entries();
        NodeIndex::new(match corner {
            Corner::White(white) => whites.partition_point(|&(_, other)| other < white),
            Corner::Black(index) => whites.len() + index as usize,
        })
    }

    /// The corners that the graph joins to this one, in order.
    pub fn neighbours(&self, corner: Corner) -> Vec<Corner> {
        let mut neighbours: Vec<_> = self.graph.neighbors(self.node(corner)).map(|node| self.graph[node]).collect();
        neighbours.sort_unstable();
        neighbours
    }

    fn pair_limit(&self) -> usize {
        PAIR_LIMIT + 8 * self.sides.entries().len()
    }

    fn connect(&mut self, program: &Program) -> Result<(), CutShort> {
        let mut budget = self.pair_limit();
        let mut found = Found::default();
        let mut graph = std::mem::take(&mut self.graph);
        let unmarked = LazyCell::new(|| {
            let entries = self.sides.entries().iter().filter(|(_, white)| Corner::White(*white).is_unmarked(program));
            Index::new(entries.cloned())
        });
        let searched = (0..self.sides.entries().len()).try_for_each(|index| {
            let (node, first) = (NodeIndex::new(index), Corner::White(self.sides.entries()[index].1));
            let pattern = first.pattern(program);
            let blacks = self.halting.overlap_list(pattern, NEIGHBOURS_KEPT);
            // A die has a triangle for every three faces. Once enough are on show, only those that are errors matter.
            let is_harmless = found.has_enough_allowed() && !first.is_unmarked(program) && !unmarked.overlaps(pattern);
            let whites = if is_harmless {
                let some = self.sides.overlap_list(pattern, NEIGHBOURS_KEPT).into_iter().map(Corner::White);
                let is_new = |&other: &Corner| other != first && !graph.contains_edge(node, self.node(other));
                some.filter(|other| is_new(other) && other.shares_context(first, program)).collect()
            } else {
                self.whites_after(first, pattern, program)
            };
            for other in whites.iter().copied().take(NEIGHBOURS_KEPT).chain(blacks.iter().copied().map(Corner::Black)) {
                graph.add_edge(node, self.node(other), ());
            }
            if is_harmless || (whites.len() < 2 && blacks.is_empty()) {
                return Ok(());
            }
            whites.into_iter().try_for_each(|second| {
                let skips_marked =
                    found.has_enough_allowed() && ![first, second].iter().any(|c| c.is_unmarked(program));
                self.complete([first, second], skips_marked.then(|| &*unmarked), program, &mut found, &mut budget)
            })
        });
        drop(unmarked);
        self.graph = graph;
        self.triangles = found.triangles;
        searched
    }

    /// Finds the triangles on a pair of sides that overlap. If `only` is given, their third corner is one of those.
    fn complete(
        &self,
        [first, second]: [Corner; 2],
        only: Option<&Index<White>>,
        program: &Program,
        found: &mut Found,
        budget: &mut usize,
    ) -> Result<(), CutShort> {
        // Unifying, and naming a witness, each take a few times the size of the patterns while they work.
        let afford = |bytes: usize| allocation::is_granted(6 * bytes).then_some(()).ok_or(CutShort::OutOfMemory(first));
        afford(first.bytes(program).max(second.bytes(program)))?;
        // Patterns repeat no variable, so three that overlap in pairs have a term in common.
        let both = Pattern::unify(first.pattern(program), second.pattern(program));
        let whites = only.unwrap_or(&self.sides).overlap_list(both.term(), usize::MAX).into_iter().map(Corner::White);
        let mut thirds: Vec<Corner> =
            whites.filter(|&third| third > second && third.shares_context(second, program)).collect();
        *budget = budget.checked_sub(1 + thirds.len() / 16).ok_or(CutShort::ManyOverlaps(first))?;
        thirds.retain(|&third| third.shares_context(first, program));
        if only.is_none() {
            thirds.extend(self.halting.overlap_list(both.term(), 2 * TRIANGLE_LIMIT).into_iter().map(Corner::Black));
        }
        for third in thirds {
            let corners = [first, second, third];
            let allowed = !corners.iter().any(|corner| corner.is_unmarked(program));
            let mut places = corners.map(|corner| corner.declaration(program));
            places.sort_unstable();
            if (allowed && found.has_enough_allowed()) || !found.places.insert(places) {
                continue;
            }
            if !allowed && (found.errors == TRIANGLE_LIMIT || (found.errors > 0 && found.bytes > WITNESS_BYTES)) {
                return Err(CutShort::ManyTriangles);
            }
            afford(both.bytes().max(third.bytes(program)))?;
            let witness = distinctly_named(Pattern::unify(both.term(), third.pattern(program)));
            found.errors += usize::from(!allowed);
            found.bytes +=
                witness.bytes() + corners.iter().map(|corner| corner.span(program).range().len()).sum::<usize>();
            found.triangles.push(Triangle { corners, witness, allowed });
        }
        Ok(())
    }

    fn whites_after(&self, corner: Corner, pattern: Term, program: &Program) -> Vec<Corner> {
        let whites = self.sides.overlap_list(pattern, usize::MAX).into_iter().map(Corner::White);
        whites.filter(|&other| other > corner && other.shares_context(corner, program)).collect()
    }

    /// One error for each triangle, and one more if the search was cut short.
    pub fn diagnostics(&self, program: &Program) -> Vec<Diagnostic> {
        let mut diagnostics: Vec<_> = self
            .triangles
            .iter()
            .filter(|triangle| !triangle.allowed)
            .map(|triangle| triangle.diagnostic(program))
            .collect();
        match (self.cut_short, diagnostics.last()) {
            (Some(CutShort::ManyOverlaps(corner)), _) => {
                let limit = self.pair_limit();
                let message =
                    format!("the ambiguity check reached its limit of {limit} pairs of rule sides that overlap");
                let hint = if corner.is_unmarked(program) {
                    "give unrelated rules different atoms, so that fewer of them overlap"
                } else {
                    "rules marked `--! ambiguous` do not count, unless a rule without that mark overlaps them"
                };
                diagnostics.push(Diagnostic::error("limit", corner.declaration(program), message).hint(hint));
            }
            (Some(CutShort::OutOfMemory(corner)), _) => {
                diagnostics.push(Diagnostic::out_of_memory(corner.declaration(program), "checking this for ambiguity"));
            }
            (Some(CutShort::ManyTriangles), Some(last)) => {
                let message =
                    format!("there are more ambiguities than the limit of {} that are reported", diagnostics.len());
                diagnostics.push(Diagnostic::error("limit", last.span, message).hint("mend these, and check again"));
            }
            _ => {}
        }
        diagnostics
    }
}

/// Variables from different patterns may share a name, which would read as if their values had to be equal.
fn distinctly_named(pattern: Pattern) -> Pattern {
    let mut uses = rustc_hash::FxHashMap::<Name, usize>::default();
    pattern.with_variables(|variable| {
        let count = *uses.entry(variable.name).and_modify(|count| *count += 1).or_insert(1);
        let name = if count == 1 { variable.name } else { Name::new(&format!("{}_{count}", variable.name)) };
        Variable { name, ..variable }
    })
}

impl Triangle {
    /// What goes wrong at the witness.
    pub fn cause(&self) -> Cause {
        let count = |index| {
            self.corners.iter().filter(|corner| corner.side().is_some_and(|side| side.index() == index)).count()
        };
        match (count(0), count(1)) {
            (2.., _) => Cause::TwoFutures,
            (_, 2..) => Cause::TwoPasts,
            _ => Cause::UnclearStart,
        }
    }

    /// Whether a corner is a halting pattern.
    pub fn is_halting(&self) -> bool {
        self.corners[2].side().is_none()
    }

    /// The cause in plain words.
    pub fn explanation(&self) -> &'static str {
        match (self.cause(), self.is_halting()) {
            (Cause::TwoFutures, true) => "A run may start at this term, and two rules could take its first step.",
            (Cause::TwoPasts, true) => "A run may end at this term, and going back could undo either of two rules.",
            (Cause::TwoFutures, false) => "Whichever rule leads to this term, two others could take the next step.",
            (Cause::TwoPasts, false) => "Going back from this term, either of two rules could have produced it.",
            (Cause::UnclearStart, _) => {
                "A run may start or end at this term, but a left and a right side both match it: \
                 it could as well be the middle of a run."
            }
        }
    }

    /// What to change.
    pub fn remedy(&self) -> &'static str {
        let in_soup = self.corners.iter().any(|corner| matches!(corner, Corner::White(white) if white.concurrent));
        match self.cause() {
            _ if in_soup => {
                "give each reaction a party of its own; or, if they are to compete, mark each rule `--! ambiguous`"
            }
            Cause::TwoFutures => "make the left sides differ; or mark each rule `--! ambiguous` for a random choice",
            Cause::TwoPasts => "make the results differ: keep in them something that tells which rule ran",
            Cause::UnclearStart => "let the halting term match one side only; a loop can count its turns from Z",
        }
    }

    fn diagnostic(&self, program: &Program) -> Diagnostic {
        let witness = print::brief(self.witness.term());
        let message = format!("`{witness}` has {}", self.cause().name());
        let label =
            |corner: Corner| format!("{} `{}` matches it", corner.role(), print::brief(corner.pattern(program)));
        let [first, second, third] = self.corners;
        let error = Diagnostic::error("ambiguous", first.declaration(program), message)
            .label(label(first))
            .related(second.declaration(program), label(second))
            .related(third.declaration(program), label(third))
            .hint(self.explanation())
            .hint(self.remedy());
        Diagnostic {
            witness: Some(print::text(self.witness.term(), print::Options { garbage: true, ..print::Options::WHOLE })),
            ..error
        }
    }
}

impl Cause {
    /// `two futures`, `two pasts` or `an unclear start`.
    pub fn name(self) -> &'static str {
        match self {
            Cause::TwoFutures => "two futures",
            Cause::TwoPasts => "two pasts",
            Cause::UnclearStart => "an unclear start",
        }
    }
}
