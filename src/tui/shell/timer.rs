//! A time at which its owner has something to do.

use std::time::{Duration, Instant};

/// A timer, which is either set or not.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timer(Option<Instant>);

impl Timer {
    /// Sets it to ring after a delay, unless it is set already. So a burst of causes rings it once.
    pub fn start(&mut self, delay: Duration) {
        self.0.get_or_insert_with(|| Instant::now() + delay);
    }

    /// Sets it to ring at a time.
    pub fn set(&mut self, time: Instant) {
        self.0 = Some(time);
    }

    /// When it will ring.
    pub fn due(&self) -> Option<Instant> {
        self.0
    }

    /// Whether its time has come. If so, it is no longer set.
    pub fn rings(&mut self, now: Instant) -> bool {
        self.0.take_if(|due| *due <= now).is_some()
    }
}
