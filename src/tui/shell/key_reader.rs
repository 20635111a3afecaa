//! Reading the terminal's events, and mending those that a quick Esc has broken.
//!
//! Crossterm takes Esc and the escape that starts the next key's sequence for one Esc. The rest of that sequence then
//! arrives as text: `[C` for an arrow, or `[<35;9;4M` for a movement of the mouse.

use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent};

/// How long to look for more. With no time at all, crossterm gives not even what it has read already.
const SAME_READ: Duration = Duration::from_millis(2);

/// Waits for an event, and gives it with any that came in the same read after an Esc.
pub fn read() -> io::Result<Vec<Event>> {
    let first = event::read()?;
    if first != Event::Key(KeyCode::Esc.into()) {
        return Ok(vec![first]);
    }
    let mut rest = Vec::new();
    while event::poll(SAME_READ)? {
        rest.push(event::read()?);
    }
    mend(&mut rest);
    rest.insert(0, first);
    Ok(rest)
}

fn character(event: &Event) -> Option<char> {
    match event.as_key_event()?.code {
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        code => code.as_char(),
    }
}

/// Turns the characters at the start of some events back into the event that they spell, if they spell one.
fn mend(events: &mut Vec<Event>) {
    let text: String = events.iter().map_while(character).collect();
    if let Some(pasted) = text.strip_prefix("[200~") {
        events.splice(..text.chars().count(), [Event::Paste(pasted.into())]);
        return;
    }
    let Some(body) = text.strip_prefix(['[', 'O']) else { return };
    let ending = body.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';' || c == '<');
    if !ending.starts_with(|c: char| c.is_ascii_alphabetic() || c == '~') {
        return;
    }
    let sequence = &body[..=body.len() - ending.len()];
    let key = key_of(sequence).map(|code| Event::Key(KeyEvent::from(code)));
    events.splice(..=sequence.len(), key);
}

/// The key that a sequence stands for. Rarer ones are dropped, which is better than typing them.
fn key_of(sequence: &str) -> Option<KeyCode> {
    Some(match sequence {
        "A" => KeyCode::Up,
        "B" => KeyCode::Down,
        "C" => KeyCode::Right,
        "D" => KeyCode::Left,
        "H" | "1~" => KeyCode::Home,
        "F" | "4~" => KeyCode::End,
        "Z" => KeyCode::BackTab,
        "5~" => KeyCode::PageUp,
        "6~" => KeyCode::PageDown,
        _ => return None,
    })
}
