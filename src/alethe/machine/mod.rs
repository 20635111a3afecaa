//! The reversible stepper.
//!
//! A state is a stack of frames. The top one holds a term, or is inside a rule. There are four kinds of step.
//!
//! | Step | Does | Undone by |
//! |---|---|---|
//! | match | term to bindings | building the matched side |
//! | spawn | some bindings to a new frame's term | matching the spawned half |
//! | collect | a finished term to bindings | building the collected half |
//! | build | bindings to term | matching the built side |
//!
//! A *rewrite* is a match with its build. [`forward`] and [`backward`] mirror each other line by line. Going back needs
//! to know which rule produced a term, and the absence of triangles means that at most one can have. Three things cannot
//! be recovered so, and leave a note on a trail: a nested composite that really ran, a rule that builds one of `Dup`'s
//! shapes, and a deliberate choice. A file is read once in a run and kept, which needs no note.

mod backward;
mod choice;
pub mod code;
mod compile;
mod forward;
mod leaps;
mod links;
mod magic;
mod memory;
mod probing;
pub mod reaction;
mod stall;
mod start;
pub mod state;
pub mod template;
pub mod traps;
pub mod travel;
pub mod variables;
pub mod view;

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

pub use code::Executable;
pub use leaps::Pace;
#[cfg(test)]
pub use leaps::sabotage;
pub use magic::ReadFile;
pub use memory::background_memory;
pub use state::Origin;
pub use traps::Trap;
pub use variables::QueryVariables;

use crate::alethe::program::{Query, Term, print};
use crate::base::Direction;
use code::Procedures;
use compile::NUMERAL_LIMIT;
use start::Start;
use state::State;

/// The memory that a run may take unless it is told otherwise.
pub const DEFAULT_MEMORY: usize = 2 << 30;

/// Frames address their slots with 32 bits, so no limit can be higher than this.
pub const MOST_MEMORY: usize = 30 << 30;

/// One query, at one of its steps.
#[derive(Clone)]
pub struct Machine {
    code: Arc<Executable>,
    start: Arc<Start>,
    /// The same, unless the memory limit had no room for the query's variables.
    intended: Arc<Start>,
    run_options: RunOptions,
    state: State,
    links: links::Links,
    pacer: leaps::Pacer,
    shortlists: leaps::Shortlists,
    /// See [`Machine::effort`].
    effort: u64,
    /// Whether a number could reach the limit in any run short enough to finish. Links do not look out for that.
    has_huge_number: bool,
}

/// Why no further step can be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The query's term is halting, and no rule leads on from it.
    Halted,
    /// This is step 0.
    Start,
    /// The next step fails.
    Stalled(Stall),
    /// The next step would pass a limit.
    Limit(Limit),
}

/// Why a step fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stall {
    /// A term that was just spawned matches no halting pattern.
    NotHalting,
    /// No rule leads on from a term that is not halting.
    NoRule,
    /// More than one rule leads on.
    SeveralRules,
    /// A finished sub-term does not fit the half that collects it.
    Collect,
    /// `Dup` or a magic rule has a value that it cannot drop, or a file that it cannot read.
    Magic,
}

/// The machine's limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// [`Machine::memory_limit`]
    Memory,
    /// The system gives the process no more memory.
    System,
    /// A number would reach 2^62.
    Number,
    /// A written number has too many successors that a rule might apply to.
    Numeral,
    /// This is step 2^64 − 1, the last that can be counted.
    Steps,
}

impl Limit {
    /// The limit in words that can follow `reached`, given the memory limit of the run.
    pub fn describe(self, memory_limit: usize) -> String {
        match self {
            Limit::Memory => format!("its memory limit of {}", crate::base::size::text(memory_limit.min(MOST_MEMORY))),
            Limit::System => "the system's limit on this process's memory".into(),
            Limit::Number => "the limit of 2^62 on numbers".into(),
            Limit::Steps => "the limit of 2^64 − 1 on steps".into(),
            Limit::Numeral => format!("the limit of {NUMERAL_LIMIT} successors of one numeral that rules may apply to"),
        }
    }
}

