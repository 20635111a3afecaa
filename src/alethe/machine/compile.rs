//! Rules and their routes to procedures.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Executable, Instruction, Operation, Procedure};
use super::memory::Budget;
use super::template::Template;
use super::{DEFAULT_MEMORY, Limit};
use crate::alethe::analysis::Analysis;
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Heap, Name, Party, Pattern, Program, Query, Rule, RuleId, SideId, Term, Value, Variable};

/// The most successors of one numeral that are run one by one, in a program with a rule for numbers.
pub const NUMERAL_LIMIT: u64 = 100_000;

/// About the most bytes that the two instructions of one launch take, with their pattern and their slot.
const LAUNCH_BYTES: usize = 448;

/// The memory that compiling will take. It is worked out first, so that the work can be refused.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// The bytes of numerals that unfold into a launch for each successor. The source's length does not bound these.
    pub numerals: usize,
    /// About the most bytes of all the rest.
    pub rest: usize,
}

impl Cost {
    /// Of the procedure that starts from a side.
    pub fn of_rule(code: &Executable, side: SideId) -> Cost {
        let rule = code.program.rule(side.rule());
        let mut compiler = Compiler::new(code, 0);
        let mut cost = Cost::default();
        for party in code.program.parties(side) {
            cost.add_template(&party.term);
        }
        for party in code.program.parties(side.other()) {
            compiler.add_building(&mut cost, &party.term);
        }
        for step in code.analysis.routes.get(side.rule()).iter().flat_map(|route| &route.moves) {
            let pattern = &rule.halves[step.half].party.term;
            cost.rest += LAUNCH_BYTES + if step.copies.is_empty() { 0 } else { pattern.bytes() };
            if step.spawns == (side.index() == 0) {
                compiler.add_building(&mut cost, pattern);
            } else {
                cost.add_template(pattern);
            }
        }
        cost
    }

    /// Of the procedure that builds a query's term.
    pub fn of_query(code: &Executable, query: &Query) -> Cost {
        let mut cost = Cost::default();
        Compiler::new(code, 0).add_building(&mut cost, &query.start);
        cost
    }

    pub fn bytes(self) -> usize {
        self.numerals.saturating_add(self.rest)
    }

    fn add_template(&mut self, pattern: &Pattern) {
        self.rest += Template::bytes_for(pattern);
    }
}

/// The procedure that starts from a side.
pub fn rule(code: &Executable, side: SideId) -> Procedure {
    let term = |side: SideId| &code.program.parties(side)[0].term;
    let mut compiler = Compiler::new(code, code.program.rule(side.rule()).variables.len());
    compiler.emit(Operation::Match(Template::new(term(side).clone())));
    compiler.route(side, &mut |_, _| {});
    let result = compiler.result(side, term(side.other()));
    let mut procedure = compiler.finish(Template::new(result));
    keep_only_bound_slots(&mut procedure);
    procedure
}

/// Has a frame that starts with no bindings keep its slots only up to the last that is bound.
fn keep_only_bound_slots(procedure: &mut Procedure) {
    let mut bound = BTreeSet::new();
    for instruction in &mut procedure.instructions {
        instruction.kept = bound.last().map_or(0, |last| last + 1);
        instruction.operation.update(|slot, is_bound| {
            if is_bound {
                bound.insert(slot);
            } else {
                bound.remove(&slot);
            }
        });
    }
}

/// A rule, compiled to be applied to parties of a soup.
pub struct CompiledReaction {
    /// It finds the parties in its last slots, and builds a composite of `()` and then the parties that it gives.
    pub procedure: Procedure,
    /// The parties that it takes from the soup.
    pub needs: Vec<Party>,
}

/// The reaction that starts from a side. `None` if a half's context is one that the route could only make up.
pub fn reaction(code: &Executable, side: SideId) -> Option<CompiledReaction> {
    let rule = code.program.rule(side.rule());
    if makes_up_a_context(rule) {
        return None;
    }
    let mut needs = code.program.parties(side).to_vec();
    if let Err(limit) = admit_reaction(code, side) {
        return Some(CompiledReaction { procedure: refusal(limit, needs.len()), needs });
    }

    let mut compiler = Compiler::new(code, rule.variables.len());
    let mut takings: Vec<usize> = needs.iter().map(|party| compiler.take_from_soup(party)).collect();
    let mut given = Vec::new();
    compiler.route(side, &mut |compiler, exchange| match exchange {
        Exchange::Give(party) => given.push(compiler.give_to_soup(party)),
        Exchange::Take(party) => {
            takings.push(compiler.take_from_soup(&party));
            needs.push(party);
        }
    });
    let products = compiler.products(side, &given);
    // The inputs get their slots only now, so that those are the last.
    for taking in takings {
        let input = compiler.temporary().slot;
        if let Operation::Resume(_, slot) = &mut compiler.procedure.instructions[taking].operation {
            *slot = input;
        }
    }
    Some(CompiledReaction { procedure: compiler.finish(Template::new(products)), needs })
}

