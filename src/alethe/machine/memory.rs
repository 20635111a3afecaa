//! Keeping a run within its memory limit, and within what the system gives.
//!
//! A state's vectors grow only through [`State::make_room`] once they are large. It keeps their spare room to a 16th,
//! so the memory that the process takes follows the memory that the limit counts.
//!
//! They give that room back when another grows. Going back can refill the stack while the heap is still at its longest,
//! so near the limit the heap is compacted in place.

use super::Limit;
use super::state::{Frame, Note, State};
use crate::alethe::program::Value;
use crate::base::memory;

/// What a run may hold outside its state for free. So a tiny limit still lets a small query run.
const FREE_OF_CHARGE: usize = 4 << 20;

/// What the state may take however much is held outside it. So a variable that fills the memory can be bound afresh.
const LEAST_ALLOWANCE: usize = 64 << 10;

/// How far one step, or one burst of links, may pass the limit before the next is refused.
const GRACE: usize = 12 << 20;

/// Vectors of up to this many items look after themselves.
const SMALL: usize = 1 << 12;

/// The memory limit of a run that goes on unasked, beside one that may take `limit`.
pub fn background_memory(limit: usize) -> usize {
    (limit / 8).clamp(16 << 20, 256 << 20).min(limit)
}

/// A run's memory limit, and what counts against it besides the state.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The limit, in bytes.
    pub limit: usize,
    /// The bytes of the query, the variables of earlier queries, the files read, and the code of unfolded numerals.
    outside: usize,
    /// What that leaves for the state.
    allowance: usize,
    /// Whether the system has refused to let the state grow.
    refused: bool,
}

/// A range of steps whose states are known to fit in memory, both ends included.
///
/// They can always be reached again. Outside it the limit holds in both directions, since a leap may have passed over
/// a recursion whose frames no memory could hold.
#[derive(Clone, Copy, Debug, Default)]
pub struct Visited {
    first: u64,
    /// Going forwards leaves this behind, until the run turns back.
    last: u64,
}

impl Visited {
    /// Widens it to a step that has been reached through states that fit.
    #[inline]
    pub fn include(&mut self, step: u64) {
        self.first = self.first.min(step);
        self.last = self.last.max(step);
    }

    /// Takes note of a step that has been reached past states that might not.
    pub fn skip_to(&mut self, step: u64) {
        if !(self.first..=self.last).contains(&step) {
            *self = Visited { first: step, last: step };
        }
    }
}

/// The room that some steps may need, in items of each vector.
#[derive(Clone, Copy, Debug, Default)]
pub struct Need {
    /// Words of the heap.
    pub words: usize,
    pub slots: usize,
    pub frames: usize,
    /// Notes on the trail.
    pub notes: usize,
}

impl Need {
    /// Room to build a term.
    #[inline]
    pub fn words(words: usize) -> Need {
        Need { words, ..Need::default() }
    }

    /// Room to enter a rule.
    #[inline]
    pub fn frame(slots: usize) -> Need {
        Need { slots, frames: 1, ..Need::default() }
    }

    fn bytes(self) -> usize {
        size_of::<Value>() * (self.words + self.slots)
            + size_of::<Frame>() * self.frames
            + size_of::<Note>() * self.notes
    }
}

impl Budget {
    /// A limit with nothing counted against it yet.
    pub fn new(limit: usize) -> Budget {
        let limit = limit.min(super::MOST_MEMORY);
        Budget { limit, outside: 0, allowance: limit, refused: false }
    }

    /// Counts some bytes that are held outside the state.
    pub fn hold(&mut self, bytes: usize) {
        self.outside = self.outside.saturating_add(bytes);
        let charged = self.outside.saturating_sub(FREE_OF_CHARGE);
        self.allowance = self.limit.saturating_sub(charged).max(self.limit.min(LEAST_ALLOWANCE));
    }

    /// What the state may take on the way to a step at which it is found to be full.
    fn ceiling(self) -> usize {
        self.allowance + self.limit / 32 + GRACE
    }

    /// Whether some more bytes can be had, beside a state that takes `taken`.
    pub fn admits(self, taken: usize, bytes: usize) -> Result<(), Limit> {
        if taken.saturating_add(bytes) > self.ceiling() {
            Err(Limit::Memory)
        } else if !memory::is_granted(bytes) {
            Err(Limit::System)
        } else {
            Ok(())
        }
    }

