//! The program's files: the documents that are open, their saving and watching, and the latest check.

mod checking;
mod comparison;
mod disk_changes;
mod document;
mod isotypes;
mod recovery;
mod saved_results;
mod saving;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

pub use document::{DiskState, Document, key_of};
pub use isotypes::PlacedDiagnostic;
#[cfg(test)]
pub use watch::Watcher;

use super::action::{CommandResult, Owner};
use super::shell::{Event, Shell, TextChange, Timer};
use super::storage::Folders;
use super::storage::saved_state::{SavedState, SavedStateFile};
use super::storage::settings::Settings;
use super::text::{Buffer, Edited};
use crate::alethe::machine::RunOptions;
use crate::base::Source;
use crate::base::reading::Unreadable;
use crate::debug::language::Language;
use crate::files;
use checking::Checking;
use isotypes::LatestIsotypes;
use saved_results::SavedResults;

/// The files that are open, and what is known of the program that they make.
pub struct Workspace {
    shell: Shell,
    folders: Folders,
    settings: Settings,
    /// What deliberate choices and Brownian mode follow from.
    seed: u64,
    /// How many colours there are for variables.
    palette_size: usize,
    watcher: watch::Watcher,
    program: OpenProgram,
    /// When the text was last typed in.
    typed_at: Option<Instant>,
    recovery_timer: Timer,
    conflict_timer: Timer,
}

/// All that goes when another program is opened.
pub struct OpenProgram {
    roots: Vec<PathBuf>,
    language: Language,
    /// There is always one.
    documents: Vec<Document>,
    saved_state: Option<SavedStateFile>,
    checking: Checking,
    isotypes: LatestIsotypes,
    results: SavedResults,
}

/// One of the open documents. The default is the program's first file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DocumentId(usize);

impl Owner for Workspace {
    type Lent = ();
}

/// Opens a file, which is in the language of its program unless its name says otherwise.
fn open_document(path: &Path, fresh: &str, language: Language) -> Result<Document, String> {
    Document::open(path, fresh, Language::named_by(path).unwrap_or(language))
        .map_err(|reason| Unreadable(path.into(), reason).to_string())
}

impl OpenProgram {
    /// Reads a program's files. One that does not exist starts as `fresh`.
    pub fn read(paths: &[PathBuf], fresh: &str) -> Result<OpenProgram, String> {
        let language = Language::of(paths)?;
        let mut documents: Vec<Document> = Vec::new();
        for path in paths {
            let document = open_document(path, fresh, language)?;
            if documents.iter().all(|other| other.key() != document.key()) {
                documents.push(document);
            }
        }
        Ok(OpenProgram { language, ..OpenProgram::of(paths, documents) })
    }

    fn of(roots: &[PathBuf], mut documents: Vec<Document>) -> OpenProgram {
        if documents.is_empty() {
            documents.push(Document::built_in("no file", "", Language::default()));
        }
        OpenProgram {
            roots: roots.into(),
            language: Language::default(),
            documents,
            saved_state: None,
            checking: Checking::default(),
            isotypes: LatestIsotypes::default(),
            results: SavedResults::default(),
        }
    }
}

impl Workspace {
    pub fn new(shell: Shell, folders: Folders, settings: Settings, seed: u64, palette_size: usize) -> Workspace {
        let remote = shell.remote::<Workspace>();
        let report = move |snapshot| remote.tell(|workspace, _| workspace.take_snapshot(snapshot));
        Workspace {
            shell,
            folders,
            settings,
            seed,
            palette_size,
            watcher: watch::Watcher::new(true, report),
            program: OpenProgram::of(&[], Vec::new()),
            typed_at: None,
            recovery_timer: Timer::default(),
            conflict_timer: Timer::default(),
        }
    }

    /// Opens a program in place of all that is open, and begins its check.
    pub fn replace_program(&mut self, program: OpenProgram) {
        self.program = program;
        if let Some(first) = self.program.roots.first() {
            match SavedStateFile::open(&self.folders, &files::identity(first)) {
                Ok(file) => self.program.saved_state = file,
                Err(complaint) => self.shell.complain(complaint + "; nothing will be remembered"),
            }
        }
        self.shell.emit(Event::Loaded);
        for id in self.ids() {
            self.welcome(id);
        }
        self.check();
    }

    /// Does what follows from opening a document.
    fn welcome(&self, id: DocumentId) {
        self.shell.emit(Event::DocumentOpened(self.document(id).key().into()));
        self.offer_recovery(id);
    }

