//! What a whole run looks like, gathered in bounded memory.

use rustc_hash::FxHashMap;

use super::outcome::Ending;
use crate::machine::{Machine, Trap};
use crate::program::{Direction, RuleId};

/// The most stretches that a timeline keeps. When they fill, pairs of them are merged.
const STRETCHES: usize = 2048;

/// The most steps taken between two chances to give up.
const STRIDE: u64 = 1 << 16;

/// The depth of the stack over a run.
#[derive(Clone, Debug)]
pub struct Timeline {
    /// The greatest depth in each stretch of steps, from step 1.
    depths: Vec<u32>,
    /// The steps in a stretch.
    stretch: u64,
    /// The steps covered.
    pub steps: u64,
}

impl Default for Timeline {
    fn default() -> Self {
        Timeline { depths: Vec::new(), stretch: 1, steps: 0 }
    }
}

impl Timeline {
    /// Runs a machine on from where the timeline ends, recording its depth, until step `last` or until `go_on` says no.
    pub fn record(&mut self, machine: &mut Machine, last: u64, mut go_on: impl FnMut(&Timeline) -> bool) -> Ending {
        while self.steps < last {
            let into_stretch = self.steps % self.stretch;
            let result =
                machine.run(Direction::Forward, (self.stretch - into_stretch).min(STRIDE).min(last - self.steps));
            let deepest = machine.take_deepest() as u32;
            match self.depths.last_mut() {
                Some(depth) if into_stretch > 0 => *depth = deepest.max(*depth),
                _ if machine.steps() > self.steps => self.depths.push(deepest),
                _ => {}
            }
            self.steps = machine.steps();
            if self.depths.len() == STRETCHES && self.steps.is_multiple_of(self.stretch) {
                self.depths = self.depths.chunks(2).map(|pair| pair[0].max(pair[1])).collect();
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
        if last == 0 {
            return Some(0);
        }
        if first > self.steps {
            return None;
        }
        let stretch = |step: u64| (step.saturating_sub(1) / self.stretch) as usize;
        self.depths.iter().take(stretch(last) + 1).skip(stretch(first)).copied().max()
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
