//! How many there are of each species, now and on average, and what that makes of each observable.
//!
//! A mean needs no work at each event for the species that it leaves alone. The *moment* of a count is the sum of each
//! change in it times its time, and the count's integral up to a time T is then count × T − moment.

mod observing;

use std::ops::Index;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::alethe::program::observable::Observable;
use crate::alethe::program::recipe::Portion;
use crate::alethe::program::{Pattern, Term, Value};
use crate::soup::network::species::{Measure, Share, Species, SpeciesId};
use observing::Sum;

/// The most parts of all the species together. That is some hundreds of megabytes.
pub const TOTAL_LIMIT: usize = 50_000_000;

/// The parts of all the species below which none is swept away.
const FIRST_SWEEP: usize = 8_000_000;

/// A species that is gone is still listed if its mean count is at least this.
pub const NOTABLE: f64 = 0.01;

/// The first few species are never swept away. Which are swept decides later places, and so the run that a seed gives.
const ALWAYS_KEPT: usize = 8;

/// Every species of a soup.
#[derive(Debug, Default)]
pub struct Census {
    species: Vec<Species>,
    stocks: Vec<Stock>,
    by_hash: FxHashMap<u64, SmallVec<[SpeciesId; 2]>>,
    free: Vec<SpeciesId>,
    /// The parts of all the species.
    size: usize,
    size_after_sweep: usize,
    /// The number of parties.
    total: u64,
    observables: Vec<Observable>,
    /// One for each observable.
    sums: Vec<Sum>,
    /// What each species adds to the observables, if there are any.
    shares: Vec<SmallVec<[Share; 1]>>,
    /// The time from which means are taken.
    since: f64,
    /// The integral of each count up to that time. A species that came later has none.
    earlier: Vec<f64>,
}

/// What events change of a species. It lies apart from the party, because a large soup waits mostly for memory.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Stock {
    /// How many there are.
    pub count: u64,
    /// Whether reactions leave the count as it is.
    pub held: bool,
    /// Whether the soup was written with it.
    is_written: bool,
    moment: f64,
    /// The number, from 1, of the furthest event that has changed the count.
    changed_by: u64,
}

/// The species of a party.
pub struct Interned {
    /// The species.
    pub id: SpeciesId,
    /// Whether it has only now been given its place.
    pub is_new: bool,
}

/// A product of counts. Its larger factors are kept as a logarithm, so that it cannot overflow.
#[derive(Clone, Copy)]
pub(super) struct Ways {
    pub product: f64,
    pub logarithm: f64,
}

impl Census {
    /// The species of a party, which is given a place if it has none.
    pub fn intern(&mut self, party: Term) -> Result<Interned, String> {
        let measure = Measure::of(party)?;
        if let Some(id) = self.find(measure.hash, party) {
            return Ok(Interned { id, is_new: false });
        }
        if self.size + measure.size > TOTAL_LIMIT {
            return Err(format!(
                "the soup has reached its memory limit of {TOTAL_LIMIT} parts, with {} distinct terms",
                self.species.len() - self.free.len()
            ));
        }
        self.size += measure.size;
        let species = Species { party: Pattern::of(party), measure };
        let id = self.free.pop().unwrap_or(self.species.len() as SpeciesId);
        if !self.observables.is_empty() {
            put(&mut self.shares, id, species.shares(&self.observables));
        }
        put(&mut self.species, id, species);
        put(&mut self.stocks, id, Stock::default());
        self.by_hash.entry(measure.hash).or_default().push(id);
        Ok(Interned { id, is_new: true })
    }

    /// The species of a party that has some hash, if there is one.
    pub(super) fn find(&self, hash: u64, party: Term) -> Option<SpeciesId> {
        self.by_hash.get(&hash)?.iter().copied().find(|&id| self[id].party.term().equals(party))
    }

    /// Adds a portion of a species to a soup that has not started.
    pub(super) fn pour(&mut self, id: SpeciesId, portion: &Portion) {
        let stock = &mut self.stocks[id as usize];
        stock.held |= portion.held;
        stock.is_written = true;
        self.change(id, portion.count as i64, 0.0, 0);
    }

    /// Changes a count at a time, on behalf of the event with some number.
    #[inline(always)]
    pub(super) fn change(&mut self, id: SpeciesId, by: i64, time: f64, event: u64) {
        let stock = &mut self.stocks[id as usize];
        stock.count = stock.count.saturating_add_signed(by);
        stock.moment += by as f64 * time;
        stock.changed_by = stock.changed_by.max(event);
        self.total = self.total.saturating_add_signed(by);
        if let Some(shares) = self.shares.get(id as usize) {
            for share in shares {
                self.sums[share.observable].change(i128::from(share.weight) * i128::from(by), time);
            }
        }
    }

