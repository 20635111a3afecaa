//! What can be seen of a state. All of it follows from the state, so it is the same however that was reached.

use super::backward::Latest;
use super::scan::{Action, Matching, Stall};
use super::state::Frame;
use super::trail::Note;
use super::{Machine, Stop};
use crate::base::Span;
use crate::sigma::program::code::{
    ConstantId, Path, PatternPlace, Permutation, PermutationId, RewriteDirection, Term, Value,
};
use crate::sigma::program::names::DefinitionId;

/// The four kinds of step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// Puts the sequence that a name stands for in its place.
    Unfold,
    /// Pushes a frame for a live sequence that a pattern meets.
    Enter,
    /// Rewrites.
    Apply,
    /// Pops a frame that cannot move.
    Leave,
}

impl StepKind {
    pub fn name(self) -> &'static str {
        match self {
            StepKind::Unfold => "unfold",
            StepKind::Enter => "enter",
            StepKind::Apply => "apply",
            StepKind::Leave => "leave",
        }
    }
}

/// A step, and the text that it uses.
#[derive(Clone, Debug)]
pub struct Step {
    pub kind: StepKind,
    /// The side built, the pattern entered or left, or the definition unfolded.
    pub span: Span,
    /// The declaration, or the literal, that this is in.
    pub definition: Span,
    /// The permutation that is being matched, unless a frame's whole term is unfolded.
    pub matched: Option<Applied>,
    /// The path to what is unfolded, entered or left, in the term that is being matched.
    pub path: Path,
}

/// A permutation, and the way that it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Applied {
    /// The identity of the constant that leads the term.
    pub identity: usize,
    /// The permutation that is run for it.
    pub permutation: PermutationId,
    pub direction: RewriteDirection,
}

#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub name: &'a str,
    pub slot: usize,
    pub value: Term<'a>,
}

#[derive(Clone, Copy)]
pub struct FrameView<'a> {
    machine: &'a Machine,
    frame: &'a Frame,
    depth: usize,
}

impl<'a> FrameView<'a> {
    /// Its term. If a frame is above it, that has left a hole.
    pub fn term(self) -> Term<'a> {
        self.machine.term(self.frame.term)
    }

    pub fn direction(self) -> RewriteDirection {
        self.frame.direction
    }

    /// Its path in the frame below, or in the query's term.
    pub fn path(self) -> Path {
        let Machine { code, state, query, .. } = self.machine;
        match self.depth.checked_sub(1) {
            Some(below) => state.frame(below).path(self.frame.place, code, &state.heap),
            None => Path::from_slice(&query.path),
        }
    }

    /// The permutation that it is matching, if it can move.
    pub fn matched(self) -> Option<Applied> {
        let constant = self.machine.state.heap.leading(self.frame.term, self.frame.direction)?;
        Some(self.machine.applied(constant, self.frame.direction))
    }

    /// The same, to look into.
    pub fn permutation(self) -> Option<&'a Permutation> {
        self.matched().map(|matched| self.machine.code.permutation(matched.permutation))
    }

    /// The text of the pattern at which it waits for the frame above.
    pub fn waits_at(self) -> Option<Span> {
        let above = (self.depth < self.machine.depth()).then(|| self.machine.state.frame(self.depth + 1))?;
        Some(self.permutation()?.matched(self.direction()).span(above.place))
    }

    /// What its match binds before it stops or waits, in order, with the self variable.
    pub fn all_bindings(self) -> Vec<Binding<'a>> {
        let Some(permutation) = self.permutation() else { return Vec::new() };
        let mut matching = Matching::new(&self.machine.code);
        matching.scan(self.frame, &self.machine.code, &self.machine.state.heap);
        let slots = permutation.variables.iter().zip(matching.slots).enumerate();
        let bound = slots.filter(|(_, (_, value))| *value != Value::HOLE);
        bound.map(|(slot, (name, value))| Binding { name, slot, value: self.machine.term(value) }).collect()
    }

    /// The same, without the self variable.
    pub fn bindings(self) -> Vec<Binding<'a>> {
        self.all_bindings().into_iter().filter(|binding| binding.slot != 0).collect()
    }

    /// The path in its term to the value of a variable.
    pub fn path_of(self, slot: usize) -> Option<Path> {
        let side = self.permutation()?.matched(self.direction());
        Some(side.path((*side.first_places.get(slot)?)?))
    }
}

