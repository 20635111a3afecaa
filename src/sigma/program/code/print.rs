//! Values as text: how Σ's values appear to the [printer](crate::base::printer).

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{ConstantId, Heap, Permutation, RewriteDirection, Tables, Term, Value};
use crate::base::printed::Printed;
pub use crate::base::printer::Options;
use crate::base::printer::{self, Appearance, Brackets, ListCell, ListRest, Printable};

/// What is printed for the part of a term that a higher frame has taken.
const HOLE: &str = "□";

/// The length of every so many layers of a long numeral is remembered, as the numerals of a term often share them.
const LANDMARK_GAP: usize = 64;

/// The text of a term. It has no parts.
pub fn text(term: Term, options: Options) -> Printed {
    printer::text(Spelled::of(term), options)
}

/// A term folded as little as will bring it within `room` characters, so that one large item cannot hide the rest.
pub fn fitted(term: Term, options: Options, room: usize) -> Printed {
    printer::fitted(Spelled::of(term), options, room)
}

/// A term, short enough for a sentence.
pub fn brief(term: Term) -> String {
    fitted(term, Options::ITEM, 80).text
}

/// A part of one side of a permutation.
#[derive(Clone, Copy)]
pub struct SidePart<'a> {
    pub permutation: &'a Permutation,
    /// The direction in which the side is the one that is matched.
    pub direction: RewriteDirection,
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
    let term = side.at(path).unwrap_or(side);
    printer::fitted(Spelled { term, variables: &permutation.variables, has_backticks: true }, options, room)
}

/// The spelling of a permutation that has no name.
pub fn literal(code: &Tables, permutation: &Permutation) -> String {
    let [left, right] = [RewriteDirection::Down, RewriteDirection::Up].map(|direction| {
        let mut heap = Heap::default();
        let value = permutation.matched(direction).quote(&mut heap);
        let side = Spelled { variables: &permutation.variables, ..Spelled::of(Term { code, heap: &heap, value }) };
        printer::text(side, Options::ITEM).text
    });
    // A side has a variable at one end, so it has printed in round brackets.
    let inside = |side: &'_ str| side.strip_prefix('(').and_then(|side| side.strip_suffix(')')).map(String::from);
    format!("<{} : {}>", inside(&left).unwrap_or(left), inside(&right).unwrap_or(right))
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
    pub fn as_cell(self) -> Option<ListCell<Value>> {
        if let &[first, rest] = self.tagged(ConstantId::CONS)? { Some(ListCell { first, rest }) } else { None }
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

/// A value or a pattern, with what it takes to spell its leaves.
#[derive(Clone, Copy)]
pub struct Spelled<'a> {
    term: Term<'a>,
    /// The names of the variables, if it is a pattern.
    variables: &'a [Arc<str>],
    /// Whether a backtick stands before the name of a constant.
    has_backticks: bool,
}

/// What printing one term remembers.
#[derive(Default)]
pub struct Memo {
    landmarks: FxHashMap<Value, Layers>,
    name: String,
}

impl<'a> Spelled<'a> {
    /// A value, which has no variables.
    pub fn of(term: Term<'a>) -> Spelled<'a> {
        Spelled { term, variables: &[], has_backticks: false }
    }

    fn spelling(self) -> Option<&'a str> {
        let Term { code, value, .. } = self.term;
        if let Some(constant) = value.as_constant() {
            Some(&code.constant(constant).spelling)
        } else if let Some(name) = value.as_name() {
            Some(&code.name(name).spelling)
        } else {
            self.variables.get(value.as_variable()?).map(|name| &**name)
        }
    }
}

impl Printable for Spelled<'_> {
    type Value = Value;
    type Memo = Memo;

    /// A cell is `(# cons first rest #)`, and a successor `(# succ n #)`.
    const FIRST_OF_CELL: usize = 2;
    /// The last item says how a sequence runs up.
    const KEEPS_LAST_ITEM: bool = true;
    const WHOLE_NAME: usize = 0;

    fn value(self) -> Value {
        self.term.value
    }

    fn with(self, value: Value) -> Self {
        Spelled { term: self.term.with(value), ..self }
    }

    fn appearance(self, options: &Options, memo: &mut Memo) -> Appearance<Self> {
        let term = self.term;
        if term.items().is_empty() {
            return match term.value {
                Value::EMPTY => Appearance::Fixed("#"),
                Value::HOLE => Appearance::Fixed(HOLE),
                _ if self.spelling().is_some() => Appearance::Name,
                _ => Appearance::Fixed("_"),
            };
        }
        if !options.sugar || term.as_data().is_none() {
            return Appearance::Composite(Brackets::Round);
        }
        if term.predecessor().is_some() || term.is_zero() {
            let Layers { count, core } = memo.layers(term);
            let count = count as u64;
            let core = self.with(core);
            return if core.term.is_zero() {
                Appearance::Number(count)
            } else {
                Appearance::Successors { count, core }
            };
        }
        match self.as_rest() {
            ListRest::Cell(cell) => Appearance::List(cell),
            ListRest::End => Appearance::Fixed("[]"),
            ListRest::Improper => Appearance::Composite(Brackets::Curly),
        }
    }

    fn is_bare_when_whole(self) -> bool {
        false
    }

    fn shown_items(self, options: &Options) -> Range<usize> {
        let margin = usize::from(options.sugar && self.term.as_data().is_some());
        margin..self.term.items().len() - margin
    }

    fn item(self, index: usize) -> Option<Self> {
        self.term.items().get(index).map(|&item| self.with(item))
    }

    fn as_rest(self) -> ListRest<Self> {
        match self.term.as_cell() {
            Some(ListCell { first, rest }) => {
                ListRest::Cell(ListCell { first: self.with(first), rest: self.with(rest) })
            }
            None if self.term.is_nil() => ListRest::End,
            None => ListRest::Improper,
        }
    }

    fn as_character(self) -> Option<char> {
        None
    }

    fn is_variable(self) -> bool {
        self.term.value.as_variable().is_some()
    }

    fn name(self, memo: &mut Memo) -> &str {
        let spelling = self.spelling().unwrap_or_default();
        memo.name.clear();
        if self.has_backticks && self.term.value.as_constant().is_some() && !spelling.starts_with('<') {
            memo.name.push('`');
        }
        memo.name.push_str(spelling);
        &memo.name
    }
}

impl Memo {
    fn layers(&mut self, term: Term) -> Layers {
        let inwards = || std::iter::successors(Some(term.value), |&layer| term.with(layer).predecessor()).enumerate();
        let mut passed = 0;
        let mut inner = Layers { count: 0, core: term.value };
        for (index, layer) in inwards() {
            let known = self.landmarks.get(&layer).copied();
            passed = index;
            inner = known.unwrap_or(Layers { count: 0, core: layer });
            if known.is_some() {
                break;
            }
        }
        if passed >= LANDMARK_GAP {
            for (index, layer) in inwards().take(passed).step_by(LANDMARK_GAP) {
                self.landmarks.insert(layer, Layers { count: inner.count + passed - index, ..inner });
            }
        }
        Layers { count: inner.count + passed, ..inner }
    }
}
