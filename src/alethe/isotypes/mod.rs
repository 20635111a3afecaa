//! Isotypes: a type for each end of every relation, and warnings about code that cannot work.
//!
//! Every warning is a proof or a run. [`interpretation`] proves that something cannot succeed. [`narrowing`] finds an
//! input that goes wrong on the ordinary machine. [`inference`] gives types, to print and to propose inputs. [`types`]
//! holds finished types as a grammar, and reads declarations into one. [`checks`] turns all this into warnings, and
//! leaves out what follows from an earlier one.

mod budget;
mod checks;
mod constructor;
mod inference;
mod interpretation;
mod maps;
mod narrowing;
mod notation;
mod relations;
mod rules;
#[cfg(test)]
mod tests;
mod types;

use std::sync::Arc;

pub use checks::Gap;
pub use maps::{LoopMap, MapStop, StopKind};
pub use relations::{Inferred, TypedRelation};
pub use types::IsotypeText;

use budget::{Budget, DECLARED_SEARCH};
use checks::Checker;

use crate::alethe::machine::Executable;
use crate::alethe::program::{Program, RuleId};
use crate::base::{Diagnostic, Span};

/// Names are numbered in the order of loading, so whatever is iterated keeps the order of insertion.
type OrderedMap<Key, Value> = indexmap::IndexMap<Key, Value, rustc_hash::FxBuildHasher>;
type OrderedSet<Item> = indexmap::IndexSet<Item, rustc_hash::FxBuildHasher>;

/// What is known of the types of a program that has no errors.
#[derive(Debug, Default)]
pub struct Isotypes {
    /// Its public relations, in source order.
    pub relations: Vec<TypedRelation>,
    /// The warnings, then the notes that say what a budget has left out. Each relation holds its own note.
    pub diagnostics: Vec<Diagnostic>,
}

/// What is wanted of [`Isotypes::of`].
pub struct Request<'a> {
    pub purpose: Purpose,
    /// What the earlier checks have found. Whatever follows from those warnings is not reported again.
    pub earlier: &'a [Diagnostic],
    /// Asked now and then. Once it says no, the result is incomplete.
    pub go_on: &'a dyn Fn() -> bool,
}

/// How much is worked out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// The warnings of the user's files, and no relations.
    Warnings,
    /// Their isotypes and notes too.
    Own,
    /// Those of the library too. Its declarations are taken on trust.
    WithLibrary,
    /// Those of the user's files, with all that the Types panel shows.
    Workbench,
}

impl Request<'_> {
    fn covers(&self, program: &Program, span: Span) -> bool {
        self.purpose == Purpose::WithLibrary || !program.is_built_in(span)
    }
}

impl Isotypes {
    /// Types and checks a program.
    pub fn of(code: &Arc<Executable>, request: &Request) -> Isotypes {
        Checker::with(code, request, |mut checker| {
            // Each check leaves out what follows from the ones before it.
            checker.check_dead_rules();
            checker.check_loops();
            let relations = checker.relations(request);
            checker.runner.budget = Budget::shared(DECLARED_SEARCH);
            checker.check_named_types();
            checker.check_declarations();
            checker.check_queries();
            checker.note_limits(&relations);
            Isotypes { relations, diagnostics: checker.findings.finish() }
        })
    }

    /// The notes `partial` and `uncovered`, which are true but mostly intended.
    pub fn notes(&self) -> impl Iterator<Item = &Diagnostic> {
        self.relations.iter().filter_map(|relation| relation.coverage.note.as_ref())
    }
}

/// The user's rules with `=` that runs may take, and after which none can halt.
pub fn dead_ends(code: &Arc<Executable>) -> Vec<RuleId> {
    let request = Request { purpose: Purpose::Warnings, earlier: &[], go_on: &|| true };
    Checker::with(code, &request, |mut checker| {
        checker.check_dead_rules();
        checker.dead_ends()
    })
}
