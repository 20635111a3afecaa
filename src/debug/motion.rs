//! Taking the steps of a run.

use super::Execution;
use super::brownian::Brownian;
use super::departure::Provenance;
use super::profile::{RewriteCounts, RuleCount};
use super::traps::{Condition, Pause};
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::Stop;
use crate::alethe::machine::travel::{Course, Progress};
use crate::base::Direction;
use crate::base::origin::{ValueOrigin, ValuePlace};

/// The effort between two chances to give up, which is a few milliseconds at most.
pub const STRIDE: u64 = 1 << 15;

/// What is shown a run every few milliseconds, and says whether it should go on.
pub type GoOn<'a> = &'a mut dyn FnMut(&dyn Execution) -> bool;

/// How an [`Execution`] moves.
pub trait Stepping {
    /// The number of the present step.
    fn steps(&self) -> u64;

    /// How many frames are below the top one.
    fn depth(&self) -> usize;

    /// The greatest depth that steps forwards have reached since this was last asked.
    fn take_deepest(&mut self) -> usize;

    /// The rules applied in full so far.
    fn rewrites(&self) -> u64;

    /// How many notes the steps so far have made, in a language that shows them.
    fn notes(&self) -> Option<u64>;

    /// The bytes that values, frames and notes take.
    fn bytes(&self) -> usize;

    fn memory_limit(&self) -> usize;

    /// The work that moving has taken, in units of one step that is really taken. Without leaps, that is the steps.
    fn effort(&self) -> u64;

    /// Takes one step. If it cannot be taken, nothing changes.
    fn step(&mut self, direction: Direction) -> Result<(), Stop>;

    /// Why the next step forwards cannot be taken, if it cannot.
    fn obstacle(&mut self) -> Option<Stop>;

    /// Follows a course for some effort. A machine that leaps may take far more steps than that.
    fn travel(&mut self, course: Course<Pause>, effort: u64) -> Result<Progress, Stop>;

    /// Goes forwards by a leg, counting the rewrites on the way.
    fn count_rewrites(&mut self, leg: Leg, counts: &mut RewriteCounts) -> Result<(), Stop>;

    /// The rules that it has counted, in source order.
    fn rules_counted(&self, counts: &RewriteCounts) -> Vec<RuleCount>;

    /// Goes back for some effort, keeping track of where a value is. Says where it was made, if it gets there.
    fn follow(&mut self, place: &mut ValuePlace, effort: u64) -> Result<Option<ValueOrigin>, Stop>;

    /// Takes some ticks of a random walk, or stops at the end of the run.
    fn jitter(&mut self, walk: &mut Brownian, ticks: u64) -> Result<(), Stop> {
        walk.advance(self, ticks)
    }

    /// Lets it forget what it would need only to go back.
    fn never_go_back(&mut self) {}

    /// Has the next chance to leap be taken with ample fuel, in a language that leaps.
    fn favour_leaps(&mut self) {}

    /// Whether a leap is needed soon to keep within the memory limit, in a language that leaps.
    fn needs_leap(&self) -> bool {
        false
    }

    /// Reads `PATTERN` or `name = PATTERN`.
    fn read_breakpoint(&self, text: &str) -> Result<Condition, String>;

    /// Sets what [`Pause::Breakpoint`] means. One that is missing, or means nothing in this program, is never met.
    fn set_breakpoints(&mut self, breakpoints: &[Option<Condition>]);

    /// The place among those of the first that the present state meets.
    fn breakpoint_here(&self) -> Option<usize>;

    /// Whether the latest step was taken by something built in.
    fn is_in_library(&self) -> bool;

    /// The way that a rule ran and what it bound, just after a [`Pause::Use`].
    fn latest_use(&self) -> Option<String>;

    /// What led to the present state, unless it is the query.
    fn provenance(&self) -> Option<Provenance>;

    /// All of that rule's text that decides what it does.
    fn text_of_latest_rule(&self) -> Vec<String>;

    /// The top frame's values as text, which hides how a program happens to number its names.
    fn contents(&self) -> Vec<String>;

    /// The same, short enough for a sentence.
    fn brief_contents(&self) -> String;
}

/// How far forwards a run goes that may have no end.
#[derive(Clone, Copy, Debug)]
pub struct Horizon {
    /// It goes to this step.
    pub step: u64,
    /// It goes further while its [effort](Motion::effort) is below this, as it is if it has leapt.
    pub effort: u64,
}

/// The next part of a run, which ends when either of its amounts is used up.
#[derive(Clone, Copy)]
pub struct Leg {
    pub steps: u64,
    pub effort: u64,
}

impl Horizon {
    /// To a step, and no further.
    pub fn to_step(step: u64) -> Horizon {
        Horizon { step, effort: 0 }
    }

    /// As far as the effort of some steps will go.
    pub fn worth(steps: u64) -> Horizon {
        Horizon { step: steps, effort: steps }
    }

    /// What a machine is to do next, unless it has gone far enough.
    pub fn next_leg(self, machine: &dyn Execution) -> Option<Leg> {
        let leg = match self.effort.saturating_sub(machine.effort()) {
            0 => Leg { steps: self.step.saturating_sub(machine.steps()), effort: STRIDE },
            effort => Leg { steps: u64::MAX - machine.steps(), effort: effort.min(STRIDE) },
        };
        (leg.steps > 0).then_some(leg)
    }
}

/// Runs to step `last`, or as near as it can. `go_on` is asked every few milliseconds.
pub fn run_to(machine: &mut dyn Execution, direction: Direction, last: u64, go_on: GoOn) -> Ending {
    if direction == Direction::Forward {
        return run_within(machine, Horizon::to_step(last), go_on);
    }
    loop {
        match machine.travel(Course::new(direction, machine.steps().saturating_sub(last)), STRIDE) {
            Err(stop) => return Ending::Stopped(stop),
            Ok(Progress::Finished) if last == 0 => return Ending::Stopped(Stop::Start),
            Ok(Progress::Finished) => return Ending::StepLimit,
            Ok(_) if !go_on(machine) => return Ending::Interrupted,
            Ok(_) => {}
        }
    }
}

/// Runs forwards to the end, or to the end of a reach. `go_on` is asked every few milliseconds.
pub fn run_within(machine: &mut dyn Execution, reach: Horizon, go_on: GoOn) -> Ending {
    while let Some(leg) = reach.next_leg(machine) {
        match machine.travel(Course::new(Direction::Forward, leg.steps), leg.effort) {
            Err(stop) => return Ending::Stopped(stop),
            Ok(Progress::UnderWay) if !go_on(machine) => return Ending::Interrupted,
            Ok(_) => {}
        }
    }
    machine.ending_here()
}
