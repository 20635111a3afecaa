//! The source pane: which document it shows, the keys that move in it and edit it, and its drawing.

mod clipboard;
mod commands;
mod completion;
mod fixes;
mod isotypes;
mod jumps;
mod manual;
mod marks;
mod pane;
mod problems;
mod renaming;
mod rows;
mod search;

use std::collections::HashMap;

pub use commands::{HINTS, commands};
pub use marks::{RewriteCount, RunMarks};
pub use pane::SourcePane;
pub use problems::sign;

use super::action::{CommandResult, Owner};
use super::shell::{Event, Job, Shell};
use super::text::{Buffer, Edited, Motion, Selecting, TextPosition};
use super::workspace::{Document, DocumentId, Workspace};
use crate::base::Direction;
use jumps::Jump;
use pane::{PageSize, Scrolling};
use rows::RowPlace;

/// The state of the source pane.
pub struct Editor {
    shell: Shell,
    shown: DocumentId,
    /// Whether keys go to the text.
    is_editing: bool,
    /// Whether inferred isotypes are left out of the pane.
    hides_isotypes: bool,
    jumps: Vec<Jump>,
    /// What was last copied.
    clipboard: String,
    /// What was last searched for.
    search: String,
    page: PageSize,
    /// The first row in view, of each document that has been shown.
    tops: HashMap<DocumentId, RowPlace>,
    /// How the pane should scroll when it is next laid out.
    scrolling: Scrolling,
    manual_job: Job,
}

impl Owner for Editor {
    type Lent = Workspace;
}

impl Editor {
    /// An editor on the program's first file.
    pub fn new(shell: Shell) -> Editor {
        Editor {
            shell,
            shown: DocumentId::default(),
            is_editing: false,
            hides_isotypes: false,
            jumps: Vec::new(),
            clipboard: String::new(),
            search: String::new(),
            page: PageSize { width: 80, height: 20 },
            tops: HashMap::new(),
            scrolling: Scrolling::ToCursor,
            manual_job: Job::default(),
        }
    }

    /// Takes in what has happened.
    pub fn update(&mut self, event: &Event, workspace: &mut Workspace) {
        match event {
            Event::Loaded => {
                let clipboard = std::mem::take(&mut self.clipboard);
                let Editor { page, hides_isotypes, .. } = *self;
                *self = Editor { clipboard, page, hides_isotypes, ..Editor::new(self.shell.clone()) };
                let [row, column] = workspace.saved_state().cursor;
                let offset = self.document(workspace).buffer().offset(TextPosition { row, column });
                self.place_cursor(workspace, offset);
            }
            Event::Recovered(key) => self.show(workspace.find(key).unwrap_or(self.shown)),
            _ => {}
        }
    }

    pub fn shown(&self) -> DocumentId {
        self.shown
    }

    pub fn document<'a>(&self, workspace: &'a Workspace) -> &'a Document {
        workspace.document(self.shown)
    }

    /// Shows a document, at its cursor.
    pub fn show(&mut self, id: DocumentId) {
        self.shown = id;
        self.reveal_cursor();
    }

    /// Scrolls to the cursor, should it be out of view.
    pub fn reveal_cursor(&mut self) {
        self.scrolling = Scrolling::ToCursor;
    }

    /// How many rows of text the pane holds.
    pub fn page_height(&self) -> usize {
        self.page.height
    }

    pub fn is_editing(&self) -> bool {
        self.is_editing
    }

    /// Sends keys to the text.
    pub fn enter(&mut self, workspace: &Workspace) -> CommandResult {
        if !workspace.has_files() && !self.document(workspace).has_file() {
            return Err("no file is open; `:load FILE` opens or starts one, and `:examples` lists the examples".into());
        }
        self.is_editing = true;
        self.reveal_cursor();
        self.shell.emit(Event::EditorEntered);
        self.shell.emit(Event::EditBegan);
        Ok(())
    }

    /// Sends keys to the panel again, and clears the search and the selection.
    pub fn leave(&mut self, workspace: &mut Workspace) {
        self.release_keys();
        self.search.clear();
        self.place_cursor(workspace, self.document(workspace).buffer().cursor());
    }

    /// Sends keys to the panel again, and leaves the text as it looks.
    pub fn release_keys(&mut self) {
        self.is_editing = false;
    }

    /// Lends the buffer that is shown, and keeps its cursor in view.
    fn with_buffer<T>(&mut self, workspace: &mut Workspace, work: impl FnOnce(&mut Buffer) -> T) -> T {
        self.reveal_cursor();
        workspace.with_buffer(self.shown, work)
    }

    fn place_cursor(&mut self, workspace: &mut Workspace, offset: usize) {
        self.with_buffer(workspace, |buffer| buffer.move_to(offset));
    }

    pub fn go(&mut self, workspace: &mut Workspace, motion: Motion, selecting: Selecting) {
        let width = self.page.width;
        self.with_buffer(workspace, |buffer| buffer.go(motion, selecting, width));
    }

    fn turn_page(&mut self, workspace: &mut Workspace, direction: Direction) {
        let rows = self.page.height as isize;
        self.go(workspace, Motion::Rows(direction.pick(rows, -rows)), Selecting::No);
    }

    fn select_all(&mut self, workspace: &mut Workspace) {
        self.with_buffer(workspace, |buffer| buffer.select(0..buffer.text().len()));
    }

    /// Edits the document that is shown, if it can be edited.
    pub fn edit(&mut self, workspace: &mut Workspace, change: impl FnOnce(&mut Buffer) -> Edited) -> CommandResult {
        workspace.edit(self.shown, change)?;
        self.reveal_cursor();
        Ok(())
    }

    fn toggle_comment(&mut self, workspace: &mut Workspace) -> CommandResult {
        let sign = self.document(workspace).language().comment_sign();
        self.edit(workspace, |buffer| buffer.toggle_comment(sign))
    }

    fn new_line(&mut self, workspace: &mut Workspace) -> CommandResult {
        let document = self.document(workspace);
        let opens_body = document.lexed().opens_body(document.buffer().target().start);
        self.edit(workspace, |buffer| buffer.new_line(opens_body))
    }

    /// This works even where a reload has made the document read-only.
    fn undo(&mut self, workspace: &mut Workspace) -> CommandResult {
        if self.with_buffer(workspace, Buffer::undo) { Ok(()) } else { Err("there is nothing to undo".into()) }
    }

    fn redo(&mut self, workspace: &mut Workspace) -> CommandResult {
        if self.with_buffer(workspace, Buffer::redo) { Ok(()) } else { Err("there is nothing to redo".into()) }
    }
}
