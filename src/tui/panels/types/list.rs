//! The list of relations, each with its isotype.

use ratatui::layout::Rect;

use super::{TypesPanel, TypesView};
use crate::alethe::isotypes::{Inferred, TypedRelation};
use crate::base::Severity;
use crate::ide::warnings_about;
use crate::tui::editor::sign;
use crate::tui::widgets::{Canvas, Styled, row, window};

pub(super) fn draw(view: TypesView, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let relations = view.panel.relations();
    let title = if view.context.workspace.has_errors() {
        "Isotypes, from before the errors"
    } else {
        "Isotypes: a type for each end of a run"
    };
    let inner = canvas.focused_pane(area, title, !view.context.editor.is_editing());
    let shown = window(view.panel.selected, relations.len(), inner.height.into());
    if shown.len() < relations.len() {
        canvas.footnote(area, &format!("{} of {}", view.panel.selected + 1, relations.len()));
    }
    let places: Vec<String> = relations[shown.clone()].iter().map(|relation| place(view, relation)).collect();
    let width = places.iter().map(|place| place.chars().count()).max().unwrap_or(0).max(2);
    for ((line, index), place) in shown.enumerate().zip(places) {
        let entry = Styled::new(format!("{place:>width$} "), theme.faint).then(entry(view, &relations[index]));
        let text = if index == view.panel.selected {
            Styled::new("▶ ", theme.accent).then(entry)
        } else {
            Styled::plain("  ").then(entry)
        };
        canvas.line(row(inner, line), &text);
        canvas.on_click(row(inner, line), move |panel: &mut TypesPanel, context| panel.select(context, index));
    }
    canvas.on_wheel(area, |panel: &mut TypesPanel, context, rows| panel.select_by(context, rows));
}

/// A relation's line, with its file unless that is the only one.
fn place(view: TypesView, relation: &TypedRelation) -> String {
    let place = view.typed.program.place(relation.span);
    place.strip_prefix("line ").unwrap_or(&place).to_owned()
}

fn entry(view: TypesView, relation: &TypedRelation) -> Styled {
    let theme = view.painter.theme;
    let is_warned_of = warnings_about(&view.typed.isotypes, relation).any(|found| found.severity == Severity::Warning);
    let mark = Styled::new(if is_warned_of { sign(Severity::Warning) } else { " " }, theme.warning).and_plain(" ");
    let written = || view.painter.code(&view.typed.program.sources.one_line(relation.span));
    mark.then(match &relation.inferred {
        Inferred::Isotype(text) => view.painter.code(&text.declaration),
        Inferred::NoEnd => written().and("  leads to no other `!` pattern", theme.faint),
        Inferred::TooLarge => written().and("  has an isotype too large to work out", theme.faint),
    })
}
