//! Sub-rules that cannot start, or cannot end.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Warner;
use crate::alethe::analysis::Route;
use crate::alethe::analysis::naming::spelling;
use crate::alethe::analysis::reach::{Lead, Reached};
use crate::alethe::analysis::stall::{StallCause, StallReport};
use crate::alethe::analysis::symptom::{Stuck, Symptom, SymptomSubject};
use crate::alethe::program::pattern::{compare, matches, overlaps};
use crate::alethe::program::{Pattern, Rule, Term, Value, name_of, print};
use crate::base::wording::backticked;
use crate::base::{Code, Diagnostic, Span};

/// How many sides a relation that is passed to another is followed through.
const PASSING_LIMIT: usize = 16;

/// The most characters of a sub-rule or query that a message quotes.
const QUOTED_LIMIT: usize = 60;

/// One side of a sub-rule or query.
#[derive(Clone, Copy)]
pub struct CallEnd<'a> {
    /// The whole term.
    pub term: &'a Pattern,
    /// Where it is written.
    pub span: Span,
}

/// Warns of each sub-rule that stalls, whatever values it is given.
pub fn sub_rules(warner: &mut Warner, rule: &Rule, route: &Route) {
    let mut done = vec![false; rule.sub_rules.len()];
    for (index, step) in route.moves.iter().enumerate().filter(|(_, step)| step.spawns && !rule.concurrent) {
        let spawn = &rule.halves[step.half];
        let mut later = route.moves[index + 1..].iter().map(|step| &rule.halves[step.half]);
        if !done[spawn.sub_rule]
            && let Some(collect) = later.find(|half| half.party.context_slot() == spawn.party.context_slot())
        {
            done[spawn.sub_rule] = true;
            let [start, end] = [spawn, collect].map(|half| CallEnd { term: &half.party.term, span: half.party.span });
            let within = rule.sub_rules[spawn.sub_rule].span;
            let earlier = warner.found.len();
            warner.run(start, Some(end), within);
            if warner.found.len() == earlier && warner.is_loop_without_turns(rule, start.term.term(), end.term.term()) {
                let hint =
                    "no rule fits either end; a loop's turn has the same name, with its `~`, as many items, and no `!`";
                warner.warn_of_end(end, within, hint);
            }
        }
    }
}

