//! The Ambiguity panel: the triangles of a rejected program, or the overlaps around one rule of a sound one.

mod commands;
mod list;
mod neighbours;
#[cfg(test)]
mod tests;
mod triangle;

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{Info, Panel, SourcePlace};
use crate::alethe::analysis::Corner;
use crate::alethe::driver::Checked;
use crate::alethe::program::PRELUDE;
use crate::ide::ProgramLine;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::Event;
use crate::tui::shell::command::{Hint, Scope};
use crate::tui::widgets::{Canvas, Styled, TermPainter, split_left};
use crate::tui::workspace::DocumentId;

const SCOPE: Scope = Scope::Panel("Ambiguity");

const INFO: Info = Info {
    name: "Ambiguity",
    introduction: "Ambiguity joins patterns that one term could match. A term may match two rule sides, one to come by \
                   and one to leave by, or one side and halting patterns. Any more make a triangle.",
    commands: commands::commands,
    scopes: &[SCOPE],
    source: SourcePlace::Beside,
    shows_query: false,
};

#[derive(Default)]
pub struct AmbiguityPanel {
    /// The check that the rest is about.
    checked: Option<Arc<Checked>>,
    /// The patterns that it lists when there are no triangles, in source order.
    patterns: Vec<Corner>,
    /// The selected triangle, or pattern.
    selected: usize,
    /// The selected corner of a triangle.
    corner: usize,
    /// The pattern that others are compared with.
    pinned: Option<Corner>,
    /// Where the cursor was when the selection last followed it.
    followed: Option<CursorLine>,
}

#[derive(Clone, Copy, PartialEq)]
struct CursorLine {
    document: DocumentId,
    row: usize,
}

/// All that the panel's panes draw from.
#[derive(Clone, Copy)]
struct OverlapView<'a> {
    panel: &'a AmbiguityPanel,
    context: &'a Context,
    checked: &'a Checked,
    painter: TermPainter<'a>,
}

impl CursorLine {
    fn of(context: &Context) -> CursorLine {
        CursorLine { document: context.editor.shown(), row: context.document().buffer().position().row }
    }
}

impl OverlapView<'_> {
    /// The file and line of a corner's pattern.
    fn place(self, corner: Corner) -> String {
        self.checked.program.place(corner.span(&self.checked.program))
    }

    /// A corner's pattern, folded to about `room` characters.
    fn pattern(self, corner: Corner, room: usize) -> Styled {
        self.painter.pattern(corner.pattern(&self.checked.program), room)
    }
}

/// `○` for a rule side and `●` for a halting pattern.
fn dot(corner: Corner) -> &'static str {
    if corner.side().is_some() { "○" } else { "●" }
}

/// The patterns of a program that has no triangles, in source order.
fn listed_patterns(Checked { program, analysis, .. }: &Checked) -> Vec<Corner> {
    if !analysis.overlaps.triangles.is_empty() {
        return Vec::new();
    }
    let mut patterns: Vec<Corner> = analysis.overlaps.graph.node_weights().copied().collect();
    patterns.retain(|corner| corner.span(program).file != PRELUDE);
    patterns.sort_by_key(|corner| {
        let span = corner.span(program);
        (span.file, span.start, span.end)
    });
    // An infix head is written once, but is both a side and a halting pattern.
    patterns.dedup_by_key(|corner| corner.span(program));
    patterns
}

impl AmbiguityPanel {
    fn count(&self) -> usize {
        self.checked.as_ref().map_or(0, |checked| checked.analysis.overlaps.triangles.len()).max(self.patterns.len())
    }

    /// The selected corner or pattern.
    fn chosen(&self) -> Option<Corner> {
        match self.checked.as_ref()?.analysis.overlaps.triangles.get(self.selected) {
            Some(triangle) => Some(triangle.corners[self.corner]),
            None => self.patterns.get(self.selected).copied(),
        }
    }

