//! What every part of the workbench uses to reach the user and the loop: notices, overlays, jobs, events and keys.
//!
//! A part of the workbench calls those before it. To reach a later one it queues something with its [`Shell`], which the
//! app delivers once the part has returned. An [`Event`] goes to everyone, and an [`Action`] to the one owner whose type
//! it takes. A [`Job`] or a [`Timer`] is a field of whoever started it.

pub mod command;
mod event;
mod jobs;
pub mod key;
mod key_reader;
mod keymap;
mod notices;
pub mod overlay;
pub mod terminal;
mod timer;

use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, Sender};

pub use event::{Event, TextChange};
pub use jobs::{Job, Message, Reporter};
pub use keymap::Keymap;
pub use notices::{Notice, Notices};
pub use timer::Timer;

use super::action::{Action, CommandResult};
use jobs::Jobs;
use overlay::Overlay;

/// A way to ask things of the loop. Each owner has a copy, and what it asks is done once it has returned.
#[derive(Clone)]
pub struct Shell {
    requests: Sender<ShellRequest>,
    jobs: Jobs,
    keymap: Rc<Keymap>,
}

/// Something that the loop is asked to do.
pub enum ShellRequest {
    /// Tell the user something.
    Notice(Notice),
    /// Take back all that the user has been told.
    ClearNotices,
    /// Put something over the panel.
    Open(Box<dyn Overlay>),
    /// Open the command line, with this typed already.
    CommandLine(String),
    /// Run the command with this name.
    Command(String),
    /// Tell every owner what has happened.
    Event(Event),
    /// Give an action to its owner.
    Perform(Action),
    /// Ask something of the terminal.
    Effect(Effect),
}

/// What the workbench asks of the terminal.
#[derive(Debug, PartialEq)]
pub enum Effect {
    /// End.
    Quit,
    /// Stop, and let the user's shell have the terminal.
    Suspend,
    /// Clear the screen, which something else has written on.
    Redraw,
    /// Put a text on the clipboard.
    Copy(String),
}

impl Shell {
    /// A shell whose jobs report through `messages`, and the queue of what it is asked.
    pub fn new(keymap: Keymap, messages: Sender<Message>) -> (Shell, Receiver<ShellRequest>) {
        let (requests, queue) = mpsc::channel();
        (Shell { requests, jobs: Jobs::new(messages), keymap: Rc::new(keymap) }, queue)
    }

    fn request(&self, request: ShellRequest) {
        // The queue is gone only while the workbench is being dropped.
        let _ = self.requests.send(request);
    }

    /// Tells the user something.
    pub fn say(&self, text: impl Into<String>) {
        self.request(ShellRequest::Notice(Notice::News(text.into())));
    }

    /// Tells the user that something failed.
    pub fn complain(&self, text: impl Into<String>) {
        self.request(ShellRequest::Notice(Notice::Complaint(text.into())));
    }

    /// Tells the user if something failed.
    pub fn report(&self, result: CommandResult) {
        if let Err(complaint) = result {
            self.complain(complaint);
        }
    }

    /// Takes back all that the user has been told.
    pub fn clear_notices(&self) {
        self.request(ShellRequest::ClearNotices);
    }

    /// Puts something over the panel.
    pub fn open(&self, overlay: impl Overlay + 'static) {
        self.request(ShellRequest::Open(Box::new(overlay)));
    }

    /// Opens the command line, with some text typed already.
    pub fn open_command_line(&self, text: &str) {
        self.request(ShellRequest::CommandLine(text.into()));
    }

    /// Runs a command by name, as its key would.
    pub fn run_command(&self, name: &str) {
        self.request(ShellRequest::Command(name.into()));
    }

    /// Tells every owner what has happened.
    pub fn emit(&self, event: Event) {
        self.request(ShellRequest::Event(event));
    }

    /// Has an action's owner do it.
    pub fn perform(&self, action: Action) {
        self.request(ShellRequest::Perform(action));
    }

    pub fn ask_terminal(&self, effect: Effect) {
        self.request(ShellRequest::Effect(effect));
    }

    pub fn keymap(&self) -> &Keymap {
        &self.keymap
    }

    /// A text with each `{command}` replaced by its key. The user's own words must be added afterwards.
    pub fn with_keys(&self, text: &str) -> String {
        self.keymap.fill(text)
    }
}