impl Warner<'_> {
    /// Warns if no run can lead from one side of the sub-rule or query at `within` to the other.
    pub fn run(&mut self, start: CallEnd, end: Option<CallEnd>, within: Span) {
        let first = self.built(start.term);
        let mut last = end.map(|end| self.built(end.term));
        if let (Some(end), Some(last)) = (end, &mut last) {
            // What stands in backticks is on both sides.
            last.stuck.retain(|term| !first.stuck.contains(term));
            self.warn_of_composites(std::mem::take(&mut last.stuck), end.span, within);
        }
        self.warn_of_composites(first.stuck, start.span, within);

        let symptom = |diagnostic, term, cause| Symptom {
            diagnostic,
            subject: SymptomSubject::Stuck(Stuck { report: StallReport::new(cause, term), within }),
        };
        if first.has_stuck_infix || !self.reach.may_start(first.term.term()) {
            let message = format!("{} cannot start, since no halting pattern matches it", self.as_written(within));
            let warning = Diagnostic::warning(Code::NeverHalting, start.span, message)
                .label(format!("it starts as `{}`", print::brief(start.term.term())));
            return self.warn(symptom(warning, first.term, StallCause::Start));
        }
        if let Some(call) = self.stuck_argument(&first.term) {
            let name = name_of(call.term()).map(spelling).unwrap_or_default();
            let message = format!("`{name}` is run as a relation here, but no halting pattern matches it then");
            let warning = Diagnostic::warning(Code::NeverHalting, start.span, message);
            return self.warn(symptom(warning, call, StallCause::Passed));
        }
        let Some(end) = end else { return };
        let wanted = end.term.term();
        if let Some(sum) = [start, end].into_iter().find(|side| self.is_arithmetic(side.term.term())) {
            let warning = Diagnostic::warning(Code::NeverHalting, sum.span, "nothing is worked out beside `=`");
            return self.warn(symptom(warning, sum.term.clone(), StallCause::Start));
        }
        let hint = if !self.reach.may_start(wanted) {
            "it matches no halting pattern; check its name and its number of items"
        } else if !self.may_reach(&first.term, wanted) {
            "no chain of rules leads there from the other side"
        } else {
            return;
        };
        self.warn_of_end(end, within, hint);
    }

    fn warn_of_end(&mut self, end: CallEnd, within: Span, hint: &str) {
        let message = format!("no run of {} can get to its other side", self.as_written(within));
        let warning = Diagnostic::warning(Code::NeverCollects, end.span, message)
            .label(format!("it would have to end as `{}`", print::brief(end.term.term())))
            .hint(hint);
        let stuck = Stuck { report: StallReport::new(StallCause::Result, end.term.clone()), within };
        self.warn(Symptom { diagnostic: warning, subject: SymptomSubject::Stuck(stuck) });
    }

    /// Whether two different ends have a local name that nothing defined in their body can take up.
    fn is_loop_without_turns(&self, rule: &Rule, start: Term, end: Term) -> bool {
        let is_local = |term: Term| name_of(term).and_then(Value::as_atom).is_some_and(|(_, scope)| scope > 0);
        let is_idle = |term: Term| is_local(term) && !self.analysis.overlaps.sides.overlaps(term);
        is_idle(start) && is_idle(end) && rule.has_definitions && !matches(start, end) && !matches(end, start)
    }

    /// A sub-rule or query in the user's own words, for a sentence.
    fn as_written(&self, span: Span) -> String {
        let text = self.program.sources.text(span);
        let words: Vec<&str> =
            text.trim_start_matches('!').trim_end_matches('.').split_whitespace().take(QUOTED_LIMIT).collect();
        let line = words.join(" ");
        if line.chars().count() > QUOTED_LIMIT { "this".into() } else { backticked(&line) }
    }

    /// Whether a run from one pattern might end at another, judging each rule by its sides alone.
    fn may_reach(&mut self, start: &Pattern, end: Term) -> bool {
        if overlaps(start.term(), end) || self.reach.may_be_dup(start.term()) {
            return true;
        }
        let reach = self.reach;
        let reached = reach.search(vec![Lead { term: start.clone(), built_as: None }], |side| {
            let term = self.built(&reach.program.parties(side.other())[0].term).term;
            match overlaps(term.term(), end) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(vec![Lead { term, built_as: Some(side.other()) }]),
            }
        });
        reached != Reached::No
    }

    /// How a relation in the backticks of another is run, if no halting pattern matches that.
    fn stuck_argument(&self, start: &Pattern) -> Option<Pattern> {
        let infix = start.term().infix()?;
        let is_name = |part: &Term| part.value.as_atom().is_some() && part.value.as_character().is_none();
        if !infix.parts().skip(2).take(PASSING_LIMIT).any(|part| is_name(&part)) {
            return None;
        }
        let mut seen = FxHashSet::default();
        let mut waiting = vec![start.clone()];
        while let Some(call) = waiting.pop() {
            let mut whites = self.analysis.overlaps.sides.overlap_list(call.term(), PASSING_LIMIT);
            whites.retain(|white| !white.concurrent && seen.len() < PASSING_LIMIT && seen.insert(white.side));
            for white in whites {
                let mut values = FxHashMap::default();
                compare(self.program.parties(white.side)[0].term.term(), call.term(), &mut |ours, theirs| {
                    if let Some(variable) = ours.value.as_variable() {
                        values.insert(variable.slot, theirs);
                    }
                    (ours.value.is_variable() || theirs.value.is_variable()).then_some(true)
                });
                let rule = self.program.rule(white.side.rule());
                for half in rule.halves.iter().map(|half| half.party.term.term()) {
                    let Some(inner) = with_relations(half, &values) else { continue };
                    if name_of(half).is_none() && name_of(inner.term()).is_some() && !self.may_be_run(inner.term()) {
                        return Some(inner);
                    }
                    waiting.push(inner);
                }
            }
        }
        None
    }

    /// Whether a side of an infix relation may be halting, or may have become so as its infix was built.
    fn may_be_run(&self, side: Term) -> bool {
        let infix = side.infix();
        let may_change = |part: Term| part.row().is_some() && self.analysis.overlaps.sides.overlaps(part);
        self.reach.may_start(side) || infix.is_none_or(|infix| infix.parts().take(PASSING_LIMIT).any(may_change))
    }
}

/// A half with small values in place of their variables, if one of those could be a relation.
fn with_relations(half: Term, values: &FxHashMap<usize, Term>) -> Option<Pattern> {
    let is_small = |value: &Term| value.parts().nth(PASSING_LIMIT).is_none();
    let value_of = |part: Value| values.get(&part.as_variable()?.slot).copied().filter(is_small);
    let is_relation =
        |value: &Term| value.as_cons().is_none() && (value.value.as_atom().is_some() || name_of(*value).is_some());
    half.parts().filter_map(|part| value_of(part.value)).find(is_relation)?;
    Some(Pattern::build(|heap| {
        heap.import_with(half, |heap, part| value_of(part).map_or(part, |value| heap.import(value)))
    }))
}
