//! Never losing unsaved text: asking before leaving it, and keeping it against a crash.

use std::path::PathBuf;
use std::rc::Rc;

use crate::syntax::diagnostic::listed;
use crate::tui::editor::Document;
use crate::tui::overlay::dialog::Dialog;
use crate::tui::storage::recovery::{self, Recovery};
use crate::tui::workbench::{Effect, Outcome, Workbench};

impl Workbench {
    /// Quits, once unsaved text is dealt with.
    pub fn quit(&mut self) -> Outcome {
        self.once_saved(|workbench| workbench.request(Effect::Quit))
    }

    /// Does something that would lose unsaved text, once the user has saved it or given it up.
    pub fn once_saved(&mut self, then: impl Fn(&mut Workbench) -> Outcome + 'static) -> Outcome {
        let unsaved: Vec<usize> =
            (0..self.documents.len()).filter(|&index| self.documents[index].is_unsaved()).collect();
        let leave = Rc::new(move |workbench: &mut Workbench| {
            workbench.documents.iter().flat_map(|document| &document.recovery).for_each(Recovery::clear);
            then(workbench).inspect_err(|_| workbench.keep_unsaved())
        });
        if unsaved.is_empty() {
            return leave(self);
        }
        let (names, discard) = (listed(unsaved.iter().map(|&index| &self.documents[index].name)), leave.clone());
        let save = move |workbench: &mut Workbench| {
            unsaved.iter().try_for_each(|&index| workbench.save_document(index, Vec::new()))?;
            if workbench.documents.iter().any(Document::is_unsaved) { Ok(()) } else { leave(workbench) }
        };
        let dialog = Dialog::new("Unsaved text", format!("There are unsaved changes to {names}. Save them first?"));
        self.open(dialog.answer('s', "save", save).answer('d', "discard them", move |workbench| discard(workbench)))
    }

    /// Writes each unsaved text to its recovery file, and removes the files of those that are saved.
    pub fn keep_unsaved(&mut self) {
        let mut complaints = Vec::new();
        for document in &mut self.documents {
            let Some(file) = document.file.as_ref().filter(|_| document.is_unsaved()) else {
                document.recovery.take().inspect(Recovery::clear);
                continue;
            };
            let first_time = document.recovery.is_none();
            document.recovery = document.recovery.take().or_else(|| Recovery::new(&self.folders, &file.identity));
            let kept = document.recovery.iter().try_for_each(|recovery| recovery.keep(document.buffer.text()));
            complaints.extend(kept.err().filter(|_| first_time));
        }
        for complaint in complaints {
            self.complain(format!("unsaved text is not safe from a crash: {complaint}"));
            self.needs_drawing = true;
        }
    }

    /// Opens each imported file for which an earlier process left unsaved text, so that it is offered back.
    pub fn open_documents_left_unsaved(&mut self) {
        let Some(program) =
            self.checked.as_ref().map(|checked| checked.program.clone()).filter(|_| self.typed_at.is_none())
        else {
            return;
        };
        for (_, source) in program.sources.iter() {
            if source.path.as_ref().is_some_and(|identity| !recovery::left_behind(&self.folders, identity).is_empty()) {
                self.attempt(|workbench| workbench.document_for(source).map(drop));
            }
        }
    }

    /// Offers back whatever unsaved text an earlier process left for a document.
    pub fn offer_recovery(&mut self, index: usize) {
        let Some(file) = &self.documents[index].file else { return };
        for found in recovery::left_behind(&self.folders, &file.identity) {
            self.attempt(|workbench| match found? {
                (path, text) if text == workbench.documents[index].buffer.text() => {
                    std::fs::remove_file(path).or(Ok(()))
                }
                (path, text) => workbench.ask_to_recover(index, path, text.into()),
            });
        }
    }

    fn ask_to_recover(&mut self, index: usize, path: PathBuf, text: Rc<str>) -> Outcome {
        let (kept, recovered, unwanted) = (path.clone(), text.clone(), path.clone());
        let restore = move |workbench: &mut Workbench| {
            let before = workbench.documents[index].buffer.source().clone();
            workbench.documents[index].buffer.become_text(&recovered);
            workbench.shown = index;
            workbench.text_changed(index, &before);
            workbench.documents[index].recovery.take().inspect(Recovery::clear);
            workbench.documents[index].recovery =
                Some(Recovery::adopt(kept.clone(), &workbench.documents[index].key()));
            workbench.say(workbench.keymap.fill("recovered; {save} saves it"));
            Ok(())
        };
        let compare = move |workbench: &mut Workbench| {
            workbench.ask_to_recover(index, path.clone(), text.clone())?;
            workbench.compare(index, &text, "recovered")
        };
        let question = format!(
            "Unsaved edits to {} were left by a workbench that did not quit. Recover them?",
            self.documents[index].name
        );
        let discard =
            move |_: &mut Workbench| std::fs::remove_file(&unwanted).map_err(|error| crate::files::reason(&error));
        self.open(
            Dialog::new("Unsaved text found", question)
                .answer('r', "recover", restore)
                .answer('c', "compare", compare)
                .answer('d', "discard", discard),
        )
    }
}
