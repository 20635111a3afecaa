//! Figures and tables as comma-separated values.

use super::{Figure, Point};

/// A text as one field. What a spreadsheet would take for a formula gets an apostrophe before it.
pub fn field(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err() { "'" } else { "" };
    let text = guard.to_owned() + &text.replace(char::is_control, "\u{fffd}");
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// A number in full, as short as that can be. One that is not known is an empty field.
pub fn number(value: f64) -> String {
    if value.is_nan() {
        String::new()
    } else if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// One row for each point, hidden or not. The last column is its error bar, or a map cell's value.
pub fn text(figure: &Figure) -> String {
    let last = if figure.heat.is_some() { "value" } else { "error" };
    let mut text = format!("series,{},{},{last}\n", field(&figure.x.label), field(&figure.y.label));
    let mut row = |name: &str, (x, y): Point, last: Option<f64>| {
        let last = last.map(number).unwrap_or_default();
        text += &format!("{},{},{},{last}\n", field(name), number(x), number(y));
    };
    for series in &figure.series {
        for (index, &point) in series.points.iter().enumerate() {
            row(&series.name, point, series.errors.get(index).copied());
        }
    }
    if let Some(heat) = &figure.heat {
        let middle = |cell: usize, cells: usize| (cell as f64 + 0.5) / cells as f64;
        for (index, &value) in heat.values.iter().enumerate() {
            let x = heat.x.at(middle(index % heat.columns, heat.columns));
            let y = heat.y.at(middle(index / heat.columns, heat.rows()));
            row("map", (x, y), Some(value));
        }
    }
    text
}
