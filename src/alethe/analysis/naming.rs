//! What a term is called, for suggestions.

use rustc_hash::FxHashSet;

use crate::alethe::program::{Program, Term, Value, name_of, print};
use crate::base::spelling::{Dictionary, LONGEST_SUGGESTED, Tolerance};

/// The names that a program declares, to suggest in place of one that it does not.
#[derive(Debug)]
pub struct Names {
    /// The names of halting patterns.
    declared: FxHashSet<Value>,
    /// The same, as they are written.
    dictionary: Dictionary,
}

impl Names {
    pub fn of(program: &Program) -> Names {
        let declared: FxHashSet<Value> =
            program.halting.iter().filter_map(|halting| name_of(halting.pattern.term())).collect();
        let dictionary = Dictionary::new(declared.iter().map(|&name| spelling(name)));
        Names { declared, dictionary }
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
        self.dictionary.nearest(&wanted, Tolerance::Wide, accepts)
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
