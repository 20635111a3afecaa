//! The Sub-term stack pane. Only the frames in view are looked at, so a million cost no more than ten.

use std::ops::Range;

use ratatui::layout::Rect;

use super::{DebugPanel, Pane, QueryView};
use crate::machine::view::FrameView;
use crate::program::{Program, print};
use crate::tui::run::Stepper;
use crate::tui::widgets::{Canvas, Styled, row, window};

/// From this width on, a row also says how far through its route a frame is.
const FULL_WIDTH: usize = 56;

/// The depths that a pane of some height shows.
pub(super) fn depths(stepper: &Stepper, height: usize) -> Range<usize> {
    window(stepper.frame(), stepper.machine().depth() + 1, height)
}

pub(super) fn draw(view: QueryView, canvas: &mut Canvas, area: Rect, has_keys: bool) {
    let theme = canvas.theme;
    let stepper = view.stepper;
    let machine = stepper.machine();
    let inner = canvas.focused_pane(area, "Sub-term stack", has_keys);
    let shown = depths(stepper, inner.height.into());
    let width = usize::from(inner.width);
    let digits = machine.depth().to_string().len();
    let place_at = |depth| machine.frame(depth).map(|frame| place(stepper.program(), frame, width));
    let places: Vec<Option<String>> = shown.clone().map(place_at).collect();
    let place_width = places.iter().flatten().map(|place| place.chars().count()).max().unwrap_or(0).min(width / 2);
    for (line, (depth, place)) in shown.clone().zip(places).enumerate() {
        let margin = Styled::new(format!("{depth:>digits$} "), theme.faint).padded(digits + 1 + line.min(width / 16));
        let room = width.saturating_sub(margin.width() + 2 + if place.is_some() { place_width } else { 0 });
        let text = margin.then(term_at(view, depth, room).clipped(room));
        let mut text = match place {
            Some(place) => text.padded(width.saturating_sub(place_width)).and(place, theme.faint),
            None => text.and(" ◀", theme.accent),
        };
        if depth == stepper.frame() && (has_keys || stepper.has_selected_frame()) {
            text = Styled::new(text.padded(width).text, theme.selection);
        }
        canvas.line(row(inner, line), &text);
        canvas.on_click(row(inner, line), move |panel: &mut DebugPanel, context| {
            panel.take_focus(context, Pane::Stack);
            context.run.select_frame(depth)
        });
    }
    if shown.len() <= machine.depth() {
        canvas.footnote(area, &format!("{} frames", machine.depth() + 1));
    }
}

/// The term that the frame at a depth holds, or matched.
fn term_at(QueryView { panel, stepper, painter, .. }: QueryView, depth: usize, room: usize) -> Styled {
    let machine = stepper.machine();
    let Some(frame) = machine.frame(depth) else {
        let top = machine.top().map(|(term, _)| print::fitted(term, painter.notation.whole(), room).text);
        return Styled::plain(top.unwrap_or_default());
    };
    if let Some(matched) = panel.framed.as_ref().and_then(|framed| framed.matched.get(&depth)) {
        return Styled::plain(matched);
    }
    // The term is too far back to compute at every key, so its pattern stands for it.
    let pattern = match frame.side() {
        Some(side) => &stepper.program().parties(side)[0].term,
        None => &machine.query().start,
    };
    painter.pattern(pattern.term(), room)
}

/// A frame's rule and direction.
fn place(program: &Program, frame: FrameView, width: usize) -> String {
    let Some((side, rule)) = frame.side().zip(frame.rule()) else { return "the query".into() };
    let place = format!("{} {}", program.place(rule.span), side.direction().pick('→', '←'));
    match frame.next().half.filter(|_| width >= FULL_WIDTH) {
        Some(half) => format!("{place}  sub-rule {} of {}", rule.halves[half].sub_rule + 1, rule.sub_rules.len()),
        None => place,
    }
}
