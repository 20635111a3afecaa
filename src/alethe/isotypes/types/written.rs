//! Written types to the sets that they mean.

use rustc_hash::FxHashMap;

use super::named::{LIST, NamedTypes, Template, composite_constructor};
use super::{Alternative, Breadth, Grammar, Isotype, Naming, Set, SetId, Signature, TypeName};
use crate::alethe::isotypes::OrderedSet;
use crate::alethe::isotypes::budget::{Budget, DECLARATION_SIZE, Spent};
use crate::alethe::isotypes::constructor::{Constructor, fields};
use crate::alethe::program::typing::{DeclaredIsotype, Type, TypeRelation};
use crate::alethe::program::{Name, Term, Value};

/// The most uses of named types that are unfolded. A type such as `T a = (W (T [a]))` has no end of them.
const UNFOLDING_LIMIT: usize = 200;

/// The characters that stand for all the others in a search.
const SAMPLE_CHARACTERS: [char; 3] = ['a', 'b', '0'];

/// Why a declaration cannot be tested.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unusable {
    /// Its types are too large.
    TooLarge,
    /// It uses a name that two declarations give to different types.
    Ambiguous,
}

impl From<Spent> for Unusable {
    fn from(_: Spent) -> Unusable {
        Unusable::TooLarge
    }
}

/// Where a type is written.
#[derive(Default)]
struct Scope {
    in_library: bool,
    variables: FxHashMap<Name, SetId>,
}

/// Makes the sets of one declaration.
pub struct Builder<'a> {
    types: &'a NamedTypes<'a>,
    grammar: Grammar,
    /// Each use of a named type, and its set.
    uses: Vec<Use>,
    /// For some sets, the others that they are a union of.
    members: FxHashMap<SetId, Vec<SetId>>,
    budget: Budget,
}

#[derive(Clone)]
struct Use {
    naming: Naming,
    set: SetId,
}

impl NamedTypes<'_> {
    /// What a declaration claims.
    pub fn isotype(&self, declared: &DeclaredIsotype) -> Result<Isotype, Unusable> {
        let mut builder = Builder::new(self);
        let mut scope = Scope { in_library: self.program.is_built_in(declared.span), ..Scope::default() };
        let relation = builder.signature(&declared.relation, &mut scope)?;
        let conditions = declared.conditions.iter().map(|condition| builder.signature(condition, &mut scope));
        let conditions = conditions.collect::<Result<_, _>>()?;
        builder.unfold()?;
        let has_rival = |used: &Use| matches!(used.naming.name, TypeName::Data(index) if self.rival(index).is_some());
        if builder.uses.iter().any(has_rival) {
            return Err(Unusable::Ambiguous);
        }
        Ok(Isotype { grammar: builder.grammar, relation, conditions, is_in_doubt: true })
    }
}

impl<'a> Builder<'a> {
    fn new(types: &'a NamedTypes) -> Self {
        let budget = Budget::of(DECLARATION_SIZE);
        Builder { types, grammar: Grammar::default(), uses: Vec::new(), members: FxHashMap::default(), budget }
    }

    /// The template of the named type at a place, unless it is too large.
    pub(super) fn template(types: &NamedTypes, index: usize) -> Option<Template> {
        let mut builder = Builder::new(types);
        let arguments = types.get(index).parameters.iter().map(|&name| builder.variable(name)).collect();
        let root = builder.named(Naming { name: TypeName::Data(index), arguments });
        builder.unfold().ok()?;
        Some(Template { grammar: builder.grammar, root })
    }

    fn signature(&mut self, written: &TypeRelation, scope: &mut Scope) -> Result<Signature, Spent> {
        let mut sides = [Vec::new(), Vec::new()];
        for (side, items) in sides.iter_mut().zip(&written.sides) {
            let is_end = matches!(&items[..], [Type::Composite(unit), _, ..] if unit.is_empty());
            let name_place = if is_end { items.len() - 1 } else { 0 };
            for (place, item) in items.iter().enumerate() {
                let names_term = || item.head().is_some_and(|atom| self.types.names_own_term(atom));
                let is_name = place == name_place && (written.is_infix || names_term());
                side.push(if is_name { self.as_it_stands(item, scope)? } else { self.set(item, scope)? });
            }
        }
        Ok(Signature { sides })
    }

    fn variable(&mut self, name: Name) -> SetId {
        let set = self.grammar.add(Set { variable_name: Some(name), ..Set::default() });
        self.grammar[set].variables.push(set);
        set
    }

    fn single(&mut self, constructor: Constructor, fields: Vec<SetId>) -> Result<SetId, Spent> {
        self.budget.spend(1)?;
        Ok(self.grammar.add(Set { alternatives: vec![Alternative { constructor, fields }], ..Set::default() }))
    }

    fn sets(&mut self, written: &[Type], scope: &mut Scope) -> Result<Vec<SetId>, Spent> {
        let mut sets = Vec::with_capacity(written.len());
        for item in written {
            sets.push(self.set(item, scope)?);
        }
        Ok(sets)
    }

