//! A figure in the terminal: curves in braille dots, on labelled axes, with a legend and a cursor.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Canvas, Styled, indented, packed, row, split_bottom, split_left, split_top};
use crate::physics::quantity::number;
use crate::plot::{COLOURS, Figure, Landmark, Region, Scales, Series, Stroke, Tick};

/// Each curve carries one of these, so that colour is not all that tells them apart.
const MARKS: [&str; COLOURS] = ["●", "■", "▲", "◆", "▼", "○", "□", "△"];

const SHADES: [&str; 5] = [" ", "░", "▒", "▓", "█"];

/// Cells of two dots by four, each in the style of the first curve that reached it.
struct Dots {
    width: usize,
    height: usize,
    cells: Vec<(u8, Style)>,
}

impl Dots {
    /// The dot at shares of the width and height.
    fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (x * (2 * self.width - 1) as f64, (1.0 - y) * (4 * self.height - 1) as f64)
    }

    /// The cell of a dot, and the dot's bit in it.
    fn cell(&self, (x, y): (f64, f64)) -> Option<(usize, u8)> {
        let (column, line) = (x.round() as usize, y.round() as usize);
        let inside = x > -0.5 && y > -0.5 && column < 2 * self.width && line < 4 * self.height;
        inside
            .then(|| (line / 4 * self.width + column / 2, [[1, 8], [2, 16], [4, 32], [64, 128]][line % 4][column % 2]))
    }

    fn line(&mut self, from: (f64, f64), to: (f64, f64), style: Style, dashed: bool) {
        let length = (to.0 - from.0).abs().max((to.1 - from.1).abs()).ceil().clamp(1.0, 4000.0);
        for step in 0..=length as usize {
            let dot =
                (from.0 + (to.0 - from.0) * step as f64 / length, from.1 + (to.1 - from.1) * step as f64 / length);
            let along = if (to.0 - from.0).abs() >= (to.1 - from.1).abs() { dot.0 } else { dot.1 };
            if let Some((cell, bit)) = self.cell(dot).filter(|_| !dashed || (along.round() as usize).is_multiple_of(2))
            {
                let (bits, first) = self.cells[cell];
                self.cells[cell] = (bits | bit, if bits == 0 { style } else { first });
            }
        }
    }
}

/// Draws a figure with its cursor at a share of the width, and gives the area that the curves have.
pub fn draw(canvas: &mut Canvas, area: Rect, figure: &Figure, cursor: Option<f64>) -> Rect {
    let theme = canvas.theme;
    let Scales { x, y } = figure.scales();
    let legend = legend(canvas, figure, cursor.map(|share| x.value(share)), area);
    let (rest, legend_area) = split_bottom(area, legend.len());
    canvas.lines(legend_area, &legend);
    let (heading, rest) = split_top(rest, 1);
    let y_ticks = y.ticks(usize::from(rest.height) * 2 / 5);
    let (margin, rest) = split_left(rest, y_ticks.iter().map(|tick| tick.label.len()).max().unwrap_or(0) + 1);
    // A cell is about twice as tall as it is wide.
    let rest = if figure.square { split_left(rest, 2 * usize::from(rest.height).saturating_sub(2)).0 } else { rest };
    let (field, ruler) = split_bottom(rest, 2);
    if field.width < 4 || field.height < 2 {
        return Rect::default();
    }
    let (width, height) = (usize::from(field.width), usize::from(field.height));
    let column = |value: f64| (x.share(value).clamp(0.0, 1.0) * (2 * width - 1) as f64).round() as usize / 2;
    let scale_of =
        |axis: &crate::plot::Axis| if axis.log { format!("{} (log)", axis.label) } else { axis.label.clone() };
    let taken = canvas.line(heading, &Styled::new(format!("↑ {}  ", scale_of(&figure.y)), theme.faint));
    canvas.line_right(
        indented(heading, taken.width.into()),
        &Styled::new(format!("→ {}", scale_of(&figure.x)), theme.faint),
    );

    for line in 0..height {
        canvas.line_right(row(margin, line), &Styled::new("│", theme.border));
    }
    for Tick { value, label } in y_ticks {
        let line = ((1.0 - y.share(value)).clamp(0.0, 1.0) * (4 * height - 1) as f64).round() as usize / 4;
        canvas.line_right(row(margin, line), &Styled::new(label, theme.faint).and("┤", theme.border));
    }
    canvas.line_right(row(margin, height), &Styled::new("└", theme.border));
    canvas.line(ruler, &Styled::new("─".repeat(width), theme.border));
    let ticks: Vec<_> = x.ticks(width / 8).into_iter().map(|Tick { value, label }| (column(value), label)).collect();
    ticks.iter().for_each(|(at, _)| _ = canvas.line(indented(ruler, *at), &Styled::new("┬", theme.border)));
    labels(canvas, row(ruler, 1), ticks, theme.faint);

    draw_ground(canvas, field, figure, column);
    if let Some(share) = cursor {
        (usize::from(!figure.regions.is_empty())..height).for_each(|line| {
            _ = canvas.line(indented(row(field, line), column(x.value(share))), &Styled::new("┊", theme.accent))
        });
    }
    draw_curves(canvas, field, figure, figure.scales());
    for (index, Region { span, name }) in figure.regions.iter().enumerate() {
        let band = indented(split_left(field, column(span.most) + 1).0, column(span.least));
        canvas.line(band, &Styled::new(format!("{}{name}", if index > 0 { "▏" } else { "" }), theme.faint));
    }

    labels(
        canvas,
        row(field, height - 1),
        figure
            .landmarks
            .iter()
            .filter(|landmark| (0.0..=1.0).contains(&x.share(landmark.at)))
            .map(|Landmark { at, name }| (column(*at) + name.chars().count().div_ceil(2), format!("↓{name}")))
            .collect(),
        theme.faint,
    );
    field
}