fn makes_up_a_context(rule: &Rule) -> bool {
    let in_heads = rule.sides.iter().flatten().flat_map(Party::slots);
    let in_terms = rule.halves.iter().flat_map(|half| half.party.term.term().variables()).map(|variable| variable.slot);
    let in_heads_or_terms: FxHashSet<usize> = in_heads.chain(in_terms).collect();
    rule.halves.iter().any(|half| match half.party.context_slot() {
        Some(slot) => in_heads_or_terms.contains(&slot),
        None => half.party.context.term().variables().next().is_some(),
    })
}

/// Whether there is memory to compile a reaction.
fn admit_reaction(code: &Executable, side: SideId) -> Result<(), Limit> {
    let cost = Cost::of_rule(code, side);
    // A soup compiles all its rules at once, so even small numerals can add up.
    if cost.numerals > 0 && !crate::base::memory::is_granted_on_top(0) {
        return Err(Limit::System);
    }
    // Pairing a term with its context copies it.
    let parties = code.program.rule(side.rule()).sides.iter().flatten();
    let paired: usize = parties.map(|party| party.context.bytes() + party.term.bytes()).sum();
    Budget::new(DEFAULT_MEMORY).admits(0, cost.bytes().saturating_add(3 * paired))
}

/// The procedure that builds a query's term.
pub fn query(code: &Executable, query: &Query) -> Procedure {
    let mut compiler = Compiler::new(code, query.inputs.len());
    let term = compiler.building(&query.start);
    compiler.finish(Template::new(term))
}

/// A procedure that stops at a limit before it does anything.
pub fn refusal(limit: Limit, slots: usize) -> Procedure {
    Procedure {
        instructions: vec![Instruction { operation: Operation::Refuse(limit), half: None, kept: slots }],
        slots,
    }
}

/// The least number that a side of a rule matches, leaving out the rules that need a soup.
pub fn least_live_number(program: &Program, analysis: &Analysis) -> Option<u64> {
    let mut least = None;
    let successor = Pattern::build(|heap| heap.composite(&[Value::S, Value::ANYTHING]));
    let _ = analysis.overlaps.sides.overlapping(successor.term(), |white| {
        let pattern = &program.parties(white.side)[white.party as usize].term;
        if !white.concurrent
            && let Some(number) = least_number(pattern.term())
        {
            least = Some(number.min(least.unwrap_or(number)));
        }
        ControlFlow::<()>::Continue(())
    });
    least
}

fn with_copies(pattern: &Pattern, copies: &[usize]) -> Pattern {
    if copies.is_empty() {
        return pattern.clone();
    }
    let copies: FxHashSet<usize> = copies.iter().copied().collect();
    pattern.clone().with_variables(|variable| Variable { copied: copies.contains(&variable.slot), ..variable })
}

/// What a half does whose context is not a variable.
enum Exchange {
    /// It is spawned, into the soup.
    Give(Party),
    /// It is collected, from the soup.
    Take(Party),
}

/// The composites that have one length and one first item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CompositeKind {
    length: usize,
    first: Value,
}

impl CompositeKind {
    /// The pattern that matches all of them.
    fn pattern(self) -> Pattern {
        let mut items = vec![Value::ANYTHING; self.length];
        if let Some(first) = items.first_mut() {
            *first = self.first;
        }
        Pattern::build(|heap| heap.composite(&items))
    }
}

struct Compiler<'a> {
    code: &'a Executable,
    procedure: Procedure,
    half: Option<usize>,
    plain_kinds: FxHashMap<CompositeKind, bool>,
}

impl<'a> Compiler<'a> {
    fn new(code: &'a Executable, slots: usize) -> Self {
        let procedure = Procedure { instructions: Vec::new(), slots };
        Compiler { code, procedure, half: None, plain_kinds: FxHashMap::default() }
    }

