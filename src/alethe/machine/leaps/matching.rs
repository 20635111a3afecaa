//! Matching and building symbols. Present values decide, and guards say for which other values they would decide so.

use smallvec::{SmallVec, smallvec};

use super::polynomial::Polynomial;
use super::prover::Prover;
use super::symbol::Symbol;
use super::{GiveUp, fuel};
use crate::alethe::machine::Origin;
use crate::alethe::machine::code::dup_side;
use crate::alethe::machine::traps::matches_typed;
use crate::alethe::program::pattern::matches;
use crate::alethe::program::{RuleId, SideId, Term, Value};
use crate::alethe::syntax::NUMBER_LIMIT;

impl Prover<'_> {
    /// Takes a symbol apart into the slots from `base` on, and assumes what makes it fit the pattern.
    pub(super) fn take(&mut self, pattern: Term, symbol: &Symbol, base: usize) -> Result<(), GiveUp> {
        self.take_present(pattern, symbol.clone(), base)?;
        self.require(pattern, symbol)
    }

    fn take_present(&mut self, pattern: Term, symbol: Symbol, base: usize) -> Result<(), GiveUp> {
        let fits = match (pattern.value.as_variable(), pattern.row()) {
            (Some(variable), _) if variable.copied => self.equal(symbol, self.slots[base + variable.slot].clone())?,
            (Some(variable), _) => {
                self.slots[base + variable.slot] = symbol;
                true
            }
            (_, Some(items)) if self.symbols.term(&symbol).length() == Some(items.len()) => {
                for (index, &item) in items.iter().enumerate() {
                    self.take_present(pattern.with(item), self.symbols.item(&symbol, index), base)?;
                }
                true
            }
            (_, Some(_)) => false,
            (_, None) => pattern.value == symbol.present,
        };
        if fits { Ok(()) } else { Err(GiveUp::Unproved) }
    }

    /// Assumes what makes a symbol go on matching a pattern that it now matches.
    fn require(&mut self, pattern: Term, symbol: &Symbol) -> Result<(), GiveUp> {
        if symbol.is_fixed() || pattern.value.is_variable() {
            return Ok(());
        }
        let mut waiting: SmallVec<[_; 8]> = smallvec![(pattern, symbol.clone())];
        while let Some((pattern, symbol)) = waiting.pop() {
            if let Some(number) = symbol.as_number() {
                if let Some(numeral) = pattern.value.as_number() {
                    self.assume_comparison(&number, numeral)?;
                    continue;
                }
                self.ledger.assume(number.offset(-1)?)?;
            }
            for (index, pattern) in pattern.items().enumerate().filter(|(_, item)| !item.value.is_variable()) {
                let item = self.symbols.item(&symbol, index);
                if !item.is_fixed() {
                    waiting.push((pattern, item));
                }
            }
        }
        Ok(())
    }

    /// Assumes one reason why a symbol does not match a pattern, which may be one that a breakpoint types.
    pub(super) fn refuse(&mut self, mut pattern: Term, symbol: &Symbol) -> Result<(), GiveUp> {
        if matches_typed(pattern, self.symbols.term(symbol)) {
            return Err(GiveUp::Unproved);
        }
        let mut symbol = symbol.clone();
        while !symbol.is_fixed() {
            if let Some(number) = symbol.as_number() {
                if let Some(numeral) = pattern.value.as_number() {
                    return self.assume_comparison(&number, numeral);
                }
                if number.present == 0 && is_successor(pattern) {
                    return self.ledger.assume(number.negated()?);
                }
            }
            if pattern.length() != self.symbols.term(&symbol).length() {
                break;
            }
            let items = pattern.items().enumerate().map(|(index, item)| (item, self.symbols.item(&symbol, index)));
            let misfits = items.filter(|(pattern, item)| !matches_typed(*pattern, self.symbols.term(item)));
            // A reason that is fixed needs no guard, and one inside a composite may need none.
            let Some(reason) = misfits.min_by_key(|(_, item)| (!item.is_fixed(), item.as_number().is_some())) else {
                break;
            };
            pattern = reason.0;
            symbol = reason.1;
        }
        Ok(())
    }

    /// Assumes that a number stays below a numeral, equal to it or above it.
    #[cfg_attr(test, track_caller)]
    fn assume_comparison(&mut self, number: &Polynomial, numeral: u64) -> Result<(), GiveUp> {
        self.ledger.assume_sign(&number.offset(-i128::from(numeral))?)
    }

    /// Whether two symbols are now equal. It is assumed that they stay so, or stay apart.
    pub(super) fn equal(&mut self, first: Symbol, second: Symbol) -> Result<bool, GiveUp> {
        let mut waiting: SmallVec<[_; 8]> = smallvec![(first, second)];
        while let Some((first, second)) = waiting.pop() {
            if first == second {
                continue;
            }
            self.spend(fuel::PAIR)?;
            if let (Some(first), Some(second)) = (first.as_number(), second.as_number()) {
                let difference = first.minus(&second)?;
                self.ledger.assume_sign(&difference)?;
                if difference.present != 0 {
                    return Ok(false);
                }
            } else if let Some(length) = self.symbols.common_length(&first, &second) {
                let items = |index| (self.symbols.item(&first, index), self.symbols.item(&second, index));
                waiting.extend((0..length).map(items));
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The side that a term goes on by, or `None` if its run has halted. It is assumed that this stays so.
    ///
    /// There are no triangles, so a term that matches two patterns matches no third, and needs no guards against one.
    /// Only sides that are ambiguous on purpose can make one, and the prover gives up at those.
    pub(super) fn next_side(&mut self, term: &Symbol, origin: Origin) -> Result<Option<SideId>, GiveUp> {
        let present = self.symbols.term(term);
        match (origin, dup_side(present)) {
            (Some(side), _) if side.rule() == RuleId::DUP => return Ok(None),
            (None, Some(side)) => return Ok(Some(side)),
            _ => {}
        }
        let program = &*self.code.program;
        let pattern_of = |side: SideId| program.parties(side)[0].term.term();
        let near = self.shortlists.of(self.code, present);
        let next = near.sides.iter().copied().find(|&side| Some(side) != origin && matches(pattern_of(side), present));
        if origin.is_none() || next.is_none() {
            let halting = near.halting.iter().find(|halting| matches(halting.term(), present));
            self.require(halting.ok_or(GiveUp::Unproved)?.term(), term)?;
        }
        if origin.is_none() && next.is_none() && !term.is_fixed() {
            for &side in &near.sides {
                self.refuse(pattern_of(side), term)?;
            }
        }
        self.spend(near.len() as u64 * fuel::CANDIDATE)?;
        Ok(next)
    }

    /// Builds a pattern from the slots from `base` on, and assumes that its numbers stay below the limit.
    pub(super) fn build(&mut self, pattern: Term, base: usize) -> Result<Symbol, GiveUp> {
        let Some(row) = pattern.row() else {
            return Ok(match pattern.value.as_variable() {
                Some(variable) => self.slots[base + variable.slot].clone(),
                None => Symbol::fixed(pattern.value),
            });
        };
        let mut items = SmallVec::<[Symbol; 6]>::new();
        for &item in row {
            items.push(self.build(pattern.with(item), base)?);
        }
        if let [first, inner] = &items[..]
            && first.present == Value::S
            && let Some(number) = inner.as_number()
        {
            let successor = number.offset(1)?;
            self.ledger.assume_at_most(&successor, NUMBER_LIMIT - 1)?;
            return self.symbols.number(successor);
        }
        self.symbols.composite(&items)
    }

    /// Whether a term has the shape of one of `Dup`'s sides. No number can change that.
    pub(super) fn looks_like_dup(&self, term: &Symbol) -> bool {
        dup_side(self.symbols.term(term)).is_some()
    }
}

/// Whether a pattern is a composite that a positive number may match.
fn is_successor(pattern: Term) -> bool {
    matches!(pattern.row(), Some(&[first, _]) if first == Value::S || first.is_variable())
}
