//! Opening and saving files, and taking in changes made to them elsewhere.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::debug::listing;
use crate::files;
use crate::program::imports::{ReadError, Unreadable};
use crate::syntax::Source;
use crate::syntax::encoding::{decode, with_line_feeds};
use crate::tui::canvas::Styled;
use crate::tui::editor::Document;
use crate::tui::editor::document::{Change, Refusal, key_of};
use crate::tui::editor::lines::{self, LineChange};
use crate::tui::jobs::Job;
use crate::tui::overlay::Overlay;
use crate::tui::overlay::dialog::Dialog;
use crate::tui::overlay::page::Page;
use crate::tui::stepper::Wanted;
use crate::tui::storage::memory::{Memory, MemoryFile};
use crate::tui::watch::Sighting;
use crate::tui::workbench::{Outcome, Timer, Workbench};

const CONFLICT: &str = "Changed on disk";

/// The most lines that a comparison shows.
const CHANGES_SHOWN: usize = 4000;

/// A question that pops up mid-word would take the next letters for its answer.
const TYPING_PAUSE: Duration = Duration::from_millis(700);

fn open_document(path: &Path, fresh: &str) -> Result<Document, String> {
    Document::open(path, fresh).map_err(|reason| Unreadable(path.into(), reason).to_string())
}

impl Workbench {
    /// Makes some files the program, in place of all that is open. One that does not exist starts as `fresh`.
    pub fn load(&mut self, paths: &[PathBuf], fresh: &str) -> Outcome {
        let mut documents: Vec<Document> = Vec::new();
        for path in paths {
            let document = open_document(path, fresh)?;
            documents.extend(documents.iter().all(|other| other.key() != document.key()).then_some(document));
        }
        self.remember();
        self.jobs.cancel_all(|job| !matches!(job, Job::Solve | Job::Meeting));
        self.displaced = None;
        (self.roots, self.shown, self.editing, self.tour) = (paths.into(), 0, false, None);
        (self.checked, self.stepper, self.before_edit, self.memory_file, self.jumps, self.results) = Default::default();
        (self.last_good, self.panels.stirring) = Default::default();
        if let Some(first) = paths.first() {
            let opened = MemoryFile::open(&self.folders, &files::identity(first));
            self.memory_file = opened
                .map_err(|complaint| self.complain(complaint + "; nothing will be remembered"))
                .unwrap_or_default();
        }
        self.memory = self.memory_file.as_ref().map(|file| file.memory().clone()).unwrap_or_default();
        let Memory { query, step, cursor: [row, column], .. } = self.memory.clone();
        self.wanted = Wanted { remembered: query.is_some(), text: query, step, ..Wanted::default() };
        self.documents.clear();
        for document in documents {
            self.adopt(document);
        }
        if self.documents.is_empty() {
            self.documents.push(Document::built_in("no file", ""));
        }
        let buffer = &mut self.documents[0].buffer;
        buffer.move_to(buffer.offset((row, column)), false);
        self.reveal.set(true);
        self.check();
        Ok(())
    }

    /// Loads the files that the user has named, once unsaved text is dealt with.
    pub fn load_typed(&mut self, paths: &str) -> Outcome {
        let paths = listing::paths(paths);
        self.once_saved(move |workbench| workbench.load(&paths, ""))
    }

    /// Writes breakpoints, bookmarks, history and position for the next time that this program is opened.
    pub fn remember(&mut self) {
        let (row, column) = self.documents[0].buffer.position();
        let step = self
            .stepper
            .as_ref()
            .map_or(self.wanted.step, |stepper| stepper.restoring.unwrap_or(stepper.machine.steps()));
        self.fingerprint_documents();
        let memory = Memory { query: self.wanted.text.clone(), step, cursor: [row, column], ..self.memory.clone() };
        if let Some(Err(complaint)) = self.memory_file.as_mut().map(|file| file.store(memory)) {
            self.memory_file = None;
            self.complain(complaint);
            self.needs_drawing = true;
        }
    }

    /// Adds a document to those that are open, and gives its place.
    fn adopt(&mut self, document: Document) -> usize {
        self.documents.push(document);
        let index = self.documents.len() - 1;
        self.follow_breakpoints(index, None);
        self.offer_recovery(index);
        index
    }

