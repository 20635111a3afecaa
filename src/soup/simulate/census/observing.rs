//! The observables of a census, each kept up to date as counts change.

use super::Census;
use crate::alethe::program::observable::Observable;
use crate::soup::network::species::{Share, SpeciesId, SpeciesTable};

/// The value of an observable.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum {
    value: i128,
    /// The changes that came at the time `latest`. They join the moment together, so a conserved sum's mean is exact.
    pending: i128,
    latest: f64,
    moment: f64,
    /// Its integral up to the time from which means are taken.
    earlier: f64,
}

impl Census {
    /// Keeps some observables up to date, in place of any others. Their means count them as 0 until now.
    pub(in crate::soup::simulate) fn observe(&mut self, species: &SpeciesTable, observables: &[Observable], now: f64) {
        self.observables = observables.to_vec();
        self.sums = vec![Sum::default(); observables.len()];
        self.shares.clear();
        if observables.is_empty() {
            return;
        }
        for (stock, id) in self.stocks.iter().zip(0..) {
            let shares = species[id].shares(observables);
            for share in &shares {
                self.sums[share.observable].change(i128::from(share.weight) * i128::from(stock.count), now);
            }
            self.shares.push(shares);
        }
    }

    pub fn observables(&self) -> &[Observable] {
        &self.observables
    }

    /// What a species adds to the observables.
    pub(in crate::soup::simulate) fn shares(&self, id: SpeciesId) -> &[Share] {
        self.shares.get(id as usize).map_or(&[], |shares| shares)
    }

    /// The value of the observable at a place.
    pub fn observed(&self, place: usize) -> u128 {
        self.sums[place].value as u128
    }

    /// The same, averaged over the time until now.
    pub(in crate::soup::simulate) fn observed_mean(&self, place: usize, now: f64) -> f64 {
        let sum = &self.sums[place];
        self.average(sum.value as f64, sum.moment(), sum.earlier, now)
    }
}

impl Sum {
    #[inline]
    pub fn change(&mut self, by: i128, time: f64) {
        if time != self.latest {
            self.moment = self.moment();
            self.pending = 0;
            self.latest = time;
        }
        self.value += by;
        self.pending += by;
    }

    pub fn start_mean(&mut self, time: f64) {
        self.earlier = self.value as f64 * time - self.moment();
    }

    #[inline]
    fn moment(&self) -> f64 {
        // The processor converts 64 bits by itself, and 128 only slowly.
        let pending = i64::try_from(self.pending).map_or_else(|_| wide_to_float(self.pending), |small| small as f64);
        self.moment + pending * self.latest
    }
}

#[cold]
#[inline(never)]
fn wide_to_float(wide: i128) -> f64 {
    wide as f64
}
