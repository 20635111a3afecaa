//! Deforestation: cancelling a pattern that is built against the patterns that it must then match.
//!
//! Where both have the same composite, nothing is left to do. Where only the matched pattern has one, a register must
//! be tested and taken apart; where only the built one has, it must be made. An example of the term decides between a
//! number and another composite.

use rustc_hash::FxHashMap;

use super::operation::{JOIN_LIMIT, Operation};
use super::registers::{Assignment, RegisterPlan, UNPLACED};
use crate::alethe::machine::traps::{matches_typed, same_leaf};
use crate::alethe::program::pattern::compare;
use crate::alethe::program::{Heap, Pattern, Term, Value, Variable};

/// A link in the making.
#[derive(Default)]
pub struct Cancelling {
    /// Its work so far.
    pub plan: RegisterPlan,
    shown: FxHashMap<usize, Shown>,
    unplaced: usize,
}

/// A part of the term between two steps.
#[derive(Clone, Debug)]
pub enum Part {
    /// A leaf that is known.
    Leaf(Value),
    /// What a register holds.
    Held { register: usize, reference: Reference },
    /// A composite that would be built.
    Built(Vec<Part>),
}

/// Whose reference to a value a part has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reference {
    Owned,
    /// Another's, so that keeping the part takes one more.
    Borrowed,
}

/// What a variable of the matched pattern gets.
pub struct Taken<'a> {
    pub variable: Variable,
    /// Its part of the term.
    pub part: Part,
    /// The same part of the example.
    pub example: Term<'a>,
}

/// What the tests so far have shown of a register.
#[derive(Clone)]
enum Shown {
    Leaf(Value),
    /// The predecessor's register.
    Positive(usize),
    Items(Vec<Part>),
}

impl Part {
    fn borrowed(register: usize) -> Part {
        Part::Held { register, reference: Reference::Borrowed }
    }

    /// A second use of the same value, unless that is still to be made.
    pub fn copy(&self) -> Option<Part> {
        if matches!(self, Part::Built(_)) { None } else { Some(self.inheriting(Reference::Borrowed)) }
    }

    /// The same part, as an item of a composite that is held in some way.
    fn inheriting(&self, reference: Reference) -> Part {
        match *self {
            Part::Held { register, .. } => Part::Held { register, reference },
            _ => self.clone(),
        }
    }
}

fn leaves_of(example: Term) -> Vec<Part> {
    example.items().map(|item| Part::Leaf(item.value)).collect()
}

impl Cancelling {
    fn fresh(&mut self) -> usize {
        self.unplaced += 1;
        UNPLACED + self.unplaced
    }

    /// The part for a slot that has a value.
    pub fn slot(&mut self, register: usize, reference: Reference) -> Part {
        self.plan.live.insert(register);
        Part::Held { register, reference }
    }

    /// The part that a pattern builds, given the part for each variable.
    pub fn built(&mut self, pattern: Term, part_for: &impl Fn(&mut Self, Variable) -> Part) -> Part {
        if pattern.row().is_some() {
            return Part::Built(pattern.items().map(|item| self.built(item, part_for)).collect());
        }
        match pattern.value.as_variable() {
            Some(variable) => part_for(self, variable),
            None => Part::Leaf(pattern.value),
        }
    }

    /// The items of a part, once it is tested to be of the same length as its example. Its first `leaves` items, which
    /// are leaves, may be tested at the same time.
    fn items(&mut self, part: &Part, example: Term, leaves: usize) -> Option<Vec<Part>> {
        let (register, reference) = match part {
            Part::Leaf(_) => return Some(leaves_of(example)),
            Part::Built(items) => return Some(items.clone()),
            &Part::Held { register, reference } => (register, reference),
        };
        if !self.shown.contains_key(&register) {
            let shown = self.split(register, example, leaves)?;
            self.shown.insert(register, shown);
        }
        Some(match &self.shown[&register] {
            Shown::Leaf(_) => leaves_of(example),
            &Shown::Positive(register) => vec![Part::Leaf(Value::S), Part::Held { register, reference }],
            Shown::Items(items) => items.iter().map(|item| item.inheriting(reference)).collect(),
        })
    }

