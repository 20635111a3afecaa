//! Which species can take part in which reactions, kept up to date so that no event scans the soup.
//!
//! No variable is shared between the parties of a side, so each is matched by itself. A reaction's rate is then the
//! constant of its rule times the counts that fit each of its needs.

mod outcomes;
mod pool;
mod routes;
pub mod species;
mod tally;
mod undoing;

use std::ops::ControlFlow;
use std::sync::Arc;

use rand::RngExt;
use rand_xoshiro::SplitMix64;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::network::species::{Species, SpeciesId};
use super::simulate::census::Census;
use crate::alethe::machine::reaction::Reaction;
use crate::alethe::machine::{Executable, RunOptions};
use crate::alethe::program::index::Index;
use crate::alethe::program::pattern::matches;
use crate::alethe::program::{Party, Rule, RuleId, SideId, Term};
use pool::Pool;
use routes::Routes;
pub use routes::{Given, Outcome};
use tally::Tally;
pub use undoing::{Undoing, WAYS_BACK};

/// The most parties in one list of events, outcomes or choices. Only rules with dozens of parties come near it.
const PARTIES_KEPT: usize = 16_000_000;

/// The most pairs of a species and a party of a rule that it fits. Each takes some 50 bytes.
const ROLE_LIMIT: usize = 10_000_000;

/// The greatest rate of one reaction, which keeps the sum of them all finite.
const RATE_LIMIT: f64 = 1e290;

/// Some species, with repeats.
pub type Parties = SmallVec<[SpeciesId; 4]>;

/// The reactions of one soup.
pub struct Network {
    code: Arc<Executable>,
    channels: Vec<Channel>,
    /// The channel of each side that has been met, unless it cannot be run.
    numbers: FxHashMap<SideId, Option<usize>>,
    /// The needs that the program's index of heads may not hold: `Dup`'s, and those of routes that reach the soup.
    other_needs: Index<SideId>,
    /// The rate of draws of each channel.
    rates: Tally,
    /// The roles of each species. They are small and inline because a soup of many species waits mostly for memory.
    roles: Vec<SmallVec<[Role; 1]>>,
    role_count: usize,
    /// How many reactions hold [`PARTIES_KEPT`] parties at most.
    reactions_kept: usize,
    unusable: Vec<SideId>,
    /// What is known of the reactions' routes.
    pub routes: Routes,
}

/// A reaction for which some species has turned up.
struct Channel {
    side: SideId,
    reaction: Reaction,
    /// Its rate constant.
    constant: f64,
    /// That divided by the constant of the reverse reaction.
    constant_ratio: f64,
    /// One for each need.
    pools: Vec<Pool>,
}

/// A species' place in the pool of one need of one channel.
#[derive(Clone, Copy)]
struct Role {
    channel: u32,
    need: u32,
    place: u32,
}

/// A reaction, and a species for each of its needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    channel: usize,
    /// The species.
    pub parties: Parties,
}

/// A choice with its rate.
#[derive(Clone)]
pub struct RatedChoice {
    /// The choice.
    pub choice: Choice,
    /// The rate constant times the number of ways to pick distinct parties for it.
    pub rate: f64,
}

/// Some of the choices that can be made.
pub struct Choices {
    /// Those whose rate is above 0.
    pub listed: Vec<RatedChoice>,
    /// Whether there are no others.
    pub are_all: bool,
}

impl Network {
    /// A network with no species yet.
    pub fn new(code: Arc<Executable>, run_options: RunOptions, route_steps: u64) -> Network {
        let rules = code.program.declared_rules().filter(|(_, rule)| may_react_without_its_head(rule));
        let sides: Vec<SideId> = rules.map(|(id, _)| id).chain([RuleId::DUP]).flat_map(RuleId::sides).collect();
        let mut network = Network {
            code,
            channels: Vec::new(),
            numbers: FxHashMap::default(),
            other_needs: Index::new([]),
            rates: Tally::default(),
            roles: Vec::new(),
            role_count: 0,
            reactions_kept: PARTIES_KEPT,
            unusable: Vec::new(),
            routes: Routes::new(run_options, route_steps),
        };
        for side in sides {
            network.channel(side);
        }
        network.other_needs = Index::new(network.channels.iter().flat_map(|channel| {
            let needs = channel.reaction.needs.iter();
            needs.map(|party| (party.paired(), channel.side))
        }));
        network
    }

    /// How many of some number of reactions there is room to keep a list of.
    #[inline]
    pub fn affordable(&self, reactions: usize) -> usize {
        reactions.min(self.reactions_kept)
    }

    /// The sides that have matched, but cannot be run.
    pub fn unusable(&self) -> &[SideId] {
        &self.unusable
    }

    /// The number of a side's channel, which is opened if it is new.
    fn channel(&mut self, side: SideId) -> Option<usize> {
        if let Some(&known) = self.numbers.get(&side) {
            return known;
        }
        let number = self.open_channel(side);
        self.numbers.insert(side, number);
        number
    }

    fn open_channel(&mut self, side: SideId) -> Option<usize> {
        let Some(reaction) = Reaction::new(&self.code, side) else {
            self.unusable.push(side);
            return None;
        };
        let program = &self.code.program;
        let given = program.parties(side.other()).len() + program.rule(side.rule()).halves.len();
        let parties = (reaction.needs.len() + given).clamp(1, PARTIES_KEPT);
        self.reactions_kept = self.reactions_kept.min(PARTIES_KEPT / parties);

        let number = self.channels.len();
        let constant = program.kinetics.constant(side);
        let constant_ratio = constant / program.kinetics.constant(side.other());
        let pools = vec![Pool::default(); reaction.needs.len()];
        let channel = Channel { side, reaction, constant, constant_ratio, pools };
        self.rates.set(number, channel.rate());
        self.channels.push(channel);
        Some(number)
    }

