//! Parties as a network stores them: interned, so that each is held once and named by a number.

use std::hash::{Hash, Hasher};

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use crate::alethe::program::observable::Observable;
use crate::alethe::program::{Pattern, Term, Value, print};

/// The most parts of one party.
const SIZE_LIMIT: usize = 20_000;

/// What a species counts for besides its own parts.
const OVERHEAD: usize = 20;

/// The most parts of all the species together. That is some hundreds of megabytes.
pub const TOTAL_LIMIT: usize = 50_000_000;

/// Names a species of one soup.
pub type SpeciesId = u32;

#[derive(Debug, Default)]
pub struct SpeciesTable {
    species: Vec<Species>,
    by_hash: FxHashMap<u64, SmallVec<[SpeciesId; 2]>>,
    /// The numbers of those that have been evicted.
    vacant: Vec<SpeciesId>,
    /// The parts of all the species.
    size: usize,
}

pub(super) struct Interned {
    pub id: SpeciesId,
    /// Whether it has only now been given its number.
    pub is_new: bool,
}

/// A party. Species of different soups are equal if their parties are.
#[derive(Clone, Debug)]
pub struct Species {
    /// The composite of its context and its term.
    pub party: Pattern,
    measure: Measure,
}

/// What one look through a party finds.
#[derive(Clone, Copy, Debug)]
struct Measure {
    hash: u64,
    /// How much room it takes, in parts.
    size: usize,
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

impl SpeciesTable {
    /// The species of a party, which is given a number if it has none.
    pub(super) fn intern(&mut self, party: Term) -> Result<Interned, String> {
        let measure = Measure::of(party)?;
        if let Some(id) = self.find_hashed(measure.hash, party) {
            return Ok(Interned { id, is_new: false });
        }
        if self.size + measure.size > TOTAL_LIMIT {
            return Err(format!(
                "the soup has reached its memory limit of {TOTAL_LIMIT} parts, with {} distinct terms",
                self.species.len() - self.vacant.len()
            ));
        }
        self.size += measure.size;
        let species = Species { party: Pattern::of(party), measure };
        let id = self.vacant.pop().unwrap_or(self.species.len() as SpeciesId);
        put(&mut self.species, id, species);
        self.by_hash.entry(measure.hash).or_default().push(id);
        Ok(Interned { id, is_new: true })
    }

    /// The number that a species has now, which may be from another soup or have been evicted from this.
    pub fn find(&self, species: &Species) -> Option<SpeciesId> {
        self.find_hashed(species.measure.hash, species.party.term())
    }

    fn find_hashed(&self, hash: u64, party: Term) -> Option<SpeciesId> {
        self.by_hash.get(&hash)?.iter().copied().find(|&id| self[id].party.term().equals(party))
    }

    /// How much room they all take, in parts.
    #[inline]
    pub fn size(&self) -> usize {
        self.size
    }

    /// The numbers that name no species at present.
    pub fn vacant(&self) -> &[SpeciesId] {
        &self.vacant
    }

    pub(super) fn evict(&mut self, evicted: &[SpeciesId]) {
        let nothing = Pattern::build(|heap| heap.composite(&[Value::UNIT, Value::UNIT]));
        for &id in evicted {
            let species = &mut self.species[id as usize];
            self.by_hash.entry(species.measure.hash).or_default().retain(|other| *other != id);
            self.size -= species.size();
            species.party = nothing.clone();
        }
        self.by_hash.retain(|_, ids| !ids.is_empty());
        self.vacant.extend(evicted);
    }
}

impl Index<SpeciesId> for SpeciesTable {
    type Output = Species;

    fn index(&self, id: SpeciesId) -> &Species {
        &self.species[id as usize]
    }
}

/// Puts an item at a species' number, which may be the one after the last.
pub fn put<T>(items: &mut Vec<T>, id: SpeciesId, item: T) {
    match items.get_mut(id as usize) {
        Some(place) => *place = item,
        None => items.push(item),
    }
}

impl Species {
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
    fn of(party: Term) -> Result<Measure, String> {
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
