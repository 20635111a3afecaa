//! Rules and their routes to procedures.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::code::{Code, Instruction, Operation, Procedure};
use super::template::Template;
use crate::program::pattern::overlaps;
use crate::program::{Heap, Name, Party, Pattern, Query, RuleId, SideId, Term, Value, Variable};

/// The most successors of one numeral that are run one by one, in a program with a rule for numbers.
pub const NUMERAL_LIMIT: u64 = 100_000;

/// The procedure that starts from a side.
pub fn rule(code: &Code, side: SideId) -> Procedure {
    let term = |side: SideId| &code.program.parties(side)[0].term;
    let mut compiler = Compiler::new(code, code.program.rule(side.rule()).variables.len());
    compiler.emit(Operation::Match(Template::new(term(side).clone())));
    compiler.route(side, &mut |_, _, _| {});
    let result = compiler.result(side, term(side.other()));
    compiler.finish(Template::new(result))
}

/// The procedure that applies a rule to parties of a soup, and what it needs from there.
///
/// It finds those parties in its last slots, and builds a composite of `()` and then the parties that it gives. `None`
/// if a half's context is one that the route could only make up.
pub fn reaction(code: &Code, side: SideId) -> Option<(Procedure, Vec<Party>)> {
    let (rule, mut needs) = (code.program.rule(side.rule()), code.program.parties(side).to_vec());
    let in_heads_or_terms =
        || {
            rule.sides.iter().flatten().flat_map(Party::slots).chain(
                rule.halves.iter().flat_map(|half| half.party.term.term().variables()).map(|variable| variable.slot),
            )
        };
    let is_usable = |party: &Party| {
        party.context_slot().map_or(party.context.term().variables().next().is_none(), |slot| {
            in_heads_or_terms().all(|other| other != slot)
        })
    };
    rule.halves.iter().all(|half| is_usable(&half.party)).then_some(())?;

    let mut compiler = Compiler::new(code, rule.variables.len());
    let (mut takes, mut given): (Vec<usize>, _) = ((0..needs.len()).collect(), Vec::new());
    needs.iter().for_each(|party| compiler.emit(Operation::Resume(Template::new(party.paired()), 0)));
    compiler.route(side, &mut |compiler, party, spawns| {
        if spawns {
            let (party, slot) = (Party { term: compiler.building(party.term.term()), ..party }, compiler.temporary());
            compiler.emit(Operation::Release(Template::new(party.paired()), slot.slot));
            given.push(Value::variable(slot));
        } else {
            takes.push(compiler.procedure.instructions.len());
            compiler.emit(Operation::Resume(Template::new(party.paired()), 0));
            needs.push(party);
        }
    });
    let results = code
        .program
        .parties(side.other())
        .iter()
        .map(|party| Party { term: compiler.result(side, &party.term), ..party.clone() }.paired());
    let results: Vec<Pattern> = results.collect();
    let products = Pattern::build(|heap| {
        let items: Vec<Value> = [Value::UNIT]
            .into_iter()
            .chain(results.iter().map(|party| heap.import(party.term())))
            .chain(given)
            .collect();
        heap.composite(&items)
    });
    for take in takes {
        let input = compiler.temporary().slot;
        if let Operation::Resume(_, slot) = &mut compiler.procedure.instructions[take].operation {
            *slot = input;
        }
    }
    Some((compiler.finish(Template::new(products)), needs))
}

/// The procedure that builds a query's term.
pub fn query(code: &Code, query: &Query) -> Procedure {
    let mut compiler = Compiler::new(code, query.inputs.len());
    let term = compiler.building(query.start.term());
    compiler.finish(Template::new(term))
}

fn with_copies(pattern: &Pattern, copies: &[usize]) -> Pattern {
    let mark = |variable: Variable| Value::variable(Variable { copied: copies.contains(&variable.slot), ..variable });
    Pattern::build(|heap| heap.import_with(pattern.term(), |_, part| part.as_variable().map_or(part, mark)))
}

struct Compiler<'a> {
    code: &'a Code,
    procedure: Procedure,
    half: Option<usize>,
    /// For a length and a first item, whether every composite that has them is plain.
    plain_kinds: FxHashMap<(usize, Value), bool>,
    /// The least number that a rule side matches.
    least_live_number: Option<u64>,
}

