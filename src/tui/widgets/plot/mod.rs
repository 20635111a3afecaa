//! A figure in the terminal: curves in braille dots, on labelled axes, with a legend and a cursor.

mod curves;
mod field;
mod legend;

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Canvas, Styled, indented, row, split_bottom, split_left, split_top};
use crate::plot::{Axis, Figure, Tick};
use field::Field;
use legend::Legend;
pub use legend::{LegendEntry, legend_rows};

/// Where the parts of a plot that the mouse can use have been drawn.
#[derive(Default)]
pub struct PlotAreas {
    /// What the curves have.
    pub field: Rect,
    /// The name of each series.
    pub legend: Vec<LegendEntry>,
}

/// Some words for a row, and the column that they belong at.
struct Label {
    /// The column of their first character.
    start: isize,
    text: String,
}

/// Draws a figure, with its cursor at a share of the width.
pub fn draw(canvas: &mut Canvas, area: Rect, figure: &Figure, cursor: Option<f64>) -> PlotAreas {
    let scales = figure.scales();
    let cursor = cursor.filter(|&share| scales.x.holds(scales.x.value(share)));
    let legend = Legend::new(canvas.theme, figure, cursor.map(|share| scales.x.value(share)), area);
    let (rest, legend_area) = split_bottom(area, legend.rows());
    let legend = legend.draw(canvas, legend_area);

    let (heading, rest) = split_top(rest, 1);
    let y_ticks = scales.y.ticks(usize::from(rest.height) / 2);
    let (margin, rest) = split_left(rest, y_ticks.iter().map(|tick| tick.label.len()).max().unwrap_or(0) + 1);
    // A cell is about twice as tall as it is wide.
    let square_width = 2 * usize::from(rest.height).saturating_sub(2);
    let (rest, _) = split_left(rest, if figure.square { square_width } else { rest.width.into() });
    let (area, ruler) = split_bottom(rest, 2);
    if area.width < 4 || area.height < 2 {
        return PlotAreas { legend, ..PlotAreas::default() };
    }
    let mut field = Field::new(area, scales);
    draw_heading(canvas, heading, figure);
    draw_vertical_axis(canvas, margin, &field, y_ticks);
    draw_horizontal_axis(canvas, ruler, &field, figure);

    field.lay_ground(canvas.theme, figure);
    if let Some(share) = cursor {
        // No line may cut through a map, so there the cursor keeps to the axis.
        match figure.heat {
            Some(_) => {
                canvas.line(indented(ruler, field.column(share)), &Styled::new("╂", canvas.theme.accent));
            }
            None => field.lay_column(share, '┊', canvas.theme.accent),
        }
    }
    curves::lay(&mut field, canvas.theme, figure);
    field.name_regions(canvas.theme, figure);
    field.draw(canvas);
    PlotAreas { field: area, legend }
}

fn draw_heading(canvas: &mut Canvas, area: Rect, figure: &Figure) {
    let name = |arrow: &str, axis: &Axis| {
        let kind = if axis.log { " (log)" } else { "" };
        Styled::new(format!("{arrow} {}{kind}", axis.label), canvas.theme.faint)
    };
    let vertical = name("↑", &figure.y);
    let horizontal = name("→", &figure.x);
    // Where both do not fit, each has at least half of the row.
    let width = usize::from(area.width);
    let (left, right) =
        split_left(area, width.saturating_sub(horizontal.width() + 1).max(width / 2).min(vertical.width()));
    canvas.line(left, &vertical);
    canvas.line_right(indented(right, 1), &horizontal);
}

fn draw_vertical_axis(canvas: &mut Canvas, margin: Rect, field: &Field, ticks: Vec<Tick>) {
    let theme = canvas.theme;
    for line in 0..field.height() {
        canvas.line_right(row(margin, line), &Styled::new("│", theme.border));
    }
    for Tick { value, label } in ticks {
        let line = row(margin, field.line(field.scales.y.share(value)));
        let label = format!("{label:>width$}", width = usize::from(margin.width).saturating_sub(1));
        canvas.line(line, &Styled::new(label, theme.faint).and("┤", theme.border));
    }
    canvas.line_right(row(margin, field.height()), &Styled::new("└", theme.border));
}

/// The axis with the landmarks on it, where they cannot hide a curve; and under it the ticks' labels.
fn draw_horizontal_axis(canvas: &mut Canvas, ruler: Rect, field: &Field, figure: &Figure) {
    let theme = canvas.theme;
    let x = field.scales.x;
    canvas.line(ruler, &Styled::new("─".repeat(field.width()), theme.border));
    let mut numbers = Vec::new();
    for Tick { value, label } in x.ticks(field.width() / 8) {
        let column = field.column(x.share(value));
        canvas.line(indented(ruler, column), &Styled::new("┬", theme.border));
        let start = (column as isize - label.len() as isize / 2).min(field.width() as isize - label.len() as isize);
        numbers.push(Label { start: start.max(0), text: label });
    }
    draw_labels(canvas, row(ruler, 1), numbers, theme.faint);

    let mut landmarks = Vec::new();
    for landmark in figure.landmarks.iter().filter(|landmark| x.holds(landmark.at)) {
        let column = field.column(x.share(landmark.at)) as isize;
        let length = landmark.name.chars().count() as isize;
        landmarks.push(Label { start: column, text: format!("↑{}", landmark.name) });
        // If that has no room, the name may have some before the arrow.
        landmarks.push(Label { start: column - length, text: format!("{}↑", landmark.name) });
    }
    draw_labels(canvas, row(ruler, 0), landmarks, theme.faint);
}

/// Draws each label that lies within a row and does not touch an earlier one.
fn draw_labels(canvas: &mut Canvas, area: Rect, labels: Vec<Label>, style: Style) {
    let mut taken: Vec<Range<isize>> = Vec::new();
    for Label { start, text } in labels {
        let end = start + text.chars().count() as isize;
        let is_within = start >= 0 && end <= area.width as isize;
        if is_within && taken.iter().all(|other| other.end < start || other.start > end) {
            canvas.line(indented(area, start as usize), &Styled::new(text, style));
            taken.push(start..end);
        }
    }
}
