//! What a term is called, for suggestions.

use crate::program::{Program, Term, Value, print};

/// The atom that names a whole term: its first, or for the end of an infix relation its last.
pub fn name_of(term: Term) -> Option<Value> {
    let first = term.items().next()?;
    let mut name = if first.value == Value::UNIT { term.items().next_back()? } else { first };
    while let Some(inner) = name.items().next() {
        name = inner;
    }
    name.value.as_atom().map(|_| name.value)
}

/// The declared name that is most like one that is not declared.
pub fn similar_name(program: &Program, name: Value) -> Option<String> {
    let text = |name: Value| print::item(Term::leaf(name));
    let mut declared: Vec<Value> =
        program.halting.iter().filter_map(|halting| name_of(halting.pattern.term())).collect();
    declared.sort_unstable();
    declared.dedup();
    if declared.contains(&name) {
        return None;
    }
    let wanted = text(name).to_lowercase();
    let allowed = wanted.chars().count().div_ceil(3).min(wanted.chars().count() - 1);
    let candidates = declared.into_iter().map(text).filter(|other| other.len().abs_diff(wanted.len()) <= 4 * allowed);
    let ranked = candidates.map(|other| (strsim::osa_distance(&wanted, &other.to_lowercase()), other));
    ranked.filter(|(distance, other)| *distance <= allowed && *other != text(name)).min().map(|(_, other)| other)
}

/// A term's first item with a fresh variable for each of the others, as a `data` statement would have it.
pub fn outline(term: Term) -> String {
    let Some(first) = term.items().next() else { return print::brief_item(term) };
    let variables = ('a'..='z').take(term.items().len() - 1).map(String::from);
    [print::brief_item(first)].into_iter().chain(variables).collect::<Vec<_>>().join(" ")
}
