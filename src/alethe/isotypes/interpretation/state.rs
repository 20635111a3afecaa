//! Widening by anti-unification: a new pair is merged with the one of the closest outline, by their most specific
//! generalisation.

use rustc_hash::FxHashMap;

use super::form::{Form, FreshVariables, Pair};
use crate::alethe::isotypes::constructor::{Constructor, Kind};

/// The most pairs in an abstract state.
const WIDTH: usize = 6;

/// At most [`WIDTH`] pairs. Each only ever grows more general, so adding to one comes to an end.
#[derive(Debug, Default)]
pub struct AbstractState {
    slots: Vec<Slot>,
}

#[derive(Debug)]
struct Slot {
    pair: Pair,
    outline: Outline,
}

/// The constructors of the items of a pair's terms, and of the items of their relations' names.
#[derive(Debug, PartialEq)]
struct Outline(Vec<Option<Constructor>>);

impl AbstractState {
    pub fn pairs(&self) -> impl Iterator<Item = &Pair> {
        self.slots.iter().map(|slot| &slot.pair)
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// Covers one more pair. Gives the pair that now does so, unless one did already.
    pub fn add(&mut self, pair: Pair) -> Option<&Pair> {
        if self.pairs().any(|held| covers(held, &pair)) {
            return None;
        }
        let outline = Outline::of(&pair);
        let alike = self.slots.iter().position(|slot| slot.outline == outline);
        if alike.is_none() && self.slots.len() < WIDTH {
            self.slots.push(Slot { pair, outline });
            return self.slots.last().map(|slot| &slot.pair);
        }
        let closest = || (0..WIDTH).rev().max_by_key(|&index| self.slots[index].outline.likeness(&outline));
        let index = alike.or_else(closest)?;
        let merged = generalisation(&self.slots[index].pair, &pair);
        self.slots[index] = Slot { outline: Outline::of(&merged), pair: merged };
        Some(&self.slots[index].pair)
    }
}

impl Outline {
    fn of(pair: &Pair) -> Outline {
        let is_name = |end: &&Form| end.constructor().is_some_and(|found| matches!(found.kind(), Kind::Other(_)));
        let mut constructors = Vec::new();
        for items in [pair.start.items(), pair.current.items()] {
            let names = items.first().into_iter().chain(items.last()).filter(is_name);
            constructors.extend(items.iter().chain(names.flat_map(Form::items)).map(Form::constructor));
        }
        Outline(constructors)
    }

    /// The number of places at which this has nothing that another lacks.
    fn likeness(&self, other: &Outline) -> usize {
        self.0.iter().zip(&other.0).filter(|(ours, theirs)| ours.is_none() || ours == theirs).count()
    }
}

/// Whether one pair stands for all that another does.
fn covers(general: &Pair, special: &Pair) -> bool {
    fn fits<'a>(general: &Form, special: &'a Form, values: &mut [Option<&'a Form>]) -> bool {
        match (general, special) {
            (Form::Variable(variable), _) => *values[*variable].get_or_insert(special) == special,
            (Form::Composite(ours), Form::Composite(theirs)) if ours.len() == theirs.len() => {
                ours.iter().zip(theirs.iter()).all(|(ours, theirs)| fits(ours, theirs, values))
            }
            (Form::Leaf(ours), Form::Leaf(theirs)) => ours == theirs,
            _ => false,
        }
    }
    let mut values = vec![None; general.variables];
    fits(&general.start, &special.start, &mut values) && fits(&general.current, &special.current, &mut values)
}

/// The most specific pair that covers two others.
fn generalisation(first: &Pair, second: &Pair) -> Pair {
    let mut merger = Merger::default();
    let start = merger.whole(&first.start, &second.start);
    let current = merger.whole(&first.current, &second.current);
    Pair { start, current, variables: merger.variables.count }
}

#[derive(Default)]
struct Merger<'a> {
    /// Where two forms differ in the same way twice, one variable stands for both places.
    differences: FxHashMap<[&'a Form; 2], Form>,
    variables: FreshVariables,
}

impl<'a> Merger<'a> {
    /// Whole terms of one length are merged item by item, even if their first items differ.
    fn whole(&mut self, first: &'a Form, second: &'a Form) -> Form {
        match (first, second) {
            (Form::Composite(ours), Form::Composite(theirs)) if ours.len() == theirs.len() => {
                Form::Composite(ours.iter().zip(theirs.iter()).map(|(ours, theirs)| self.part(ours, theirs)).collect())
            }
            (Form::Leaf(ours), Form::Leaf(theirs)) if ours == theirs => first.clone(),
            _ => self.difference(first, second),
        }
    }

    fn part(&mut self, first: &'a Form, second: &'a Form) -> Form {
        if first.constructor() == second.constructor() {
            self.whole(first, second)
        } else {
            self.difference(first, second)
        }
    }

    fn difference(&mut self, first: &'a Form, second: &'a Form) -> Form {
        self.differences.entry([first, second]).or_insert_with(|| self.variables.fresh()).clone()
    }
}
