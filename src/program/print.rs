//! Terms as text.

use std::fmt::Write;
use std::ops::Range;

use super::{Term, Value};
use crate::syntax::escape;
use crate::syntax::token::{is_name_character, reads_as_atom};

/// How to print.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// Whether the term is whole, and so stands without outer parentheses.
    pub whole: bool,
    /// Whether numbers, lists and strings are written as such.
    pub sugar: bool,
    /// Whether garbage is shown.
    pub garbage: bool,
    /// Past this many bytes, `…` stands for the rest. Sharing can make a small value print longer than any disk.
    pub bytes: usize,
    /// Past this many items in one composite or list, `…` stands for the rest.
    pub items: usize,
    /// Composites nested deeper than this are written `(…)`.
    pub depth: usize,
}

impl Options {
    /// An item, in full.
    pub const ITEM: Options =
        Options { whole: false, sugar: true, garbage: false, bytes: 256 << 20, items: usize::MAX, depth: usize::MAX };
    /// A whole term, in full.
    pub const WHOLE: Options = Options { whole: true, ..Options::ITEM };

    /// The same, cut short near a length.
    pub fn within(self, bytes: usize) -> Options {
        Options { bytes, ..self }
    }
}

/// A printed term that knows where each of its parts stands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Printed {
    /// The text.
    pub text: String,
    /// The parts, outermost and leftmost first.
    pub parts: Vec<Part>,
    /// Whether anything was left out.
    pub folded: bool,
}

/// A sub-term of a [`Printed`] term.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// Its bytes in the text.
    pub range: Range<usize>,
    /// The part that it is an item of, and which item.
    pub parent: Option<(usize, usize)>,
    /// Its top word.
    pub value: Value,
}

impl Printed {
    /// The innermost printed part along a path.
    pub fn part_at(&self, path: &[usize]) -> Option<&Part> {
        let mut found = 0;
        for &item in path {
            match self.parts.iter().skip(found).position(|part| part.parent == Some((found, item))) {
                Some(further) => found += further,
                None => break,
            }
        }
        self.parts.get(found)
    }
}

/// A term as an item.
pub fn item(term: Term) -> String {
    text(term, Options::ITEM)
}

/// A whole term.
pub fn whole(term: Term) -> String {
    text(term, Options::WHOLE)
}

/// A whole term, short enough for a sentence.
pub fn brief(term: Term) -> String {
    let text = fitted(term, Options::WHOLE, 100).text;
    if text.is_empty() { "()".into() } else { text }
}

/// An item, short enough for a sentence.
pub fn brief_item(term: Term) -> String {
    fitted(term, Options::ITEM, 60).text
}

/// The text of a term.
pub fn text(term: Term, options: Options) -> String {
    Printer { options, printed: Printed::default(), records: false, waiting: Vec::new() }.print(term).text
}

/// The text of a term, and where its parts stand.
pub fn printed(term: Term, options: Options) -> Printed {
    Printer { options, printed: Printed::default(), records: true, waiting: Vec::new() }.print(term)
}

/// A term folded as little as will bring it within `room` characters, so that one large item cannot hide the rest.
pub fn fitted(term: Term, options: Options, room: usize) -> Printed {
    let mut options = options.within(room.saturating_mul(4));
    loop {
        let attempt = printed(term, options);
        if attempt.text.chars().count() <= room || (options.items, options.depth) == (1, 1) {
            return attempt;
        }
        options.items = (options.items.min(room) * 2 / 3).max(1);
        options.depth = (options.depth.min(room) * 2 / 3).max(1);
    }
}

/// An atom or variable.
pub fn leaf(value: Value, out: &mut String) {
    if let Some(variable) = value.as_variable() {
        out.push_str(if value == Value::ANYTHING { "x".into() } else { variable.name.text() }.as_ref());
    } else if let Some((name, scope)) = value.as_atom() {
        let name = name.text();
        match scope {
            0 if reads_as_atom(&name) => out.push_str(&name),
            0 => out.extend(["#", &escape::quoted(&name)]),
            _ if name.chars().all(is_name_character) => out.extend(["~", &name]),
            _ => out.extend(["~", &escape::quoted(&name)]),
        }
    }
}

/// Work that remains, kept on the heap so that no depth of value can overflow the stack.
enum Task<'a> {
    Term {
        term: Term<'a>,
        parent: Option<(usize, usize)>,
        depth: usize,
    },
    /// The items of a composite from `next` on.
    Items {
        term: Term<'a>,
        part: usize,
        next: usize,
        depth: usize,
    },
    /// The rest of a list, after `count` items, as the tail of the cell `part`.
    Rest {
        term: Term<'a>,
        part: usize,
        count: usize,
        depth: usize,
    },
    Close(&'static str),
    End(usize),
}

struct Printer<'a> {
    options: Options,
    printed: Printed,
    records: bool,
    waiting: Vec<Task<'a>>,
}

