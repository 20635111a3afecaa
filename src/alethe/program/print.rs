//! Terms as text.

use std::cell::Cell;
use std::fmt::{self, Write};

use super::{Term, Value};
use crate::alethe::syntax::token::{is_name_character, reads_as_atom};
pub use crate::base::printed::{PRINT_LIMIT, Part, Printed};
use crate::base::{escape, memory};

/// How many bytes of a [`Streamed`] term are held before they are sent on.
const CHUNK: usize = 16 << 10;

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
    /// The bytes that the printer may take to keep its place in a deep term. Past them, `…` stands for the rest.
    pub memory: usize,
}

impl Options {
    /// An item, in full.
    pub const ITEM: Options = Options {
        whole: false,
        sugar: true,
        garbage: false,
        bytes: PRINT_LIMIT,
        items: usize::MAX,
        depth: usize::MAX,
        memory: usize::MAX,
    };
    /// A whole term, in full.
    pub const WHOLE: Options = Options { whole: true, ..Options::ITEM };

    /// The same, cut short near a length.
    pub fn within(self, bytes: usize) -> Options {
        Options { bytes, ..self }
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
    Printer::new(term, options).print().text
}

/// The text of a term, and where its parts stand.
pub fn printed(term: Term, options: Options) -> Printed {
    Printer { records: true, ..Printer::new(term, options) }.print()
}

/// A term that displays piece by piece, so that its text is never in memory as a whole.
pub struct Streamed<'a> {
    /// The term.
    pub term: Term<'a>,
    /// How to print it.
    pub options: Options,
    /// Set if anything is left out.
    pub folded: &'a Cell<bool>,
}

impl fmt::Display for Streamed<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut printer = Printer { sink: Some(formatter), ..Printer::new(self.term, self.options) };
        printer.run();
        printer.send();
        self.folded.set(self.folded.get() || printer.printed.folded);
        printer.sending
    }
}

/// A term folded as little as will bring it within `room` characters, so that one large item cannot hide the rest.
pub fn fitted(term: Term, options: Options, room: usize) -> Printed {
    let mut options = options.within(room.saturating_mul(4));
    loop {
        let attempt = printed(term, options);
        if attempt.text.chars().count() <= room || (options.items == 1 && options.depth == 1) {
            return attempt;
        }
        options.items = (options.items.min(room) * 2 / 3).max(1);
        options.depth = (options.depth.min(room) * 2 / 3).max(1);
    }
}

