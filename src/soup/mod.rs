//! Many terms at once, reacting at random by Gillespie's method.

mod history;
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
use history::CountHistory;
pub use history::Counts;
use network::Network;
pub use network::{Choice, Parties};
use species::{Census, SpeciesId};

/// How many events can be stepped back. Each takes 72 bytes.
pub const HISTORY: usize = 250_000;

/// The most bytes of terms that are printed of one soup.
pub const PRINT_LIMIT: usize = 400_000_000;

/// How many more parties than it began with a soup may hold.
const GROWTH_LIMIT: u64 = 10_000_000;

/// After this many draws in a row come to nothing, every choice is tried, to see whether any can succeed.
const PATIENCE: u32 = 2000;

/// The most choices that are tried then.
const CHOICE_LIMIT: usize = 200_000;

/// The most draws in a row that may come to nothing.
const STALL_LIMIT: u32 = 2_000_000;

/// A multiset of parties, and the events that led to it.
pub struct Soup {
    /// Its species and their counts.
    pub census: Census,
    network: Network,
    /// The events so far.
    pub events: u64,
    /// The time so far, in units of one reaction's mean wait.
    pub time: f64,
    /// The most times in a row that routes may stall by chance.
    pub chance_stall_limit: u32,
    counts: Option<CountHistory>,
    seed: u64,
    most_parties: u64,
    history: VecDeque<Event>,
    /// For each event that has been undone, the latest first: the routes that had been run by its end.
    undone_routes: Vec<u64>,
}

struct Event {
    before: Moment,
    taken: Parties,
    given: Parties,
}

/// What an event changes, besides the counts.
#[derive(Clone, Copy)]
struct Moment {
    time: f64,
    routes_run: u64,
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
    pub products: Products,
    /// The number of ways to choose its parties.
    pub rate: f64,
}

/// What a reaction would give.
#[derive(Clone, Debug, PartialEq)]
pub enum Products {
    /// Always these.
    Certain(Parties),
    /// Its route makes a deliberate choice, on which they depend. Some ways may stall.
    ByChance,
}

/// Some of the reactions that could happen now.
#[derive(Clone, Debug, Default)]
pub struct Reactions {
    /// The reactions.
    pub listed: Vec<Enabled>,
    /// Whether there are no others.
    pub are_all: bool,
}

/// A reaction that may happen, with the outcome of one run of its route.
struct Candidate {
    choice: Choice,
    rate: f64,
    outcome: network::Outcome,
    /// Whether that outcome is yet to be used.
    is_fresh: bool,
}

/// The choices of parties that are looked at, each with its rate.
struct Choices {
    listed: Vec<(Choice, f64)>,
    are_all: bool,
}

fn wait(dice: &mut SplitMix64, rate: f64) -> f64 {
    -(1.0 - dice.random::<f64>()).ln() / rate
}

impl Soup {
    /// A soup at time 0. A reaction's route may take up to `route_steps` steps.
    pub fn new(
        code: Arc<Code>,
        recipe: &[Portion],
        surroundings: Surroundings,
        route_steps: u64,
    ) -> Result<Soup, String> {
        let mut census = Census::default();
        let mut network = Network::new(code, surroundings, route_steps);
        for portion in recipe {
            let id = network.intern(&mut census, portion.party.term())?;
            census[id].held |= portion.held;
            census.change(id, portion.count as i64, 0.0);
            network.update(&census, id);
        }
        Ok(Soup {
            most_parties: census.total + GROWTH_LIMIT,
            census,
            network,
            events: 0,
            time: 0.0,
            chance_stall_limit: STALL_LIMIT,
            counts: None,
            seed: surroundings.seed,
            history: VecDeque::new(),
            undone_routes: Vec::new(),
        })
    }

    /// Has a new soup sample its counts as it runs. If the time at which it will end is known, the samples divide that.
    pub fn sampled(mut self, horizon: Option<f64>) -> Soup {
        self.counts = Some(CountHistory::new(&self.census, horizon.unwrap_or(1.0)));
        self
    }

    /// The counts of every species over time, if the soup is [sampled](Soup::sampled).
    pub fn all_counts(&self) -> Option<Counts> {
        Some(self.counts.as_ref()?.all(&self.census, self.time))
    }

    /// Those of up to some number of species that vary most.
    pub fn most_varied_counts(&self, most: usize) -> Option<Counts> {
        Some(self.counts.as_ref()?.most_varied(&self.census, self.time, most))
    }

