//! A soup's counts at evenly spaced times, in bounded memory.
//!
//! A sample is the state after the last event at or before its time. It is kept as the changes since the sample before,
//! so an event costs the same however many species there are.

use rustc_hash::{FxHashMap, FxHashSet};

use super::species::{Census, Species, SpeciesId};

/// The most intervals between samples. When time runs past the last, every other sample is dropped.
const INTERVALS: usize = 1000;

/// The most changes that the samples after the first may hold, besides a coming and a going of each species, which
/// fewer samples would hardly spare. Each takes 16 bytes.
const CHANGES_KEPT: usize = 1_000_000;

/// The most parts of the species that are kept only because they are in a sample.
const SWEPT_PARTS_KEPT: usize = 5_000_000;

/// No wait between events is much shorter than this.
const SHORTEST_SPAN: f64 = 1e-295;

/// About the most bytes that all the counts may take as text.
const EXPORT_BYTES: usize = 50_000_000;

/// What a row of that text takes, besides the name.
const ROW_BYTES: usize = 16;

/// The counts of every species over time.
#[derive(Debug)]
pub struct CountHistory {
    /// The time at which the run is expected to end.
    horizon: f64,
    /// The time of sample number [`INTERVALS`]: the horizon, doubled or halved some number of times.
    span: f64,
    /// The time of the latest event since the samples were begun.
    furthest: f64,
    samples: Vec<Vec<Change>>,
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

/// A species, by its place in the census or among those that the census has let go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Subject {
    Listed(SpeciesId),
    Swept(u32),
}

#[derive(Clone, Copy, Debug)]
struct Change {
    subject: Subject,
    by: i64,
}

/// Some species' counts at evenly spaced times, and at the present one.
#[derive(Debug)]
pub struct Counts {
    /// Each species' name, with its count at each time.
    pub curves: Vec<(String, Vec<(f64, f64)>)>,
    /// How many species have no curve here.
    pub left_out: usize,
    /// The number of times.
    pub times: usize,
    /// Whether that is fewer than usual, because there are so many species.
    pub is_thinned: bool,
}

