//! Cancelling a pattern that is built against the patterns that it must then match.
//!
//! Where both have the same composite, nothing is left to do. Where only the matched pattern has one, a register must
//! be tested and taken apart; where only the built one has, it must be made. An example of the term decides between a
//! number and another composite.

use rustc_hash::FxHashMap;

use super::operation::{JOIN_LIMIT, Operation};
use super::registers::{Plan, UNPLACED};
use crate::machine::traps::{matches_typed, same_leaf};
use crate::program::{Heap, Pattern, Term, Value, Variable};

/// A part of the term between two steps.
#[derive(Clone, Debug)]
pub enum Part {
    /// A leaf that is known.
    Leaf(Value),
    /// What a register holds. Unless the part owns that reference, keeping it takes another.
    Held { register: usize, owned: bool },
    /// A composite that would be built.
    Built(Vec<Part>),
}

/// What the tests so far have shown of a register.
#[derive(Clone)]
enum Shown {
    Leaf(Value),
    /// The predecessor's register.
    Positive(usize),
    Items(Vec<Part>),
}

/// A link in the making.
#[derive(Default)]
pub struct Cancelling {
    /// Its work so far.
    pub plan: Plan,
    shown: FxHashMap<usize, Shown>,
    unplaced: usize,
}

impl Cancelling {
    fn fresh(&mut self) -> usize {
        self.unplaced += 1;
        UNPLACED + self.unplaced
    }

    /// The part for a slot that has a value.
    pub fn slot(&mut self, register: usize, owned: bool) -> Part {
        self.plan.live.insert(register);
        Part::Held { register, owned }
    }

    /// The part that a pattern builds, given the part for each variable.
    pub fn built(&mut self, pattern: Term, variable: &impl Fn(&mut Self, Variable) -> Part) -> Part {
        match (pattern.row(), pattern.value.as_variable()) {
            (Some(_), _) => Part::Built(pattern.items().map(|item| self.built(item, variable)).collect()),
            (_, Some(found)) => variable(self, found),
            _ => Part::Leaf(pattern.value),
        }
    }

