//! A run in either language.

use super::sigma as bridge;
use crate::alethe::inspect::explain::{Explanation, explain};
use crate::alethe::inspect::origin::{Found, Tracker};
use crate::alethe::inspect::outcome::{self, Ending, Status};
use crate::alethe::inspect::reversible::Reversible;
use crate::alethe::machine::travel::{self, Course};
use crate::alethe::machine::{Machine, QueryVariables, Stop, Trap, background_memory};
use crate::base::Direction;
use crate::sigma;

/// One query, at one of its steps.
#[derive(Clone)]
pub enum AnyMachine {
    /// One in Alethe.
    Alethe(Box<Machine>),
    /// One in Σ.
    Sigma(Box<sigma::Machine>),
}

/// A kind of state to stop in. A machine is never in one of the other language.
#[derive(Clone)]
pub enum AnyTrap {
    /// One of Alethe's.
    Alethe(Trap),
    /// One of Σ's.
    Sigma(sigma::inspect::Trap),
}

/// Keeps track of a value on the way back to its origin.
pub enum AnyTracker {
    /// One in Alethe.
    Alethe(Tracker),
    /// One in Σ.
    Sigma(sigma::inspect::Tracker),
}

/// The same expression for a machine of either language.
macro_rules! either {
    ($any:expr, $machine:ident => $work:expr) => {
        match $any {
            AnyMachine::Alethe($machine) => $work,
            AnyMachine::Sigma($machine) => $work,
        }
    };
}

impl AnyMachine {
    /// Itself, if it is Alethe's.
    pub fn alethe(&self) -> Option<&Machine> {
        if let AnyMachine::Alethe(machine) = self { Some(machine) } else { None }
    }

    /// The same, to change.
    pub fn alethe_mut(&mut self) -> Option<&mut Machine> {
        if let AnyMachine::Alethe(machine) = self { Some(machine) } else { None }
    }

    /// The same query at step 0, with another memory limit.
    pub fn restarted(&self, memory_limit: usize) -> AnyMachine {
        match self {
            AnyMachine::Alethe(machine) => AnyMachine::Alethe(Box::new(machine.restarted(memory_limit))),
            AnyMachine::Sigma(machine) => AnyMachine::Sigma(Box::new(machine.restarted(memory_limit))),
        }
    }

    /// The most bytes that it may take.
    pub fn memory_limit(&self) -> usize {
        either!(self, machine => machine.memory_limit())
    }

    /// The memory limit for another run beside this one, so that together they keep to this one's.
    pub fn spare_memory(&self) -> usize {
        let bytes = either!(self, machine => machine.bytes());
        self.memory_limit().saturating_sub(bytes).max(background_memory(self.memory_limit()))
    }

    /// The number of the present step.
    pub fn steps(&self) -> u64 {
        either!(self, machine => machine.steps())
    }

    /// How many frames are below the top one.
    pub fn depth(&self) -> usize {
        either!(self, machine => machine.depth())
    }

    /// Its query as written, without a comment after it.
    pub fn query_text(&self) -> &str {
        either!(self, machine => &machine.query().text)
    }

    /// The words of that comment.
    pub fn remark(&self) -> &str {
        either!(self, machine => &machine.query().remark)
    }

    /// Whether the state is exactly the one that the query starts in.
    pub fn is_at_start(&mut self) -> bool {
        either!(self, machine => machine.is_at_start())
    }

    /// Lets it forget what it would need only to go back.
    pub fn never_go_back(&mut self) {
        if let AnyMachine::Sigma(machine) = self {
            machine.never_go_back();
        }
    }

    /// Adds the variables of a query that has halted and matched to a session. Σ's queries have none.
    pub fn bind_in(self, session: &mut QueryVariables) {
        if let AnyMachine::Alethe(machine) = self {
            session.bind(*machine);
        }
    }

    /// How a run that has ended so came out, in one word.
    pub fn status(&mut self, ending: Ending) -> Status {
        match self {
            AnyMachine::Alethe(machine) => ending.status(machine),
            AnyMachine::Sigma(machine) => bridge::status(machine, ending),
        }
    }

