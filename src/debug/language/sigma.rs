//! How a Σ run moves and ends, in the terms that both languages share.

use crate::alethe::inspect::explain::{self, Explanation, Miss};
use crate::alethe::inspect::origin::Found;
use crate::alethe::inspect::outcome::{self, Ending, Status};
use crate::alethe::inspect::reversible::Reversible;
use crate::alethe::machine::{Limit, Stall, Stop};
use crate::base::Direction;
use crate::sigma::inspect::{self, Origin, Tracker, Trap};
use crate::sigma::program::code::print;
use crate::sigma::program::names::OVERTURE;
use crate::sigma::{self, Machine};

/// Every stall of Σ's is a term from which no rule leads on. [`Machine::next`] gives its cause.
pub fn stop(stop: sigma::Stop) -> Stop {
    match stop {
        sigma::Stop::Halted => Stop::Halted,
        sigma::Stop::Start => Stop::Start,
        sigma::Stop::Stalled(_) => Stop::Stalled(Stall::NoRule),
        sigma::Stop::MemoryLimit => Stop::Limit(Limit::Memory),
        sigma::Stop::SystemLimit => Stop::Limit(Limit::System),
    }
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
        Some(Machine::notes(self))
    }

    fn step(&mut self, direction: Direction) -> Result<(), Stop> {
        match direction {
            Direction::Forward => self.forward().map_err(stop),
            Direction::Backward => self.backward().map_err(stop),
        }
    }

    fn run_until(&mut self, direction: Direction, budget: u64, traps: &[Trap], floor: usize) -> Result<bool, Stop> {
        let pauses = |machine: &Machine| machine.depth() < floor || traps.iter().any(|trap| trap.holds(machine));
        match direction {
            Direction::Forward => self.run_forward(budget, pauses).map_err(stop),
            Direction::Backward => self.run_backward(budget, pauses).map_err(stop),
        }
    }

    fn obstacle(&mut self) -> Option<Stop> {
        self.next().err().map(stop)
    }

    fn is_in(&self, trap: &Trap) -> bool {
        trap.holds(self)
    }

    fn is_in_library(&self) -> bool {
        self.latest().is_some_and(|step| step.span.file == OVERTURE)
    }

    fn follow(&mut self, tracker: &mut Tracker, effort: u64) -> Result<Option<Found>, Stop> {
        Ok(tracker.follow(self, effort).map(|origin| match origin {
            Origin::Query => Found::Query,
            Origin::Built(path) => Found::Built(Some(path)),
        }))
    }
}

/// The status of a machine that has ended so.
pub fn status(machine: &mut Machine, ending: Ending) -> Status {
    ending.status_given(|| machine.is_as_expected())
}

/// The result of a query in a few words.
pub fn summary(machine: &mut Machine, ending: Ending) -> String {
    match status(machine, ending) {
        Status::Halted if machine.query().expected.is_some() => "holds".into(),
        Status::Halted => machine.with_whole(print::brief),
        Status::Mismatch => format!("mismatch: {}", machine.with_whole(print::brief)),
        _ => outcome::unfinished(ending, machine.steps(), machine.memory_limit()),
    }
}

/// Explains how a machine ended, with terms folded to `room` characters. `None` if it halted and matched.
pub fn explain(machine: &mut Machine, ending: Ending, room: usize) -> Option<Explanation> {
    let inspect::Explanation { reason, found, wanted, role, span, hint } = match (ending, machine.next()) {
        (Ending::Stopped(Stop::Halted), _) => inspect::explain_mismatch(machine, room)?,
        (Ending::Stopped(Stop::Stalled(_)), Err(sigma::Stop::Stalled(stall))) => {
            inspect::explain_stall(machine, stall, room)?
        }
        (Ending::Stopped(Stop::Limit(limit)), _) => return Some(at_limit(machine, limit)),
        _ => return explain::cut_short(ending, machine.steps()),
    };
    let miss = Miss { role: role.into(), span, wanted, found, difference: String::new() };
    Some(Explanation { reason, misses: vec![miss], hint })
}

fn at_limit(machine: &Machine, limit: Limit) -> Explanation {
    let reason = format!("the run reached {} at depth {}", limit.describe(machine.memory_limit()), machine.depth());
    Explanation { reason, misses: Vec::new(), hint: explain::advice_on(limit).map(String::from) }
}
