//! States to stop in. Whether a machine is in one follows from its state, so they work in both directions.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::base::{FileId, Span};
use crate::sigma::Machine;
use crate::sigma::machine::Wanted;
use crate::sigma::program::names::{DefinitionId, OVERTURE};

/// A kind of state, for the one machine that it was made for and those explored from it.
#[derive(Clone)]
pub enum Trap {
    /// Just after a definition is applied or unfolded.
    Use(DefinitionUses),
    /// Where the top frame's term fits.
    Term(Wanted),
    /// Just after an `apply` that bound a variable of this name to a value that fits.
    Binding(String, Wanted),
    /// After a step that is not the overture's.
    OwnRule,
}

#[derive(Clone, Debug)]
pub struct DefinitionUses {
    /// The identities of the constants that reach them.
    identities: FxHashSet<usize>,
    definitions: Vec<DefinitionId>,
}

impl DefinitionUses {
    /// The uses of what is defined on a line of a file, given as its bytes, unless nothing is.
    pub fn of_line(machine: &Machine, file: FileId, line: Range<usize>) -> Option<DefinitionUses> {
        let is_on_line =
            |span: Span| span.file == file && span.start as usize <= line.end && span.end as usize > line.start;
        let code = machine.code();
        let on_line = machine.program().modules.each_definition().filter(|(_, definition)| is_on_line(definition.span));
        let definitions: Vec<DefinitionId> = on_line.map(|(id, _)| id).collect();
        let reaching = code.constants().iter().filter(|constant| is_on_line(code.permutation(constant.target).span));
        let identities: FxHashSet<usize> = reaching.map(|constant| constant.identity).collect();
        (!definitions.is_empty() || !identities.is_empty()).then_some(DefinitionUses { identities, definitions })
    }

    /// Whether the latest step was one.
    #[inline]
    pub fn include_latest(&self, machine: &Machine) -> bool {
        match machine.just_applied() {
            Some(applied) => self.identities.contains(&applied.identity),
            None => machine.just_unfolded().is_some_and(|definition| self.definitions.contains(&definition)),
        }
    }
}

impl Trap {
    /// Whether a machine is in such a state.
    #[inline]
    pub fn holds(&self, machine: &Machine) -> bool {
        match self {
            Trap::Use(uses) => uses.include_latest(machine),
            Trap::OwnRule => machine.latest().is_none_or(|step| step.span.file != OVERTURE),
            Trap::Term(wanted) => wanted.fits(machine.top().term()),
            Trap::Binding(name, wanted) => {
                let variables =
                    machine.just_applied().map(|applied| &machine.code().permutation(applied.permutation).variables);
                let slot = variables.and_then(|variables| variables.iter().position(|variable| **variable == **name));
                slot.and_then(|slot| machine.just_bound(slot)).is_some_and(|value| wanted.fits(value))
            }
        }
    }
}
