//! Type inference by unification, on union-find classes. Joining never fails, and a cycle is a recursive type.
//!
//! The types may be wrong, so they never warn. They are printed, they propose inputs, and they say where a search is
//! worth making.
//!
//! The rules of one name are split into *definitions* where their arguments share no kind, as with `+`. A call waits
//! until one definition fits it, and is then joined with a fresh copy. Calls that are left become conditions. A loop's
//! rules are typed afresh for each call, along the steps that abstract interpretation finds.

mod calls;
mod exhaustiveness;
mod nodes;
mod order;
mod overloads;
mod patterns;
mod walks;

use std::rc::Rc;

pub use calls::arguments;
pub use overloads::{Definition, DefinitionId, DefinitionShape, Overloads, are_foreign};

use calls::PendingCall;
use exhaustiveness::Exhaustiveness;
use nodes::{Freezer, NodeId, Nodes};

use super::budget::{Budget, CALLS_PER_DEFINITION, DEFINITION_WORK, INFERENCE, RULE_WORK, Spent};
use super::interpretation::AbstractInterpreter;
use super::rules::Rules;
use super::types::{Isotype, IsotypeText, NamedTypes, Signature, TypePrinter};

/// The most definitions and loops that are being typed inside one another, to spare the stack.
const NESTING_LIMIT: usize = 100;

/// The isotypes that have been inferred so far.
pub struct TypeInference<'a> {
    rules: &'a Rules<'a>,
    types: &'a NamedTypes<'a>,
    overloads: &'a Overloads,
    /// Says which rules a loop may pass through.
    pub interpreter: AbstractInterpreter<'a>,
    states: Vec<State>,
    /// The definitions that are being inferred, outermost first.
    open: Vec<DefinitionId>,
    nodes: Nodes,
    exhaustiveness: Exhaustiveness<'a>,
    nesting: usize,
    /// What is left for the definition that was asked for.
    allowance: Budget,
    budget: Budget,
    /// Whether a definition has had more calls than are resolved.
    pub has_left_calls: bool,
}

/// The nodes of the items of a relation's left side and its right.
type Sides = [Vec<NodeId>; 2];

#[derive(Default)]
enum State {
    #[default]
    Unseen,
    /// What it calls has been put in order, and its own turn has not come.
    Waiting,
    Open(Open),
    Done(Rc<Isotype>),
    /// It, or something that it uses, is too large.
    Abandoned,
}

/// A definition that is being inferred, or is part of a recursion that is.
struct Open {
    sides: Sides,
    /// The earliest place among the open definitions that it is known to lead back to.
    level: usize,
    conditions: Vec<PendingCall>,
}

/// The work on one definition.
struct Scope {
    /// The calls whose definitions are not known yet.
    calls: Vec<PendingCall>,
    /// The least level of the open definitions that it has used.
    level: usize,
    calls_left: usize,
}

impl Scope {
    fn new() -> Scope {
        Scope { calls: Vec::new(), level: usize::MAX, calls_left: CALLS_PER_DEFINITION }
    }
}

impl<'a> TypeInference<'a> {
    /// Nothing inferred yet.
    pub fn new(rules: &'a Rules<'a>, types: &'a NamedTypes<'a>, overloads: &'a Overloads) -> TypeInference<'a> {
        TypeInference {
            rules,
            types,
            overloads,
            interpreter: AbstractInterpreter::new(rules),
            states: overloads.all().map(|_| State::Unseen).collect(),
            open: Vec::new(),
            nodes: Nodes::default(),
            exhaustiveness: Exhaustiveness::default(),
            nesting: 0,
            allowance: Budget::of(DEFINITION_WORK),
            budget: Budget::shared(INFERENCE),
            has_left_calls: false,
        }
    }

    pub fn isotype(&mut self, id: DefinitionId) -> Result<Rc<Isotype>, Spent> {
        self.budget.renew();
        for needed in self.callees_first(id) {
            // One that is too large is marked, and fails only those that do use it.
            let _ = self.afresh(|inference| inference.infer(needed));
        }
        match &self.states[id.0] {
            State::Done(isotype) => Ok(isotype.clone()),
            _ => Err(Spent),
        }
    }

    /// The text of an isotype, with `relation` for its ends.
    pub fn text(&mut self, isotype: &Isotype, relation: &Signature) -> Result<IsotypeText, Spent> {
        /// The work that printing one isotype may take.
        const PRINTING_WORK: usize = 100_000;
        self.budget.spend(1)?;
        let granted = PRINTING_WORK.min(self.budget.left());
        let mut allowance = Budget::of(granted);
        let text = TypePrinter::new(self.types, &isotype.grammar, &mut allowance).isotype(isotype, relation);
        self.budget.spend(granted - allowance.left())?;
        text
    }

    /// Does one piece of inference with no nodes to start with, and an allowance of its own.
    fn afresh<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Spent>) -> Result<T, Spent> {
        self.nodes = Nodes::default();
        self.exhaustiveness.restart();
        self.allowance = Budget::of(DEFINITION_WORK);
        self.budget.renew();
        self.nesting = 0;
        let result = work(self);
        for unfinished in std::mem::take(&mut self.open) {
            self.states[unfinished.0] = State::Abandoned;
        }
        result
    }

