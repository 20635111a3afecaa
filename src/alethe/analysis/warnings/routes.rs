//! Routes that do less, or far more, than the rule seems to say.

use super::Warner;
use crate::alethe::analysis::route::{Problem, rivals};
use crate::alethe::analysis::{Route, balance};
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Half, Rule, name_of};
use crate::base::{Code, Diagnostic};

/// Warns of each sub-rule that never runs.
pub fn unused_sub_rules(warner: &mut Warner, rule: &Rule, route: &Route) {
    let mut unused = vec![true; rule.sub_rules.len()];
    for step in &route.moves {
        unused[rule.halves[step.half].sub_rule] = false;
    }
    if !unused.contains(&true) {
        return;
    }
    // A sub-rule of an equally cheap route loses only by its place in the source, and is no mistake.
    let rivals = rivals(&Problem::of(rule), route).into_iter().filter_map(|rival| rival.route);
    let equals = rivals.filter(|rival| rival.score.half_costs == route.score.half_costs);
    for step in equals.flat_map(|rival| rival.moves) {
        unused[rule.halves[step.half].sub_rule] = false;
    }
    for (sub_rule, _) in rule.sub_rules.iter().zip(unused).filter(|(_, unused)| *unused) {
        let hint = "a sub-rule runs only if the cheapest route needs a variable from it, so it cannot serve as a check";
        warner.warn(Diagnostic::warning(Code::UnusedSubRule, sub_rule.span, "this sub-rule never runs").hint(hint));
    }
}

/// Warns of each recursive sub-rule that runs more than once.
pub fn repeated_recursion(warner: &mut Warner, rule: &Rule, route: &Route) {
    let mut runs = vec![0; rule.sub_rules.len()];
    for (sub_rule, _) in route.runs(rule) {
        runs[sub_rule] += 1;
    }
    // A half such as `f x ()` unifies with every head, without saying that it recurses.
    let recurses = |half: &Half| {
        let term = half.party.term.term();
        name_of(term).is_some() && rule.sides.iter().flatten().any(|side| overlaps(side.term.term(), term))
    };
    for (sub_rule, runs) in rule.sub_rules.iter().zip(runs) {
        if runs > 1 && rule.halves[sub_rule.halves.clone()].iter().any(recurses) {
            let message =
                format!("this recursive sub-rule runs {runs} times at each level, which takes exponential time");
            let hint = "return its leftovers from the recursion, and undo them once, outside it; or raise its cost";
            warner.warn(Diagnostic::warning(Code::Exponential, sub_rule.span, message).hint(hint));
        }
    }
}

/// Reactions whose routes make a deliberate choice.
pub fn unbalanced_reactions(warner: &mut Warner) {
    for rule in balance::unbalanced(warner.program, warner.analysis) {
        warner.warn(balance::warning(warner.program.rule(rule)));
    }
}
