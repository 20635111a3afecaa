//! The Sub-term stack pane. Only the frames in view are looked at, so a million cost no more than ten.

use std::ops::Range;

use ratatui::layout::Rect;

use super::Focus;
use crate::machine::view::FrameView;
use crate::program::print;
use crate::tui::canvas::{Canvas, Styled, row, window};
use crate::tui::stepper::Stepper;
use crate::tui::workbench::Workbench;

/// The depths that a pane of some height shows.
pub fn depths(stepper: &Stepper, height: usize) -> Range<usize> {
    window(stepper.frame(), stepper.machine.depth() + 1, height)
}

/// Draws the pane.
pub fn draw(workbench: &Workbench, stepper: &Stepper, canvas: &mut Canvas, area: Rect, focused: bool) {
    let (theme, machine) = (canvas.theme, &stepper.machine);
    let inner = canvas.pane(area, "Sub-term stack", focused);
    let (shown, width) = (depths(stepper, inner.height.into()), usize::from(inner.width));
    let digits = machine.depth().to_string().len();
    let places: Vec<String> = shown
        .clone()
        .map(|depth| machine.frame(depth).map(|frame| place(stepper, frame, width >= 56)).unwrap_or_default())
        .collect();
    let place_width = places.iter().map(|place| place.chars().count()).max().unwrap_or(0).min(width / 2);
    for (line, (depth, place)) in shown.clone().zip(places).enumerate() {
        let margin = Styled::new(format!("{depth:>digits$} "), theme.faint).padded(digits + 1 + line.min(width / 16));
        let room = width.saturating_sub(margin.width() + if place.is_empty() { 2 } else { place_width + 2 });
        let term = match (machine.frame(depth), stepper.framed().and_then(|framed| framed.matched.get(&depth))) {
            (Some(_), Some(matched)) => Styled::plain(matched),
            // The term is too far back to compute at every key, so its pattern stands for it.
            (Some(frame), None) => {
                let matched = frame
                    .side()
                    .map_or(machine.query().start.term(), |side| machine.code().program.parties(side)[0].term.term());
                workbench.pattern(matched, room)
            }
            (None, _) => Styled::plain(
                machine
                    .top()
                    .map(|(term, _)| print::fitted(term, workbench.viewing.options(true), room).text)
                    .unwrap_or_default(),
            ),
        };
        let text = margin.then(term.clipped(room));
        let text = if place.is_empty() {
            text.and(" ◀", theme.accent)
        } else {
            text.padded(width.saturating_sub(place_width)).and(place, theme.faint)
        };
        let chosen = depth == stepper.frame() && (focused || stepper.selected.frame.is_some());
        canvas
            .line(row(inner, line), &if chosen { Styled::new(text.padded(width).text, theme.selection) } else { text });
        canvas.on_click(row(inner, line), move |workbench| {
            (workbench.focus, workbench.editing) = (Focus::Stack, false);
            workbench.select_frame(depth)
        });
    }
    if shown.len() <= machine.depth() {
        canvas.footnote(area, &format!("{} frames", machine.depth() + 1));
    }
}

/// A frame's rule and direction, and with `fully` how far through its route it is.
fn place(stepper: &Stepper, frame: FrameView, fully: bool) -> String {
    let (Some(side), Some(rule)) = (frame.side(), frame.rule()) else { return "the query".into() };
    let place = format!("{} {}", stepper.machine.code().program.place(rule.span), side.direction().pick('→', '←'));
    match frame.next().half.filter(|_| fully) {
        Some(half) => format!("{place}  sub-rule {} of {}", rule.halves[half].sub_rule + 1, rule.sub_rules.len()),
        None => place,
    }
}
