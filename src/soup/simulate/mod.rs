//! Many terms at once, reacting at random by Gillespie's method.

pub mod census;
pub mod curves;
pub mod ensemble;
pub mod experiment;
pub mod grid;
mod history;
pub mod ledger;
mod lineage;
mod listing;
pub mod results;
pub mod settling;
mod stalls;
mod undo;

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::network::species::SpeciesId;
use super::network::{Choice, Given, Network, Parties, Undoing};
use crate::alethe::machine::{Executable, RunOptions};
use crate::alethe::program::observable::Observable;
use crate::alethe::program::recipe::Portion;
use crate::alethe::program::{Program, SideId};
use census::Census;
use curves::{Curves, Extent};
use history::CountHistory;
use ledger::Ledger;
pub use listing::{Enabled, Products, Reactions};
use results::Departed;
use undo::{Journal, Moment, PastEvent};

/// How many events can be stepped back. Each takes 80 bytes.
pub const EVENTS_REMEMBERED: usize = 250_000;

/// How many more parties than it began with a soup may hold.
const GROWTH_LIMIT: u64 = 10_000_000;

/// After this many draws in a row come to nothing, every choice is tried, to see whether any can succeed.
const PATIENCE: u32 = 2000;

/// The most choices that are tried then.
const CHOICE_LIMIT: usize = 200_000;

/// Rate constants can make nearly every draw come to nothing for long. So where there are any, the choices are tried
/// after this many draws already, if there are no more choices than that.
const SHORT_PATIENCE: u32 = 32;

/// The most draws in a row that may come to nothing.
const STALL_LIMIT: u32 = 2_000_000;

/// A multiset of parties, and the events that led to it.
pub struct Soup {
    /// Its species and their counts.
    pub census: Census,
    network: Network,
    /// The events so far.
    pub events: u64,
    /// The time so far, in units of the mean wait of a reaction whose rate is 1.
    pub time: f64,
    /// The most times in a row that routes may stall by chance.
    pub chance_stall_limit: u32,
    /// Each rule's firings, and the entropy made.
    pub ledger: Ledger,
    history: Option<CountHistory>,
    journal: Option<Journal>,
    departed: Departed,
    seed: u64,
    most_parties: u64,
    has_rates: bool,
}

/// An event that has been drawn, and is yet to happen.
struct Event {
    time: f64,
    choice: Choice,
    given: Given,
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

impl Soup {
    /// A soup at time 0. A reaction's route may take up to `route_steps` steps.
    pub fn new(
        code: Arc<Executable>,
        recipe: &[Portion],
        run_options: RunOptions,
        route_steps: u64,
    ) -> Result<Soup, String> {
        let mut census = Census::default();
        let ledger = Ledger::new(&code.program);
        let has_rates = code.program.kinetics.has_rates();
        let mut network = Network::new(code, run_options, route_steps);
        for portion in recipe {
            let id = network.intern(&mut census, portion.party.term())?;
            census.pour(id, portion);
            network.update(&census, &[id]);
        }
        Ok(Soup {
            most_parties: census.total() + GROWTH_LIMIT,
            census,
            network,
            events: 0,
            time: 0.0,
            chance_stall_limit: STALL_LIMIT,
            ledger,
            history: None,
            journal: None,
            departed: Departed::default(),
            has_rates,
            seed: run_options.seed,
        })
    }

    /// Has a new soup sample its counts as it runs. If the time at which it will end is known, the samples divide that.
    pub fn sampled(mut self, horizon: Option<f64>) -> Soup {
        self.history = Some(CountHistory::new(&self.census, horizon.unwrap_or(1.0)));
        self
    }

    /// The observables over time, or else the counts of the species, if the soup is [sampled](Soup::sampled).
    pub fn curves(&self, extent: Extent) -> Option<Curves> {
        Some(self.history.as_ref()?.curves(&self.census, self.time, extent))
    }

    /// Keeps some observables up to date, in place of any others. The samples so far show them too.
    pub fn observe(&mut self, observables: &[Observable]) {
        self.census.observe(observables, self.time);
    }

    /// The program whose rules it follows.
    pub fn program(&self) -> &Program {
        &self.network.code().program
    }

    /// Each event has a generator of its own, so one that is undone happens again just as it did.
    fn dice(&self) -> SplitMix64 {
        SplitMix64::seed_from_u64(crate::alethe::machine::mixed(self.seed, self.events))
    }

    /// Lets one event happen, unless it would come after `until`.
    pub fn step(&mut self, until: f64) -> Result<(), Halt> {
        let before = self.moment();
        let event = self.draw(until)?;
        self.happen(before, event)
    }

