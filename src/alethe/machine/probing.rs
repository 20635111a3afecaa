//! Runs that start from a term and not from a query, and whose sub-terms may be answered from outside.

use std::sync::Arc;

use super::code::Procedure;
use super::start::Start;
use super::state::State;
use super::{Executable, Machine, RunOptions};
use crate::alethe::program::{RuleId, Term};
use crate::base::Direction;

/// The words and slots that a run starts with room for.
const ROOM: usize = 96;

impl Machine {
    /// A machine with no term, from which to make others with [`Machine::holding`].
    pub fn blank(code: &Arc<Executable>, run_options: RunOptions) -> Machine {
        let start = Start::of_procedure(Procedure { instructions: Vec::new(), slots: 0 });
        Machine::with_state(code.clone(), Arc::new(start), State::new(run_options), run_options)
    }

    /// A new run of the same program, which holds a term just as it is. The composites inside it are not run.
    pub fn holding(&self, term: Term) -> Machine {
        let mut state = State::new(self.run_options);
        // These runs are many and short, so growing from nothing would be much of their work.
        state.heap.storage().reserve(ROOM);
        state.slots.reserve(ROOM);
        state.top = Some((state.heap.import(term), None));
        Machine::with_state(self.code.clone(), self.start.clone(), state, self.run_options)
    }

    /// Makes the top frame's run end at once, as a given term. The run can no longer be taken back past here.
    pub fn answer_with(&mut self, term: Term) {
        // No rule goes on from what `Dup` has built.
        let finished = Some(RuleId::DUP.start(Direction::Backward));
        let answer = self.state.heap.import(term);
        if let Some((asked, _)) = self.state.top.replace((answer, finished)) {
            self.state.heap.release(asked);
        }
    }

    /// Whether the run has made a deliberate choice.
    pub fn has_chosen(&self) -> bool {
        self.state.chooser.has_chosen()
    }
}
