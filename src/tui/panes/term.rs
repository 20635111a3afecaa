//! The Term pane: what the term was, what it is, and what happens to it next.

use ratatui::layout::Rect;

use super::Focus;
use crate::debug::origin::{Holder, variable_paths};
use crate::debug::outcome::inline;
use crate::debug::outline::RowKind;
use crate::debug::step::Step;
use crate::machine::{Limit, Stop};
use crate::program::print::Printed;
use crate::tui::canvas::{Canvas, Gesture, Styled, indented, row, split_bottom, split_top, window};
use crate::tui::editor::layout;
use crate::tui::stepper::{Framed, Scene, Stepper};
use crate::tui::workbench::Workbench;

/// The width of the labels `was`, `now` and `next`.
pub const LABEL: usize = 5;

/// Draws the pane.
pub fn draw(workbench: &Workbench, stepper: &Stepper, canvas: &mut Canvas, area: Rect, focused: bool) {
    let (theme, viewing) = (canvas.theme, &workbench.viewing);
    let inspected = match stepper.subject() {
        Holder::Slot { depth, slot } => Some(
            stepper
                .machine
                .frame(depth)
                .and_then(|frame| frame.name(slot))
                .map_or("…".into(), |name| name.to_string()),
        ),
        Holder::Top => None,
    };
    let modes = [
        (workbench.is_stale(), "stale"),
        (viewing.tree, "tree"),
        (!viewing.sugar, "no sugar"),
        (viewing.garbage, "garbage"),
    ];
    let title = modes
        .iter()
        .filter(|(on, _)| *on)
        .fold(inspected.as_ref().map_or("Term".into(), |name| format!("Value of {name}")), |title, (_, mode)| {
            format!("{title} · {mode}")
        });
    let inner = canvas.pane(area, &title, focused);
    let (Some(scene), Some(framed)) = (&stepper.scene, stepper.framed()) else { return };
    let label = |text: &str| Styled::new(text, theme.faint).padded(LABEL);
    let width = usize::from(inner.width).saturating_sub(LABEL);

    let mut rest = inner;
    if inspected.is_none() && inner.height >= 3 {
        let was = framed.was.as_ref().map_or("", |was| &was.text);
        canvas.line(inner, &label("was").and(was, theme.faint));
        rest = split_top(inner, 1).1;
    }
    let mut next =
        if inspected.is_some() || inner.height < 2 { Vec::new() } else { next_rows(workbench, stepper, scene, width) };
    let wanted = match &framed.now {
        Some(_) if viewing.tree => framed.tree.len(),
        Some(_) => framed.rows.len(),
        None => 2,
    };
    if next.len() > 1 && wanted + next.len() > rest.height.into() {
        next = vec![next.into_iter().reduce(|all, row| all.and(" ", theme.faint).then(row)).unwrap_or_default()];
    }
    let now = split_top(split_bottom(rest, next.len()).0, wanted).0;
    canvas.line(now, &label(if inspected.is_some() { "" } else { "now" }));
    let used = match &framed.now {
        Some(_) if viewing.tree => draw_tree(stepper, framed, canvas, indented(now, LABEL), focused),
        Some(printed) => draw_flat(workbench, stepper, framed, printed, canvas, indented(now, LABEL)),
        None => {
            let rows =
                scene.latest.as_ref().map(|step| step_rows(workbench, stepper, step, true, width)).unwrap_or_default();
            let rows = if rows.len() > now.height.into() {
                vec![rows.into_iter().reduce(|all, row| all.and(" ", theme.faint).then(row)).unwrap_or_default()]
            } else {
                rows
            };
            canvas.lines(indented(now, LABEL), &rows);
            rows.len()
        }
    };
    let after = split_top(rest, used.min(now.height.into())).1;
    if !next.is_empty() {
        canvas.line(after, &label("next"));
        canvas.lines(indented(after, LABEL), &next);
    }
    if inspected.is_some() {
        canvas.footnote(area, &workbench.keymap.fill("{dismiss} back to the term"));
    } else if framed.now.as_ref().is_some_and(|now| now.folded) && !viewing.tree {
        canvas.footnote(area, &workbench.keymap.fill("{unfold} unfolds"));
    }
}

/// A step's kind and place, then its pattern: on one row if they fit.
fn step_rows(workbench: &Workbench, stepper: &Stepper, step: &Step, done: bool, width: usize) -> Vec<Styled> {
    let theme = &workbench.theme;
    let program = &stepper.machine.code().program;
    let arrow = step.entered.filter(|_| step.half.is_none()).map_or("", |side| side.direction().pick(" →", " ←"));
    let place = step.span.map_or("the query".into(), |span| program.place(span));
    let heading = match done {
        true => Styled::new(format!("inside, after {}", step.kind.name()), theme.faint),
        false => Styled::new(step.kind.name(), theme.title).and(format!("{arrow} {place}"), theme.faint),
    };
    match step.pattern.as_ref().map(|pattern| workbench.pattern(pattern.term(), width)) {
        Some(pattern) if heading.width() + 2 + pattern.width() > width => vec![heading, pattern],
        pattern => vec![heading.and("  ", theme.faint).then(pattern.unwrap_or_default())],
    }
}

