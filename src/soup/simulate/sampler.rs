//! Drawing the next event: Gillespie's direct method on sum trees of propensities, with thinning.
//!
//! A *draw* picks a channel and then each of its parties from a tree, so its cost grows with the logarithm of the number
//! of species. Parties are picked independently, which may pick one twice, and the route may stall. Such a draw only
//! lets time pass, and that thins the process to exactly the network's rates.
//!
//! Where nearly every draw comes to nothing, the same loop goes on with a [`Shortlist`] of the choices that may succeed.
//! If there are none, the soup is stuck.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::sum_tree::SumTree;
use super::{CHOICE_LIMIT, Halt, STALL_LIMIT, Soup, SoupEvent};
use crate::alethe::machine::mixed;
use crate::soup::network::species::SpeciesId;
use crate::soup::network::transitions::{Occupant, Population, RatedChoice};
use crate::soup::network::{Network, Parties, RATE_LIMIT, ReactionChoice, RouteOutcome, copies};

/// After this many draws in a row come to nothing, every choice is tried, to see whether any can succeed.
const PATIENCE: u32 = 2000;

/// Rate constants can make nearly every draw come to nothing for long. So where there are any, the choices are tried
/// after this many draws already, if there are no more choices than that.
const SHORT_PATIENCE: u32 = 32;

/// A soup's counts, arranged to be drawn from.
#[derive(Default)]
pub(super) struct Propensities {
    /// The rate of draws of each channel.
    rates: SumTree,
    channels: Vec<ChannelCounts>,
}

struct ChannelCounts {
    constant: f64,
    /// For each need, the count of the species at each place.
    needs: Vec<SumTree>,
}

/// The choices that are not certain to stall.
#[derive(Default)]
struct Shortlist {
    entries: Vec<ShortlistEntry>,
    rates: SumTree,
    /// The sum of the rates. They are added one by one, since the rounding is part of the times that a seed gives.
    total: f64,
}

struct ShortlistEntry {
    choice: ReactionChoice,
    /// What came of running its route to put it on the list. That serves for the first time that it is drawn.
    unused: Option<RouteOutcome>,
}

/// The drawing of one event.
struct Sampler {
    generator: SplitMix64,
    time: f64,
    until: f64,
    /// Once there is one, draws are made from it alone.
    shortlist: Option<Shortlist>,
}

/// A draw whose parties are all there.
struct Proposal {
    choice: ReactionChoice,
    /// What its route gives, if that has been run already.
    outcome: Option<RouteOutcome>,
}

impl Propensities {
    /// Takes in the channels that the network has opened since the last call.
    pub fn open_channels(&mut self, network: &Network) {
        for channel in &network.channels()[self.channels.len()..] {
            let counts =
                ChannelCounts { constant: channel.constant, needs: vec![SumTree::default(); channel.needs.len()] };
            self.rates.set(self.channels.len(), counts.rate());
            self.channels.push(counts);
        }
    }

    /// Takes in the count of a species, which may have changed.
    #[inline(always)]
    pub fn update(&mut self, network: &Network, id: SpeciesId, count: u64) {
        let count = count as f64;
        for role in network.roles(id) {
            let channel = &mut self.channels[role.channel as usize];
            let counts = &mut channel.needs[role.need as usize];
            // All of a species' roles have the same count of it.
            if counts.get(role.place as usize) == count {
                break;
            }
            counts.set(role.place as usize, count);
            self.rates.set(role.channel as usize, channel.rate());
        }
    }

    /// The rate of draws, some of which come to nothing.
    #[inline]
    pub fn total(&self) -> f64 {
        self.rates.total()
    }

    /// Draws a channel and its parties, or nothing if one party is drawn twice.
    #[inline]
    fn draw(&self, network: &Network, generator: &mut SplitMix64) -> Option<ReactionChoice> {
        let channel = self.rates.find(generator.random());
        let mut parties = Parties::new();
        for (counts, fits) in self.channels[channel].needs.iter().zip(&network.channels()[channel].needs) {
            let place = counts.find(generator.random());
            let id = fits.at(place);
            let drawn = copies(&parties, id);
            if drawn > 0 && generator.random_range(0..counts.get(place) as u64) < drawn {
                return None;
            }
            parties.push(id);
        }
        Some(ReactionChoice { channel, parties })
    }
}

impl Population for Propensities {
    fn ready_channels(&self) -> impl Iterator<Item = usize> {
        self.rates.positive()
    }

    fn fitting(&self, channel: usize, need: usize) -> impl Iterator<Item = Occupant> {
        let counts = &self.channels[channel].needs[need];
        counts.positive().map(|place| Occupant { place, count: counts.get(place) as u64 })
    }
}

impl ChannelCounts {
    /// The rate at which it is drawn. A side with no parties can always react.
    #[inline]
    fn rate(&self) -> f64 {
        let mut rate = self.constant;
        for counts in &self.needs {
            rate *= counts.total();
            if rate > RATE_LIMIT {
                rate = RATE_LIMIT;
            }
        }
        rate
    }
}

