//! The Bindings pane: the variables of the selected frame, or of the one that waits for the term.

use ratatui::layout::Rect;

use super::Focus;
use crate::machine::code::Operation;
use crate::machine::view::FrameView;
use crate::program::{Name, Term, print};
use crate::tui::canvas::{Canvas, Styled, row, split_top, window};
use crate::tui::stepper::Stepper;
use crate::tui::workbench::Workbench;

/// Draws the pane.
pub fn draw(workbench: &Workbench, stepper: &Stepper, canvas: &mut Canvas, area: Rect, focused: bool) {
    let (theme, machine) = (canvas.theme, &stepper.machine);
    let listed = stepper.listed_bindings().and_then(|(depth, slots)| Some((depth, machine.frame(depth)?, slots)));
    let Some((depth, frame, slots)) = listed else {
        let inner = canvas.pane(area, "Bindings", focused);
        return draw_query(workbench, stepper, canvas, inner);
    };
    let place = frame.rule().map_or("the query".into(), |rule| machine.code().program.place(rule.span));
    let title = match stepper.selected.frame {
        Some(_) => format!("Bindings of frame {depth}, {place}"),
        None if depth < machine.depth() => format!("Bindings of the caller, {place}"),
        None => format!("Bindings, {place}"),
    };
    let inner = canvas.pane(area, &title, focused);
    let names: Vec<Styled> = slots.iter().map(|&slot| name(workbench, frame, slot)).collect();
    let name_width = names.iter().map(Styled::width).max().unwrap_or(0).min(usize::from(inner.width) / 2);
    let shown = window(stepper.selected.binding, slots.len(), inner.height.into());
    for (line, index) in shown.clone().enumerate() {
        let style = frame.name(slots[index]).map(|name| workbench.variable_style(name)).unwrap_or_default();
        let room = usize::from(inner.width).saturating_sub(name_width + 3);
        let value = print::fitted(frame.value(slots[index]), workbench.viewing.options(false), room).text;
        let style = if focused && index == stepper.selected.binding { theme.selection } else { style };
        canvas
            .line(row(inner, line), &names[index].clone().padded(name_width).and(" = ", theme.faint).and(value, style));
        canvas.on_click(row(inner, line), move |workbench| {
            let again = workbench.focus == Focus::Bindings && workbench.stepper()?.selected.binding == index;
            (workbench.focus, workbench.editing, workbench.stepper()?.selected.binding) =
                (Focus::Bindings, false, index);
            if again { workbench.choose() } else { Ok(()) }
        });
    }
    if shown.len() < slots.len() {
        canvas.footnote(area, &format!("{} more", slots.len() - shown.len()));
    }
    let mut notes = if depth < machine.depth() { waiting(workbench, frame) } else { Vec::new() };
    if slots.is_empty() && notes.is_empty() {
        notes.push(Styled::new("none", theme.faint));
    }
    canvas.lines(split_top(inner, shown.len()).1, &notes);
}

fn name(workbench: &Workbench, frame: FrameView, slot: usize) -> Styled {
    match frame.name(slot).map(|name| (name, name.text())) {
        Some((_, text)) if text.starts_with('·') => {
            Styled::new(format!("held by sub-rule {}", text.trim_start_matches('·')), workbench.theme.faint)
        }
        Some((name, _)) => workbench.variable(name),
        None => Styled::new("a composite", workbench.theme.faint),
    }
}

/// Which variables went into the sub-term that a frame waits for, and which it will get back.
fn waiting(workbench: &Workbench, frame: FrameView) -> Vec<Styled> {
    let faint = workbench.theme.faint;
    let names = |pattern: Option<Term>| -> Vec<Name> {
        let variables = pattern.into_iter().flat_map(Term::variables);
        variables.filter(|variable| frame.name(variable.slot).is_some()).map(|variable| variable.name).collect()
    };
    let spawned = frame.done().last().and_then(|spawn| match (&spawn.operation, frame.rule().zip(spawn.half)) {
        (Operation::Spawn(_), Some((rule, half))) => Some(rule.halves[half].party.term.term()),
        (operation, _) => operation.pattern(),
    });
    let (sent, awaited) = (names(spawned), names(frame.next().operation.pattern()));
    let sent = (!sent.is_empty()).then(|| workbench.variables(sent).and(" → sub-term", faint));
    let awaited = (!awaited.is_empty()).then(|| Styled::new("awaiting ", faint).then(workbench.variables(awaited)));
    sent.into_iter().chain(awaited).collect()
}

/// At depth 0 the only variables are the query's own.
fn draw_query(workbench: &Workbench, stepper: &Stepper, canvas: &mut Canvas, area: Rect) {
    let faint = canvas.theme.faint;
    let halted = stepper.scene.as_ref().is_some_and(|scene| matches!(scene.next, Err(crate::machine::Stop::Halted)));
    let mut lines: Vec<Styled> = match stepper.machine.bindings().filter(|_| halted) {
        Some(bindings) => (bindings.iter().take(area.height.into()))
            .map(|(name, &value)| {
                let (name, room) = (Name::new(name), usize::from(area.width).saturating_sub(name.chars().count() + 3));
                workbench.variable(name).and(" = ", faint).and(
                    print::fitted(value, workbench.viewing.options(false), room).text,
                    workbench.variable_style(name),
                )
            })
            .collect(),
        None => {
            let awaited = workbench.variables(
                stepper
                    .machine
                    .query()
                    .expected
                    .iter()
                    .flat_map(|pattern| pattern.term().variables())
                    .map(|variable| variable.name),
            );
            (!awaited.text.is_empty())
                .then(|| Styled::new("the query awaits ", faint).then(awaited))
                .into_iter()
                .collect()
        }
    };
    if lines.is_empty() {
        lines.push(Styled::new("none", faint));
    }
    canvas.lines(area, &lines);
}
