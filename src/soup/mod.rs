//! Many terms at once, reacting at random by Gillespie's method.

mod history;
mod listing;
pub mod molecule;
mod network;
pub mod species;
mod stalls;
mod undo;

use std::collections::VecDeque;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::machine::{Code, Surroundings};
use crate::program::SideId;
use crate::program::recipe::Portion;
use history::CountHistory;
pub use history::Counts;
pub use listing::{Enabled, Products, Reactions};
use network::Network;
pub use network::{Choice, Parties};
use species::{Census, SpeciesId};
use undo::{Moment, PastEvent};

/// How many events can be stepped back. Each takes 72 bytes.
pub const EVENTS_REMEMBERED: usize = 250_000;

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
    history: Option<CountHistory>,
    seed: u64,
    most_parties: u64,
    past: VecDeque<PastEvent>,
    /// For each event that has been undone, the latest first: the routes that had been run by its end.
    undone_routes: Vec<u64>,
}

/// An event that has been drawn, and is yet to happen.
struct Event {
    time: f64,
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
            history: None,
            seed: surroundings.seed,
            past: VecDeque::new(),
            undone_routes: Vec::new(),
        })
    }

    /// Has a new soup sample its counts as it runs. If the time at which it will end is known, the samples divide that.
    pub fn sampled(mut self, horizon: Option<f64>) -> Soup {
        self.history = Some(CountHistory::new(&self.census, horizon.unwrap_or(1.0)));
        self
    }

    /// The counts of every species over time, if the soup is [sampled](Soup::sampled).
    pub fn all_counts(&self) -> Option<Counts> {
        Some(self.history.as_ref()?.all(&self.census, self.time))
    }

    /// Those of up to some number of species that vary most.
    pub fn most_varied_counts(&self, most: usize) -> Option<Counts> {
        Some(self.history.as_ref()?.most_varied(&self.census, self.time, most))
    }

    /// Each event has a generator of its own, so one that is undone happens again just as it did.
    fn dice(&self) -> SplitMix64 {
        SplitMix64::seed_from_u64(crate::machine::mixed(self.seed, self.events))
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
                && let Some(given) = self.network.outcome(&mut self.census, &choice)?.products
            {
                return Ok(Event { time: clock.time, taken: choice.parties, given });
            }
            if attempt == PATIENCE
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
    pub fn wait_until(&mut self, time: f64) {
        self.time = time;
        if let Some(history) = &mut self.history {
            history.advance_to(time);
        }
    }

    fn happen(&mut self, before: Moment, event: Event) -> Result<(), Halt> {
        let Event { time, mut taken, mut given } = event;
        if self.census.total >= self.most_parties && given.len() > taken.len() {
            return Err(Halt::Limit(format!("the soup has grown by the limit of {GROWTH_LIMIT} parties")));
        }
        for parties in [&mut taken, &mut given] {
            parties.retain(|id| !self.census[*id].held);
        }
        self.wait_until(time);
        self.exchange(&taken, &given);
        self.events += 1;
        self.remember(PastEvent { before, taken, given });
        if self.census.is_cluttered() {
            self.sweep();
        }
        Ok(())
    }

    fn sweep(&mut self) {
        let remembered = self.past.iter().flat_map(|event| event.taken.iter().chain(&event.given)).copied();
        let freed = self.census.unneeded(remembered, self.time);
        if let Some(history) = &mut self.history {
            history.keep_swept(&self.census, &freed);
        }
        self.census.free(&freed);
        self.network.forget(&freed);
    }

    fn exchange(&mut self, taken: &[SpeciesId], given: &[SpeciesId]) {
        for CountChange { id, by } in changes(taken, given) {
            self.census.change(id, by, self.time);
            self.network.update(&self.census, id);
            if let Some(history) = &mut self.history {
                history.change(id, by);
            }
        }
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

struct CountChange {
    id: SpeciesId,
    by: i64,
}

/// What an event does to the counts. Gains come first, so that no count passes below 0.
fn changes(taken: &[SpeciesId], given: &[SpeciesId]) -> impl Iterator<Item = CountChange> {
    let gains = given.iter().map(|&id| CountChange { id, by: 1 });
    let losses = taken.iter().map(|&id| CountChange { id, by: -1 });
    gains.chain(losses)
}
