//! Working out which constants are equivalent, and which identical.
//!
//! A constant is a spelling and a permutation, and permutations mention constants, perhaps in a cycle. So likeness is a
//! bisimulation: classes of permutations are split until nothing splits. That is done at load, and comparing two constants
//! is then a look-up. A query adds its own constants to a copy of the tables.

use rustc_hash::FxHashMap;

use super::classes::{numbered, refine};
use super::{Constant, ConstantId, Pattern, Permutation, Tables, print};
use crate::sigma::program::names::OVERTURE;

/// One step of a permutation's outline: its sides with the variables numbered and the constants left blank.
#[derive(PartialEq, Eq, Hash)]
enum Outline {
    Variable(u32),
    Constant,
    Sequence(usize),
}

impl Tables {
    /// Gives every constant its kind, its identity and the permutation to show, and spells those that have no name.
    pub(super) fn settle(&mut self) {
        let inner: Vec<Vec<ConstantId>> =
            self.permutations.iter().map(|permutation| constants_in(permutation)).collect();
        let targets = |constants: &Vec<ConstantId>| constants.iter().map(|&id| self.constant(id).target.0).collect();
        let successors: Vec<Vec<usize>> = inner.iter().map(targets).collect();

        let kinds = refine(numbered(self.permutations.iter().map(|permutation| outline(permutation))), &successors);
        for constant in &mut self.constants {
            constant.kind = kinds[constant.target.0];
        }
        self.spell_literals();

        let spellings =
            |constants: &[ConstantId]| constants.iter().map(|&id| &self.constant(id).spelling).collect::<Vec<_>>();
        let spelled_alike = refine(numbered(kinds.iter().zip(inner.iter().map(|inner| spellings(inner)))), &successors);
        let identities =
            numbered(self.constants.iter().map(|constant| (&constant.spelling, spelled_alike[constant.target.0])));
        for (constant, identity) in self.constants.iter_mut().zip(identities) {
            constant.identity = identity;
        }
        self.choose_shown();
    }

    /// A literal inside another has the lower number, so it is spelled in time.
    fn spell_literals(&mut self) {
        for index in 0..self.constants.len() {
            if self.constants[index].spelling.is_empty() {
                self.constants[index].spelling =
                    print::literal(self, self.permutation(self.constants[index].target)).into();
            }
        }
    }

    /// Of the permutations that identical constants reach, the first loaded is shown, with the overture's last.
    fn choose_shown(&mut self) {
        let rank = |constant: &&Constant| (self.permutation(constant.target).span.file == OVERTURE, constant.target);
        let mut ranked: Vec<&Constant> = self.constants.iter().collect();
        ranked.sort_by_key(rank);
        let mut shown = FxHashMap::default();
        for constant in ranked {
            shown.entry(constant.identity).or_insert(constant.target);
        }
        for constant in &mut self.constants {
            constant.shown = shown[&constant.identity];
        }
    }
}

fn constants_in(permutation: &Permutation) -> Vec<ConstantId> {
    let constant =
        |pattern: &Pattern| if let Pattern::Constant(value, _) = pattern { value.as_constant() } else { None };
    permutation.sides.iter().flat_map(|side| side.patterns()).filter_map(constant).collect()
}

fn outline(permutation: &Permutation) -> Vec<Outline> {
    let mut outline = Vec::new();
    for side in &permutation.sides {
        outline.push(Outline::Sequence(side.items.len()));
        outline.extend(side.patterns().map(|pattern| match pattern {
            Pattern::Bind(slot) | Pattern::Repeat(slot, _) => Outline::Variable(*slot),
            Pattern::Constant(..) => Outline::Constant,
            Pattern::Empty(_) => Outline::Sequence(0),
            Pattern::Sequence(sequence) => Outline::Sequence(sequence.items.len()),
        }));
    }
    outline
}
