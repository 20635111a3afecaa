//! The debugging session: one query that someone is stepping through, in either language.
//!
//! It has no terminal and no clock. Its owner begins a movement, and then gives that effort in slices of any size.

mod movement;
mod scene;

pub use movement::Movement;
pub use scene::Scene;

use super::brownian::Brownian;
use super::profile::RuleCount;
use super::seek::{Goal, InLibrary, Seek};
use super::survey::RunResult;
use super::timeline::Timeline;
use super::traps::Condition;
use super::{Execution, SharedProgram};
use crate::alethe::inspect::explain::Explanation;
use crate::alethe::inspect::outcome::Ending;
use crate::base::origin::{Holder, ValuePlace};
use crate::base::{Direction, Span, Status};

pub struct Session {
    program: SharedProgram,
    machine: Box<dyn Execution>,
    /// The query, to restart with another memory limit.
    start: Box<dyn Execution>,
    movement: Option<Movement>,
    /// The step that it was opened at, until it is moved. The run may be too short to reach it for the moment.
    opened_at: Option<u64>,
    /// The latest walk of Brownian mode, until it is dismissed.
    brownian: Option<Brownian>,
    /// A frame under the top one, by depth. Any movement clears it.
    selected_frame: Option<usize>,
    scene: Option<Scene>,
    /// How the run ends, once a [survey](super::survey) has found out.
    pub result: Option<RunResult>,
    /// The depth over as much of the run as has been surveyed.
    pub timeline: Timeline,
    /// The rewrites of each rule, if they have been asked for.
    pub profile: Option<Vec<RuleCount>>,
}

impl Session {
    /// A query of a program, on its way from the start to a step.
    pub fn new(program: SharedProgram, machine: Box<dyn Execution>, step: u64) -> Session {
        Session {
            program,
            start: machine.restarted(0),
            movement: (step > 0).then(|| Movement::Restoring(Seek::new(&*machine, Goal::Step(step), InLibrary::Stop))),
            machine,
            opened_at: Some(step),
            brownian: None,
            selected_frame: None,
            scene: None,
            result: None,
            timeline: Timeline::default(),
            profile: None,
        }
    }

    /// A session for the value at a path from a holder, run as a query of its own. This one stops moving.
    pub fn explore(&mut self, holder: Holder, path: &[usize], direction: Direction) -> Result<Session, String> {
        let explorer = self.machine.explored(&self.place_of(holder, path), direction)?;
        self.movement = None;
        Ok(Session::new(self.program.clone(), explorer, 0))
    }

    pub fn machine(&self) -> &dyn Execution {
        &*self.machine
    }

    pub fn program(&self) -> &SharedProgram {
        &self.program
    }

    /// The query at step 0, for work that runs beside the session.
    pub fn restarted(&self, memory_limit: usize) -> Box<dyn Execution> {
        self.start.restarted(memory_limit)
    }

    /// One that is missing, or means nothing in this program, keeps its place among them but is never met.
    pub fn set_breakpoints(&mut self, breakpoints: &[Option<Condition>]) {
        self.machine.set_breakpoints(breakpoints);
    }

    /// How the run stands, if it is to go no further.
    pub fn ending_here(&mut self) -> Ending {
        self.machine.ending_here()
    }

    pub fn status(&mut self, ending: Ending) -> Status {
        self.machine.status(ending)
    }

    /// Why it has ended so, with terms folded to `room` characters, unless it has halted and matched.
    pub fn explain(&mut self, ending: Ending, room: usize) -> Option<Explanation> {
        self.machine.explain(ending, room)
    }

    /// Where something is in the program, in a few words. What has no span is in the query.
    pub fn place(&self, span: Option<Span>) -> String {
        span.map_or("the query".into(), |span| self.program.place(span))
    }

    pub fn surveyed_steps(&self) -> u64 {
        self.result.as_ref().map_or(0, |result| result.steps)
    }

    /// The number of the last step, if that is known.
    pub fn last_step(&self) -> Option<u64> {
        self.result.as_ref().filter(|result| result.status != Status::Limit).map(|result| result.steps)
    }

    /// Whether both its result and the whole of its timeline are known.
    pub fn is_surveyed(&self) -> bool {
        self.result.is_some() && self.timeline.steps == self.surveyed_steps()
    }

    /// The depth of the selected frame, which is the top one unless another has been chosen.
    pub fn frame(&self) -> usize {
        self.selected_frame.unwrap_or(self.machine.depth())
    }

    /// Whether a frame under the top one has been chosen.
    pub fn has_selected_frame(&self) -> bool {
        self.selected_frame.is_some()
    }

    pub fn select_frame(&mut self, depth: usize) {
        self.selected_frame = Some(depth).filter(|&depth| depth < self.machine.depth());
    }

    /// Forgets the selected frame, and the walk of Brownian mode.
    pub fn dismiss(&mut self) {
        self.selected_frame = None;
        self.brownian = None;
    }

    /// The value at a path from a holder, as the selected frame sees it.
    pub fn place_of(&self, holder: Holder, path: &[usize]) -> ValuePlace {
        ValuePlace { frame: self.frame(), holder, path: path.iter().copied().collect() }
    }
}
