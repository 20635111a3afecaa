//! Checked terms to values and patterns.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pattern::PlaceInfo;
use super::sugar::SugarItem;
use super::{
    Compiled, CompiledSide, Constant, ConstantId, FoldedName, Heap, Meaning, NameId, Pattern, PatternPlace,
    Permutation, PermutationId, RewriteDirection, SequencePattern, Tables, Value,
};
use crate::base::{Sources, Span};
use crate::sigma::program::names::{Context, DefinitionId, Modules};
use crate::sigma::syntax::tree::{self, Literal, Node, NodeKind};

/// The tags of the sugar in the order of their constants, each with its place among the overture's definitions.
const TAGS: [(&str, usize); 4] = [("zero", 0), ("succ", 1), ("nil", 0), ("cons", 1)];

/// Adds terms that have passed their checks to some code.
pub struct Lowering<'a> {
    modules: &'a Modules,
    sources: &'a Sources,
    context: Context,
    /// Whether `_` fits anything.
    has_wildcard: bool,
    code: Tables,
    heap: Heap,
    /// The numerals from 0 that have been made. Each is the inside of the next, and all uses share it.
    numerals: Vec<Value>,
    /// The values of patterns that have only one, by their items. They are never freed.
    fixed: FxHashMap<Vec<Value>, Value>,
    /// The permutations that have no definition. They are numbered from `first_nameless`, inner ones first.
    nameless: Vec<Permutation>,
    first_nameless: usize,
}

/// The variables of a permutation that is being lowered.
#[derive(Default)]
struct Variables<'a> {
    names: Vec<Arc<str>>,
    slots: FxHashMap<&'a str, usize>,
}

/// A side that is being lowered.
struct SideBuilder<'a, 'b> {
    variables: &'b mut Variables<'a>,
    places: Vec<PlaceInfo>,
    first_places: Vec<Option<PatternPlace>>,
}

impl<'a> Lowering<'a> {
    /// Compiles every definition of a program that has no errors.
    pub fn program(modules: &'a Modules) -> Compiled {
        let mut code = Tables::default();
        let mut defined = 0;
        for definition in &modules.definitions {
            let is_permutation = definition.literal().is_some();
            code.meanings.push(if is_permutation {
                Meaning::Permutation(PermutationId(defined))
            } else {
                Meaning::Sequence(Value::EMPTY)
            });
            defined += usize::from(is_permutation);
        }
        let mut lowering = Lowering::onto(Compiled { code, heap: Heap::default() }, modules, &modules.sources);
        lowering.first_nameless = defined;
        for (tag, definition) in TAGS {
            lowering.spelled(DefinitionId(definition), tag);
        }
        for (id, definition) in modules.each_definition() {
            lowering.context = Context::Definition(id);
            if let Some(literal) = definition.literal() {
                let permutation = lowering.permutation(literal, definition.span);
                lowering.code.permutations.push(Arc::new(permutation));
            } else {
                lowering.code.meanings[id.0] = Meaning::Sequence(lowering.value(&definition.written.body));
            }
        }
        lowering.finish()
    }

