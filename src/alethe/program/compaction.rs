//! Giving a heap's free nodes back, by sliding the others together in place.

use super::{Heap, Value};

/// Which words of a heap are free.
struct FreeWords {
    bits: Vec<u64>,
    /// For each 64 words, how many before them are free.
    earlier: Vec<usize>,
}

impl FreeWords {
    /// `None` if the system has no memory for the tables, which take a 32nd of what the heap does.
    fn of(heap: &Heap) -> Option<FreeWords> {
        let blocks = heap.words.len().div_ceil(64);
        let mut bits = Vec::new();
        let mut earlier = Vec::new();
        bits.try_reserve_exact(blocks).ok()?;
        earlier.try_reserve_exact(blocks).ok()?;
        bits.resize(blocks, 0u64);
        for (length, &first) in heap.free.iter().enumerate() {
            let mut node = first;
            while node != 0 {
                for word in node..=node + length {
                    bits[word / 64] |= 1 << (word % 64);
                }
                node = heap.words[node].0 as usize;
            }
        }
        let mut count = 0;
        for block in &bits {
            earlier.push(count);
            count += block.count_ones() as usize;
        }
        Some(FreeWords { bits, earlier })
    }

    fn contains(&self, word: usize) -> bool {
        self.bits[word / 64] >> (word % 64) & 1 == 1
    }

    /// What a value becomes once the free words are gone.
    fn moved(&self, value: Value) -> Value {
        let Some(node) = value.as_node().filter(|node| node / 64 < self.bits.len()) else { return value };
        let in_block = (self.bits[node / 64] & ((1 << (node % 64)) - 1)).count_ones() as usize;
        Value::node(node - self.earlier[node / 64] - in_block)
    }
}

impl Heap {
    /// Shortens the heap by all its free nodes.
    ///
    /// `held` must be every value that is held outside it, and they are updated. Stale ones among them do no harm.
    pub fn compact<'a>(&mut self, held: impl IntoIterator<Item = &'a mut Value>) {
        if self.free.iter().all(|&first| first == 0) {
            return;
        }
        let Some(free) = FreeWords::of(self) else { return };
        // Word 0 is no node, so that 0 can end a chain of free ones.
        let mut from = 1;
        let mut to = 1;
        while from < self.words.len() {
            if free.contains(from) {
                from += 1;
                continue;
            }
            let header = self.words[from];
            self.words[to] = header;
            for item in 1..=header.header_length() {
                self.words[to + item] = free.moved(self.words[from + item]);
            }
            from += 1 + header.header_length();
            to += 1 + header.header_length();
        }
        self.words.truncate(to);
        self.free.fill(0);
        for value in held {
            *value = free.moved(*value);
        }
    }
}
