//! The smallest value of each type.

use super::{Alternative, Breadth, Grammar, SetId};
use crate::alethe::program::{Heap, Value};

/// A type whose values all have more constructors than this is taken to have none. No witness that large is read.
const SIZE_LIMIT: usize = 300;

/// How many constructors the smallest value of each set has.
pub struct Smallest<'a> {
    grammar: &'a Grammar,
    sizes: Vec<Option<usize>>,
}

impl<'a> Smallest<'a> {
    /// Works out the sizes of a grammar's sets.
    pub fn of(grammar: &'a Grammar) -> Smallest<'a> {
        let sizes = (0..grammar.sets().len()).map(|set| Smallest::is_open(grammar, SetId(set)).then_some(1)).collect();
        let mut smallest = Smallest { grammar, sizes };
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for (index, set) in grammar.sets().iter().enumerate().rev() {
                let sizes = set.alternatives.iter().filter_map(|alternative| smallest.size_by(alternative));
                let least = sizes.chain(smallest.sizes[index]).min();
                has_changed |= least != smallest.sizes[index];
                smallest.sizes[index] = least;
            }
        }
        smallest
    }

    /// Whether a set holds values that no constructor of its own makes.
    fn is_open(grammar: &Grammar, set: SetId) -> bool {
        grammar[set].breadth == Breadth::Everything || !grammar[set].variables.is_empty()
    }

    /// The size of a set's smallest value, if it has one.
    pub fn size(&self, set: SetId) -> Option<usize> {
        self.sizes[set.0]
    }

    /// The size of the smallest value that an alternative makes.
    pub fn size_by(&self, alternative: &Alternative) -> Option<usize> {
        let fields: Option<usize> = alternative.fields.iter().map(|&field| self.size(field)).sum();
        Some(1 + fields?).filter(|&size| size <= SIZE_LIMIT)
    }

    /// Makes a set's smallest value. `open` gives one for a type variable, or for a type that holds everything.
    pub fn build(&self, heap: &mut Heap, set: SetId, open: &mut impl FnMut(SetId) -> Value) -> Option<Value> {
        let size = self.size(set)?;
        let mut alternatives = self.grammar[set].alternatives.iter();
        let Some(least) = alternatives.find(|alternative| self.size_by(alternative) == Some(size)) else {
            return Some(open(self.grammar[set].variables.first().copied().unwrap_or(set)));
        };
        let fields = least.fields.iter().map(|&field| self.build(heap, field, open)).collect::<Option<Vec<_>>>()?;
        Some(least.constructor.build(heap, &fields))
    }
}
