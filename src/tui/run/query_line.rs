//! The line under a panel that steps: the query, and the number of the present step.

use ratatui::layout::Rect;

use super::OpenQuery;
use crate::base::Status;
use crate::base::wording::counted;
use crate::debug::session::Movement;
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, indented, split_left};
use crate::tui::workspace::Workspace;

impl OpenQuery {
    /// `step N of M`, the notes made so far, and any movement that is under way.
    pub fn position(&self, workspace: &Workspace, theme: &Theme) -> Styled {
        let Some(session) = &self.session else { return Styled::new("step 0", theme.faint) };
        let steps = session.machine().steps();
        let movement = match session.movement() {
            Some(Movement::Playing(direction)) => {
                format!("{} {}/s  ", direction.pick('▶', '◀'), self.speed.steps_per_second())
            }
            Some(Movement::Seeking(seek) | Movement::Restoring(seek)) => {
                format!("{} running  ", seek.direction.pick("▶▶", "◀◀"))
            }
            Some(Movement::Jittering) => format!("◀▶ {}/s  ", self.speed.ticks_per_second()),
            None => String::new(),
        };
        let total = match session.last_step() {
            Some(last) => format!(" of {last}"),
            None if session.result.is_none() && self.survey_job.is_running() => " of …".into(),
            None => format!(" of {}+", session.surveyed_steps().max(steps)),
        };
        let notes = session
            .machine()
            .notes()
            .filter(|&notes| notes > 0)
            .map(|notes| counted(notes, "note") + "  ")
            .unwrap_or_default();
        Styled::new(if self.is_stale(workspace) { "stale  " } else { "" }, theme.warning)
            .and(notes, theme.warning)
            .and(movement, theme.accent)
            .and(format!("step {steps}"), theme.title)
            .and(total, theme.faint)
    }

    /// Draws the line. It holds a small timeline, unless the panel has a pane for one.
    pub fn draw_query_line(&self, workspace: &Workspace, canvas: &mut Canvas, area: Rect, has_timeline_pane: bool) {
        let theme = canvas.theme;
        let position = self.position(workspace, theme).and(" ", theme.faint);
        let taken = canvas.line_right(area, &position);
        canvas.on_click(taken, |run: &mut OpenQuery, _| run.shell.run_command("goto"));
        // The room for the count is that of the last step, so that the timeline stays still.
        let widest = self.session.as_ref().map_or(0, |session| 2 * session.surveyed_steps().to_string().len() + 10);
        let beside = usize::from(area.width).saturating_sub(position.width().max(widest) + 2);
        let rest = indented(split_left(area, beside).0, 1);
        let Some(session) = &self.session else {
            canvas.line(rest, &Styled::new("no query", theme.faint));
            return;
        };

        let text = session.machine().query_text().to_owned();
        let mut query = Styled::new(&text, theme.title);
        // A saved query has its result beside it in the source.
        if let Some(result) =
            session.result.as_ref().filter(|_| has_timeline_pane || self.request.saved.is_none() || self.is_exploring())
        {
            let style = if result.status == Status::Halted { theme.good } else { theme.error };
            query = query.and(format!("  ⇒ {}", result.summary), style);
        }
        let room = usize::from(rest.width);
        let query_width = if has_timeline_pane { room } else { (query.width() + 2).min(room * 3 / 4) };
        let taken = canvas.line(split_left(rest, query_width.saturating_sub(1)).0, &query);
        canvas.on_click(taken, move |run: &mut OpenQuery, _| run.shell.open_command_line(&text));
        self.draw_depths(canvas, indented(rest, query_width), None);
    }
}
