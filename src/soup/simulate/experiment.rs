//! Running a soup to its end, and measuring it on the way. What is measured has no bearing on the run.

use std::sync::Arc;

use super::grid::{Samples, TimeGrid};
use super::results::Results;
use super::{Halt, Soup};
use crate::alethe::machine::{Executable, RunOptions};
use crate::alethe::program::observable::Observable;
use crate::alethe::program::recipe::Portion;

/// How many events pass between two reports of progress.
const PROGRESS_EVENTS: u64 = 1 << 16;

/// A soup, how long to run it, and what to measure.
#[derive(Clone)]
pub struct Experiment {
    pub code: Arc<Executable>,
    /// The parties that it starts with.
    pub recipe: Vec<Portion>,
    /// The seed of the first run, and what a route may use.
    pub run_options: RunOptions,
    /// The most steps of one route.
    pub route_steps: u64,
    /// The most events.
    pub events: u64,
    /// The time at which it ends.
    pub until: f64,
    /// The time before which nothing counts towards means, firings or entropy.
    pub after: f64,
    pub observables: Vec<Observable>,
    /// The times to sample at.
    pub grid: Option<TimeGrid>,
    pub listing: SpeciesListing,
}

/// Which species are listed at the end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SpeciesListing {
    /// Those that are there, are held, or were there for long.
    #[default]
    Notable,
    /// All that have been there.
    All,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq)]
pub enum SoupEnding {
    /// Its events or its time were up.
    Done,
    /// No reaction was possible.
    Stuck,
    /// A limit was reached, as this says.
    Limit(String),
    /// It was no longer wanted.
    Interrupted,
}

/// Whoever waits for runs.
pub trait Watcher: Sync {
    /// Whether they should go on. It is asked at every event.
    fn is_wanted(&self) -> bool;

    /// Hears that some more has been done, where a whole run counts for 1.
    fn advance(&self, _share: f64) {}
}

impl<F: Fn() -> bool + Sync> Watcher for F {
    fn is_wanted(&self) -> bool {
        self()
    }
}

/// What has to be done at set times between events.
struct Instruments {
    /// The time at which measuring starts, until it has.
    burn_in: Option<f64>,
    samples: Option<Samples>,
}

impl Experiment {
    /// One with the program's own observables, and no end.
    pub fn new(code: Arc<Executable>, recipe: Vec<Portion>, run_options: RunOptions, route_steps: u64) -> Experiment {
        Experiment {
            observables: code.program.kinetics.observables.clone(),
            code,
            recipe,
            run_options,
            route_steps,
            events: u64::MAX,
            until: f64::INFINITY,
            after: 0.0,
            grid: None,
            listing: SpeciesListing::Notable,
        }
    }

    /// The seed of the run with some number, from 0.
    pub fn seed(&self, run: u64) -> u64 {
        self.run_options.seed.wrapping_add(run)
    }

    /// The soup of the run with some number, at time 0.
    pub fn soup(&self, run: u64) -> Result<Soup, String> {
        let run_options = RunOptions { seed: self.seed(run), ..self.run_options };
        let mut soup = Soup::new(self.code.clone(), &self.recipe, run_options, self.route_steps)?;
        soup.observe(&self.observables);
        soup.evicted.listing = self.listing;
        Ok(soup)
    }

    /// Runs one of its soups to the end.
    pub fn run(&self, soup: &mut Soup, watcher: &impl Watcher) -> Results {
        let mut instruments = Instruments {
            burn_in: Some(self.after).filter(|&after| after > 0.0),
            samples: self.grid.clone().map(Samples::new),
        };
        let mut reported = 0.0;
        let mut ending = SoupEnding::Done;
        while soup.events < self.events {
            if let Err(halt) = instruments.step(soup, self.until) {
                ending = self.finish(soup, halt);
                break;
            }
            if !watcher.is_wanted() {
                ending = SoupEnding::Interrupted;
                break;
            }
            if soup.events.is_multiple_of(PROGRESS_EVENTS) {
                let share = (soup.events as f64 / self.events as f64).max(soup.time / self.until);
                watcher.advance(share - reported);
                reported = share;
            }
        }
        watcher.advance(1.0 - reported);
        if let Err(reason) = instruments.close(soup) {
            ending = SoupEnding::Limit(reason);
        }
        Results::of(soup, ending, instruments.samples)
    }

    fn finish(&self, soup: &mut Soup, halt: Halt) -> SoupEnding {
        if let Halt::Limit(reason) = halt {
            return SoupEnding::Limit(reason);
        }
        // Nothing more happens before the time is up, so the means run on to it.
        if self.until.is_finite() {
            soup.wait_until(self.until);
        }
        if halt == Halt::Stuck || soup.is_stuck() { SoupEnding::Stuck } else { SoupEnding::Done }
    }
}

impl Instruments {
    /// Lets one event happen, after all that falls due before it.
    #[inline]
    fn step(&mut self, soup: &mut Soup, until: f64) -> Result<(), Halt> {
        let before = soup.moment();
        let event = soup.draw(until)?;
        if let Some(time) = self.burn_in.take_if(|time| *time <= event.time) {
            start_measuring(soup, time);
        }
        if let Some(samples) = self.samples.as_mut().filter(|samples| samples.due() < event.time) {
            samples.take_before(event.time, soup).map_err(Halt::Limit)?;
        }
        soup.happen(before, event)
    }

    /// Does all that has fallen due by the end of a run. If it ends too soon for measuring, nothing is measured.
    fn close(&mut self, soup: &mut Soup) -> Result<(), String> {
        if let Some(time) = self.burn_in {
            start_measuring(soup, time.min(soup.time));
        }
        match &mut self.samples {
            Some(samples) => samples.take_before(soup.time.next_up(), soup),
            None => Ok(()),
        }
    }
}

fn start_measuring(soup: &mut Soup, time: f64) {
    soup.census.start_means(time);
    soup.evicted.start_means(time);
    soup.ledger.restart();
}
