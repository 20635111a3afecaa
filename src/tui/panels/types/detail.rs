//! The selected relation: its isotype read out in each direction, and the smallest inputs that have no answer.

use std::iter::{once, repeat};

use ratatui::layout::Rect;

use super::{TypesPanel, TypesView};
use crate::alethe::isotypes::{Gap, IsotypeText};
use crate::alethe::program::{Term, print};
use crate::base::wording::listed;
use crate::base::{Diagnostic, Direction, Severity};
use crate::ide::warnings_about;
use crate::tui::editor::sign;
use crate::tui::widgets::{Canvas, Styled, packed, row};

/// The most rows that one statement takes.
const ROWS_EACH: usize = 3;

/// The most declarations, and the most warnings, that are listed.
const LISTED: usize = 2;

pub(super) struct DetailRow {
    text: Styled,
    /// The direction that it is about.
    direction: Option<Direction>,
}

/// The rows of the pane at a width.
pub(super) fn rows(view: TypesView, width: usize) -> Vec<DetailRow> {
    let theme = view.painter.theme;
    let mut rows = Vec::new();
    let mut add = |lead: Styled, text: Styled, direction| {
        rows.extend(hanging(lead, &text, width).into_iter().map(|text| DetailRow { text, direction }));
    };
    let inferred = view.relation.inferred.text();
    if let Some(text) = inferred {
        add(Styled::new("inferred  ", theme.faint), view.painter.code(&text.declaration), None);
    }
    for &span in view.relation.declarations.iter().take(LISTED) {
        let declared = view.painter.code(&view.typed.program.sources.one_line(span));
        add(Styled::new("declared  ", theme.faint), declared, None);
    }
    for direction in [Direction::Forward, Direction::Backward] {
        let is_faced = direction == view.panel.direction;
        let heading = direction.pick("Left to right  ", "Right to left  ");
        let lead = if is_faced {
            Styled::new(format!("▶ {heading}"), theme.accent)
        } else {
            Styled::plain(format!("  {heading}"))
        };
        let indent = Styled::plain(" ".repeat(lead.width()));
        let found = gap(view, direction, width.saturating_sub(indent.width()));
        let lines = inferred.map(|text| reading(view, text, direction)).into_iter().chain(found);
        for (lead, line) in once(lead).chain(repeat(indent)).zip(lines) {
            add(lead, line, Some(direction));
        }
    }
    for Diagnostic { severity, span, message, .. } in warnings_about(&view.typed.isotypes, view.relation).take(LISTED) {
        let style = if *severity == Severity::Warning { theme.warning } else { theme.faint };
        let text = Styled::new(format!("{}: {message}", view.typed.program.place(*span)), style);
        add(Styled::new(format!("{} ", sign(*severity)), style), text, None);
    }
    rows
}

/// A text wrapped to stand at the right of a lead.
fn hanging(lead: Styled, text: &Styled, width: usize) -> Vec<Styled> {
    let room = width.saturating_sub(lead.width()).max(1);
    let indent = Styled::plain(" ".repeat(lead.width()));
    let mut parts = text.clipped(room * (ROWS_EACH + 1)).wrapped(room);
    if parts.len() > ROWS_EACH {
        let rest = Styled::joined(parts.split_off(ROWS_EACH - 1), &Styled::default());
        parts.push(rest.clipped(room));
    }
    let leads = once(lead).chain(repeat(indent));
    leads.zip(parts).map(|(lead, part)| lead.then(part)).collect()
}

/// What a run in one direction takes and gives, in words.
fn reading(view: TypesView, text: &IsotypeText, direction: Direction) -> Styled {
    let part = |verb: &str, types: &[String]| {
        let listed = Styled::new(listed(types), view.painter.theme.isotype);
        (!types.is_empty()).then(|| Styled::plain(format!("{verb} ")).then(listed))
    };
    let [start, end] = direction.pick([0, 1], [1, 0]).map(|side| &text.ends[side]);
    let parts = [part("takes", start), part("keeps", &text.kept), part("gives", end)].into_iter().flatten();
    Styled::joined(parts, &Styled::plain("; "))
}

/// What the search of one direction found. A query that does not fit in `room` gets a line of its own.
fn gap(view: TypesView, direction: Direction, room: usize) -> Vec<Styled> {
    let theme = view.painter.theme;
    let parts = match &view.relation.coverage.gaps[direction.pick(0, 1)] {
        Gap::Unanswered(query) => {
            vec![Styled::new("smallest with no answer:", theme.warning), view.painter.code(query)]
        }
        Gap::NoneFound => vec![Styled::new("every small input that was tried has an answer", theme.good)],
        Gap::Untried(reason) => vec![Styled::new(format!("not tried: {reason}"), theme.faint)],
    };
    packed(parts, 2, room)
}

pub(super) fn draw(view: TypesView, rows: &[DetailRow], canvas: &mut Canvas, area: Rect) {
    let name = view.relation.name.map(|name| print::brief_item(Term::leaf(name))).unwrap_or_default();
    let inner = canvas.pane(area, &format!("{name}, {}", view.typed.program.place(view.relation.span)));
    for (index, shown) in rows.iter().enumerate() {
        canvas.line(row(inner, index), &shown.text);
        if let Some(direction) = shown.direction {
            canvas.on_click(row(inner, index), move |panel: &mut TypesPanel, _| panel.face(direction));
        }
    }
}
