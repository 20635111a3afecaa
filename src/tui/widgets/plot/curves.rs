//! A figure's series on the field. Only points of data have marks. Lines carry letters, so that colour is not all that
//! tells them apart.

use ratatui::style::Modifier;

use super::field::Field;
use crate::plot::{Figure, Point, Stroke};
use crate::tui::storage::theme::Theme;

const MARKS: [char; 4] = ['●', '■', '▲', '◆'];

/// For each series: a line's letter, or the mark of a series of points. A figure's only line needs no letter.
pub(super) fn signs(figure: &Figure) -> Vec<Option<char>> {
    let has_several_lines = figure.series.iter().filter(|series| series.is_line()).count() > 1;
    let mut letters = ('A'..='Z').filter(|_| has_several_lines);
    let mut marks = MARKS.into_iter().cycle();
    let sign = |stroke: Stroke| match stroke {
        Stroke::Points => marks.next(),
        Stroke::Filled => None,
        Stroke::Line | Stroke::Dashed | Stroke::Steps => letters.next(),
    };
    figure.series.iter().map(|series| series.stroke).map(sign).collect()
}

/// Lays every series that is not hidden.
pub(super) fn lay(field: &mut Field, theme: &Theme, figure: &Figure) {
    let scales = field.scales;
    let signs = signs(figure);
    for (index, series) in figure.series.iter().enumerate().filter(|(_, series)| !series.hidden) {
        let style = theme.series(figure.colour(index));
        field.lay_shading(&series.shading(scales), style);
        for bar in series.error_bars(scales) {
            field.lay_segment(bar, style, false);
        }
        let stretches = series.stretches(scales);
        for stretch in &stretches {
            if let [point] = stretch[..] {
                let mark = signs[index].filter(|_| series.stroke == Stroke::Points).unwrap_or('•');
                field.lay_sign(point, mark, style);
            }
            for &segment in stretch.array_windows() {
                field.lay_segment(segment, style, series.stroke == Stroke::Dashed);
            }
        }
        let longest = stretches.iter().filter(|stretch| stretch.len() > 1).max_by_key(|stretch| stretch.len());
        if let (Some(line), Some(letter)) = (longest, signs[index]) {
            // Each letter tries its own share of the way first, so that lines which coincide keep theirs.
            for turn in index..index + 7 {
                let place = along(line, 0.85 - 0.11 * (turn % 7) as f64);
                if field.lay_sign(place, letter, style.add_modifier(Modifier::BOLD)) {
                    break;
                }
            }
        }
    }
}

/// The place at a share of a line's corners, which is under 1.
fn along(line: &[Point], share: f64) -> Point {
    let corner = share * (line.len() - 1) as f64;
    let (from_x, from_y) = line[corner as usize];
    let (to_x, to_y) = line[corner as usize + 1];
    (from_x + (to_x - from_x) * corner.fract(), from_y + (to_y - from_y) * corner.fract())
}
