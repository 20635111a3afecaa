//! Permutations without their sugar, ready to match and to build.
//!
//! A pattern that has no variable and cannot run is built once, and matched by its address.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Heap, Value};
use crate::base::Span;

/// Which way a sequence is rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RewriteDirection {
    /// By its first item, from that permutation's left side to its right.
    Down,
    /// By its last item, from right to left.
    Up,
}

impl RewriteDirection {
    #[inline]
    pub fn reversed(self) -> RewriteDirection {
        self.pick(RewriteDirection::Up, RewriteDirection::Down)
    }

    /// One of two things.
    #[inline]
    pub fn pick<T>(self, down: T, up: T) -> T {
        match self {
            RewriteDirection::Down => down,
            RewriteDirection::Up => up,
        }
    }

    pub fn arrow(self) -> char {
        self.pick('↓', '↑')
    }

    pub fn name(self) -> &'static str {
        self.pick("down", "up")
    }
}

/// Two sides, either of which can be matched to build the other.
#[derive(Debug)]
pub struct Permutation {
    /// The left side, then the right.
    pub(super) sides: [CompiledSide; 2],
    /// The names of its variables, by slot, in order of first occurrence. The self variable is the first.
    pub variables: Vec<Arc<str>>,
    /// Its declaration, or the literal itself if it has none.
    pub span: Span,
}

impl Permutation {
    #[inline]
    pub fn matched(&self, direction: RewriteDirection) -> &CompiledSide {
        &self.sides[direction.pick(0, 1)]
    }

    #[inline]
    pub fn built(&self, direction: RewriteDirection) -> &CompiledSide {
        self.matched(direction.reversed())
    }
}

/// One side of a [`Permutation`].
#[derive(Debug)]
pub struct CompiledSide {
    pub items: Box<[Pattern]>,
    /// For each slot, where this side first has that variable.
    pub first_places: Vec<Option<PatternPlace>>,
    /// The slots of the variables that the other side lacks.
    pub lone_variables: Vec<usize>,
    pub(super) places: Vec<PlaceInfo>,
}

/// One pattern of a [`CompiledSide`], numbered in the order of matching. It stands for the path to that pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PatternPlace(pub(super) u32);

/// Item numbers, from 0, that lead into a value.
pub type Path = SmallVec<[usize; 8]>;

#[derive(Clone, Copy, Debug)]
pub(super) struct PlaceInfo {
    pub parent: PatternPlace,
    pub index: u32,
    /// The text that it is written as, or that it is hidden in.
    pub span: Span,
    /// Whether it has text of its own, as the tags and ends that sugar stands for do not.
    pub is_written: bool,
}

/// One item of a side.
#[derive(Debug)]
#[repr(u8)]
pub enum Pattern {
    /// A variable's first occurrence in its side.
    Bind(u32),
    /// A later one.
    Repeat(u32, PatternPlace),
    Constant(Value, PatternPlace),
    /// `#`
    Empty(PatternPlace),
    /// A sequence that has items.
    Sequence(SequencePattern),
}

/// A nested sequence of patterns.
#[derive(Debug)]
pub struct SequencePattern {
    pub items: Box<[Pattern]>,
    /// Where it stands.
    pub place: PatternPlace,
    /// The way it runs what it meets, unless it never matches.
    pub direction: Option<RewriteDirection>,
    /// Its one value, if it has no variable and nothing in it can run. That is built once, and matches at a glance.
    pub fixed: Option<Value>,
}

impl Pattern {
    /// Its one value, if it has no variable and nothing in it can run.
    pub(super) fn fixed(&self) -> Option<Value> {
        match self {
            Pattern::Bind(_) | Pattern::Repeat(..) => None,
            Pattern::Constant(constant, _) => Some(*constant),
            Pattern::Empty(_) => Some(Value::EMPTY),
            Pattern::Sequence(inner) => inner.fixed,
        }
    }
}

