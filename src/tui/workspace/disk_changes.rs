//! Taking in changes that were made to the files elsewhere.

use std::time::{Duration, Instant};

use super::document::{Change, Document};
use super::watch::FileSnapshot;
use super::{DocumentId, Workspace};
use crate::base::Source;
use crate::base::encoding::{decode, with_line_feeds};
use crate::base::reading::{ReadError, Unreadable};
use crate::tui::action::Action;
use crate::tui::shell::Event;
use crate::tui::shell::overlay::Dialog;

/// A question that pops up mid-word would take the next letters for its answer.
const TYPING_PAUSE: Duration = Duration::from_millis(700);

impl Workspace {
    /// Watches every file that the program or the editor depends on.
    pub(super) fn watch_files(&self) {
        let loaded = self.latest().into_iter().flat_map(|program| program.paths());
        let open = self.program.documents.iter().filter_map(|document| Some(&document.file.as_ref()?.path));
        self.watcher.watch(loaded.chain(open).cloned().collect());
    }

    /// Reads every watched file now.
    pub fn look_at_disk(&self) {
        self.watcher.look();
    }

    /// Looks at the disk and checks the program, whether or not anything seems to have changed.
    pub fn reload(&mut self) {
        self.look_at_disk();
        self.check();
        self.shell.say("reloaded");
        self.ask_about_conflict();
    }

    /// Takes in what a watched file now holds.
    pub(super) fn take_snapshot(&mut self, snapshot: FileSnapshot) {
        let is_its = |document: &Document| {
            document.file.as_ref().is_some_and(|file| file.path == snapshot.path || file.identity == snapshot.identity)
        };
        match self.ids().find(|&id| is_its(self.document(id))) {
            Some(id) => self.take_snapshot_of_document(id, snapshot),
            None => self.take_snapshot_of_import(snapshot),
        }
    }

    fn take_snapshot_of_import(&mut self, FileSnapshot { path, identity, contents, .. }: FileSnapshot) {
        let is_its = |source: &Source| source.path.as_ref() == Some(&identity) || *source.name == *path;
        let sources = self.latest().into_iter().flat_map(|program| program.sources().iter());
        let loaded = sources.map(|(_, source)| source).find(|source| is_its(source));
        let text = contents.ok().map(|bytes| with_line_feeds(&decode(&bytes).text));
        if loaded.map(|source| &source.text) != text.as_ref() {
            self.shell.emit(Event::EditBegan);
            self.check();
        }
    }

    fn take_snapshot_of_document(&mut self, id: DocumentId, snapshot: FileSnapshot) {
        let bytes = match snapshot.contents {
            Ok(bytes) => Some(bytes),
            Err(ReadError::Missing) => None,
            Err(reason) => return self.shell.complain(Unreadable(snapshot.path, reason).to_string()),
        };
        let name = self.document(id).name().to_owned();
        let old_key = self.document(id).key().into_owned();
        match self.change_document(id, |document| document.notice(snapshot.identity, bytes, snapshot.at)) {
            // A link may lead elsewhere now, and an error may have been that the file could not be read.
            Change::None if self.document(id).key() != old_key || self.has_errors() => self.check(),
            Change::None => {}
            Change::Reloaded => {
                self.shell.emit(Event::EditBegan);
                self.shell.clear_notices();
                self.shell.say(format!("{name} changed on disk, and was reloaded"));
                // The same text may have come in another encoding, which the check must see too.
                if !self.is_loading() {
                    self.check();
                }
            }
            Change::Conflict => self.ask_about_conflict_when_idle(Instant::now()),
            Change::Deleted => {
                let advice = self.shell.with_keys("its text is still here, and {save} writes it back");
                self.shell.complain(format!("{name} is gone from the disk; {advice}"));
                self.keep_unsaved();
            }
        }
    }

    /// Asks about a file that has changed under unsaved edits, unless the user is in the middle of typing.
    pub(super) fn ask_about_conflict_when_idle(&mut self, now: Instant) {
        match self.typed_at.map(|at| at + TYPING_PAUSE).filter(|&pause| pause > now) {
            Some(pause) => self.conflict_timer.set(pause),
            None => self.ask_about_conflict(),
        }
    }

    fn ask_about_conflict(&self) {
        let Some(id) = self.ids().find(|&id| self.document(id).conflicting_text().is_some()) else { return };
        let name = self.document(id).name();
        let text = format!("{name} has changed on disk, and you have unsaved edits. Reloading can be undone.");
        let dialog = conflict_dialog(text).answer('k', "keep mine", |_: &mut Workspace, _| ());
        let ask_again = Action::new(|workspace: &mut Workspace, _| workspace.ask_about_conflict());
        self.shell.open(with_reload_and_compare(dialog, id, ask_again));
    }

    fn take_disk_text(&mut self, id: DocumentId) {
        self.change_document(id, Document::reload);
        self.shell.say(self.shell.with_keys("reloaded; {undo} in the editor brings your edits back"));
    }

    fn compare_with_disk(&self, id: DocumentId) {
        self.compare(id, self.document(id).conflicting_text().unwrap_or_default(), "on disk");
    }
}

/// A question about a file that has changed on disk.
pub(super) fn conflict_dialog(text: String) -> Dialog {
    Dialog::new("Changed on disk", text).low().replacing()
}

/// Adds the answers that every such question has. A comparison stands over the question, which is asked again.
pub(super) fn with_reload_and_compare(dialog: Dialog, id: DocumentId, ask_again: Action) -> Dialog {
    let compare = Action::new(move |workspace: &mut Workspace, _| workspace.compare_with_disk(id));
    dialog.answer('r', "reload", move |workspace: &mut Workspace, _| workspace.take_disk_text(id)).answer(
        'c',
        "compare",
        move |workspace: &mut Workspace, _| {
            workspace.shell.perform(ask_again.clone());
            workspace.shell.perform(compare.clone());
        },
    )
}
