//! Going a long way: by leaps where they can be proved, by links where those are known, and otherwise step by step.
//!
//! To land on a step, a run leaps as far as fits, steps into the next rewrite, and tries again there.
//!
//! Its work is counted as *effort*, in units of one step by links. Time slices and background budgets are in effort,
//! since a limit in steps would forbid the leaps.

use rustc_hash::FxHashMap;

use super::leaps::{Pace, Pacer, PacerPlan, fuel};
use super::{Machine, Stop, Trap};
use crate::alethe::program::SideId;
use crate::base::Direction;

const FAVOUR: u64 = 1 << 19;

/// Where a run is to go.
#[derive(Debug)]
pub struct Course<'a, T = Trap> {
    pub direction: Direction,
    /// How many steps, at most.
    pub steps: u64,
    /// It pauses at the first state that one of these describes.
    pub traps: &'a [T],
    /// It pauses at the first state that is shallower than this.
    pub floor: usize,
}

/// How far along its course a run has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It has taken all the steps.
    Finished,
    /// It is at a trap, or below the floor.
    Paused,
    /// It has used up the effort that it was allowed.
    UnderWay,
}

/// How many rewrites have matched each side.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Uses(FxHashMap<SideId, u64>);

impl<T> Copy for Course<'_, T> {}

impl<T> Clone for Course<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, T> Course<'a, T> {
    pub fn with_traps<'b, U>(self, traps: &'b [U]) -> Course<'b, U> {
        Course { direction: self.direction, steps: self.steps, traps, floor: self.floor }
    }

    /// Some steps, with no pause.
    pub fn new(direction: Direction, steps: u64) -> Self {
        Course { direction, steps, traps: &[], floor: 0 }
    }
}

impl Uses {
    pub fn add(&mut self, side: SideId, count: u64) {
        *self.0.entry(side).or_default() += count;
    }

    /// Each side that has been matched, with its count.
    pub fn iter(&self) -> impl Iterator<Item = (SideId, u64)> {
        self.0.iter().map(|(&side, &count)| (side, count))
    }
}

impl Machine {
    /// Takes `steps` steps, or as many as can be taken.
    pub fn run(&mut self, direction: Direction, steps: u64) -> Result<(), Stop> {
        self.run_until(direction, steps, &[], 0)?;
        Ok(())
    }

    /// Takes up to `steps` steps, but pauses at the first state that a trap describes or that is shallower than
    /// `floor`. Says whether it paused.
    pub fn run_until(&mut self, direction: Direction, steps: u64, traps: &[Trap], floor: usize) -> Result<bool, Stop> {
        Ok(self.travel(Course { direction, steps, traps, floor }, u64::MAX)? == Progress::Paused)
    }

    /// Follows a course for some [effort](Machine::effort). An attempt to leap that has begun may overdraw that.
    pub fn travel(&mut self, course: Course, effort: u64) -> Result<Progress, Stop> {
        self.travel_with(course, effort, None)
    }

    /// The same forwards, counting the rewrites on the way. Links cannot do that, so this is slower.
    pub fn travel_counting(&mut self, steps: u64, effort: u64, uses: &mut Uses) -> Result<Progress, Stop> {
        self.travel_with(Course::new(Direction::Forward, steps), effort, Some(uses))
    }

    /// The work that travelling has taken so far: about as many units as links would take steps in the same time, and
    /// at least one for each step that was really taken.
    pub fn effort(&self) -> u64 {
        self.effort
    }

    /// How many attempts have leapt.
    #[cfg(test)]
    pub fn leaps(&self) -> u64 {
        self.pacer.leaps
    }

    /// From now on, takes every step.
    pub fn forgo_leaps(&mut self) {
        self.run_options.pace = Pace::NO_LEAPS;
        self.pacer = Pacer::new(Pace::NO_LEAPS);
    }

    /// Has the next chance to leap be taken with ample fuel, whatever has failed before.
    pub fn favour_leaps(&mut self) {
        self.pacer.start_afresh(FAVOUR, self.depth());
    }