    fn emit(&mut self, operation: Operation) {
        // `(S n)` is folded into a number when it is read, which can pass the limit without any step doing so.
        if let Operation::Launch(built, _)
        | Operation::Spawn(built)
        | Operation::Build(built)
        | Operation::Release(built, _) = &operation
            && built.pattern.term().has_number_past_limit()
        {
            self.emit(Operation::Refuse(Limit::Number));
        }
        self.procedure.instructions.push(Instruction { operation, half: self.half, kept: 0 });
    }

    /// Emits what a rule does between its sides. A half whose context is not a variable is left to `exchange`.
    fn route(&mut self, side: SideId, exchange: &mut dyn FnMut(&mut Self, Exchange)) {
        let rule = self.code.program.rule(side.rule());
        if let Some(magic) = rule.magic {
            self.emit(Operation::Apply { magic, adds: magic.adds == side.direction() });
        }
        let route = self.code.analysis.routes.get(side.rule()).as_ref();
        let moves = route.map(|route| route.moves_towards(side.direction())).unwrap_or_default();
        let context = |index: usize| rule.halves[moves[index].half].party.context_slot();
        let runs_at_once =
            |index: usize| moves[index].spawns && index + 1 < moves.len() && context(index + 1) == context(index);
        for (index, step) in moves.iter().enumerate() {
            self.half = Some(step.half);
            let party = &rule.halves[step.half].party;
            let pattern = with_copies(&party.term, &step.copies);
            match context(index) {
                None if step.spawns => exchange(self, Exchange::Give(Party { term: pattern, ..party.clone() })),
                None => exchange(self, Exchange::Take(Party { term: pattern, ..party.clone() })),
                Some(slot) if step.spawns => {
                    let term = self.building(&pattern);
                    self.emit(Operation::Spawn(Template::new(term)));
                    if !runs_at_once(index) {
                        self.emit(Operation::Hold(slot));
                    }
                }
                Some(_) if index > 0 && runs_at_once(index - 1) => {
                    self.emit(Operation::Collect(Template::new(pattern)))
                }
                Some(slot) => self.emit(Operation::Resume(Template::new(pattern), slot)),
            }
        }
        self.half = None;
    }

    /// Emits the taking of a party, and gives the place of that instruction. Its slot is still to be filled in.
    fn take_from_soup(&mut self, party: &Party) -> usize {
        self.emit(Operation::Resume(Template::new(party.paired()), 0));
        self.procedure.instructions.len() - 1
    }

    /// Emits the building of a party, and gives the variable that then holds it.
    fn give_to_soup(&mut self, party: Party) -> Value {
        let party = Party { term: self.building(&party.term), ..party };
        let holder = self.temporary();
        self.emit(Operation::Release(Template::new(party.paired()), holder.slot));
        Value::variable(holder)
    }

    /// What is left to build of a reaction's products: `()`, the parties of the other side, and those given on the way.
    fn products(&mut self, side: SideId, given: &[Value]) -> Pattern {
        let mut results = Vec::new();
        for party in self.code.program.parties(side.other()) {
            let term = self.result(side, &party.term);
            results.push(Party { term, ..party.clone() }.paired());
        }
        Pattern::build(|heap| {
            let mut items = vec![Value::UNIT];
            items.extend(results.iter().map(|party| heap.import(party.term())));
            items.extend(given);
            heap.composite(&items)
        })
    }

    /// What is left to build of a rule's result. The `(Dup v)` in the built-in's own is not run again.
    fn result(&mut self, side: SideId, term: &Pattern) -> Pattern {
        if side.rule() == RuleId::DUP { term.clone() } else { self.building(term) }
    }

    /// A slot beyond the rule's variables.
    fn temporary(&mut self) -> Variable {
        self.procedure.slots += 1;
        Variable { name: Name::new("…"), slot: self.procedure.slots - 1, copied: false }
    }

    fn finish(mut self, result: Template) -> Procedure {
        self.emit(Operation::Build(result));
        for instruction in &mut self.procedure.instructions {
            instruction.kept = self.procedure.slots;
        }
        self.procedure
    }

