//! `unreachable-rule`, for the rules of local relations. Only their callers can say what those are given.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::alethe::analysis::naming::{name_of, spelling};
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::constructor::{fields, is_local};
use crate::alethe::program::{RuleId, Term, Value};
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
    /// Warns of each local infix rule that no call can enter. Flow must have tried every rule by now.
    pub(super) fn check_local_rules(&mut self) -> Result<(), Spent> {
        let rules = self.rules;
        if self.shapes.flow.is_spent() {
            return Err(Spent);
        }
        let mut uses = Uses::default();
        for (id, rule) in rules.reportable() {
            let parties = rule.sides.iter().flatten().chain(rule.halves.iter().map(|half| &half.party));
            parties.for_each(|party| uses.add_values_in(party.term.term()));
            uses.called
                .extend(rules.sub_terms(id).iter().filter_map(|call| name_of(rules.half(id, call.spawn).term())));
        }
        let entered: FxHashSet<RuleId> = self.shapes.flow.all_steps().map(|step| step.side.rule()).collect();
        for (id, rule) in rules.reportable().filter(|(id, _)| rules.infix(*id).is_some() && !entered.contains(id)) {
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
        Ok(())
    }
}
