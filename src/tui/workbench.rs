//! Everything that the workbench knows.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::Launch;
use super::actions::checking::ShownResult;
use super::canvas::{Handler, Target};
use super::editor::Document;
use super::jobs::{Jobs, Message};
use super::key::Keyboard;
use super::keymap::Keymap;
use super::overlay::Overlay;
use super::panes::{Arrangement, Focus, Panel, Panels};
use super::stepper::{Stepper, Viewing, Wanted};
use super::storage::Folders;
use super::storage::memory::{Memory, MemoryFile};
use super::storage::settings::Settings;
use super::storage::theme::{Colours, Theme};
use super::watch::Watcher;
use crate::check::Checked;
use crate::ide::VariableColours;
use crate::machine::{Machine, Session};

/// Whether a command did its work, or what to tell the user.
pub type Outcome = Result<(), String>;

/// Something for the workbench to do when it is chosen.
pub type Action = Rc<dyn Fn(&mut Workbench) -> Outcome>;

/// The state of the whole workbench. Panes read it; commands change it.
pub struct Workbench {
    /// Where settings and state are kept.
    pub folders: Folders,
    /// The user's settings.
    pub settings: Settings,
    /// The colours in use.
    pub theme: Theme,
    /// The colours that the terminal has.
    pub colours: Colours,
    /// The keys in force.
    pub keymap: Keymap,

    /// The files that make up the program.
    pub roots: Vec<PathBuf>,
    /// The texts that are open. There is always one.
    pub documents: Vec<Document>,
    /// The place among them of the one in the source pane.
    pub shown: usize,
    /// Where the cursor was before each jump, as a document's key and an offset.
    pub jumps: Vec<(String, usize)>,
    /// What was last copied.
    pub clipboard: String,
    /// What was last searched for.
    pub search: String,

    /// The latest check, which may have errors.
    pub checked: Option<Arc<Checked>>,
    /// The last program that had no errors.
    pub last_good: Option<Arc<crate::machine::Code>>,
    /// Whether the text has changed since the check that is running began.
    pub check_again: bool,
    /// The number of each variable's colour.
    pub variable_colours: VariableColours,
    /// The results of saved queries, by their text.
    pub results: HashMap<String, ShownResult>,
    /// The query that should be open, and at which step, once there is a program for it.
    pub wanted: Wanted,
    /// A saved query that was open when it went from the text. It is opened again if it comes back.
    pub displaced: Option<Wanted>,
    /// The open query, in the last program that had no errors.
    pub stepper: Option<Stepper>,
    /// The open query at step 0 in the program as it was before the latest run of edits.
    pub before_edit: Option<Machine>,
    /// Whether the next change to reach the stepper begins a new edit: an outside save, or a new stay in the editor.
    pub edit_began: bool,
    /// What deliberate choices and Brownian mode follow from.
    pub seed: u64,
    /// The variables that queries have bound.
    pub session: Session,
    /// Breakpoints, bookmarks and history.
    pub memory: Memory,
    /// Where those are kept.
    pub memory_file: Option<MemoryFile>,

    /// The panel that is shown.
    pub panel: Panel,
    /// What each of the other panels has selected.
    pub panels: Panels,
    /// The pane of the Debug panel that has the keys.
    pub focus: Focus,
    /// Whether keys go to the text.
    pub editing: bool,
    /// How the panes share the screen.
    pub arrangement: Arrangement,
    /// How terms are shown.
    pub viewing: Viewing,
    /// What stands over the panel, topmost last.
    pub overlays: Vec<Overlay>,
    /// What to tell the user until their next key.
    pub notices: Vec<(Tone, String)>,
    /// The stage that the tour has reached.
    pub tour: Option<usize>,
    /// The size of the text in the source pane, as last drawn.
    pub page: Cell<(usize, usize)>,
    /// Whether the source pane should scroll to the cursor.
    pub reveal: Cell<bool>,
    /// What the mouse can reach, as last drawn.
    pub targets: Vec<Target>,
    /// What the mouse was pressed on.
    pub dragging: Option<Handler>,
    /// When the text was last typed in.
    pub typed_at: Option<Instant>,

    /// The background jobs.
    pub jobs: Jobs,
    /// The thread that watches the files.
    pub watcher: Watcher,
    /// What is to be done later.
    pub timers: BTreeMap<Timer, Instant>,
    /// What the terminal is asked to do.
    pub effects: Vec<Effect>,
    /// Whether the screen is out of date.
    pub needs_drawing: bool,
}

/// What the workbench asks of the terminal.
#[derive(Debug, PartialEq)]
pub enum Effect {
    /// End.
    Quit,
    /// Stop, and let the shell have the terminal.
    Suspend,
    /// Clear the screen, which something else has written on.
    Redraw,
    /// Put a text on the clipboard.
    Copy(String),
}

/// How a notice is meant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    /// News.
    Plain,
    /// Something failed.
    Bad,
}

/// Things that are done a little later, once for a burst of causes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Timer {
    /// Write unsaved text to its recovery file.
    KeepUnsaved,
    /// Write breakpoints, bookmarks, history and position.
    Remember,
    /// Ask about a file that changed on disk, once the user has stopped typing.
    AskAboutConflict,
    /// Move the walkers on.
    Frame,
    /// Let the soup's next events happen.
    Soup,
}

