//! Going to places in the source.

use std::sync::Arc;

use crate::ide;
use crate::program::Program;
use crate::syntax::{FileId, Severity, Span};
use crate::tui::editor::Document;
use crate::tui::editor::difference::Difference;
use crate::tui::editor::document::key_of;
use crate::tui::editor::lines::follow_row;
use crate::tui::overlay::picker::{Item, Picker};
use crate::tui::panes::{Focus, Panel};
use crate::tui::workbench::{Outcome, Workbench};

/// A document's file in a program, and how the text has changed since that was loaded.
pub fn link(program: &Program, document: &Document) -> Option<(FileId, Difference)> {
    let (file, source) = program.sources.iter().find(|(_, source)| key_of(source) == document.key())?;
    Some((file, Difference::between(&source.text, document.buffer.text())))
}

/// The sign for a severity, so that colour is not all that tells them apart.
pub fn sign(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "✗",
        Severity::Warning => "⚠",
        Severity::Note => "•",
    }
}

impl Workbench {
    /// Where a row of the document that is shown was when a program was loaded.
    pub fn row_in(&self, program: &Program, row: usize) -> Option<(FileId, usize)> {
        let (file, _) = link(program, self.document())?;
        Some((file, follow_row(self.document().buffer.source(), &program.sources[file], row)?))
    }

    /// Where the cursor's line was when a program was loaded.
    pub fn cursor_in(&self, program: &Program) -> Option<(FileId, usize)> {
        self.row_in(program, self.document().buffer.position().0)
    }

    /// The saved query on the cursor's line.
    pub fn saved_query_at_cursor(&self) -> Option<(Arc<Program>, Span)> {
        let program = self.code()?.program.clone();
        let (file, row) = self.cursor_in(&program)?;
        let span = *program
            .saved_queries
            .iter()
            .find(|span| span.file == file && program.sources[file].row(span.start) == row)?;
        Some((program, span))
    }

    /// Shows the document that holds a span, and gives the span's offset in it now.
    fn show_document_of(&mut self, program: &Program, span: Span) -> Result<usize, String> {
        let source = &program.sources[span.file];
        self.shown = self.document_for(source)?;
        let (buffer, (row, column)) = (&self.document().buffer, source.position(span.start));
        Ok(buffer.offset((follow_row(source, buffer.source(), row).unwrap_or(row), column)))
    }

    /// Puts the cursor at the start of a span's line.
    pub fn show_line_of(&mut self, program: &Program, span: Span) -> Outcome {
        let offset = self.show_document_of(program, span)?;
        let buffer = &self.document().buffer;
        self.place_cursor(buffer.offset((buffer.row(offset), 0)), false)
    }

    /// Puts the cursor at a span, in a way that can be gone back on.
    pub fn jump_to(&mut self, program: &Program, span: Span) -> Outcome {
        self.jumps.push((self.document().key().into_owned(), self.document().buffer.cursor()));
        let offset = self.show_document_of(program, span)?;
        if !self.editing {
            (self.panel, self.focus) = (Panel::Debug, Focus::Source);
        }
        self.place_cursor(offset, false)
    }

    /// Goes back to before the last jump.
    pub fn jump_back(&mut self) -> Outcome {
        let (key, offset) = self.jumps.pop().ok_or("there is no jump to go back on")?;
        self.shown = self.documents.iter().position(|document| document.key() == key).unwrap_or(self.shown);
        self.place_cursor(offset, false)
    }

    /// Goes to a typed line number.
    pub fn go_to_line(&mut self, number: &str) -> Outcome {
        let buffer = &self.document().buffer;
        let line =
            number.parse::<usize>().map_err(|_| format!("`{number}` is not a line number"))?.clamp(1, buffer.rows());
        let offset = buffer.offset((line - 1, 0));
        self.jumps.push((self.document().key().into_owned(), self.document().buffer.cursor()));
        self.place_cursor(offset, false)
    }

    /// Goes to the file that the cursor's line imports, or to the definition of the atom at the cursor.
    pub fn go_to_definition(&mut self) -> Outcome {
        let program = self.checked.as_ref().ok_or("the program is still being checked")?.program.clone();
        let buffer = &self.document().buffer;
        let line = self.cursor_in(&program).map(|(file, row)| ide::ProgramLine { file, row });
        let span = ide::definition(&program, buffer.lexed(), buffer.cursor(), line)?;
        self.jump_to(&program, span)?;
        self.say(self.keymap.fill("{jump-back} goes back"));
        Ok(())
    }

    /// Lists the errors, warnings and notes.
    pub fn list_problems(&mut self) -> Outcome {
        let checked = self.checked.clone().ok_or("the program is still being checked")?;
        if checked.diagnostics.is_empty() {
            self.say("there are no problems");
            return Ok(());
        }
        let items = checked.diagnostics.iter().enumerate().map(|(index, found)| {
            let label = format!("{} {}", sign(found.severity), checked.program.place(found.span));
            Item::new(label, &found.message, move |workbench| workbench.show_problem(index)).aside(found.code)
        });
        self.open(Picker::new("Problems", "go", items.collect()))
    }

    /// Goes to one of the latest check's diagnostics.
    pub fn show_problem(&mut self, index: usize) -> Outcome {
        let checked = self.checked.clone().ok_or("the program is still being checked")?;
        self.jump_to(&checked.program, checked.diagnostics.get(index).ok_or("there are no problems")?.span)
    }

    /// Goes to the first problem after the cursor's line, or else to the first of all.
    pub fn next_problem(&mut self) -> Outcome {
        let checked = self.checked.clone().ok_or("the program is still being checked")?;
        let here = self.cursor_in(&checked.program);
        let places = checked
            .diagnostics
            .iter()
            .map(|found| Some((found.span.file, checked.program.sources.line(found.span) - 1)));
        self.show_problem(
            places.zip(0..).min_by_key(|&(place, _)| (place <= here, place)).map_or(0, |(_, index)| index),
        )
    }

    /// Lists the open documents, then the program's other files.
    pub fn list_files(&mut self) -> Outcome {
        let mut items = Vec::new();
        for (index, document) in self.documents.iter().enumerate() {
            let state =
                if document.is_unsaved() { "unsaved" } else { document.read_only().map_or("", |_| "read-only") };
            items.push(Item::new(&document.name, state, move |workbench| {
                workbench.shown = index;
                workbench.place_cursor(workbench.document().buffer.cursor(), false)
            }));
        }
        if let Some(checked) = &self.checked {
            let closed = checked
                .program
                .sources
                .iter()
                .filter(|(_, source)| self.documents.iter().all(|document| document.key() != key_of(source)));
            items.extend(closed.map(|(file, source)| {
                let program = checked.program.clone();
                let state = if source.path.is_some() { "imported" } else { "built in" };
                Item::new(&source.name, state, move |workbench| workbench.jump_to(&program, Span::new(file, 0..0)))
            }));
        }
        self.open(Picker::new("Files", "show", items).at(self.shown))
    }
}
