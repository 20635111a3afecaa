//! The views of an explorer: in a pane where there is room, and else in one row.

use ratatui::layout::Rect;

use super::Explores;
use crate::figures::views::View;
use crate::tui::widgets::{Canvas, Styled, indented, row};

/// One view in each row.
pub(super) fn draw_pane<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect) {
    let settings = &panel.explorer().settings;
    let inner = canvas.pane(area, "Views");
    for (line, view) in settings.subject().views().into_iter().enumerate() {
        let entry = if view == settings.view {
            Styled::new(format!("▶ {}", view.name), canvas.theme.accent)
        } else {
            Styled::new(format!("  {}", view.name), canvas.theme.faint)
        };
        canvas.line(row(inner, line), &entry);
        show_on_click::<P>(canvas, row(inner, line), view);
    }
}

/// The views side by side. If they do not fit, the longest names are cut short, but never the chosen one.
pub(super) fn draw_strip<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let settings = &panel.explorer().settings;
    let views = settings.subject().views();
    let entry = |view: &View, longest: usize| {
        if view == settings.view {
            Styled::new(format!("[{}]", view.name), theme.accent)
        } else {
            Styled::new(view.name, theme.faint).clipped(longest)
        }
    };
    let needed =
        |longest: usize, gap: usize| views.iter().map(|view| entry(view, longest).width() + gap).sum::<usize>();
    let width = usize::from(area.width);
    let gap = if needed(width, 2) <= width { 2 } else { 1 };
    let longest = (2..=width).rev().find(|&longest| needed(longest, gap) <= width).unwrap_or(2);
    let mut rest = indented(area, 1);
    for &view in &views {
        let taken = canvas.line(rest, &entry(view, longest));
        show_on_click::<P>(canvas, taken, view);
        rest = indented(rest, usize::from(taken.width) + gap);
    }
}

fn show_on_click<P: Explores>(canvas: &mut Canvas, area: Rect, view: &'static View) {
    canvas.on_click(area, move |panel: &mut P, context| panel.change(context, |settings| settings.view = view));
}
