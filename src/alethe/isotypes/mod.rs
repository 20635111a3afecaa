//! Isotypes: a type for each end of every relation, and warnings about code that cannot work.
//!
//! Every warning is a proof or a run. [`flow`] proves that something cannot succeed. [`search`] finds an input that goes
//! wrong on the ordinary machine. [`shapes`] infers types, but only to print them and to propose inputs.

mod budget;
mod checks;
mod constructor;
mod flow;
mod maps;
mod notation;
mod relations;
mod rules;
mod search;
mod shapes;
#[cfg(test)]
mod tests;
mod types;

use std::sync::Arc;

pub use checks::Gap;
pub use maps::{LoopMap, MapStop, StopKind};
pub use relations::{Inferred, Relation};
pub use types::IsotypeText;

use budget::{Budget, DECLARED_SEARCH_WORK, RULES_CHECKED_UNASKED, SEARCH_WORK};
use checks::{Checker, Findings};
use rules::Rules;
use search::Runner;
use shapes::{Overloads, Shapes};
use types::NamedTypes;

use crate::alethe::machine::Executable;
use crate::alethe::program::Program;
use crate::base::{Diagnostic, Span};

/// Names are numbered in the order of loading, so whatever is iterated keeps the order of insertion.
type OrderedMap<Key, Value> = indexmap::IndexMap<Key, Value, rustc_hash::FxBuildHasher>;
type OrderedSet<Item> = indexmap::IndexSet<Item, rustc_hash::FxBuildHasher>;

/// What is known of the types of a program that has no errors.
#[derive(Debug, Default)]
pub struct Isotypes {
    /// Its public relations, in source order.
    pub relations: Vec<Relation>,
    /// The warnings, then the notes that say what a budget has left out. Each relation holds its own note.
    pub diagnostics: Vec<Diagnostic>,
}

/// What is wanted of [`Isotypes::of`].
pub struct Request<'a> {
    /// What it is for.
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
        if request.purpose == Purpose::Warnings && code.program.rules.len() > RULES_CHECKED_UNASKED {
            return Isotypes::left_out(&code.program);
        }
        let rules = &Rules::of(code);
        let types = &NamedTypes::of(rules);
        let overloads = &Overloads::of(rules);
        let mut checker = Checker {
            rules,
            types,
            overloads,
            shapes: Shapes::new(rules, types, overloads),
            runner: Runner::new(rules),
            findings: Findings::new(rules.program, request.earlier),
            go_on: request.go_on,
        };
        // Each check leaves out what follows from the ones before it. One whose budget is spent stops, and is noted.
        checker.check_dead_rules();
        let _ = checker.check_loops();
        let relations = checker.relations(request);
        checker.note_search_limit(SEARCH_WORK, "definitions");
        checker.runner.budget = Budget::of(DECLARED_SEARCH_WORK);
        checker.check_named_types();
        let _ = checker.check_declarations();
        let _ = checker.check_queries();
        checker.note_search_limit(DECLARED_SEARCH_WORK, "declared isotypes");
        checker.note_other_limits(&relations);

        Isotypes { relations, diagnostics: checker.findings.finish() }
    }

    fn left_out(program: &Program) -> Isotypes {
        let message = format!(
            "this program is past the limit of {RULES_CHECKED_UNASKED} rules, so its isotypes were not checked; \
             `aleph-tui types` checks them"
        );
        let mut findings = Findings::new(program, &[]);
        findings.note_limit(Span::new(program.roots.first().copied().unwrap_or_default(), 0..0), message);
        Isotypes { relations: Vec::new(), diagnostics: findings.finish() }
    }

    /// Whether one of these warnings says all that an earlier one does, and so takes its place.
    pub fn restates(&self, earlier: &Diagnostic) -> bool {
        self.diagnostics.iter().any(|found| found.span == earlier.span && found.message.ends_with(&earlier.message))
    }

    /// The notes `partial` and `uncovered`, which are true but mostly intended.
    pub fn notes(&self) -> impl Iterator<Item = &Diagnostic> {
        self.relations.iter().filter_map(|relation| relation.coverage.note.as_ref())
    }
}
