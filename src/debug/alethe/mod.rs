//! Alethe, as the debugger sees it.

mod frames;
mod motion;
mod outcome;
mod program;
mod prompt;

use std::sync::Arc;

use super::Execution;
use super::language::{Dialect, QueryForm};
use super::traps::Traps;
use crate::alethe::driver::Checked;
use crate::alethe::machine::{Machine, QueryVariables, Trap};
use crate::alethe::syntax::comments::QUERY_SIGN;
use crate::base::Direction;
use crate::base::origin::ValuePlace;

pub(super) static DIALECT: Dialect = Dialect {
    load_to_run: |roots, files| Ok(Arc::new(Arc::new(Checked::load_to_run(roots, files)?))),
    read_breakpoint: Some(motion::read_breakpoint),
    extension: "ale",
    identifier: "alethe",
    comment_sign: "--",
    saved_query_sign: QUERY_SIGN,
    definition_noun: "rule",
    profile_action: "go to the rule",
    sample_query: "> 4 3 + a b",
    query_forms: [
        QueryForm { form: "> relation", meaning: "left to right" },
        QueryForm { form: "< relation", meaning: "right to left" },
        QueryForm { form: "| term", meaning: "from a term" },
    ],
    term_openers: &[],
    has_analyses: true,
    can_explore: false,
    prompt: prompt::PROMPT,
};

struct AletheExecution {
    machine: Machine,
    traps: Traps<Trap>,
}

fn erased(machine: Machine) -> Box<dyn Execution> {
    Box::new(AletheExecution { machine, traps: Traps::none() })
}

/// Lends a machine to the debugger, with a breakpoint at each of some traps.
#[cfg(test)]
pub fn with_execution<T>(machine: &mut Machine, traps: &[Trap], work: impl FnOnce(&mut dyn Execution) -> T) -> T {
    let traps = Traps::of_breakpoints(traps.iter().map(|trap| vec![trap.clone()]));
    let stand_in = machine.restarted(0);
    let mut execution = AletheExecution { machine: std::mem::replace(machine, stand_in), traps };
    let result = work(&mut execution);
    *machine = execution.machine;
    result
}

impl Execution for AletheExecution {
    fn restarted(&self, memory_limit: usize) -> Box<dyn Execution> {
        erased(self.machine.restarted(memory_limit))
    }

    fn explored(&self, _: &ValuePlace, _: Direction) -> Result<Box<dyn Execution>, String> {
        Err("only a Σ term can be explored; in Alethe, type the sub-term as a query".into())
    }

    fn bind_in(self: Box<Self>, variables: &mut QueryVariables) {
        variables.bind(self.machine);
    }

    fn alethe(&self) -> Option<&Machine> {
        Some(&self.machine)
    }

    fn alethe_mut(&mut self) -> Option<&mut Machine> {
        Some(&mut self.machine)
    }
}
