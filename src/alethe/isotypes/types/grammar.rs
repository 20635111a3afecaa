//! Types that no longer change.

use std::ops::{Index, IndexMut};

use crate::alethe::isotypes::constructor::{Constructor, Kind};
use crate::alethe::program::Name;
use crate::base::Direction;

/// A type for each end of a relation's runs.
#[derive(Debug)]
pub struct Isotype {
    /// The types that it speaks of.
    pub grammar: Grammar,
    /// The two ends.
    pub relation: Signature,
    /// The relations that it needs.
    pub conditions: Vec<Signature>,
    /// Whether inference could not rule out that a value of its runs meets patterns which all lack its kind.
    pub is_in_doubt: bool,
}

/// A type for each item of a relation's two sides.
#[derive(Clone, Debug)]
pub struct Signature {
    /// The left side and the right.
    pub sides: [Vec<SetId>; 2],
}

/// Sets of values, each defined in terms of the others.
#[derive(Debug, Default)]
pub struct Grammar {
    sets: Vec<Set>,
}

/// Names a set of a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetId(pub usize);

/// One type.
#[derive(Clone, Debug, Default)]
pub struct Set {
    /// The ways to make one of its values. Only a declared type can have two with one constructor.
    pub alternatives: Vec<Alternative>,
    /// The named types that it holds. Their alternatives are among its own.
    pub names: Vec<Naming>,
    /// The declared type variables that it holds. Such a variable holds itself and nothing else.
    pub variables: Vec<SetId>,
    /// What it is called, if it is a declared type variable.
    pub variable_name: Option<Name>,
    /// What it holds besides.
    pub breadth: Breadth,
    /// If its values meet patterns that have only some kinds, how many of its kinds those are.
    pub closed_at: Option<usize>,
}

/// A constructor, with a type for each field.
#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    pub constructor: Constructor,
    /// The types of its fields.
    pub fields: Vec<SetId>,
}

/// A named type, with a type for each of its variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Naming {
    pub name: TypeName,
    /// The types of its variables.
    pub arguments: Vec<SetId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeName {
    /// The one at this place among the program's `:: data` declarations.
    Data(usize),
    /// `Char`
    Char,
    /// `Any`
    Any,
}

/// What a set holds that its alternatives do not list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Breadth {
    /// Nothing.
    #[default]
    Listed,
    Characters,
    /// Values that are not known, since it is a named type that unfolds without end.
    Unknown,
    /// Every value.
    Everything,
}

impl Signature {
    /// The side at which a run in a direction starts.
    pub fn start(&self, direction: Direction) -> &[SetId] {
        &self.sides[direction.pick(0, 1)]
    }

    /// The side at which it ends.
    pub fn end(&self, direction: Direction) -> &[SetId] {
        self.start(direction.reversed())
    }
}

impl Grammar {
    pub fn add(&mut self, set: Set) -> SetId {
        self.sets.push(set);
        SetId(self.sets.len() - 1)
    }

    /// Every set, in the order of their numbers.
    pub fn sets(&self) -> &[Set] {
        &self.sets
    }

    /// The number of its sets and their alternatives.
    pub fn size(&self) -> usize {
        self.sets.iter().map(|set| 1 + set.alternatives.len()).sum()
    }

    /// The type that names the relation in a type for names: itself, or `p` in `(p x y)`.
    pub fn relation_in(&self, name: SetId) -> SetId {
        match self[name].only_alternative() {
            Some(Alternative { constructor: Constructor::Headless { fields: 1.. }, fields }) => fields[0],
            _ => name,
        }
    }
}

impl Index<SetId> for Grammar {
    type Output = Set;

    fn index(&self, set: SetId) -> &Set {
        &self.sets[set.0]
    }
}

impl IndexMut<SetId> for Grammar {
    fn index_mut(&mut self, set: SetId) -> &mut Set {
        &mut self.sets[set.0]
    }
}

impl Set {
    /// Whether nothing is known of it, so that it prints as a variable.
    pub fn is_blank(&self) -> bool {
        self.alternatives.is_empty() && self.names.is_empty()
    }

    /// The one way to make its values, if there is just one.
    pub fn only_alternative(&self) -> Option<&Alternative> {
        match &self.alternatives[..] {
            [only] if self.variables.is_empty() && self.breadth == Breadth::Listed => Some(only),
            _ => None,
        }
    }

    /// The kinds of its constructors.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.alternatives.iter().map(|alternative| alternative.constructor.kind())
    }

    /// Whether it has constructors of several kinds, as a list that is used as a record has.
    pub fn mixes_kinds(&self) -> bool {
        let mut kinds = self.kinds();
        kinds.next().is_some_and(|first| kinds.any(|kind| kind != first))
    }
}
