//! Where a whole term has its name, and the two whole terms that an infix relation stands for.
//!
//! ``a `F` b`` is `F a ()` at its start and `() b F` at its end. Whether a *rule* was written so is in
//! [`Rule::is_infix`](super::Rule::is_infix). These questions are for terms, which a run may have built.

use super::{Term, Value};

impl<'a> Term<'a> {
    pub fn is_infix_start(self) -> bool {
        self.length().is_some_and(|length| length > 1 && self.item(length - 1).value == Value::UNIT)
    }

    pub fn is_infix_end(self) -> bool {
        self.length().is_some_and(|length| length > 1 && self.item(0).value == Value::UNIT)
    }

    /// Which item is the infix, if the term has the form of a start or an end.
    pub fn infix_place(self) -> Option<usize> {
        if self.is_infix_end() { Some(self.items().len() - 1) } else { self.is_infix_start().then_some(0) }
    }

    pub fn infix(self) -> Option<Term<'a>> {
        self.infix_place().map(|place| self.item(place))
    }
}

/// The atom that names a whole term: its first, or for the end of an infix relation its last.
pub fn name_of(term: Term) -> Option<Value> {
    let first = term.items().next()?;
    let mut name = if first.value == Value::UNIT { term.items().next_back()? } else { first };
    while let Some(inner) = name.items().next() {
        name = inner;
    }
    name.value.as_atom().map(|_| name.value)
}
