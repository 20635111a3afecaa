//! The tabs at the top of the screen, and the hints and notices at its foot.

use ratatui::layout::Rect;

use super::App;
use crate::base::Severity;
use crate::base::wording::counted;
use crate::tui::context::Context;
use crate::tui::editor::{self, sign};
use crate::tui::shell::command::{Hint, hint};
use crate::tui::widgets::{Canvas, Styled, indented, split_left};

/// The hints that always end the footer, since they lead to the rest.
const LAST_HINTS: &[Hint] = &[hint("help", "help"), hint("quit", "quit")];
const LAST_EDITOR_HINTS: &[Hint] = &[hint("palette", "commands")];

impl App {
    /// Draws a tab for each panel, and how the program stands.
    pub(super) fn draw_tabs(&self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let status = self.status();
        let room = usize::from(area.width).saturating_sub(status.width());
        let tight_width: usize = self.panels.iter().map(|panel| panel.info().name.len() + 3).sum();
        let is_cramped = tight_width + 1 >= room;
        let gap = if tight_width + self.panels.len() < room { " " } else { "" };
        let mut rest = area;
        for (index, panel) in self.panels.iter().enumerate() {
            let name = panel.info().name;
            let key = self.context.shell.keymap().key(&panel.info().command_name());
            let tab = if index == self.shown {
                Styled::new(format!(" {key} {name} "), theme.title.patch(theme.selection))
            } else if is_cramped {
                Styled::new(format!(" {key} "), theme.faint)
            } else {
                let margin = if index == self.shown + 1 { gap } else { " " };
                let tab = Styled::new(format!("{margin}{key} "), theme.faint);
                if panel.info().applies_to(self.context.workspace.language()) {
                    tab.and_plain(format!("{name}{gap}"))
                } else {
                    tab.and(format!("{name}{gap}"), theme.faint)
                }
            };
            let taken = canvas.line(rest, &tab);
            canvas.on_click(taken, move |app: &mut App, _| app.show_panel(index));
            rest = indented(rest, taken.width.into());
        }
        let name = self.context.workspace.first_document().name();
        let named = Styled::new(format!("{name}  "), theme.faint).then(status.clone());
        let taken = canvas.line_right(rest, if named.width() + 2 < rest.width.into() { &named } else { &status });
        canvas.on_click(taken, |context: &mut Context, _| context.list_problems());
    }

    fn status(&self) -> Styled {
        let theme = self.context.theme();
        let workspace = &self.context.workspace;
        if workspace.latest().is_none() {
            return Styled::new("checking… ", theme.faint);
        }
        let tally = |severity, noun, style| {
            let count = workspace.problems().filter(|found| found.diagnostic.severity == severity).count();
            (count > 0).then(|| Styled::new(format!("{} {} ", sign(severity), counted(count, noun)), style))
        };
        let untroubled = Styled::new("✓ no problems ", theme.good);
        // It takes the tick's room, so that the tabs stay still while one types.
        let waiting = Styled::new("checking… ", theme.faint).padded(untroubled.width());
        tally(Severity::Error, "error", theme.error)
            .or_else(|| tally(Severity::Warning, "warning", theme.warning))
            .unwrap_or(if workspace.is_diagnosed() { untroubled } else { waiting })
    }

    /// Draws a notice that fits in the footer there; or else any others over the foot of the body, and hints.
    pub(super) fn draw_footer(&self, canvas: &mut Canvas, footer: Rect, body: Rect) {
        let is_free = self.overlays.is_empty();
        if let Some(notice) = self.notices.as_one_line(canvas.theme, footer.width.into()).filter(|_| is_free) {
            canvas.line(indented(footer, 1), &notice);
            return;
        }
        self.notices.draw_box(canvas, body);
        if is_free {
            self.draw_hints(canvas, footer);
        }
    }

    /// Draws as many hints as fit.
    fn draw_hints(&self, canvas: &mut Canvas, footer: Rect) {
        let is_editing = self.context.editor.is_editing();
        let hints = if is_editing {
            editor::HINTS
        } else if self.panel_applies() {
            self.panels[self.shown].hints(&self.context)
        } else {
            &[]
        };
        let last_hints = if is_editing { LAST_EDITOR_HINTS } else { LAST_HINTS };
        let reserved: usize = last_hints.iter().map(|hint| self.hint_text(hint).width()).sum();
        let mut rest = footer;
        for hint in hints {
            if self.hint_text(hint).width() + reserved > rest.width.into() {
                break;
            }
            rest = self.draw_hint(canvas, rest, hint);
        }
        for hint in last_hints {
            rest = self.draw_hint(canvas, rest, hint);
        }
    }

    fn hint_text(&self, hint: &Hint) -> Styled {
        let theme = self.context.theme();
        let keys: Vec<String> = hint.commands.split(' ').map(|name| self.context.shell.keymap().key(name)).collect();
        Styled::new(format!(" {}", keys.join("/")), theme.accent).and(format!(" {} ", hint.word), theme.faint)
    }

    /// Draws one hint, and gives the room that is left.
    fn draw_hint(&self, canvas: &mut Canvas, area: Rect, hint: &Hint) -> Rect {
        let text = self.hint_text(hint);
        let taken = canvas.line(area, &text);
        // In a pair such as ←/→, the first key's cells run the first command, and the rest run the last.
        let first_key = split_left(taken, text.text.split('/').next().map_or(0, |key| key.chars().count())).0;
        let first = hint.commands.split(' ').next().unwrap_or_default();
        let last = hint.commands.rsplit(' ').next().unwrap_or_default();
        canvas.on_click(taken, move |app: &mut App, _| app.run_named(last));
        canvas.on_click(first_key, move |app: &mut App, _| app.run_named(first));
        indented(area, taken.width.into())
    }
}
