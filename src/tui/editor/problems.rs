//! Going to errors and warnings.

use super::Editor;
use crate::ide::ProgramLine;
use crate::syntax::Severity;
use crate::tui::action::CommandResult;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::workspace::Workspace;

const NO_PROBLEMS: &str = "there are no problems";

/// The sign for a severity, so that colour is not all that tells them apart.
pub fn sign(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "✗",
        Severity::Warning => "⚠",
        Severity::Note => "•",
    }
}

impl Editor {
    /// Lists the errors, warnings and notes.
    pub fn list_problems(&self, workspace: &Workspace) -> CommandResult {
        let program = workspace.require_latest()?;
        if program.diagnostics().is_empty() {
            self.shell.say(NO_PROBLEMS);
            return Ok(());
        }
        let items = program.diagnostics().iter().enumerate().map(|(index, found)| {
            let label = format!("{} {}", sign(found.severity), program.place(found.span));
            let go = move |editor: &mut Editor, workspace: &mut Workspace| editor.show_problem(workspace, index);
            Item::new(label, &found.message, go).aside(found.code)
        });
        self.shell.open(Picker::new("Problems", "go", items));
        Ok(())
    }

    /// Goes to one of the latest check's diagnostics.
    pub fn show_problem(&mut self, workspace: &mut Workspace, index: usize) -> CommandResult {
        let program = workspace.require_latest()?;
        let span = program.diagnostics().get(index).ok_or(NO_PROBLEMS)?.span;
        self.jump_to(workspace, program.sources(), span)
    }

    /// Goes to the first problem after the cursor's line, or else to the first of all.
    pub(super) fn next_problem(&mut self, workspace: &mut Workspace) -> CommandResult {
        let program = workspace.require_latest()?;
        let here = self.document(workspace).cursor_in(program.sources());
        let next = (0..program.diagnostics().len()).min_by_key(|&index| {
            let line = ProgramLine::of(program.sources(), program.diagnostics()[index].span);
            let is_passed = Some(line) <= here;
            (is_passed, line)
        });
        self.show_problem(workspace, next.ok_or(NO_PROBLEMS)?)
    }
}
