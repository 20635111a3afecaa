//! A discrimination tree, which finds the patterns that match a term or overlap another pattern without trying them all.
//!
//! Each node tests the place that best tells its patterns apart. A query may have a variable at just that place. If
//! the node has many branches, the query then goes to another tree of the same patterns, in which that place is never
//! tested. Such trees are grown when they are first needed.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::pattern::{matches, overlaps};
use super::{Pattern, Term, Value, name_of};

/// Deeper than this, the remaining patterns are tried one by one.
const DEPTH_LIMIT: usize = 200;

/// With no more branches than this, a query that has a variable there walks them all.
const FEW_BRANCHES: usize = 16;

/// The most places that one tree leaves untested. This bounds the memory of all the trees together.
const UNTESTED_LIMIT: usize = 8;

/// A set of patterns, each with a tag.
#[derive(Debug)]
pub struct DiscriminationTree<Tag> {
    entries: Vec<(Pattern, Tag)>,
    root: Node,
    by_name: OnceLock<FxHashMap<Option<Value>, Vec<Tag>>>,
}

#[derive(Debug)]
enum Node {
    /// Entries that are still possible, to be compared in full.
    Candidates(Box<[u32]>),
    Test(Box<Test>),
}

#[derive(Debug)]
struct Test {
    /// `None` is the whole term.
    position: Option<Position>,
    /// Sorted by key.
    branches: Vec<(Key, Node)>,
    /// The patterns with a variable at this position.
    anything: Option<Node>,
    bypass: Option<Box<Bypass>>,
}

/// The way round a test with many branches.
#[derive(Debug)]
struct Bypass {
    /// The place of that test, and of those that were bypassed on the way to it.
    untested: Vec<Path>,
    tree: OnceLock<Node>,
}

/// The item numbers that lead to a place in a pattern, innermost first.
type Path = Vec<usize>;

impl Node {
    fn gather(&self, entries: &mut Vec<u32>) {
        match self {
            Node::Candidates(candidates) => entries.extend(candidates),
            Node::Test(test) => test.gather(entries),
        }
    }
}

/// An item of the composite that an earlier test looked at.
#[derive(Clone, Copy, Debug)]
struct Position {
    /// The depth of that test.
    depth: usize,
    item: usize,
}

/// What is at the top of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Key {
    Leaf(Value),
    Composite(usize),
}

impl Test {
    fn gather(&self, entries: &mut Vec<u32>) {
        let below = self.branches.iter().map(|(_, node)| node).chain(&self.anything);
        below.for_each(|node| node.gather(entries));
    }

    #[inline]
    fn branch(&self, key: Key) -> Option<&Node> {
        let place = self.branches.binary_search_by_key(&key, |&(key, _)| key).ok()?;
        Some(&self.branches[place].1)
    }
}

impl Key {
    #[inline]
    fn of(term: Term) -> Option<Key> {
        match term.row() {
            Some(items) => Some(Key::Composite(items.len())),
            None => (!term.value.is_variable()).then_some(Key::Leaf(term.value)),
        }
    }
}

/// What each remaining pattern has at one position.
struct Column<'a> {
    position: Option<Position>,
    terms: Vec<Term<'a>>,
}

