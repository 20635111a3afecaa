//! Rules and their routes to procedures.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::code::{Code, Instruction, Operation, Procedure};
use super::template::Template;
use crate::program::pattern::overlaps;
use crate::program::{Heap, Name, Pattern, Query, RuleId, SideId, Term, Value, Variable};

/// The most successors of one numeral that are run one by one, in a program with a rule for numbers.
pub const NUMERAL_LIMIT: u64 = 100_000;

/// The procedure that starts from a side.
pub fn rule(code: &Code, side: SideId) -> Procedure {
    let rule = code.program.rule(side.rule());
    let term = |side: SideId| &code.program.parties(side)[0].term;
    let mut compiler = Compiler::new(code, rule.variables.len());
    compiler.emit(Operation::Match(Template::new(term(side).clone())));
    if let Some(magic) = rule.magic {
        compiler.emit(Operation::Apply { magic, adds: magic.adds == side.direction() });
    }
    let route = code.analysis.routes.get(side.rule()).as_ref();
    let moves = route.map(|route| route.moves_towards(side.direction())).unwrap_or_default();
    let context = |index: usize| rule.halves[moves[index].half].party.context_slot().unwrap_or(0);
    let runs_at_once =
        |index: usize| moves[index].spawns && index + 1 < moves.len() && context(index + 1) == context(index);
    for (index, step) in moves.iter().enumerate() {
        compiler.half = Some(step.half);
        let pattern = with_copies(&rule.halves[step.half].party.term, &step.copies);
        if step.spawns {
            let template = compiler.building(pattern.term());
            compiler.emit(Operation::Spawn(template));
            if !runs_at_once(index) {
                compiler.emit(Operation::Hold(context(index)));
            }
        } else if index > 0 && runs_at_once(index - 1) {
            compiler.emit(Operation::Collect(Template::new(pattern)));
        } else {
            compiler.emit(Operation::Resume(Template::new(pattern), context(index)));
        }
    }
    compiler.half = None;
    // The `(Dup v)` in the built-in's own result is not run again.
    let result = term(side.other());
    let template =
        if side.rule() == RuleId::DUP { Template::new(result.clone()) } else { compiler.building(result.term()) };
    compiler.finish(template)
}

/// The procedure that builds a query's term.
pub fn query(code: &Code, query: &Query) -> Procedure {
    let mut compiler = Compiler::new(code, query.inputs.len());
    let template = compiler.building(query.start.term());
    compiler.finish(template)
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

    fn finish(mut self, result: Template) -> Procedure {
        self.emit(Operation::Build(result));
        self.procedure
    }

    /// Emits a launch for each composite inside a whole term that may have to run, and gives what is left to build.
    fn building(&mut self, whole: Term) -> Template {
        Template::new(Pattern::build(|heap| {
            let items: Vec<Value> =
                whole.items().map(|item| heap.import_with(item, |heap, part| self.nested(heap, part))).collect();
            heap.composite(&items)
        }))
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
        let slot = self.procedure.slots;
        self.procedure.slots += 1;
        self.emit(Operation::Launch(Template::new(pattern), slot));
        self.emit(Operation::Land(slot));
        Value::variable(Variable { name: Name::new("…"), slot, copied: false })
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
