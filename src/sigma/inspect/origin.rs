//! Following a value backwards to the step that built it.

use crate::base::origin::ValueOrigin;
use crate::sigma::Machine;
use crate::sigma::machine::{Applied, Step, StepKind};
use crate::sigma::program::code::{CompiledSide, Pattern};

/// Keeps track of one value while a machine goes backwards.
#[derive(Clone, Debug)]
pub struct Tracker {
    /// The frame whose own term holds the value.
    depth: usize,
    /// The path from that term to the value, innermost first, since it is the outer end that changes.
    reversed_path: Vec<usize>,
}

impl Tracker {
    /// Follows the value at a path in the term of the frame at a depth, with everything above that in place.
    pub fn new(machine: &Machine, depth: usize, path: &[usize]) -> Tracker {
        let mut tracker = Tracker { depth, reversed_path: path.iter().rev().copied().collect() };
        while tracker.depth < machine.depth() && tracker.strip(&machine.frame(tracker.depth + 1).path()) {
            tracker.depth += 1;
        }
        tracker
    }

    /// The depth of the frame whose own term holds the value.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The item numbers that lead to the value from that term.
    pub fn path(&self) -> impl Iterator<Item = usize> {
        self.reversed_path.iter().rev().copied()
    }

    /// Goes back by up to `budget` steps, and says where the value was made if it gets there.
    pub fn follow(&mut self, machine: &mut Machine, budget: u64) -> Option<ValueOrigin> {
        for _ in 0..budget {
            // Nothing above the value's frame can move it.
            if machine.depth() <= self.depth {
                let Some(step) = machine.latest() else { return Some(ValueOrigin::Query) };
                if self.is_made_by(&step, machine) {
                    return Some(ValueOrigin::Built(Some(self.path().collect())));
                }
            }
            if machine.backward().is_err() {
                return Some(ValueOrigin::Query);
            }
        }
        None
    }

    /// Whether the latest step made the value. If it did not, the value is followed to where it was before.
    fn is_made_by(&mut self, step: &Step, machine: &Machine) -> bool {
        match step.kind {
            StepKind::Unfold => self.starts_with(&step.path),
            StepKind::Apply => step.matched.is_none_or(|applied| !self.follow_variable(applied, machine)),
            StepKind::Enter => {
                self.reversed_path.extend(step.path.iter().rev());
                self.depth -= 1;
                false
            }
            StepKind::Leave => {
                self.depth += usize::from(self.strip(&step.path));
                false
            }
        }
    }

    /// If a variable carried the value into the side that was built, moves to where that variable was bound.
    fn follow_variable(&mut self, applied: Applied, machine: &Machine) -> bool {
        let permutation = machine.code().permutation(applied.permutation);
        let Some(carrier) = self.carrier(permutation.built(applied.direction)) else { return false };
        let matched = permutation.matched(applied.direction);
        let Some(place) = matched.first_places[carrier.slot] else { return false };
        self.reversed_path.truncate(self.reversed_path.len() - carrier.depth);
        self.reversed_path.extend(matched.path(place).iter().rev());
        true
    }

    fn carrier(&self, built: &CompiledSide) -> Option<Carrier> {
        let mut patterns = &built.items;
        for (passed, &index) in self.reversed_path.iter().rev().enumerate() {
            match patterns.get(index)? {
                Pattern::Bind(slot) | Pattern::Repeat(slot, _) => {
                    return Some(Carrier { slot: *slot as usize, depth: passed + 1 });
                }
                Pattern::Sequence(inner) => patterns = &inner.items,
                Pattern::Constant(..) | Pattern::Empty(_) => return None,
            }
        }
        None
    }

    fn starts_with(&self, prefix: &[usize]) -> bool {
        self.reversed_path.iter().rev().take(prefix.len()).eq(prefix)
    }

    /// Takes a prefix off the path, if the path has it.
    fn strip(&mut self, prefix: &[usize]) -> bool {
        let has_it = self.starts_with(prefix);
        if has_it {
            self.reversed_path.truncate(self.reversed_path.len() - prefix.len());
        }
        has_it
    }
}

/// The variable of a side that a path leads to, or through.
struct Carrier {
    slot: usize,
    /// How many numbers of the path lead to it.
    depth: usize,
}
