//! Which species can take part in which reactions, kept up to date so that no event scans the soup.
//!
//! No variable is shared between the parties of a side, so each is matched by itself. A reaction's rate is then the
//! product of the counts that fit each of its needs.

use std::ops::ControlFlow;
use std::sync::Arc;

use rand::RngExt;
use rand_xoshiro::SplitMix64;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Halt;
use super::species::{Census, SpeciesId};
use super::tally::Tally;
use crate::machine::reaction::{Failure, Reaction};
use crate::machine::{Code, Surroundings};
use crate::program::pattern::matches;
use crate::program::{Pattern, RuleId, SideId};

/// The most outcomes that are remembered before all are forgotten.
const OUTCOMES_KEPT: usize = 500_000;

/// Some species, with repeats.
pub type Parties = SmallVec<[SpeciesId; 4]>;

/// A reaction, and a species for each of its needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    channel: usize,
    /// The species.
    pub parties: Parties,
}

/// A reaction for which some species has turned up.
struct Channel {
    side: SideId,
    reaction: Reaction,
    /// For each need: the species that fit, their counts, and the places among those that are vacant.
    pools: Vec<(Vec<SpeciesId>, Tally, Vec<usize>)>,
}

/// The reactions of one soup.
pub struct Network {
    code: Arc<Code>,
    surroundings: Surroundings,
    route_steps: u64,
    channels: Vec<Channel>,
    numbers: FxHashMap<SideId, Option<usize>>,
    /// The sides that the index of heads cannot find a species for: `Dup`'s, and those whose routes reach the soup.
    unindexed: Vec<SideId>,
    rates: Tally,
    /// For each species: a channel, one of its needs, and the place in that pool. They are small and inline because
    /// a soup of many species waits mostly for memory.
    roles: Vec<SmallVec<[[u32; 3]; 1]>>,
    outcomes: FxHashMap<Choice, Option<Parties>>,
    /// The sides that have matched, but cannot be run.
    pub unusable: Vec<SideId>,
}

impl Network {
    /// A network with no species yet.
    pub fn new(code: Arc<Code>, surroundings: Surroundings, route_steps: u64) -> Network {
        let reaching = code
            .program
            .own_rules()
            .filter(|(_, rule)| rule.concurrent && (!rule.halves.is_empty() || rule.sides.iter().any(Vec::is_empty)));
        let unindexed: Vec<SideId> = reaching.map(|(id, _)| id).chain([RuleId::DUP]).flat_map(RuleId::sides).collect();
        let (channels, numbers, rates, roles, outcomes, unusable) = Default::default();
        let mut network =
            Network { code, surroundings, route_steps, channels, numbers, unindexed, rates, roles, outcomes, unusable };
        for side in network.unindexed.clone() {
            network.channel(side);
        }
        network
    }

    fn channel(&mut self, side: SideId) -> Option<usize> {
        *self.numbers.entry(side).or_insert_with(|| {
            let Some(reaction) = Reaction::new(&self.code, side) else {
                self.unusable.push(side);
                return None;
            };
            // A side with no parties can always react.
            self.rates.set(self.channels.len(), f64::from(reaction.needs.is_empty()));
            self.channels.push(Channel { side, pools: vec![Default::default(); reaction.needs.len()], reaction });
            Some(self.channels.len() - 1)
        })
    }

    /// The species of a party. A new one is entered in every pool that it fits.
    pub fn intern(&mut self, census: &mut Census, party: Pattern) -> Result<SpeciesId, String> {
        let (id, is_new) = census.intern(party)?;
        if !is_new {
            return Ok(id);
        }
        let (species, mut sides, mut roles) = (&census[id], self.unindexed.clone(), SmallVec::new());
        let _ = self.code.analysis.overlaps.sides.matching(species.term(), |white| {
            sides.push(white.side);
            ControlFlow::<()>::Continue(())
        });
        sides.sort_unstable();
        sides.dedup();
        for side in sides {
            let Some(number) = self.channel(side) else { continue };
            let Channel { reaction, pools, .. } = &mut self.channels[number];
            for (need, (party, (members, _, vacant))) in reaction.needs.iter().zip(pools).enumerate() {
                if matches(party.term.term(), species.term()) && matches(party.context.term(), species.context()) {
                    let place = vacant.pop().unwrap_or(members.len());
                    members.resize(members.len().max(place + 1), id);
                    members[place] = id;
                    roles.push([number, need, place].map(|index| index as u32));
                }
            }
        }
        self.roles.resize(self.roles.len().max(id as usize + 1), SmallVec::new());
        self.roles[id as usize] = roles;
        Ok(id)
    }

