//! `unreachable-rule`, for the rules of local relations. Only their callers can say what those are given.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::alethe::analysis::naming::spelling;
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::constructor::{fields, is_local};
use crate::alethe::program::{RuleId, Term, Value, name_of};
use crate::base::{Code, Diagnostic};

/// How the user's rules use local atoms.
#[derive(Default)]
struct Uses {
    /// Those that name a sub-rule which runs.
    called: FxHashSet<Value>,
    /// Those that stand anywhere else, from where they could get to any call.
    passed: FxHashSet<Value>,
}

impl Uses {
    fn add_values_in(&mut self, whole: Term) {
        let name_place = whole.infix_place();
        for (place, item) in whole.items().enumerate() {
            let values: Vec<Term> = if Some(place) == name_place { fields(item).collect() } else { vec![item] };
            let atoms = values.into_iter().flat_map(Term::parts).map(|part| part.value);
            self.passed.extend(atoms.filter(|&atom| is_local(atom)));
        }
    }
}

impl Checker<'_> {
    /// Warns of each local infix rule that no call can enter.
    pub(super) fn check_local_rules(&mut self) {
        let rules = self.rules;
        let outermost = rules.reportable().map(|(id, _)| id).filter(|&id| rules.parent(id).is_none());
        let is_local_relation = |id: RuleId| rules.infix(id).is_some() && rules.name(id).is_some_and(is_local);
        let families = outermost.filter(|&id| rules.with_body(id).any(is_local_relation));
        let mut members = Vec::new();
        for family in families {
            let family: Vec<RuleId> = rules.with_body(family).collect();
            if self.follow_calls(&family).is_ok() {
                members.extend(family);
            }
        }
        self.warn_of_unentered(&members);
    }

    /// Follows every call that some rules make. Nothing outside a rule can name the local relations of its body.
    fn follow_calls(&mut self, rules: &[RuleId]) -> Result<(), Spent> {
        let interpreter = &mut self.inference.interpreter;
        let callers = rules.iter().filter(|&&id| !self.rules.program.rule(id).halves.is_empty());
        for side in callers.flat_map(|id| id.sides()) {
            let clause = interpreter.clause(side);
            interpreter.failure(&clause)?;
        }
        Ok(())
    }

    fn warn_of_unentered(&mut self, members: &[RuleId]) {
        let rules = self.rules;
        let members = || members.iter().map(|&id| (id, rules.program.rule(id)));
        let mut uses = Uses::default();
        for (id, rule) in members() {
            let parties = rule.sides.iter().flatten().chain(rule.halves.iter().map(|half| &half.party));
            parties.for_each(|party| uses.add_values_in(party.term.term()));
            uses.called
                .extend(rules.sub_terms(id).iter().filter_map(|call| name_of(rules.half(id, call.spawn).term())));
        }
        let entered: FxHashSet<RuleId> = self.inference.interpreter.all_steps().map(|step| step.side.rule()).collect();
        for (id, rule) in members().filter(|(id, _)| rules.infix(*id).is_some() && !entered.contains(id)) {
            let is_only_called =
                |name: &Value| is_local(*name) && uses.called.contains(name) && !uses.passed.contains(name);
            let body = rules.program.rule(rules.parent(id).unwrap_or(id)).extent;
            if let Some(name) = rules.name(id).filter(is_only_called)
                && !self.findings.has_earlier_warning(body)
            {
                let message = format!("no sub-rule can reach this rule of `{}`", spelling(name));
                let hint = "no call has arguments that fit its head: mend the head or the call, or take the rule out";
                self.findings.warn(Diagnostic::warning(Code::UnreachableRule, rule.span, message).hint(hint));
            }
        }
    }
}