fn next_rows(workbench: &Workbench, stepper: &Stepper, scene: &Scene, width: usize) -> Vec<Styled> {
    let theme = &workbench.theme;
    let text = match (&scene.next, stepper.machine.bindings()) {
        (Ok(step), _) => return step_rows(workbench, stepper, step, false, width),
        (Err(Stop::Halted), Some(bindings)) => {
            Styled::new("halted  ", theme.good.patch(theme.title)).and(inline(&bindings, 2 * width), theme.good)
        }
        (Err(Stop::Halted), None) => Styled::new("halted, but a mismatch", theme.error),
        (Err(Stop::Limit(Limit::Memory)), _) => Styled::new("at the memory limit", theme.error),
        (Err(Stop::Limit(_)), _) => Styled::new("at a limit", theme.error),
        (Err(_), _) => Styled::new("stalled", theme.error.patch(theme.title)),
    };
    text.wrapped(width)
}

/// Draws the term as text, and gives the rows that it took.
fn draw_flat(
    workbench: &Workbench,
    stepper: &Stepper,
    framed: &Framed,
    printed: &Printed,
    canvas: &mut Canvas,
    area: Rect,
) -> usize {
    let (theme, scene) = (canvas.theme, stepper.scene.as_ref());
    let mut marks = Vec::new();
    // The parts that the latest pattern's variables supplied keep their colours. At step 0 the next pattern lends them.
    let step = scene
        .and_then(|scene| scene.latest.as_ref().or(scene.next.as_ref().ok()))
        .filter(|_| stepper.subject() == Holder::Top);
    if let Some(pattern) = step.and_then(|step| step.pattern.as_ref()).filter(|_| printed.parts.len() < 5000) {
        variable_paths(pattern.term(), |variable, path| {
            marks.extend(
                printed
                    .part_at(path)
                    .filter(|_| marks.len() < 100)
                    .map(|part| (part.range.clone(), workbench.variable_style(variable.name))),
            );
        });
    }
    marks.extend(framed.changes.iter().map(|range| (range.clone(), theme.changed)));
    let selected = stepper
        .selected
        .part
        .and_then(|index| printed.parts.get(index))
        .or_else(|| printed.part_at(stepper.selected.found.as_ref()?));
    marks.extend(selected.map(|part| (part.range.clone(), theme.selection)));

    let middle = selected.map_or(0, |part| layout::row_of(&framed.rows, part.range.start));
    let shown = framed.rows[window(middle, framed.rows.len(), area.height.into())].to_vec();
    let (first, last) = (shown.first().map_or(0, |row| row.start), shown.last().map_or(0, |row| row.end));
    let text = Styled { text: printed.text[..last].into(), marks };
    canvas.lines(area, &shown.iter().map(|row| text.slice(row.clone())).collect::<Vec<_>>());
    let count = shown.len();
    canvas.on_button(area, move |workbench, gesture| {
        let Gesture::Press(x, y) = gesture else { return Ok(()) };
        let offset = shown
            .get(y as usize)
            .map_or(first, |row| row.start + layout::offset_at(&text.text[row.clone()], x as usize));
        (workbench.focus, workbench.editing) = (Focus::Term, false);
        let stepper = workbench.stepper()?;
        stepper.selected.part = stepper
            .framed()
            .and_then(|framed| framed.now.as_ref()?.parts.iter().rposition(|part| part.range.contains(&offset)));
        Ok(())
    });
    count
}

/// Draws the term as a tree, and gives the rows that it took.
fn draw_tree(stepper: &Stepper, framed: &Framed, canvas: &mut Canvas, area: Rect, focused: bool) -> usize {
    let (theme, selected) = (canvas.theme, stepper.selected.part.unwrap_or(0));
    let shown = window(selected, framed.tree.len(), area.height.into());
    for (line, index) in shown.clone().enumerate() {
        let item = &framed.tree[index];
        let (sign, style) = match item.kind {
            RowKind::Open => ("▾ ", theme.faint),
            RowKind::Folded => ("▸ ", theme.atom),
            RowKind::Leaf => ("", theme.atom),
            RowKind::More(_) => ("", theme.faint),
        };
        let style = if focused && index == selected { theme.selection } else { style };
        canvas.line(
            row(area, line),
            &Styled::new(&item.guide, theme.border).and(sign, theme.accent).and(&item.text, style),
        );
        canvas.on_click(row(area, line), move |workbench| {
            (workbench.focus, workbench.editing) = (Focus::Term, false);
            workbench.stepper()?.selected.part = Some(index);
            workbench.choose()
        });
    }
    shown.len()
}
