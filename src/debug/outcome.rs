//! How a run ends, and what is to be said of that.

use super::Execution;
use super::terms::{NamedTerm, ShownTerm};
use crate::alethe::inspect::backtrace::{Backtrace, Effort};
use crate::alethe::inspect::explain::Explanation;
use crate::alethe::inspect::outcome::Ending;
use crate::base::Status;
use crate::base::printer::Options;

/// The query of an [`Execution`], and its result.
pub trait Outcome {
    /// The query as written, without a comment after it.
    fn query_text(&self) -> &str;

    /// The words of that comment.
    fn remark(&self) -> &str;

    /// The way that the query runs, in a language where a term can run either way.
    fn query_direction(&self) -> Option<&'static str> {
        None
    }

    /// Whether the state is exactly the one that the query starts in.
    fn is_at_start(&mut self) -> bool;

    fn status(&mut self, ending: Ending) -> Status;

    /// The result in a few words.
    fn summary(&mut self, ending: Ending) -> String;

    /// Why it ended so, with terms folded to `room` characters, unless it halted and matched.
    fn explain(&mut self, ending: Ending, room: usize) -> Option<Explanation>;

    /// The details of such an explanation, as plain text.
    fn explanation_lines(&self, explanation: &Explanation, status: Status) -> Vec<String>;

    /// What does not fit in the stall that it is in, in a language that names its causes.
    fn misfit(&self) -> Option<StallSite> {
        None
    }

    /// Shows the term that a report gives as the result, if there is one.
    fn show_result(&mut self, look: &mut dyn FnMut(&dyn ShownTerm));

    /// The same term within about some bytes, for a run that has not finished.
    fn unfinished_result(&mut self, bytes: usize) -> Option<String>;

    /// What the query's pattern binds in the result, sorted by name.
    fn result_bindings(&self) -> Vec<NamedTerm<'_>>;

    /// Options with which printing stays within what the memory limit has left.
    fn printing(&self, options: Options) -> Options;
}

pub struct StallSite {
    pub cause: &'static str,
    /// The item numbers, from 0, that lead to it in the whole term.
    pub path: Vec<usize>,
}

impl dyn Execution + '_ {
    /// Has a look at the term that a report gives as the result, if there is one.
    pub fn with_result<T>(&mut self, look: impl FnOnce(&dyn ShownTerm) -> T) -> Option<T> {
        super::terms::looking(look, |look| self.show_result(look))
    }

    /// How the run stands, if it is to go no further.
    pub fn ending_here(&mut self) -> Ending {
        self.obstacle().map_or(Ending::StepLimit, Ending::Stopped)
    }

    /// Whether a run that has ended so has done what the comment after its query says.
    pub fn is_as_promised(&mut self, ending: Ending) -> bool {
        self.status(ending) == Status::promised_by(self.remark())
    }

    /// The way down to a stall, in a language whose rules make calls.
    pub fn backtrace(&mut self, effort: Effort) -> Option<Backtrace> {
        self.alethe_mut().map(|machine| Backtrace::of(machine, effort))
    }
}
