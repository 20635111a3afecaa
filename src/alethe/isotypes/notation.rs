//! Terms and constructors as the user would write or say them.

use super::OrderedSet;
use super::constructor::{Constructor, Kind};
use super::narrowing::{Culprit, Fault};
use super::types::outside_brackets;
use crate::alethe::analysis::naming::spelling;
use crate::alethe::program::print::{self, Options};
use crate::alethe::program::{Term, name_of};
use crate::base::Direction;

/// A term with more parts than this is folded.
const PARTS_SHOWN: usize = 60;

/// One side of an infix relation, in words that read back as it.
pub struct WrittenCall {
    /// The name, in backticks.
    pub name: String,
    /// What stands beside it.
    pub arguments: Vec<String>,
}

impl WrittenCall {
    /// The side that a run in a direction starts from.
    pub fn of(side: Term, direction: Direction) -> WrittenCall {
        let length = side.items().len();
        let name = side.item(direction.pick(0, length - 1));
        let whole = name.row().is_some_and(|items| items.len() > 1) && name.as_cons().is_none();
        let name = print::text(name, Options { whole, garbage: true, ..Options::ITEM });
        let arguments = side.items().take(length - 1).skip(1).map(in_full).map(outside_brackets).collect();
        WrittenCall { name: format!("`{name}`"), arguments }
    }
}

/// An item with its garbage shown, so that it can be pasted back.
pub fn in_full(item: Term) -> String {
    print::text(item, Options { garbage: true, ..Options::ITEM })
}

/// A whole term for a sentence. One side of an infix relation has `…` for the other.
pub fn side(term: Term) -> String {
    let direction = if term.is_infix_end() { Direction::Backward } else { Direction::Forward };
    if !(term.is_infix_start() || term.is_infix_end()) || term.parts().nth(PARTS_SHOWN).is_some() {
        return format!("`{}`", print::brief(term));
    }
    let WrittenCall { name, arguments } = WrittenCall::of(term, direction);
    let words = match direction {
        Direction::Forward => [arguments, vec![name, "…".into()]],
        Direction::Backward => [vec!["…".into(), name], arguments],
    };
    words.concat().join(" ")
}

/// The two ends of a run in a direction, as the relation that holds between them.
pub fn relation(start: Term, end: Term, direction: Direction) -> String {
    let [left, right] = direction.pick([start, end], [end, start]);
    let is_short = [left, right].iter().all(|side| side.parts().nth(PARTS_SHOWN).is_none());
    if !(is_short && left.is_infix_start() && right.is_infix_end()) {
        return format!("{} = {}", print::brief(left), print::brief(right));
    }
    let WrittenCall { name, arguments } = WrittenCall::of(left, Direction::Forward);
    [arguments, vec![name], WrittenCall::of(right, Direction::Backward).arguments].concat().join(" ")
}

/// The name of a whole term in backticks, or some words in its place.
pub fn name(term: Term) -> String {
    name_of(term)
        .filter(|name| name.as_hole().is_none())
        .map_or("the relation".into(), |name| format!("`{}`", spelling(name)))
}

/// What a culprit is: `a list`, or `` `Same` ``.
pub fn found(culprit: &Culprit) -> String {
    constructor(culprit.found, culprit.fault() == Fault::Partial)
}

/// What is wanted in its place: `a number`, or `` `Less` or `More` ``.
pub fn wanted(culprit: &Culprit) -> String {
    /// Past this many, the rest are counted.
    const NAMED: usize = 5;
    let is_exact = culprit.fault() == Fault::Partial;
    let words: OrderedSet<String> = culprit.wanted.iter().map(|&wanted| constructor(wanted, is_exact)).collect();
    let mut words: Vec<String> = words.into_iter().collect();
    if words.len() > NAMED + 1 {
        let others = words.split_off(NAMED);
        words.push(format!("{} others", others.len()));
    }
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// A constructor in words. Unless it must be exact, its kind speaks for it.
pub fn constructor(constructor: Constructor, is_exact: bool) -> String {
    match (constructor, constructor.kind()) {
        (Constructor::ZERO, _) if is_exact => "0".into(),
        (Constructor::SUCCESSOR, _) if is_exact => "a number above 0".into(),
        (Constructor::NIL, _) if is_exact => "an empty list".into(),
        (Constructor::CONS, _) if is_exact => "a list with items".into(),
        (_, Kind::Number) => "a number".into(),
        (_, Kind::List) => "a list".into(),
        (_, Kind::Character) if !is_exact => "a character".into(),
        (Constructor::Atom(_), _) => format!("`{}`", constructor.spelling()),
        _ => {
            let head = constructor.atom().map(spelling);
            let words: Vec<String> = head.into_iter().chain(vec!["…".into(); constructor.arity().min(8)]).collect();
            format!("`({})`", words.join(" "))
        }
    }
}
