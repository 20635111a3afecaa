//! What is at the top of a value.

use crate::alethe::analysis::naming::spelling;
use crate::alethe::program::{Heap, Term, Value};

/// A value's atom, or its head atom and length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    /// An atom, or `Z`.
    Atom(Value),
    /// A composite of an atom and some fields.
    Headed {
        /// The atom.
        head: Value,
        /// The number of items after it.
        fields: usize,
    },
    /// A composite that starts with no atom, so that all its items are fields.
    Headless {
        /// The number of items.
        fields: usize,
    },
}

/// A family of constructors that belong together whatever a program declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// `Z` and `S`.
    Number,
    /// `Nil` and `Cons`.
    List,
    Character,
    /// Any other constructor, alone.
    Other(Constructor),
}

impl Constructor {
    /// `Z`
    pub const ZERO: Constructor = Constructor::Atom(Value::ZERO);
    /// `(S n)`
    pub const SUCCESSOR: Constructor = Constructor::Headed { head: Value::S, fields: 1 };
    /// `Nil`
    pub const NIL: Constructor = Constructor::Atom(Value::NIL);
    /// `(Cons x xs)`
    pub const CONS: Constructor = Constructor::Headed { head: Value::CONS, fields: 2 };
    /// `()`
    pub const UNIT: Constructor = Constructor::Headless { fields: 0 };
    /// `(Dup v)`
    pub const DUP: Constructor = Constructor::Headed { head: Value::DUP, fields: 1 };

    /// The constructor of a term, unless it is a variable or a hole.
    pub fn of(term: Term) -> Option<Constructor> {
        match term.length() {
            Some(length) => Some(Constructor::of_composite(term.items().next().map(|first| first.value), length)),
            None if is_open(term.value) => None,
            None => Some(Constructor::Atom(term.value)),
        }
    }

    /// The constructor of the composites that have a length, and perhaps a known first item.
    pub fn of_composite(first: Option<Value>, length: usize) -> Constructor {
        match first.filter(|&first| first.as_atom().is_some() && !is_open(first)) {
            Some(head) => Constructor::Headed { head, fields: length - 1 },
            None => Constructor::Headless { fields: length },
        }
    }

    /// The number of its fields.
    pub fn arity(self) -> usize {
        match self {
            Constructor::Atom(_) => 0,
            Constructor::Headed { fields, .. } | Constructor::Headless { fields } => fields,
        }
    }

    /// The atom that it is, or that it starts with.
    pub fn atom(self) -> Option<Value> {
        match self {
            Constructor::Atom(atom) | Constructor::Headed { head: atom, .. } => Some(atom),
            Constructor::Headless { .. } => None,
        }
    }

    /// The text of that atom, or none.
    pub fn spelling(self) -> String {
        self.atom().map(spelling).unwrap_or_default()
    }

    /// Its family.
    pub fn kind(self) -> Kind {
        match self {
            Constructor::ZERO | Constructor::SUCCESSOR => Kind::Number,
            Constructor::NIL | Constructor::CONS => Kind::List,
            Constructor::Atom(atom) if atom.as_character().is_some() => Kind::Character,
            other => Kind::Other(other),
        }
    }

    pub fn build(self, heap: &mut Heap, fields: &[Value]) -> Value {
        match self {
            Constructor::Atom(atom) => atom,
            Constructor::Headed { head, .. } => heap.composite(&[&[head], fields].concat()),
            Constructor::Headless { .. } => heap.composite(fields),
        }
    }
}

impl Kind {
    pub fn is_number_or_list(self) -> bool {
        matches!(self, Kind::Number | Kind::List)
    }
}

/// Whether a word stands for values that are not known: it is a variable or a hole.
pub fn is_open(value: Value) -> bool {
    value.is_variable() || value.as_hole().is_some()
}

/// Whether an atom belongs to the body of some rule.
pub fn is_local(value: Value) -> bool {
    value.as_atom().is_some_and(|(_, scope)| scope != 0) && !is_open(value)
}

/// The items of a term, without the atom that it starts with.
pub fn fields(term: Term<'_>) -> impl DoubleEndedIterator<Item = Term<'_>> + ExactSizeIterator + Clone {
    let is_headed = matches!(Constructor::of(term), Some(Constructor::Headed { .. }));
    term.items().skip(usize::from(is_headed))
}
