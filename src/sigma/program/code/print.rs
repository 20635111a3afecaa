//! Values as text.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{ConstantId, Direction, Heap, Permutation, Tables, Term, Value};
use crate::base::printed::{PRINT_LIMIT, Part, Printed};

/// What is printed for the part of a term that a higher frame has taken.
const HOLE: &str = "□";

/// The length of every so many layers of a long numeral is remembered, as the numerals of a term often share them.
const LANDMARK_GAP: usize = 64;

/// The `x` of `{#n . x}` is a part of its own only up to this `n`, since each layer above it is one too.
const RECORDED_LAYERS: usize = 32;

/// How to print.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// Whether numbers, lists and data are written as such.
    pub sugar: bool,
    /// Past this many bytes, `…` stands for the rest. Sharing can make a small value print longer than any disk.
    pub bytes: usize,
    /// Past this many items in one sequence or list, `…` stands for the rest.
    pub items: usize,
    /// Sequences nested deeper than this are written `(…)`.
    pub depth: usize,
}

impl Options {
    /// In full.
    pub const FULL: Options = Options { sugar: true, bytes: PRINT_LIMIT, items: usize::MAX, depth: usize::MAX };
}

/// The text of a term. It has no parts.
pub fn text(term: Term, options: Options) -> Printed {
    Printer { records: false, ..Printer::new(term, options) }.print()
}

/// A term folded as little as will bring it within `room` characters, so that one large item cannot hide the rest.
pub fn fitted(term: Term, options: Options, room: usize) -> Printed {
    Printer::new(term, options).fit(room)
}

/// A term, short enough for a sentence.
pub fn brief(term: Term) -> String {
    fitted(term, Options::FULL, 80).text
}

/// A part of one side of a permutation.
#[derive(Clone, Copy)]
pub struct SidePart<'a> {
    /// The permutation.
    pub permutation: &'a Permutation,
    /// The direction in which the side is the one that is matched.
    pub direction: Direction,
    /// The path to the part.
    pub path: &'a [usize],
}

/// A pattern as it would be written, folded to fit `room`.
pub fn pattern(
    code: &Tables,
    SidePart { permutation, direction, path }: SidePart,
    options: Options,
    room: usize,
) -> Printed {
    let mut heap = Heap::default();
    let value = permutation.matched(direction).quote(&mut heap);
    let side = Term { code, heap: &heap, value };
    let printer = Printer::new(side.at(path).unwrap_or(side), options);
    Printer { variables: &permutation.variables, backtick: "`", ..printer }.fit(room)
}

/// The spelling of a permutation that has no name.
pub fn literal(code: &Tables, permutation: &Permutation) -> String {
    let [left, right] = [Direction::Down, Direction::Up].map(|direction| {
        let mut heap = Heap::default();
        let value = permutation.matched(direction).quote(&mut heap);
        let printer = Printer::new(Term { code, heap: &heap, value }, Options::FULL);
        Printer { variables: &permutation.variables, records: false, ..printer }.print().text
    });
    // A side has a variable at one end, so it has printed in round brackets.
    let inside = |side: &'_ str| side.strip_prefix('(').and_then(|side| side.strip_suffix(')')).map(String::from);
    format!("<{} : {}>", inside(&left).unwrap_or(left), inside(&right).unwrap_or(right))
}

/// The first item of a list, and the rest.
#[derive(Clone, Copy)]
pub struct Cell {
    /// The item.
    pub first: Value,
    /// The rest.
    pub rest: Value,
}

impl Cell {
    /// Which item of `(# cons first rest #)` the first is, from 0. So is the `n` of `(# succ n #)`.
    pub const FIRST: usize = 2;
    /// Which the rest is.
    pub const REST: usize = 3;
}

impl<'a> Term<'a> {
    /// What stands between the two `#` of `{…}`.
    pub fn as_data(self) -> Option<&'a [Value]> {
        if let [Value::EMPTY, inner @ .., Value::EMPTY] = self.items() { Some(inner) } else { None }
    }

    /// What follows the tag of `{tag …}`, if that is equivalent to one of the overture's.
    fn tagged(self, tag: ConstantId) -> Option<&'a [Value]> {
        let (first, rest) = self.as_data()?.split_first()?;
        (self.code.constant(first.as_constant()?).kind == self.code.constant(tag).kind).then_some(rest)
    }

    /// The `n` of `{succ n}`.
    pub fn predecessor(self) -> Option<Value> {
        if let [inner] = self.tagged(ConstantId::SUCC)? { Some(*inner) } else { None }
    }

    /// Whether it is `0`.
    pub fn is_zero(self) -> bool {
        matches!(self.tagged(ConstantId::ZERO), Some([Value::EMPTY]))
    }

    /// The parts of `{cons first rest}`.
    pub fn as_cell(self) -> Option<Cell> {
        if let &[first, rest] = self.tagged(ConstantId::CONS)? { Some(Cell { first, rest }) } else { None }
    }

    /// Whether it is `[]`.
    pub fn is_nil(self) -> bool {
        matches!(self.tagged(ConstantId::NIL), Some([Value::EMPTY, Value::EMPTY]))
    }
}

