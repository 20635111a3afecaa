//! Undoing a step, by computing the state before it.

use super::Stop;
use super::scan::Action;
use super::state::{Frame, State};
use super::trail::Note;
use crate::sigma::program::code::{ConstantId, PatternPlace, Permutation, Tables, Value};

/// The step that led to a state, with what is needed to undo it.
#[derive(Clone, Copy)]
pub enum Latest {
    /// This name was unfolded at this place.
    Unfold(PatternPlace, Value),
    /// The top frame was pushed.
    Enter,
    /// The constant that is now at the trailing end was applied.
    Apply(ConstantId),
    /// Another was applied, to this sequence.
    ApplyNoted(Value),
    /// A frame was popped.
    Leave,
}

impl State {
    /// The step that led here, from the state alone.
    #[inline]
    pub fn latest(&self) -> Option<Latest> {
        if self.steps == 0 || !self.trail.is_complete() {
            return None;
        }
        Some(match self.trail.of_step(self.steps).next() {
            Some(Note::Name(place, name)) => Latest::Unfold(place, name),
            Some(Note::Start) => Latest::Enter,
            Some(Note::Part(PatternPlace::WHOLE, old)) => Latest::ApplyNoted(old),
            _ if self.top.done > 0 => Latest::Leave,
            _ => self.heap.leading(self.top.term, self.top.direction.reversed()).map_or(Latest::Enter, Latest::Apply),
        })
    }

    /// Undoes the latest step, or changes nothing.
    pub fn backward(&mut self, code: &Tables) -> Result<(), Stop> {
        let latest = self.latest().ok_or(Stop::Start)?;
        self.remember_furthest();
        match latest {
            Latest::Apply(constant) => self.undo_apply(code.run_for(constant)),
            Latest::Enter => self.pop(code),
            Latest::Leave => self.undo_leave(code),
            Latest::Unfold(place, name) => self.undo_unfold(code, place, name),
            Latest::ApplyNoted(old) => self.restore(code, old),
        }
        self.trail.remove_step(self.steps, &mut self.heap);
        self.steps -= 1;
        Ok(())
    }

    fn undo_unfold(&mut self, code: &Tables, place: PatternPlace, name: Value) {
        let path = self.top.path(place, code, &self.heap);
        self.heap.put(&mut self.top.term, &path, name);
    }

    #[inline]
    fn undo_leave(&mut self, code: &Tables) {
        self.top.done -= 1;
        // Running a sequence leaves it live, so the match stops where it did before.
        if let Action::Enter(place, direction) = self.matching.scan(&self.top, code, &self.heap) {
            self.push(code, place, direction);
        }
    }

    #[inline]
    fn undo_apply(&mut self, permutation: &Permutation) {
        let matched = permutation.matched(self.top.direction);
        let slots = &mut self.matching.slots;
        permutation.built(self.top.direction).read_back(&self.heap, self.top.term, slots);
        for note in self.trail.of_step(self.steps) {
            if let Note::Dropped(slot, value) = note {
                slots[slot as usize] = value;
            }
        }
        let mut old = matched.build_counting(&mut self.heap, slots, &mut self.top.done);
        // A part is a constant just if what it replaces is one, so the live sequences are as they were counted.
        for note in self.trail.of_step(self.steps) {
            if let Note::Part(place, item) = note {
                let item = self.heap.retain(item);
                self.heap.put(&mut old, &matched.path(place), item);
            }
        }
        self.heap.release(std::mem::replace(&mut self.top.term, old));
        self.rewrites -= 1;
    }

    #[cold]
    fn restore(&mut self, code: &Tables, old: Value) {
        let before = Frame { term: self.heap.retain(old), ..self.top };
        self.heap.release(std::mem::replace(&mut self.top, before).term);
        if let Some(applied) = self.heap.leading(old, before.direction) {
            self.top.done = self.matching.count_live(&before, code.run_for(applied), code, &self.heap);
        }
        self.rewrites -= 1;
    }
}
