//! The transitions from a state, and their rates by the law of mass action.
//!
//! A transition is a choice with one thing that its route can give. Its rate is the rule's constant, times the ways to
//! pick a different party for each need, times the chance that the route gives that. Ways that stall add nothing.

use super::species::SpeciesId;
use super::{Network, Parties, RATE_LIMIT, ReactionChoice, SpeciesRole, copies};
use crate::alethe::program::SideId;

/// A state, as the network reads it. A listing follows the order of channels and places, whatever holds the counts.
pub trait Population {
    /// The channels that have a party for each need, by rising number.
    fn ready_channels(&self) -> impl Iterator<Item = usize>;

    /// The species that are present and fit a need, by rising place.
    fn fitting(&self, channel: usize, need: usize) -> impl Iterator<Item = Occupant>;
}

/// A species that is present, at its place among those that fit a need.
#[derive(Clone, Copy)]
pub struct Occupant {
    pub place: usize,
    pub count: u64,
}

/// Any state, given by its counts alone.
pub struct Multiset {
    ready_channels: Vec<usize>,
    /// In the order of their roles.
    counts: Vec<RoleCount>,
}

struct RoleCount {
    role: SpeciesRole,
    count: u64,
}

#[derive(Clone)]
pub struct RatedChoice {
    pub choice: ReactionChoice,
    /// The rate constant times the number of ways to pick distinct parties for it.
    pub rate: f64,
}

/// One way to leave a state. It may give back just what it takes.
#[derive(Clone, Debug)]
pub struct Transition<P = Parties> {
    /// The side that it starts from, which tells its rule and direction.
    pub side: SideId,
    pub choice: ReactionChoice,
    /// The parties of the rule's other side, then those that the route released.
    pub products: P,
    pub rate: f64,
}

/// All the transitions of one choice, as one. Its rate includes the ways that stall.
pub type Enabled = Transition<Forecast>;

/// What a choice would give.
#[derive(Clone, Debug, PartialEq)]
pub enum Forecast {
    Certain(Parties),
    /// Its route makes a deliberate choice, on which the products depend.
    ByChance,
}

/// Some of the things that are possible in a state.
#[derive(Clone, Debug)]
pub struct Possible<T> {
    pub listed: Vec<T>,
    /// Whether there are no others.
    pub are_all: bool,
}

impl<T> Default for Possible<T> {
    fn default() -> Self {
        Possible { listed: Vec::new(), are_all: false }
    }
}

impl Multiset {
    /// The state with some count of each of some different species.
    pub fn new(network: &Network, species: impl IntoIterator<Item = (SpeciesId, u64)>) -> Multiset {
        let mut counts = Vec::new();
        for (id, count) in species.into_iter().filter(|&(_, count)| count > 0) {
            counts.extend(network.roles(id).iter().map(|&role| RoleCount { role, count }));
        }
        counts.sort_unstable_by_key(|counted| counted.role);
        let mut ready_channels = network.spontaneous.clone();
        for of_channel in counts.chunk_by(|one, other| one.role.channel == other.role.channel) {
            let channel = of_channel[0].role.channel as usize;
            let needs_met = of_channel.chunk_by(|one, other| one.role.need == other.role.need).count();
            if needs_met == network.channels[channel].needs.len() {
                ready_channels.push(channel);
            }
        }
        ready_channels.sort_unstable();
        Multiset { ready_channels, counts }
    }
}

impl Population for Multiset {
    fn ready_channels(&self) -> impl Iterator<Item = usize> {
        self.ready_channels.iter().copied()
    }

    fn fitting(&self, channel: usize, need: usize) -> impl Iterator<Item = Occupant> {
        let first = SpeciesRole { channel: channel as u32, need: need as u32, place: 0 };
        let from_first = &self.counts[self.counts.partition_point(|counted| counted.role < first)..];
        let of_need = from_first.iter().take_while(move |counted| SpeciesRole { place: 0, ..counted.role } == first);
        of_need.map(|counted| Occupant { place: counted.role.place as usize, count: counted.count })
    }
}