/// Some layers of `{succ _}`, and what is inside them.
#[derive(Clone, Copy)]
struct Layers {
    count: usize,
    core: Value,
}

/// Where a term stands in what is printed.
#[derive(Clone, Copy)]
struct Position {
    /// Its own place among the parts, if it is recorded.
    part: Option<usize>,
    depth: usize,
}

/// Work that remains, kept on the heap so that no depth of value can overflow the stack.
enum Task {
    /// The items of a sequence from `next` up to `end`. The first has no space before it.
    Items {
        sequence: Value,
        next: u32,
        end: u32,
        is_first: bool,
        at: Position,
    },
    /// The rest of a list after `count` items, which is the tail of the cell `at`.
    Rest {
        rest: Value,
        count: u32,
        at: Position,
    },
    /// An item of the part `at`.
    Item {
        value: Value,
        index: u32,
        at: Position,
    },
    Close(char),
    End(usize),
}

struct Printer<'a> {
    term: Term<'a>,
    options: Options,
    /// The names of the variables, if it is a pattern.
    variables: &'a [Arc<str>],
    /// What stands before the name of a constant.
    backtick: &'static str,
    records: bool,
    printed: Printed,
    waiting: Vec<Task>,
    landmarks: FxHashMap<Value, Layers>,
}

