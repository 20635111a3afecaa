//! Patterns, and how two of them relate.
//!
//! Each occurrence of a variable matches anything. These functions recurse only into items that are not last, and
//! only as deep as a pattern goes, which the parser bounds.

use std::sync::Arc;

use super::{Heap, Term, Value};

/// A term that owns its words. One without variables is a value that outlives its heap.
#[derive(Clone)]
pub struct Pattern {
    words: Arc<[Value]>,
    root: Value,
}

impl Pattern {
    /// The term that `make` builds.
    pub fn build(make: impl FnOnce(&mut Heap) -> Value) -> Pattern {
        let mut heap = Heap::default();
        heap.words.reserve(31);
        let root = make(&mut heap);
        Pattern { words: heap.words.into(), root }
    }

    /// A copy of a term.
    pub fn of(term: Term) -> Pattern {
        Pattern::build(|heap| heap.import(term))
    }

    /// Looks into the pattern.
    #[inline]
    pub fn term(&self) -> Term<'_> {
        Term { words: &self.words, value: self.root }
    }

    /// The pattern that matches just the terms that both of two overlapping patterns match.
    pub fn unify(first: Term, second: Term) -> Pattern {
        Pattern::build(|heap| unify(heap, first, second))
    }
}

impl Default for Pattern {
    fn default() -> Pattern {
        Pattern::build(|_| Value::UNIT)
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.term().equals(other.term())
    }
}

impl std::fmt::Debug for Pattern {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&super::print::item(self.term()))
    }
}

fn unify(heap: &mut Heap, mut first: Term, mut second: Term) -> Value {
    let mut open = Vec::new();
    let innermost = loop {
        if second.value.is_variable() || (first.value.as_node().is_none() && !first.value.is_variable()) {
            break heap.import(first);
        }
        let (Some(ours), Some(theirs)) = (first.row(), second.row()) else { break heap.import(second) };
        let last = ours.len() - 1;
        let items: Vec<Value> = (0..last).map(|index| unify(heap, first.item(index), second.item(index))).collect();
        open.push(items);
        (first, second) = (first.with(ours[last]), second.with(theirs[last]));
    };
    open.into_iter().rfold(innermost, |last, mut items| {
        items.push(last);
        heap.composite(&items)
    })
}

/// Compares two terms item by item, asking `settle` first at each pair.
#[inline]
pub fn compare<'a, 'b>(
    mut first: Term<'a>,
    mut second: Term<'b>,
    settle: &mut impl FnMut(Term<'a>, Term<'b>) -> Option<bool>,
) -> bool {
    loop {
        if let Some(answer) = settle(first, second) {
            return answer;
        }
        if first.value.as_node().is_none() && second.value.as_node().is_none() {
            return first.value == second.value;
        }
        let length = first.length();
        let Some(length) = length.filter(|_| length == second.length()) else { return false };
        for index in 0..length - 1 {
            let (ours, theirs) = (first.item(index), second.item(index));
            let same_leaf = ours.value == theirs.value && ours.value.as_node().is_none() && !ours.value.is_variable();
            if !same_leaf && !compare(ours, theirs, settle) {
                return false;
            }
        }
        (first, second) = (first.item(length - 1), second.item(length - 1));
    }
}

/// Whether some term matches both patterns.
pub fn overlaps(first: Term, second: Term) -> bool {
    compare(first, second, &mut |ours, theirs| (ours.value.is_variable() || theirs.value.is_variable()).then_some(true))
}

/// Whether `pattern` matches a value, or everything that another pattern matches.
#[inline]
pub fn matches(pattern: Term, term: Term) -> bool {
    compare(pattern, term, &mut |ours, _| ours.value.is_variable().then_some(true))
}

/// A place where two terms cannot be made equal.
#[derive(Clone, Debug, PartialEq)]
pub struct Clash {
    /// The item numbers that lead there.
    pub path: Vec<usize>,
}

/// The first places, from left to right, where two terms or patterns differ, and the count of parts that agree.
pub fn clashes(first: Term, second: Term, most: usize) -> (Vec<Clash>, usize) {
    const WORK_LIMIT: usize = 4_000_000;
    let (mut found, mut agreeing) = (Vec::new(), 0);
    let mut path = Vec::new();
    let mut waiting = vec![(first, second, 0, None)];
    while let Some((ours, theirs, depth, index)) = waiting.pop() {
        if found.len() >= most || agreeing >= WORK_LIMIT {
            break;
        }
        path.truncate(depth);
        path.extend(index);
        let leaves = ours.value.as_node().is_none() && theirs.value.as_node().is_none();
        let same_words = (leaves || std::ptr::eq(ours.words, theirs.words)) && ours.value == theirs.value;
        if ours.value.is_variable() || theirs.value.is_variable() {
            continue;
        } else if same_words {
            agreeing += 1;
        } else if !leaves && ours.length() == theirs.length() {
            agreeing += 1;
            let pairs = ours.items().zip(theirs.items()).enumerate().rev();
            waiting.extend(pairs.map(|(index, (ours, theirs))| (ours, theirs, path.len(), Some(index))));
        } else {
            found.push(Clash { path: path.clone() });
        }
    }
    (found, agreeing)
}
