//! Which lines of one version of a text are which lines of another.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use similar::{Algorithm, DiffOp, DiffTag};

use crate::base::Source;

/// After this long a diff settles for a coarser answer, since a key may be waiting for it.
const DIFF_TIME: Duration = Duration::from_millis(100);

/// How alike a line must stay, from 0 to 1, to count as edited and not replaced.
const LEAST_LIKENESS: f64 = 0.6;

/// How many lines, and how many characters of each, are compared in the search for an edited line.
const LIKENESS_BUDGET: usize = 200;

/// A hash of each line of a text, spacing aside. It is enough to align the text with a later one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", from = "String")]
pub struct Fingerprint(Vec<u32>);

/// The lines that two versions of a text have in common.
pub struct Alignment {
    /// For each old row, the new one that is the same line.
    new_rows: Vec<Option<usize>>,
    /// For each new row, the old one that is the same line.
    old_rows: Vec<Option<usize>>,
}

/// A line that only one of two texts has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineChange {
    /// A row of the old text.
    Removed(usize),
    /// A row of the new text.
    Added(usize),
}

/// FNV-1a, which unlike the standard hasher stays the same from release to release.
fn hash(line: &str) -> u32 {
    let bytes = line.split_whitespace().flat_map(|word| word.bytes().chain([b' ']));
    bytes.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

fn diff<Line: Eq + Ord + std::hash::Hash>(old: &[Line], new: &[Line]) -> Vec<DiffOp> {
    similar::capture_diff_slices_deadline(Algorithm::Myers, old, new, Some(Instant::now() + DIFF_TIME))
}

/// Every line that differs between two texts, in order.
pub fn changes(old: &[&str], new: &[&str]) -> Vec<LineChange> {
    let mut changes = Vec::new();
    for (tag, removed, added) in diff(old, new).iter().map(DiffOp::as_tag_tuple) {
        if tag != DiffTag::Equal {
            changes.extend(removed.map(LineChange::Removed));
            changes.extend(added.map(LineChange::Added));
        }
    }
    changes
}

/// Where a row of the old text is in the new, whether it was moved or edited.
pub fn follow_row(old: &Source, new: &Source, row: usize) -> Option<usize> {
    if old.text == new.text {
        return Some(row);
    }
    Alignment::between(&Fingerprint::of(&old.text), &Fingerprint::of(&new.text)).follow(row, line(old, row), new)
}

fn line(source: &Source, row: usize) -> &str {
    &source.text[source.row_range(row)]
}

impl Fingerprint {
    /// The fingerprint of a text whose lines end in line feeds.
    pub fn of(text: &str) -> Fingerprint {
        Fingerprint(text.split('\n').map(hash).collect())
    }

    pub fn says(&self, row: usize, text: &str) -> bool {
        self.0.get(row) == Some(&hash(text))
    }

    /// The row of each line that occurs once, and `None` for each that occurs more often.
    fn unique_rows(&self) -> HashMap<u32, Option<usize>> {
        let mut rows = HashMap::new();
        for (row, &hash) in self.0.iter().enumerate() {
            rows.entry(hash).and_modify(|only| *only = None).or_insert(Some(row));
        }
        rows
    }
}

impl From<Fingerprint> for String {
    fn from(fingerprint: Fingerprint) -> String {
        fingerprint.0.iter().map(|hash| format!("{hash:08x}")).collect()
    }
}

impl From<String> for Fingerprint {
    /// A damaged hash stands for a line that has gone.
    fn from(digits: String) -> Fingerprint {
        let read = |digits| u32::from_str_radix(&String::from_utf8_lossy(digits), 16).unwrap_or(0);
        Fingerprint(digits.as_bytes().chunks(8).map(read).collect())
    }
}

impl Alignment {
    /// Aligns two texts.
    ///
    /// A line that occurs once in each is the same line, and takes with it the equal lines under it, as a rule's head
    /// does its body. A diff alone could not tell which of two equal bodies had gone. It aligns all that is left.
    pub fn between(old: &Fingerprint, new: &Fingerprint) -> Alignment {
        let mut alignment = Alignment { new_rows: vec![None; old.0.len()], old_rows: vec![None; new.0.len()] };
        let unique_in_old = old.unique_rows();
        let unique_in_new = new.unique_rows();
        let mut under_last: Option<usize> = None;
        for (row, hash) in old.0.iter().enumerate() {
            let unique = unique_in_old[hash].and(unique_in_new.get(hash).copied().flatten());
            let partner = unique.or(under_last.filter(|&next| new.0.get(next) == Some(hash)));
            if let Some(partner) = partner {
                alignment.pair(row, partner);
            }
            under_last = partner.map(|partner| partner + 1);
        }
        for (tag, old_rows, new_rows) in diff(&old.0, &new.0).iter().map(DiffOp::as_tag_tuple) {
            if tag == DiffTag::Equal {
                for (old_row, new_row) in old_rows.zip(new_rows) {
                    alignment.pair(old_row, new_row);
                }
            }
        }
        alignment
    }

    /// An alignment with a text of which nothing is known, so that every line is new.
    pub fn with_unknown(new: &Fingerprint) -> Alignment {
        Alignment { new_rows: Vec::new(), old_rows: vec![None; new.0.len()] }
    }

    fn pair(&mut self, old_row: usize, new_row: usize) {
        if self.new_rows[old_row].is_none() && self.old_rows[new_row].is_none() {
            self.new_rows[old_row] = Some(new_row);
            self.old_rows[new_row] = Some(old_row);
        }
    }

    /// The new row that is an old one, unchanged.
    pub fn new_row(&self, old_row: usize) -> Option<usize> {
        *self.new_rows.get(old_row)?
    }

    /// The old row that a new one is, unchanged.
    pub fn old_row(&self, new_row: usize) -> Option<usize> {
        *self.old_rows.get(new_row)?
    }

    /// Where an old row, which said `text`, is in the new text: unchanged, moved or edited.
    pub fn follow(&self, row: usize, text: &str, new: &Source) -> Option<usize> {
        self.new_row(row).or_else(|| {
            let near = self.expected_row(row);
            self.added_saying(text, near, new).or_else(|| self.added_like(text, near, new))
        })
    }

    /// The added row nearest to `near` that says `text`, spacing aside.
    pub fn added_saying(&self, text: &str, near: usize, new: &Source) -> Option<usize> {
        let says_it = |&row: &usize| line(new, row).split_whitespace().eq(text.split_whitespace());
        self.added_rows().filter(says_it).min_by_key(|row| row.abs_diff(near))
    }

    /// The added row most like `text`, among those around `near`.
    fn added_like(&self, text: &str, near: usize, new: &Source) -> Option<usize> {
        let start = |line: &str| line.trim().chars().take(LIKENESS_BUDGET).collect::<String>();
        let mut rows: Vec<usize> = self.added_rows().collect();
        rows.sort_by_key(|row| row.abs_diff(near));
        let mut best = None;
        let mut best_likeness = LEAST_LIKENESS;
        // The nearest comes last, so that it wins a tie.
        for row in rows.into_iter().take(LIKENESS_BUDGET).rev() {
            let likeness = strsim::normalized_levenshtein(&start(text), &start(line(new, row)));
            if likeness >= best_likeness {
                best = Some(row);
                best_likeness = likeness;
            }
        }
        best
    }

    fn added_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.old_rows.len()).filter(|&row| self.old_rows[row].is_none())
    }

    /// Where an old row would be if it had kept its distance from the nearest unchanged line above it.
    fn expected_row(&self, row: usize) -> usize {
        let mut above = (0..row.min(self.new_rows.len())).rev();
        above.find_map(|other| Some(self.new_row(other)? + (row - other))).unwrap_or(row)
    }
}
