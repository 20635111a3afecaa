//! `never-succeeds`: sub-rules that fail whatever their rule is given.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Checker;
use super::failures::Reason;
use crate::alethe::isotypes::OrderedMap;
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::inference::DefinitionId;
use crate::alethe::isotypes::interpretation::{CallSource, Clause, Failure, dup_answer};
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{RuleId, SideId};
use crate::base::{Direction, Span};

/// A rule that cannot succeed.
pub struct DeadRule {
    /// The side from which it was found to fail.
    pub side: SideId,
    /// The call that fails.
    pub failure: Failure,
    /// What that call comes from.
    pub source: CallSource,
}

impl Checker<'_> {
    /// Finds the rules that cannot succeed, and warns of those that are not merely the victims of another.
    pub fn check_dead_rules(&mut self) {
        let mut dead = OrderedMap::default();
        let go_on = self.go_on;
        for (id, _) in self.rules.reportable().filter(|(_, rule)| !rule.halves.is_empty()).take_while(|_| go_on()) {
            if !self.inference.interpreter.plainly_succeeds(id.start(Direction::Forward))
                && let Ok(Some(found)) = self.dead_rule(id)
            {
                dead.insert(id, found);
            }
        }
        dead.retain(|_, rule| !self.is_better_told_by_a_run(rule));
        dead.keys().for_each(|&id| self.findings.mark_dead(id));

        let blame = self.blame(&dead);
        for mut group in kosaraju_scc(&blame) {
            group.sort_unstable();
            let is_inside = |other: NodeIndex| group.binary_search(&other).is_ok();
            let is_root_cause = group.iter().all(|&member| blame.neighbors(member).all(is_inside));
            let members: Vec<&DeadRule> = group.iter().map(|member| &dead[member.index()]).collect();
            if is_root_cause && !members.iter().any(|member| self.is_explained_already(member)) {
                let is_recursion = blame.neighbors(group[0]).next().is_some();
                let warning =
                    if is_recursion { self.endless_recursion(&members) } else { self.failing_call(members[0]) };
                self.findings.warn(warning);
            }
        }
    }

    fn dead_rule(&mut self, id: RuleId) -> Result<Option<DeadRule>, Spent> {
        let interpreter = &mut self.inference.interpreter;
        let clauses = id.sides().map(|side| interpreter.clause(side));
        let mut failures = Vec::new();
        for (side, clause) in id.sides().into_iter().zip(&clauses) {
            let dead = |failure: Failure| DeadRule { side, source: clause.calls[failure.call].source, failure };
            failures.extend(interpreter.failure(clause)?.map(dead));
        }
        let is_dead = failures.len() == 2 || !clauses.iter().any(|clause| may_work_one_way(clause));
        Ok(failures.into_iter().next().filter(|_| is_dead))
    }

    /// A proof that holds only right to left, and names no value, points at whichever call comes last that way. If a search
    /// of the rule's definition warns of something, that says more, and this gives whether it has.
    fn is_better_told_by_a_run(&mut self, dead: &DeadRule) -> bool {
        if dead.side.direction() == Direction::Forward || !matches!(self.reason(&dead.failure), Reason::Unclear) {
            return false;
        }
        let rule = dead.side.rule();
        let overloads = self.overloads;
        let namesakes = self.definitions_called(rule.sides().map(|side| self.rules.side(side).term()));
        let is_own = |id: &DefinitionId| overloads.get(*id).is_public() && overloads.get(*id).rules.contains(&rule);
        let Some(id) = namesakes.iter().copied().find(is_own) else { return false };
        let earlier = self.findings.count();
        if let Ok(isotype) = self.inference.isotype(id) {
            self.check_definition(overloads.get(id), &isotype);
        }
        self.findings.count() > earlier
    }

    /// A graph with an edge from each dead rule to the rules that its failing call needs, if all of those are dead.
    fn blame(&self, dead: &OrderedMap<RuleId, DeadRule>) -> DiGraph<(), ()> {
        let mut graph = DiGraph::new();
        let nodes: Vec<NodeIndex> = dead.iter().map(|_| graph.add_node(())).collect();
        for (&victim, rule) in nodes.iter().zip(dead.values()) {
            let callees: Option<Vec<usize>> = self.needed_rules(rule).iter().map(|id| dead.get_index_of(id)).collect();
            graph.extend_with_edges(callees.into_iter().flatten().map(|callee| (victim, nodes[callee])));
        }
        graph
    }

    /// The rules that a failing call can enter. Those whose results it could collect, if there are any, come to the same.
    fn needed_rules(&self, dead: &DeadRule) -> Vec<RuleId> {
        let rules = self.rules;
        let mut entered = Vec::new();
        let mut useful = Vec::new();
        for attempt in &dead.failure.attempts {
            let collect = attempt.collect.pattern();
            for side in rules.reach.sides_overlapping(attempt.spawn.pattern().term()) {
                let built = rules.reach.settled(rules.side(side.other()));
                if rules.infix(side.rule()).is_none() || overlaps(built.term(), collect.term()) {
                    useful.push(side.rule());
                }
                entered.push(side.rule());
            }
        }
        // A call that can collect nothing from its own rule has made a mistake of its own.
        if useful.is_empty() && !entered.contains(&dead.side.rule()) { entered } else { useful }
    }

    /// Whether an earlier warning names the failing sub-rule, its rule's head, or a rule that it calls.
    fn is_explained_already(&self, dead: &DeadRule) -> bool {
        let id = dead.side.rule();
        let callees = match dead.source {
            CallSource::SubRule(call) => {
                self.definitions_called([call.spawn, call.collect].map(|half| self.rules.half(id, half).term()))
            }
            _ => &[],
        };
        let mut rules = callees.iter().flat_map(|&callee| &self.overloads.get(callee).rules).chain([&id]);
        rules.any(|&rule| self.findings.has_earlier_warning_in(rule))
    }

    /// The sub-rule that fails, or the head of a rule in which a composite does.
    pub(super) fn failing_span(&self, dead: &DeadRule) -> Span {
        match dead.source {
            CallSource::SubRule(call) => self.rules.sub_rule_span(dead.side.rule(), call.spawn),
            _ => self.rules.program.rule(dead.side.rule()).span,
        }
    }
}

/// A composite that runs as it is built, or a rule that builds a shape of `Dup`, is not undone by running the other way.
fn may_work_one_way(clause: &Clause) -> bool {
    let is_lopsided = |spawn, collect| dup_answer(spawn).is_some() != dup_answer(collect).is_some();
    clause.calls.iter().any(|call| call.source == CallSource::Composite || is_lopsided(&call.spawn, &call.collect))
}
