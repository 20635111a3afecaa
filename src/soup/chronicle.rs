//! A soup's counts over time, in bounded memory.

use super::species::{Census, FOLLOWED};
use crate::program::{Term, print};

/// The most samples. When they fill, every other one is dropped.
const SAMPLES: usize = 1024;

/// The counts after every so many events.
#[derive(Debug)]
pub struct Chronicle {
    samples: Vec<Sample>,
    /// The events between samples.
    stride: u64,
}

#[derive(Clone, Copy, Debug)]
struct Sample {
    time: f64,
    species: [u64; FOLLOWED],
    kinds: [u64; FOLLOWED],
}

impl Sample {
    fn of(time: f64, census: &Census) -> Sample {
        let species = std::array::from_fn(|index| census.all().get(index).map_or(0, |species| species.count));
        Sample {
            time,
            species,
            kinds: std::array::from_fn(|index| census.kinds.get(index).map_or(0, |(_, count)| *count)),
        }
    }
}

impl Chronicle {
    /// The counts at time 0.
    pub fn new(census: &Census) -> Chronicle {
        Chronicle { samples: vec![Sample::of(0.0, census)], stride: 1 }
    }

    /// Takes a sample after an event, if one is due.
    #[inline]
    pub fn record(&mut self, events: u64, time: f64, census: &Census) {
        if events & (self.stride - 1) == 0 {
            self.samples.push(Sample::of(time, census));
            if self.samples.len() > SAMPLES {
                (self.samples, self.stride) = (self.samples.iter().copied().step_by(2).collect(), 2 * self.stride);
            }
        }
    }

    /// Forgets the samples after an event.
    pub fn rewind(&mut self, events: u64) {
        self.samples.truncate((events / self.stride) as usize + 1);
    }

    /// Each curve's name, and its count at each time up to now. With many species, terms of one name count together,
    /// unless those counts never change.
    pub fn curves(&self, time: f64, census: &Census) -> Vec<(String, Vec<(f64, f64)>)> {
        let now = Sample::of(time, census);
        let samples =
            || self.samples.iter().chain((self.samples.last().is_none_or(|last| last.time < time)).then_some(&now));
        let curve = |count: &dyn Fn(&Sample) -> u64| {
            samples().map(|sample| (sample.time, count(sample) as f64)).collect::<Vec<_>>()
        };
        let kinds_change = samples().any(|sample| sample.kinds != now.kinds);
        let by_species = census.all().len() <= FOLLOWED || !kinds_change;
        let species = census
            .all()
            .iter()
            .take(FOLLOWED)
            .enumerate()
            .map(|(index, species)| (species.brief(), curve(&|sample| sample.species[index])));
        let kinds = census
            .kinds
            .iter()
            .enumerate()
            .map(|(index, (name, _))| (print::item(Term::leaf(*name)), curve(&|sample| sample.kinds[index])));
        let mut curves: Vec<_> = if by_species { species.collect() } else { kinds.collect() };
        curves.retain(|(_, points)| points.iter().any(|&(_, count)| count > 0.0));
        curves
    }
}