impl Sampler {
    /// Makes one draw, and lets the wait for it pass.
    #[inline]
    fn propose(&mut self, soup: &Soup) -> Result<Option<Proposal>, Halt> {
        let Some(shortlist) = &mut self.shortlist else {
            self.wait(soup.propensities.total())?;
            let choice = soup.propensities.draw(&soup.network, &mut self.generator);
            return Ok(choice.map(|choice| Proposal { choice, outcome: None }));
        };
        let entry = &mut shortlist.entries[shortlist.rates.find(self.generator.random())];
        let proposal = Proposal { choice: entry.choice.clone(), outcome: entry.unused.take() };
        let rate = shortlist.total;
        self.wait(rate)?;
        Ok(Some(proposal))
    }

    #[inline]
    fn wait(&mut self, rate: f64) -> Result<(), Halt> {
        if rate <= 0.0 {
            return Err(Halt::Stuck);
        }
        self.time += -(1.0 - self.generator.random::<f64>()).ln() / rate;
        if self.time > self.until { Err(Halt::Time) } else { Ok(()) }
    }
}

impl Soup {
    /// The next event, unless it would come after `until`.
    pub(super) fn draw(&mut self, until: f64) -> Result<SoupEvent, Halt> {
        // Each event has a generator of its own, so one that is undone happens again just as it did.
        let generator = SplitMix64::seed_from_u64(mixed(self.seed, self.events));
        let mut sampler = Sampler { generator, time: self.time, until, shortlist: None };
        let mut stalls = 0;
        let mut most_stalls = STALL_LIMIT;
        while stalls < most_stalls {
            if let Some(Proposal { choice, outcome }) = sampler.propose(self)? {
                let outcome = match outcome {
                    Some(outcome) => outcome,
                    None => self.outcome(&choice)?,
                };
                if let Some(products) = outcome.products {
                    return Ok(SoupEvent { time: sampler.time, choice, products });
                }
            }
            stalls += 1;
            if sampler.shortlist.is_none()
                && self.has_lost_patience(stalls)
                && let Some(shortlist) = self.shortlist()?
            {
                sampler.shortlist = Some(shortlist);
                stalls = 0;
                most_stalls = self.chance_stall_limit;
            }
        }
        Err(if sampler.shortlist.is_some() { self.unlucky() } else { self.undecided() })
    }

    fn has_lost_patience(&self, stalls: u32) -> bool {
        let has_few_choices = || self.network.choices(&self.propensities, SHORT_PATIENCE as usize).are_all;
        stalls == PATIENCE || (stalls == SHORT_PATIENCE && self.has_rates && has_few_choices())
    }

    /// Every choice that is not certain to stall, unless there are too many choices to try. It is never empty.
    fn shortlist(&mut self) -> Result<Option<Shortlist>, Halt> {
        let choices = self.network.choices(&self.propensities, CHOICE_LIMIT);
        let mut shortlist = Shortlist::default();
        for RatedChoice { choice, rate } in choices.listed {
            let outcome = self.outcome(&choice)?;
            if self.network.may_succeed(&choice, &outcome) {
                shortlist.rates.set(shortlist.entries.len(), rate);
                shortlist.total += rate;
                shortlist.entries.push(ShortlistEntry { choice, unused: Some(outcome) });
            }
        }
        if choices.are_all && shortlist.entries.is_empty() {
            return Err(Halt::Stuck);
        }
        Ok(choices.are_all.then_some(shortlist))
    }

    /// What a choice gives this time. A route that makes a deliberate choice makes it afresh.
    #[inline]
    pub(super) fn outcome(&mut self, choice: &ReactionChoice) -> Result<RouteOutcome, Halt> {
        match self.network.known_outcome(choice) {
            Some(known) => Ok(known),
            None => self.run_route(choice),
        }
    }

    fn run_route(&mut self, choice: &ReactionChoice) -> Result<RouteOutcome, Halt> {
        let outcome = self.network.run_route(choice, self.next_route_seed());
        if self.network.has_deliberate_choices() {
            self.routes_run += 1;
        }
        self.meet_newcomers();
        outcome.map_err(Halt::Limit)
    }

    pub(super) fn next_route_seed(&self) -> u64 {
        self.seed.wrapping_add(self.routes_run).wrapping_add(1)
    }

    pub(super) fn unlucky(&self) -> Halt {
        let limit = self.chance_stall_limit;
        Halt::Limit(format!("the limit of {limit} routes in a row that stall by chance was reached"))
    }

    fn undecided(&self) -> Halt {
        Halt::Limit(format!(
            "the limit of {STALL_LIMIT} stalled reactions in a row was reached, and there are more choices of parties \
             than the {} that can be tried in turn",
            self.network.affordable(CHOICE_LIMIT)
        ))
    }
}
