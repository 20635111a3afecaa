//! Values whose numbers are polynomials.
//!
//! A symbol's present value is an ordinary term, drafted in the run's own heap. So the code that chooses a rule for a
//! single step chooses it for a symbol too. How each number drifts is kept beside it.

use super::GiveUp;
use super::polynomial::{Drift, Polynomial};
use crate::alethe::program::draft::Draft;
use crate::alethe::program::{Heap, Term, Value};
use crate::alethe::syntax::NUMBER_LIMIT;

/// The most words that one attempt may draft.
const DRAFT_LIMIT: usize = 1 << 18;

/// A value at every turn of the loops that are being proved. Only its numbers differ from one turn to another.
#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    /// What it is with every counter at 0.
    pub present: Value,
    /// A number's drift. A composite has that of some number inside it, which shows that it is not fixed.
    drift: Drift,
}

impl Symbol {
    /// One that is the same at every turn.
    pub fn fixed(present: Value) -> Symbol {
        Symbol { present, drift: Drift::default() }
    }

    /// Whether it is the same at every turn.
    pub fn is_fixed(&self) -> bool {
        self.drift.is_none()
    }

    pub fn as_number(&self) -> Option<Polynomial> {
        let present = self.present.as_number()?;
        Some(Polynomial { present: present.into(), drift: self.drift.clone() })
    }
}

/// Where an attempt's symbols live.
pub struct Symbols<'a> {
    draft: Draft<'a>,
    /// The drift of each drafted word.
    drifts: Vec<Drift>,
    /// Whether a leap has made a number of half the limit or more.
    pub has_huge_number: bool,
}

impl<'a> Symbols<'a> {
    /// None yet, but for the values of a heap.
    pub fn new(heap: &'a mut Heap) -> Symbols<'a> {
        Symbols { draft: Draft::new(heap), drifts: Vec::new(), has_huge_number: false }
    }

    /// Looks into a symbol's present value.
    pub fn term(&self, symbol: &Symbol) -> Term<'_> {
        self.draft.term(symbol.present)
    }

    /// An item of a composite, or of a number that is now positive.
    pub fn item(&self, symbol: &Symbol, index: usize) -> Symbol {
        let present = self.term(symbol).item(index).value;
        if symbol.is_fixed() {
            return Symbol::fixed(present);
        }
        match self.draft.place(symbol.present) {
            Some(header) => Symbol { present, drift: self.drifts[header + 1 + index].clone() },
            None if index == 0 => Symbol::fixed(present),
            None => Symbol { present, drift: symbol.drift.clone() },
        }
    }

    /// The length of two composites, if it is the same and neither is a number.
    pub fn common_length(&self, first: &Symbol, second: &Symbol) -> Option<usize> {
        let length = self.term(first).row()?.len();
        (length == self.term(second).row()?.len()).then_some(length)
    }

    pub fn number(&mut self, Polynomial { present, drift }: Polynomial) -> Result<Symbol, GiveUp> {
        let number = u64::try_from(present).ok().filter(|&number| number < NUMBER_LIMIT).ok_or(GiveUp::Unproved)?;
        self.has_huge_number |= number >= NUMBER_LIMIT / 2;
        Ok(Symbol { present: Value::number(number), drift })
    }

    /// A composite that is neither empty nor a number.
    pub fn composite(&mut self, items: &[Symbol]) -> Result<Symbol, GiveUp> {
        if self.drifts.len() > DRAFT_LIMIT {
            return Err(GiveUp::Exhausted);
        }
        let present = self.draft.composite(items.iter().map(|item| item.present)).ok_or(GiveUp::Exhausted)?;
        self.drifts.push(Drift::default());
        self.drifts.extend(items.iter().map(|item| item.drift.clone()));
        let drift = items.iter().find(|item| !item.is_fixed()).map(|item| item.drift.clone()).unwrap_or_default();
        Ok(Symbol { present, drift })
    }

    /// How many words have been drafted.
    pub fn words(&self) -> usize {
        self.drifts.len()
    }

    /// Drops all but the first of those. No symbol that was made since may be used again.
    pub fn truncate(&mut self, words: usize) {
        self.draft.truncate(words);
        self.drifts.truncate(words);
    }

    /// Makes a symbol's present value part of the heap, with a reference of its own, and drops all the rest.
    pub fn keep(self, symbol: &Symbol) -> Value {
        self.draft.keep(symbol.present)
    }
}
