//! Which key runs which command: the table's own keys, with the user's in their place.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::commands::{self, Command, Scope};
use super::storage::settings::Settings;

/// A key with its modifiers. For a character, shift is part of the character.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key(KeyCode, KeyModifiers);

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Key {
        let unshifted = event.modifiers - KeyModifiers::SHIFT;
        match event.code {
            KeyCode::Char(c) if event.modifiers.contains(KeyModifiers::SHIFT) => {
                Key(KeyCode::Char(c.to_ascii_uppercase()), unshifted)
            }
            KeyCode::Tab if event.modifiers.contains(KeyModifiers::SHIFT) => Key(KeyCode::BackTab, unshifted),
            KeyCode::BackTab => Key(KeyCode::BackTab, unshifted),
            code => Key(code, event.modifiers),
        }
    }
}

/// The event for a key's name, such as `q`, `R`, `ctrl-s` or `shift-left`.
pub fn event(name: &str) -> Option<KeyEvent> {
    let mut chars = name.chars();
    if let (Some(c), None) = (chars.next(), chars.next()) {
        return Some(KeyCode::Char(c).into());
    }
    let combination =
        crokey::parse(&name.replace('+', "-")).ok().filter(|combination| combination.is_ansi_compatible())?;
    Some(combination.into())
}

impl std::fmt::Display for Key {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        for (modifier, name) in
            [(KeyModifiers::CONTROL, "Ctrl+"), (KeyModifiers::ALT, "Alt+"), (KeyModifiers::SHIFT, "Shift+")]
        {
            formatter.write_str(if self.1.contains(modifier) { name } else { "" })?;
        }
        formatter.write_str(&match self.0 {
            KeyCode::Left => "←".into(),
            KeyCode::Right => "→".into(),
            KeyCode::Up => "↑".into(),
            KeyCode::Down => "↓".into(),
            KeyCode::PageUp => "PgUp".into(),
            KeyCode::PageDown => "PgDn".into(),
            KeyCode::BackTab => "Shift+Tab".into(),
            KeyCode::Char(c) if !self.1.is_empty() && c != ' ' => c.to_uppercase().to_string(),
            code => code.to_string(),
        })
    }
}

/// The keys in force.
pub struct Keymap(Vec<(Key, &'static Command)>);

impl Default for Keymap {
    fn default() -> Keymap {
        let keys = |command: &'static Command| {
            command.keys.iter().filter_map(move |name| Some((event(name)?.into(), command)))
        };
        Keymap(commands::all().flat_map(keys).collect())
    }
}

impl Keymap {
    /// The keys that some settings give. A key that the user takes is lost to any command that it would clash with.
    pub fn new(settings: &Settings) -> Result<Keymap, String> {
        let mut keymap = Keymap::default();
        for (name, keys) in &settings.keys {
            let command = commands::named(name.get_ref()).map_err(|message| settings.complaint(name, &message))?;
            keymap.0.retain(|(_, other)| other.name() != command.name());
            for written in keys.names() {
                let key = event(written)
                    .ok_or_else(|| settings.complaint(name, &format!("`{written}` is not a key")))?
                    .into();
                keymap.0.retain(|(taken, other)| *taken != key || !other.scope.meets(command.scope));
                keymap.0.push((key, command));
            }
        }
        Ok(keymap)
    }

    /// The command for a key, from the first of some scopes that has one.
    pub fn command(&self, key: Key, scopes: &[Scope]) -> Option<&'static Command> {
        scopes
            .iter()
            .find_map(|&scope| self.0.iter().find(|(bound, command)| *bound == key && command.scope == scope))
            .map(|(_, command)| *command)
    }

    /// The keys of a command.
    pub fn keys(&self, name: &str) -> Vec<String> {
        self.0.iter().filter(|(_, command)| command.name() == name).map(|(key, _)| key.to_string()).collect()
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
