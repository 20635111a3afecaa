//! Patterns by the constants in them, so that the few like a term are found among thousands of its name.

use rustc_hash::FxHashMap;

use super::naming::name_of;
use super::{Corner, Overlaps};
use crate::alethe::program::{Program, Term, Value};

/// How many items of a term are looked at.
const ITEM_LIMIT: usize = 16;

/// How many parts of each are.
const PART_LIMIT: usize = 16;

/// An atom or number, somewhere in one item of a term that has some name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Constant {
    name: Option<Value>,
    item: usize,
    value: Value,
}

/// The patterns that hold each constant.
#[derive(Debug)]
pub struct Constants(FxHashMap<Constant, Vec<Corner>>);

impl Constants {
    /// Sorts a program's patterns by their constants.
    pub fn of(program: &Program, overlaps: &Overlaps) -> Constants {
        let mut holders = FxHashMap::<Constant, Vec<Corner>>::default();
        for &corner in overlaps.graph.node_weights() {
            for constant in constants_of(corner.pattern(program)) {
                holders.entry(constant).or_default().push(corner);
            }
        }
        Constants(holders)
    }

    /// For each constant of a term, the patterns of the term's name that hold it too. The rarest come first.
    pub fn shared_with(&self, term: Term) -> Vec<&[Corner]> {
        let holders = constants_of(term).filter_map(|constant| self.0.get(&constant));
        let mut holders: Vec<&[Corner]> = holders.map(Vec::as_slice).collect();
        holders.sort_by_key(|corners| corners.len());
        holders
    }
}

fn constants_of(term: Term<'_>) -> impl Iterator<Item = Constant> {
    let name = name_of(term);
    term.items().take(ITEM_LIMIT).enumerate().flat_map(move |(item, inner)| {
        let leaves = inner.parts().take(PART_LIMIT).filter(|part| part.row().is_none() && !part.value.is_variable());
        leaves.map(move |leaf| Constant { name, item, value: leaf.value })
    })
}
