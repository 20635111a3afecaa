//! Questions about a whole run. Each is told the step reached every so often, and gives up if the answer is no.

use std::cmp::Reverse;

use super::AnyMachine;
use crate::alethe::inspect::departure::{self, Comparison};
use crate::alethe::inspect::outcome::Reach;
use crate::alethe::inspect::survey::{self, Profile};
use crate::alethe::program::{PRELUDE, RuleId};
use crate::base::Span;
use crate::sigma::inspect::{self, Departure};

/// What is told the step that a search has reached, and says whether it should go on.
pub type Progress<'a> = &'a mut dyn FnMut(u64) -> bool;

/// How often a rule or a permutation is applied in a run.
#[derive(Clone, Debug)]
pub struct RuleCount {
    /// Where it is written, unless that is in a typed query.
    pub span: Option<Span>,
    /// How it starts.
    pub head: String,
    /// Its rewrites, in both directions.
    pub rewrites: u64,
    /// Those of each direction, with its arrow.
    pub by_direction: String,
}

/// A rule, or the definitions on a line, whose uses are sought.
pub enum Sought {
    /// One of Alethe's.
    Rule(RuleId),
    /// Some of Σ's.
    Definitions(inspect::Uses),
}

/// One time that it is used.
pub struct Use {
    /// The step.
    pub step: u64,
    /// The way it ran, and what it bound.
    pub details: String,
}

impl AnyMachine {
    /// Counts the rewrites of a run until step `last`. The most used come first.
    pub fn profile(&mut self, last: u64, go_on: Progress) -> Option<Vec<RuleCount>> {
        match self {
            AnyMachine::Alethe(machine) => {
                let profile = Profile::of(machine, Reach::to_step(last), |machine| go_on(machine.steps()))?;
                let program = &machine.code().program;
                let count = |(rule, [forward, backward]): (RuleId, [u64; 2])| {
                    let span = program.rule(rule).span;
                    let head = if span.file == PRELUDE { "Dup".into() } else { program.sources.one_line(span) };
                    RuleCount {
                        span: Some(span),
                        head,
                        rewrites: forward + backward,
                        by_direction: format!("{forward}→ {backward}←"),
                    }
                };
                Some(profile.ranked().into_iter().map(count).collect())
            }
            AnyMachine::Sigma(machine) => {
                let mut tallies = inspect::survey::profile(machine, last, go_on)?;
                tallies.sort_by_key(|tally| (Reverse(tally.down + tally.up), tally.span));
                let count = |inspect::survey::Tally { span, left_side, down, up }| RuleCount {
                    span: machine.in_program(span),
                    head: machine.query().sources.one_line(left_side),
                    rewrites: down + up,
                    by_direction: format!("{down}↓ {up}↑"),
                };
                Some(tallies.into_iter().map(count).collect())
            }
        }
    }

    /// The first `most` uses of something before step `last`.
    pub fn uses(&mut self, sought: &Sought, most: usize, last: u64, go_on: Progress) -> Option<Vec<Use>> {
        match (self, sought) {
            (AnyMachine::Alethe(machine), Sought::Rule(rule)) => {
                let uses = survey::uses(machine, *rule, most, Reach::to_step(last), |machine| go_on(machine.steps()))?;
                let shown = |used: survey::Use| Use {
                    step: used.step,
                    details: format!("{} {}", used.direction.pick('→', '←'), used.bindings),
                };
                Some(uses.into_iter().map(shown).collect())
            }
            (AnyMachine::Sigma(machine), Sought::Definitions(definitions)) => {
                let uses = inspect::survey::uses(machine, definitions, most, last, go_on)?;
                let shown = |used: inspect::survey::Use| {
                    let details = used
                        .direction
                        .map_or("unfolded".into(), |direction| format!("{} {}", direction.arrow(), used.bindings));
                    Use { step: used.step, details }
                };
                Some(uses.into_iter().map(shown).collect())
            }
            _ => Some(Vec::new()),
        }
    }

    /// Steps side by side with the same query in an older program, until step `last`.
    pub fn compare(&mut self, old: &mut AnyMachine, last: u64, go_on: Progress) -> Option<Comparison> {
        match (old, self) {
            (AnyMachine::Alethe(old), AnyMachine::Alethe(new)) => {
                departure::compare(old, new, last, |machine| go_on(machine.steps()))
            }
            (AnyMachine::Sigma(old), AnyMachine::Sigma(new)) => match inspect::departure(old, new, last, &mut *go_on) {
                Some(Departure { step, old_term }) => {
                    Some(Comparison::Departs(step, old_term.map_or("ended".into(), |term| format!("had {term}"))))
                }
                None => go_on(new.steps()).then(|| Comparison::Agrees(new.steps())),
            },
            _ => None,
        }
    }
}
