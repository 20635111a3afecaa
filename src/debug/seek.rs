//! Movements through a run. Each can be taken in slices, and each works in both directions.

use super::traps::Pause;
use super::{Execution, ProgramLine};
use crate::alethe::machine::Stop;
use crate::alethe::machine::travel::{Course, Progress};
use crate::base::Direction;
use crate::base::origin::{ValueOrigin, ValuePlace};

/// Where to go. A breakpoint on the way stops any movement but one to a step or an origin.
#[derive(Clone, Debug)]
pub enum Goal {
    Step(u64),
    End(Direction),
    /// One step, and on until any sub-term that it enters is done with.
    Over(Direction),
    /// Until the top frame is gone.
    Out(Direction),
    /// To the next use of what is written on a line.
    Line(Direction, ProgramLine),
    /// One step, and on until the latest step is not the library's. It stops in a rule that the library calls.
    OwnRule(Direction),
    /// Back to the step that built a value.
    Origin(ValuePlace),
}

/// What a movement does if its goal is inside the library.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InLibrary {
    Stop,
    /// It goes on for as long as the latest step is the library's.
    PassOver,
}

pub struct Seek {
    pub direction: Direction,
    goal: Goal,
    /// The depth that it began at.
    depth: usize,
    in_library: InLibrary,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Arrival {
    /// Where it was meant to.
    Reached,
    /// At the breakpoint with this place among those that were set.
    Breakpoint(usize),
    /// At an end of the run.
    Stopped(Stop),
    /// Where a value was made.
    Origin(ValueOrigin),
}

impl Seek {
    pub fn new(machine: &dyn Execution, goal: Goal, in_library: InLibrary) -> Seek {
        let direction = match goal {
            Goal::Step(step) if step >= machine.steps() => Direction::Forward,
            Goal::Step(_) | Goal::Origin(_) => Direction::Backward,
            Goal::End(way) | Goal::Over(way) | Goal::Out(way) | Goal::Line(way, _) | Goal::OwnRule(way) => way,
        };
        Seek { direction, goal, depth: machine.depth(), in_library }
    }

    /// The step that it is going to, if that is known.
    pub fn target(&self) -> Option<u64> {
        if let Goal::Step(step) = self.goal { Some(step) } else { None }
    }

    /// Moves on for some [effort](super::motion::Motion::effort), and says how the movement ended if it did.
    pub fn advance(&mut self, machine: &mut dyn Execution, effort: u64) -> Option<Arrival> {
        match self.try_to_advance(machine, effort) {
            Ok(Some(Arrival::Reached)) if self.in_library == InLibrary::PassOver && machine.is_in_library() => {
                self.goal = Goal::OwnRule(self.direction);
                None
            }
            Ok(arrival) => arrival,
            Err(stop) => Some(Arrival::Stopped(stop)),
        }
    }

    fn try_to_advance(&mut self, machine: &mut dyn Execution, effort: u64) -> Result<Option<Arrival>, Stop> {
        let onwards = Course { traps: &[Pause::Breakpoint], ..Course::new(self.direction, u64::MAX) };
        let course = match &mut self.goal {
            Goal::Step(step) => {
                let progress = machine.travel(Course::new(self.direction, step.abs_diff(machine.steps())), effort)?;
                return Ok((progress == Progress::Finished).then_some(Arrival::Reached));
            }
            Goal::Origin(place) => return Ok(machine.follow(place, effort)?.map(Arrival::Origin)),
            Goal::End(_) => onwards,
            Goal::Over(_) => Course { floor: self.depth + 1, ..onwards },
            Goal::Out(_) => Course { floor: self.depth, ..onwards },
            Goal::Line(_, line) => Course { traps: &[Pause::Breakpoint, Pause::Line(*line)], ..onwards },
            Goal::OwnRule(_) => Course { traps: &[Pause::Breakpoint, Pause::OwnRule], ..onwards },
        };
        let is_paused = machine.travel(course, effort)? == Progress::Paused;
        Ok(is_paused.then(|| machine.breakpoint_here().map_or(Arrival::Reached, Arrival::Breakpoint)))
    }
}

/// Takes no more than some steps, and says what stopped it sooner, if anything did.
pub(super) fn play(machine: &mut dyn Execution, direction: Direction, steps: u64) -> Option<Arrival> {
    match machine.travel(Course { traps: &[Pause::Breakpoint], ..Course::new(direction, steps) }, u64::MAX) {
        Ok(Progress::Paused) => machine.breakpoint_here().map(Arrival::Breakpoint),
        Ok(Progress::Finished | Progress::UnderWay) => None,
        Err(stop) => Some(Arrival::Stopped(stop)),
    }
}
