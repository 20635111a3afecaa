//! One of a link's two steps, as its frame sees it going forwards.

use crate::alethe::machine::code::{Executable, Operation, Procedure, QUERY};
use crate::alethe::program::{Magic, Meaning, Pattern, SideId, Term};

/// The most parts of a pattern that is worth a link.
const SIZE_LIMIT: usize = 120;

/// A step that makes the term between a link's two frames, or takes it apart.
pub struct Half<'a> {
    pub procedure: &'a Procedure,
    /// The place of the instruction that is the step.
    pub place: usize,
    /// Its pattern, with nested composites put back where they are written.
    pub pattern: Pattern,
    /// The copying that adds a copy along with it.
    pub added_copy: Option<Magic>,
    /// The copying that checks and drops a copy along with it.
    pub dropped_copy: Option<Magic>,
}

/// A nested composite, and the slot that stands for it in the patterns after it.
struct Nested {
    slot: usize,
    pattern: Pattern,
}

impl<'a> Half<'a> {
    /// The next step of a frame that is at a place, if a link can do its work.
    pub fn at(code: &'a Executable, side: SideId, place: u32) -> Option<Half<'a>> {
        if side == QUERY || code.chooses(side) {
            return None;
        }
        let procedure = code.procedure(side);
        let mut place = place as usize;
        let mut added_copy = None;
        let mut dropped_copy = None;
        let mut nested = Vec::new();
        loop {
            match &procedure.instructions[place].operation {
                &Operation::Apply { magic, adds: true } if magic.meaning == Meaning::Dup => added_copy = Some(magic),
                &Operation::Apply { magic, adds: false } if magic.meaning == Meaning::Dup => dropped_copy = Some(magic),
                Operation::Launch(template, slot) if nested.len() < SIZE_LIMIT => {
                    let pattern = restored(template.pattern.term(), &nested)?;
                    nested.push(Nested { slot: *slot, pattern });
                    // Its `Land` is passed over with it.
                    place += 1;
                }
                Operation::Match(template)
                | Operation::Collect(template)
                | Operation::Spawn(template)
                | Operation::Build(template) => {
                    let pattern = restored(template.pattern.term(), &nested)?;
                    return Some(Half { procedure, place, pattern, added_copy, dropped_copy });
                }
                _ => return None,
            }
            place += 1;
        }
    }

    /// The instruction that is the step.
    pub fn operation(&self) -> &Operation {
        &self.procedure.instructions[self.place].operation
    }

    /// The place at which its frame waits while a frame above it runs.
    pub fn waiting_place(&self) -> u32 {
        let spawns = matches!(self.operation(), Operation::Spawn(_));
        (self.place + usize::from(spawns)) as u32
    }

    /// How many slots its frame keeps meanwhile.
    pub fn kept(&self) -> usize {
        self.procedure.instructions[self.waiting_place() as usize].kept
    }

    /// Whether its pattern has nested composites that might run.
    pub fn has_launches(&self) -> bool {
        let before = self.procedure.instructions[..self.place].last();
        before.is_some_and(|before| matches!(before.operation, Operation::Launch(..) | Operation::Land(_)))
    }
}

/// Whether a pattern is small enough to be worth a link.
pub fn is_small(pattern: Term) -> bool {
    pattern.parts().nth(SIZE_LIMIT).is_none()
}

/// A small pattern, with nested composites in place of the slots that stand for them.
fn restored(pattern: Term, nested: &[Nested]) -> Option<Pattern> {
    if !is_small(pattern) {
        return None;
    }
    Some(Pattern::build(|heap| {
        heap.import_with(pattern, |heap, part| {
            let slot = part.as_variable().map(|variable| variable.slot);
            match nested.iter().find(|inner| Some(inner.slot) == slot) {
                Some(inner) => heap.import(inner.pattern.term()),
                None => part,
            }
        })
    }))
}
