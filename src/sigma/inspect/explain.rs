//! Why a run stalled, or is a mismatch.

use crate::base::Span;
use crate::base::printed::Marked;
use crate::base::wording::{backticked, counted};
use crate::sigma::Machine;
use crate::sigma::machine::{Stall, StallCause};
use crate::sigma::program::code::print::{self, Options};
use crate::sigma::program::code::{
    CompiledSide, Likeness, Pattern, PatternPlace, Permutation, RewriteDirection, Term, likeness,
};

/// The most characters of a term that is quoted in a sentence.
const QUOTED: usize = 40;

/// What was wanted, what was found, and how they differ.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The cause, as a sentence without its stop.
    pub reason: String,
    /// The term.
    pub found: Marked,
    /// The side, or the term that the query expects.
    pub wanted: Marked,
    /// What that is, such as `left side`.
    pub role: &'static str,
    /// The text of the pattern that does not fit, if it is in a permutation.
    pub span: Option<Span>,
    /// What may be behind it.
    pub hint: Option<String>,
}

fn quoted(term: Term) -> String {
    format!("`{}`", print::fitted(term, Options::ITEM, QUOTED).text)
}

/// A stall, with all that its explanation is made from.
struct Misfit<'a> {
    machine: &'a Machine,
    permutation: &'a Permutation,
    direction: RewriteDirection,
    stall: Stall,
}

/// Explains the stall that a machine is in, with terms folded to fit `room`.
pub fn explain_stall(machine: &Machine, stall: Stall, room: usize) -> Option<Explanation> {
    let top = machine.top();
    let misfit = Misfit { machine, permutation: top.permutation()?, direction: top.direction(), stall };
    // A variable that is unbound is on the side that would be built.
    let (shown, place) = match stall.cause {
        StallCause::Unbound(slot) => (misfit.direction.reversed(), misfit.other_side().first_places[slot as usize]?),
        _ => (misfit.direction, misfit.side().written_around(stall.place)),
    };
    let side = misfit.permutation.matched(shown);
    let path = side.path(place);
    let mut found = Marked::along(print::fitted(top.term(), Options::ITEM, room), &path);
    if shown != misfit.direction {
        found.mark = 0..0;
    }
    let whole_side = print::SidePart { permutation: misfit.permutation, direction: shown, path: &[] };
    Some(Explanation {
        reason: misfit.reason()?,
        found,
        wanted: Marked::along(print::pattern(machine.code(), whole_side, Options::ITEM, room), &path),
        role: shown.pick("left side", "right side"),
        span: Some(side.span(place)),
        hint: misfit.hint(),
    })
}

