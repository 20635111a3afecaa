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

use super::species::{Census, SpeciesId};
use super::tally::Tally;
use super::{Halt, Products};
use crate::machine::reaction::{Failure, Reaction};
use crate::machine::{Code, Limit, Surroundings};
use crate::program::index::Index;
use crate::program::pattern::matches;
use crate::program::{RuleId, SideId, Term};

/// The most outcomes that are remembered before all are forgotten.
const OUTCOMES_KEPT: usize = 500_000;

/// The most parties in one list of events, outcomes or choices. Only rules with dozens of parties come near it.
const PARTIES_KEPT: usize = 16_000_000;

/// The most pairs of a species and a party of a rule that it fits. Each takes some 50 bytes.
const ROLE_LIMIT: usize = 10_000_000;

/// Some species, with repeats.
pub type Parties = SmallVec<[SpeciesId; 4]>;

/// A reaction, and a species for each of its needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    channel: usize,
    /// The species.
    pub parties: Parties,
}

/// What came of running a route once.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// What it gave, or `None` if it stalled.
    pub products: Option<Parties>,
    /// Whether another run might end otherwise.
    pub by_chance: bool,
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
    /// The needs that the program's index of heads may not hold: `Dup`'s, and those of routes that reach the soup.
    other_needs: Index<SideId>,
    rates: Tally,
    /// For each species: a channel, one of its needs, and the place in that pool. They are small and inline because
    /// a soup of many species waits mostly for memory.
    roles: Vec<SmallVec<[[u32; 3]; 1]>>,
    role_count: usize,
    /// The outcomes that are known to be certain.
    outcomes: FxHashMap<Choice, Option<Parties>>,
    /// For choices that have stalled by chance, whether they may ever do otherwise.
    prospects: FxHashMap<Choice, bool>,
    /// How many reactions hold [`PARTIES_KEPT`] parties at most.
    reactions_kept: usize,
    /// How many routes have been run in a program with deliberate choices. Each has the next seed.
    pub routes_run: u64,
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
        let sides: Vec<SideId> = reaching.map(|(id, _)| id).chain([RuleId::DUP]).flat_map(RuleId::sides).collect();
        let mut network = Network {
            code,
            surroundings,
            route_steps,
            channels: Vec::new(),
            numbers: FxHashMap::default(),
            other_needs: Index::new([]),
            rates: Tally::default(),
            roles: Vec::new(),
            role_count: 0,
            outcomes: FxHashMap::default(),
            prospects: FxHashMap::default(),
            reactions_kept: PARTIES_KEPT,
            routes_run: 0,
            unusable: Vec::new(),
        };
        for side in sides {
            network.channel(side);
        }
        let needs = network
            .channels
            .iter()
            .flat_map(|channel| channel.reaction.needs.iter().map(|party| (party.paired(), channel.side)));
        network.other_needs = Index::new(needs);
        network
    }

    /// How many of some number of reactions there is room to keep a list of.
    #[inline]
    pub fn affordable(&self, reactions: usize) -> usize {
        reactions.min(self.reactions_kept)
    }

    fn channel(&mut self, side: SideId) -> Option<usize> {
        *self.numbers.entry(side).or_insert_with(|| {
            let Some(reaction) = Reaction::new(&self.code, side) else {
                self.unusable.push(side);
                return None;
            };
            let program = &self.code.program;
            let given = program.parties(side.other()).len() + program.rule(side.rule()).halves.len();
            let parties = (reaction.needs.len() + given).clamp(1, PARTIES_KEPT);
            self.reactions_kept = self.reactions_kept.min(PARTIES_KEPT / parties);
            // A side with no parties can always react.
            self.rates.set(self.channels.len(), f64::from(reaction.needs.is_empty()));
            self.channels.push(Channel { side, pools: vec![Default::default(); reaction.needs.len()], reaction });
            Some(self.channels.len() - 1)
        })
    }

    /// The species of a party. A new one is entered in every pool that it fits.
    pub fn intern(&mut self, census: &mut Census, party: Term) -> Result<SpeciesId, String> {
        let (id, is_new) = census.intern(party)?;
        if !is_new {
            return Ok(id);
        }
        let species = &census[id];
        let mut sides = Vec::new();
        let mut roles = SmallVec::new();
        let _ = self.other_needs.matching(party, |side| {
            sides.push(side);
            ControlFlow::<()>::Continue(())
        });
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
        self.role_count += roles.len();
        self.roles[id as usize] = roles;
        if self.role_count > ROLE_LIMIT {
            return Err(format!(
                "the soup has reached its memory limit of {ROLE_LIMIT} matches between terms and rules"
            ));
        }
        Ok(id)
    }

    /// Lets go of species whose numbers are to be used again.
    pub fn forget(&mut self, freed: &[SpeciesId]) {
        for role in freed.iter().flat_map(|&id| std::mem::take(&mut self.roles[id as usize])) {
            let [channel, need, place] = role.map(|index| index as usize);
            self.channels[channel].pools[need].2.push(place);
            self.role_count -= 1;
        }
        self.outcomes.clear();
        self.prospects.clear();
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
            if room == 0 {
                break;
            }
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

    /// What a choice gives this time. A route that makes a deliberate choice makes it afresh.
    #[inline]
    pub fn outcome(&mut self, census: &mut Census, choice: &Choice) -> Result<Outcome, Halt> {
        match self.outcomes.get(choice) {
            Some(known) => Ok(Outcome { products: known.clone(), by_chance: false }),
            None => self.run_route(census, choice).map_err(Halt::Limit),
        }
    }

    /// What a choice would give, or `None` if it is certain to stall. Looking uses up no luck.
    pub fn foresee(&mut self, census: &mut Census, choice: &Choice) -> Result<Option<Products>, Halt> {
        let routes_run = self.routes_run;
        let outcome = self.outcome(census, choice);
        self.routes_run = routes_run;
        Ok(match outcome? {
            Outcome { products, by_chance: false } => products.map(Products::Certain),
            Outcome { products: Some(_), .. } => Some(Products::ByChance),
            Outcome { products: None, .. } => self.may_succeed(census, choice).then_some(Products::ByChance),
        })
    }

    /// Whether a choice that has stalled by chance may do otherwise.
    pub fn may_succeed(&mut self, census: &Census, choice: &Choice) -> bool {
        if let Some(&known) = self.prospects.get(choice) {
            return known;
        }
        let reaction = &self.channels[choice.channel].reaction;
        let found = reaction.may_succeed(&terms(census, choice), self.surroundings, self.route_steps);
        if self.prospects.len() >= self.affordable(OUTCOMES_KEPT) {
            self.prospects.clear();
        }
        self.prospects.insert(choice.clone(), found);
        found
    }

    fn run_route(&mut self, census: &mut Census, choice: &Choice) -> Result<Outcome, String> {
        let Channel { side, reaction, .. } = &self.channels[choice.channel];
        let side = *side;
        self.routes_run += u64::from(self.code.has_choices);
        let seed = self.surroundings.seed.wrapping_add(self.routes_run);
        let trial =
            reaction.apply(&terms(census, choice), Surroundings { seed, ..self.surroundings }, self.route_steps);
        let products = match trial.products() {
            Ok(products) => Some(products.map(|party| self.intern(census, party)).collect::<Result<Parties, _>>()?),
            Err(Failure::Stalled) => None,
            Err(failure) => return Err(self.complaint(side, failure)),
        };
        if self.outcomes.len() >= self.affordable(OUTCOMES_KEPT) {
            self.outcomes.clear();
        }
        // Where there are choices, a route with sub-rules is run every time. It uses up a seed, which fixes the run.
        let uses_seed = self.code.has_choices && !self.code.program.rule(side.rule()).halves.is_empty();
        if !uses_seed && !trial.was_by_chance() {
            self.outcomes.insert(choice.clone(), products.clone());
        }
        Ok(Outcome { products, by_chance: trial.was_by_chance() })
    }

    fn complaint(&self, side: SideId, failure: Failure) -> String {
        let program = &self.code.program;
        let fault = match failure {
            Failure::Limit(Limit::Memory) => {
                format!("reached its memory limit of {} MiB", self.surroundings.memory_limit.div_ceil(1 << 20))
            }
            Failure::Limit(Limit::Number) => "reached the limit on numbers, which is 2^62".into(),
            Failure::Limit(limit) => format!("reached {}", limit.describe(self.surroundings.memory_limit)),
            _ => format!("did not halt within its limit of {} steps", self.route_steps),
        };
        format!("the route of the rule at {} {fault}", program.place(program.rule(side.rule()).span))
    }
}

fn terms<'a>(census: &'a Census, choice: &Choice) -> SmallVec<[Term<'a>; 4]> {
    choice.parties.iter().map(|&id| census[id].party.term()).collect()
}
