//! A run in either language.
//!
//! Its language is forgotten once, when it is started. It takes and gives only what is the same in both: a breakpoint
//! as it was typed, a value by its place, a step in words. So nothing of one language can be handed to the other. Each
//! call does a whole stretch of a run, and the loops over steps stay in the machines.

use super::frames::Frames;
use super::motion::Stepping;
use super::outcome::Outcome;
use crate::alethe::machine::{Machine, QueryVariables, background_memory};
use crate::base::Direction;
use crate::base::origin::ValuePlace;

/// One query, at one of its steps.
pub trait Execution: Stepping + Frames + Outcome + Send {
    /// The same query at step 0, with another memory limit and no breakpoints.
    fn restarted(&self, memory_limit: usize) -> Box<dyn Execution>;

    /// A new query, which runs the value at a place one way: in Σ, forwards is down. Or else why there can be none.
    fn explored(&self, place: &ValuePlace, direction: Direction) -> Result<Box<dyn Execution>, String>;

    /// The query at step 0 for each way in turn, if it says neither which way to run nor what to expect.
    fn each_way(&self) -> Option<[Box<dyn Execution>; 2]> {
        None
    }

    /// Adds the variables of a query that has halted and matched to those of earlier ones.
    fn bind_in(self: Box<Self>, variables: &mut QueryVariables);

    /// Its machine, for the features that only Alethe has.
    fn alethe(&self) -> Option<&Machine> {
        None
    }

    fn alethe_mut(&mut self) -> Option<&mut Machine> {
        None
    }

    /// The memory limit for another run beside this one, so that together they keep to this one's.
    fn spare_memory(&self) -> usize {
        self.memory_limit().saturating_sub(self.bytes()).max(background_memory(self.memory_limit()))
    }
}