impl PatternPlace {
    /// The side as a whole.
    pub const WHOLE: PatternPlace = PatternPlace(0);
}

impl CompiledSide {
    #[inline]
    pub fn path(&self, mut place: PatternPlace) -> Path {
        let mut path = Path::new();
        while place != PatternPlace::WHOLE {
            let info = &self.places[place.0 as usize];
            path.push(info.index as usize);
            place = info.parent;
        }
        path.reverse();
        path
    }

    /// The text of a place, or of the sugar that hides it.
    pub fn span(&self, place: PatternPlace) -> Span {
        self.places[place.0 as usize].span
    }

    /// The innermost place around one that has text of its own.
    pub fn written_around(&self, mut place: PatternPlace) -> PatternPlace {
        while !self.places[place.0 as usize].is_written {
            place = self.places[place.0 as usize].parent;
        }
        place
    }

    /// Builds it, with the values of its variables by slot.
    #[inline]
    pub fn build(&self, heap: &mut Heap, slots: &[Value]) -> Value {
        build(&self.items, heap, slots, &mut 0)
    }

    /// The same, and adds to `live` the nested sequences that it builds live.
    #[inline]
    pub fn build_counting(&self, heap: &mut Heap, slots: &[Value], live: &mut u32) -> Value {
        build(&self.items, heap, slots, live)
    }

    /// Builds it in a heap of its own, with each variable standing for itself, to be printed.
    pub(super) fn quote(&self, heap: &mut Heap) -> Value {
        quote(&self.items, heap)
    }

    /// Finds the values that a term was built from. It cannot fail, and so tests nothing.
    #[inline]
    pub fn read_back(&self, heap: &Heap, built: Value, slots: &mut [Value]) {
        read_back(&self.items, heap, built, slots);
    }

    /// Every pattern in it, in the order of matching.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        let mut waiting: Vec<&Pattern> = self.items.iter().rev().collect();
        std::iter::from_fn(move || {
            let pattern = waiting.pop()?;
            if let Pattern::Sequence(sequence) = pattern {
                waiting.extend(sequence.items.iter().rev());
            }
            Some(pattern)
        })
    }
}

fn build(patterns: &[Pattern], heap: &mut Heap, slots: &[Value], live: &mut u32) -> Value {
    let sequence = heap.allocate(patterns.len());
    for (index, pattern) in patterns.iter().enumerate() {
        let item = match pattern {
            Pattern::Bind(slot) | Pattern::Repeat(slot, _) => heap.retain(slots[*slot as usize]),
            Pattern::Constant(constant, _) => *constant,
            Pattern::Empty(_) => Value::EMPTY,
            Pattern::Sequence(SequencePattern { fixed: Some(value), .. }) => heap.retain(*value),
            Pattern::Sequence(inner) => {
                let built = build(&inner.items, heap, slots, live);
                *live += u32::from(heap.is_live(built));
                built
            }
        };
        heap.fill(sequence, index, item);
    }
    sequence
}

fn quote(patterns: &[Pattern], heap: &mut Heap) -> Value {
    let item = |pattern: &Pattern| match pattern {
        Pattern::Bind(slot) | Pattern::Repeat(slot, _) => Value::variable(*slot as usize),
        Pattern::Constant(constant, _) => *constant,
        Pattern::Empty(_) => Value::EMPTY,
        Pattern::Sequence(inner) => quote(&inner.items, heap),
    };
    let items: Vec<Value> = patterns.iter().map(item).collect();
    heap.sequence(&items)
}

fn read_back(patterns: &[Pattern], heap: &Heap, built: Value, slots: &mut [Value]) {
    for (pattern, &item) in patterns.iter().zip(heap.items(built)) {
        match pattern {
            Pattern::Bind(slot) => slots[*slot as usize] = item,
            Pattern::Sequence(inner) if inner.fixed.is_none() => read_back(&inner.items, heap, item, slots),
            _ => {}
        }
    }
}