impl<'a> Printer<'a> {
    fn new(term: Term<'a>, options: Options) -> Printer<'a> {
        Printer {
            term,
            options,
            variables: &[],
            backtick: "",
            records: true,
            printed: Printed::default(),
            waiting: Vec::new(),
            landmarks: FxHashMap::default(),
        }
    }

    fn fit(mut self, room: usize) -> Printed {
        self.options.bytes = room.saturating_mul(4);
        loop {
            let attempt = self.print();
            if attempt.text.chars().count() <= room || (self.options.items == 1 && self.options.depth == 1) {
                return attempt;
            }
            self.options.items = (self.options.items.min(room) * 2 / 3).max(1);
            self.options.depth = (self.options.depth.min(room) * 2 / 3).max(1);
        }
    }

    fn print(&mut self) -> Printed {
        let part = self.records.then(|| self.begin(None));
        self.value(self.term.value, Position { part, depth: 0 });
        let mut is_cut = false;
        while let Some(task) = self.waiting.pop() {
            match task {
                Task::End(part) => self.printed.parts[part].range.end = self.printed.text.len(),
                _ if is_cut => {}
                Task::Close(bracket) => self.printed.text.push(bracket),
                _ if self.printed.text.len() > self.options.bytes || !self.has_room() => {
                    is_cut = true;
                    self.fold("…");
                }
                Task::Items { sequence, next, end, is_first, at } => self.items(sequence, next..end, is_first, at),
                Task::Rest { rest, count, at } => self.rest(rest, count, at),
                Task::Item { value, index, at } => self.item(value, index, at),
            }
        }
        std::mem::take(&mut self.printed)
    }

    /// Whether the system has memory for the next task.
    fn has_room(&mut self) -> bool {
        self.waiting.try_reserve(2 * RECORDED_LAYERS).is_ok() && self.printed.text.try_reserve(256).is_ok()
    }

    fn push(&mut self, text: &str) {
        self.printed.text.push_str(text);
    }

    fn fold(&mut self, text: &str) {
        self.printed.folded = true;
        self.push(text);
    }

    fn begin(&mut self, parent: Option<(usize, usize)>) -> usize {
        let part = self.printed.parts.len();
        let start = self.printed.text.len();
        self.printed.parts.push(Part { range: start..start, parent, is_variable: false });
        self.waiting.push(Task::End(part));
        part
    }

    /// Begins an item of the part `at`, and gives its position.
    fn within(&mut self, at: Position, index: u32) -> Position {
        Position { part: at.part.map(|parent| self.begin(Some((parent, index as usize)))), ..at }
    }

    fn item(&mut self, value: Value, index: u32, at: Position) {
        let at = self.within(at, index);
        self.value(value, at);
    }

    fn value(&mut self, value: Value, at: Position) {
        let term = self.term.with(value);
        let length = term.items().len() as u32;
        if length == 0 {
            if let Some(part) = at.part {
                self.printed.parts[part].is_variable = value.as_variable().is_some();
            }
            return self.leaf(value);
        }
        if self.options.sugar && (term.predecessor().is_some() || term.is_zero()) {
            return self.number(value, at);
        }
        if self.options.sugar && term.is_nil() {
            return self.push("[]");
        }
        let cell = term.as_cell().filter(|_| self.options.sugar);
        let is_data = self.options.sugar && term.as_data().is_some();
        let brackets = if cell.is_some() {
            ['[', ']']
        } else if is_data {
            ['{', '}']
        } else {
            ['(', ')']
        };
        let Some(at) = self.open(brackets, at) else { return };
        match cell {
            Some(cell) => self.cell(cell, 0, at),
            None => {
                let margin = u32::from(is_data);
                self.waiting.push(Task::Items {
                    sequence: value,
                    next: margin,
                    end: length - margin,
                    is_first: true,
                    at,
                });
            }
        }
    }

    /// Opens a bracket, and gives the position inside it, unless that is too deep to show.
    fn open(&mut self, [opener, closer]: [char; 2], at: Position) -> Option<Position> {
        self.printed.text.push(opener);
        self.waiting.push(Task::Close(closer));
        if at.depth >= self.options.depth {
            self.fold("…");
            return None;
        }
        Some(Position { depth: at.depth + 1, ..at })
    }

    fn leaf(&mut self, value: Value) {
        let code = self.term.code;
        let text = if let Some(constant) = value.as_constant() {
            let spelling = &code.constant(constant).spelling;
            self.push(if spelling.starts_with('<') { "" } else { self.backtick });
            spelling
        } else if let Some(name) = value.as_name() {
            &code.name(name).spelling
        } else if let Some(name) = value.as_variable().and_then(|slot| self.variables.get(slot)) {
            name
        } else {
            return self.push(match value {
                Value::EMPTY => "#",
                Value::HOLE => HOLE,
                _ => "_",
            });
        };
        let shown = &text[..text.floor_char_boundary(self.options.bytes)];
        self.push(shown);
        if shown.len() < text.len() {
            self.fold("…");
        }
    }

    fn number(&mut self, value: Value, at: Position) {
        let Layers { count, core } = self.layers(value);
        if self.term.with(core).is_zero() {
            let _ = write!(self.printed.text, "{count}");
            return;
        }
        let Some(mut at) = self.open(['{', '}'], at) else { return };
        let _ = write!(self.printed.text, "#{count} . ");
        at.part = at.part.filter(|_| count <= RECORDED_LAYERS);
        for _ in 1..count.min(RECORDED_LAYERS) {
            at = self.within(at, Cell::FIRST as u32);
        }
        self.waiting.push(Task::Item { value: core, index: Cell::FIRST as u32, at });
    }

    fn layers(&mut self, value: Value) -> Layers {
        let term = self.term;
        let inwards = || std::iter::successors(Some(value), |&layer| term.with(layer).predecessor()).enumerate();
        let mut passed = 0;
        let mut inner = Layers { count: 0, core: value };
        for (index, layer) in inwards() {
            let known = self.landmarks.get(&layer).copied();
            passed = index;
            inner = known.unwrap_or(Layers { count: 0, core: layer });
            if known.is_some() {
                break;
            }
        }
        if passed >= LANDMARK_GAP {
            let landmarks = inwards().take(passed).step_by(LANDMARK_GAP);
            self.landmarks.extend(
                landmarks.map(|(index, layer)| (layer, Layers { count: inner.count + passed - index, ..inner })),
            );
        }
        Layers { count: inner.count + passed, ..inner }
    }

    fn items(&mut self, sequence: Value, left: std::ops::Range<u32>, is_first: bool, at: Position) {
        if left.is_empty() {
            return;
        }
        self.push(if is_first { "" } else { " " });
        let mut index = left.start;
        // A sequence's items have meanings of their own, so they are kept for longer than a list's. The last always is.
        if index as usize >= self.options.items.max(8) && left.len() > 1 {
            self.fold("… ");
            index = left.end - 1;
        }
        if index + 1 < left.end {
            self.waiting.push(Task::Items { sequence, next: index + 1, end: left.end, is_first: false, at });
        }
        self.item(self.term.heap.items(sequence)[index as usize], index, at);
    }

    fn cell(&mut self, cell: Cell, count: u32, at: Position) {
        self.waiting.push(Task::Rest { rest: cell.rest, count: count + 1, at });
        self.waiting.push(Task::Item { value: cell.first, index: Cell::FIRST as u32, at });
    }

    fn rest(&mut self, rest: Value, count: u32, at: Position) {
        let term = self.term.with(rest);
        if term.is_nil() {
            return;
        }
        let Some(cell) = term.as_cell() else {
            self.push(" . ");
            return self.item(rest, Cell::REST as u32, at);
        };
        self.push(" ");
        let at = self.within(at, Cell::REST as u32);
        if count as usize >= self.options.items { self.fold("…") } else { self.cell(cell, count, at) }
    }
}