impl Workbench {
    /// A workbench on the files of a launch, with their check begun.
    pub fn new(
        launch: Launch,
        folders: Folders,
        colours: Colours,
        ask_keyboard: fn() -> Keyboard,
        sender: Sender<Message>,
    ) -> Result<Workbench, String> {
        let mut complaints = Vec::new();
        let mut settings = Settings::load(&folders).map_err(|complaint| complaints.push(complaint)).unwrap_or_default();
        settings.max_memory = launch.max_memory.unwrap_or(settings.max_memory);
        let keymap =
            Keymap::new(&settings, ask_keyboard).map_err(|complaint| complaints.push(complaint)).unwrap_or_default();
        let chosen = launch.theme.as_ref().or(settings.theme.as_ref().filter(|_| colours != Colours::None));
        let theme =
            chosen.and_then(|name| Theme::load(name, &folders).map_err(|complaint| complaints.push(complaint)).ok());
        let sightings = sender.clone();
        let mut workbench = Workbench {
            theme: theme.or_else(|| Theme::built_in(colours.usual_theme())).unwrap_or_default(),
            folders,
            settings,
            colours,
            keymap,
            roots: Vec::new(),
            documents: vec![Document::built_in("no file", "")],
            shown: 0,
            jumps: Vec::new(),
            clipboard: String::new(),
            search: String::new(),
            checked: None,
            last_good: None,
            check_again: false,
            variable_colours: VariableColours::default(),
            results: HashMap::new(),
            wanted: Wanted::default(),
            displaced: None,
            stepper: None,
            before_edit: None,
            edit_began: false,
            seed: launch.seed,
            session: Session::default(),
            memory: Memory::default(),
            memory_file: None,
            panel: Panel::Debug,
            panels: Panels::default(),
            focus: Focus::Source,
            editing: false,
            arrangement: Arrangement::default(),
            viewing: Viewing::default(),
            overlays: Vec::new(),
            notices: complaints.into_iter().map(|complaint| (Tone::Bad, complaint + "; using the defaults")).collect(),
            tour: None,
            page: Cell::new((80, 20)),
            reveal: Cell::new(true),
            targets: Vec::new(),
            dragging: None,
            typed_at: None,
            jobs: Jobs::new(sender),
            watcher: Watcher::new(true, move |sighting| drop(sightings.send(Message::File(sighting)))),
            timers: BTreeMap::new(),
            effects: Vec::new(),
            needs_drawing: true,
        };
        for refusal in workbench.keymap.refusals().to_vec() {
            workbench.complain(refusal);
        }
        workbench.load(&launch.files, "")?;
        if let Some(query) = &launch.query {
            workbench.wanted = Wanted::typed(query, 0);
        } else if launch.files.is_empty() {
            workbench.pick_example()?;
        }
        Ok(workbench)
    }

    /// The document in the source pane.
    pub fn document(&self) -> &Document {
        &self.documents[self.shown]
    }

    /// Tells the user something.
    pub fn say(&mut self, text: impl Into<String>) {
        self.notices.retain(|(tone, _)| *tone == Tone::Bad);
        self.notices.push((Tone::Plain, text.into()));
    }

    /// Tells the user that something failed.
    pub fn complain(&mut self, text: impl Into<String>) {
        let notice = (Tone::Bad, text.into());
        self.notices.retain(|other| *other != notice);
        self.notices.push(notice);
    }

    /// Reports an outcome if it is a failure.
    pub fn attempt(&mut self, work: impl FnOnce(&mut Workbench) -> Outcome) {
        if let Err(complaint) = work(self) {
            self.complain(complaint);
        }
    }

    /// Takes in whatever woke the workbench.
    pub fn receive(&mut self, message: Message) {
        match message {
            Message::Input(event) => return self.input(event),
            Message::Report(cancelled, _) if cancelled.load(Ordering::Relaxed) => return,
            Message::Report(_, news) => news(self),
            Message::File(sighting) => return self.sighted(sighting),
            Message::Continued => self.watcher.look(),
            Message::Stop(_) | Message::Ended(_) => {}
        }
        self.needs_drawing = true;
    }

    /// Has something done after a delay, unless it is due already.
    pub fn later(&mut self, timer: Timer, milliseconds: u64) {
        self.timers.entry(timer).or_insert(Instant::now() + Duration::from_millis(milliseconds));
    }

    /// Whether a run is under way in the stepper.
    pub fn is_moving(&self) -> bool {
        self.stepper.as_ref().is_some_and(|stepper| stepper.motion.is_some())
    }

    /// When there is next something to do without being asked. An idle workbench has nothing.
    pub fn next_wake(&self) -> Option<Instant> {
        self.timers.values().copied().chain(self.stepper.as_ref().and_then(Stepper::next_wake)).min()
    }

    /// Does what is due, taking no longer than a frame allows.
    pub fn work(&mut self, now: Instant) {
        let due: Vec<Timer> = self.timers.extract_if(.., |_, at| *at <= now).map(|(timer, _)| timer).collect();
        for timer in due {
            match timer {
                Timer::KeepUnsaved => self.keep_unsaved(),
                Timer::Remember => self.remember(),
                Timer::Frame => self.animate_walk(),
                Timer::Soup => self.animate_soup(),
                Timer::AskAboutConflict => self.ask_about_conflict_when_idle(now),
            }
        }
        if self.stepper.as_ref().and_then(Stepper::next_wake).is_some_and(|wake| wake <= now.max(Instant::now())) {
            self.keep_moving(now);
        }
    }
}
