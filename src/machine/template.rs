//! A pattern as a little stack program: run forwards it builds a term, and run backwards it takes one apart.

use crate::program::{Heap, Pattern, Term, Value};

/// A pattern, compiled.
#[derive(Debug)]
pub struct Template {
    /// The pattern.
    pub pattern: Pattern,
    /// Its parts, innermost and leftmost first.
    pieces: Box<[Piece]>,
}

#[derive(Clone, Copy, Debug)]
enum Piece {
    Leaf(Value),
    /// A variable, whose value moves between its slot and the term.
    Moved(usize),
    /// A variable whose slot keeps its value.
    Copied(usize),
    /// A composite of this many pieces.
    Composite(usize),
}

impl Template {
    /// Compiles a pattern.
    pub fn new(pattern: Pattern) -> Template {
        let mut pieces = Vec::new();
        let mut waiting = vec![pattern.term()];
        while let Some(part) = waiting.pop() {
            pieces.push(match (part.row(), part.value.as_variable()) {
                (Some(items), _) => {
                    waiting.extend(part.items());
                    Piece::Composite(items.len())
                }
                (_, Some(variable)) if variable.copied => Piece::Copied(variable.slot),
                (_, Some(variable)) => Piece::Moved(variable.slot),
                _ => Piece::Leaf(part.value),
            });
        }
        pieces.reverse();
        Template { pattern, pieces: pieces.into() }
    }

    /// Builds the term, moving values out of their slots. `stack` is scratch space.
    #[inline]
    pub fn build(&self, heap: &mut Heap, slots: &[Value], stack: &mut Vec<Value>) -> Value {
        stack.clear();
        for &piece in &self.pieces {
            let value = match piece {
                Piece::Leaf(value) => value,
                Piece::Moved(slot) => slots[slot],
                Piece::Copied(slot) => heap.retain(slots[slot]),
                Piece::Composite(length) => {
                    let first = stack.len() - length;
                    let composite = heap.composite(&stack[first..]);
                    stack.truncate(first);
                    composite
                }
            };
            stack.push(value);
        }
        stack[0]
    }

    /// The inverse of [`Template::build`], for a value that fits.
    #[inline]
    pub fn take(&self, value: Value, heap: &mut Heap, slots: &mut [Value], stack: &mut Vec<Value>) {
        stack.clear();
        stack.push(value);
        for &piece in self.pieces.iter().rev() {
            let Some(value) = stack.pop() else { return };
            match piece {
                Piece::Leaf(_) => {}
                Piece::Moved(slot) => slots[slot] = value,
                Piece::Copied(_) => heap.release(value),
                Piece::Composite(_) => {
                    stack.extend(heap.term(value).items().map(|item| item.value));
                    heap.open(value);
                }
            }
        }
    }

    /// Whether a term matches, with each copied variable equal to its slot.
    #[inline]
    pub fn fits(&self, term: Term, slots: &[Value]) -> bool {
        crate::program::pattern::compare(self.pattern.term(), term, &mut |ours, theirs| {
            let variable = ours.value.as_variable()?;
            Some(!variable.copied || theirs.equals(theirs.with(slots[variable.slot])))
        })
    }
}
