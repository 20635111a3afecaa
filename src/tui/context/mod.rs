//! What a panel may use: the workspace, the editor, the run and the shell, and whatever takes two of them at once.

mod programs;
mod source;

use std::time::Instant;

use super::action::{Action, CommandResult, Owner};
use super::editor::Editor;
use super::run::OpenQuery;
use super::shell::{Event, Shell, Timer};
use super::storage::theme::Theme;
use super::widgets::{Notation, TermPainter};
use super::workspace::Workspace;
pub use source::SourceMarks;

/// The parts that every panel shares. Each keeps its own fields to itself.
pub struct Context {
    /// The files, and the latest check.
    pub workspace: Workspace,
    /// The source pane.
    pub editor: Editor,
    pub run: OpenQuery,
    /// The way to the user and the loop.
    pub shell: Shell,
    /// How terms are written.
    pub notation: Notation,
    theme: Theme,
    /// What has been typed at the command line, oldest first.
    history: Vec<String>,
    remember_timer: Timer,
}

impl Owner for Context {
    type Lent = ();
}

impl Context {
    /// The parts around a workspace.
    pub fn new(shell: Shell, workspace: Workspace, theme: Theme) -> Context {
        Context {
            editor: Editor::new(shell.clone()),
            run: OpenQuery::new(shell.clone(), &workspace),
            workspace,
            shell,
            notation: Notation::default(),
            theme,
            history: Vec::new(),
            remember_timer: Timer::default(),
        }
    }

    /// Has an action done by itself, or by the part whose it is.
    pub fn perform(&mut self, action: &Action) -> CommandResult {
        if action.is_for(&self.workspace) {
            action.perform(&mut self.workspace, &mut ())
        } else if action.is_for(&self.editor) {
            action.perform(&mut self.editor, &mut self.workspace)
        } else if action.is_for(&self.run) {
            action.perform(&mut self.run, &mut self.workspace)
        } else {
            action.perform(self, &mut ())
        }
    }

    /// Tells each part what has happened, and does what follows from it for another.
    pub fn update(&mut self, event: &Event) -> CommandResult {
        self.editor.update(event, &mut self.workspace);
        self.run.update(event, &self.workspace);
        match event {
            Event::Loaded => self.history = self.workspace.saved_state().history,
            Event::Arrived => {
                self.remember_soon();
                self.show_source_in_play()?;
            }
            Event::QueryChosen => self.show_saved_query()?,
            Event::SourceChosen => self.choose_at_cursor()?,
            Event::GutterClicked(row) => self.toggle_breakpoint_on(*row)?,
            _ => {}
        }
        Ok(())
    }

    /// When a part next has something to do.
    pub fn next_wake(&self) -> Option<Instant> {
        [self.workspace.next_wake(), self.run.next_wake(), self.remember_timer.due()].into_iter().flatten().min()
    }

    /// Does what is due.
    pub fn tick(&mut self, now: Instant) {
        self.workspace.tick(now);
        if self.remember_timer.rings(now) {
            self.remember();
        }
        self.run.tick(now);
    }

    pub fn theme(&self) -> &Theme {
        &self.theme
    }

    pub fn set_theme(&mut self, theme: Theme) {
        self.workspace.set_palette_size(theme.variable_count());
        self.theme = theme;
    }

    /// What writes terms in their colours.
    pub fn painter(&self) -> TermPainter<'_> {
        TermPainter { theme: &self.theme, colours: self.workspace.variable_colours(), notation: self.notation }
    }

    /// Stops moving; or if nothing moves, clears what is selected. Either way, leaves the editor.
    pub fn dismiss(&mut self) {
        if !self.run.stop_moving() {
            self.shell.emit(Event::Dismissed);
        }
        self.stop_editing();
    }

    /// Stops all but the check, and says whether anything was running.
    pub fn interrupt(&mut self) -> bool {
        let stopped = [self.workspace.stop_saved_queries(), self.workspace.stop_isotypes(), self.run.interrupt()];
        stopped.contains(&true)
    }
}
