//! The two ways in which anything reversible goes.

/// A way through a rule, a sub-rule or a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// Left to right, or on to later steps.
    Forward,
    /// Right to left, or back to earlier steps.
    Backward,
}

impl Direction {
    /// The other way.
    pub fn reversed(self) -> Direction {
        self.pick(Direction::Backward, Direction::Forward)
    }

    /// One of two things, by direction.
    #[inline]
    pub fn pick<T>(self, forward: T, backward: T) -> T {
        if self == Direction::Forward { forward } else { backward }
    }
}
