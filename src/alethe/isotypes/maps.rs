//! The rules that lead from one end of a loop to the others, as a graph to draw.

use super::budget::Spent;
use super::interpretation::AbstractInterpreter;
use super::rules::Rules;
use super::{OrderedMap, OrderedSet};
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Pattern, SideId, Term};
use crate::base::Span;

/// The most rules in one map.
const RULE_LIMIT: usize = 120;

/// Where the runs from one halting pattern may go.
#[derive(Clone, Debug, PartialEq)]
pub struct LoopMap {
    /// The start, then the rules, then the ends.
    pub stops: Vec<MapStop>,
    /// How many more rules there are.
    pub left_out: usize,
}

/// A place that a run may get to.
#[derive(Clone, Debug, PartialEq)]
pub struct MapStop {
    pub kind: StopKind,
    /// The pattern; or for a rule, the side that it matches and the side that it builds.
    pub text: String,
    /// Where it is written.
    pub span: Span,
    /// The places among the stops of those that may come next.
    pub next: Vec<usize>,
}

/// The kinds of [`MapStop`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StopKind {
    /// The pattern that the runs start from.
    Start,
    /// A rule from which they may go on to halt.
    Rule,
    /// A rule from which they cannot.
    DeadEnd,
    /// A pattern at which they may halt.
    End,
}

impl LoopMap {
    /// The map of the runs from a pattern that is written at `span`.
    pub fn of(
        rules: &Rules,
        interpreter: &mut AbstractInterpreter,
        start: &Pattern,
        span: Span,
    ) -> Result<LoopMap, Spent> {
        let sources = &rules.program.sources;
        let runs = interpreter.runs(start.term())?;
        let mut following = OrderedMap::<Option<SideId>, Vec<SideId>>::default();
        for step in &runs.steps {
            following.entry(step.after).or_default().push(step.side);
        }
        following.values_mut().for_each(|sides| sides.sort_unstable());
        let mut sides: OrderedSet<SideId> = runs.steps.iter().map(|step| step.side).collect();
        let left_out = sides.len().saturating_sub(RULE_LIMIT);
        sides.truncate(RULE_LIMIT);

        let mut ends = OrderedMap::<String, Span>::default();
        let mut next = |after: Option<SideId>, halts_as: Option<Term>| {
            let rules_next = following.get(&after).into_iter().flatten().filter_map(|side| sides.get_index_of(side));
            let mut next: OrderedSet<usize> = rules_next.map(|index| 1 + index).collect();
            let halting = halts_as.into_iter().flat_map(|term| rules.reach.halting_overlapping(term)).take(RULE_LIMIT);
            for end in halting.map(|index| &rules.program.halting[index]) {
                if after.is_some() || (end.span != span && stays(rules, start.term(), end.pattern.term())) {
                    let entry = ends.entry(sources.one_line(end.span));
                    next.insert(1 + sides.len() + entry.index());
                    entry.or_insert(end.span);
                }
            }
            next.into_iter().collect()
        };
        let first = next(None, Some(start.term()));
        let mut stops = vec![MapStop { kind: StopKind::Start, text: sources.one_line(span), span, next: first }];
        let may_halt = runs.sides_that_may_halt();
        for &side in &sides {
            let built = rules.reach.settled(rules.side(side.other()));
            let [from, to] = [side, side.other()].map(|side| sources.one_line(rules.program.parties(side)[0].span));
            stops.push(MapStop {
                kind: if may_halt.contains(&side) { StopKind::Rule } else { StopKind::DeadEnd },
                text: format!("{from} → {to}"),
                span: rules.program.rule(side.rule()).span,
                next: next(Some(side), runs.last_sides.contains(&side).then(|| built.term())),
            });
        }
        stops.extend(ends.into_iter().map(|(text, span)| MapStop {
            kind: StopKind::End,
            text,
            span,
            next: Vec::new(),
        }));
        Ok(LoopMap { stops, left_out })
    }
}

/// Whether some start is at an end already, and takes no turn.
fn stays(rules: &Rules, start: Term, end: Term) -> bool {
    overlaps(start, end) && !rules.always_matches_side(Pattern::unify(start, end).term())
}
