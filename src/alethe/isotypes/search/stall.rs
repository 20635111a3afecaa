//! A stall of the machine, with the patterns that its term missed.

use super::{Among, Runner};
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::machine::code::Operation;
use crate::alethe::machine::view::FrameView;
use crate::alethe::machine::{self, Machine};
use crate::alethe::program::pattern::{compare, matches, overlaps};
use crate::alethe::program::{Pattern, RuleId, SideId, Term, Value};
use crate::base::Span;

/// A term that could not go on.
#[derive(Clone, Debug)]
pub struct Stall {
    /// Why not.
    pub cause: Cause,
    /// The term.
    pub term: Pattern,
    /// What it would have had to match.
    pub missed: Vec<Missed>,
    /// The places that were waiting for it, outermost first. With none, it is the start and no rule takes it.
    pub sites: Vec<Site>,
}

/// Why a term could not go on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// It has just been spawned, and no rule takes it.
    NoRule,
    /// It is a nested composite that is not halting.
    Composite,
    /// A rule built it, and it is neither halting nor taken by another.
    Stuck,
    /// It has run, and does not fit the half that collects it.
    Result,
    /// It should equal another value.
    Unequal,
    /// It calls a condition's relation, with arguments of the wrong types.
    Argument,
}

/// A pattern that a term does not match.
#[derive(Clone, Debug)]
pub struct Missed {
    /// The pattern.
    pub pattern: Pattern,
    /// Where it is written. The other value of an equality is written nowhere.
    pub span: Option<Span>,
}

/// A sub-rule that is running, or a rule that is building its other side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    /// The rule.
    pub rule: RuleId,
    /// The sub-rule, or the rule's head.
    pub span: Span,
}

impl Missed {
    /// Whether a stalled term would need a constructor in a hole to match this.
    pub fn needs(&self, hole: Value, stall: &Stall) -> bool {
        blocking_hole(self.pattern.term(), stall.term.term()) == Some(hole)
    }
}

impl Stall {
    /// The innermost site.
    pub fn place(&self) -> Option<Span> {
        self.sites.last().map(|site| site.span)
    }

    /// The first hole that keeps the term from a pattern which nothing else rules out.
    pub fn blocking_hole(&self) -> Option<Value> {
        self.missed.iter().find_map(|missed| blocking_hole(missed.pattern.term(), self.term.term()))
    }

    /// The stall of a value that should equal another.
    pub fn unequal(machine: &Machine, found: Term, wanted: Term) -> Stall {
        let missed = vec![Missed { pattern: Pattern::of(wanted), span: None }];
        Stall { cause: Cause::Unequal, term: Pattern::of(found), missed, sites: sites(machine) }
    }
}

/// The first hole at which a term differs from a pattern or another value, if it differs only at holes.
pub fn blocking_hole(pattern: Term, term: Term) -> Option<Value> {
    let mut first = None;
    let agrees = compare(pattern, term, &mut |ours, theirs| {
        let hole = [theirs.value, ours.value].into_iter().find(|value| value.as_hole().is_some());
        if ours.value.is_variable() || (hole.is_some() && ours.value == theirs.value) {
            return Some(true);
        }
        first = first.or(hole);
        hole.map(|_| true)
    });
    first.filter(|_| agrees)
}

/// The places at which a machine's frames are waiting. The built-in `Dup` is no place.
pub fn sites(machine: &Machine) -> Vec<Site> {
    let site = |frame: FrameView| {
        let id = frame.side()?.rule();
        let rule = frame.rule().filter(|_| id != RuleId::DUP)?;
        let span = frame.next().half.map_or(rule.span, |half| rule.sub_rules[rule.halves[half].sub_rule].span);
        Some(Site { rule: id, span })
    };
    (0..).map_while(|depth| machine.frame(depth)).filter_map(site).collect()
}