impl Network {
    /// Up to `most` transitions from a state, among its first `tries` choices. Their products become species.
    ///
    /// Every way through a route's deliberate choices is tried, and ways that give the same are one transition. Unless
    /// they are all, the rates of the last choice's transitions may be too low. It is an error for a route to reach one
    /// of its limits.
    pub fn transitions(
        &mut self,
        state: &impl Population,
        most: usize,
        tries: usize,
    ) -> Result<Possible<Transition>, String> {
        let choices = self.choices(state, tries);
        let mut listed = Vec::new();
        for RatedChoice { choice, rate } in choices.listed {
            let distribution = self.distribution(&choice, most - listed.len())?;
            let side = self.channel(&choice).side;
            for (products, chance) in distribution.chances {
                listed.push(Transition { side, choice: choice.clone(), products, rate: rate * chance });
            }
            if !distribution.is_whole {
                return Ok(Possible { listed, are_all: false });
            }
        }
        Ok(Possible { listed, are_all: choices.are_all })
    }

    /// The same with one entry for each choice that may succeed, which spares going every way through its route. A route
    /// whose outcome is not known is run once, with a seed.
    pub fn enabled(
        &mut self,
        state: &impl Population,
        most: usize,
        tries: usize,
        seed: u64,
    ) -> Result<Possible<Enabled>, String> {
        let choices = self.choices(state, tries);
        let mut listed = Vec::new();
        for RatedChoice { choice, rate } in choices.listed {
            if listed.len() == most {
                return Ok(Possible { listed, are_all: false });
            }
            if let Some(products) = self.forecast(&choice, seed)? {
                listed.push(Transition { side: self.channel(&choice).side, choice, products, rate });
            }
        }
        Ok(Possible { listed, are_all: choices.are_all })
    }

    /// `None` if the choice is certain to stall.
    fn forecast(&mut self, choice: &ReactionChoice, seed: u64) -> Result<Option<Forecast>, String> {
        let outcome = match self.known_outcome(choice) {
            Some(known) => known,
            None => self.run_route(choice, seed)?,
        };
        if outcome.by_chance {
            return Ok(self.may_succeed(choice, &outcome).then_some(Forecast::ByChance));
        }
        Ok(outcome.products.map(|products| Forecast::Certain(products.parties)))
    }

    /// The choices whose rate in a state is above 0, of which about `most` are looked at. No route is run.
    pub fn choices(&self, state: &impl Population, most: usize) -> Possible<RatedChoice> {
        let most = self.affordable(most);
        let mut listed = Vec::new();
        for channel in state.ready_channels() {
            // One too many shows that there are more.
            let room = most + 1 - listed.len();
            if room == 0 {
                break;
            }
            listed.extend(self.choices_of(channel, state, room));
        }
        let are_all = listed.len() <= most;
        listed.retain(|rated| rated.rate > 0.0);
        Possible { listed, are_all }
    }

    /// Up to `most` choices of one channel, made a need at a time.
    fn choices_of(&self, channel: usize, state: &impl Population, most: usize) -> Vec<RatedChoice> {
        let choice = ReactionChoice { channel, parties: Parties::new() };
        let mut choices = vec![RatedChoice { choice, rate: self.channels[channel].constant }];
        for (need, fits) in self.channels[channel].needs.iter().enumerate() {
            let longer = choices.iter().flat_map(|partial| {
                state.fitting(channel, need).map(|Occupant { place, count }| partial.with(fits.at(place), count))
            });
            choices = longer.take(most).collect();
        }
        choices
    }
}

impl RatedChoice {
    /// The same with a party for the next need, of a species that has some count.
    fn with(&self, id: SpeciesId, count: u64) -> RatedChoice {
        let left = count.saturating_sub(copies(&self.choice.parties, id));
        let mut longer = self.clone();
        longer.choice.parties.push(id);
        longer.rate = (self.rate * left as f64).min(RATE_LIMIT);
        longer
    }
}
