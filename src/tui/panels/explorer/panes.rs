//! The manner of the Walk and Scaling panels: parameters at the left, a figure at the right, and its meaning below.

use ratatui::layout::Rect;

use super::Explores;
use crate::figures::CaptionedFigure;
use crate::figures::parameters::Parameter;
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, inside, packed, plot, row, split_bottom, split_left, window};

/// Draws an explorer. `state` is a word for its figure's title, such as `paused`.
pub fn draw<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect, state: &str) {
    let width = usize::from(area.width);
    let words = match &panel.explorer().drawn {
        Ok(captioned) => words(captioned, canvas.theme, inside(area).width.into()),
        Err(_) => Vec::new(),
    };
    // Room for a row more than most views need keeps the figure still as numbers change.
    let (upper, lower) = split_bottom(area, (words.len().max(4) + 2).min(usize::from(area.height) * 2 / 5));
    let inner = canvas.pane(lower, "");
    canvas.lines(inner, &words);

    let (left, figure) = split_left(upper, (width / 3).clamp(25, 34).min(width / 2));
    let parameters = draw_views(panel, canvas, left);
    draw_parameters(panel, canvas, parameters);
    draw_figure(panel, canvas, figure, state);
}

/// The rows under a figure: its readings, its formulas and its meaning.
fn words(captioned: &CaptionedFigure, theme: &Theme, width: usize) -> Vec<Styled> {
    let readings = captioned.readings.iter();
    let readings =
        readings.map(|reading| Styled::new(format!("{} ", reading.name), theme.faint).and(&reading.value, theme.title));
    let formulas = captioned.formulas.iter().map(|formula| Styled::new(formula, theme.series(0)));
    let rows = [packed(readings, 2, width), packed(formulas, 4, width), vec![Styled::plain(&captioned.meaning)]];
    rows.iter().flatten().flat_map(|row| row.wrapped(width)).collect()
}

fn draw_figure<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect, state: &str) {
    let explorer = panel.explorer();
    let title = explorer.figure().map_or("", |figure| &figure.title);
    let inner = canvas.pane(area, &if state.is_empty() { title.into() } else { format!("{title} · {state}") });
    match &explorer.drawn {
        Err(reason) => {
            canvas.paragraphs(inner, &[Styled::new(reason, canvas.theme.error)]);
        }
        Ok(captioned) => {
            let field = plot::draw(canvas, inner, &captioned.figure, explorer.cursor());
            canvas.on_drag(field, move |panel: &mut P, context, pointer| {
                panel.place_readout(context, (f64::from(pointer.x) + 0.5) / f64::from(field.width))
            });
            canvas.on_wheel(area, |panel: &mut P, context, rows| panel.move_readout(context, rows as f64 / 100.0));
        }
    }
}

/// Lists the views under the parameters if there is room, and gives what is left for those.
fn draw_views<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect) -> Rect {
    let settings = &panel.explorer().settings;
    let views = settings.subject().views();
    if usize::from(area.height) < settings.listed().len() + views.len() + 4 {
        return area;
    }
    let theme = canvas.theme;
    let (rest, list) = split_bottom(area, views.len() + 2);
    let inner = canvas.pane(list, "Views");
    for (line, view) in views.into_iter().enumerate() {
        let entry = if view == settings.view {
            Styled::new(format!("▶ {}", view.name), theme.accent)
        } else {
            Styled::new(format!("  {}", view.name), theme.faint)
        };
        canvas.line(row(inner, line), &entry);
        canvas.on_click(row(inner, line), move |panel: &mut P, context| {
            panel.change(context, |settings| settings.view = view)
        });
    }
    rest
}

fn draw_parameters<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect) {
    let explorer = panel.explorer();
    let inner = canvas.focused_pane(area, "Parameters", true);
    // The arrows stand in the margins.
    let inner = Rect { x: inner.x.saturating_sub(1), width: inner.width + 2, ..inner };
    let listed = explorer.settings.listed();
    for (line, index) in window(explorer.selected_row(), listed.len(), inner.height.into()).enumerate() {
        draw_parameter(panel, canvas, row(inner, line), listed[index]);
    }
}

fn draw_parameter<P: Explores>(panel: &P, canvas: &mut Canvas, line: Rect, parameter: &'static Parameter) {
    let theme = canvas.theme;
    let name = format!(" {}", parameter.name());
    let value = parameter.text(&panel.explorer().settings);
    canvas.on_wheel(line, move |panel: &mut P, context, rows| panel.turn(context, parameter, -rows as i32));
    if parameter != panel.explorer().selected {
        canvas.line(line, &Styled::new(name, theme.faint));
        canvas.line_right(line, &Styled::new(format!(" {value} "), theme.atom));
        canvas.on_click(line, move |panel: &mut P, _| panel.explorer_mut().selected = parameter);
        return;
    }
    canvas.line(line, &Styled::new(name, theme.title));
    let dial = Styled::new("◂", theme.accent).and(value, theme.selection).and("▸", theme.accent);
    let dial = canvas.line_right(line, &dial);
    let less = Rect { width: 1, ..dial };
    let more = Rect { x: dial.right().saturating_sub(1), ..less };
    canvas.on_click(line, |panel: &mut P, context| panel.ask_for_value(context));
    canvas.on_click(less, |panel: &mut P, context| panel.turn_selected(context, -1));
    canvas.on_click(more, |panel: &mut P, context| panel.turn_selected(context, 1));
}
