//! Samples at times that are fixed beforehand, so that those of different runs can be averaged.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Soup;
use super::curves::{Curve, Curves, Extent, Subjects, greatest, variance};
use super::results::Spread;
use crate::soup::network::species::Species;

/// The most times in a grid.
pub const TIME_LIMIT: usize = 100_000;

/// The most samples, of all the series together. Each takes 24 bytes.
pub const SAMPLE_LIMIT: usize = 5_000_000;

/// The times 0, DT, 2 DT and so on.
#[derive(Clone, Debug)]
pub struct TimeGrid(Arc<[f64]>);

/// The observables, or the species if there are none, at each time of a grid.
#[derive(Clone, Debug)]
pub struct Samples {
    grid: TimeGrid,
    /// How many of the grid's times have come.
    taken: usize,
    series: IndexMap<Subject, Vec<Spread>, FxBuildHasher>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Subject {
    Observable(String),
    Species(Species),
}

impl TimeGrid {
    /// The times up to an end, unless they are more than [`TIME_LIMIT`].
    pub fn new(step: f64, end: f64) -> Option<TimeGrid> {
        // 0.3 is three steps of 0.1, although the quotient of the floats is less.
        let steps = (end / step * (1.0 + 1e-12)).floor();
        if !(0.0..TIME_LIMIT as f64).contains(&steps) {
            return None;
        }
        let time = |steps: usize| format!("{:.14e}", steps as f64 * step).parse().map_or(end, |time| end.min(time));
        Some(TimeGrid((0..=steps as usize).map(time).collect()))
    }

    /// The times that divide the time up to an end into some number of intervals.
    pub fn dividing(end: f64, intervals: usize) -> TimeGrid {
        TimeGrid::new(end / intervals as f64, end).unwrap_or_else(|| TimeGrid(Arc::new([0.0])))
    }
}

impl Samples {
    pub(super) fn new(grid: TimeGrid) -> Samples {
        Samples { grid, taken: 0, series: IndexMap::default() }
    }

    /// The time of the next sample.
    pub(super) fn due(&self) -> f64 {
        self.grid.0.get(self.taken).copied().unwrap_or(f64::INFINITY)
    }

    /// How many samples it holds.
    pub(super) fn size(&self) -> usize {
        self.series.len() * self.grid.0.len()
    }

    /// Takes the samples that fall before a time, up to which the counts stay as they are.
    pub(super) fn take_before(&mut self, time: f64, soup: &Soup) -> Result<(), String> {
        let census = &soup.census;
        let due = self.taken..self.taken + self.grid.0[self.taken..].partition_point(|&due| due < time);
        if due.is_empty() {
            return Ok(());
        }
        for (place, observable) in census.observables().iter().enumerate() {
            if place == self.series.len() {
                self.open(Subject::Observable(observable.name.clone()))?;
            }
            self.series[place][due.clone()].fill(Spread::of(census.observed(place) as f64));
        }
        if census.observables().is_empty() {
            // Those that the soup is written with have a series even if they are 0 in every sample.
            for id in
                census.ids().filter(|&id| census.stock(id).count > 0 || (due.start == 0 && census.has_occurred(id)))
            {
                let place = self.open(Subject::Species(soup.species()[id].clone()))?;
                self.series[place][due.clone()].fill(Spread::of(census.stock(id).count as f64));
            }
        }
        self.taken = due.end;
        Ok(())
    }

    /// The place of a subject's series, which is begun if it is new.
    fn open(&mut self, subject: Subject) -> Result<usize, String> {
        if let Some(place) = self.series.get_index_of(&subject) {
            return Ok(place);
        }
        self.check_room_for(1)?;
        Ok(self.series.insert_full(subject, vec![Spread::default(); self.grid.0.len()]).0)
    }

    fn check_room_for(&self, more: usize) -> Result<(), String> {
        let series = self.series.len() + more;
        let times = self.grid.0.len();
        if series * times <= SAMPLE_LIMIT {
            return Ok(());
        }
        Err(format!(
            "{series} series at {times} times pass the limit of {SAMPLE_LIMIT} samples: sample less often, or name a \
             few observables"
        ))
    }

    /// Fails if the samples of another run would pass the limit.
    pub(super) fn check_merge(&self, other: &Samples) -> Result<(), String> {
        self.check_room_for(other.series.keys().filter(|subject| !self.series.contains_key(*subject)).count())
    }

    /// Adds the samples of another run, which reached the end of the same grid.
    pub(super) fn merge(&mut self, other: Samples) {
        self.taken = other.taken;
        for (subject, theirs) in other.series {
            let ours = self.series.entry(subject).or_insert_with(|| vec![Spread::default(); theirs.len()]);
            for (ours, theirs) in ours.iter_mut().zip(theirs) {
                ours.merge(theirs);
            }
        }
    }

    /// The means and standard deviations over some number of runs. A species is 0 in a run that never met it.
    pub(super) fn curves(&self, runs: u64, extent: Extent) -> Curves {
        let means = |place: usize| self.series[place][..self.taken].iter().map(move |sample| sample.mean(runs));
        let places = match extent {
            Extent::All => (0..self.series.len()).collect(),
            Extent::MostVaried(most) => {
                greatest(&(0..self.series.len()).map(|place| variance(means(place))).collect::<Vec<_>>(), most)
            }
        };
        let curve = |place: usize| {
            let (subject, samples) = self.series.get_index(place)?;
            let deviations = samples[..self.taken].iter().filter_map(|sample| sample.deviation(runs)).collect();
            Some(Curve { name: subject.name(extent), values: means(place).collect(), deviations })
        };
        let curves: Vec<Curve> = places.into_iter().filter_map(curve).collect();
        let subjects = match self.series.keys().next() {
            Some(Subject::Observable(_)) => Subjects::Observables,
            _ => Subjects::Species,
        };
        let left_out = self.series.len() - curves.len();
        Curves { runs, left_out, ..Curves::new(subjects, self.grid.0[..self.taken].to_vec(), curves) }
    }
}

impl Subject {
    fn name(&self, extent: Extent) -> String {
        match (self, extent) {
            (Subject::Observable(name), _) => name.clone(),
            (Subject::Species(species), Extent::All) => species.name(),
            (Subject::Species(species), Extent::MostVaried(_)) => species.brief(),
        }
    }
}
