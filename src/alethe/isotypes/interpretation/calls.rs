//! What is known of a spawned term: the entry of the table that speaks for it.

use super::form::{Form, FreshVariables, Pair};
use super::unifier::Unifier;
use super::{AbstractInterpreter, Dependency};
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::constructor::Constructor;
use crate::alethe::program::Value;

/// A call is looked up by its term, cut below this many composites.
const KEY_DEPTH: usize = 3;

/// After this many keys for one name and length, a call is looked up as it is written.
const KEYS_PER_FAMILY: usize = 4;

/// The calls of one name and length.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Family {
    length: usize,
    ends: [Option<Constructor>; 2],
}

impl AbstractInterpreter<'_> {
    /// Pairs that cover the halting runs of a spawned term, which the clause has as `written`.
    pub(super) fn answers(
        &mut self,
        term: &Form,
        written: &Form,
        dependency: Option<Dependency>,
    ) -> Result<Vec<Pair>, Spent> {
        if let Some(answer) = dup_answer(term) {
            return Ok(vec![answer]);
        }
        let anything = || vec![Pair { start: Form::Variable(0), current: Form::Variable(1), variables: 2 }];
        if term.has_unknown_name() || self.rules.reach.may_be_dup(term.pattern().term()) {
            return Ok(anything());
        }
        let key = self.key(term, written);
        let entry = self.entry(key)?;
        let runs = &mut self.table[entry];
        if runs.is_unknown {
            return Ok(anything());
        }
        runs.dependents.extend(dependency);
        Ok(runs.answers.pairs().cloned().collect())
    }

    fn key(&mut self, term: &Form, written: &Form) -> Form {
        let key = cut(term);
        if self.table.contains_key(&key) {
            return key;
        }
        let items = key.items();
        let ends = [items.first(), items.last()].map(|end| end.and_then(Form::constructor));
        let count = self.families.entry(Family { length: items.len(), ends }).or_default();
        *count += 1;
        if *count <= KEYS_PER_FAMILY { key } else { as_written(written, &key) }
    }
}

/// What the built-in `Dup` does, if a term is sure to have one of its shapes.
pub fn dup_answer(term: &Form) -> Option<Pair> {
    let is_dup = |item: &Form| item.constructor() == Some(Constructor::DUP);
    let call = || Form::Composite([Form::Leaf(Value::DUP), Form::Variable(0)].into());
    let before = || Form::Composite([call(), Form::UNIT].into());
    let after = || Form::Composite([Form::UNIT, Form::Variable(0), call()].into());
    match term.items() {
        [name, Form::Leaf(Value::UNIT)] if is_dup(name) => {
            Some(Pair { start: before(), current: after(), variables: 1 })
        }
        [Form::Leaf(Value::UNIT), _, name] if is_dup(name) => {
            Some(Pair { start: after(), current: before(), variables: 1 })
        }
        _ => None,
    }
}

fn cut(term: &Form) -> Form {
    let mut unifier = Unifier::default();
    let bank = unifier.bank(term.variable_count());
    unifier.reader().read(bank.place(term), KEY_DEPTH)
}

/// A half as it is written, but for the name that a variable at one of its ends is known to stand for.
fn as_written(written: &Form, key: &Form) -> Form {
    let length = written.items().len();
    let item = |(index, (ours, known)): (usize, (&Form, &Form))| match (ours, known) {
        (Form::Variable(_), Form::Composite(items)) if index == 0 || index + 1 == length => {
            let head = items.first().and_then(Form::leaf).map_or(Form::Variable(0), Form::Leaf);
            Form::Composite([head].into_iter().chain(vec![Form::Variable(0); items.len() - 1]).collect())
        }
        (Form::Variable(_), _) if index == 0 || index + 1 == length => known.clone(),
        _ => ours.clone(),
    };
    let named = Form::Composite(written.items().iter().zip(key.items()).enumerate().map(item).collect());
    Form::linear(named.pattern().term(), KEY_DEPTH, &mut FreshVariables::default())
}
