//! The nodes of one rule.

use rustc_hash::FxHashMap;

use super::calls::PendingCall;
use super::nodes::{Children, NodeId};
use super::walks::{LoopEnd, Typed};
use super::{Scope, Sides, TypeInference};
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::constructor::{Constructor, fields};
use crate::alethe::isotypes::types::{Alternative, Grammar, Naming, Set, TypeName};
use crate::alethe::program::{Magic, Meaning, Name, RuleId, Term, Value, name_of};

/// Deeper than this, a pattern says nothing of its type. A long string has said it all by then.
const DEPTH_LIMIT: usize = 64;

/// The node of each variable of a rule, by slot.
pub type VariableNodes = FxHashMap<usize, NodeId>;

impl TypeInference<'_> {
    /// Types a rule afresh, and gives the nodes of its sides. Inside a loop, `typed` has the rules met so far.
    pub(super) fn rule(
        &mut self,
        id: RuleId,
        scope: &mut Scope,
        mut typed: Option<&mut Typed>,
    ) -> Result<Sides, Spent> {
        let rules = self.rules;
        let mut variables = VariableNodes::default();
        let [left, right] = id.sides().map(|side| rules.side(side).term());
        let sides = [self.whole(left, &mut variables)?, self.whole(right, &mut variables)?];
        if let Some(typed) = &mut typed {
            typed.insert(id, sides.clone());
        }
        if let Some(magic) = rules.program.rule(id).magic {
            self.magic(magic, &mut variables)?;
        }
        for halves in self.sub_rules(id) {
            let written = halves.map(|half| rules.half(id, half));
            let [left, right] = written.map(|half| half.term());
            let nodes = [self.whole(left, &mut variables)?, self.whole(right, &mut variables)?];
            if self.is_infix_call(left, right) {
                self.nodes.join(nodes[0][0], nodes[1][nodes[1].len() - 1]);
                for half in [left, right].into_iter().filter(|&half| name_of(half).is_none()) {
                    self.note_unnamed_half(half);
                }
                scope.calls.push(PendingCall { sides: nodes, written: Some(written.map(Clone::clone)) });
            } else {
                self.loop_meets(written, &nodes);
                let start = LoopEnd { pattern: left, nodes: &nodes[0] };
                let end = LoopEnd { pattern: right, nodes: &nodes[1] };
                self.walk(start, &[end], scope, typed.as_deref_mut().unwrap_or(&mut Typed::default()))?;
            }
        }
        Ok(sides)
    }

    /// The halves of each sub-rule that a rule's route runs, in source order.
    pub(super) fn sub_rules(&self, rule: RuleId) -> Vec<[usize; 2]> {
        let sub_terms = self.rules.sub_terms(rule).into_iter();
        let mut halves: Vec<_> =
            sub_terms.map(|run| [run.spawn.min(run.collect), run.spawn.max(run.collect)]).collect();
        halves.sort_unstable();
        halves.dedup();
        halves
    }

    /// Whether a sub-rule calls a definition, and not rules that are written with `=`.
    fn is_infix_call(&mut self, left: Term, right: Term) -> bool {
        if !(left.is_infix_start() && right.is_infix_end()) {
            return false;
        }
        if name_of(left).is_none() || Constructor::of(left.item(0)) == Some(Constructor::DUP) {
            return true;
        }
        let entered = self.rules.reach.sides_overlapping(left);
        self.nodes.unpaid += entered.len() / 16;
        entered.iter().all(|side| self.rules.infix(side.rule()).is_some())
    }

    /// The nodes of a whole term's items. A relation's name brings in no named type, even if it is a constructor too.
    pub(super) fn whole(&mut self, term: Term, variables: &mut VariableNodes) -> Result<Vec<NodeId>, Spent> {
        let name_place = term.infix_place();
        let item = |(place, item): (usize, Term)| match Constructor::of(item) {
            Some(name) if name_place == Some(place) && !name.kind().is_number_or_list() => {
                if item.row().is_some() {
                    self.note_composite(name, true);
                }
                let fields = self.fields(item, variables, 0)?;
                Ok(self.nodes.single(name, fields))
            }
            _ => self.node(item, variables, 0),
        };
        term.items().enumerate().map(item).collect()
    }

    fn fields(&mut self, term: Term, variables: &mut VariableNodes, depth: usize) -> Result<Children, Spent> {
        fields(term).map(|field| self.node(field, variables, depth + 1)).collect()
    }

    fn node(&mut self, term: Term, variables: &mut VariableNodes, depth: usize) -> Result<NodeId, Spent> {
        self.pay(0)?;
        if let Some(variable) = term.value.as_variable() {
            return Ok(*variables.entry(variable.slot).or_insert_with(|| self.nodes.blank()));
        }
        if let Some(constructor) =
            Constructor::of(term).filter(|constructor| constructor.arity() > 0 || term.row().is_some())
        {
            self.note_composite(constructor, false);
        }
        let term = if term.value.as_number().is_some() { Term::leaf(Value::ZERO) } else { term };
        match Constructor::of(term).filter(|_| depth < DEPTH_LIMIT) {
            Some(constructor) => {
                let fields = self.fields(term, variables, depth)?;
                Ok(self.constructed(constructor, fields))
            }
            None => {
                self.exhaustiveness.doubt();
                Ok(self.nodes.blank())
            }
        }
    }

    /// A node that has a constructor. One that belongs to just one named type brings in that whole type.
    fn constructed(&mut self, constructor: Constructor, fields: Children) -> NodeId {
        let node = self.nodes.single(constructor, fields);
        let Some(owner) = self.types.owner(constructor) else { return node };
        let named = self.nodes.copy_of(&owner.grammar)[owner.root.0];
        self.nodes.join(named, node);
        named
    }

    fn magic(&mut self, magic: Magic, variables: &mut VariableNodes) -> Result<(), Spent> {
        let mut node_of = |slot: usize| *variables.entry(slot).or_insert_with(|| self.nodes.blank());
        let [first, second] = magic.inputs.map(&mut node_of);
        let extra = node_of(magic.extra);
        let of_extra = match magic.meaning {
            Meaning::Dup => first,
            Meaning::Equal => {
                let answers = [Value::FALSE, Value::TRUE].map(Constructor::Atom);
                let [no, yes] = answers.map(|answer| self.constructed(answer, Children::new()));
                self.nodes.join(no, yes);
                no
            }
            Meaning::Read => {
                let fields = Children::from_slice(&[self.character(), first]);
                let string = self.constructed(Constructor::CONS, fields);
                self.nodes.join(string, first);
                string
            }
        };
        self.nodes.join(first, second);
        self.nodes.join(extra, of_extra);
        self.pay(0)
    }

    /// A node for `Char`, with one character for a search to try.
    fn character(&mut self) -> NodeId {
        let sample = Constructor::Atom(Value::global(Name::character('a')));
        let mut grammar = Grammar::default();
        grammar.add(Set {
            alternatives: vec![Alternative { constructor: sample, fields: Vec::new() }],
            names: vec![Naming { name: TypeName::Char, arguments: Vec::new() }],
            ..Set::default()
        });
        self.nodes.copy_of(&grammar)[0]
    }
}