    /// Holds a species' count as it is, or lets it go.
    pub fn hold(&mut self, id: SpeciesId, held: bool) {
        self.stocks[id as usize].held = held;
    }

    /// The number of ways to pick a different party for each of some species.
    #[inline]
    pub(super) fn ways(&mut self, parties: &[SpeciesId]) -> Ways {
        let mut ways = Ways { product: 1.0, logarithm: 0.0 };
        // Each party is taken out and then put back, which deals with repeats without looking for them. A count that
        // wraps has been 0, and so has made the product 0 already.
        for &id in parties {
            let count = &mut self.stocks[id as usize].count;
            if ways.product > 1e100 {
                ways.logarithm += ways.product.ln();
                ways.product = 1.0;
            }
            ways.product *= *count as f64;
            *count = count.wrapping_sub(1);
        }
        for &id in parties {
            let count = &mut self.stocks[id as usize].count;
            *count = count.wrapping_add(1);
        }
        ways
    }

    /// Every species that has a place, in order of first appearance until some are swept away.
    pub fn ids(&self) -> std::ops::Range<SpeciesId> {
        0..self.species.len() as SpeciesId
    }

    /// The species of which there are some.
    pub fn present(&self) -> impl DoubleEndedIterator<Item = SpeciesId> {
        self.ids().filter(|&id| self.stock(id).count > 0)
    }

    /// How many there are of a species, and whether that is held.
    #[inline]
    pub fn stock(&self, id: SpeciesId) -> &Stock {
        &self.stocks[id as usize]
    }

    /// The number of parties.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// Whether a species has been in the soup, and is not only what some reaction would give.
    pub(super) fn has_occurred(&self, id: SpeciesId) -> bool {
        self.stock(id).is_written || self.stock(id).changed_by > 0
    }

    /// Leaves all that came before a time out of the means.
    pub(super) fn start_means(&mut self, time: f64) {
        self.since = time;
        self.earlier = self.stocks.iter().map(|stock| stock.count as f64 * time - stock.moment).collect();
        for sum in &mut self.sums {
            sum.start_mean(time);
        }
    }

    /// A species' count, averaged over the time until now.
    pub fn mean(&self, id: SpeciesId, now: f64) -> f64 {
        let earlier = self.earlier.get(id as usize).copied().unwrap_or(0.0);
        self.average(self.stock(id).count as f64, self.stock(id).moment, earlier, now)
    }

    /// It is written as the value less a correction, which is exactly 0 if the value has not changed.
    fn average(&self, value: f64, moment: f64, earlier: f64, now: f64) -> f64 {
        if now <= self.since {
            return value;
        }
        (value - (earlier - (value * self.since - moment)) / (now - self.since)).max(0.0)
    }

    /// Whether a species is there, is held, or has been there for long since time 0.
    pub(super) fn is_notable(&self, id: SpeciesId, now: f64) -> bool {
        let stock = self.stock(id);
        stock.count > 0 || stock.held || (now > 0.0 && -stock.moment / now >= NOTABLE)
    }

    /// Whether it has doubled since the last sweep, or has gone half the way from there to the limit.
    #[inline]
    pub(super) fn is_cluttered(&self) -> bool {
        if self.size <= FIRST_SWEEP {
            return false;
        }
        let half_way = (self.size_after_sweep + TOTAL_LIMIT) / 2 + 100_000;
        self.size > (2 * self.size_after_sweep).min(half_way)
    }

    /// The species that are not notable, and that no event has changed since the one with some number.
    pub(super) fn unneeded(&self, event: u64, now: f64) -> Vec<SpeciesId> {
        let is_kept = |id| (id as usize) < ALWAYS_KEPT || self.is_notable(id, now) || self.stock(id).changed_by > event;
        let mut kept: Vec<bool> = self.ids().map(is_kept).collect();
        for &id in &self.free {
            kept[id as usize] = true;
        }
        self.ids().filter(|&id| !kept[id as usize]).collect()
    }

    /// Sweeps some species away, so that their places can be used again.
    pub(super) fn free(&mut self, freed: &[SpeciesId]) {
        let nothing = Pattern::build(|heap| heap.composite(&[Value::UNIT, Value::UNIT]));
        for &id in freed {
            let species = &mut self.species[id as usize];
            self.by_hash.entry(species.measure.hash).or_default().retain(|other| *other != id);
            self.size -= species.size();
            species.party = nothing.clone();
            self.stocks[id as usize] = Stock::default();
            if let Some(earlier) = self.earlier.get_mut(id as usize) {
                *earlier = 0.0;
            }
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

/// Puts an item at a species' place, which may be the one after the last.
fn put<T>(items: &mut Vec<T>, id: SpeciesId, item: T) {
    match items.get_mut(id as usize) {
        Some(place) => *place = item,
        None => items.push(item),
    }
}
