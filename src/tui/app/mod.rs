//! The whole workbench: it hands input to commands, actions to their owners and events to everyone, and then draws.

mod bars;
mod command_line;
mod commands;
mod examples;
mod help;
mod input;
mod screen;
mod start;
mod tour;

use std::rc::Rc;
use std::sync::mpsc::Receiver;
use std::time::Instant;

#[cfg(test)]
pub use examples::EXAMPLES;
pub use examples::is_example;
pub use start::{Host, Launch};

use super::action::{Action, CommandResult, Owner};
use super::context::Context;
use super::panels::{Info, Panel, SourcePlace};
use super::shell::command::Commands;
use super::shell::overlay::Overlays;
use super::shell::{Effect, Event, Message, Notices, ShellRequest};
use super::storage::theme::Colours;
use super::widgets::Mouse;
use command_line::CommandLine;
use tour::Tour;

/// The place of the panel that shows the source and the open query.
const HOME_PANEL: usize = 0;

/// The workbench, without its terminal.
pub struct App {
    context: Context,
    panels: Vec<Box<dyn Panel>>,
    /// The place among them of the one that is shown.
    shown: usize,
    commands: Rc<Commands>,
    /// What the parts have asked of it.
    requests: Receiver<ShellRequest>,
    overlays: Overlays,
    notices: Notices,
    tour: Option<Tour>,
    mouse: Mouse,
    colours: Colours,
    /// What the terminal has yet to do.
    effects: Vec<Effect>,
    needs_drawing: bool,
}

impl Owner for App {
    type Lent = ();
}

impl App {
    /// What every panel shares.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Whether the screen is out of date.
    pub fn needs_drawing(&self) -> bool {
        self.needs_drawing
    }

    /// What the terminal has been asked to do since this was last called.
    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// Takes in whatever woke the workbench.
    pub fn receive(&mut self, message: Message) {
        let report = match message {
            Message::Input(event) => return self.input(event),
            Message::Report(report) => {
                self.needs_drawing = true;
                report
            }
            Message::Word(report) => report,
            Message::Continued => {
                self.needs_drawing = true;
                return self.context.workspace.look_at_disk();
            }
            Message::Stop(_) | Message::Ended(_) => return,
        };
        if let Some(action) = report.into_action() {
            self.act(&action);
        }
    }

    /// When there is next something to do without being asked. An idle workbench has nothing.
    pub fn next_wake(&self) -> Option<Instant> {
        self.context.next_wake().into_iter().chain(self.panels[self.shown].next_wake()).min()
    }

    /// Does what is due, taking no longer than a frame allows.
    pub fn tick(&mut self, now: Instant) {
        if self.next_wake().is_none_or(|wake| wake > now.max(Instant::now())) {
            return;
        }
        self.context.tick(now);
        let panel = &mut self.panels[self.shown];
        if panel.next_wake().is_some_and(|wake| wake <= now) {
            panel.tick(&mut self.context);
            self.needs_drawing = true;
        }
        self.settle();
    }

    /// Writes what should come back when the program is opened again.
    pub fn remember(&mut self) {
        self.context.remember();
    }

    /// Writes unsaved text to its recovery files.
    pub fn keep_unsaved(&mut self) {
        self.context.workspace.keep_unsaved();
    }

    /// Has an action done, and all that follows from it.
    pub fn act(&mut self, action: &Action) {
        let result = self.perform(action);
        self.context.shell.report(result);
        self.settle();
    }

    /// Gives an action to its owner.
    fn perform(&mut self, action: &Action) -> CommandResult {
        if action.is_for(self) {
            return action.perform(self, &mut ());
        }
        if action.is_for(&self.overlays) {
            return action.perform(&mut self.overlays, &mut ());
        }
        match self.panels.iter_mut().find(|panel| action.is_for(panel.as_ref())) {
            Some(panel) => action.perform(panel.as_mut(), &mut self.context),
            None => self.context.perform(action),
        }
    }

    /// Does all that has been asked, and lets the panel that is shown catch up.
    fn settle(&mut self) {
        self.serve_requests();
        self.panels[self.shown].refresh(&mut self.context);
        self.serve_requests();
    }

    fn serve_requests(&mut self) {
        while let Ok(request) = self.requests.try_recv() {
            self.needs_drawing = true;
            let result = self.serve(request);
            self.context.shell.report(result);
        }
    }

    fn serve(&mut self, request: ShellRequest) -> CommandResult {
        match request {
            ShellRequest::Notice(notice) => self.notices.add(notice),
            ShellRequest::ClearNotices => self.notices.clear(),
            ShellRequest::Open(overlay) => self.overlays.open(overlay),
            ShellRequest::CommandLine(text) => {
                self.overlays.open(Box::new(CommandLine::new(&text, &self.context, self.commands.clone())));
            }
            ShellRequest::Command(name) => self.run_named(&name)?,
            ShellRequest::Event(event) => self.deliver(&event)?,
            ShellRequest::Perform(action) => self.perform(&action)?,
            ShellRequest::Effect(effect) => self.effects.push(effect),
        }
        Ok(())
    }

    /// Tells everyone what has happened, and goes to where it can be seen.
    fn deliver(&mut self, event: &Event) -> CommandResult {
        let result = self.context.update(event);
        for panel in &mut self.panels {
            panel.update(event, &mut self.context);
        }
        let is_out_of_sight = match event {
            Event::EditorEntered => self.info().source == SourcePlace::Absent,
            Event::Jumped => !self.context.editor.is_editing(),
            Event::QueryChosen => !self.info().shows_query,
            _ => false,
        };
        if is_out_of_sight {
            self.shown = HOME_PANEL;
        }
        if matches!(event, Event::Loaded) {
            self.tour = None;
        }
        result
    }

    /// What does not change about the panel that is shown.
    fn info(&self) -> &'static Info {
        self.panels[self.shown].info()
    }

    fn show_panel(&mut self, index: usize) {
        self.shown = index;
        self.context.editor.release_keys();
        self.context.editor.reveal_cursor();
        self.panels[index].enter(&mut self.context);
    }
}

#[cfg(test)]
impl App {
    pub fn commands(&self) -> &Commands {
        &self.commands
    }

    /// Whether anything stands over the panel.
    pub fn has_overlay(&self) -> bool {
        !self.overlays.is_empty()
    }

    /// Whether the panel that is shown has a line for the open query.
    pub fn shows_query_line(&self) -> bool {
        self.info().steps()
    }

    /// Whether the panel that is shown has more frames to come.
    pub fn is_animated(&self) -> bool {
        self.panels[self.shown].next_wake().is_some()
    }

    /// Pauses the panel that is shown, without a word.
    pub fn pause_panel(&mut self) {
        self.panels[self.shown].interrupt(true);
    }
}
