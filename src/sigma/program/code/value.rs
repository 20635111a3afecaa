//! A value is one word: a constant, a folded name, or the place of a sequence in a heap.

use super::{Heap, Tables};

const TAG_BITS: u32 = 2;
const TAG_MASK: u64 = (1 << TAG_BITS) - 1;
const SEQUENCE: u64 = 0;
const CONSTANT: u64 = 1;
const NAME: u64 = 2;
const VARIABLE: u64 = 3;

/// A value, or a variable of a pattern that is being printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub(super) u64);

/// Names one of the constants of some [`Tables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConstantId(pub usize);

/// Names one of the folded names of some [`Tables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameId(pub(super) usize);

impl ConstantId {
    /// The tag of `0`. The tags of the sugar are the first constants of all code.
    pub const ZERO: ConstantId = ConstantId(0);
    /// The tag of other numerals.
    pub const SUCC: ConstantId = ConstantId(1);
    /// The tag of `[]`.
    pub const NIL: ConstantId = ConstantId(2);
    /// The tag of other lists.
    pub const CONS: ConstantId = ConstantId(3);
}

impl Value {
    /// The empty sequence, `#`.
    pub const EMPTY: Value = Value(SEQUENCE);
    /// `_`, which fits anything.
    pub const ANYTHING: Value = Value(u64::MAX);
    /// What stands in a term for the part that a higher frame has taken.
    pub const HOLE: Value = Value(u64::MAX - (1 << TAG_BITS));

    #[inline]
    const fn tagged(tag: u64, number: usize) -> Value {
        Value((number as u64) << TAG_BITS | tag)
    }

    #[inline]
    fn untagged(self, tag: u64) -> Option<usize> {
        (self.0 & TAG_MASK == tag).then_some((self.0 >> TAG_BITS) as usize)
    }

    pub const fn constant(id: ConstantId) -> Value {
        Value::tagged(CONSTANT, id.0)
    }

    /// A variable, by its slot.
    pub fn variable(slot: usize) -> Value {
        Value::tagged(VARIABLE, slot)
    }

    pub(super) fn name(id: NameId) -> Value {
        Value::tagged(NAME, id.0)
    }

    #[inline]
    pub(super) fn node(node: usize) -> Value {
        Value::tagged(SEQUENCE, node)
    }

    /// Whether it is a sequence, empty or not.
    #[inline]
    pub fn is_sequence(self) -> bool {
        self.0 & TAG_MASK == SEQUENCE
    }

    /// Its place in a heap, if it is a sequence that has items.
    #[inline]
    pub(super) fn as_node(self) -> Option<usize> {
        self.untagged(SEQUENCE).filter(|&node| node != 0)
    }

    /// The place in a heap of what is known to be a sequence.
    #[inline]
    pub(super) fn place_in_heap(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    #[inline]
    pub fn as_constant(self) -> Option<ConstantId> {
        self.untagged(CONSTANT).map(ConstantId)
    }

    #[inline]
    pub fn as_name(self) -> Option<NameId> {
        self.untagged(NAME).map(NameId)
    }

    /// Whether a sequence with these items can move either way.
    #[inline]
    pub fn are_live(items: &[Value]) -> bool {
        let is_constant = |end: Option<&Value>| end.is_some_and(|end| end.as_constant().is_some());
        is_constant(items.first()) || is_constant(items.last())
    }

    /// The slot of the variable that it is.
    pub fn as_variable(self) -> Option<usize> {
        self.untagged(VARIABLE).filter(|_| self != Value::ANYTHING && self != Value::HOLE)
    }
}

/// A value, with all that is needed to look into it.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    /// What its constants and folded names stand for.
    pub code: &'a Tables,
    /// Where its sequences are.
    pub heap: &'a Heap,
    pub value: Value,
}

impl<'a> Term<'a> {
    /// Another value of the same heap.
    #[inline]
    pub fn with(self, value: Value) -> Term<'a> {
        Term { value, ..self }
    }

    /// Its items. What is no sequence has none.
    #[inline]
    pub fn items(self) -> &'a [Value] {
        self.heap.items(self.value)
    }

    /// The part that some item numbers, from 0, lead to. They do not lead through folded names.
    pub fn at(self, path: &[usize]) -> Option<Term<'a>> {
        path.iter().try_fold(self, |term, &index| Some(term.with(*term.items().get(index)?)))
    }
}
