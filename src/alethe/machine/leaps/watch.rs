//! Cycle detection: when to try a proof, and which candidate period to guess it from.

use super::loops::Moment;

/// The moments at which one kind of move, or one site's call, has been seen.
///
/// Try n comes n² sightings after the one before, so a loop that has no proof spends ever less on looking for one. It
/// is for a turn of one lap, and then for one of n laps, as a loop needs whose numbers change places.
pub struct Watch {
    /// The number of the next try.
    round: u32,
    /// The sightings since the last try.
    seen: u32,
    latest: Sighting,
    /// The sighting that will be `round` laps before the next try.
    far: Option<Sighting>,
}

#[derive(Clone)]
struct Sighting {
    moment: Moment,
    /// The fuel that had been spent by then.
    spent: u64,
}

/// A turn that may be worth proving: one like that which has just ended.
pub struct CandidatePeriod {
    /// Where that one began.
    pub earlier: Moment,
    /// The sightings in it.
    pub laps: u32,
    /// The fuel that it took.
    pub cost: u64,
}

pub struct Watches<Key>(Vec<(Key, Watch)>);

impl<Key> Default for Watches<Key> {
    fn default() -> Self {
        Watches(Vec::new())
    }
}

impl<Key: PartialEq> Watches<Key> {
    /// Takes note of a sighting, and gives the turns to try now.
    pub fn see(&mut self, key: Key, moment: &Moment, spent: u64) -> Vec<CandidatePeriod> {
        let sighting = Sighting { moment: moment.clone(), spent };
        match self.0.iter_mut().find(|(watched, _)| *watched == key) {
            Some((_, watch)) => watch.see(sighting),
            None => {
                self.0.push((key, Watch { round: 1, seen: 0, latest: sighting, far: None }));
                Vec::new()
            }
        }
    }

    pub fn has_seen(&self, key: &Key) -> bool {
        self.0.iter().any(|(watched, _)| watched == key)
    }

    /// Forgets the sightings and tries of something.
    pub fn forget(&mut self, key: &Key) {
        self.0.retain(|(watched, _)| watched != key);
    }
}

impl Watch {
    fn see(&mut self, sighting: Sighting) -> Vec<CandidatePeriod> {
        let now = sighting.spent;
        let candidate =
            |earlier: Sighting, laps| CandidatePeriod { earlier: earlier.moment, laps, cost: now - earlier.spent };
        let previous = std::mem::replace(&mut self.latest, sighting);
        self.seen += 1;
        if self.seen == self.round * (self.round - 1) {
            self.far = Some(self.latest.clone());
        }
        if self.seen < self.round * self.round {
            return Vec::new();
        }
        let mut candidates = vec![candidate(previous, 1)];
        candidates.extend(self.far.take().map(|far| candidate(far, self.round)));
        self.round += 1;
        self.seen = 0;
        candidates
    }
}
