//! What a term is called, for suggestions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Corner, Overlaps};
use crate::program::{Program, Term, Value, print};

/// A name of more characters than this gets no suggestion.
const LONGEST_SUGGESTED: usize = 200;

/// How many prefixes of declared names are tried for one suggestion.
const PREFIX_LIMIT: usize = 20_000;

/// The atom that names a whole term: its first, or for the end of an infix relation its last.
pub fn name_of(term: Term) -> Option<Value> {
    let first = term.items().next()?;
    let mut name = if first.value == Value::UNIT { term.items().next_back()? } else { first };
    while let Some(inner) = name.items().next() {
        name = inner;
    }
    name.value.as_atom().map(|_| name.value)
}

/// A program's patterns by their names, so that explaining a stall does not read the whole program.
#[derive(Debug)]
pub struct Names {
    corners: FxHashMap<Option<Value>, Vec<Corner>>,
    /// The names of halting patterns.
    declared: FxHashSet<Value>,
    /// The same, sorted, so that those with a common prefix stand together.
    spellings: Vec<Spelling>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Spelling {
    lowercase: Vec<char>,
    text: String,
}

impl Spelling {
    fn of(name: Value) -> Spelling {
        let text = print::text(Term::leaf(name), print::Options::ITEM.within(8 * LONGEST_SUGGESTED));
        Spelling { lowercase: text.to_lowercase().chars().collect(), text }
    }
}

impl Names {
    /// Sorts a program's patterns by name.
    pub fn of(program: &Program, overlaps: &Overlaps) -> Names {
        let mut corners = FxHashMap::<_, Vec<_>>::default();
        for &corner in overlaps.graph.node_weights() {
            corners.entry(name_of(corner.pattern(program))).or_default().push(corner);
        }
        let declared: FxHashSet<Value> =
            program.halting.iter().filter_map(|halting| name_of(halting.pattern.term())).collect();
        let mut spellings: Vec<Spelling> = declared.iter().map(|&name| Spelling::of(name)).collect();
        spellings.sort_unstable();
        spellings.dedup();
        Names { corners, declared, spellings }
    }

    /// The patterns that have a name, or that have none, in order.
    pub fn corners(&self, name: Option<Value>) -> &[Corner] {
        self.corners.get(&name).map_or(&[], Vec::as_slice)
    }

    /// The declared name that is most like one that is not declared.
    pub fn similar(&self, name: Value) -> Option<String> {
        let wanted = Spelling::of(name);
        let length = wanted.lowercase.len();
        if self.declared.contains(&name) || length > LONGEST_SUGGESTED {
            return None;
        }
        let rows = vec![(0..=length).collect()];
        let mut search = Search { wanted: &wanted, rows, edits: 0, prefixes_left: PREFIX_LIMIT, best: None };
        // Few prefixes are within few edits, so the nearest names are found before most are looked at.
        while search.best.is_none() && search.edits <= length.div_ceil(3).min(length - 1) {
            search.among(&self.spellings);
            search.edits += 1;
        }
        search.best.map(String::from)
    }
}

/// A search for the names within some edits of one, where an edit adds, drops, changes or swaps characters.
struct Search<'a> {
    wanted: &'a Spelling,
    /// For each length of the present prefix, its distance from each prefix of the wanted name.
    rows: Vec<Vec<usize>>,
    edits: usize,
    prefixes_left: usize,
    best: Option<&'a str>,
}

impl<'a> Search<'a> {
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
                self.best = others.chain(self.best).min();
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

/// A term's first item with a fresh variable for each of the others, as a `data` statement would have it.
pub fn outline(term: Term) -> String {
    let Some(first) = term.items().next() else { return print::brief_item(term) };
    let variables = ('a'..='z').take(term.items().len() - 1).map(String::from);
    [print::brief_item(first)].into_iter().chain(variables).collect::<Vec<_>>().join(" ")
}
