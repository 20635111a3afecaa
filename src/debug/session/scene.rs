//! Looking at the state that a session is in, from its selected frame.

use std::ops::Range;

use super::Session;
use crate::alethe::inspect::backtrace::{Backtrace, Effort};
use crate::alethe::inspect::explain::Explanation;
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::Stop;
use crate::alethe::program::Name;
use crate::base::origin::Holder;
use crate::base::printed::Printed;
use crate::base::printer::Options;
use crate::base::{Direction, Span};
use crate::debug::frames::{AdjacentSteps, FrameRow, REACH, Recall, VariableList, VariableOwner};
use crate::debug::survey::BACKTRACE_ROOM;
use crate::debug::terms::{ShownTerm, looking};

/// The characters that a term may take in the explanation of a stall.
const EXPLANATION_ROOM: usize = 56;

/// What lies on either side of one state. Working it out steps the machine there and back; drawing only reads it.
pub struct Scene {
    step: u64,
    pub steps: AdjacentSteps,
    /// Why the next step cannot be taken.
    pub explanation: Option<Explanation>,
    /// The way down to a stall.
    backtrace: Option<Backtrace>,
}

impl Session {
    /// The scene, as it was last looked at.
    pub fn scene(&self) -> Option<&Scene> {
        self.scene.as_ref()
    }

    /// Works out the scene of the present state, if that has not been done.
    pub fn look(&mut self) -> &Scene {
        let machine = &mut *self.machine;
        self.scene.take_if(|scene| scene.step != machine.steps());
        self.scene.get_or_insert_with(|| {
            let steps = machine.adjacent_steps();
            let stop = steps.next.err();
            let explanation = stop.and_then(|stop| machine.explain(Ending::Stopped(stop), EXPLANATION_ROOM));
            let backtrace = match stop {
                Some(Stop::Stalled(_)) => machine.backtrace(Effort { room: BACKTRACE_ROOM, reach: REACH }),
                _ => None,
            };
            Scene { step: machine.steps(), steps, explanation, backtrace }
        })
    }

    /// The way down to the stall that it is at.
    pub fn backtrace(&self) -> Option<&Backtrace> {
        let near = self.scene()?.backtrace.as_ref()?;
        Some(self.result.as_ref().and_then(|result| result.backtrace.as_ref()).unwrap_or(near))
    }

    /// The frames at some depths, for texts of about some width. While it seeks, no value that they spent is found.
    pub fn frames(&mut self, depths: Range<usize>, width: usize) -> Vec<FrameRow> {
        let reach = if self.is_seeking() { 0 } else { REACH };
        self.machine.frames(depths, Recall { width, reach })
    }

    /// The variables that go with the selected frame. A query's have values once it has been seen to halt and match.
    pub fn variables(&self) -> VariableList {
        let mut list = self.machine.variables(self.frame());
        let has_halted = self.scene().is_some_and(|scene| scene.steps.next == Err(Stop::Halted));
        if list.owner == VariableOwner::Query && has_halted {
            list.bound = self.machine.query_results();
        }
        list
    }

    /// Has a look at the value that a holder has, if it has one now. [`Holder::Top`] has the term in view.
    pub fn with_value<T>(&mut self, holder: Holder, look: impl FnOnce(&dyn ShownTerm) -> T) -> Option<T> {
        let frame = self.frame();
        match holder {
            Holder::Top => looking(look, |look| self.machine.show_term(frame, look)),
            Holder::Slot { .. } => self.machine.value(holder).map(|value| look(&*value)),
        }
    }

    /// Has a look at the latest term before this state.
    pub fn with_previous_term<T>(&mut self, look: impl FnOnce(&dyn ShownTerm) -> T) -> Option<T> {
        let frame = self.frame();
        looking(look, |look| self.machine.show_previous_term(frame, look))
    }

    /// Visits the parts of the term in view that variables stand for, each with its path.
    pub fn visit_variables(&mut self, mut visit: impl FnMut(Name, &[usize])) {
        self.machine.visit_variables(self.frame(), &mut visit);
    }

    /// What the latest step, or the next, matches or builds, folded to about `room` characters.
    pub fn step_pattern(&mut self, side: Direction, options: Options, room: usize) -> Option<Printed> {
        self.machine.step_pattern(side, options, room)
    }

    /// Where the user's own rule has got to that is nearest under the selected frame.
    pub fn nearest_own_place(&self) -> Option<Span> {
        self.machine.nearest_own_place(self.frame())
    }

    /// The text that the selected frame waits at, or that the latest step used.
    pub fn in_play(&self) -> Option<Span> {
        match self.selected_frame {
            Some(depth) => self.machine.waits_at(depth),
            None => self.scene()?.steps.in_play,
        }
    }

    /// The text that the next step uses, or the pattern that a stalled run fails to fit.
    pub fn up_next(&self) -> Option<Span> {
        self.scene()?.steps.up_next
    }
}