    /// Where settings and state are kept.
    pub fn folders(&self) -> &Folders {
        &self.folders
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What a run takes from outside.
    pub fn run_options(&self) -> RunOptions {
        RunOptions { seed: self.seed, ..files::run_options(self.settings.max_memory) }
    }

    /// Takes another seed, and runs everything again with it.
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
        self.check();
    }

    /// Colours the variables afresh, for a theme that has this many colours for them.
    pub fn set_palette_size(&mut self, palette_size: usize) {
        self.palette_size = palette_size;
        self.check();
    }

    pub fn language(&self) -> Language {
        self.program.language
    }

    pub fn has_files(&self) -> bool {
        !self.program.roots.is_empty()
    }

    pub fn saved_state(&self) -> SavedState {
        self.program.saved_state.as_ref().map(|file| file.state().clone()).unwrap_or_default()
    }

    /// Writes what should come back when this program is opened again. After one failure it gives up.
    pub fn store_state(&mut self, state: SavedState) {
        let Some(file) = &mut self.program.saved_state else { return };
        if let Err(complaint) = file.store(state) {
            self.program.saved_state = None;
            self.shell.complain(complaint);
        }
    }

    /// Every open document, the program's own files first.
    pub fn ids(&self) -> impl Iterator<Item = DocumentId> + use<> {
        (0..self.program.documents.len()).map(DocumentId)
    }

    pub fn document(&self, id: DocumentId) -> &Document {
        &self.program.documents[self.index(id)]
    }

    fn document_mut(&mut self, id: DocumentId) -> &mut Document {
        let index = self.index(id);
        &mut self.program.documents[index]
    }

    /// An id from a program that has since been replaced stands for the first file.
    fn index(&self, DocumentId(index): DocumentId) -> usize {
        if index < self.program.documents.len() { index } else { 0 }
    }

    pub fn first_document(&self) -> &Document {
        self.document(DocumentId::default())
    }

    /// The open document with a key.
    pub fn find(&self, key: &str) -> Option<DocumentId> {
        self.ids().find(|&id| self.document(id).key() == key)
    }

    /// The document for a source, which is opened if need be.
    pub fn document_for(&mut self, source: &Source) -> Result<DocumentId, String> {
        if let Some(id) = self.find(&key_of(source)) {
            return Ok(id);
        }
        let as_named = Path::new(&source.name);
        let document = match &source.path {
            Some(identity) if files::identity(as_named) == *identity => open_document(as_named, "", self.language())?,
            Some(identity) => open_document(identity, "", self.language())?,
            None => Document::built_in(&source.name, &source.text, self.language()),
        };
        let id = DocumentId(self.program.documents.len());
        self.program.documents.push(document);
        self.welcome(id);
        self.watch_files();
        self.run_saved_queries();
        Ok(id)
    }

    /// Makes an edit that the user has asked for, if the document can be edited.
    pub fn edit(&mut self, id: DocumentId, change: impl FnOnce(&mut Buffer) -> Edited) -> CommandResult {
        let document = self.document(id);
        if let Some(reason) = document.read_only() {
            return Err(format!("{} is read-only: {reason}", document.name()));
        }
        Ok(self.with_buffer(id, change)?)
    }

    /// Lends a document's buffer to the user's keys, whether or not it is read-only: for the cursor, and for undo.
    pub fn with_buffer<T>(&mut self, id: DocumentId, work: impl FnOnce(&mut Buffer) -> T) -> T {
        let before = self.document(id).buffer().source().clone();
        let result = self.change_document(id, |document| document.change(work));
        if !Arc::ptr_eq(&before, self.document(id).buffer().source()) {
            self.typed_at = Some(Instant::now());
        }
        result
    }

    /// Every change to a text passes through here, so that all that follows from one is done once.
    fn change_document<T>(&mut self, id: DocumentId, work: impl FnOnce(&mut Document) -> T) -> T {
        let document = self.document_mut(id);
        let before = document.buffer().source().clone();
        let result = work(document);
        let after = document.buffer().source().clone();
        if !Arc::ptr_eq(&before, &after) {
            let change = TextChange { key: document.key().into(), before, after };
            self.shell.emit(Event::TextChanged(change));
            self.keep_unsaved_soon();
            self.check();
        }
        result
    }

    /// When it next has something to do.
    pub fn next_wake(&self) -> Option<Instant> {
        [self.recovery_timer, self.conflict_timer].iter().filter_map(Timer::due).min()
    }

    /// Does what is due.
    pub fn tick(&mut self, now: Instant) {
        if self.recovery_timer.rings(now) {
            self.keep_unsaved();
        }
        if self.conflict_timer.rings(now) {
            self.ask_about_conflict_when_idle(now);
        }
    }
}
