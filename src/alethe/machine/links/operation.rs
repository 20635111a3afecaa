//! What links are made of. Their registers are the slots of the frames involved, and some words beyond those.

use crate::alethe::machine::state::Frame;
use crate::alethe::program::{SideId, Value};

/// How many registers a link can reach. One byte names any, so no access needs a check.
pub const WINDOW: usize = 256;

/// A place inside a rule, between steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LinkSite {
    /// The side that the frame matched.
    pub side: SideId,
    /// The frame's next instruction.
    pub place: u32,
}

impl LinkSite {
    pub fn of(frame: Frame) -> LinkSite {
        LinkSite { side: frame.side, place: frame.place }
    }

    /// The frame that is here, given its first slot.
    pub fn frame(self, base: u32) -> Frame {
        Frame { side: self.side, place: self.place, base }
    }
}

/// A test, an effect or a transfer, on registers of type `R`. They are one type, so that each takes one jump to start.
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

    /// A `Split3` that opens the composite if it passes. It is its link's last test.
    Take3 { from: R, first: Value, to: [R; 2] },
    /// The same for a `SplitLast`.
    TakeLast { from: R, first: Value, second: Value, to: R },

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

    /// Tests that the frame below waits at a site, and has the registers start with its slots.
    Lower(LinkSite),
    /// Undoes that, after a test has failed.
    Raise,
    /// Ends a link in which the top frame goes on to another rule.
    Stay,
    /// Ends one in which it spawns a term that is finished at once, and collects it.
    Visit,
    /// Ends one in which that term takes one rewrite. It counts as two links.
    Call,
    /// Ends one in which it comes to wait at a site under a new frame, keeping some of its slots.
    Push { waiting: LinkSite, kept: u32 },
    /// Ends one that began with `Lower`. The top frame goes, and the one under it goes on.
    Pop,
    /// There is no link here yet.
    Gap,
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

impl<R: Copy + PartialEq> Operation<R> {
    /// One operation that does the work of this test and then of an effect, if there is one.
    pub fn fused_with(self, effect: Operation<R>) -> Option<Operation<R>> {
        use Operation::{Open, Split3, SplitLast, Take3, TakeLast};
        match (self, effect) {
            (Split3 { from, first, to }, Open(opened)) if opened == from => Some(Take3 { from, first, to }),
            (SplitLast { from, first, second, to }, Open(opened)) if opened == from => {
                Some(TakeLast { from, first, second, to })
            }
            _ => None,
        }
    }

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
            Take3 { from, first, to } => Take3 { from: rename(from, Read), first, to: to.map(|to| rename(to, Write)) },
            TakeLast { from, first, second, to } => {
                TakeLast { from: rename(from, Read), first, second, to: rename(to, Write) }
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
            Lower(site) => Lower(site),
            Raise => Raise,
            Stay => Stay,
            Visit => Visit,
            Call => Call,
            Push { waiting, kept } => Push { waiting, kept },
            Pop => Pop,
            Gap => Gap,
        }
    }
}
