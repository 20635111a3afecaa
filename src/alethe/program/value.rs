//! Terms as machine words.
//!
//! Values and patterns share one layout, so that matching, printing and indexing are each written once.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Name;
use crate::alethe::syntax::NUMBER_LIMIT;

/// A term in one word. A composite's items lie in a row of words elsewhere, which a [`Term`] pairs it with.
///
/// | Low bits | Holds |
/// |---|---|
/// | `1` | a natural number |
/// | `000` | the place of a composite's header, which its items follow |
/// | `010` | an atom's name and scope |
/// | `100` | a variable's name and slot |
/// | `110` | the empty composite |
///
/// `Z` and `(S n)`, where `n` is a number, are always held as numbers, so equal leaves are equal words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub(super) u64);

/// A variable of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: Name,
    /// Its number among the variables of its rule.
    pub slot: usize,
    /// Whether building leaves it bound, and matching compares with it.
    pub copied: bool,
}

/// A composite's header holds its length in these low bits, and above them the count of references to it.
pub(super) const LENGTH_BITS: u32 = 26;

impl Value {
    /// `()`
    pub const UNIT: Value = Value(0b110);
    /// `Z`
    pub const ZERO: Value = Value::number(0);
    /// `S`
    pub const S: Value = Value::global(Name::well_known(0));
    /// `Nil`
    pub const NIL: Value = Value::global(Name::well_known(1));
    /// `Cons`
    pub const CONS: Value = Value::global(Name::well_known(2));
    /// `Dup`
    pub const DUP: Value = Value::global(Name::well_known(3));
    /// `Garbage`
    pub const GARBAGE: Value = Value::global(Name::well_known(4));
    /// `True`
    pub const TRUE: Value = Value::global(Name::well_known(5));
    /// `False`
    pub const FALSE: Value = Value::global(Name::well_known(6));
    /// A variable that belongs to no rule.
    pub const ANYTHING: Value = Value(0b100 | ((1 << 31 | 'x' as u64) << 32));
    /// The scope of the local atoms that a query or a breakpoint writes. No declaration has it.
    pub const OUTSIDE: u32 = (1 << 29) - 1;

    /// A natural number.
    pub const fn number(number: u64) -> Value {
        Value(number << 1 | 1)
    }

    /// An atom of the outermost scope, other than `Z`.
    pub const fn global(name: Name) -> Value {
        Value::atom(name, 0)
    }

    /// An atom. Scope 0 is the outermost.
    pub const fn atom(name: Name, scope: u32) -> Value {
        Value((name.0 as u64) << 32 | (scope as u64) << 3 | 0b010)
    }

    pub fn variable(variable: Variable) -> Value {
        Value(u64::from(variable.name.0) << 32 | (variable.slot as u64) << 4 | u64::from(variable.copied) << 3 | 0b100)
    }

    /// The composite whose header lies at a place.
    #[inline]
    pub(super) const fn node(place: usize) -> Value {
        Value((place as u64) << 3)
    }

    #[inline]
    pub fn as_number(self) -> Option<u64> {
        (self.0 & 1 == 1).then_some(self.0 >> 1)
    }

    /// The name and scope of the atom that this is. `Z` counts as a number.
    #[inline]
    pub fn as_atom(self) -> Option<(Name, u32)> {
        (self.0 & 7 == 0b010).then_some((Name((self.0 >> 32) as u32), self.0 as u32 >> 3))
    }

    /// The character that this atom stands for.
    pub fn as_character(self) -> Option<char> {
        self.as_atom().filter(|&(_, scope)| scope == 0).and_then(|(name, _)| name.as_character())
    }

    #[inline]
    pub fn as_variable(self) -> Option<Variable> {
        let name = Name((self.0 >> 32) as u32);
        let slot = (self.0 as u32 >> 4) as usize;
        self.is_variable().then_some(Variable { name, slot, copied: self.0 & 8 != 0 })
    }

    #[inline]
    pub fn is_variable(self) -> bool {
        self.0 & 7 == 0b100
    }

    /// Where this composite's header lies, if its items are held in a row of words.
    #[inline]
    pub fn as_node(self) -> Option<usize> {
        (self.0 & 7 == 0).then_some((self.0 >> 3) as usize)
    }

    #[inline]
    pub(super) fn header_length(self) -> usize {
        (self.0 & ((1 << LENGTH_BITS) - 1)) as usize
    }

    /// Whether a header counts more than one reference.
    #[inline]
    pub(super) fn header_is_shared(self) -> bool {
        self.0 >> LENGTH_BITS > 1
    }
}

/// A value or pattern that can be looked into.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub(super) words: &'a [Value],
    /// The word at the top.
    pub value: Value,
}

