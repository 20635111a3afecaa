//! The tabs at the top of the screen, and the hints and notices at its foot.

use ratatui::layout::Rect;

use super::Panel;
use crate::syntax::Severity;
use crate::syntax::diagnostic::counted;
use crate::tui::actions::navigating::sign;
use crate::tui::canvas::{Canvas, Styled, indented, split_bottom};
use crate::tui::workbench::{Tone, Workbench};

const EDITOR_HINTS: &[(&str, &str)] = &[
    ("leave-editor", "leave"),
    ("save", "save"),
    ("undo", "undo"),
    ("find", "find"),
    ("complete", "complete"),
    ("definition", "definition"),
    ("comment", "comment"),
    ("replace", "replace"),
    ("symbol", "symbols"),
    ("files", "files"),
];

/// Draws a tab for each panel, and how the program stands.
pub fn draw_tabs(workbench: &Workbench, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let status = status(workbench);
    let cramped =
        Panel::ALL.iter().map(|panel| panel.name().len() + 4).sum::<usize>() + status.width() >= area.width.into();
    let mut rest = area;
    for &panel in Panel::ALL {
        let (key, chosen) = (workbench.keymap.key(&panel.name().to_lowercase()), panel == workbench.panel);
        let tab = match chosen {
            true => Styled::new(format!(" {key} {} ", panel.name()), theme.title.patch(theme.selection)),
            false => Styled::new(format!(" {key} "), theme.faint).then(Styled::plain(if cramped {
                String::new()
            } else {
                format!("{} ", panel.name())
            })),
        };
        let taken = canvas.line(rest, &tab);
        canvas.on_click(taken, move |workbench| workbench.show_panel(panel));
        rest = indented(rest, taken.width.into());
    }
    let named = Styled::new(format!("{}  ", workbench.documents[0].name), theme.faint).then(status.clone());
    let taken = canvas.line_right(rest, if named.width() + 2 < rest.width.into() { &named } else { &status });
    canvas.on_click(taken, Workbench::list_problems);
}

fn status(workbench: &Workbench) -> Styled {
    let theme = &workbench.theme;
    let Some(checked) = &workbench.checked else { return Styled::new("checking… ", theme.faint) };
    let count = |severity| checked.diagnostics.iter().filter(|found| found.severity == severity).count();
    match (count(Severity::Error), count(Severity::Warning)) {
        (0, 0) => Styled::new("✓ no problems ", theme.good),
        (0, warnings) => {
            Styled::new(format!("{} {} ", sign(Severity::Warning), counted(warnings, "warning")), theme.warning)
        }
        (errors, _) => Styled::new(format!("{} {} ", sign(Severity::Error), counted(errors, "error")), theme.error),
    }
}

/// Draws a notice that fits in the footer there, and longer ones over the foot of the body; or else hints.
pub fn draw_footer(workbench: &Workbench, canvas: &mut Canvas, footer: Rect, body: Rect) {
    let theme = canvas.theme;
    let styled = |(tone, text): &(Tone, String)| {
        if *tone == Tone::Bad { Styled::new(format!("✗ {text}"), theme.error) } else { Styled::plain(text) }
    };
    let notices: Vec<Styled> = workbench.notices.iter().map(styled).collect();
    match &notices[..] {
        [] => {}
        [only] if only.width() < footer.width.into() && workbench.overlays.is_empty() => {
            return canvas.lines(indented(footer, 1), [only]);
        }
        _ => {
            let rows: Vec<Styled> = notices
                .iter()
                .flat_map(|notice| notice.clipped(600).wrapped(usize::from(body.width).saturating_sub(4)))
                .collect();
            let area = split_bottom(body, rows.len() + 2).1;
            canvas.clear(area);
            let inner = canvas.pane(area, "", false);
            canvas.lines(inner, &rows);
        }
    }
    if workbench.overlays.is_empty() {
        draw_hints(workbench, canvas, footer);
    }
}

/// As many hints as fit, always ending with the way to find the rest.
fn draw_hints(workbench: &Workbench, canvas: &mut Canvas, footer: Rect) {
    let theme = canvas.theme;
    let (hints, always): (_, &[_]) = match workbench.editing {
        true => (EDITOR_HINTS, &[("palette", "commands")]),
        false => (workbench.panel.hints(workbench), &[("help", "help"), ("quit", "quit")]),
    };
    let hint = |&(commands, word): &(&'static str, &str)| {
        let keys: Vec<String> = commands.split(' ').map(|command| workbench.keymap.key(command)).collect();
        (commands, Styled::new(format!(" {}", keys.join("/")), theme.accent).and(format!(" {word} "), theme.faint))
    };
    let mut room = usize::from(footer.width).saturating_sub(always.iter().map(|pair| hint(pair).1.width()).sum());
    let fitting =
        hints.iter().map(hint).take_while(|(_, text)| room.checked_sub(text.width()).map(|left| room = left).is_some());
    let mut rest = footer;
    for (commands, text) in fitting.chain(always.iter().map(hint)) {
        let taken = canvas.line(rest, &text);
        // In a pair such as ←/→, the first key's cells run the first command, and the rest run the last.
        let first =
            crate::tui::canvas::split_left(taken, text.text.split('/').next().map_or(0, |key| key.chars().count())).0;
        for (area, command) in [(taken, commands.rsplit(' ').next()), (first, commands.split(' ').next())] {
            canvas.on_click(area, move |workbench| workbench.run_named(command.unwrap_or_default()));
        }
        rest = indented(rest, taken.width.into());
    }
}
