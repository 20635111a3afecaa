//! Types while they are inferred: union-find classes whose joining never fails.

use std::cell::Cell;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::alethe::isotypes::constructor::{Constructor, Kind};
use crate::alethe::isotypes::types::{Alternative, Breadth, Grammar, Naming, Set, SetId, TypeName};
use crate::alethe::isotypes::{OrderedMap, OrderedSet};

/// A node costs about as much memory as this many of its constructors.
const NODE_WORK: usize = 3;

/// Names a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

/// The types of a constructor's fields, or of a named type's variables.
pub type Children = SmallVec<[NodeId; 4]>;

/// The nodes of the definitions that are being inferred.
#[derive(Default)]
pub struct Nodes {
    nodes: Vec<Node>,
    /// The work that has been done and not yet paid for.
    pub unpaid: usize,
}

#[derive(Default)]
struct Node {
    /// The node that it has been joined into.
    parent: Cell<Option<NodeId>>,
    constructors: OrderedMap<Constructor, Children>,
    names: Vec<NamedNode>,
    /// See [`Set::closed_at`].
    closed_at: Option<usize>,
}

struct NamedNode {
    name: TypeName,
    arguments: Children,
}

impl Node {
    fn close_at(&mut self, kinds: Option<usize>) {
        self.closed_at = self.closed_at.into_iter().chain(kinds).min();
    }

    /// Each kind once.
    fn kinds(&self) -> impl Iterator<Item = Kind> {
        let mut families = SmallVec::<[Kind; 3]>::new();
        self.constructors.keys().map(|constructor| constructor.kind()).filter(move |kind| {
            let is_new = !families.contains(kind);
            if is_new && !matches!(kind, Kind::Other(_)) {
                families.push(*kind);
            }
            is_new
        })
    }

    fn has_misfit(&self) -> bool {
        let count = self.kinds().count();
        self.closed_at.is_some_and(|closed_at| count > closed_at)
            || (count > 1 && self.kinds().any(Kind::is_number_or_list))
    }
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Says that a node's values meet patterns which have only some kinds.
    pub fn close(&mut self, node: NodeId, kinds: &FxHashSet<Kind>) {
        let root = self.find(node);
        let node = &mut self.nodes[root.0 as usize];
        let accepted = node.kinds().filter(|kind| kinds.contains(kind)).count();
        node.close_at(Some(accepted));
    }

    /// Whether a node from some place on has more kinds than it is closed at, or mixes numbers or lists with others.
    pub fn has_misfit_since(&self, first: usize) -> bool {
        self.nodes[first..].iter().any(Node::has_misfit)
    }

