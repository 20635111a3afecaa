//! A history read back as curves.

use rustc_hash::FxHashMap;

use super::{CountHistory, Subject};
use crate::soup::PRINT_LIMIT;
use crate::soup::network::species::{Species, SpeciesId, SpeciesTable};
use crate::soup::simulate::census::Census;
use crate::soup::simulate::curves::{Curve, Curves, Extent, Subjects};

/// About the most bytes that all the counts may take as text.
const EXPORT_BYTES: usize = 50_000_000;

/// What a row of that text takes, besides the name.
const ROW_BYTES: usize = 16;

impl CountHistory {
    /// The observables, or the species if there are none, at evenly spaced times and at the present one.
    pub fn curves(&self, species: &SpeciesTable, census: &Census, now: f64, extent: Extent) -> Curves {
        let table = Table::new(self, species, census, now);
        match extent {
            _ if !census.observables().is_empty() => table.observables().within(extent),
            Extent::All => self.all(&table),
            Extent::MostVaried(most) => table.most_varied(most),
        }
    }

    /// Every species that is in a sample or is notable now, under its whole name.
    fn all(&self, table: &Table) -> Curves {
        let mut columns: Vec<usize> = table.variations().iter().map(|variation| variation.column).collect();
        columns.sort_unstable();
        let mut bytes_each_time = 0;
        let mut headings = Vec::new();
        for &column in &columns {
            let name = table.species(column).name();
            bytes_each_time += name.len() + ROW_BYTES;
            headings.push(Heading { column, name });
            if bytes_each_time > PRINT_LIMIT / 2 {
                break;
            }
        }
        let times = EXPORT_BYTES / bytes_each_time.max(1);
        let stride = self.samples.len().div_ceil(times.max(1)).next_power_of_two();
        let left_out = columns.len() - headings.len();
        table.counts(headings, stride, left_out)
    }
}

/// A history read as a table, with a row for each time and a column for each species.
struct Table<'a> {
    history: &'a CountHistory,
    species: &'a SpeciesTable,
    census: &'a Census,
    now: f64,
    /// The column of each swept species. One that came back later has a single column for all its lives.
    swept_columns: Vec<usize>,
}

/// A column that is to be read, and the name of its curve.
struct Heading {
    column: usize,
    name: String,
}

/// How much the count in a column varies.
struct Variation {
    column: usize,
    variance: f64,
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
struct ColumnMoments {
    /// For each column, one more than its place among those seen, or 0.
    places: Vec<u32>,
    seen: Vec<Moments>,
}

impl ColumnMoments {
    fn of(&mut self, column: usize) -> &mut Moments {
        if self.places[column] == 0 {
            self.seen.push(Moments { column, ..Moments::default() });
            self.places[column] = self.seen.len() as u32;
        }
        &mut self.seen[self.places[column] as usize - 1]
    }
}

impl<'a> Table<'a> {
    fn new(history: &'a CountHistory, species: &'a SpeciesTable, census: &'a Census, now: f64) -> Table<'a> {
        let mut first_lives: FxHashMap<&Species, usize> = FxHashMap::default();
        let mut column_of = |place: usize, swept: &'a Species| match species.find(swept) {
            Some(id) => id as usize,
            None => census.ids().len() + *first_lives.entry(swept).or_insert(place),
        };
        let swept_columns = history.swept.iter().enumerate().map(|(place, swept)| column_of(place, swept));
        Table { history, species, census, now, swept_columns: swept_columns.collect() }
    }

    fn columns(&self) -> usize {
        self.census.ids().len() + self.swept_columns.len()
    }

    fn rows(&self) -> usize {
        self.history.samples.len() + usize::from(self.now > 0.0)
    }

    fn species(&self, column: usize) -> &'a Species {
        match column.checked_sub(self.census.ids().len()) {
            Some(place) => &self.history.swept[place],
            None => &self.species[column as SpeciesId],
        }
    }

    fn time(&self, row: usize) -> f64 {
        if row < self.history.samples.len() { self.history.time_of(row) } else { self.now }
    }