    /// The same in a few words.
    pub fn summary(&mut self, ending: Ending) -> String {
        match self {
            AnyMachine::Alethe(machine) => outcome::summary(machine, ending),
            AnyMachine::Sigma(machine) => bridge::summary(machine, ending),
        }
    }

    /// Why it ended so, with terms folded to `room` characters, unless it halted and matched.
    pub fn explain(&mut self, ending: Ending, room: usize) -> Option<Explanation> {
        match self {
            AnyMachine::Alethe(machine) => explain(machine, ending, room),
            AnyMachine::Sigma(machine) => bridge::explain(machine, ending, room),
        }
    }
}

/// Traps, by their language.
#[derive(Default)]
struct Traps {
    alethe: Vec<Trap>,
    sigma: Vec<sigma::inspect::Trap>,
}

impl Traps {
    fn sorted(traps: &[AnyTrap]) -> Traps {
        let mut sorted = Traps::default();
        for trap in traps.iter().cloned() {
            match trap {
                AnyTrap::Alethe(trap) => sorted.alethe.push(trap),
                AnyTrap::Sigma(trap) => sorted.sigma.push(trap),
            }
        }
        sorted
    }
}

impl Reversible for AnyMachine {
    type Trap = AnyTrap;
    type Tracker = AnyTracker;

    fn steps(&self) -> u64 {
        AnyMachine::steps(self)
    }

    fn depth(&self) -> usize {
        AnyMachine::depth(self)
    }

    fn take_deepest(&mut self) -> usize {
        either!(self, machine => machine.take_deepest())
    }

    fn notes(&self) -> Option<u64> {
        either!(self, machine => Reversible::notes(&**machine))
    }

    fn step(&mut self, direction: Direction) -> Result<(), Stop> {
        either!(self, machine => machine.step(direction))
    }

    fn run_until(&mut self, direction: Direction, budget: u64, traps: &[AnyTrap], floor: usize) -> Result<bool, Stop> {
        let traps = Traps::sorted(traps);
        match self {
            AnyMachine::Alethe(machine) => machine.run_until(direction, budget, &traps.alethe, floor),
            AnyMachine::Sigma(machine) => machine.run_until(direction, budget, &traps.sigma, floor),
        }
    }

    fn travel(&mut self, course: Course<AnyTrap>, effort: u64) -> Result<travel::Progress, Stop> {
        let traps = Traps::sorted(course.traps);
        match self {
            AnyMachine::Alethe(machine) => machine.travel(course.with_traps(&traps.alethe), effort),
            AnyMachine::Sigma(machine) => machine.travel(course.with_traps(&traps.sigma), effort),
        }
    }

    fn effort(&self) -> u64 {
        either!(self, machine => machine.effort())
    }

    fn favour_leaps(&mut self) {
        either!(self, machine => machine.favour_leaps())
    }

    fn is_half_full(&self) -> bool {
        either!(self, machine => machine.is_half_full())
    }

    fn own_rule_trap(&self) -> Option<AnyTrap> {
        match self {
            AnyMachine::Alethe(machine) => machine.own_rule_trap().map(AnyTrap::Alethe),
            AnyMachine::Sigma(machine) => machine.own_rule_trap().map(AnyTrap::Sigma),
        }
    }

    fn obstacle(&mut self) -> Option<Stop> {
        either!(self, machine => machine.obstacle())
    }

    fn is_in(&self, trap: &AnyTrap) -> bool {
        match (self, trap) {
            (AnyMachine::Alethe(machine), AnyTrap::Alethe(trap)) => machine.is_in(trap),
            (AnyMachine::Sigma(machine), AnyTrap::Sigma(trap)) => trap.holds(machine),
            _ => false,
        }
    }

    fn is_in_library(&self) -> bool {
        either!(self, machine => machine.is_in_library())
    }

    fn follow(&mut self, tracker: &mut AnyTracker, effort: u64) -> Result<Option<Found>, Stop> {
        match (self, tracker) {
            (AnyMachine::Alethe(machine), AnyTracker::Alethe(tracker)) => machine.follow(tracker, effort),
            (AnyMachine::Sigma(machine), AnyTracker::Sigma(tracker)) => machine.follow(tracker, effort),
            _ => Ok(Some(Found::Query)),
        }
    }
}
