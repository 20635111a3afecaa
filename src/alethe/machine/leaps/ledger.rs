//! What a stretch of evaluation has counted, and what it has assumed.

use rustc_hash::FxHashMap;

use super::GiveUp;
use super::polynomial::{Level, Polynomial};
use crate::alethe::program::SideId;

/// The account of an attempt, or of one turn of a loop that is being proved.
pub struct Ledger {
    /// The level of that loop's counter. An attempt's is 0.
    pub level: Level,
    /// The most steps that may be counted.
    pub budget: i128,
    pub counts: Counts,
    /// Polynomials that must be at least 0 for the evaluation to have gone as it did.
    pub guards: Least,
    /// The depth of each spawn, negated, so that the least is the deepest.
    pub heights: Least,
}

#[derive(Clone, Default)]
pub struct Counts {
    pub steps: Polynomial,
    pub rewrites: Polynomial,
    /// The rewrites by the side that they matched, if a profile wants them.
    pub uses: FxHashMap<SideId, Polynomial>,
}

/// Polynomials of which only the least can matter. Of those that differ by a constant, one is kept.
#[derive(Default)]
pub struct Least(Vec<Polynomial>);

impl Least {
    pub fn add(&mut self, polynomial: Polynomial) {
        match self.0.iter_mut().find(|kept| kept.drift == polynomial.drift) {
            Some(kept) => kept.present = kept.present.min(polynomial.present),
            None => self.0.push(polynomial),
        }
    }

    pub fn polynomials(&self) -> &[Polynomial] {
        &self.0
    }
}

impl Ledger {
    pub fn new(level: Level, budget: i128) -> Ledger {
        Ledger { level, budget, counts: Counts::default(), guards: Least::default(), heights: Least::default() }
    }

    /// An empty one for a turn of a loop that starts now.
    pub fn inner(&self) -> Ledger {
        Ledger::new(self.level + 1, self.budget - self.counts.steps.present)
    }

    /// Assumes that a polynomial is at least 0.
    #[cfg_attr(test, track_caller)]
    pub fn assume(&mut self, guard: Polynomial) -> Result<(), GiveUp> {
        if guard.present < 0 {
            return Err(GiveUp::Unproved);
        }
        #[cfg(test)]
        if super::sabotage::omits(std::panic::Location::caller()) {
            return Ok(());
        }
        if !guard.all(&|number| number >= 0) {
            self.guards.add(guard);
        }
        Ok(())
    }

    /// Assumes that a polynomial is at most some number.
    #[cfg_attr(test, track_caller)]
    pub fn assume_at_most(&mut self, polynomial: &Polynomial, most: u64) -> Result<(), GiveUp> {
        self.assume(Polynomial::from(i128::from(most)).minus(polynomial)?)
    }

    /// Assumes that a polynomial stays negative, 0 or positive, as it now is.
    #[cfg_attr(test, track_caller)]
    pub fn assume_sign(&mut self, polynomial: &Polynomial) -> Result<(), GiveUp> {
        match polynomial.present {
            1.. => self.assume(polynomial.offset(-1)?),
            ..0 => self.assume(polynomial.negated()?.offset(-1)?),
            0 => {
                self.assume(polynomial.clone())?;
                self.assume(polynomial.negated()?)
            }
        }
    }

    /// Counts some steps, which must fit the budget.
    pub fn charge(&mut self, steps: &Polynomial) -> Result<(), GiveUp> {
        self.counts.steps = self.counts.steps.plus(steps)?;
        if self.counts.steps.present > self.budget { Err(GiveUp::Unproved) } else { Ok(()) }
    }

    pub fn count_uses(&mut self, side: SideId, uses: &Polynomial) -> Result<(), GiveUp> {
        let so_far = self.counts.uses.entry(side).or_default();
        *so_far = so_far.plus(uses)?;
        Ok(())
    }

    /// Counts some turns of a loop, given the ledger of one.
    pub fn count_turns(&mut self, turn: &Ledger, turns: &Polynomial) -> Result<(), GiveUp> {
        let total = |each: &Polynomial| each.total(turn.level, turns);
        self.charge(&total(&turn.counts.steps)?)?;
        self.counts.rewrites = self.counts.rewrites.plus(&total(&turn.counts.rewrites)?)?;
        for (&side, uses) in &turn.counts.uses {
            self.count_uses(side, &total(uses)?)?;
        }
        Ok(())
    }

    /// The present depth of the deepest spawn, or 0.
    pub fn deepest(&self) -> i128 {
        self.heights.polynomials().iter().map(|height| -height.present).max().unwrap_or(0)
    }
}