    /// The items of a part, once it is tested to be of the same length as its example. Its first `leaves` items, which
    /// are leaves, may be tested at the same time.
    fn items(&mut self, part: &Part, example: Term, leaves: usize) -> Option<Vec<Part>> {
        let &Part::Held { register: from, owned } = part else {
            return match part {
                Part::Built(items) => Some(items.clone()),
                _ => Some(example.items().map(|item| Part::Leaf(item.value)).collect()),
            };
        };
        if !self.shown.contains_key(&from) {
            let held = |register| Part::Held { register, owned: false };
            let (second, third) = (self.fresh(), self.fresh());
            let (test, shown) = match example.row() {
                None => (Operation::Predecessor { from, to: second }, Shown::Positive(second)),
                Some(&[first, _]) if leaves > 0 => {
                    (Operation::Split2 { from, first, to: second }, Shown::Items(vec![Part::Leaf(first), held(second)]))
                }
                Some(&[first, leaf, _]) if leaves > 1 => (
                    Operation::SplitLast { from, first, second: leaf, to: third },
                    Shown::Items(vec![Part::Leaf(first), Part::Leaf(leaf), held(third)]),
                ),
                Some(&[first, _, _]) if leaves > 0 => (
                    Operation::Split3 { from, first, to: [second, third] },
                    Shown::Items(vec![Part::Leaf(first), held(second), held(third)]),
                ),
                Some(items) => {
                    let registers: Vec<usize> = items.iter().map(|_| self.fresh()).collect();
                    self.plan.tests.push(Operation::Length(from, items.len().try_into().ok()?));
                    self.plan.tests.extend(registers.iter().zip(0..=u8::MAX).map(|(&to, index)| Operation::Item {
                        from,
                        index,
                        to,
                    }));
                    (self.plan.tests.pop()?, Shown::Items(registers.into_iter().map(held).collect()))
                }
            };
            self.plan.tests.push(test);
            self.shown.insert(from, shown);
        }
        let inherit = |item: &Part| {
            if let &Part::Held { register, .. } = item { Part::Held { register, owned } } else { item.clone() }
        };
        Some(match &self.shown[&from] {
            Shown::Leaf(_) => example.items().map(|item| Part::Leaf(item.value)).collect(),
            &Shown::Positive(register) => vec![Part::Leaf(Value::S), Part::Held { register, owned }],
            Shown::Items(items) => items.iter().map(inherit).collect(),
        })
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
                let items = self.items(
                    part,
                    example,
                    pattern.items().take_while(|item| item.row().is_none() && !item.value.is_variable()).count(),
                )?;
                items
                    .iter()
                    .zip(pattern.items().zip(example.items()))
                    .try_for_each(|(item, (pattern, example))| self.require(item, pattern, example))?;
            }
        }
        Some(())
    }

    /// Tests that a part does not match a trap's pattern, for the same reason that its example does not.
    pub fn refuse(&mut self, part: &Part, pattern: Term, example: Term) -> Option<()> {
        let known = self.known(part);
        let may_match =
            crate::program::pattern::compare(pattern, known.term(), &mut |ours, theirs| match ours.value.as_atom() {
                _ if ours.value.is_variable() || theirs.value.is_variable() => Some(true),
                atom => atom.map(|_| same_leaf(ours.value, theirs.value)),
            });
        match part {
            _ if !may_match => {}
            _ if matches_typed(pattern, example) => return None,
            &Part::Held { register, .. }
                if pattern.row().is_none() && pattern.value.as_atom().is_none_or(|(_, scope)| scope == 0) =>
            {
                self.plan.tests.push(Operation::IsNot(register, pattern.value));
            }
            _ if example.length().is_none_or(|length| length == 0) => self.require(part, example, example)?,
            _ => {
                let items = self.items(part, example, 0)?;
                let mut pairs = items
                    .iter()
                    .zip(pattern.items().zip(example.items()))
                    .filter(|_| pattern.length() == example.length());
                if let Some((item, (pattern, example))) =
                    pairs.find(|(_, (pattern, example))| !matches_typed(*pattern, *example))
                {
                    self.refuse(item, pattern, example)?;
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
                Some(&Shown::Positive(register)) => vec![Part::Leaf(Value::S), Part::Held { register, owned: false }],
                Some(Shown::Items(items)) => items.clone(),
            },
        };
        let items: Vec<Value> = items.iter().map(|item| self.describe(item, heap)).collect();
        heap.composite(&items)
    }

    /// Takes apart a part that is required to match a pattern, and lists what each variable gets, with its example.
    pub fn take<'a>(
        &mut self,
        part: &Part,
        pattern: Term,
        example: Term<'a>,
        taken: &mut Vec<(Variable, Part, Term<'a>)>,
    ) -> Option<()> {
        if let Some(variable) = pattern.value.as_variable() {
            taken.push((variable, part.clone(), example));
        } else if pattern.row().is_some() {
            if let (&Part::Held { register, owned: true }, Some(_)) = (part, example.row()) {
                self.plan.effects.push(Operation::Open(register));
            }
            let items = self.items(part, example, 0)?;
            items
                .iter()
                .zip(pattern.items().zip(example.items()))
                .try_for_each(|(item, (pattern, example))| self.take(item, pattern, example, taken))?;
        }
        Some(())
    }

    /// A register that holds a reference of its own to a part.
    pub fn keep(&mut self, part: &Part) -> Option<usize> {
        let to = self.fresh();
        let effect = match part {
            &Part::Leaf(leaf) => Operation::Put { leaf, to },
            &Part::Held { register, owned } => {
                // This comes first, while whatever holds the last reference is still whole.
                self.plan.effects.splice(0..0, (!owned).then_some(Operation::Retain(register)));
                return Some(register);
            }
            Part::Built(items) => match &items[..] {
                [Part::Leaf(Value::S), inner] => Operation::Successor { from: self.keep(inner)?, to },
                [Part::Leaf(first), Part::Leaf(second), third] => {
                    Operation::JoinLast { first: *first, second: *second, from: self.keep(third)?, to }
                }
                [Part::Leaf(first), second, third] => {
                    Operation::Join3 { first: *first, from: [self.keep(second)?, self.keep(third)?], to }
                }
                _ => {
                    let kept = items
                        .iter()
                        .map(|item| self.keep(item))
                        .collect::<Option<Vec<usize>>>()
                        .filter(|kept| kept.len() <= JOIN_LIMIT)?;
                    Operation::Join {
                        from: std::array::from_fn(|index| kept[index.min(kept.len() - 1)]),
                        length: kept.len() as u8,
                        to,
                    }
                }
            },
        };
        self.plan.effects.push(effect);
        Some(to)
    }

    /// Gives up a part.
    pub fn discard(&mut self, part: &Part) {
        match part {
            &Part::Held { register, owned: true } => self.plan.effects.push(Operation::Release(register)),
            Part::Built(items) => items.iter().for_each(|item| self.discard(item)),
            _ => {}
        }
    }

    /// Tests that a part equals what a slot holds, and gives it up.
    pub fn compare(&mut self, part: &Part, slot: usize) -> Option<()> {
        self.plan.live.insert(slot);
        self.plan.tests.push(match *part {
            Part::Held { register, .. } => Operation::Equal(register, slot),
            Part::Leaf(leaf) => Operation::Is(slot, leaf),
            Part::Built(_) => return None,
        });
        self.discard(part);
        Some(())
    }
}