impl Runner<'_> {
    /// What a stalled machine has missed. `None` if several rules could go on, which no input is to blame for.
    pub(super) fn stall(&mut self, machine: &Machine, stall: machine::Stall) -> Result<Option<Stall>, Spent> {
        let frame = machine.innermost();
        match (stall, machine.top(), frame) {
            (machine::Stall::NotHalting, Some((term, _)), _) => self.not_halting(machine, term).map(Some),
            (machine::Stall::NoRule, Some((term, Some(built))), _) => self.stuck(machine, term, built).map(Some),
            (machine::Stall::Collect, _, Some(frame)) => self.uncollected(machine, frame),
            (machine::Stall::Magic, _, Some(frame)) => {
                let found = frame.rule().and_then(|rule| rule.magic).map(|magic| frame.value(magic.extra));
                Ok(found.zip(machine.magic_result()).map(|(found, wanted)| Stall::unequal(machine, found, wanted)))
            }
            _ => Ok(None),
        }
    }

    /// The stall of a start that halts without a step, and so has missed the sides of its name.
    pub(super) fn unmoved(&mut self, start: Term) -> Result<Stall, Spent> {
        let missed = self.missed(start, Term::leaf(Value::ANYTHING), Among::Sides)?;
        Ok(Stall { cause: Cause::NoRule, term: Pattern::of(start), missed, sites: Vec::new() })
    }

    fn not_halting(&mut self, machine: &Machine, term: Term) -> Result<Stall, Spent> {
        let built = machine.innermost().and_then(|frame| frame.done().last()).map(|built| &built.operation);
        let written = built.and_then(Operation::pattern).unwrap_or(Term::leaf(Value::ANYTHING));
        let cause = if matches!(built, Some(Operation::Launch(..))) { Cause::Composite } else { Cause::NoRule };
        let missed = self.missed(term, written, Among::Halting)?;
        Ok(Stall { cause, term: Pattern::of(term), missed, sites: sites(machine) })
    }

    fn stuck(&mut self, machine: &Machine, term: Term, built: SideId) -> Result<Stall, Spent> {
        let missed = self.candidates.after(built).to_vec();
        self.budget.spend(missed.len())?;
        let mut sites = sites(machine);
        sites.push(Site { rule: built.rule(), span: self.rules.program.rule(built.rule()).span });
        Ok(Stall { cause: Cause::Stuck, term: Pattern::of(term), missed, sites })
    }

    fn uncollected(&mut self, machine: &Machine, frame: FrameView) -> Result<Option<Stall>, Spent> {
        let operation = &frame.next().operation;
        let (Some(half), Some(spawn)) = (operation.template(), spawning_pattern(frame)) else { return Ok(None) };
        let (term, has_moved) = match (operation, machine.top()) {
            (Operation::Resume(_, slot), _) => (frame.value(*slot), !matches(spawn, frame.value(*slot))),
            (_, Some((term, origin))) => (term, origin.is_some()),
            _ => return Ok(None),
        };
        if matches(half.pattern.term(), term) {
            return Ok(unequal_copy(machine, frame, &half.pattern, term));
        }
        let mut missed = if has_moved { Vec::new() } else { self.missed(term, spawn, Among::Sides)? };
        missed.push(Missed { pattern: half.pattern.clone(), span: frame.span() });
        let cause = if has_moved { Cause::Result } else { Cause::NoRule };
        Ok(Some(Stall { cause, term: Pattern::of(term), missed, sites: sites(machine) }))
    }

    /// The patterns with a term's name and length that overlap the pattern which built it.
    ///
    /// They are not narrowed by the term's own arguments, or a forgotten case would have no siblings.
    pub fn missed(&mut self, term: Term, written: Term, among: Among) -> Result<Vec<Missed>, Spent> {
        let namesakes = self.candidates.namesakes(term, among);
        self.budget.spend(namesakes.len())?;
        Ok(namesakes.iter().filter(|missed| overlaps(missed.pattern.term(), written)).cloned().collect())
    }
}

/// The half that spawned the sub-term which a frame is about to collect.
fn spawning_pattern(frame: FrameView<'_>) -> Option<Term<'_>> {
    let mut done = frame.done().iter().rev().map(|instruction| &instruction.operation);
    if let Operation::Resume(_, slot) = &frame.next().operation {
        done.find(|operation| matches!(operation, Operation::Hold(held) if held == slot))?;
    }
    done.next()?.pattern()
}

/// The stall of a term that fits a half, but for a value that the rule knows already.
fn unequal_copy(machine: &Machine, frame: FrameView, half: &Pattern, term: Term) -> Option<Stall> {
    let mut stall = None;
    compare(half.term(), term, &mut |ours, found| {
        let variable = ours.value.as_variable()?;
        if variable.copied && !found.equals(frame.value(variable.slot)) {
            stall = Some(Stall::unequal(machine, found, frame.value(variable.slot)));
        }
        Some(stall.is_none())
    });
    stall
}
