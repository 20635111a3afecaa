//! A program's named types: which one a name means, and which one a constructor belongs to.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::written::Builder;
use super::{Grammar, SetId, TypeName};
use crate::alethe::isotypes::constructor::Constructor;
use crate::alethe::isotypes::rules::Rules;
use crate::alethe::program::typing::{NamedType, Type};
use crate::alethe::program::{Name, PRELUDE, Program, Value, name_of};

/// The place of `List` among the prelude's named types.
pub const LIST: usize = 1;

/// The `:: data` declarations of a program.
pub struct NamedTypes<'a> {
    pub program: &'a Program,
    /// By name, the places of those in the user's files.
    own: FxHashMap<Value, Vec<usize>>,
    /// The same for the prelude and the library.
    built_in: FxHashMap<Value, Vec<usize>>,
    /// The atoms that name a halting pattern or a side in the user's files.
    own_names: FxHashSet<Value>,
    owners: FxHashMap<Constructor, Option<usize>>,
    templates: Vec<OnceCell<Option<Template>>>,
}

/// A named type with nothing yet in the place of its variables.
#[derive(Debug)]
pub struct Template {
    /// The types that it speaks of.
    pub grammar: Grammar,
    /// The type itself.
    pub root: SetId,
}

/// Who declares a named type. Where two have a constructor, the earlier kind has the first claim to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Author {
    Prelude,
    User,
    Library,
}

impl<'a> NamedTypes<'a> {
    /// Sorts a program's named types.
    pub fn of(rules: &Rules<'a>) -> NamedTypes<'a> {
        let program = rules.program;
        let declared = &program.typings.named_types;
        let mut types = NamedTypes {
            program,
            own: FxHashMap::default(),
            built_in: FxHashMap::default(),
            own_names: own_names(rules),
            owners: FxHashMap::default(),
            templates: declared.iter().map(|_| OnceCell::new()).collect(),
        };
        for (index, named) in declared.iter().enumerate() {
            let table = if program.is_built_in(named.span) { &mut types.built_in } else { &mut types.own };
            table.entry(named.name).or_default().push(index);
        }
        for author in [Author::Library, Author::User, Author::Prelude] {
            let claims = types.claims(author);
            types.owners.extend(claims);
        }
        types
    }

    /// A declaration.
    pub fn get(&self, index: usize) -> &'a NamedType {
        &self.program.typings.named_types[index]
    }

    fn author(&self, index: usize) -> Author {
        match self.get(index).span {
            span if span.file == PRELUDE => Author::Prelude,
            span if self.program.is_built_in(span) => Author::Library,
            _ => Author::User,
        }
    }

    /// Whether the user's files give a type's name to another. `[t]` needs no name.
    pub fn is_hidden(&self, index: usize) -> bool {
        index != LIST && self.author(index) != Author::User && self.own.contains_key(&self.get(index).name)
    }

    /// The declarations that a name can mean. The library sees only its own, and the user's hide those.
    pub fn with_name(&self, name: Value, in_library: bool) -> &[usize] {
        self.own.get(&name).filter(|_| !in_library).or_else(|| self.built_in.get(&name)).map_or(&[], Vec::as_slice)
    }

    /// The type that a name means when it is given some arguments.
    pub fn lookup(&self, name: Value, arguments: usize, in_library: bool) -> Option<TypeName> {
        let mut declared = self.with_name(name, in_library).iter();
        if let Some(&index) = declared.find(|&&index| self.get(index).parameters.len() == arguments) {
            return Some(TypeName::Data(index));
        }
        let is_named = |built_in: &TypeName| arguments == 0 && self.atom(*built_in) == name;
        [TypeName::Char, TypeName::Any].into_iter().find(is_named)
    }

    pub fn atom(&self, name: TypeName) -> Value {
        match name {
            TypeName::Data(index) => self.get(index).name,
            TypeName::Char => Value::global(Name::new("Char")),
            TypeName::Any => Value::global(Name::new("Any")),
        }
    }

    /// Another declaration with a type's name and number of variables, but with another text.
    pub fn rival(&self, index: usize) -> Option<usize> {
        /// Only this many types of one name are compared.
        const NAMESAKES: usize = 50;
        let ours = self.get(index);
        let text = |named: &NamedType| self.program.sources.one_line(named.span);
        let differs =
            |theirs: &NamedType| theirs.parameters.len() == ours.parameters.len() && text(theirs) != text(ours);
        let namesakes = self.with_name(ours.name, self.author(index) != Author::User).iter().take(NAMESAKES);
        namesakes.copied().find(|&other| other != index && differs(self.get(other)))
    }

    /// Whether an atom names a halting pattern or a side in the user's files.
    pub fn names_own_term(&self, atom: Value) -> bool {
        self.own_names.contains(&atom)
    }

    /// The one named type that a constructor belongs to.
    pub fn owner(&self, constructor: Constructor) -> Option<&Template> {
        self.template((*self.owners.get(&constructor)?)?)
    }

    /// A named type, unless it is too large.
    pub fn template(&self, index: usize) -> Option<&Template> {
        self.templates[index].get_or_init(|| Builder::template(self, index)).as_ref()
    }

    /// For each constructor that one author's types list, the type if there is only one.
    fn claims(&self, author: Author) -> FxHashMap<Constructor, Option<usize>> {
        let mut claims = FxHashMap::default();
        let is_in_force = |&index: &usize| {
            let named = self.get(index);
            let meant = self.lookup(named.name, named.parameters.len(), author != Author::User);
            self.author(index) == author && !self.is_hidden(index) && meant == Some(TypeName::Data(index))
        };
        for index in (0..self.templates.len()).filter(is_in_force) {
            let listed = self.get(index).alternatives.iter().filter_map(|written| self.listed(index, written));
            // A program that has its own `Sub a b` does not mean the library's.
            let is_taken = |found: &Constructor| found.atom().is_some_and(|atom| self.names_own_term(atom));
            for constructor in listed.filter(|found| author != Author::Library || !is_taken(found)) {
                let claim = claims.entry(constructor).or_insert(Some(index));
                *claim = claim.filter(|&earlier| earlier == index);
            }
        }
        claims
    }

    /// The constructor of one of a type's alternatives, unless that is a variable or another type.
    fn listed(&self, index: usize, written: &Type) -> Option<Constructor> {
        let in_library = self.author(index) != Author::User;
        let constructor = match written {
            Type::Atom(atom) => Constructor::Atom(*atom),
            Type::Literal(value) => Constructor::of(value.term())?,
            Type::Composite(items) => composite_constructor(items),
            Type::Variable(_) | Type::List(_) | Type::Union(_) => return None,
        };
        let meant = constructor.atom().and_then(|atom| self.lookup(atom, constructor.arity(), in_library));
        meant.is_none_or(|name| name == TypeName::Data(index)).then_some(constructor)
    }
}

/// The constructor of a composite type, taken as it stands.
pub fn composite_constructor(items: &[Type]) -> Constructor {
    let first = if let [Type::Atom(atom), ..] = items { Some(*atom) } else { None };
    Constructor::of_composite(first, items.len())
}

fn own_names(rules: &Rules) -> FxHashSet<Value> {
    let program = rules.program;
    let halting = program.halting.iter().filter(|halting| !program.is_built_in(halting.span));
    let sides = rules.reportable().flat_map(|(id, _)| id.sides()).map(|side| rules.side(side));
    halting.map(|halting| &halting.pattern).chain(sides).filter_map(|pattern| name_of(pattern.term())).collect()
}
