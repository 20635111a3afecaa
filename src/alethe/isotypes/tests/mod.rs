//! Isotypes as users meet them: what is inferred, what is warned of, and what never is.

mod budgets;
mod corpus;
mod declarations;
mod soundness;
mod warnings;

use super::{Isotypes, Purpose};
use crate::alethe::driver::Checked;
use crate::alethe::inspect::outcome;
use crate::base::render::render;
use crate::base::{Diagnostic, Severity, Status};
use crate::tests::{checked, start};

/// A program that loads, with its isotypes.
struct Typed {
    checked: Checked,
    isotypes: Isotypes,
}

impl Typed {
    #[track_caller]
    fn of(text: &str) -> Typed {
        let mut checked = checked(text);
        assert!(checked.code.is_some(), "{text}\n{:#?}", checked.diagnostics);
        let isotypes = checked.add_isotypes(Purpose::Workbench);
        Typed { checked, isotypes }
    }

    /// The warnings of every check, these and the earlier ones.
    fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.checked.diagnostics.iter().filter(|found| found.severity == Severity::Warning)
    }

    /// Each warning as `line: code`.
    fn summary(&self) -> Vec<String> {
        let sources = &self.checked.program.sources;
        self.warnings().map(|found| format!("{}: {}", sources.line(found.span), found.code.name())).collect()
    }

    fn rendered(&self) -> String {
        self.warnings().map(|found| render(found, &self.checked.program.sources, false) + "\n\n").collect()
    }

    fn texts(&self) -> Vec<&str> {
        self.isotypes.relations.iter().filter_map(|relation| relation.isotype()).collect()
    }

    fn status(&self, query: &str) -> Status {
        let mut machine = start(self.checked.code.as_ref().unwrap(), query);
        outcome::run(&mut machine, 5000).status(&machine)
    }

    /// Runs each witness as a query, and gives how many there are.
    #[track_caller]
    fn run_witnesses(&self) -> usize {
        let found = self.isotypes.diagnostics.iter().chain(self.isotypes.notes());
        let witnessed: Vec<&Diagnostic> = found.filter(|found| found.witness.is_some()).collect();
        for found in &witnessed {
            let status = self.status(found.witness.as_ref().unwrap());
            let halts = found.code.name() == "type-mismatch" && !found.message.starts_with("no input");
            let is_as_claimed = if halts { status != Status::Stalled } else { status != Status::Halted };
            assert!(is_as_claimed && status != Status::Limit, "{status:?}: {found:#?}");
        }
        witnessed.len()
    }
}

/// Checks the lines and codes of a program's warnings, and that their witnesses hold.
#[track_caller]
fn assert_warns(text: &str, expected: &[&str]) {
    let typed = Typed::of(text);
    assert_eq!(typed.summary(), expected, "\n{}", typed.rendered());
    typed.run_witnesses();
}
