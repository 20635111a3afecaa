//! All the patterns that a stalled term could have matched, had its run been given other values.

use super::{StallCause, StallReport};
use crate::alethe::analysis::reach::Reach;
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Heap, Pattern, SideId, Term, Value, name_of};
use crate::base::Span;

/// A term whose name is not known has missed everything of its length, and this many say as much as all.
const NAMELESS_LIMIT: usize = 64;

/// A pattern that a term does not match.
#[derive(Clone, Debug)]
pub struct Missed {
    pub pattern: Pattern,
    /// The other value of an equality is written nowhere.
    pub span: Option<Span>,
}

/// Which of a program's patterns are meant.
#[derive(Clone, Copy)]
pub enum Among {
    Sides,
    Halting,
}

impl StallReport {
    pub fn missed(&self, reach: Reach) -> Vec<Missed> {
        let written = self.written.as_ref().map_or(Term::leaf(Value::ANYTHING), Pattern::term);
        let mut missed = match (self.cause, self.built_as) {
            (StallCause::Start | StallCause::Composite, _) => {
                namesakes(reach, self.term.term(), written, Among::Halting)
            }
            (StallCause::Unmoved, _) => namesakes(reach, self.term.term(), written, Among::Sides),
            (StallCause::Stuck, Some(side)) => after(reach, side),
            _ => Vec::new(),
        };
        missed.extend(self.wanted.iter().map(|wanted| Missed { pattern: wanted.term.clone(), span: wanted.span }));
        missed
    }
}

/// The patterns with a term's name and length that overlap the pattern which built it.
///
/// They are not narrowed by the term's own arguments, or a forgotten case would have no siblings.
pub fn namesakes(reach: Reach, term: Term, written: Term, among: Among) -> Vec<Missed> {
    let outline = outline(term);
    if overlaps(outline.term(), written) {
        return overlapping(reach, Pattern::unify(outline.term(), written).term(), among);
    }
    // A composite in its name has run.
    let mut missed = overlapping(reach, outline.term(), among);
    missed.retain(|missed| overlaps(missed.pattern.term(), written));
    missed
}

/// A whole term with variables for all but the top of its first item, and of its last if it has an infix.
fn outline(term: Term) -> Pattern {
    let is_name = |value: Value| value.as_atom().is_some() && value.as_hole().is_none();
    let top = |heap: &mut Heap, item: Term| match item.row() {
        Some(items) => {
            let mut blanks = vec![Value::ANYTHING; items.len()];
            if is_name(items[0]) {
                blanks[0] = items[0];
            }
            heap.composite(&blanks)
        }
        None if is_name(item.value) || item.value == Value::UNIT => item.value,
        None => Value::ANYTHING,
    };
    Pattern::build(|heap| {
        let length = term.items().len();
        let is_kept = |place: usize| place == 0 || (place + 1 == length && term.infix_place().is_some());
        let item = |(place, item)| if is_kept(place) { top(heap, item) } else { Value::ANYTHING };
        let items: Vec<Value> = term.items().enumerate().map(item).collect();
        heap.composite(&items)
    })
}

/// The other sides, and the halting patterns, that overlap a side once it is built.
fn after(reach: Reach, built: SideId) -> Vec<Missed> {
    let party = &reach.program.parties(built)[0];
    let written = reach.settled(&party.term);
    let mut missed = overlapping(reach, written.term(), Among::Sides);
    missed.retain(|side| side.span != Some(party.span));
    missed.extend(overlapping(reach, written.term(), Among::Halting));
    missed
}

fn overlapping(reach: Reach, pattern: Term, among: Among) -> Vec<Missed> {
    let program = reach.program;
    let missed = |pattern: &Pattern, span| Missed { pattern: pattern.clone(), span: Some(span) };
    let most = if name_of(pattern).is_some() { usize::MAX } else { NAMELESS_LIMIT };
    match among {
        Among::Sides => {
            let whites = reach.overlaps.sides.overlap_list(pattern, most).into_iter().filter(|white| !white.concurrent);
            whites.map(|white| &program.parties(white.side)[0]).map(|party| missed(&party.term, party.span)).collect()
        }
        Among::Halting => {
            let places = reach.overlaps.halting.overlap_list(pattern, most).into_iter();
            let declared = places.map(|place| &program.halting[place as usize]);
            declared.map(|halting| missed(&halting.pattern, halting.span)).collect()
        }
    }
}
