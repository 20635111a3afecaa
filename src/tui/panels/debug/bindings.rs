//! The Bindings pane: the variables of the selected frame, or of the one that waits for the term.

use ratatui::layout::Rect;

use super::selection::QueryResult;
use super::{DebugPanel, Pane, QueryView, sigma};
use crate::alethe::inspect::origin::Holder;
use crate::alethe::machine::code::Operation;
use crate::alethe::machine::view::FrameView;
use crate::alethe::program::{Name, Term};
use crate::debug::language::{AnyMachine, BoundSlots};
use crate::debug::outline::Outlined;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::widgets::{Canvas, Styled, TermPainter, row, split_top, window};

const EQUALS: &str = " = ";

pub(super) fn draw(view: QueryView, canvas: &mut Canvas, area: Rect, has_keys: bool) {
    let QueryView { stepper, painter, .. } = view;
    let theme = canvas.theme;
    let machine = stepper.machine();
    let Some(BoundSlots { depth, slots }) = machine.bound_slots(stepper.frame()) else {
        let inner = canvas.focused_pane(area, "Bindings", has_keys);
        return draw_query_variables(view, canvas, inner, has_keys);
    };
    let inner = canvas.focused_pane(area, &title(view, depth), has_keys);
    let names: Vec<Styled> = slots.iter().map(|&slot| name(painter, machine.variable_name(depth, slot))).collect();
    let name_width = names.iter().map(Styled::width).max().unwrap_or(0).min(usize::from(inner.width) / 2);
    let room = usize::from(inner.width).saturating_sub(name_width + EQUALS.len());
    let selected = view.panel.selection.binding;
    let shown = window(selected, slots.len(), inner.height.into());
    for (line, index) in shown.clone().enumerate() {
        let slot = slots[index];
        let Some(value) = machine.value(Holder::Slot { depth, slot }) else { continue };
        let value = value.fitted(painter.notation.item(), room).text;
        let own_style = machine.variable_name(depth, slot).map(|name| painter.variable_style(name)).unwrap_or_default();
        let style = if has_keys && index == selected { theme.selection } else { own_style };
        let text = names[index].clone().padded(name_width).and(EQUALS, theme.faint).and(value, style);
        canvas.line(row(inner, line), &text);
        canvas.on_click(row(inner, line), move |panel: &mut DebugPanel, context| click(panel, context, index));
    }
    if shown.len() < slots.len() {
        canvas.footnote(area, &format!("{} more", slots.len() - shown.len()));
    }
    let mut notes = match machine {
        AnyMachine::Alethe(machine) if depth < machine.depth() => {
            machine.frame(depth).map(|frame| exchange(painter, frame)).unwrap_or_default()
        }
        AnyMachine::Alethe(_) => Vec::new(),
        AnyMachine::Sigma(machine) => sigma::awaited(view, machine),
    };
    if slots.is_empty() && notes.is_empty() {
        notes.push(Styled::new("none", theme.faint));
    }
    canvas.lines(split_top(inner, shown.len()).1, &notes);
}

/// The title for the variables of the frame at a depth.
fn title(view: QueryView, depth: usize) -> String {
    let stepper = view.stepper;
    let machine = match stepper.machine() {
        AnyMachine::Alethe(machine) => machine,
        AnyMachine::Sigma(machine) => return sigma::bindings_title(view, machine),
    };
    let place = stepper.place(machine.frame(depth).and_then(FrameView::rule).map(|rule| rule.span));
    if stepper.has_selected_frame() {
        format!("Bindings of frame {depth}, {place}")
    } else if depth < machine.depth() {
        format!("Bindings of the caller, {place}")
    } else {
        format!("Bindings, {place}")
    }
}

/// A click selects a binding, and a second inspects it.
fn click(panel: &mut DebugPanel, context: &mut Context, index: usize) -> CommandResult {
    let is_second = panel.focus == Pane::Bindings && panel.selection.binding == index;
    panel.take_focus(context, Pane::Bindings);
    panel.selection.binding = index;
    if is_second { panel.choose(context) } else { Ok(()) }
}

fn name(painter: TermPainter, name: Option<Name>) -> Styled {
    let Some(name) = name else { return Styled::new("a composite", painter.theme.faint) };
    match name.text().strip_prefix('·') {
        Some(number) => Styled::new(format!("held by sub-rule {number}"), painter.theme.faint),
        None => painter.variable(name),
    }
}

/// Which variables went into the sub-term that a frame waits for, and which it will get back.
fn exchange(painter: TermPainter, frame: FrameView) -> Vec<Styled> {
    let names = |pattern: Option<Term>| -> Vec<Name> {
        let variables = pattern.into_iter().flat_map(Term::variables);
        variables.filter(|variable| frame.name(variable.slot).is_some()).map(|variable| variable.name).collect()
    };
    let spawned = frame.done().last().and_then(|spawn| match (&spawn.operation, frame.rule().zip(spawn.half)) {
        (Operation::Spawn(_), Some((rule, half))) => Some(rule.halves[half].party.term.term()),
        (operation, _) => operation.pattern(),
    });
    let sent = names(spawned);
    let awaited = names(frame.next().operation.pattern());
    let mut lines = Vec::new();
    if !sent.is_empty() {
        lines.push(painter.variables(sent).and(" → sub-term", painter.theme.faint));
    }
    if !awaited.is_empty() {
        lines.push(Styled::new("awaiting ", painter.theme.faint).then(painter.variables(awaited)));
    }
    lines
}

/// At depth 0 the only variables are the query's own.
fn draw_query_variables(view: QueryView, canvas: &mut Canvas, area: Rect, has_keys: bool) {
    let QueryView { stepper, painter, .. } = view;
    let theme = painter.theme;
    let results = QueryResult::all(stepper);
    if results.is_empty() {
        return canvas.lines(area, &[awaited(view)]);
    }
    let selected = view.panel.selection.binding;
    for (line, index) in window(selected, results.len(), area.height.into()).enumerate() {
        let QueryResult { name, ref path } = results[index];
        let Some(value) = stepper.machine().value(Holder::Top).and_then(|term| term.at(path)) else { continue };
        let start = painter.variable(name).and(EQUALS, theme.faint);
        let room = usize::from(area.width).saturating_sub(start.width());
        let style = if has_keys && index == selected { theme.selection } else { painter.variable_style(name) };
        canvas.line(row(area, line), &start.and(value.fitted(painter.notation.item(), room).text, style));
        canvas.on_click(row(area, line), move |panel: &mut DebugPanel, context| click(panel, context, index));
    }
}

/// The variables that the query's result will bind.
fn awaited(QueryView { stepper, painter, .. }: QueryView) -> Styled {
    let expected = stepper.machine().alethe().and_then(|machine| machine.query().expected.as_ref());
    let variables = expected.into_iter().flat_map(|pattern| pattern.term().variables());
    let names = painter.variables(variables.map(|variable| variable.name));
    if names.text.is_empty() {
        return Styled::new("none", painter.theme.faint);
    }
    Styled::new("the query awaits ", painter.theme.faint).then(names)
}
