//! Equal parties, stored once with a count.

use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use crate::program::{Pattern, Term, Value, print};

/// The most parts of one party.
const SIZE_LIMIT: usize = 20_000;

/// What a species counts for besides its own parts.
const OVERHEAD: usize = 20;

/// The most parts of all the species together. That is some hundreds of megabytes.
const TOTAL_LIMIT: usize = 50_000_000;

/// The parts of all the species below which none is swept away.
const FIRST_SWEEP: usize = 8_000_000;

/// A species that is gone is still listed if its mean count is at least this.
const NOTABLE: f64 = 0.01;

/// The first few species are never swept away. Which are swept decides later places, and so the run that a seed gives.
const ALWAYS_KEPT: usize = 8;

/// Names a species of one soup.
pub type SpeciesId = u32;

/// A party, and how many of it there are.
#[derive(Clone, Debug)]
pub struct Species {
    /// The composite of its context and its term.
    pub party: Pattern,
    /// How many there are.
    pub count: u64,
    /// Whether reactions leave the count as it is.
    pub held: bool,
    /// The sum of each change in the count times its time, from which the mean follows.
    moment: f64,
    /// The hash of its party.
    pub(super) hash: u64,
    /// How much room it takes, in parts.
    pub size: u32,
}

/// Every species of a soup.
#[derive(Debug, Default)]
pub struct Census {
    species: Vec<Species>,
    by_hash: FxHashMap<u64, SmallVec<[SpeciesId; 2]>>,
    free: Vec<SpeciesId>,
    /// The parts of all the species.
    size: usize,
    size_after_sweep: usize,
    /// The number of parties.
    pub total: u64,
}

/// The species of a party.
pub struct Interned {
    /// The species.
    pub id: SpeciesId,
    /// Whether it has only now been given its place.
    pub is_new: bool,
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

    /// As it would be written, but without the context `()`.
    pub fn name(&self) -> String {
        let term = print::whole(self.term());
        self.prefix(print::item) + if term.is_empty() { "()" } else { &term }
    }

    /// As it would be written, folded to fit, and without the context `()`.
    pub fn brief(&self) -> String {
        self.prefix(print::brief_item) + &print::brief(self.term())
    }

    /// Its context with the bar after it, unless that is `()`.
    fn prefix(&self, print: fn(Term) -> String) -> String {
        if self.context().value == Value::UNIT { String::new() } else { format!("{}| ", print(self.context())) }
    }

    /// Its count, averaged over the time so far.
    pub fn mean(&self, time: f64) -> f64 {
        if time > 0.0 { (self.count as f64 - self.moment / time).max(0.0) } else { self.count as f64 }
    }

    fn is_notable(&self, time: f64) -> bool {
        self.count > 0 || self.held || self.mean(time) >= NOTABLE
    }
}

impl Census {
    /// The species of a party, which is given a place if it has none.
    pub fn intern(&mut self, party: Term) -> Result<Interned, String> {
        let mut hasher = FxHasher::default();
        let mut parts = 0;
        for part in party.parts().take(SIZE_LIMIT + 1) {
            let shape = part.row().map_or(Shape::Leaf(part.value), |items| Shape::Composite { length: items.len() });
            shape.hash(&mut hasher);
            parts += 1;
        }
        if parts > SIZE_LIMIT {
            return Err(format!(
                "a term has grown past the limit of {SIZE_LIMIT} parts: {}",
                print::brief(party.item(1))
            ));
        }
        let hash = hasher.finish();
        if let Some(id) = self.find(hash, party) {
            return Ok(Interned { id, is_new: false });
        }
        let size = parts + OVERHEAD;
        if self.size + size > TOTAL_LIMIT {
            return Err(format!(
                "the soup has reached its memory limit of {TOTAL_LIMIT} parts, with {} distinct terms",
                self.species.len() - self.free.len()
            ));
        }
        self.size += size;
        let species =
            Species { party: Pattern::of(party), count: 0, held: false, moment: 0.0, hash, size: size as u32 };
        let id = self.free.pop().unwrap_or(self.species.len() as SpeciesId);
        match self.species.get_mut(id as usize) {
            Some(place) => *place = species,
            None => self.species.push(species),
        }
        self.by_hash.entry(hash).or_default().push(id);
        Ok(Interned { id, is_new: true })
    }

    /// The species of a party that has some hash, if there is one.
    pub(super) fn find(&self, hash: u64, party: Term) -> Option<SpeciesId> {
        self.by_hash.get(&hash)?.iter().copied().find(|&id| self[id].party.term().equals(party))
    }

    /// Changes a count at a time.
    #[inline]
    pub fn change(&mut self, id: SpeciesId, by: i64, time: f64) {
        let species = &mut self.species[id as usize];
        species.count = species.count.saturating_add_signed(by);
        species.moment += by as f64 * time;
        self.total = self.total.saturating_add_signed(by);
    }

    /// Every species that has a place, in order of first appearance until some are swept away.
    pub fn all(&self) -> &[Species] {
        &self.species
    }

    /// Those that are there, are held, or were there for long.
    pub fn notable(&self, time: f64) -> impl Iterator<Item = (SpeciesId, &Species)> {
        (0..).zip(&self.species).filter(move |(_, species)| species.is_notable(time))
    }

    /// Whether it has doubled since the last sweep, or has gone half the way from there to the limit.
    pub fn is_cluttered(&self) -> bool {
        let half_way = (self.size_after_sweep + TOTAL_LIMIT) / 2 + 100_000;
        self.size > (2 * self.size_after_sweep).clamp(FIRST_SWEEP, half_way)
    }

    /// The species that are neither notable nor remembered.
    pub fn unneeded(&self, remembered: impl Iterator<Item = SpeciesId>, time: f64) -> Vec<SpeciesId> {
        let is_kept = |(index, species): (usize, &Species)| index < ALWAYS_KEPT || species.is_notable(time);
        let mut kept: Vec<bool> = self.species.iter().enumerate().map(is_kept).collect();
        for id in remembered.chain(self.free.iter().copied()) {
            kept[id as usize] = true;
        }
        (0..).zip(kept).filter(|(_, kept)| !kept).map(|(id, _)| id).collect()
    }

    /// Sweeps some species away, so that their places can be used again.
    pub fn free(&mut self, freed: &[SpeciesId]) {
        let nothing = Pattern::build(|heap| heap.composite(&[Value::UNIT, Value::UNIT]));
        for &id in freed {
            let species = &mut self.species[id as usize];
            self.by_hash.entry(species.hash).or_default().retain(|other| *other != id);
            self.size -= species.size as usize;
            species.moment = 0.0;
            species.party = nothing.clone();
        }
        self.by_hash.retain(|_, ids| !ids.is_empty());
        self.free.extend(freed);
        self.size_after_sweep = self.size;
    }
}

impl Index<SpeciesId> for Census {
    type Output = Species;

    fn index(&self, id: SpeciesId) -> &Species {
        &self.species[id as usize]
    }
}

impl IndexMut<SpeciesId> for Census {
    fn index_mut(&mut self, id: SpeciesId) -> &mut Species {
        &mut self.species[id as usize]
    }
}
