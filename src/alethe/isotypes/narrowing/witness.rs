//! Inputs with their holes filled, run again and written as queries.

use super::{Ending, FoundStall, InputOutcome, InputVerdict, Narrowing, Oracle, Runner};
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::constructor::{Constructor, is_local};
use crate::alethe::isotypes::notation;
use crate::alethe::isotypes::types::{Fit, Membership, Misfit, SetId};
use crate::alethe::program::{Heap, Pattern, Term, Value};
use crate::base::Direction;

/// An input that has been seen to go wrong.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The whole term.
    pub start: Pattern,
    /// The query that runs it.
    pub query: String,
    /// Whether that query can be typed. It cannot if it has a local atom.
    pub can_be_run: bool,
    /// How its run ends.
    pub ending: Ending,
}

impl Witness {
    /// Its stall, if it has one.
    pub fn stall(&self) -> Option<&FoundStall> {
        match &self.ending {
            Ending::Stalled(stall) => Some(stall),
            _ => None,
        }
    }
}

impl Narrowing<'_> {
    /// An outcome's input with the smallest value in each hole, if that can be built and really goes the same way.
    pub fn witness(&self, outcome: &InputOutcome, runner: &mut Runner) -> Result<Option<Witness>, Spent> {
        let start = self.with_smallest_values(outcome);
        let mut ending = runner.run(start.term(), &mut self.source.spare_rewrites(), Oracle::None)?;
        if let Ending::Unmoved = ending {
            ending = Ending::Stalled(runner.unmoved(start.term())?);
        }
        let is_same = match (&outcome.verdict, &ending) {
            (InputVerdict::Stalls(expected) | InputVerdict::LooksInside(expected, _), Ending::Stalled(stall)) => {
                stall.place() == expected.place()
            }
            (InputVerdict::Strays(misfit), Ending::Halted(end)) => self.still_strays(misfit.as_ref(), end.term()),
            _ => false,
        };
        let fails_at_once = matches!(&ending, Ending::Stalled(stall) if stall.sites.is_empty());
        if !is_same || !self.can_be_built(start.term(), fails_at_once, runner) {
            return Ok(None);
        }
        let can_be_run = !start.term().parts().any(|part| is_local(part.value));
        Ok(Some(Witness { query: self.query(start.term()), can_be_run, start, ending }))
    }

    /// Holes of a type variable get 0, 1, 2 and so on, or `()` where a rule looked inside.
    fn with_smallest_values(&self, outcome: &InputOutcome) -> Pattern {
        let looked_into = if let InputVerdict::LooksInside(_, hole) = outcome.verdict { Some(hole) } else { None };
        let mut numbers = (0..).map(Value::number);
        let fill = |heap: &mut Heap, part: Value| {
            let filling = match self.holes.type_of(part) {
                None => None,
                Some(_) if Some(part) == looked_into => Some(Value::UNIT),
                Some(set) if self.isotype.grammar[set].variable_name.is_some() => numbers.next(),
                Some(set) => self.smallest.build(heap, set, &mut |_| Value::ZERO),
            };
            filling.unwrap_or(part)
        };
        Pattern::build(|heap| heap.import_with(outcome.input.term.term(), fill))
    }

    /// A whole value cannot show that two type variables were confused. Any other misfit must be there still.
    fn still_strays(&self, misfit: Option<&Misfit>, end: Term) -> bool {
        let grammar = &self.isotype.grammar;
        let concerns_variable = |misfit: &Misfit| {
            misfit.found.term().value.as_hole().is_some() || !grammar[misfit.wanted].variables.is_empty()
        };
        let fit = Membership::without_holes(grammar).whole(end, self.isotype.relation.end(self.direction));
        misfit.is_some_and(concerns_variable) || !matches!(fit, Some(Fit::Yes))
    }

    /// Whether building a start leaves it as it is. A name that nothing declares only brings a sure stall forward.
    fn can_be_built(&self, start: Term, fails_at_once: bool, runner: &Runner) -> bool {
        let code = runner.rules.code;
        let name = self.is_infix(start).then(|| start.item(self.direction.pick(0, start.items().len() - 1)).value);
        let is_excused = |part: Term| fails_at_once && Some(part.value) == name && !code.is_halting(part);
        let stays = |part: Term| match part.value.as_number() {
            Some(_) => !runner.rules.reach.may_run(part),
            None => part.length().is_none() || code.is_plain(part) || is_excused(part),
        };
        start.items().flat_map(Term::parts).all(stays)
    }

    fn is_infix(&self, start: Term) -> bool {
        let other = self.isotype.relation.end(self.direction);
        let unit = self.direction.pick(other.first(), other.last()).and_then(|&unit| self.only_constructor(unit));
        self.direction.pick(start.is_infix_start(), start.is_infix_end())
            && other.len() > 1
            && unit == Some(Constructor::UNIT)
    }

    fn only_constructor(&self, set: SetId) -> Option<Constructor> {
        self.isotype.grammar[set].only_alternative().map(|only| only.constructor)
    }

    /// A start as a query, with a variable for each argument of the other side.
    fn query(&self, start: Term) -> String {
        let other = self.isotype.relation.end(self.direction);
        let (known, middle, unknown) = if self.is_infix(start) {
            let call = notation::WrittenCall::of(start, self.direction);
            (call.arguments, call.name, with_variables(vec![None; other.len() - 2]))
        } else {
            let fixed = |&set: &SetId| match self.only_constructor(set) {
                Some(atom @ Constructor::Atom(value)) if !is_local(value) => Some(atom.spelling()),
                _ => None,
            };
            (
                start.items().map(notation::in_full).collect(),
                "=".into(),
                with_variables(other.iter().map(fixed).collect()),
            )
        };
        let words = match self.direction {
            Direction::Forward => [vec![">".into()], known, vec![middle], unknown],
            Direction::Backward => [vec!["<".into()], unknown, vec![middle], known],
        };
        words.concat().join(" ")
    }
}

/// Some words, with `x`, or `x1`, `x2` and so on, for those that are missing.
fn with_variables(words: Vec<Option<String>>) -> Vec<String> {
    let missing = words.iter().filter(|word| word.is_none()).count();
    let mut variables = (1..).map(|number| if missing == 1 { "x".into() } else { format!("x{number}") });
    words.into_iter().filter_map(|word| word.or_else(|| variables.next())).collect()
}
