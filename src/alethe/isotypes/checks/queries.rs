//! `query-fails`: saved queries that can have no answer.

use super::Checker;
use super::failures::Reason;
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::interpretation::{Clause, Failure};
use crate::alethe::isotypes::narrowing::{Ending, Oracle, RUN_OPTIONS};
use crate::alethe::isotypes::notation;
use crate::alethe::machine::{Machine, QueryVariables};
use crate::alethe::program::Query;
use crate::base::{Code, Diagnostic, Span};

/// A query whose terms take more bytes than this is not looked at.
const QUERY_BYTES: usize = 1 << 20;

/// A query that must fail is run for this many rewrites, to see whether another warning has the cause.
const REWRITES_TO_EXPLAIN: usize = 5000;

impl Checker<'_> {
    /// Warns of each saved query that cannot succeed, unless its comment says so.
    pub fn check_queries(&mut self) {
        let program = self.rules.program;
        if self.findings.has_dead_rule() {
            return;
        }
        for &span in program.saved_queries.iter().filter(|&&span| !program.is_built_in(span)) {
            let Ok(query) = Query::at(&program.sources, span, |bytes| bytes <= QUERY_BYTES) else { continue };
            if query.promise().is_some() || query.unmade.is_some() || self.findings.has_earlier_warning(span) {
                continue;
            }
            if let Ok(Some(failure)) = self.inference.interpreter.failure(&Clause::of_query(self.rules, &query)) {
                self.budgeted(span, |checker| checker.failing_query(span, &query, &failure));
            }
        }
    }

    fn failing_query(&mut self, span: Span, query: &Query, failure: &Failure) -> Result<(), Spent> {
        let code = self.rules.code;
        // A query that cannot even start has an error of its own when it is run.
        let Ok(machine) = Machine::new(code, &code.program.sources, span, &QueryVariables::default(), RUN_OPTIONS)
        else {
            return Ok(());
        };
        let mut rewrites = REWRITES_TO_EXPLAIN;
        let ending = self.runner.finish(machine, &mut rewrites, Oracle::None)?;
        if matches!(&ending, Ending::Stalled(stall) if self.findings.explains(stall)) {
            return Ok(());
        }
        let name = notation::name(query.start.term());
        let cause = match self.reason(failure) {
            Reason::Argument(culprit) => {
                format!(
                    "it passes {}, but {name} takes {} there",
                    notation::found(&culprit),
                    notation::wanted(&culprit)
                )
            }
            Reason::Result(culprit) => {
                format!("{name} gives {} where {} is wanted", notation::found(&culprit), notation::wanted(&culprit))
            }
            Reason::Copy => "the copy is not equal to the original".into(),
            Reason::Unclear => match &ending {
                Ending::Stalled(_) => format!("{name} stalls on it"),
                Ending::Halted(end) => format!("it ends as {}", notation::side(end.term())),
                Ending::Unmoved => format!("no rule of {name} takes it"),
                Ending::Dropped => format!("no run of {name} from here can end as it says"),
            },
        };
        let written = Span::new(span.file, span.start as usize..span.start as usize + query.text.len());
        let mut warning =
            Diagnostic::warning(Code::QueryFails, written, format!("this query can never succeed: {cause}"));
        if let Some(expected) = &query.expected {
            let callees = self.definitions_called([query.start.term(), expected.term()]).to_vec();
            warning.hints.extend(self.isotypes_hint(&format!("the rules of {name} have the isotype"), &callees));
        }
        let advice = |remark: &str| format!("if that is meant, end the line with `-- {remark}`");
        match &ending {
            Ending::Stalled(stall) => warning = self.with_stall(warning, stall).hint(advice("stalls")),
            Ending::Halted(_) | Ending::Unmoved => warning.hints.push(advice("mismatch")),
            Ending::Dropped => {}
        }
        self.findings.warn(warning);
        Ok(())
    }
}
