//! How the panes share the screen.

use ratatui::layout::Rect;

use super::{DebugPanel, Pane, explanation};
use crate::tui::context::Context;
use crate::tui::widgets::{Canvas, split_bottom, split_left, split_top};

/// The panes that stand over each other beside the source.
const COLUMN: [Pane; 3] = [Pane::Term, Pane::Bindings, Pane::Stack];

/// The sizes that the user has chosen.
#[derive(Clone, Debug)]
pub(super) struct Arrangement {
    /// The source pane's percentage of the width.
    source_percent: i32,
    /// The shares of the height that the panes of [`COLUMN`] have.
    heights: [i32; 3],
    /// Whether the pane in focus fills the panel.
    pub is_zoomed: bool,
}

/// Where each pane is. A hidden one's area is empty.
#[derive(Default)]
pub(super) struct Areas {
    pub source: Rect,
    pub term: Rect,
    pub bindings: Rect,
    pub stack: Rect,
    pub explanation: Rect,
    pub timeline: Rect,
}

impl Default for Arrangement {
    fn default() -> Self {
        Arrangement { source_percent: 54, heights: [34, 30, 36], is_zoomed: false }
    }
}

/// The height of the timeline's own pane, which only a tall panel has.
pub(super) fn timeline_height(panel: Rect) -> usize {
    if panel.height >= 33 { usize::from(panel.height) / 14 + 3 } else { 0 }
}

impl DebugPanel {
    pub(super) fn areas(&self, context: &Context, panel: Rect) -> Areas {
        let timeline_rows = match context.run.session().map(|session| session.brownian().is_some()) {
            Some(true) => (usize::from(panel.height) / 2).min(18),
            Some(false) => timeline_height(panel),
            None => 0,
        };
        let (area, timeline) = split_bottom(panel, timeline_rows);
        let wanted = self.view(context).map_or(0, |view| explanation::height(view, area));
        let explanation_rows = wanted.min(usize::from(area.height) / 2);
        let Arrangement { source_percent, is_zoomed, .. } = self.arrangement;
        if is_zoomed && (explanation_rows > 0 || self.focus != Pane::Explanation) {
            return Areas { timeline, ..Areas::only(self.focus, area) };
        }
        // The text needs the room more while it is being edited.
        let is_editing = context.editor.is_editing();
        let (upper, explanation) =
            split_bottom(area, if is_editing && area.height < 30 { 0 } else { explanation_rows });
        let percent = if is_editing && area.width < 120 { source_percent.max(68) } else { source_percent };
        let (source, column) = split_left(upper, usize::from(upper.width) * percent as usize / 100);
        Areas { source, explanation, timeline, ..self.column_areas(column) }
    }

    fn column_areas(&self, column: Rect) -> Areas {
        let heights = self.arrangement.heights;
        let total = heights.iter().sum::<i32>() as usize;
        let share = |part: i32| (usize::from(column.height) * part as usize + 50) / total;
        let (term, rest) = split_top(column, share(heights[0]).max(5));
        let (bindings, stack) = match usize::from(rest.height) {
            ..7 if self.focus == Pane::Bindings => split_bottom(rest, 0),
            ..7 => split_top(rest, 0),
            height => split_top(rest, share(heights[1]).clamp(3, height - 3)),
        };
        Areas { term, bindings, stack, ..Areas::default() }
    }

    pub(super) fn toggle_zoom(&mut self, context: &mut Context) {
        self.arrangement.is_zoomed ^= true;
        context.editor.reveal_cursor();
    }

    /// Gives the source pane more of the width, or if negative less.
    pub(super) fn widen(&mut self, context: &mut Context, percent: i32) {
        self.set_source_percent(context, self.arrangement.source_percent + percent);
    }

    fn set_source_percent(&mut self, context: &mut Context, percent: i32) {
        self.arrangement.source_percent = percent.clamp(20, 80);
        context.editor.reveal_cursor();
    }

    /// Gives the pane in focus more of the height, or if negative less.
    pub(super) fn heighten(&mut self, share: i32) {
        let mut heights = self.arrangement.heights;
        heights[COLUMN.iter().position(|&pane| pane == self.focus).unwrap_or(0)] += share;
        self.set_heights(heights);
    }

    fn set_heights(&mut self, heights: [i32; 3]) {
        self.arrangement.heights = heights.map(|height| height.clamp(5, 200));
    }
}

impl Areas {
    fn only(pane: Pane, area: Rect) -> Areas {
        let none = Areas::default();
        match pane {
            Pane::Source => Areas { source: area, ..none },
            Pane::Term => Areas { term: area, ..none },
            Pane::Bindings => Areas { bindings: area, ..none },
            Pane::Stack => Areas { stack: area, ..none },
            Pane::Explanation => Areas { explanation: area, ..none },
        }
    }

    pub(super) fn of(&self, pane: Pane) -> Rect {
        match pane {
            Pane::Source => self.source,
            Pane::Term => self.term,
            Pane::Bindings => self.bindings,
            Pane::Stack => self.stack,
            Pane::Explanation => self.explanation,
        }
    }

    /// All that is beside the source.
    pub(super) fn column(&self) -> Rect {
        let shown = COLUMN.into_iter().map(|pane| self.of(pane)).filter(|area| !area.is_empty());
        shown.reduce(Rect::union).unwrap_or_default()
    }

    /// Lets the edges between panes be dragged.
    pub(super) fn add_dividers(&self, canvas: &mut Canvas, whole: Rect) {
        let source = self.source;
        let edge = Rect { x: source.right().saturating_sub(1), width: 2, ..source };
        canvas.on_drag(edge, move |panel: &mut DebugPanel, context, pointer| {
            if pointer.dragged {
                panel.set_source_percent(context, (i32::from(source.width) + pointer.x) * 100 / i32::from(whole.width));
            }
        });
        let rows = COLUMN.map(|pane| i32::from(self.of(pane).height));
        for (upper, area) in [self.term, self.bindings].into_iter().enumerate() {
            canvas.on_drag(split_bottom(area, 1).1, move |panel: &mut DebugPanel, _, pointer| {
                if pointer.dragged {
                    let total = rows.iter().sum::<i32>().max(1);
                    let mut rows = rows;
                    rows[upper] += pointer.y;
                    rows[upper + 1] -= pointer.y;
                    panel.set_heights(rows.map(|height| height * 100 / total));
                }
            });
        }
    }
}