    /// Visits each change that leads to a row, with its column.
    fn visit_changes(&self, row: usize, mut visit: impl FnMut(usize, i64)) {
        let mut visit = |subject: Subject, by: i64| match subject {
            Subject::Listed(id) => visit(id as usize, by),
            Subject::Swept(place) => visit(self.swept_columns[place as usize], by),
        };
        if let Some(sample) = self.history.samples.get(row) {
            for change in sample {
                visit(change.subject, change.by);
            }
        } else {
            for (&subject, &by) in &self.history.pending {
                visit(subject, by);
            }
        }
    }

    /// Each column that is worth a curve, with the variance of its count.
    fn variations(&self) -> Vec<Variation> {
        let rows = self.rows();
        let mut met = ColumnMoments { places: vec![0; self.columns()], seen: Vec::new() };
        for row in 0..rows {
            let rows_left = (rows - row) as f64;
            self.visit_changes(row, |column, by| {
                let by = by as f64;
                let moments = met.of(column);
                if row > 0 {
                    moments.sum += rows_left * by;
                    moments.sum_of_squares += rows_left * by * (2.0 * moments.offset + by);
                    moments.offset += by;
                }
            });
        }
        for id in self.census.ids().filter(|&id| self.census.is_notable(id, self.now)) {
            met.of(id as usize);
        }
        let variance = |moments: &Moments| moments.sum_of_squares / rows as f64 - (moments.sum / rows as f64).powi(2);
        met.seen.iter().map(|moments| Variation { column: moments.column, variance: variance(moments) }).collect()
    }

    /// Up to some number of the species that vary most, under names that fit a legend.
    fn most_varied(&self, most: usize) -> Curves {
        let mut ranked = self.variations();
        let left_out = ranked.len().saturating_sub(most);
        if left_out > 0 {
            ranked.select_nth_unstable_by(most, |a, b| b.variance.total_cmp(&a.variance).then(a.column.cmp(&b.column)));
            ranked.truncate(most);
        }
        ranked.sort_unstable_by_key(|variation| variation.column);
        let heading = |column| Heading { column, name: self.species(column).brief() };
        self.counts(ranked.iter().map(|variation| heading(variation.column)).collect(), 1, left_out)
    }

    /// Some columns, at every `stride`th sample and at the present.
    fn counts(&self, headings: Vec<Heading>, stride: usize, left_out: usize) -> Curves {
        let mut times = Vec::new();
        let mut values = vec![Vec::with_capacity(self.rows() / stride + 2); headings.len()];
        let mut counts = vec![0.0; self.columns()];
        for row in 0..self.rows() {
            self.visit_changes(row, |column, by| counts[column] += by as f64);
            if row < self.history.samples.len() && !row.is_multiple_of(stride) {
                continue;
            }
            times.push(self.time(row));
            for (values, heading) in values.iter_mut().zip(&headings) {
                values.push(counts[heading.column]);
            }
        }
        let curves = headings.into_iter().zip(values).map(|(heading, values)| Curve::new(heading.name, values));
        let is_thinned = stride > 1 || self.history.is_thinned;
        Curves { left_out, is_thinned, ..Curves::new(Subjects::Species, times, curves.collect()) }
    }

    /// An observable is a sum of counts, so it follows from the samples even if it was added after they were taken.
    fn observables(&self) -> Curves {
        let observables = self.census.observables();
        let swept: Vec<_> = self.history.swept.iter().map(|species| species.shares(observables)).collect();
        let mut curves: Vec<_> = observables.iter().map(|each| Curve::new(each.name.clone(), Vec::new())).collect();
        let mut sums = vec![0i128; observables.len()];
        for row in 0..self.rows() {
            self.visit_changes(row, |column, by| {
                let shares = match column.checked_sub(self.census.ids().len()) {
                    Some(place) => &swept[place],
                    None => self.census.shares(column as SpeciesId),
                };
                for share in shares {
                    sums[share.observable] += i128::from(share.weight) * i128::from(by);
                }
            });
            for (curve, &sum) in curves.iter_mut().zip(&sums) {
                curve.values.push(sum as f64);
            }
        }
        let times = (0..self.rows()).map(|row| self.time(row)).collect();
        Curves { is_thinned: self.history.is_thinned, ..Curves::new(Subjects::Observables, times, curves) }
    }
}