impl<Tag: Copy> DiscriminationTree<Tag> {
    /// Indexes some patterns.
    pub fn new(entries: impl IntoIterator<Item = (Pattern, Tag)>) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        let root = Grower::tree(&entries, (0..entries.len() as u32).collect(), &[]);
        DiscriminationTree { entries, root, by_name: OnceLock::new() }
    }

    /// The tags of the patterns that have a name, or that have none, in order. Only mistakes need these.
    pub fn named(&self, name: Option<Value>) -> &[Tag] {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name = FxHashMap::<_, Vec<_>>::default();
            for (pattern, tag) in &self.entries {
                by_name.entry(name_of(pattern.term())).or_default().push(*tag);
            }
            by_name
        });
        by_name.get(&name).map_or(&[], Vec::as_slice)
    }

    /// Every pattern, with its tag.
    pub fn entries(&self) -> &[(Pattern, Tag)] {
        &self.entries
    }

    /// Visits each pattern that matches a value, or everything that a pattern matches.
    #[inline]
    pub fn matching<B>(&self, term: Term, mut visit: impl FnMut(Tag) -> ControlFlow<B>) -> ControlFlow<B> {
        let mut search = Search { entries: &self.entries, term, seen: SmallVec::new(), open: false };
        search.walk(&self.root, &mut |entry| {
            let (pattern, tag) = &self.entries[entry as usize];
            if matches(pattern.term(), term) { visit(*tag) } else { ControlFlow::Continue(()) }
        })
    }

    /// Some pattern that matches a value, or everything that a pattern matches.
    #[inline]
    pub fn first_match(&self, term: Term) -> Option<Tag> {
        self.matching(term, ControlFlow::Break).break_value()
    }

    /// Visits each pattern that matches some term that `pattern` matches.
    pub fn overlapping<B>(&self, pattern: Term, mut visit: impl FnMut(Tag) -> ControlFlow<B>) -> ControlFlow<B> {
        let mut search = Search { entries: &self.entries, term: pattern, seen: SmallVec::new(), open: true };
        search.walk(&self.root, &mut |entry| {
            let (other, tag) = &self.entries[entry as usize];
            if overlaps(other.term(), pattern) { visit(*tag) } else { ControlFlow::Continue(()) }
        })
    }

    /// Whether any pattern overlaps this one.
    pub fn overlaps(&self, pattern: Term) -> bool {
        self.overlapping(pattern, ControlFlow::Break).is_break()
    }

    /// The tags of up to `most` patterns that overlap this one, in order.
    pub fn overlap_list(&self, pattern: Term, most: usize) -> Vec<Tag>
    where
        Tag: Ord,
    {
        let mut found = Vec::new();
        let _ = self.overlapping(pattern, |tag| {
            found.push(tag);
            if found.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        found.sort_unstable();
        found
    }
}

struct Search<'a, Tag> {
    entries: &'a [(Pattern, Tag)],
    term: Term<'a>,
    /// What the tests so far looked at.
    seen: SmallVec<[Value; 16]>,
    /// Whether the term's variables stand for anything.
    open: bool,
}

impl<Tag> Search<'_, Tag> {
    fn walk<B>(&mut self, node: &Node, visit: &mut impl FnMut(u32) -> ControlFlow<B>) -> ControlFlow<B> {
        let test = match node {
            Node::Candidates(entries) => return entries.iter().try_for_each(|&entry| visit(entry)),
            Node::Test(test) => test,
        };
        let here = test.position.map_or(self.term, |Position { depth, item }| {
            let parent = self.term.with(self.seen[depth]);
            if parent.value.is_variable() { parent } else { parent.item(item) }
        });
        let key = Key::of(here);
        if let Some(bypass) = test.bypass.as_ref().filter(|_| self.open && key.is_none()) {
            return Search { seen: SmallVec::new(), ..*self }.walk(bypass.tree(test, self.entries), visit);
        }
        self.seen.push(here.value);
        let branch = |key| test.branch(key);
        // A positive number is also a composite of two items.
        let as_successor = here.value.as_number().is_some_and(|number| number > 0).then_some(Key::Composite(2));
        let fitting = [key.and_then(branch), as_successor.and_then(branch), test.anything.as_ref()];
        for next in fitting.into_iter().flatten() {
            self.walk(next, visit)?;
        }
        if self.open && (key.is_none() || key == Some(Key::Composite(2)) && may_be_successor(here)) {
            for (other, next) in &test.branches {
                if key.is_none() || matches!(other, Key::Leaf(value) if value.as_number().is_some()) {
                    self.walk(next, visit)?;
                }
            }
        }
        self.seen.pop();
        ControlFlow::Continue(())
    }
}

impl Bypass {
    fn tree<Tag>(&self, test: &Test, entries: &[(Pattern, Tag)]) -> &Node {
        self.tree.get_or_init(|| {
            let mut rows = Vec::new();
            test.gather(&mut rows);
            rows.sort_unstable();
            Grower::tree(entries, rows, &self.untested)
        })
    }
}

fn may_be_successor(pair: Term) -> bool {
    pair.item(0).value == Value::S || pair.item(0).value.is_variable()
}

struct Grower<'a> {
    untested: &'a [Path],
    /// What each test above the present node looks at.
    above: Vec<Option<Position>>,
}

