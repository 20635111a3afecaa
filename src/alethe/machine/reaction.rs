//! One rule applied to parties of a soup, with its whole route run on the ordinary machine.

use std::sync::Arc;

use super::choice::{Chooser, Exploration};
use super::code::QUERY;
use super::compile::{self, CompiledReaction};
use super::start::Start;
use super::state::State;
use super::{Executable, Limit, Machine, RunOptions, Stop};
use crate::alethe::program::{Party, SideId, Term};
use crate::base::Direction;

/// The most ways through a route's deliberate choices that are tried, to see what they can give.
pub const WAYS_EXPLORED: usize = 100_000;

/// A rule in one direction, ready to be applied in a soup.
pub struct Reaction {
    code: Arc<Executable>,
    start: Arc<Start>,
    /// What it needs from the soup: the parties of its side, then those that its route takes.
    pub needs: Vec<Party>,
}

/// One run of a reaction's route.
pub struct RouteRun {
    machine: Machine,
    ending: Result<(), RouteFailure>,
}

/// Why a reaction gave no products.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RouteFailure {
    /// Its route stalls, so it does not happen.
    Stalled,
    /// Its route took all the steps that it was allowed.
    Endless,
    /// Its route reached a limit of the machine.
    Limit(Limit),
}

/// A depth-first search through a route's deliberate choices, which runs the route afresh for each way.
pub struct WaySearch {
    run_options: RunOptions,
    /// What is left of the steps that all the ways share.
    steps: u64,
    ways_left: usize,
    next: Exploration,
}

/// What a search through a route's deliberate choices found.
pub enum WayVerdict {
    /// A way that ends as is wanted.
    Found {
        /// Minus the logarithm of its chance.
        surprise: f64,
    },
    None,
    /// Nothing, before it reached a limit.
    Unknown,
}

impl Reaction {
    /// The reaction that starts from a side, unless its route would have to make up a context.
    pub fn new(code: &Arc<Executable>, side: SideId) -> Option<Reaction> {
        let CompiledReaction { procedure, needs } = compile::reaction(code, side)?;
        Some(Reaction { code: code.clone(), start: Arc::new(Start::of_procedure(procedure)), needs })
    }

    /// Applies it to one party for each need. A party is the composite of its context and its term.
    pub fn apply(&self, parties: &[Term], run_options: RunOptions, steps: u64) -> RouteRun {
        self.run(parties, run_options, Chooser::seeded(run_options.seed), steps)
    }

    /// Whether some way through the route's deliberate choices may not stall. All the ways share `steps` steps.
    pub fn may_succeed(&self, parties: &[Term], run_options: RunOptions, steps: u64) -> bool {
        !matches!(self.find_way(parties, run_options, steps, WAYS_EXPLORED, |_| true), WayVerdict::None)
    }

    /// Looks among up to `most` ways through the route's deliberate choices for one that ends as is wanted. All the
    /// ways share `steps` steps.
    pub fn find_way(
        &self,
        parties: &[Term],
        run_options: RunOptions,
        steps: u64,
        most: usize,
        is_wanted: impl Fn(&RouteRun) -> bool,
    ) -> WayVerdict {
        let mut search = WaySearch::new(run_options, steps, most);
        while let Some(run) = search.run_next(self, parties) {
            if run.ending.is_ok() && is_wanted(&run) {
                return WayVerdict::Found { surprise: run.surprise() };
            }
        }
        if search.is_complete() { WayVerdict::None } else { WayVerdict::Unknown }
    }

    fn run(&self, parties: &[Term], run_options: RunOptions, chooser: Chooser, steps: u64) -> RouteRun {
        let mut state = State::new(run_options);
        state.chooser = chooser;
        let inputs: Vec<_> = parties.iter().map(|&party| state.heap.import(party)).collect();
        state.enter(QUERY, 0, self.start.procedure.slots);
        state.slots[self.start.procedure.slots - inputs.len()..].copy_from_slice(&inputs);
        let mut machine = Machine::with_state(self.code.clone(), self.start.clone(), state, run_options);
        let ending = finish(&mut machine, steps);
        RouteRun { machine, ending }
    }
}

impl WaySearch {
    /// One that tries up to `most` ways, which share `steps` steps.
    pub fn new(run_options: RunOptions, steps: u64, most: usize) -> WaySearch {
        WaySearch { run_options, steps, ways_left: most, next: Exploration::Next(Chooser::exploring()) }
    }

    /// Runs a reaction on some parties by the next way. A run that reaches a limit is the last.
    pub fn run_next(&mut self, reaction: &Reaction, parties: &[Term]) -> Option<RouteRun> {
        let Exploration::Next(chooser) = &self.next else { return None };
        self.ways_left = self.ways_left.checked_sub(1)?;
        let run = reaction.run(parties, self.run_options, chooser.clone(), self.steps);
        self.steps = self.steps.saturating_sub(run.machine.steps());
        self.next = match run.ending {
            Ok(()) | Err(RouteFailure::Stalled) => run.machine.state.chooser.explore_further(),
            Err(_) => Exploration::Abandoned,
        };
        Some(run)
    }

    /// Whether every way has been run to its end.
    pub fn is_complete(&self) -> bool {
        matches!(self.next, Exploration::Complete)
    }
}

fn finish(machine: &mut Machine, steps: u64) -> Result<(), RouteFailure> {
    while !machine.state.frames.is_empty() {
        let left = steps.saturating_sub(machine.steps());
        if left == 0 {
            return Err(RouteFailure::Endless);
        }
        let stepped = if machine.depth() == 0 {
            machine.step(Direction::Forward)
        } else {
            machine.run_until(Direction::Forward, left, &[], 1).map(drop)
        };
        match stepped {
            Ok(()) => {}
            Err(Stop::Limit(limit)) => return Err(RouteFailure::Limit(limit)),
            Err(_) => return Err(RouteFailure::Stalled),
        }
    }
    Ok(())
}

impl RouteRun {
    pub fn products(&self) -> Result<impl Iterator<Item = Term<'_>>, RouteFailure> {
        self.ending?;
        Ok(self.machine.top().into_iter().flat_map(|(products, _)| products.items().skip(1)))
    }

    /// Whether it made a deliberate choice, so that another run might end otherwise.
    pub fn was_by_chance(&self) -> bool {
        self.machine.state.chooser.has_chosen()
    }

    /// Minus the logarithm of the chance that a run goes as this one did.
    pub fn surprise(&self) -> f64 {
        self.machine.state.chooser.surprise()
    }
}
