//! Why patterns overlap, and why they do not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Corner, Overlaps};
use crate::alethe::program::pattern::{clashes, compare};
use crate::alethe::program::{Pattern, Program, SideId, Term, name_of, print};

/// The term that a witness becomes if it goes on by one side. Variables that only sub-rules bind stay variables.
pub fn next_term(program: &Program, side: SideId, matched: Term, witness: Term) -> Option<Pattern> {
    let mut values = FxHashMap::default();
    compare(matched, witness, &mut |ours, theirs| {
        values.insert(ours.value.as_variable()?.slot, theirs);
        Some(true)
    });
    let rule = program.rule(side.rule());
    // A variable that passes through a sub-rule may come back with another value.
    for slot in rule.halves.iter().flat_map(|half| half.party.slots()) {
        values.remove(&slot);
    }
    let result = program.parties(side.other()).first()?.term.term();
    Some(Pattern::build(|heap| {
        heap.import_with(result, |heap, part| {
            part.as_variable().and_then(|variable| values.get(&variable.slot)).map_or(part, |&value| heap.import(value))
        })
    }))
}

/// Whether, and where, two patterns are kept apart.
pub struct Separation {
    /// The item numbers that lead to the first place where their terms differ, if they do.
    pub path: Option<Vec<usize>>,
    /// In words.
    pub reason: String,
}

/// What keeps two patterns apart, or a term that matches both.
pub fn separation(program: &Program, first: Corner, second: Corner) -> Separation {
    let ours = first.pattern(program);
    let theirs = second.pattern(program);
    let path = clashes(ours, theirs, 1).0.pop().map(|clash| clash.path);
    let reason = match path.as_deref() {
        None if first.joins(second, program) => {
            format!("nothing: `{}` matches both", print::brief(Pattern::unify(ours, theirs).term()))
        }
        None => format!(
            "their contexts: {} against {}",
            print::brief_item(first.context(program)),
            print::brief_item(second.context(program))
        ),
        Some([]) => format!("their lengths: {} items against {}", ours.items().len(), theirs.items().len()),
        Some(path) => {
            let [ours, theirs] = [ours, theirs].map(|term| term.at(path).map(print::brief_item).unwrap_or_default());
            let scopes = if ours == theirs { " of another scope" } else { "" };
            let inside = if path.len() > 1 { "inside " } else { "" };
            format!("{inside}item {}: {ours} against {theirs}{scopes}", path[0] + 1)
        }
    };
    Separation { path, reason }
}

impl Overlaps {
    /// The patterns of the same name that come nearest to overlapping a pattern without doing so.
    pub fn near_relatives(&self, program: &Program, corner: Corner, most: usize) -> Vec<Corner> {
        let pattern = corner.pattern(program);
        let others = self.named(name_of(pattern)).map(|other| (other.pattern(program), other));
        let related = others.filter(|(other, _)| other.length() == pattern.length());
        let mut ranked: Vec<_> =
            related.take(2000).map(|(term, other)| (clashes(pattern, term, 8).0.len(), other)).collect();
        ranked.sort_unstable();
        let mut seen = FxHashSet::default();
        ranked.retain(|&(clashes, other)| clashes > 0 && seen.insert(other.span(program)));
        ranked.into_iter().take(most).map(|(_, other)| other).collect()
    }
}
