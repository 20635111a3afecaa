//! The Sub-term stack pane. Only the frames in view are looked at, so a million cost no more than ten.

use std::collections::BTreeMap;
use std::ops::Range;

use ratatui::layout::Rect;

use super::{DebugPanel, Pane, QueryView, sigma};
use crate::alethe::inspect::backtrace::Call;
use crate::alethe::machine::Machine;
use crate::alethe::machine::code::Operation;
use crate::alethe::machine::view::FrameView;
use crate::alethe::program::{Program, print};
use crate::debug::language::{AnyMachine, AnyTerm};
use crate::debug::outline::Outlined;
use crate::tui::run::Stepper;
use crate::tui::widgets::{Canvas, Styled, row, window};

/// From this width on, a row also says how far through its route a frame is.
const FULL_WIDTH: usize = 56;

/// What the frames in view stand for, by depth.
pub(super) struct FrameTexts {
    /// The sub-rule that spawned each.
    calls: BTreeMap<usize, Call>,
    /// The term that each matched, which is wanted only for a composite that runs.
    matched: BTreeMap<usize, String>,
}

impl FrameTexts {
    /// Works them out, for a pane of about some width.
    pub(super) fn of(stepper: &mut Stepper, depths: Range<usize>, width: usize) -> FrameTexts {
        let callers = depths.start.saturating_sub(1)..depths.end.saturating_sub(1);
        let calls = stepper.calls(callers, (width / 3).max(10));
        let has_composite =
            stepper.machine().alethe().is_some_and(|machine| depths.clone().any(|depth| is_composite(machine, depth)));
        FrameTexts {
            calls: calls.into_iter().map(|call| (call.depth + 1, call)).collect(),
            matched: if has_composite && !stepper.is_seeking() {
                stepper.matched_terms(depths, width.saturating_sub(12).max(16))
            } else {
                BTreeMap::new()
            },
        }
    }
}

/// Whether the frame at a depth runs a composite that is a part of another term, and so was spawned by no sub-rule.
fn is_composite(machine: &Machine, depth: usize) -> bool {
    let caller = depth.checked_sub(1).and_then(|depth| machine.frame(depth));
    caller.is_some_and(|caller| matches!(caller.next().operation, Operation::Land(_)))
}

/// The depths that a pane of some height shows.
pub(super) fn depths(stepper: &Stepper, height: usize) -> Range<usize> {
    window(stepper.frame(), stepper.machine().depth() + 1, height)
}

pub(super) fn draw(view: QueryView, canvas: &mut Canvas, area: Rect, has_keys: bool) {
    let theme = canvas.theme;
    let stepper = view.stepper;
    let machine = stepper.machine();
    let title = if view.context.run.passes_library() { "Stack, passing the library" } else { "Sub-term stack" };
    let inner = canvas.focused_pane(area, title, has_keys);
    let shown = depths(stepper, inner.height.into());
    let width = usize::from(inner.width);
    let digits = machine.depth().to_string().len();
    let place_at = |depth| match machine {
        AnyMachine::Alethe(machine) => machine.frame(depth).map(|frame| place(&machine.code().program, frame, width)),
        AnyMachine::Sigma(machine) => Some(sigma::place(view, machine, depth)),
    };
    let places: Vec<Option<String>> = shown.clone().map(place_at).collect();
    let place_width = places.iter().flatten().map(|place| place.chars().count()).max().unwrap_or(0).min(width / 2);
    for (line, (depth, place)) in shown.clone().zip(places).enumerate() {
        let margin = Styled::new(format!("{depth:>digits$} "), theme.faint).padded(digits + 1 + line.min(width / 16));
        let room = width.saturating_sub(margin.width() + 2 + if place.is_some() { place_width } else { 0 });
        let text = margin.then(text_at(view, depth, room).clipped(room));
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

/// The query or the call that the frame at a depth answers; or in Σ, its term.
fn text_at(view: QueryView, depth: usize, room: usize) -> Styled {
    let machine = match view.stepper.machine() {
        AnyMachine::Alethe(machine) => machine,
        AnyMachine::Sigma(machine) => {
            return Styled::plain(
                AnyTerm::Sigma(machine.frame(depth).term()).fitted(view.painter.notation.whole(), room).text,
            );
        }
    };
    match view.panel.framed.as_ref().and_then(|framed| framed.frames.calls.get(&depth)) {
        _ if depth == 0 => Styled::plain(&machine.query().text[..machine.query().text.floor_char_boundary(4 * room)]),
        Some(call) if !is_composite(machine, depth) => {
            Styled::new(format!("{} ", call.arrow()), view.painter.theme.accent).and_plain(&call.text)
        }
        _ => term_at(view, machine, depth, room),
    }
}

/// The term that the frame at a depth holds, or matched.
fn term_at(QueryView { panel, painter, .. }: QueryView, machine: &Machine, depth: usize, room: usize) -> Styled {
    let Some(frame) = machine.frame(depth) else {
        let top = machine.top().map(|(term, _)| print::fitted(term, painter.notation.whole(), room).text);
        return Styled::plain(top.unwrap_or_default());
    };
    if let Some(matched) = panel.framed.as_ref().and_then(|framed| framed.frames.matched.get(&depth)) {
        return Styled::plain(matched);
    }
    // The term is too far back to compute at every key, so its pattern stands for it.
    let pattern = match frame.side() {
        Some(side) => &machine.code().program.parties(side)[0].term,
        None => &machine.query().start,
    };
    painter.pattern(pattern.term(), room)
}

/// The rule that a frame is in.
fn place(program: &Program, frame: FrameView, width: usize) -> String {
    let Some(rule) = frame.rule() else { return "the query".into() };
    let place = program.place(rule.span);
    match frame.next().half.filter(|_| width >= FULL_WIDTH) {
        Some(half) => format!("{place}  sub-rule {} of {}", rule.halves[half].sub_rule + 1, rule.sub_rules.len()),
        None => place,
    }
}
