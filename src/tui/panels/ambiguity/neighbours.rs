//! The overlaps around one pattern's rule, and what keeps the pattern apart from others.

use ratatui::layout::Rect;

use super::{AmbiguityPanel, OverlapView, dot};
use crate::alethe::analysis::Corner;
use crate::alethe::analysis::witness::separation;
use crate::alethe::inspect::Marked;
use crate::alethe::program::print::Options;
use crate::tui::widgets::{Canvas, Styled, row, split_bottom};

struct GraphRow {
    text: Styled,
    /// The pattern that it shows, unless it is only a note.
    corner: Option<Corner>,
}

/// The overlap graph around a selected pattern, as rows.
struct Graph<'a> {
    view: OverlapView<'a>,
    selected: Corner,
    /// The characters that a pattern may take.
    room: usize,
}

pub(super) fn draw(view: OverlapView, corner: Corner, canvas: &mut Canvas, area: Rect) {
    let (graph, apart) = split_bottom(area, (usize::from(area.height) * 2 / 5).min(15));
    draw_graph(view, corner, canvas, graph);
    draw_apart(view, corner, canvas, apart);
}

fn draw_graph(view: OverlapView, selected: Corner, canvas: &mut Canvas, area: Rect) {
    let program = &view.checked.program;
    let inner = canvas.pane(area, &format!("Overlaps around {}", view.place(selected)));
    let rows = Graph { view, selected, room: usize::from(inner.width) / 2 }.rows(inner.height.into());
    let widest = rows.iter().filter(|row| row.corner.is_some()).map(|row| row.text.width()).max().unwrap_or(0);
    for (line, GraphRow { text, corner }) in rows.into_iter().enumerate() {
        let place = corner.map(|corner| format!("{}, {}", view.place(corner), corner.role())).unwrap_or_default();
        canvas.line(row(inner, line), &text.padded(widest + 2).and(place, canvas.theme.faint));
        let span = corner.map(|corner| corner.span(program));
        if let Some(index) = view.panel.patterns.iter().position(|listed| Some(listed.span(program)) == span) {
            let select = move |panel: &mut AmbiguityPanel, context: &mut _| panel.select(context, index, 0);
            canvas.on_click(row(inner, line), select);
        }
    }
    canvas.footnote(area, "○ rule side  ● halting  ─ may follow");
}

impl Graph<'_> {
    fn rows(&self, height: usize) -> Vec<GraphRow> {
        let sides = self.sides();
        let most_neighbours = (height.saturating_sub(sides.len() + 1) / sides.len()).max(1);
        let mut rows = Vec::new();
        for &side in &sides {
            if !rows.is_empty() {
                rows.push(GraphRow { text: Styled::new("║ the rule", self.view.painter.theme.accent), corner: None });
            }
            rows.extend(self.fan(side, most_neighbours));
        }
        rows
    }

    /// The sides of the selected pattern's rule, or that pattern alone if it is a halting one.
    fn sides(&self) -> Vec<Corner> {
        let Some(side) = self.selected.side() else { return vec![self.selected] };
        let all = self.view.checked.analysis.overlaps.sides.entries();
        let first = all.partition_point(|(_, white)| white.side.rule() < side.rule());
        let of_rule = all[first..].iter().map(|&(_, white)| white).take_while(|white| white.side.rule() == side.rule());
        of_rule.map(Corner::White).collect()
    }

    /// A side with its neighbours, which stand above a rule's left side and below any other.
    fn fan(&self, side: Corner, most: usize) -> Vec<GraphRow> {
        let is_left = side.side().is_some_and(|side| side.index() == 0);
        let end = if is_left { "╭─" } else { "╰─" };
        let mut neighbours = self.view.checked.analysis.overlaps.neighbours(side);
        neighbours.dedup_by_key(|other| (other.span(&self.view.checked.program), other.side()));
        let note = match neighbours.len() {
            0 => Some(format!("{end} overlaps nothing, so a run stops here")),
            count if count > most => Some(format!("{end}… {} more", count - (most - 1))),
            _ => None,
        };
        if note.is_some() {
            neighbours.truncate(most - 1);
        }
        let mut rows = vec![self.node("", side)];
        for (index, &other) in neighbours.iter().enumerate() {
            let is_last = index + 1 == neighbours.len() && note.is_none();
            rows.push(self.node(if is_last { end } else { "├─" }, other));
        }
        rows.extend(note.map(|note| GraphRow { text: Styled::new(note, self.view.painter.theme.faint), corner: None }));
        if is_left {
            rows.reverse();
        }
        rows
    }

    fn node(&self, lead: &str, corner: Corner) -> GraphRow {
        let theme = self.view.painter.theme;
        let text = Styled::new(lead, theme.border)
            .and_plain(format!("{} ", dot(corner)))
            .then(self.view.pattern(corner, self.room));
        GraphRow { text: if corner == self.selected { text.over(theme.title) } else { text }, corner: Some(corner) }
    }
}

fn draw_apart(view: OverlapView, corner: Corner, canvas: &mut Canvas, area: Rect) {
    let from = if view.panel.pinned.is_some() { "the pinned one" } else { "its nearest" };
    let inner = canvas.pane(area, &format!("What keeps it apart from {from}"));
    let others = match view.panel.pinned {
        Some(pinned) => vec![pinned],
        None => {
            view.checked.analysis.overlaps.near_relatives(&view.checked.program, corner, usize::from(inner.height) / 3)
        }
    };
    let mut lines: Vec<Styled> =
        others.into_iter().flat_map(|other| comparison(view, [corner, other], inner.width.into())).collect();
    if lines.is_empty() {
        let advice = "No other pattern of this name is near. {pin} pins this pattern, to compare any other with it.";
        lines.push(Styled::new(view.context.shell.with_keys(advice), canvas.theme.faint));
    }
    canvas.paragraphs(inner, &lines);
}

/// Two patterns with the part at which they differ marked, and under them the reason.
fn comparison(view: OverlapView, pair: [Corner; 2], width: usize) -> Vec<Styled> {
    let theme = view.painter.theme;
    let program = &view.checked.program;
    let found = separation(program, pair[0], pair[1]);
    let label_width = pair.iter().map(|&corner| view.place(corner).chars().count() + 2).max().unwrap_or(0);
    let room = width.saturating_sub(label_width);
    let mut lines = Vec::new();
    for corner in pair {
        let mut marked =
            Marked::at(corner.pattern(program), Options::WHOLE, room, found.path.as_deref().unwrap_or_default());
        if found.path.is_none() {
            marked.mark = 0..0;
        }
        lines.push(
            Styled::new(view.place(corner), theme.faint).padded(label_width).then(view.painter.mismatched(&marked)),
        );
    }
    lines.push(Styled::default().padded(label_width).and(found.reason, theme.good));
    lines
}
