//! Opening, saving and leaving a program, and what is remembered of it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Context;
use crate::alethe::program::library;
use crate::debug::prompt;
use crate::files;
use crate::tui::action::{Action, CommandResult};
use crate::tui::shell::Effect;
use crate::tui::storage::saved_state::SavedState;
use crate::tui::text::TextPosition;
use crate::tui::workspace::{DiskState, OpenProgram};

/// How long after a key the position is stored.
const REMEMBER_DELAY: Duration = Duration::from_millis(400);

/// How many typed lines are remembered.
const HISTORY_LIMIT: usize = 200;

impl Context {
    /// Makes some files the program, in place of all that is open. One that does not exist starts as `fresh`.
    pub fn load(&mut self, paths: &[PathBuf], fresh: &str) -> CommandResult {
        self.remember();
        self.workspace.replace_program(OpenProgram::read(paths, fresh)?);
        Ok(())
    }

    /// Loads the files that the user has named, once unsaved text is dealt with.
    pub fn load_typed(&mut self, typed: &str) -> CommandResult {
        if library::named(typed).is_some() && !files::exists(Path::new(typed)) {
            return Err(format!("write  import \"{typed}\";  in your program; `:doc {typed}` lists what it brings"));
        }
        let paths = prompt::paths(typed);
        self.workspace.once_saved(Action::new(move |context: &mut Context, _| context.load(&paths, "")));
        Ok(())
    }

    /// Saves the document that is shown; or if that has no edits, all those that have.
    pub fn save(&mut self) -> CommandResult {
        self.workspace.save(self.editor.shown())
    }

    /// Writes the text that is shown to a new file.
    pub fn save_as(&self, path: &str) -> CommandResult {
        self.workspace.save_as(self.editor.shown(), path)
    }

    /// Quits, once unsaved text is dealt with.
    pub fn quit(&mut self) {
        self.workspace.once_saved(Action::new(|context: &mut Context, _| context.shell.ask_terminal(Effect::Quit)));
    }

    /// Saves all that is unsaved, and quits unless that fails or raises a question.
    pub fn save_and_quit(&mut self) -> CommandResult {
        // An example that has not been edited counts as saved, though it is in no file yet.
        if self.document().disk_state() == DiskState::New && !self.document().is_unsaved() {
            self.save()?;
        }
        self.workspace.save_and_leave(&Action::new(|context: &mut Context, _| context.shell.ask_terminal(Effect::Quit)))
    }

    /// What has been typed at the command line, oldest first.
    pub fn history(&self) -> &[String] {
        &self.history
    }

    /// Makes a line the latest of those.
    pub fn add_to_history(&mut self, line: &str) {
        self.history.retain(|other| other != line);
        self.history.push(line.into());
        self.history.drain(..self.history.len().saturating_sub(HISTORY_LIMIT));
    }

    /// Has [`Context::remember`] called in a moment, once for a burst of keys.
    pub fn remember_soon(&mut self) {
        self.remember_timer.start(REMEMBER_DELAY);
    }

    /// Writes breakpoints, bookmarks, history and position for the next time that this program is opened.
    pub fn remember(&mut self) {
        let TextPosition { row, column } = self.workspace.first_document().buffer().position();
        let of_run = self.run.saved_state(&self.workspace);
        self.workspace.store_state(SavedState { cursor: [row, column], history: self.history.clone(), ..of_run });
    }
}
