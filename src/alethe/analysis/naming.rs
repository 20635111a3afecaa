//! What a term is called, for suggestions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dictionary::{Dictionary, LONGEST_SUGGESTED};
use super::{Corner, Overlaps};
use crate::alethe::program::{Program, Term, Value, print};

/// The atom that names a whole term: its first, or for the end of an infix relation its last.
pub fn name_of(term: Term) -> Option<Value> {
    let first = term.items().next()?;
    let mut name = if first.value == Value::UNIT { term.items().next_back()? } else { first };
    while let Some(inner) = name.items().next() {
        name = inner;
    }
    name.value.as_atom().map(|_| name.value)
}

/// A program's patterns by their names, so that explaining a stall does not read the whole program.
#[derive(Debug)]
pub struct Names {
    corners: FxHashMap<Option<Value>, Vec<Corner>>,
    /// The names of halting patterns.
    declared: FxHashSet<Value>,
    /// The same, as they are written.
    dictionary: Dictionary,
}

impl Names {
    /// Sorts a program's patterns by name.
    pub fn of(program: &Program, overlaps: &Overlaps) -> Names {
        let mut corners = FxHashMap::<_, Vec<_>>::default();
        for &corner in overlaps.graph.node_weights() {
            corners.entry(name_of(corner.pattern(program))).or_default().push(corner);
        }
        let declared: FxHashSet<Value> =
            program.halting.iter().filter_map(|halting| name_of(halting.pattern.term())).collect();
        let dictionary = Dictionary::new(declared.iter().map(|&name| spelling(name)));
        Names { corners, declared, dictionary }
    }

    /// The patterns that have a name, or that have none, in order.
    pub fn corners(&self, name: Option<Value>) -> &[Corner] {
        self.corners.get(&name).map_or(&[], Vec::as_slice)
    }

    /// Whether a halting pattern has this name.
    pub fn is_declared(&self, name: Value) -> bool {
        self.declared.contains(&name)
    }

    /// Those names, as they are written.
    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.dictionary.names()
    }

    /// The declared name that is most like one that is not declared.
    pub fn similar(&self, name: Value) -> Option<String> {
        self.similar_where(name, |_| true).map(String::from)
    }

    /// The same, among the names that `accepts` takes as they are written.
    pub fn similar_where(&self, name: Value, accepts: impl Fn(&str) -> bool) -> Option<&str> {
        if self.is_declared(name) {
            return None;
        }
        let wanted = spelling(name);
        self.dictionary.nearest(&wanted, wanted.chars().count().div_ceil(3), accepts)
    }
}

/// Whether a composite is such as `(n + 1)`.
pub fn is_like_arithmetic(term: Term) -> bool {
    let Some(&[first, operator, _]) = term.row() else { return false };
    let is_operator = operator.as_atom().is_some_and(|(name, _)| ["+", "-", "*", "/"].contains(&&*name.text()));
    is_operator && first.as_atom().is_none()
}

/// An atom as it is written.
pub fn spelling(name: Value) -> String {
    print::text(Term::leaf(name), print::Options::ITEM.within(8 * LONGEST_SUGGESTED))
}

/// A term's first item with a fresh variable for each of the others, as a `data` statement would have it.
pub fn outline(term: Term) -> String {
    let Some(first) = term.items().next() else { return print::brief_item(term) };
    let variables = ('a'..='z').take(term.items().len() - 1).map(String::from);
    [print::brief_item(first)].into_iter().chain(variables).collect::<Vec<_>>().join(" ")
}
