//! When to attempt a leap: a token bucket of fuel, with exponential back-off where attempts fail.
//!
//! Attempts burn *fuel*, whose unit is the time of one step by links.
//!
//! | Fuel comes from | So that |
//! |---|---|
//! | a *grant* of a 64th of the effort of links, in lumps that double | a program that cannot leap loses little, and a costly proof is afforded in the end |
//! | a *refund* of half the steps that an attempt passes over | a program that can leap keeps leaping |
//! | a grant at each doubling of the stack past 4,096 frames, and a *reserve* for a recursion that is shown to be deep | a recursion is leapt before links have pushed frames that might each need a leap |

use rustc_hash::FxHashMap;

use super::{AttemptReport, fuel};
use crate::alethe::program::SideId;
use crate::base::Direction;

/// With less fuel than this, no attempt could finish.
const LEAST_FUEL: u64 = 1536;

/// What is granted when the stack reaches its mark.
const GRANT_AT_MARK: u64 = 12_288;

/// A stack that has fallen this far without a leap that paid is left to links for a while.
const LONG_FALL: usize = 32;

/// How eagerly leaps are tried.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// One unit of fuel is granted for every so many steps.
    pub steps_per_grant: u64,
    /// The least that is granted at once.
    pub least_grant: u64,
    /// One unit is refunded for every so many steps that an attempt passes over.
    pub steps_per_refund: u64,
    /// The steps before the first grant. The gap doubles after each.
    pub first_gap: u64,
    /// The longest gap.
    pub last_gap: u64,
    /// The frames by which the stack rises before it reaches its first mark.
    pub rise: usize,
    /// The most fuel that is kept. Half of it bounds the time that one attempt takes.
    pub fuel_cap: u64,
    /// This many steps, or fewer, are not worth an attempt.
    pub too_few_steps: u64,
}

impl Pace {
    /// The pace of real runs.
    pub const USUAL: Pace = Pace {
        steps_per_grant: 64,
        least_grant: 0,
        steps_per_refund: 2,
        first_gap: 1 << 17,
        last_gap: 1 << 26,
        rise: 4096,
        fuel_cap: 1 << 24,
        too_few_steps: 1024,
    };

    /// The pace at which every step is taken.
    pub const NO_LEAPS: Pace = Pace { too_few_steps: u64::MAX, ..Pace::USUAL };
}

/// What a run does next.
pub enum PacerPlan {
    Links {
        /// For how long, at most.
        effort: u64,
    },
    /// It attempts a leap if it can, and then takes a single step.
    Attempt,
}

/// A run's fuel, and what it has learnt of where attempts fail.
#[derive(Clone)]
pub struct Pacer {
    pace: Pace,
    direction: Direction,
    fuel: u64,
    /// What an attempt may draw on, once, for a deep recursion.
    reserve: u64,
    /// The steps from one grant to the next. Steps that are leapt count too: inner loops that only just pay their way
    /// would otherwise keep the outer one from ever being afforded.
    gap: u64,
    since_grant: u64,
    /// The depth at which there is a grant, so that a recursion is tried before links have pushed much of it.
    mark: usize,
    /// The depth at the last refuelling, or at the last attempt that paid.
    high: usize,
    /// The least depth since then.
    low: usize,
    /// The steps that are left to links whatever the fuel. Popping frames would otherwise burn it all.
    rest: u64,
    back_offs: FxHashMap<SideId, BackOff>,
    /// How many attempts have leapt.
    pub leaps: u64,
}

/// Exponential back-off for one side, from the attempts that have been given up in its rewrite.
#[derive(Clone, Copy, Default)]
struct BackOff {
    failures: u32,
    /// How many of its next attempts are skipped.
    skips: u64,
}

impl Pacer {
    /// One for a run that is about to start.
    pub fn new(pace: Pace) -> Pacer {
        Pacer {
            pace,
            direction: Direction::Forward,
            fuel: 0,
            reserve: pace.fuel_cap / 2,
            gap: pace.first_gap,
            since_grant: 0,
            mark: pace.rise,
            high: 0,
            low: 0,
            rest: 0,
            back_offs: FxHashMap::default(),
            leaps: 0,
        }
    }

