//! The manner of the Walk and Scaling panels: parameters at the left, a figure at the right, and its meaning below.

use ratatui::layout::Rect;

use super::{Explores, parameter_list, view_list};
use crate::figures::{CaptionedFigure, FigureReading};
use crate::tui::panels::plot_commands;
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, inside, packed, plot, split_bottom, split_left, split_top};

/// Below this height, the words under the figure do without a frame.
const FRAMED_FROM: u16 = 27;

/// Draws an explorer. `state` is a word for its figure's title, such as `paused`.
pub fn draw<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect, state: &str) {
    let width = usize::from(area.width);
    let upper = draw_words(panel, canvas, area);
    let (left, _) = split_left(upper, (width / 3).clamp(27, 36).min(width / 2));
    let views = panel.explorer().settings.subject().views().len() + 2;
    let has_room_for_views =
        usize::from(left.height) >= parameter_list::wanted_height(panel, canvas.theme, left.width) + views;
    let (strip, upper) = split_top(upper, usize::from(!has_room_for_views));
    let (left, figure) = split_left(upper, left.width.into());
    let (parameters, list) = split_bottom(left, if has_room_for_views { views } else { 0 });
    if has_room_for_views {
        view_list::draw_pane(panel, canvas, list);
    } else {
        view_list::draw_strip(panel, canvas, strip);
    }
    parameter_list::draw(panel, canvas, parameters);
    draw_figure(panel, canvas, figure, state);
}

/// Draws the words at the bottom of an area, and gives the rest.
fn draw_words<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect) -> Rect {
    let frame = if area.height >= FRAMED_FROM { 2 } else { 0 };
    let width = if frame > 0 { inside(area).width } else { area.width.saturating_sub(2) };
    let most_rows = usize::from(area.height) * 3 / 10;
    let words = match &panel.explorer().drawn {
        Ok(captioned) => words(captioned, canvas.theme, width.into(), most_rows),
        Err(_) => Vec::new(),
    };
    // Room for as many rows as most views need keeps the figure still as numbers change.
    let (upper, lower) = split_bottom(area, words.len().max(most_rows.min(5)) + frame);
    let inner = if frame > 0 { canvas.pane(lower, "") } else { Rect { x: lower.x + 1, width, ..lower } };
    canvas.lines(inner, &words);
    upper
}

/// The rows under a figure: its meaning, its readings and its formulas. Where they do not all fit, the later readings
/// and formulas give way, and an ellipsis says so.
fn words(captioned: &CaptionedFigure, theme: &Theme, width: usize, most_rows: usize) -> Vec<Styled> {
    let symbols = theme.series(0);
    let reading = |FigureReading { symbol, name, value }: &FigureReading| {
        let symbol = if symbol.is_empty() { String::new() } else { format!("{symbol} ") };
        Styled::new(symbol, symbols).and(format!("{name} "), theme.faint).and(value, theme.title)
    };
    let wrapped = |rows: Vec<Styled>| rows.iter().flat_map(|row| row.wrapped(width)).collect::<Vec<_>>();
    let mut rows = Styled::plain(&captioned.meaning).wrapped(width);
    let readings = wrapped(packed(captioned.readings.iter().map(reading), 2, width));
    let formulas = wrapped(packed(captioned.formulas.iter().map(|formula| Styled::new(formula, symbols)), 3, width));
    let room = most_rows.saturating_sub(rows.len());
    let formula_rows = formulas.len().min((room / 2).max(room.saturating_sub(readings.len())));
    for (mut part, count) in [(readings, room - formula_rows), (formulas, formula_rows)] {
        let is_cut = part.len() > count;
        part.truncate(count);
        if is_cut && let Some(last) = part.pop() {
            part.push(last.and(" …", theme.faint));
        }
        rows.extend(part);
    }
    rows.truncate(most_rows);
    rows
}

fn draw_figure<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect, state: &str) {
    let explorer = panel.explorer();
    let mut title = vec![explorer.figure().map_or("", |figure| &figure.title), state];
    if explorer.adjustments.is_zoomed() {
        title.push("zoomed");
    }
    title.retain(|part| !part.is_empty());
    let inner = canvas.pane(area, &title.join(" · "));
    match &explorer.drawn {
        Err(reason) => {
            canvas.paragraphs(inner, &[Styled::new(reason, canvas.theme.error)]);
        }
        Ok(captioned) => {
            let areas = plot::draw(canvas, inner, &captioned.figure, explorer.cursor());
            plot_commands::respond_to_clicks::<P>(canvas, &areas);
            let field = areas.field;
            canvas.on_drag(field, move |panel: &mut P, context, pointer| {
                panel.place_readout(context, ((f64::from(pointer.x) + 0.5) / f64::from(field.width)).clamp(0.0, 1.0))
            });
            canvas.on_wheel(area, |panel: &mut P, context, rows| panel.move_readout(context, rows as f64 / 100.0));
        }
    }
}
