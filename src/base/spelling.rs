//! "Did you mean", by optimal string alignment distance: an edit adds, drops, changes or swaps characters.
//!
//! Case costs nothing, and some of what was written must be left. A [`Dictionary`] gives the same answers as
//! [`nearest`] without looking at every name.

/// A name of more characters than this gets no suggestion.
pub const LONGEST_SUGGESTED: usize = 200;

/// How many prefixes of names are tried for one suggestion.
const PREFIX_LIMIT: usize = 20_000;

/// How far what was written may be from what was meant.
#[derive(Clone, Copy)]
pub enum Tolerance {
    /// One edit, where nothing but the spelling says that there is a mistake.
    OneSlip,
    /// One edit, and another for every six characters.
    Usual,
    /// An edit for every three characters, where the name is known to be wrong and the suggestion must also fit.
    Wide,
}

impl Tolerance {
    /// `None` for a name that gets no suggestion.
    fn most_edits(self, length: usize) -> Option<usize> {
        let edits = match self {
            Tolerance::OneSlip => 1,
            Tolerance::Usual => 1 + length / 6,
            Tolerance::Wide => length.div_ceil(3),
        };
        (1..=LONGEST_SUGGESTED).contains(&length).then(|| edits.min(length - 1))
    }
}

/// The number of edits between two names, if one could be a slip for the other.
pub fn slips(written: &str, meant: &str, tolerance: Tolerance) -> Option<usize> {
    let written = written.to_lowercase();
    let length = written.chars().count();
    let most = tolerance.most_edits(length)?;
    if meant.chars().nth(length + most).is_some() {
        return None;
    }
    Some(strsim::osa_distance(&written, &meant.to_lowercase())).filter(|&edits| edits <= most)
}

pub fn is_near(written: &str, meant: &str, tolerance: Tolerance) -> bool {
    slips(written, meant, tolerance).is_some()
}

/// The name that was most likely meant. Of several that are as near, it is the first in alphabetical order.
pub fn nearest<T: AsRef<str> + Ord>(
    written: &str,
    names: impl IntoIterator<Item = T>,
    tolerance: Tolerance,
) -> Option<T> {
    let near = names.into_iter().filter_map(|name| Some((slips(written, name.as_ref(), tolerance)?, name)));
    near.min().map(|(_, name)| name)
}

/// Names, sorted so that those with a common prefix stand together.
#[derive(Debug)]
pub struct Dictionary(Vec<Spelling>);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Spelling {
    lowercase: Vec<char>,
    text: String,
}

impl Spelling {
    fn of(text: String) -> Spelling {
        Spelling { lowercase: text.to_lowercase().chars().collect(), text }
    }
}

impl Dictionary {
    /// Sorts some names.
    pub fn new(names: impl IntoIterator<Item = String>) -> Dictionary {
        let mut spellings: Vec<Spelling> = names.into_iter().map(Spelling::of).collect();
        spellings.sort_unstable();
        spellings.dedup();
        Dictionary(spellings)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|spelling| spelling.text.as_str())
    }

    /// The nearest other name that `accepts` takes.
    pub fn nearest(&self, name: &str, tolerance: Tolerance, accepts: impl Fn(&str) -> bool) -> Option<&str> {
        let wanted = Spelling::of(name.into());
        let length = wanted.lowercase.len();
        let most_edits = tolerance.most_edits(length)?;
        let rows = vec![(0..=length).collect()];
        let mut search =
            Search { wanted: &wanted, accepts: &accepts, rows, edits: 0, prefixes_left: PREFIX_LIMIT, best: None };
        // Few prefixes are within few edits, so the nearest names are found before most are looked at.
        while search.best.is_none() && search.edits <= most_edits {
            search.among(&self.0);
            search.edits += 1;
        }
        search.best
    }
}

/// A search for the names within some edits of one.
struct Search<'a, 'b> {
    wanted: &'b Spelling,
    accepts: &'b dyn Fn(&str) -> bool,
    /// For each length of the present prefix, its distance from each prefix of the wanted name.
    rows: Vec<Vec<usize>>,
    edits: usize,
    prefixes_left: usize,
    best: Option<&'a str>,
}

impl<'a> Search<'a, '_> {
    /// Searches the names that have the present prefix.
    fn among(&mut self, mut names: &'a [Spelling]) {
        let depth = self.rows.len() - 1;
        while self.prefixes_left > 0
            && let Some(first) = names.first()
        {
            let next = first.lowercase.get(depth);
            let (group, rest) = names.split_at(names.partition_point(|name| name.lowercase.get(depth) == next));
            names = rest;
            self.prefixes_left -= 1;
            if next.is_some() {
                let row = self.next_row(&first.lowercase[..=depth]);
                if row.iter().any(|&distance| distance <= self.edits) {
                    self.rows.push(row);
                    self.among(group);
                    self.rows.pop();
                }
            } else if self.rows[depth][self.wanted.lowercase.len()] <= self.edits {
                let others = group.iter().map(|name| name.text.as_str()).filter(|&text| text != self.wanted.text);
                self.best = others.filter(|text| (self.accepts)(text)).chain(self.best).min();
            }
        }
    }

    fn next_row(&self, prefix: &[char]) -> Vec<usize> {
        let wanted = &self.wanted.lowercase;
        let last = prefix.len() - 1;
        let above = &self.rows[last];
        let mut row = Vec::with_capacity(above.len());
        row.push(prefix.len());
        for (index, &c) in wanted.iter().enumerate() {
            let changed = above[index] + usize::from(c != prefix[last]);
            let mut distance = changed.min(above[index + 1] + 1).min(row[index] + 1);
            if index > 0 && last > 0 && [wanted[index - 1], c] == [prefix[last], prefix[last - 1]] {
                distance = distance.min(self.rows[last - 1][index - 1] + 1);
            }
            row.push(distance);
        }
        row
    }
}
