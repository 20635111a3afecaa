//! What stands under a plot: each series with its value at the cursor, the key to a map, and notes.

use ratatui::layout::Rect;

use super::curves::signs;
use super::field::{SHADES, SHADING};
use crate::physics::quantity::{figures, number};
use crate::plot::{Figure, Heat, Scales, Series, Stroke};
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, indented, row};

/// The columns between two items of a row.
const GAP: usize = 2;

/// Where a series is named.
pub struct LegendEntry {
    pub area: Rect,
    /// The series' name.
    pub series: String,
}

/// The items, in as many rows as they may have.
pub(super) struct Legend {
    rows: Vec<Vec<Item>>,
}

#[derive(Clone)]
struct Item {
    text: Styled,
    /// The name of the series that it stands for.
    series: Option<String>,
}

/// The rows of an area that the curves' names may take. A figure's notes may take one more.
pub fn legend_rows(area: Rect) -> usize {
    usize::from(area.height) / 4
}

impl Legend {
    /// That of a figure with its cursor at a value, for the area of the whole plot.
    pub fn new(theme: &Theme, figure: &Figure, cursor: Option<f64>, area: Rect) -> Legend {
        let width = usize::from(area.width);
        let scales = figure.scales();
        let longest_name = if figure.series.len() > 2 { (width / 2).saturating_sub(1).max(16) } else { width };
        let mut entries = Vec::new();
        for (index, (series, sign)) in figure.series.iter().zip(signs(figure)).enumerate() {
            let style = if series.hidden { theme.faint } else { theme.series(figure.colour(index)) };
            let name = Styled::new(format!("{} {}", sample(series, sign), series.name), style).clipped(longest_name);
            entries.push(Item {
                text: name.then(state(theme, series, scales, cursor)),
                series: Some(series.name.clone()),
            });
        }

        let plain = |text: Styled| Item { text, series: None };
        let mut before: Vec<Item> =
            cursor.map(|at| plain(Styled::new("┊ ", theme.accent).and(number(at), theme.title))).into_iter().collect();
        before.extend(figure.heat.iter().flat_map(|heat| key(theme, heat)).map(plain));
        let notes = figure.notes.iter().map(|note| plain(Styled::new(note, theme.faint)));
        let naming = |named: usize| {
            let unnamed = entries.len() - named;
            let more = (unnamed > 0).then(|| plain(Styled::new(format!("+{unnamed} more"), theme.faint)));
            packed(before.iter().chain(&entries[..named]).cloned().chain(more).chain(notes.clone()), width)
        };
        let most_rows = legend_rows(area) + usize::from(!figure.notes.is_empty());
        let rows = (0..=entries.len()).rev().map(naming).find(|rows| rows.len() <= most_rows);
        Legend { rows: rows.unwrap_or_default() }
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    pub fn draw(self, canvas: &mut Canvas, area: Rect) -> Vec<LegendEntry> {
        let mut entries = Vec::new();
        for (line, items) in self.rows.into_iter().enumerate() {
            let mut rest = row(area, line);
            for Item { text, series } in items {
                let area = canvas.line(rest, &text);
                rest = indented(rest, usize::from(area.width) + GAP);
                entries.extend(series.map(|series| LegendEntry { area, series }));
            }
        }
        entries
    }
}

/// How a series looks on the field.
fn sample(series: &Series, sign: Option<char>) -> String {
    let line = match series.stroke {
        Stroke::Points => None,
        Stroke::Filled => Some(SHADING),
        Stroke::Dashed => Some('┄'),
        Stroke::Line | Stroke::Steps => Some('─'),
    };
    sign.into_iter().chain(line).collect()
}

/// What follows a series' name: its value at the cursor, and what is not drawn of it.
fn state(theme: &Theme, series: &Series, scales: Scales, cursor: Option<f64>) -> Styled {
    if series.hidden {
        return Styled::new(" (hidden)", theme.faint);
    }
    let value = cursor.and_then(|at| series.at(at, scales)).map(|value| format!(" {}", number(value)));
    let remark = series.undrawn(scales).map(|remark| format!(" ({remark})"));
    Styled::new(value.unwrap_or_default(), theme.title).and(remark.unwrap_or_default(), theme.faint)
}

/// What a map measures, and the greatest value of each of its shades.
fn key(theme: &Theme, heat: &Heat) -> Vec<Styled> {
    let shades = heat.shades(SHADES.len());
    if shades.is_blank() {
        return Vec::new();
    }
    let entry = |(lighter, shade): (usize, &char)| {
        let top = figures(shades.top(lighter + 1), 2).parse().map(number).unwrap_or_default();
        Styled::new(format!("{shade}{shade}"), theme.series(0)).and(format!(" ≤{top}"), theme.title)
    };
    let mut key = vec![Styled::new(format!("{}:", heat.label), theme.faint)];
    key.extend(SHADES.iter().enumerate().map(entry));
    key
}

/// Some items in as few rows as hold them whole.
fn packed(items: impl Iterator<Item = Item>, width: usize) -> Vec<Vec<Item>> {
    let mut rows: Vec<Vec<Item>> = Vec::new();
    let mut taken = 0;
    for item in items {
        let needed = item.text.width();
        match rows.last_mut() {
            Some(row) if taken + GAP + needed <= width => {
                row.push(item);
                taken += GAP + needed;
            }
            _ => {
                rows.push(vec![item]);
                taken = needed;
            }
        }
    }
    rows
}