    fn draw(&mut self, until: f64) -> Result<Event, Halt> {
        let mut dice = self.dice();
        let mut clock = Clock { time: self.time, until };
        // Parties are drawn independently, which may pick one twice, or a reaction that stalls. Such a draw only lets
        // time pass, and that thins the process to exactly the right rates.
        for attempt in 1..=STALL_LIMIT {
            if self.network.rate() <= 0.0 {
                return Err(Halt::Stuck);
            }
            clock.wait(&mut dice, self.network.rate())?;
            if let Some(choice) = self.network.draw(&self.census, &mut dice)
                && let Some(given) = self.network.outcome(&mut self.census, &choice)?.given
            {
                return Ok(Event { time: clock.time, choice, given });
            }
            if (attempt == PATIENCE || (attempt == SHORT_PATIENCE && self.has_rates && self.has_few_choices()))
                && let Some(candidates) = self.candidates()?
            {
                return self.draw_among(candidates, &mut dice, clock);
            }
        }
        Err(Halt::Limit(format!(
            "the limit of {STALL_LIMIT} stalled reactions in a row was reached, and there are more choices of parties \
             than the {} that can be tried in turn",
            self.network.affordable(CHOICE_LIMIT)
        )))
    }

    /// Lets time pass with no event.
    #[inline]
    fn wait_until(&mut self, time: f64) {
        self.time = time;
        if let Some(history) = &mut self.history {
            history.advance_to(time);
        }
    }

    #[inline]
    fn happen(&mut self, before: Moment, event: Event) -> Result<(), Halt> {
        let Event { time, choice, given } = event;
        if self.census.total() >= self.most_parties && given.parties.len() > choice.parties.len() {
            return Err(Halt::Limit(format!("the soup has grown by the limit of {GROWTH_LIMIT} parties")));
        }
        self.wait_until(time);
        self.events += 1;
        let ways_there = self.census.ways(&choice.parties);
        // Gains come first, so that no count passes below 0.
        self.change_unheld(&given.parties, 1);
        self.change_unheld(&choice.parties, -1);
        self.network.update(&self.census, &given.parties);
        self.network.update(&self.census, &choice.parties);
        let ways_back = self.census.ways(&given.parties);

        let side = self.network.side(&choice);
        let rate_ratio = self.network.constant_ratio(&choice) * ways_there.product / ways_back.product;
        self.ledger.count(side);
        self.ledger.nats += rate_ratio.ln() + (ways_there.logarithm - ways_back.logarithm);
        if let Undoing::Untried { surprise } = given.undoing {
            self.account_for_chance(&choice, &given.parties, surprise);
        }
        if self.journal.is_some() {
            let taken = self.unheld(choice.parties);
            self.remember(PastEvent { before, side, taken, given: self.unheld(given.parties) });
        }
        if self.census.is_cluttered() {
            self.sweep();
        }
        Ok(())
    }

    /// A route that chooses has only a share of its reaction's rate for each outcome. So has the route back.
    fn account_for_chance(&mut self, choice: &Choice, given: &Parties, surprise: f64) {
        let mut surprise_back = 0.0;
        if self.ledger.nats.is_finite() {
            surprise_back = self.network.surprise_of_undoing(&self.census, choice, given);
            self.ledger.nats += surprise_back - surprise;
        }
        if surprise > 0.0 || surprise_back.is_normal() {
            self.ledger.unbalanced.insert(self.network.side(choice).rule());
        }
    }

    fn unheld(&self, mut parties: Parties) -> Parties {
        parties.retain(|id| !self.census.stock(*id).held);
        parties
    }

    #[inline]
    fn change_unheld(&mut self, parties: &[SpeciesId], by: i64) {
        for &id in parties {
            if !self.census.stock(id).held {
                self.change(id, by);
            }
        }
    }

    /// The network is yet to hear of it.
    #[inline(always)]
    fn change(&mut self, id: SpeciesId, by: i64) {
        self.census.change(id, by, self.time, self.events);
        if let Some(history) = &mut self.history {
            history.change(id, by);
        }
    }

    /// Frees the places of species that are long gone. Those that stepping back may need are kept, even in a soup that
    /// cannot step back, since the places decide the run that a seed gives.
    fn sweep(&mut self) {
        let forgotten = self.events.saturating_sub(self.events_remembered() as u64);
        let freed = self.census.unneeded(forgotten, self.time);
        if let Some(history) = &mut self.history {
            history.keep_swept(&self.census, &freed);
        }
        self.departed.keep(&self.census, &freed, self.time);
        self.census.free(&freed);
        self.network.forget(&freed);
    }

    /// The sides that matched a party, but whose routes a soup cannot run.
    pub fn unusable(&self) -> &[SideId] {
        self.network.unusable()
    }
}

/// The time while an event is being drawn.
struct Clock {
    time: f64,
    until: f64,
}

impl Clock {
    /// Lets the wait for one draw pass, where draws come at some rate.
    #[inline]
    fn wait(&mut self, dice: &mut SplitMix64, rate: f64) -> Result<(), Halt> {
        self.time += -(1.0 - dice.random::<f64>()).ln() / rate;
        if self.time > self.until { Err(Halt::Time) } else { Ok(()) }
    }
}
