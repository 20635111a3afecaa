//! Unification with an occurs check, which copies nothing until a result is read.

use super::form::{Form, FreshVariables};

/// The parts that one unifier looks at. Shared variables can make a form exponentially larger than it is written.
/// Past this it learns nothing more, which only makes its results more general.
const PARTS_COMPARED: usize = 2000;

/// The items that are read below the top of one form. The rest are variables, for the same reason.
const ITEMS_READ: usize = 256;

/// What some variables have been found to stand for.
#[derive(Clone, Default)]
pub struct Unifier<'a> {
    values: Vec<Option<Placed<'a>>>,
    parts_compared: usize,
}

/// A unifier's variables for the forms of one clause or pair, kept apart from those of any other.
#[derive(Clone, Copy)]
pub struct Bank {
    first: usize,
}

/// A form whose variables are those of a bank.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    form: &'a Form,
    bank: Bank,
}

impl Bank {
    /// A form with this bank's variables.
    pub fn place(self, form: &Form) -> Placed<'_> {
        Placed { form, bank: self }
    }
}

impl Placed<'_> {
    fn slot(self) -> Option<usize> {
        match self.form {
            Form::Variable(variable) => Some(self.bank.first + variable),
            _ => None,
        }
    }
}

impl<'a> Unifier<'a> {
    /// Adds some variables.
    pub fn bank(&mut self, variables: usize) -> Bank {
        let first = self.values.len();
        self.values.resize(first + variables, None);
        Bank { first }
    }

    /// Gives a value to a variable that is known to occur nowhere yet.
    pub fn define(&mut self, bank: Bank, variable: usize, value: Placed<'a>) {
        self.values[bank.first + variable] = Some(value);
    }

    fn resolved(&self, mut placed: Placed<'a>) -> Placed<'a> {
        while let Some(value) = placed.slot().and_then(|slot| self.values[slot]) {
            placed = value;
        }
        placed
    }

    fn is_over_budget(&mut self) -> bool {
        self.parts_compared += 1;
        self.has_given_up()
    }

    /// Whether it may have said that two forms can be equal without looking.
    pub fn has_given_up(&self) -> bool {
        self.parts_compared > PARTS_COMPARED
    }

    /// Makes two forms equal. `false` means that no values can.
    pub fn unify(&mut self, first: Placed<'a>, second: Placed<'a>) -> bool {
        if self.is_over_budget() {
            return true;
        }
        let first = self.resolved(first);
        let second = self.resolved(second);
        match (first.slot(), second.slot()) {
            (Some(ours), Some(theirs)) if ours == theirs => true,
            (Some(slot), _) => self.bind(slot, second),
            (_, Some(slot)) => self.bind(slot, first),
            _ => match (first.form, second.form) {
                (Form::Composite(ours), Form::Composite(theirs)) if ours.len() == theirs.len() => (ours.iter())
                    .zip(theirs.iter())
                    .all(|(ours, theirs)| self.unify(first.bank.place(ours), second.bank.place(theirs))),
                (Form::Leaf(ours), Form::Leaf(theirs)) => ours == theirs,
                _ => false,
            },
        }
    }

    fn bind(&mut self, slot: usize, value: Placed<'a>) -> bool {
        if self.occurs(slot, value) {
            return false;
        }
        // A search that was cut short may have missed an occurrence.
        if self.parts_compared <= PARTS_COMPARED {
            self.values[slot] = Some(value);
        }
        true
    }

    fn occurs(&mut self, slot: usize, inside: Placed<'a>) -> bool {
        let inside = self.resolved(inside);
        let mut items = inside.form.items().iter();
        inside.slot() == Some(slot)
            || items.any(|item| !self.is_over_budget() && self.occurs(slot, inside.bank.place(item)))
    }

    /// Starts reading forms that share their variables.
    pub fn reader(&self) -> FormReader<'_, 'a> {
        FormReader {
            unifier: self,
            renamed: vec![None; self.values.len()],
            variables: FreshVariables::default(),
            items_left: 0,
        }
    }
}

/// Copies forms out of a unifier, numbering their variables in the order in which they are met.
pub struct FormReader<'u, 'a> {
    unifier: &'u Unifier<'a>,
    renamed: Vec<Option<Form>>,
    /// The variables of all that has been read.
    pub variables: FreshVariables,
    items_left: usize,
}

impl<'a> FormReader<'_, 'a> {
    /// What a form stands for, with a fresh variable for each composite more than `depth` deep.
    pub fn read(&mut self, placed: Placed<'a>, depth: usize) -> Form {
        self.items_left = ITEMS_READ + self.unifier.resolved(placed).form.items().len();
        self.part(placed, depth)
    }

    fn part(&mut self, placed: Placed<'a>, depth: usize) -> Form {
        let placed = self.unifier.resolved(placed);
        if let Some(slot) = placed.slot() {
            return self.renamed[slot].get_or_insert_with(|| self.variables.fresh()).clone();
        }
        let Form::Composite(items) = placed.form else { return placed.form.clone() };
        if depth == 0 || items.len() > self.items_left {
            return self.variables.fresh();
        }
        self.items_left -= items.len();
        Form::Composite(items.iter().map(|item| self.part(placed.bank.place(item), depth - 1)).collect())
    }
}
