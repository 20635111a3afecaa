//! The manner of the Walk and Scaling panels: parameters at the left, a figure at the right, and its meaning below.

use ratatui::layout::Rect;

use super::plot;
use crate::tui::actions::exploring::Explorer;
use crate::tui::canvas::{Canvas, Gesture, Styled, inside, row, split_bottom, split_left, window};
use crate::tui::dials::{Dial, Kind};

/// The footer's hints for the Walk panel.
pub const WALK_HINTS: &[(&str, &str)] = &[
    ("previous-parameter next-parameter", "select"),
    ("decrease increase", "change"),
    ("next-view", "view"),
    ("pause-walk", "pause"),
    ("presets", "presets"),
    ("type-value", "type"),
    ("export", "export"),
    ("readout-left readout-right", "cursor"),
    ("step-walk", "step"),
    ("reset-walk reseed-walk", "reset/reseed"),
];

/// Those for the Scaling panel.
pub const SCALING_HINTS: &[(&str, &str)] = &[
    ("previous-parameter next-parameter", "select"),
    ("decrease increase", "change"),
    ("next-view", "view"),
    ("readout-left readout-right", "cursor"),
    ("presets", "presets"),
    ("type-value", "type"),
    ("export", "export"),
];

/// Draws an explorer. `state` is a word for its figure's title, such as `paused`.
pub fn draw(explorer: &Explorer, canvas: &mut Canvas, area: Rect, state: &str) {
    let (theme, width) = (canvas.theme, usize::from(inside(area).width));
    let mut words = Vec::new();
    if let Ok(plate) = &explorer.plate {
        let readings = plate
            .readings
            .iter()
            .map(|(name, value)| Styled::new(format!("{name} "), theme.faint).and(value, theme.title));
        words.extend(plot::packed(readings, 2, width).iter().flat_map(|row| row.wrapped(width)));
        // Four spaces part one formula from the next, and are where a row may end.
        let formulas = plate.formula.split("    ").map(|formula| Styled::new(formula, theme.series(0)));
        words.extend(plot::packed(formulas, 4, width).iter().flat_map(|row| row.wrapped(width)));
        words.extend(Styled::plain(&plate.meaning).wrapped(width));
    }
    // Room for a row more than most views need keeps the figure still as numbers change.
    let (upper, lower) = split_bottom(area, (words.len().max(4) + 2).min(usize::from(area.height) * 2 / 5));
    let inner = canvas.pane(lower, "", false);
    canvas.lines(inner, &words);

    let (dials, figure) =
        split_left(upper, (usize::from(area.width) / 3).clamp(25, 34).min(usize::from(area.width) / 2));
    let dials = draw_views(explorer, canvas, dials);
    draw_dials(explorer, canvas, dials);
    let title = explorer.plate.as_ref().map_or("", |plate| &plate.figure.title);
    let inner = canvas.pane(figure, &if state.is_empty() { title.into() } else { format!("{title} · {state}") }, false);
    match &explorer.plate {
        Err(reason) => _ = canvas.paragraphs(inner, &[Styled::new(reason, theme.error)]),
        Ok(plate) => {
            let field = plot::draw(canvas, inner, &plate.figure, explorer.cursor);
            canvas.on_button(field, move |workbench, gesture| {
                let (Gesture::Press(x, _) | Gesture::Drag(x, _)) = gesture else { return Ok(()) };
                workbench.place_readout(|_| (f64::from(x) + 0.5) / f64::from(field.width))
            });
            canvas.on_wheel(figure, |workbench, rows| workbench.place_readout(|share| share + rows as f64 / 100.0));
        }
    }
}

/// Lists the views under the parameters if there is room, and gives what is left for those.
fn draw_views(explorer: &Explorer, canvas: &mut Canvas, area: Rect) -> Rect {
    let Some(&Dial { kind: Kind::Choice(_, views), .. }) = explorer.dials.find("view") else { return area };
    if usize::from(area.height) < explorer.shown.len() + views.len() + 4 {
        return area;
    }
    let (rest, list) = split_bottom(area, views.len() + 2);
    let (theme, inner) = (canvas.theme, canvas.pane(list, "Views", false));
    for (line, view) in views.iter().enumerate() {
        let (pointer, style) =
            if *view == explorer.dials.word("view") { ("▶", theme.accent) } else { (" ", theme.faint) };
        canvas.line(row(inner, line), &Styled::new(format!("{pointer} {view}"), style));
        canvas.on_click(row(inner, line), move |workbench| {
            workbench.change_dials(|dials| dials.named("view")?.set(view))
        });
    }
    rest
}

fn draw_dials(explorer: &Explorer, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let inner = canvas.pane(area, "Parameters", true);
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
        canvas.on_click(line, move |workbench| {
            if std::mem::replace(&mut workbench.explorer().selected, index) == index {
                workbench.ask_for_value()
            } else {
                Ok(())
            }
        });
        for (x, notches) in [(value.x, -1), (value.right().saturating_sub(1), 1)].into_iter().filter(|_| chosen) {
            canvas.on_click(Rect { x, width: 1, ..value }, move |workbench| workbench.turn_dial(None, notches));
        }
        canvas.on_wheel(line, move |workbench, rows| workbench.turn_dial(Some(name), -rows as i32));
    }
}
