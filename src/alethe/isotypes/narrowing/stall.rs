//! A stall that a search has met, with all that it missed and the places that were waiting for it.

use super::Runner;
use super::runner::is_small;
use crate::alethe::analysis::stall::{Missed, StallCause, StallReport};
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::machine::view::FrameView;
use crate::alethe::machine::{self, Machine};
use crate::alethe::program::pattern::{compare, matches};
use crate::alethe::program::{RuleId, Term, Value};
use crate::base::Span;

/// A term that could not go on.
#[derive(Clone, Debug)]
pub struct FoundStall {
    pub report: StallReport,
    /// What it would have had to match.
    pub missed: Vec<Missed>,
    /// The places that were waiting for it, outermost first. With none, it is the start and no rule takes it.
    pub sites: Vec<Site>,
}

/// A sub-rule that is running, or a rule that is building its other side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    pub rule: RuleId,
    /// The sub-rule, or the rule's head.
    pub span: Span,
}

impl FoundStall {
    /// The innermost site.
    pub fn place(&self) -> Option<Span> {
        self.sites.last().map(|site| site.span)
    }

    /// The first hole that keeps the term from a pattern which nothing else rules out.
    pub fn blocking_hole(&self) -> Option<Value> {
        self.missed.iter().find_map(|missed| blocking_hole(missed.pattern.term(), self.report.term.term()))
    }

    /// A pattern that the term would match, if there were a constructor in a hole.
    pub fn pattern_that_needs(&self, hole: Value) -> Option<&Missed> {
        self.missed.iter().find(|missed| blocking_hole(missed.pattern.term(), self.report.term.term()) == Some(hole))
    }
}

/// The first hole at which a term differs from a pattern or another value, if it differs only at holes.
pub fn blocking_hole(pattern: Term, term: Term) -> Option<Value> {
    let mut first = None;
    let agrees = compare(pattern, term, &mut |ours, theirs| {
        let hole = [theirs.value, ours.value].into_iter().find(|value| value.as_hole().is_some());
        if ours.value.is_variable() || (hole.is_some() && ours.value == theirs.value) {
            return Some(true);
        }
        first = first.or(hole);
        hole.map(|_| true)
    });
    first.filter(|_| agrees)
}

/// The places at which a machine's frames are waiting. The built-in `Dup` is no place.
pub fn sites(machine: &Machine) -> Vec<Site> {
    let site = |frame: FrameView| {
        let id = frame.side()?.rule();
        let rule = frame.rule().filter(|_| id != RuleId::DUP)?;
        let span = frame.next().half.map_or(rule.span, |half| rule.sub_rules[rule.halves[half].sub_rule].span);
        Some(Site { rule: id, span })
    };
    (0..).map_while(|depth| machine.frame(depth)).filter_map(site).collect()
}

impl Runner<'_> {
    /// The stall of a machine. `None` if several rules could go on, which no input is to blame for, or if it is huge.
    pub(super) fn stall(&mut self, machine: &Machine, stall: machine::Stall) -> Result<Option<FoundStall>, Spent> {
        let Some(mut report) = machine.stall_report(stall) else { return Ok(None) };
        if stall == machine::Stall::Collect {
            report = machine.innermost().and_then(|frame| unequal_copy(frame, &report)).unwrap_or(report);
        }
        let mut sites = sites(machine);
        match (report.cause, report.built_as) {
            (StallCause::Stuck, Some(side)) => {
                sites.push(Site { rule: side.rule(), span: self.rules.program.rule(side.rule()).span });
            }
            (StallCause::Stuck | StallCause::SeveralRules, _) => return Ok(None),
            _ => {}
        }
        is_small(report.term).then(|| self.with_missed(&report, sites)).transpose()
    }

    /// The stall of a start that halts without a step, and so has missed the sides of its name.
    pub(super) fn unmoved(&mut self, start: Term) -> Result<FoundStall, Spent> {
        self.with_missed(&StallReport::new(StallCause::Unmoved, start), Vec::new())
    }

    pub(super) fn with_missed(&mut self, report: &StallReport<Term>, sites: Vec<Site>) -> Result<FoundStall, Spent> {
        let report = report.to_owned();
        let missed = report.missed(self.rules.reach);
        self.budget.spend(missed.len())?;
        Ok(FoundStall { report, missed, sites })
    }
}

/// The stall of a term that fits its half, but for a value that the rule knows already.
fn unequal_copy<'a>(frame: FrameView<'a>, uncollected: &StallReport<Term<'a>>) -> Option<StallReport<Term<'a>>> {
    let half = uncollected.wanted.as_ref()?.term;
    if !matches(half, uncollected.term) {
        return None;
    }
    let mut report = None;
    compare(half, uncollected.term, &mut |ours, found| {
        let variable = ours.value.as_variable()?;
        if variable.copied && !found.equals(frame.value(variable.slot)) {
            report = Some(StallReport::unequal(found, frame.value(variable.slot)));
        }
        Some(report.is_none())
    });
    report
}
