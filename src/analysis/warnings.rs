//! Things in a sound program that are probably mistakes.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::naming::{name_of, outline};
use super::route::Problem;
use super::{Analysis, Route};
use crate::program::pattern::{matches, overlaps};
use crate::program::{Half, Party, Pattern, Program, Rule, RuleId, SideId, Term, Value, print, recipe};
use crate::syntax::{Diagnostic, Severity};

/// After this many warnings, more would not be read.
const WARNING_LIMIT: usize = 200;

/// How many sides are followed from a spawn before its collect gets the benefit of the doubt.
const FOLLOW_LIMIT: usize = 200;

/// The warnings of a program that has no errors.
pub fn warnings(program: &Program, analysis: &Analysis) -> Vec<Diagnostic> {
    let rules: Vec<_> = program.own_rules().filter(|(_, rule)| !program.is_built_in(rule.span)).collect();
    let (earlier, later) = rules.split_at(rules.len() / 2);
    let (earlier, later) =
        super::both(program, || warnings_of(program, analysis, earlier), || warnings_of(program, analysis, later));
    let soups = program.root_soups().filter_map(|span| recipe::read(&program.sources, span, 1).err());
    let soups = soups.map(|error| Diagnostic { severity: Severity::Warning, code: "bad-soup", ..*error });
    let mut found: Vec<_> = earlier.into_iter().chain(later).chain(soups).take(WARNING_LIMIT + 1).collect();
    if let Some(unreported) = found.get_mut(WARNING_LIMIT) {
        let message =
            format!("there are more warnings from here on than the limit of {WARNING_LIMIT} that are reported");
        *unreported = Diagnostic::new(Severity::Note, "limit", unreported.span, message);
    }
    found
}

fn warnings_of(program: &Program, analysis: &Analysis, rules: &[(RuleId, &Rule)]) -> Vec<Diagnostic> {
    let mut warner = Warner { program, analysis, found: Vec::new(), data: FxHashMap::default() };
    for &(id, rule) in rules {
        if warner.found.len() <= WARNING_LIMIT
            && let Ok(route) = analysis.routes.get(id)
        {
            warner.unused_sub_rules(rule, route);
            warner.repeated_recursion(rule, route);
            warner.halves(rule, route);
            warner.head(rule);
            warner.huge_numbers(rule);
        }
    }
    warner.found
}

struct Warner<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    found: Vec<Diagnostic>,
    /// For a first item and a length, whether every composite that has them is plain data.
    data: FxHashMap<(Value, usize), bool>,
}

