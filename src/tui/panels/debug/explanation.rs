//! The pane that says why a run stalled.

use ratatui::layout::Rect;

use super::QueryView;
use crate::alethe::inspect::backtrace::Backtrace;
use crate::alethe::inspect::explain::{Explanation, Miss};
use crate::alethe::machine::{Stall, Stop};
use crate::base::Span;
use crate::base::wording::counted;
use crate::debug::Session;
use crate::tui::context::Context;
use crate::tui::widgets::{Canvas, Styled, inside, row};

/// The most rows that the library's calls take.
const WAY_DOWN_ROWS: usize = 3;

struct Row {
    text: Styled,
    /// Where a click on it goes.
    span: Option<Span>,
}

fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

fn paragraph(text: Styled, width: usize) -> impl Iterator<Item = Row> {
    text.wrapped(width).into_iter().map(|text| Row { text, span: None })
}

fn rows(view: QueryView, explanation: &Explanation, width: usize) -> Vec<Row> {
    let mut rows = view.session.backtrace().map(|backtrace| way_down(view, backtrace, width)).unwrap_or_default();
    rows.extend(paragraph(Styled::plain(capitalised(&explanation.reason) + "."), width));
    rows.extend(table(view, &explanation.misses, width));
    if let Some(hint) = &explanation.hint {
        rows.extend(paragraph(Styled::new(capitalised(hint), view.painter.theme.accent), width));
    }
    rows
}

/// The user's own call that has no answer, and under it those that the library has made for it.
fn way_down(QueryView { session, painter, .. }: QueryView, backtrace: &Backtrace, width: usize) -> Vec<Row> {
    let theme = painter.theme;
    let Some(program) = session.machine().alethe().map(|machine| &machine.code().program) else { return Vec::new() };
    let own = backtrace.nearest_own(program);
    let mut inner = backtrace.in_library(program);
    let headline = match own {
        Some(call) => {
            let place = program.place(call.span);
            format!("{}: {}.", if place.starts_with("line ") { capitalised(&place) } else { place }, call.complaint())
        }
        None if inner.is_empty() => return Vec::new(),
        None => "The query has no answer.".into(),
    };
    let span = own.map(|call| call.span);
    let mut rows: Vec<Row> =
        paragraph(Styled::new(headline, theme.title), width).map(|row| Row { span, ..row }).collect();

    // The misfit must stay in view, and the stack pane has every call.
    if inner.len() > WAY_DOWN_ROWS {
        inner.drain(1..inner.len() - 1);
    }
    let place_width = inner.iter().map(|call| program.place(call.span).chars().count()).max().unwrap_or(0);
    let label = |text: &str| Styled::new(format!("  {text}"), theme.faint).padded(place_width + 4);
    for (index, call) in inner.iter().enumerate() {
        if let Some(omitted @ 1..) = index.checked_sub(1).map(|above| call.depth - inner[above].depth - 1) {
            rows.push(Row {
                text: label("").and(format!("… {}", counted(omitted, "more call")), theme.faint),
                span: None,
            });
        }
        let text =
            label(&program.place(call.span)).and(format!("{} ", call.arrow()), theme.accent).and_plain(&call.text);
        rows.push(Row { text: text.clipped(width), span: Some(call.span) });
    }
    rows
}

/// Where a pattern is written, unless that is in a typed query.
fn span_of(session: &Session, miss: &Miss) -> Option<Span> {
    miss.span.filter(|&span| session.program().sources().has(span))
}

/// What was found, and under it each pattern that came near, with how it differs.
fn table(QueryView { session, painter, .. }: QueryView, misses: &[Miss], width: usize) -> Vec<Row> {
    let theme = painter.theme;
    let Some(first) = misses.first() else { return Vec::new() };
    let name = |miss: &Miss| match span_of(session, miss) {
        Some(span) => format!("{}, {}", session.program().place(span), miss.role),
        None => miss.role.clone(),
    };
    let label_width = misses.iter().map(|miss| name(miss).chars().count() + 2).max().unwrap_or(0).max(7);
    let term_width = misses.iter().map(|miss| Styled::plain(&miss.wanted.printed.text).width()).max().unwrap_or(0);
    let difference_column = label_width + term_width + 2;
    let label = |text: &str| Styled::new(text, theme.faint).padded(label_width);
    let mut rows = vec![Row { text: label("found").then(painter.mismatched(&first.found)), span: None }];
    for miss in misses {
        let mut line = label(&name(miss)).then(painter.mismatched(&miss.wanted));
        if miss.difference.is_empty() || difference_column + miss.difference.chars().count() <= width {
            line = line.padded(difference_column);
        } else {
            rows.push(Row { text: line, span: span_of(session, miss) });
            line = label("");
        }
        rows.push(Row { text: line.and(&miss.difference, theme.error), span: span_of(session, miss) });
    }
    rows
}

/// The height that the pane would like in a panel: none unless the run has stopped short.
pub(super) fn height(view: QueryView, panel: Rect) -> usize {
    view.scene
        .explanation
        .as_ref()
        .map_or(0, |explanation| rows(view, explanation, inside(panel).width.into()).len() + 2)
}

pub(super) fn draw(view: QueryView, canvas: &mut Canvas, area: Rect, has_keys: bool) {
    let Some(explanation) = &view.scene.explanation else { return };
    let is_alethe = view.session.machine().alethe().is_some();
    let title = match view.scene.steps.next {
        Err(Stop::Stalled(Stall::NoRule | Stall::NotHalting)) if is_alethe && !explanation.misses.is_empty() => {
            "Why it stalled, and what came nearest"
        }
        Err(Stop::Stalled(_)) => "Why it stalled",
        Err(Stop::Halted) => "Why it is a mismatch",
        _ => "Why it stopped",
    };
    let inner = canvas.focused_pane(area, title, has_keys);
    let rows = rows(view, explanation, inner.width.into());
    let hidden = rows.len().saturating_sub(inner.height.into());
    for (line, Row { text, span }) in rows.iter().skip(view.panel.selection.explanation_row.min(hidden)).enumerate() {
        canvas.line(row(inner, line), text);
        if let Some(span) = *span {
            let program = view.session.program().clone();
            canvas.on_click(row(inner, line), move |context: &mut Context, _| context.jump_to(program.sources(), span));
        }
    }
    if hidden > 0 {
        let keys = view.context.shell.with_keys("{previous-pane} to get here, then {select-next}");
        canvas.footnote(area, &format!("{hidden} more: {keys}"));
    }
}
