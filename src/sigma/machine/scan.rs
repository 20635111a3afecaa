//! Matching a frame's term, to find out what its next step is. Matching changes nothing.

use std::ops::ControlFlow;

use super::state::Frame;
use super::trail::Note;
use crate::sigma::program::code::{
    ConstantId, Heap, Likeness, Pattern, PatternPlace, Permutation, RewriteDirection, Tables, Term, Value, likeness,
};

/// What a frame does next.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// Nothing: its term cannot move.
    Halt,
    /// It unfolds the name at a place.
    Unfold(PatternPlace, Value),
    /// It runs the sequence at a place.
    Enter(PatternPlace, RewriteDirection),
    /// It rewrites by a constant.
    Apply(ConstantId),
    /// It cannot go on.
    Stall(Stall),
}

/// A match that fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stall {
    /// Why.
    pub cause: StallCause,
    /// Where, in the side that the top frame is matching.
    pub place: PatternPlace,
}

/// Why a match fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StallCause {
    /// A sequence and its pattern have different lengths.
    Length,
    /// A sequence pattern meets a constant.
    Shape,
    /// A constant meets something that is not equivalent.
    Constant,
    /// The variable in this slot meets something that is not equivalent to its value.
    Repeat(u32),
    /// A pattern has a sequence at neither end.
    Pattern,
    /// The variable in this slot is only on the side that would be built.
    Unbound(u32),
}

impl StallCause {
    /// The word that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            StallCause::Length => "length",
            StallCause::Shape => "shape",
            StallCause::Constant => "constant",
            StallCause::Repeat(_) => "repeat",
            StallCause::Pattern => "pattern",
            StallCause::Unbound(_) => "unbound",
        }
    }
}

/// What a match finds out. It holds no references, so its values last only as long as the term that was matched.
#[derive(Clone, Debug)]
pub struct Matching {
    /// The value of each variable.
    pub slots: Vec<Value>,
    /// A note for each item that is equivalent to what it matched, but not identical.
    pub unlike: Vec<Note>,
    /// How many pairs of values have been compared.
    pub effort: u64,
}

impl Matching {
    /// Room for any of the permutations of some code. Its slots hold holes.
    pub fn new(code: &Tables) -> Matching {
        Matching { slots: vec![Value::HOLE; code.most_variables()], unlike: Vec::new(), effort: 0 }
    }

    /// Matches a frame from its start, passing through the live sequences that it has finished.
    #[inline]
    pub fn scan(&mut self, frame: &Frame, code: &Tables, heap: &Heap) -> Action {
        let Some(constant) = heap.leading(frame.term, frame.direction) else {
            return if frame.term.as_name().is_some() {
                Action::Unfold(PatternPlace::WHOLE, frame.term)
            } else {
                Action::Halt
            };
        };
        let permutation = code.run_for(constant);
        let mut scan = Scan { matching: self, code, heap, to_pass: frame.done };
        if let ControlFlow::Break(action) = scan.side(permutation, frame) {
            return action;
        }
        match permutation.built(frame.direction).lone_variables.first() {
            Some(&slot) => Action::Stall(Stall { cause: StallCause::Unbound(slot as u32), place: PatternPlace::WHOLE }),
            None => Action::Apply(constant),
        }
    }

    /// How many live sequences the whole match of a frame passes through.
    pub fn count_live(&mut self, frame: &Frame, permutation: &Permutation, code: &Tables, heap: &Heap) -> u32 {
        let mut scan = Scan { matching: self, code, heap, to_pass: u32::MAX };
        let _ = scan.side(permutation, frame);
        u32::MAX - scan.to_pass
    }
}

struct Scan<'a> {
    matching: &'a mut Matching,
    code: &'a Tables,
    heap: &'a Heap,
    /// How many more live sequences have been run already.
    to_pass: u32,
}

fn stall(cause: StallCause, place: PatternPlace) -> ControlFlow<Action> {
    ControlFlow::Break(Action::Stall(Stall { cause, place }))
}

impl Scan<'_> {
    #[inline]
    fn side(&mut self, permutation: &Permutation, frame: &Frame) -> ControlFlow<Action> {
        self.matching.unlike.clear();
        self.items(&permutation.matched(frame.direction).items, self.heap.items(frame.term), PatternPlace::WHOLE)
    }

    fn items(&mut self, patterns: &[Pattern], items: &[Value], place: PatternPlace) -> ControlFlow<Action> {
        for (pattern, &item) in patterns.iter().zip(items) {
            match pattern {
                Pattern::Bind(slot) => self.matching.slots[*slot as usize] = item,
                Pattern::Empty(_) if item == Value::EMPTY => {}
                Pattern::Empty(place) => self.sequence(&[], Some(RewriteDirection::Down), item, *place)?,
                Pattern::Sequence(inner) if inner.fixed == Some(item) => {}
                Pattern::Sequence(inner) => self.sequence(&inner.items, inner.direction, item, inner.place)?,
                Pattern::Constant(constant, place) => self.compare(*constant, item, StallCause::Constant, *place)?,
                Pattern::Repeat(slot, place) => {
                    self.compare(self.matching.slots[*slot as usize], item, StallCause::Repeat(*slot), *place)?;
                }
            }
        }
        if patterns.len() == items.len() { ControlFlow::Continue(()) } else { stall(StallCause::Length, place) }
    }

    #[inline(always)]
    fn sequence(
        &mut self,
        patterns: &[Pattern],
        direction: Option<RewriteDirection>,
        item: Value,
        place: PatternPlace,
    ) -> ControlFlow<Action> {
        let Some(direction) = direction else { return stall(StallCause::Pattern, place) };
        if !item.is_sequence() {
            let is_folded = item.as_name().is_some();
            return if is_folded {
                ControlFlow::Break(Action::Unfold(place, item))
            } else {
                stall(StallCause::Shape, place)
            };
        }
        let items = self.heap.items(item);
        if Value::are_live(items) {
            let Some(left) = self.to_pass.checked_sub(1) else {
                return ControlFlow::Break(Action::Enter(place, direction));
            };
            self.to_pass = left;
        }
        self.items(patterns, items, place)
    }

    #[inline(always)]
    fn compare(&mut self, wanted: Value, item: Value, cause: StallCause, place: PatternPlace) -> ControlFlow<Action> {
        if wanted == item {
            return ControlFlow::Continue(());
        }
        let wanted = Term { code: self.code, heap: self.heap, value: wanted };
        match likeness(wanted, wanted.with(item), &mut self.matching.effort) {
            Likeness::Identical => {}
            Likeness::Equivalent => self.matching.unlike.push(Note::Part(place, item)),
            Likeness::Different => return stall(cause, place),
        }
        ControlFlow::Continue(())
    }
}