impl Machine {
    /// The frame at a depth, or the top one if there is none so deep.
    pub fn frame(&self, depth: usize) -> FrameView<'_> {
        FrameView { machine: self, frame: self.state.frame(depth), depth: depth.min(self.depth()) }
    }

    /// The frame that takes the next step.
    pub fn top(&self) -> FrameView<'_> {
        self.frame(self.depth())
    }

    /// A span, unless it is in a typed query, which no file shows.
    pub fn in_program(&self, span: Span) -> Option<Span> {
        self.program.modules.sources.has(span).then_some(span)
    }

    /// The text of the pattern that does not fit, if it has stalled.
    pub fn misfit(&self) -> Option<Span> {
        let Err(Stop::Stalled(stall)) = self.next() else { return None };
        Some(self.top().permutation()?.matched(self.state.top.direction).span(stall.place))
    }

    /// The path in the whole term to the term of the frame at a depth.
    pub fn path_to(&self, depth: usize) -> Vec<usize> {
        (0..=depth.min(self.depth())).flat_map(|depth| self.frame(depth).path()).collect()
    }

    /// The path in the whole term to what does not fit in the stall that it is in.
    pub fn path_to_misfit(&self, stall: Stall) -> Vec<usize> {
        let mut path = self.path_to(self.depth());
        path.extend(self.state.top.path(stall.place, &self.code, &self.state.heap));
        path
    }

    /// Looks at the term of the frame at a depth, with everything above it in place.
    pub fn with_assembled<T>(&mut self, depth: usize, look: impl FnOnce(Term) -> T) -> T {
        let value = self.state.assembled(&self.code, depth);
        self.look_and_release(value, look)
    }

    /// Looks at the query's term, with all the frames in place.
    pub fn with_whole<T>(&mut self, look: impl FnOnce(Term) -> T) -> T {
        let value = self.state.whole(&self.code, &self.query);
        self.look_and_release(value, look)
    }

    fn look_and_release<T>(&mut self, value: Value, look: impl FnOnce(Term) -> T) -> T {
        let seen = look(self.term(value));
        self.state.heap.release(value);
        seen
    }

    fn applied(&self, constant: ConstantId, direction: RewriteDirection) -> Applied {
        let constant = self.code.constant(constant);
        Applied { identity: constant.identity, permutation: constant.shown, direction }
    }

    /// What the latest step applied, if it was an `apply`.
    #[inline]
    pub fn just_applied(&self) -> Option<Applied> {
        let direction = self.state.top.direction;
        let constant = match self.state.latest()? {
            Latest::Apply(constant) => constant,
            Latest::ApplyNoted(old) => self.state.heap.leading(old, direction)?,
            _ => return None,
        };
        Some(self.applied(constant, direction))
    }

    /// What the latest step unfolded, if it was an `unfold`.
    #[inline]
    pub fn just_unfolded(&self) -> Option<DefinitionId> {
        let Latest::Unfold(_, name) = self.state.latest()? else { return None };
        Some(self.code.name(name.as_name()?).definition)
    }

    /// The value that the latest step bound to a slot, if it was an `apply`.
    pub fn just_bound(&self, slot: usize) -> Option<Term<'_>> {
        let applied = self.just_applied()?;
        let permutation = self.code.permutation(applied.permutation);
        let built = permutation.built(applied.direction);
        if let Some(place) = *built.first_places.get(slot)? {
            return self.top().term().at(&built.path(place));
        }
        let matched = permutation.matched(applied.direction);
        self.state.trail.of_step(self.steps()).find_map(|note| match note {
            Note::Dropped(dropped, value) if dropped as usize == slot => Some(self.term(value)),
            Note::Part(PatternPlace::WHOLE, old) => self.term(old).at(&matched.path(matched.first_places[slot]?)),
            _ => None,
        })
    }

    /// The step that led here.
    pub fn latest(&self) -> Option<Step> {
        let top = &self.state.top;
        match self.state.latest()? {
            Latest::Unfold(place, name) => self.unfolding(place, name),
            Latest::Enter => self.at_sub_term(StepKind::Enter, self.depth().checked_sub(1)?, top.place),
            Latest::Apply(_) | Latest::ApplyNoted(_) => self.just_applied().map(|applied| self.applying(applied)),
            Latest::Leave => match self.scan(&Frame { done: top.done - 1, ..*top }) {
                Action::Enter(place, _) => self.at_sub_term(StepKind::Leave, self.depth(), place),
                _ => None,
            },
        }
    }

    /// The step that comes next, or why none does.
    pub fn next(&self) -> Result<Step, Stop> {
        let top = &self.state.top;
        let action = self.scan(top);
        if let Some(stop) = self.state.ending(action) {
            return Err(stop);
        }
        self.state.grant()?;
        let step = match action {
            Action::Unfold(place, name) => self.unfolding(place, name),
            Action::Enter(place, _) => self.at_sub_term(StepKind::Enter, self.depth(), place),
            Action::Apply(constant) => Some(self.applying(self.applied(constant, top.direction))),
            Action::Halt | Action::Stall(_) => self.at_sub_term(StepKind::Leave, self.depth() - 1, top.place),
        };
        step.ok_or(Stop::Halted)
    }

    fn scan(&self, frame: &Frame) -> Action {
        Matching::new(&self.code).scan(frame, &self.code, &self.state.heap)
    }

    fn applying(&self, applied: Applied) -> Step {
        let permutation = self.code.permutation(applied.permutation);
        let span = permutation.built(applied.direction).span(PatternPlace::WHOLE);
        Step { kind: StepKind::Apply, span, definition: permutation.span, matched: Some(applied), path: Path::new() }
    }

    fn unfolding(&self, place: PatternPlace, name: Value) -> Option<Step> {
        let span = self.program.modules.definition(self.code.name(name.as_name()?).definition).span;
        let matched = self.top().matched().filter(|_| place != PatternPlace::WHOLE);
        let path = self.state.top.path(place, &self.code, &self.state.heap);
        Some(Step { kind: StepKind::Unfold, span, definition: span, matched, path })
    }

    fn at_sub_term(&self, kind: StepKind, depth: usize, place: PatternPlace) -> Option<Step> {
        let frame = self.frame(depth);
        let permutation = frame.permutation()?;
        let side = permutation.matched(frame.direction());
        Some(Step {
            kind,
            span: side.span(place),
            definition: permutation.span,
            matched: frame.matched(),
            path: side.path(place),
        })
    }

    /// The words of the heap that are not free.
    #[cfg(test)]
    pub fn words_in_use(&self) -> usize {
        self.state.heap.words_in_use()
    }

    /// How many live sub-terms the match of the frame at a depth has finished.
    #[cfg(test)]
    pub fn done(&self, depth: usize) -> u32 {
        self.state.frame(depth).done
    }
}
