//! Terms as text: how Alethe's values appear to the [printer](crate::base::printer).

use std::ops::Range;

use super::{Term, Value};
use crate::alethe::syntax::print::write_atom;
pub use crate::base::printed::Printed;
pub use crate::base::printer::Options;
use crate::base::printer::{self, Appearance, Brackets, ListCell, ListRest, Printable};

pub fn item(term: Term) -> String {
    text(term, Options::ITEM)
}

pub fn whole(term: Term) -> String {
    text(term, Options::WHOLE)
}

/// A whole term, short enough for a sentence.
pub fn brief(term: Term) -> String {
    let text = fitted(term, Options::WHOLE, 100).text;
    if text.is_empty() { "()".into() } else { text }
}

/// An item, short enough for a sentence.
pub fn brief_item(term: Term) -> String {
    fitted(term, Options::ITEM, 60).text
}

pub fn text(term: Term, options: Options) -> String {
    printer::text(term, options).text
}

/// The text of a term, and where its parts stand.
#[cfg(test)]
pub fn printed(term: Term, options: Options) -> Printed {
    printer::printed(term, options)
}

/// A term folded as little as will bring it within `room` characters, so that one large item cannot hide the rest.
pub fn fitted(term: Term, options: Options, room: usize) -> Printed {
    printer::fitted(term, options, room)
}

/// An atom or variable.
pub fn leaf(value: Value, out: &mut String) {
    if let Some(variable) = value.as_variable() {
        let name = if value == Value::ANYTHING { "x".into() } else { variable.name.text() };
        out.push_str(&name);
    } else if let Some((name, scope)) = value.as_atom() {
        // A value does not say where it is looked at from, so each local atom has one tilde.
        write_atom(out, &name.text(), (scope != 0).then_some(1));
    }
}

/// The name that was printed last. Atoms repeat, and looking one up takes a lock.
#[derive(Default)]
pub struct LatestName {
    value: Option<Value>,
    text: String,
}

impl Printable for Term<'_> {
    type Value = Value;
    type Memo = LatestName;

    const FIRST_OF_CELL: usize = 1;
    const KEEPS_LAST_ITEM: bool = false;
    const WHOLE_NAME: usize = 1000;

    fn value(self) -> Value {
        self.value
    }

    fn with(self, value: Value) -> Self {
        Term::with(self, value)
    }

    #[inline]
    fn appearance(self, options: &Options, _: &mut LatestName) -> Appearance<Self> {
        match (self.value.as_number(), self.length()) {
            (Some(number), _) if options.sugar => Appearance::Number(number),
            (Some(0), _) => Appearance::Fixed("Z"),
            (_, None) if options.sugar && self.value == Value::NIL => Appearance::Fixed("[]"),
            (_, None) => Appearance::Name,
            (_, Some(0)) => Appearance::Fixed("()"),
            _ if !options.garbage && Term::item(self, 0).value == Value::GARBAGE => Appearance::Fixed("{~GARBAGE~}"),
            _ => match self.as_rest() {
                ListRest::Cell(cell) if options.sugar => Appearance::List(cell),
                _ => Appearance::Composite(Brackets::Round),
            },
        }
    }

    fn is_bare_when_whole(self) -> bool {
        self.length().is_some()
    }

    fn shown_items(self, _: &Options) -> Range<usize> {
        0..self.length().unwrap_or(0)
    }

    #[inline]
    fn item(self, index: usize) -> Option<Self> {
        (index < self.length()?).then(|| Term::item(self, index))
    }

    #[inline]
    fn as_rest(self) -> ListRest<Self> {
        match self.as_cons() {
            Some((first, rest)) => ListRest::Cell(ListCell { first, rest }),
            None if self.value == Value::NIL => ListRest::End,
            None => ListRest::Improper,
        }
    }

    fn as_character(self) -> Option<char> {
        self.value.as_character()
    }

    fn is_variable(self) -> bool {
        self.value.is_variable()
    }

    fn name(self, latest: &mut LatestName) -> &str {
        if latest.value != Some(self.value) {
            latest.value = Some(self.value);
            latest.text.clear();
            leaf(self.value, &mut latest.text);
        }
        &latest.text
    }
}