    /// Begins to add the terms of a query, whose text is among `sources`.
    pub fn onto(Compiled { code, heap }: Compiled, modules: &'a Modules, sources: &'a Sources) -> Lowering<'a> {
        Lowering {
            modules,
            sources,
            context: Context::Query,
            has_wildcard: false,
            first_nameless: code.permutations.len(),
            code,
            heap,
            numerals: Vec::new(),
            fixed: FxHashMap::default(),
            nameless: Vec::new(),
        }
    }

    /// The code with all that has been added.
    pub fn finish(mut self) -> Compiled {
        if let Some(&largest) = self.numerals.last() {
            self.heap.release(largest);
        }
        self.code.permutations.extend(self.nameless.into_iter().map(Arc::new));
        self.code.settle();
        Compiled { code: self.code, heap: self.heap }
    }

    /// The value of a term in which `_` fits anything.
    pub fn expected(&mut self, node: &Node) -> Value {
        self.has_wildcard = true;
        let value = self.value(node);
        self.has_wildcard = false;
        value
    }

    /// The value of a term that is in no permutation. Its numerals and lists may be of any length.
    pub fn value(&mut self, node: &Node) -> Value {
        match &node.kind {
            NodeKind::Sequence(items) => {
                let items = self.values(items);
                self.heap.sequence(&items)
            }
            NodeKind::Data(items) => {
                let items = self.values(items);
                self.data(&items)
            }
            &NodeKind::Numeral(number) => self.numeral(number as usize),
            NodeKind::List { items, tail } => self.list(items, tail.as_deref()),
            _ if self.has_wildcard && self.name_of(node) == "_" => Value::ANYTHING,
            _ => self.leaf(node),
        }
    }

    fn values(&mut self, nodes: &[Node]) -> Vec<Value> {
        nodes.iter().map(|node| self.value(node)).collect()
    }

    fn data(&mut self, items: &[Value]) -> Value {
        self.heap.sequence(&[&[Value::EMPTY], items, &[Value::EMPTY]].concat())
    }

    fn numeral(&mut self, number: usize) -> Value {
        while self.numerals.len() <= number {
            let next = match self.numerals.last() {
                Some(&last) => self.data(&[Value::constant(ConstantId::SUCC), last]),
                None => self.data(&[Value::constant(ConstantId::ZERO), Value::EMPTY]),
            };
            self.numerals.push(next);
        }
        self.heap.retain(self.numerals[number])
    }

    fn list(&mut self, items: &[Node], tail: Option<&Node>) -> Value {
        let items = self.values(items);
        let tail = match tail {
            Some(tail) => self.value(tail),
            None => self.data(&[Value::constant(ConstantId::NIL), Value::EMPTY, Value::EMPTY]),
        };
        items.into_iter().rfold(tail, |rest, first| self.data(&[Value::constant(ConstantId::CONS), first, rest]))
    }

    fn name_of(&self, node: &Node) -> &'a str {
        self.sources.text(node.name(&self.sources[node.span.file].text))
    }

    /// The constant or folded name that a name, a reference or a literal stands for.
    fn leaf(&mut self, node: &Node) -> Value {
        if let NodeKind::Permutation(literal) = &node.kind {
            let permutation = self.permutation(literal, node.span);
            self.nameless.push(permutation);
            // Its spelling is its printed text, which waits until it is known which constants are tags.
            return self.constant("".into(), PermutationId(self.first_nameless + self.nameless.len() - 1));
        }
        let name = self.name_of(node);
        // The checks have found that every name reaches something.
        self.modules.find(self.context, name).map_or(Value::EMPTY, |found| self.spelled(found.definition, name))
    }

    fn spelled(&mut self, definition: DefinitionId, spelling: &str) -> Value {
        let spelling: Arc<str> = spelling.into();
        let key = (definition, spelling.clone());
        if let Some(&value) = self.code.spellings.get(&key) {
            return value;
        }
        let value = match self.code.meanings[definition.0] {
            Meaning::Permutation(target) => self.constant(spelling, target),
            Meaning::Sequence(_) => {
                self.code.names.push(FoldedName { spelling, definition });
                Value::name(NameId(self.code.names.len() - 1))
            }
        };
        self.code.spellings.insert(key, value);
        value
    }

    fn constant(&mut self, spelling: Arc<str>, target: PermutationId) -> Value {
        self.code.constants.push(Constant { spelling, target, shown: target, kind: 0, identity: 0 });
        Value::constant(ConstantId(self.code.constants.len() - 1))
    }

    fn permutation(&mut self, literal: &Literal, span: Span) -> Permutation {
        let mut variables = Variables::default();
        variables.slot(self.sources.text(literal.name));
        let mut sides = literal.sides.each_ref().map(|side| self.side(side, &mut variables));
        let count = variables.names.len();
        for side in &mut sides {
            side.first_places.resize(count, None);
        }
        for (this, other) in [(0, 1), (1, 0)] {
            sides[this].lone_variables = (0..count).filter(|&slot| sides[other].first_places[slot].is_none()).collect();
        }
        self.code.most_variables = self.code.most_variables.max(count);
        Permutation { sides, variables: variables.names, span }
    }

    fn side(&mut self, written: &tree::Side, variables: &mut Variables<'a>) -> CompiledSide {
        let whole = PlaceInfo { parent: PatternPlace::WHOLE, index: 0, span: written.span, is_written: true };
        let mut builder = SideBuilder { variables, places: vec![whole], first_places: Vec::new() };
        let items =
            self.patterns(written.items.iter().map(SugarItem::Written).collect(), PatternPlace::WHOLE, &mut builder);
        CompiledSide { items, first_places: builder.first_places, lone_variables: Vec::new(), places: builder.places }
    }

    fn patterns(
        &mut self,
        items: Vec<SugarItem>,
        parent: PatternPlace,
        side: &mut SideBuilder<'a, '_>,
    ) -> Box<[Pattern]> {
        let mut patterns = Vec::with_capacity(items.len());
        for (index, item) in items.into_iter().enumerate() {
            let place = side.add_place(item, parent, index);
            patterns.push(self.pattern(item, place, side));
        }
        patterns.into()
    }

    /// The one value of some patterns, if they have one that cannot run. Equal ones are the same sequence.
    fn fixed(&mut self, patterns: &[Pattern]) -> Option<Value> {
        let items: Vec<Value> = patterns.iter().map(Pattern::fixed).collect::<Option<_>>()?;
        if Value::are_live(&items) {
            return None;
        }
        let make = |items: &Vec<Value>| {
            let items: Vec<Value> = items.iter().map(|&item| self.heap.retain(item)).collect();
            self.heap.sequence(&items)
        };
        Some(*self.fixed.entry(items).or_insert_with_key(make))
    }

    fn pattern(&mut self, item: SugarItem, place: PatternPlace, side: &mut SideBuilder<'a, '_>) -> Pattern {
        match (item, item.items()) {
            (_, Some(items)) if !items.is_empty() => {
                let items = self.patterns(items, place, side);
                Pattern::Sequence(SequencePattern {
                    direction: direction_of(&items),
                    fixed: self.fixed(&items),
                    items,
                    place,
                })
            }
            (SugarItem::Tag(tag), _) => Pattern::Constant(Value::constant(tag), place),
            (SugarItem::Written(node), None) => match node.kind {
                NodeKind::SelfVariable => side.variable(0, place),
                NodeKind::Name => {
                    let slot = side.variables.slot(self.name_of(node));
                    side.variable(slot, place)
                }
                _ => Pattern::Constant(self.leaf(node), place),
            },
            _ => Pattern::Empty(place),
        }
    }
}

