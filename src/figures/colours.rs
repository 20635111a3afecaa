//! The colour that each quantity keeps, in every view that shows it.

/// The rate or the heat of a reversible, Brownian machine.
pub const REVERSIBLE: usize = 0;
/// Those of an irreversible one, at Landauer's cost.
pub const IRREVERSIBLE: usize = 1;
pub const QUANTUM: usize = 2;
/// A Brownian machine that must also mend its fluctuations.
pub const FLUCTUATING: usize = 3;
pub const LAGRANGIAN: usize = 4;
pub const ZENO: usize = 5;
/// A shell's inner surface.
pub const HOLLOW: usize = 4;
/// Its Schwarzschild radius.
pub const HORIZON: usize = 3;

/// What the solver gives for a walk.
pub const EXACT: usize = 0;
/// What is simulated: walkers, trips and estimates.
pub const SIMULATED: usize = 1;
/// The lower bound of the mean time.
pub const LOWER_BOUND: usize = 2;
pub const UPPER_BOUND: usize = 3;
/// The time that a walk would take if nothing had to wait, and where it starts from.
pub const UNHINDERED: usize = 4;
/// Where it is absorbed, and the share of walks that have not been.
pub const ABSORPTION: usize = 5;
