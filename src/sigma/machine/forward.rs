//! Taking a step.

use super::Stop;
use super::scan::Action;
use super::state::State;
use super::trail::Note;
use crate::sigma::program::code::{ConstantId, PatternPlace, Permutation, RewriteDirection, Tables, Value};

impl State {
    /// Takes the next step, or changes nothing.
    pub fn forward(&mut self, code: &Tables) -> Result<(), Stop> {
        let action = self.matching.scan(&self.top, code, &self.heap);
        if let Some(stop) = self.ending(action) {
            return Err(stop);
        }
        self.make_room()?;
        self.steps += 1;
        match action {
            Action::Apply(constant) => self.apply(code, constant),
            Action::Enter(place, direction) => self.enter(code, place, direction),
            Action::Unfold(place, name) => self.unfold(code, place, name),
            Action::Halt | Action::Stall(_) => self.leave(code),
        }
        Ok(())
    }

    /// How the run ends, if the top frame's next action ends it.
    #[inline]
    pub fn ending(&self, action: Action) -> Option<Stop> {
        match action {
            Action::Stall(stall) => Some(Stop::Stalled(stall)),
            Action::Halt if self.below.is_empty() => Some(Stop::Halted),
            _ => None,
        }
    }

    fn note(&mut self, note: Note) {
        self.trail.add(self.steps, note, &mut self.heap);
    }

    fn unfold(&mut self, code: &Tables, place: PatternPlace, name: Value) {
        self.note(Note::Name(place, name));
        let path = self.top.path(place, code, &self.heap);
        let sequence = self.heap.retain(code.unfolded(name));
        self.heap.put(&mut self.top.term, &path, sequence);
    }

    #[inline]
    fn enter(&mut self, code: &Tables, place: PatternPlace, direction: RewriteDirection) {
        self.push(code, place, direction);
        self.deepest = self.deepest.max(self.below.len());
        if self.heap.leading(self.top.term, direction.reversed()).is_some() {
            self.note(Note::Start);
        }
    }

    #[inline]
    fn leave(&mut self, code: &Tables) {
        self.pop(code);
        self.top.done += 1;
    }

    #[inline]
    fn apply(&mut self, code: &Tables, constant: ConstantId) {
        let permutation = code.run_for(constant);
        let direction = self.top.direction;
        if !self.matching.unlike.is_empty() || !permutation.matched(direction).lone_variables.is_empty() {
            self.note_losses(code, constant, permutation);
        }
        let built = permutation.built(direction).build(&mut self.heap, &self.matching.slots);
        self.heap.release(std::mem::replace(&mut self.top.term, built));
        self.top.done = 0;
        self.rewrites += 1;
    }

    /// Notes what the side that is about to be built will not show.
    #[cold]
    fn note_losses(&mut self, code: &Tables, applied: ConstantId, permutation: &Permutation) {
        // A repeated self variable may leave another constant at the trailing end, by which nothing could be undone.
        let trailing = self.matching.slots[0].as_constant().unwrap_or(applied);
        if code.constant(trailing).identity != code.constant(applied).identity {
            return self.note(Note::Part(PatternPlace::WHOLE, self.top.term));
        }
        for &slot in &permutation.matched(self.top.direction).lone_variables {
            self.note(Note::Dropped(slot as u32, self.matching.slots[slot]));
        }
        for index in 0..self.matching.unlike.len() {
            self.note(self.matching.unlike[index]);
        }
    }
}