/// Centres each label on its column, leaving out any that would touch an earlier one.
fn labels(canvas: &mut Canvas, area: Rect, labels: Vec<(usize, String)>, style: Style) {
    let mut taken: Vec<std::ops::Range<usize>> = Vec::new();
    for (column, label) in labels {
        let length = label.chars().count();
        let start = column.saturating_sub(length / 2).min(usize::from(area.width).saturating_sub(length));
        if taken.iter().all(|other| other.end < start || other.start > start + length) {
            canvas.line(indented(area, start), &Styled::new(label, style));
            taken.push(start..start + length);
        }
    }
}

/// The map, or the bands, that lie under the curves.
fn draw_ground(canvas: &mut Canvas, field: Rect, figure: &Figure, column: impl Fn(f64) -> usize) {
    let (theme, width, height) = (canvas.theme, usize::from(field.width), usize::from(field.height));
    if let Some(heat) = &figure.heat {
        let (shades, rows) = (heat.shades(), heat.values.len() / heat.columns);
        let covered = |cell: usize, cells: usize, of: usize| cell * of / cells..((cell + 1) * of).div_ceil(cells);
        for line in 0..height {
            let shade = |cell: usize| {
                let under = covered(height - 1 - line, height, rows)
                    .flat_map(|row| covered(cell, width, heat.columns).map(move |column| row * heat.columns + column));
                let (sum, count) = under.fold((0.0, 0.0), |(sum, count), index| (sum + shades[index], count + 1.0));
                // A shape needs a clean edge, and a density its faint parts.
                let outside = figure.square && sum < 0.4 * count;
                SHADES[if outside { 0 } else { (sum / count * 4.0 + 0.7) as usize }]
            };
            canvas.line(row(field, line), &Styled::new((0..width).map(shade).collect::<String>(), theme.series(0)));
        }
    }
    for Region { span, .. } in figure.regions.iter().skip(1).step_by(2) {
        let band = indented(split_left(field, column(span.most) + 1).0, column(span.least));
        // The first row has the bands' names, and the last the landmarks.
        for line in 1..height - 1 {
            let stipple: String =
                (0..usize::from(band.width)).map(|cell| if (cell + 2 * line) % 4 == 0 { '·' } else { ' ' }).collect();
            canvas.line(row(band, line), &Styled::new(stipple, theme.border));
        }
    }
}

