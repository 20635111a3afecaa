//! The query, the number of the present step, and the depth of the stack over the whole run.

use ratatui::layout::Rect;

use super::Panel;
use crate::debug::outcome::Status;
use crate::physics::quantity::number;
use crate::tui::canvas::{Canvas, Gesture, Styled, indented, row, split_bottom, split_left};
use crate::tui::jobs::Job;
use crate::tui::overlay::prompt::Prompt;
use crate::tui::stepper::{Motion, SPEEDS, Stepper};
use crate::tui::workbench::Workbench;

const BARS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];

/// The height of the timeline's own pane, which only a tall panel has.
pub fn height(workbench: &Workbench, panel: Rect) -> usize {
    if panel.height >= 33 && workbench.stepper.is_some() && workbench.panel == Panel::Debug {
        usize::from(panel.height) / 14 + 3
    } else {
        0
    }
}

/// `step N of M`, and any movement that is under way.
pub fn position(workbench: &Workbench) -> Styled {
    let theme = &workbench.theme;
    let Some(stepper) = &workbench.stepper else { return Styled::new("step 0", theme.faint) };
    let steps = stepper.machine.steps();
    let motion = match &stepper.motion {
        Some(Motion::Playing { direction, .. }) => {
            format!("{} {}/s  ", direction.pick('▶', '◀'), SPEEDS[workbench.viewing.speed])
        }
        Some(Motion::Seeking { seek, .. }) => format!("{} running  ", seek.direction.pick("▶▶", "◀◀")),
        Some(Motion::Jittering(_)) => {
            format!("◀▶ {}/s  ", SPEEDS[workbench.viewing.speed] * crate::tui::stepper::TICKS_PER_STEP)
        }
        None => String::new(),
    };
    let total = match stepper.last_step() {
        Some(last) => format!(" of {last}"),
        None if workbench.jobs.is_running(Job::Survey) => " of …".into(),
        None => format!(" of {}+", stepper.timeline.steps.max(steps)),
    };
    let stale = Styled::new(if workbench.is_stale() { "stale  " } else { "" }, theme.warning);
    stale.and(motion, theme.accent).and(format!("step {steps}"), theme.title).and(total, theme.faint)
}

/// Draws the line under the panel. It holds a small timeline where the panel has no pane for one.
pub fn draw_query_line(workbench: &Workbench, canvas: &mut Canvas, area: Rect, panel: Rect) {
    let (theme, position) = (canvas.theme, position(workbench).and(" ", canvas.theme.faint));
    let taken = canvas.line_right(area, &position);
    canvas.on_click(taken, |workbench| workbench.run_named("goto"));
    // The room for the count is that of the last step, so that the timeline stays still.
    let widest = workbench.stepper.as_ref().map_or(0, |stepper| 2 * stepper.timeline.steps.to_string().len() + 10);
    let rest =
        indented(split_left(area, usize::from(area.width).saturating_sub(position.width().max(widest) + 2)).0, 1);
    let Some(stepper) = &workbench.stepper else {
        return canvas.lines(rest, [&Styled::new("no query", theme.faint)]);
    };

    let text = stepper.machine.query().text.clone();
    let mut query = Styled::new(&text, theme.title);
    let has_pane = height(workbench, panel) > 0;
    if let Some((status, summary)) = stepper.result.as_ref().filter(|_| has_pane || workbench.wanted.saved.is_none()) {
        query = query.and(format!("  ⇒ {summary}"), if *status == Status::Halted { theme.good } else { theme.error });
    }
    let room = usize::from(rest.width);
    let (left, right) = split_left(rest, if has_pane { room } else { (query.width() + 2).min(room * 3 / 4) });
    let taken = canvas.line(split_left(left, usize::from(left.width).saturating_sub(1)).0, &query);
    canvas.on_click(taken, move |workbench| workbench.open(Prompt::command(&text)));
    draw_depths(workbench, stepper, canvas, right, None);
}

/// Draws the timeline's own pane.
pub fn draw_pane(workbench: &Workbench, canvas: &mut Canvas, area: Rect) {
    let Some(stepper) = workbench.stepper.as_ref().filter(|_| !area.is_empty()) else { return };
    if let Some(walk) = &stepper.brownian {
        let expected = stepper
            .last_step()
            .map(|last| {
                format!(", of about {}", number((last.saturating_sub(walk.path[0].1) as f64 / walk.bias).round()))
            })
            .unwrap_or_default();
        let inner = canvas.pane(
            area,
            &format!("Brownian mode: bias {}, {} ticks{expected}", number(walk.bias), walk.ticks),
            false,
        );
        super::plot::draw(
            canvas,
            inner,
            &crate::figures::chance::drift(&walk.path, walk.bias, stepper.last_step()),
            None,
        );
        return canvas.footnote(
            area,
            &workbench.keymap.fill("{brownian} pause   :brownian 0.05 sets the bias   {dismiss} close"),
        );
    }
    let deepest = stepper.timeline.deepest(0, u64::MAX).unwrap_or(0);
    let (plot, ruler) = split_bottom(canvas.pane(area, &format!("Timeline: stack depth, up to {deepest}"), false), 1);
    draw_depths(workbench, stepper, canvas, plot, Some(ruler));
}

fn draw_depths(workbench: &Workbench, stepper: &Stepper, canvas: &mut Canvas, area: Rect, ruler: Option<Rect>) {
    let (theme, here, columns) = (canvas.theme, stepper.machine.steps(), u128::from(area.width));
    if area.is_empty() {
        return;
    }
    let states = u128::from(stepper.timeline.steps.max(here)) + 1;
    let first_of = move |column: u128| (column * states / columns) as u64;
    let last_of = |column: u128| first_of(column + 1).saturating_sub(1).max(first_of(column));
    let column_of = |step: u64| (((2 * u128::from(step) + 1) * columns / (2 * states)).min(columns - 1)) as usize;
    let (levels, deepest) =
        (8 * u64::from(area.height), u64::from(stepper.timeline.deepest(0, u64::MAX).unwrap_or(0)).max(1));
    let bookmarks = workbench.bookmarks();
    for column in 0..columns {
        let depth = stepper.timeline.deepest(first_of(column), last_of(column));
        let level = depth.map_or(0, |depth| 1 + u64::from(depth) * (levels - 1) / deepest);
        let style = if column as usize <= column_of(here) { theme.series(0) } else { theme.border };
        for line in 0..usize::from(area.height) {
            let filled = level.saturating_sub(8 * (u64::from(area.height) - 1 - line as u64)).min(8);
            canvas.line(indented(row(area, line), column as usize), &Styled::new(BARS[filled as usize], style));
        }
    }
    let marks = ruler.unwrap_or(area);
    for bookmark in &bookmarks {
        let name = if ruler.is_some() { bookmark.name.as_str() } else { "" };
        canvas.line(indented(marks, column_of(bookmark.step)), &Styled::new(format!("◆{name}"), theme.warning));
    }
    canvas.line(indented(marks, column_of(here)), &Styled::new(if ruler.is_some() { "▲" } else { "┃" }, theme.accent));
    canvas.on_button(area.union(marks), move |workbench, gesture| {
        let (Gesture::Press(x, _) | Gesture::Drag(x, _)) = gesture else { return Ok(()) };
        let column = x.max(0) as u128;
        workbench.go_to_step(if column + 1 >= columns { states as u64 - 1 } else { first_of(column) })
    });
    canvas.on_wheel(area.union(marks), |workbench, rows| {
        workbench.run_named(if rows > 0 { "step-forward" } else { "step-backward" })
    });
}