impl<'a> Misfit<'a> {
    fn side(&self) -> &'a CompiledSide {
        self.permutation.matched(self.direction)
    }

    fn other_side(&self) -> &'a CompiledSide {
        self.permutation.built(self.direction)
    }

    fn item_at(&self, place: PatternPlace) -> Option<Term<'a>> {
        self.machine.top().term().at(&self.side().path(place))
    }

    fn value_of(&self, slot: u32) -> Option<Term<'a>> {
        self.item_at(self.side().first_places[slot as usize]?)
    }

    /// A pattern as it is written, in backticks; but a lone reference is only its name, as a term that is found would be.
    fn written(&self, place: PatternPlace) -> String {
        let line = self.machine.query().sources.one_line(self.side().span(place));
        let text = line.strip_prefix('`').unwrap_or(&line);
        let shown: String = text.chars().take(QUOTED).collect();
        let cut = if shown.len() < text.len() { "…" } else { "" };
        backticked(&format!("{shown}{cut}"))
    }

    fn reason(&self) -> Option<String> {
        let place = self.side().written_around(self.stall.place);
        let item = self.item_at(place)?;
        let found = quoted(item);
        let pattern = self.written(place);
        Some(match self.stall.cause {
            StallCause::Unbound(slot) => format!(
                "`{}` has no value, as it is on the {} side only",
                self.permutation.variables[slot as usize],
                self.direction.pick("right", "left")
            ),
            StallCause::Repeat(slot) => format!(
                "`{}` is {} the first time, but {found} the next",
                self.permutation.variables[slot as usize],
                quoted(self.value_of(slot)?)
            ),
            StallCause::Pattern => format!("the pattern {pattern} never matches, as neither of its ends is a sequence"),
            // The misfit is in what sugar hides, such as the tag of a numeral.
            _ if place != self.stall.place => format!("{found} does not fit the pattern {pattern}"),
            StallCause::Shape => format!("the pattern {pattern} needs a sequence, but {found} is a permutation"),
            StallCause::Constant => format!("the pattern needs {pattern} or something equivalent, but found {found}"),
            StallCause::Length => self.lengths(item),
        })
    }

    fn lengths(&self, item: Term) -> String {
        let place = self.stall.place;
        let wanted = self.side().patterns().find_map(|pattern| match pattern {
            Pattern::Sequence(inner) if inner.place == place => Some(inner.items.len()),
            _ => None,
        });
        let wanted = wanted.unwrap_or(if place == PatternPlace::WHOLE { self.side().items.len() } else { 0 });
        let found = item.items().len();
        let has_sugar =
            item.as_data().is_some() || !self.machine.query().sources.text(self.side().span(place)).starts_with('(');
        if place == PatternPlace::WHOLE {
            format!(
                "the term has {}, but the {} side has {wanted}",
                counted(found, "item"),
                self.direction.pick("left", "right")
            )
        } else if has_sugar {
            let comparison = if found < wanted { "fewer" } else { "more" };
            format!("{} has {comparison} items than the pattern {}", quoted(item), self.written(place))
        } else {
            format!(
                "{} has {}, but the pattern {} has {wanted}",
                quoted(item),
                counted(found, "item"),
                self.written(place)
            )
        }
    }

    fn hint(&self) -> Option<String> {
        let is_live = |term: Term| term.heap.is_live(term.code.unfolded(term.value));
        let around = self.item_at(self.side().written_around(self.stall.place))?;
        match self.stall.cause {
            StallCause::Unbound(slot) => {
                let name = &self.permutation.variables[slot as usize];
                let modules = &self.machine.program().modules;
                let span = self.permutation.span;
                let context = modules.context_at(span.file, span.start);
                let found = modules
                    .find(context, name)
                    .filter(|found| modules.definition(found.definition).literal().is_some());
                found.map(|_| {
                    format!("a bare name is a variable; for the permutation, put a backtick before it: `{name}")
                })
            }
            StallCause::Repeat(slot) if is_live(around) || self.value_of(slot).is_some_and(is_live) => {
                Some("comparing runs nothing, so a sequence differs from its own result".into())
            }
            StallCause::Pattern => Some("`{a b}` matches data, `(f x #)` a call, and `(# y g)` a result".into()),
            _ => self.sugar_hint(around),
        }
    }

    /// Numbers and lists are easily taken for each other, and for permutations.
    fn sugar_hint(&self, item: Term) -> Option<String> {
        if item.predecessor().is_some() || item.is_zero() {
            Some("a number is `{zero #}` or `{succ n}`".into())
        } else if item.as_cell().is_some() || item.is_nil() {
            Some("a list is `{nil # #}` or `{cons first rest}`".into())
        } else {
            None
        }
    }
}

/// Explains how the whole term differs from what the query expects, if it does.
pub fn explain_mismatch(machine: &mut Machine, room: usize) -> Option<Explanation> {
    let expected = machine.query().expected?;
    machine.with_whole(|whole| {
        let wanted = whole.with(expected);
        let path = first_difference(wanted, whole)?;
        Some(Explanation {
            reason: format!(
                "the result has {} where the query expects {}",
                quoted(whole.at(&path)?),
                quoted(wanted.at(&path)?)
            ),
            found: Marked::along(print::fitted(whole, Options::ITEM, room), &path),
            wanted: Marked::along(print::fitted(wanted, Options::ITEM, room), &path),
            role: "expected",
            span: None,
            hint: None,
        })
    })
}

/// The path to the first part, of those that print as parts, in which two terms differ.
fn first_difference(mut wanted: Term, mut found: Term) -> Option<Vec<usize>> {
    /// Each level compares all that is below it, so the search does not go on for ever.
    const EFFORT_LIMIT: u64 = 1 << 22;
    let mut effort = 0;
    if likeness(wanted, found, &mut effort) != Likeness::Different {
        return None;
    }
    let mut path = Vec::new();
    while effort < EFFORT_LIMIT && are_shaped_alike(wanted, found) {
        let mut pairs = wanted.items().iter().zip(found.items());
        let differs =
            |(&one, &other)| likeness(wanted.with(one), found.with(other), &mut effort) == Likeness::Different;
        let Some(index) = pairs.position(differs) else { break };
        path.push(index);
        wanted = wanted.with(wanted.items()[index]);
        found = found.with(found.items()[index]);
    }
    Some(path)
}

fn are_shaped_alike(one: Term, other: Term) -> bool {
    let is_atomic = |term: Term| term.predecessor().is_some() || term.is_zero() || term.is_nil();
    one.items().len() == other.items().len()
        && !is_atomic(one)
        && !is_atomic(other)
        && one.as_data().is_some() == other.as_data().is_some()
        && one.as_cell().is_some() == other.as_cell().is_some()
}
