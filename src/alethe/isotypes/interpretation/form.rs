//! Patterns whose variables may repeat.

use std::rc::Rc;

use crate::alethe::isotypes::constructor::Constructor;
use crate::alethe::program::{Heap, Pattern, Term, Value};

/// A written pattern is followed this many composites deep. The rest, such as the end of a long string, is a variable.
pub const WRITTEN_DEPTH: usize = 15;

/// A pattern in which a variable stands for the same value wherever it occurs. Numbers are spelt out with `Z` and `S`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// A variable, numbered from 0 within whatever holds the form.
    Variable(usize),
    /// An atom, `Z` or `()`.
    Leaf(Value),
    Composite(Rc<[Form]>),
}

/// Two forms that share their variables: the start of some runs, and where they have got to.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub start: Form,
    /// The present term, the last one, or the bindings inside a rule.
    pub current: Form,
    /// The number of variables.
    pub variables: usize,
}

/// Hands out the numbers of variables.
#[derive(Debug, Default)]
pub struct FreshVariables {
    /// How many there are so far.
    pub count: usize,
}

impl FreshVariables {
    /// A variable that occurs nowhere yet.
    pub fn fresh(&mut self) -> Form {
        self.count += 1;
        Form::Variable(self.count - 1)
    }
}

impl Form {
    /// `()`
    pub const UNIT: Form = Form::Leaf(Value::UNIT);

    /// A pattern down to a depth, with a fresh variable for each occurrence of one.
    pub fn linear(term: Term, depth: usize, variables: &mut FreshVariables) -> Form {
        match term.length() {
            None if term.value.is_variable() => variables.fresh(),
            None | Some(0) => Form::Leaf(term.value),
            Some(_) if depth == 0 => variables.fresh(),
            Some(_) => Form::Composite(term.items().map(|item| Form::linear(item, depth - 1, variables)).collect()),
        }
    }

    /// The items of a composite, or none.
    pub fn items(&self) -> &[Form] {
        match self {
            Form::Composite(items) => items,
            _ => &[],
        }
    }

    /// What is at the top, unless it is a variable.
    pub fn constructor(&self) -> Option<Constructor> {
        match self {
            Form::Variable(_) => None,
            Form::Leaf(Value::UNIT) => Some(Constructor::UNIT),
            Form::Leaf(atom) => Some(Constructor::Atom(*atom)),
            Form::Composite(items) => Some(Constructor::of_composite(items.first().and_then(Form::leaf), items.len())),
        }
    }

    pub fn leaf(&self) -> Option<Value> {
        match self {
            Form::Leaf(value) => Some(*value),
            _ => None,
        }
    }

    /// Whether it is a whole term whose relation's name is still a variable.
    pub fn has_unknown_name(&self) -> bool {
        let mut name = match self.items() {
            [Form::Leaf(Value::UNIT), .., last] => last,
            _ => self,
        };
        while let [first, ..] = name.items() {
            name = first;
        }
        matches!(name, Form::Variable(_))
    }

    /// Visits each occurrence of a variable.
    pub fn each_variable(&self, visit: &mut impl FnMut(usize)) {
        match self {
            Form::Variable(variable) => visit(*variable),
            _ => self.items().iter().for_each(|item| item.each_variable(visit)),
        }
    }

    /// One more than the number of its highest variable.
    pub fn variable_count(&self) -> usize {
        let mut count = 0;
        self.each_variable(&mut |variable| count = count.max(variable + 1));
        count
    }

    /// The ordinary pattern that matches all that this does. It forgets which variables are the same.
    pub fn pattern(&self) -> Pattern {
        Pattern::build(|heap| self.build(heap))
    }

    fn build(&self, heap: &mut Heap) -> Value {
        match self {
            Form::Variable(_) => Value::ANYTHING,
            Form::Leaf(value) => *value,
            Form::Composite(items) => {
                let items: smallvec::SmallVec<[Value; 8]> = items.iter().map(|item| item.build(heap)).collect();
                heap.composite(&items)
            }
        }
    }
}
