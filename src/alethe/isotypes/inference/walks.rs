//! The types of loops, and of other runs through rules that are written with `=`.

use rustc_hash::FxHashMap;

use super::nodes::NodeId;
use super::patterns::VariableNodes;
use super::{Scope, Sides, TypeInference};
use crate::alethe::isotypes::OrderedSet;
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::constructor::is_local;
use crate::alethe::isotypes::interpretation::ClauseStep;
use crate::alethe::isotypes::types::Isotype;
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Pattern, RuleId, SideId, Term, Variable};

/// The rules that one call has met, each typed once for it.
pub type Typed = FxHashMap<RuleId, Sides>;

/// A whole term at which runs start or end.
#[derive(Clone, Copy)]
pub struct LoopEnd<'a> {
    /// As it is written.
    pub pattern: Term<'a>,
    /// The nodes of its items.
    pub nodes: &'a [NodeId],
}

/// The runs from one `!` pattern to another.
pub struct TypedPassage {
    /// The other's place among the halting patterns.
    pub end: usize,
    /// The types of the two.
    pub isotype: Isotype,
}

impl TypeInference<'_> {
    /// The isotypes of a `!` pattern: one for each other that it can reach.
    pub fn passages(&mut self, halting: usize) -> Result<Vec<TypedPassage>, Spent> {
        let rules = self.rules;
        let pattern = |index: usize| rules.program.halting[index].pattern.term();
        let reached =
            self.interpreter.runs(pattern(halting))?.ends().flat_map(|end| rules.reach.halting_overlapping(end.term()));
        let is_public = |index: usize| !pattern(index).parts().any(|part| is_local(part.value));
        let mut others: Vec<usize> =
            reached.filter(|&other| other != halting && rules.is_declared_end(other) && is_public(other)).collect();
        others.sort_unstable();
        others.dedup();

        self.afresh(|inference| {
            let mut nodes_of = |index: usize| inference.halting(pattern(index));
            let start = nodes_of(halting)?;
            let ends: Vec<Vec<NodeId>> = others.iter().map(|&other| nodes_of(other)).collect::<Result<_, _>>()?;
            let end = |(&other, nodes): (&usize, _)| LoopEnd { pattern: pattern(other), nodes };
            let written: Vec<LoopEnd> = others.iter().zip(ends.iter().map(Vec::as_slice)).map(end).collect();
            let mut scope = Scope::new();
            inference.walk(
                LoopEnd { pattern: pattern(halting), nodes: &start },
                &written,
                &mut scope,
                &mut Typed::default(),
            )?;
            inference.resolve(&mut scope)?;

            let passage = |(&end, nodes): (&usize, Vec<NodeId>)| {
                let isotype = inference.frozen(&[start.clone(), nodes], &scope.calls);
                inference.pay(isotype.grammar.size())?;
                Ok(TypedPassage { end, isotype })
            };
            others.iter().zip(ends).map(passage).collect()
        })
    }

    /// The nodes of a halting pattern, in which each occurrence of a variable matches anything.
    fn halting(&mut self, pattern: Term) -> Result<Vec<NodeId>, Spent> {
        let mut slots = 0..;
        let linear =
            Pattern::of(pattern).with_variables(|variable| Variable { slot: slots.next().unwrap_or(0), ..variable });
        self.whole(linear.term(), &mut VariableNodes::default())
    }

    /// Types the rules that a run may pass through, joining each term that is made with each side that it meets.
    pub(super) fn walk(
        &mut self,
        start: LoopEnd,
        ends: &[LoopEnd],
        scope: &mut Scope,
        typed: &mut Typed,
    ) -> Result<(), Spent> {
        // A loop whose runs are too many to follow goes untyped.
        let Ok(runs) = self.interpreter.runs(start.pattern) else {
            self.exhaustiveness.doubt();
            return Ok(());
        };
        let steps: Vec<ClauseStep> = runs.steps.iter().copied().collect();
        let sides: OrderedSet<SideId> = steps.iter().map(|step| step.side).collect();
        self.pay(steps.len() + sides.len() * ends.len())?;
        for side in &sides {
            if !typed.contains_key(&side.rule()) {
                self.nested(|inference| inference.rule(side.rule(), scope, Some(typed)).map(drop))?;
            }
        }

        let nodes_of = |side: SideId| &typed[&side.rule()][side.index()][..];
        for step in steps {
            self.nodes.join_all(step.after.map_or(start.nodes, |after| nodes_of(after.other())), nodes_of(step.side));
        }
        for side in sides {
            let built = self.rules.reach.settled(self.rules.side(side.other()));
            self.turn_meets(side.other(), &built, nodes_of(side.other()));
            for end in ends.iter().filter(|end| overlaps(built.term(), end.pattern)) {
                self.nodes.join_all(nodes_of(side.other()), end.nodes);
            }
        }
        for end in ends.iter().filter(|end| overlaps(start.pattern, end.pattern)) {
            self.nodes.join_all(start.nodes, end.nodes);
        }
        Ok(())
    }
}
