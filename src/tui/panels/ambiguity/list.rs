//! The list of triangles, or of patterns.

use ratatui::layout::Rect;

use super::{AmbiguityPanel, OverlapView, dot};
use crate::alethe::analysis::Corner;
use crate::alethe::analysis::overlaps::Triangle;
use crate::base::wording::counted;
use crate::tui::widgets::{Canvas, Styled, row, window};

pub(super) fn draw(view: OverlapView, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let panel = view.panel;
    let overlaps = &view.checked.analysis.overlaps;
    let title = match overlaps.triangles.len() {
        0 => "No triangles".into(),
        count if overlaps.cut_short.is_some() => format!("First {count} triangles"),
        count if overlaps.triangles[0].allowed => format!("{count} allowed"),
        count => counted(count, "triangle"),
    };
    let inner = canvas.focused_pane(area, &title, !view.context.editor.is_editing());
    for (line, index) in window(panel.selected, panel.count(), inner.height.into()).enumerate() {
        let entry = match overlaps.triangles.get(index) {
            Some(triangle) => triangle_entry(view, triangle, inner.width.into()),
            None => pattern_entry(view, panel.patterns[index], inner.width.into()),
        };
        let text = if index == panel.selected {
            Styled::new("▶ ", theme.accent).then(entry).over(theme.title)
        } else {
            Styled::new("  ", theme.accent).then(entry)
        };
        canvas.line(row(inner, line), &text);
        canvas.on_click(row(inner, line), move |panel: &mut AmbiguityPanel, context| panel.select(context, index, 0));
    }
    canvas.on_wheel(area, |panel: &mut AmbiguityPanel, context, rows| panel.select_by(context, rows));
}

fn triangle_entry(view: OverlapView, triangle: &Triangle, width: usize) -> Styled {
    let program = &view.checked.program;
    let lines = triangle.corners.map(|corner| program.sources.line(corner.declaration(program)).to_string()).join(", ");
    let file = triangle.corners[0].span(program).file;
    let file_name = program.sources[file].name.rsplit('/').next().unwrap_or_default();
    let name = if program.roots == [file] { "lines" } else { file_name };
    let entry = Styled::plain(format!("{}{name} {lines}", if triangle.allowed { "✓ " } else { "" }));
    if width > 32 { entry.and(format!("  {}", triangle.cause().name()), view.painter.theme.faint) } else { entry }
}

fn pattern_entry(view: OverlapView, corner: Corner, width: usize) -> Styled {
    let theme = view.painter.theme;
    let program = &view.checked.program;
    Styled::new(format!("{:>2}", program.sources.line(corner.span(program))), theme.faint)
        .and(if view.panel.pinned == Some(corner) { "*" } else { " " }, theme.accent)
        .and_plain(format!("{} ", dot(corner)))
        .then(view.pattern(corner, width))
}
