//! The depth of the stack over a whole run, in bounded memory.

use super::Execution;
use super::motion::STRIDE;
use crate::alethe::machine::Stop;
use crate::alethe::machine::travel::Course;
use crate::base::Direction;

/// A timeline has fewer stretches than this.
const STRETCHES: u64 = 2048;

/// A stack that rises by this many frames within a stretch may be in a recursion that is too deep to land in.
const STEEP_RISE: usize = 1 << 12;

/// The depth of the stack over a run.
#[derive(Clone, Debug)]
pub struct Timeline {
    /// What happens in each stretch of steps, from step 1.
    stretches: Vec<Stretch>,
    stretch: u64,
    pub steps: u64,
    /// Whether a recursion was leapt whole, so that its peak stands for all the stretches that it touches.
    pub has_plateaus: bool,
}

/// What happens in some steps.
#[derive(Clone, Copy, Debug, Default)]
struct Stretch {
    deepest: u64,
    has_notes: bool,
}

impl Stretch {
    fn and(self, other: Stretch) -> Stretch {
        Stretch { deepest: self.deepest.max(other.deepest), has_notes: self.has_notes || other.has_notes }
    }
}

/// What takes a machine from the edge of one stretch to the next.
struct Recorder<'a> {
    machine: &'a mut dyn Execution,
    /// The step at which it stops.
    last: u64,
    /// The least depth that it has seen in this stretch.
    base: usize,
    /// The depth from which it next gives a leap its best chance. This doubles for as long as none is made.
    next_chance: usize,
}

impl Default for Timeline {
    fn default() -> Self {
        Timeline { stretches: Vec::new(), stretch: 1, steps: 0, has_plateaus: false }
    }
}

impl Timeline {
    /// Runs a machine from step 0 to step `last`, recording its depth. `None` if `go_on` says no.
    pub fn of(machine: &mut dyn Execution, last: u64, mut go_on: impl FnMut(&Timeline) -> bool) -> Option<Timeline> {
        let mut timeline = Timeline { stretch: (last / STRETCHES + 1).next_power_of_two(), ..Timeline::default() };
        let mut recorder = Recorder { machine, last, base: 0, next_chance: 0 };
        while timeline.steps < last {
            let notes = recorder.machine.notes();
            let result = recorder.advance(timeline.stretch);
            let machine = &mut *recorder.machine;
            let taken = Stretch { deepest: machine.take_deepest() as u64, has_notes: machine.notes() > notes };
            timeline.extend(machine.steps(), taken);
            if result.is_err() {
                break;
            }
            if !go_on(&timeline) {
                return None;
            }
        }
        Some(timeline)
    }

    /// Covers the steps up to one, given what happens in them.
    fn extend(&mut self, step: u64, taken: Stretch) {
        if step == self.steps {
            return;
        }
        let first = self.stretch_of(self.steps + 1);
        let last = self.stretch_of(step);
        self.stretches.resize(last + 1, Stretch::default());
        for stretch in &mut self.stretches[first..] {
            *stretch = stretch.and(taken);
        }
        self.has_plateaus |= last > first + 1;
        self.steps = step;
    }

    fn stretch_of(&self, step: u64) -> usize {
        (step.saturating_sub(1) / self.stretch) as usize
    }

    /// The greatest depth among some steps, both included, unless none of them is covered.
    pub fn deepest(&self, first: u64, last: u64) -> Option<u64> {
        if last == 0 { Some(0) } else { self.among(first, last).map(|stretch| stretch.deepest) }
    }

    /// Whether any of some steps makes a note, as nearly as is known.
    pub fn has_notes(&self, first: u64, last: u64) -> bool {
        last > 0 && self.among(first, last).is_some_and(|stretch| stretch.has_notes)
    }

    fn among(&self, first: u64, last: u64) -> Option<Stretch> {
        if first > self.steps {
            return None;
        }
        let up_to_last = self.stretches.iter().take(self.stretch_of(last).saturating_add(1));
        up_to_last.skip(self.stretch_of(first)).copied().reduce(Stretch::and)
    }
}

impl Recorder<'_> {
    /// Goes towards the next edge, or leaps out of a call that is too deep to land in.
    fn advance(&mut self, stretch: u64) -> Result<(), Stop> {
        let machine = &mut *self.machine;
        let start = machine.steps();
        let depth = machine.depth();
        self.base = if start.is_multiple_of(stretch) { depth } else { self.base.min(depth) };
        let to_edge = (stretch - start % stretch).min(self.last - start);
        let is_filling = depth > self.base && machine.needs_leap();
        if depth < self.base + STEEP_RISE && !is_filling {
            let effort = 2 * STEEP_RISE as u64;
            return machine.travel(Course::new(Direction::Forward, to_edge), effort).map(drop);
        }

        if depth >= self.next_chance {
            machine.favour_leaps();
            self.next_chance = 2 * depth;
        }
        // Steps that are really taken count as effort, so only a leap passes the edge.
        let out = Course { floor: depth, ..Course::new(Direction::Forward, self.last - start) };
        machine.travel(out, to_edge.min(STRIDE))?;
        if machine.steps() - start > to_edge {
            self.base = machine.depth();
            self.next_chance = 0;
        }
        Ok(())
    }
}
