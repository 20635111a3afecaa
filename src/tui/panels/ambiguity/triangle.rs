//! One ambiguity: its three corners, the term that matches them all, and what that term could become.

use ratatui::layout::Rect;

use super::{AmbiguityPanel, OverlapView, dot};
use crate::alethe::analysis::overlaps::Triangle;
use crate::alethe::analysis::witness::next_term;
use crate::alethe::program::Term;
use crate::alethe::program::print::{self, Options};
use crate::tui::widgets::{Canvas, Styled, indented, row, split_left, split_top};

/// The widest that the drawing and the text grow.
const WIDTH_LIMIT: usize = 100;

/// The most items of a pattern that the table has columns for.
const COLUMN_LIMIT: usize = 40;

/// Draws a triangle, with its table and its cause under it.
pub(super) fn draw(view: OverlapView, triangle: &Triangle, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let witness = print::fitted(triangle.witness.term(), Options::WHOLE, usize::from(area.width) / 2).text;
    let inner = canvas.pane(area, &format!("{witness} has {}", triangle.cause().name()));
    let inner = split_left(inner, WIDTH_LIMIT).0;
    let figure_height = match inner.height {
        30.. => 9,
        16.. => 6,
        _ => 0,
    };
    let (figure, rest) = split_top(inner, figure_height);
    draw_figure(view, triangle, canvas, figure);

    let mut lines = table(view, triangle, inner.width.into());
    for corner in 0..3 {
        make_clickable(canvas, row(rest, corner + 1), corner);
    }
    lines.extend([Styled::default(), Styled::plain(triangle.explanation())]);
    lines.push(if triangle.allowed {
        Styled::new("It is marked as ambiguous on purpose, so one is chosen at random.", theme.good)
    } else {
        Styled::new("To mend it, ", theme.faint).and(format!("{}.", triangle.remedy()), theme.good)
    });
    canvas.paragraphs(rest, &lines);
    canvas.footnote(area, "○ rule side  ● halting pattern");
}

/// A click selects a corner, and a second goes to its source.
fn make_clickable(canvas: &mut Canvas, area: Rect, corner: usize) {
    canvas.on_click(area, move |panel: &mut AmbiguityPanel, context| {
        if panel.corner == corner { panel.go_to_source(context) } else { panel.select(context, panel.selected, corner) }
    });
}

fn draw_figure(view: OverlapView, triangle: &Triangle, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let Some(rise) = usize::from(area.height).checked_sub(3) else { return };
    let middle = (usize::from(area.width) / 2).max(rise + 2);
    let style = if triangle.allowed { theme.good } else { theme.error };
    for level in 1..rise {
        let edges = format!("╱{}╲", " ".repeat(2 * level - 1));
        canvas.line(indented(row(area, level), middle - level), &Styled::new(edges, style));
    }
    canvas.line(indented(row(area, rise), middle - rise), &Styled::new("─".repeat(2 * rise), style));

    // The apex comes first, then the left corner, whose words stand at its left, and then the right.
    for (index, corner) in triangle.corners.into_iter().enumerate() {
        let is_apex = index == 0;
        let is_left = index == 1;
        let x = [middle, middle - rise, middle + rise][index];
        let y = if is_apex { 0 } else { rise };
        canvas.line(indented(row(area, y), x), &Styled::new(dot(corner), theme.title));
        let room = if is_left { x - 1 } else { usize::from(area.width).saturating_sub(x + 2) };
        let place_style = if index == view.panel.corner { theme.selection } else { theme.faint };
        let place = Styled::new(format!("{}, {}", view.place(corner), corner.role()), place_style);
        for (below, text) in [view.pattern(corner, room), place].iter().enumerate() {
            let line = row(area, y + below);
            let taken = if is_left {
                canvas.line_right(split_left(line, x - 1).0, text)
            } else {
                canvas.line(indented(line, x + 2 + if is_apex { below } else { 0 }), text)
            };
            make_clickable(canvas, taken, index);
        }
    }
}

/// The witness with the three patterns aligned under it, and then what it could become.
fn table(view: OverlapView, triangle: &Triangle, width: usize) -> Vec<Styled> {
    let theme = view.painter.theme;
    let program = &view.checked.program;
    let witness = triangle.witness.term();
    let mut labels = vec![Styled::new("    witness", theme.title)];
    for (index, corner) in triangle.corners.into_iter().enumerate() {
        let pointer = Styled::new(if index == view.panel.corner { "▶ " } else { "  " }, theme.accent);
        labels.push(pointer.and_plain(format!("{} ", dot(corner))).and(view.place(corner), theme.faint));
    }
    let label_width = labels.iter().map(Styled::width).max().unwrap_or(0) + 2;
    let room = width.saturating_sub(label_width);
    let cell_room = (room / witness.items().len().max(1)).max(14);
    let cell = |item: Term| view.painter.coloured(&print::fitted(item, Options::ITEM, cell_room));
    let terms = [witness].into_iter().chain(triangle.corners.map(|corner| corner.pattern(program)));
    let rows: Vec<Vec<Styled>> = terms.map(|term| term.items().take(COLUMN_LIMIT).map(cell).collect()).collect();
    let column_width =
        |column: usize| rows.iter().filter_map(|cells| cells.get(column)).map(Styled::width).max().unwrap_or(0) + 1;

    let mut lines = Vec::new();
    for (label, cells) in labels.into_iter().zip(&rows) {
        let mut line = label.padded(label_width);
        for (column, cell) in cells.iter().enumerate() {
            line = line.then(cell.clone().padded(column_width(column)));
        }
        lines.push(line.clipped(width));
    }
    lines.extend([Styled::default(), Styled::new("It could become", theme.title)]);
    for corner in triangle.corners {
        let Some(side) = corner.side() else { continue };
        let label = Styled::new(format!("  {} {}", side.direction().pick('→', '←'), view.place(corner)), theme.faint);
        let next = match next_term(program, side, corner.pattern(program), witness) {
            Some(next) => view.painter.pattern(next.term(), room),
            None => Styled::plain("nothing"),
        };
        lines.push(label.padded(label_width).then(next).clipped(width));
    }
    lines
}