    /// Pays for the work on nodes so far, and for some more.
    fn pay(&mut self, work: usize) -> Result<(), Spent> {
        let work = work + std::mem::take(&mut self.nodes.unpaid);
        self.budget.spend(work)?;
        self.allowance.spend(work)
    }

    fn nested(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Spent>) -> Result<(), Spent> {
        if self.nesting >= NESTING_LIMIT {
            return Err(Spent);
        }
        self.nesting += 1;
        work(self)?;
        self.nesting -= 1;
        Ok(())
    }

    /// Leaves a definition done, or else open as part of a recursion that an outer one will finish.
    fn infer(&mut self, id: DefinitionId) -> Result<(), Spent> {
        match self.states[id.0] {
            State::Unseen | State::Waiting => self.nested(|inference| inference.infer_anew(id)),
            State::Open(_) | State::Done(_) => Ok(()),
            State::Abandoned => Err(Spent),
        }
    }

    fn infer_anew(&mut self, id: DefinitionId) -> Result<(), Spent> {
        let definition = self.overloads.get(id);
        self.allowance.grant(RULE_WORK * definition.rules.len());
        self.budget.grant(RULE_WORK * definition.rules.len());
        let level = self.open.len();
        let beginning = self.beginning();
        let sides: Sides = definition.shape.lengths.map(|length| (0..length).map(|_| self.nodes.blank()).collect());
        self.nodes.join(sides[0][0], sides[1][sides[1].len() - 1]);
        self.open.push(id);
        self.states[id.0] = State::Open(Open { sides: sides.clone(), level, conditions: Vec::new() });

        let mut scope = Scope::new();
        for &rule in &definition.rules {
            let heads = self.rule(rule, &mut scope, None)?;
            self.join_sides(&sides, &heads);
        }
        self.resolve(&mut scope)?;
        if scope.level >= level {
            scope.calls.extend(self.take_conditions(level));
            self.resolve(&mut scope)?;
        }
        if scope.level < level {
            self.states[id.0] = State::Open(Open { sides, level: scope.level, conditions: scope.calls });
            return Ok(());
        }
        let is_in_doubt = self.is_in_doubt(beginning) || scope.calls.iter().any(|call| self.is_named(call));
        self.finish(level, &scope.calls, is_in_doubt)
    }

    /// The calls that are left in the open definitions from a level on.
    fn take_conditions(&mut self, level: usize) -> Vec<PendingCall> {
        let mut calls = Vec::new();
        for member in &self.open[level..] {
            if let State::Open(open) = &mut self.states[member.0] {
                calls.append(&mut open.conditions);
            }
        }
        calls
    }

    /// Finishes the open definitions from a level on, which share their conditions.
    fn finish(&mut self, level: usize, conditions: &[PendingCall], is_in_doubt: bool) -> Result<(), Spent> {
        while let Some(&member) = self.open.get(level..).and_then(<[_]>::last) {
            if let State::Open(open) = &self.states[member.0] {
                let isotype = Isotype { is_in_doubt, ..self.frozen(&open.sides, conditions) };
                self.pay(isotype.grammar.size())?;
                self.states[member.0] = State::Done(Rc::new(isotype));
            }
            self.open.pop();
        }
        Ok(())
    }

    fn frozen(&self, sides: &Sides, conditions: &[PendingCall]) -> Isotype {
        let mut freezer = Freezer::new(&self.nodes);
        let mut signature = |sides: &Sides| Signature { sides: sides.each_ref().map(|side| freezer.sets(side)) };
        let relation = signature(sides);
        let conditions = conditions.iter().map(|call| signature(&call.sides)).collect();
        Isotype { grammar: freezer.finish(), relation, conditions, is_in_doubt: true }
    }

    fn join_sides(&mut self, first: &Sides, second: &Sides) {
        self.nodes.join_all(&first[0], &second[0]);
        self.nodes.join_all(&first[1], &second[1]);
    }
}
