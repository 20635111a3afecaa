//! Composites that are made on trial, past the end of a heap.

use super::value::LENGTH_BITS;
use super::{Heap, Term, Value};

/// The fewest words by which a draft enlarges its heap.
const LEAST_GROWTH: usize = 256;

/// Composites that may hold a heap's values, but take no references to them. Dropping it leaves the heap as it was.
pub struct Draft<'a> {
    heap: &'a mut Heap,
    /// The heap's own length.
    base: usize,
}

impl<'a> Draft<'a> {
    /// An empty one.
    pub fn new(heap: &'a mut Heap) -> Draft<'a> {
        Draft { base: heap.words.len(), heap }
    }

    /// Looks into a value of the draft or of its heap.
    #[inline]
    pub fn term(&self, value: Value) -> Term<'_> {
        self.heap.term(value)
    }

    /// Where a composite's header lies among the drafted words, if it was drafted. Its items follow.
    #[inline]
    pub fn place(&self, value: Value) -> Option<usize> {
        value.as_node()?.checked_sub(self.base)
    }

    /// Makes a composite that is known to be neither empty nor a number. `None` if the system has no memory for it.
    pub fn composite(&mut self, items: impl ExactSizeIterator<Item = Value>) -> Option<Value> {
        let words = &mut self.heap.words;
        let node = words.len();
        if words.capacity() <= node + items.len() {
            // The heap may be huge, so only the draft's share of it is doubled.
            words.try_reserve_exact(1 + items.len() + (node - self.base).max(LEAST_GROWTH)).ok()?;
        }
        // Any composite may be used many times, so each is marked as shared.
        words.push(Value(2 << LENGTH_BITS | items.len() as u64));
        words.extend(items);
        Some(Value((node as u64) << 3))
    }

    /// Drops all but the first of the drafted words.
    pub fn truncate(&mut self, words: usize) {
        self.heap.words.truncate(self.base + words);
    }

    /// Makes a value part of the heap, with a reference of its own, and drops the rest. What it shares stays shared.
    pub fn keep(self, value: Value) -> Value {
        let drafted = self.heap.words.split_off(self.base);
        let items_at = |header: usize| &drafted[header + 1..][..drafted[header].header_length()];
        let mut is_wanted = vec![false; drafted.len()];
        let mut waiting = Vec::from_iter(self.place(value));
        while let Some(header) = waiting.pop() {
            if !std::mem::replace(&mut is_wanted[header], true) {
                waiting.extend(items_at(header).iter().filter_map(|&item| self.place(item)));
            }
        }

        // A composite lies after its items, so they are copied before it.
        let mut copies = vec![Value::UNIT; drafted.len()];
        let base = self.base;
        let copy_of = |copies: &[Value], value: Value| match value.as_node() {
            Some(node) if node >= base => copies[node - base],
            _ => value,
        };
        let wanted = (0..drafted.len()).filter(|&header| is_wanted[header]);
        let mut items = Vec::new();
        for header in wanted.clone() {
            items.clear();
            items.extend(items_at(header).iter().map(|&item| self.heap.retain(copy_of(&copies, item))));
            copies[header] = self.heap.composite(&items);
        }
        let kept = self.heap.retain(copy_of(&copies, value));
        for header in wanted {
            self.heap.release(copies[header]);
        }
        // The copies may lie past the heap's old end.
        std::mem::forget(self);
        kept
    }
}

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        self.truncate(0);
    }
}
