//! The Types panel: each relation's isotype, the smallest inputs that have no answer, and where its loops lead.

mod commands;
mod detail;
mod drawing;
mod legend;
mod list;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{Info, Panel, SourcePlace};
use crate::alethe::isotypes::{Gap, TypedRelation};
use crate::base::Direction;
use crate::ide::background::TypedProgram;
use crate::ide::{ProgramLine, is_about};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::Event;
use crate::tui::shell::command::{Hint, Scope};
use crate::tui::widgets::{Canvas, Styled, TermPainter, inside, split_top};

const SCOPE: Scope = Scope::Panel("Types");

const INFO: Info = Info {
    name: "Types",
    introduction: "Types lists each relation's isotype: a type for each end of its runs. A run that starts in one and \
                   halts, halts in the other, whichever way it goes. It may still stall, so small inputs are tried.",
    commands: commands::commands,
    scopes: &[SCOPE],
    source: SourcePlace::Beside,
    shows_query: false,
};

/// The rows of a pane's frame.
const FRAME: usize = 2;

/// The list keeps this many rows, however much the panes below it want.
const LEAST_LIST_ROWS: usize = 3;

pub struct TypesPanel {
    /// The isotypes that the rest is about.
    typed: Option<Arc<TypedProgram>>,
    selected: usize,
    /// The direction whose input Enter opens, and whose loops are drawn.
    direction: Direction,
    /// The first row of the drawing that is in view.
    first_row: usize,
    /// Where the cursor was when the selection last followed it.
    followed: Option<ProgramLine>,
}

/// All that the panel's panes draw from.
#[derive(Clone, Copy)]
struct TypesView<'a> {
    panel: &'a TypesPanel,
    context: &'a Context,
    typed: &'a TypedProgram,
    relation: &'a TypedRelation,
    painter: TermPainter<'a>,
}

/// Where the panes are, from the top, and what the lower two hold.
struct Arrangement {
    list: Rect,
    detail: Rect,
    detail_rows: Vec<detail::DetailRow>,
    /// The drawing of the loops, or else the legend.
    below: Rect,
    rows_below: Vec<Styled>,
}

impl Default for TypesPanel {
    fn default() -> TypesPanel {
        TypesPanel { typed: None, selected: 0, direction: Direction::Forward, first_row: 0, followed: None }
    }
}

impl TypesPanel {
    fn relations(&self) -> &[TypedRelation] {
        self.typed.as_ref().map_or(&[], |typed| &typed.isotypes.relations)
    }

    fn view<'a>(&'a self, context: &'a Context) -> Option<TypesView<'a>> {
        let relation = self.relations().get(self.selected)?;
        Some(TypesView { panel: self, context, typed: self.typed.as_ref()?, relation, painter: context.painter() })
    }

    /// Selects a relation, facing the first direction in which something has no answer.
    fn choose(&mut self, index: usize) {
        self.selected = index.min(self.relations().len().saturating_sub(1));
        let has_gap = |direction: &Direction| self.witness(*direction).is_some();
        let direction = [Direction::Forward, Direction::Backward].into_iter().find(has_gap);
        self.face(direction.unwrap_or(Direction::Forward));
    }

    /// The same, and puts the cursor there.
    fn select(&mut self, context: &mut Context, index: usize) -> CommandResult {
        self.choose(index);
        let Some((typed, relation)) = self.typed.as_ref().zip(self.relations().get(self.selected)) else {
            return Ok(());
        };
        context.show_line_of(&typed.program.sources, relation.span)?;
        self.followed = context.document().cursor_in(&typed.program.sources);
        Ok(())
    }

    fn select_by(&mut self, context: &mut Context, rows: isize) -> CommandResult {
        self.select(context, self.selected.saturating_add_signed(rows))
    }

    fn face(&mut self, direction: Direction) {
        self.direction = direction;
        self.first_row = 0;
    }

    fn scroll(&mut self, rows: isize) {
        self.first_row = self.first_row.saturating_add_signed(rows);
    }

    /// The selected relation's smallest query that has no answer in a direction.
    fn witness(&self, direction: Direction) -> Option<&str> {
        match &self.relations().get(self.selected)?.coverage.gaps[direction.pick(0, 1)] {
            Gap::Unanswered(query) => Some(query),
            _ => None,
        }
    }

