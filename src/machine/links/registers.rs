//! Giving a link's values their registers, so that most are computed straight into the slots where they end up.

use rustc_hash::{FxHashMap, FxHashSet};

use super::operation::Operation;

/// Registers from this number on are values that have no place yet.
pub const UNPLACED: usize = 1 << 16;

/// A link's work, in which each unplaced value is written once.
#[derive(Default)]
pub struct Plan {
    /// Tests, and the reads that they need.
    pub tests: Vec<Operation<usize>>,
    /// Effects.
    pub effects: Vec<Operation<usize>>,
    /// Slots, each with the value that it must end up with.
    pub results: Vec<(usize, usize)>,
    /// The slots whose values matter until the tests have passed.
    pub live: FxHashSet<usize>,
}

fn mentions(operation: &Operation<usize>, register: usize, as_written: bool) -> bool {
    let mut found = false;
    operation.renamed(|other, written| found |= other == register && written == as_written);
    found
}

impl Plan {
    /// The operations, with registers from `spare` on for what is left over. `None` if there are too few.
    pub fn place(mut self, mut spare: usize) -> Option<Box<[Operation]>> {
        let mut places = FxHashMap::default();
        for &(slot, value) in self.results.iter().filter(|(_, value)| *value >= UNPLACED) {
            let written = self.effects.iter().position(|effect| mentions(effect, value, true));
            let read_later = |from: usize| {
                self.effects[from + 1..].iter().any(|effect| mentions(effect, slot, false))
                    || self.results.iter().any(|&(_, other)| other == slot)
            };
            if !self.live.contains(&slot) || written.is_some_and(|written| !read_later(written)) {
                places.entry(value).or_insert(slot);
            }
        }
        let mut fresh = || {
            spare += 1;
            spare - 1
        };
        let swap = fresh();
        let mut place = |register: usize, _| {
            if register < UNPLACED { register } else { *places.entry(register).or_insert_with(&mut fresh) }
        };
        let mut operations: Vec<_> =
            self.tests.into_iter().chain(self.effects).map(|operation| operation.renamed(&mut place)).collect();

        // The moves happen as if at once, so each waits until nothing else needs what it overwrites.
        self.results = self
            .results
            .into_iter()
            .map(|(slot, value)| (slot, place(value, false)))
            .filter(|(slot, value)| slot != value)
            .collect();
        while let Some(&(blocked, _)) = self.results.first() {
            match self.results.iter().position(|&(slot, _)| self.results.iter().all(|&(_, value)| value != slot)) {
                Some(ready) => {
                    let (to, from) = self.results.swap_remove(ready);
                    operations.push(Operation::Move { from, to });
                }
                None => {
                    operations.push(Operation::Move { from: blocked, to: swap });
                    self.results.iter_mut().filter(|(_, value)| *value == blocked).for_each(|(_, value)| *value = swap);
                }
            }
        }
        let mut fits = true;
        let narrow = |operation: Operation<usize>| {
            operation.renamed(|register, _| u8::try_from(register).inspect_err(|_| fits = false).unwrap_or(0))
        };
        let operations = operations.into_iter().map(narrow).collect();
        fits.then_some(operations)
    }
}
