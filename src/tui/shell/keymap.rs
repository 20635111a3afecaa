//! Which key runs which command: the table's own keys, with the user's in their place.

use std::cell::LazyCell;
use std::rc::Rc;

use super::command::{Command, Commands, Scope};
use super::key::{self, KeyPress, Keyboard};
use crate::tui::storage::settings::Settings;

pub struct Keymap {
    bindings: Vec<Binding>,
    /// Each set of scopes whose keys work at once.
    places: Vec<Vec<Scope>>,
    /// How the terminal must report keys for all of these to arrive.
    keyboard: Keyboard,
    /// What to say of each key that the user chose, and that could never work.
    refusals: Vec<String>,
}

#[derive(Clone)]
struct Binding {
    key: KeyPress,
    command: Rc<Command>,
}

impl Keymap {
    /// The commands' own keys. `places` has each set of scopes whose keys work at once.
    pub fn new(commands: &Commands, places: Vec<Vec<Scope>>) -> Keymap {
        let mut bindings = Vec::new();
        for command in commands.all() {
            let keys = command.keys.iter().filter_map(|name| key::named(name));
            bindings.extend(keys.map(|key| Binding { key: key.into(), command: command.clone() }));
        }
        Keymap { bindings, places, keyboard: Keyboard::Legacy, refusals: Vec::new() }
    }

    /// The same with the keys that some settings give. The terminal is asked about its keyboard only if need be.
    pub fn customised(
        &self,
        commands: &Commands,
        settings: &Settings,
        ask_terminal: fn() -> Keyboard,
    ) -> Result<Keymap, String> {
        let mut keymap =
            Keymap { bindings: self.bindings.clone(), places: self.places.clone(), refusals: Vec::new(), ..*self };
        let keyboard = LazyCell::new(ask_terminal);
        for (name, keys) in &settings.keys {
            let command = commands.named(name.get_ref()).map_err(|message| settings.complaint(name, &message))?;
            let mut usable = Vec::new();
            let mut reasons = Vec::new();
            for written in keys.names() {
                let not_a_key = || settings.complaint(name, &format!("`{written}` is not a key"));
                let key = KeyPress::from(key::named(written).ok_or_else(not_a_key)?);
                match key.on_legacy_terminal() {
                    _ if key.is_character() && command.scope == Scope::Editor => {
                        reasons.push(format!("in the editor, {key} is typed"));
                    }
                    Some(sent) if sent == key => usable.push(key),
                    Some(sent) => usable.extend([key, sent]),
                    None if *keyboard == Keyboard::Enhanced => {
                        keymap.keyboard = Keyboard::Enhanced;
                        usable.push(key);
                    }
                    None => reasons.push(format!("this terminal cannot send {key}")),
                }
            }
            if !usable.is_empty() || reasons.is_empty() {
                keymap.rebind(&command, &usable);
            }
            for reason in reasons {
                let message = format!("{reason}, so `{}` is on {}", command.name(), keymap.key(command.name()));
                keymap.refusals.push(settings.complaint(name, &message));
            }
        }
        Ok(keymap)
    }

    /// Gives a command keys in place of its own. Any command that one would clash with loses it.
    fn rebind(&mut self, command: &Rc<Command>, keys: &[KeyPress]) {
        let meets = |other| self.places.iter().any(|place| place.contains(&other) && place.contains(&command.scope));
        let clashes = |other: &Binding| keys.contains(&other.key) && meets(other.command.scope);
        self.bindings.retain(|other| other.command.name() != command.name() && !clashes(other));
        self.bindings.extend(keys.iter().map(|&key| Binding { key, command: command.clone() }));
    }

    /// How the terminal must report keys for all of these to arrive.
    pub fn keyboard(&self) -> Keyboard {
        self.keyboard
    }

    /// What to say of each key that the user chose, and that could never work.
    pub fn refusals(&self) -> &[String] {
        &self.refusals
    }

    /// The command for a key, from the first of some scopes that has one.
    pub fn command(&self, key: KeyPress, scopes: &[Scope]) -> Option<Rc<Command>> {
        let in_scope = |&scope| self.bindings.iter().find(|bound| bound.key == key && bound.command.scope == scope);
        scopes.iter().find_map(in_scope).map(|bound| bound.command.clone())
    }

    /// The keys of a command.
    pub fn keys(&self, name: &str) -> Vec<String> {
        self.bindings.iter().filter(|bound| bound.command.name() == name).map(|bound| bound.key.to_string()).collect()
    }

    /// The shortest way to run a command: its first key, or else its name at the prompt.
    pub fn key(&self, name: &str) -> String {
        self.keys(name).into_iter().next().unwrap_or_else(|| format!(":{name}"))
    }

    /// A text with each `{command}` replaced by its key.
    pub(super) fn fill(&self, text: &str) -> String {
        text.split(['{', '}'])
            .enumerate()
            .map(|(index, piece)| if index % 2 == 1 { self.key(piece) } else { piece.into() })
            .collect()
    }
}
