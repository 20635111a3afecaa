//! Looking at the frames that are inside a rule.

use std::sync::Arc;

use super::Machine;
use super::code::{Instruction, Operation, Procedure, QUERY};
use super::state::Frame;
use super::template::Template;
use crate::alethe::program::{Name, Pattern, Rule, SideId, Term, Value};
use crate::base::Span;

/// A frame that is inside a rule, or is building the query.
#[derive(Clone, Copy)]
pub struct FrameView<'a> {
    machine: &'a Machine,
    frame: Frame,
    procedure: &'a Procedure,
}

/// Everything that a state consists of, apart from where its values lie. Equal states have equal portraits.
#[cfg(test)]
#[derive(Debug, PartialEq)]
pub struct Portrait {
    steps: u64,
    rewrites: u64,
    term: Option<Pattern>,
    origin: super::Origin,
    frames: Vec<FramePortrait>,
    trail: Vec<super::state::Note>,
}

#[cfg(test)]
#[derive(Debug, PartialEq)]
struct FramePortrait {
    frame: Frame,
    values: std::collections::BTreeMap<usize, Pattern>,
}

impl Machine {
    /// The frame at a depth, if it is inside a rule.
    pub fn frame(&self, depth: usize) -> Option<FrameView<'_>> {
        let &frame = self.state.frames.get(depth)?;
        Some(FrameView { machine: self, frame, procedure: self.procedures().get(frame.side) })
    }

    /// The innermost frame that is inside a rule.
    #[inline]
    pub fn innermost(&self) -> Option<FrameView<'_>> {
        self.frame(self.state.frames.len().checked_sub(1)?)
    }

    /// A copy of the state, to compare with another.
    #[cfg(test)]
    pub fn portrait(&self) -> Portrait {
        let frames = (0..).map_while(|depth| self.frame(depth)).map(|view| FramePortrait {
            frame: view.frame,
            values: view.bound().into_iter().map(|slot| (slot, Pattern::of(view.value(slot)))).collect(),
        });
        Portrait {
            steps: self.steps(),
            rewrites: self.rewrites(),
            term: self.top().map(|(term, _)| Pattern::of(term)),
            origin: self.top().and_then(|(_, origin)| origin),
            frames: frames.collect(),
            trail: self.state.trail.clone(),
        }
    }

    /// For a stalled rule that reads a file: the file's text, or why there is none.
    pub fn magic_file(&mut self) -> Option<Result<Arc<str>, String>> {
        let view = self.innermost()?;
        let frame = view.frame;
        let magic = view.rule()?.magic?;
        Some(self.state.file(frame, &magic))
    }

    /// For a stalled copy or comparison: the value that its inputs call for.
    pub fn magic_result(&self) -> Option<Term<'_>> {
        let view = self.innermost()?;
        Some(self.state.heap.term(self.state.computed(view.frame, &view.rule()?.magic?)))
    }

    /// Looks at a pattern with values of the present state in place of some variables. `fills` has an entry for each
    /// occurrence of a variable, from left to right.
    ///
    /// The values may be as large as the memory limit, so they are shared and not copied.
    pub fn with_filled<T>(
        &mut self,
        pattern: &Pattern,
        fills: &[Option<Value>],
        look: impl FnOnce(&Machine, Term) -> T,
    ) -> T {
        if fills.iter().all(Option::is_none) {
            return look(self, pattern.term());
        }
        let mut fills = fills.iter().copied();
        let filled = self.state.heap.import_with(pattern.term(), |heap, part| {
            if !part.is_variable() {
                return part;
            }
            match fills.next().flatten() {
                Some(value) => heap.retain(value),
                None => part,
            }
        });
        self.state.heap.overflowed = false;
        let seen = look(self, self.state.heap.term(filled));
        self.state.heap.release(filled);
        seen
    }
}

impl Operation {
    /// What it builds or matches.
    #[inline]
    pub fn template(&self) -> Option<&Template> {
        use Operation::{Build, Collect, Launch, Match, Resume, Spawn};
        match self {
            Match(template)
            | Launch(template, _)
            | Spawn(template)
            | Collect(template)
            | Resume(template, _)
            | Build(template) => Some(template),
            _ => None,
        }
    }

    /// The pattern that it builds or matches.
    pub fn pattern(&self) -> Option<Term<'_>> {
        self.template().map(|template| template.pattern.term())
    }

    /// Tells `mark` of each slot that it binds, with `true`, and of each that it uses up.
    pub(super) fn update(&self, mut mark: impl FnMut(usize, bool)) {
        let matches = matches!(self, Operation::Match(_) | Operation::Collect(_) | Operation::Resume(..));
        for variable in self.pattern().into_iter().flat_map(Term::variables).filter(|variable| !variable.copied) {
            mark(variable.slot, matches);
        }
        match *self {
            Operation::Apply { magic, adds } => mark(magic.extra, adds),
            Operation::Land(slot) | Operation::Hold(slot) => mark(slot, true),
            Operation::Resume(_, slot) => mark(slot, false),
            _ => {}
        }
    }
}

impl<'a> FrameView<'a> {
    /// The side that the frame matched, or `None` if it is building the query.
    #[inline]
    pub fn side(self) -> Option<SideId> {
        (self.frame.side != QUERY).then_some(self.frame.side)
    }

    pub fn rule(self) -> Option<&'a Rule> {
        self.side().map(|side| self.machine.code.program.rule(side.rule()))
    }

    /// The instructions that it has carried out.
    pub fn done(self) -> &'a [Instruction] {
        &self.procedure.instructions[..self.frame.place as usize]
    }

    /// Those that it has not.
    pub fn remaining(self) -> &'a [Instruction] {
        &self.procedure.instructions[self.frame.place as usize..]
    }

    pub fn next(self) -> &'a Instruction {
        &self.remaining()[0]
    }

    /// The half that its next instruction serves, or else the side that it will build.
    pub fn span(self) -> Option<Span> {
        let rule = self.rule()?;
        let party = match self.next().half {
            Some(half) => &rule.halves[half].party,
            None => &rule.sides[self.side()?.other().index()][0],
        };
        Some(party.span)
    }

    /// The slots that have values.
    pub fn bound(self) -> Vec<usize> {
        let mut bound = vec![false; self.procedure.slots];
        if self.side().is_none() {
            bound[..self.machine.query().inputs.len()].fill(true);
        }
        for instruction in self.done() {
            instruction.operation.update(|slot, is_bound| bound[slot] = is_bound);
        }
        (0..bound.len()).filter(|&slot| bound[slot]).collect()
    }

    pub fn value(self, slot: usize) -> Term<'a> {
        let state = &self.machine.state;
        state.heap.term(state.slots[self.frame.base as usize + slot])
    }

    /// The name of a slot, unless it holds a finished composite.
    pub fn name(self, slot: usize) -> Option<Name> {
        match self.rule() {
            Some(rule) => rule.variables.get(slot).copied(),
            None => self.machine.query().inputs.get(slot).map(|&(name, _)| name),
        }
    }

    /// The variables that the programmer wrote and that have values, sorted by name.
    pub fn bindings(self) -> super::variables::Bindings<'a> {
        let named = self.bound().into_iter().filter_map(|slot| Some((self.name(slot)?.to_string(), self.value(slot))));
        named.filter(|(name, _)| !name.starts_with('·')).collect()
    }
}