/// What the machine takes from outside a program.
#[derive(Clone, Copy)]
pub struct RunOptions {
    /// How `io.file.read` reads.
    pub read_file: ReadFile,
    /// See [`Machine::memory_limit`].
    pub memory_limit: usize,
    /// What deliberate choices follow from.
    pub seed: u64,
    /// How eagerly leaps are tried, if at all.
    pub pace: Pace,
}

/// A random number that depends only on a seed and a count, so that it can be had again without being kept.
pub fn mixed(seed: u64, count: u64) -> u64 {
    let mix = |word: u64| SplitMix64::seed_from_u64(word).next_u64();
    mix(mix(seed) ^ count)
}

impl Machine {
    fn with_state(code: Arc<Executable>, start: Arc<Start>, state: State, run_options: RunOptions) -> Machine {
        let has_huge_number =
            code.has_huge_number || start.query.start.term().is_near_huge_number() || state.has_huge_number();
        Machine {
            code,
            intended: start.clone(),
            start,
            run_options,
            state,
            links: Default::default(),
            pacer: leaps::Pacer::new(run_options.pace),
            shortlists: Default::default(),
            effort: 0,
            has_huge_number,
        }
    }

    /// Takes one step. If it cannot be taken, nothing changes.
    #[inline]
    pub fn step(&mut self, direction: Direction) -> Result<(), Stop> {
        let procedures = Procedures { code: &self.code, query: &self.start.procedure };
        match direction {
            Direction::Forward if self.state.steps == u64::MAX => Err(Stop::Limit(Limit::Steps)),
            Direction::Forward => match self.state.exhausted() {
                Some(limit) => Err(Stop::Limit(limit)),
                None => self.state.forward(procedures),
            },
            Direction::Backward => self.state.backward(procedures),
        }
    }

    /// The greatest depth that steps forwards have reached since this was last asked.
    pub fn take_deepest(&mut self) -> usize {
        std::mem::take(&mut self.state.deepest).max(self.depth())
    }

    /// Why the next step forwards cannot be taken, if it cannot.
    pub fn obstacle(&mut self) -> Option<Stop> {
        match self.step(Direction::Forward) {
            Ok(()) => self.step(Direction::Backward).err(),
            Err(stop) => Some(stop),
        }
    }

    /// The number of the present step.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.state.steps
    }

    /// The rules applied in full so far.
    pub fn rewrites(&self) -> u64 {
        self.state.rewrites
    }

    /// The depth of the top frame. The query is at depth 0.
    #[inline]
    pub fn depth(&self) -> usize {
        self.state.frames.len() - usize::from(self.state.top.is_none())
    }

    /// The top frame's term and what produced it, unless the top frame is inside a rule.
    #[inline]
    pub fn top(&self) -> Option<(Term<'_>, Origin)> {
        self.state.top.map(|(value, origin)| (self.state.heap.term(value), origin))
    }

    /// The program that is running.
    pub fn code(&self) -> &Arc<Executable> {
        &self.code
    }

    /// The query that is running.
    pub fn query(&self) -> &Query {
        &self.start.query
    }

    /// The bytes past which the run will not go forwards.
    pub fn memory_limit(&self) -> usize {
        self.state.budget.limit
    }

    /// Options with which printing stays within what the memory limit has left.
    pub fn printing(&self, options: print::Options) -> print::Options {
        print::Options { memory: self.state.budget.room_to_print(self.bytes()), ..options }
    }

    /// The bytes that values, frames and notes take.
    pub fn bytes(&self) -> usize {
        self.state.bytes()
    }

    /// The words of the heap that are not free. A wrong count of references shows here.
    #[cfg(test)]
    pub fn words_in_use(&self) -> usize {
        self.state.heap.words_in_use()
    }

    /// Moves every value in the heap, as a run near its memory limit does.
    #[cfg(test)]
    pub fn compact(&mut self) {
        self.state.compact();
    }

    fn procedures(&self) -> Procedures<'_> {
        Procedures { code: &self.code, query: &self.start.procedure }
    }
}