    /// Lets go of species whose numbers are to be used again.
    pub fn forget(&mut self, freed: Vec<SpeciesId>) {
        for role in freed.into_iter().flat_map(|id| std::mem::take(&mut self.roles[id as usize])) {
            let [channel, need, place] = role.map(|index| index as usize);
            self.channels[channel].pools[need].2.push(place);
        }
        self.outcomes.clear();
    }

    /// Takes in a species' new count.
    #[inline]
    pub fn update(&mut self, census: &Census, id: SpeciesId) {
        for role in &self.roles[id as usize] {
            let [channel, need, place] = role.map(|index| index as usize);
            let pools = &mut self.channels[channel].pools;
            pools[need].1.set(place, census[id].count as f64);
            self.rates.set(channel, pools.iter().map(|(_, counts, _)| counts.total()).product::<f64>().min(1e290));
        }
    }

    /// The rate of draws, some of which come to nothing.
    pub fn rate(&self) -> f64 {
        self.rates.total()
    }

    /// The side that a choice starts from.
    pub fn side(&self, choice: &Choice) -> SideId {
        self.channels[choice.channel].side
    }

    /// Draws a reaction and its parties, or nothing if one party is drawn twice.
    #[inline]
    pub fn draw(&self, census: &Census, dice: &mut SplitMix64) -> Option<Choice> {
        let (channel, mut parties) = (self.rates.find(dice.random()), Parties::new());
        for (members, counts, _) in &self.channels[channel].pools {
            let id = members[counts.find(dice.random())];
            let drawn = parties.iter().filter(|&&other| other == id).count() as u64;
            (drawn == 0 || dice.random_range(0..census[id].count) >= drawn).then(|| parties.push(id))?;
        }
        Some(Choice { channel, parties })
    }

    /// Up to `most` choices of species that are present, each with the number of ways to pick distinct parties for it.
    pub fn choices(&self, census: &Census, most: usize) -> Vec<(Choice, f64)> {
        let mut all = Vec::new();
        for channel in self.rates.positive() {
            let room = most - all.len();
            let extend = |partial: Vec<(Choice, f64)>, (members, counts, _): &(Vec<SpeciesId>, Tally, _)| {
                let longer = partial.iter().flat_map(|(choice, ways)| {
                    counts.positive().map(move |place| {
                        let (id, mut choice) = (members[place], choice.clone());
                        let left = census[id]
                            .count
                            .saturating_sub(choice.parties.iter().filter(|&&other| other == id).count() as u64);
                        choice.parties.push(id);
                        (choice, ways * left as f64)
                    })
                });
                longer.take(room).collect()
            };
            all.extend(
                self.channels[channel]
                    .pools
                    .iter()
                    .fold(vec![(Choice { channel, parties: Parties::new() }, 1.0)], extend)
                    .into_iter()
                    .take(room),
            );
        }
        all
    }

    /// What a choice gives, or `None` if its route stalls.
    #[inline]
    pub fn products(&mut self, census: &mut Census, choice: &Choice) -> Result<Option<Parties>, Halt> {
        match self.outcomes.get(choice) {
            Some(known) => Ok(known.clone()),
            None => self.work_out(census, choice).map_err(Halt::Limit),
        }
    }

    fn work_out(&mut self, census: &mut Census, choice: &Choice) -> Result<Option<Parties>, String> {
        let Channel { side, reaction, .. } = &self.channels[choice.channel];
        let (program, chooses) = (&self.code.program, self.code.has_choices);
        // A route that makes a deliberate choice makes it afresh each time.
        self.surroundings.seed = self.surroundings.seed.wrapping_add(chooses.into());
        let place = || program.place(program.rule(side.rule()).span);
        let outcome = match reaction.apply(
            choice.parties.iter().map(|&id| census[id].party.term()),
            self.surroundings,
            self.route_steps,
        ) {
            Ok(products) => {
                Some(products.into_iter().map(|party| self.intern(census, party)).collect::<Result<_, _>>()?)
            }
            Err(Failure::Stalled) => None,
            Err(Failure::Endless) => {
                return Err(format!(
                    "the route of the rule at {} did not halt within its limit of {} steps",
                    place(),
                    self.route_steps
                ));
            }
            Err(Failure::Limit(_)) => {
                return Err(format!("the route of the rule at {} reached the limit on memory or on numbers", place()));
            }
        };
        if self.outcomes.len() == OUTCOMES_KEPT {
            self.outcomes.clear();
        }
        if !chooses || self.code.program.rule(self.side(choice).rule()).halves.is_empty() {
            self.outcomes.insert(choice.clone(), outcome.clone());
        }
        Ok(outcome)
    }
}
