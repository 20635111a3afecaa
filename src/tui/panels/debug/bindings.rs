//! The Bindings pane: the variables of the selected frame, or of the one that waits for the term.

use ratatui::layout::Rect;

use super::{DebugPanel, Pane, QueryView};
use crate::alethe::program::Name;
use crate::debug::Session;
use crate::debug::frames::{VariableList, VariableOwner};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::widgets::{Canvas, Styled, TermPainter, row, split_top, window};

const EQUALS: &str = " = ";

pub(super) fn draw(view: QueryView, canvas: &mut Canvas, area: Rect, has_keys: bool) {
    let QueryView { session, painter, .. } = view;
    let theme = canvas.theme;
    let list = session.variables();
    let inner = canvas.focused_pane(area, &title(session, &list.owner), has_keys);
    let is_of_frame = list.owner != VariableOwner::Query;
    let names: Vec<Styled> = list.bound.iter().map(|variable| name(painter, variable.name)).collect();
    let widest = names.iter().map(Styled::width).max().unwrap_or(0).min(usize::from(inner.width) / 2);
    let selected = view.panel.selection.binding;
    let shown = window(selected, list.bound.len(), inner.height.into());
    for (line, index) in shown.clone().enumerate() {
        let variable = &list.bound[index];
        let held = session.machine().value(variable.holder);
        let Some(value) = held.as_ref().and_then(|held| held.part(&variable.path)) else { continue };
        let name_width = if is_of_frame { widest } else { names[index].width() };
        let room = usize::from(inner.width).saturating_sub(name_width + EQUALS.len());
        let value = value.fitted(painter.notation.item(), room).text;
        let own_style = variable.name.map(|name| painter.variable_style(name)).unwrap_or_default();
        let style = if has_keys && index == selected { theme.selection } else { own_style };
        let text = names[index].clone().padded(name_width).and(EQUALS, theme.faint).and(value, style);
        canvas.line(row(inner, line), &text);
        canvas.on_click(row(inner, line), move |panel: &mut DebugPanel, context| click(panel, context, index));
    }
    if is_of_frame && shown.len() < list.bound.len() {
        canvas.footnote(area, &format!("{} more", list.bound.len() - shown.len()));
    }
    canvas.lines(split_top(inner, shown.len()).1, &notes(view, list));
}

fn title(session: &Session, owner: &VariableOwner) -> String {
    let VariableOwner::Frame { depth, place } = owner else { return "Bindings".into() };
    let place = place.as_ref().map(|place| format!(", {place}")).unwrap_or_default();
    if session.has_selected_frame() {
        format!("Bindings of frame {depth}{place}")
    } else if *depth < session.machine().depth() {
        format!("Bindings of the caller{place}")
    } else {
        format!("Bindings{place}")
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

/// Which variables went into the sub-term that a frame waits for, and which it has yet to get.
fn notes(QueryView { session, scene, painter, .. }: QueryView, list: VariableList) -> Vec<Styled> {
    let faint = painter.theme.faint;
    let awaiting = match list.owner {
        VariableOwner::Query if !list.bound.is_empty() => return Vec::new(),
        VariableOwner::Query => "the query awaits ",
        VariableOwner::Frame { depth, .. } if depth == session.machine().depth() && scene.steps.next.is_err() => {
            "not reached: "
        }
        VariableOwner::Frame { .. } => "awaiting ",
    };
    let mut lines = Vec::new();
    if !list.sent.is_empty() {
        lines.push(painter.variables(list.sent).and(" → sub-term", faint));
    }
    if !list.awaited.is_empty() {
        lines.push(Styled::new(awaiting, faint).then(painter.variables(list.awaited)));
    }
    if lines.is_empty() && list.bound.is_empty() {
        lines.push(Styled::new("none", faint));
    }
    lines
}
