//! Where a value came from.
//!
//! Values carry no tags. The place of one is followed backwards, through each pattern that moved it.

use std::collections::VecDeque;

use crate::alethe::machine::code::{Instruction, Operation};
use crate::alethe::machine::travel::Course;
use crate::alethe::machine::{Machine, Stop};
use crate::alethe::program::{Meaning, Term, Variable};
use crate::base::Direction;
use crate::base::origin::{Holder, ValueOrigin, ValuePlace};

/// Keeps the place of one value up to date while a machine goes backwards.
struct Tracker {
    holder: Holder,
    path: VecDeque<usize>,
}

/// What a step did with the value that is followed.
#[derive(PartialEq)]
enum Trace {
    /// It moved it, or left it alone.
    Moved,
    Made,
}

impl Holder {
    /// The value that it holds, if it holds one now.
    pub fn value(self, machine: &Machine) -> Option<Term<'_>> {
        match self {
            Holder::Top => machine.top().map(|(term, _)| term),
            Holder::Slot { depth, slot } => {
                machine.frame(depth).filter(|frame| frame.bound().contains(&slot)).map(|frame| frame.value(slot))
            }
        }
    }
}

/// Goes back for some [effort](Machine::effort), and stops just after the step that built the value at a place.
pub fn follow(place: &mut ValuePlace, machine: &mut Machine, effort: u64) -> Result<Option<ValueOrigin>, Stop> {
    let mut tracker = Tracker { holder: place.holder, path: std::mem::take(&mut place.path) };
    let origin = tracker.follow(machine, effort);
    place.holder = tracker.holder;
    place.path = tracker.path;
    origin
}

impl Tracker {
    fn follow(&mut self, machine: &mut Machine, mut effort: u64) -> Result<Option<ValueOrigin>, Stop> {
        while machine.steps() > 0 {
            if effort == 0 {
                return Ok(None);
            }
            match self.holder {
                // Nothing that happens in the frames above can touch the value.
                Holder::Slot { depth, .. } if machine.depth() > depth + 1 => {
                    let before = machine.effort();
                    let course = Course { floor: depth + 2, ..Course::new(Direction::Backward, machine.steps()) };
                    machine.travel(course, effort)?;
                    effort = effort.saturating_sub(machine.effort() - before);
                }
                _ => {
                    let here = (self.holder == Holder::Top).then(|| self.path.iter().take(64).copied().collect());
                    if self.undo(machine)? == Trace::Made {
                        return Ok(Some(ValueOrigin::Built(here)));
                    }
                    effort -= 1;
                }
            }
        }
        Ok(Some(ValueOrigin::Query))
    }

    /// Undoes one step and follows the value through it, unless that step made the value.
    fn undo(&mut self, machine: &mut Machine) -> Result<Trace, Stop> {
        let built = machine.top().is_some_and(|(_, origin)| origin.is_some() || machine.depth() == 0);
        let frame = machine.innermost().filter(|_| !built);
        let done = frame.map(|frame| frame.done().len());
        if let (None, Some([matched])) = (machine.top(), frame.map(|frame| frame.done())) {
            // A match makes nothing, and its frame is gone once it is undone.
            self.through(matched, machine.depth());
            machine.step(Direction::Backward)?;
            return Ok(Trace::Moved);
        }
        machine.step(Direction::Backward)?;
        if self.through_undone(machine, done).is_some() {
            return Ok(Trace::Moved);
        }
        machine.step(Direction::Forward)?;
        Ok(Trace::Made)
    }

    /// Follows the value back through the instructions that the innermost frame has just undone. It had carried out
    /// `done` of them, or else all. `None` if one of them made the value.
    fn through_undone(&mut self, machine: &Machine, done: Option<usize>) -> Option<()> {
        let frame = machine.innermost()?;
        let depth = machine.depth() - usize::from(machine.top().is_some());
        let undone = done.map_or(frame.remaining().len(), |done| done - frame.done().len());
        // A landing with its launch beside it was plain data, and the pair acts as one instruction that builds.
        frame.remaining()[..undone].iter().rev().try_for_each(|instruction| self.through(instruction, depth))
    }

    /// Follows the value back through one instruction of the frame at a depth.
    fn through(&mut self, Instruction { operation, .. }: &Instruction, depth: usize) -> Option<()> {
        let in_slot = |slot| Holder::Slot { depth, slot };
        match (operation, self.holder) {
            (Operation::Launch(..) | Operation::Spawn(_) | Operation::Build(_), Holder::Top) => {
                let mut part = operation.pattern()?;
                while !part.value.is_variable() {
                    part = part.at(&[self.path.pop_front()?])?;
                }
                self.holder = in_slot(part.value.as_variable()?.slot);
            }
            (Operation::Land(slot) | Operation::Hold(slot), holder) if holder == in_slot(*slot) => {
                self.holder = Holder::Top
            }
            (Operation::Apply { magic, adds: true }, holder) if holder == in_slot(magic.extra) => {
                if magic.meaning != Meaning::Dup {
                    return None;
                }
                self.holder = in_slot(magic.inputs[0]);
            }
            (
                Operation::Match(_) | Operation::Collect(_) | Operation::Resume(..),
                Holder::Slot { depth: own, slot },
            ) if own == depth => {
                if let Some(path) = path_to(operation.pattern()?, slot) {
                    for item in path.into_iter().rev() {
                        self.path.push_front(item);
                    }
                    self.holder = if let Operation::Resume(_, held) = operation { in_slot(*held) } else { Holder::Top };
                }
            }
            _ => {}
        }
        Some(())
    }
}

fn path_to(pattern: Term, slot: usize) -> Option<Vec<usize>> {
    let mut found = None;
    variable_paths(pattern, |variable, path| {
        if variable.slot == slot && !variable.copied {
            found = Some(path.to_vec());
        }
    });
    found
}

/// Visits each variable of a pattern, with the item numbers that lead to it.
pub fn variable_paths(pattern: Term, mut visit: impl FnMut(Variable, &[usize])) {
    /// A part that has yet to be looked at.
    struct Waiting<'a> {
        part: Term<'a>,
        /// The length of the path to the composite that it is in.
        depth: usize,
        /// Which item of that it is, unless it is the whole pattern.
        item: Option<usize>,
    }
    let mut path = Vec::new();
    let mut waiting = vec![Waiting { part: pattern, depth: 0, item: None }];
    while let Some(Waiting { part, depth, item }) = waiting.pop() {
        path.truncate(depth);
        path.extend(item);
        if let Some(variable) = part.value.as_variable() {
            visit(variable, &path);
        } else if part.row().is_some() {
            for (item, part) in part.items().enumerate().rev() {
                waiting.push(Waiting { part, depth: path.len(), item: Some(item) });
            }
        }
    }
}
