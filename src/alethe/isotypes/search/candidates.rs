//! The patterns that a stalled term may have been meant to match. Runs stall in few places, so these are kept.

use rustc_hash::FxHashMap;

use super::stall::Missed;
use crate::alethe::isotypes::constructor::Constructor;
use crate::alethe::isotypes::rules::Rules;
use crate::alethe::program::{Pattern, SideId, Term, Value};

/// Finds patterns by name, or by the side that comes before them.
pub struct Candidates<'a> {
    rules: &'a Rules<'a>,
    by_name: FxHashMap<Namesakes, Vec<Missed>>,
    by_side: FxHashMap<SideId, Vec<Missed>>,
}

/// Which of a program's patterns are meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Among {
    /// The sides of rules.
    Sides,
    /// The halting patterns.
    Halting,
}

/// The patterns of one name and length.
#[derive(PartialEq, Eq, Hash)]
struct Namesakes {
    among: Among,
    length: usize,
    first: Option<Constructor>,
    /// Only an infix relation has a name or `()` there.
    last: Option<Constructor>,
}

impl<'a> Candidates<'a> {
    /// One that has found nothing yet.
    pub fn new(rules: &'a Rules<'a>) -> Candidates<'a> {
        Candidates { rules, by_name: FxHashMap::default(), by_side: FxHashMap::default() }
    }

    /// The patterns with a whole term's name and length.
    pub fn namesakes(&mut self, term: Term, among: Among) -> &[Missed] {
        let name = |item: Term| Constructor::of(item).filter(|_| item.value.as_number().is_none());
        let last = term.items().next_back().filter(|_| term.is_infix_start() || term.is_infix_end());
        let first = term.items().next().and_then(name);
        let key = Namesakes { among, length: term.items().len(), first, last: last.and_then(name) };
        self.by_name.entry(key).or_insert_with_key(|key| overlapping(self.rules, key.pattern().term(), among))
    }

    /// The other sides, and the halting patterns, that overlap a side once it is built.
    pub fn after(&mut self, built: SideId) -> &[Missed] {
        let rules = self.rules;
        self.by_side.entry(built).or_insert_with(|| {
            let written = rules.settled(rules.side(built));
            let mut missed = overlapping(rules, written.term(), Among::Sides);
            missed.retain(|side| side.span != Some(rules.program.parties(built)[0].span));
            missed.extend(overlapping(rules, written.term(), Among::Halting));
            missed
        })
    }
}

impl Namesakes {
    fn pattern(&self) -> Pattern {
        Pattern::build(|heap| {
            let mut items = vec![Value::ANYTHING; self.length];
            let mut open = |end: Constructor| end.build(heap, &vec![Value::ANYTHING; end.arity()]);
            if let Some(first) = self.first {
                items[0] = open(first);
            }
            if let Some(last) = self.last {
                items[self.length - 1] = open(last);
            }
            heap.composite(&items)
        })
    }
}

fn overlapping(rules: &Rules, pattern: Term, among: Among) -> Vec<Missed> {
    let program = rules.program;
    let missed = |pattern: &Pattern, span| Missed { pattern: pattern.clone(), span: Some(span) };
    match among {
        Among::Sides => {
            let parties = rules.sides_overlapping(pattern).into_iter().map(|side| &program.parties(side)[0]);
            parties.map(|party| missed(&party.term, party.span)).collect()
        }
        Among::Halting => {
            let declared = rules.halting_overlapping(pattern).into_iter().map(|index| &program.halting[index]);
            declared.map(|halting| missed(&halting.pattern, halting.span)).collect()
        }
    }
}
