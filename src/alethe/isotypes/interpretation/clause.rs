//! One direction of a rule: a pattern to match, the calls of its route, and a pattern to build.

use rustc_hash::FxHashMap;

use super::form::{Form, FreshVariables, WRITTEN_DEPTH};
use crate::alethe::isotypes::rules::{Rules, SubTerm};
use crate::alethe::program::{Meaning, Pattern, Query, SideId, Term, Value};

/// A rule in one direction, with a new variable each time that one is learnt.
#[derive(Debug)]
pub struct Clause {
    /// What it matches.
    pub pattern: Form,
    /// What it runs, in order.
    pub calls: Vec<ClauseCall>,
    /// What it builds.
    pub result: Form,
    /// For each variable, the number of calls after which it is no longer needed.
    pub lifetimes: Vec<usize>,
}

/// A sub-term that a clause runs.
#[derive(Debug)]
pub struct ClauseCall {
    /// The term that it starts as.
    pub spawn: Form,
    /// What it must end as.
    pub collect: Form,
    /// Why it runs.
    pub source: CallSource,
}

/// What a [`ClauseCall`] comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CallSource {
    SubRule(SubTerm),
    /// A nested composite that may run as it is built.
    Composite,
    Query,
}

impl Clause {
    /// The clause that starts from a side.
    pub fn of_side(rules: &Rules, side: SideId) -> Clause {
        let id = side.rule();
        let rule = rules.program.rule(id);
        let mut lowering = Lowering::new(rules);
        if let Some(magic) = rule.magic.filter(|magic| magic.meaning == Meaning::Dup) {
            let original = lowering.variable(magic.inputs[0]);
            lowering.known.insert(magic.extra, original);
        }
        let pattern = lowering.matched(rules.side(side).term(), WRITTEN_DEPTH);

        let route = rules.code.analysis.routes.get(id).as_ref();
        let mut spawned = FxHashMap::default();
        for step in route.map(|route| route.moves_towards(side.direction())).unwrap_or_default() {
            let half = rules.half(id, step.half).term();
            let context = rule.halves[step.half].party.context_slot();
            if step.spawns {
                spawned.insert(context, Spawned { half: step.half, form: lowering.built(half) });
            } else if let Some(spawn) = spawned.remove(&context) {
                for variable in half.variables().filter(|variable| !step.copies.contains(&variable.slot)) {
                    lowering.known.remove(&variable.slot);
                }
                let collect = lowering.matched(half, WRITTEN_DEPTH);
                let source = CallSource::SubRule(SubTerm { spawn: spawn.half, collect: step.half });
                lowering.calls.push(ClauseCall { spawn: spawn.form, collect, source });
            }
        }
        let result = lowering.built(rules.side(side.other()).term());
        lowering.finish(pattern, result)
    }

    /// A clause that matches anything, and succeeds just if a query can.
    pub fn of_query(rules: &Rules, query: &Query) -> Clause {
        let mut lowering = Lowering::new(rules);
        let pattern = lowering.variables.fresh();
        let spawn = lowering.built(query.start.term());
        // The variables of the other side are bound afresh.
        lowering.known.clear();
        let expected = query.expected.as_ref().map_or(Term::leaf(Value::ANYTHING), Pattern::term);
        let collect = lowering.matched(expected, WRITTEN_DEPTH);
        lowering.calls.push(ClauseCall { spawn, collect, source: CallSource::Query });
        lowering.finish(pattern, Form::UNIT)
    }

    /// The number of its variables.
    pub fn variables(&self) -> usize {
        self.lifetimes.len()
    }
}

/// A sub-term that has yet to be collected.
struct Spawned {
    half: usize,
    form: Form,
}

struct Lowering<'a> {
    rules: &'a Rules<'a>,
    variables: FreshVariables,
    /// What each of the rule's slots stands for now.
    known: FxHashMap<usize, Form>,
    calls: Vec<ClauseCall>,
}

impl<'a> Lowering<'a> {
    fn new(rules: &'a Rules) -> Self {
        Lowering { rules, variables: FreshVariables::default(), known: FxHashMap::default(), calls: Vec::new() }
    }

    fn variable(&mut self, slot: usize) -> Form {
        self.known.entry(slot).or_insert_with(|| self.variables.fresh()).clone()
    }

    /// A term down to a depth, with `item` for each of its items.
    fn lowered(&mut self, term: Term, depth: usize, item: fn(&mut Self, Term, usize) -> Form) -> Form {
        match (term.value.as_variable(), term.length()) {
            (Some(variable), _) => self.variable(variable.slot),
            (_, None | Some(0)) => Form::Leaf(term.value),
            _ if depth == 0 => self.variables.fresh(),
            _ => Form::Composite(term.items().map(|inner| item(self, inner, depth - 1)).collect()),
        }
    }

    fn matched(&mut self, term: Term, depth: usize) -> Form {
        self.lowered(term, depth, Self::matched)
    }

    /// A whole term that is built. Each composite in it that may run becomes a call, and a variable for how that ends.
    fn built(&mut self, whole: Term) -> Form {
        self.lowered(whole, WRITTEN_DEPTH, Self::nested)
    }

    fn nested(&mut self, term: Term, depth: usize) -> Form {
        let form = self.lowered(term, depth, Self::nested);
        let may_run = match &form {
            Form::Variable(_) => false,
            Form::Composite(_) if term.value.as_number().is_none() => self.rules.reach.may_run(form.pattern().term()),
            _ => self.rules.reach.may_run(term),
        };
        if !may_run {
            return form;
        }
        let finished = self.variables.fresh();
        self.calls.push(ClauseCall { spawn: form, collect: finished.clone(), source: CallSource::Composite });
        finished
    }

    fn finish(self, pattern: Form, result: Form) -> Clause {
        let mut lifetimes = vec![0; self.variables.count];
        for (index, call) in self.calls.iter().enumerate() {
            for form in [&call.spawn, &call.collect] {
                form.each_variable(&mut |variable| lifetimes[variable] = index + 1);
            }
        }
        result.each_variable(&mut |variable| lifetimes[variable] = usize::MAX);
        Clause { pattern, calls: self.calls, result, lifetimes }
    }
}
