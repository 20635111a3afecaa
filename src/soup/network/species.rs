//! A party as a soup stores it: once, however many there are.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use smallvec::SmallVec;

use crate::alethe::program::observable::Observable;
use crate::alethe::program::{Pattern, Term, Value, print};

/// The most parts of one party.
const SIZE_LIMIT: usize = 20_000;

/// What a species counts for besides its own parts.
const OVERHEAD: usize = 20;

/// Names a species of one soup.
pub type SpeciesId = u32;

/// A party. Species of different soups are equal if their parties are.
#[derive(Clone, Debug)]
pub struct Species {
    /// The composite of its context and its term.
    pub party: Pattern,
    pub measure: Measure,
}

/// What one look through a party finds.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    pub hash: u64,
    /// How much room it takes, in parts.
    pub size: usize,
}

/// What one party of a species adds to one observable.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    /// The observable's place among the soup's.
    pub observable: usize,
    pub weight: u64,
}

/// What one part of a party adds to its hash. Where a composite lies in its heap must not count.
#[derive(Hash)]
enum Shape {
    Composite { length: usize },
    Leaf(Value),
}

impl Species {
    /// Its context.
    pub fn context(&self) -> Term<'_> {
        self.party.term().item(0)
    }

    /// Its whole term.
    pub fn term(&self) -> Term<'_> {
        self.party.term().item(1)
    }

    /// Whether it is one word in no context, as fuel is.
    pub fn is_bare(&self) -> bool {
        let is_word = |item: Term| item.row().is_none();
        self.context().value == Value::UNIT && self.term().items().len() <= 1 && self.term().items().all(is_word)
    }

    /// How much room it takes, in parts.
    pub fn size(&self) -> usize {
        self.measure.size
    }

    /// As it would be written, but without the context `()`.
    pub fn name(&self) -> String {
        let term = print::whole(self.term());
        prefix(self.context(), print::item) + if term.is_empty() { "()" } else { &term }
    }

    /// As it would be written, folded to fit, and without the context `()`.
    pub fn brief(&self) -> String {
        brief(self.party.term())
    }

    /// What it adds to each observable that it adds anything to.
    pub fn shares(&self, observables: &[Observable]) -> SmallVec<[Share; 1]> {
        let weights = observables.iter().map(|observable| observable.weight_of(self.party.term()));
        let shares = weights.enumerate().map(|(observable, weight)| Share { observable, weight });
        shares.filter(|share| share.weight > 0).collect()
    }
}

/// The composite of a context and a term as it would be written, folded to fit, and without the context `()`.
pub fn brief(party: Term) -> String {
    prefix(party.item(0), print::brief_item) + &print::brief(party.item(1))
}

/// A context with the bar after it, unless it is `()`.
fn prefix(context: Term, print: fn(Term) -> String) -> String {
    if context.value == Value::UNIT { String::new() } else { format!("{}| ", print(context)) }
}

impl PartialEq for Species {
    fn eq(&self, other: &Species) -> bool {
        self.measure.hash == other.measure.hash && self.party == other.party
    }
}

impl Eq for Species {}

impl Hash for Species {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.measure.hash.hash(hasher);
    }
}

impl Measure {
    /// Measures a party, unless it is too large.
    pub fn of(party: Term) -> Result<Measure, String> {
        let mut hasher = FxHasher::default();
        let mut parts = 0;
        for part in party.parts().take(SIZE_LIMIT + 1) {
            let shape = part.row().map_or(Shape::Leaf(part.value), |items| Shape::Composite { length: items.len() });
            shape.hash(&mut hasher);
            parts += 1;
        }
        if parts > SIZE_LIMIT {
            let term = print::brief(party.item(1));
            return Err(format!("a term has grown past the limit of {SIZE_LIMIT} parts: {term}"));
        }
        Ok(Measure { hash: hasher.finish(), size: parts + OVERHEAD })
    }
}