    /// What printing may take, beside a state that takes `taken`.
    pub fn room_to_print(self, taken: usize) -> usize {
        (self.ceiling() + self.limit / 16).saturating_sub(taken).max(1 << 20)
    }
}

#[inline]
fn has_room<T>(items: &Vec<T>, more: usize) -> bool {
    more == 0 || items.len() + more <= items.capacity().max(SMALL)
}

/// The bytes by which [`enlarge`] would grow a vector.
fn shortfall<T>(items: &Vec<T>, more: usize) -> usize {
    let wanted = items.len() + more + memory::headroom(items.len());
    if has_room(items, more) { 0 } else { size_of::<T>() * (wanted - items.capacity()) }
}

fn trim<T>(items: &mut Vec<T>, more: usize) {
    items.shrink_to((items.len() + more + memory::headroom(items.len())).max(SMALL));
}

fn enlarge<T>(items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
    if has_room(items, more) {
        return Ok(());
    }
    items.try_reserve_exact(more + memory::headroom(items.len())).map_err(|_| Limit::System)
}

impl State {
    /// The bytes that values, frames and notes take.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.heap.bytes() + size_of_val(&self.frames[..]) + size_of_val(&self.slots[..]) + size_of_val(&self.trail[..])
    }

    /// The limit on memory that keeps the run from going forwards, if one does.
    ///
    /// Steps that were taken once can always be taken again, so looking back never strands a run.
    #[inline]
    pub fn exhausted(&self) -> Option<Limit> {
        let limit = if self.bytes() > self.budget.allowance {
            Limit::Memory
        } else if self.budget.refused {
            Limit::System
        } else {
            return None;
        };
        if self.is_retracing() { None } else { Some(limit) }
    }

    /// Whether the step from the present state to the next is known to fit.
    #[inline]
    fn is_retracing(&self) -> bool {
        (self.visited.first..self.visited.last).contains(&self.steps)
    }

    /// Whether no earlier state is known to fit.
    pub fn is_at_first_visited(&self) -> bool {
        self.steps <= self.visited.first
    }

    /// Makes sure that the vectors need not grow. This may move values, so none may be held outside the state.
    #[inline]
    pub fn make_room(&mut self, need: Need) -> Result<(), Limit> {
        let has_all = has_room(self.heap.storage(), need.words)
            && has_room(&self.slots, need.slots)
            && has_room(&self.frames, need.frames)
            && has_room(&self.trail, need.notes);
        if has_all { Ok(()) } else { self.find_room(need) }
    }

    /// The same for going back from the present step, which is not step 0.
    #[inline]
    pub fn make_room_to_undo(&mut self, need: Need) -> Result<(), Limit> {
        // What may be refused depends on whether the step before is being retraced.
        self.steps -= 1;
        let room = self.make_room(need);
        self.steps += 1;
        room
    }

    #[cold]
    fn find_room(&mut self, need: Need) -> Result<(), Limit> {
        // Going back refills the stack while the heap, which never shortens by itself, is still at its longest.
        let is_too_much = |state: &State| state.bytes() + need.bytes() > state.budget.ceiling();
        if is_too_much(self) {
            self.compact();
        }
        if is_too_much(self) && !self.is_retracing() {
            return Err(Limit::Memory);
        }
        self.trim(need);
        if !self.is_growth_granted(need) {
            self.compact();
            self.trim(need);
            if !self.is_retracing() && !self.is_growth_granted(need) {
                self.budget.refused = true;
                return Err(Limit::System);
            }
        }
        enlarge(self.heap.storage(), need.words)?;
        enlarge(&mut self.slots, need.slots)?;
        enlarge(&mut self.frames, need.frames)?;
        enlarge(&mut self.trail, need.notes)
    }

    fn is_growth_granted(&mut self, need: Need) -> bool {
        let growth = shortfall(self.heap.storage(), need.words)
            + shortfall(&self.slots, need.slots)
            + shortfall(&self.frames, need.frames)
            + shortfall(&self.trail, need.notes);
        self.bytes() + growth < GRACE || memory::is_granted_on_top(growth)
    }

    fn trim(&mut self, need: Need) {
        trim(self.heap.storage(), need.words);
        trim(&mut self.slots, need.slots);
        trim(&mut self.frames, need.frames);
        trim(&mut self.trail, need.notes);
    }

    /// Gives back the heap's free nodes.
    pub fn compact(&mut self) {
        let top = self.top.as_mut().map(|(value, _)| value);
        self.heap.compact(self.slots.iter_mut().chain(top));
    }
}
