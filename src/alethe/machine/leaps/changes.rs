//! How the numbers of one moment differ from those of another of the same shape.

use super::loops::Moment;
use super::polynomial::{Overflow, Polynomial};
use super::prover::Prover;
use super::symbol::Symbol;
use super::{GiveUp, fuel};

/// The most pairs of parts that are compared. A loop that rebuilds more than this in a turn is not just counting.
const PAIR_LIMIT: usize = 256;

/// What a turn adds to each number of a moment.
#[derive(PartialEq)]
pub struct Changes {
    term: PartChange,
    counter: Polynomial,
}

/// What a turn adds to the numbers in a symbol.
#[derive(PartialEq)]
enum PartChange {
    None,
    Number(Polynomial),
    /// One for each item.
    Composite(Vec<PartChange>),
}

impl Prover<'_> {
    /// What leads from one moment to another. They may differ only in their numbers.
    pub(super) fn changes(&mut self, before: &Moment, after: &Moment) -> Result<Changes, GiveUp> {
        if before.origin != after.origin {
            return Err(GiveUp::Unproved);
        }
        let mut pairs = 0;
        let term = self.change(&before.term, &after.term, &mut pairs)?;
        Ok(Changes { term, counter: after.counter.minus(&before.counter)? })
    }

    fn change(&mut self, before: &Symbol, after: &Symbol, pairs: &mut usize) -> Result<PartChange, GiveUp> {
        if before == after {
            return Ok(PartChange::None);
        }
        self.spend(fuel::PAIR)?;
        *pairs += 1;
        if *pairs > PAIR_LIMIT {
            return Err(GiveUp::Unproved);
        }
        if let (Some(before), Some(after)) = (before.as_number(), after.as_number()) {
            return Ok(PartChange::Number(after.minus(&before)?));
        }
        let length = self.symbols.common_length(before, after).ok_or(GiveUp::Unproved)?;
        let mut items = Vec::new();
        for index in 0..length {
            items.push(self.change(&self.symbols.item(before, index), &self.symbols.item(after, index), pairs)?);
        }
        Ok(if items.iter().all(|item| *item == PartChange::None) {
            PartChange::None
        } else {
            PartChange::Composite(items)
        })
    }

    /// A moment after some turns. `total` gives what they add to a number in all, from what one turn adds.
    pub(super) fn changed(
        &mut self,
        moment: &Moment,
        changes: &Changes,
        total: &impl Fn(&Polynomial) -> Result<Polynomial, Overflow>,
    ) -> Result<Moment, GiveUp> {
        Ok(Moment {
            term: self.changed_symbol(&moment.term, &changes.term, total)?,
            origin: moment.origin,
            counter: moment.counter.plus(&total(&changes.counter)?)?,
        })
    }

    fn changed_symbol(
        &mut self,
        symbol: &Symbol,
        change: &PartChange,
        total: &impl Fn(&Polynomial) -> Result<Polynomial, Overflow>,
    ) -> Result<Symbol, GiveUp> {
        match change {
            PartChange::None => Ok(symbol.clone()),
            PartChange::Number(each) => {
                self.spend(fuel::SUM)?;
                let number = symbol.as_number().ok_or(GiveUp::Unproved)?;
                self.symbols.number(number.plus(&total(each)?)?)
            }
            PartChange::Composite(changes) => {
                let mut items = Vec::new();
                for (index, change) in changes.iter().enumerate() {
                    items.push(self.changed_symbol(&self.symbols.item(symbol, index), change, total)?);
                }
                self.symbols.composite(&items)
            }
        }
    }
}
