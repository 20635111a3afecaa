//! Making the fix that a problem offers.

use super::{Editor, sign};
use crate::base::{Diagnostic, Fix, Span, fix};
use crate::debug::SharedProgram;
use crate::ide::{Offer, fixes, fixes_at};
use crate::tui::action::CommandResult;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::Styled;
use crate::tui::workspace::Workspace;

pub(super) const STILL_CHECKING: &str = "the text has changed since it was checked; try again in a moment";

impl Editor {
    /// Makes the best fix for the problem on the cursor's line, or else for the first problem that has one.
    pub(super) fn fix(&mut self, workspace: &mut Workspace) -> CommandResult {
        let checked = workspace.require_latest()?;
        let offer = self.offers(workspace, &checked)?[0];
        self.make_fix(workspace, &checked, offer.fix, offer.diagnostic.span)
    }

    /// Lists every fix, with those for the cursor's line first.
    pub(super) fn list_fixes(&self, workspace: &Workspace) -> CommandResult {
        let checked = workspace.require_latest()?;
        let item = |Offer { diagnostic, fix }| {
            let place = format!("{} {}", sign(diagnostic.severity), checked.place(diagnostic.span));
            let program = checked.clone();
            let chosen = fix.clone();
            let span = diagnostic.span;
            let make = move |editor: &mut Editor, workspace: &mut Workspace| {
                editor.make_fix(workspace, &program, &chosen, span)
            };
            Item::new(&fix.title, &diagnostic.message, make).aside(place)
        };
        self.shell.open(Picker::new("Fixes", "fix", self.offers(workspace, &checked)?.into_iter().map(item)));
        Ok(())
    }

    /// What the fix key would do about a problem, and whether there are other fixes.
    pub fn fix_lines(&self, diagnostic: &Diagnostic, theme: &Theme) -> Vec<Styled> {
        let line = |keys: &str, text: &str| {
            Styled::new(self.shell.with_keys(keys), theme.accent).and_plain(format!(" {text}"))
        };
        match &diagnostic.fixes[..] {
            [] => Vec::new(),
            [only] => vec![line("{fix}", &only.title)],
            [best, ..] => vec![line("{fix}", &best.title), line("{fixes}", "Choose another fix")],
        }
    }

    /// The fixes for the cursor's line, and then all others. There is at least one.
    fn offers<'a>(&self, workspace: &Workspace, checked: &'a SharedProgram) -> Result<Vec<Offer<'a>>, String> {
        let here = self.document(workspace).cursor_in(checked.sources()).map(|line| {
            fixes_at(
                checked.diagnostics(),
                checked.sources(),
                Span::new(line.file, checked.sources()[line.file].row_range(line.row)),
            )
        });
        let mut offers = here.unwrap_or_default();
        let count = offers.len();
        for offer in fixes(checked.diagnostics()) {
            if offers[..count].iter().all(|listed| !std::ptr::eq(listed.fix, offer.fix)) {
                offers.push(offer);
            }
        }
        match offers.first() {
            Some(_) => Ok(offers),
            None if workspace.is_checking() => Err(STILL_CHECKING.into()),
            None if checked.diagnostics().is_empty() => Err("there is nothing to fix".into()),
            None => Err(self.shell.with_keys("no problem has a fix to offer; {problems} lists the problems")),
        }
    }

    fn make_fix(
        &mut self,
        workspace: &mut Workspace,
        checked: &SharedProgram,
        fix: &Fix,
        problem: Span,
    ) -> CommandResult {
        self.apply(workspace, checked, fix, problem)?;
        self.shell.say(format!("fixed: {}; {}", fix.title, self.way_to_undo()));
        Ok(())
    }

    pub(super) fn way_to_undo(&self) -> String {
        self.shell.with_keys(if self.is_editing { "{undo} undoes it" } else { "{edit} and {undo} undo it" })
    }

    /// Makes some edits as one step of each document's history, and leaves the cursor at a place.
    pub(super) fn apply(
        &mut self,
        workspace: &mut Workspace,
        checked: &SharedProgram,
        fix: &Fix,
        place: Span,
    ) -> CommandResult {
        let mut changes = Vec::new();
        for edits in fix.edits.chunk_by(|first, second| first.span.file == second.span.file) {
            let source = &checked.sources()[edits[0].span.file];
            let id = workspace.document_for(source)?;
            if workspace.document(id).buffer().text() != source.text {
                return Err(STILL_CHECKING.into());
            }
            // An edit of nothing is refused for the same reasons, so no fix is left half made.
            workspace.edit(id, |_| Ok(()))?;
            changes.push((id, source, edits));
        }
        self.jump_to(workspace, checked.sources(), place)?;
        for (id, source, edits) in changes {
            let start = edits[0].span.start as usize;
            let end = edits[edits.len() - 1].span.end as usize;
            let text = fix::apply(&source.text, edits);
            workspace.edit(id, |buffer| {
                let cursor = fix::moved(buffer.cursor(), edits);
                buffer.replace(start..end, &text[start..text.len() - (source.text.len() - end)])?;
                buffer.move_to(cursor);
                Ok(())
            })?;
        }
        Ok(())
    }
}
