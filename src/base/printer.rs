//! The one printer of terms, over a view of either language's heap.
//!
//! A language says what [`Appearance`] each value has. The printer does the rest: brackets, lists and strings, folding,
//! the places of parts, and streaming. What remains to do is kept on the heap, so no depth of value overflows the stack.

use std::cell::Cell;
use std::fmt::{self, Write};
use std::ops::Range;

use super::printed::{ItemOf, PRINT_LIMIT, Part, Printed};
use super::{escape, memory};

/// How many bytes of a streamed term are held before they are sent on.
const CHUNK: usize = 16 << 10;

/// A composite's items have meanings of their own, so this many are kept however few of a list's are.
const ITEMS_KEPT: usize = 8;

/// The core of a [`Appearance::Successors`] is a part of its own only up to this count, since each layer is one too.
const RECORDED_LAYERS: u64 = 32;

/// A value with all that is needed to look into it, as the printer sees it.
pub trait Printable: Copy {
    /// The value without its heap, which is all that is kept of one that waits to be printed.
    type Value: Copy;
    /// What is worth remembering from one value to the next.
    type Memo: Default;

    /// Which item of a list's cell is its first element. The one after it is the rest of the list.
    const FIRST_OF_CELL: usize;
    /// Whether a composite that is folded still shows its last item.
    const KEEPS_LAST_ITEM: bool;
    /// A name is kept whole up to this many bytes, however little room there is.
    const WHOLE_NAME: usize;

    /// The value alone.
    fn value(self) -> Self::Value;

    /// Another value of the same heap.
    fn with(self, value: Self::Value) -> Self;

    /// How it is written as an item.
    fn appearance(self, options: &Options, memo: &mut Self::Memo) -> Appearance<Self>;

    /// Whether it stands without brackets when it is the whole term.
    fn is_bare_when_whole(self) -> bool;

    /// The numbers of the items that show, if it is written as a composite.
    fn shown_items(self, options: &Options) -> Range<usize>;

    /// The item with a number, if there is one.
    fn item(self, index: usize) -> Option<Self>;

    fn as_rest(self) -> ListRest<Self>;

    /// The character that it stands for in a string.
    fn as_character(self) -> Option<char>;

    /// Whether it is a variable of a pattern.
    fn is_variable(self) -> bool;

    /// The text of an [`Appearance::Name`].
    fn name(self, memo: &mut Self::Memo) -> &str;
}

/// How a value is written.
pub enum Appearance<T> {
    Name,
    Fixed(&'static str),
    Number(u64),
    /// Some successors of what is no number, as `{#2 . core}`. Each layer holds the next where a cell holds its element.
    Successors {
        count: u64,
        core: T,
    },
    /// A list that is not empty, which may be a string.
    List(ListCell<T>),
    Composite(Brackets),
}

/// The first element of a list, and the rest.
#[derive(Clone, Copy)]
pub struct ListCell<T> {
    pub first: T,
    pub rest: T,
}

/// What follows an element of a list.
pub enum ListRest<T> {
    Cell(ListCell<T>),
    End,
    /// Something that is no list, and is written after a dot.
    Improper,
}

#[derive(Clone, Copy)]
pub enum Brackets {
    Round,
    Square,
    Curly,
}

/// How to print.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// Whether the term is whole, and so in Alethe stands without outer parentheses.
    pub whole: bool,
    /// Whether numbers, lists, strings and Σ's data are written as such.
    pub sugar: bool,
    /// Whether Alethe's garbage is shown.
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

/// The text of a term, with no record of its parts.
pub fn text<T: Printable>(term: T, options: Options) -> Printed {
    Printer::new(term, options, &mut T::Memo::default()).print(PartId::UNRECORDED)
}

/// A term folded as little as will bring it within `room` characters, so that one large item cannot hide the rest.
pub fn fitted<T: Printable>(term: T, options: Options, room: usize) -> Printed {
    let mut memo = T::Memo::default();
    let mut options = options.within(room.saturating_mul(4));
    loop {
        let attempt = Printer::new(term, options, &mut memo).print(PartId::ROOT);
        if attempt.text.chars().count() <= room || (options.items == 1 && options.depth == 1) {
            return attempt;
        }
        options.items = (options.items.min(room) * 2 / 3).max(1);
        options.depth = (options.depth.min(room) * 2 / 3).max(1);
    }
}

/// The text of a term, and where its parts stand.
#[cfg(test)]
pub fn printed<T: Printable>(term: T, options: Options) -> Printed {
    Printer::new(term, options, &mut T::Memo::default()).print(PartId::ROOT)
}

/// Writes a term piece by piece, so that its text is never in memory as a whole. Sets `folded` if anything is left out.
pub fn stream<T: Printable>(term: T, options: Options, folded: &Cell<bool>, sink: &mut dyn Write) -> fmt::Result {
    let mut memo = T::Memo::default();
    let mut printer = Printer { sink: Some(sink), ..Printer::new(term, options, &mut memo) };
    printer.run(PartId::UNRECORDED);
    printer.send();
    folded.set(folded.get() || printer.printed.folded);
    printer.sending
}

/// A place among the parts of what is printed.
#[derive(Clone, Copy, PartialEq)]
struct PartId(u32);

impl PartId {
    const ROOT: PartId = PartId(0);
    /// What is inside such a part is not recorded either.
    const UNRECORDED: PartId = PartId(u32::MAX);
}

/// Work that remains.
#[derive(Clone, Copy)]
struct Task<Value> {
    kind: TaskKind,
    value: Value,
    /// The part that it is inside, or that it ends.
    part: PartId,
    /// An item number, or for [`TaskKind::Rest`] the number of elements so far.
    item: u32,
    /// How many brackets are open around it.
    depth: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum TaskKind {
    Item,
    /// The items of a composite, from one on.
    Items,
    /// The rest of a list.
    Rest,
    /// Recording where a part ends.
    End,
}

struct Printer<'a, T: Printable> {
    root: T,
    options: Options,
    memo: &'a mut T::Memo,
    printed: Printed,
    waiting: Vec<Task<T::Value>>,
    /// What closes each open bracket. A last item leaves only this behind, so deep terms mostly cost a byte a level.
    closers: Vec<u8>,
    /// Whether `…` stands for all that is still waiting.
    cut: bool,
    /// Where the text goes as it is made, if it is not to be kept.
    sink: Option<&'a mut dyn Write>,
    sent: usize,
    sending: fmt::Result,
}

impl<'a, T: Printable> Printer<'a, T> {
    fn new(root: T, options: Options, memo: &'a mut T::Memo) -> Self {
        Printer {
            root,
            options,
            memo,
            printed: Printed::default(),
            waiting: Vec::new(),
            closers: Vec::new(),
            cut: false,
            sink: None,
            sent: 0,
            sending: Ok(()),
        }
    }

