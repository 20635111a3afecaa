//! Beginning a movement, and carrying it on in slices.

use super::Session;
use crate::alethe::machine::Stop;
use crate::base::Direction;
use crate::debug::brownian::Brownian;
use crate::debug::seek::{self, Arrival, Goal, InLibrary, Seek};

/// The bias of Brownian mode until one is given.
const USUAL_BIAS: f64 = 0.2;

pub enum Movement {
    /// To a goal, as fast as it can.
    Seeking(Seek),
    /// The same, though only to the step that the session was opened at.
    Restoring(Seek),
    /// At whatever speed it is given steps, until a breakpoint or an end.
    Playing(Direction),
    /// At random, with a bias.
    Jittering,
}

impl Session {
    pub fn movement(&self) -> Option<&Movement> {
        self.movement.as_ref()
    }

    fn present_seek(&self) -> Option<&Seek> {
        match self.movement.as_ref()? {
            Movement::Seeking(seek) | Movement::Restoring(seek) => Some(seek),
            Movement::Playing(_) | Movement::Jittering => None,
        }
    }

    /// Whether it is going somewhere as fast as it can.
    pub fn is_seeking(&self) -> bool {
        self.present_seek().is_some()
    }

    pub fn is_restoring(&self) -> bool {
        matches!(self.movement, Some(Movement::Restoring(_)))
    }

    /// The step that it is at, or is on its way to.
    pub fn destination(&self) -> u64 {
        self.present_seek().and_then(Seek::target).unwrap_or(self.machine.steps())
    }

    /// The step that it was opened at, if it has not been moved since.
    pub fn opened_at(&self) -> Option<u64> {
        self.opened_at
    }

    /// The latest walk of Brownian mode.
    pub fn brownian(&self) -> Option<&Brownian> {
        self.brownian.as_ref()
    }

    /// Begins a movement to a goal, in place of any that is under way.
    pub fn seek(&mut self, goal: Goal, in_library: InLibrary) {
        self.movement = Some(Movement::Seeking(Seek::new(&*self.machine, goal, in_library)));
    }

    /// Begins to play one way, or stops if it is doing so.
    pub fn toggle_playing(&mut self, direction: Direction) {
        self.movement = match self.movement {
            Some(Movement::Playing(playing)) if playing == direction => None,
            _ => Some(Movement::Playing(direction)),
        };
    }

    /// Begins Brownian mode at a bias. With none, pauses it or goes on with it.
    pub fn toggle_jittering(&mut self, bias: Option<f64>, seed: u64) {
        if bias.is_none() && matches!(self.movement, Some(Movement::Jittering)) {
            self.movement = None;
            return;
        }
        let old = self.brownian.as_ref();
        let step = self.machine.steps();
        let bias = bias.or(old.map(|walk| walk.bias)).unwrap_or(USUAL_BIAS);
        if !old.is_some_and(|walk| walk.bias == bias && walk.reached == step) {
            let seed = seed.wrapping_add(old.map_or(0, |walk| walk.ticks));
            self.brownian = Some(Brownian::new(step, bias, seed));
        }
        self.movement = Some(Movement::Jittering);
    }

    /// Stops the movement that is under way, and says whether there was one.
    pub fn stop(&mut self) -> bool {
        self.movement.take().is_some()
    }

    /// Takes one step at once, in place of any movement. If it cannot be taken, the state stays as it is.
    pub fn step(&mut self, direction: Direction) -> Result<(), Stop> {
        self.movement = None;
        self.leave_state();
        self.machine.step(direction)
    }

    /// Carries the movement on by some effort, steps of playing or ticks. Says how it ended, if it did.
    pub fn advance(&mut self, amount: u64) -> Option<Arrival> {
        self.movement.as_ref()?;
        self.leave_state();
        let machine = &mut *self.machine;
        let arrival = match self.movement.as_mut()? {
            Movement::Seeking(seek) | Movement::Restoring(seek) => seek.advance(machine, amount)?,
            Movement::Playing(direction) => seek::play(machine, *direction, amount)?,
            Movement::Jittering => {
                let walk = self.brownian.as_mut()?;
                let stop = machine.jitter(walk, amount).err()?;
                walk.path.push((walk.ticks, machine.steps()));
                Arrival::Stopped(stop)
            }
        };
        self.movement = None;
        Some(arrival)
    }

    /// While it plays, goes on for some effort until it is out of the library. Playing ends unless that is `Reached`.
    pub fn pass_library(&mut self, effort: u64) -> Option<Arrival> {
        let direction = match self.movement {
            Some(Movement::Playing(direction)) if self.machine.is_in_library() => direction,
            _ => return Some(Arrival::Reached),
        };
        let machine = &mut *self.machine;
        let arrival = Seek::new(machine, Goal::OwnRule(direction), InLibrary::Stop).advance(machine, effort)?;
        if arrival != Arrival::Reached {
            self.movement = None;
        }
        Some(arrival)
    }

    fn leave_state(&mut self) {
        self.selected_frame = None;
        if !self.is_restoring() {
            self.opened_at = None;
        }
    }
}
