//! Σ, as the debugger sees it.

mod frames;
mod motion;
mod outcome;
mod program;
mod prompt;

use std::sync::Arc;

use super::Execution;
use super::language::{Dialect, QueryForm};
use super::traps::Traps;
use crate::alethe::machine::{Limit, QueryVariables, Stall, Stop};
use crate::base::Direction;
use crate::base::origin::{Holder, ValuePlace};
use crate::sigma::inspect::Trap;
use crate::sigma::syntax::SAVED_QUERY_SIGN;
use crate::sigma::{self, Machine, Program, RewriteDirection};

pub(super) static DIALECT: Dialect = Dialect {
    load_to_run: |roots, files| Ok(Arc::new(Program::load(roots, files)?)),
    // The names in a term mean what the query's tables say.
    read_breakpoint: None,
    extension: "sig",
    identifier: "sigma",
    comment_sign: ";",
    saved_query_sign: SAVED_QUERY_SIGN,
    definition_noun: "definition",
    profile_action: "go to the permutation",
    sample_query: "> (add 4 3 #)",
    query_forms: [
        QueryForm { form: "> term", meaning: "run it down" },
        QueryForm { form: "< term", meaning: "run it up" },
        QueryForm { form: "| term", meaning: "whichever it can" },
    ],
    term_openers: &['(', '{', '[', '@'],
    has_analyses: false,
    can_explore: true,
    prompt: prompt::PROMPT,
};

struct SigmaExecution {
    machine: Machine,
    traps: Traps<Trap>,
}

fn erased(machine: Machine) -> Box<dyn Execution> {
    Box::new(SigmaExecution { machine, traps: Traps::none() })
}

/// Every stall of Σ's is a term from which no rule leads on. [`Machine::next`] gives its cause.
fn shared_stop(stop: sigma::Stop) -> Stop {
    match stop {
        sigma::Stop::Halted => Stop::Halted,
        sigma::Stop::Start => Stop::Start,
        sigma::Stop::Stalled(_) => Stop::Stalled(Stall::NoRule),
        sigma::Stop::MemoryLimit => Stop::Limit(Limit::Memory),
        sigma::Stop::SystemLimit => Stop::Limit(Limit::System),
    }
}

impl SigmaExecution {
    /// The path to a value from the term of its frame.
    fn path_in_frame(&self, place: &ValuePlace) -> Vec<usize> {
        let to_holder = match place.holder {
            Holder::Top => None,
            Holder::Slot { depth, slot } => self.machine.frame(depth).path_of(slot),
        };
        to_holder.into_iter().flatten().chain(place.path.iter().copied()).collect()
    }
}

impl Execution for SigmaExecution {
    fn restarted(&self, memory_limit: usize) -> Box<dyn Execution> {
        erased(self.machine.restarted(memory_limit))
    }

    fn explored(&self, place: &ValuePlace, direction: Direction) -> Result<Box<dyn Execution>, String> {
        let path = [self.machine.path_to(place.frame), self.path_in_frame(place)].concat();
        let direction = direction.pick(RewriteDirection::Down, RewriteDirection::Up);
        Ok(erased(self.machine.exploring(&path, direction).ok_or("no value is selected")?))
    }

    fn each_way(&self) -> Option<[Box<dyn Execution>; 2]> {
        let query = self.machine.query();
        let ways = [RewriteDirection::Up, RewriteDirection::Down];
        (!query.is_signed && query.expected.is_none()).then(|| ways.map(|way| erased(self.machine.turned(way))))
    }

    /// Σ's queries have no variables.
    fn bind_in(self: Box<Self>, _: &mut QueryVariables) {}
}
