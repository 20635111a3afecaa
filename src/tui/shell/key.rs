//! Keys: their names, and what terminals can and cannot send.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// A key with its modifiers. For a character, shift is part of the character.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeyPress {
    code: KeyCode,
    modifiers: KeyModifiers,
}

/// How a terminal reports keys.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyboard {
    /// As bytes of text, in which Ctrl+Enter is Enter.
    Legacy,
    /// By the kitty keyboard protocol, which tells every key apart.
    Enhanced,
}

/// The event for a key's name, such as `q`, `R`, `ctrl-s` or `shift-left`.
pub fn named(name: &str) -> Option<KeyEvent> {
    let mut chars = name.chars();
    if let (Some(c), None) = (chars.next(), chars.next()) {
        return Some(KeyCode::Char(c).into());
    }
    let combination = crokey::parse(&name.replace('+', "-")).ok()?;
    combination.is_ansi_compatible().then(|| combination.into())
}

/// The character that a key types, if it types one. Windows reports AltGr as Ctrl and Alt together.
pub fn typed(key: KeyEvent) -> Option<char> {
    let held = key.modifiers - KeyModifiers::SHIFT;
    key.code.as_char().filter(|_| held.is_empty() || held == KeyModifiers::CONTROL | KeyModifiers::ALT)
}

/// The key after Esc, if this could be the two of them: a terminal sends Alt+X and a quick Esc, X as the same bytes.
pub fn after_escape(key: KeyEvent) -> Option<KeyEvent> {
    let could_be = match key.code {
        KeyCode::Char(c) if key.modifiers.contains(KeyModifiers::CONTROL) => c.is_ascii_alphanumeric() || c == ' ',
        KeyCode::Char(_) | KeyCode::Enter | KeyCode::Tab | KeyCode::Backspace => true,
        _ => false,
    };
    let without_alt = KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT);
    (could_be && key.modifiers.contains(KeyModifiers::ALT)).then_some(without_alt)
}

impl KeyPress {
    /// Whether it types a character, and so runs no command in the editor.
    pub fn is_character(self) -> bool {
        self.code.as_char().is_some() && self.modifiers.is_empty()
    }

    /// The key that a legacy terminal reports for this one, unless that is another key of the keyboard, or nothing.
    pub fn on_legacy_terminal(self) -> Option<KeyPress> {
        let sent_as = |c| Some(KeyPress { code: KeyCode::Char(c), ..self });
        if !(KeyModifiers::CONTROL | KeyModifiers::ALT | KeyModifiers::SHIFT).contains(self.modifiers) {
            return None;
        }
        match self.code {
            KeyCode::Char(c) if self.modifiers.contains(KeyModifiers::CONTROL) => match c {
                // These are Tab and Enter.
                'i' | 'm' => None,
                'a'..='z' | '4'..='7' | ' ' => Some(self),
                '@' | '2' => sent_as(' '),
                '\\' => sent_as('4'),
                ']' => sent_as('5'),
                '^' => sent_as('6'),
                '/' | '_' => sent_as('7'),
                _ => None,
            },
            // After Esc, these start the sequences of other keys.
            KeyCode::Char('[' | 'O') | KeyCode::Esc | KeyCode::BackTab => self.modifiers.is_empty().then_some(self),
            KeyCode::Enter | KeyCode::Tab | KeyCode::Backspace => {
                KeyModifiers::ALT.contains(self.modifiers).then_some(self)
            }
            _ => Some(self),
        }
    }
}

impl From<KeyEvent> for KeyPress {
    fn from(event: KeyEvent) -> KeyPress {
        let shifted = event.modifiers.contains(KeyModifiers::SHIFT);
        let unshifted = event.modifiers - KeyModifiers::SHIFT;
        match event.code {
            KeyCode::Char(c) if shifted => {
                KeyPress { code: KeyCode::Char(c.to_ascii_uppercase()), modifiers: unshifted }
            }
            KeyCode::Tab if shifted => KeyPress { code: KeyCode::BackTab, modifiers: unshifted },
            KeyCode::BackTab => KeyPress { code: KeyCode::BackTab, modifiers: unshifted },
            code => KeyPress { code, modifiers: event.modifiers },
        }
    }
}

impl std::fmt::Display for KeyPress {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let prefixes = [(KeyModifiers::CONTROL, "Ctrl+"), (KeyModifiers::ALT, "Alt+"), (KeyModifiers::SHIFT, "Shift+")];
        for (modifier, prefix) in prefixes {
            if self.modifiers.contains(modifier) {
                formatter.write_str(prefix)?;
            }
        }
        let is_modified = !self.modifiers.is_empty();
        formatter.write_str(&match self.code {
            KeyCode::Left => "←".into(),
            KeyCode::Right => "→".into(),
            KeyCode::Up => "↑".into(),
            KeyCode::Down => "↓".into(),
            KeyCode::PageUp => "PgUp".into(),
            KeyCode::PageDown => "PgDn".into(),
            KeyCode::BackTab => "Shift+Tab".into(),
            KeyCode::Char(c) if is_modified && c.is_uppercase() => format!("Shift+{c}"),
            KeyCode::Char(c) if is_modified && c != ' ' => c.to_uppercase().to_string(),
            code => code.to_string(),
        })
    }
}