    /// The place of the document for a source, which is opened if need be.
    pub fn document_for(&mut self, source: &Source) -> Result<usize, String> {
        if let Some(index) = self.documents.iter().position(|document| document.key() == key_of(source)) {
            return Ok(index);
        }
        let reached_by = source.path.as_ref().map(|identity| {
            if files::identity(source.name.as_ref()) == *identity { source.name.as_ref() } else { identity.as_path() }
        });
        let document = reached_by
            .map_or_else(|| Ok(Document::built_in(&source.name, &source.text)), |path| open_document(path, ""))?;
        let index = self.adopt(document);
        self.watch_files();
        self.run_saved_queries();
        Ok(index)
    }

    /// Shows a file that the user has named, without making it part of the program.
    pub fn open_typed(&mut self, path: &str) -> Outcome {
        let path = Path::new(path.trim_matches('"'));
        self.shown = self.document_for(&Source::new(path.to_string_lossy(), Some(files::identity(path)), ""))?;
        self.reveal.set(true);
        Ok(())
    }

    /// Does what follows from a change to a document's text.
    pub fn text_changed(&mut self, document: usize, before: &Source) {
        self.follow_breakpoints(document, Some(before));
        self.later(Timer::KeepUnsaved, 250);
        self.check();
    }

    /// Looks at the disk and checks the program, whether or not anything seems to have changed.
    pub fn reload(&mut self) -> Outcome {
        self.watcher.look();
        self.check();
        self.say("reloaded");
        self.ask_about_conflict()
    }

    /// Takes in what a watched file now holds.
    pub fn sighted(&mut self, Sighting { path, identity, contents, at }: Sighting) {
        let is_its = |document: &Document| {
            document.file.as_ref().is_some_and(|file| file.path == path || file.identity == identity)
        };
        let Some(index) = self.documents.iter().position(is_its) else {
            let sources = self.checked.iter().flat_map(|checked| checked.program.sources.iter());
            let loaded = sources
                .map(|(_, source)| source)
                .find(|source| source.path.as_ref() == Some(&identity) || *source.name == *path);
            let text = contents.ok().map(|bytes| with_line_feeds(&decode(&bytes).text));
            if loaded.map(|source| &source.text) != text.as_ref() {
                self.edit_began = true;
                self.check();
            }
            return;
        };
        let document = &mut self.documents[index];
        let (name, key, before) =
            (document.name.clone(), document.key().into_owned(), document.buffer.source().clone());
        let change = match contents {
            Ok(bytes) => document.notice(identity, Some(bytes), at),
            Err(ReadError::Missing) => document.notice(identity, None, at),
            Err(reason) => {
                self.needs_drawing = true;
                return self.complain(Unreadable(path, reason).to_string());
            }
        };
        match change {
            Change::None
                if self.documents[index].key() == key
                    && self.checked.as_ref().is_none_or(|checked| checked.code.is_some()) => {}
            Change::None => self.check(),
            Change::Reloaded => {
                self.notices.clear();
                self.edit_began = true;
                self.say(format!("{name} changed on disk, and was reloaded"));
                self.text_changed(index, &before);
            }
            Change::Conflict => self.ask_about_conflict_when_idle(Instant::now()),
            Change::Deleted => {
                self.complain(format!(
                    "{name} is gone from the disk; its text is still here, and {} writes it back",
                    self.keymap.key("save")
                ));
                self.later(Timer::KeepUnsaved, 0);
            }
        }
        self.needs_drawing |= change != Change::None;
    }

    /// Asks about a file that has changed under unsaved edits, unless the user is in the middle of typing.
    pub fn ask_about_conflict_when_idle(&mut self, now: Instant) {
        match self.typed_at.map(|at| at + TYPING_PAUSE).filter(|&pause| pause > now) {
            Some(pause) => drop(self.timers.insert(Timer::AskAboutConflict, pause)),
            None => self.attempt(Workbench::ask_about_conflict),
        }
        self.needs_drawing = true;
    }

    fn ask_about_conflict(&mut self) -> Outcome {
        let Some(index) = self.documents.iter().position(|document| document.conflicting_text().is_some()) else {
            return Ok(());
        };
        self.overlays.retain(|overlay| !matches!(overlay, Overlay::Dialog(dialog) if dialog.title == CONFLICT));
        let text = format!(
            "{} has changed on disk, and you have unsaved edits. Reloading can be undone.",
            self.documents[index].name
        );
        let dialog = Dialog::new(CONFLICT, text).low().answer('k', "keep mine", |_| Ok(()));
        self.open(with_reload_and_compare(dialog, index, Workbench::ask_about_conflict))
    }

