//! A chemical reaction network, generated on the fly from a program's rules.
//!
//! It holds the [`species`] that have been met and the reactions that they fit, and no counts. Given any state, it
//! lists the [`transitions`] from there, with their rates.
//!
//! A *channel* is a rule in one direction, which is opened when a species first fits it. Its *needs* are the parties
//! that it takes. No variable is shared between them, so each is matched by itself, once for each species. A *choice*
//! is a channel with a species for each need, and its rate is the rule's constant times the ways to pick the parties.
//! What it gives is found by running the rule's route on the ordinary machine, and is remembered.
//!
//! Species, channels and places among a need's [`Fits`] are numbered in the order in which they are met. A simulator
//! draws by those numbers, so they decide the run that a seed gives. Nothing that only measures a run may therefore add
//! a species or open a channel.

mod outcomes;
mod routes;
pub mod species;
pub mod transitions;
mod undoing;

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::alethe::machine::reaction::Reaction;
use crate::alethe::machine::{Executable, RunOptions};
use crate::alethe::program::index::DiscriminationTree;
use crate::alethe::program::pattern::matches;
use crate::alethe::program::{Party, Program, Rule, RuleId, SideId, Term};
use routes::Routes;
pub use routes::{Products, RouteOutcome};
use species::{Species, SpeciesId, SpeciesTable};
pub use undoing::{Undoing, WAYS_BACK};

/// The most parties in one list of events, outcomes or choices. Only rules with dozens of parties come near it.
const PARTIES_KEPT: usize = 16_000_000;

/// The most pairs of a species and a party of a rule that it fits. Each takes some 50 bytes.
const ROLE_LIMIT: usize = 10_000_000;

/// The greatest rate of one reaction, which keeps the sum of them all finite.
pub const RATE_LIMIT: f64 = 1e290;

/// Some species, with repeats.
pub type Parties = SmallVec<[SpeciesId; 4]>;

/// The species and reactions of one soup.
pub struct Network {
    code: Arc<Executable>,
    species: SpeciesTable,
    /// The species that have been added since these were last taken.
    newcomers: Vec<SpeciesId>,
    channels: Vec<Channel>,
    /// The channel of each side that has been met, unless it cannot be run.
    numbers: FxHashMap<SideId, Option<usize>>,
    /// The channels that need no party, and so can fire in any state.
    spontaneous: Vec<usize>,
    /// The needs that the program's index of heads may not hold: `Dup`'s, and those of routes that reach the soup.
    other_needs: DiscriminationTree<SideId>,
    /// The roles of each species. They are small and inline because a soup of many species waits mostly for memory.
    roles: Vec<SmallVec<[SpeciesRole; 1]>>,
    role_count: usize,
    /// How many reactions hold [`PARTIES_KEPT`] parties at most.
    reactions_kept: usize,
    unusable: Vec<SideId>,
    routes: Routes,
}

/// A rule in one direction.
pub struct Channel {
    /// The side that it starts from.
    pub side: SideId,
    reaction: Reaction,
    /// Its rate constant. No species is given a role in a channel whose constant is 0.
    pub constant: f64,
    /// That divided by the constant of the reverse reaction.
    pub constant_ratio: f64,
    /// For each need, the species that fit it.
    pub needs: Vec<Fits>,
}

/// The species that fit one need, each at a place of its own.
#[derive(Clone, Default)]
pub struct Fits {
    members: Vec<SpeciesId>,
    /// The places whose species have been evicted.
    vacant: Vec<usize>,
}

/// A species' place among those that fit one need of one channel.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SpeciesRole {
    pub channel: u32,
    pub need: u32,
    pub place: u32,
}

/// A channel, and a species for each of its needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ReactionChoice {
    pub channel: usize,
    pub parties: Parties,
}

