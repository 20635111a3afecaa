//! The induction hypothesis: a recursive call on smaller holes is taken to have an answer.
//!
//! Such a call is the search's own start, so whatever can go wrong in it is met on the way to a smaller input. A
//! structural recursion then takes one run for each rule, and not one for each input.

use rustc_hash::FxHashSet;

use super::holes::Holes;
use crate::alethe::isotypes::types::{Isotype, SetId};
use crate::alethe::program::pattern::compare;
use crate::alethe::program::{Pattern, Term, Value};
use crate::base::Direction;

pub struct Induction<'a> {
    pub isotype: &'a Isotype,
    pub direction: Direction,
    /// The input with nothing chosen.
    pub start: Term<'a>,
    /// The input of the present run.
    pub input: Term<'a>,
    pub holes: &'a mut Holes,
    pub has_answered: bool,
}

impl Induction<'_> {
    /// The end of a call that is the start with other holes. Nothing is known of its results but their types.
    pub fn answer(&mut self, call: Term) -> Option<Pattern> {
        if !self.is_smaller_start(call) {
            return None;
        }
        let [_, results @ .., _] = self.isotype.relation.end(self.direction) else { return None };
        self.has_answered = true;
        Some(Pattern::build(|heap| {
            let name = heap.import(call.item(self.direction.pick(0, call.items().len() - 1)));
            let mut items = vec![self.direction.pick(Value::UNIT, name)];
            items.extend(results.iter().map(|&set: &SetId| self.holes.fresh(set)));
            items.push(self.direction.pick(name, Value::UNIT));
            heap.composite(&items)
        }))
    }

    fn is_smaller_start(&self, call: Term) -> bool {
        let mut met = FxHashSet::default();
        let is_start = compare(self.start, call, &mut |ours, theirs| {
            let wanted = self.holes.type_of(ours.value)?;
            Some(self.holes.type_of(theirs.value) == Some(wanted) && met.insert(theirs.value))
        });
        let parts = |term: Term| term.parts().map(|part| part.value).collect::<FxHashSet<Value>>();
        // A hole that an earlier answer gave is not in the input, and may stand for a larger value.
        is_start && !met.is_subset(&parts(self.start)) && met.is_subset(&parts(self.input))
    }
}
