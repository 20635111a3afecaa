//! A step number, a trail, and a stack of frames.
//!
//! A frame holds only a term, a direction and a count of finished sub-terms; matching again gives its bindings. The four
//! kinds of step can be told apart from the state alone, or else leave a note on the trail.

use super::scan::Matching;
use super::trail::Trail;
use super::{Query, Stop};
use crate::base::memory;
use crate::sigma::program::code::{CompiledSide, Heap, Path, PatternPlace, RewriteDirection, Tables, Value};

/// What a run may take beyond its program and its query, however low its limit is.
const LEAST_ALLOWANCE: usize = 64 << 10;

/// The system is first asked for memory when a run takes this much.
const FIRST_QUESTION: usize = 16 << 20;

/// A sequence that is being run.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// Its term. If a frame is above it, that has left a hole.
    pub term: Value,
    pub direction: RewriteDirection,
    /// Where its term belongs, by the side that the frame below is matching.
    pub place: PatternPlace,
    /// How many live sub-terms its present match has finished.
    pub done: u32,
}

/// All that changes as a query runs.
#[derive(Clone)]
pub struct State {
    pub heap: Heap,
    pub top: Frame,
    /// The frames that wait, from the bottom.
    pub below: Vec<Frame>,
    pub trail: Trail,
    pub steps: u64,
    pub rewrites: u64,
    /// The greatest depth since it was last asked for.
    pub deepest: usize,
    /// Room for matching, which holds nothing between steps.
    pub matching: Matching,
    memory: Memory,
}

#[derive(Clone, Copy)]
struct Memory {
    limit: usize,
    /// What the program and the query took before any step.
    at_start: usize,
    /// Up to this many bytes, neither the limit nor the system needs asking.
    granted: usize,
    /// Steps that were taken once can always be taken again, so that looking back never strands a run.
    furthest: u64,
}

impl Frame {
    /// The side that it is matching, if it can move.
    #[inline]
    pub fn side<'a>(&self, code: &'a Tables, heap: &Heap) -> Option<&'a CompiledSide> {
        heap.leading(self.term, self.direction).map(|constant| code.run_for(constant).matched(self.direction))
    }

    /// The path in its term to a place of the side that it is matching.
    #[inline]
    pub fn path(&self, place: PatternPlace, code: &Tables, heap: &Heap) -> Path {
        self.side(code, heap).map(|side| side.path(place)).unwrap_or_default()
    }
}

impl State {
    /// A query at step 0. It keeps its own reference to its whole term.
    pub fn new(mut heap: Heap, code: &Tables, query: &Query, memory_limit: usize) -> State {
        let part = query.path.iter().fold(query.term, |sequence, &index| heap.items(sequence)[index]);
        let top = Frame { term: heap.retain(part), direction: query.direction, place: PatternPlace::WHOLE, done: 0 };
        State {
            memory: Memory { limit: memory_limit, at_start: heap.bytes(), granted: 0, furthest: 0 },
            heap,
            top,
            below: Vec::new(),
            trail: Trail::default(),
            steps: 0,
            rewrites: 0,
            deepest: 0,
            matching: Matching::new(code),
        }
    }

    /// Takes the sequence at a place out of the top frame, and makes it the term of a new one.
    #[inline]
    pub fn push(&mut self, code: &Tables, place: PatternPlace, direction: RewriteDirection) {
        let path = self.top.path(place, code, &self.heap);
        let term = self.heap.exchange(&mut self.top.term, &path, Value::HOLE);
        if self.below.len() == self.below.capacity() {
            self.below.reserve_exact(memory::headroom(self.below.len()));
        }
        self.below.push(std::mem::replace(&mut self.top, Frame { term, direction, place, done: 0 }));
    }

    /// Puts the top frame's term back where it was taken from.
    #[inline]
    pub fn pop(&mut self, code: &Tables) {
        let Some(below) = self.below.pop() else { return };
        let finished = std::mem::replace(&mut self.top, below);
        let path = self.top.path(finished.place, code, &self.heap);
        self.heap.exchange(&mut self.top.term, &path, finished.term);
    }

    /// The frame at a depth, or the top one if there is none so deep.
    pub fn frame(&self, depth: usize) -> &Frame {
        self.below.get(depth).unwrap_or(&self.top)
    }

    /// A new reference to the term of the frame at a depth, with everything above it in place.
    pub fn assembled(&mut self, code: &Tables, depth: usize) -> Value {
        let mut term = self.heap.retain(self.top.term);
        let mut place = self.top.place;
        for frame in self.below.iter().skip(depth).rev() {
            let path = frame.path(place, code, &self.heap);
            let mut outer = self.heap.retain(frame.term);
            self.heap.put(&mut outer, &path, term);
            term = outer;
            place = frame.place;
        }
        term
    }

    /// A new reference to the query's term, with all the frames in place.
    pub fn whole(&mut self, code: &Tables, query: &Query) -> Value {
        let part = self.assembled(code, 0);
        let mut whole = self.heap.retain(query.term);
        self.heap.put(&mut whole, &query.path, part);
        whole
    }

    /// The heap, without what the frames and the notes hold.
    pub fn into_heap(mut self) -> Heap {
        for frame in self.below.iter().chain([&self.top]) {
            self.heap.release(frame.term);
        }
        self.trail.release(&mut self.heap);
        self.heap
    }

    /// The bytes that values, frames and notes take.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.heap.bytes() + size_of_val(&self.below[..]) + self.trail.bytes()
    }

    pub fn memory_limit(&self) -> usize {
        self.memory.limit
    }

    /// Makes sure that there is memory for a step forwards.
    #[inline]
    pub fn make_room(&mut self) -> Result<(), Stop> {
        if self.bytes() > self.memory.granted {
            self.memory.granted = self.grant()?;
        }
        Ok(())
    }

    /// The bytes up to which the run may go on without asking again, if it may go on.
    #[cold]
    pub fn grant(&self) -> Result<usize, Stop> {
        let bytes = self.bytes();
        let allowance = self.memory.limit.max(self.memory.at_start + LEAST_ALLOWANCE);
        if self.steps < self.memory.furthest || bytes <= self.memory.granted {
            Ok(self.memory.granted)
        } else if bytes > allowance {
            Err(Stop::MemoryLimit)
        } else if bytes < FIRST_QUESTION {
            Ok(allowance.min(FIRST_QUESTION))
        } else if memory::is_granted_on_top(bytes / 4) {
            Ok(allowance.min(bytes + bytes / 16))
        } else {
            Err(Stop::SystemLimit)
        }
    }

    /// Counts the present step as one that has been reached, before it is left backwards.
    #[inline]
    pub fn remember_furthest(&mut self) {
        self.memory.furthest = self.memory.furthest.max(self.steps);
    }
}
