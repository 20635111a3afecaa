//! Going to places in the source, and back.

use std::path::Path;

use super::Editor;
use crate::base::{FileId, Source, Sources, Span};
use crate::debug::SharedProgram;
use crate::files;
use crate::ide::language_service;
use crate::tui::action::CommandResult;
use crate::tui::shell::Event;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::text::TextPosition;
use crate::tui::text::lines::follow_row;
use crate::tui::workspace::{DocumentId, Workspace, key_of};

/// Where the cursor was before a jump.
pub(super) struct Jump {
    document: DocumentId,
    offset: usize,
}

impl Editor {
    /// Shows the document that holds a span, and gives the span's place in it now.
    fn show_document_of(
        &mut self,
        workspace: &mut Workspace,
        sources: &Sources,
        span: Span,
    ) -> Result<TextPosition, String> {
        let source = &sources[span.file];
        self.show(workspace.document_for(source)?);
        let (row, column) = source.position(span.start);
        let row = follow_row(source, self.document(workspace).buffer().source(), row).unwrap_or(row);
        Ok(TextPosition { row, column })
    }

    fn go_to(&mut self, workspace: &mut Workspace, position: TextPosition) {
        self.with_buffer(workspace, |buffer| buffer.move_to(buffer.offset(position)));
    }

    fn note_jump(&mut self, workspace: &Workspace) {
        self.jumps.push(Jump { document: self.shown, offset: self.document(workspace).buffer().cursor() });
    }

    /// Puts the cursor at the start of a span's line.
    pub fn show_line_of(&mut self, workspace: &mut Workspace, sources: &Sources, span: Span) -> CommandResult {
        let position = self.show_document_of(workspace, sources, span)?;
        self.go_to(workspace, TextPosition { column: 0, ..position });
        Ok(())
    }

    /// Puts the cursor at a span, in a way that can be gone back on.
    pub fn jump_to(&mut self, workspace: &mut Workspace, sources: &Sources, span: Span) -> CommandResult {
        self.note_jump(workspace);
        let position = self.show_document_of(workspace, sources, span)?;
        self.go_to(workspace, position);
        self.shell.emit(Event::Jumped);
        Ok(())
    }

    pub(super) fn jump_back(&mut self, workspace: &mut Workspace) -> CommandResult {
        let Jump { document, offset } = self.jumps.pop().ok_or("there is no jump to go back on")?;
        self.show(document);
        self.place_cursor(workspace, offset);
        Ok(())
    }

    pub(super) fn go_to_line(&mut self, workspace: &mut Workspace, number: &str) -> CommandResult {
        let line: usize = number.parse().map_err(|_| format!("`{number}` is not a line number"))?;
        let row = line.clamp(1, self.document(workspace).buffer().rows()) - 1;
        self.note_jump(workspace);
        self.go_to(workspace, TextPosition { row, column: 0 });
        Ok(())
    }

    pub(super) fn go_to_bracket(&mut self, workspace: &mut Workspace) -> CommandResult {
        let document = self.document(workspace);
        let pair = document.lexed().brackets_at(document.buffer().cursor());
        let partner = pair.ok_or("the cursor is at no bracket that has a partner")?.partner;
        self.place_cursor(workspace, partner.start);
        Ok(())
    }

    /// Goes to the file that the cursor's line imports, or to the definition of the name at the cursor.
    pub(super) fn go_to_definition(&mut self, workspace: &mut Workspace) -> CommandResult {
        let program = workspace.require_latest()?;
        let span = language_service(&program).definition(self.document(workspace).cursor_for(program.sources()))?;
        self.jump_to(workspace, program.sources(), span)?;
        self.shell.say(self.shell.with_keys("{jump-back} goes back"));
        Ok(())
    }

    /// Shows a file that the user has named, without making it part of the program.
    pub(super) fn open_file(&mut self, workspace: &mut Workspace, path: &str) -> CommandResult {
        let path = Path::new(path.trim_matches('"'));
        self.show(workspace.document_for(&Source::new(path.to_string_lossy(), Some(files::identity(path)), ""))?);
        Ok(())
    }

    /// Lists the open documents, then the program's other files.
    pub(super) fn list_files(&self, workspace: &Workspace) {
        let mut items: Vec<Item> = workspace.ids().map(|id| open_item(workspace, id)).collect();
        if let Some(program) = workspace.latest() {
            let closed = program.sources().iter().filter(|(_, source)| workspace.find(&key_of(source)).is_none());
            items.extend(closed.map(|(file, _)| closed_item(program.clone(), file)));
        }
        let shown = workspace.ids().position(|id| id == self.shown).unwrap_or(0);
        self.shell.open(Picker::new("Files", "show", items).at(shown));
    }
}

fn open_item(workspace: &Workspace, id: DocumentId) -> Item {
    let document = workspace.document(id);
    let state = if document.is_unsaved() { "unsaved" } else { document.read_only().map_or("", |_| "read-only") };
    Item::new(document.name(), state, move |editor: &mut Editor, _| editor.show(id))
}

fn closed_item(program: SharedProgram, file: FileId) -> Item {
    let source = &program.sources()[file];
    let state = if source.path.is_some() { "imported" } else { "built in" };
    Item::new(source.name.clone(), state, move |editor: &mut Editor, workspace| {
        editor.jump_to(workspace, program.sources(), Span::new(file, 0..0))
    })
}
