//! Opening the queries that show what isotypes have found.

use super::Context;
use crate::ide::witness_at;
use crate::tui::action::CommandResult;

impl Context {
    /// Opens the witness of the cursor's line, or of the relation there, or else the program's first.
    pub fn open_witness_at_cursor(&mut self) -> CommandResult {
        let typed = self.workspace.require_typed()?;
        let line = self.document().cursor_in(&typed.program.sources);
        let here = line.and_then(|line| witness_at(&typed.program, &typed.isotypes, line));
        let first = || typed.isotypes.diagnostics.iter().find_map(|found| found.witness.as_deref());
        match here.or_else(first) {
            Some(witness) => self.open_witness(witness),
            None => Err("no input has been found that goes wrong here".into()),
        }
    }

    /// Opens a query in the stepper, at the end of its run.
    pub fn open_witness(&mut self, query: &str) -> CommandResult {
        self.stop_editing();
        self.run.open_typed(&self.workspace, query)?;
        self.run.go_to("end")
    }
}