    /// What is listed at a line, or else first after it.
    fn listed_at(&self, Checked { program, analysis, .. }: &Checked, line: Option<ProgramLine>) -> Option<usize> {
        let line_of = |corner: &Corner| Some(ProgramLine::of(&program.sources, corner.span(program)));
        let rule = line.and_then(|line| line.rule(program));
        let is_in_rule = |corner: &Corner| corner.side().is_some_and(|side| Some(side.rule()) == rule);
        let mut triangles = analysis.overlaps.triangles.iter();
        triangles
            .position(|triangle| triangle.corners.iter().any(|corner| line_of(corner) == line))
            .or_else(|| self.patterns.iter().position(is_in_rule))
            .or_else(|| self.patterns.iter().position(|corner| line_of(corner) >= line))
    }

    /// Selects a triangle or pattern, and a corner, and puts the cursor there.
    fn select(&mut self, context: &mut Context, selected: usize, corner: usize) -> CommandResult {
        self.selected = selected.min(self.count().saturating_sub(1));
        self.corner = corner;
        if let Some((corner, checked)) = self.chosen().zip(self.checked.as_ref()) {
            let span = corner.span(&checked.program);
            if span.file != PRELUDE {
                context.show_line_of(&checked.program.sources, span)?;
            }
        }
        self.followed = Some(CursorLine::of(context));
        Ok(())
    }

    fn select_by(&mut self, context: &mut Context, rows: isize) -> CommandResult {
        self.select(context, self.selected.saturating_add_signed(rows), self.corner)
    }

    fn turn_corner(&mut self, context: &mut Context, by: isize) -> CommandResult {
        self.select(context, self.selected, (self.corner as isize + by).rem_euclid(3) as usize)
    }

    /// Goes to the source of the selected corner or pattern.
    fn go_to_source(&self, context: &mut Context) -> CommandResult {
        let (corner, checked) = self.chosen().zip(self.checked.as_ref()).ok_or("this program has no patterns")?;
        context.jump_to(&checked.program.sources, corner.span(&checked.program))?;
        context.shell.say(context.shell.with_keys("{edit} edits it, and {ambiguity} goes back to the panel"));
        Ok(())
    }

    /// Pins the selected pattern, to compare others with it, or unpins it.
    fn toggle_pin(&mut self) {
        self.pinned = self.chosen().filter(|&chosen| self.pinned != Some(chosen));
    }
}

impl Panel for AmbiguityPanel {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn hints(&self, _: &Context) -> &'static [Hint] {
        if self.patterns.is_empty() { commands::TRIANGLE_HINTS } else { commands::PATTERN_HINTS }
    }

    fn update(&mut self, event: &Event, _: &mut Context) {
        if matches!(event, Event::Loaded) {
            *self = AmbiguityPanel::default();
        }
    }

    fn refresh(&mut self, context: &mut Context) {
        let Some(checked) = context.workspace.checked() else { return };
        if !self.checked.as_ref().is_some_and(|known| Arc::ptr_eq(&known.program, &checked.program)) {
            self.checked = Some(checked.clone());
            self.patterns = listed_patterns(checked);
            self.pinned = None;
            self.followed = None;
        }
        let cursor = Some(CursorLine::of(context));
        if self.followed != cursor {
            self.followed = cursor;
            let line = context.document().cursor_in(&checked.program.sources);
            self.selected = self.listed_at(checked, line).unwrap_or(self.selected);
        }
        self.selected = self.selected.min(self.count().saturating_sub(1));
    }

    fn draw(&self, context: &Context, canvas: &mut Canvas, area: Rect) {
        let Some((corner, checked)) = self.chosen().zip(self.checked.as_ref()) else {
            let inner = canvas.pane(area, "Ambiguity");
            let text = context.shell.with_keys("This program has no patterns yet. {edit} edits it.");
            canvas.paragraphs(inner, &[Styled::plain(text)]);
            return;
        };
        let view = OverlapView { panel: self, context, checked, painter: context.painter() };
        let selected = checked.analysis.overlaps.triangles.get(self.selected);
        let width = usize::from(area.width);
        let list_width = match selected {
            _ if width < 60 => 0,
            Some(_) => (width / 3).clamp(24, 44) - 2,
            None => width * 36 / 100,
        };
        let (list, detail) = split_left(area, list_width);
        list::draw(view, canvas, list);
        match selected {
            Some(found) => triangle::draw(view, found, canvas, detail),
            None => neighbours::draw(view, corner, canvas, detail),
        }
    }
}
