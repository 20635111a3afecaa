//! Saving, and asking before unsaved text is left.

use std::path::Path;

use super::disk_changes::{conflict_dialog, with_reload_and_compare};
use super::document::{Refusal, Risk};
use super::{DocumentId, Workspace};
use crate::base::wording::listed;
use crate::files;
use crate::tui::action::{Action, CommandResult};
use crate::tui::shell::overlay::Dialog;

impl Workspace {
    fn unsaved(&self) -> Vec<DocumentId> {
        self.ids().filter(|&id| self.document(id).is_unsaved()).collect()
    }

    /// Saves the document that is shown; or if that has no edits, all those that have.
    pub fn save(&mut self, shown: DocumentId) -> CommandResult {
        let unsaved = self.unsaved();
        if unsaved.is_empty() || unsaved.contains(&shown) { self.save_document(shown, &[]) } else { self.save_all() }
    }

    fn save_all(&mut self) -> CommandResult {
        self.unsaved().into_iter().try_for_each(|id| self.save_document(id, &[]))
    }

    /// Saves a document, asking about any risk that is not among those accepted.
    fn save_document(&mut self, id: DocumentId, accepted: &[Risk]) -> CommandResult {
        let name = self.document(id).name().to_owned();
        let folders = self.folders.clone();
        match self.document_mut(id).save(accepted, &folders) {
            Ok(()) => self.shell.say(format!("saved {name}")),
            Err(Refusal::Risky(risk)) => self.ask_about_risk(id, risk, accepted.into()),
            Err(Refusal::Failed(reason)) => {
                return Err(format!("cannot save {name}: {reason}; `:save-as FILE` writes the text elsewhere"));
            }
        }
        Ok(())
    }

    fn ask_about_risk(&self, id: DocumentId, risk: Risk, accepted: Vec<Risk>) {
        let name = self.document(id).name();
        let with_this_one = [&accepted[..], &[risk]].concat();
        let overwrite = move |workspace: &mut Workspace, _: &mut ()| workspace.save_document(id, &with_this_one);
        let dialog = match risk {
            Risk::ReadOnly => {
                let text = format!("{name} is marked read-only.");
                Dialog::new("Read-only file", text).answer('o', "overwrite it", overwrite)
            }
            Risk::ChangedOnDisk => {
                let text =
                    format!("{name} has changed on disk since it was loaded. Saving would overwrite that change.");
                let ask_again = Action::new(move |workspace: &mut Workspace, _| workspace.save_document(id, &accepted));
                with_reload_and_compare(conflict_dialog(text).answer('o', "overwrite", overwrite), id, ask_again)
            }
        };
        self.shell.open(dialog);
    }

    /// Writes a document's text to a file that does not exist yet.
    pub fn save_as(&self, id: DocumentId, path: &str) -> CommandResult {
        let path = Path::new(path.trim_matches('"'));
        if files::exists(path) {
            return Err(format!("{} exists already", path.display()));
        }
        let text = self.document(id).buffer().text();
        files::write(path, text.as_bytes()).map_err(|error| files::cannot_write(path, &error))?;
        self.shell.say(format!("wrote a copy to {0}; `:load {0}` goes on with it", path.display()));
        Ok(())
    }

    /// Has something done that would lose unsaved text, once the user has saved that or given it up.
    pub fn once_saved(&mut self, leave: Action) {
        let unsaved = self.unsaved();
        if unsaved.is_empty() {
            return self.leave(&leave);
        }
        let names = listed(unsaved.iter().map(|&id| self.document(id).name()));
        let after_saving = leave.clone();
        let dialog = Dialog::new("Unsaved text", format!("There are unsaved changes to {names}. Save them first?"))
            .answer('s', "save", move |workspace: &mut Workspace, _| workspace.save_and_leave(&after_saving))
            .answer('d', "discard them", move |workspace: &mut Workspace, _| workspace.leave(&leave));
        self.shell.open(dialog);
    }

    /// Saves every document, and has something done unless one of them raised a question.
    pub fn save_and_leave(&mut self, leave: &Action) -> CommandResult {
        self.save_all()?;
        if self.unsaved().is_empty() {
            self.leave(leave);
        }
        Ok(())
    }

    fn leave(&mut self, leave: &Action) {
        self.clear_recovery_files();
        // Should the leaving fail, the texts are still here, and must be safe again.
        self.keep_unsaved_soon();
        self.shell.perform(leave.clone());
    }
}
