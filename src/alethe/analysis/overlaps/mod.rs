//! The ambiguity check: the graph of patterns that overlap, and its triangles.
//!
//! The index finds what overlaps what without comparing all pairs. No variable repeats, so three patterns that overlap in
//! pairs have a term in common.

mod corner;
mod search;
mod triangle;

use petgraph::graph::{NodeIndex, UnGraph};

pub use corner::{Corner, White};
pub use triangle::Triangle;

use crate::alethe::program::{DiscriminationTree, Program, Value};
use crate::base::{Code, Diagnostic};
use search::{MERGED_LIMIT, TriangleSearch, node, pair_limit};

/// Which patterns of a program overlap.
#[derive(Debug)]
pub struct Overlaps {
    /// A node for each pattern, and an edge where a rule side overlaps another side or a halting pattern.
    pub graph: UnGraph<Corner, ()>,
    /// The white nodes: the parties of rule heads.
    pub sides: DiscriminationTree<White>,
    /// The black nodes: places in [`Program::halting`].
    pub halting: DiscriminationTree<u32>,
    /// The ambiguities, with those that are allowed last.
    pub triangles: Vec<Triangle>,
    /// Why the search for triangles ended early, if it did.
    pub cut_short: Option<CutShort>,
}

/// Why not every triangle was looked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CutShort {
    /// As many were found as are reported, or fewer with very large witnesses.
    ManyTriangles,
    /// Those that were found stand for very many.
    ManyMerged,
    /// The budget ran out at this node.
    ManyOverlaps(Corner),
    /// The system has too little memory for what this node has in common with another.
    OutOfMemory(Corner),
}

impl Overlaps {
    /// Builds the graph and finds its triangles.
    pub fn of(program: &Program) -> Overlaps {
        let whites = program.declared_rules().flat_map(|(id, _)| id.sides()).flat_map(|side| {
            let concurrent = program.rule(side.rule()).concurrent;
            let parties = program.parties(side).iter().zip(0..);
            parties.map(move |(written, party)| (written.term.clone(), White { side, party, concurrent }))
        });
        let blacks = program.halting.iter().map(|halting| halting.pattern.clone()).zip(0..);
        let (sides, halting) =
            super::both(program, || DiscriminationTree::new(whites), || DiscriminationTree::new(blacks));
        let mut graph = UnGraph::default();
        let corners = sides.entries().iter().map(|&(_, white)| Corner::White(white));
        for corner in corners.chain((0..program.halting.len() as u32).map(Corner::Black)) {
            graph.add_node(corner);
        }
        let mut search = TriangleSearch::new(program, &sides, &halting);
        let cut_short = search.connect(&mut graph).err();
        let triangles = search.into_triangles();
        Overlaps { graph, sides, halting, triangles, cut_short }
    }

    /// The patterns that have a name, or that have none, in order.
    pub fn named(&self, name: Option<Value>) -> impl Iterator<Item = Corner> + Clone {
        let whites = self.sides.named(name).iter().copied().map(Corner::White);
        whites.chain(self.halting.named(name).iter().copied().map(Corner::Black))
    }

    pub fn has_name(&self, name: Value) -> bool {
        self.named(Some(name)).next().is_some()
    }

    /// A corner's node in the graph.
    pub fn node(&self, corner: Corner) -> NodeIndex {
        node(&self.sides, corner)
    }

    /// The corners that the graph joins to this one, in order.
    pub fn neighbours(&self, corner: Corner) -> Vec<Corner> {
        let mut neighbours: Vec<_> = self.graph.neighbors(self.node(corner)).map(|node| self.graph[node]).collect();
        neighbours.sort_unstable();
        neighbours
    }

    /// One error for each triangle, and one more if the search was cut short.
    pub fn diagnostics(&self, program: &Program) -> Vec<Diagnostic> {
        let errors = self.triangles.iter().filter(|triangle| !triangle.allowed);
        let mut diagnostics: Vec<_> = errors.map(|triangle| triangle.diagnostic(program)).collect();
        match (self.cut_short, diagnostics.last()) {
            (Some(CutShort::ManyOverlaps(corner)), _) => {
                let limit = pair_limit(&self.sides);
                let message =
                    format!("the ambiguity check reached its limit of {limit} pairs of rule sides that overlap");
                let hint = if corner.is_unmarked(program) {
                    "give unrelated rules different atoms, so that fewer of them overlap"
                } else {
                    "rules marked `--! ambiguous` do not count, unless a rule without that mark overlaps them"
                };
                diagnostics.push(Diagnostic::error(Code::CutShort, corner.declaration(program), message).hint(hint));
            }
            (Some(CutShort::OutOfMemory(corner)), _) => {
                diagnostics.push(Diagnostic::out_of_memory(corner.declaration(program), "checking this for ambiguity"));
            }
            (Some(CutShort::ManyTriangles), Some(last)) => {
                let message =
                    format!("there are more ambiguities than the limit of {} that are reported", diagnostics.len());
                diagnostics
                    .push(Diagnostic::error(Code::Unreported, last.span, message).hint("mend these, and check again"));
            }
            (Some(CutShort::ManyMerged), Some(last)) => {
                let message =
                    format!("the search for ambiguities stops here, at its limit of {MERGED_LIMIT} triangles");
                diagnostics
                    .push(Diagnostic::error(Code::Unreported, last.span, message).hint("mend these, and check again"));
            }
            _ => {}
        }
        diagnostics
    }
}