impl Grower<'_> {
    fn tree<Tag>(entries: &[(Pattern, Tag)], rows: Vec<u32>, untested: &[Path]) -> Node {
        let whole = Column { position: None, terms: rows.iter().map(|&row| entries[row as usize].0.term()).collect() };
        Grower { untested, above: Vec::new() }.grow(rows, vec![whole])
    }

    fn path(&self, position: Position) -> Path {
        std::iter::successors(Some(position), |inner| self.above[inner.depth]).map(|place| place.item).collect()
    }

    fn may_test(&self, position: Position) -> bool {
        self.untested.is_empty() || !self.untested.contains(&self.path(position))
    }

    fn bypass(&self, position: Position) -> Option<Box<Bypass>> {
        let untested = [self.untested, &[self.path(position)]].concat();
        (untested.len() <= UNTESTED_LIMIT).then(|| Box::new(Bypass { untested, tree: OnceLock::new() }))
    }

    fn grow(&mut self, rows: Vec<u32>, mut columns: Vec<Column>) -> Node {
        let depth = self.above.len();
        let chosen = if rows.len() > 1 && depth < DEPTH_LIMIT { choose(&mut columns) } else { None };
        let Some(chosen) = chosen.filter(|&chosen| !columns[chosen].is_feeble()) else {
            return Node::Candidates(rows.into());
        };
        let tested = columns.remove(chosen);
        self.above.push(tested.position);
        let mut order: Vec<(Option<Key>, usize)> = tested.terms.iter().map(|&term| Key::of(term)).zip(0..).collect();
        order.sort_unstable();
        let mut groups: Vec<_> = order.chunk_by(|a, b| a.0 == b.0).collect();
        // The largest group comes last and takes the columns over. Every other has at most half the rows, so the copies
        // that are alive at once add up to no more than the original.
        let largest = (0..groups.len()).max_by_key(|&group| groups[group].len()).unwrap_or(0);
        let last = groups.len() - 1;
        groups.swap(largest, last);

        let mut test = Test {
            position: tested.position,
            branches: Vec::with_capacity(groups.len()),
            anything: None,
            bypass: None,
        };
        for (number, group) in groups.into_iter().enumerate() {
            let key = group[0].0;
            let mut next = Vec::new();
            if group.len() > 1 {
                let length = if let Some(Key::Composite(length)) = key { length } else { 0 };
                next.extend((0..length).filter(|&item| self.may_test(Position { depth, item })).map(|item| Column {
                    position: Some(Position { depth, item }),
                    terms: group.iter().map(|&(_, row)| tested.terms[row].item(item)).collect(),
                }));
                let members = group.iter().map(|&(_, row)| row);
                if number == last {
                    next.extend(
                        std::mem::take(&mut columns).into_iter().map(|column| column.narrowed(members.clone())),
                    );
                } else {
                    next.extend(columns.iter().map(|column| Column {
                        position: column.position,
                        terms: members.clone().map(|row| column.terms[row]).collect(),
                    }));
                }
            }
            let node = self.grow(group.iter().map(|&(_, row)| rows[row]).collect(), next);
            match key {
                Some(key) => test.branches.push((key, node)),
                None => test.anything = Some(node),
            }
        }
        test.branches.sort_unstable_by_key(|&(key, _)| key);
        test.bypass =
            tested.position.filter(|_| test.branches.len() > FEW_BRANCHES).and_then(|place| self.bypass(place));
        self.above.pop();
        Node::Test(Box::new(test))
    }
}

impl Column<'_> {
    /// Whether even the longest chain of tests like this one would leave half the patterns to be tried one by one.
    fn is_feeble(&self) -> bool {
        let tested = self.terms.iter().filter(|term| !term.value.is_variable()).count();
        2 * DEPTH_LIMIT * tested <= self.terms.len()
    }

    /// The column with only some of its rows, which are in order.
    fn narrowed(mut self, rows: impl ExactSizeIterator<Item = usize>) -> Self {
        let count = rows.len();
        if count < self.terms.len() {
            for (place, row) in rows.enumerate() {
                self.terms[place] = self.terms[row];
            }
            self.terms.truncate(count);
        }
        self
    }
}

/// How good a column is to test. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    pairs_together: u64,
    /// Whether every pattern has the same key there.
    uniform: bool,
}

/// The column that leaves the fewest pairs of patterns together. Columns that can tell nothing apart are dropped.
fn choose(columns: &mut Vec<Column>) -> Option<usize> {
    let mut ranks = Vec::new();
    let mut counts = FxHashMap::<Key, u64>::default();
    columns.retain(|column| {
        counts.clear();
        for key in column.terms.iter().filter_map(|&term| Key::of(term)) {
            *counts.entry(key).or_default() += 1;
        }
        let all = column.terms.len() as u64;
        let keyed: u64 = counts.values().sum();
        let uniform = counts.len() == 1 && keyed == all;
        let opens = counts.keys().any(|key| matches!(key, Key::Composite(_)));
        if keyed == 0 || (uniform && !opens) {
            return false;
        }
        let together = all * all - keyed * keyed + counts.values().map(|count| count * count).sum::<u64>();
        // A composite that all share tells nothing itself, but its items may do better than a weak test.
        let pairs_together = if uniform { all * all / 2 } else { together };
        ranks.push(Rank { pairs_together, uniform });
        true
    });
    (0..ranks.len()).min_by_key(|&column| ranks[column])
}
