//! Where sequences live.
//!
//! A heap is one row of words, so dropping a value of any depth costs nothing and its size is known exactly. A node is
//! a header, which holds a length and a count of references, and then the items.
//!
//! Numerals are real sequences, unlike Alethe's, since a program may take their tags apart. All the numerals of a file
//! share one chain.

use rustc_hash::FxHashMap;

use super::{ConstantId, RewriteDirection, Value};
use crate::base::memory;

const LENGTH_BITS: u32 = 24;
const LENGTH_MASK: u64 = (1 << LENGTH_BITS) - 1;
const ONE_REFERENCE: u64 = 1 << LENGTH_BITS;

// Every item takes a byte of a file, as do the brackets.
const _: () = assert!(crate::base::FILE_SIZE_LIMIT <= 1 << LENGTH_BITS);

/// Free nodes of lengths below this are found without hashing.
const SHORT: usize = 32;

/// Sequences, each with a count of the references to it.
#[derive(Clone, Debug)]
pub struct Heap {
    words: Vec<Value>,
    /// For each short length, the first free node, or 0. A free node's header holds the next.
    free_short: [usize; SHORT],
    free_long: FxHashMap<usize, usize>,
    /// The nodes that [`Heap::release`] has still to free. It is kept so that releasing takes no memory.
    unreferenced: Vec<usize>,
}

impl Default for Heap {
    fn default() -> Self {
        // The node at 0 is the empty sequence. References to it are not counted.
        Heap {
            words: vec![Value(0)],
            free_short: [0; SHORT],
            free_long: FxHashMap::default(),
            unreferenced: Vec::new(),
        }
    }
}

impl Heap {
    /// The bytes that the heap has taken.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    /// The words that are not free.
    #[cfg(test)]
    pub fn words_in_use(&self) -> usize {
        let chain = |first: usize| std::iter::successors(Some(first), |&node| Some(self.words[node].0 as usize));
        let lists = self.free_short.into_iter().enumerate().chain(self.free_long.clone());
        let free = lists.map(|(length, first)| chain(first).take_while(|&node| node != 0).count() * (length + 1));
        self.words.len() - free.sum::<usize>()
    }

    #[inline]
    fn length(&self, node: usize) -> usize {
        (self.words[node].0 & LENGTH_MASK) as usize
    }

    /// The items of a value. What is no sequence has none.
    #[inline]
    pub fn items(&self, value: Value) -> &[Value] {
        match value.as_node() {
            Some(node) => &self.words[node + 1..node + 1 + self.length(node)],
            None => &[],
        }
    }

    /// The constant by which a value can move in a direction, if it can.
    #[inline]
    pub fn leading(&self, value: Value, direction: RewriteDirection) -> Option<ConstantId> {
        let items = self.items(value);
        match direction {
            RewriteDirection::Down => items.first()?.as_constant(),
            RewriteDirection::Up => items.last()?.as_constant(),
        }
    }

    /// Whether a value can move either way.
    #[inline]
    pub fn is_live(&self, value: Value) -> bool {
        Value::are_live(self.items(value))
    }

    /// Whether a value is a sequence that more than one reference leads to.
    #[inline]
    pub fn is_shared(&self, value: Value) -> bool {
        value.as_node().is_some_and(|node| self.words[node].0 >= 2 * ONE_REFERENCE)
    }

    /// Makes a sequence that takes over the given references.
    pub fn sequence(&mut self, items: &[Value]) -> Value {
        let sequence = self.allocate(items.len());
        for (index, &item) in items.iter().enumerate() {
            self.fill(sequence, index, item);
        }
        sequence
    }

    /// Makes a sequence, each of whose items must then be given by [`Heap::fill`].
    #[inline]
    pub fn allocate(&mut self, length: usize) -> Value {
        if length == 0 {
            return Value::EMPTY;
        }
        let mut node = *self.first_free(length);
        if node == 0 {
            node = self.grow(length);
        } else {
            *self.first_free(length) = self.words[node].0 as usize;
        }
        self.words[node] = Value(ONE_REFERENCE | length as u64);
        Value::node(node)
    }

    /// Gives a reference to a sequence that has just been allocated.
    #[inline]
    pub fn fill(&mut self, sequence: Value, index: usize, item: Value) {
        *self.item_mut(sequence, index) = item;
    }

    #[inline]
    fn item_mut(&mut self, sequence: Value, index: usize) -> &mut Value {
        &mut self.words[sequence.place_in_heap() + 1 + index]
    }

    #[inline]
    fn first_free(&mut self, length: usize) -> &mut usize {
        if length < SHORT { &mut self.free_short[length] } else { self.first_free_long(length) }
    }

    #[cold]
    fn first_free_long(&mut self, length: usize) -> &mut usize {
        self.free_long.entry(length).or_default()
    }

    #[inline(never)]
    fn grow(&mut self, length: usize) -> usize {
        let node = self.words.len();
        if node + 1 + length > self.words.capacity() {
            self.words.reserve_exact(1 + length + memory::headroom(node));
        }
        self.words.resize(node + 1 + length, Value::EMPTY);
        node
    }

    /// Takes one more reference to a value.
    #[inline]
    pub fn retain(&mut self, value: Value) -> Value {
        if let Some(node) = value.as_node() {
            self.words[node].0 += ONE_REFERENCE;
        }
        value
    }

    /// Gives up a reference to a value.
    #[inline]
    pub fn release(&mut self, value: Value) {
        let mut next = self.without_reference(value);
        while let Some(node) = next.take().or_else(|| self.unreferenced.pop()) {
            let length = self.length(node);
            for place in node + 1..node + 1 + length {
                if let Some(inner) = self.without_reference(self.words[place]) {
                    self.unreferenced.extend(next.replace(inner));
                }
            }
            self.words[node] = Value(std::mem::replace(self.first_free(length), node) as u64);
        }
    }

    /// Counts one reference fewer, and gives the node if that was the last.
    #[inline]
    fn without_reference(&mut self, value: Value) -> Option<usize> {
        let node = value.as_node()?;
        let header = &mut self.words[node].0;
        *header -= ONE_REFERENCE;
        (*header < ONE_REFERENCE).then_some(node)
    }

    /// Puts `item` at a path in `whole`, and gives what was there. Shared sequences on the way are copied first.
    #[inline]
    pub fn exchange(&mut self, whole: &mut Value, path: &[usize], item: Value) -> Value {
        let Some((&last, above)) = path.split_last() else { return std::mem::replace(whole, item) };
        *whole = self.unshared(*whole);
        let mut sequence = *whole;
        for &index in above {
            let inner = *self.item_mut(sequence, index);
            let inner = self.unshared(inner);
            self.fill(sequence, index, inner);
            sequence = inner;
        }
        std::mem::replace(self.item_mut(sequence, last), item)
    }

    /// Puts `item` at a path in `whole`, and lets go of what was there.
    #[inline]
    pub fn put(&mut self, whole: &mut Value, path: &[usize], item: Value) {
        let old = self.exchange(whole, path, item);
        self.release(old);
    }

    /// Trades a reference to a sequence for the only one to a sequence with the same items.
    #[inline]
    fn unshared(&mut self, sequence: Value) -> Value {
        if self.is_shared(sequence) { self.copy(sequence) } else { sequence }
    }

    #[inline(never)]
    fn copy(&mut self, sequence: Value) -> Value {
        let length = self.items(sequence).len();
        let copy = self.allocate(length);
        for index in 0..length {
            let item = self.retain(self.items(sequence)[index]);
            self.fill(copy, index, item);
        }
        self.release(sequence);
        copy
    }
}