    /// Emits a launch for each composite inside a whole term that may have to run, and gives what is left to build.
    fn building(&mut self, whole: &Pattern) -> Pattern {
        if nested_parts(whole.term()).all(|part| self.successors(part) == Some(0) && self.stays(part)) {
            return whole.clone();
        }
        Pattern::build(|heap| {
            let items: Vec<Value> =
                whole.term().items().map(|item| heap.import_with(item, |heap, part| self.nested(heap, part))).collect();
            heap.composite(&items)
        })
    }

    /// Adds the cost of [`Compiler::building`], and of a template for what it gives.
    fn add_building(&mut self, cost: &mut Cost, whole: &Pattern) {
        let mut successors = 0;
        let mut may_run = 0;
        let mut runs = false;
        for part in nested_parts(whole.term()) {
            let count = self.successors(part);
            successors += count.unwrap_or(1) as usize;
            // A composite that is plain as it is written may not be so once a part of it has run.
            if part.value.as_number().is_none() && !self.is_of_plain_kind(part) {
                may_run += 1;
                runs = runs || !self.stays(part);
            }
        }
        cost.add_template(whole);
        cost.numerals = cost.numerals.saturating_add(successors.saturating_mul(LAUNCH_BYTES));
        if runs || successors > 0 {
            cost.rest += may_run * LAUNCH_BYTES + 4 * whole.bytes();
        }
    }

    /// How many successors of a part have to be run, which is 0 unless it is a numeral. `None` if they are too many.
    fn successors(&self, part: Term) -> Option<u64> {
        let Some((number, least)) = part.value.as_number().zip(self.code.least_live_number) else { return Some(0) };
        (number <= least + NUMERAL_LIMIT).then(|| (number + 1).saturating_sub(least))
    }

    fn nested(&mut self, heap: &mut Heap, part: Value) -> Value {
        let Some(successors) = self.successors(heap.term(part)) else {
            self.emit(Operation::Refuse(Limit::Numeral));
            return part;
        };
        if let Some(number) = part.as_number() {
            let mut inner = Value::number(number - successors);
            for _ in 0..successors {
                inner = self.launch(Pattern::build(|heap| heap.composite(&[Value::S, inner])));
            }
            return inner;
        }
        if self.stays(heap.term(part)) { part } else { self.launch(Pattern::of(heap.term(part))) }
    }

    fn launch(&mut self, pattern: Pattern) -> Value {
        let finished = self.temporary();
        self.emit(Operation::Launch(Template::new(pattern), finished.slot));
        self.emit(Operation::Land(finished.slot));
        Value::variable(finished)
    }

    /// Whether a part needs no launch of its own. Numerals are left to [`Compiler::successors`].
    fn stays(&mut self, part: Term) -> bool {
        part.value.as_number().is_some() || self.is_of_plain_kind(part) || self.code.is_always_plain(part)
    }

    /// Whether a part is no composite, or is plain whatever follows its first item.
    fn is_of_plain_kind(&mut self, part: Term) -> bool {
        let Some(length) = part.length() else { return true };
        let first = part.items().next().map_or(Value::UNIT, |first| first.value);
        if length > 0 && first.as_atom().is_none() {
            return false;
        }
        let kind = CompositeKind { length, first };
        *self.plain_kinds.entry(kind).or_insert_with(|| self.code.is_always_plain(kind.pattern().term()))
    }
}

/// All that is inside a whole term.
fn nested_parts(whole: Term<'_>) -> impl Iterator<Item = Term<'_>> {
    whole.items().flat_map(Term::parts)
}

impl Executable {
    /// Whether every term that a pattern matches is halting and matches no rule, so that building it runs nothing.
    pub(super) fn is_always_plain(&self, pattern: Term) -> bool {
        let dup_sides = self.program.rule(RuleId::DUP).sides.iter().flatten();
        self.is_halting(pattern)
            && !self.analysis.overlaps.sides.overlaps(pattern)
            && !dup_sides.into_iter().any(|party| overlaps(party.term.term(), pattern))
    }
}

/// The least positive number that a pattern matches.
fn least_number(mut pattern: Term) -> Option<u64> {
    let mut successors = 0;
    while let Some(&[first, inner]) = pattern.row() {
        if first != Value::S && !first.is_variable() {
            return None;
        }
        pattern = pattern.with(inner);
        successors += 1;
    }
    let innermost = if pattern.value.is_variable() { 0 } else { pattern.value.as_number()? };
    Some(successors + innermost)
}
