//! Where composites live.
//!
//! A heap is one row of words, so dropping a value of any depth costs nothing and its size is known exactly.
//!
//! Composites have reference counts, and their words are used again through free lists.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::value::LENGTH_BITS;
use super::{Name, Term, Value};
use crate::alethe::syntax::NUMBER_LIMIT;
use crate::base::memory;

const ONE_REFERENCE: u64 = 1 << LENGTH_BITS;

/// Composites, each with a count of the references to it.
#[derive(Clone, Debug)]
pub struct Heap {
    pub(super) words: Vec<Value>,
    /// For each length, the first free node, or 0. A free node's header holds the next.
    pub(super) free: Vec<usize>,
    /// Set when a number reaches the limit. The word has room for it, so the step can be finished and undone.
    pub overflowed: bool,
}

/// A part of a term that is being copied: before its items are, or after.
enum Visit {
    Enter(Value),
    Leave(Value),
}

impl Default for Heap {
    fn default() -> Self {
        Heap { words: vec![Value::UNIT], free: Vec::new(), overflowed: false }
    }
}

impl Heap {
    /// Looks into a value of this heap.
    #[inline]
    pub fn term(&self, value: Value) -> Term<'_> {
        Term { words: &self.words, value }
    }

    /// The bytes that the heap has taken.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    /// The row of words, for its owner to size.
    #[inline]
    pub fn storage(&mut self) -> &mut Vec<Value> {
        &mut self.words
    }

    /// The words that are not free.
    #[cfg(test)]
    pub fn words_in_use(&self) -> usize {
        let chain = |first: usize| {
            std::iter::successors(Some(first), |&node| Some(self.words[node].0 as usize)).take_while(|&node| node != 0)
        };
        let free = self.free.iter().enumerate().map(|(length, &first)| chain(first).count() * (length + 1));
        self.words.len() - free.sum::<usize>()
    }

    /// Makes a composite that takes over the given references.
    #[inline]
    pub fn composite(&mut self, items: &[Value]) -> Value {
        match *items {
            [] => Value::UNIT,
            [Value::S, inner] if inner.as_number().is_some() => self.successor(inner),
            _ => {
                let node = self.allocate(items.len());
                self.words[node + 1..][..items.len()].copy_from_slice(items);
                Value::node(node)
            }
        }
    }

    /// Makes a composite that is known to be neither empty nor a number.
    #[inline(always)]
    pub fn node<const LENGTH: usize>(&mut self, items: [Value; LENGTH]) -> Value {
        let Some(first) = self.free.get_mut(LENGTH).filter(|first| **first != 0) else { return self.new_node(items) };
        let node = *first;
        let words = &mut self.words[node..node + 1 + LENGTH];
        *first = words[0].0 as usize;
        words[0] = Value(ONE_REFERENCE | LENGTH as u64);
        words[1..].copy_from_slice(&items);
        Value::node(node)
    }

    #[cold]
    #[inline(never)]
    fn new_node<const LENGTH: usize>(&mut self, items: [Value; LENGTH]) -> Value {
        let node = self.words.len();
        self.reserve(LENGTH);
        self.words.push(Value(ONE_REFERENCE | LENGTH as u64));
        self.words.extend_from_slice(&items);
        Value::node(node)
    }

    /// The items of a composite, if it has just `LENGTH` and is not a number.
    #[inline(always)]
    pub fn items<const LENGTH: usize>(&self, value: Value) -> Option<&[Value; LENGTH]> {
        let node = value.as_node()?;
        let (header, rest) = self.words.get(node..node + 1 + LENGTH)?.split_first()?;
        rest.first_chunk().filter(|_| header.header_length() == LENGTH)
    }

    /// A number plus 1.
    #[inline]
    fn successor(&mut self, number: Value) -> Value {
        let next = Value(number.0 + 2);
        self.overflowed |= next >= Value::number(NUMBER_LIMIT);
        next
    }

    #[inline(always)]
    fn allocate(&mut self, length: usize) -> usize {
        let node = match self.free.get_mut(length) {
            Some(first) if *first != 0 => {
                let node = *first;
                *first = self.words[node].0 as usize;
                node
            }
            _ => self.grow(length),
        };
        self.words[node] = Value(ONE_REFERENCE | length as u64);
        node
    }

    #[inline(never)]
    fn grow(&mut self, length: usize) -> usize {
        let node = self.words.len();
        self.reserve(length);
        self.words.resize(node + 1 + length, Value::UNIT);
        node
    }

    /// Makes room at the end for a composite of some length.
    #[inline]
    fn reserve(&mut self, length: usize) {
        if self.words.capacity() <= self.words.len() + length {
            self.words.reserve_exact(1 + length + memory::headroom(self.words.len()));
        }
    }

    #[inline(always)]
    fn recycle(&mut self, node: usize, length: usize) {
        if self.free.len() <= length {
            self.free.resize(length + 1, 0);
        }
        self.words[node] = Value(self.free[length] as u64);
        self.free[length] = node;
    }

    /// Makes a list that takes over the given references.
    pub fn list(&mut self, items: impl DoubleEndedIterator<Item = Value>, tail: Value) -> Value {
        items.rfold(tail, |rest, first| self.composite(&[Value::CONS, first, rest]))
    }

    /// Makes the list of a text's characters.
    pub fn string(&mut self, text: &str) -> Value {
        self.list(text.chars().map(|c| Value::global(Name::character(c))), Value::NIL)
    }

    /// Takes one more reference to a value.
    #[inline]
    pub fn retain(&mut self, value: Value) -> Value {
        if let Some(node) = value.as_node() {
            self.words[node].0 += ONE_REFERENCE;
        }
        value
    }

    /// Trades a reference to a composite for a reference to each of its items.
    ///
    /// The items can still be read from it until the next composite is made.
    #[inline(always)]
    pub fn open(&mut self, value: Value) {
        let Some(node) = value.as_node() else { return };
        let header = &mut self.words[node];
        match self.free.get_mut(header.header_length()).filter(|_| !header.header_is_shared()) {
            Some(first) => {
                *header = Value(*first as u64);
                *first = node;
            }
            None => self.open_slowly(node),
        }
    }

    /// Opens a composite and gives its items, if it has just `LENGTH`, is not a number, and they pass a test.
    #[inline(always)]
    pub fn open_if<const LENGTH: usize>(
        &mut self,
        value: Value,
        test: impl FnOnce(&[Value; LENGTH]) -> bool,
    ) -> Option<[Value; LENGTH]> {
        let node = value.as_node()?;
        let (header, rest) = self.words.get_mut(node..node + 1 + LENGTH)?.split_first_mut()?;
        let items = *rest.first_chunk().filter(|items| test(items))?;
        match self.free.get_mut(LENGTH) {
            Some(first) if header.0 == ONE_REFERENCE | LENGTH as u64 => {
                *header = Value(std::mem::replace(first, node) as u64);
            }
            _ if header.header_length() == LENGTH => self.open_slowly(node),
            _ => return None,
        }
        Some(items)
    }

    /// Opens a composite that is shared, or is the first of its length to be freed.
    #[cold]
    #[inline(never)]
    fn open_slowly(&mut self, node: usize) {
        let header = self.words[node];
        if header.header_is_shared() {
            self.words[node].0 -= ONE_REFERENCE;
            for index in 1..=header.header_length() {
                self.retain(self.words[node + index]);
            }
        } else {
            self.recycle(node, header.header_length());
        }
    }

    /// Gives up a reference to a value.
    #[inline]
    pub fn release(&mut self, value: Value) {
        if value.as_node().is_some() {
            self.release_composite(value);
        }
    }

    fn release_composite(&mut self, value: Value) {
        let mut waiting = SmallVec::<[Value; 16]>::from_slice(&[value]);
        while let Some(value) = waiting.pop() {
            let Some(node) = value.as_node() else { continue };
            let header = self.words[node];
            if header.header_is_shared() {
                self.words[node].0 -= ONE_REFERENCE;
            } else {
                let items = self.words[node + 1..][..header.header_length()].iter().rev().copied();
                waiting.extend(items.filter(|item| item.as_node().is_some()));
                self.recycle(node, header.header_length());
            }
        }
    }

    /// Copies a term from elsewhere, keeping its sharing.
    ///
    /// It works from the outside in, so that a list of any length needs no room beside its copy.
    pub fn import(&mut self, term: Term) -> Value {
        let mut copies = FxHashMap::default();
        // The places in this heap that still hold a composite of the other.
        let mut waiting = SmallVec::<[usize; 16]>::new();
        let mut copy = |heap: &mut Heap, part: Term, waiting: &mut SmallVec<_>| {
            let Some(items) = part.row() else { return part.value };
            if let Some(&known) = copies.get(&part.value) {
                return heap.retain(known);
            }
            let node = heap.allocate(items.len());
            heap.words[node + 1..][..items.len()].copy_from_slice(items);
            let composites = (0..items.len()).rev().filter(|&index| items[index].as_node().is_some());
            waiting.extend(composites.map(|index| node + 1 + index));
            let copy = Value::node(node);
            if part.is_shared() {
                copies.insert(part.value, copy);
            }
            copy
        };
        let root = copy(self, term, &mut waiting);
        while let Some(place) = waiting.pop() {
            self.words[place] = copy(self, term.with(self.words[place]), &mut waiting);
        }
        root
    }

    /// Copies a term from elsewhere, innermost first, putting `replace(copy)` in the place of each part.
    pub fn import_with(&mut self, term: Term, mut replace: impl FnMut(&mut Heap, Value) -> Value) -> Value {
        if term.value.as_node().is_none() {
            return replace(self, term.value);
        }
        let mut copies = FxHashMap::default();
        let mut finished = Vec::new();
        let mut waiting = vec![Visit::Enter(term.value)];
        while let Some(visit) = waiting.pop() {
            let copy = match visit {
                Visit::Enter(value) => match (term.with(value).row(), copies.get(&value)) {
                    (None, _) => replace(self, value),
                    (Some(_), Some(&copy)) => self.retain(copy),
                    (Some(items), None) => {
                        waiting.push(Visit::Leave(value));
                        waiting.extend(items.iter().rev().copied().map(Visit::Enter));
                        continue;
                    }
                },
                Visit::Leave(value) => {
                    let part = term.with(value);
                    let first = finished.len() - part.items().len();
                    let copy = self.composite(&finished[first..]);
                    finished.truncate(first);
                    let copy = replace(self, copy);
                    if part.is_shared() {
                        copies.insert(value, copy);
                    }
                    copy
                }
            };
            finished.push(copy);
        }
        finished[0]
    }
}
