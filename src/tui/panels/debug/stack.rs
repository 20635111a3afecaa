//! The Sub-term stack pane. Only the frames in view are looked at, so a million cost no more than ten.

use std::ops::Range;

use ratatui::layout::Rect;

use super::framing::Framed;
use super::{DebugPanel, Pane, QueryView};
use crate::base::printer::Options;
use crate::debug::Session;
use crate::debug::frames::{FrameRow, FrameSubject, RouteProgress};
use crate::tui::widgets::{Canvas, Styled, row, window};

/// From this width on, a row also says how far through its route a frame is.
const FULL_WIDTH: usize = 56;

/// The depths that a pane of some height shows.
pub(super) fn depths(session: &Session, height: usize) -> Range<usize> {
    window(session.frame(), session.machine().depth() + 1, height)
}

pub(super) fn draw(view: QueryView, canvas: &mut Canvas, area: Rect, has_keys: bool) {
    let theme = canvas.theme;
    let session = view.session;
    let machine = session.machine();
    let title = if view.context.run.passes_library() { "Stack, passing the library" } else { "Sub-term stack" };
    let inner = canvas.focused_pane(area, title, has_keys);
    let Some(Framed { frames, .. }) = &view.panel.framed else { return };
    let width = usize::from(inner.width);
    let digits = machine.depth().to_string().len();
    let places: Vec<Option<String>> = frames.iter().map(|frame| place(frame, width)).collect();
    let place_width = places.iter().flatten().map(|place| place.chars().count()).max().unwrap_or(0).min(width / 2);
    for (line, (frame, place)) in frames.iter().zip(places).enumerate() {
        let depth = frame.depth;
        let margin = Styled::new(format!("{depth:>digits$} "), theme.faint).padded(digits + 1 + line.min(width / 16));
        let room = width.saturating_sub(margin.width() + 2 + if place.is_some() { place_width } else { 0 });
        let text = margin.then(text_of(view, frame, room).clipped(room));
        let mut text = match place {
            Some(place) => text.padded(width.saturating_sub(place_width)).and(place, theme.faint),
            None => text.and(" ◀", theme.accent),
        };
        if depth == session.frame() && (has_keys || session.has_selected_frame()) {
            text = Styled::new(text.padded(width).text, theme.selection);
        }
        canvas.line(row(inner, line), &text);
        canvas.on_click(row(inner, line), move |panel: &mut DebugPanel, context| {
            panel.take_focus(context, Pane::Stack);
            context.run.select_frame(depth)
        });
    }
    if frames.len() <= machine.depth() {
        canvas.footnote(area, &format!("{} frames", machine.depth() + 1));
    }
}

fn text_of(QueryView { session, painter, .. }: QueryView, frame: &FrameRow, room: usize) -> Styled {
    let fitted =
        |options| session.machine().frame_term(frame.depth).map(|term| term.fitted(options, room)).unwrap_or_default();
    match &frame.subject {
        FrameSubject::Query => {
            let query = session.machine().query_text();
            Styled::plain(&query[..query.floor_char_boundary(4 * room)])
        }
        FrameSubject::Call(call) => {
            Styled::new(format!("{} ", call.arrow()), painter.theme.accent).and_plain(&call.text)
        }
        FrameSubject::Matched(term) => Styled::plain(term),
        FrameSubject::Pattern => painter.coloured(&fitted(Options { garbage: true, ..painter.notation.whole() })),
        FrameSubject::Term => Styled::plain(fitted(painter.notation.whole()).text),
    }
}

fn place(frame: &FrameRow, width: usize) -> Option<String> {
    let place = frame.place.clone()?;
    Some(match frame.progress.filter(|_| width >= FULL_WIDTH) {
        Some(RouteProgress { sub_rule, of }) => format!("{place}  sub-rule {sub_rule} of {of}"),
        None => place,
    })
}
