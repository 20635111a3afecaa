//! Symbolic execution of whole rewrites.
//!
//! The prover follows the same procedures as the stepper, but calls itself for each spawn, and keeps no frames.

use super::ledger::Ledger;
use super::loops::{Moment, Motion, MoveSignature};
use super::polynomial::Polynomial;
use super::recursion::{CallSite, Calls};
use super::shortlist::Shortlists;
use super::symbol::{Symbol, Symbols};
use super::{GiveUp, Landing, LeapRequest, fuel};
use crate::alethe::machine::Trap;
use crate::alethe::machine::code::{Executable, Instruction, Operation, Procedure};
use crate::alethe::machine::compile::Cost;
use crate::alethe::machine::template::Template;
use crate::alethe::program::{Heap, Magic, Meaning, Name, RuleId, SideId, Term, Value};

/// The most sub-terms inside one another. The prover recurses on them.
const NESTING_LIMIT: usize = 100;

/// The most words of a pattern. The prover recurses on its depth.
const PATTERN_LIMIT: usize = 1024;

/// One attempt to leap.
pub struct Prover<'a> {
    pub code: &'a Executable,
    pub request: LeapRequest<'a>,
    /// What the terms that it meets could match.
    pub shortlists: &'a mut Shortlists,
    pub symbols: Symbols<'a>,
    /// The bindings of the rewrites that are under way.
    pub slots: Vec<Symbol>,
    /// The account of the innermost turn that is being proved, or else of the attempt.
    pub ledger: Ledger,
    /// The fuel that it has spent.
    pub spent: u64,
    /// What `spent` may come to before the innermost proof is given up.
    pub patience: u64,
    /// The sides that the present move has matched.
    pub path: MoveSignature,
    /// What is known of the calls that are open.
    pub calls: Calls,
    /// How many leaps it has made, those within proofs included.
    pub leaps: u64,
    /// The last term that the attempt's own frame has reached.
    pub landing: Option<Landing>,
    nesting: usize,
}

/// A rewrite that is under way.
#[derive(Clone, Copy)]
struct Rewrite<'a> {
    side: SideId,
    /// Its first slot.
    base: usize,
    /// The depth of its frame.
    depth: &'a Polynomial,
}

