//! What links are made of. Their registers are the slots of the frames involved, and some words beyond those.

use crate::program::{Heap, Value};

/// How many registers a link can reach. One byte names any, so no access needs a check.
pub const WINDOW: usize = 256;

/// One test or effect, on registers of type `R`.
#[derive(Clone, Copy, Debug)]
pub enum Operation<R = u8> {
    /// Tests that a register holds a leaf.
    Is(R, Value),
    /// Tests that it does not.
    IsNot(R, Value),
    /// Tests that two registers hold equal values.
    Equal(R, R),
    /// Tests for a positive number, and writes its predecessor.
    Predecessor { from: R, to: R },
    /// Tests for an atom and one more item, and writes that.
    Split2 { from: R, first: Value, to: R },
    /// Tests for an atom and two more items, and writes those.
    Split3 { from: R, first: Value, to: [R; 2] },
    /// Tests for an atom, a leaf and one more item, and writes that.
    SplitLast { from: R, first: Value, second: Value, to: R },
    /// Tests for a composite of some length that is not a number.
    Length(R, u8),
    /// Writes an item of a composite.
    Item { from: R, index: u8, to: R },

    /// Trades a reference to a composite for references to its items.
    Open(R),
    /// Takes one more reference.
    Retain(R),
    /// Gives one up.
    Release(R),
    /// Writes a leaf.
    Put { leaf: Value, to: R },
    /// Copies a word.
    Move { from: R, to: R },
    /// Writes `(S from)`.
    Successor { from: R, to: R },
    /// Writes a composite of an atom and two items.
    Join3 { first: Value, from: [R; 2], to: R },
    /// Writes a composite of two leaves and an item.
    JoinLast { first: Value, second: Value, from: R, to: R },
    /// Writes a composite of the first `length` of some items.
    Join { from: [R; JOIN_LIMIT], length: u8, to: R },
}

/// What an operation does with a register.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// It looks at the value.
    Read,
    /// It puts a value there.
    Write,
}

/// The longest composite that a link can make.
pub const JOIN_LIMIT: usize = 12;

/// Carries out operations until a test fails, and says whether none did.
#[inline(always)]
pub fn perform(operations: &[Operation], registers: &mut [Value; WINDOW], heap: &mut Heap) -> bool {
    macro_rules! register {
        ($name:expr) => {
            registers[usize::from($name)]
        };
    }
    for operation in operations {
        match *operation {
            Operation::Is(from, leaf) if register!(from) == leaf => {}
            Operation::IsNot(from, leaf) if register!(from) != leaf => {}
            Operation::Is(..) | Operation::IsNot(..) => return false,
            Operation::Equal(first, second) => {
                if register!(first) != register!(second) && !are_equal(heap, register!(first), register!(second)) {
                    return false;
                }
            }
            Operation::Predecessor { from, to } => match register!(from).as_number() {
                Some(number @ 1..) => register!(to) = Value::number(number - 1),
                _ => return false,
            },
            Operation::Split2 { from, first, to } => match heap.items(register!(from)) {
                Some(&[found, item]) if found == first => register!(to) = item,
                _ => return false,
            },
            Operation::Split3 { from, first, to } => match heap.items(register!(from)) {
                Some(&[found, second, third]) if found == first => {
                    register!(to[0]) = second;
                    register!(to[1]) = third;
                }
                _ => return false,
            },
            Operation::SplitLast { from, first, second, to } => match heap.items(register!(from)) {
                Some(&[one, two, third]) if one == first && two == second => register!(to) = third,
                _ => return false,
            },
            Operation::Length(from, length) => {
                if heap.term(register!(from)).row().is_none_or(|items| items.len() != usize::from(length)) {
                    return false;
                }
            }
            Operation::Item { from, index, to } => register!(to) = heap.term(register!(from)).item(index.into()).value,
            Operation::Open(from) => heap.open(register!(from)),
            Operation::Retain(from) => register!(from) = heap.retain(register!(from)),
            Operation::Release(from) => heap.release(register!(from)),
            Operation::Put { leaf, to } => register!(to) = leaf,
            Operation::Move { from, to } => register!(to) = register!(from),
            Operation::Successor { from, to } => {
                register!(to) = match register!(from).as_number() {
                    Some(number) => Value::number(number + 1),
                    None => heap.node([Value::S, register!(from)]),
                }
            }
            Operation::Join3 { first, from, to } => {
                register!(to) = heap.node([first, register!(from[0]), register!(from[1])])
            }
            Operation::JoinLast { first, second, from, to } => {
                register!(to) = heap.node([first, second, register!(from)])
            }
            Operation::Join { ref from, length, to } => register!(to) = join(heap, registers, &from[..length.into()]),
        }
    }
    true
}

#[inline(never)]
fn are_equal(heap: &Heap, first: Value, second: Value) -> bool {
    heap.term(first).equals(heap.term(second))
}

#[inline(never)]
fn join(heap: &mut Heap, registers: &[Value; WINDOW], from: &[u8]) -> Value {
    let mut items = [Value::UNIT; JOIN_LIMIT];
    for (item, &register) in items.iter_mut().zip(from) {
        *item = registers[usize::from(register)];
    }
    heap.composite(&items[..from.len()])
}

impl<R: Copy + PartialEq> Operation<R> {
    /// Whether it reads a register, or whether it writes it.
    pub fn mentions(self, register: R, access: Access) -> bool {
        let mut found = false;
        self.renamed(|other, done| found |= other == register && done == access);
        found
    }

    /// The same on other registers. `rename` is told what the operation does with each.
    pub fn renamed<New>(self, mut rename: impl FnMut(R, Access) -> New) -> Operation<New> {
        use Access::{Read, Write};
        use Operation::*;
        match self {
            Is(from, leaf) => Is(rename(from, Read), leaf),
            IsNot(from, leaf) => IsNot(rename(from, Read), leaf),
            Equal(first, second) => Equal(rename(first, Read), rename(second, Read)),
            Predecessor { from, to } => Predecessor { from: rename(from, Read), to: rename(to, Write) },
            Split2 { from, first, to } => Split2 { from: rename(from, Read), first, to: rename(to, Write) },
            Split3 { from, first, to } => {
                Split3 { from: rename(from, Read), first, to: to.map(|to| rename(to, Write)) }
            }
            SplitLast { from, first, second, to } => {
                SplitLast { from: rename(from, Read), first, second, to: rename(to, Write) }
            }
            JoinLast { first, second, from, to } => {
                JoinLast { first, second, from: rename(from, Read), to: rename(to, Write) }
            }
            Length(from, length) => Length(rename(from, Read), length),
            Item { from, index, to } => Item { from: rename(from, Read), index, to: rename(to, Write) },
            Open(from) => Open(rename(from, Read)),
            Retain(from) => Retain(rename(from, Read)),
            Release(from) => Release(rename(from, Read)),
            Put { leaf, to } => Put { leaf, to: rename(to, Write) },
            Move { from, to } => Move { from: rename(from, Read), to: rename(to, Write) },
            Successor { from, to } => Successor { from: rename(from, Read), to: rename(to, Write) },
            Join3 { first, from, to } => {
                Join3 { first, from: from.map(|from| rename(from, Read)), to: rename(to, Write) }
            }
            Join { from, length, to } => {
                Join { from: from.map(|from| rename(from, Read)), length, to: rename(to, Write) }
            }
        }
    }
}
