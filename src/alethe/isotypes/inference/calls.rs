//! Infix calls, each of which waits until it is clear which definition it means.

use rustc_hash::FxHashSet;

use super::nodes::{Children, NodeId};
use super::overloads::are_foreign;
use super::{DefinitionId, DefinitionShape, Scope, Sides, State, TypeInference};
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::constructor::{Constructor, Kind};
use crate::alethe::isotypes::types::Signature;
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Pattern, RuleId};

/// An infix sub-rule, or a condition of a definition that one has used.
pub struct PendingCall {
    /// The nodes of its halves.
    pub sides: Sides,
    /// Its halves, if it is a sub-rule.
    pub written: Option<[Pattern; 2]>,
}

/// What a call means.
enum Callee {
    /// The built-in `Dup`, of the value at this node.
    Dup(NodeId),
    One(DefinitionId),
    /// No definition fits it.
    None,
    /// Its name is not known, or several definitions fit.
    Unclear,
}

impl TypeInference<'_> {
    /// Joins calls with their definitions for as long as that tells more. Those that are left are conditions.
    pub(super) fn resolve(&mut self, scope: &mut Scope) -> Result<(), Spent> {
        let mut has_changed = true;
        while has_changed {
            if scope.calls_left == 0 {
                self.has_left_calls |= !scope.calls.is_empty();
                self.exhaustiveness.doubt();
                break;
            }
            has_changed = false;
            for call in std::mem::take(&mut scope.calls) {
                has_changed |= self.settle(call, scope)?;
            }
        }
        Ok(())
    }

    /// Deals with one call, or leaves it waiting. Gives whether anything was learnt.
    fn settle(&mut self, mut call: PendingCall, scope: &mut Scope) -> Result<bool, Spent> {
        self.pay(1)?;
        match self.callee(&mut call)? {
            Callee::Dup(original) => self.nodes.join(original, call.sides[1][1]),
            Callee::One(id) => {
                self.use_definition(id, &call.sides, scope)?;
                self.call_meets(&call, id);
                scope.calls_left = scope.calls_left.saturating_sub(1);
            }
            Callee::None => {
                self.exhaustiveness.doubt();
                return Ok(false);
            }
            Callee::Unclear => {
                self.pay(scope.calls.len() / 4)?;
                let Some(twin) = scope.calls.iter().find(|other| self.have_one_name(other, &call)) else {
                    scope.calls.push(call);
                    return Ok(false);
                };
                self.join_sides(&twin.sides, &call.sides);
                if self.is_named(&call) {
                    self.exhaustiveness.doubt();
                }
            }
        }
        Ok(true)
    }

    fn callee(&mut self, call: &mut PendingCall) -> Result<Callee, Spent> {
        self.fill_in_name(call);
        let Some((name, fields)) = self.nodes.only_constructor(call.sides[0][0]) else { return Ok(Callee::Unclear) };
        let shape = DefinitionShape { name, lengths: call.sides.each_ref().map(Vec::len) };
        if shape == (DefinitionShape { name: Constructor::DUP, lengths: [2, 3] }) {
            return Ok(Callee::Dup(fields[0]));
        }
        if matches!(name, Constructor::Headless { fields: 1.. }) {
            return Ok(Callee::Unclear);
        }
        let arguments = arguments(fields, &call.sides);
        let namesakes = self.overloads.with_shape(shape);
        let mut fitting = Vec::new();
        for &id in namesakes {
            if namesakes.len() == 1 || (self.overlaps_as_written(id, call)? && self.takes(id, &arguments)?) {
                fitting.push(id);
            }
        }
        Ok(match fitting[..] {
            [] => Callee::None,
            [only] => Callee::One(only),
            _ => Callee::Unclear,
        })
    }

    /// Whether something is known of the relation that a call runs.
    pub(super) fn is_named(&self, call: &PendingCall) -> bool {
        let name = call.sides[0][0];
        let head = match self.nodes.only_constructor(name) {
            Some((Constructor::Headless { fields: 1.. }, items)) => items[0],
            _ => name,
        };
        !self.nodes.constructors(head).is_empty()
    }

    /// Makes `(p x y)` a name of its own once `p` is known.
    fn fill_in_name(&mut self, call: &mut PendingCall) {
        if let Some((Constructor::Headless { fields: 1.. }, items)) = self.nodes.only_constructor(call.sides[0][0])
            && let Some((Constructor::Atom(head), _)) = self.nodes.only_constructor(items[0])
        {
            let fields = Children::from_slice(&items[1..]);
            let name = self.nodes.single(Constructor::Headed { head, fields: fields.len() }, fields);
            let last = call.sides[1].len() - 1;
            call.sides[0][0] = name;
            call.sides[1][last] = name;
        }
    }

    fn overlaps_as_written(&mut self, id: DefinitionId, call: &PendingCall) -> Result<bool, Spent> {
        let rules = &self.overloads.get(id).rules;
        self.pay(1 + rules.len() / 4)?;
        let Some(halves) = &call.written else { return Ok(true) };
        let overlaps_call = |rule: &RuleId| {
            rule.sides().iter().zip(halves).all(|(&side, half)| overlaps(self.rules.side(side).term(), half.term()))
        };
        Ok(rules.iter().any(overlaps_call))
    }

    /// Whether none of some arguments is foreign to a definition's own.
    fn takes(&mut self, id: DefinitionId, given: &[NodeId]) -> Result<bool, Spent> {
        // Its heads may rule it out before it has to be inferred.
        let mut columns = self.overloads.get(id).columns.iter().zip(given);
        if columns.any(|(column, &node)| !column.has_variable && column.is_foreign_to(self.nodes.kinds(node))) {
            return Ok(false);
        }
        self.infer(id)?;
        let own: Vec<FxHashSet<Kind>> = match &self.states[id.0] {
            State::Open(open) => {
                let fields = self.nodes.constructors(open.sides[0][0]).get(&self.overloads.get(id).shape.name);
                let nodes = arguments(fields.map_or(&[], |fields| fields), &open.sides);
                nodes.into_iter().map(|node| self.nodes.kinds(node).collect()).collect()
            }
            State::Done(isotype) => {
                let name = isotype.grammar[isotype.relation.sides[0][0]].alternatives.first();
                let sets = arguments(name.map_or(&[], |name| &name.fields), &isotype.relation.sides);
                sets.into_iter().map(|set| isotype.grammar[set].kinds().collect()).collect()
            }
            _ => return Err(Spent),
        };
        Ok(!own.iter().zip(given).any(|(kinds, &node)| are_foreign(kinds, self.nodes.kinds(node))))
    }

    /// Joins a call with a fresh copy of a definition, or with the original while that is still being inferred.
    fn use_definition(&mut self, id: DefinitionId, sides: &Sides, scope: &mut Scope) -> Result<(), Spent> {
        self.infer(id)?;
        let own = match &self.states[id.0] {
            State::Open(open) => {
                scope.level = scope.level.min(open.level);
                open.sides.clone()
            }
            State::Done(isotype) => {
                if isotype.is_in_doubt {
                    self.exhaustiveness.doubt();
                }
                let copies = self.nodes.copy_of(&isotype.grammar);
                let copy = |signature: &Signature| -> Sides {
                    signature.sides.each_ref().map(|side| side.iter().map(|set| copies[set.0]).collect())
                };
                let conditions = isotype.conditions.iter();
                scope.calls.extend(conditions.map(|condition| PendingCall { sides: copy(condition), written: None }));
                copy(&isotype.relation)
            }
            _ => return Err(Spent),
        };
        self.join_sides(sides, &own);
        Ok(())
    }

    /// Whether two calls are sure to be of one relation.
    fn have_one_name(&self, first: &PendingCall, second: &PendingCall) -> bool {
        let is_same = |ours: NodeId, theirs: NodeId| self.nodes.find(ours) == self.nodes.find(theirs);
        let names = [first, second].map(|call| call.sides[0][0]);
        let have_same_fields = match names.map(|name| self.nodes.only_constructor(name)) {
            [Some((ours, our_fields)), Some((theirs, their_fields))] if ours == theirs && ours.arity() > 0 => {
                let compared = if matches!(ours, Constructor::Headless { .. }) { 1 } else { ours.arity() };
                (0..compared).all(|field| is_same(our_fields[field], their_fields[field]))
            }
            _ => false,
        };
        first.sides.each_ref().map(Vec::len) == second.sides.each_ref().map(Vec::len)
            && (is_same(names[0], names[1]) || have_same_fields)
    }
}

/// The fields of an infix relation's name, then what stands on its left, then on its right.
pub fn arguments<T: Copy>(name_fields: &[T], sides: &[Vec<T>; 2]) -> Vec<T> {
    let [left, right] = sides.each_ref().map(|side| &side[1..side.len() - 1]);
    [name_fields, left, right].concat()
}
