//! Many terms at once, reacting at random by Gillespie's method.

pub mod chronicle;
pub mod molecule;
mod network;
pub mod species;
mod tally;

use std::collections::VecDeque;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::machine::{Code, Surroundings};
use crate::program::SideId;
use crate::program::recipe::Portion;
use chronicle::Chronicle;
use network::Network;
pub use network::{Choice, Parties};
use species::{Census, SpeciesId};

/// How many events can be stepped back. Each takes 64 bytes.
pub const HISTORY: usize = 250_000;

/// How many more parties than it began with a soup may hold.
const GROWTH_LIMIT: u64 = 10_000_000;

/// After this many draws in a row come to nothing, every choice is tried, to see whether any can succeed.
const PATIENCE: u32 = 2000;

/// The most choices that are tried then.
const CHOICE_LIMIT: usize = 200_000;

/// A multiset of parties, and the events that led to it.
pub struct Soup {
    /// Its species and their counts.
    pub census: Census,
    network: Network,
    /// The events so far.
    pub events: u64,
    /// The time so far, in units of one reaction's mean wait.
    pub time: f64,
    /// Its counts over time.
    pub chronicle: Chronicle,
    seed: u64,
    most_parties: u64,
    history: VecDeque<Event>,
}

struct Event {
    /// The time of the event before.
    since: f64,
    taken: Parties,
    given: Parties,
}

/// Why no event happened.
#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    /// The next would come after the time that was allowed.
    Time,
    /// No reaction is possible.
    Stuck,
    /// A limit was reached, as this says.
    Limit(String),
}

/// A reaction that could happen now.
#[derive(Clone, Debug)]
pub struct Enabled {
    /// The side that it starts from.
    pub side: SideId,
    /// Which reaction, and of which species.
    pub choice: Choice,
    /// What it would give.
    pub products: Parties,
    /// The number of ways to choose its parties.
    pub rate: f64,
}

impl Soup {
    /// A soup at time 0. A reaction's route may take up to `route_steps` steps.
    pub fn new(
        code: Arc<Code>,
        recipe: &[Portion],
        surroundings: Surroundings,
        route_steps: u64,
    ) -> Result<Soup, String> {
        let (mut census, mut network) = (Census::default(), Network::new(code, surroundings, route_steps));
        for portion in recipe {
            let id = network.intern(&mut census, portion.party.clone())?;
            census[id].held |= portion.held;
            census.change(id, portion.count as i64, 0.0);
            network.update(&census, id);
        }
        let (chronicle, most_parties) = (Chronicle::new(&census), census.total + GROWTH_LIMIT);
        Ok(Soup {
            census,
            network,
            events: 0,
            time: 0.0,
            chronicle,
            seed: surroundings.seed,
            most_parties,
            history: VecDeque::new(),
        })
    }

    /// Each event has a generator of its own, so one that is undone happens again just as it did.
    fn dice(&self) -> SplitMix64 {
        SplitMix64::seed_from_u64(crate::machine::mixed(self.seed, self.events))
    }

    /// Lets one event happen, unless it would come after `until`.
    pub fn step(&mut self, until: f64) -> Result<(), Halt> {
        let (mut dice, mut time) = (self.dice(), self.time);
        let wait = |dice: &mut SplitMix64, rate: f64| -(1.0 - dice.random::<f64>()).ln() / rate;
        // Parties are drawn independently, which may pick one twice, or a reaction that stalls. Such a draw only lets
        // time pass, and that thins the process to exactly the right rates.
        for attempt in 1..=PATIENCE * 1000 {
            if self.network.rate() <= 0.0 {
                return Err(Halt::Stuck);
            }
            time += wait(&mut dice, self.network.rate());
            if time > until {
                return Err(Halt::Time);
            }
            if let Some(choice) = self.network.draw(&self.census, &mut dice)
                && let Some(products) = self.network.products(&mut self.census, &choice)?
            {
                return self.happen(choice.parties, products, time);
            }
            if attempt == PATIENCE
                && let (enabled, true) = self.enabled(usize::MAX, CHOICE_LIMIT)?
            {
                let rate: f64 = enabled.iter().map(|reaction| reaction.rate).sum();
                let mut place = dice.random::<f64>() * rate;
                let passes = |reaction: &&Enabled| (place -= reaction.rate, place < 0.0).1;
                let chosen = enabled.iter().find(passes).or(enabled.last()).ok_or(Halt::Stuck)?.clone();
                time += wait(&mut dice, rate);
                return if time > until {
                    Err(Halt::Time)
                } else {
                    self.happen(chosen.choice.parties, chosen.products, time)
                };
            }
        }
        Err(Halt::Limit(format!(
            "{} reactions in a row stalled, and there are too many choices to try them all",
            PATIENCE * 1000
        )))
    }

