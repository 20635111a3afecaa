//! Copying and pasting.

use super::Editor;
use crate::base::wording::counted;
use crate::tui::action::CommandResult;
use crate::tui::shell::Effect;
use crate::tui::workspace::Workspace;

/// The longest text that every terminal with a clipboard takes: 100,000 bytes once it is encoded.
const SAFE_LENGTH: usize = 74_994;

impl Editor {
    /// Terminals refuse longer texts for the clipboard.
    pub const CLIPBOARD_LIMIT: usize = 4 << 20;

    /// Puts a text on the workbench's clipboard and the system's.
    pub fn copy(&mut self, text: String) {
        let amount = counted(text.chars().count(), "character");
        if text.len() > Editor::CLIPBOARD_LIMIT {
            self.shell.say(format!("kept {amount} to paste here; over 4 MiB is too much for the system's clipboard"));
        } else {
            let doubt = if text.len() > SAFE_LENGTH { "; some terminals refuse so many" } else { "" };
            self.shell.say(format!("copied {amount}{doubt}"));
            self.shell.ask_terminal(Effect::Copy(text.clone()));
        }
        self.clipboard = text;
    }

    /// Copies the selection, or the line.
    pub fn copy_text(&mut self, workspace: &Workspace) {
        let buffer = self.document(workspace).buffer();
        self.copy(buffer.text()[buffer.clip()].into());
    }

    pub(super) fn cut_text(&mut self, workspace: &mut Workspace) -> CommandResult {
        self.copy_text(workspace);
        self.edit(workspace, |buffer| buffer.replace(buffer.clip(), ""))
    }

    pub(super) fn paste_text(&mut self, workspace: &mut Workspace) -> CommandResult {
        if self.clipboard.is_empty() {
            return Err("nothing has been copied here; your terminal's own paste key brings text from elsewhere".into());
        }
        let text = self.clipboard.clone();
        self.edit(workspace, |buffer| buffer.paste(&text))
    }
}
