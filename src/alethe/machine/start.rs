//! Bringing a query to step 0, within its memory limit.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::code::{Procedure, Procedures, QUERY};
use super::compile::{self, Cost};
use super::memory::{Budget, Need};
use super::state::{Frame, State};
use super::variables::Kept;
use super::{Executable, Limit, Machine, QueryVariables, RunOptions};
use crate::alethe::program::pattern::compare;
use crate::alethe::program::{Query, Term, Value};
use crate::base::{Diagnostic, Sources, Span};

/// All that it takes to start a run again.
pub struct Start {
    pub query: Query,
    pub procedure: Procedure,
    /// The values of its variables.
    inputs: Vec<Kept>,
    /// The bytes that the query and the session take.
    held: usize,
    session_bytes: usize,
}

impl Start {
    /// The start of a run that no query describes.
    pub fn of_procedure(procedure: Procedure) -> Start {
        Start { query: Query::default(), procedure, inputs: Vec::new(), held: 0, session_bytes: 0 }
    }

    /// The start of a run that is at a limit before its term is built.
    fn refused(query: &Query, limit: Limit, session_bytes: usize) -> Start {
        let query = Query { text: query.text.clone(), remark: query.remark.clone(), ..Query::default() };
        Start { query, session_bytes, ..Start::of_procedure(compile::refusal(limit, 0)) }
    }
}

impl Machine {
    /// The query at a span, at step 0. Its variables take their values from the session.
    pub fn new(
        code: &Arc<Executable>,
        sources: &Sources,
        span: Span,
        session: &QueryVariables,
        run_options: RunOptions,
    ) -> Result<Machine, Box<Diagnostic>> {
        let session_bytes = session.bytes();
        let mut budget = Budget::new(run_options.memory_limit);
        budget.hold(session_bytes + code.unfolded());
        // The query keeps its term as a pattern, and the run builds it again.
        let admits_term = |bytes: usize| budget.admits(0, 2 * bytes);
        let query = Query::at(sources, span, |bytes| admits_term(bytes).is_ok())?;
        let inputs = query.inputs.iter().map(|&(name, span)| session.value(name, span)).collect::<Result<_, _>>()?;
        let cost = Cost::of_query(code, &query).bytes();
        let verdict = match query.unmade {
            Some(bytes) => admits_term(bytes).and(Err(Limit::System)),
            None => budget.admits(query.bytes(), cost),
        };
        let start = match verdict {
            Ok(()) => {
                let procedure = compile::query(code, &query);
                let held = session_bytes + query.bytes() + cost;
                Start { query, procedure, inputs, held, session_bytes }
            }
            Err(limit) => Start::refused(&query, limit, session_bytes),
        };
        Ok(Machine::begun(code, &Arc::new(start), run_options))
    }

    /// The same query at step 0, with another memory limit.
    ///
    /// With a limit of 0 no large term is built, which makes a cheap machine to keep and restart later.
    pub fn restarted(&self, memory_limit: usize) -> Machine {
        Machine::begun(&self.code, &self.intended, RunOptions { memory_limit, ..self.run_options })
    }

    fn begun(code: &Arc<Executable>, intended: &Arc<Start>, run_options: RunOptions) -> Machine {
        let mut state = State::new(run_options);
        state.budget.hold(intended.held + code.unfolded());
        let mut start = intended.clone();
        if let Err(limit) = state.enter_query(&start) {
            start = Arc::new(Start::refused(&intended.query, limit, intended.session_bytes));
            state = State::new(run_options);
            state.enter(QUERY, 0, 0);
        }
        state.begin(Procedures { code, query: &start.procedure });
        Machine { intended: intended.clone(), ..Machine::with_state(code.clone(), start, state, run_options) }
    }

    /// The bytes that the variables of earlier queries take, which count against the memory limit.
    pub fn session_bytes(&self) -> usize {
        self.start.session_bytes
    }

    /// Whether the state is exactly the one that the query starts in. This is worked out without a copy of that.
    pub fn is_at_start(&self) -> bool {
        let State { heap, frames, slots, trail, steps, rewrites, .. } = &self.state;
        let Start { query, inputs, .. } = &*self.start;
        let holds_the_query = match self.top() {
            Some((term, origin)) => {
                let is_input =
                    &mut |ours: Term, theirs| Some(inputs[ours.value.as_variable()?.slot].term().equals(theirs));
                frames.is_empty() && origin.is_none() && compare(query.start.term(), term, is_input)
            }
            None => {
                frames[..] == [Frame { side: QUERY, place: 0, base: 0 }]
                    && inputs.iter().zip(slots).all(|(input, &slot)| input.term().equals(heap.term(slot)))
            }
        };
        holds_the_query && *steps == 0 && *rewrites == 0 && trail.is_empty()
    }
}

impl State {
    /// Pushes the frame that builds the query, with the values of its variables.
    fn enter_query(&mut self, start: &Start) -> Result<(), Limit> {
        self.make_room(Need::frame(start.procedure.slots))?;
        self.enter(QUERY, 0, start.procedure.slots);
        let mut first_slots = FxHashMap::default();
        for (slot, (input, (name, _))) in start.inputs.iter().zip(&start.query.inputs).enumerate() {
            let first = *first_slots.entry(name).or_insert(slot);
            self.slots[slot] = if first < slot {
                self.heap.retain(self.slots[first])
            } else {
                self.make_room(Need::words(input.heap.bytes() / size_of::<Value>()))?;
                self.heap.import(input.term())
            };
        }
        Ok(())
    }
}
