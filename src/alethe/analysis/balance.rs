//! Reactions whose routes make a deliberate choice. That splits the rate one way, but not the rate back.

use rustc_hash::FxHashSet;

use super::naming::name_of;
use super::{Analysis, Corner};
use crate::alethe::program::{Program, Rule, RuleId, Term};
use crate::base::{Code, Diagnostic, Severity};

/// How many rules are followed from a reaction before it gets the benefit of the doubt.
const FOLLOW_LIMIT: usize = 200;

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
    let reactions = program.declared_rules().filter(|(_, rule)| rule.concurrent);
    reactions.map(|(id, _)| id).filter(|&id| reaches(id, &choosing, program, analysis)).collect()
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

/// Whether a reaction's route may run one of some rules, judging each rule by its patterns alone.
fn reaches(reaction: RuleId, wanted: &FxHashSet<RuleId>, program: &Program, analysis: &Analysis) -> bool {
    let mut seen = FxHashSet::default();
    let mut waiting = vec![reaction];
    while let Some(id) = waiting.pop().filter(|_| seen.len() < FOLLOW_LIMIT) {
        for term in runnable_terms(program.rule(id)) {
            let sides = analysis.overlaps.sides.overlap_list(term, FOLLOW_LIMIT);
            for next in sides.into_iter().filter(|white| !white.concurrent).map(|white| white.side.rule()) {
                if wanted.contains(&next) {
                    return true;
                }
                if seen.insert(next) {
                    waiting.push(next);
                }
            }
        }
    }
    false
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
