//! Keeping unsaved text against a crash, and offering it back.

use std::rc::Rc;
use std::time::Duration;

use super::{DocumentId, Workspace};
use crate::tui::shell::Event;
use crate::tui::shell::overlay::Dialog;
use crate::tui::storage::recovery::{self, LeftText, Recovery};

/// How long after an edit the text is written to its recovery file.
const RECOVERY_DELAY: Duration = Duration::from_millis(250);

impl Workspace {
    pub(super) fn keep_unsaved_soon(&mut self) {
        self.recovery_timer.start(RECOVERY_DELAY);
    }

    /// Writes each unsaved text to its recovery file, and removes the files of those that are saved.
    pub fn keep_unsaved(&mut self) {
        for document in &mut self.program.documents {
            let Some(file) = document.file.as_ref().filter(|_| document.is_unsaved()) else {
                if let Some(recovery) = document.recovery.take() {
                    recovery.clear();
                }
                continue;
            };
            let is_first_time = document.recovery.is_none();
            if is_first_time {
                document.recovery = Recovery::new(&self.folders, &file.identity);
            }
            if let Some(recovery) = &document.recovery
                && let Err(complaint) = recovery.keep(document.buffer().text())
                && is_first_time
            {
                self.shell.complain(format!("unsaved text is not safe from a crash: {complaint}"));
            }
        }
    }

    pub(super) fn clear_recovery_files(&self) {
        for recovery in self.program.documents.iter().flat_map(|document| &document.recovery) {
            recovery.clear();
        }
    }

    /// Opens each imported file for which an earlier process left unsaved text, so that it is offered back.
    pub(super) fn open_documents_left_unsaved(&mut self) {
        let Some(program) = self.latest().filter(|_| self.typed_at.is_none()).cloned() else { return };
        for (_, source) in program.sources().iter() {
            if let Some(identity) = &source.path
                && !recovery::left_behind(&self.folders, identity).is_empty()
                && let Err(complaint) = self.document_for(source)
            {
                self.shell.complain(complaint);
            }
        }
    }

    /// Offers back whatever unsaved text an earlier process left for a document.
    pub(super) fn offer_recovery(&self, id: DocumentId) {
        let document = self.document(id);
        let Some(file) = &document.file else { return };
        for found in recovery::left_behind(&self.folders, &file.identity) {
            match found {
                // If it cannot be removed, it is passed over again next time.
                Ok(left) if left.text == document.buffer().text() => drop(left.discard()),
                Ok(left) => self.ask_to_recover(id, Rc::new(left)),
                Err(complaint) => self.shell.complain(complaint),
            }
        }
    }

    fn ask_to_recover(&self, id: DocumentId, left: Rc<LeftText>) {
        let name = self.document(id).name();
        let question = format!("Unsaved edits to {name} were left by a workbench that did not quit. Recover them?");
        let to_recover = left.clone();
        let to_compare = left.clone();
        let dialog = Dialog::new("Unsaved text found", question)
            .answer('r', "recover", move |workspace: &mut Workspace, _| workspace.recover(id, &to_recover))
            .answer('c', "compare", move |workspace: &mut Workspace, _| {
                workspace.ask_to_recover(id, to_compare.clone());
                workspace.compare(id, to_compare.text.clone(), "recovered");
            })
            .answer('d', "discard", move |_: &mut Workspace, _| left.discard());
        self.shell.open(dialog);
    }

    fn recover(&mut self, id: DocumentId, left: &LeftText) {
        self.change_document(id, |document| document.change(|buffer| buffer.become_text(&left.text)));
        let document = self.document_mut(id);
        let key = document.key().into_owned();
        if let Some(replaced) = document.recovery.replace(Recovery::adopt(left.path.clone(), &key)) {
            replaced.clear();
        }
        self.shell.emit(Event::Recovered(key));
        self.shell.say(self.shell.with_keys("recovered; {save} saves it"));
    }
}
