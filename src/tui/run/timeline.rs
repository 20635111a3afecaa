//! The depth of the stack over the whole run, or the path of Brownian mode.

use ratatui::layout::Rect;

use super::OpenQuery;
use crate::debug::Session;
use crate::debug::brownian::Brownian;
use crate::figures::chance;
use crate::physics::quantity::number;
use crate::tui::widgets::{Canvas, Styled, indented, plot, row, split_bottom};

/// A cell filled by eighths.
const BARS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];

/// Which steps each column of a timeline stands for.
#[derive(Clone, Copy)]
struct TimeScale {
    states: u128,
    columns: u128,
}

impl TimeScale {
    fn first_step(self, column: usize) -> u64 {
        (column as u128 * self.states / self.columns) as u64
    }

    fn last_step(self, column: usize) -> u64 {
        self.first_step(column + 1).saturating_sub(1).max(self.first_step(column))
    }

    fn column_of(self, step: u64) -> usize {
        ((2 * u128::from(step) + 1) * self.columns / (2 * self.states)).min(self.columns - 1) as usize
    }

    /// The step that a click goes to. The last column stands for the very end.
    fn clicked_step(self, column: usize) -> u64 {
        if column as u128 + 1 >= self.columns { (self.states - 1) as u64 } else { self.first_step(column) }
    }
}

fn deepest(session: &Session) -> u64 {
    session.timeline.deepest(0, u64::MAX).unwrap_or(0)
}

impl OpenQuery {
    /// Draws the timeline in a pane of its own.
    pub fn draw_timeline(&self, canvas: &mut Canvas, area: Rect) {
        let Some(session) = self.session.as_ref().filter(|_| !area.is_empty()) else { return };
        if let Some(walk) = session.brownian() {
            return self.draw_brownian(canvas, area, walk, session.last_step());
        }
        let caveat = if session.timeline.has_plateaus { "; a leapt recursion shows its peak" } else { "" };
        let inner = canvas.pane(area, &format!("Timeline: stack depth, up to {}{caveat}", deepest(session)));
        let (bars, ruler) = split_bottom(inner, 1);
        self.draw_depths(canvas, bars, Some(ruler));
    }

    fn draw_brownian(&self, canvas: &mut Canvas, area: Rect, walk: &Brownian, last_step: Option<u64>) {
        let mut title = format!("Brownian mode: bias {}, {} ticks", number(walk.bias), walk.ticks);
        if let Some(last) = last_step {
            let distance = last.saturating_sub(walk.path[0].1);
            title += &format!(", of about {}", number((distance as f64 / walk.bias).round()));
        }
        let inner = canvas.pane(area, &title);
        plot::draw(canvas, inner, &chance::drift(&walk.path, walk.bias, last_step), None);
        let keys = self.shell.with_keys("{brownian} pause   :brownian 0.05 sets the bias   {dismiss} close");
        canvas.footnote(area, &keys);
    }

    /// Draws a bar for each column. The present step, notes and bookmarks go on a ruler, or without one over the bars.
    pub(super) fn draw_depths(&self, canvas: &mut Canvas, area: Rect, ruler: Option<Rect>) {
        let Some(session) = self.session.as_ref().filter(|_| !area.is_empty()) else { return };
        let theme = canvas.theme;
        let step = session.machine().steps();
        let scale =
            TimeScale { states: u128::from(session.surveyed_steps().max(step)) + 1, columns: area.width.into() };
        let marks = ruler.unwrap_or(area);
        let here = scale.column_of(step);
        let height = usize::from(area.height);
        let levels = 8 * height as u128;
        let deepest = u128::from(deepest(session).max(1));
        for column in 0..usize::from(area.width) {
            let depth = session.timeline.deepest(scale.first_step(column), scale.last_step(column));
            let level = depth.map_or(0, |depth| 1 + u128::from(depth) * (levels - 1) / deepest) as usize;
            let style = if column <= here || scale.first_step(column) <= step { theme.series(0) } else { theme.border };
            let has_notes = session.timeline.has_notes(scale.first_step(column), scale.last_step(column));
            // A step that is several columns wide has one mark.
            let is_marked =
                has_notes && (scale.states >= scale.columns || scale.column_of(scale.first_step(column)) == column);
            for line in 0..height {
                let filled = level.saturating_sub(8 * (height - 1 - line)).min(8);
                canvas.line(indented(row(area, line), column), &Styled::new(BARS[filled], style));
            }
            if is_marked {
                canvas.line(indented(marks, column), &Styled::new("•", theme.warning));
            }
        }
        for bookmark in self.bookmarks() {
            let name = if ruler.is_some() { bookmark.name.as_str() } else { "" };
            let mark = Styled::new(format!("◆{name}"), theme.warning);
            canvas.line(indented(marks, scale.column_of(bookmark.step)), &mark);
        }
        canvas.line(indented(marks, here), &Styled::new(if ruler.is_some() { "▲" } else { "┃" }, theme.accent));
        canvas.on_drag(area.union(marks), move |run: &mut OpenQuery, _, pointer| {
            run.go_to_step(scale.clicked_step(pointer.x.max(0) as usize))
        });
        canvas.on_wheel(area.union(marks), |run: &mut OpenQuery, _, rows| {
            run.shell.run_command(if rows > 0 { "step-forward" } else { "step-backward" });
        });
    }
}
