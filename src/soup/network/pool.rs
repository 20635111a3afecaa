//! The species that fit one need of a reaction.

use super::tally::Tally;
use crate::soup::network::species::SpeciesId;

/// Some species, each at a place of its own, to be drawn from by their counts.
#[derive(Clone, Default)]
pub struct Pool {
    members: Vec<SpeciesId>,
    counts: Tally,
    /// The places whose species have been swept away.
    vacant: Vec<usize>,
}

impl Pool {
    /// Takes in a species of which there are none yet, and gives its place.
    pub fn admit(&mut self, id: SpeciesId) -> usize {
        let Some(place) = self.vacant.pop() else {
            self.members.push(id);
            return self.members.len() - 1;
        };
        self.members[place] = id;
        place
    }

    /// Lets a place be used again.
    pub fn vacate(&mut self, place: usize) {
        self.vacant.push(place);
    }

    /// Takes in the count of the species at a place, and says whether that is news.
    #[inline]
    pub fn set(&mut self, place: usize, count: f64) -> bool {
        let is_news = self.counts.get(place) != count;
        if is_news {
            self.counts.set(place, count);
        }
        is_news
    }

    /// The number of parties that fit.
    #[inline]
    pub fn total(&self) -> f64 {
        self.counts.total()
    }

    /// The species of the party that is a share of the way through them all.
    #[inline]
    pub fn find(&self, share: f64) -> SpeciesId {
        self.members[self.counts.find(share)]
    }

    /// The species of which there are some.
    pub fn present(&self) -> impl Iterator<Item = SpeciesId> {
        self.counts.positive().map(|place| self.members[place])
    }
}