/// An atom or variable.
pub fn leaf(value: Value, out: &mut String) {
    if let Some(variable) = value.as_variable() {
        let name = if value == Value::ANYTHING { "x".into() } else { variable.name.text() };
        out.push_str(&name);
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
#[derive(Clone, Copy)]
struct Task {
    kind: TaskKind,
    value: Value,
    /// The part that it is inside, or that it ends.
    part: u32,
    /// An item number, or for [`TaskKind::Rest`] the number of items so far.
    item: u32,
    /// How many brackets are open around it.
    depth: u32,
}

/// What a [`Task`] prints.
#[derive(Clone, Copy, PartialEq)]
enum TaskKind {
    /// One item.
    Item,
    /// The items of a composite, from one on.
    Items,
    /// The rest of a list.
    Rest,
    /// Recording where a part ends.
    End,
}

struct Printer<'a> {
    root: Term<'a>,
    options: Options,
    printed: Printed,
    records: bool,
    waiting: Vec<Task>,
    /// What closes each open bracket. A last item leaves only this behind, so deep terms mostly cost a byte a level.
    closers: Vec<u8>,
    /// Whether `…` stands for all that is still waiting.
    cut: bool,
    /// Atoms repeat, and looking one up takes a lock.
    last_leaf: Value,
    last_leaf_text: String,
    /// Where the text goes as it is made, if it is not to be kept.
    sink: Option<&'a mut dyn Write>,
    sent: usize,
    sending: fmt::Result,
}

impl<'a> Printer<'a> {
    fn new(root: Term<'a>, options: Options) -> Self {
        Printer {
            root,
            options,
            printed: Printed::default(),
            records: false,
            waiting: Vec::new(),
            closers: Vec::new(),
            cut: false,
            last_leaf: Value::UNIT,
            last_leaf_text: String::new(),
            sink: None,
            sent: 0,
            sending: Ok(()),
        }
    }

    fn print(mut self) -> Printed {
        self.run();
        self.printed
    }

    fn run(&mut self) {
        if self.options.whole && self.root.length().is_some() {
            let part = self.begin(self.root, None);
            if self.root.length() != Some(0) {
                self.wait(TaskKind::Items, self.root, part, 0);
            }
        } else {
            self.term(self.root, None);
        }
        while let Some(Task { kind, value, part, item, depth }) = self.waiting.pop() {
            self.close_to(depth as usize);
            let term = self.root.with(value);
            let part = part as usize;
            let item = item as usize;
            match kind {
                TaskKind::End => self.printed.parts[part].range.end = self.printed.text.len(),
                _ if self.cut || self.sending.is_err() => {}
                _ if !self.may_go_on() => self.cut_short(),
                TaskKind::Item => self.term(term, Some((part, item))),
                TaskKind::Items => self.items(term, part, item),
                TaskKind::Rest => self.rest(term, part, item),
            }
        }
        self.close_to(0);
    }

    fn may_go_on(&mut self) -> bool {
        self.send_if_full();
        self.sent + self.printed.text.len() <= self.options.bytes
            && size_of_val(&self.waiting[..]) + self.closers.len() <= self.options.memory
            && memory::has_room_for_one(&mut self.closers)
    }

    fn cut_short(&mut self) {
        self.fold("…");
        self.cut = true;
    }

    fn send_if_full(&mut self) {
        if self.printed.text.len() >= CHUNK {
            self.send();
        }
    }

    fn send(&mut self) {
        if let Some(sink) = &mut self.sink {
            self.sending = self.sending.and_then(|()| sink.write_str(&self.printed.text));
            self.sent += self.printed.text.len();
            self.printed.text.clear();
        }
    }

    fn wait(&mut self, kind: TaskKind, term: Term, part: usize, item: usize) {
        if kind != TaskKind::End && !memory::has_room_for_one(&mut self.waiting) {
            return self.cut_short();
        }
        let depth = self.closers.len() as u32;
        self.waiting.push(Task { kind, value: term.value, part: part as u32, item: item as u32, depth });
    }

    fn open(&mut self, opener: &str, closer: u8) {
        self.push(opener);
        self.closers.push(closer);
    }

    fn close_to(&mut self, depth: usize) {
        while self.closers.len() > depth {
            let closer = self.closers.pop();
            if !self.cut {
                self.printed.text.extend(closer.map(char::from));
            }
            self.send_if_full();
        }
    }

    fn push(&mut self, text: &str) {
        self.printed.text.push_str(text);
    }

    fn fold(&mut self, text: &str) {
        self.printed.folded = true;
        self.push(text);
    }

    fn begin(&mut self, term: Term, parent: Option<(usize, usize)>) -> usize {
        let part = self.printed.parts.len();
        let start = self.printed.text.len();
        if self.records {
            self.printed.parts.push(Part { range: start..start, parent, is_variable: term.value.is_variable() });
            self.wait(TaskKind::End, term, part, 0);
        }
        part
    }

    fn term(&mut self, term: Term<'a>, parent: Option<(usize, usize)>) {
        let part = self.begin(term, parent);
        let Options { sugar, garbage, .. } = self.options;
        let list = term.as_cons().filter(|_| sugar);
        match (term.value.as_number(), term.length()) {
            (Some(number), _) if sugar => {
                let _ = write!(self.printed.text, "{number}");
            }
            (Some(0), _) => self.push("Z"),
            (_, None) if sugar && term.value == Value::NIL => self.push("[]"),
            (_, None) => self.leaf(term.value),
            (_, Some(0)) => self.push("()"),
            _ if !garbage && term.item(0).value == Value::GARBAGE => self.push("{~GARBAGE~}"),
            _ if list.is_some() && self.string(term, part) => {}
            _ if self.closers.len() >= self.options.depth => self.fold(if list.is_some() { "[…]" } else { "(…)" }),
            _ => match list {
                Some((first, rest)) => {
                    self.open("[", b']');
                    self.cell(first, rest, part, 0);
                }
                None => {
                    self.open("(", b')');
                    self.wait(TaskKind::Items, term, part, 0);
                }
            },
        }
    }

    fn leaf(&mut self, value: Value) {
        /// A name is kept whole up to this length, however little room there is.
        const LONG_NAME: usize = 1000;
        let name = &mut self.last_leaf_text;
        if self.last_leaf != value {
            self.last_leaf = value;
            name.clear();
            leaf(value, name);
        }
        let shown = name.floor_char_boundary(self.options.bytes.max(LONG_NAME));
        self.printed.text.push_str(&name[..shown]);
        if shown < name.len() {
            self.fold("…");
        }
    }

    fn items(&mut self, term: Term<'a>, part: usize, next: usize) {
        if next > 0 {
            self.push(" ");
        }
        // A composite's items have meanings of their own, so they are kept for longer than a list's.
        if next >= self.options.items.max(8) {
            return self.fold("…");
        }
        if Some(next + 1) != term.length() {
            self.wait(TaskKind::Items, term, part, next + 1);
        }
        self.wait(TaskKind::Item, term.item(next), part, next);
    }

    fn cell(&mut self, first: Term<'a>, rest: Term<'a>, part: usize, count: usize) {
        if rest.value != Value::NIL {
            self.wait(TaskKind::Rest, rest, part, count + 1);
        }
        self.wait(TaskKind::Item, first, part, 1);
    }

    fn rest(&mut self, term: Term<'a>, part: usize, count: usize) {
        let Some((first, rest)) = term.as_cons() else {
            self.push(" . ");
            return self.wait(TaskKind::Item, term, part, 2);
        };
        self.push(" ");
        let cell = self.begin(term, Some((part, 2)));
        if count >= self.options.items { self.fold("…") } else { self.cell(first, rest, cell, count) }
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
        self.open("\"", b'"');
        let mut rest = list;
        let mut previous = None;
        let mut count = 0;
        while let Some((first, next)) = rest.as_cons() {
            if count > 0 {
                part = self.begin(rest, Some((part, 2)));
            }
            let Some(c) = first.value.as_character().filter(|_| count < shown) else {
                self.fold("…");
                break;
            };
            self.send_if_full();
            let start = self.printed.text.len();
            escape::write(&mut self.printed.text, previous, c);
            previous = Some(c);
            if self.records {
                let range = start..self.printed.text.len();
                self.printed.parts.push(Part { range, parent: Some((part, 1)), is_variable: false });
            }
            rest = next;
            count += 1;
        }
        true
    }
}
