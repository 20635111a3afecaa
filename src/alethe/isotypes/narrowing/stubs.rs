//! What takes the place of a condition's relation, while a declaration is tested.

use super::holes::Holes;
use crate::alethe::isotypes::types::{Fit, Isotype, Membership, SetId, Signature, Smallest};
use crate::alethe::program::{Pattern, Term, Value, name_of};
use crate::base::Direction;

/// Answers the calls of an isotype's conditions.
pub struct Stubs<'a> {
    pub isotype: &'a Isotype,
    /// The smallest values of its types.
    pub smallest: &'a Smallest<'a>,
    /// The holes of the search.
    pub holes: &'a mut Holes,
    /// Whether one has answered a call.
    pub has_answered: bool,
}

/// What a stub makes of a call.
pub enum Reply {
    /// The term that it ends as.
    Answer(Pattern),
    /// No condition allows the call.
    Refusal,
    /// The declaration does not say.
    Unknown,
}

impl Stubs<'_> {
    /// Checks the arguments of a term whose name is a hole, and gives the smallest values of the other side.
    pub fn reply(&mut self, call: Term) -> Reply {
        let grammar = &self.isotype.grammar;
        let relation = name_of(call).and_then(|name| self.holes.type_of(name));
        let Some(relation) = relation.filter(|&relation| grammar[relation].variable_name.is_some()) else {
            return Reply::Unknown;
        };
        let direction = if call.is_infix_end() { Direction::Backward } else { Direction::Forward };
        let allows_call = |condition: &&Signature| {
            let fit = Membership::with_holes(grammar, self.holes.types()).whole(call, condition.start(direction));
            condition.sides[0].first().is_some_and(|&name| grammar.relation_in(name) == relation)
                && matches!(fit, Some(Fit::Yes | Fit::Depends(_)))
        };
        match self.isotype.conditions.iter().find(allows_call) {
            Some(condition) => {
                self.answer(call, condition.end(direction), direction).map_or(Reply::Unknown, Reply::Answer)
            }
            None => Reply::Refusal,
        }
    }

    fn answer(&mut self, call: Term, sets: &[SetId], direction: Direction) -> Option<Pattern> {
        self.has_answered = true;
        let between_ends = sets.get(1..sets.len().checked_sub(1)?)?;
        between_ends.iter().try_for_each(|&set| self.smallest.size(set).map(drop))?;
        Some(Pattern::build(|heap| {
            let name = heap.import(call.item(direction.pick(0, call.items().len() - 1)));
            let mut items = vec![direction.pick(Value::UNIT, name)];
            let value = |&set: &SetId| self.smallest.build(heap, set, &mut |open| self.holes.fresh(open));
            items.extend(between_ends.iter().filter_map(value));
            items.push(direction.pick(name, Value::UNIT));
            heap.composite(&items)
        }))
    }
}