    /// Each event has a generator of its own, so one that is undone happens again just as it did.
    fn dice(&self) -> SplitMix64 {
        SplitMix64::seed_from_u64(crate::machine::mixed(self.seed, self.events))
    }

    fn moment(&self) -> Moment {
        Moment { time: self.time, routes_run: self.network.routes_run }
    }

    /// Lets one event happen, unless it would come after `until`.
    pub fn step(&mut self, until: f64) -> Result<(), Halt> {
        let before = self.moment();
        let mut dice = self.dice();
        let mut time = self.time;
        // Parties are drawn independently, which may pick one twice, or a reaction that stalls. Such a draw only lets
        // time pass, and that thins the process to exactly the right rates.
        for attempt in 1..=STALL_LIMIT {
            if self.network.rate() <= 0.0 {
                return Err(Halt::Stuck);
            }
            time += wait(&mut dice, self.network.rate());
            if time > until {
                return Err(Halt::Time);
            }
            if let Some(choice) = self.network.draw(&self.census, &mut dice)
                && let Some(products) = self.network.outcome(&mut self.census, &choice)?.products
            {
                return self.happen(before, choice.parties, products, time);
            }
            if attempt == PATIENCE
                && let Some(candidates) = self.candidates()?
            {
                let (taken, given) = self.draw_among(candidates, &mut dice, &mut time, until)?;
                return self.happen(before, taken, given, time);
            }
        }
        Err(Halt::Limit(format!(
            "the limit of {STALL_LIMIT} stalled reactions in a row was reached, and there are more choices of parties \
             than the {} that can be tried in turn",
            self.network.affordable(CHOICE_LIMIT)
        )))
    }

    fn choices(&self, most: usize) -> Choices {
        let most = self.network.affordable(most);
        let mut listed = self.network.choices(&self.census, most + 1);
        let are_all = listed.len() <= most;
        listed.retain(|(_, rate)| *rate > 0.0);
        Choices { listed, are_all }
    }

    /// Every reaction that is not certain to stall, unless there are too many choices to try.
    fn candidates(&mut self) -> Result<Option<Vec<Candidate>>, Halt> {
        let choices = self.choices(CHOICE_LIMIT);
        let mut candidates = Vec::new();
        for (choice, rate) in choices.listed {
            let outcome = self.network.outcome(&mut self.census, &choice)?;
            if outcome.products.is_some() || outcome.by_chance && self.network.may_succeed(&self.census, &choice) {
                candidates.push(Candidate { choice, rate, outcome, is_fresh: true });
            }
        }
        Ok(choices.are_all.then_some(candidates))
    }

    /// Draws until a reaction succeeds, letting time pass, and gives what it takes and what it gives.
    fn draw_among(
        &mut self,
        mut candidates: Vec<Candidate>,
        dice: &mut SplitMix64,
        time: &mut f64,
        until: f64,
    ) -> Result<(Parties, Parties), Halt> {
        let mut rate = 0.0;
        let mut ends = Vec::new();
        for candidate in &candidates {
            rate += candidate.rate;
            ends.push(rate);
        }
        let last = candidates.len().checked_sub(1).ok_or(Halt::Stuck)?;
        for _ in 0..self.chance_stall_limit {
            let place = dice.random::<f64>() * rate;
            let chosen = &mut candidates[ends.partition_point(|&end| end <= place).min(last)];
            *time += wait(dice, rate);
            if *time > until {
                return Err(Halt::Time);
            }
            if !chosen.is_fresh {
                chosen.outcome = self.network.outcome(&mut self.census, &chosen.choice)?;
            }
            chosen.is_fresh = false;
            if let Some(products) = chosen.outcome.products.take() {
                return Ok((chosen.choice.parties.clone(), products));
            }
        }
        Err(self.unlucky())
    }

    fn unlucky(&self) -> Halt {
        Halt::Limit(format!(
            "the limit of {} routes in a row that stall by chance was reached",
            self.chance_stall_limit
        ))
    }

    /// Lets time pass with no event.
    pub fn wait_until(&mut self, time: f64) {
        self.time = time;
        if let Some(counts) = &mut self.counts {
            counts.advance_to(time);
        }
    }

    /// Whether it is certain that no reaction is possible.
    pub fn is_stuck(&mut self) -> Result<bool, Halt> {
        self.enabled(1, CHOICE_LIMIT).map(|reactions| reactions.are_all && reactions.listed.is_empty())
    }

