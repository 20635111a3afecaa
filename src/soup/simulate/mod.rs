//! Stochastic simulation of a network, by Gillespie's method.
//!
//! A [`Soup`] is one run: its [`census`] has the counts, and its [`sampler`] draws each event. An [`experiment`] measures
//! a run, and an [`ensemble`] many.

pub mod census;
pub mod curves;
pub mod ensemble;
mod eviction;
pub mod experiment;
pub mod grid;
mod history;
pub mod ledger;
mod lineage;
mod listing;
pub mod results;
mod sampler;
pub mod settling;
mod sum_tree;
mod undo;

use std::sync::Arc;

use super::network::species::{SpeciesId, SpeciesTable};
use super::network::{Network, Parties, Products, ReactionChoice, Undoing};
use crate::alethe::machine::{Executable, RunOptions};
use crate::alethe::program::observable::Observable;
use crate::alethe::program::recipe::Portion;
use crate::alethe::program::{Program, SideId};
use census::Census;
use curves::{Curves, Extent};
use eviction::EvictedSpecies;
use history::CountHistory;
use ledger::Ledger;
use sampler::Propensities;
use undo::{Journal, Moment, PastEvent};

/// How many events can be stepped back. Each takes 80 bytes.
pub const EVENTS_REMEMBERED: usize = 250_000;

/// How many more parties than it began with a soup may hold.
const GROWTH_LIMIT: u64 = 10_000_000;

/// The most choices that are tried, to see whether any can succeed.
const CHOICE_LIMIT: usize = 200_000;

/// The most draws in a row that may come to nothing.
const STALL_LIMIT: u32 = 2_000_000;

/// A multiset of parties, and the events that led to it.
pub struct Soup {
    pub census: Census,
    network: Network,
    propensities: Propensities,
    pub events: u64,
    /// The time so far, in units of the mean wait of a reaction whose rate is 1.
    pub time: f64,
    /// The most times in a row that routes may stall by chance.
    pub chance_stall_limit: u32,
    /// Each rule's firings, and the entropy made.
    pub ledger: Ledger,
    history: Option<CountHistory>,
    journal: Option<Journal>,
    evicted: EvictedSpecies,
    /// The parts of the species that the last sweep left.
    size_after_sweep: usize,
    seed: u64,
    /// How many routes have been run, in a program with deliberate choices. Each has the next seed.
    routes_run: u64,
    most_parties: u64,
    has_rates: bool,
}

/// An event that has been drawn, and is yet to happen.
struct SoupEvent {
    time: f64,
    choice: ReactionChoice,
    products: Products,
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
        let mut soup = Soup {
            census: Census::default(),
            propensities: Propensities::default(),
            events: 0,
            time: 0.0,
            chance_stall_limit: STALL_LIMIT,
            ledger: Ledger::new(&code.program),
            history: None,
            journal: None,
            evicted: EvictedSpecies::default(),
            size_after_sweep: 0,
            seed: run_options.seed,
            routes_run: 0,
            most_parties: 0,
            has_rates: code.program.kinetics.has_rates(),
            network: Network::new(code, run_options, route_steps),
        };
        soup.meet_newcomers();
        for portion in recipe {
            let id = soup.network.intern(portion.party.term())?;
            soup.meet_newcomers();
            soup.census.pour(id, portion);
            soup.update_propensities(&[id]);
        }
        soup.most_parties = soup.census.total() + GROWTH_LIMIT;
        Ok(soup)
    }

    /// Has a new soup sample its counts as it runs. If the time at which it will end is known, the samples divide that.
    pub fn sampled(mut self, horizon: Option<f64>) -> Soup {
        self.history = Some(CountHistory::new(&self.census, horizon.unwrap_or(1.0)));
        self
    }

    /// The observables over time, or else the counts of the species, if the soup is [sampled](Soup::sampled).
    pub fn curves(&self, extent: Extent) -> Option<Curves> {
        Some(self.history.as_ref()?.curves(self.species(), &self.census, self.time, extent))
    }

    /// Keeps some observables up to date, in place of any others. The samples so far show them too.
    pub fn observe(&mut self, observables: &[Observable]) {
        self.census.observe(self.network.species(), observables, self.time);
    }

    /// The program whose rules it follows.
    pub fn program(&self) -> &Program {
        self.network.program()
    }

    pub fn species(&self) -> &SpeciesTable {
        self.network.species()
    }

    /// Makes room for the counts of the species and channels that the network has added.
    fn meet_newcomers(&mut self) {
        for id in self.network.take_newcomers() {
            self.census.enrol(id, &self.network.species()[id]);
        }
        self.propensities.open_channels(&self.network);
    }

    /// Lets one event happen, unless it would come after `until`.
    pub fn step(&mut self, until: f64) -> Result<(), Halt> {
        let before = self.moment();
        let event = self.draw(until)?;
        self.happen(before, event)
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
    fn happen(&mut self, before: Moment, event: SoupEvent) -> Result<(), Halt> {
        let SoupEvent { time, choice, products } = event;
        if self.census.total() >= self.most_parties && products.parties.len() > choice.parties.len() {
            return Err(Halt::Limit(format!("the soup has grown by the limit of {GROWTH_LIMIT} parties")));
        }
        self.wait_until(time);
        self.events += 1;
        let ways_there = self.census.ways(&choice.parties);
        // Gains come first, so that no count passes below 0.
        self.change_unheld(&products.parties, 1);
        self.change_unheld(&choice.parties, -1);
        self.update_propensities(&products.parties);
        self.update_propensities(&choice.parties);
        let ways_back = self.census.ways(&products.parties);

        let channel = self.network.channel(&choice);
        let side = channel.side;
        let rate_ratio = channel.constant_ratio * ways_there.product / ways_back.product;
        self.ledger.count(side);
        self.ledger.nats += rate_ratio.ln() + (ways_there.logarithm - ways_back.logarithm);
        if let Undoing::Untried { surprise } = products.undoing {
            self.account_for_chance(&choice, &products.parties, surprise);
        }
        if self.journal.is_some() {
            let taken = self.unheld(choice.parties);
            self.remember(PastEvent { before, side, taken, given: self.unheld(products.parties) });
        }
        if self.is_cluttered() {
            self.sweep();
        }
        Ok(())
    }

    /// A route that chooses has only a share of its reaction's rate for each outcome. So has the route back.
    fn account_for_chance(&mut self, choice: &ReactionChoice, products: &Parties, surprise: f64) {
        let mut surprise_back = 0.0;
        if self.ledger.nats.is_finite() {
            surprise_back = self.network.surprise_of_undoing(choice, products);
            self.ledger.nats += surprise_back - surprise;
        }
        if surprise > 0.0 || surprise_back.is_normal() {
            self.ledger.unbalanced.insert(self.network.channel(choice).side.rule());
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

    /// The sampler is yet to hear of it.
    #[inline(always)]
    fn change(&mut self, id: SpeciesId, by: i64) {
        self.census.change(id, by, self.time, self.events);
        if let Some(history) = &mut self.history {
            history.change(id, by);
        }
    }

    /// Tells the sampler the counts of some species, which may have changed.
    #[inline]
    fn update_propensities(&mut self, species: &[SpeciesId]) {
        for &id in species {
            self.propensities.update(&self.network, id, self.census.stock(id).count);
        }
    }

    /// The sides that matched a party, but whose routes a soup cannot run.
    pub fn unusable(&self) -> &[SideId] {
        self.network.unusable()
    }
}