impl Network {
    /// A network with no species yet. A reaction's route may take up to `route_steps` steps.
    pub fn new(code: Arc<Executable>, run_options: RunOptions, route_steps: u64) -> Network {
        let rules = code.program.declared_rules().filter(|(_, rule)| may_react_without_its_head(rule));
        let sides: Vec<SideId> = rules.map(|(id, _)| id).chain([RuleId::DUP]).flat_map(RuleId::sides).collect();
        let mut network = Network {
            code,
            species: SpeciesTable::default(),
            newcomers: Vec::new(),
            channels: Vec::new(),
            numbers: FxHashMap::default(),
            spontaneous: Vec::new(),
            other_needs: DiscriminationTree::new([]),
            roles: Vec::new(),
            role_count: 0,
            reactions_kept: PARTIES_KEPT,
            unusable: Vec::new(),
            routes: Routes::new(run_options, route_steps),
        };
        for side in sides {
            network.channel_of(side);
        }
        network.other_needs = DiscriminationTree::new(network.channels.iter().flat_map(|channel| {
            let needs = channel.reaction.needs.iter();
            needs.map(|party| (party.paired(), channel.side))
        }));
        network
    }

    pub fn program(&self) -> &Program {
        &self.code.program
    }

    /// Whether the program is ambiguous on purpose anywhere.
    pub fn has_deliberate_choices(&self) -> bool {
        self.code.has_choices
    }

    #[inline]
    pub fn species(&self) -> &SpeciesTable {
        &self.species
    }

    /// Those that are open, by number.
    #[inline]
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    #[inline]
    pub fn channel(&self, choice: &ReactionChoice) -> &Channel {
        &self.channels[choice.channel]
    }

    #[inline]
    pub fn roles(&self, id: SpeciesId) -> &[SpeciesRole] {
        &self.roles[id as usize]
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
    fn channel_of(&mut self, side: SideId) -> Option<usize> {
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
        let products = program.parties(side.other()).len() + program.rule(side.rule()).halves.len();
        let parties = (reaction.needs.len() + products).clamp(1, PARTIES_KEPT);
        self.reactions_kept = self.reactions_kept.min(PARTIES_KEPT / parties);

        let number = self.channels.len();
        let constant = program.kinetics.constant(side);
        let constant_ratio = constant / program.kinetics.constant(side.other());
        let needs = vec![Fits::default(); reaction.needs.len()];
        if needs.is_empty() && constant > 0.0 {
            self.spontaneous.push(number);
        }
        self.channels.push(Channel { side, reaction, constant, constant_ratio, needs });
        Some(number)
    }

    /// The species of a party, which is the composite of a context and a term. A new one is given all its roles.
    pub fn intern(&mut self, party: Term) -> Result<SpeciesId, String> {
        let interned = self.species.intern(party)?;
        if interned.is_new {
            self.newcomers.push(interned.id);
            self.admit(interned.id)?;
        }
        Ok(interned.id)
    }

    /// The species that have been added since this was last called. A number that was freed may come again.
    pub fn take_newcomers(&mut self) -> Vec<SpeciesId> {
        std::mem::take(&mut self.newcomers)
    }

    fn admit(&mut self, id: SpeciesId) -> Result<(), String> {
        let mut roles = SmallVec::new();
        for side in self.sides_that_may_need(&self.species[id]) {
            let Some(number) = self.channel_of(side) else { continue };
            let channel = &mut self.channels[number];
            if channel.constant == 0.0 {
                continue;
            }
            for (need, party) in channel.reaction.needs.iter().enumerate() {
                if fits(party, &self.species[id]) {
                    let place = channel.needs[need].admit(id);
                    roles.push(SpeciesRole { channel: number as u32, need: need as u32, place: place as u32 });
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

    /// Lets go of some species, so that their numbers and places can be used again.
    pub fn evict(&mut self, evicted: &[SpeciesId]) {
        self.species.evict(evicted);
        for &id in evicted {
            for role in std::mem::take(&mut self.roles[id as usize]) {
                self.channels[role.channel as usize].needs[role.need as usize].vacant.push(role.place as usize);
                self.role_count -= 1;
            }
        }
        self.routes.forget();
    }
}

impl Fits {
    #[inline]
    pub fn at(&self, place: usize) -> SpeciesId {
        self.members[place]
    }

    /// Takes in a species, and gives its place.
    fn admit(&mut self, id: SpeciesId) -> usize {
        let Some(place) = self.vacant.pop() else {
            self.members.push(id);
            return self.members.len() - 1;
        };
        self.members[place] = id;
        place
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
pub fn copies(parties: &[SpeciesId], id: SpeciesId) -> u64 {
    parties.iter().filter(|&&other| other == id).count() as u64
}