    /// Whether it is certain that no reaction is possible.
    pub fn is_stuck(&mut self) -> Result<bool, Halt> {
        self.enabled(1, CHOICE_LIMIT).map(|(enabled, all)| all && enabled.is_empty())
    }

    /// Up to `most` reactions that could happen now, among the first `tries` choices; and whether those were all.
    pub fn enabled(&mut self, most: usize, tries: usize) -> Result<(Vec<Enabled>, bool), Halt> {
        let (choices, mut enabled) = (self.network.choices(&self.census, tries + 1), Vec::new());
        let all = choices.len() <= tries;
        for (choice, rate) in choices.into_iter().filter(|(_, rate)| *rate > 0.0) {
            if enabled.len() == most {
                return Ok((enabled, false));
            }
            let side = self.network.side(&choice);
            enabled.extend(self.network.products(&mut self.census, &choice)?.map(|products| Enabled {
                side,
                choice,
                products,
                rate,
            }));
        }
        Ok((enabled, all))
    }

    /// Makes a reaction that was just listed happen, after the mean wait.
    pub fn fire(&mut self, reaction: Enabled) -> Result<(), Halt> {
        self.happen(reaction.choice.parties, reaction.products, self.time + 1.0 / self.network.rate())
    }

    fn happen(&mut self, mut taken: Parties, mut given: Parties, time: f64) -> Result<(), Halt> {
        if self.census.total >= self.most_parties && given.len() > taken.len() {
            return Err(Halt::Limit(format!("the soup has grown by the limit of {GROWTH_LIMIT} parties")));
        }
        for parties in [&mut taken, &mut given] {
            parties.retain(|id| !self.census[*id].held);
        }
        let since = std::mem::replace(&mut self.time, time);
        self.exchange(&taken, &given);
        self.events += 1;
        if self.history.len() == HISTORY {
            self.history.pop_front();
        }
        self.history.push_back(Event { since, taken, given });
        self.chronicle.record(self.events, time, &self.census);
        if self.census.is_cluttered() {
            let remembered = self.history.iter().flat_map(|event| event.taken.iter().chain(&event.given)).copied();
            self.network.forget(self.census.sweep(remembered, time));
        }
        Ok(())
    }

    fn exchange(&mut self, taken: &[SpeciesId], given: &[SpeciesId]) {
        for (&id, by) in given.iter().map(|id| (id, 1)).chain(taken.iter().map(|id| (id, -1))) {
            self.census.change(id, by, self.time);
            self.network.update(&self.census, id);
        }
    }

    /// Undoes the latest event, and says whether one was remembered.
    pub fn step_back(&mut self) -> bool {
        let Some(Event { since, taken, given }) = self.history.pop_back() else { return false };
        self.exchange(&given, &taken);
        (self.time, self.events) = (since, self.events - 1);
        self.chronicle.rewind(self.events);
        true
    }

    /// The sides that matched a party, but whose routes a soup cannot run.
    pub fn unusable(&self) -> &[SideId] {
        &self.network.unusable
    }
}