    /// Saves the document that is shown; or if that has no edits, all those that have.
    pub fn save(&mut self) -> Outcome {
        let unsaved: Vec<usize> =
            (0..self.documents.len()).filter(|&index| self.documents[index].is_unsaved()).collect();
        let chosen = if unsaved.is_empty() || unsaved.contains(&self.shown) { vec![self.shown] } else { unsaved };
        chosen.into_iter().try_for_each(|index| self.save_document(index, Vec::new()))
    }

    /// Saves a document, asking about any risk that is not among those accepted.
    pub fn save_document(&mut self, index: usize, accepted: Vec<Refusal>) -> Outcome {
        let name = self.documents[index].name.clone();
        let refusal = match self.documents[index].save(&accepted, &self.folders) {
            Ok(()) => {
                self.say(format!("saved {name}"));
                return Ok(());
            }
            Err(Refusal::Failed(reason)) => {
                return Err(format!("cannot save {name}: {reason}; `:save-as FILE` writes the text elsewhere"));
            }
            Err(refusal) => refusal,
        };
        let (differs, risks) = (refusal == Refusal::Differs, [accepted.clone(), vec![refusal]].concat());
        let overwrite = move |workbench: &mut Workbench| workbench.save_document(index, risks.clone());
        if !differs {
            return self.open(Dialog::new("Read-only file", format!("{name} is marked read-only.")).answer(
                'o',
                "overwrite it",
                overwrite,
            ));
        }
        let dialog = Dialog::new(
            CONFLICT,
            format!("{name} has changed on disk since it was loaded. Saving would overwrite that change."),
        );
        self.open(with_reload_and_compare(dialog.low().answer('o', "overwrite", overwrite), index, move |workbench| {
            workbench.save_document(index, accepted.clone())
        }))
    }

    /// Writes the text that is shown to a file that does not exist yet.
    pub fn save_as(&mut self, path: &str) -> Outcome {
        let path = Path::new(path.trim_matches('"'));
        if files::exists(path) {
            return Err(format!("{} exists already", path.display()));
        }
        files::write(path, self.document().buffer.text().as_bytes())
            .map_err(|error| files::cannot_write(path, &error))?;
        self.say(format!("wrote a copy to {0}; `:load {0}` goes on with it", path.display()));
        Ok(())
    }

    /// Shows where a document differs from another text.
    pub fn compare(&mut self, index: usize, other: &str, called: &str) -> Outcome {
        let theirs: Vec<&str> = other.split('\n').collect();
        let ours: Vec<&str> = self.documents[index].buffer.text().split('\n').collect();
        let changes = lines::changes(&theirs, &ours);
        let show = |change: &LineChange| match *change {
            LineChange::Removed(row) => Styled::new(format!("- {:>4}  {}", row + 1, theirs[row]), self.theme.error),
            LineChange::Added(row) => Styled::new(format!("+ {:>4}  {}", row + 1, ours[row]), self.theme.good),
        };
        let mut lines: Vec<Styled> = changes.iter().take(CHANGES_SHOWN).map(show).collect();
        if changes.is_empty() {
            lines.push(Styled::plain("Their lines are the same. Only the encoding or the line endings may differ."));
        } else if changes.len() > CHANGES_SHOWN {
            lines.push(Styled::plain(format!("… and {} more", changes.len() - CHANGES_SHOWN)));
        }
        self.open(Page::new(format!("- {called}   + in the editor"), lines).hanging(8))
    }
}

fn with_reload_and_compare(
    dialog: Dialog,
    index: usize,
    ask_again: impl Fn(&mut Workbench) -> Outcome + 'static,
) -> Dialog {
    let reload = move |workbench: &mut Workbench| {
        let before = workbench.documents[index].buffer.source().clone();
        workbench.documents[index].reload();
        workbench.text_changed(index, &before);
        workbench.say(workbench.keymap.fill("reloaded; {undo} in the editor brings your edits back"));
        Ok(())
    };
    dialog.answer('r', "reload", reload).answer('c', "compare", move |workbench| {
        ask_again(workbench)?;
        workbench.compare(index, &workbench.documents[index].conflicting_text().unwrap_or_default(), "on disk")
    })
}
