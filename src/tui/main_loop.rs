//! The loop that joins the workbench to a terminal.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::app::{App, Host, Launch};
use super::shell::terminal::{self, Terminal};
use super::shell::{Effect, Message};
use super::storage::Folders;
use super::storage::theme::Colours;
use crate::files;

/// The longest that the first frame waits for the program to load, so that a small program appears all at once.
const FIRST_CHECK: Duration = Duration::from_millis(300);

/// The least time between two frames that no key has asked for.
const FRAME: Duration = Duration::from_millis(33);

const NO_TERMINAL: &str = "the workbench needs a terminal\n\
                           without one, use `aleph-tui run`, `check` or `repl`; `aleph-tui --help` lists them all";

/// Why the loop ended.
#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Quit,
    Signal(i32),
}

/// A workbench on a terminal.
struct MainLoop<'a> {
    app: &'a mut App,
    terminal: Terminal,
    messages: &'a Receiver<Message>,
    drawn_at: Instant,
    /// Whether the next frame should not wait for its time.
    is_urgent: bool,
}

/// Runs the workbench until it is quit, or until a signal, whose number it gives, ends it.
pub fn main(launch: Launch) -> Result<Option<i32>, String> {
    if !terminal::is_present() {
        return Err(NO_TERMINAL.into());
    }
    terminal::block_stop_signal();
    let (sender, messages) = mpsc::channel();
    let host = Host { folders: Folders::of_user(), colours: Colours::of_terminal(), ask_keyboard: terminal::keyboard };
    let mut app = App::new(launch, host, sender.clone())?;
    wait_for_first_check(&mut app, &messages);
    let served = catch_unwind(AssertUnwindSafe(|| {
        let context = app.context();
        let terminal = Terminal::take(context.workspace.settings().mouse, context.shell.keymap().keyboard())?;
        terminal::listen(&sender)?;
        MainLoop { app: &mut app, terminal, messages: &messages, drawn_at: Instant::now(), is_urgent: true }.run()
    }));
    app.remember();
    if !matches!(served, Ok(Ok(Exit::Quit))) {
        app.keep_unsaved();
    }
    match served.unwrap_or_else(|panic| resume_unwind(panic)) {
        Ok(Exit::Quit) => Ok(None),
        Ok(Exit::Signal(signal)) => Ok(Some(signal)),
        Err(error) => Err(format!("the terminal failed: {}", files::reason(&error))),
    }
}

fn wait_for_first_check(app: &mut App, messages: &Receiver<Message>) {
    let deadline = Instant::now() + FIRST_CHECK;
    while app.context().workspace.is_loading()
        && let Ok(message) = messages.recv_timeout(deadline.saturating_duration_since(Instant::now()))
    {
        app.receive(message);
    }
}

impl MainLoop<'_> {
    fn run(mut self) -> io::Result<Exit> {
        loop {
            if self.app.needs_drawing() && (self.is_urgent || self.drawn_at.elapsed() >= FRAME) {
                self.terminal.screen.draw(|frame| self.app.draw(frame))?;
                self.drawn_at = Instant::now();
                self.is_urgent = false;
            }
            if let Some(exit) = self.take_messages()? {
                return Ok(exit);
            }
            // What a key did is shown before more work is done.
            if !(self.is_urgent && self.app.needs_drawing()) {
                self.app.tick(Instant::now());
            }
        }
    }

    /// Waits for a message or for something to be due, then takes all that have come, for at most a frame's time.
    fn take_messages(&mut self) -> io::Result<Option<Exit>> {
        let next_frame = self.app.needs_drawing().then_some(self.drawn_at + FRAME);
        let wake = self.app.next_wake().into_iter().chain(next_frame).min();
        let wait = wake.map_or(Duration::MAX, |wake| wake.saturating_duration_since(Instant::now()));
        let mut next = self.messages.recv_timeout(wait).ok();
        let began = Instant::now();
        while let Some(message) = next {
            if let Some(exit) = self.take(message)? {
                return Ok(Some(exit));
            }
            next = if began.elapsed() < FRAME { self.messages.try_recv().ok() } else { None };
        }
        Ok(None)
    }

    fn take(&mut self, message: Message) -> io::Result<Option<Exit>> {
        match message {
            Message::Ended(signal) => return Ok(Some(Exit::Signal(signal))),
            Message::Stop(listener) => {
                self.app.keep_unsaved();
                self.terminal.suspend()?;
                drop(listener);
                self.app.receive(Message::Continued);
                return Ok(None);
            }
            Message::Continued => self.terminal.resume()?,
            Message::Input(_) => self.is_urgent = true,
            Message::Report(_) | Message::Word(_) => self.is_urgent |= !self.app.context().run.is_moving(),
        }
        self.app.receive(message);
        for effect in self.app.take_effects() {
            match effect {
                Effect::Quit => return Ok(Some(Exit::Quit)),
                Effect::Copy(text) => self.terminal.copy(&text)?,
                Effect::Redraw => self.terminal.resume()?,
                Effect::Suspend => terminal::ask_to_stop()?,
            }
        }
        Ok(None)
    }
}