impl CountHistory {
    /// The counts at time 0. If the run ends at `horizon`, a sample falls just there.
    pub(super) fn new(census: &Census, horizon: f64) -> CountHistory {
        let present = (0..).zip(census.all()).filter(|(_, species)| species.count > 0);
        let first = present.map(|(id, species)| Change { subject: Subject::Listed(id), by: species.count as i64 });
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
        add(&mut self.pending, Change { subject: Subject::Listed(id), by });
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

    /// Keeps those that it has seen of some species, whose places in the census are about to be used again.
    pub(super) fn keep_swept(&mut self, census: &Census, freed: &[SpeciesId]) {
        let freed: FxHashSet<SpeciesId> = freed.iter().copied().collect();
        self.gather_swept(census, &freed);
        let parts = |swept: &[Species]| swept.iter().map(|species| species.size as usize).sum::<usize>();
        while self.samples.len() > 1 && parts(&self.swept) > SWEPT_PARTS_KEPT {
            self.thin();
            self.gather_swept(census, &FxHashSet::default());
        }
    }

    /// Makes the list of swept species afresh, from those that a change still names.
    fn gather_swept(&mut self, census: &Census, freed: &FxHashSet<SpeciesId>) {
        let earlier = std::mem::take(&mut self.swept);
        let mut places = FxHashMap::default();
        let mut renamed = |subject: Subject| {
            let species = match subject {
                Subject::Listed(id) if freed.contains(&id) => &census[id],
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

    /// Every species that is in a sample or is notable now, under its whole name.
    pub(super) fn all(&self, census: &Census, now: f64) -> Counts {
        let table = Table::new(self, census, now);
        let mut bytes_each_time = 0;
        let mut named = Vec::new();
        let mut columns: Vec<usize> = table.variations().into_iter().map(|(column, _)| column).collect();
        columns.sort_unstable();
        for &column in &columns {
            let name = table.species(column).name();
            bytes_each_time += name.len() + ROW_BYTES;
            named.push((column, name));
            if bytes_each_time > super::PRINT_LIMIT / 2 {
                break;
            }
        }
        let times = EXPORT_BYTES / bytes_each_time.max(1);
        let stride = self.samples.len().div_ceil(times.max(1)).next_power_of_two();
        let left_out = columns.len() - named.len();
        table.counts(named, stride, left_out)
    }

    /// Up to some number of them that vary most, under names that fit a legend.
    pub(super) fn most_varied(&self, census: &Census, now: f64, most: usize) -> Counts {
        let table = Table::new(self, census, now);
        let mut ranked = table.variations();
        let left_out = ranked.len().saturating_sub(most);
        if left_out > 0 {
            ranked.select_nth_unstable_by(most, |a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
            ranked.truncate(most);
        }
        ranked.sort_unstable_by_key(|&(column, _)| column);
        let named = ranked.into_iter().map(|(column, _)| (column, table.species(column).brief()));
        table.counts(named.collect(), 1, left_out)
    }
}

fn add(sums: &mut FxHashMap<Subject, i64>, change: Change) {
    let sum = sums.entry(change.subject).or_default();
    *sum += change.by;
    if *sum == 0 {
        sums.remove(&change.subject);
    }
}

fn take_changes(sums: &mut FxHashMap<Subject, i64>) -> Vec<Change> {
    std::mem::take(sums).into_iter().map(|(subject, by)| Change { subject, by }).collect()
}

/// A history read as a table, with a row for each time and a column for each species.
struct Table<'a> {
    history: &'a CountHistory,
    census: &'a Census,
    now: f64,
    /// The column of each swept species. One that came back later has a single column for all its lives.
    swept_columns: Vec<usize>,
}

/// Running sums over one column, from which its variance follows.
#[derive(Clone, Copy, Default)]
struct Moments {
    column: usize,
    /// The count, less the first count, so that a large one loses no digits.
    offset: f64,
    sum: f64,
    sum_of_squares: f64,
}

/// The moments of the columns that have been met. The panel asks at every frame, and most species are long gone.
struct Tallies {
    /// For each column, one more than its place among those seen, or 0.
    places: Vec<u32>,
    seen: Vec<Moments>,
}

impl Tallies {
    fn of(&mut self, column: usize) -> &mut Moments {
        if self.places[column] == 0 {
            self.seen.push(Moments { column, ..Moments::default() });
            self.places[column] = self.seen.len() as u32;
        }
        &mut self.seen[self.places[column] as usize - 1]
    }
}

impl<'a> Table<'a> {
    fn new(history: &'a CountHistory, census: &'a Census, now: f64) -> Table<'a> {
        let mut first_lives: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        let mut column_of = |place: usize, species: &Species| {
            if let Some(id) = census.find(species.hash, species.party.term()) {
                return id as usize;
            }
            let alike = first_lives.entry(species.hash).or_default();
            let first = alike.iter().copied().find(|&other| history.swept[other].party == species.party);
            if first.is_none() {
                alike.push(place);
            }
            census.all().len() + first.unwrap_or(place)
        };
        let swept_columns = history.swept.iter().enumerate().map(|(place, species)| column_of(place, species));
        Table { history, census, now, swept_columns: swept_columns.collect() }
    }

    fn columns(&self) -> usize {
        self.census.all().len() + self.swept_columns.len()
    }

    fn rows(&self) -> usize {
        self.history.samples.len() + usize::from(self.now > 0.0)
    }

    fn species(&self, column: usize) -> &'a Species {
        let listed = self.census.all();
        listed.get(column).unwrap_or_else(|| &self.history.swept[column - listed.len()])
    }

    /// Visits each change that leads to a row, with its column.
    fn visit_changes(&self, row: usize, mut visit: impl FnMut(usize, f64)) {
        let mut visit = |subject: Subject, by: i64| match subject {
            Subject::Listed(id) => visit(id as usize, by as f64),
            Subject::Swept(place) => visit(self.swept_columns[place as usize], by as f64),
        };
        match self.history.samples.get(row) {
            Some(sample) => sample.iter().for_each(|change| visit(change.subject, change.by)),
            None => self.history.pending.iter().for_each(|(&subject, &by)| visit(subject, by)),
        }
    }

    /// Each column that is worth a curve, with the variance of its count.
    fn variations(&self) -> Vec<(usize, f64)> {
        let rows = self.rows();
        let mut tallies = Tallies { places: vec![0; self.columns()], seen: Vec::new() };
        for row in 0..rows {
            let rows_left = (rows - row) as f64;
            self.visit_changes(row, |column, by| {
                let moments = tallies.of(column);
                if row > 0 {
                    moments.sum += rows_left * by;
                    moments.sum_of_squares += rows_left * by * (2.0 * moments.offset + by);
                    moments.offset += by;
                }
            });
        }
        for (id, _) in self.census.notable(self.now) {
            tallies.of(id as usize);
        }
        let variance = |moments: &Moments| moments.sum_of_squares / rows as f64 - (moments.sum / rows as f64).powi(2);
        tallies.seen.iter().map(|moments| (moments.column, variance(moments))).collect()
    }

    /// Some columns, at every `stride`th sample and at the present.
    fn counts(&self, named: Vec<(usize, String)>, stride: usize, left_out: usize) -> Counts {
        let samples = self.history.samples.len();
        let times = samples.div_ceil(stride) + self.rows() - samples;
        let (columns, names): (Vec<usize>, Vec<String>) = named.into_iter().unzip();
        let mut curves: Vec<_> = names.into_iter().map(|name| (name, Vec::with_capacity(times))).collect();
        let mut counts = vec![0.0; self.columns()];
        for row in 0..self.rows() {
            self.visit_changes(row, |column, by| counts[column] += by);
            if row < samples && !row.is_multiple_of(stride) {
                continue;
            }
            let time = if row < samples { self.history.time_of(row) } else { self.now };
            for ((_, points), &column) in curves.iter_mut().zip(&columns) {
                points.push((time, counts[column]));
            }
        }
        Counts { curves, left_out, times, is_thinned: stride > 1 || self.history.is_thinned }
    }
}
