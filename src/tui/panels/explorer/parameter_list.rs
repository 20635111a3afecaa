//! The parameters of an explorer, and under them what the selected one means.

use ratatui::layout::Rect;

use super::Explores;
use crate::figures::ViewSettings;
use crate::figures::parameters::{Parameter, VIEW};
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, inside, row, split_top, window};

/// The fewest parameters that are listed, however long the explanation is.
const FEWEST_ROWS: usize = 4;

/// The height at which every parameter is listed, whichever is selected.
pub(super) fn wanted_height<P: Explores>(panel: &P, theme: &Theme, width: u16) -> usize {
    let settings = &panel.explorer().settings;
    let listed = settings.listed();
    let width = inside(Rect::new(0, 0, width, 3)).width.into();
    let longest = listed.iter().map(|parameter| explanation(parameter, settings, theme, width).len()).max();
    listed.len() + longest.unwrap_or(0) + 3
}

pub(super) fn draw<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect) {
    let explorer = panel.explorer();
    let inner = canvas.focused_pane(area, "Parameters", true);
    let listed = explorer.settings.listed();
    let explanation = explanation(explorer.selected, &explorer.settings, canvas.theme, inner.width.into());
    let room = usize::from(inner.height).saturating_sub(explanation.len() + 1).max(FEWEST_ROWS);
    let (list, below) = split_top(inner, listed.len().min(room));

    // The arrows stand in the margins.
    let list = Rect { x: list.x.saturating_sub(1), width: list.width + 2, ..list };
    let indent = 2 + listed.iter().map(|parameter| parameter.symbol.chars().count()).max().unwrap_or(0);
    let shown = window(explorer.selected_row(), listed.len(), list.height.into());
    for (line, index) in shown.clone().enumerate() {
        draw_parameter(panel, canvas, row(list, line), listed[index], indent);
    }

    let (rule, below) = split_top(below, 1);
    canvas.line(rule, &Styled::new("─".repeat(rule.width.into()), canvas.theme.border));
    let unseen = [("↑", shown.start), ("↓", listed.len() - shown.end)].into_iter().filter(|&(_, count)| count > 0);
    let unseen: String = unseen.map(|(arrow, count)| format!(" {arrow}{count}")).collect();
    if !unseen.is_empty() {
        canvas.line_right(rule, &Styled::new(unseen + " more", canvas.theme.faint));
    }
    canvas.lines(below, &explanation);
}

/// A parameter's symbol and meaning, and then its range, in rows of some width.
fn explanation(parameter: &Parameter, settings: &ViewSettings, theme: &Theme, width: usize) -> Vec<Styled> {
    let (meaning, range) = if parameter == &VIEW {
        (format!("{}.", settings.view.summary), format!("one of {} views", settings.subject().views().len()))
    } else {
        (parameter.meaning.into(), parameter.range(settings))
    };
    let symbol = if parameter.symbol.is_empty() { String::new() } else { format!("{}: ", parameter.symbol) };
    let mut rows = Styled::new(symbol, theme.series(0)).and_plain(meaning).wrapped(width);
    rows.extend(Styled::new(range, theme.faint).wrapped(width));
    rows
}

/// Draws one row. Its name begins at `indent`, after its symbol.
fn draw_parameter<P: Explores>(
    panel: &P,
    canvas: &mut Canvas,
    line: Rect,
    parameter: &'static Parameter,
    indent: usize,
) {
    let theme = canvas.theme;
    let symbol = if parameter.symbol == parameter.name() { "" } else { parameter.symbol };
    let named = |style| Styled::new(format!(" {symbol}"), theme.series(0)).padded(indent).and(parameter.name(), style);
    let value = parameter.text(&panel.explorer().settings);
    canvas.on_wheel(line, move |panel: &mut P, context, rows| panel.turn(context, parameter, -rows as i32));
    if parameter != panel.explorer().selected {
        canvas.line(line, &named(theme.faint));
        canvas.line_right(line, &Styled::new(format!("{value} "), theme.atom));
        canvas.on_click(line, move |panel: &mut P, _| panel.explorer_mut().selected = parameter);
        return;
    }
    canvas.line(line, &named(theme.title));
    let dial = Styled::new("◂", theme.accent).and(value, theme.selection).and("▸", theme.accent);
    let dial = canvas.line_right(line, &dial);
    let less = Rect { width: 1, ..dial };
    let more = Rect { x: dial.right().saturating_sub(1), ..less };
    canvas.on_click(line, |panel: &mut P, context| panel.ask_for_value(context));
    canvas.on_click(less, |panel: &mut P, context| panel.turn_selected(context, -1));
    canvas.on_click(more, |panel: &mut P, context| panel.turn_selected(context, 1));
}
