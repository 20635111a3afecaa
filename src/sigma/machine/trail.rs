//! The few things that going back cannot compute.

use crate::base::memory;
use crate::sigma::program::code::{Heap, PatternPlace, Value};

/// What one step lost.
#[derive(Clone, Copy, Debug)]
pub enum Note {
    /// The name that was unfolded at a place.
    Name(PatternPlace, Value),
    /// That a sequence was entered though it could move the other way, and so looks like the result of a rewrite.
    Start,
    /// The value of a variable, by its slot, that the side built lacks.
    Dropped(u32, Value),
    /// An item that was equivalent to what it matched, but not identical.
    Part(PatternPlace, Value),
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    step: u64,
    note: Note,
}

/// The notes of the steps taken, in order.
#[derive(Clone, Debug, Default)]
pub struct Trail {
    entries: Vec<Entry>,
    /// How many notes have been let go, if they are not kept.
    forgotten: Option<u64>,
}

impl Note {
    /// The value that it holds a reference to.
    pub fn value(self) -> Value {
        match self {
            Note::Name(_, value) | Note::Dropped(_, value) | Note::Part(_, value) => value,
            Note::Start => Value::EMPTY,
        }
    }
}

impl Trail {
    /// How many notes have been made.
    pub fn count(&self) -> u64 {
        self.entries.len() as u64 + self.forgotten.unwrap_or(0)
    }

    /// The bytes that it takes, without those of its values.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }

    /// Whether it has every note that has been made.
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.forgotten.unwrap_or(0) == 0
    }

    /// From now on, only counts notes.
    pub fn stop_keeping(&mut self) {
        self.forgotten.get_or_insert(0);
    }

    /// Adds a note of a step, taking a reference to its value.
    pub fn add(&mut self, step: u64, note: Note, heap: &mut Heap) {
        if let Some(forgotten) = &mut self.forgotten {
            *forgotten += 1;
            return;
        }
        heap.retain(note.value());
        if self.entries.len() == self.entries.capacity() {
            self.entries.reserve_exact(memory::headroom(self.entries.len()));
        }
        self.entries.push(Entry { step, note });
    }

    /// The notes of a step, if it is the last that made any, latest first.
    #[inline]
    pub fn of_step(&self, step: u64) -> impl Iterator<Item = Note> {
        self.entries.iter().rev().take_while(move |entry| entry.step == step).map(|entry| entry.note)
    }

    /// Removes the notes of a step, and lets go of their values.
    #[inline]
    pub fn remove_step(&mut self, step: u64, heap: &mut Heap) {
        while let Some(entry) = self.entries.pop_if(|entry| entry.step == step) {
            heap.release(entry.note.value());
        }
    }

    /// Lets go of every value.
    pub fn release(self, heap: &mut Heap) {
        for entry in self.entries {
            heap.release(entry.note.value());
        }
    }
}