    fn travel_with(&mut self, course: Course, effort: u64, mut uses: Option<&mut Uses>) -> Result<Progress, Stop> {
        let start = self.steps();
        self.pacer.head(course.direction, self.depth());
        let most_effort = self.effort.saturating_add(effort);
        loop {
            let left = course.steps - self.steps().abs_diff(start);
            if left == 0 {
                return Ok(Progress::Finished);
            }
            if self.effort >= most_effort {
                return Ok(Progress::UnderWay);
            }
            let is_paused = match self.pacer.plan(self.depth(), left) {
                PacerPlan::Attempt => self.leap_and_step(Course { steps: left, ..course }, uses.as_deref_mut())?,
                PacerPlan::Links { effort } => {
                    let effort = effort.min(most_effort - self.effort);
                    self.run_without_leaps(Course { steps: left, ..course }, effort, uses.as_deref_mut())?
                }
            };
            if is_paused {
                return Ok(Progress::Paused);
            }
        }
    }

    /// Passes over what it can, and then steps into what it cannot. Says whether it paused.
    fn leap_and_step(&mut self, course: Course, mut uses: Option<&mut Uses>) -> Result<bool, Stop> {
        let start = self.steps();
        if self.may_hurry(course) {
            self.effort += self.attempt(course, uses.as_deref_mut());
        }
        // Going back, a landing can be the state in which the frame has just been spawned.
        if self.steps() != start && self.is_paused_by(course) {
            return Ok(true);
        }
        if self.steps().abs_diff(start) == course.steps {
            return Ok(false);
        }
        self.step_counting(course.direction, uses)?;
        self.effort += fuel::STEP;
        self.pacer.after_step(self.depth());
        Ok(self.is_paused_by(course))
    }

    /// Really takes the steps of a course, for some effort. Says whether it paused.
    fn run_without_leaps(&mut self, mut course: Course, effort: u64, uses: Option<&mut Uses>) -> Result<bool, Stop> {
        let each = if uses.is_some() || self.has_huge_number { fuel::STEP } else { 1 };
        course.steps = course.steps.min(effort.div_ceil(each));
        let start = self.steps();
        let result = match uses {
            Some(uses) => self.run_by_steps(course, uses),
            None => self.run_by_links(course),
        };
        let taken = each * self.steps().abs_diff(start);
        self.effort += taken;
        self.pacer.after_links(taken);
        result
    }

    fn run_by_steps(&mut self, course: Course, uses: &mut Uses) -> Result<bool, Stop> {
        for _ in 0..course.steps {
            self.step_counting(course.direction, Some(uses))?;
            if self.is_paused_by(course) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn step_counting(&mut self, direction: Direction, uses: Option<&mut Uses>) -> Result<(), Stop> {
        self.step(direction)?;
        if let Some(uses) = uses
            && let Some((_, Some(built))) = self.state.top
        {
            uses.add(built.other(), 1);
        }
        Ok(())
    }

    /// Whether a course pauses at the present state.
    #[inline]
    pub(super) fn is_paused_by(&self, course: Course) -> bool {
        self.depth() < course.floor || course.traps.iter().any(|trap| self.is_in(trap))
    }

    /// Whether links or a leap may start here. If not, the next single step pauses or stops, or soon may.
    #[inline]
    pub(super) fn may_hurry(&self, course: Course) -> bool {
        self.depth() >= course.floor && (course.direction == Direction::Backward || self.state.exhausted().is_none())
    }

    /// How many of some steps links or a leap may take. A note on the trail is for the single stepper to read, and so
    /// is the limit on steps.
    #[inline]
    pub(super) fn clear_steps(&self, direction: Direction, steps: u64) -> u64 {
        let after_note = self.state.trail.last().map_or(0, |note| note.step.saturating_add(1));
        steps.min(direction.pick(u64::MAX - self.steps(), self.steps().saturating_sub(after_note)))
    }
}