fn draw_curves(canvas: &mut Canvas, field: Rect, figure: &Figure, Scales { x, y }: Scales) {
    let (theme, width, height) = (canvas.theme, usize::from(field.width), usize::from(field.height));
    let mut dots = Dots { width, height, cells: vec![Default::default(); width * height] };
    let mut marks = Vec::new();
    for (index, series) in figure.series.iter().enumerate() {
        let (style, mark) = (theme.series(index), MARKS[index % MARKS.len()]);
        let mut placed = Vec::new();
        for stretch in series.stretches(Scales { x, y }) {
            let stretch: Vec<_> = stretch.into_iter().map(|shares| dots.place(shares)).collect();
            if series.stroke == Stroke::Points || stretch.len() == 1 {
                marks.extend(stretch.iter().filter_map(|&dot| Some((dots.cell(dot)?.0, Styled::new(mark, style)))));
                continue;
            }
            for pair in stretch.windows(2) {
                dots.line(pair[0], pair[1], style, series.stroke == Stroke::Dashed);
            }
            if stretch.len() > placed.len() {
                placed = stretch;
            }
        }
        for (&(at, value), error) in series.points.iter().zip(&series.errors) {
            let [low, high] =
                [value - error, value + error].map(|end| dots.place((x.share(at), y.share(end).clamp(0.0, 1.0))));
            dots.line(low, high, style, false);
        }
        // Each curve's mark sits at its own share of the way along, so that curves which coincide keep theirs.
        let along = (placed.len().saturating_sub(1) as f64 * (0.85 - 0.11 * (index % 7) as f64)).max(0.0);
        if let (Some(from), Some(to)) = (placed.get(along as usize), placed.get(along as usize + 1)) {
            let dot = (from.0 + (to.0 - from.0) * along.fract(), from.1 + (to.1 - from.1) * along.fract());
            marks.extend(dots.cell(dot).map(|(cell, _)| (cell, Styled::new(mark, style))));
        }
    }
    let braille = |(cell, &(bits, style)): (usize, &(u8, Style))| {
        Some((cell, Styled::new(char::from_u32(0x2800 + u32::from(bits)).filter(|_| bits > 0)?.to_string(), style)))
    };
    for (cell, text) in dots.cells.iter().enumerate().filter_map(braille).chain(marks) {
        canvas.line(indented(row(field, cell / width), cell % width), &text);
    }
}

/// The rows of an area that the curves' names may take. A figure's notes may take one more.
pub fn legend_rows(area: Rect) -> usize {
    usize::from(area.height) / 4
}

/// The curves' names, with their values at the cursor, packed into rows.
fn legend(canvas: &Canvas, figure: &Figure, cursor: Option<f64>, area: Rect) -> Vec<Styled> {
    let (theme, width, scales) = (canvas.theme, usize::from(area.width), figure.scales());
    let entry = |(index, series): (usize, &Series)| {
        let value = cursor.and_then(|at| series.at(at, scales));
        let value = value.map(|value| format!(" {}", number(value))).unwrap_or_default();
        let remark = series.undrawn(scales).map(|remark| format!(" ({remark})")).unwrap_or_default();
        Styled::new(format!("{} {}", MARKS[index % MARKS.len()], series.name), theme.series(index))
            .clipped(if figure.series.len() > 2 { (width / 2).saturating_sub(1).max(16) } else { width })
            .and(value, theme.title)
            .and(remark, theme.faint)
    };
    let place = cursor.map(|at| Styled::new("┊ ", theme.accent).and(number(at), theme.title));
    let entries: Vec<Styled> = figure.series.iter().enumerate().map(entry).collect();
    let notes = figure.notes.iter().map(|note| Styled::new(note, theme.faint));
    let naming = |named: usize| {
        let unnamed =
            (named < entries.len()).then(|| Styled::new(format!("+{} more", entries.len() - named), theme.faint));
        packed(place.iter().chain(&entries[..named]).cloned().chain(unnamed).chain(notes.clone()), 2, width)
    };
    let most_rows = legend_rows(area) + usize::from(!figure.notes.is_empty());
    (0..=entries.len()).rev().map(naming).find(|rows| rows.len() <= most_rows).unwrap_or_default()
}
