//! The manner of the Walk and Scaling panels: parameters at the left, a figure at the right, and its meaning below.

use ratatui::layout::Rect;

use super::Explores;
use super::dials::{Dial, Kind};
use crate::tui::widgets::{Canvas, Styled, inside, packed, plot, row, split_bottom, split_left, window};

/// Draws an explorer. `state` is a word for its figure's title, such as `paused`.
pub fn draw<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect, state: &str) {
    let explorer = panel.explorer();
    let (theme, width) = (canvas.theme, usize::from(inside(area).width));
    let mut words = Vec::new();
    if let Ok(plate) = &explorer.plate {
        let readings = plate
            .readings
            .iter()
            .map(|(name, value)| Styled::new(format!("{name} "), theme.faint).and(value, theme.title));
        words.extend(packed(readings, 2, width).iter().flat_map(|row| row.wrapped(width)));
        // Four spaces part one formula from the next, and are where a row may end.
        let formulas = plate.formula.split("    ").map(|formula| Styled::new(formula, theme.series(0)));
        words.extend(packed(formulas, 4, width).iter().flat_map(|row| row.wrapped(width)));
        words.extend(Styled::plain(&plate.meaning).wrapped(width));
    }
    // Room for a row more than most views need keeps the figure still as numbers change.
    let (upper, lower) = split_bottom(area, (words.len().max(4) + 2).min(usize::from(area.height) * 2 / 5));
    let inner = canvas.pane(lower, "");
    canvas.lines(inner, &words);

    let (dials, figure) =
        split_left(upper, (usize::from(area.width) / 3).clamp(25, 34).min(usize::from(area.width) / 2));
    let dials = draw_views(panel, canvas, dials);
    draw_dials(panel, canvas, dials);
    let title = explorer.plate.as_ref().map_or("", |plate| &plate.figure.title);
    let inner = canvas.pane(figure, &if state.is_empty() { title.into() } else { format!("{title} · {state}") });
    match &explorer.plate {
        Err(reason) => _ = canvas.paragraphs(inner, &[Styled::new(reason, theme.error)]),
        Ok(plate) => {
            let field = plot::draw(canvas, inner, &plate.figure, explorer.cursor);
            canvas.on_drag(field, move |panel: &mut P, context, pointer| {
                panel.place_readout(context, (f64::from(pointer.x) + 0.5) / f64::from(field.width))
            });
            canvas.on_wheel(figure, |panel: &mut P, context, rows| panel.move_readout(context, rows as f64 / 100.0));
        }
    }
}

/// Lists the views under the parameters if there is room, and gives what is left for those.
fn draw_views<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect) -> Rect {
    let explorer = panel.explorer();
    let Some(&Dial { kind: Kind::Choice(_, views), .. }) = explorer.dials.find("view") else { return area };
    if usize::from(area.height) < explorer.shown.len() + views.len() + 4 {
        return area;
    }
    let (rest, list) = split_bottom(area, views.len() + 2);
    let (theme, inner) = (canvas.theme, canvas.pane(list, "Views"));
    for (line, view) in views.iter().enumerate() {
        let (pointer, style) =
            if *view == explorer.dials.word("view") { ("▶", theme.accent) } else { (" ", theme.faint) };
        canvas.line(row(inner, line), &Styled::new(format!("{pointer} {view}"), style));
        canvas.on_click(row(inner, line), move |panel: &mut P, context| panel.set(context, &format!("view {view}")));
    }
    rest
}

fn draw_dials<P: Explores>(panel: &P, canvas: &mut Canvas, area: Rect) {
    let explorer = panel.explorer();
    let theme = canvas.theme;
    let inner = canvas.focused_pane(area, "Parameters", true);
    // The arrows stand in the margins.
    let inner = Rect { x: inner.x.saturating_sub(1), width: inner.width + 2, ..inner };
    for (line, index) in window(explorer.selected, explorer.shown.len(), inner.height.into()).enumerate() {
        let Some(dial) = explorer.dials.find(explorer.shown[index]) else { continue };
        let (chosen, name, line) = (index == explorer.selected, dial.name(), row(inner, line));
        canvas.line(line, &Styled::new(format!(" {name}"), if chosen { theme.title } else { theme.faint }));
        let [less, more] = if chosen { ["◂", "▸"] } else { [" "; 2] };
        let value = canvas.line_right(
            line,
            &Styled::new(less, theme.accent)
                .and(dial.text(), if chosen { theme.selection } else { theme.atom })
                .and(more, theme.accent),
        );
        canvas.on_click(line, move |panel: &mut P, context| {
            if chosen { panel.ask_for_value(context) } else { panel.explorer_mut().selected = index }
        });
        if chosen {
            let less = Rect { width: 1, ..value };
            let more = Rect { x: value.right().saturating_sub(1), ..less };
            canvas.on_click(less, |panel: &mut P, context| panel.turn_selected(context, -1));
            canvas.on_click(more, |panel: &mut P, context| panel.turn_selected(context, 1));
        }
        canvas.on_wheel(line, move |panel: &mut P, context, rows| panel.turn(context, name, -rows));
    }
}
