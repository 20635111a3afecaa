//! Keys, pastes and the mouse, turned into commands.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::canvas::{Gesture, Target};
use super::commands::{self, Command, Scope};
use super::key::{after_escape, typed};
use super::overlay::prompt::Prompt;
use super::workbench::{Outcome, Timer, Workbench};

impl Workbench {
    /// Takes in an event from the terminal.
    pub fn input(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return,
            Event::Key(key) => {
                self.notices.clear();
                self.attempt(|workbench| workbench.press(key));
            }
            Event::Paste(text) => {
                self.notices.clear();
                self.attempt(|workbench| workbench.paste(&text));
            }
            Event::Mouse(mouse) => match self.aim(mouse) {
                Some((target, gesture)) => self.attempt(|workbench| (target.handler)(workbench, gesture)),
                None => return,
            },
            Event::Resize(..) => self.reveal.set(true),
            Event::FocusGained | Event::FocusLost => return,
        }
        self.needs_drawing = true;
        self.later(Timer::Remember, 400);
    }

    /// The scopes whose keys work now, most particular first.
    pub fn scopes(&self) -> Vec<Scope> {
        if self.editing { Scope::WHILE_EDITING.into() } else { self.panel.scopes() }
    }

    fn press(&mut self, key: KeyEvent) -> Outcome {
        let bound = self.keymap.command(key.into(), &self.scopes()).filter(|_| self.overlays.is_empty());
        if let Some(next) = after_escape(key) {
            if let Some(command) = bound {
                return self.run_command(command, "");
            }
            self.press(KeyCode::Esc.into())?;
            return self.press(next);
        }
        if !self.overlays.is_empty() {
            return self.press_in_overlay(key);
        }
        // In the editor a character is always text, whatever command has it elsewhere.
        if let Some(c) = typed(key).filter(|_| self.editing) {
            return self.edit(|buffer| buffer.type_character(c));
        }
        bound.map_or(Ok(()), |command| self.run_command(command, ""))
    }

    /// Pasted text is never taken as commands.
    fn paste(&mut self, text: &str) -> Outcome {
        match self.overlays.last_mut() {
            Some(overlay) => overlay.paste(text),
            None if self.editing => return self.edit(|buffer| buffer.paste(text)),
            None => {
                return Err(self.keymap.fill("to paste, first press {edit} for the editor or {prompt} for a query"));
            }
        }
        Ok(())
    }

    /// Runs a command, or asks for its argument if it needs one and has none.
    pub fn run_command(&mut self, command: &'static Command, argument: &str) -> Outcome {
        if argument.is_empty() && command.needs_argument() {
            return self.open(Prompt::command(&format!("{} ", command.name())));
        }
        self.make_way_for(command.scope)?;
        (command.run)(self, argument)?;
        self.advance_tour(command.name());
        Ok(())
    }

    /// Runs a command by name.
    pub fn run_named(&mut self, name: &str) -> Outcome {
        self.run_command(commands::named(name)?, "")
    }

    fn aim(&mut self, mouse: MouseEvent) -> Option<(Target, Gesture)> {
        let under = |wheel: bool| {
            self.targets
                .iter()
                .rfind(|target| target.wheel == wheel && target.area.contains(Position::new(mouse.column, mouse.row)))
                .cloned()
        };
        let within = |target: &Target| {
            (i32::from(mouse.column) - i32::from(target.area.x), i32::from(mouse.row) - i32::from(target.area.y))
        };
        match mouse.kind {
            MouseEventKind::ScrollDown => Some((under(true)?, Gesture::Wheel(1))),
            MouseEventKind::ScrollUp => Some((under(true)?, Gesture::Wheel(-1))),
            MouseEventKind::Down(MouseButton::Left) => {
                self.dragging = under(false);
                self.notices.clear();
                self.dragging
                    .clone()
                    .map(|target| (within(&target), target))
                    .map(|((x, y), target)| (target, Gesture::Press(x, y)))
            }
            MouseEventKind::Drag(MouseButton::Left) => self
                .dragging
                .clone()
                .map(|target| (within(&target), target))
                .map(|((x, y), target)| (target, Gesture::Drag(x, y))),
            _ => None,
        }
    }
}
