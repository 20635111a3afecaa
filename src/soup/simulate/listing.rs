//! The reactions that could happen now, and firing one by hand.

use super::{CHOICE_LIMIT, Halt, Soup, SoupEvent};
use crate::soup::network::ReactionChoice;
use crate::soup::network::transitions::{Enabled, Multiset, Possible};

impl Soup {
    /// Whether it is certain that no transition leaves its state. Finding out may add species, so it is for a run's end.
    pub(super) fn is_stuck(&mut self) -> bool {
        let counts = self.census.present().map(|id| (id, self.census.stock(id).count));
        let state = Multiset::new(&self.network, counts);
        // The first choice usually settles it, which spares listing the rest.
        let mut transitions = self.network.transitions(&state, 1, 1);
        if transitions.as_ref().is_ok_and(|first| first.listed.is_empty()) {
            transitions = self.network.transitions(&state, 1, CHOICE_LIMIT);
        }
        self.meet_newcomers();
        transitions.is_ok_and(|transitions| transitions.are_all && transitions.listed.is_empty())
    }

    /// Up to `most` reactions that could happen now, among the first `tries` choices. Looking uses up no seed.
    pub fn enabled(&mut self, most: usize, tries: usize) -> Result<Possible<Enabled>, Halt> {
        let enabled = self.network.enabled(&self.propensities, most, tries, self.next_route_seed());
        self.meet_newcomers();
        enabled.map_err(Halt::Limit)
    }

    /// Makes a reaction that was just listed happen, after the mean wait. One that stalls by chance is tried again.
    pub fn fire(&mut self, choice: &ReactionChoice) -> Result<(), Halt> {
        let before = self.moment();
        for _ in 0..self.chance_stall_limit {
            if let Some(products) = self.outcome(choice)?.products {
                let time = self.time + 1.0 / self.propensities.total();
                return self.happen(before, SoupEvent { time, choice: choice.clone(), products });
            }
        }
        Err(self.unlucky())
    }
}
