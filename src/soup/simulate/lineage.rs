//! Following one term through the events that change it.

use std::cmp::Reverse;

use super::Soup;
use crate::alethe::program::Value;
use crate::soup::network::species::SpeciesId;

impl Soup {
    /// The species that is most likely to be computing: the largest that is not held, and of those the rarest.
    pub fn computing_species(&self) -> Option<SpeciesId> {
        let rank = |&id: &SpeciesId| {
            let stock = self.census.stock(id);
            (!stock.held, self.species()[id].size(), Reverse(stock.count))
        };
        self.census.present().rev().max_by_key(rank)
    }

    /// What the latest event has made of a species, if it took the last of it. Otherwise the species itself.
    pub fn heir(&self, id: SpeciesId) -> SpeciesId {
        match self.latest_event() {
            Some(event) if self.census.stock(id).count == 0 && event.taken.contains(&id) => {
                self.closest(id, &event.given)
            }
            _ => id,
        }
    }

    /// What a species was before the latest event, if that made all there is of it. Otherwise the species itself.
    pub fn ancestor(&self, id: SpeciesId) -> SpeciesId {
        let Some(event) = self.latest_event() else { return id };
        let made = event.given.iter().filter(|&&other| other == id).count() as u64;
        if made > 0 && made == self.census.stock(id).count { self.closest(id, &event.taken) } else { id }
    }

    /// Which of some species is most like another: by context, then by first item, and failing those the largest.
    fn closest(&self, id: SpeciesId, others: &[SpeciesId]) -> SpeciesId {
        let species = &self.species()[id];
        let first_item = |id: SpeciesId| self.species()[id].term().items().next();
        let likeness = |&other: &SpeciesId| {
            let in_same_place =
                species.context().value != Value::UNIT && species.context().equals(self.species()[other].context());
            let starts_alike = first_item(id).zip(first_item(other)).is_some_and(|(ours, theirs)| ours.equals(theirs));
            (in_same_place, starts_alike, self.species()[other].size(), Reverse(self.census.stock(other).count))
        };
        others.iter().copied().rev().max_by_key(likeness).unwrap_or(id)
    }
}
