//! Where the source and the run meet: the pane follows the run, and commands act on the cursor's line.

use ratatui::layout::Rect;

use super::Context;
use crate::alethe::program::Program;
use crate::base::{Direction, Sources, Span};
use crate::debug::SharedProgram;
use crate::ide::{ProgramLine, witness_at};
use crate::tui::action::CommandResult;
use crate::tui::editor::{RewriteCount, RunMarks, SourcePane};
use crate::tui::widgets::Canvas;
use crate::tui::workspace::{Document, DocumentId};

/// What a panel marks in the source, in place of where the open query is.
pub struct SourceMarks<'a> {
    /// The program whose text the spans are in.
    pub program: &'a Program,
    pub in_play: Option<Span>,
    /// What it leads to.
    pub up_next: Option<Span>,
}

impl Context {
    /// The document in the source pane.
    pub fn document(&self) -> &Document {
        self.editor.document(&self.workspace)
    }

    /// Sends keys to the text. The library cannot be edited, so from there it goes to the user's nearest line.
    pub fn start_editing(&mut self) -> CommandResult {
        if !self.document().has_file() {
            self.leave_library()?;
        }
        self.editor.enter(&self.workspace)
    }

    fn leave_library(&mut self) -> CommandResult {
        if let Some(session) = self.run.session()
            && let Some(span) = session.nearest_own_place().or(self.run.saved_span())
        {
            return self.editor.jump_to(&mut self.workspace, session.program().sources(), span);
        }
        self.editor.show(DocumentId::default());
        Ok(())
    }

    /// Sends keys to the panel again.
    pub fn stop_editing(&mut self) {
        self.editor.leave(&mut self.workspace);
    }

    /// Lists the errors, warnings and notes.
    pub fn list_problems(&self) -> CommandResult {
        self.editor.list_problems(&self.workspace)
    }

    /// Puts the cursor at the start of a span's line.
    pub fn show_line_of(&mut self, sources: &Sources, span: Span) -> CommandResult {
        self.editor.show_line_of(&mut self.workspace, sources, span)
    }

    /// Puts the cursor at a span, in a way that can be gone back on.
    pub fn jump_to(&mut self, sources: &Sources, span: Span) -> CommandResult {
        self.editor.jump_to(&mut self.workspace, sources, span)
    }

    /// Shows the source that is in play, unless the user is typing.
    pub(super) fn show_source_in_play(&mut self) -> CommandResult {
        if self.editor.is_editing() {
            return Ok(());
        }
        self.run.look();
        let Some(session) = self.run.session() else { return Ok(()) };
        let Some(span) = self.run.in_play() else { return Ok(()) };
        // Before its first step a query has not left the user's own file.
        if session.machine().steps() == 0 && !session.program().roots().contains(&span.file) {
            self.editor.show(DocumentId::default());
            return Ok(());
        }
        self.editor.show_line_of(&mut self.workspace, session.program().sources(), span)
    }

    /// Puts the cursor on the open query, if that is a saved one.
    pub(super) fn show_saved_query(&mut self) -> CommandResult {
        let Some((session, span)) = self.run.session().zip(self.run.saved_span()) else { return Ok(()) };
        self.editor.show_line_of(&mut self.workspace, session.program().sources(), span)
    }

    /// Opens the saved query on the cursor's line; or lists the queries if none is open; or else edits.
    pub fn choose_at_cursor(&mut self) -> CommandResult {
        if let Some(program) = self.workspace.last_good()
            && let Some(span) = self.saved_query_at_cursor(program)
        {
            return self.run.open_saved(&self.workspace, program, span);
        }
        if self.run.session().is_none() { self.run.list_queries(&self.workspace) } else { self.start_editing() }
    }

    fn saved_query_at_cursor(&self, program: &SharedProgram) -> Option<Span> {
        let line = self.document().cursor_in(program.sources())?;
        program.saved_queries().iter().copied().find(|&span| ProgramLine::of(program.sources(), span) == line)
    }

    /// Adds the open query to the end of the first file.
    pub fn save_query(&mut self) -> CommandResult {
        let text = self.run.require_session()?.machine().query_text().to_owned();
        if self.run.is_exploring() && !self.run.can_open(&self.workspace, &text) {
            return Err("this term does not read back as it prints, so its query cannot be saved".into());
        }
        let line = format!("{} {text}\n", self.workspace.language().saved_query_sign());
        self.editor.show(DocumentId::default());
        self.editor.edit(&mut self.workspace, |buffer| {
            let end = buffer.text().len();
            let separator = if buffer.line(buffer.rows() - 1).is_empty() { "" } else { "\n" };
            buffer.replace(end..end, &format!("{separator}{line}"))
        })
    }

    /// Runs until the rule or sub-rule on the cursor's line is used.
    pub fn run_to_cursor(&mut self, direction: Direction) -> CommandResult {
        self.run.run_to_cursor(self.editor.document(&self.workspace), direction)
    }

    /// Lists each time that the rule under the cursor is matched.
    pub fn list_uses(&mut self) -> CommandResult {
        self.run.list_uses(self.editor.document(&self.workspace))
    }

    /// Sets a breakpoint on a pattern; or with none, sets or removes the one on the cursor's line.
    pub fn toggle_breakpoint(&mut self, pattern: &str) -> CommandResult {
        if pattern.is_empty() {
            self.toggle_breakpoint_on(self.document().buffer().position().row)
        } else {
            self.run.break_at(&self.workspace, pattern)
        }
    }

    pub(super) fn toggle_breakpoint_on(&mut self, row: usize) -> CommandResult {
        self.run.toggle_breakpoint(&self.workspace, self.editor.document(&self.workspace), row)
    }

    /// Fits the source pane to an area, and scrolls it.
    pub fn layout_source(&mut self, area: Rect) {
        if let Some(viewport) = self.source_pane().viewport(area) {
            self.editor.set_viewport(viewport);
        }
    }

    pub fn draw_source(&self, canvas: &mut Canvas, area: Rect, has_keys: bool) {
        self.source_pane().draw(canvas, area, has_keys);
    }

    /// Draws the source pane with a panel's own marks.
    pub fn draw_marked_source(&self, canvas: &mut Canvas, area: Rect, marks: &SourceMarks) {
        let follower = self.document().follower(&marks.program.sources);
        let range = |span: Option<Span>| follower.as_ref()?.range(span?);
        let mut pane = self.source_pane();
        pane.run.in_play = range(marks.in_play);
        pane.run.up_next = range(marks.up_next);
        pane.draw(canvas, area, self.editor.is_editing());
    }

    fn source_pane(&self) -> SourcePane<'_> {
        SourcePane { editor: &self.editor, workspace: &self.workspace, painter: self.painter(), run: self.run_marks() }
    }

    fn run_marks(&self) -> RunMarks {
        let document = self.document();
        let mut marks = RunMarks { breakpoints: self.run.breakpoint_rows(document), ..RunMarks::default() };
        let Some(session) = self.run.session() else { return marks };
        marks.has_query = true;
        let Some(follower) = document.follower(session.program().sources()) else { return marks };
        marks.in_play = self.run.in_play().and_then(|span| follower.range(span));
        marks.up_next = session.up_next().and_then(|span| follower.range(span));
        for count in session.profile.iter().flatten() {
            if let Some(head) = count.span.and_then(|span| follower.range(span)) {
                marks
                    .counts
                    .push(RewriteCount { row: document.buffer().row(head.start), rewrites: count.rewrites.total() });
            }
        }
        marks
    }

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
