//! An order in which to infer definitions, so that a long chain of calls needs no deep recursion.

use super::{DefinitionId, DefinitionShape, State, TypeInference};
use crate::alethe::isotypes::constructor::Constructor;
use crate::alethe::program::RuleId;

/// A definition whose callees are being put in order.
struct Visit {
    id: DefinitionId,
    callees: Vec<DefinitionId>,
}

impl TypeInference<'_> {
    /// A definition after those that it calls by name, leaving out all that have had their turn.
    pub(super) fn callees_first(&mut self, id: DefinitionId) -> Vec<DefinitionId> {
        let mut order = Vec::new();
        let mut visits: Vec<Visit> = self.visit(id).into_iter().collect();
        while let Some(visit) = visits.last_mut() {
            match visit.callees.pop() {
                Some(callee) => visits.extend(self.visit(callee)),
                None => order.extend(visits.pop().map(|finished| finished.id)),
            }
        }
        order
    }

    fn visit(&mut self, id: DefinitionId) -> Option<Visit> {
        if !matches!(self.states[id.0], State::Unseen) {
            return None;
        }
        self.states[id.0] = State::Waiting;
        let callees = self.overloads.get(id).rules.iter().flat_map(|&rule| self.callees(rule)).collect();
        Some(Visit { id, callees })
    }

    /// The definitions that a rule's sub-rules name beyond doubt.
    fn callees(&self, rule: RuleId) -> Vec<DefinitionId> {
        let callee = |halves: [usize; 2]| {
            let sides = halves.map(|half| self.rules.half(rule, half).term());
            let name = Constructor::of(sides[0].items().next()?)?;
            match self.overloads.with_shape(DefinitionShape { name, lengths: sides.map(|side| side.items().len()) }) {
                &[only] => Some(only),
                _ => None,
            }
        };
        self.sub_rules(rule).into_iter().filter_map(callee).collect()
    }
}
