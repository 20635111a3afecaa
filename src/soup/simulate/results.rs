//! What is measured of one run, or of many together.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Soup;
use super::census::NOTABLE;
use super::curves::{Curves, Extent};
use super::experiment::{Experiment, SoupEnding, SpeciesListing};
use super::grid::Samples;
use super::ledger::Ledger;
use crate::alethe::program::{RuleId, SideId};
use crate::soup::network::species::{Species, TOTAL_LIMIT};

/// The results of some runs of one experiment.
#[derive(Clone, Debug)]
pub struct Results {
    pub runs: u64,
    pub stuck_runs: u64,
    /// How they ended. Several are stuck only if all are.
    pub ending: SoupEnding,
    pub events: u64,
    /// The time at which each ended.
    pub time: f64,
    /// The firings and entropy of them all.
    pub ledger: Ledger,
    /// The rules that matched a party, but whose routes a soup cannot run.
    pub unusable: BTreeSet<RuleId>,
    /// Each observable, in the experiment's order.
    pub observables: Vec<Amount>,
    /// How many species were asked for that there was no room to keep.
    pub unlisted: u64,
    species: IndexMap<Species, Amount, FxBuildHasher>,
    /// The parts of those species.
    parts: usize,
    samples: Option<Samples>,
}

/// How much there was of a species or an observable.
#[derive(Clone, Copy, Debug, Default)]
pub struct Amount {
    /// The sum of the counts at the end, exactly.
    pub total: u128,
    /// The counts at the end.
    pub counts: Spread,
    /// The sum of each run's mean over time.
    means: f64,
    pub held: bool,
}

/// Some runs' values of one thing, from which their mean and standard deviation follow. Any other run had 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spread {
    runs: f64,
    sum: f64,
    /// The sum of the squares of their distances from their own mean, which loses no digits where that is large.
    squares: f64,
}

impl Results {
    /// Those of no runs.
    pub(super) fn none(experiment: &Experiment) -> Results {
        Results {
            runs: 0,
            stuck_runs: 0,
            ending: SoupEnding::Done,
            events: 0,
            time: 0.0,
            ledger: Ledger::new(&experiment.code.program),
            unusable: BTreeSet::new(),
            observables: vec![Amount::default(); experiment.observables.len()],
            unlisted: 0,
            species: IndexMap::default(),
            parts: 0,
            samples: experiment.grid.clone().map(Samples::new),
        }
    }

    pub(super) fn of(soup: &Soup, ending: SoupEnding, samples: Option<Samples>) -> Results {
        let census = &soup.census;
        let mut species = IndexMap::<_, _, FxBuildHasher>::default();
        for id in census.ids().filter(|&id| census.has_occurred(id)) {
            let amount = Amount::new(census.stock(id).count.into(), census.mean(id, soup.time));
            species.insert(soup.species()[id].clone(), Amount { held: census.stock(id).held, ..amount });
        }
        let duration = (soup.time - soup.evicted.since).max(f64::MIN_POSITIVE);
        for (gone, integral) in &soup.evicted.integrals {
            species.entry(gone.clone()).or_insert(Amount::new(0, 0.0)).means += integral / duration;
        }
        let observed = |place| Amount::new(census.observed(place), census.observed_mean(place, soup.time));
        Results {
            runs: 1,
            stuck_runs: u64::from(ending == SoupEnding::Stuck),
            ending,
            events: soup.events,
            time: soup.time,
            ledger: soup.ledger.clone(),
            unusable: soup.unusable().iter().copied().map(SideId::rule).collect(),
            observables: (0..census.observables().len()).map(observed).collect(),
            unlisted: soup.evicted.unlisted,
            parts: species.keys().map(Species::size).sum(),
            species,
            samples,
        }
    }

    /// Adds a run that reached the same time, unless there is no room for it.
    pub(super) fn merge(&mut self, run: Results) -> Result<(), String> {
        let new = run.species.keys().filter(|species| !self.species.contains_key(*species));
        let parts = self.parts + new.map(Species::size).sum::<usize>();
        if parts > TOTAL_LIMIT {
            return Err(format!("the species of all the runs pass the memory limit of {TOTAL_LIMIT} parts"));
        }
        if let Some(ours) = &mut self.samples
            && let Some(theirs) = run.samples
        {
            ours.check_merge(&theirs)?;
            ours.merge(theirs);
        }
        self.parts = parts;
        self.runs += run.runs;
        self.stuck_runs += run.stuck_runs;
        self.ending = if self.stuck_runs == self.runs { SoupEnding::Stuck } else { SoupEnding::Done };
        self.events += run.events;
        self.time = run.time;
        self.ledger.merge(run.ledger);
        self.unusable.extend(run.unusable);
        self.unlisted += run.unlisted;
        for (ours, theirs) in self.observables.iter_mut().zip(run.observables) {
            ours.merge(theirs);
        }
        for (species, amount) in run.species {
            self.species.entry(species).or_default().merge(amount);
        }
        Ok(())
    }

    /// About how much memory it takes, in words.
    pub(super) fn size(&self) -> usize {
        self.parts + self.ledger.size() + 3 * self.samples.as_ref().map_or(0, Samples::size)
    }

    /// The species, in order of first appearance.
    pub fn species(&self, listing: SpeciesListing) -> impl Iterator<Item = (&Species, &Amount)> {
        let is_notable = |amount: &Amount| amount.total > 0 || amount.held || amount.mean(self.runs) >= NOTABLE;
        self.species.iter().filter(move |(_, amount)| listing == SpeciesListing::All || is_notable(amount))
    }

    /// The samples on the experiment's grid, if it has one.
    pub fn curves(&self, extent: Extent) -> Option<Curves> {
        Some(self.samples.as_ref()?.curves(self.runs, extent))
    }
}

impl Amount {
    fn new(count: u128, mean: f64) -> Amount {
        Amount { total: count, counts: Spread::of(count as f64), means: mean, held: false }
    }

    fn merge(&mut self, other: Amount) {
        self.total = self.total.saturating_add(other.total);
        self.counts.merge(other.counts);
        self.means += other.means;
        self.held |= other.held;
    }

    /// Its mean over time, averaged over some number of runs.
    pub fn mean(&self, runs: u64) -> f64 {
        self.means / runs as f64
    }
}

impl Spread {
    /// The value of one run.
    pub(super) fn of(value: f64) -> Spread {
        Spread { runs: 1.0, sum: value, squares: 0.0 }
    }

    /// Adds other runs, by the pairwise rule for sums of squares.
    pub(super) fn merge(&mut self, other: Spread) {
        if self.runs > 0.0 && other.runs > 0.0 {
            let gap = self.sum / self.runs - other.sum / other.runs;
            self.squares += gap * gap * self.runs * other.runs / (self.runs + other.runs);
        }
        self.runs += other.runs;
        self.sum += other.sum;
        self.squares += other.squares;
    }

    /// The mean over some number of runs.
    pub fn mean(&self, runs: u64) -> f64 {
        self.sum / runs as f64
    }

    /// The standard deviation among some number of runs, if that is more than one. It divides by one less.
    pub fn deviation(&self, runs: u64) -> Option<f64> {
        if runs < 2 {
            return None;
        }
        let mut all = *self;
        all.merge(Spread { runs: runs as f64 - self.runs, ..Spread::default() });
        Some((all.squares / (all.runs - 1.0)).sqrt())
    }
}
