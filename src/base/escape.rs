//! String escapes, which are Haskell 2010's, read and written.

use std::fmt::Write;

const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DLE",
    "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP",
];

const LETTERS: [(char, char); 9] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0b'),
    ('\\', '\\'),
    ('"', '"'),
];

/// An escape that has been read.
pub struct Escape {
    /// What it stands for. `\&` and a gap stand for nothing.
    pub character: Option<char>,
    /// Its bytes, without the backslash.
    pub length: usize,
}

impl Escape {
    fn of(character: char, length: usize) -> Escape {
        Escape { character: Some(character), length }
    }
}

/// Reads the escape at the start of `text`, which follows a backslash.
pub fn read(text: &str) -> Result<Escape, &'static str> {
    let first = text.chars().next().ok_or("this escape is unfinished")?;
    if let Some(&(_, meaning)) = LETTERS.iter().find(|&&(letter, _)| letter == first) {
        return Ok(Escape::of(meaning, 1));
    }
    match first {
        '\'' => Ok(Escape::of('\'', 1)),
        '&' => Ok(Escape { character: None, length: 1 }),
        '^' => match text.as_bytes().get(1) {
            Some(&letter @ b'@'..=b'_') => Ok(Escape::of(char::from(letter - b'@'), 2)),
            _ => Err("`\\^` must be followed by a capital letter or one of @ [ \\ ] ^ _"),
        },
        'x' => numeric(text, 1, 16),
        'o' => numeric(text, 1, 8),
        '0'..='9' => numeric(text, 0, 10),
        _ if first.is_whitespace() => match text.trim_start().strip_prefix('\\') {
            Some(rest) => Ok(Escape { character: None, length: text.len() - rest.len() }),
            None => Err("a gap in a string must end with another backslash"),
        },
        _ => {
            let names = CONTROL_NAMES.iter().zip(0u8..).chain([(&"DEL", 127)]);
            let longest = names.filter(|(name, _)| text.starts_with(**name)).max_by_key(|(name, _)| name.len());
            longest.map(|(name, code)| Escape::of(char::from(code), name.len())).ok_or("this is not an escape")
        }
    }
}

fn numeric(text: &str, prefix: usize, radix: u32) -> Result<Escape, &'static str> {
    let length = text[prefix..].chars().take_while(|c| c.is_digit(radix)).count();
    if length == 0 {
        return Err("this escape has no digits");
    }
    let code = u32::from_str_radix(&text[prefix..prefix + length], radix).ok().and_then(char::from_u32);
    let character = code.ok_or("no Unicode character has this number")?;
    Ok(Escape::of(character, prefix + length))
}

/// Appends a character of a string so that it reads back, given the character before it.
pub fn write(out: &mut String, previous: Option<char>, c: char) {
    let runs_on =
        previous.is_some_and(|p| (p == '\x0e' && c == 'H') || (p > '\x7f' && p.is_control() && c.is_ascii_digit()));
    if runs_on {
        out.push_str("\\&");
    }
    if let Some(&(letter, _)) = LETTERS.iter().find(|&&(_, meaning)| meaning == c) {
        out.extend(['\\', letter]);
    } else if c < ' ' {
        out.extend(["\\", CONTROL_NAMES[c as usize]]);
    } else if c == '\x7f' {
        out.push_str("\\DEL");
    } else if c.is_control() {
        let _ = write!(out, "\\{}", u32::from(c));
    } else {
        out.push(c);
    }
}

/// The string literal for a text.
pub fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    let mut previous = None;
    for c in text.chars() {
        write(&mut out, previous, c);
        previous = Some(c);
    }
    out + "\""
}

/// A character that can be seen, for one that would steer a terminal or reorder its line.
pub fn substitute(c: char) -> char {
    match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '␡',
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// Whether a character leaves no mark of its own, though it is no space or control character of ASCII.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// The text with a [`substitute`] for each control character.
pub fn visible(text: &str) -> String {
    text.chars().map(substitute).collect()
}
