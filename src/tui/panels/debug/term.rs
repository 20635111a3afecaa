//! The Term pane: what the term was, what it is, and what happens to it next.

use ratatui::layout::Rect;

use super::framing::Framed;
use super::{DebugPanel, Pane, QueryView};
use crate::alethe::inspect::outcome::inline;
use crate::alethe::machine::{Limit, Stop};
use crate::alethe::program::print::Printed;
use crate::base::origin::Holder;
use crate::debug::outline::RowKind;
use crate::tui::text::layout;
use crate::tui::widgets::{Canvas, Styled, indented, row, split_bottom, split_top, window};

/// The width of the labels `was`, `now` and `next`.
pub(super) const LABEL_WIDTH: usize = 5;

pub(super) fn draw(view: QueryView, canvas: &mut Canvas, area: Rect, has_keys: bool) {
    let theme = canvas.theme;
    let inner = canvas.focused_pane(area, &title(view), has_keys);
    let Some(framed) = &view.panel.framed else { return };
    let shows_top = view.panel.selection.subject() == Holder::Top;
    let is_tree = view.panel.term_style.is_tree;
    let label = |text: &str| Styled::new(text, theme.faint).padded(LABEL_WIDTH);
    let width = usize::from(inner.width).saturating_sub(LABEL_WIDTH);

    let mut rest = inner;
    if shows_top && inner.height >= 3 {
        let was = framed.was.as_ref().map_or("", |was| &was.text);
        canvas.line(inner, &label("was").and(was, theme.faint));
        rest = split_top(inner, 1).1;
    }
    let wanted = match &framed.now {
        Some(_) if is_tree => framed.tree.len(),
        Some(_) => framed.rows.len(),
        None => 2,
    };
    let next = if shows_top && inner.height >= 2 { next_rows(view, framed, width) } else { Vec::new() };
    let next = squeezed(next, usize::from(rest.height).saturating_sub(wanted));
    let now = split_top(split_bottom(rest, next.len()).0, wanted).0;
    canvas.line(now, &label(if shows_top { "now" } else { "" }));
    let used = match &framed.now {
        Some(_) if is_tree => draw_tree(view, framed, canvas, indented(now, LABEL_WIDTH), has_keys),
        Some(printed) => draw_flat(view, framed, printed, canvas, indented(now, LABEL_WIDTH)),
        None => {
            let rows = squeezed(inside_rows(view, framed, width), now.height.into());
            canvas.lines(indented(now, LABEL_WIDTH), &rows);
            rows.len()
        }
    };
    if !next.is_empty() {
        let after = split_top(rest, used.min(now.height.into())).1;
        canvas.line(after, &label("next"));
        canvas.lines(indented(after, LABEL_WIDTH), &next);
    }
    if !shows_top {
        canvas.footnote(area, &view.context.shell.with_keys("{dismiss} back to the term"));
    } else if framed.now.as_ref().is_some_and(|now| now.folded) && !is_tree {
        canvas.footnote(area, &view.context.shell.with_keys("{unfold} unfolds"));
    }
}

fn title(QueryView { panel, context, session, .. }: QueryView) -> String {
    let mut title = match panel.selection.subject() {
        Holder::Top if session.machine().depth_in_view(session.frame()) < session.machine().depth() => {
            format!("Term of frame {}", session.frame())
        }
        Holder::Top => "Term".into(),
        Holder::Slot { depth, slot } => {
            let name = session.machine().variable_name(depth, slot);
            format!("Value of {}", name.map_or("…".into(), |name| name.to_string()))
        }
    };
    let modes = [
        context.run.is_stale(&context.workspace).then_some("stale"),
        context.run.is_exploring().then_some("exploring"),
        panel.term_style.is_tree.then_some("tree"),
        (!context.notation.sugar).then_some("no sugar"),
        context.notation.garbage.then_some("garbage"),
    ];
    for mode in modes.into_iter().flatten() {
        title.extend([" · ", mode]);
    }
    title
}

/// Some rows, made into one if there are more than `height`.
fn squeezed(rows: Vec<Styled>, height: usize) -> Vec<Styled> {
    if rows.len() > height { vec![Styled::joined(rows, &Styled::plain(" "))] } else { rows }
}

/// A heading, then a step's pattern: on one row if they fit.
fn step_rows(view: QueryView, heading: Styled, pattern: Option<&Printed>, width: usize) -> Vec<Styled> {
    match pattern.map(|pattern| view.painter.coloured(pattern)) {
        Some(pattern) if heading.width() + 2 + pattern.width() > width => vec![heading, pattern],
        pattern => vec![heading.and_plain("  ").then(pattern.unwrap_or_default())],
    }
}

