//! One step forwards.

use std::ops::ControlFlow;

use super::code::{Executable, Operation, Procedures, QUERY, dup_side};
use super::compile::Cost;
use super::memory::Need;
use super::state::{Fact, Frame, Note, Origin, State};
use super::template::Template;
use super::{Limit, Stall, Stop};
use crate::alethe::program::{RuleId, SideId, Term, Value};

impl Executable {
    /// The side that a term goes on by, or `None` if its run has halted.
    #[inline]
    pub fn next_side(&self, term: Term, origin: Origin) -> Result<Option<SideId>, Stall> {
        match origin {
            Some(side) if side.rule() == RuleId::DUP => return Ok(None),
            // Undoing a choice ends where the choice began, and does not go on into its alternative.
            Some(side) if self.chooses(side) && self.is_halting(term) => return Ok(None),
            Some(_) => {}
            None => match dup_side(term) {
                Some(side) => return Ok(Some(side)),
                None if !self.is_halting(term) => return Err(Stall::NotHalting),
                None => {}
            },
        }
        let mut found = None;
        let several = self.sides(term, |side| {
            if Some(side) == origin {
                return ControlFlow::Continue(());
            }
            if found.is_some() {
                return ControlFlow::Break(());
            }
            found = Some(side);
            ControlFlow::Continue(())
        });
        match found {
            _ if several.is_some() => Err(Stall::SeveralRules),
            None if origin.is_some() && !self.is_halting(term) => Err(Stall::NoRule),
            _ => Ok(found),
        }
    }

    /// Whether a nested composite stays as it is.
    pub fn is_plain(&self, term: Term) -> bool {
        self.next_side(term, None) == Ok(None)
    }
}

impl State {
    /// Takes the next step, or changes nothing.
    pub fn forward(&mut self, procedures: Procedures) -> Result<(), Stop> {
        self.make_room(Need { notes: 1, ..Need::default() }).map_err(Stop::Limit)?;
        let fact = match self.top {
            Some((value, origin)) => match self.way_on(procedures.code, value, origin).map_err(Stop::Stalled)? {
                Some(side) => self.match_side(procedures.code, side).map_err(Stop::Limit)?,
                None => self.collect(procedures, value)?,
            },
            None => match self.advance(procedures) {
                Ok(fact) => fact,
                Err(stop) => {
                    self.heap.overflowed = false;
                    return Err(stop);
                }
            },
        };
        self.steps += 1;
        if let Some(fact) = fact {
            self.trail.push(Note { step: self.steps, fact });
        }
        if self.heap.overflowed {
            let visited = self.visited;
            self.backward(procedures)?;
            self.visited = visited;
            self.heap.overflowed = false;
            return Err(Stop::Limit(Limit::Number));
        }
        Ok(())
    }

    /// The side that the top frame's term goes on by. Among sides that are ambiguous on purpose, the seed chooses.
    fn way_on(&mut self, code: &Executable, value: Value, origin: Origin) -> Result<Option<SideId>, Stall> {
        match code.next_side(self.heap.term(value), origin) {
            Err(Stall::SeveralRules) => self.choose_side(code, value, origin).map(Some),
            decided => decided,
        }
    }

    /// One of the several sides that match a term, if all of them are ambiguous on purpose.
    fn choose_side(&mut self, code: &Executable, value: Value, origin: Origin) -> Result<SideId, Stall> {
        let mut sides = Vec::new();
        code.sides::<()>(self.heap.term(value), |side| {
            if Some(side) != origin {
                sides.push(side);
            }
            ControlFlow::Continue(())
        });
        if !sides.iter().all(|&side| code.chooses(side)) {
            return Err(Stall::SeveralRules);
        }
        sides.sort_unstable();
        Ok(sides[self.chooser.choose(self.steps, sides.len())])
    }

    fn match_side(&mut self, code: &Executable, side: SideId) -> Result<Option<Fact>, Limit> {
        let procedure = match code.compiled(side) {
            Some(procedure) => procedure,
            None => {
                self.pay_for_compiling(code, side)?;
                code.procedure(side)
            }
        };
        self.make_room(Need::frame(procedure.slots))?;
        let frame = self.enter(side, 1, procedure.slots);
        let top = self.top.take();
        if let Operation::Match(template) = &procedure.instructions[0].operation
            && let Some((value, _)) = top
        {
            self.take(frame, template, value);
        }
        Ok(None)
    }

