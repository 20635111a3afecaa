//! How an Alethe run ends.

use super::AletheExecution;
use crate::alethe::inspect::explain::{Explanation, explain};
use crate::alethe::inspect::listing;
use crate::alethe::inspect::outcome::{Ending, summary};
use crate::alethe::program::print::{self, Options};
use crate::base::Status;
use crate::debug::outcome::Outcome;
use crate::debug::terms::{NamedTerm, ShownTerm};

impl Outcome for AletheExecution {
    fn query_text(&self) -> &str {
        &self.machine.query().text
    }

    fn remark(&self) -> &str {
        &self.machine.query().remark
    }

    fn is_at_start(&mut self) -> bool {
        self.machine.is_at_start()
    }

    fn status(&mut self, ending: Ending) -> Status {
        ending.status(&self.machine)
    }

    fn summary(&mut self, ending: Ending) -> String {
        summary(&self.machine, ending)
    }

    fn explain(&mut self, ending: Ending, room: usize) -> Option<Explanation> {
        explain(&mut self.machine, ending, room)
    }

    fn explanation_lines(&self, explanation: &Explanation, _: Status) -> Vec<String> {
        listing::explanation(&self.machine.code().program.sources, explanation)
    }

    fn show_result(&mut self, look: &mut dyn FnMut(&dyn ShownTerm)) {
        if let Some((term, _)) = self.machine.top() {
            look(&term);
        }
    }

    fn unfinished_result(&mut self, bytes: usize) -> Option<String> {
        self.machine.top().map(|(term, _)| print::text(term, Options::WHOLE.within(bytes)))
    }

    fn result_bindings(&self) -> Vec<NamedTerm<'_>> {
        NamedTerm::each_of(self.machine.bindings().unwrap_or_default())
    }

    fn printing(&self, options: Options) -> Options {
        self.machine.printing(options)
    }
}
