//! Keys, pastes, the mouse and typed lines, turned into commands.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEventKind};

use super::App;
use crate::ide::is_query;
use crate::tui::action::{Action, CommandResult};
use crate::tui::shell::command::{Command, Scope};
use crate::tui::shell::key::{after_escape, typed};
use crate::tui::text::{Buffer, Edited};

impl App {
    /// Takes in an event from the terminal.
    pub fn input(&mut self, event: Event) {
        let result = match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return,
            Event::Key(key) => {
                self.notices.clear();
                self.press(key)
            }
            Event::Paste(text) => {
                self.notices.clear();
                self.paste(&text)
            }
            Event::Mouse(mouse) => {
                let is_press = mouse.kind == MouseEventKind::Down(MouseButton::Left);
                if is_press {
                    self.notices.clear();
                }
                match self.mouse.action_for(mouse) {
                    Some(action) => self.perform(&action),
                    None if is_press => Ok(()),
                    None => return,
                }
            }
            Event::Resize(..) => {
                self.context.editor.reveal_cursor();
                Ok(())
            }
            Event::FocusGained | Event::FocusLost => return,
        };
        self.context.shell.report(result);
        self.context.remember_soon();
        self.needs_drawing = true;
        self.settle();
    }

    /// The scopes whose keys work now, most particular first.
    pub(super) fn scopes(&self) -> Vec<Scope> {
        if self.context.editor.is_editing() { Scope::WHILE_EDITING.into() } else { self.info().all_scopes() }
    }

    fn press(&mut self, key: KeyEvent) -> CommandResult {
        let keymap = self.context.shell.keymap();
        let bound = keymap.command(key.into(), &self.scopes()).filter(|_| self.overlays.is_empty());
        if let Some(next) = after_escape(key).filter(|_| bound.is_none()) {
            self.press(KeyCode::Esc.into())?;
            self.settle();
            return self.press(next);
        }
        if !self.overlays.is_empty() {
            self.overlays.press(key);
            return Ok(());
        }
        // In the editor a character is always text, whatever command has it elsewhere.
        if let Some(c) = typed(key).filter(|_| self.context.editor.is_editing()) {
            return self.edit(|buffer| buffer.type_character(c));
        }
        bound.map_or(Ok(()), |command| self.run_command(&command, ""))
    }

    /// Pasted text is never taken as commands.
    fn paste(&mut self, text: &str) -> CommandResult {
        if !self.overlays.is_empty() {
            self.overlays.paste(text);
            Ok(())
        } else if self.context.editor.is_editing() {
            self.edit(|buffer| buffer.paste(text))
        } else {
            Err(self.context.shell.with_keys("to paste, first press {edit} for the editor or {prompt} for a query"))
        }
    }

    fn edit(&mut self, change: impl FnOnce(&mut Buffer) -> Edited) -> CommandResult {
        self.context.editor.edit(&mut self.context.workspace, change)
    }

    /// Does what a line typed at the command line says.
    pub fn run_line(&mut self, line: &str) -> CommandResult {
        let line = line.trim().trim_start_matches(':').trim_start();
        if line.is_empty() {
            return Ok(());
        }
        self.context.add_to_history(line);
        let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let is_term = line.starts_with(self.context.workspace.language().dialect().term_openers);
        match self.commands.named(name) {
            _ if is_query(line) || is_term => self.context.run.open_typed(&self.context.workspace, line),
            Ok(command) => self.run_command(&command, argument.trim()),
            Err(_) if line.bytes().all(|byte| byte.is_ascii_digit()) => self.context.run.go_to(line),
            Err(unknown) if unknown.ends_with('?') || argument.is_empty() => Err(unknown),
            Err(unknown) => Err(format!("{unknown}; a query starts with >, < or |")),
        }
    }

    pub(super) fn run_named(&mut self, name: &str) -> CommandResult {
        self.run_command(&*self.commands.named(name)?, "")
    }

    /// Runs a command, or asks for its argument if it needs one and has none.
    pub(super) fn run_command(&mut self, command: &Command, argument: &str) -> CommandResult {
        if argument.is_empty() && command.needs_argument() {
            self.context.shell.open_command_line(&format!("{} ", command.name()));
            return Ok(());
        }
        if !self.scopes().contains(&command.scope) {
            self.make_way_for(command.scope)?;
            self.settle();
        }
        if matches!(command.scope, Scope::Panel(_)) && !self.panel_applies() {
            return Err(format!("`{}` is about Alethe, and does not apply to Σ", command.name()));
        }
        let actions: Vec<Action> = command.handlers.iter().map(|handler| handler(argument.into())).collect();
        let of_shown_panel = actions.iter().find(|action| action.is_for(self.panels[self.shown].as_ref()));
        if let Some(action) = of_shown_panel.or(actions.first()) {
            self.perform(action)?;
        }
        self.advance_tour(command.name());
        Ok(())
    }

    /// Goes to where a command belongs, when it was asked for by name from somewhere else.
    fn make_way_for(&mut self, scope: Scope) -> CommandResult {
        match scope {
            Scope::Editor => self.context.start_editing()?,
            Scope::Browsing => self.context.stop_editing(),
            _ => {
                let index = self.panels.iter().position(|panel| panel.info().all_scopes().contains(&scope));
                self.show_panel(index.unwrap_or(self.shown));
            }
        }
        Ok(())
    }
}