impl Warner<'_> {
    fn dup_shapes(&self) -> impl Iterator<Item = Term<'_>> {
        self.program.rule(RuleId::DUP).sides.iter().flatten().map(|party| party.term.term())
    }

    fn may_be_dup(&self, pattern: Term) -> bool {
        self.dup_shapes().any(|shape| overlaps(shape, pattern))
    }

    fn may_start(&self, pattern: Term) -> bool {
        self.may_be_dup(pattern) || self.analysis.overlaps.halting.overlaps(pattern)
    }

    fn may_run(&self, pattern: Term) -> bool {
        self.may_be_dup(pattern) || self.analysis.overlaps.sides.overlaps(pattern)
    }

    fn is_data(&mut self, part: Term) -> bool {
        let Some(items) = part.row().filter(|items| items[0].as_atom().is_some()) else { return false };
        let kind = (items[0], items.len());
        if !self.data.contains_key(&kind) {
            let any =
                Pattern::build(|heap| heap.composite(&[vec![kind.0], vec![Value::ANYTHING; kind.1 - 1]].concat()));
            self.data.insert(
                kind,
                self.analysis.overlaps.halting.first_match(any.term()).is_some() && !self.may_run(any.term()),
            );
        }
        self.data[&kind]
    }

    /// What building a whole pattern gives, with a variable for each composite that may run; and one that cannot be built.
    fn built(&mut self, whole: &Pattern) -> (Pattern, Option<Pattern>) {
        if whole.term().parts().skip(1).all(|part| part.row().is_none() || self.is_data(part)) {
            return (whole.clone(), None);
        }
        let mut stuck = None;
        let built = Pattern::build(|heap| {
            let mut nested = |heap: &mut crate::program::Heap, part: Value| match heap.term(part) {
                term if term.row().is_none() || self.is_data(term) => part,
                term if !self.may_start(term) => {
                    stuck.get_or_insert_with(|| Pattern::of(term));
                    Value::ANYTHING
                }
                term if self.may_run(term) => Value::ANYTHING,
                _ => part,
            };
            let items: Vec<Value> = whole.term().items().map(|item| heap.import_with(item, &mut nested)).collect();
            heap.composite(&items)
        });
        (built, stuck)
    }

    fn suggestion(&self, pattern: Term, declaration: String) -> String {
        match name_of(pattern).and_then(|name| self.analysis.names(self.program).similar(name)) {
            Some(similar) => format!("did you mean `{similar}`? If not, declare `{declaration}`"),
            None => format!("if it is meant, declare `{declaration}`"),
        }
    }

    /// Warns of a composite in a party that cannot be built, and gives what building gives if there is none.
    fn composites(&mut self, party: &Party) -> Option<Pattern> {
        let (built, stuck) = self.built(&party.term);
        let Some(stuck) = stuck else { return Some(built) };
        let message =
            format!("`{}` matches no halting pattern, so building it stalls", print::brief_item(stuck.term()));
        let (named, declared) = if let Some(&[Value::DUP, value]) = stuck.term().row() {
            (stuck.term().with(value), true)
        } else {
            (stuck.term(), false)
        };
        let declaration = format!("data {};", outline(named));
        let hint = if declared {
            format!("only data can be copied: declare `{declaration}`")
        } else {
            self.suggestion(named, declaration)
        };
        self.found.push(Diagnostic::warning("never-halting", party.span, message).hint(hint));
        None
    }

    fn head(&mut self, rule: &Rule) {
        let parties = || rule.sides.iter().flatten();
        let hidden = |party: &&Party| self.dup_shapes().any(|shape| matches(shape, party.term.term()));
        if let Some(party) = parties().find(hidden).filter(|_| !rule.concurrent) {
            let message =
                format!("the built-in `Dup` comes first, so no run starts with `{}`", print::brief(party.term.term()));
            let hint = "`data` is all that a value needs to be copied; for a copy of your own, use another name";
            return self.found.push(Diagnostic::warning("hidden-by-dup", rule.span, message).hint(hint));
        }
        parties().all(|party| self.composites(party).is_some());
    }

    fn huge_numbers(&mut self, rule: &Rule) {
        let is_past =
            |party: &&Party| [&party.context, &party.term].iter().any(|part| part.term().has_number_past_limit());
        if let Some(party) = rule.all_parties().find(is_past) {
            let message = "a number here reaches the limit of 2^62, so building it ends the run";
            self.found.push(Diagnostic::warning("limit", party.span, message).hint("`(S n)` is the number after `n`"));
        }
    }

    fn halves(&mut self, rule: &Rule, route: &Route) {
        let mut done = vec![false; rule.sub_rules.len()];
        for (index, step) in route.moves.iter().enumerate().filter(|(_, step)| step.spawns && !rule.concurrent) {
            let spawn = &rule.halves[step.half];
            let mut later = route.moves[index + 1..].iter().map(|step| &rule.halves[step.half]);
            if let Some(collect) = later.find(|half| half.party.context_slot() == spawn.party.context_slot())
                && !std::mem::replace(&mut done[spawn.sub_rule], true)
            {
                self.run(spawn, collect);
            }
        }
    }

    fn run(&mut self, spawn: &Half, collect: &Half) -> Option<()> {
        let start = self.composites(&spawn.party)?;
        if !self.may_start(start.term()) {
            let text = print::brief(spawn.party.term.term());
            let message = format!("`{text}` matches no halting pattern, so spawning it stalls");
            let hint = self.suggestion(start.term(), format!("! {text};")) + ", or put `!` before the sub-rule";
            self.found.push(Diagnostic::warning("never-halting", spawn.party.span, message).hint(hint));
            return None;
        }
        let wanted = collect.party.term.term();
        let hint = match () {
            _ if !self.may_start(wanted) => "it matches no halting pattern; check its name and its number of items",
            _ if !self.may_reach(&start, wanted) => "no chain of rules leads there from the sub-rule's other side",
            _ => return self.composites(&collect.party).map(drop),
        };
        let message =
            format!("no run of `{}` can end as `{}`", print::brief(spawn.party.term.term()), print::brief(wanted));
        self.found.push(Diagnostic::warning("never-collects", collect.party.span, message).hint(hint));
        None
    }

    /// Whether a run from one pattern might end at another, judging each rule by its sides alone.
    fn may_reach(&mut self, start: &Pattern, end: Term) -> bool {
        if overlaps(start.term(), end) || self.may_be_dup(start.term()) {
            return true;
        }
        let (program, sides) = (self.program, &self.analysis.overlaps.sides);
        let mut seen = FxHashSet::<SideId>::default();
        let mut waiting = vec![(start.clone(), None)];
        while let Some((pattern, origin)) = waiting.pop() {
            let found = sides.overlapping(pattern.term(), |white| {
                if white.concurrent || Some(white.side) == origin || !seen.insert(white.side) {
                    return ControlFlow::Continue(());
                }
                let (next, _) = self.built(&program.parties(white.side.other())[0].term);
                if overlaps(next.term(), end) || seen.len() > FOLLOW_LIMIT {
                    return ControlFlow::Break(());
                }
                waiting.push((next, Some(white.side.other())));
                ControlFlow::Continue(())
            });
            if found.is_break() {
                return true;
            }
        }
        false
    }

    fn unused_sub_rules(&mut self, rule: &Rule, route: &Route) {
        let mut unused = vec![true; rule.sub_rules.len()];
        route.moves.iter().for_each(|step| unused[rule.halves[step.half].sub_rule] = false);
        if !unused.contains(&true) {
            return;
        }
        // A sub-rule of an equally cheap route loses only by its place in the source, and is no mistake.
        let rivals = super::route::rivals(&Problem::of(rule), route).into_iter().filter_map(|rival| rival.route);
        let equals = rivals.filter(|rival| rival.score.half_costs == route.score.half_costs);
        equals.flat_map(|rival| rival.moves).for_each(|step| unused[rule.halves[step.half].sub_rule] = false);
        for (sub_rule, _) in rule.sub_rules.iter().zip(unused).filter(|(_, unused)| *unused).take(WARNING_LIMIT + 1) {
            let hint =
                "a sub-rule runs only if the cheapest route needs a variable from it, so it cannot serve as a check";
            self.found
                .push(Diagnostic::warning("unused-sub-rule", sub_rule.span, "this sub-rule never runs").hint(hint));
        }
    }

    fn repeated_recursion(&mut self, rule: &Rule, route: &Route) {
        let mut runs = vec![0; rule.sub_rules.len()];
        route.runs(rule).for_each(|(sub_rule, _)| runs[sub_rule] += 1);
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
                self.found.push(Diagnostic::warning("exponential", sub_rule.span, message).hint(hint));
            }
        }
    }
}