impl<'a> Term<'a> {
    /// A term that holds no composite of its own.
    pub const fn leaf(value: Value) -> Term<'static> {
        Term { words: &[], value }
    }

    /// Another term of the same heap or pattern.
    #[inline]
    pub fn with(self, value: Value) -> Term<'a> {
        Term { words: self.words, value }
    }

    /// The number of items, if this is a composite. A positive number has two.
    #[inline]
    pub fn length(self) -> Option<usize> {
        match (self.value.as_node(), self.value.as_number()) {
            (Some(node), _) => Some(self.words[node].header_length()),
            (_, Some(1..)) => Some(2),
            _ => (self.value == Value::UNIT).then_some(0),
        }
    }

    /// An item of a composite.
    #[inline]
    pub fn item(self, index: usize) -> Term<'a> {
        self.with(match self.value.as_node() {
            Some(node) => self.words[node + 1 + index],
            None if index == 0 => Value::S,
            None => Value(self.value.0 - 2),
        })
    }

    /// The items of a composite, or none.
    pub fn items(self) -> impl DoubleEndedIterator<Item = Term<'a>> + ExactSizeIterator + Clone {
        (0..self.length().unwrap_or(0)).map(move |index| self.item(index))
    }

    /// The items, if they are held in a row of words.
    #[inline]
    pub fn row(self) -> Option<&'a [Value]> {
        let node = self.value.as_node()?;
        Some(&self.words[node + 1..][..self.words[node].header_length()])
    }

    /// Whether more than one place refers to this very composite.
    pub fn is_shared(self) -> bool {
        self.value.as_node().is_some_and(|node| self.words[node].header_is_shared())
    }

    /// The first item and the rest, if this is `(Cons first rest)`.
    pub fn as_cons(self) -> Option<(Term<'a>, Term<'a>)> {
        match self.row()? {
            &[Value::CONS, first, rest] => Some((self.with(first), self.with(rest))),
            _ => None,
        }
    }

    /// The text of a proper list of characters.
    pub fn as_string(mut self) -> Option<String> {
        let mut text = String::new();
        while let Some((first, rest)) = self.as_cons() {
            text.push(first.value.as_character()?);
            self = rest;
        }
        (self.value == Value::NIL).then_some(text)
    }

    /// How many characters of a text this list starts with, and what is left of the list.
    pub fn after_text(mut self, text: &str) -> (usize, Term<'a>) {
        let mut count = 0;
        for c in text.chars() {
            match self.as_cons() {
                Some((first, rest)) if first.value.as_character() == Some(c) => self = rest,
                _ => break,
            }
            count += 1;
        }
        (count, self)
    }

    /// The sub-term at the end of a path of item numbers, if the path exists.
    pub fn at(self, path: &[usize]) -> Option<Term<'a>> {
        path.iter().try_fold(self, |term, &index| (index < term.length()?).then(|| term.item(index)))
    }

    /// This term and all inside it, outermost and leftmost first. Numbers are not looked into.
    pub fn parts(self) -> impl Iterator<Item = Term<'a>> {
        let mut waiting = SmallVec::<[Value; 16]>::from_slice(&[self.value]);
        std::iter::from_fn(move || {
            let term = self.with(waiting.pop()?);
            waiting.extend(term.row().unwrap_or_default().iter().rev().copied());
            Some(term)
        })
    }

    /// Each occurrence of a variable, from left to right.
    pub fn variables(self) -> impl Iterator<Item = Variable> {
        self.parts().filter_map(|part| part.value.as_variable())
    }

    /// Whether this term, or any other of its heap or pattern, holds a number of half the limit or more.
    pub fn is_near_huge_number(self) -> bool {
        self.words
            .iter()
            .chain([&self.value])
            .any(|word| word.as_number().is_some_and(|number| number >= NUMBER_LIMIT / 2))
    }

    /// Whether a number that is past the limit is written in this pattern, as in `(S 4611686018427387903)`.
    pub fn has_number_past_limit(self) -> bool {
        let is_past = |part: Term| part.value.as_number().is_some_and(|number| number >= NUMBER_LIMIT);
        self.is_near_huge_number() && self.parts().any(is_past)
    }

    /// Whether two values are equal. They may lie in different heaps.
    pub fn equals(self, other: Term) -> bool {
        let same_heap = std::ptr::eq(self.words, other.words);
        if self.value.as_node().is_none() || (same_heap && self.value == other.value) {
            return self.value == other.value;
        }
        let mut waiting = SmallVec::<[(Value, Value); 16]>::from_slice(&[(self.value, other.value)]);
        // Sharing can make a value exponentially larger than its words, so no shared pair is compared twice.
        let mut seen = FxHashSet::default();
        while let Some((ours, theirs)) = waiting.pop() {
            let ours = self.with(ours);
            let theirs = other.with(theirs);
            let (Some(left), Some(right)) = (ours.row(), theirs.row()) else { return false };
            if left.len() != right.len() {
                return false;
            }
            if same_heap && ours.value == theirs.value {
                continue;
            }
            let is_shared = ours.is_shared() || theirs.is_shared();
            if is_shared && !seen.insert((ours.value, theirs.value)) {
                continue;
            }
            for (&ours, &theirs) in left.iter().zip(right).rev() {
                if ours.as_node().is_some() {
                    waiting.push((ours, theirs));
                } else if ours != theirs {
                    return false;
                }
            }
        }
        true
    }
}
