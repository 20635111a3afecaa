//! What a whole run looks like, gathered in bounded memory.

use rustc_hash::FxHashMap;

use super::outcome::Ending;
use super::reversible::Reversible;
use crate::machine::{Machine, Trap};
use crate::program::{Direction, RuleId};

/// The most stretches that a timeline keeps. When they fill, pairs of them are merged.
const STRETCHES: usize = 2048;

/// The most steps taken between two chances to give up.
const STRIDE: u64 = 1 << 16;

/// The depth of the stack over a run.
#[derive(Clone, Debug)]
pub struct Timeline {
    /// What happens in each stretch of steps, from step 1.
    stretches: Vec<Stretch>,
    /// The steps in a stretch.
    stretch: u64,
    /// The steps covered.
    pub steps: u64,
}

/// What happens in some steps.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    deepest: u32,
    has_notes: bool,
}

impl Stretch {
    fn and(self, other: Stretch) -> Stretch {
        Stretch { deepest: self.deepest.max(other.deepest), has_notes: self.has_notes || other.has_notes }
    }
}

impl Default for Timeline {
    fn default() -> Self {
        Timeline { stretches: Vec::new(), stretch: 1, steps: 0 }
    }
}

impl Timeline {
    /// Runs a machine on from where the timeline ends, recording its depth, until step `last` or until `go_on` says no.
    pub fn record(
        &mut self,
        machine: &mut impl Reversible,
        last: u64,
        mut go_on: impl FnMut(&Timeline) -> bool,
    ) -> Ending {
        while self.steps < last {
            let into_stretch = self.steps % self.stretch;
            let notes = machine.notes();
            let result =
                machine.run(Direction::Forward, (self.stretch - into_stretch).min(STRIDE).min(last - self.steps));
            let taken = Stretch { deepest: machine.take_deepest() as u32, has_notes: machine.notes() > notes };
            match self.stretches.last_mut() {
                Some(stretch) if into_stretch > 0 => *stretch = stretch.and(taken),
                _ if machine.steps() > self.steps => self.stretches.push(taken),
                _ => {}
            }
            self.steps = machine.steps();
            if self.stretches.len() == STRETCHES && self.steps.is_multiple_of(self.stretch) {
                self.stretches = self.stretches.chunks(2).map(|pair| pair[0].and(pair[1])).collect();
                self.stretch *= 2;
            }
            match result {
                Err(stop) => return Ending::Stopped(stop),
                Ok(()) if !go_on(self) => return Ending::Interrupted,
                Ok(()) => {}
            }
        }
        machine.obstacle().map_or(Ending::StepLimit, Ending::Stopped)
    }

    /// The greatest depth among some steps, both included, unless none of them is covered.
    pub fn deepest(&self, first: u64, last: u64) -> Option<u32> {
        if last == 0 { Some(0) } else { self.among(first, last).map(|stretch| stretch.deepest) }
    }

    /// Whether any of some steps makes a note, as nearly as is known.
    pub fn has_notes(&self, first: u64, last: u64) -> bool {
        last > 0 && self.among(first, last).is_some_and(|stretch| stretch.has_notes)
    }

    fn among(&self, first: u64, last: u64) -> Option<Stretch> {
        if first > self.steps {
            return None;
        }
        let stretch = |step: u64| (step.saturating_sub(1) / self.stretch) as usize;
        self.stretches.iter().take(stretch(last) + 1).skip(stretch(first)).copied().reduce(Stretch::and)
    }
}

/// How often each rule is applied in a run.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// Rewrites from left to right, and from right to left.
    pub rewrites: FxHashMap<RuleId, [u64; 2]>,
}

impl Profile {
    /// Counts the rewrites of a run until step `last`. `None` if `go_on` says no.
    pub fn of(machine: &mut Machine, last: u64, mut go_on: impl FnMut(&Machine) -> bool) -> Option<Profile> {
        let mut profile = Profile::default();
        while machine.steps() < last && machine.step(Direction::Forward).is_ok() {
            if let Some((_, Some(built))) = machine.top() {
                profile.rewrites.entry(built.rule()).or_default()[built.other().index()] += 1;
            }
            if machine.steps().is_multiple_of(STRIDE) && !go_on(machine) {
                return None;
            }
        }
        Some(profile)
    }

    /// The rules with their counts, most used first.
    pub fn ranked(&self) -> Vec<(RuleId, [u64; 2])> {
        let mut rows: Vec<_> = self.rewrites.iter().map(|(&rule, &counts)| (rule, counts)).collect();
        rows.sort_by_key(|&(rule, [forward, backward])| (std::cmp::Reverse(forward + backward), rule));
        rows
    }
}

/// One time that a rule is matched.
#[derive(Clone, Debug)]
pub struct Use {
    /// The step that matched it.
    pub step: u64,
    /// The way it ran.
    pub direction: Direction,
    /// What it bound.
    pub bindings: String,
}

/// The first `most` uses of a rule before step `last`. `None` if `go_on` says no.
pub fn uses(
    machine: &mut Machine,
    rule: RuleId,
    most: usize,
    last: u64,
    mut go_on: impl FnMut(&Machine) -> bool,
) -> Option<Vec<Use>> {
    let mut uses = Vec::new();
    while uses.len() < most && machine.steps() < last {
        match machine.run_until(Direction::Forward, STRIDE.min(last - machine.steps()), &[Trap::Rule(rule)], 0) {
            Ok(true) => {
                let frame = machine.innermost()?;
                let bindings = super::outcome::inline(&frame.bindings(), 80);
                uses.push(Use { step: machine.steps(), direction: frame.side()?.direction(), bindings });
            }
            Ok(false) => {}
            Err(_) => break,
        }
        if !go_on(machine) {
            return None;
        }
    }
    Some(uses)
}
