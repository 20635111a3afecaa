//! Equal parties, stored once with a count.

use std::hash::Hasher;
use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use crate::analysis::naming::name_of;
use crate::program::{Pattern, Term, Value, print};

/// The most parts of one party.
const SIZE_LIMIT: usize = 20_000;

/// The most parts of all the species together, each of which counts for 20 more. That is some hundreds of megabytes.
const TOTAL_LIMIT: usize = 50_000_000;

/// A species that is gone is still listed if its mean count is at least this.
const NOTABLE: f64 = 0.01;

/// How many species, and how many kinds, have their counts followed over time.
pub const FOLLOWED: usize = 8;

/// Names a species of one soup.
pub type SpeciesId = u32;

/// A party, and how many of it there are.
#[derive(Debug)]
pub struct Species {
    /// The composite of its context and its term.
    pub party: Pattern,
    /// How many there are.
    pub count: u64,
    /// Whether reactions leave the count as it is.
    pub held: bool,
    /// The sum of each change in the count times its time, from which the mean follows.
    moment: f64,
    /// Its place among the kinds that are followed.
    kind: Option<u8>,
    hash: u64,
    /// How much room it takes, in parts.
    pub size: u32,
}

/// Every species of a soup.
#[derive(Debug, Default)]
pub struct Census {
    species: Vec<Species>,
    by_hash: FxHashMap<u64, SmallVec<[SpeciesId; 2]>>,
    free: Vec<SpeciesId>,
    /// The parts of all the species, now and after the last sweep.
    size: (usize, usize),
    /// The number of parties.
    pub total: u64,
    /// The first few names that terms have had, each with the number of parties that have it.
    pub kinds: Vec<(Value, u64)>,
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

    /// As it would be written, folded to fit, and without the context `()`.
    pub fn brief(&self) -> String {
        let context = if self.context().value == Value::UNIT {
            String::new()
        } else {
            format!("{}| ", print::brief_item(self.context()))
        };
        context + &print::brief(self.term())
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
    /// The species of a party, and whether it is new.
    pub fn intern(&mut self, party: Pattern) -> Result<(SpeciesId, bool), String> {
        let (mut hasher, mut size) = (FxHasher::default(), 20);
        for part in party.term().parts().take(SIZE_LIMIT + 1) {
            std::hash::Hash::hash(&part.row().map(<[Value]>::len).ok_or(part.value), &mut hasher);
            size += 1;
        }
        if size > SIZE_LIMIT + 20 {
            return Err(format!(
                "a term has grown past the limit of {SIZE_LIMIT} parts: {}",
                print::brief(party.term().item(1))
            ));
        }
        let hash = hasher.finish();
        if let Some(&id) = self.by_hash.get(&hash).into_iter().flatten().find(|&&id| self[id].party == party) {
            return Ok((id, false));
        }
        self.size.0 += size;
        if self.size.0 > TOTAL_LIMIT {
            return Err(format!(
                "the soup has reached its memory limit, with {} distinct terms",
                self.species.len() - self.free.len()
            ));
        }
        let kind = name_of(party.term().item(1)).and_then(|name| {
            let place = self.kinds.iter().position(|(known, _)| *known == name).unwrap_or(self.kinds.len());
            self.kinds.extend((place == self.kinds.len() && place < FOLLOWED).then_some((name, 0)));
            (place < FOLLOWED).then_some(place as u8)
        });
        let species = Species { party, count: 0, held: false, moment: 0.0, kind, hash, size: size as u32 };
        let id = self.free.pop().unwrap_or(self.species.len() as SpeciesId);
        match self.species.get_mut(id as usize) {
            Some(place) => *place = species,
            None => self.species.push(species),
        }
        self.by_hash.entry(hash).or_default().push(id);
        Ok((id, true))
    }

    /// Changes a count at a time.
    #[inline]
    pub fn change(&mut self, id: SpeciesId, by: i64, time: f64) {
        let species = &mut self.species[id as usize];
        species.count = species.count.saturating_add_signed(by);
        species.moment += by as f64 * time;
        self.total = self.total.saturating_add_signed(by);
        species
            .kind
            .map(usize::from)
            .inspect(|&kind| self.kinds[kind].1 = self.kinds[kind].1.saturating_add_signed(by));
    }

    /// Every species that has a place, in order of first appearance until some are swept away.
    pub fn all(&self) -> &[Species] {
        &self.species
    }

    /// Those that are there, are held, or were there for long.
    pub fn notable(&self, time: f64) -> impl Iterator<Item = (SpeciesId, &Species)> {
        (0..).zip(&self.species).filter(move |(_, species)| species.is_notable(time))
    }

    /// Whether it has doubled since the last sweep.
    pub fn is_cluttered(&self) -> bool {
        self.size.0 > (2 * self.size.1).clamp(8_000_000, (self.size.1 + TOTAL_LIMIT) / 2 + 100_000)
    }

    /// Frees the species that are neither notable nor remembered, and gives them.
    pub fn sweep(&mut self, remembered: impl Iterator<Item = SpeciesId>, time: f64) -> Vec<SpeciesId> {
        let mut kept: Vec<bool> = self
            .species
            .iter()
            .enumerate()
            .map(|(index, species)| index < FOLLOWED || species.is_notable(time))
            .collect();
        remembered.chain(self.free.iter().copied()).for_each(|id| kept[id as usize] = true);
        let freed: Vec<SpeciesId> = (0..).zip(kept).filter(|(_, kept)| !kept).map(|(id, _)| id).collect();
        for &id in &freed {
            let species = &mut self.species[id as usize];
            self.by_hash.entry(species.hash).or_default().retain(|other| *other != id);
            (self.size.0, species.moment) = (self.size.0 - species.size as usize, 0.0);
        }
        self.by_hash.retain(|_, ids| !ids.is_empty());
        self.free.extend(&freed);
        self.size.1 = self.size.0;
        freed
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
