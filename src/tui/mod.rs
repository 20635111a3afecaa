//! The workbench: its state, its commands, and one module for each pane.

mod actions;
mod canvas;
mod commands;
mod dials;
mod editor;
mod examples;
mod input;
mod jobs;
mod key;
mod key_reader;
mod keymap;
mod overlay;
mod panes;
mod stepper;
mod storage;
mod terminal;
#[cfg(test)]
mod tests;
mod tour;
mod watch;
mod workbench;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use jobs::{Job, Message};
use storage::Folders;
use storage::theme::Colours;
use terminal::Terminal;
use workbench::{Effect, Workbench};

/// The longest that the first frame waits for the first check, so that a small program appears all at once.
const FIRST_CHECK: Duration = Duration::from_millis(300);

/// The least time between two frames that no key has asked for.
const FRAME: Duration = Duration::from_millis(33);

/// What the command line asks of the workbench.
#[derive(Debug, Default)]
pub struct Launch {
    /// The program's files.
    pub files: Vec<PathBuf>,
    /// The query to open on.
    pub query: Option<String>,
    /// The theme, in place of the setting.
    pub theme: Option<String>,
    /// The memory limit, in place of the setting.
    pub max_memory: Option<usize>,
    /// What deliberate choices and Brownian mode follow from.
    pub seed: u64,
}

/// Runs the workbench until it is quit, or until a signal, whose number it gives, ends it.
pub fn main(launch: Launch) -> Result<Option<i32>, String> {
    if !terminal::is_present() {
        return Err("the workbench needs a terminal\nwithout one, use `aleph-tui run`, `check` or `repl`; `aleph-tui --help` lists them all".into());
    }
    terminal::block_stop_signal();
    let (sender, messages) = mpsc::channel();
    let mut workbench =
        Workbench::new(launch, Folders::of_user(), Colours::of_terminal(), terminal::keyboard, sender.clone())?;
    let deadline = Instant::now() + FIRST_CHECK;
    while workbench.jobs.is_running(Job::Check)
        && let Ok(message) = messages.recv_timeout(deadline.saturating_duration_since(Instant::now()))
    {
        workbench.receive(message);
    }
    let served = catch_unwind(AssertUnwindSafe(|| {
        let mut terminal = Terminal::take(workbench.settings.mouse, workbench.keymap.keyboard())?;
        terminal::listen(&sender)?;
        serve(&mut workbench, &mut terminal, &messages)
    }));
    workbench.remember();
    if !matches!(served, Ok(Ok(None))) {
        workbench.keep_unsaved();
    }
    served
        .unwrap_or_else(|panic| resume_unwind(panic))
        .map_err(|error| format!("the terminal failed: {}", crate::files::reason(&error)))
}

fn serve(workbench: &mut Workbench, terminal: &mut Terminal, messages: &Receiver<Message>) -> io::Result<Option<i32>> {
    let mut drawn = Instant::now() - FRAME;
    let mut urgent = true;
    loop {
        if workbench.needs_drawing && (urgent || drawn.elapsed() >= FRAME) {
            terminal.screen.draw(|frame| workbench.draw(frame))?;
            (drawn, urgent) = (Instant::now(), false);
        }
        let wake = workbench.next_wake().into_iter().chain(workbench.needs_drawing.then_some(drawn + FRAME)).min();
        let wait = wake.map_or(Duration::MAX, |wake| wake.saturating_duration_since(Instant::now()));
        let first = messages.recv_timeout(wait).ok();
        let began = Instant::now();
        for message in first
            .into_iter()
            .chain(std::iter::from_fn(|| (began.elapsed() < FRAME).then(|| messages.try_recv().ok())?))
        {
            match message {
                Message::Ended(signal) => return Ok(Some(signal)),
                Message::Stop(listener) => {
                    workbench.keep_unsaved();
                    terminal.suspend()?;
                    drop(listener);
                    workbench.receive(Message::Continued);
                    continue;
                }
                Message::Continued => terminal.resume()?,
                _ => urgent |= matches!(message, Message::Input(_)) || !workbench.is_moving(),
            }
            workbench.receive(message);
            for effect in std::mem::take(&mut workbench.effects) {
                match effect {
                    Effect::Quit => return Ok(None),
                    Effect::Copy(text) => terminal.copy(&text)?,
                    Effect::Redraw => terminal.resume()?,
                    Effect::Suspend => terminal::ask_to_stop()?,
                }
            }
        }
        if !(urgent && workbench.needs_drawing) {
            workbench.work(Instant::now());
        }
    }
}
