//! Patterns, and how two of them relate.
//!
//! Each occurrence of a variable matches anything. These functions recurse only into items that are not last, and
//! only as deep as a pattern goes, which the parser bounds.

use std::sync::Arc;

use super::{Heap, Term, Value, Variable};

/// A term that owns its words. One without variables is a value that outlives its heap.
#[derive(Clone)]
pub struct Pattern {
    words: Arc<[Value]>,
    root: Value,
}

impl Pattern {
    /// The term that `make` builds.
    pub fn build(make: impl FnOnce(&mut Heap) -> Value) -> Pattern {
        let mut heap = Heap { words: Vec::with_capacity(32), free: Vec::new(), overflowed: false };
        heap.words.push(Value::UNIT);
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

    /// The same with each occurrence of a variable changed, from left to right.
    pub fn with_variables(mut self, mut change: impl FnMut(Variable) -> Variable) -> Pattern {
        let words = Arc::make_mut(&mut self.words);
        let mut waiting = Vec::new();
        let mut visit = |word: &mut Value| {
            if let Some(variable) = word.as_variable() {
                *word = Value::variable(change(variable));
            }
            word.as_node()
        };
        let mut node = visit(&mut self.root);
        loop {
            waiting.extend(node.map(|node| node + 1..node + 1 + words[node].header_length()));
            let Some(places) = waiting.last_mut() else { return self };
            node = places.next().and_then(|place| visit(&mut words[place]));
            if places.start == places.end {
                waiting.pop();
            }
        }
    }

    /// The bytes of its words.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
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
        first = first.with(ours[last]);
        second = second.with(theirs[last]);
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
        let Some(length) = first.length().filter(|&length| second.length() == Some(length)) else { return false };
        for index in 0..length - 1 {
            let ours = first.item(index);
            let theirs = second.item(index);
            let same_leaf = ours.value == theirs.value && ours.value.as_node().is_none() && !ours.value.is_variable();
            if !same_leaf && !compare(ours, theirs, settle) {
                return false;
            }
        }
        first = first.item(length - 1);
        second = second.item(length - 1);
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

/// [`clashes`] gives up once this many parts agree.
pub const CLASH_SEARCH_LIMIT: usize = 4_000_000;

/// Two composites with items still to compare.
#[derive(Clone, Copy)]
struct OpenPair<'a, 'b> {
    ours: Term<'a>,
    theirs: Term<'b>,
    /// The length of the path to them.
    depth: usize,
    /// The next item.
    next: usize,
}

/// The first places, from left to right, where two terms or patterns differ, and the count of parts that agree.
pub fn clashes(first: Term, second: Term, most: usize) -> (Vec<Clash>, usize) {
    /// The most composites with items still to compare. Each takes more memory here than in its heap.
    const OPEN_LIMIT: usize = 200_000;
    let mut found = Vec::new();
    let mut agreeing = 0;
    let mut path = Vec::new();
    let mut open = Vec::new();
    let mut ours = first;
    let mut theirs = second;
    while found.len() < most && agreeing < CLASH_SEARCH_LIMIT {
        let leaves = ours.value.as_node().is_none() && theirs.value.as_node().is_none();
        let same_words = (leaves || std::ptr::eq(ours.words, theirs.words)) && ours.value == theirs.value;
        if ours.value.is_variable() || theirs.value.is_variable() {
            // A variable neither agrees nor differs.
        } else if same_words {
            agreeing += 1;
        } else if leaves || ours.length() != theirs.length() {
            found.push(Clash { path: path.clone() });
        } else if open.len() < OPEN_LIMIT {
            agreeing += 1;
            open.push(OpenPair { ours, theirs, depth: path.len(), next: 0 });
        } else {
            return (found, CLASH_SEARCH_LIMIT);
        }
        let Some(parents) = open.pop() else { break };
        if Some(parents.next + 1) != parents.ours.length() {
            open.push(OpenPair { next: parents.next + 1, ..parents });
        }
        path.truncate(parents.depth);
        path.push(parents.next);
        ours = parents.ours.item(parents.next);
        theirs = parents.theirs.item(parents.next);
    }
    (found, agreeing)
}