    /// Tests that a register holds a composite like its example, and reads the items into fresh registers.
    fn split(&mut self, from: usize, example: Term, leaves: usize) -> Option<Shown> {
        match example.row() {
            None => {
                let to = self.fresh();
                self.plan.tests.push(Operation::Predecessor { from, to });
                Some(Shown::Positive(to))
            }
            Some(&[first, _]) if leaves > 0 => {
                let to = self.fresh();
                self.plan.tests.push(Operation::Split2 { from, first, to });
                Some(Shown::Items(vec![Part::Leaf(first), Part::borrowed(to)]))
            }
            Some(&[first, second, _]) if leaves > 1 => {
                let to = self.fresh();
                self.plan.tests.push(Operation::SplitLast { from, first, second, to });
                Some(Shown::Items(vec![Part::Leaf(first), Part::Leaf(second), Part::borrowed(to)]))
            }
            Some(&[first, _, _]) if leaves > 0 => {
                let to = [self.fresh(), self.fresh()];
                self.plan.tests.push(Operation::Split3 { from, first, to });
                Some(Shown::Items(vec![Part::Leaf(first), Part::borrowed(to[0]), Part::borrowed(to[1])]))
            }
            Some(items) => {
                let length = u8::try_from(items.len()).ok()?;
                self.plan.tests.push(Operation::Length(from, length));
                let mut parts = Vec::new();
                for index in 0..length {
                    let to = self.fresh();
                    self.plan.tests.push(Operation::Item { from, index, to });
                    parts.push(Part::borrowed(to));
                }
                Some(Shown::Items(parts))
            }
        }
    }

    /// Tests that a part matches a pattern, as its example does.
    pub fn require(&mut self, part: &Part, pattern: Term, example: Term) -> Option<()> {
        match part {
            _ if pattern.value.is_variable() => {}
            Part::Leaf(_) => {}
            &Part::Held { register, .. } if pattern.row().is_none() => {
                if !matches!(self.shown.get(&register), Some(Shown::Leaf(_))) {
                    self.plan.tests.push(Operation::Is(register, pattern.value));
                    self.shown.entry(register).or_insert(Shown::Leaf(pattern.value));
                }
            }
            _ => {
                let is_leaf = |item: &Term| item.row().is_none() && !item.value.is_variable();
                let leaves = pattern.items().take_while(is_leaf).count();
                let items = self.items(part, example, leaves)?;
                for (item, (pattern, example)) in items.iter().zip(pattern.items().zip(example.items())) {
                    self.require(item, pattern, example)?;
                }
            }
        }
        Some(())
    }

    /// Tests that a part does not match a trap's pattern, for the same reason that its example does not.
    pub fn refuse(&mut self, part: &Part, pattern: Term, example: Term) -> Option<()> {
        if !may_match_typed(pattern, self.known(part).term()) {
            return Some(());
        }
        if matches_typed(pattern, example) {
            return None;
        }
        // A local atom that is typed outside any file stands for many words.
        let is_one_word = pattern.row().is_none() && pattern.value.as_atom().is_none_or(|(_, scope)| scope == 0);
        if is_one_word && let &Part::Held { register, .. } = part {
            self.plan.tests.push(Operation::IsNot(register, pattern.value));
            return Some(());
        }
        if example.length().is_none_or(|length| length == 0) {
            return self.require(part, example, example);
        }
        let items = self.items(part, example, 0)?;
        if pattern.length() == example.length() {
            for (item, (pattern, example)) in items.iter().zip(pattern.items().zip(example.items())) {
                if !matches_typed(pattern, example) {
                    return self.refuse(item, pattern, example);
                }
            }
        }
        Some(())
    }

    /// All that is known of a part once the tests so far have passed.
    pub fn known(&self, part: &Part) -> Pattern {
        Pattern::build(|heap| self.describe(part, heap))
    }

    fn describe(&self, part: &Part, heap: &mut Heap) -> Value {
        let items = match part {
            Part::Leaf(leaf) => return *leaf,
            Part::Built(items) => items.clone(),
            Part::Held { register, .. } => match self.shown.get(register) {
                None => return Value::ANYTHING,
                Some(Shown::Leaf(leaf)) => return *leaf,
                Some(&Shown::Positive(register)) => vec![Part::Leaf(Value::S), Part::borrowed(register)],
                Some(Shown::Items(items)) => items.clone(),
            },
        };
        let items: Vec<Value> = items.iter().map(|item| self.describe(item, heap)).collect();
        heap.composite(&items)
    }

