//! The warnings. Each is a proof by abstract interpretation, or a run that narrowing has made.

mod dead_rules;
mod declarations;
mod failures;
mod findings;
mod limits;
mod loops;
mod mismatches;
mod queries;
mod stalls;
mod unreachable;

pub use findings::Findings;
pub use stalls::{Coverage, Gap};

use std::sync::Arc;

use super::Request;
use super::budget::Spent;
use super::constructor::Constructor;
use super::inference::{DefinitionId, DefinitionShape, Overloads, TypeInference};
use super::narrowing::Runner;
use super::rules::Rules;
use super::types::NamedTypes;
use crate::alethe::machine::Executable;
use crate::alethe::program::Term;
use crate::base::Span;

/// The three analyses of one program, and what they have found.
pub struct Checker<'a> {
    pub rules: &'a Rules<'a>,
    pub types: &'a NamedTypes<'a>,
    /// The definitions.
    pub overloads: &'a Overloads,
    /// It holds the abstract interpreter.
    pub inference: TypeInference<'a>,
    pub runner: Runner<'a>,
    /// The warnings so far.
    pub findings: Findings<'a>,
    /// Says whether the work is still wanted.
    pub go_on: &'a dyn Fn() -> bool,
    /// The definitions, declarations and queries whose searches ran out of budget.
    unfinished: Vec<Span>,
}

impl Checker<'_> {
    /// Does some work with a checker that has found nothing yet.
    pub fn with<T>(code: &Arc<Executable>, request: &Request, work: impl FnOnce(Checker) -> T) -> T {
        let rules = &Rules::of(code);
        let types = &NamedTypes::of(rules);
        let overloads = &Overloads::of(rules);
        work(Checker {
            rules,
            types,
            overloads,
            inference: TypeInference::new(rules, types, overloads),
            runner: Runner::new(rules),
            findings: Findings::new(rules.program, request.earlier),
            go_on: request.go_on,
            unfinished: Vec::new(),
        })
    }

    /// Makes the searches of whatever stands at a place, with a fresh share of the budget. `None` if that runs out.
    pub fn budgeted<T>(&mut self, place: Span, work: impl FnOnce(&mut Self) -> Result<T, Spent>) -> Option<T> {
        self.runner.budget.renew();
        let result = work(self);
        if result.is_err() {
            self.unfinished.push(place);
        }
        result.ok()
    }

    /// The inferred isotype of a definition, as text.
    pub fn inferred_text(&mut self, id: DefinitionId) -> Option<String> {
        let isotype = self.inference.isotype(id).ok()?;
        Some(self.inference.text(&isotype, &isotype.relation).ok()?.declaration)
    }

    /// The definitions that two halves of an infix relation could call.
    fn definitions_called(&self, mut halves: [Term; 2]) -> &[DefinitionId] {
        if halves[0].is_infix_end() {
            halves.reverse();
        }
        let lengths = halves.map(|half| half.items().len());
        let name = halves[0].items().next().and_then(Constructor::of);
        name.map_or(&[], |name| self.overloads.with_shape(DefinitionShape { name, lengths }))
    }

    /// A hint that gives the inferred isotypes of some definitions, if they are few.
    fn isotypes_hint(&mut self, lead: &str, definitions: &[DefinitionId]) -> Option<String> {
        /// More overloads than this are not listed.
        const LISTED: usize = 3;
        let texts: Vec<String> = definitions.iter().take(LISTED + 1).filter_map(|&id| self.inferred_text(id)).collect();
        (1..=LISTED).contains(&texts.len()).then(|| format!("{lead}  {}", texts.join("  ")))
    }
}
