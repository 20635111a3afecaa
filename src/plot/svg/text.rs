//! Words in an SVG: escaped, measured, wrapped, and with their exponents and subscripts set as such.

use unicode_width::UnicodeWidthStr;

use super::{INK, tenths};
use crate::plot::Point;

/// One line of words at a place.
pub struct Label<'a> {
    text: &'a str,
    /// Where its anchor is, on its baseline.
    place: Point,
    size: f64,
    anchor: Anchor,
    colour: &'static str,
    is_upright: bool,
}

/// The part of a [`Label`] that stands at its place.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// A part of a line that has one height.
enum Run {
    Level(String),
    Raised(String),
    Lowered(String),
}

impl<'a> Label<'a> {
    /// Words that begin at a place.
    pub fn new(text: &'a str, place: Point, size: f64) -> Label<'a> {
        Label { text, place, size, anchor: Anchor::Start, colour: INK, is_upright: false }
    }

    pub fn anchored(self, anchor: Anchor) -> Label<'a> {
        Label { anchor, ..self }
    }

    pub fn coloured(self, colour: &'static str) -> Label<'a> {
        Label { colour, ..self }
    }

    /// Turned to read upwards.
    pub fn upright(self) -> Label<'a> {
        Label { is_upright: true, ..self }
    }

    /// Its element, with its mathematics `typeset` or else with its text as it is.
    pub fn element(&self, typeset: bool) -> String {
        let (x, y) = self.place;
        let [x, y] = [x, y].map(tenths);
        let Label { size, colour, .. } = self;
        let anchor = match self.anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        let turn = if self.is_upright { format!(r#" transform="rotate(-90 {x} {y})""#) } else { String::new() };
        let content = if typeset { spans(&runs(self.text), self.size) } else { escaped(self.text) };
        format!(r#"<text x="{x}" y="{y}" font-size="{size}" fill="{colour}"{anchor}{turn}>{content}</text>"#)
    }
}

/// A text as the content of an element.
pub fn escaped(text: &str) -> String {
    // XML has no way to write these at all.
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// About how wide a line is. The viewer chooses the font, so this is generous.
pub fn text_width(text: &str, size: f64) -> f64 {
    0.56 * size * text.width().min(400) as f64
}

/// A paragraph as lines of at most a width. They break at spaces, and within a word only if it is longer than a line.
pub fn wrapped(paragraph: &str, width: f64, size: f64) -> Vec<String> {
    // Running text is narrower than the figures that `text_width` allows for.
    let columns = (width / (0.5 * size)) as usize;
    let mut lines: Vec<String> = Vec::new();
    // A short item of a list is kept whole, so that a value stays beside its name.
    let items = paragraph.split_inclusive("; ").map(str::trim_end);
    let words = items.flat_map(|item| if item.width() <= columns / 2 { vec![item] } else { item.split(' ').collect() });
    for word in words {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= columns => *line += &format!(" {word}"),
            _ => {
                let characters: Vec<char> = word.chars().collect();
                lines.extend(characters.chunks(columns * 5 / 6).map(String::from_iter));
            }
        }
    }
    lines
}

/// Runs as markup. They move by `dy`, since not every viewer knows `baseline-shift`.
fn spans(runs: &[Run], size: f64) -> String {
    let small = tenths(0.72 * size);
    let mut markup = String::new();
    let mut offset = 0.0;
    for run in runs {
        let (text, wanted) = match run {
            Run::Level(text) => (text, 0.0),
            Run::Raised(text) => (text, tenths(-0.42 * size)),
            Run::Lowered(text) => (text, tenths(0.22 * size)),
        };
        let shift = tenths(wanted - offset);
        let text = escaped(text);
        markup += &match run {
            Run::Level(_) if shift == 0.0 => text,
            Run::Level(_) => format!(r#"<tspan dy="{shift}">{text}</tspan>"#),
            _ => format!(r#"<tspan dy="{shift}" font-size="{small}">{text}</tspan>"#),
        };
        offset = wanted;
    }
    markup
}

/// Finds the mathematics in a line: `2e-3`, `R^2.5`, `b^−d` and `v_s`.
fn runs(text: &str) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut level = String::new();
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let after = &rest[next.len_utf8()..];
        let script = match next {
            'e' => {
                ten_to_a_power(&mut level, after).map(|length| (Run::Raised(after[..length].replace('-', "−")), length))
            }
            '^' => power_length(after).map(|length| (Run::Raised(after[..length].replace('-', "−")), length)),
            '_' => subscript_length(&level, after).map(|length| (Run::Lowered(after[..length].into()), length)),
            _ => None,
        };
        rest = after;
        match script {
            Some((run, length)) => {
                runs.extend([Run::Level(std::mem::take(&mut level)), run]);
                rest = &after[length..];
            }
            None if next == '-' && begins_number(&level, after) => level.push('−'),
            None => level.push(next),
        }
    }
    if !level.is_empty() {
        runs.push(Run::Level(level));
    }
    runs
}

/// Whether a hyphen between two texts is the sign of a number.
fn begins_number(before: &str, after: &str) -> bool {
    !before.ends_with(char::is_alphanumeric) && after.starts_with(|c: char| c.is_ascii_digit())
}

/// If an `e` between two texts is that of a number, rewrites the mantissa to end in 10 and gives the exponent's length.
fn ten_to_a_power(before: &mut String, after: &str) -> Option<usize> {
    let head = before.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let digits = after.strip_prefix('-').unwrap_or(after);
    let tail = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if !before.ends_with(|c: char| c.is_ascii_digit()) || head.ends_with(char::is_alphabetic) || tail == digits {
        return None;
    }
    let is_power = &before[head.len()..] == "1";
    before.push_str(if is_power { "0" } else { "×10" });
    Some(after.len() - tail.len())
}

/// The length of the number or letter, with any sign, that a `^` raises.
fn power_length(after: &str) -> Option<usize> {
    let unsigned = after.trim_start_matches(['−', '-']);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.');
    let power = after[..after.len() - rest.len()].trim_end_matches('.');
    (rest != unsigned).then_some(power.len())
}

/// The length of the one letter that a `_` lowers, if it stands between two single letters.
fn subscript_length(before: &str, after: &str) -> Option<usize> {
    let is_in_word = |c: &char| c.is_alphanumeric() || *c == '_';
    let symbol = before.chars().rev().take_while(is_in_word).count();
    let subscript: Vec<char> = after.chars().take_while(is_in_word).collect();
    match subscript[..] {
        [letter] if symbol == 1 => Some(letter.len_utf8()),
        _ => None,
    }
}
