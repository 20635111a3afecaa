//! The reversible stepper.
//!
//! Running up is not undoing: matching may run a nested sequence, or unfold a name, that the opposite rewrite leaves
//! alone. So those are steps of their own, and [`backward`] undoes exactly the step that [`forward`] took. It computes
//! the previous state from the present one; only what cannot be recovered that way leaves a note on the [`trail`].

mod backward;
mod forward;
mod query;
mod scan;
mod state;
mod trail;
mod view;

use std::sync::Arc;

pub use query::{Query, Wanted};
pub use scan::{Stall, StallCause};
pub use view::{Applied, FrameView, Step, StepKind};

use super::Program;
use super::program::code::{Likeness, Tables, Term, Value, likeness};
use crate::base::{Diagnostic, Sources, Span};
use state::State;

/// One query, at one of its steps.
#[derive(Clone)]
pub struct Machine {
    program: Arc<Program>,
    code: Arc<Tables>,
    query: Arc<Query>,
    state: State,
}

/// Why no further step can be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The query's term cannot move.
    Halted,
    /// This is step 0.
    Start,
    /// The next step fails.
    Stalled(Stall),
    /// The run has taken the memory that it may.
    MemoryLimit,
    /// The system gives the process no more memory.
    SystemLimit,
}

impl Machine {
    /// The query that a span covers, at step 0. `sources` are the program's, with the query's text if that is typed.
    pub fn new(
        program: &Arc<Program>,
        sources: Sources,
        span: Span,
        memory_limit: usize,
    ) -> Result<Machine, Box<Diagnostic>> {
        let (query, compiled) = Query::compile(program, sources, span)?;
        let state = State::new(compiled.heap, &compiled.code, &query, memory_limit);
        Ok(Machine { program: program.clone(), code: Arc::new(compiled.code), query: Arc::new(query), state })
    }

    /// The same query at step 0, with another limit on its memory.
    pub fn restarted(&self, memory_limit: usize) -> Machine {
        let state = State::new(self.state.clone().into_heap(), &self.code, &self.query, memory_limit);
        Machine { program: self.program.clone(), code: self.code.clone(), query: self.query.clone(), state }
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// What its constants and folded names stand for.
    pub fn code(&self) -> &Tables {
        &self.code
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    /// The number of the present step.
    pub fn steps(&self) -> u64 {
        self.state.steps
    }

    /// How many of the steps so far were `apply`.
    pub fn rewrites(&self) -> u64 {
        self.state.rewrites
    }

    /// How many notes the steps so far have made.
    pub fn notes(&self) -> u64 {
        self.state.trail.count()
    }

    /// How many frames are below the top one.
    pub fn depth(&self) -> usize {
        self.state.below.len()
    }

    /// The greatest depth since this was last asked.
    pub fn take_deepest(&mut self) -> usize {
        let depth = self.depth();
        std::mem::take(&mut self.state.deepest).max(depth)
    }

    /// The bytes that values, frames and notes take.
    pub fn bytes(&self) -> usize {
        self.state.bytes()
    }

    /// The most bytes that it may take.
    pub fn memory_limit(&self) -> usize {
        self.state.memory_limit()
    }

    /// From now on, counts notes without keeping them. It can then neither go back nor say what its latest step was.
    pub fn never_go_back(&mut self) {
        self.state.trail.stop_keeping();
    }

    /// Takes one step, or changes nothing.
    pub fn forward(&mut self) -> Result<(), Stop> {
        self.state.forward(&self.code)
    }

    /// Undoes one step, or changes nothing.
    pub fn backward(&mut self) -> Result<(), Stop> {
        self.state.backward(&self.code)
    }

    /// Takes steps until `pauses` says so of the state reached, and says whether it did.
    ///
    /// It takes at most `budget` steps, and fewer if they compare large values, so that its time is bounded.
    #[inline]
    pub fn run_forward(&mut self, budget: u64, pauses: impl FnMut(&Machine) -> bool) -> Result<bool, Stop> {
        self.run(Machine::forward, budget, pauses)
    }

    /// The same, undoing steps.
    #[inline]
    pub fn run_backward(&mut self, budget: u64, pauses: impl FnMut(&Machine) -> bool) -> Result<bool, Stop> {
        self.run(Machine::backward, budget, pauses)
    }

    #[inline]
    fn run(
        &mut self,
        step: impl Fn(&mut Machine) -> Result<(), Stop>,
        budget: u64,
        mut pauses: impl FnMut(&Machine) -> bool,
    ) -> Result<bool, Stop> {
        /// Comparing this many pairs of values takes about as long as a step.
        const PAIRS_PER_STEP: u64 = 16;
        let most_effort = budget.saturating_mul(PAIRS_PER_STEP).saturating_add(1 << 16);
        self.state.matching.effort = 0;
        for _ in 0..budget {
            step(self)?;
            if pauses(self) {
                return Ok(true);
            }
            if self.state.matching.effort > most_effort {
                break;
            }
        }
        Ok(false)
    }

    /// Whether the whole term is as the query expects. Any is, if it does not say.
    pub fn is_as_expected(&mut self) -> bool {
        let Some(expected) = self.query.expected else { return true };
        self.with_whole(|whole| likeness(whole.with(expected), whole, &mut 0) != Likeness::Different)
    }

    /// Whether it is exactly as it began: at step 0, with the identical term and no notes.
    pub fn is_at_start(&mut self) -> bool {
        let start = self.query.term;
        let is_blank = self.steps() == 0 && self.rewrites() == 0 && self.notes() == 0 && self.depth() == 0;
        is_blank && self.with_whole(|whole| likeness(whole.with(start), whole, &mut 0) == Likeness::Identical)
    }

    /// Looks into a value of its heap.
    pub fn term(&self, value: Value) -> Term<'_> {
        Term { code: &self.code, heap: &self.state.heap, value }
    }
}
