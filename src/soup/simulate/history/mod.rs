//! A soup's counts at evenly spaced times, in bounded memory.
//!
//! A sample is the state after the last event at or before its time. It is kept as the changes since the sample before,
//! so an event costs the same however many species there are.

mod table;

use rustc_hash::{FxHashMap, FxHashSet};

use super::census::Census;
use crate::soup::network::species::{Species, SpeciesId, SpeciesTable};

/// The most intervals between samples. When time runs past the last, every other sample is dropped.
const INTERVALS: usize = 1000;

/// The most changes that the samples after the first may hold, besides a coming and a going of each species, which
/// fewer samples would hardly spare. Each takes 16 bytes.
const CHANGES_KEPT: usize = 1_000_000;

/// The most parts of the species that are kept only because they are in a sample.
const SWEPT_PARTS_KEPT: usize = 5_000_000;

/// No wait between events is much shorter than this.
const SHORTEST_SPAN: f64 = 1e-295;

/// The counts of every species over time.
#[derive(Debug)]
pub struct CountHistory {
    /// The time at which the run is expected to end.
    horizon: f64,
    /// The time of sample number [`INTERVALS`]: the horizon, doubled or halved some number of times.
    span: f64,
    /// The time of the latest event since the samples were begun.
    furthest: f64,
    samples: Vec<Vec<CountChange>>,
    /// The number of changes in the samples after the first.
    changes: usize,
    /// The number of places that the census has been seen to have.
    species: usize,
    /// What has changed since the last sample.
    pending: FxHashMap<Subject, i64>,
    /// Whether samples have been dropped to save memory.
    is_thinned: bool,
    swept: Vec<Species>,
}

/// A species, by its number in the network or its place among those that have been evicted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Subject {
    Listed(SpeciesId),
    Swept(u32),
}

#[derive(Clone, Copy, Debug)]
struct CountChange {
    subject: Subject,
    by: i64,
}

impl CountHistory {
    /// The counts at time 0. If the run ends at `horizon`, a sample falls just there.
    pub(super) fn new(census: &Census, horizon: f64) -> CountHistory {
        let first =
            census.present().map(|id| CountChange { subject: Subject::Listed(id), by: census.stock(id).count as i64 });
        let mut history = CountHistory {
            horizon: if horizon.is_normal() { horizon } else { 1.0 },
            span: 0.0,
            furthest: 0.0,
            samples: vec![first.collect()],
            changes: 0,
            species: 0,
            pending: FxHashMap::default(),
            is_thinned: false,
            swept: Vec::new(),
        };
        history.restart();
        history
    }

    /// Goes back to time 0, and to the finest spacing.
    pub(super) fn restart(&mut self) {
        self.samples.truncate(1);
        self.changes = 0;
        self.pending.clear();
        self.is_thinned = false;
        self.furthest = 0.0;
        self.span = self.horizon;
        while self.span > SHORTEST_SPAN {
            self.span /= 2.0;
        }
    }

    fn time_of(&self, sample: usize) -> f64 {
        if sample == INTERVALS { self.span } else { self.span * sample as f64 / INTERVALS as f64 }
    }

    /// Takes the samples that fall before a time, up to which nothing more changes.
    #[inline]
    pub(super) fn advance_to(&mut self, time: f64) {
        while time > self.span {
            self.drop_every_other_sample();
        }
        while self.time_of(self.samples.len()) < time {
            let sample = take_changes(&mut self.pending);
            self.changes += sample.len();
            self.samples.push(sample);
            while self.changes > CHANGES_KEPT + 2 * self.species {
                self.thin();
            }
        }
        self.furthest = self.furthest.max(time);
    }

    /// Takes in a change to a count.
    #[inline]
    pub(super) fn change(&mut self, id: SpeciesId, by: i64) {
        self.species = self.species.max(id as usize + 1);
        add(&mut self.pending, CountChange { subject: Subject::Listed(id), by });
    }

    /// Forgets the samples from a time on.
    pub(super) fn rewind_to(&mut self, time: f64) {
        while self.samples.len() > 1 && self.time_of(self.samples.len() - 1) >= time {
            self.undo_sample();
        }
    }

    /// Whether it has been rewound so far that few samples are left.
    pub(super) fn is_sparse_at(&self, time: f64) -> bool {
        time < self.furthest / 4.0
    }

    fn undo_sample(&mut self) {
        for change in self.samples.pop().unwrap_or_default() {
            self.changes -= 1;
            add(&mut self.pending, change);
        }
    }

    fn thin(&mut self) {
        self.is_thinned = true;
        self.drop_every_other_sample();
    }

    fn drop_every_other_sample(&mut self) {
        self.span *= 2.0;
        if self.samples.len().is_multiple_of(2) {
            self.undo_sample();
        }
        let mut later = self.samples.split_off(1).into_iter();
        let mut sums = FxHashMap::default();
        self.changes = 0;
        while let (Some(dropped), Some(kept)) = (later.next(), later.next()) {
            for change in dropped.into_iter().chain(kept) {
                add(&mut sums, change);
            }
            let sample = take_changes(&mut sums);
            self.changes += sample.len();
            self.samples.push(sample);
        }
    }

    /// Keeps those that it has seen of some species, whose numbers are about to be used again.
    pub(super) fn keep_swept(&mut self, table: &SpeciesTable, freed: &[SpeciesId]) {
        let freed: FxHashSet<SpeciesId> = freed.iter().copied().collect();
        self.gather_swept(table, &freed);
        let parts = |swept: &[Species]| swept.iter().map(Species::size).sum::<usize>();
        while self.samples.len() > 1 && parts(&self.swept) > SWEPT_PARTS_KEPT {
            self.thin();
            self.gather_swept(table, &FxHashSet::default());
        }
    }

    /// Makes the list of swept species afresh, from those that a change still names.
    fn gather_swept(&mut self, table: &SpeciesTable, freed: &FxHashSet<SpeciesId>) {
        let earlier = std::mem::take(&mut self.swept);
        let mut places = FxHashMap::default();
        let mut renamed = |subject: Subject| {
            let species = match subject {
                Subject::Listed(id) if freed.contains(&id) => &table[id],
                Subject::Listed(_) => return subject,
                Subject::Swept(place) => &earlier[place as usize],
            };
            *places.entry(subject).or_insert_with(|| {
                self.swept.push(species.clone());
                Subject::Swept(self.swept.len() as u32 - 1)
            })
        };
        for change in self.samples.iter_mut().flatten() {
            change.subject = renamed(change.subject);
        }
        self.pending = self.pending.iter().map(|(&subject, &by)| (renamed(subject), by)).collect();
    }
}

fn add(sums: &mut FxHashMap<Subject, i64>, change: CountChange) {
    let sum = sums.entry(change.subject).or_default();
    *sum += change.by;
    if *sum == 0 {
        sums.remove(&change.subject);
    }
}

fn take_changes(sums: &mut FxHashMap<Subject, i64>) -> Vec<CountChange> {
    std::mem::take(sums).into_iter().map(|(subject, by)| CountChange { subject, by }).collect()
}
