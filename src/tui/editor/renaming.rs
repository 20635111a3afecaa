//! Finding every use of a name, and renaming it.

use crossterm::event::KeyCode;

use super::Editor;
use crate::base::wording::{backticked, counted};
use crate::base::{Fix, Span};
use crate::debug::SharedProgram;
use crate::ide::{NameOccurrence, ProgramLine, language_service};
use crate::tui::action::CommandResult;
use crate::tui::shell::overlay::{Item, Picker, Prompt};
use crate::tui::workspace::Workspace;

impl Editor {
    /// Lists every place where the name at the cursor means the same.
    pub(super) fn list_references(&self, workspace: &Workspace) -> CommandResult {
        let program = workspace.require_latest()?;
        let cursor = self.document(workspace).cursor_for(program.sources());
        let mut occurrences = language_service(&program).occurrences(cursor);
        // The user's own come before the library's.
        occurrences.sort_by_key(|occurrence| program.is_built_in(occurrence.span));
        let name = program.sources().text(occurrences.first().ok_or("the cursor is on no name")?.span);
        let title = format!("{} to {}", counted(occurrences.len(), "reference"), backticked(name));
        let is_here = |found: &NameOccurrence| Some(ProgramLine::of(program.sources(), found.span)) == cursor.line;
        let here = occurrences.iter().position(is_here).unwrap_or(0);
        let items = occurrences.iter().map(|occurrence| reference(&program, occurrence));
        self.shell.open(Picker::new(title, "go", items).at(here));
        Ok(())
    }

    /// Renames the name at the cursor; or with no new name, asks for one.
    pub(super) fn rename(&mut self, workspace: &mut Workspace, new_name: &str) -> CommandResult {
        let program = workspace.require_latest()?;
        let cursor = self.document(workspace).cursor_for(program.sources());
        if workspace.is_loading() {
            return Err(super::fixes::STILL_CHECKING.into());
        }
        let span = language_service(&program).renameable(cursor)?;
        if new_name.is_empty() {
            let prompt = Prompt::new("rename to: ", "the new name", program.sources().text(span));
            self.shell.open(prompt.on_key(
                KeyCode::Enter,
                |editor: &mut Editor, workspace, typed| match typed.trim() {
                    "" => Ok(()),
                    name => editor.rename(workspace, name),
                },
            ));
            return Ok(());
        }
        let fix = language_service(&program).rename(cursor, new_name, &workspace.disk_as_edited())?;
        self.apply(workspace, &program, &fix, span)?;
        self.shell.say(format!("renamed to {} {}", backticked(new_name), self.extent_of(&fix)));
        Ok(())
    }

    /// How much a rename has changed, and how to take it back.
    fn extent_of(&self, fix: &Fix) -> String {
        let places = counted(fix.edits.len(), "place");
        match fix.edits.chunk_by(|first, second| first.span.file == second.span.file).count() {
            1 => format!("in {places}; {}", self.way_to_undo()),
            files => {
                format!("in {places} of {files} files; {}", self.shell.with_keys("{files} lists them, to save each"))
            }
        }
    }
}

fn reference(program: &SharedProgram, &NameOccurrence { span, is_declaration, .. }: &NameOccurrence) -> Item {
    let source = &program.sources()[span.file];
    let line = program.sources().one_line(Span::new(span.file, source.row_range(source.row(span.start))));
    let owner = program.clone();
    Item::new(program.place(span), line, move |editor: &mut Editor, workspace| {
        editor.jump_to(workspace, owner.sources(), span)
    })
    .aside(if is_declaration { "definition" } else { "" })
}