impl<'a> Printer<'a> {
    fn print(mut self, term: Term<'a>) -> Printed {
        if self.options.whole && term.length().is_some() {
            let part = self.begin(term, None);
            self.waiting.push(Task::Items { term, part, next: 0, depth: 0 });
        } else {
            self.term(term, None, 0);
        }
        let mut cut = false;
        while let Some(task) = self.waiting.pop() {
            match task {
                Task::End(part) => self.printed.parts[part].range.end = self.printed.text.len(),
                _ if cut => {}
                Task::Close(text) => self.push(text),
                _ if self.printed.text.len() > self.options.bytes => {
                    cut = true;
                    self.fold("…");
                }
                Task::Term { term, parent, depth } => self.term(term, parent, depth),
                Task::Items { term, part, next, depth } => self.items(term, part, next, depth),
                Task::Rest { term, part, count, depth } => self.rest(term, part, count, depth),
            }
        }
        self.printed
    }

    fn push(&mut self, text: &str) {
        self.printed.text.push_str(text);
    }

    fn fold(&mut self, text: &str) {
        self.printed.folded = true;
        self.push(text);
    }

    fn begin(&mut self, term: Term, parent: Option<(usize, usize)>) -> usize {
        let (part, start) = (self.printed.parts.len(), self.printed.text.len());
        if self.records {
            self.printed.parts.push(Part { range: start..start, parent, value: term.value });
            self.waiting.push(Task::End(part));
        }
        part
    }

    fn term(&mut self, term: Term<'a>, parent: Option<(usize, usize)>, depth: usize) {
        let part = self.begin(term, parent);
        let Options { sugar, garbage, .. } = self.options;
        let list = term.as_cons().filter(|_| sugar);
        match (term.value.as_number(), term.length()) {
            (Some(number), _) if sugar => drop(write!(self.printed.text, "{number}")),
            (Some(0), _) => self.push("Z"),
            (_, None) if sugar && term.value == Value::NIL => self.push("[]"),
            (_, None) => leaf(term.value, &mut self.printed.text),
            (_, Some(0)) => self.push("()"),
            _ if !garbage && term.item(0).value == Value::GARBAGE => self.push("{~GARBAGE~}"),
            _ if list.is_some() && self.string(term, part) => {}
            _ if depth >= self.options.depth => self.fold(if list.is_some() { "[…]" } else { "(…)" }),
            _ => {
                let depth = depth + 1;
                self.push(if list.is_some() { "[" } else { "(" });
                self.waiting.push(Task::Close(if list.is_some() { "]" } else { ")" }));
                match list {
                    Some((first, rest)) => self.cell(first, rest, part, 0, depth),
                    None => self.waiting.push(Task::Items { term, part, next: 0, depth }),
                }
            }
        }
    }

    fn items(&mut self, term: Term<'a>, part: usize, next: usize, depth: usize) {
        if Some(next) == term.length() {
            return;
        }
        self.push(if next == 0 { "" } else { " " });
        // A composite's items have meanings of their own, so they are kept for longer than a list's.
        if next >= self.options.items.max(8) {
            return self.fold("…");
        }
        self.waiting.push(Task::Items { term, part, next: next + 1, depth });
        self.waiting.push(Task::Term { term: term.item(next), parent: Some((part, next)), depth });
    }

    fn cell(&mut self, first: Term<'a>, rest: Term<'a>, part: usize, count: usize, depth: usize) {
        self.waiting.push(Task::Rest { term: rest, part, count: count + 1, depth });
        self.waiting.push(Task::Term { term: first, parent: Some((part, 1)), depth });
    }

    fn rest(&mut self, term: Term<'a>, part: usize, count: usize, depth: usize) {
        if term.value == Value::NIL {
            return;
        }
        let Some((first, rest)) = term.as_cons() else {
            self.push(" . ");
            return self.waiting.push(Task::Term { term, parent: Some((part, 2)), depth });
        };
        self.push(" ");
        let cell = self.begin(term, Some((part, 2)));
        if count >= self.options.items { self.fold("…") } else { self.cell(first, rest, cell, count, depth) }
    }

    /// Prints a list as a string, if it is one.
    fn string(&mut self, list: Term<'a>, mut part: usize) -> bool {
        let shown = self.options.bytes.min(self.options.items.saturating_mul(3));
        // A folded string is judged by its start, so that drawing it costs no more than drawing a short one.
        let mut rest = list;
        for _ in 0..shown.saturating_add(4096) {
            match rest.as_cons() {
                Some((first, next)) if first.value.as_character().is_some() => rest = next,
                None if rest.value == Value::NIL => break,
                _ => return false,
            }
        }
        self.push("\"");
        self.waiting.push(Task::Close("\""));
        let (mut rest, mut previous, mut count) = (list, None, 0);
        while let Some((first, next)) = rest.as_cons() {
            if count > 0 {
                part = self.begin(rest, Some((part, 2)));
            }
            let Some(c) = first.value.as_character().filter(|_| count < shown) else {
                self.fold("…");
                break;
            };
            let start = self.printed.text.len();
            escape::write(&mut self.printed.text, previous.replace(c), c);
            if self.records {
                let range = start..self.printed.text.len();
                self.printed.parts.push(Part { range, parent: Some((part, 1)), value: first.value });
            }
            (rest, count) = (next, count + 1);
        }
        true
    }
}
