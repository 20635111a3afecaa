//! What the prover's work costs. The unit of *fuel* is the time that links take for one step, so that fuel and steps add
//! up to the effort of a run.

/// A rewrite, apart from its patterns.
pub const REWRITE: u64 = 96;

/// A word of a pattern that is matched or built.
pub const WORD: u64 = 3;

/// A side or halting pattern that a term is compared with.
pub const CANDIDATE: u64 = 12;

/// A pair of parts that are compared.
pub const PAIR: u64 = 12;

/// The sum of what some turns add to a number.
pub const SUM: u64 = 96;

/// A guard or a height, in finding how far a leap goes.
pub const BOUND: u64 = 192;

/// A single step.
pub const STEP: u64 = 32;

/// What a turn on symbols may always take, however little the turn that it was guessed from took.
pub const LEAST_PATIENCE: u64 = 3072;

/// A recursion of this many levels may draw on the reserve.
pub const LEVELS_FOR_RESERVE: i128 = 1 << 16;

/// It may draw one unit for every so many levels.
pub const LEVELS_PER_RESERVE_UNIT: i128 = 2;
