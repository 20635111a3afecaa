//! Inputs that are chosen a constructor at a time.

use crate::alethe::isotypes::constructor::{Constructor, fields};
use crate::alethe::isotypes::types::{Alternative, Grammar, SetId, Smallest};
use crate::alethe::program::{Heap, Pattern, Term, Value};

/// The type of each hole of one search.
#[derive(Default)]
pub struct Holes {
    types: Vec<SetId>,
}

/// A start with holes in it.
#[derive(Clone, Debug)]
pub struct Input {
    /// The whole term.
    pub term: Pattern,
    /// What has been chosen so far.
    pub choices: Vec<Choice>,
}

/// A constructor that was put in the place of a hole.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub constructor: Constructor,
    /// Whether the hole's type has constructors of several kinds.
    pub mixes_kinds: bool,
}

/// What can be put in the place of a hole.
#[derive(Clone, Copy)]
pub enum Filling<'a> {
    /// A constructor, with a new hole for each field.
    Alternative(&'a Alternative),
    /// A new hole of a type variable.
    Variable(SetId),
}

impl Holes {
    pub fn fresh(&mut self, set: SetId) -> Value {
        self.types.push(set);
        Value::hole(self.types.len() - 1)
    }

    /// The type of each hole, by its number.
    pub fn types(&self) -> &[SetId] {
        &self.types
    }

    /// The type of a word, if it is a hole.
    pub fn type_of(&self, value: Value) -> Option<SetId> {
        value.as_hole().map(|number| self.types[number])
    }

    /// A side with a hole for each argument. Its name is there already.
    pub fn first_input(&mut self, grammar: &Grammar, side: &[SetId]) -> Input {
        let mut choices = Vec::new();
        let term = Pattern::build(|heap| {
            let item = |(place, &set): (usize, &SetId)| match grammar[set].only_alternative() {
                Some(only) if place == 0 || place + 1 == side.len() => {
                    choices.push(Choice { constructor: only.constructor, mixes_kinds: false });
                    self.build(heap, Filling::Alternative(only))
                }
                _ => self.fresh(set),
            };
            let items: Vec<Value> = side.iter().enumerate().map(item).collect();
            heap.composite(&items)
        });
        Input { term, choices }
    }

    /// An input with something in the place of one of its holes.
    pub fn filled(&mut self, input: &Input, hole: Value, filling: Filling, mixes_kinds: bool) -> Input {
        let term = Pattern::build(|heap| {
            let replace = |heap: &mut Heap, part| if part == hole { self.build(heap, filling) } else { part };
            heap.import_with(input.term.term(), replace)
        });
        let mut choices = input.choices.clone();
        if let Filling::Alternative(alternative) = filling {
            choices.push(Choice { constructor: alternative.constructor, mixes_kinds });
        }
        Input { term, choices }
    }

    fn build(&mut self, heap: &mut Heap, filling: Filling) -> Value {
        match filling {
            Filling::Alternative(alternative) => {
                let fields: Vec<Value> = alternative.fields.iter().map(|&field| self.fresh(field)).collect();
                alternative.constructor.build(heap, &fields)
            }
            Filling::Variable(variable) => self.fresh(variable),
        }
    }

    /// The number of constructors in an input's smallest filling, if it has one.
    pub fn least_size(&self, input: &Input, smallest: &Smallest) -> Option<usize> {
        let mut size = 0;
        let mut waiting: Vec<Term> = input.term.term().items().collect();
        while let Some(part) = waiting.pop() {
            size += match (self.type_of(part.value), part.value.as_number()) {
                (Some(set), _) => smallest.size(set)?,
                (_, Some(number)) => 1 + number as usize,
                _ => {
                    waiting.extend(fields(part));
                    1
                }
            };
        }
        Some(size)
    }
}
