//! How many there are of each species, now and on average, and what that makes of each observable.
//!
//! A mean needs no work at each event for the species that it leaves alone. The *moment* of a count is the sum of each
//! change in it times its time, and the count's integral up to a time T is then count × T − moment.

mod observing;

use smallvec::SmallVec;

use crate::alethe::program::observable::Observable;
use crate::alethe::program::recipe::Portion;
use crate::soup::network::species::{Share, Species, SpeciesId, put};
use observing::Sum;

/// A species that is gone is still listed if its mean count is at least this.
pub const NOTABLE: f64 = 0.01;

/// The count of every species of a network.
#[derive(Debug, Default)]
pub struct Census {
    stocks: Vec<Stock>,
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
    pub count: u64,
    /// Whether reactions leave the count as it is.
    pub held: bool,
    /// Whether the soup was written with it.
    is_written: bool,
    moment: f64,
    /// The number, from 1, of the furthest event that has changed the count.
    changed_by: u64,
}

/// A product of counts. Its larger factors are kept as a logarithm, so that it cannot overflow.
#[derive(Clone, Copy)]
pub(super) struct Ways {
    pub product: f64,
    pub logarithm: f64,
}

impl Census {
    /// Takes in a species that the network has just added, of which there are none yet.
    pub(super) fn enrol(&mut self, id: SpeciesId, species: &Species) {
        if !self.observables.is_empty() {
            put(&mut self.shares, id, species.shares(&self.observables));
        }
        put(&mut self.stocks, id, Stock::default());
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

    /// Every species that has a number, in order of first appearance until some are evicted.
    pub fn ids(&self) -> std::ops::Range<SpeciesId> {
        0..self.stocks.len() as SpeciesId
    }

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

    /// Whether a species is notable, or has been changed by an event after the one with some number.
    pub(super) fn is_needed(&self, id: SpeciesId, event: u64, now: f64) -> bool {
        self.is_notable(id, now) || self.stock(id).changed_by > event
    }

    /// Forgets the past of some species, whose numbers are to be used again.
    pub(super) fn forget(&mut self, evicted: &[SpeciesId]) {
        for &id in evicted {
            self.stocks[id as usize] = Stock::default();
            if let Some(earlier) = self.earlier.get_mut(id as usize) {
                *earlier = 0.0;
            }
        }
    }
}