    /// The named type that something written means, and its arguments.
    fn reference<'w>(&self, written: &'w Type, scope: &Scope) -> Option<Reference<'w>> {
        let (atom, arguments) = match written {
            Type::List(item) => {
                return Some(Reference { name: TypeName::Data(LIST), arguments: std::slice::from_ref(item) });
            }
            Type::Atom(atom) => (*atom, &[][..]),
            Type::Composite(items) => match &items[..] {
                [Type::Atom(atom), _, ..] => (*atom, &items[1..]),
                _ => return None,
            },
            _ => return None,
        };
        Some(Reference { name: self.types.lookup(atom, arguments.len(), scope.in_library)?, arguments })
    }

    fn set(&mut self, written: &Type, scope: &mut Scope) -> Result<SetId, Spent> {
        match self.reference(written, scope) {
            Some(Reference { name, arguments }) => {
                self.budget.spend(1)?;
                let arguments = self.sets(arguments, scope)?;
                Ok(self.named(Naming { name, arguments }))
            }
            None => self.as_it_stands(written, scope),
        }
    }

    /// A type whose outermost atom names no type.
    fn as_it_stands(&mut self, written: &Type, scope: &mut Scope) -> Result<SetId, Spent> {
        match written {
            Type::Variable(name) => Ok(*scope.variables.entry(*name).or_insert_with(|| self.variable(*name))),
            Type::Atom(atom) => self.single(Constructor::Atom(*atom), Vec::new()),
            Type::Literal(value) => self.literal(value.term()),
            Type::Composite(items) => {
                let constructor = composite_constructor(items);
                let fields = self.sets(&items[items.len() - constructor.arity()..], scope)?;
                self.single(constructor, fields)
            }
            Type::List(_) => self.set(written, scope),
            Type::Union(alternatives) => {
                let members = self.sets(alternatives, scope)?;
                let union = self.grammar.add(Set::default());
                self.members.insert(union, members);
                Ok(union)
            }
        }
    }

    /// The type of one number or string. Those go deep only in their last fields.
    fn literal(&mut self, mut value: Term) -> Result<SetId, Spent> {
        let outermost = self.grammar.add(Set::default());
        let mut set = outermost;
        while let Some(constructor) = Constructor::of(value) {
            self.budget.spend(1)?;
            let leading = fields(value).take(constructor.arity().saturating_sub(1));
            let mut sets = leading.map(|field| self.literal(field)).collect::<Result<Vec<_>, _>>()?;
            let Some(last) = fields(value).next_back() else {
                self.grammar[set].alternatives.push(Alternative { constructor, fields: sets });
                break;
            };
            let rest = self.grammar.add(Set::default());
            sets.push(rest);
            self.grammar[set].alternatives.push(Alternative { constructor, fields: sets });
            set = rest;
            value = last;
        }
        Ok(outermost)
    }

    /// The set of a named type, which [`Builder::unfold`] fills in.
    fn named(&mut self, naming: Naming) -> SetId {
        if let Some(used) = self.uses.iter().take(UNFOLDING_LIMIT).find(|used| used.naming == naming) {
            return used.set;
        }
        let is_hidden = matches!(naming.name, TypeName::Data(index) if self.types.is_hidden(index));
        let names = if is_hidden { Vec::new() } else { vec![naming.clone()] };
        let set = self.grammar.add(Set { names, ..Set::default() });
        self.uses.push(Use { naming, set });
        set
    }

    fn unfold(&mut self) -> Result<(), Spent> {
        let mut next = 0;
        while let Some(Use { naming, set }) = self.uses.get(next).cloned() {
            match naming.name {
                TypeName::Any => self.grammar[set].breadth = Breadth::Everything,
                TypeName::Char => {
                    let sample = |c| Constructor::Atom(Value::global(Name::character(c)));
                    let samples = SAMPLE_CHARACTERS.map(|c| Alternative { constructor: sample(c), fields: Vec::new() });
                    self.grammar[set].alternatives = samples.into();
                    self.grammar[set].breadth = Breadth::Characters;
                }
                TypeName::Data(_) if next >= UNFOLDING_LIMIT => self.grammar[set].breadth = Breadth::Unknown,
                TypeName::Data(index) => {
                    let members = self.alternatives(index, &naming.arguments)?;
                    self.members.insert(set, members);
                }
            }
            next += 1;
        }
        self.merge_unions()
    }

    fn alternatives(&mut self, index: usize, arguments: &[SetId]) -> Result<Vec<SetId>, Spent> {
        let named = self.types.get(index);
        let variables = named.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        let mut scope = Scope { in_library: self.types.program.is_built_in(named.span), variables };
        let alternative = |written: &Type| {
            // In `:: data Box a = (Box a);` the second `Box` is the constructor.
            let is_own_name = self.reference(written, &scope).is_some_and(|found| found.name == TypeName::Data(index));
            if is_own_name { self.as_it_stands(written, &mut scope) } else { self.set(written, &mut scope) }
        };
        named.alternatives.iter().map(alternative).collect()
    }

    /// Gives each union all that its members hold. A named type is printed by its own name alone.
    fn merge_unions(&mut self) -> Result<(), Spent> {
        let unions = (0..self.grammar.sets().len()).map(SetId).filter(|set| self.members.contains_key(set));
        let mut merged = Vec::new();
        for union in unions {
            let mut whole = self.grammar[union].clone();
            if whole.names.is_empty() {
                whole.names = self.members[&union].iter().flat_map(|&set| self.grammar[set].names.clone()).collect();
            }
            let mut reached = OrderedSet::default();
            let mut waiting = vec![union];
            while let Some(set) = waiting.pop() {
                if reached.insert(set) {
                    let member = &self.grammar[set];
                    self.budget.spend(1 + member.alternatives.len())?;
                    whole.alternatives.extend(member.alternatives.iter().cloned());
                    whole.variables.extend(&member.variables);
                    whole.breadth = whole.breadth.max(member.breadth);
                    waiting.extend(self.members.get(&set).into_iter().flatten().rev());
                }
            }
            merged.push((union, whole));
        }
        for (union, whole) in merged {
            self.grammar[union] = whole;
        }
        Ok(())
    }
}

/// A named type where it is written.
struct Reference<'w> {
    name: TypeName,
    arguments: &'w [Type],
}