    #[cold]
    fn pay_for_compiling(&mut self, code: &Executable, side: SideId) -> Result<(), Limit> {
        let cost = Cost::of_rule(code, side);
        self.budget.admits(self.bytes(), cost.numerals)?;
        if !crate::base::memory::is_granted(cost.bytes()) {
            return Err(Limit::System);
        }
        self.budget.hold(cost.numerals);
        code.count_unfolded(cost.numerals);
        Ok(())
    }

    /// Hands a finished term to the frame below.
    fn collect(&mut self, procedures: Procedures, value: Value) -> Result<Option<Fact>, Stop> {
        let &frame = self.frames.last().ok_or(Stop::Halted)?;
        let operation = procedures.operation(frame, frame.place);
        if let Operation::Collect(template) = operation {
            self.check_fit(frame, template, value)?;
        }
        self.wake(procedures, frame);
        match operation {
            Operation::Collect(template) => self.take(frame, template, value),
            Operation::Hold(slot) | Operation::Land(slot) => *self.slot(frame, *slot) = value,
            _ => unreachable!("a frame below a term is waiting for it"),
        }
        self.top = None;
        self.go_to(frame.place + 1);
        Ok(matches!(operation, Operation::Land(_)).then_some(Fact::Landed(frame.place)))
    }

    fn check_fit(&self, frame: Frame, template: &Template, value: Value) -> Result<(), Stop> {
        let fits = template.fits(self.heap.term(value), &self.slots[frame.base as usize..]);
        if fits { Ok(()) } else { Err(Stop::Stalled(Stall::Collect)) }
    }

    /// Works through the innermost frame's instructions, up to and including the next that is a step.
    fn advance(&mut self, procedures: Procedures) -> Result<Option<Fact>, Stop> {
        let &frame = self.frames.last().ok_or(Stop::Halted)?;
        let mut place = frame.place;
        let spawned = loop {
            let operation = procedures.operation(frame, place);
            if let Err(limit) = self.make_room_for(frame, operation) {
                self.retreat(procedures, frame, place);
                return Err(Stop::Limit(limit));
            }
            match operation {
                Operation::Apply { magic, adds } => {
                    self.apply(frame, magic, *adds).map_err(Stop::Stalled)?;
                    place += 1;
                }
                Operation::Launch(template, slot) => {
                    let value = self.build(frame, template);
                    if !procedures.code.is_plain(self.heap.term(value)) {
                        break value;
                    }
                    *self.slot(frame, *slot) = value;
                    place += 2;
                }
                Operation::Release(template, slot) => {
                    *self.slot(frame, *slot) = self.build(frame, template);
                    place += 1;
                }
                Operation::Spawn(template) => break self.build(frame, template),
                Operation::Resume(template, slot) => {
                    let held = *self.slot(frame, *slot);
                    self.check_fit(frame, template, held)?;
                    self.take(frame, template, held);
                    self.go_to(place + 1);
                    self.deepest = self.deepest.max(self.frames.len() - 1);
                    return Ok(None);
                }
                Operation::Build(template) => return Ok(self.build_side(procedures.code, frame, template)),
                _ => unreachable!("the other operations start from a term"),
            }
        };
        self.top = Some((spawned, None));
        self.deepest = self.deepest.max(self.frames.len());
        self.wait(procedures, frame, place + 1);
        Ok(None)
    }

    /// Makes room for what an operation builds.
    #[inline]
    fn make_room_for(&mut self, frame: Frame, operation: &Operation) -> Result<(), Limit> {
        match operation {
            Operation::Launch(template, _)
            | Operation::Release(template, _)
            | Operation::Spawn(template)
            | Operation::Build(template) => self.make_room(Need::words(template.words())),
            Operation::Apply { magic, adds: true } => self.make_room_to_add(frame, magic),
            Operation::Refuse(limit) => Err(*limit),
            _ => Ok(()),
        }
    }

    fn build_side(&mut self, code: &Executable, frame: Frame, template: &Template) -> Option<Fact> {
        let value = self.build(frame, template);
        self.leave(frame);
        let origin = (frame.side != QUERY).then(|| frame.side.other());
        self.top = Some((value, origin));
        let side = origin?;
        self.rewrites += 1;
        let composite_ran = matches!(self.last_fact(), Some(Fact::Landed(_)));
        let mimics_dup = side.rule() != RuleId::DUP && dup_side(self.heap.term(value)).is_some();
        (composite_ran || mimics_dup || code.chooses(side)).then_some(Fact::Built(side))
    }
}