impl<'a> Compiler<'a> {
    fn new(code: &'a Code, slots: usize) -> Self {
        let mut least_live_number = None;
        let successor = Pattern::build(|heap| heap.composite(&[Value::S, Value::ANYTHING]));
        let _ = code.analysis.overlaps.sides.overlapping(successor.term(), |white| {
            let number = least_number(code.program.parties(white.side)[white.party as usize].term.term());
            least_live_number = least_live_number.into_iter().chain(number.filter(|_| !white.concurrent)).min();
            ControlFlow::<()>::Continue(())
        });
        let procedure = Procedure { instructions: Vec::new(), slots };
        Compiler { code, procedure, half: None, plain_kinds: FxHashMap::default(), least_live_number }
    }

    fn emit(&mut self, operation: Operation) {
        self.procedure.instructions.push(Instruction { operation, half: self.half });
    }

    /// Emits what a rule does between its sides. A half whose context is not a variable is left to `exchange`, which is
    /// told whether it is spawned.
    fn route(&mut self, side: SideId, exchange: &mut dyn FnMut(&mut Self, Party, bool)) {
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
                None => exchange(self, Party { term: pattern, ..party.clone() }, step.spawns),
                Some(slot) if step.spawns => {
                    let term = self.building(pattern.term());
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

    /// What is left to build of a rule's result. The `(Dup v)` in the built-in's own is not run again.
    fn result(&mut self, side: SideId, term: &Pattern) -> Pattern {
        if side.rule() == RuleId::DUP { term.clone() } else { self.building(term.term()) }
    }

    /// A slot beyond the rule's variables.
    fn temporary(&mut self) -> Variable {
        self.procedure.slots += 1;
        Variable { name: Name::new("…"), slot: self.procedure.slots - 1, copied: false }
    }

    fn finish(mut self, result: Template) -> Procedure {
        self.emit(Operation::Build(result));
        self.procedure
    }

    /// Emits a launch for each composite inside a whole term that may have to run, and gives what is left to build.
    fn building(&mut self, whole: Term) -> Pattern {
        Pattern::build(|heap| {
            let items: Vec<Value> =
                whole.items().map(|item| heap.import_with(item, |heap, part| self.nested(heap, part))).collect();
            heap.composite(&items)
        })
    }

    fn nested(&mut self, heap: &mut Heap, part: Value) -> Value {
        match (part.as_number(), self.least_live_number) {
            (Some(number), Some(least)) if number > least + NUMERAL_LIMIT => {
                self.emit(Operation::Refuse);
                part
            }
            (Some(number), Some(least)) if number >= least => (least..=number)
                .fold(Value::number(least - 1), |inner, _| {
                    self.launch(Pattern::build(|heap| heap.composite(&[Value::S, inner])))
                }),
            (Some(_), _) => part,
            _ if self.is_plain(heap.term(part)) => part,
            _ => self.launch(Pattern::of(heap.term(part))),
        }
    }

    fn launch(&mut self, pattern: Pattern) -> Value {
        let finished = self.temporary();
        self.emit(Operation::Launch(Template::new(pattern), finished.slot));
        self.emit(Operation::Land(finished.slot));
        Value::variable(finished)
    }

    fn is_plain(&mut self, part: Term) -> bool {
        let Some(length) = part.length() else { return true };
        let first = part.items().next().map(|first| first.value).filter(|first| first.as_atom().is_some());
        let kind_is_plain = first.is_some_and(|first| {
            *self.plain_kinds.entry((length, first)).or_insert_with(|| {
                let items: Vec<Value> =
                    (0..length).map(|index| if index == 0 { first } else { Value::ANYTHING }).collect();
                self.code.is_always_plain(Pattern::build(|heap| heap.composite(&items)).term())
            })
        });
        kind_is_plain || self.code.is_always_plain(part)
    }
}

impl Code {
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
        (first == Value::S || first.is_variable()).then_some(())?;
        (pattern, successors) = (pattern.with(inner), successors + 1);
    }
    let innermost = if pattern.value.is_variable() { 0 } else { pattern.value.as_number()? };
    Some(successors + innermost)
}
