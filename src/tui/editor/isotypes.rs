//! The isotypes that stand beside the source.

use std::collections::HashMap;

use super::Editor;
use crate::ide::{declaration_at, isotype_hints};
use crate::tui::action::CommandResult;
use crate::tui::workspace::{Document, Workspace};

impl Editor {
    /// Hides the isotypes beside the source, or shows them again.
    pub(super) fn toggle_isotypes(&mut self) {
        self.hides_isotypes = !self.hides_isotypes;
        let news = if self.hides_isotypes {
            "inferred isotypes are hidden; {isotypes} shows them again"
        } else {
            "inferred isotypes stand beside the source; {declare} writes one in"
        };
        self.shell.say(self.shell.with_keys(news));
    }

    /// Writes the inferred isotype of the relation at the cursor above its first line.
    pub(super) fn declare_isotype(&mut self, workspace: &mut Workspace) -> CommandResult {
        let typed = workspace.require_typed()?;
        let line =
            self.document(workspace).cursor_in(&typed.program.sources).ok_or("this file is no part of the program")?;
        let declaration = declaration_at(&typed.program, &typed.isotypes, line)?;
        self.show(workspace.document_for(&typed.program.sources[declaration.place.file])?);
        let start = declaration.place.start as usize;
        self.edit(workspace, |buffer| buffer.replace(start..start, &declaration.text))?;
        self.shell.say("declared; `::>`, `::<` or `::<>` would also claim that every input has an answer");
        Ok(())
    }

    /// What stands beside the rows of a document, by row.
    pub(super) fn isotypes_beside(&self, document: &Document, workspace: &Workspace) -> Option<HashMap<usize, String>> {
        let typed = workspace.typed().filter(|_| !self.hides_isotypes)?;
        let follower = document.follower(&typed.program.sources)?;
        let hints = isotype_hints(&typed.program, &typed.isotypes, follower.file()).into_iter();
        Some(hints.filter_map(|hint| Some((document.buffer().row(follower.start(hint.span)?), hint.text))).collect())
    }
}
