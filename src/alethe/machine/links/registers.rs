//! Register allocation with coalescing, so that most of a link's values are computed straight into their last slots.

use rustc_hash::{FxHashMap, FxHashSet};

use super::operation::{Access, Operation, WINDOW};

/// Registers from this number on are values that have no place yet.
pub const UNPLACED: usize = 1 << 16;

/// A link's work, in which each unplaced value is written once.
#[derive(Default)]
pub struct RegisterPlan {
    /// Tests, and the reads that they need.
    pub tests: Vec<Operation<usize>>,
    pub effects: Vec<Operation<usize>>,
    /// What the slots must end up with.
    pub results: Vec<Assignment>,
    /// The slots whose values matter until the tests have passed.
    pub live: FxHashSet<usize>,
}

/// A slot, and the register whose value it must end up with.
#[derive(Clone, Copy)]
pub struct Assignment {
    pub slot: usize,
    /// The register.
    pub value: usize,
}

/// The registers that unplaced values have been given.
struct Places {
    given: FxHashMap<usize, usize>,
    /// The first register that nothing uses.
    spare: usize,
}

impl Places {
    fn of(&mut self, register: usize) -> usize {
        if register < UNPLACED {
            return register;
        }
        *self.given.entry(register).or_insert_with(|| {
            self.spare += 1;
            self.spare - 1
        })
    }
}

impl RegisterPlan {
    /// The operations, with registers from `spare` on for what is left over. `None` if there are too few.
    pub fn place(mut self, spare: usize) -> Option<Vec<Operation>> {
        self.commit_at_last_test();
        let swap = spare;
        let mut places = Places { given: FxHashMap::default(), spare: spare + 1 };
        for &result in &self.results {
            if result.value >= UNPLACED && self.can_compute_in_place(result) {
                places.given.entry(result.value).or_insert(result.slot);
            }
        }

        let mut operations = Vec::new();
        for operation in self.tests.into_iter().chain(self.effects) {
            operations.push(operation.renamed(|register, _| places.of(register)));
        }
        let placed = self.results.into_iter().map(|result| Assignment { value: places.of(result.value), ..result });
        let moves = placed.filter(|result| result.slot != result.value).collect();
        operations.extend(in_safe_order(moves, swap));
        operations.into_iter().map(narrowed).collect()
    }

    /// Nothing can fail after the last test, so it counts as the first effect, and may do that one's work too.
    fn commit_at_last_test(&mut self) {
        let Some(test) = self.tests.pop() else { return };
        match self.effects.first().and_then(|&effect| test.fused_with(effect)) {
            Some(fused) => self.effects[0] = fused,
            None => self.effects.insert(0, test),
        }
    }

    /// Whether writing a value straight to its slot destroys nothing that is still needed.
    fn can_compute_in_place(&self, Assignment { slot, value }: Assignment) -> bool {
        if !self.live.contains(&slot) {
            return true;
        }
        let Some(written) = self.effects.iter().position(|effect| effect.mentions(value, Access::Write)) else {
            return false;
        };
        let is_read_later = self.effects[written + 1..].iter().any(|effect| effect.mentions(slot, Access::Read));
        let is_moved_later = self.results.iter().any(|other| other.value == slot);
        !is_read_later && !is_moved_later
    }
}

/// The moves happen as if at once, so each waits until nothing else needs what it overwrites. A cycle is broken
/// through the register `swap`.
fn in_safe_order(mut moves: Vec<Assignment>, swap: usize) -> Vec<Operation<usize>> {
    let mut operations = Vec::new();
    while let Some(&first) = moves.first() {
        let is_ready = |candidate: &Assignment| moves.iter().all(|other| other.value != candidate.slot);
        if let Some(ready) = moves.iter().position(is_ready) {
            let Assignment { slot, value } = moves.swap_remove(ready);
            operations.push(Operation::Move { from: value, to: slot });
        } else {
            operations.push(Operation::Move { from: first.slot, to: swap });
            for waiting in moves.iter_mut().filter(|waiting| waiting.value == first.slot) {
                waiting.value = swap;
            }
        }
    }
    operations
}

/// An operation with one byte for each register, if that is enough.
fn narrowed(operation: Operation<usize>) -> Option<Operation> {
    let mut fits = true;
    let narrow = operation.renamed(|register, _| {
        fits &= register < WINDOW;
        register as u8
    });
    fits.then_some(narrow)
}