impl<'a> Prover<'a> {
    pub fn new(
        code: &'a Executable,
        heap: &'a mut Heap,
        shortlists: &'a mut Shortlists,
        request: LeapRequest<'a>,
    ) -> Prover<'a> {
        Prover {
            code,
            shortlists,
            symbols: Symbols::new(heap),
            slots: Vec::new(),
            ledger: Ledger::new(0, request.budget.into()),
            spent: 0,
            patience: u64::MAX,
            path: MoveSignature::default(),
            calls: Calls::default(),
            leaps: 0,
            landing: None,
            nesting: 0,
            request,
        }
    }

    pub(super) fn spend(&mut self, fuel: u64) -> Result<(), GiveUp> {
        self.spent += fuel;
        if self.spent > self.request.fuel {
            Err(GiveUp::Exhausted)
        } else if self.spent > self.patience {
            Err(GiveUp::Unproved)
        } else {
            Ok(())
        }
    }

    /// Runs a spawned term to its end.
    pub(super) fn run(&mut self, call: Moment) -> Result<Symbol, GiveUp> {
        if self.nesting == NESTING_LIMIT {
            return Err(GiveUp::Unproved);
        }
        self.ledger.heights.add(call.counter.negated()?);
        self.nesting += 1;
        let end = self.drive(call, Motion::Frame, None);
        self.nesting -= 1;
        Ok(end?.term)
    }

    /// The next rewrite of a frame, or `None` if it has halted.
    pub(super) fn move_on(&mut self, now: &Moment) -> Result<Option<Moment>, GiveUp> {
        let next = self.next_side(&now.term, now.origin)?;
        next.map(|side| self.rewrite(now, side)).transpose()
    }

    /// One whole rewrite of a frame's term, with all its sub-terms.
    pub(super) fn rewrite(&mut self, now: &Moment, side: SideId) -> Result<Moment, GiveUp> {
        self.spend(fuel::REWRITE)?;
        if self.code.chooses(side) || self.is_trapped(side.rule()) {
            return Err(GiveUp::Unproved);
        }
        let procedure = self.procedure(side)?;
        self.path.add(side);
        let base = self.slots.len();
        self.slots.resize(base + procedure.slots, Symbol::fixed(Value::UNIT));
        let built = self.follow(procedure, Rewrite { side, base, depth: &now.counter }, now.term.clone());
        self.slots.truncate(base);
        let term = built?;

        // Such a step would leave a note.
        if side.rule() != RuleId::DUP && self.looks_like_dup(&term) {
            return Err(GiveUp::Unproved);
        }
        self.ledger.counts.rewrites = self.ledger.counts.rewrites.offset(1)?;
        if self.request.counts_uses {
            self.ledger.count_uses(side, &1.into())?;
        }
        Ok(Moment { term, origin: Some(side.other()), counter: now.counter.clone() })
    }

    /// Whether every rewrite by a rule passes through a trap.
    fn is_trapped(&self, rule: RuleId) -> bool {
        self.request.traps.iter().any(|trap| match trap {
            Trap::Rule(trapped) => *trapped == rule,
            Trap::OwnRule => !self.code.is_built_in(rule),
            Trap::SubRule(..) | Trap::Term(_) | Trap::Binding(..) => false,
        })
    }

    /// The procedure of a side, unless compiling it takes memory that the run would have to account for.
    fn procedure(&self, side: SideId) -> Result<&'a Procedure, GiveUp> {
        if self.code.compiled(side).is_none() {
            let cost = Cost::of_rule(self.code, side);
            if cost.numerals > 0 || !crate::base::memory::is_granted(cost.bytes()) {
                return Err(GiveUp::Unproved);
            }
        }
        Ok(self.code.procedure(side))
    }

    /// Carries out a procedure on a term, and gives the term that it builds.
    fn follow(&mut self, procedure: &Procedure, rewrite: Rewrite, mut term: Symbol) -> Result<Symbol, GiveUp> {
        let Rewrite { side, base, depth } = rewrite;
        for (place, instruction) in procedure.instructions.iter().enumerate() {
            if !matches!(instruction.operation, Operation::Apply { .. } | Operation::Launch(..) | Operation::Land(_)) {
                self.ledger.charge(&1.into())?;
            }
            match &instruction.operation {
                Operation::Match(template) | Operation::Collect(template) => self.bind(template, &term, base)?,
                Operation::Resume(template, slot) => self.bind(template, &self.slots[base + slot].clone(), base)?,
                Operation::Hold(slot) => self.slots[base + slot] = term.clone(),
                Operation::Apply { magic, adds } => self.apply(magic, *adds, rewrite)?,
                Operation::Launch(template, slot) => self.slots[base + slot] = self.launch(template, base)?,
                Operation::Land(_) => {}
                Operation::Spawn(template) => {
                    self.avoid_sub_rule(side, instruction)?;
                    let call = Moment { term: self.make(template, base)?, origin: None, counter: depth.offset(1)? };
                    term = self.call(CallSite { side, place }, call)?;
                }
                Operation::Build(template) => term = self.make(template, base)?,
                Operation::Release(..) | Operation::Refuse(_) => return Err(GiveUp::Unproved),
            }
        }
        Ok(term)
    }

    /// The pattern of a template, which is paid for by its size.
    fn pattern<'t>(&mut self, template: &'t Template) -> Result<Term<'t>, GiveUp> {
        if template.words() > PATTERN_LIMIT {
            return Err(GiveUp::Unproved);
        }
        self.spend(template.words() as u64 * fuel::WORD)?;
        Ok(template.pattern.term())
    }

    /// Takes a term apart into bindings.
    fn bind(&mut self, template: &Template, term: &Symbol, base: usize) -> Result<(), GiveUp> {
        let pattern = self.pattern(template)?;
        self.take(pattern, term, base)?;
        if !self.request.traps.is_empty() {
            for variable in pattern.variables() {
                self.avoid_binding(variable.name, base + variable.slot)?;
            }
        }
        Ok(())
    }

    /// Builds a frame's term.
    fn make(&mut self, template: &Template, base: usize) -> Result<Symbol, GiveUp> {
        let pattern = self.pattern(template)?;
        let term = self.build(pattern, base)?;
        for trap in self.request.traps {
            if let Trap::Term(pattern) = trap {
                self.refuse(pattern.term(), &term)?;
            }
        }
        Ok(term)
    }

    /// Builds a nested composite, which must be plain. One that ran would leave a note.
    fn launch(&mut self, template: &Template, base: usize) -> Result<Symbol, GiveUp> {
        let pattern = self.pattern(template)?;
        let composite = self.build(pattern, base)?;
        if self.next_side(&composite, None)?.is_none() { Ok(composite) } else { Err(GiveUp::Unproved) }
    }

    /// Adds a magic rule's extra value, or checks and drops it.
    fn apply(&mut self, magic: &Magic, adds: bool, Rewrite { side, base, .. }: Rewrite) -> Result<(), GiveUp> {
        let [first, second] = magic.inputs.map(|slot| self.slots[base + slot].clone());
        let computed = match magic.meaning {
            Meaning::Dup => first,
            Meaning::Equal => Symbol::fixed(if self.equal(first, second)? { Value::TRUE } else { Value::FALSE }),
            Meaning::Read => return Err(GiveUp::Unproved),
        };
        let extra = base + magic.extra;
        if adds {
            self.slots[extra] = computed;
            // Where this undoes a rewrite, that rewrite's match bound the value.
            self.avoid_binding(self.code.program.rule(side.rule()).variables[magic.extra], extra)
        } else if self.equal(computed, self.slots[extra].clone())? {
            Ok(())
        } else {
            Err(GiveUp::Unproved)
        }
    }

    fn avoid_binding(&mut self, name: Name, slot: usize) -> Result<(), GiveUp> {
        for trap in self.request.traps {
            if let Trap::Binding(watched, pattern) = trap
                && *watched == name
            {
                self.refuse(pattern.term(), &self.slots[slot].clone())?;
            }
        }
        Ok(())
    }

    fn avoid_sub_rule(&self, side: SideId, spawn: &Instruction) -> Result<(), GiveUp> {
        let halves = &self.code.program.rule(side.rule()).halves;
        let trap = spawn.half.map(|half| Trap::SubRule(side.rule(), halves[half].sub_rule));
        if trap.is_some_and(|trap| self.request.traps.contains(&trap)) { Err(GiveUp::Unproved) } else { Ok(()) }
    }
}
