//! What a soup's events add up to: each rule's firings, and the entropy made.

use std::collections::BTreeSet;

use crate::alethe::program::{Program, RuleId, SideId};
use crate::base::Direction;
use crate::soup::network::WAYS_BACK;

/// Sums over events.
#[derive(Clone, Debug)]
pub struct Ledger {
    /// The events that started from each side.
    firings: Vec<u64>,
    /// The sum of ln(rate of an event ÷ rate of undoing it just after). It is infinite once an event could not be
    /// undone, and NaN once a rate is not known.
    pub(super) nats: f64,
    /// The rules whose routes have been seen to make a deliberate choice.
    pub unbalanced: BTreeSet<RuleId>,
}

/// How often a rule has fired.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Firings {
    /// From left to right.
    pub forwards: u64,
    /// From right to left.
    pub backwards: u64,
}

/// The entropy that some events have made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entropy {
    /// So many nats.
    Nats(f64),
    /// One of them could not be undone.
    Unbounded,
    /// The rate of undoing one of them is not known.
    Unknown,
}

impl Ledger {
    pub(super) fn new(program: &Program) -> Ledger {
        Ledger { firings: vec![0; 2 * program.rules.len()], nats: 0.0, unbalanced: BTreeSet::new() }
    }

    #[inline]
    pub(super) fn count(&mut self, side: SideId) {
        self.firings[side.0 as usize] += 1;
    }

    pub(super) fn uncount(&mut self, side: SideId) {
        self.firings[side.0 as usize] -= 1;
    }

    /// Leaves out the events so far.
    pub(super) fn restart(&mut self) {
        self.firings.fill(0);
        self.nats = 0.0;
    }

    /// Adds the events of another run.
    pub(super) fn merge(&mut self, other: Ledger) {
        for (ours, theirs) in self.firings.iter_mut().zip(other.firings) {
            *ours += theirs;
        }
        self.nats += other.nats;
        self.unbalanced.extend(other.unbalanced);
    }

    /// About how much memory it takes, in words.
    pub(super) fn size(&self) -> usize {
        self.firings.len()
    }

    pub fn firings(&self, rule: RuleId) -> Firings {
        let count = |direction| self.firings[rule.start(direction).0 as usize];
        Firings { forwards: count(Direction::Forward), backwards: count(Direction::Backward) }
    }

    /// The rules that have fired, in source order.
    pub fn fired(&self) -> impl Iterator<Item = RuleId> {
        let rules = (0..self.firings.len() as u32 / 2).map(RuleId);
        rules.filter(|&rule| self.firings(rule).any())
    }

    pub fn entropy(&self) -> Entropy {
        match self.nats {
            nats if nats.is_nan() => Entropy::Unknown,
            nats if nats.is_infinite() => Entropy::Unbounded,
            nats => Entropy::Nats(nats),
        }
    }
}

impl Firings {
    pub fn any(self) -> bool {
        self.forwards > 0 || self.backwards > 0
    }

    /// The net firings from left to right in unit time, over some duration.
    pub fn current(self, duration: f64) -> f64 {
        if duration > 0.0 { (self.forwards as f64 - self.backwards as f64) / duration } else { 0.0 }
    }
}

impl Entropy {
    /// Its nats, if they are a number.
    pub fn nats(self) -> Option<f64> {
        if let Entropy::Nats(nats) = self { Some(nats) } else { None }
    }

    /// Why it is no number, if it is not.
    pub fn reason(self) -> Option<String> {
        match self {
            Entropy::Nats(_) => None,
            Entropy::Unbounded => Some("unbounded, since an event could not be undone".into()),
            Entropy::Unknown => {
                Some(format!("unknown, since undoing an event takes more than {WAYS_BACK} tries, or a route's limits"))
            }
        }
    }
}
