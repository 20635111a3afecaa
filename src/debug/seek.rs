//! Movements through a run. Each can be taken in slices, and each works in both directions.

use crate::alethe::inspect::origin::Found;
use crate::alethe::inspect::reversible::Reversible;
use crate::alethe::machine::Stop;
use crate::alethe::machine::travel::{Course, Progress};
use crate::base::Direction;

/// A movement in progress.
pub struct Seek<M: Reversible> {
    /// The way it goes.
    pub direction: Direction,
    goal: Goal<M>,
    /// Whether it goes on from its goal for as long as that is inside the library.
    passes_library: bool,
}

enum Goal<M: Reversible> {
    /// A step, past any breakpoints.
    Step(u64),
    /// A state shallower than the floor, one of these states, or a breakpoint.
    Pause {
        floor: usize,
        at: Vec<M::Trap>,
    },
    Origin(M::Tracker),
    /// The next state that a rule of the user's own has led to, or a breakpoint.
    OwnRule,
}

/// How a movement ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Arrival {
    /// Where it was meant to.
    Reached,
    /// At the breakpoint with this place among those given.
    Breakpoint(usize),
    /// At an end of the run.
    Stopped(Stop),
    /// Where a value was made.
    Origin(Found),
}

impl<M: Reversible> Seek<M> {
    /// To a step.
    pub fn to_step(machine: &M, step: u64) -> Self {
        let direction = if step < machine.steps() { Direction::Backward } else { Direction::Forward };
        Seek::new(direction, Goal::Step(step))
    }

    /// One step, and on until any sub-term that it enters is done with.
    pub fn over(machine: &M, direction: Direction) -> Self {
        Seek::new(direction, Goal::Pause { floor: machine.depth() + 1, at: Vec::new() })
    }

    /// Until the top frame is gone.
    pub fn out(machine: &M, direction: Direction) -> Self {
        Seek::new(direction, Goal::Pause { floor: machine.depth(), at: Vec::new() })
    }

    /// To the next of some states, or with none to the end.
    pub fn until(direction: Direction, at: Vec<M::Trap>) -> Self {
        Seek::new(direction, Goal::Pause { floor: 0, at })
    }

    /// Back to the step that built a value.
    pub fn to_origin(tracker: M::Tracker) -> Self {
        Seek::new(Direction::Backward, Goal::Origin(tracker))
    }

    /// One step, and on until the latest step is not the library's. It stops in a rule that the library calls.
    pub fn to_own_rule(direction: Direction) -> Self {
        Seek::new(direction, Goal::OwnRule)
    }

    /// The same, but going on from its goal for as long as the latest step is the library's.
    pub fn passing_library(self) -> Self {
        Seek { passes_library: true, ..self }
    }

    fn new(direction: Direction, goal: Goal<M>) -> Self {
        Seek { direction, goal, passes_library: false }
    }

    /// The step that it is going to, if that is known.
    pub fn target(&self) -> Option<u64> {
        if let Goal::Step(step) = self.goal { Some(step) } else { None }
    }

    /// Moves on for some [effort](Reversible::effort), and says how the movement ended if it did.
    pub fn advance(&mut self, machine: &mut M, breakpoints: &[M::Trap], effort: u64) -> Option<Arrival> {
        match self.try_to_advance(machine, breakpoints, effort) {
            Ok(Some(Arrival::Reached)) if self.passes_library && machine.is_in_library() => {
                self.goal = Goal::OwnRule;
                None
            }
            Ok(arrival) => arrival,
            Err(stop) => Some(Arrival::Stopped(stop)),
        }
    }

    fn try_to_advance(
        &mut self,
        machine: &mut M,
        breakpoints: &[M::Trap],
        effort: u64,
    ) -> Result<Option<Arrival>, Stop> {
        let direction = self.direction;
        let pause = |machine: &mut M, at: &[M::Trap], floor| {
            let traps = &[breakpoints, at].concat();
            let progress = machine.travel(Course { direction, steps: u64::MAX, traps, floor }, effort)?;
            let is_paused = progress == Progress::Paused;
            Ok(is_paused.then(|| breakpoint_at(machine, breakpoints).unwrap_or(Arrival::Reached)))
        };
        match &mut self.goal {
            Goal::Step(step) => {
                let progress = machine.travel(Course::new(direction, step.abs_diff(machine.steps())), effort)?;
                Ok((progress == Progress::Finished).then_some(Arrival::Reached))
            }
            Goal::Pause { floor, at } => pause(machine, at, *floor),
            Goal::Origin(tracker) => Ok(machine.follow(tracker, effort)?.map(Arrival::Origin)),
            Goal::OwnRule if let Some(trap) = machine.own_rule_trap() => pause(machine, &[trap], 0),
            Goal::OwnRule => {
                for _ in 0..effort {
                    machine.step(self.direction)?;
                    if let Some(arrival) = breakpoint_at(machine, breakpoints) {
                        return Ok(Some(arrival));
                    }
                    if !machine.is_in_library() {
                        return Ok(Some(Arrival::Reached));
                    }
                }
                Ok(None)
            }
        }
    }
}

/// Takes no more than some steps, and says what stopped it sooner, if anything did.
pub fn play<M: Reversible>(
    machine: &mut M,
    direction: Direction,
    breakpoints: &[M::Trap],
    steps: u64,
) -> Option<Arrival> {
    match machine.run_until(direction, steps, breakpoints, 0) {
        Ok(true) => breakpoint_at(machine, breakpoints),
        Ok(false) => None,
        Err(stop) => Some(Arrival::Stopped(stop)),
    }
}

fn breakpoint_at<M: Reversible>(machine: &M, breakpoints: &[M::Trap]) -> Option<Arrival> {
    breakpoints.iter().position(|trap| machine.is_in(trap)).map(Arrival::Breakpoint)
}
