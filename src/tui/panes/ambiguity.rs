//! The Ambiguity panel: the triangles of a rejected program, or the overlaps around one rule of a sound one.

use ratatui::layout::Rect;

use super::triangle;
use crate::analysis::Corner;
use crate::analysis::witness::separation;
use crate::check::Checked;
use crate::debug::Marked;
use crate::program::print::Options;
use crate::syntax::diagnostic::counted;
use crate::tui::canvas::{Canvas, Styled, row, split_bottom, split_left, window};
use crate::tui::workbench::Workbench;

/// The footer's hints.
pub fn hints(workbench: &Workbench) -> &'static [(&'static str, &'static str)] {
    if workbench.panels.overlapping.patterns.is_empty() {
        &[
            ("previous-overlap next-overlap", "triangle"),
            ("previous-corner next-corner", "corner"),
            ("corner-source", "source"),
            ("edit", "edit"),
        ]
    } else {
        &[
            ("previous-overlap next-overlap", "pattern"),
            ("pin", "pin, to compare"),
            ("corner-source", "source"),
            ("edit", "edit"),
        ]
    }
}

/// `○` for a rule side and `●` for a halting pattern.
pub fn dot(corner: Corner) -> &'static str {
    if corner.side().is_some() { "○" } else { "●" }
}

/// Draws the panel.
pub fn draw(workbench: &Workbench, canvas: &mut Canvas, area: Rect) {
    let panel = &workbench.panels.overlapping;
    let Some(checked) = panel.checked.as_ref().filter(|_| panel.count() > 0) else {
        let inner = canvas.pane(area, "Ambiguity", false);
        canvas.paragraphs(
            inner,
            &[Styled::plain(workbench.keymap.fill("This program has no patterns yet. {edit} edits it."))],
        );
        return;
    };
    let triangles = &checked.analysis.overlaps.triangles;
    let list_width = if area.width < 60 {
        0
    } else if triangles.is_empty() {
        usize::from(area.width) * 36 / 100
    } else {
        (usize::from(area.width) / 3).clamp(24, 44) - 2
    };
    let (list, detail) = split_left(area, list_width);
    draw_list(workbench, checked, canvas, list);
    match (triangles.get(panel.selected), panel.chosen()) {
        (Some(found), _) => triangle::draw(workbench, checked, found, canvas, detail),
        (_, Some(corner)) => draw_sound(workbench, checked, corner, canvas, detail),
        _ => {}
    }
}

fn draw_list(workbench: &Workbench, checked: &Checked, canvas: &mut Canvas, area: Rect) {
    let (theme, panel, program) = (canvas.theme, &workbench.panels.overlapping, &checked.program);
    let overlaps = &checked.analysis.overlaps;
    let title = match overlaps.triangles.len() {
        0 => "No triangles".into(),
        count if overlaps.cut_short.is_some() => format!("First {count} triangles"),
        count if overlaps.triangles[0].allowed => format!("{count} allowed"),
        count => counted(count, "triangle"),
    };
    let inner = canvas.pane(area, &title, !workbench.editing);
    let shown = window(panel.selected, panel.count(), inner.height.into());
    for (line, index) in shown.enumerate() {
        let text = match overlaps.triangles.get(index) {
            Some(triangle) => {
                let lines = triangle
                    .corners
                    .map(|corner| program.sources.line(corner.declaration(program)).to_string())
                    .join(", ");
                let file = triangle.corners[0].span(program).file;
                let name = if program.roots == [file] {
                    "lines"
                } else {
                    program.sources[file].name.rsplit('/').next().unwrap_or_default()
                };
                Styled::plain(format!("{}{name} {lines}", if triangle.allowed { "✓ " } else { "" })).and(
                    if inner.width > 32 { format!("  {}", triangle.cause().name()) } else { String::new() },
                    theme.faint,
                )
            }
            None => {
                let corner = panel.patterns[index];
                let pin = if panel.pinned == Some(corner) { "*" } else { " " };
                let number = Styled::new(format!("{:>2}", program.sources.line(corner.span(program))), theme.faint)
                    .and(pin, theme.accent);
                number
                    .then(Styled::plain(format!("{} ", dot(corner))))
                    .then(workbench.pattern(corner.pattern(program), inner.width.into()))
            }
        };
        let chosen = index == panel.selected;
        let text = Styled::new(if chosen { "▶ " } else { "  " }, theme.accent).then(text);
        canvas.line(row(inner, line), &if chosen { text.over(theme.title) } else { text });
        canvas.on_click(row(inner, line), move |workbench| workbench.select_overlap(index, 0));
    }
    canvas.on_wheel(area, |workbench, rows| workbench.move_overlap(rows, 0));
}

