//! A pattern as a little stack program: run forwards it builds a term, and run backwards it takes one apart.

use crate::alethe::program::pattern::compare;
use crate::alethe::program::{Heap, Pattern, Term, Value};

/// A part without variables is copied from the pattern if it has this many parts, and takes no pieces.
const LITERAL_PARTS: usize = 256;

/// A pattern, compiled.
#[derive(Debug)]
pub struct Template {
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
    /// A large part of the pattern that has no variables.
    Literal(Value),
}

impl Template {
    /// Compiles a pattern.
    pub fn new(pattern: Pattern) -> Template {
        let mut pieces = Vec::new();
        let mut waiting = vec![pattern.term()];
        // Each tail of a long list that ends in a variable would be searched to that end, so the searching is rationed.
        let mut effort = if pattern.bytes() < 8 * LITERAL_PARTS { 0 } else { pattern.bytes() };
        while let Some(part) = waiting.pop() {
            pieces.push(match (part.row(), part.value.as_variable()) {
                (Some(_), _) if effort > 0 && is_literal(part, &mut effort) => Piece::Literal(part.value),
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

    /// About the most bytes that compiling a pattern takes, with the scratch space to build it.
    pub fn bytes_for(pattern: &Pattern) -> usize {
        // A string that stands beside the variables is a literal. Anything else is taken to need its pieces.
        let has_pieces = |item: &Term| !is_literal(*item, &mut 0);
        let parts: usize = pattern.term().items().filter(has_pieces).map(|item| item.parts().count()).sum();
        parts * (2 * size_of::<Piece>() + size_of::<Value>())
    }

    /// The most words of the heap that building takes.
    #[inline]
    pub fn words(&self) -> usize {
        self.pattern.bytes() / size_of::<Value>()
    }

    /// Builds the term, moving values out of their slots. `stack` is scratch space.
    #[inline]
    pub fn build(&self, heap: &mut Heap, slots: &[Value], stack: &mut Vec<Value>) -> Value {
        stack.clear();
        for &piece in &self.pieces {
            let value = match piece {
                Piece::Leaf(value) => value,
                Piece::Literal(value) => heap.import(self.pattern.term().with(value)),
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
                Piece::Copied(_) | Piece::Literal(_) => heap.release(value),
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
        compare(self.pattern.term(), term, &mut |ours, theirs| {
            let variable = ours.value.as_variable()?;
            Some(!variable.copied || theirs.equals(theirs.with(slots[variable.slot])))
        })
    }
}

/// Whether a part is large and has no variables. The parts looked at are taken from `effort`.
fn is_literal(part: Term, effort: &mut usize) -> bool {
    let mut count = 0;
    let mut is_constant = true;
    for inner in part.parts() {
        count += 1;
        if inner.value.is_variable() {
            is_constant = false;
            break;
        }
    }
    *effort = effort.saturating_sub(count);
    is_constant && count >= LITERAL_PARTS
}