    /// A node of which nothing is known.
    pub fn blank(&mut self) -> NodeId {
        self.unpaid += NODE_WORK;
        self.nodes.push(Node::default());
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn single(&mut self, constructor: Constructor, fields: Children) -> NodeId {
        let node = self.blank();
        self.nodes[node.0 as usize].constructors.insert(constructor, fields);
        node
    }

    /// The node that stands for all those joined with one.
    pub fn find(&self, node: NodeId) -> NodeId {
        let parent = |node: NodeId| &self.nodes[node.0 as usize].parent;
        let root = std::iter::successors(Some(node), |&node| parent(node).get()).last().unwrap_or(node);
        let mut node = node;
        while node != root {
            node = parent(node).replace(Some(root)).unwrap_or(root);
        }
        root
    }

    /// A node's constructors, with the nodes of their fields.
    pub fn constructors(&self, node: NodeId) -> &OrderedMap<Constructor, Children> {
        &self.nodes[self.find(node).0 as usize].constructors
    }

    /// A node's constructor and its fields, if it has just one.
    pub fn only_constructor(&self, node: NodeId) -> Option<(Constructor, &Children)> {
        let constructors = self.constructors(node);
        constructors.first().filter(|_| constructors.len() == 1).map(|(&constructor, fields)| (constructor, fields))
    }

    /// The kinds of a node's constructors.
    pub fn kinds(&self, node: NodeId) -> impl Iterator<Item = Kind> {
        self.constructors(node).keys().map(|constructor| constructor.kind())
    }

    /// Joins the nodes of two rows, place by place.
    pub fn join_all(&mut self, first: &[NodeId], second: &[NodeId]) {
        first.iter().zip(second).for_each(|(&ours, &theirs)| self.join(ours, theirs));
    }

    /// Makes two nodes one, which has the constructors and names of both.
    pub fn join(&mut self, first: NodeId, second: NodeId) {
        let mut waiting = SmallVec::<[[NodeId; 2]; 8]>::from_slice(&[[first, second]]);
        while let Some(pair) = waiting.pop() {
            let mut pair = pair.map(|node| self.find(node));
            if pair[0] == pair[1] {
                continue;
            }
            if self.constructors(pair[0]).len() < self.constructors(pair[1]).len() {
                pair.reverse();
            }
            let [kept, absorbed] = pair;
            let replacement = Node { parent: Cell::new(Some(kept)), ..Node::default() };
            let Node { constructors, names, closed_at, .. } =
                std::mem::replace(&mut self.nodes[absorbed.0 as usize], replacement);
            self.unpaid += 1 + constructors.len();

            let kept = &mut self.nodes[kept.0 as usize];
            kept.close_at(closed_at);
            let earlier = waiting.len();
            let mut pair_up = |ours: &Children, theirs: Children| {
                waiting.extend(ours.iter().zip(theirs).map(|(&ours, theirs)| [ours, theirs]));
            };
            for (constructor, fields) in constructors {
                pair_up(kept.constructors.entry(constructor).or_insert_with(|| fields.clone()), fields);
            }
            for named in names {
                match kept.names.iter().find(|ours| ours.name == named.name) {
                    Some(ours) => pair_up(&ours.arguments, named.arguments),
                    None => kept.names.push(named),
                }
            }
            // Fields are joined from left to right, which decides the order in which a search meets constructors.
            waiting[earlier..].reverse();
        }
    }

    /// A fresh copy of a grammar: a node for each of its sets, by number.
    pub fn copy_of(&mut self, grammar: &Grammar) -> Vec<NodeId> {
        let copies: Vec<NodeId> = grammar.sets().iter().map(|_| self.blank()).collect();
        let children = |sets: &[SetId]| sets.iter().map(|set| copies[set.0]).collect::<Children>();
        let mut repeats = Vec::new();
        for (set, copy) in grammar.sets().iter().zip(&copies) {
            self.unpaid += set.alternatives.len();
            let node = &mut self.nodes[copy.0 as usize];
            for Alternative { constructor, fields } in &set.alternatives {
                if let Some(earlier) = node.constructors.insert(*constructor, children(fields)) {
                    repeats.push([earlier, children(fields)]);
                }
            }
            let named = |naming: &Naming| NamedNode { name: naming.name, arguments: children(&naming.arguments) };
            node.closed_at = set.closed_at;
            node.names = set.names.iter().map(named).collect();
        }
        for [earlier, later] in repeats {
            self.join_all(&earlier, &later);
        }
        copies
    }
}

/// Turns nodes into the sets of a grammar, which later joins do not change.
pub struct Freezer<'a> {
    nodes: &'a Nodes,
    /// The node of each set, by number.
    frozen: OrderedSet<NodeId>,
}

impl<'a> Freezer<'a> {
    /// One that has no sets yet.
    pub fn new(nodes: &'a Nodes) -> Freezer<'a> {
        Freezer { nodes, frozen: OrderedSet::default() }
    }

    /// The sets that some nodes become.
    pub fn sets(&mut self, nodes: &[NodeId]) -> Vec<SetId> {
        nodes.iter().map(|&node| SetId(self.frozen.insert_full(self.nodes.find(node)).0)).collect()
    }

    /// The grammar of those sets, and of all that they speak of.
    pub fn finish(mut self) -> Grammar {
        let mut grammar = Grammar::default();
        while let Some(node) = self.frozen.get_index(grammar.sets().len()) {
            let node = &self.nodes.nodes[node.0 as usize];
            let mut set = Set { closed_at: node.closed_at, ..Set::default() };
            for (&constructor, fields) in &node.constructors {
                set.alternatives.push(Alternative { constructor, fields: self.sets(fields) });
            }
            for named in &node.names {
                set.names.push(Naming { name: named.name, arguments: self.sets(&named.arguments) });
            }
            if set.alternatives.is_empty() {
                set.breadth = Breadth::Everything;
            }
            grammar.add(set);
        }
        grammar
    }
}
