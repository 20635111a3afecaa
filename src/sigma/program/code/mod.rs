//! Values, and what the machine needs to rewrite them: the permutations, and which are alike.

mod classes;
mod compare;
mod heap;
mod lower;
mod pattern;
pub mod print;
mod settle;
mod sugar;
mod value;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use compare::{Likeness, likeness};
pub use heap::Heap;
pub use lower::Lowering;
pub use pattern::{CompiledSide, Path, Pattern, PatternPlace, Permutation, RewriteDirection, SequencePattern};
pub use value::{ConstantId, NameId, Term, Value};

use super::names::DefinitionId;

/// A program's tables, with the heap that holds the sequences it defines.
#[derive(Clone)]
pub struct Compiled {
    pub code: Tables,
    /// The sequences. Every heap that the tables are used with starts as a copy of this one.
    pub heap: Heap,
}

/// What constants and folded names stand for. A query adds to a copy of the program's, and changes no number.
#[derive(Clone, Default)]
pub struct Tables {
    permutations: Vec<Arc<Permutation>>,
    constants: Vec<Constant>,
    names: Vec<FoldedName>,
    /// What each definition stands for.
    meanings: Vec<Meaning>,
    /// The constant or folded name for each spelling of each definition.
    spellings: FxHashMap<(DefinitionId, Arc<str>), Value>,
    /// The most variables that any permutation has.
    most_variables: usize,
}

/// Names one of the permutations of some [`Tables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PermutationId(pub usize);

/// A permutation with a spelling.
#[derive(Clone)]
pub struct Constant {
    /// How it prints.
    pub spelling: Arc<str>,
    /// The permutation that its name reaches.
    pub target: PermutationId,
    /// The permutation that is run and shown for it, and for every constant identical to it.
    pub shown: PermutationId,
    /// The same for all equivalent constants, and no others.
    pub kind: usize,
    /// The same for all identical constants, and no others.
    pub identity: usize,
}

/// A spelling for a definition whose body is a sequence.
#[derive(Clone)]
pub struct FoldedName {
    /// How it prints.
    pub spelling: Arc<str>,
    pub definition: DefinitionId,
}

#[derive(Clone, Copy)]
enum Meaning {
    Permutation(PermutationId),
    Sequence(Value),
}

impl Tables {
    #[inline]
    pub fn permutation(&self, id: PermutationId) -> &Permutation {
        &self.permutations[id.0]
    }

    pub fn permutations(&self) -> impl Iterator<Item = &Permutation> {
        self.permutations.iter().map(|permutation| &**permutation)
    }

    #[inline]
    pub fn constant(&self, id: ConstantId) -> &Constant {
        &self.constants[id.0]
    }

    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    #[inline]
    pub fn run_for(&self, constant: ConstantId) -> &Permutation {
        self.permutation(self.constant(constant).shown)
    }

    pub fn name(&self, id: NameId) -> &FoldedName {
        &self.names[id.0]
    }

    /// The sequence that a value stands for if it is a folded name, and otherwise the value.
    pub fn unfolded(&self, value: Value) -> Value {
        match value.as_name().map(|name| self.meanings[self.name(name).definition.0]) {
            Some(Meaning::Sequence(sequence)) => sequence,
            _ => value,
        }
    }

    /// The most variables that any permutation has.
    pub fn most_variables(&self) -> usize {
        self.most_variables
    }
}
