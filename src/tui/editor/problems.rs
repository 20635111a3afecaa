//! Going to errors and warnings.

use super::Editor;
use crate::base::Severity;
use crate::ide::ProgramLine;
use crate::tui::action::CommandResult;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::workspace::{PlacedDiagnostic, Workspace};

const NO_PROBLEMS: &str = "there are no problems";

/// The sign for a severity, so that colour is not all that tells them apart.
pub fn sign(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "✗",
        Severity::Warning => "⚠",
        Severity::Note => "•",
    }
}

/// What to say when there is no problem to show.
fn absence(workspace: &Workspace) -> &'static str {
    if workspace.is_diagnosed() { NO_PROBLEMS } else { "the program is still being checked" }
}

impl Editor {
    /// Lists the errors, warnings and notes.
    pub fn list_problems(&self, workspace: &Workspace) -> CommandResult {
        workspace.require_latest()?;
        let mut problems: Vec<PlacedDiagnostic> = workspace.problems().collect();
        if problems.is_empty() {
            self.shell.say(absence(workspace));
            return Ok(());
        }
        problems.sort_by_key(|problem| (problem.diagnostic.severity, problem.diagnostic.span));
        let items = problems.into_iter().map(|PlacedDiagnostic { program, diagnostic }| {
            let label = format!("{} {}", sign(diagnostic.severity), program.place(diagnostic.span));
            let program = program.clone();
            let span = diagnostic.span;
            let go = move |editor: &mut Editor, workspace: &mut Workspace| {
                editor.jump_to(workspace, program.sources(), span)
            };
            Item::new(label, &diagnostic.message, go).aside(diagnostic.code.name())
        });
        self.shell.open(Picker::new("Problems", "go", items));
        Ok(())
    }

    /// Goes to one of the latest check's diagnostics.
    pub fn show_problem(&mut self, workspace: &mut Workspace, index: usize) -> CommandResult {
        let program = workspace.require_latest()?;
        let span = program.diagnostics().get(index).ok_or(absence(workspace))?.span;
        self.jump_to(workspace, program.sources(), span)
    }

    /// Goes to the first problem after the cursor's line, or else to the first of all.
    pub(super) fn next_problem(&mut self, workspace: &mut Workspace) -> CommandResult {
        let latest = workspace.require_latest()?;
        let here = self.document(workspace).cursor_in(latest.sources());
        let next = workspace.problems().min_by_key(|problem| {
            let line = ProgramLine::of(problem.program.sources(), problem.diagnostic.span);
            let is_passed = Some(line) <= here;
            (is_passed, line)
        });
        let PlacedDiagnostic { program, diagnostic } = next.ok_or(absence(workspace))?;
        let program = program.clone();
        let span = diagnostic.span;
        self.jump_to(workspace, program.sources(), span)
    }
}
