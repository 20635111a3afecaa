//! `never-ends` and `dead-end`: rules written with `=` that do not lead where they should.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::Checker;
use super::failures::RELATED_LIMIT;
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::rules::SubTerm;
use crate::alethe::isotypes::{OrderedMap, OrderedSet};
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{RuleId, SideId, name_of};
use crate::base::{Code, Diagnostic};

/// Where the runs from all halting patterns may go.
#[derive(Default)]
struct Travelled {
    /// The clauses that they may take.
    entered: FxHashSet<SideId>,
    /// Those after which they may take another.
    followed: FxHashSet<SideId>,
    /// The rules after which they may halt, sooner or later.
    useful: FxHashSet<RuleId>,
    /// The rules of which nothing is known, since runs that may come to them were too many to follow.
    unknown: FxHashSet<RuleId>,
}

impl Travelled {
    fn enters(&self, rule: RuleId) -> bool {
        rule.sides().iter().any(|side| self.entered.contains(side))
    }
}

impl Checker<'_> {
    /// Warns of loops that cannot end, and of rules that no run can use.
    pub fn check_loops(&mut self) {
        let Some(reach) = self.travelled() else { return };
        let mut steps = self.unexplained_steps();
        steps.retain(|rule| !reach.unknown.contains(rule));
        let (entered, mut unreached): (Vec<RuleId>, Vec<RuleId>) =
            steps.into_iter().partition(|&rule| reach.enters(rule));
        let has_endless_loop = self.check_ends(&mut unreached);
        for group in self.chains(&unreached) {
            self.warn_of_unreachable_steps(&group);
        }
        if !has_endless_loop {
            let useless: Vec<RuleId> = entered.into_iter().filter(|rule| !reach.useful.contains(rule)).collect();
            for group in self.chains(&useless) {
                self.warn_of_dead_end(&group, &reach);
            }
        }
        self.check_local_rules();
    }

    /// The user's rules with `=` that runs may take, and after which none can halt.
    pub fn dead_ends(&mut self) -> Vec<RuleId> {
        let rules = self.rules;
        let Some(reach) = self.travelled() else { return Vec::new() };
        let is_dead_end = |&id: &RuleId| {
            rules.infix(id).is_none() && reach.enters(id) && !reach.useful.contains(&id) && !reach.unknown.contains(&id)
        };
        rules.reportable().map(|(id, _)| id).filter(is_dead_end).collect()
    }

    /// The user's rules that are written with `=`, but for those that share a body with an earlier warning.
    fn unexplained_steps(&self) -> Vec<RuleId> {
        let rules = self.rules;
        let steps: Vec<RuleId> = rules.reportable().map(|(id, _)| id).filter(|&id| rules.infix(id).is_none()).collect();
        let has_warning = |rule: RuleId| self.findings.has_earlier_warning_in(rule);
        let is_faulty = |&&step: &&RuleId| has_warning(step) || rules.parent(step).is_some_and(has_warning);
        let faulty_bodies: FxHashSet<_> = steps.iter().filter(is_faulty).map(|&step| rules.parent(step)).collect();
        steps.into_iter().filter(|&step| !faulty_bodies.contains(&rules.parent(step))).collect()
    }

    /// `None` in a soup, where any term may be a start, and while a rule that cannot succeed would get the blame.
    fn travelled(&mut self) -> Option<Travelled> {
        let rules = self.rules;
        let has_soup = !rules.program.saved_soups.is_empty() || rules.program.rules.iter().any(|rule| rule.concurrent);
        if has_soup || self.findings.has_dead_rule() {
            return None;
        }
        // An infix rule leads on to another only if a composite in its side has run.
        let may_lead_on = |&side: &SideId| {
            rules.infix(side.rule()).is_none()
                || !rules.code.is_halting(rules.reach.settled(rules.side(side.other())).term())
        };
        let sides = rules.reportable().flat_map(|(id, _)| id.sides()).filter(may_lead_on);
        let starts: OrderedSet<usize> =
            sides.flat_map(|side| rules.reach.halting_overlapping(rules.side(side).term())).collect();
        let mut reach = Travelled::default();
        let mut unfollowed = FxHashSet::default();
        for start in starts.into_iter().map(|start| rules.program.halting[start].pattern.term()) {
            let Ok(runs) = self.inference.interpreter.runs(start) else {
                unfollowed.extend(rules.reach.sides_overlapping(start).into_iter().map(SideId::rule));
                continue;
            };
            reach.entered.extend(runs.steps.iter().map(|step| step.side));
            reach.followed.extend(runs.steps.iter().filter_map(|step| step.after));
            reach.useful.extend(runs.sides_that_may_halt().iter().map(|side| side.rule()));
        }
        if !unfollowed.is_empty() {
            let groups = self.chains(&rules.all().map(|(id, _)| id).collect::<Vec<_>>());
            let is_touched = |group: &Vec<RuleId>| group.iter().any(|rule| unfollowed.contains(rule));
            reach.unknown = groups.into_iter().filter(is_touched).flatten().collect();
        }
        Some(reach)
    }

    /// Warns of each sub-rule whose one half no step leads to from the other. Gives whether there was any.
    ///
    /// The rules of its body that are never reached are the likely cause, so they are taken out of `unreached`.
    fn check_ends(&mut self, unreached: &mut Vec<RuleId>) -> bool {
        let rules = self.rules;
        let mut has_endless_loop = false;
        for (id, _) in rules.reportable().filter(|(_, rule)| !rule.halves.is_empty()) {
            for call in rules.sub_terms(id) {
                let Ok(Some(mut warning)) = self.endless_loop(id, call) else { continue };
                has_endless_loop = true;
                let strays = unreached.extract_if(.., |&mut step| rules.parent(step) == Some(id)).collect::<Vec<_>>();
                for &stray in strays.iter().take(RELATED_LIMIT) {
                    warning = warning.related(rules.program.rule(stray).span, "no run reaches this rule");
                }
                if !self.findings.has_earlier_warning(rules.program.rule(id).extent) {
                    self.findings.warn(warning);
                }
            }
        }
        has_endless_loop
    }

    fn endless_loop(&mut self, rule: RuleId, call: SubTerm) -> Result<Option<Diagnostic>, Spent> {
        let rules = self.rules;
        let start = rules.reach.settled(rules.half(rule, call.spawn));
        if start.term().is_infix_start() || start.term().is_infix_end() || name_of(start.term()).is_none() {
            return Ok(None);
        }
        let runs = self.inference.interpreter.runs(start.term())?;
        let end = rules.half(rule, call.collect).term();
        if runs.last_sides.iter().any(|side| overlaps(rules.reach.settled(rules.side(side.other())).term(), end)) {
            return Ok(None);
        }
        let text = |half: usize| rules.program.sources.one_line(rules.program.rule(rule).halves[half].party.span);
        let (start, end) = (text(call.spawn), text(call.collect));
        let (cause, hint) = if runs.steps.is_empty() {
            (
                format!("no rule leads on from `{start}`"),
                "write the loop's turn as a rule with `=`, one side of which fits that",
            )
        } else {
            (format!("no turn from `{start}` can end as `{end}`"), "compare that end with what the loop's rules build")
        };
        let message = format!("this loop can succeed only by taking no turn: {cause}");
        Ok(Some(Diagnostic::warning(Code::NeverEnds, rules.sub_rule_span(rule, call.spawn), message).hint(hint)))
    }

    /// Some rules, in groups of those that lead to one another.
    fn chains(&self, members: &[RuleId]) -> Vec<Vec<RuleId>> {
        let rules = self.rules;
        let mut sets = UnionFind::new(members.len());
        for (index, member) in members.iter().enumerate() {
            let neighbours =
                member.sides().into_iter().flat_map(|side| rules.reach.sides_overlapping(rules.side(side).term()));
            for other in neighbours.filter_map(|side| members.binary_search(&side.rule()).ok()) {
                sets.union(index, other);
            }
        }
        let mut groups = OrderedMap::<usize, Vec<RuleId>>::default();
        for (index, &member) in members.iter().enumerate() {
            groups.entry(sets.find_mut(index)).or_default().push(member);
        }
        groups.into_values().collect()
    }

    fn warn_of_unreachable_steps(&mut self, group: &[RuleId]) {
        let span = self.rules.program.rule(group[0]).span;
        let warning = Diagnostic::warning(
            Code::UnreachableRule,
            span,
            "no run from a halting term can reach this rule",
        )
        .hint("one of its sides must fit a `!` pattern, or what another rule builds: check names and numbers of items");
        self.warn_of_group(warning, group, "nor this, which it is joined to");
    }

    fn warn_of_dead_end(&mut self, group: &[RuleId], reach: &Travelled) {
        let program = self.rules.program;
        let mut sides = group.iter().flat_map(|rule| rule.sides());
        let last = sides.find(|side| reach.entered.contains(side) && !reach.followed.contains(side));
        let span = program.rule(last.map_or(group[0], SideId::rule)).span;
        let mut warning = Diagnostic::warning(Code::DeadEnd, span, "no run that takes this rule can halt");
        if let Some(built) = last.map(|side| &program.parties(side.other())[0]) {
            let text = program.sources.one_line(built.span);
            warning.message += &format!(": no rule leads on from `{text}`, and it is not halting");
            let names = self.rules.code.analysis.names(program);
            warning.hints.push(match name_of(built.term.term()).and_then(|name| names.similar(name)) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => "compare it with the rule or `!` pattern that should come next".into(),
            });
        } else {
            warning
                .hints
                .push("the rules that it leads to go round for ever: one of them must lead to a `!` pattern".into());
        }
        self.warn_of_group(warning, group, "nor one that takes this, which leads there");
    }

    /// Gives one warning for some rules that are joined to one another.
    fn warn_of_group(&mut self, mut warning: Diagnostic, group: &[RuleId], label: &str) {
        let spans = || group.iter().map(|&rule| self.rules.program.rule(rule).span);
        let main = warning.span;
        for other in spans().filter(|&span| span != main).take(RELATED_LIMIT) {
            warning = warning.related(other, label);
        }
        spans().collect::<Vec<_>>().into_iter().for_each(|span| self.findings.mark_site(span));
        self.findings.warn(warning);
    }
}