/// The way that a sequence of patterns runs what it meets: towards the end that is a sequence, and so halts it.
fn direction_of(items: &[Pattern]) -> Option<RewriteDirection> {
    let is_sequence = |end: Option<&Pattern>| matches!(end, Some(Pattern::Empty(_) | Pattern::Sequence(_)));
    if is_sequence(items.first()) {
        Some(RewriteDirection::Down)
    } else {
        is_sequence(items.last()).then_some(RewriteDirection::Up)
    }
}

impl<'a> Variables<'a> {
    fn slot(&mut self, name: &'a str) -> usize {
        *self.slots.entry(name).or_insert_with(|| {
            self.names.push(name.into());
            self.names.len() - 1
        })
    }
}

impl SideBuilder<'_, '_> {
    fn add_place(&mut self, item: SugarItem, parent: PatternPlace, index: usize) -> PatternPlace {
        let own_span = if let SugarItem::Written(node) = item { Some(node.span) } else { None };
        let span = own_span.unwrap_or(self.places[parent.0 as usize].span);
        self.places.push(PlaceInfo { parent, index: index as u32, span, is_written: own_span.is_some() });
        PatternPlace(self.places.len() as u32 - 1)
    }

    fn variable(&mut self, slot: usize, place: PatternPlace) -> Pattern {
        self.first_places.resize(self.variables.names.len(), None);
        if *self.first_places[slot].get_or_insert(place) == place {
            Pattern::Bind(slot as u32)
        } else {
            Pattern::Repeat(slot as u32, place)
        }
    }
}
