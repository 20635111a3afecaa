//! The variables that queries bind, and later queries use.

use std::collections::BTreeMap;

use super::Machine;
use crate::program::pattern::compare;
use crate::program::{Name, Pattern, Term};
use crate::syntax::{Diagnostic, Span};

/// Values by name.
#[derive(Clone, Debug, Default)]
pub struct Session(BTreeMap<String, Pattern>);

/// A query's variables with their values, sorted by name.
pub type Bindings<'a> = BTreeMap<String, Term<'a>>;

impl Session {
    /// Binds some variables afresh.
    pub fn bind(&mut self, bindings: &Bindings) {
        self.0.extend(bindings.iter().map(|(name, &value)| (name.clone(), Pattern::of(value))));
    }

    /// Binds afresh every variable of another session.
    pub fn absorb(&mut self, other: Session) {
        self.0.extend(other.0);
    }

    /// Every variable.
    pub fn bindings(&self) -> Bindings<'_> {
        self.0.iter().map(|(name, value)| (name.clone(), value.term())).collect()
    }

    /// The value of a variable that a query uses at `span`.
    pub(super) fn value(&self, name: Name, span: Span) -> Result<Term<'_>, Box<Diagnostic>> {
        self.0.get(name.text().as_ref()).map(Pattern::term).ok_or_else(|| {
            Diagnostic::syntax(span, format!("`{name}` has no value"))
                .hint(
                    "the side that a query starts from needs values: `>` starts from the left, and `<` from the right",
                )
                .into()
        })
    }
}

impl Machine {
    /// What the query's pattern binds in the top frame's term, or `None` if it does not match.
    pub fn bindings(&self) -> Option<Bindings<'_>> {
        let (term, _) = self.top()?;
        let mut bindings = Bindings::new();
        let Some(expected) = &self.query.expected else { return Some(bindings) };
        let matched = compare(expected.term(), term, &mut |ours, theirs| {
            let name = ours.value.as_variable()?.name.to_string();
            Some(bindings.entry(name).or_insert(theirs).equals(theirs))
        });
        matched.then_some(bindings)
    }
}
