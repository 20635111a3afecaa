//! Everything that a step changes.

use super::RunOptions;
use super::choice::Chooser;
use super::code::{Operation, Procedures};
use super::magic::FileCache;
use super::memory::{Budget, Visited};
use super::template::Template;
use crate::alethe::program::{Heap, SideId, Term, Value};

/// A stack of frames, of which the top one may hold a term.
#[derive(Clone)]
pub struct State {
    /// The values.
    pub heap: Heap,
    /// The frames that are inside a rule, outermost first.
    pub frames: Vec<Frame>,
    /// Their bindings. Which slots are bound follows from a frame's place; the others hold leftovers.
    pub slots: Vec<Value>,
    /// A frame above those, which holds a term.
    pub top: Option<(Value, Origin)>,
    /// What the state alone cannot tell about some earlier steps, oldest first.
    pub trail: Vec<Note>,
    /// The number of the present step.
    pub steps: u64,
    /// The steps that are known to fit in memory. Steps do not depend on it.
    pub visited: Visited,
    /// The memory that it may take.
    pub budget: Budget,
    /// The rules applied in full.
    pub rewrites: u64,
    /// The greatest depth that spawns have reached lately. Steps do not depend on it.
    pub deepest: usize,
    /// What makes deliberate choices.
    pub chooser: Chooser,
    /// The files that the run has read.
    pub files: FileCache,
    /// Room for templates to work in.
    pub scratch: Vec<Value>,
}

/// A frame that is inside a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    /// The side that it matched, which names its procedure.
    pub side: SideId,
    /// Its next instruction.
    pub place: u32,
    /// Its first slot.
    pub base: u32,
}

/// What produced a frame's term: the side that a rule built, or `None` for a spawn or the query.
pub type Origin = Option<SideId>;

/// What one step leaves on the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// The step that it led to.
    pub step: u64,
    /// What it says.
    pub fact: Fact,
}

/// What a [`Note`] says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// A nested composite really ran, and the step was the `Land` at this place.
    Landed(u32),
    /// The step built this side, which its term may not show.
    Built(SideId),
}

impl State {
    /// A state with no frames yet.
    pub fn new(run_options: RunOptions) -> State {
        State {
            heap: Heap::default(),
            frames: Vec::new(),
            slots: Vec::new(),
            top: None,
            trail: Vec::new(),
            steps: 0,
            visited: Visited::default(),
            budget: Budget::new(run_options.memory_limit),
            rewrites: 0,
            deepest: 0,
            chooser: Chooser::seeded(run_options.seed),
            files: FileCache::new(run_options.read_file),
            scratch: Vec::new(),
        }
    }

    /// Whether it holds a number of half the limit or more.
    pub fn has_huge_number(&self) -> bool {
        let mut held = self.slots.iter().copied().chain(self.top.map(|(value, _)| value));
        // Asking of any one term of the heap looks through all of its words.
        let is_in_heap = self.heap.term(Value::UNIT).is_near_huge_number();
        is_in_heap || held.any(|value| Term::leaf(value).is_near_huge_number())
    }

    /// Goes from the frame that builds the query to step 0. That is the query's term, unless a composite in it must run
    /// first.
    pub fn begin(&mut self, procedures: Procedures) {
        if self.forward(procedures).is_ok() {
            if self.frames.is_empty() {
                self.steps = 0;
            } else {
                let _ = self.backward(procedures);
            }
            self.visited = Visited::default();
        }
    }

    /// Pushes a frame.
    #[inline]
    pub fn enter(&mut self, side: SideId, place: usize, slots: usize) -> Frame {
        let frame = Frame { side, place: place as u32, base: self.slots.len() as u32 };
        self.slots.resize(self.slots.len() + slots, Value::UNIT);
        self.frames.push(frame);
        frame
    }

    /// Pops a frame.
    #[inline]
    pub fn leave(&mut self, frame: Frame) {
        self.slots.truncate(frame.base as usize);
        self.frames.pop();
    }

    /// Has the innermost frame wait for a term at a place, with only the slots that it keeps there.
    #[inline]
    pub fn wait(&mut self, procedures: Procedures, frame: Frame, place: u32) {
        self.go_to(place);
        self.slots.truncate(frame.base as usize + procedures.get(frame.side).instructions[place as usize].kept);
    }

    /// Gives the innermost frame all its slots again.
    #[inline]
    pub fn wake(&mut self, procedures: Procedures, frame: Frame) {
        self.slots.resize(frame.base as usize + procedures.get(frame.side).slots, Value::UNIT);
    }

    /// Sets the place of the innermost frame.
    #[inline]
    pub fn go_to(&mut self, place: u32) {
        if let Some(frame) = self.frames.last_mut() {
            frame.place = place;
        }
    }

    #[inline]
    pub fn slot(&mut self, frame: Frame, slot: usize) -> &mut Value {
        &mut self.slots[frame.base as usize + slot]
    }

    /// Builds a term from a frame's bindings.
    #[inline]
    pub fn build(&mut self, frame: Frame, template: &Template) -> Value {
        template.build(&mut self.heap, &self.slots[frame.base as usize..], &mut self.scratch)
    }

    /// Takes a term apart into a frame's bindings.
    #[inline]
    pub fn take(&mut self, frame: Frame, template: &Template, value: Value) {
        template.take(value, &mut self.heap, &mut self.slots[frame.base as usize..], &mut self.scratch);
    }

    /// What the trail says of the step that led to the present one.
    #[inline]
    pub fn last_fact(&self) -> Option<Fact> {
        self.trail.last().filter(|note| note.step == self.steps).map(|note| note.fact)
    }
}

impl Procedures<'_> {
    #[inline]
    pub fn operation(&self, frame: Frame, place: u32) -> &Operation {
        &self.get(frame.side).instructions[place as usize].operation
    }
}
