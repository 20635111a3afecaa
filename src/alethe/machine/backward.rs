//! One step backwards, computed from the present state.

use super::Stop;
use super::code::{Executable, Operation, Procedures, QUERY, dup_side};
use super::memory::Need;
use super::state::{Fact, Frame, Origin, State};
use super::template::Template;
use crate::alethe::program::{RuleId, SideId, Value};

impl State {
    /// Undoes the latest step, or changes nothing.
    pub fn backward(&mut self, procedures: Procedures) -> Result<(), Stop> {
        if self.steps == 0 {
            return Err(Stop::Start);
        }
        self.visited.include(self.steps);
        // What held the earlier state once can hold it again, so only a step that was leapt can be refused.
        if let Err(limit) = self.make_room_to_undo(self.need_to_undo(procedures))
            && self.is_at_first_visited()
        {
            return Err(Stop::Limit(limit));
        }
        if self.last_fact().is_some() {
            self.trail.pop();
        }
        self.steps -= 1;
        self.visited.include(self.steps);
        let top = self.top.take();
        match (top, self.frames.last().copied()) {
            (Some((value, Some(side))), _) => {
                self.rewrites -= 1;
                self.unbuild(procedures, side.other(), value);
            }
            (Some((value, None)), Some(frame)) => self.unspawn(procedures, frame, value),
            (Some((value, None)), None) => self.unbuild(procedures, QUERY, value),
            (None, frame) => self.unmatch(procedures, frame.ok_or(Stop::Start)?),
        }
        Ok(())
    }

    #[inline]
    fn need_to_undo(&self, procedures: Procedures) -> Need {
        match (self.top, self.frames.last()) {
            (Some((_, Some(side))), _) => Need::frame(procedures.get(side.other()).slots),
            (None, Some(&frame)) => {
                Need::words(procedures.operation(frame, frame.place - 1).template().map_or(0, Template::words))
            }
            _ => Need::default(),
        }
    }

    /// Undoes a build by matching the built side.
    fn unbuild(&mut self, procedures: Procedures, side: SideId, value: Value) {
        let procedure = procedures.get(side);
        let frame = self.enter(side, procedure.instructions.len(), procedure.slots);
        self.unspawn(procedures, frame, value);
    }

    /// Undoes a spawn by matching the spawned half.
    fn unspawn(&mut self, procedures: Procedures, frame: Frame, value: Value) {
        self.wake(procedures, frame);
        match procedures.operation(frame, frame.place - 1) {
            Operation::Spawn(template) | Operation::Launch(template, _) | Operation::Build(template) => {
                self.take(frame, template, value)
            }
            _ => unreachable!("the other operations leave no term"),
        }
        self.retreat(procedures, frame, frame.place - 1);
    }

    /// Undoes the instructions before `place` that were no steps of their own.
    pub(super) fn retreat(&mut self, procedures: Procedures, frame: Frame, mut place: u32) {
        while place > 0 {
            match procedures.operation(frame, place - 1) {
                Operation::Apply { magic, adds } => {
                    if !adds {
                        let _ = self.make_room_to_add(frame, magic);
                    }
                    // It succeeded one way a moment ago, so it does the other way now.
                    let _ = self.apply(frame, magic, !adds);
                    place -= 1;
                }
                Operation::Land(slot) if self.last_fact() != Some(Fact::Landed(place - 1)) => {
                    place -= 2;
                    if let Operation::Launch(template, _) = procedures.operation(frame, place) {
                        let value = *self.slot(frame, *slot);
                        self.take(frame, template, value);
                    }
                }
                Operation::Release(template, slot) => {
                    let value = *self.slot(frame, *slot);
                    self.take(frame, template, value);
                    place -= 1;
                }
                _ => break,
            }
        }
        self.go_to(place);
    }

    /// Undoes a match or a collect by building its pattern, without running anything.
    fn unmatch(&mut self, procedures: Procedures, frame: Frame) {
        self.go_to(frame.place - 1);
        let finished = match procedures.operation(frame, frame.place - 1) {
            Operation::Match(template) => {
                let value = self.build(frame, template);
                self.leave(frame);
                self.top = Some((value, self.origin_before(procedures.code, value, frame.side)));
                return;
            }
            Operation::Resume(template, slot) => {
                *self.slot(frame, *slot) = self.build(frame, template);
                return;
            }
            Operation::Collect(template) => self.build(frame, template),
            Operation::Hold(slot) | Operation::Land(slot) => *self.slot(frame, *slot),
            _ => unreachable!("the other operations leave a term, or are no steps"),
        };
        self.wait(procedures, frame, frame.place - 1);
        self.top = Some((finished, self.origin_of_finished(procedures, finished)));
    }

    /// What produced a term that went on by `matched`. There are no triangles, so at most one other side fits.
    pub(super) fn origin_before(&self, code: &Executable, value: Value, matched: SideId) -> Origin {
        match self.last_fact() {
            Some(Fact::Built(side)) => Some(side),
            _ if matched.rule() == RuleId::DUP => None,
            _ => code.side_other_than(self.heap.term(value), Some(matched)),
        }
    }

    /// What produced a term whose run has halted.
    fn origin_of_finished(&self, procedures: Procedures, value: Value) -> Origin {
        let term = self.heap.term(value);
        match self.last_fact() {
            Some(Fact::Built(side)) => Some(side),
            _ => dup_side(term).or_else(|| procedures.code.side_other_than(term, None)),
        }
    }
}