    /// Takes apart a part that is required to match a pattern, and lists what each variable gets.
    pub fn take<'a>(
        &mut self,
        part: &Part,
        pattern: Term,
        example: Term<'a>,
        taken: &mut Vec<Taken<'a>>,
    ) -> Option<()> {
        if let Some(variable) = pattern.value.as_variable() {
            taken.push(Taken { variable, part: part.clone(), example });
        } else if pattern.row().is_some() {
            if let &Part::Held { register, reference: Reference::Owned } = part
                && example.row().is_some()
            {
                self.plan.effects.push(Operation::Open(register));
            }
            let items = self.items(part, example, 0)?;
            for (item, (pattern, example)) in items.iter().zip(pattern.items().zip(example.items())) {
                self.take(item, pattern, example, taken)?;
            }
        }
        Some(())
    }

    /// Has a slot end up with a part, and gives the register that holds it meanwhile.
    pub fn assign(&mut self, slot: usize, part: &Part) -> Option<usize> {
        let part = self.spare_unchanged(part);
        let value = self.keep(&part)?;
        self.plan.results.push(Assignment { slot, value });
        Some(value)
    }

    /// Has a slot end up with one more reference to what a register holds.
    pub fn assign_copy(&mut self, slot: usize, value: usize) {
        self.plan.effects.push(Operation::Retain(value));
        self.plan.results.push(Assignment { slot, value });
    }

    /// The same part, where each composite that would be opened and built again as it was is left whole instead.
    fn spare_unchanged(&mut self, part: &Part) -> Part {
        let Part::Built(items) = part else { return part.clone() };
        let items: Vec<Part> = items.iter().map(|item| self.spare_unchanged(item)).collect();
        for (place, &effect) in self.plan.effects.iter().enumerate() {
            if let Operation::Open(register) = effect
                && self.has_items(register, &items)
            {
                self.plan.effects.remove(place);
                return Part::Held { register, reference: Reference::Owned };
            }
        }
        Part::Built(items)
    }

    /// Whether some parts are the very items that opening a register gives.
    fn has_items(&self, register: usize, items: &[Part]) -> bool {
        let Some(Shown::Items(own)) = self.shown.get(&register) else { return false };
        let is_same = |(own, item): (&Part, &Part)| match (own, item) {
            (Part::Leaf(own), Part::Leaf(leaf)) => own == leaf,
            (Part::Held { register, .. }, Part::Leaf(leaf)) => {
                matches!(self.shown.get(register), Some(Shown::Leaf(own)) if own == leaf)
            }
            (Part::Held { register: own, .. }, Part::Held { register, reference: Reference::Owned }) => own == register,
            _ => false,
        };
        own.len() == items.len() && own.iter().zip(items).all(is_same)
    }

    /// A register that holds a reference of its own to a part.
    fn keep(&mut self, part: &Part) -> Option<usize> {
        let to = self.fresh();
        let effect = match part {
            &Part::Leaf(leaf) => Operation::Put { leaf, to },
            &Part::Held { register, reference } => {
                if reference == Reference::Borrowed {
                    // This comes first, while whatever holds the last reference is still whole.
                    self.plan.effects.insert(0, Operation::Retain(register));
                }
                return Some(register);
            }
            Part::Built(items) => self.join(items, to)?,
        };
        self.plan.effects.push(effect);
        Some(to)
    }

    /// The operation that makes a composite of some parts, once those are kept.
    fn join(&mut self, items: &[Part], to: usize) -> Option<Operation<usize>> {
        Some(match items {
            [Part::Leaf(Value::S), inner] => Operation::Successor { from: self.keep(inner)?, to },
            [Part::Leaf(first), Part::Leaf(second), third] => {
                Operation::JoinLast { first: *first, second: *second, from: self.keep(third)?, to }
            }
            [Part::Leaf(first), second, third] => {
                Operation::Join3 { first: *first, from: [self.keep(second)?, self.keep(third)?], to }
            }
            _ if items.len() > JOIN_LIMIT => return None,
            _ => {
                let kept = items.iter().map(|item| self.keep(item)).collect::<Option<Vec<usize>>>()?;
                // The places past its length repeat the last item, so that they mention no other register.
                let from = std::array::from_fn(|index| kept[index.min(kept.len() - 1)]);
                Operation::Join { from, length: kept.len() as u8, to }
            }
        })
    }

    /// Gives up a part.
    pub fn discard(&mut self, part: &Part) {
        match part {
            &Part::Held { register, reference: Reference::Owned } => {
                self.plan.effects.push(Operation::Release(register));
            }
            Part::Built(items) => {
                for item in items {
                    self.discard(item);
                }
            }
            _ => {}
        }
    }

    /// Tests that a part equals what a slot holds, and gives it up.
    pub fn compare(&mut self, part: &Part, slot: usize) -> Option<()> {
        let test = match *part {
            Part::Held { register, .. } => Operation::Equal(register, slot),
            Part::Leaf(leaf) => Operation::Is(slot, leaf),
            Part::Built(_) => return None,
        };
        self.plan.live.insert(slot);
        self.plan.tests.push(test);
        self.discard(part);
        Some(())
    }
}

/// Whether a pattern that was typed outside any file matches some term of which only `known` is known.
fn may_match_typed(pattern: Term, known: Term) -> bool {
    compare(pattern, known, &mut |ours, theirs| {
        if ours.value.is_variable() || theirs.value.is_variable() {
            return Some(true);
        }
        ours.value.as_atom().map(|_| same_leaf(ours.value, theirs.value))
    })
}
