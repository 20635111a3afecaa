//! How a Σ run ends.

use super::SigmaExecution;
use crate::alethe::inspect::explain::{Explanation, Miss, advice_on, cut_short};
use crate::alethe::inspect::listing;
use crate::alethe::inspect::outcome::{Ending, unfinished};
use crate::alethe::machine::{Limit, Stop};
use crate::base::Status;
use crate::debug::outcome::{Outcome, StallSite};
use crate::debug::terms::{NamedTerm, ShownTerm};
use crate::sigma::program::code::print::{self, Options, Spelled};
use crate::sigma::{self, Machine, inspect};

impl Outcome for SigmaExecution {
    fn query_text(&self) -> &str {
        &self.machine.query().text
    }

    fn remark(&self) -> &str {
        &self.machine.query().remark
    }

    fn is_at_start(&mut self) -> bool {
        self.machine.is_at_start()
    }

    fn query_direction(&self) -> Option<&'static str> {
        Some(self.machine.query().direction.name())
    }

    fn status(&mut self, ending: Ending) -> Status {
        ending.status_given(|| self.machine.is_as_expected())
    }

    fn summary(&mut self, ending: Ending) -> String {
        match self.status(ending) {
            Status::Halted if self.machine.query().expected.is_some() => "holds".into(),
            Status::Halted => self.machine.with_whole(print::brief),
            Status::Mismatch => format!("mismatch: {}", self.machine.with_whole(print::brief)),
            _ => unfinished(ending, self.machine.steps(), self.machine.memory_limit()),
        }
    }

    fn explain(&mut self, ending: Ending, room: usize) -> Option<Explanation> {
        let machine = &mut self.machine;
        let inspect::Explanation { reason, found, wanted, role, span, hint } = match (ending, machine.next()) {
            (Ending::Stopped(Stop::Halted), _) => inspect::explain_mismatch(machine, room)?,
            (Ending::Stopped(Stop::Stalled(_)), Err(sigma::Stop::Stalled(stall))) => {
                inspect::explain_stall(machine, stall, room)?
            }
            (Ending::Stopped(Stop::Limit(limit)), _) => return Some(at_limit(machine, limit)),
            _ => return cut_short(ending, machine.steps()),
        };
        let miss = Miss { role: role.into(), span, wanted, found, difference: String::new() };
        Some(Explanation { reason, misses: vec![miss], hint })
    }

    fn explanation_lines(&self, explanation: &Explanation, status: Status) -> Vec<String> {
        // What stalls may be a small part of the whole term that a report prints, so it is shown too.
        let depth = self.machine.depth();
        let mut lines = Vec::new();
        for miss in &explanation.misses {
            let is_nested = status == Status::Stalled && depth > 0;
            lines.push(if is_nested { format!("  found, at depth {depth}") } else { "  found".into() });
            lines.extend(listing::underlined(&miss.found).into_iter().filter(|line| !line.trim().is_empty()));
        }
        lines.extend(listing::explanation(&self.machine.query().sources, explanation));
        lines
    }

    fn misfit(&self) -> Option<StallSite> {
        let Err(sigma::Stop::Stalled(stall)) = self.machine.next() else { return None };
        Some(StallSite { cause: stall.cause.name(), path: self.machine.path_to_misfit(stall) })
    }

    fn show_result(&mut self, look: &mut dyn FnMut(&dyn ShownTerm)) {
        self.machine.with_whole(|term| look(&Spelled::of(term)));
    }

    fn unfinished_result(&mut self, bytes: usize) -> Option<String> {
        Some(self.machine.with_whole(|term| print::fitted(term, Options::ITEM, bytes).text))
    }

    fn result_bindings(&self) -> Vec<NamedTerm<'_>> {
        Vec::new()
    }

    fn printing(&self, options: Options) -> Options {
        options
    }
}

fn at_limit(machine: &Machine, limit: Limit) -> Explanation {
    let reason = format!("the run reached {} at depth {}", limit.describe(machine.memory_limit()), machine.depth());
    Explanation { reason, misses: Vec::new(), hint: advice_on(limit).map(String::from) }
}
