//! Following places from one version of a text to another.

use std::ops::Range;

use crate::syntax::Source;

/// The one stretch outside which two texts are the same.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// Its bytes in the old text.
    pub old: Range<usize>,
    /// Its bytes in the new.
    pub new: Range<usize>,
}

impl Difference {
    /// Compares two texts.
    pub fn between(old: &str, new: &str) -> Difference {
        if old == new {
            return Difference { old: old.len()..old.len(), new: new.len()..new.len() };
        }
        let start = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count());
        let same = old[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(|(a, b)| a == b).count();
        let same = old.len() - old.ceil_char_boundary(old.len() - same);
        Difference { old: start..old.len() - same, new: start..new.len() - same }
    }

    /// Where an offset of the old text is in the new, unless it is inside what changed.
    pub fn follow(&self, offset: usize) -> Option<usize> {
        if offset <= self.old.start {
            Some(offset)
        } else {
            offset.checked_sub(self.old.end).map(|after| self.new.end + after)
        }
    }

    /// Where a range of the old text is in the new, unless an end of it is inside what changed.
    pub fn follow_range(&self, range: Range<usize>) -> Option<Range<usize>> {
        let start = if range.start == self.old.end { self.new.end } else { self.follow(range.start)? };
        Some(start..self.follow(range.end)?.max(start))
    }
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split_whitespace()
}

/// The row nearest to `near` that says `text`, spacing aside.
pub fn find_row(source: &Source, text: &str, near: usize) -> Option<usize> {
    let rows = source.text.split('\n').enumerate().filter(|(_, line)| words(line).eq(words(text)));
    rows.map(|(row, _)| row).min_by_key(|row| row.abs_diff(near))
}

/// Where a row of the old text is in the new: moved, edited, or gone.
pub fn follow_row(old: &Source, new: &Source, row: usize) -> Option<usize> {
    const ALIKE: f64 = 0.6;
    let (difference, range) = (Difference::between(&old.text, &new.text), old.row_range(row));
    let text = &old.text[range.clone()];
    let followed = difference.follow_range(range).map(|range| new.row(range.start as u32));
    if let Some(row) = followed.filter(|&row| words(&new.text[new.row_range(row)]).eq(words(text))) {
        return Some(row);
    }
    let changed = new.row(difference.new.start as u32)..=new.row(difference.new.end as u32);
    find_row(new, text, row).filter(|row| changed.contains(row)).or_else(|| {
        let start = |line: &str| line.trim().chars().take(200).collect::<String>();
        let likeness = |row: usize| strsim::normalized_levenshtein(&start(text), &start(&new.text[new.row_range(row)]));
        let mut nearest: Vec<usize> = changed.collect();
        nearest.sort_by_key(|other| other.abs_diff(row));
        let ranked = nearest.into_iter().take(200).rev().map(|row| (likeness(row), row));
        ranked.filter(|&(likeness, _)| likeness >= ALIKE).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| row)
    })
}