/// The overlap graph around a pattern's rule, and what keeps the pattern apart from others.
fn draw_sound(workbench: &Workbench, checked: &Checked, corner: Corner, canvas: &mut Canvas, area: Rect) {
    let (theme, program, overlaps) = (canvas.theme, &checked.program, &checked.analysis.overlaps);
    let (graph, apart) = split_bottom(area, (usize::from(area.height) * 2 / 5).min(15));
    let inner = canvas.pane(graph, &format!("Overlaps around {}", program.place(corner.span(program))), false);
    let whites = overlaps.sides.entries();
    let sides: Vec<Corner> = match corner.side() {
        Some(side) => whites[whites.partition_point(|(_, white)| white.side.rule() < side.rule())..]
            .iter()
            .map(|&(_, white)| white)
            .take_while(|white| white.side.rule() == side.rule())
            .map(Corner::White)
            .collect(),
        None => vec![corner],
    };
    let most = (usize::from(inner.height).saturating_sub(sides.len() + 1) / sides.len()).max(1);
    let node = |lead: &str, other: Corner| {
        let text = Styled::new(lead, theme.border)
            .then(Styled::plain(format!("{} ", dot(other))))
            .then(workbench.pattern(other.pattern(program), usize::from(inner.width) / 2));
        (if other == corner { text.over(theme.title) } else { text }, Some(other))
    };
    let mut rows = Vec::new();
    for (index, &side) in sides.iter().enumerate() {
        let above = side.side().is_some_and(|side| side.index() == 0);
        let mut neighbours = overlaps.neighbours(side);
        neighbours.dedup_by_key(|other| (other.span(program), other.side()));
        let hidden = if neighbours.len() > most { neighbours.split_off(most - 1).len() } else { 0 };
        let end = if above { "╭─" } else { "╰─" };
        let mut around: Vec<_> = neighbours
            .iter()
            .enumerate()
            .map(|(place, &other)| node(if place + 1 == neighbours.len() && hidden == 0 { end } else { "├─" }, other))
            .collect();
        if hidden > 0 || neighbours.is_empty() {
            let note = if hidden > 0 {
                format!("{end}… {hidden} more")
            } else {
                format!("{end} overlaps nothing, so a run stops here")
            };
            around.push((Styled::new(note, theme.faint), None));
        }
        if index > 0 {
            rows.push((Styled::new("║ the rule", theme.accent), None));
        }
        rows.extend(if above {
            around.into_iter().rev().chain([node("", side)]).collect::<Vec<_>>()
        } else {
            [node("", side)].into_iter().chain(around).collect()
        });
    }
    let widest = rows.iter().filter(|(_, other)| other.is_some()).map(|(text, _)| text.width()).max().unwrap_or(0);
    for (line, (text, other)) in rows.into_iter().enumerate() {
        let place =
            other.map(|other| format!("{}, {}", program.place(other.span(program)), other.role())).unwrap_or_default();
        canvas.line(row(inner, line), &text.padded(widest + 2).and(place, theme.faint));
        if let Some(index) = other.and_then(|other| {
            workbench.panels.overlapping.patterns.iter().position(|listed| listed.span(program) == other.span(program))
        }) {
            canvas.on_click(row(inner, line), move |workbench| workbench.select_overlap(index, 0));
        }
    }
    canvas.footnote(graph, "○ rule side  ● halting  ─ may follow");
    draw_apart(workbench, checked, corner, canvas, apart);
}

fn draw_apart(workbench: &Workbench, checked: &Checked, corner: Corner, canvas: &mut Canvas, area: Rect) {
    let (theme, program) = (canvas.theme, &checked.program);
    let pinned = workbench.panels.overlapping.pinned;
    let inner = canvas.pane(
        area,
        if pinned.is_some() {
            "What keeps it apart from the pinned one"
        } else {
            "What keeps it apart from its nearest"
        },
        false,
    );
    let others = pinned.map_or_else(
        || checked.analysis.overlaps.near_relatives(program, corner, usize::from(inner.height) / 3),
        |pinned| vec![pinned],
    );
    let mut lines = Vec::new();
    for other in others {
        let found = separation(program, corner, other);
        let places = [corner, other].map(|corner| program.place(corner.span(program)));
        let width = places.iter().map(|place| place.chars().count() + 2).max().unwrap_or(0);
        for (corner, place) in [corner, other].into_iter().zip(places) {
            let mut marked = Marked::at(
                corner.pattern(program),
                Options::WHOLE,
                usize::from(inner.width).saturating_sub(width),
                found.path.as_deref().unwrap_or_default(),
            );
            marked.mark = if found.path.is_some() { marked.mark } else { 0..0 };
            lines.push(Styled::new(place, theme.faint).padded(width).then(workbench.mismatched(&marked)));
        }
        lines.push(Styled::default().padded(width).and(found.reason, theme.good));
    }
    if lines.is_empty() {
        lines.push(Styled::new(
            workbench
                .keymap
                .fill("No other pattern of this name is near. {pin} pins this pattern, to compare any other with it."),
            theme.faint,
        ));
    }
    canvas.paragraphs(inner, &lines);
}
