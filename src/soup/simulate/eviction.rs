//! Evicting the species that are long gone, so that a soup which keeps meeting new terms has bounded memory.
//!
//! The numbers that are freed go to later species, and so decide the run that a seed gives. The same species are
//! therefore evicted at the same events, whatever is measured and whether or not the soup can step back.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Soup;
use super::census::{Census, NOTABLE};
use super::experiment::SpeciesListing;
use crate::soup::network::species::{Species, SpeciesId, SpeciesTable, TOTAL_LIMIT};

/// The parts of all the species below which none is evicted.
const FIRST_SWEEP: usize = 8_000_000;

/// The first few species are never evicted.
const ALWAYS_KEPT: usize = 8;

/// The most parts of the species that are kept only to list their means.
const EVICTED_PARTS_KEPT: usize = 20_000_000;

/// The species that have been evicted from a soup, but may have to be listed at its end.
#[derive(Default)]
pub(super) struct EvictedSpecies {
    pub listing: SpeciesListing,
    /// The time from which means are taken.
    pub since: f64,
    /// The integral of each one's count.
    pub integrals: IndexMap<Species, f64, FxBuildHasher>,
    parts: usize,
    /// How many there was no room to keep.
    pub unlisted: u64,
}

impl Soup {
    /// Whether the species have doubled since the last sweep, or have gone half the way from there to their limit.
    #[inline]
    pub(super) fn is_cluttered(&self) -> bool {
        let size = self.species().size();
        if size <= FIRST_SWEEP {
            return false;
        }
        let half_way = (self.size_after_sweep + TOTAL_LIMIT) / 2 + 100_000;
        size > (2 * self.size_after_sweep).min(half_way)
    }

    /// Evicts every species that is neither notable nor in an event that could be stepped back.
    pub(super) fn sweep(&mut self) {
        let evicted = self.unneeded();
        if let Some(history) = &mut self.history {
            history.keep_swept(self.network.species(), &evicted);
        }
        self.evicted.keep(self.network.species(), &self.census, &evicted, self.time);
        self.census.forget(&evicted);
        self.network.evict(&evicted);
        self.size_after_sweep = self.species().size();
    }

    fn unneeded(&self) -> Vec<SpeciesId> {
        let forgotten = self.events.saturating_sub(self.events_remembered() as u64);
        let is_kept = |id| (id as usize) < ALWAYS_KEPT || self.census.is_needed(id, forgotten, self.time);
        let mut kept: Vec<bool> = self.census.ids().map(is_kept).collect();
        for &id in self.species().vacant() {
            kept[id as usize] = true;
        }
        self.census.ids().filter(|&id| !kept[id as usize]).collect()
    }
}

impl EvictedSpecies {
    /// Keeps what may be wanted of some species whose numbers are about to be used again.
    pub fn keep(&mut self, species: &SpeciesTable, census: &Census, evicted: &[SpeciesId], now: f64) {
        for &id in evicted.iter().filter(|&&id| census.has_occurred(id)) {
            let mean = census.mean(id, now);
            if self.listing == SpeciesListing::Notable && mean < NOTABLE {
                continue;
            }
            let integral = mean * (now - self.since);
            if let Some(earlier) = self.integrals.get_mut(&species[id]) {
                *earlier += integral;
            } else if self.parts + species[id].size() <= EVICTED_PARTS_KEPT {
                self.parts += species[id].size();
                self.integrals.insert(species[id].clone(), integral);
            } else {
                self.unlisted += 1;
            }
        }
    }

    /// Leaves all that came before a time out of the means.
    pub fn start_means(&mut self, time: f64) {
        self.since = time;
        for integral in self.integrals.values_mut() {
            *integral = 0.0;
        }
    }
}