/// What stands for the term while a rule has taken it apart.
fn inside_rows(view: QueryView, framed: &Framed, width: usize) -> Vec<Styled> {
    let Some(step) = &view.scene.steps.latest else { return Vec::new() };
    step_rows(
        view,
        Styled::new(format!("inside, after {}", step.kind), view.painter.theme.faint),
        framed.latest_pattern.as_ref(),
        width,
    )
}

fn next_rows(view: QueryView, framed: &Framed, width: usize) -> Vec<Styled> {
    let theme = view.painter.theme;
    let text = match &view.scene.steps.next {
        Ok(step) => {
            let arrow = step.arrow.map(|arrow| format!(" {arrow}")).unwrap_or_default();
            let place = view.session.place(step.span);
            let heading = Styled::new(step.kind, theme.title).and(format!("{arrow} {place}"), theme.faint);
            return step_rows(view, heading, framed.next_pattern.as_ref(), width);
        }
        Err(Stop::Halted) if view.scene.explanation.is_some() => Styled::new("halted, but a mismatch", theme.error),
        Err(Stop::Halted) => {
            let bindings = view.session.machine().alethe().and_then(|machine| machine.bindings()).unwrap_or_default();
            Styled::new("halted  ", theme.good.patch(theme.title)).and(inline(&bindings, 2 * width), theme.good)
        }
        Err(Stop::Limit(Limit::Memory)) => Styled::new("at the memory limit", theme.error),
        Err(Stop::Limit(_)) => Styled::new("at a limit", theme.error),
        Err(_) => Styled::new("stalled", theme.error.patch(theme.title)),
    };
    text.wrapped(width)
}

/// Draws the term as text, and gives the rows that it took.
fn draw_flat(view: QueryView, framed: &Framed, printed: &Printed, canvas: &mut Canvas, area: Rect) -> usize {
    let selection = &view.panel.selection;
    let mut text = Styled::plain(&printed.text);
    for part in &framed.variable_parts {
        text.mark(part.range.clone(), view.painter.variable_style(part.name));
    }
    for range in &framed.changes {
        text.mark(range.clone(), canvas.theme.changed);
    }
    let picked = selection.part.and_then(|index| printed.parts.get(index));
    let selected = picked.or_else(|| printed.part_at(selection.found.as_ref()?));
    if let Some(part) = selected {
        text.mark(part.range.clone(), canvas.theme.selection);
    }

    let middle = selected.map_or(0, |part| layout::row_of(&framed.rows, part.range.start));
    let shown = &framed.rows[window(middle, framed.rows.len(), area.height.into())];
    for (line, bytes) in shown.iter().enumerate() {
        let start = bytes.start;
        let text = text.slice(bytes.clone());
        canvas.line(row(area, line), &text);
        canvas.on_drag(row(area, line), move |panel: &mut DebugPanel, context, pointer| {
            if !pointer.dragged {
                panel.take_focus(context, Pane::Term);
                select_part_at(panel, start + layout::offset_at(&text.text, pointer.x as usize));
            }
        });
    }
    shown.len()
}

/// Selects the smallest part that holds an offset of the printed term.
fn select_part_at(panel: &mut DebugPanel, offset: usize) {
    let printed = panel.framed.as_ref().and_then(|framed| framed.now.as_ref());
    panel.selection.part = printed.and_then(|now| now.parts.iter().rposition(|part| part.range.contains(&offset)));
}

/// Draws the term as a tree, and gives the rows that it took.
fn draw_tree(view: QueryView, framed: &Framed, canvas: &mut Canvas, area: Rect, has_keys: bool) -> usize {
    let theme = canvas.theme;
    let selected = view.panel.selection.part.unwrap_or(0);
    let shown = window(selected, framed.tree.len(), area.height.into());
    for (line, index) in shown.clone().enumerate() {
        let item = &framed.tree[index];
        let sign = match item.kind {
            RowKind::Open => "▾ ",
            RowKind::Folded => "▸ ",
            RowKind::Leaf | RowKind::More(_) => "",
        };
        let style = match item.kind {
            _ if has_keys && index == selected => theme.selection,
            RowKind::Folded | RowKind::Leaf => theme.atom,
            RowKind::Open | RowKind::More(_) => theme.faint,
        };
        let text = Styled::new(&item.guide, theme.border).and(sign, theme.accent).and(&item.text, style);
        canvas.line(row(area, line), &text);
        canvas.on_click(row(area, line), move |panel: &mut DebugPanel, context| {
            panel.take_focus(context, Pane::Term);
            panel.selection.part = Some(index);
            panel.choose(context)
        });
    }
    shown.len()
}
