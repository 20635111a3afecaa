//! How a query of either language came out, in one word.

/// An ending in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The run halted, and its result matches the query.
    Halted,
    /// The run halted, but its result does not match the query.
    Mismatch,
    /// The next step fails.
    Stalled,
    /// The run was stopped before it ended.
    Limit,
}

impl Status {
    /// The word that the command line uses.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Status::Halted => "halted",
            Status::Mismatch => "mismatch",
            Status::Stalled => "stalled",
            Status::Limit => "limit",
        }
    }
}