    /// Makes any grant that is due, and says what to do at a depth with some steps left.
    pub fn plan(&mut self, depth: usize, left: u64) -> PacerPlan {
        if self.since_grant >= self.gap {
            self.grant((self.gap / self.pace.steps_per_grant).max(self.pace.least_grant), depth);
            self.since_grant = 0;
            self.gap = (2 * self.gap).min(self.pace.last_gap);
        }
        while depth >= self.mark {
            self.grant(GRANT_AT_MARK, depth);
            self.mark *= 2;
        }
        if left <= self.pace.too_few_steps {
            return PacerPlan::Links { effort: u64::MAX };
        }
        if self.fuel >= LEAST_FUEL && self.rest == 0 {
            return PacerPlan::Attempt;
        }
        let wait = if self.rest > 0 { self.rest } else { self.gap - self.since_grant };
        // A frame takes two steps to push. A stack that hovers below its mark must not keep the links short.
        let to_mark = 2 * (self.mark - depth).max(self.pace.rise);
        PacerPlan::Links { effort: wait.min(to_mark as u64) }
    }

    /// Takes note of the way that the run is going. What was of no use one way says nothing of the other.
    pub fn head(&mut self, direction: Direction, depth: usize) {
        if direction != self.direction {
            self.direction = direction;
            self.restart_schedule(depth);
        }
    }

    /// Has grants come as soon as they do at the start of a run.
    fn restart_schedule(&mut self, depth: usize) {
        self.gap = self.pace.first_gap;
        self.since_grant = 0;
        self.mark = depth + self.pace.rise;
        self.reserve = self.pace.fuel_cap / 2;
    }

    /// Adds fuel. A run that had none forgets what it learnt with the last.
    fn grant(&mut self, fuel: u64, depth: usize) {
        if self.fuel < LEAST_FUEL {
            self.back_offs.clear();
            self.high = depth;
            self.low = depth;
        }
        self.fuel = (self.fuel + fuel).min(self.pace.fuel_cap);
        self.rest = 0;
    }

    /// Adds fuel, and forgets where attempts have failed.
    pub fn start_afresh(&mut self, fuel: u64, depth: usize) {
        self.grant(fuel, depth);
        self.back_offs.clear();
        self.restart_schedule(depth);
    }

    /// Takes note of the effort that links have taken.
    pub fn after_links(&mut self, effort: u64) {
        self.since_grant = self.since_grant.saturating_add(effort);
        self.rest = self.rest.saturating_sub(effort);
    }

    /// Takes note of a single step that has led to a depth.
    pub fn after_step(&mut self, depth: usize) {
        self.fuel = self.fuel.saturating_sub(fuel::STEP);
        self.since_grant = self.since_grant.saturating_add(1);
        if depth < self.low {
            self.low = depth;
            if self.high - self.low >= LONG_FALL {
                self.rest = (self.high - self.low) as u64 / 2;
            }
        }
    }

    /// The fuel for an attempt that starts with a side, unless that side is backing off. Half is kept for the
    /// sub-terms, in case it fails.
    pub fn fuel_for(&mut self, side: SideId) -> Option<u64> {
        match self.back_offs.get_mut(&side) {
            Some(back_off) if back_off.skips > 0 => {
                back_off.skips -= 1;
                None
            }
            _ => Some(self.fuel / 2),
        }
    }

    pub fn reserve(&self) -> u64 {
        self.reserve
    }

    /// Takes note of an attempt at a depth, which has passed over some steps.
    pub(super) fn after_attempt(&mut self, report: &AttemptReport, steps: u64, depth: usize) {
        let spent = report.spent.min(self.fuel / 2);
        let refund = steps / self.pace.steps_per_refund;
        self.fuel = (self.fuel - spent).saturating_add(refund).min(self.pace.fuel_cap);
        self.reserve = report.reserve;
        self.since_grant = self.since_grant.saturating_add(steps);
        if refund > spent {
            self.high = depth;
            self.low = depth;
        }
        if self.fuel == self.pace.fuel_cap {
            self.restart_schedule(depth);
        }
    }

    /// Takes note that an attempt has given up in the rewrite of a side.
    pub fn back_off(&mut self, side: SideId) {
        let back_off = self.back_offs.entry(side).or_default();
        back_off.failures += 1;
        back_off.skips = 2u64.saturating_pow(back_off.failures) - 1;
    }

    /// Takes note that an attempt which started with a side has leapt.
    pub fn after_leap(&mut self, side: SideId) {
        self.leaps += 1;
        self.back_offs.remove(&side);
    }
}
