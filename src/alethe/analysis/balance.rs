//! Reactions whose routes make a deliberate choice. That splits the rate one way, but not the rate back.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::reach::{Lead, Reach, Reached};
use super::{Analysis, Corner};
use crate::alethe::program::{Pattern, Program, Rule, RuleId, Term, name_of};
use crate::base::{Code, Diagnostic, Severity};

/// The warning for a rule whose route is known to choose.
pub fn warning(rule: &Rule) -> Diagnostic {
    let message = "this rule breaks detailed balance, because its route makes a deliberate choice";
    Diagnostic::new(Severity::Warning, Code::DetailedBalance, rule.span, message)
        .hint("the choice splits the rate one way among its outcomes, while each comes back at the whole rate")
        .hint("for equal rates both ways, write a rule for each outcome and mark those `--! ambiguous`")
}

/// The rules that only a soup can apply, and whose routes can be seen to reach a choice.
pub fn unbalanced(program: &Program, analysis: &Analysis) -> Vec<RuleId> {
    let choosing = choosing_rules(analysis);
    if choosing.is_empty() {
        return Vec::new();
    }
    let reach = analysis.reach(program);
    let reactions = program.declared_rules().filter(|(_, rule)| rule.concurrent);
    reactions.map(|(id, _)| id).filter(|&id| reaches(id, &choosing, reach)).collect()
}

/// The rules among which the ordinary machine chooses.
fn choosing_rules(analysis: &Analysis) -> FxHashSet<RuleId> {
    let mut choosing = FxHashSet::default();
    for triangle in &analysis.overlaps.triangles {
        let is_ordinary = |corner: &Corner| !matches!(corner, Corner::White(white) if white.concurrent);
        if triangle.corners.iter().all(is_ordinary) {
            choosing.extend(triangle.corners.iter().filter_map(|corner| corner.side()).map(|side| side.rule()));
        }
    }
    choosing
}

/// Whether a reaction's route may run one of some rules.
fn reaches(reaction: RuleId, wanted: &FxHashSet<RuleId>, reach: Reach) -> bool {
    let leads = |rule: RuleId| {
        let lead = |term| Lead { term: Pattern::of(term), built_as: None };
        runnable_terms(reach.program.rule(rule)).map(lead).collect()
    };
    let reached = reach.search(leads(reaction), |side| match wanted.contains(&side.rule()) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(leads(side.rule())),
    });
    reached == Reached::Yes
}

/// What a rule may set running: the halves that it spawns, the composites that it builds, and what follows its sides.
/// One with no name, such as `f x ()`, overlaps everything without saying what it runs.
fn runnable_terms(rule: &Rule) -> impl Iterator<Item = Term<'_>> {
    let spawned = rule.halves.iter().map(|half| &half.party).filter(|party| party.context_slot().is_some());
    // A reaction's own sides go back to the soup, and do not run.
    let sides = rule.sides.iter().flatten().map(|party| party.term.term().parts().skip(usize::from(rule.concurrent)));
    let parts = spawned.flat_map(|party| party.term.term().parts()).chain(sides.flatten());
    parts.filter(|part| part.row().is_some() && name_of(*part).is_some())
}
