//! Which key runs which command: the table's own keys, with the user's in their place.

use super::commands::{self, Command, Scope};
use super::key::{self, Key, Keyboard};
use super::storage::settings::Settings;

/// The keys in force.
pub struct Keymap {
    bindings: Vec<Binding>,
    /// How the terminal must report keys for all of these to arrive.
    keyboard: Keyboard,
    /// What to say of each key that the user chose, and that could never work.
    refusals: Vec<String>,
}

struct Binding {
    key: Key,
    command: &'static Command,
}

impl Default for Keymap {
    fn default() -> Keymap {
        let bindings = |command: &'static Command| {
            command.keys.iter().filter_map(move |name| Some(Binding { key: key::named(name)?.into(), command }))
        };
        Keymap {
            bindings: commands::all().flat_map(bindings).collect(),
            keyboard: Keyboard::Legacy,
            refusals: Vec::new(),
        }
    }
}

impl Keymap {
    /// The keys that some settings give. The terminal is asked about its keyboard only if one of them depends on that.
    pub fn new(settings: &Settings, ask_terminal: fn() -> Keyboard) -> Result<Keymap, String> {
        let mut keymap = Keymap::default();
        let keyboard = std::cell::LazyCell::new(ask_terminal);
        for (name, keys) in &settings.keys {
            let command = commands::named(name.get_ref()).map_err(|message| settings.complaint(name, &message))?;
            let mut usable = Vec::new();
            let mut reasons = Vec::new();
            for written in keys.names() {
                let not_a_key = || settings.complaint(name, &format!("`{written}` is not a key"));
                let key = Key::from(key::named(written).ok_or_else(not_a_key)?);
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
                keymap.rebind(command, &usable);
            }
            for reason in reasons {
                let message = format!("{reason}, so `{}` is on {}", command.name(), keymap.key(command.name()));
                keymap.refusals.push(settings.complaint(name, &message));
            }
        }
        Ok(keymap)
    }

    /// Gives a command keys in place of its own. Any command that one would clash with loses it.
    fn rebind(&mut self, command: &'static Command, keys: &[Key]) {
        self.bindings.retain(|other| other.command.name() != command.name());
        for &key in keys {
            self.bindings.retain(|other| other.key != key || !other.command.scope.meets(command.scope));
            self.bindings.push(Binding { key, command });
        }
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
    pub fn command(&self, key: Key, scopes: &[Scope]) -> Option<&'static Command> {
        let in_scope = |&scope| self.bindings.iter().find(|bound| bound.key == key && bound.command.scope == scope);
        scopes.iter().find_map(in_scope).map(|bound| bound.command)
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
    pub fn fill(&self, text: &str) -> String {
        text.split(['{', '}'])
            .enumerate()
            .map(|(index, piece)| if index % 2 == 1 { self.key(piece) } else { piece.into() })
            .collect()
    }
}