    /// The species of a party. A new one is entered in every pool that it fits.
    pub fn intern(&mut self, census: &mut Census, party: Term) -> Result<SpeciesId, String> {
        let interned = census.intern(party)?;
        if interned.is_new {
            self.admit(interned.id, &census[interned.id])?;
        }
        Ok(interned.id)
    }

    fn admit(&mut self, id: SpeciesId, species: &Species) -> Result<(), String> {
        let mut roles = SmallVec::new();
        for side in self.sides_that_may_need(species) {
            let Some(number) = self.channel(side) else { continue };
            let channel = &mut self.channels[number];
            if channel.constant == 0.0 {
                continue;
            }
            for (need, party) in channel.reaction.needs.iter().enumerate() {
                if fits(party, species) {
                    let place = channel.pools[need].admit(id);
                    roles.push(Role { channel: number as u32, need: need as u32, place: place as u32 });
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
        Ok(())
    }

    fn sides_that_may_need(&self, species: &Species) -> Vec<SideId> {
        let mut sides = Vec::new();
        let mut note = |side| {
            sides.push(side);
            ControlFlow::<()>::Continue(())
        };
        let _ = self.other_needs.matching(species.party.term(), &mut note);
        let _ = self.code.analysis.overlaps.sides.matching(species.term(), |white| note(white.side));
        sides.sort_unstable();
        sides.dedup();
        sides
    }

    /// Lets go of species whose numbers are to be used again.
    pub fn forget(&mut self, freed: &[SpeciesId]) {
        for &id in freed {
            for role in std::mem::take(&mut self.roles[id as usize]) {
                self.channels[role.channel as usize].pools[role.need as usize].vacate(role.place as usize);
                self.role_count -= 1;
            }
        }
        self.routes.forget();
    }

    /// Takes in the counts of some species, which may have changed.
    #[inline]
    pub fn update(&mut self, census: &Census, species: &[SpeciesId]) {
        for &id in species {
            let count = census.stock(id).count as f64;
            for role in &self.roles[id as usize] {
                let channel = &mut self.channels[role.channel as usize];
                if !channel.pools[role.need as usize].set(role.place as usize, count) {
                    // All of a species' pools have the same count of it.
                    break;
                }
                self.rates.set(role.channel as usize, channel.rate());
            }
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

    /// The rate constant of a choice's reaction, divided by that of the reverse reaction.
    #[inline]
    pub fn constant_ratio(&self, choice: &Choice) -> f64 {
        self.channels[choice.channel].constant_ratio
    }

    /// The program.
    pub fn code(&self) -> &Arc<Executable> {
        &self.code
    }

    /// Draws a reaction and its parties, or nothing if one party is drawn twice.
    #[inline]
    pub fn draw(&self, census: &Census, dice: &mut SplitMix64) -> Option<Choice> {
        let channel = self.rates.find(dice.random());
        let mut parties = Parties::new();
        for pool in &self.channels[channel].pools {
            let id = pool.find(dice.random());
            let drawn = copies(&parties, id);
            if drawn > 0 && dice.random_range(0..census.stock(id).count) < drawn {
                return None;
            }
            parties.push(id);
        }
        Some(Choice { channel, parties })
    }

    /// The choices of species that are present, of which about `most` are looked at.
    pub fn choices(&self, census: &Census, most: usize) -> Choices {
        let most = self.affordable(most);
        let mut listed = Vec::new();
        for channel in self.rates.positive() {
            // One too many shows that there are more.
            let room = most + 1 - listed.len();
            if room == 0 {
                break;
            }
            listed.extend(self.choices_of(channel, census, room));
        }
        let are_all = listed.len() <= most;
        listed.retain(|rated| rated.rate > 0.0);
        Choices { listed, are_all }
    }

    /// Up to `most` choices of one channel, made a need at a time.
    fn choices_of(&self, channel: usize, census: &Census, most: usize) -> Vec<RatedChoice> {
        let rate = self.channels[channel].constant;
        let mut choices = vec![RatedChoice { choice: Choice { channel, parties: Parties::new() }, rate }];
        for pool in &self.channels[channel].pools {
            let longer = choices.iter().flat_map(|partial| pool.present().map(|id| partial.with(id, census)));
            choices = longer.take(most).collect();
        }
        choices
    }
}

impl Channel {
    /// The rate at which it is drawn. A side with no parties can always react.
    #[inline]
    fn rate(&self) -> f64 {
        let mut rate = self.constant;
        for pool in &self.pools {
            rate *= pool.total();
            if rate > RATE_LIMIT {
                rate = RATE_LIMIT;
            }
        }
        rate
    }
}

impl RatedChoice {
    /// The same with a party for the next need.
    fn with(&self, id: SpeciesId, census: &Census) -> RatedChoice {
        let left = census.stock(id).count.saturating_sub(copies(&self.choice.parties, id));
        let mut longer = self.clone();
        longer.choice.parties.push(id);
        longer.rate = (self.rate * left as f64).min(RATE_LIMIT);
        longer
    }
}

/// Whether a rule may need no party at all, or one that only its route names.
fn may_react_without_its_head(rule: &Rule) -> bool {
    rule.concurrent && (!rule.halves.is_empty() || rule.sides.iter().any(Vec::is_empty))
}

fn fits(need: &Party, species: &Species) -> bool {
    matches(need.term.term(), species.term()) && matches(need.context.term(), species.context())
}

/// How often a species is among some parties.
#[inline]
fn copies(parties: &[SpeciesId], id: SpeciesId) -> u64 {
    parties.iter().filter(|&&other| other == id).count() as u64
}