    /// Up to `most` reactions that could happen now, among the first `tries` choices.
    pub fn enabled(&mut self, most: usize, tries: usize) -> Result<Reactions, Halt> {
        let choices = self.choices(tries);
        let mut listed = Vec::new();
        for (choice, rate) in choices.listed {
            if listed.len() == most {
                return Ok(Reactions { listed, are_all: false });
            }
            if let Some(products) = self.network.foresee(&mut self.census, &choice)? {
                listed.push(Enabled { side: self.network.side(&choice), choice, products, rate });
            }
        }
        Ok(Reactions { listed, are_all: choices.are_all })
    }

    /// Makes a reaction that was just listed happen, after the mean wait. One that stalls by chance is tried again.
    pub fn fire(&mut self, choice: &Choice) -> Result<(), Halt> {
        let before = self.moment();
        for _ in 0..self.chance_stall_limit {
            if let Some(products) = self.network.outcome(&mut self.census, choice)?.products {
                return self.happen(before, choice.parties.clone(), products, self.time + 1.0 / self.network.rate());
            }
        }
        Err(self.unlucky())
    }

    fn happen(&mut self, before: Moment, mut taken: Parties, mut given: Parties, time: f64) -> Result<(), Halt> {
        if self.census.total >= self.most_parties && given.len() > taken.len() {
            return Err(Halt::Limit(format!("the soup has grown by the limit of {GROWTH_LIMIT} parties")));
        }
        for parties in [&mut taken, &mut given] {
            parties.retain(|id| !self.census[*id].held);
        }
        self.wait_until(time);
        self.exchange(&taken, &given);
        self.events += 1;
        // An event that is done again may find an outcome remembered, and so run fewer routes than it did.
        if let Some(routes_run) = self.undone_routes.pop() {
            self.network.routes_run = self.network.routes_run.max(routes_run);
        }
        while self.history.len() >= self.events_remembered() {
            self.history.pop_front();
        }
        self.history.push_back(Event { before, taken, given });
        if self.census.is_cluttered() {
            self.sweep();
        }
        Ok(())
    }

    /// How many events can be stepped back: [`HISTORY`], unless a rule has very many parties.
    pub fn events_remembered(&self) -> usize {
        self.network.affordable(HISTORY)
    }

    fn sweep(&mut self) {
        let remembered = self.history.iter().flat_map(|event| event.taken.iter().chain(&event.given)).copied();
        let freed = self.census.unneeded(remembered, self.time);
        if let Some(counts) = &mut self.counts {
            counts.keep_swept(&self.census, &freed);
        }
        self.census.free(&freed);
        self.network.forget(&freed);
    }

    fn exchange(&mut self, taken: &[SpeciesId], given: &[SpeciesId]) {
        for (id, by) in changes(taken, given) {
            self.census.change(id, by, self.time);
            self.network.update(&self.census, id);
            if let Some(counts) = &mut self.counts {
                counts.change(id, by);
            }
        }
    }

    /// Undoes the latest event, and says whether one was remembered.
    pub fn step_back(&mut self) -> bool {
        let Some(Event { before, taken, given }) = self.history.pop_back() else { return false };
        self.exchange(&given, &taken);
        self.undone_routes.push(self.network.routes_run);
        self.network.routes_run = before.routes_run;
        self.time = before.time;
        self.events -= 1;
        self.rewind_counts();
        true
    }

    /// Forgets the samples that now lie ahead. If few are left, takes them afresh from the remembered events.
    fn rewind_counts(&mut self) {
        let Some(counts) = &mut self.counts else { return };
        counts.rewind_to(self.time);
        if !counts.is_sparse_at(self.time) || self.history.len() as u64 != self.events {
            return;
        }
        counts.restart();
        let times = self.history.iter().skip(1).map(|next| next.before.time).chain([self.time]);
        for (event, time) in self.history.iter().zip(times) {
            counts.advance_to(time);
            for (id, by) in changes(&event.taken, &event.given) {
                counts.change(id, by);
            }
        }
    }

    /// The sides that matched a party, but whose routes a soup cannot run.
    pub fn unusable(&self) -> &[SideId] {
        &self.network.unusable
    }
}

/// What an event does to the counts. Gains come first, so that no count passes below 0.
fn changes(taken: &[SpeciesId], given: &[SpeciesId]) -> impl Iterator<Item = (SpeciesId, i64)> {
    given.iter().map(|&id| (id, 1)).chain(taken.iter().map(|&id| (id, -1)))
}