    fn print(mut self, root: PartId) -> Printed {
        self.run(root);
        self.printed
    }

    fn run(&mut self, root: PartId) {
        if root != PartId::UNRECORDED {
            self.record(self.root, None);
        }
        if self.options.whole && self.root.is_bare_when_whole() {
            self.wait_for_items(self.root, root);
        } else {
            self.term(self.root, root);
        }
        while let Some(Task { kind, value, part, item, depth }) = self.waiting.pop() {
            self.close_to(depth as usize);
            let term = self.root.with(value);
            let item = item as usize;
            match kind {
                TaskKind::End => self.printed.parts[part.0 as usize].range.end = self.printed.text.len(),
                _ if self.cut || self.sending.is_err() => {}
                _ if !self.may_go_on() => self.cut_short(),
                TaskKind::Item => {
                    let part = self.begin(term, part, item);
                    self.term(term, part);
                }
                TaskKind::Items => self.items(term, part, item),
                TaskKind::Rest => self.rest(term, part, item),
            }
        }
        self.close_to(0);
    }

    fn may_go_on(&mut self) -> bool {
        /// More than most tasks write.
        const MARGIN: usize = 256;
        self.send_if_full();
        self.sent + self.printed.text.len() <= self.options.bytes
            && size_of_val(&self.waiting[..]) + self.closers.len() <= self.options.memory
            && memory::has_room_for_one(&mut self.closers)
            && (self.printed.text.len() < CHUNK || self.printed.text.try_reserve(MARGIN).is_ok())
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

    fn wait(&mut self, kind: TaskKind, term: T, part: PartId, item: usize) {
        if kind != TaskKind::End && !memory::has_room_for_one(&mut self.waiting) {
            return self.cut_short();
        }
        let depth = self.closers.len() as u32;
        self.waiting.push(Task { kind, value: term.value(), part, item: item as u32, depth });
    }

    fn wait_for_items(&mut self, term: T, part: PartId) {
        let shown = term.shown_items(&self.options);
        if !shown.is_empty() {
            self.wait(TaskKind::Items, term, part, shown.start);
        }
    }

    /// Opens a bracket, and says whether what is inside it is to be shown.
    fn open(&mut self, brackets: Brackets) -> bool {
        let (opener, closer) = match brackets {
            Brackets::Round => ('(', b')'),
            Brackets::Square => ('[', b']'),
            Brackets::Curly => ('{', b'}'),
        };
        let is_shown = self.closers.len() < self.options.depth;
        self.printed.text.push(opener);
        self.closers.push(closer);
        if !is_shown {
            self.fold("…");
        }
        is_shown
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

    fn begin(&mut self, term: T, parent: PartId, item: usize) -> PartId {
        if parent == PartId::UNRECORDED {
            parent
        } else {
            self.record(term, Some(ItemOf { part: parent.0 as usize, item }))
        }
    }

    fn record(&mut self, term: T, parent: Option<ItemOf>) -> PartId {
        let part = PartId(self.printed.parts.len() as u32);
        let start = self.printed.text.len();
        self.printed.parts.push(Part { range: start..start, parent, is_variable: term.is_variable() });
        self.wait(TaskKind::End, term, part, 0);
        part
    }

    fn term(&mut self, term: T, part: PartId) {
        match term.appearance(&self.options, self.memo) {
            Appearance::Name => self.name(term),
            Appearance::Fixed(text) => self.push(text),
            Appearance::Number(number) => {
                let _ = write!(self.printed.text, "{number}");
            }
            Appearance::Successors { count, core } => self.successors(term, count, core, part),
            Appearance::List(_) if self.is_string(term) => self.string(term, part),
            Appearance::List(cell) => {
                if self.open(Brackets::Square) {
                    self.cell(cell, part, 0);
                }
            }
            Appearance::Composite(brackets) => {
                if self.open(brackets) {
                    self.wait_for_items(term, part);
                }
            }
        }
    }

    fn name(&mut self, term: T) {
        let name = term.name(self.memo);
        let shown = name.floor_char_boundary(self.options.bytes.max(T::WHOLE_NAME));
        self.printed.text.push_str(&name[..shown]);
        if shown < name.len() {
            self.fold("…");
        }
    }

    fn successors(&mut self, term: T, count: u64, core: T, mut part: PartId) {
        if !self.open(Brackets::Curly) {
            return;
        }
        let _ = write!(self.printed.text, "#{count} . ");
        if count > RECORDED_LAYERS {
            part = PartId::UNRECORDED;
        }
        for _ in 1..count.min(RECORDED_LAYERS) {
            part = self.begin(term, part, T::FIRST_OF_CELL);
        }
        self.wait(TaskKind::Item, core, part, T::FIRST_OF_CELL);
    }

    fn items(&mut self, term: T, part: PartId, mut next: usize) {
        let shown = term.shown_items(&self.options);
        let last = shown.end - 1;
        if next > shown.start {
            self.push(" ");
        }
        if next >= self.options.items.max(ITEMS_KEPT) {
            if !T::KEEPS_LAST_ITEM {
                return self.fold("…");
            }
            if next < last {
                self.fold("… ");
                next = last;
            }
        }
        if next < last {
            self.wait(TaskKind::Items, term, part, next + 1);
        }
        if let Some(item) = term.item(next) {
            self.wait(TaskKind::Item, item, part, next);
        }
    }

    fn cell(&mut self, ListCell { first, rest }: ListCell<T>, part: PartId, count: usize) {
        if !matches!(rest.as_rest(), ListRest::End) {
            self.wait(TaskKind::Rest, rest, part, count + 1);
        }
        self.wait(TaskKind::Item, first, part, T::FIRST_OF_CELL);
    }

    fn rest(&mut self, term: T, part: PartId, count: usize) {
        let ListRest::Cell(cell) = term.as_rest() else {
            self.push(" . ");
            return self.wait(TaskKind::Item, term, part, T::FIRST_OF_CELL + 1);
        };
        self.push(" ");
        let part = self.begin(term, part, T::FIRST_OF_CELL + 1);
        if count >= self.options.items { self.fold("…") } else { self.cell(cell, part, count) }
    }

    fn shown_characters(&self) -> usize {
        self.options.bytes.min(self.options.items.saturating_mul(3))
    }

    /// A folded string is judged by its start, so that drawing it costs no more than drawing a short one.
    fn is_string(&self, mut list: T) -> bool {
        for _ in 0..self.shown_characters().saturating_add(4096) {
            match list.as_rest() {
                ListRest::Cell(ListCell { first, rest }) if first.as_character().is_some() => list = rest,
                ListRest::End => break,
                _ => return false,
            }
        }
        true
    }

    fn string(&mut self, mut list: T, mut part: PartId) {
        let shown = self.shown_characters();
        self.push("\"");
        self.closers.push(b'"');
        let mut previous = None;
        let mut count = 0;
        while let ListRest::Cell(ListCell { first, rest }) = list.as_rest() {
            if count > 0 {
                part = self.begin(list, part, T::FIRST_OF_CELL + 1);
            }
            let Some(character) = first.as_character().filter(|_| count < shown) else { return self.fold("…") };
            self.send_if_full();
            let start = self.printed.text.len();
            escape::write(&mut self.printed.text, previous, character);
            if part != PartId::UNRECORDED {
                let parent = Some(ItemOf { part: part.0 as usize, item: T::FIRST_OF_CELL });
                self.printed.parts.push(Part { range: start..self.printed.text.len(), parent, is_variable: false });
            }
            previous = Some(character);
            list = rest;
            count += 1;
        }
    }
}