    fn open_stall(&self, context: &mut Context) -> CommandResult {
        context.open_witness(
            self.witness(self.direction).ok_or("in this direction, no input without an answer was found")?,
        )
    }

    /// What to say when there is no relation to show.
    fn absence(&self, context: &Context) -> &'static str {
        let workspace = &context.workspace;
        if workspace.has_errors() {
            "Only a program without errors has isotypes. {problems} lists the errors, and {edit} edits the source."
        } else if workspace.is_checking() || workspace.awaits_isotypes() {
            "Working out the isotypes…"
        } else if self.typed.is_none() && workspace.has_files() {
            "The work on the isotypes was interrupted. It starts again with the next edit."
        } else {
            "This program has no public relation yet. {edit} edits it."
        }
    }
}

impl TypesView<'_> {
    /// The selected relation gets the rows that it needs, and the list and the pane below share the rest.
    fn arrange(self, area: Rect) -> Arrangement {
        let width = usize::from(inside(area).width);
        let detail_rows = detail::rows(self, width);
        let rows_below = drawing::rows(self).unwrap_or_else(|| legend::rows(self, width));
        let rest = usize::from(area.height).saturating_sub(detail_rows.len() + FRAME);
        let spare = rest.saturating_sub(rows_below.len() + FRAME).max(rest * 2 / 5).max(LEAST_LIST_ROWS + FRAME);
        let mut list_height = spare.min(self.panel.relations().len() + FRAME);
        if rest.saturating_sub(list_height) <= FRAME {
            list_height = rest.max(1 + FRAME);
        }
        let (list, lower) = split_top(area, list_height);
        let (detail, below) = split_top(lower, detail_rows.len() + FRAME);
        Arrangement { list, detail, detail_rows, below, rows_below }
    }
}

impl Panel for TypesPanel {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn hints(&self, _: &Context) -> &'static [Hint] {
        commands::HINTS
    }

    fn update(&mut self, event: &Event, _: &mut Context) {
        if matches!(event, Event::Loaded) {
            *self = TypesPanel::default();
        }
    }

    fn enter(&mut self, context: &mut Context) {
        self.refresh(context);
        // The commands that act at the cursor should act on what is selected.
        if self.view(context).is_some_and(|view| !view.has_cursor()) {
            let shown = self.select(context, self.selected);
            context.shell.report(shown);
        }
    }

    fn refresh(&mut self, context: &mut Context) {
        let Some(typed) = context.workspace.typed().cloned() else { return };
        let is_first = self.typed.replace(typed.clone()).is_none();
        let cursor = context.document().cursor_in(&typed.program.sources);
        let has_moved = std::mem::replace(&mut self.followed, cursor) != cursor;
        let mut chosen = self.selected.min(self.relations().len().saturating_sub(1));
        if has_moved && !self.view(context).is_some_and(TypesView::has_cursor) {
            let has_cursor = |relation| cursor.is_some_and(|line| is_about(&typed.program, relation, line));
            chosen = self.relations().iter().position(has_cursor).unwrap_or(chosen);
        }
        if is_first || chosen != self.selected {
            self.choose(chosen);
        }
    }

    fn layout(&mut self, area: Rect, context: &mut Context) {
        if let Some(Arrangement { below, rows_below, .. }) = self.view(context).map(|view| view.arrange(area)) {
            self.first_row = self.first_row.min(rows_below.len().saturating_sub(inside(below).height.into()));
        }
    }

    fn draw(&self, context: &Context, canvas: &mut Canvas, area: Rect) {
        let Some(view) = self.view(context) else {
            let inner = canvas.pane(area, "Types");
            let absence = Styled::plain(context.shell.with_keys(self.absence(context)));
            canvas.paragraphs(inner, &[absence, Styled::default(), Styled::new(INFO.introduction, canvas.theme.faint)]);
            return;
        };
        let Arrangement { list, detail, detail_rows, below, rows_below } = view.arrange(area);
        list::draw(view, canvas, list);
        detail::draw(view, &detail_rows, canvas, detail);
        drawing::draw(view, &rows_below, canvas, below);
    }
}

impl TypesView<'_> {
    fn has_cursor(self) -> bool {
        let program = &self.typed.program;
        self.context.document().cursor_in(&program.sources).is_some_and(|line| is_about(program, self.relation, line))
    }
}
