//! Atoms that stand for inputs not yet chosen.

use super::{Name, Term, Value};

/// The scope of the first hole. No declaration has a scope so high, so no text can mention a hole.
const FIRST_SCOPE: u32 = 1 << 28;

impl Value {
    pub fn hole(number: usize) -> Value {
        Value::atom(Name::character('?'), FIRST_SCOPE + number as u32)
    }

    /// The number of the hole that this is.
    pub fn as_hole(self) -> Option<usize> {
        let (_, scope) = self.as_atom()?;
        (FIRST_SCOPE..Value::OUTSIDE).contains(&scope).then(|| (scope - FIRST_SCOPE) as usize)
    }
}

impl Term<'_> {
    /// Whether this is `(Dup hole)`. That is halting, since a hole counts as data.
    pub fn is_dup_of_hole(self) -> bool {
        matches!(self.row(), Some(&[Value::DUP, value]) if value.as_hole().is_some())
    }
}
