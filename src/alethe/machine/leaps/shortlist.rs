//! The few sides and halting patterns that a term could match, whatever its numbers are.
//!
//! A guard is needed against each side that other numbers could make fit, which the index of a single step does not
//! tell. A list is found once for all terms with the same two ends, since that is where a relation has its name.

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::alethe::machine::Executable;
use crate::alethe::program::{Heap, Pattern, SideId, Term, Value};

/// The lists are dropped once they have this many entries in all.
const ENTRY_LIMIT: usize = 1 << 16;

/// What the terms of one outline could match.
#[derive(Default)]
pub struct Shortlist {
    /// Sides of rules that need no soup.
    pub sides: Vec<SideId>,
    pub halting: Vec<Pattern>,
}

/// The lists that a run has needed.
#[derive(Clone, Default)]
pub struct Shortlists {
    lists: FxHashMap<Outline, Arc<Shortlist>>,
    entries: usize,
}

/// As much of a composite as decides its list.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Outline {
    length: usize,
    first: End,
    last: End,
}

/// As much of an item as decides that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum End {
    /// An atom, `()`, or the variable that stands for anything.
    Leaf(Value),
    /// A composite, with its first item as such a leaf.
    Composite { length: usize, first: Value },
}

impl Shortlists {
    /// The list for a whole term.
    pub fn of(&mut self, code: &Executable, term: Term) -> Arc<Shortlist> {
        let outline = Outline::of(term);
        if let Some(list) = self.lists.get(&outline) {
            return list.clone();
        }
        if self.entries > ENTRY_LIMIT {
            *self = Shortlists::default();
        }
        let list = Arc::new(Shortlist::overlapping(code, outline.pattern().term()));
        self.entries += 1 + list.len();
        self.lists.insert(outline, list.clone());
        list
    }
}

impl Shortlist {
    fn overlapping(code: &Executable, pattern: Term) -> Shortlist {
        let overlaps = &code.analysis.overlaps;
        let mut list = Shortlist::default();
        let _ = overlaps.sides.overlapping(pattern, |white| {
            if !white.concurrent {
                list.sides.push(white.side);
            }
            ControlFlow::<()>::Continue(())
        });
        let _ = overlaps.halting.overlapping(pattern, |place| {
            list.halting.push(code.program.halting[place as usize].pattern.clone());
            ControlFlow::<()>::Continue(())
        });
        list
    }

    /// The sides and patterns in all.
    pub fn len(&self) -> usize {
        self.sides.len() + self.halting.len()
    }
}

impl Outline {
    /// That of a term which is `()`, a composite or a positive number.
    fn of(term: Term) -> Outline {
        let end = |item: Option<Term>| item.map_or(End::Leaf(Value::UNIT), End::of);
        Outline { length: term.items().len(), first: end(term.items().next()), last: end(term.items().next_back()) }
    }

    fn pattern(self) -> Pattern {
        Pattern::build(|heap| {
            let mut items = vec![Value::ANYTHING; self.length];
            if let Some(first) = items.first_mut() {
                *first = self.first.pattern(heap);
            }
            if let [_, .., last] = &mut items[..] {
                *last = self.last.pattern(heap);
            }
            heap.composite(&items)
        })
    }
}

impl End {
    fn of(item: Term) -> End {
        let leaf =
            |value: Value| if value.as_atom().is_some() || value == Value::UNIT { value } else { Value::ANYTHING };
        match item.row() {
            Some(items) => End::Composite { length: items.len(), first: leaf(items[0]) },
            None => End::Leaf(leaf(item.value)),
        }
    }

    fn pattern(self, heap: &mut Heap) -> Value {
        match self {
            End::Leaf(leaf) => leaf,
            End::Composite { length, first } => {
                let mut items = vec![Value::ANYTHING; length];
                items[0] = first;
                heap.composite(&items)
            }
        }
    }
}
