//! One ambiguity: its three corners, the term that matches them all, and what that term could become.

use ratatui::layout::Rect;

use super::ambiguity::dot;
use crate::analysis::overlaps::Triangle;
use crate::analysis::witness::next_term;
use crate::check::Checked;
use crate::program::{Term, print};
use crate::tui::canvas::{Canvas, Styled, indented, row, split_left, split_top};
use crate::tui::workbench::Workbench;

/// Draws a triangle, with its table and its cause under it.
pub fn draw(workbench: &Workbench, checked: &Checked, triangle: &Triangle, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let title = format!(
        "{} has {}",
        print::fitted(triangle.witness.term(), print::Options::WHOLE, usize::from(area.width) / 2).text,
        triangle.cause().name()
    );
    let inner = canvas.pane(area, &title, false);
    let inner = split_left(inner, 100).0;
    let (figure, rest) = split_top(
        inner,
        if inner.height >= 30 {
            9
        } else if inner.height >= 16 {
            6
        } else {
            0
        },
    );
    draw_figure(workbench, checked, triangle, canvas, figure);

    let mut lines = table(workbench, checked, triangle, inner.width.into());
    for corner in 0..3 {
        canvas.on_click(row(rest, corner + 1), move |workbench| choose(workbench, corner));
    }
    lines.extend([Styled::default(), Styled::plain(triangle.explanation())]);
    lines.push(match triangle.allowed {
        true => Styled::new("It is marked as ambiguous on purpose, so one is chosen at random.", theme.good),
        false => Styled::new("To mend it, ", theme.faint).and(format!("{}.", triangle.remedy()), theme.good),
    });
    canvas.paragraphs(rest, &lines);
    canvas.footnote(area, "○ rule side  ● halting pattern");
}

/// A click selects a corner, and a second goes to its source.
fn choose(workbench: &mut Workbench, corner: usize) -> crate::tui::workbench::Outcome {
    if workbench.panels.overlapping.corner == corner {
        workbench.go_to_corner()
    } else {
        workbench.select_overlap(workbench.panels.overlapping.selected, corner)
    }
}

fn draw_figure(workbench: &Workbench, checked: &Checked, triangle: &Triangle, canvas: &mut Canvas, area: Rect) {
    let (theme, program) = (canvas.theme, &checked.program);
    let Some(rise) = usize::from(area.height).checked_sub(3) else { return };
    let middle = (usize::from(area.width) / 2).max(rise + 2);
    for level in 1..rise {
        canvas.line(
            indented(row(area, level), middle - level),
            &Styled::new(
                format!("╱{}╲", " ".repeat(2 * level - 1)),
                if triangle.allowed { theme.good } else { theme.error },
            ),
        );
    }
    canvas.line(
        indented(row(area, rise), middle - rise),
        &Styled::new("─".repeat(2 * rise), if triangle.allowed { theme.good } else { theme.error }),
    );
    for (index, (corner, (x, y))) in
        triangle.corners.into_iter().zip([(middle, 0), (middle - rise, rise), (middle + rise, rise)]).enumerate()
    {
        let chosen = index == workbench.panels.overlapping.corner;
        let room = if index == 1 { x - 1 } else { usize::from(area.width).saturating_sub(x + 2) };
        let place = Styled::new(
            format!("{}, {}", program.place(corner.span(program)), corner.role()),
            if chosen { theme.selection } else { theme.faint },
        );
        canvas.line(indented(row(area, y), x), &Styled::new(dot(corner), theme.title));
        for (below, text) in [workbench.pattern(corner.pattern(program), room), place].iter().enumerate() {
            let line = row(area, y + below);
            let taken = if index == 1 {
                canvas.line_right(split_left(line, x - 1).0, text)
            } else {
                canvas.line(indented(line, x + 2 + if index == 0 { below } else { 0 }), text)
            };
            canvas.on_click(taken, move |workbench| choose(workbench, index));
        }
    }
}

/// The witness with the three patterns aligned under it, and then what it could become.
fn table(workbench: &Workbench, checked: &Checked, triangle: &Triangle, width: usize) -> Vec<Styled> {
    let (theme, program, witness) = (&workbench.theme, &checked.program, triangle.witness.term());
    let mut labels = vec![Styled::new("    witness", theme.title)];
    labels.extend(triangle.corners.iter().enumerate().map(|(index, &corner)| {
        let pointer = Styled::new(if index == workbench.panels.overlapping.corner { "▶ " } else { "  " }, theme.accent);
        pointer.then(Styled::plain(format!("{} ", dot(corner)))).and(program.place(corner.span(program)), theme.faint)
    }));
    let label_width = labels.iter().map(Styled::width).max().unwrap_or(0) + 2;
    let room = (width.saturating_sub(label_width) / witness.items().len().max(1)).max(14);
    let cells = |term: Term| {
        term.items()
            .take(40)
            .map(|item| workbench.coloured(&print::fitted(item, print::Options::ITEM, room)))
            .collect::<Vec<_>>()
    };
    let rows: Vec<Vec<Styled>> =
        [witness].into_iter().chain(triangle.corners.map(|corner| corner.pattern(program))).map(cells).collect();
    let column_width =
        |column: usize| rows.iter().filter_map(|cells| cells.get(column)).map(Styled::width).max().unwrap_or(0) + 1;
    let aligned = |(label, cells): (Styled, &Vec<Styled>)| {
        cells
            .iter()
            .enumerate()
            .fold(label.padded(label_width), |line, (column, cell)| {
                line.then(cell.clone().padded(column_width(column)))
            })
            .clipped(width)
    };
    let mut lines: Vec<Styled> = labels.into_iter().zip(&rows).map(aligned).collect();

    lines.extend([Styled::default(), Styled::new("It could become", theme.title)]);
    for corner in triangle.corners {
        let Some(side) = corner.side() else { continue };
        let label = Styled::new(
            format!("  {} {}", side.direction().pick('→', '←'), program.place(corner.span(program))),
            theme.faint,
        );
        let next = next_term(program, side, corner.pattern(program), witness)
            .map(|next| workbench.pattern(next.term(), width.saturating_sub(label_width)));
        lines.push(label.padded(label_width).then(next.unwrap_or(Styled::plain("nothing"))).clipped(width));
    }
    lines
}
