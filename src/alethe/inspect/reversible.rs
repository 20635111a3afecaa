//! What moving through a run needs of a machine, whichever language it runs.

use super::origin::{Found, Tracker};
use super::step::is_in_library;
use crate::alethe::machine::travel::{Course, Progress};
use crate::alethe::machine::{Machine, Stop, Trap};
use crate::base::Direction;

/// A query that can be stepped both ways.
pub trait Reversible {
    /// A kind of state to stop in.
    type Trap: Clone;
    /// What keeps track of a value on the way back to its origin.
    type Tracker;

    /// The number of the present step.
    fn steps(&self) -> u64;

    /// How many frames are below the top one.
    fn depth(&self) -> usize;

    /// The greatest depth that steps forwards have reached since this was last asked.
    fn take_deepest(&mut self) -> usize;

    /// How many notes the steps so far have made, in a language that shows them.
    fn notes(&self) -> Option<u64>;

    /// Takes one step. If it cannot be taken, nothing changes.
    fn step(&mut self, direction: Direction) -> Result<(), Stop>;

    /// Takes steps until it is in a trap or shallower than `floor`, and says whether it is.
    ///
    /// It takes at most `budget` steps, and may take fewer if they are slow.
    fn run_until(
        &mut self,
        direction: Direction,
        budget: u64,
        traps: &[Self::Trap],
        floor: usize,
    ) -> Result<bool, Stop>;

    /// Follows a course for some effort. A machine that leaps may take far more steps than that.
    fn travel(&mut self, course: Course<Self::Trap>, effort: u64) -> Result<Progress, Stop> {
        let start = self.steps();
        if self.run_until(course.direction, course.steps.min(effort), course.traps, course.floor)? {
            return Ok(Progress::Paused);
        }
        Ok(if self.steps().abs_diff(start) == course.steps { Progress::Finished } else { Progress::UnderWay })
    }

    /// The work that going forwards has taken: see [`Machine::effort`]. Without leaps, that is the steps.
    fn effort(&self) -> u64 {
        self.steps()
    }

    /// Has the next chance to leap be taken with ample fuel, in a language that leaps.
    fn favour_leaps(&mut self) {}

    /// Whether a leap is needed soon to keep within the memory limit, in a language that leaps.
    fn is_half_full(&self) -> bool {
        false
    }

    /// A trap for the states that are not in the library, if the language has one.
    fn own_rule_trap(&self) -> Option<Self::Trap> {
        None
    }

    /// Why the next step forwards cannot be taken, if it cannot.
    fn obstacle(&mut self) -> Option<Stop>;

    /// Whether the present state is one that a trap describes.
    fn is_in(&self, trap: &Self::Trap) -> bool;

    /// Whether the latest step was taken by something built in.
    fn is_in_library(&self) -> bool;

    /// Goes back for some effort, and says where a value was made if it gets there.
    fn follow(&mut self, tracker: &mut Self::Tracker, effort: u64) -> Result<Option<Found>, Stop>;
}

impl Reversible for Machine {
    type Trap = Trap;
    type Tracker = Tracker;

    fn steps(&self) -> u64 {
        Machine::steps(self)
    }

    fn depth(&self) -> usize {
        Machine::depth(self)
    }

    fn take_deepest(&mut self) -> usize {
        Machine::take_deepest(self)
    }

    fn notes(&self) -> Option<u64> {
        None
    }

    #[inline]
    fn step(&mut self, direction: Direction) -> Result<(), Stop> {
        Machine::step(self, direction)
    }

    fn run_until(&mut self, direction: Direction, budget: u64, traps: &[Trap], floor: usize) -> Result<bool, Stop> {
        Machine::run_until(self, direction, budget, traps, floor)
    }

    fn travel(&mut self, course: Course, effort: u64) -> Result<Progress, Stop> {
        Machine::travel(self, course, effort)
    }

    fn effort(&self) -> u64 {
        Machine::effort(self)
    }

    fn favour_leaps(&mut self) {
        Machine::favour_leaps(self);
    }

    fn is_half_full(&self) -> bool {
        self.bytes() > self.memory_limit() / 2
    }

    fn own_rule_trap(&self) -> Option<Trap> {
        Some(Trap::OwnRule)
    }

    fn obstacle(&mut self) -> Option<Stop> {
        Machine::obstacle(self)
    }

    fn is_in(&self, trap: &Trap) -> bool {
        Machine::is_in(self, trap)
    }

    fn is_in_library(&self) -> bool {
        is_in_library(self)
    }

    fn follow(&mut self, tracker: &mut Tracker, effort: u64) -> Result<Option<Found>, Stop> {
        tracker.follow(self, effort)
    }
}
